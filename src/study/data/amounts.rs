//! The numbers in a row of a list.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::base::wording::same_letters;

/// Each of a row's cells that holds an amount, such as `$1.2M` or `2,400 SF`, as it was read at import.
/// Only the whole column tells what `980.000` is, so nothing later reads a cell again.
#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
pub struct Amounts(Vec<(Arc<str>, f64)>);

impl Amounts {
    pub fn add(&mut self, column: &Arc<str>, amount: Option<f64>) {
        self.0.extend(amount.map(|amount| (column.clone(), amount)));
    }

    pub fn get(&self, column: &str) -> Option<f64> {
        self.0
            .iter()
            .find(|(name, _)| same_letters(name, column))
            .map(|&(_, amount)| amount)
    }

    pub fn columns(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|(name, _)| &**name)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}
