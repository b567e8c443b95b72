//! The sums at the ends of a leaf's edges from the homes themselves, where those of their clusters are too rough.
//!
//! A drag searches much the same leaves again and again. The sums are linear in the responses, so
//! those of the last search are corrected for the homes whose response has changed.

use std::sync::{Mutex, PoisonError};

use rustc_hash::FxHashMap;

use super::end_sums::EndSums;
use super::responses::Responses;
use crate::engine::catchment::LeafTrips;
use crate::engine::gtree::Node;
use crate::engine::market::Response;
use crate::engine::network::Ticks;

/// For each edge of a leaf, the sums that [`Decay::ceiling`](crate::engine::market::Decay::ceiling) takes.
type AtEnds = Vec<[f64; 2]>;
/// By each leaf's first rank.
type ByLeaf = FxHashMap<u32, AtEnds>;

/// The leaves that the searches of one surface have worked out.
#[derive(Default)]
pub struct Refined {
    own: Mutex<ByLeaf>,
    /// Those of the surface before, and its homes' responses.
    earlier: ByLeaf,
    earlier_responses: Vec<Response>,
}

impl Refined {
    /// For the next surface of the same homes. `responses` are this one's.
    pub fn handed_on(&self, responses: &Responses) -> Self {
        let earlier = self
            .own
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .clone();
        if earlier.is_empty() {
            return Self::default();
        }
        Self {
            own: Mutex::default(),
            earlier,
            earlier_responses: responses.of_homes.clone(),
        }
    }

    /// A leaf's sums, and all the trips into it if those had to be found. None is longer than `limit`.
    pub fn of_leaf<'a>(
        &self,
        responses: &'a Responses,
        node: &Node,
        limit: Ticks,
    ) -> Option<(AtEnds, Option<LeafTrips<'a>>)> {
        let first = node.edges.start;
        let (sums, trips) = match self.earlier.get(&first) {
            Some(sums) => (self.corrected(responses, first, sums)?, None),
            None => {
                let trips = responses.look_back(first, limit)?;
                (summed(responses, &trips, None), Some(trips))
            }
        };
        let mut own = self.own.lock().unwrap_or_else(PoisonError::into_inner);
        own.insert(first, sums.clone());
        Some((sums, trips))
    }

    fn corrected(&self, responses: &Responses, first: u32, earlier: &AtEnds) -> Option<AtEnds> {
        let reach_if_changed = |home: u32, _| {
            let old = &self.earlier_responses[home as usize];
            let new = &responses.of_homes[home as usize];
            if old == new {
                None
            } else {
                old.reach_if_any().max(new.reach_if_any())
            }
        };
        let crowd = &responses.crowd;
        let trips = crowd
            .catchment
            .look_back(first, crowd.reach, &reach_if_changed)?;
        let mut sums = summed(responses, &trips, Some(&self.earlier_responses));
        for (sum, earlier) in sums.iter_mut().zip(earlier) {
            *sum = [sum[0] + earlier[0], sum[1] + earlier[1]];
        }
        Some(sums)
    }
}

/// The responses of the homes that make these trips, less those that are `taken_back`.
fn summed(responses: &Responses, trips: &LeafTrips, taken_back: Option<&[Response]>) -> AtEnds {
    let mut sums = EndSums::new(trips.leaf, responses.decay);
    let mut room = Vec::new();
    trips.each(false, |trips| {
        let home = trips.number as usize;
        let row = responses.decay.along(trips.row, &mut room);
        let new = Some((&responses.of_homes[home], 1.0));
        let old = taken_back.map(|earlier| (&earlier[home], -1.0));
        for (response, sign) in new.into_iter().chain(old) {
            if response.amount != 0.0 {
                sums.add(response, sign, &row, trips.stands_on);
            }
        }
    });
    sums.by_edge().collect()
}
