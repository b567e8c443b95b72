//! The two passes through one tree, for the places whose distances that tree holds.
//!
//! The upward pass gives each node its own places as they are seen from its borders. The downward
//! pass gives each node all the others: those that reach its parent, and those in its sibling.
//! Every route into a node passes a border, so a leaf can then be scored exactly from what comes in
//! and the places inside it. The passes are this project's own.

use std::ops::Range;
use std::sync::LazyLock;

use super::sources::{FixedScore, FixedWeight, Merger, Sources};
use crate::engine::gtree::{Body, GTree, Leaf, LeafEdge, Node};
use crate::engine::network::{Ticks, Traffic};

/// The terms of one spot and reach, added up. It is kept even at no weight, so that merges depend on spots alone.
#[derive(Debug, Clone, Copy)]
pub struct Pull {
    /// The edge's place in the tree's order.
    pub rank: u32,
    /// From the edge's first end.
    pub offset: Ticks,
    /// The distance counts as at most this.
    pub reach: Ticks,
    /// The sum of the terms' influences, in the field's fixed point.
    pub weight: FixedWeight,
}

impl Pull {
    /// All that decides which pulls merge.
    pub fn key(&self) -> (u32, Ticks, Ticks) {
        (self.rank, self.offset, self.reach)
    }

    /// Its edge, in the leaf that holds it.
    pub fn edge<'a>(&self, node: &Node, leaf: &'a Leaf) -> &'a LeafEdge {
        &leaf.edges[(self.rank - node.edges.start) as usize]
    }
}

/// The places inside a node.
#[derive(Debug, Default)]
struct PlacesInside {
    pulls: Range<usize>,
    /// The sum of the negative weights.
    pushing: FixedWeight,
    outgoing: Sources,
    /// `None` in a leaf, and in a node with no places.
    children: Option<Box<[PlacesInside; 2]>>,
}

static NOBODY: LazyLock<PlacesInside> = LazyLock::new(PlacesInside::default);

/// The places that treat one-way streets alike, after the upward pass.
pub struct UpwardPass {
    /// Which of the two trees they go through.
    pub traffic: Traffic,
    /// Sorted by [`Pull::key`], so those inside any node are one stretch.
    pub pulls: Vec<Pull>,
    root: PlacesInside,
}

impl UpwardPass {
    pub fn new(tree: &GTree, traffic: Traffic, mut pulls: Vec<Pull>) -> Self {
        pulls.sort_unstable_by_key(Pull::key);
        pulls.dedup_by(|next, kept| {
            let same = next.key() == kept.key();
            if same {
                kept.weight += next.weight;
            }
            same
        });
        Self {
            traffic,
            root: gather(tree.root_for(traffic), &pulls, 0..pulls.len()),
            pulls,
        }
    }

    pub fn start<'a>(&'a self, tree: &'a GTree) -> Arrival<'a> {
        Arrival {
            node: tree.root_for(self.traffic),
            layer: self,
            inside: &self.root,
            incoming: Sources::default(),
        }
    }
}

/// The upward pass.
fn gather(node: &Node, all: &[Pull], range: Range<usize>) -> PlacesInside {
    let pulls = &all[range.clone()];
    if pulls.is_empty() {
        return PlacesInside::default();
    }
    match &node.body {
        Body::Leaf(leaf) => {
            let mut merger = Merger::new(node.border_count(), None, pulls.len());
            for pull in pulls {
                merger.add(pull.weight, pull.reach, |row| {
                    node.distances_to_borders(pull.edge(node, leaf), pull.offset, row)
                });
            }
            let pushing = pulls.iter().map(|pull| pull.weight.min(0)).sum();
            PlacesInside {
                pulls: range,
                pushing,
                outgoing: merger.finish(),
                children: None,
            }
        }
        Body::Inner(children) => {
            let middle =
                range.start + pulls.partition_point(|pull| pull.rank < children[0].node.edges.end);
            let first = || gather(&children[0].node, all, range.start..middle);
            let second = || gather(&children[1].node, all, middle..range.end);
            // A few places are not worth a second thread, however large the node.
            let halves: [PlacesInside; 2] = if pulls.len() > 32 {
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
            for (child, half) in children.iter().zip(&halves) {
                merger.carry(&half.outgoing, &child.to_parent);
            }
            let pushing = halves[0].pushing + halves[1].pushing;
            PlacesInside {
                pulls: range,
                pushing,
                outgoing: merger.finish(),
                children: Some(Box::new(halves)),
            }
        }
    }
}

/// A layer's downward pass, as far as one node.
pub struct Arrival<'a> {
    /// The node, in the layer's own tree.
    pub node: &'a Node,
    layer: &'a UpwardPass,
    inside: &'a PlacesInside,
    /// All the places outside the node, as they reach its borders.
    pub incoming: Sources,
}

impl<'a> Arrival<'a> {
    /// The places inside the node.
    pub fn pulls(&self) -> &'a [Pull] {
        &self.layer.pulls[self.inside.pulls.clone()]
    }

    /// One step down: a child is reached by what reaches its parent, and by the places in its
    /// sibling. `earlier` is the `incoming` that the step led to when the same spots had other weights.
    pub fn child(&self, side: usize, earlier: Option<Sources>) -> Option<Self> {
        let child = self.node.child(side)?;
        // A node with no places has no children recorded, but the pass still goes down it.
        let insides = self
            .inside
            .children
            .as_deref()
            .map_or([&*NOBODY; 2], |[a, b]| [a, b]);
        let sibling = &insides[1 - side].outgoing;
        let incoming = match earlier {
            Some(mut incoming) => {
                incoming.reweigh([&self.incoming, sibling]);
                incoming
            }
            None => {
                let mut merger = Merger::new(
                    child.node.border_count(),
                    Some(&child.node.high),
                    self.incoming.len() + sibling.len(),
                );
                // In the same order as `reweigh` is given them above, which replays this merge.
                merger.carry(&self.incoming, &child.from_parent);
                merger.carry(sibling, &child.from_sibling);
                merger.finish()
            }
        };
        Some(Self {
            node: &child.node,
            layer: self.layer,
            inside: insides[side],
            incoming,
        })
    }

    /// The least that the layer adds to a score in the node.
    pub fn bound(&self, longest_reach: Ticks) -> FixedScore {
        // Pushes are two-way, so two points of the node are at most twice `high` apart, by way of any one border.
        let across = self
            .node
            .high
            .iter()
            .map(|high| 2 * high)
            .fold(longest_reach, Ticks::min);
        self.incoming.least_in(self.node)
            + FixedScore::from(self.inside.pushing) * FixedScore::from(across)
    }
}
