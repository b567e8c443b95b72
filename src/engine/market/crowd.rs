//! The homes on the roads, with all that lies within their reach.

use std::sync::Arc;

use crate::base::quantity::People;
use crate::engine::catchment::{Catchment, Clusters, InReach, MOST_CARRIED};
use crate::engine::network::{FAR, Spot, Ticks, Traffic};
use crate::engine::search::Map;

/// A smaller radius makes more clusters, and a larger one leaves more roads to every home.
const RADII_IN_REACH: Ticks = 18;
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
        let crowd = Self::for_spots(map, residents, reach);
        if crowd.residents.len() > MOST_CARRIED {
            crowd.in_clusters(usual_radius(reach))
        } else {
            crowd
        }
    }

    /// One that is asked who is near some spots, and never for a heat, so that it needs no clusters.
    pub fn for_spots(map: &Arc<Map>, residents: Arc<Vec<Resident>>, reach: Ticks) -> Self {
        let catchment = Catchment::for_spots(map, Traffic::Obeyed, origins(&residents, reach));
        Self {
            residents,
            reach,
            catchment,
            clusters: None,
        }
    }

    fn in_clusters(mut self, radius: Ticks) -> Self {
        self.clusters = Some(Clusters::new(&self.catchment, radius));
        self
    }

    /// The same residents as a city's would be: with no upward pass, and in clusters of this radius.
    #[cfg(test)]
    pub fn merged(&self, radius: Ticks) -> Self {
        let catchment = Catchment::looking_back(
            self.map(),
            Traffic::Obeyed,
            origins(&self.residents, self.reach),
        );
        Self {
            residents: self.residents.clone(),
            reach: self.reach,
            catchment,
            clusters: None,
        }
        .in_clusters(radius)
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
        spots_of(self.thinned_in_any_order(self.wanted(is_wanted), most))
    }

    /// Where so many reach these spots that a test of the map would be slow, fewer who stand for them.
    pub fn fewer_for(&self, spots: &[Spot]) -> Option<Arc<Vec<Resident>>> {
        const MOST_IN_REACH: usize = 8000;
        if self.residents.len() <= MOST_IN_REACH {
            return None;
        }
        let column = self.catchment.usual_column(spots);
        (column > MOST_IN_REACH).then(|| {
            let most = self.residents.len() * MOST_IN_REACH / column;
            Arc::new(self.thinned_in_any_order(self.residents.to_vec(), most))
        })
    }

    fn thinned_in_any_order(&self, mut all: Vec<Resident>, most: usize) -> Vec<Resident> {
        all.sort_by_key(|resident| (resident.spot, resident.people.0.to_bits(), resident.gap));
        self.thinned(all, most)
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

fn origins(residents: &[Resident], reach: Ticks) -> impl Iterator<Item = (u32, Spot, Ticks)> {
    residents
        .iter()
        .zip(0..)
        .filter_map(move |(resident, number)| {
            Some((number, resident.spot, resident.reach_by_road(reach)?))
        })
}

fn usual_radius(reach: Ticks) -> Ticks {
    // The scale is fitted so that `FAR` is about the longest route.
    (reach / RADII_IN_REACH).min(FAR / RADII_IN_MAP)
}
