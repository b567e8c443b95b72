//! The score at every vertex, and at even steps along the long edges.
//!
//! One downward pass brings the sources to each leaf, and the leaf's matrix gives their distances
//! to its slots. The distances are exact, but the sums are in `f64` and the score may dip between
//! samples. So the heat is drawn and gives bounds, and the best site is never read from it.
//!
//! Per unit of road, a score changes by at most the sum of the influences' sizes. Every point is
//! within half a gap of a sample, so a node's least sample, less that much change, bounds the
//! whole node. On a one-way street only the sample ahead counts, which may be a whole gap away.
//! The heat and this bound are this project's own.

use std::sync::Arc;

use super::Map;
use super::field::{Field, Term, Visit};
use super::leaf_table::accumulate;
use super::sources::FixedScore;
use crate::base::quantity::Score;
use crate::engine::gtree::{Body, LANES, LeafEdge, Node, vectorised};
use crate::engine::network::{FAR, Spot, Ticks};

/// Scores by the tree's slots. Each leaf has a slot for each of its vertices and samples.
#[derive(Debug, Clone, PartialEq)]
pub struct Heat(pub Vec<f64>);

impl Field {
    /// Computes the heat from scratch. [`Self::heat_along`] reuses the work of an earlier one.
    pub fn heat(&self) -> Heat {
        let mut heat = Heat(vec![self.constant.0; self.map.tree.root.slots.len()]);
        self.add_heat(&self.start(), &mut heat.0);
        heat
    }

    /// A score that no point of the node's roads is below, going by the field's own heat.
    pub(super) fn bound_from(&self, heat: &Heat, node: &Node) -> f64 {
        let least = (heat.least(node.slots.start as usize..node.slots.end as usize)
            - self.constant.0)
            / self.real(1.0);
        let to_sample = f64::from(node.sample_gap)
            / if self.map.network.is_directed {
                1.0
            } else {
                2.0
            };
        // Between samples the score falls no faster than all the weights together. The rest allows for
        // the rounding that a heat gathers as it is updated.
        least - self.weight_total * (to_sample + 1e-8 * f64::from(FAR))
    }

    fn add_heat(&self, visit: &Visit, slots: &mut [f64]) {
        match &visit.node.body {
            Body::Leaf(_) => self.add_leaf_heat(visit, &[], slots),
            Body::Inner(children) => {
                let (left, right) = slots.split_at_mut(children[0].node.slots.len());
                let below = |side, slots| self.add_heat(&visit.child(children, side), slots);
                visit.node.join(|| below(0, left), || below(1, right));
            }
        }
    }

    /// Adds the score at each of a leaf's slots. `known` has the distances to the slots from the
    /// first few places inside the leaf.
    pub(super) fn add_leaf_heat(&self, visit: &Visit, known: &[Vec<Ticks>], slots: &mut [f64]) {
        let mut known = known.iter();
        let constant: FixedScore = visit
            .arrivals
            .iter()
            .map(|arrival| arrival.incoming.constant)
            .sum();
        // As long as a padded row, so that the vector loops have no remainder.
        let mut scores = vec![constant as f64; visit.node.matrix.stride];
        let mut row = vec![0; visit.node.matrix.stride];
        for arrival in &visit.arrivals {
            let node = arrival.node;
            let Some(leaf) = node.leaf() else { continue };
            for source in arrival.incoming.iter() {
                node.matrix.min_plus(source.distances, &mut row);
                accumulate(&mut scores, source.weight as f64, source.cap, &row);
            }
            for pull in arrival.pulls() {
                let distances = known.next().unwrap_or_else(|| {
                    node.distances_to_slots(leaf, pull.edge(node, leaf), pull.offset, &mut row);
                    &row
                });
                accumulate(&mut scores, pull.weight as f64, pull.reach, distances);
            }
        }
        vectorised(
            #[inline(always)]
            || {
                for (slot, &score) in slots.iter_mut().zip(&scores) {
                    *slot += self.real(score);
                }
            },
        );
    }
}

impl Heat {
    /// Adds terms. The score is linear in them, so a change to one place costs one or two
    /// distance fields and not the whole heat.
    pub fn add(&mut self, map: &Arc<Map>, terms: &[Term]) {
        let field = Field::new(map, terms);
        field.add_heat(&field.start(), &mut self.0);
    }

    pub(super) fn least(&self, slots: std::ops::Range<usize>) -> f64 {
        // Unlike `f64::min` this has no rule for NaN, so it is a single vector instruction.
        let lesser = |a: f64, b: f64| if b < a { b } else { a };
        let (blocks, rest) = self.0[slots].as_chunks::<LANES>();
        let by_lane = blocks.iter().fold([f64::MAX; LANES], |least, block| {
            std::array::from_fn(|lane| lesser(least[lane], block[lane]))
        });
        by_lane.iter().chain(rest).copied().fold(f64::MAX, lesser)
    }

    /// `N` scores at even ranks from the least to the greatest, those between taken from a sample.
    pub fn quantiles<const N: usize>(&self) -> [f64; N] {
        let mut sample: Vec<f64> = self
            .0
            .iter()
            .copied()
            .step_by(self.0.len().div_ceil(4096))
            .collect();
        sample.sort_unstable_by(f64::total_cmp);
        let mut quantiles = std::array::from_fn(|rank| sample[rank * (sample.len() - 1) / (N - 1)]);
        // The sample may miss the extremes, so they are taken from all the scores.
        (quantiles[0], quantiles[N - 1]) = self
            .0
            .iter()
            .fold((f64::MAX, f64::MIN), |(least, most), &score| {
                (score.min(least), score.max(most))
            });
        quantiles
    }

    /// The score of each vertex of the main component.
    pub fn at_vertices(&self, map: &Map) -> Vec<f64> {
        let mut scores = vec![0.0; map.network.main_vertices];
        for (node, leaf) in map.tree.root.leaves() {
            for (vertex, &score) in leaf
                .vertices
                .iter()
                .zip(&self.0[node.slots.start as usize..])
            {
                scores[vertex.index()] = score;
            }
        }
        scores
    }

    /// The score at a spot, from the samples on either side of it.
    pub fn near(&self, map: &Map, spot: Spot) -> Score {
        let (node, edge) = map.tree.locate(spot.edge);
        Score(self.along(node, edge, map.network.share(spot)))
    }

    /// The same at a share of the way along one of a leaf's edges.
    pub fn along(&self, leaf: &Node, edge: &LeafEdge, share: f64) -> f64 {
        let along = share * f64::from(edge.samples + 1);
        let before = (along as u32).min(edge.samples);
        let [a, b] = [before, before + 1]
            .map(|index| self.0[(leaf.slots.start + edge.slot(index)) as usize]);
        a + (b - a) * (along - f64::from(before))
    }
}
