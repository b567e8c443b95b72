//! Why a site scores as it does.

use std::sync::Arc;

use super::population::PeoplePull;
use super::{KeptAway, Location, TaggedPlace};
use crate::base::quantity::{Length, Score};
use crate::engine::network::{FAR, Position, Spot, Traffic};
use crate::engine::search::Map;
use crate::study::{PlaceKey, Role, SiteRef};

/// One site's score, taken apart. Places are given by their index among the tagged places.
#[derive(Debug, Clone, PartialEq)]
pub struct Reasons {
    /// Which site it is.
    pub site: SiteRef,
    /// Where it is.
    pub location: Location,
    /// The road distance from each place.
    pub distances: Vec<Length>,
    /// The same as it is told, with the gap of a place that is far from the road.
    pub trips: Vec<Length>,
    /// Whether each place is within its reach.
    pub in_reach: Vec<bool>,
    /// Each place's part in the score. They add up to it.
    pub parts: Vec<Score>,
    /// The places by how they bear on the site: those in reach, the strongest and then the nearest first.
    /// The largest parts would not do, since they belong to the places that are farthest off.
    pub order: Vec<usize>,
    /// The nearest place that is negative or to be kept away from, and how far it is.
    pub nearest_avoided: Option<(PlaceKey, Length)>,
    /// For the first places of that order that are in reach, the route from each.
    pub routes: Vec<(usize, Vec<Position>)>,
    /// The people's part in the score, beside the places' parts.
    pub people_part: Option<Score>,
    mean_to_pulls: Option<Length>,
    mean_to_pushes: Option<Length>,
}

impl Reasons {
    pub fn new(
        map: &Arc<Map>,
        tagged: &[TaggedPlace],
        kept_away: &[KeptAway],
        site: SiteRef,
        location: Location,
    ) -> Self {
        let network = &map.network;
        let origins: Vec<(Spot, Traffic)> = tagged
            .iter()
            .map(TaggedPlace::origin)
            .chain(
                kept_away
                    .iter()
                    .map(|place| (place.snap.spot, Traffic::Ignored)),
            )
            .collect();
        let mut distances = map.trips_to(&origins, location.spot);
        let to_kept_away = distances.split_off(tagged.len());
        let trips: Vec<Length> = tagged
            .iter()
            .zip(&distances)
            .map(|(place, &distance)| place.trip(network, distance))
            .collect();
        let part = |(place, &distance): (&TaggedPlace, &Length)| {
            let reach = network.length(place.reach);
            let in_reach = place.reach == FAR || distance < reach;
            (
                in_reach,
                place.influence * if in_reach { distance } else { reach },
            )
        };
        let (in_reach, parts): (Vec<bool>, _) = tagged.iter().zip(&distances).map(part).unzip();

        let strength = |index: usize| {
            if in_reach[index] {
                tagged[index].influence.0.abs()
            } else {
                -1.0
            }
        };
        let mut order: Vec<usize> = (0..tagged.len()).collect();
        order.sort_by(|&a, &b| {
            strength(b)
                .total_cmp(&strength(a))
                .then(trips[a].total_cmp(&trips[b]))
        });
        // A place with a keep-away distance is told by the distance that its rule goes by.
        let has_rule = |key: PlaceKey| {
            kept_away
                .binary_search_by_key(&key, |place| place.key)
                .is_ok()
        };

        let negatives = tagged
            .iter()
            .zip(&trips)
            .filter(|(place, _)| place.role == Role::Negative && !has_rule(place.key));
        let avoided = negatives
            .map(|(place, &trip)| (place.key, trip))
            .chain(kept_away.iter().map(|place| place.key).zip(to_kept_away));
        let mean = |role| {
            Some(Length::new(
                weighted_mean(tagged, &distances, role)?,
                network.unit,
            ))
        };
        Self {
            nearest_avoided: avoided.min_by(|a, b| a.1.total_cmp(&b.1)),
            mean_to_pulls: mean(Role::Positive),
            mean_to_pushes: mean(Role::Negative),
            site,
            location,
            distances,
            trips,
            in_reach,
            parts,
            order,
            routes: Vec::new(),
            people_part: None,
        }
    }

    /// Adds the people's part, if they have one.
    pub fn with_people(self, pull: Option<&PeoplePull>) -> Self {
        Self {
            people_part: pull.and_then(|pull| pull.surface.scores_at(&[self.location.spot]).pop()),
            ..self
        }
    }

    /// The mean road distance to the places that pull, or to those that push, weighted by influence.
    pub fn mean_distance(&self, role: Role) -> Option<Length> {
        match role {
            Role::Positive => self.mean_to_pulls,
            Role::Negative => self.mean_to_pushes,
        }
    }
}

fn weighted_mean(tagged: &[TaggedPlace], distances: &[Length], role: Role) -> Option<f64> {
    let with_role = || {
        tagged
            .iter()
            .zip(distances)
            .filter(|(place, _)| place.role == role)
    };
    let sum: Score = with_role()
        .map(|(place, &distance)| place.influence * distance)
        .sum();
    let weight: f64 = with_role().map(|(place, _)| place.influence.0).sum();
    (weight != 0.0).then(|| sum.0 / weight)
}
