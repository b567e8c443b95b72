//! One chain against its rivals: every rival pulls with +1, every own store pushes with −1, and one
//! own store may be masked, which turns it into a pull of any strength.

use serde::{Deserialize, Serialize};

use super::PlaceKey;
use crate::quantity::Weight;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum TourStep {
    Chains,
    Heat,
    Mask,
    Raise,
    Thresholds,
}

impl TourStep {
    pub const ALL: [Self; 5] = [
        Self::Chains,
        Self::Heat,
        Self::Mask,
        Self::Raise,
        Self::Thresholds,
    ];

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
    pub own: String,
    pub rival: String,
    pub step: TourStep,
    pub masked: Option<PlaceKey>,
    /// The masked store's influence.
    pub influence: Weight,
}

impl CaseStudy {
    /// The store that is masked at this step of the tour.
    pub fn masked_now(&self) -> Option<PlaceKey> {
        self.masked
            .filter(|_| matches!(self.step, TourStep::Mask | TourStep::Raise))
    }
}
