//! What the look-alike model has learnt, and how a site stands by it.

use std::sync::Arc;

use crate::base::quantity::Length;
use crate::engine::lookalike::MainRoad;
use crate::engine::lookalike::Model;
use crate::study::PlaceKey;

/// The model of an answer.
#[derive(Debug, Clone)]
pub struct Learnt {
    /// Its weights, and all that values a point by them.
    pub model: Arc<Model>,
    /// What a reader can be told of the sites that it learnt from.
    pub habits: Habits,
}

/// What the examples have in common.
#[derive(Debug, Clone, PartialEq)]
pub struct Habits {
    /// How many they are.
    pub examples: usize,
    /// They are starred places, and not the own stores.
    pub are_starred: bool,
    /// The median way by road from an own store to the next.
    pub spacing: Option<Length>,
    /// The median number of other shops within [`Resemblance::NEARBY`].
    pub shops_nearby: usize,
    /// How many are on or beside a main road, if the roads have classes.
    pub on_main_roads: Option<usize>,
}

/// One site, as the model sees it.
#[derive(Debug, Clone, PartialEq)]
pub struct Resemblance {
    /// How many of the own stores stand on a site that is no better, and how many there are.
    pub stores_matched: [usize; 2],
    /// For each [`Factor`](crate::engine::lookalike::Factor), what it adds to the value of an average road.
    pub parts: [f64; 4],
    /// The other shops within [`Self::NEARBY`].
    pub shops_nearby: usize,
    /// The nearest few of those, the nearest first.
    pub beside: Vec<PlaceKey>,
    /// The way by road to the nearest own store.
    pub nearest_own: Option<Length>,
    /// The main road that it is on or beside.
    pub main_road: Option<MainRoad>,
    /// The few own stores whose sites are most like it.
    pub most_alike: Vec<PlaceKey>,
}

impl Resemblance {
    /// Shops are counted within this distance by road.
    pub const NEARBY: Length = Length::metres(1000.0);
}
