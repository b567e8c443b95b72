//! What a new store is for.

use serde::{Deserialize, Serialize};

use crate::base::quantity::Score;

/// How a site is valued. The variants' docs are shown in `--help`.
#[derive(
    Debug,
    Clone,
    Copy,
    PartialEq,
    Eq,
    Default,
    Serialize,
    Deserialize,
    strum::VariantArray,
    strum::IntoStaticStr,
    strum::EnumMessage,
)]
#[strum(serialize_all = "kebab-case")]
#[serde(rename_all = "snake_case")]
pub enum Goal {
    /// Near the tagged places: the paper's score
    #[default]
    Score,
    /// Reach the most people
    Coverage,
    /// Shortest trips from homes to the nearest own store
    Trips,
    /// Win the most customers, by Huff's model
    Share,
}

impl Goal {
    /// In the analyst's words.
    pub fn label(self) -> &'static str {
        match self {
            Self::Score => "Near these places",
            Self::Coverage => "Reach the most people",
            Self::Trips => "Shortest trips",
            Self::Share => "Win the most customers",
        }
    }

    /// Whether its value is a count of people, of which more is better.
    pub fn counts_people(self) -> bool {
        matches!(self, Self::Coverage | Self::Share)
    }

    /// A value as a score, which is always better when lower.
    pub fn score(self, value: f64) -> Score {
        Score(if self.counts_people() { -value } else { value })
    }

    /// A score, or a difference of two, as the value that the analyst is shown.
    pub fn value(self, score: Score) -> f64 {
        self.score(score.0).0 + 0.0
    }
}

/// Whose an existing store is.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Side {
    Own,
    Rival,
}

impl Side {
    pub fn label(self) -> &'static str {
        match self {
            Self::Own => "My stores",
            Self::Rival => "Rivals",
        }
    }
}

/// The settings of Huff's model (1964), in which a home shares its custom among stores by their pull.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Huff {
    /// The distance, in ticks, over which a pull halves.
    pub halving: f64,
    /// The pull of all that is not on the map. Without it, a lone store would win every home in reach.
    pub elsewhere: f64,
    /// A new store's size, where the median store's is 1.
    pub new_size: f64,
}

impl Huff {
    pub const USUAL_ELSEWHERE: f64 = 0.25;
    /// Unless it is set, the reach is this many halvings.
    pub const HALVINGS_IN_REACH: f64 = 4.0;

    pub fn pull(self, size: f64, distance: crate::engine::network::Ticks) -> f64 {
        size * (-f64::from(distance) / self.halving).exp2()
    }
}
