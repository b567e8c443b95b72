//! How a goal fares at finding the chain's own stores when they are hidden from it.

use std::sync::Arc;

use crate::base::quantity::Distance;
use crate::engine::evidence::Summary;
use crate::engine::goal::Goal;
use crate::engine::network::Position;
use crate::study::PlaceKey;

/// The fair test, or why it cannot be told.
#[derive(Debug, Clone, PartialEq)]
pub enum Fair {
    Told(Arc<FairTest>),
    TooFewStores,
    NoOtherShops,
}

impl Fair {
    pub fn told(&self) -> Option<&FairTest> {
        match self {
            Self::Told(test) => Some(test),
            Self::TooFewStores | Self::NoOtherShops => None,
        }
    }
}

/// What became of one store while it was hidden.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct HiddenStore {
    /// The place.
    pub key: PlaceKey,
    /// Its door.
    pub position: Position,
    /// One of the goal's picks was near it.
    pub is_found: bool,
    /// So was one of those of the plainest rule, counting shops.
    pub is_found_by_shops: bool,
    /// The share of other chains' shops whose site its own beats.
    pub beats_shops: f64,
}

/// The fair test of one goal.
#[derive(Debug, Clone, PartialEq)]
pub struct FairTest {
    /// The goal that was tried.
    pub goal: Goal,
    /// Every own store, by rising key.
    pub stores: Vec<HiddenStore>,
    /// How near a pick had to be.
    pub near: Distance,
    /// The share of them that the goal found.
    pub found: Summary,
    /// The share that counting shops found.
    pub found_by_shops: Summary,
    /// The mean share of other shops that they beat. A half is chance.
    pub beats_shops: Summary,
    /// The first share less the second, store by store. Its interval says whether the two really differ.
    pub lead: Summary,
}

impl FairTest {
    /// The intervals are resampled in the order of `stores`, so that must not be a file's.
    pub fn new(goal: Goal, mut stores: Vec<HiddenStore>, near: Distance) -> Self {
        let summary = |figure: fn(&HiddenStore) -> f64| {
            Summary::of(&stores.iter().map(figure).collect::<Vec<_>>())
        };
        let found = summary(|store| store.is_found.into());
        let found_by_shops = summary(|store| store.is_found_by_shops.into());
        let beats_shops = summary(|store| store.beats_shops);
        let lead = summary(|store| f64::from(store.is_found) - f64::from(store.is_found_by_shops));
        stores.sort_by_key(|store| store.key);
        Self {
            goal,
            stores,
            near,
            found,
            found_by_shops,
            beats_shops,
            lead,
        }
    }

    /// How many stores the goal found, and how many counting shops did.
    pub fn counts(&self) -> [usize; 2] {
        let count =
            |is_found: fn(&&HiddenStore) -> bool| self.stores.iter().filter(is_found).count();
        [
            count(|store| store.is_found),
            count(|store| store.is_found_by_shops),
        ]
    }
}
