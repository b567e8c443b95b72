//! What the model knows of a point, and the weights of a typical chain.

use std::ops::Range;

pub const COUNT: usize = 11;
/// A main road counts for nothing from this many metres off.
pub const BESIDE_A_ROAD: f64 = 250.0;

/// A kind of thing that a site is near to. The weights within one are entangled, so a site is explained by these.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Factor {
    Shops,
    OwnStores,
    People,
    Road,
}

impl Factor {
    pub const ALL: [Self; 4] = [Self::Shops, Self::OwnStores, Self::People, Self::Road];

    /// Its places among the features.
    pub(super) fn range(self) -> Range<usize> {
        match self {
            Self::Shops => 0..3,
            Self::OwnStores => 3..6,
            Self::People => 6..9,
            Self::Road => 9..COUNT,
        }
    }

    /// In metres.
    pub(super) fn reaches(self) -> [f64; 3] {
        match self {
            Self::Shops => [250.0, 1000.0, 4000.0],
            Self::OwnStores => [1000.0, 4000.0, 16_000.0],
            Self::People => [2000.0, 4000.0, 16_000.0],
            Self::Road => [BESIDE_A_ROAD; 3],
        }
    }

    /// The feature for this much nearness. The logarithm makes the first shop count for more than the tenth.
    pub(super) fn feature(self, nearness: f64) -> f64 {
        match self {
            Self::Shops | Self::OwnStores => (4.0 * nearness).ln_1p(),
            Self::People => (nearness / 100.0).ln_1p(),
            Self::Road => nearness,
        }
    }
}

/// The larger class of main road that a point is on or beside.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum MainRoad {
    /// Primary or trunk.
    Primary,
    /// Secondary or tertiary.
    Secondary,
}

/// A point's features, or a weight for each.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Features(pub [f64; COUNT]);

impl Features {
    /// As scripts are given them.
    pub const NAMES: [&str; COUNT] = [
        "shops 250",
        "shops 1000",
        "shops 4000",
        "own 1000",
        "own 4000",
        "own 16000",
        "people 2000",
        "people 4000",
        "people 16000",
        "primary",
        "secondary",
    ];

    /// The fit of all the chains of ten or more stores in Maine and Vermont together.
    pub const TYPICAL: Self = Self([
        0.43, 1.03, 0.54, -1.14, -1.45, 0.22, -0.38, 0.46, -0.02, 1.88, 1.0,
    ]);

    pub fn dot(&self, other: &Self) -> f64 {
        self.0.iter().zip(&other.0).map(|(a, b)| a * b).sum()
    }

    /// One factor's part in [`Self::dot`].
    pub fn part(&self, other: &Self, factor: Factor) -> f64 {
        factor
            .range()
            .map(|index| self.0[index] * other.0[index])
            .sum()
    }

    /// Sets a factor's features from the nearness at each of its reaches.
    pub(super) fn set(&mut self, factor: Factor, nearness: &[f64]) {
        for (feature, &nearness) in self.0[factor.range()].iter_mut().zip(nearness) {
            *feature = factor.feature(nearness);
        }
    }

    /// The main road that it is within half of [`BESIDE_A_ROAD`] of.
    pub fn main_road(&self) -> Option<MainRoad> {
        match self.0[Factor::Road.range()] {
            [(0.5..), _] => Some(MainRoad::Primary),
            [_, (0.5..)] => Some(MainRoad::Secondary),
            _ => None,
        }
    }
}
