//! The people on the map, the stores that they have, and what they make of a site.

use std::sync::Arc;

use crate::base::quantity::{Length, People, Score, Weight};
use crate::engine::market::{Crowd, Market, Store, Surface, Takings};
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
    /// How far they go. Under the paper's score with no reach, it is the usual one.
    pub reach: Option<Length>,
    /// Its stores are the answer's, in their order.
    pub market: Arc<Market>,
    /// The goal's value with no new store, if it has one.
    pub before: Option<f64>,
    /// Their part in the paper's score, if they have a weight.
    pub pull: Option<Arc<PeoplePull>>,
}

/// A store that exists: the analyst's own, or a rival's.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct ExistingStore {
    /// The place.
    pub key: PlaceKey,
    /// Its door.
    pub position: Position,
    /// The listed town that it is in or near, where its file does not say where it is.
    pub town: Option<&'static str>,
    /// Its spot, side and size.
    pub store: Store,
}

/// What the people make of one site.
#[derive(Debug, Clone, PartialEq)]
pub struct Figures {
    /// Who it reaches, and whose customers it takes. In a plan, the other new stores follow those that exist.
    pub takings: Takings,
    /// The nearest own store, and how far it is by road.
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
