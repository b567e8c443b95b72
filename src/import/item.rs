//! A file, with what is to be made of it.

use std::sync::Arc;

use super::{Content, Dataset, Fault, Layer, Plan, Purpose};

/// One input of [`apply`](super::apply()).
#[derive(Debug, Clone)]
pub struct Item {
    /// Shared, so that another plan can be tried without reading the file again.
    pub dataset: Arc<Dataset>,
    /// Guessed at first, and open to correction until it is applied.
    pub plan: Plan,
}

impl Item {
    /// Guesses the plan, and the purpose too if none is given.
    pub fn new(dataset: Dataset, purpose: Option<Purpose>) -> Self {
        Self {
            plan: Plan::guess(&dataset, purpose),
            dataset: Arc::new(dataset),
        }
    }

    pub(super) fn layer(&self) -> Result<&Layer, Fault> {
        let what = match self.dataset.content {
            Content::Study(_) => "a saved study",
            _ => "a road map",
        };
        let wanted = self.plan.purpose.label().to_lowercase();
        self.dataset
            .layers()
            .get(self.plan.layer)
            .ok_or_else(|| Fault::new(format!("it is {what}, and cannot be read as {wanted}")))
    }
}
