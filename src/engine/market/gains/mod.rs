//! The sum of the homes' responses at every slot of the heat, with a ceiling for every edge.
//!
//! The distance from a home is concave along an edge, unless the home stands on it, and a response
//! is convex in the distance. So the responses of all who reach the edge sum to the most at one of
//! its ends, if none is cut at its reach. All these sums are linear in the responses, so after a
//! store has moved only the homes that it concerns are taken out and put in again.
//!
//! Where the homes are merged, the pass carries their clusters. The heat is then close to the true
//! one, and the ceilings still hold. This is the project's own.

use std::sync::Arc;

use rayon::prelude::*;

use super::catchment::Arrivals;
use super::clusters::Members;
use super::travellers::{LeafTrips, Trips};
use super::{Crowd, Decay, Response};
use crate::base::quantity::Score;
use crate::engine::gtree::{Body, LANES, vectorised};
use crate::engine::network::Ticks;
use crate::engine::search::Heat;

/// What one more store gains from each home.
pub struct Responses {
    pub(super) crowd: Arc<Crowd>,
    pub(super) decay: Decay,
    pub(super) of_homes: Vec<Response>,
    /// The score of a site that gains nothing.
    pub(super) constant: Score,
}

/// What the pass carries for one home or cluster: the response for the heat, and that for the ceilings.
type Carried = [Response; 2];

/// What one more store gains, over all the roads.
pub struct Gains {
    pub(super) responses: Responses,
    carried: Vec<Carried>,
    at_slots: Vec<f64>,
    /// For each edge by its rank, the sums that [`Decay::ceiling`] takes.
    pub(super) at_ends: Vec<[f64; 2]>,
}

impl Responses {
    fn carried(&self) -> Vec<Carried> {
        let Some(clusters) = &self.crowd.clusters else {
            return self
                .of_homes
                .iter()
                .map(|&response| [response; 2])
                .collect();
        };
        let of_cluster = |members: &Members| {
            let homes = members
                .iter()
                .map(|&(home, way)| (&self.of_homes[home as usize], way));
            [
                self.decay
                    .typical(homes.clone().map(|(response, _)| response)),
                self.decay.pooled(homes),
            ]
        };
        clusters.members.par_iter().map(of_cluster).collect()
    }

    /// For each edge of a leaf, the sums at its ends from the homes themselves.
    pub(super) fn at_ends(&self, trips: &LeafTrips) -> Vec<[f64; 2]> {
        let mut sums = EndSums::new(trips, self.decay);
        trips.each(false, |trips| {
            sums.add(&self.of_homes[trips.number as usize], 1.0, &trips)
        });
        sums.by_edge().collect()
    }
}

impl Gains {
    /// `earlier` is corrected where that is less work than starting anew.
    pub fn new(responses: Responses, earlier: Option<&Self>) -> Self {
        let Responses { crowd, decay, .. } = &responses;
        let carried = responses.carried();
        let differs = |earlier: &Self, origin: usize| earlier.carried[origin] != carried[origin];
        // A changed origin is passed twice, in and out, so correcting is chosen only while fewer than
        // a third have changed.
        let earlier = earlier.filter(|earlier| {
            Arc::ptr_eq(&earlier.responses.crowd, crowd)
                && earlier.responses.decay == *decay
                && 3 * (0..carried.len())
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
            let is_changed = earlier.is_none_or(|earlier| differs(earlier, origin));
            changes
                .iter()
                .filter_map(|(carried, _)| carried[origin][1].reach_if_any())
                .max()
                .filter(|_| is_changed)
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
        if let Some(start) = catchment.start() {
            pass.add(start, &mut at_slots, &mut at_ends);
        }
        Self {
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
        let mut shares = vec![0.0; trips.node.matrix.stride];
        let mut sums = EndSums::new(trips, self.decay);
        trips.each(true, |trips| {
            for (carried, sign) in &self.changes {
                let [typical, pooled] = &carried[trips.number as usize];
                if pooled.amount == 0.0 {
                    continue;
                }
                self.decay.shares(typical, trips.row, &mut shares);
                accumulate(slots, sign * typical.amount, &shares);
                sums.add(pooled, *sign, &trips);
            }
        });
        for (total, [first, last]) in at_ends.iter_mut().zip(sums.by_edge()) {
            *total = [total[0] + first, total[1] + last];
        }
    }
}

/// For each edge of a leaf, the uncut responses at each end of all who reach either.
struct EndSums {
    decay: Decay,
    /// The first vertex of each edge, and the last.
    ends: [Vec<u16>; 2],
    sums: [Vec<f64>; 2],
    /// Room for one origin's shares at the vertices.
    shares: Vec<f32>,
}

impl EndSums {
    fn new(LeafTrips { leaf, .. }: &LeafTrips, decay: Decay) -> Self {
        Self {
            decay,
            ends: [0, 1].map(|side| leaf.edges.iter().map(|edge| edge.ends[side]).collect()),
            sums: [0, 1].map(|_| vec![0.0; leaf.edges.len()]),
            shares: vec![0.0; leaf.vertices.len().next_multiple_of(LANES)],
        }
    }

    fn add(&mut self, response: &Response, sign: f64, trips: &Trips) {
        let Self {
            decay,
            ends: [firsts, lasts],
            sums: [at_firsts, at_lasts],
            shares,
        } = self;
        let amount = sign * response.amount;
        // On its own edge an origin can be nearer than either end, so there it counts as at its door.
        let own = trips
            .stands_on
            .map(|edge| (edge, at_firsts[edge], at_lasts[edge]));
        decay.shares(response, trips.row, shares);
        let Some(top) = shares.len().checked_sub(1) else {
            return;
        };
        vectorised(
            #[inline(always)]
            || {
                let sums = at_firsts.iter_mut().zip(at_lasts.iter_mut());
                for ((at_first, at_last), (&first, &last)) in
                    sums.zip(firsts.iter().zip(lasts.iter()))
                {
                    // Clamping changes nothing, and spares a check that would keep the loop from being vectorised.
                    let left = shares[usize::from(first).min(top)];
                    let right = shares[usize::from(last).min(top)];
                    let counted = if (left > 0.0) | (right > 0.0) {
                        amount
                    } else {
                        0.0
                    };
                    *at_first += counted * f64::from(left.abs());
                    *at_last += counted * f64::from(right.abs());
                }
            },
        );
        if let Some((edge, first, last)) = own {
            let mut at_door = [0.0];
            decay.shares(response, &[0], &mut at_door);
            at_firsts[edge] = first + amount * f64::from(at_door[0]);
            at_lasts[edge] = last + amount * f64::from(at_door[0]);
        }
    }

    fn by_edge(&self) -> impl Iterator<Item = [f64; 2]> {
        self.sums[0]
            .iter()
            .zip(&self.sums[1])
            .map(|(&first, &last)| [first, last])
    }
}

/// Adds the shares that are within reach.
fn accumulate(sums: &mut [f64], amount: f64, shares: &[f32]) {
    vectorised(
        #[inline(always)]
        || {
            for (sum, &share) in sums.iter_mut().zip(shares) {
                *sum += amount * f64::from(if share > 0.0 { share } else { 0.0 });
            }
        },
    );
}
