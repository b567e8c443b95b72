//! One chain against its rivals: every rival pulls with +1, every own store pushes with −1, and one
//! own store may be masked, which turns it into a pull of any strength.

use serde::{Deserialize, Serialize};

use super::filter::Filter;
use super::group::Selector;
use crate::base::quantity::Weight;
use crate::study::PlaceKey;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum TourStep {
    Chains,
    Heat,
    Mask,
    Raise,
    Thresholds,
    /// From here on the tour leaves the paper, and asks ordinary questions.
    Record,
    Tune,
    Next,
}

impl TourStep {
    pub const ALL: [Self; 8] = [
        Self::Chains,
        Self::Heat,
        Self::Mask,
        Self::Raise,
        Self::Thresholds,
        Self::Record,
        Self::Tune,
        Self::Next,
    ];

    /// Whether it is one of the paper's five.
    pub fn is_the_papers(self) -> bool {
        self <= Self::Thresholds
    }

    /// Its number in the tour, from 1.
    pub fn number(self) -> usize {
        Self::ALL.into_iter().filter(|&step| step <= self).count()
    }

    pub fn next(self) -> Option<Self> {
        Self::ALL.into_iter().find(|&step| step > self)
    }

    pub fn previous(self) -> Option<Self> {
        Self::ALL.into_iter().rfind(|&step| step < self)
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct CaseStudy {
    /// The own chain's name.
    pub own: String,
    /// Its stores. A study of version 1 knows them by the name alone.
    #[serde(default)]
    pub own_filter: Option<Filter>,
    /// What the rivals are called.
    pub rival: String,
    /// Where the tour is.
    pub step: TourStep,
    /// The store that the steps with a mask are about.
    pub masked: Option<PlaceKey>,
    /// The masked store's influence.
    pub influence: Weight,
}

impl CaseStudy {
    /// The own chain, as a group.
    pub fn own_stores(&self) -> Selector {
        self.own_filter
            .clone()
            .map_or_else(|| Selector::Search(self.own.clone()), Selector::Column)
    }

    /// The store that is masked at this step of the tour.
    pub fn masked_now(&self) -> Option<PlaceKey> {
        match self.step {
            TourStep::Mask | TourStep::Raise => self.masked,
            _ => None,
        }
    }
}
