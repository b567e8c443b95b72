//! What a question remembers of the tuning that was applied to it.

use serde::{Deserialize, Serialize};

use super::group::Selector;
use super::reach::Reach;
use crate::base::quantity::Weight;

/// A tuning that was applied.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Tuned {
    /// How many own stores there were.
    pub stores: usize,
    /// The track record on those that had no say. Only [`Study::held_out`](crate::study::Study::held_out) knows if it still holds.
    #[serde(default)]
    pub(in crate::study) held_out: Option<f64>,
    /// What it replaced. A study of version 2 does not say.
    #[serde(default)]
    pub(in crate::study) changes: Option<TunedSettings>,
}

/// The settings that tuning chose, each as it was before and then as it was tuned.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct TunedSettings {
    /// The question's reach.
    pub reach: [Option<Reach>; 2],
    /// The influence of 1,000 people.
    pub people_weight: [Option<Weight>; 2],
    /// The weights of the groups that it changed.
    pub weights: Vec<(Selector, [Option<Weight>; 2])>,
    /// Those of them that the question did not list before.
    pub added: Vec<Selector>,
}

impl Tuned {
    /// Version 2 kept the figure however the question was changed, so nothing shows whether it still holds.
    pub fn is_of_unknown_standing(&self) -> bool {
        self.changes.is_none()
    }
}
