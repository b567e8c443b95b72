//! How the map fares on the chain's own stores, and what tuning makes of it.

use crate::base::quantity::{Length, Weight};
use crate::engine::evidence::{Against, Summary};
use crate::study::{PlaceKey, Selector, Study};

/// The track record.
#[derive(Debug, Clone, PartialEq)]
pub struct Record {
    /// Each own store with the share that its site beats, the least first.
    pub stores: Vec<(PlaceKey, f64)>,
    /// Their mean.
    pub summary: Summary,
    /// The same mean for the plainest model, people within reach.
    pub people_only: Option<f64>,
    /// What they are shares of.
    pub against: Against,
}

/// A group's weight, as tuning would have it.
#[derive(Debug, Clone, PartialEq)]
pub struct TunedGroup {
    /// Which places.
    pub selector: Selector,
    /// What the analyst calls them.
    pub name: String,
    /// Its weight now.
    pub before: Weight,
    /// The one that is proposed.
    pub after: Weight,
}

/// The settings under which the own stores' sites look best.
#[derive(Debug, Clone, PartialEq)]
pub struct Tuning {
    /// The reach now, and the one that is proposed.
    pub reach: (Option<Length>, Length),
    /// Every group that was tuned, changed or not.
    pub groups: Vec<TunedGroup>,
    /// Likewise the influence of 1,000 people, where they can be part of the score.
    pub people_weight: Option<(Weight, Weight)>,
    /// The track record now.
    pub before: Summary,
    /// That of tuned settings, on stores that had no say in them.
    pub held_out: Summary,
}

impl Tuning {
    /// Makes the proposed settings the study's, in place of any earlier tuning.
    pub fn apply(&self, study: &mut Study) {
        let changed = self
            .groups
            .iter()
            .filter(|group| group.after != group.before);
        let weights: Vec<_> = changed
            .map(|group| (group.selector.clone(), group.after))
            .collect();
        study.tune(
            self.reach.1,
            &weights,
            self.people_weight.map(|(_, weight)| weight),
            (self.held_out.stores, self.held_out.mean),
        );
    }
}
