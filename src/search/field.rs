//! The score as a function over the roads, and how it is carried through the tree.
//!
//! The score at a point is the sum, over the tagged places, of influence times road distance, from
//! Lin et al. (ISPRS IJGI 11(5):314, 2022). The upward pass gives each node its own places as they
//! are seen from its borders. The downward pass gives each node all the others: those that reach
//! its parent, and those in its sibling. Every route into a node passes a border, so a leaf can
//! then be scored exactly from what comes in and the places inside it.
//!
//! The bound on a node follows the paper's area pruning: a pull counts as near as it can be, and a
//! push as far. The two passes, the reach and the fixed-point weights are this project's own.
//! Whole numbers make a sum the same in any order, and so on any number of threads.

use std::ops::Range;
use std::sync::Arc;

use super::Map;
use super::sources::{FixedScore, FixedWeight, Merger, Sources};
use crate::gtree::{Body, Child, Leaf, Node};
use crate::network::{FAR, Spot, Ticks};
use crate::quantity::Weight;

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
}

impl Term {
    /// A term that reaches everywhere.
    pub fn new(spot: Spot, influence: Weight) -> Self {
        Self {
            spot,
            influence,
            reach: FAR,
        }
    }
}

/// The terms of one spot and reach, added up. It is kept even at no weight, so that merges depend on spots alone.
#[derive(Debug, Clone, Copy)]
pub(super) struct Pull {
    /// The edge's place in the tree's order.
    pub rank: u32,
    /// From the edge's first end.
    pub offset: Ticks,
    /// The distance counts as at most this.
    pub reach: Ticks,
    /// The sum of the terms' influences, in the field's fixed point.
    pub weight: FixedWeight,
}

/// The places inside a node.
#[derive(Debug, Default)]
pub(super) struct Inside {
    pulls: Range<usize>,
    /// The sum of the negative weights.
    pushing: FixedWeight,
    outgoing: Sources,
    /// `None` in a leaf, and in a node with no places.
    children: Option<Box<[Inside; 2]>>,
}

static NOBODY: std::sync::LazyLock<Inside> = std::sync::LazyLock::new(Inside::default);

/// The score over all the roads of a map, after the upward pass.
pub struct Field {
    /// The map that the terms' spots are on.
    pub(super) map: Arc<Map>,
    /// The longest reach of any pull.
    longest_reach: Ticks,
    /// Sorted by [`Pull::key`], so those inside any node are one stretch.
    pub(super) pulls: Vec<Pull>,
    weight_scale: f64,
    /// The sum of the weights' sizes.
    pub(super) weight_total: f64,
    root: Inside,
}

/// A node with all that is needed to score its roads.
pub(super) struct Visit<'a> {
    /// How far down the pass has come.
    pub node: &'a Node,
    inside: &'a Inside,
    /// All the places outside the node, as they reach its borders.
    pub incoming: Sources,
}

impl Field {
    /// Runs the upward pass. The terms' spots must be on the map's main component.
    pub fn new(map: &Arc<Map>, terms: &[Term]) -> Self {
        let total: f64 = terms.iter().map(|term| term.influence.0.abs()).sum();
        let weight_scale = (WEIGHT_TOTAL / total.max(1e-250)).log2().floor().exp2();
        let as_pull = |term: &Term| Pull {
            rank: map.tree.rank(term.spot.edge),
            offset: term.spot.offset,
            reach: term.reach,
            weight: (term.influence.0 * weight_scale).round() as FixedWeight,
        };
        let mut pulls: Vec<Pull> = terms.iter().map(as_pull).collect();
        pulls.sort_unstable_by_key(Pull::key);
        pulls.dedup_by(|next, kept| {
            let same = next.key() == kept.key();
            kept.weight += if same { next.weight } else { 0 };
            same
        });

        let mut field = Self {
            map: map.clone(),
            longest_reach: terms.iter().map(|term| term.reach).max().unwrap_or(FAR),
            pulls,
            weight_scale,
            weight_total: total * weight_scale,
            root: Inside::default(),
        };
        field.root = field.gather(&map.tree.root, 0..field.pulls.len());
        field
    }

    /// The upward pass.
    fn gather(&self, node: &Node, range: Range<usize>) -> Inside {
        let pulls = &self.pulls[range.clone()];
        if pulls.is_empty() {
            return Inside::default();
        }
        match &node.body {
            Body::Leaf(leaf) => {
                let mut merger = Merger::new(node.border_count(), None, pulls.len());
                for pull in pulls {
                    merger.add(pull.weight, pull.reach, |row| {
                        pull.distances_to_borders(node, leaf, row)
                    });
                }
                let pushing = pulls.iter().map(|pull| pull.weight.min(0)).sum();
                Inside {
                    pulls: range,
                    pushing,
                    outgoing: merger.finish(),
                    children: None,
                }
            }
            Body::Inner(children) => {
                let middle = range.start
                    + pulls.partition_point(|pull| pull.rank < children[0].node.edges.end);
                let first = || self.gather(&children[0].node, range.start..middle);
                let second = || self.gather(&children[1].node, middle..range.end);
                let halves: [Inside; 2] = if pulls.len() > 32 {
                    node.join(first, second)
                } else {
                    (first(), second())
                }
                .into();

                let mut merger = Merger::new(
                    node.border_count(),
                    None,
                    halves[0].outgoing.len() + halves[1].outgoing.len(),
                );
                children
                    .iter()
                    .zip(&halves)
                    .for_each(|(child, half)| merger.carry(&half.outgoing, &child.to_parent));
                let pushing = halves[0].pushing + halves[1].pushing;
                Inside {
                    pulls: range,
                    pushing,
                    outgoing: merger.finish(),
                    children: Some(Box::new(halves)),
                }
            }
        }
    }

    pub(super) fn start(&self) -> Visit<'_> {
        Visit {
            node: &self.map.tree.root,
            inside: &self.root,
            incoming: Sources::default(),
        }
    }

    pub(super) fn pulls_in(&self, visit: &Visit) -> &[Pull] {
        &self.pulls[visit.inside.pulls.clone()]
    }

    /// A score that no point of the node's roads is below.
    pub(super) fn bound(&self, visit: &Visit) -> FixedScore {
        // Two points of the node are at most twice `high` apart, by way of any one border.
        let across = visit
            .node
            .high
            .iter()
            .map(|high| 2 * high)
            .fold(self.longest_reach, Ticks::min);
        visit.incoming.least_in(visit.node)
            + FixedScore::from(visit.inside.pushing) * FixedScore::from(across)
    }

    /// More than the rounding error of any score that is added up in `f64`.
    pub(super) fn rounding_margin(&self) -> f64 {
        WEIGHT_TOTAL * f64::from(FAR) * f64::EPSILON * (self.pulls.len() + 16) as f64
    }

    /// A fixed-point score in influence times the network's unit.
    pub(super) fn real(&self, score: f64) -> f64 {
        self.map.network.scale.length(score / self.weight_scale)
    }
}

impl<'a> Visit<'a> {
    /// Moves the visit out, leaving one that nothing reaches.
    pub fn take(&mut self) -> Self {
        Self {
            node: self.node,
            inside: self.inside,
            incoming: std::mem::take(&mut self.incoming),
        }
    }

    /// One step of the downward pass: a child is reached by what reaches its parent, and by the
    /// places in its sibling.
    pub fn child(&self, children: &'a [Child; 2], side: usize) -> Self {
        let insides = self.insides();
        let child = &children[side];
        let sibling = &insides[1 - side].outgoing;
        let mut merger = Merger::new(
            child.node.border_count(),
            Some(&child.node.high),
            self.incoming.len() + sibling.len(),
        );
        merger.carry(&self.incoming, &child.from_parent);
        merger.carry(sibling, &child.from_sibling);
        Visit {
            node: &child.node,
            inside: insides[side],
            incoming: merger.finish(),
        }
    }

    /// The same step, given the `incoming` that it led to when the same spots had other weights.
    pub fn child_again(
        &self,
        children: &'a [Child; 2],
        side: usize,
        mut incoming: Sources,
    ) -> Self {
        let insides = self.insides();
        incoming.reweigh([&self.incoming, &insides[1 - side].outgoing]);
        Visit {
            node: &children[side].node,
            inside: insides[side],
            incoming,
        }
    }

    fn insides(&self) -> [&'a Inside; 2] {
        self.inside
            .children
            .as_deref()
            .map_or([&*NOBODY; 2], |[a, b]| [a, b])
    }
}

impl Pull {
    /// All that decides which pulls merge.
    pub fn key(&self) -> (u32, Ticks, Ticks) {
        (self.rank, self.offset, self.reach)
    }

    /// The ends of the pull's edge, as columns of its leaf, each with the distance to it.
    pub fn exits(&self, node: &Node, leaf: &Leaf) -> [(u32, Ticks); 2] {
        let edge = &leaf.edges[(self.rank - node.edges.start) as usize];
        [
            (edge.ends[0].into(), self.offset),
            (edge.ends[1].into(), edge.ticks - self.offset),
        ]
    }

    /// Padding in `out` repeats the first border.
    pub fn distances_to_borders(&self, node: &Node, leaf: &Leaf, out: &mut [Ticks]) {
        let [(left, to_left), (right, to_right)] = self.exits(node, leaf);
        for (border, distance) in out.iter_mut().enumerate() {
            let row = node.matrix.row(if border < node.border_count() {
                border
            } else {
                0
            });
            *distance = (row[left as usize] + to_left).min(row[right as usize] + to_right);
        }
    }
}
