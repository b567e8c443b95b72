//! The sum of the homes' responses at every slot of the heat, with a ceiling for every edge.
//!
//! A response never rises with distance, and no point of an edge is nearer than the nearer end,
//! unless the home stands on it. So the sum of each home's response at its nearest is a ceiling on
//! the edge. Both sums are linear in the responses, so after a store has moved only the homes that
//! it concerns are taken out and put in again. This is the project's own.

use std::sync::Arc;

use super::catchment::{Arrivals, Trips};
use super::{Crowd, Response};
use crate::base::quantity::Score;
use crate::engine::gtree::{Body, Leaf, vectorised};
use crate::engine::search::Heat;

/// What one more store gains, over all the roads.
pub struct Gains {
    pub(super) crowd: Arc<Crowd>,
    /// The halvings of a response to a tick.
    pub(super) rate: f64,
    /// By home.
    pub(super) responses: Vec<Response>,
    /// The score of a site that gains nothing.
    pub(super) constant: Score,
    at_slots: Vec<f64>,
    /// By the edges' ranks.
    pub(super) ceilings: Vec<f64>,
}

impl Gains {
    /// `earlier` is corrected where that is less work than starting anew.
    pub fn new(
        crowd: &Arc<Crowd>,
        rate: f64,
        responses: Vec<Response>,
        constant: Score,
        earlier: Option<&Self>,
    ) -> Self {
        let root = &crowd.map().tree.root;
        let differs = |earlier: &Self, home: u32| {
            earlier.responses[home as usize] != responses[home as usize]
        };
        // A changed home is passed twice, in and out, so correcting is chosen only while fewer than
        // a third have changed.
        let earlier = earlier.filter(|earlier| {
            Arc::ptr_eq(&earlier.crowd, crowd)
                && earlier.rate == rate
                && 3 * (0..responses.len() as u32)
                    .filter(|&home| differs(earlier, home))
                    .count()
                    < responses.len()
        });
        let mut at_slots = earlier.map_or_else(
            || vec![0.0; root.slots.len()],
            |earlier| earlier.at_slots.clone(),
        );
        let mut ceilings = earlier.map_or_else(
            || vec![0.0; root.edges.len()],
            |earlier| earlier.ceilings.clone(),
        );
        let changes = [
            Some((&responses, 1.0)),
            earlier.map(|earlier| (&earlier.responses, -1.0)),
        ];
        for (responses, sign) in changes.into_iter().flatten() {
            let counts = |home: u32| {
                responses[home as usize].amount != 0.0
                    && earlier.is_none_or(|earlier| differs(earlier, home))
            };
            Pass {
                responses,
                sign,
                rate,
                counts,
            }
            .add(&crowd.catchment.start(), &mut at_slots, &mut ceilings);
        }
        Self {
            crowd: crowd.clone(),
            rate,
            responses,
            constant,
            at_slots,
            ceilings,
        }
    }

    pub fn heat(&self) -> Heat {
        Heat(
            self.at_slots
                .iter()
                .map(|gain| self.constant.0 - gain)
                .collect(),
        )
    }
}

/// One downward pass, which adds some homes' responses or takes them away.
struct Pass<'a, Counts> {
    responses: &'a [Response],
    sign: f64,
    rate: f64,
    counts: Counts,
}

impl<Counts: Fn(u32) -> bool + Sync> Pass<'_, Counts> {
    fn add(&self, arrivals: &Arrivals, slots: &mut [f64], ceilings: &mut [f64]) {
        match &arrivals.node.body {
            _ if arrivals.is_empty() => {}
            Body::Leaf(leaf) => self.add_leaf(arrivals, leaf, slots, ceilings),
            Body::Inner(children) => {
                let (first_slots, second_slots) = slots.split_at_mut(children[0].node.slots.len());
                let (first_edges, second_edges) =
                    ceilings.split_at_mut(children[0].node.edges.len());
                let below = |side, slots, ceilings| {
                    arrivals
                        .child(side, &self.counts)
                        .map(|child| self.add(&child, slots, ceilings))
                };
                arrivals.node.join(
                    || below(0, first_slots, first_edges),
                    || below(1, second_slots, second_edges),
                );
            }
        }
    }

    fn add_leaf(&self, arrivals: &Arrivals, leaf: &Leaf, slots: &mut [f64], ceilings: &mut [f64]) {
        let mut shares = vec![0.0; arrivals.node.matrix.stride];
        let ends = [0, 1].map(|side| leaf.edges.iter().map(|edge| edge.ends[side]).collect());
        let mut nearest = vec![0.0; leaf.edges.len()];
        arrivals.each_to_slots(
            leaf,
            &self.counts,
            |Trips {
                 number,
                 reach,
                 stands_at,
                 row,
             }| {
                let response = self.responses[number as usize];
                response.shares(self.rate, reach, row, &mut shares);
                greater_ends(&ends, &shares, &mut nearest);
                // On its own edge a home can be nearer than either end, so the ceiling takes its
                // response at distance zero.
                if let Some((edge, _)) = stands_at {
                    nearest[edge] = 1.0 / (response.base + response.growth);
                }
                accumulate(slots, self.sign * response.amount, &shares);
                accumulate(ceilings, self.sign * response.amount, &nearest);
            },
        );
    }
}

/// For each edge, the greater of the shares at its two ends.
fn greater_ends([firsts, lasts]: &[Vec<u16>; 2], shares: &[f32], greater: &mut [f32]) {
    let Some(top) = shares.len().checked_sub(1) else {
        return;
    };
    vectorised(
        #[inline(always)]
        || {
            for ((greater, &first), &last) in greater.iter_mut().zip(firsts).zip(lasts) {
                // Clamping changes nothing, and spares a check that would keep the loop from being vectorised.
                let left = shares[usize::from(first).min(top)];
                let right = shares[usize::from(last).min(top)];
                *greater = if left > right { left } else { right };
            }
        },
    );
}

fn accumulate(sums: &mut [f64], amount: f64, shares: &[f32]) {
    vectorised(
        #[inline(always)]
        || {
            for (sum, &share) in sums.iter_mut().zip(shares) {
                *sum += amount * f64::from(share);
            }
        },
    );
}
