//! The sum of the homes' responses at every slot of the heat, with a ceiling for every edge.
//!
//! The distance from a home is concave along an edge, unless the home stands on it, and a response
//! is convex in the distance. So the responses of all who reach the edge sum to the most at one of
//! its ends, if none is cut at its reach. All these sums are linear in the responses, so after a
//! store has moved only the homes that it concerns are taken out and put in again.
//!
//! Where the homes are merged, the pass carries their clusters. The heat is then close to the true
//! one, and the ceilings still hold. This is the project's own.

pub mod edge_search;
mod end_sums;
mod refining;
mod responses;
mod search;
mod visitors;

use std::sync::Arc;

use super::Decay;
use crate::engine::catchment::{Arrivals, LeafTrips};
use crate::engine::gtree::Body;
use crate::engine::network::Ticks;
use crate::engine::search::Heat;
use end_sums::EndSums;
use refining::Refined;
use responses::Carried;
pub use responses::Responses;

/// What one more store gains, over all the roads.
pub struct Gains {
    pub(super) responses: Responses,
    carried: Vec<Carried>,
    at_slots: Vec<f64>,
    /// For each edge by its rank, the sums that [`Decay::ceiling`] takes.
    pub(super) at_ends: Vec<[f64; 2]>,
    refined: Refined,
}

impl Gains {
    /// `earlier` is corrected where that is less work than starting anew.
    pub fn new(responses: Responses, earlier: Option<&Self>) -> Self {
        let Responses { crowd, decay, .. } = &responses;
        let carried = responses.carried();
        let differs = |earlier: &Self, origin: usize| earlier.carried[origin] != carried[origin];
        // A changed origin is added twice, in and out, so correcting is chosen only while fewer than
        // half have changed.
        let earlier = earlier.filter(|earlier| {
            Arc::ptr_eq(&earlier.responses.crowd, crowd)
                && earlier.responses.decay == *decay
                && 2 * (0..carried.len())
                    .filter(|&origin| differs(earlier, origin))
                    .count()
                    < carried.len()
        });
        let root = &crowd.map().tree.root;
        let (mut at_slots, mut at_ends) = match earlier {
            Some(earlier) => (earlier.at_slots.clone(), earlier.at_ends.clone()),
            None => (
                vec![0.0; root.slots.len()],
                vec![[0.0; 2]; root.edges.len()],
            ),
        };
        let mut changes = vec![(&carried[..], 1.0)];
        changes.extend(earlier.map(|earlier| (&earlier.carried[..], -1.0)));
        let reach = |origin: usize| {
            if earlier.is_some_and(|earlier| !differs(earlier, origin)) {
                return None;
            }
            changes
                .iter()
                .filter_map(|(carried, _)| carried[origin][1].reach_if_any())
                .max()
        };
        let pass = Pass {
            reaches: (0..carried.len()).map(reach).collect(),
            changes,
            decay: *decay,
        };
        let catchment = crowd
            .clusters
            .as_ref()
            .map_or(&crowd.catchment, |clusters| &clusters.catchment);
        let start = catchment.start();
        #[cfg(test)]
        assert!(start.is_some(), "the crowd was not made for a heat");
        if let Some(start) = start {
            pass.add(start, &mut at_slots, &mut at_ends);
        }
        Self {
            refined: earlier
                .map(|earlier| earlier.refined.handed_on(&earlier.responses))
                .unwrap_or_default(),
            responses,
            carried,
            at_slots,
            at_ends,
        }
    }

    pub fn heat(&self) -> Heat {
        Heat(
            self.at_slots
                .iter()
                .map(|gain| self.responses.constant.0 - gain)
                .collect(),
        )
    }
}

/// One downward pass, which adds some responses and may take others away.
struct Pass<'a> {
    /// Each with its sign.
    changes: Vec<(&'a [Carried], f64)>,
    /// How far each origin is followed, if at all.
    reaches: Vec<Option<Ticks>>,
    decay: Decay,
}

impl Pass<'_> {
    fn add(&self, arrivals: Arrivals, slots: &mut [f64], at_ends: &mut [[f64; 2]]) {
        let reach_of = |origin: u32, _| self.reaches[origin as usize];
        match &arrivals.node.body {
            _ if arrivals.is_empty() => {}
            Body::Leaf(_) => {
                if let Some(trips) = arrivals.into_leaf(&reach_of) {
                    self.add_leaf(&trips, slots, at_ends);
                }
            }
            Body::Inner(children) => {
                let (first_slots, second_slots) = slots.split_at_mut(children[0].node.slots.len());
                let (first_edges, second_edges) =
                    at_ends.split_at_mut(children[0].node.edges.len());
                let below = |side, slots, at_ends| {
                    arrivals
                        .child(side, &reach_of)
                        .map(|child| self.add(child, slots, at_ends))
                };
                arrivals.node.join(
                    || below(0, first_slots, first_edges),
                    || below(1, second_slots, second_edges),
                );
            }
        }
    }

    fn add_leaf(&self, trips: &LeafTrips, slots: &mut [f64], at_ends: &mut [[f64; 2]]) {
        let mut at_slots = vec![0.0; trips.node.matrix.stride];
        let mut sums = EndSums::new(trips.leaf, self.decay);
        let mut room = Vec::new();
        trips.each(true, |trips| {
            let row = self.decay.along(trips.row, &mut room);
            for (carried, sign) in &self.changes {
                let [typical, pooled] = &carried[trips.number as usize];
                if pooled.amount != 0.0 {
                    row.add_to(&mut at_slots, typical, *sign);
                    sums.add(pooled, *sign, &row, trips.stands_on);
                }
            }
        });
        for (total, sum) in slots.iter_mut().zip(at_slots) {
            *total += sum;
        }
        for (total, [first, last]) in at_ends.iter_mut().zip(sums.by_edge()) {
            *total = [total[0] + first, total[1] + last];
        }
    }
}
