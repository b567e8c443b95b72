//! The score as a function over the roads.
//!
//! The score at a point is the sum, over the tagged places, of influence times road distance, from
//! Lin et al. (ISPRS IJGI 11(5):314, 2022). The trip from a place that pulls obeys one-way streets
//! and the distance from one that pushes does not, so the sum is split into a [`UpwardPass`] for each,
//! and the layers go down their two trees in step. With no one-way street there is one layer.
//!
//! The bound on a node follows the paper's area pruning: a pull counts as near as it can be, and a
//! push as far. The layers, the reach and the fixed-point weights are this project's own. Whole
//! numbers make a sum the same in any order, and so on any number of threads.

use std::sync::Arc;

use super::Map;
use super::sources::{FixedScore, FixedWeight};
use super::upward::{Arrival, Pull, UpwardPass};
use crate::base::quantity::{Score, Weight};
use crate::engine::gtree::{Child, Node};
use crate::engine::network::{FAR, Spot, Ticks, Traffic};

/// The influences' sizes add up to just under this in fixed point, so a sum of them is exact in an `f64`.
const WEIGHT_TOTAL: f64 = (1_u64 << 52) as f64;

/// One tagged place's part in the score: its influence times the road distance from its spot.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Term {
    /// Where the place stands.
    pub spot: Spot,
    /// Above zero it pulls, and below it pushes.
    pub influence: Weight,
    /// The distance counts as at most this. It is even, or [`FAR`].
    pub reach: Ticks,
    /// A field that is to be searched may obey the traffic only in its pulls. Just before a place
    /// on a one-way street the trip from it is longest, so such a push would have no best point.
    pub traffic: Traffic,
}

impl Term {
    /// A term that reaches everywhere, and obeys the traffic if it pulls.
    pub fn new(spot: Spot, influence: Weight) -> Self {
        let traffic = if influence < Weight::ZERO {
            Traffic::Ignored
        } else {
            Traffic::Obeyed
        };
        Self {
            spot,
            influence,
            reach: FAR,
            traffic,
        }
    }
}

/// The score over all the roads of a map, after the upward pass.
pub struct Field {
    /// The map that the terms' spots are on.
    pub(super) map: Arc<Map>,
    /// The longest reach of any pull.
    longest_reach: Ticks,
    /// One pass for the places that ignore one-way streets, then one for those that obey them. A
    /// pass with no place is left out.
    pub(super) layers: Vec<UpwardPass>,
    weight_scale: f64,
    /// The sum of the weights' sizes.
    pub(super) weight_total: f64,
    /// Added to the score of every point.
    pub(super) constant: Score,
}

/// A node with all that is needed to score its roads.
pub(super) struct Visit<'a> {
    /// How far down the pass has come.
    pub node: &'a Node,
    /// One for each layer.
    pub arrivals: Vec<Arrival<'a>>,
}

impl Field {
    /// Runs the upward pass. The terms' spots must be on the map's main component.
    pub fn new(map: &Arc<Map>, terms: &[Term]) -> Self {
        let total: f64 = terms.iter().map(|term| term.influence.0.abs()).sum();
        // A power of two, so scaling by it rounds nothing. The floor under `total` keeps it finite
        // when every influence is 0.
        let weight_scale = (WEIGHT_TOTAL / total.max(1e-250)).log2().floor().exp2();
        let as_pull = |term: &Term| Pull {
            rank: map.tree.rank(term.spot.edge),
            offset: term.spot.offset,
            reach: term.reach,
            weight: (term.influence.0 * weight_scale).round() as FixedWeight,
        };
        let layer = |traffic: Traffic| {
            let own = terms
                .iter()
                .filter(|term| map.network.heeded(term.traffic) == traffic);
            let pulls: Vec<Pull> = own.map(as_pull).collect();
            (!pulls.is_empty()).then(|| UpwardPass::new(&map.tree, traffic, pulls))
        };
        Self {
            map: map.clone(),
            longest_reach: terms.iter().map(|term| term.reach).max().unwrap_or(FAR),
            layers: [Traffic::Ignored, Traffic::Obeyed]
                .into_iter()
                .filter_map(layer)
                .collect(),
            weight_scale,
            weight_total: total * weight_scale,
            constant: Score(0.0),
        }
    }

    /// The same field, with `constant` added at every point.
    pub fn raised(self, constant: Score) -> Self {
        Self { constant, ..self }
    }

    pub(super) fn start(&self) -> Visit<'_> {
        let tree = &self.map.tree;
        Visit {
            node: &tree.root,
            arrivals: self.layers.iter().map(|layer| layer.start(tree)).collect(),
        }
    }

    /// A score that no point of the node's roads is below.
    pub(super) fn bound(&self, visit: &Visit) -> FixedScore {
        visit
            .arrivals
            .iter()
            .map(|arrival| arrival.bound(self.longest_reach))
            .sum()
    }

    /// More than the rounding error of any score that is added up in `f64`.
    pub(super) fn rounding_margin(&self) -> f64 {
        let pulls: usize = self.layers.iter().map(|layer| layer.pulls.len()).sum();
        WEIGHT_TOTAL * f64::from(FAR) * f64::EPSILON * (pulls + 16) as f64
    }

    /// Converts a sum of fixed-point weights times ticks to influence times the network's unit.
    pub(super) fn real(&self, sum: f64) -> f64 {
        self.map.network.scale.length(sum / self.weight_scale)
    }

    /// The score of a point at which the terms have this sum.
    pub(super) fn score(&self, sum: FixedScore) -> Score {
        Score(self.real(sum as f64)) + self.constant
    }
}

impl<'a> Visit<'a> {
    /// Moves the visit out, leaving one that nothing reaches.
    pub fn take(&mut self) -> Self {
        Self {
            node: self.node,
            arrivals: std::mem::take(&mut self.arrivals),
        }
    }

    /// One step of the downward pass.
    pub fn child(&self, children: &'a [Child; 2], side: usize) -> Self {
        let arrivals = self
            .arrivals
            .iter()
            .filter_map(|arrival| arrival.child(side, None));
        Self {
            node: &children[side].node,
            arrivals: arrivals.collect(),
        }
    }

    /// How many sources come in over the node's borders.
    pub fn sources(&self) -> usize {
        self.arrivals
            .iter()
            .map(|arrival| arrival.incoming.len())
            .sum()
    }
}
