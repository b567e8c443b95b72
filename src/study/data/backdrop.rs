//! What the map shows behind the roads when there are no tiles.

use serde::{Deserialize, Serialize};

use crate::engine::network::Position;
use crate::engine::search::Outline;

/// In the order they are drawn.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Cover {
    /// Land around the area that is studied.
    Beyond,
    Park,
    Water,
    Building,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Patch {
    pub cover: Cover,
    pub outline: Outline,
}

impl Patch {
    pub fn of(cover: Cover, polygon: &geo::Polygon) -> Self {
        Self {
            cover,
            outline: crate::engine::search::outline_of(polygon),
        }
    }

    pub fn polygon(&self) -> Option<geo::Polygon> {
        let mut rings = self
            .outline
            .iter()
            .map(|ring| ring.iter().map(|corner| (corner.x, corner.y)).collect());
        Some(geo::Polygon::new(rings.next()?, rings.collect()))
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Town {
    pub name: String,
    pub position: Position,
    pub population: u32,
}

#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Backdrop {
    pub patches: Vec<Patch>,
    /// Rivers and coasts.
    pub shores: Vec<Vec<Position>>,
    /// The largest first.
    pub towns: Vec<Town>,
}
