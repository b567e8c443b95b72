//! The rules by which homes and stores meet.

use serde::{Deserialize, Serialize};

/// How a home's people are shared out among the stores that it can reach.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Allocation {
    /// All of them count as soon as one own store is within reach.
    InReach,
    /// All of them go to the nearest own store, and what counts is how far that is.
    Nearest,
    /// They split among all the stores, rivals too, in proportion to each one's pull.
    ByPull,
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

/// The settings of Huff's model (1964), in which a home shares its patronage among stores by their pull.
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

    /// The most halvings that a reach may hold. With nothing spent elsewhere, even the faintest pull
    /// wins a home, and the search's numbers cannot tell pulls apart that are fainter than this.
    pub fn most_halvings(elsewhere: Option<f64>) -> f64 {
        if elsewhere.is_some_and(|pull| pull < 1e-9) {
            64.0
        } else {
            f64::INFINITY
        }
    }
}
