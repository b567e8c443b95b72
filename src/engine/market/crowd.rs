//! The homes on the roads, with all that lies within their reach.

use std::sync::Arc;

use super::{Catchment, InReach};
use crate::base::quantity::People;
use crate::engine::network::{FAR, Spot, Ticks, Traffic};
use crate::engine::search::Map;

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

/// The residents, and how far they go.
#[derive(Debug)]
pub struct Crowd {
    /// An [`InReach`] refers to residents by their index in this list.
    pub residents: Arc<Vec<Resident>>,
    /// The longest trip that counts, gap included, or [`FAR`].
    pub reach: Ticks,
    /// Finds who reaches a spot. Its distances leave out the way from door to road.
    pub catchment: Catchment,
}

impl Crowd {
    pub fn new(map: &Arc<Map>, residents: Arc<Vec<Resident>>, reach: Ticks) -> Self {
        let origin = |(resident, number): (&Resident, u32)| {
            let left = if reach == FAR {
                FAR
            } else {
                // A home whose door is farther from the road than the reach gets to no store.
                reach.checked_sub(resident.gap)?
            };
            Some((number, resident.spot, left))
        };
        Self {
            catchment: Catchment::new(
                map,
                Traffic::Obeyed,
                residents.iter().zip(0..).filter_map(origin),
            ),
            residents,
            reach,
        }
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

    /// At most `most` spots that stand for the residents, each with the people that it stands for.
    pub fn sample(&self, most: usize, is_wanted: impl Fn(Spot) -> bool) -> Vec<(Spot, People)> {
        self.thinned(self.wanted(is_wanted), most)
    }

    /// The same, and the same whatever the order of the homes in their file.
    pub fn sample_in_any_order(
        &self,
        most: usize,
        is_wanted: impl Fn(Spot) -> bool,
    ) -> Vec<(Spot, People)> {
        let mut all = self.wanted(is_wanted);
        all.sort_by_key(|&(spot, people)| (spot, people.0.to_bits()));
        self.thinned(all, most)
    }

    fn wanted(&self, is_wanted: impl Fn(Spot) -> bool) -> Vec<(Spot, People)> {
        let wanted = self
            .residents
            .iter()
            .filter(|resident| is_wanted(resident.spot));
        wanted
            .map(|resident| (resident.spot, resident.people))
            .collect()
    }

    fn thinned(&self, mut all: Vec<(Spot, People)>, most: usize) -> Vec<(Spot, People)> {
        if all.len() <= most {
            return all;
        }
        // The tree's order keeps near homes together, so even steps through their people spread over the map.
        all.sort_by_key(|(spot, _)| self.map().tree.rank(spot.edge));
        let step = all.iter().map(|(_, people)| people.0).sum::<f64>() / most as f64;
        // Starting half a step in puts each draw in the middle of the people it stands for.
        let mut passed = step / 2.0;
        let drawn = |(spot, people): (Spot, People)| {
            let before = (passed / step).floor();
            passed += people.0;
            let draws = (passed / step).floor() - before;
            (draws > 0.0).then_some((spot, People(draws * step)))
        };
        all.into_iter().filter_map(drawn).collect()
    }
}
