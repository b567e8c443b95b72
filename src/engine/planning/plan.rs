//! Where several new stores go.

use crate::engine::network::Spot;

/// A set of new stores, with its value and how far that can be from the best.
#[derive(Debug, Clone, PartialEq)]
pub struct StorePlan {
    /// The locked stores, then the others by falling gain. There are fewer than asked for where more would not help.
    pub spots: Vec<Spot>,
    /// How many of the first `spots` the analyst has locked.
    pub locked: usize,
    /// The goal's value with no new store, if it has one.
    pub before: Option<f64>,
    /// The goal's value with all the new stores open.
    pub value: f64,
    /// A value that no plan with the locked stores can beat.
    pub bound: f64,
    /// The value of a good plan for each of some numbers of stores.
    pub curve: Vec<(usize, f64)>,
    /// The search ran to its end.
    pub is_finished: bool,
}

impl StorePlan {
    /// How much better a plan could be, as a share of this one's gain, or of its value where there is no `before`.
    pub fn gap(&self) -> f64 {
        let whole = (self.value - self.before.unwrap_or(0.0)).abs();
        (self.bound - self.value).abs() / whole.max(f64::MIN_POSITIVE)
    }
}
