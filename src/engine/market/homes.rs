//! Where people live, as their files gave it.

use serde::{Deserialize, Serialize};

use crate::base::quantity::{Length, People};
use crate::engine::network::Position;

/// A census block's centre, a grid's cell or a customer's address.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Home(pub Position, pub People);

/// A home that was a polygon, for when it is too wide to stand at one point.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct WideHome {
    /// Its place in [`Homes::all`].
    pub home: u32,
    /// The side of a square with the diagonal of its box.
    pub width: Length,
    /// Spread evenly along the roads inside it.
    pub points: Vec<Position>,
}

/// A study's layer of people. They are never listed as places.
#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Homes {
    /// In the order of their files.
    pub all: Vec<Home>,
    /// By rising number.
    pub wide: Vec<WideHome>,
    /// Whose count they are, for every picture that shows them.
    pub credit: String,
    /// They were generated.
    pub synthetic: bool,
}

impl Homes {
    pub fn people(&self) -> People {
        self.all.iter().map(|home| home.1).sum()
    }

    pub fn positions_mut(&mut self) -> impl Iterator<Item = &mut Position> {
        let spread = self.wide.iter_mut().flat_map(|wide| &mut wide.points);
        self.all.iter_mut().map(|home| &mut home.0).chain(spread)
    }

    /// Whether every number is in range. Those of a saved study are checked with this.
    pub fn are_sound(&self, fits: impl Fn(&Position) -> bool) -> bool {
        self.all
            .iter()
            .all(|Home(position, people)| fits(position) && (0.0..=1e15).contains(&people.0))
            && self.wide.is_sorted_by(|a, b| a.home < b.home)
            && self
                .wide
                .iter()
                .all(|wide| !wide.points.is_empty() && wide.points.iter().all(&fits))
    }
}
