//! How far a place or a store draws.

use serde::{Deserialize, Serialize};

use crate::base::quantity::Length;

/// The most that a place's distance counts as.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Reach {
    /// A round length, from how the tagged places are spaced.
    Auto,
    #[serde(untagged)]
    Fixed(Length),
}

impl Reach {
    pub fn fixed(self) -> Option<Length> {
        match self {
            Self::Auto => None,
            Self::Fixed(length) => Some(length),
        }
    }
}
