//! The question's groups, as they turned out on this map.

use crate::engine::network::{Position, Snap};
use crate::study::{GroupRules, PlaceKey, Selector};

/// A group that has a rule.
#[derive(Debug, Clone, PartialEq)]
pub struct RuledGroup {
    /// Which places.
    pub selector: Selector,
    /// What the analyst calls them.
    pub name: String,
    /// How many there are.
    pub count: usize,
    /// Their rules, with lengths in the network's unit.
    pub rules: GroupRules,
}

/// A place that a site must keep a distance from.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct KeptAway {
    /// The place.
    pub key: PlaceKey,
    /// Its door.
    pub position: Position,
    /// Where it stands on the roads.
    pub snap: Snap,
}
