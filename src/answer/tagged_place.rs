//! The places that make the score.

use std::ops::Deref;

use crate::base::quantity::{Length, Weight};
use crate::engine::network::{FAR, Network, Snap, Spot, Ticks, Traffic};
use crate::engine::search::Term;
use crate::study::{PlaceKey, Role};

/// A positive or negative place that is on the map.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct TaggedPlace {
    /// The place.
    pub key: PlaceKey,
    /// The group that explains it, as an index into the answer's names of groups.
    pub group: u32,
    /// How it is tagged.
    pub role: Role,
    /// Where it stands on the roads.
    pub snap: Snap,
    /// Its weight, with its sign.
    pub influence: Weight,
    /// Its distance counts as at most this.
    pub reach: Ticks,
    /// The customer data does not know it, so its influence is 0.
    pub unknown: bool,
    /// Its door is far enough from any road to be worth a warning.
    pub far_from_road: bool,
}

impl TaggedPlace {
    /// A road distance from its spot, as it is told: a far place's gap is part of the trip.
    pub fn trip(&self, network: &Network, distance: Length) -> Length {
        let gap = if self.far_from_road {
            network.converted(self.snap.gap).value()
        } else {
            0.0
        };
        distance.map(|distance| distance + gap)
    }

    pub fn term(&self) -> Term {
        Term {
            spot: self.snap.spot,
            influence: self.influence,
            reach: self.reach,
            traffic: self.traffic(),
        }
    }

    /// The trip from a positive place obeys one-way streets. Nearness to a negative one does not.
    pub fn traffic(&self) -> Traffic {
        match self.role {
            Role::Positive => Traffic::Obeyed,
            Role::Negative => Traffic::Ignored,
        }
    }

    /// Where its trips begin, and how they treat one-way streets.
    pub fn origin(&self) -> (Spot, Traffic) {
        (self.snap.spot, self.traffic())
    }
}

/// The tagged places by rising key, with the totals that every frame asks for.
#[derive(Debug, Clone, PartialEq)]
pub struct TaggedPlaces {
    places: Vec<TaggedPlace>,
    positives: usize,
    /// The sum of the influences' sizes.
    pub total: Weight,
    /// The least and the greatest of those sizes.
    pub extremes: [Weight; 2],
    /// Whether every place has a reach.
    pub all_have_reach: bool,
}

impl TaggedPlaces {
    pub fn new(places: Vec<TaggedPlace>) -> Self {
        let sizes = || places.iter().map(|place| place.influence.abs());
        Self {
            positives: places
                .iter()
                .filter(|place| place.role == Role::Positive)
                .count(),
            total: sizes().sum(),
            all_have_reach: places.iter().all(|place| place.reach < FAR),
            extremes: [
                sizes().min_by(Weight::total_cmp),
                sizes().max_by(Weight::total_cmp),
            ]
            .map(Option::unwrap_or_default),
            places,
        }
    }

    pub fn index_of(&self, key: PlaceKey) -> Option<usize> {
        self.places
            .binary_search_by_key(&key, |place| place.key)
            .ok()
    }

    pub fn find(&self, key: PlaceKey) -> Option<&TaggedPlace> {
        Some(&self.places[self.index_of(key)?])
    }

    pub fn count(&self, role: Role) -> usize {
        match role {
            Role::Positive => self.positives,
            Role::Negative => self.places.len() - self.positives,
        }
    }

    #[cfg(feature = "bench")]
    pub fn terms(&self) -> Vec<Term> {
        self.places.iter().map(TaggedPlace::term).collect()
    }

    /// The median size of the known influences: a fair weight for a place with no customer data.
    pub fn typical_weight(&self) -> Weight {
        let mut sizes: Vec<f64> = self
            .places
            .iter()
            .map(|place| place.influence.0.abs())
            .filter(|&size| size > 0.0)
            .collect();
        sizes.sort_by(f64::total_cmp);
        Weight(
            sizes
                .get(sizes.len() / 2)
                .map_or(1.0, |&size| if size > 1.0 { size.round() } else { size }),
        )
    }
}

impl Deref for TaggedPlaces {
    type Target = [TaggedPlace];

    fn deref(&self) -> &[TaggedPlace] {
        &self.places
    }
}
