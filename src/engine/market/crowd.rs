//! The homes on the roads, with all that lies within their reach.

use super::catchment::MOST_CARRIED;
use super::clusters::Clusters;
use std::sync::Arc;

use super::{Catchment, InReach};
use crate::base::quantity::People;
use crate::engine::network::{FAR, Spot, Ticks, Traffic};
use crate::engine::search::Map;

/// A smaller radius makes more clusters, and a larger one leaves more roads to every home.
const RADII_IN_REACH: Ticks = 28;
/// The same where the reach is endless, or nearly.
const RADII_IN_MAP: Ticks = 384;

/// A home with people in it, or a share of a wide one, where it meets the road.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Resident {
    /// Where its trips begin.
    pub spot: Spot,
    /// The way from its door to there, which is part of every trip.
    pub gap: Ticks,
    /// How many live in it.
    pub people: People,
}

impl Resident {
    /// What is left of a reach once it is on the road. `None` if the road is beyond it.
    pub fn reach_by_road(&self, reach: Ticks) -> Option<Ticks> {
        if reach == FAR {
            Some(FAR - 1)
        } else {
            reach.checked_sub(self.gap)
        }
    }
}

/// The residents, and how far they go.
#[derive(Debug)]
pub struct Crowd {
    /// An [`InReach`] refers to residents by their index in this list.
    pub residents: Arc<Vec<Resident>>,
    /// The longest trip that counts, gap included, or [`FAR`].
    pub reach: Ticks,
    /// Finds who reaches a spot. Its distances leave out the way from door to road.
    pub catchment: Catchment,
    /// Where the residents are too many to carry over all the roads.
    pub(super) clusters: Option<Clusters>,
}

impl Crowd {
    pub fn new(map: &Arc<Map>, residents: Arc<Vec<Resident>>, reach: Ticks) -> Self {
        // The scale is fitted so that `FAR` is about the longest route.
        let radius = (reach / RADII_IN_REACH).min(FAR / RADII_IN_MAP);
        let radius = (residents.len() > MOST_CARRIED).then_some(radius);
        Self::merged(map, residents, reach, radius)
    }

    /// With a radius, the residents are also merged into clusters that are no wider.
    pub fn merged(
        map: &Arc<Map>,
        residents: Arc<Vec<Resident>>,
        reach: Ticks,
        radius: Option<Ticks>,
    ) -> Self {
        let origins = residents.iter().zip(0..).filter_map(|(resident, number)| {
            Some((number, resident.spot, resident.reach_by_road(reach)?))
        });
        let catchment = match radius {
            Some(_) => Catchment::looking_back(map, Traffic::Obeyed, origins),
            None => Catchment::new(map, Traffic::Obeyed, origins),
        };
        Self {
            clusters: radius.map(|radius| Clusters::new(&catchment, radius)),
            catchment,
            residents,
            reach,
        }
    }

    pub fn is_merged(&self) -> bool {
        self.clusters.is_some()
    }

    pub fn map(&self) -> &Arc<Map> {
        &self.catchment.map
    }

    /// For each spot, the residents within reach of it, each with its distance by road.
    pub fn near(&self, spots: &[Spot]) -> Vec<InReach> {
        self.catchment.near(spots)
    }

    /// A resident's whole trip, given the part that is on the road.
    pub fn trip(&self, home: u32, road: Ticks) -> Ticks {
        // `FAR` means out of reach, so a real trip must stay below it.
        (road + self.residents[home as usize].gap).min(FAR - 1)
    }

    pub fn people(&self, home: u32) -> People {
        self.residents[home as usize].people
    }

    /// At most `most` residents that stand for those who are wanted, each with the people that it stands for.
    pub fn sample(&self, most: usize, is_wanted: impl Fn(Spot) -> bool) -> Vec<(Spot, People)> {
        spots_of(self.thinned(self.wanted(is_wanted), most))
    }

    /// The same, and the same whatever the order of the homes in their file.
    pub fn sample_in_any_order(
        &self,
        most: usize,
        is_wanted: impl Fn(Spot) -> bool,
    ) -> Vec<(Spot, People)> {
        let mut all = self.wanted(is_wanted);
        all.sort_by_key(|resident| (resident.spot, resident.people.0.to_bits()));
        spots_of(self.thinned(all, most))
    }

    fn wanted(&self, is_wanted: impl Fn(Spot) -> bool) -> Vec<Resident> {
        self.residents
            .iter()
            .copied()
            .filter(|resident| is_wanted(resident.spot))
            .collect()
    }

    /// At most `most` of some residents, spread as their people are, each with the people that it stands for.
    pub fn thinned(&self, mut all: Vec<Resident>, most: usize) -> Vec<Resident> {
        if all.len() <= most {
            return all;
        }
        // The tree's order keeps near homes together, so even steps through their people spread over the map.
        all.sort_by_cached_key(|resident| self.map().tree.rank(resident.spot.edge));
        let step = all.iter().map(|resident| resident.people.0).sum::<f64>() / most as f64;
        // Starting half a step in puts each draw in the middle of the people it stands for.
        let mut passed = step / 2.0;
        let drawn = |resident: Resident| {
            let before = (passed / step).floor();
            passed += resident.people.0;
            let draws = (passed / step).floor() - before;
            (draws > 0.0).then_some(Resident {
                people: People(draws * step),
                ..resident
            })
        };
        all.into_iter().filter_map(drawn).collect()
    }
}

fn spots_of(residents: Vec<Resident>) -> Vec<(Spot, People)> {
    residents
        .iter()
        .map(|resident| (resident.spot, resident.people))
        .collect()
}
