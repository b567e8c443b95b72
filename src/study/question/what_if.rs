//! Own stores that one question closes or moves. The data, and so the other scenarios, keep them as they are.

use serde::{Deserialize, Serialize};

use crate::engine::network::Position;
use crate::study::data::places::PlaceKey;

/// What is done to the stores that exist. A place that is no own store is left alone.
#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct WhatIf {
    /// Those that the analyst has closed.
    pub closed: Vec<PlaceKey>,
    /// How many more close: those that together lose least.
    pub close_best: usize,
    /// One more moves: the one that gains most by it, to wherever that is.
    pub move_best: bool,
    /// Those that stand somewhere else.
    pub moved: Vec<(PlaceKey, Position)>,
}

impl WhatIf {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    pub fn closes_any(&self) -> bool {
        !self.closed.is_empty() || self.close_best > 0
    }

    /// Leaves a store open, where it is.
    pub fn restore(&mut self, key: PlaceKey) {
        self.closed.retain(|&own| own != key);
        self.moved.retain(|&(own, _)| own != key);
    }

    pub fn close(&mut self, key: PlaceKey) {
        self.restore(key);
        self.closed.push(key);
    }

    pub fn move_to(&mut self, key: PlaceKey, position: Position) {
        self.restore(key);
        self.moved.push((key, position));
    }

    pub fn position_of(&self, key: PlaceKey) -> Option<Position> {
        self.moved
            .iter()
            .find(|moved| moved.0 == key)
            .map(|moved| moved.1)
    }
}
