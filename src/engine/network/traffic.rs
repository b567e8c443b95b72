//! One-way streets, and whether a distance heeds them.

use serde::{Deserialize, Serialize};

/// The way that cars may go along a line, beside the way that it is drawn.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Direction {
    #[default]
    Both,
    Forward,
    Backward,
}

/// Which routes a distance may take. On a network with no one-way street, the two are the same.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Traffic {
    /// Any road in either direction, as for nearness to a rival.
    Ignored,
    /// A one-way street only in its direction, as for the trip to a store.
    Obeyed,
}
