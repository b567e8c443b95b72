//! The people on the map, the stores that they have, and what they make of a site.

use crate::base::quantity::Distance;
use crate::engine::network::Spot;
use crate::engine::network::Ticks;
use std::sync::Arc;

use crate::base::quantity::{Length, People, Score, Weight};
use crate::engine::market::{Capture, Crowd, Market, Store, Surface};
use crate::engine::network::Position;
use crate::engine::search::Term;
use crate::study::PlaceKey;

/// The homes on the map, and how they stand with the stores.
#[derive(Debug, Clone)]
pub struct Population {
    /// How many homes there are.
    pub homes: usize,
    /// Their people.
    pub total: People,
    /// What that counts: "people", or a column's name such as "jobs".
    pub noun: String,
    /// Where every home meets the road, whatever it counts.
    pub doors: Arc<Vec<HomeDoor>>,
    /// How far they go. Under the paper's score with no reach, it is the usual one.
    pub reach: Option<Length>,
    /// Its stores are the answer's, in their order.
    pub market: Arc<Market>,
    /// The goal's value with no new store, if it has one.
    pub before: Option<f64>,
    /// Their part in the paper's score, if they have a weight.
    pub pull: Option<Arc<PeoplePull>>,
}

/// A home, or a share of a wide one, where it meets the road.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct HomeDoor {
    /// Its place in the study's homes.
    pub home: usize,
    /// How much of the home's counts stands here.
    pub share: f64,
    /// Where its trips begin.
    pub spot: Spot,
    /// The way from its door to there.
    pub gap: Ticks,
}

/// A store that exists: the analyst's own, or a rival's.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct ExistingStore {
    /// The place.
    pub key: PlaceKey,
    /// Its door.
    pub position: Position,
    /// The listed town that it is in or near, where its file does not say where it is.
    pub town: Option<NearestTown>,
    /// Its spot, side and size.
    pub store: Store,
    /// The straight way from its door to its spot.
    pub gap: Length,
}

/// What the people make of one site.
#[derive(Debug, Clone, PartialEq)]
pub struct Figures {
    /// Who it reaches, and whose customers it takes. A plan's store has those before it open, so that their gains add up.
    pub capture: Capture,
    /// The same with all the plan's other stores open. They follow those that exist.
    pub beside_all: Capture,
    /// The nearest own store, and how far it is by road, from door to door.
    pub nearest_own: Option<(PlaceKey, Length)>,
}

/// The homes as positive places of the paper's score.
#[derive(Debug)]
pub struct PeoplePull {
    /// The influence of 1,000 people.
    pub weight: Weight,
    /// The homes, with the score's reach.
    pub crowd: Arc<Crowd>,
    /// One for each.
    pub terms: Vec<Term>,
    /// What their walks to the road add to every site.
    pub constant: Score,
    /// Their part in the score, over the roads.
    pub surface: Surface,
    /// Their part at a site that none of them reaches, if there can be one.
    pub unreached: Option<Score>,
}

/// The listed town that tells one store of a chain from the others.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct NearestTown {
    pub name: &'static str,
    /// How far off it is, if the store is not in it.
    pub distance: Option<Distance>,
}
