//! The G+-tree: the road network split in two again and again, with the distances across each part.
//!
//! After Zhong et al., "G-tree" (TKDE 2015), and Lin et al. (ISPRS IJGI 11(5):314, 2022). Their tree
//! splits vertices, and an edge that a node owns may end outside it, which makes the published
//! bound lose optima. This one splits *edges*, so a node holds both ends of each of its roads.
//! A *border* is then a vertex that a node shares with the rest of the map.

mod build;
mod cut;
mod leaf;
mod matrix;
mod partition;
mod vectorised;

use std::ops::Range;

pub use leaf::{Leaf, LeafEdge};
pub use matrix::{LANES, Matrix};
#[cfg(test)]
pub use vectorised::PORTABLE_THREAD;
pub use vectorised::vectorised;

use crate::network::{Bounds, ClassSet, EdgeId, Network, NetworkError, Ticks};
use crate::progress::{Cancelled, Progress};

/// The most edges in a leaf. Larger leaves move work from merging into vector lanes, and prune less.
pub const LEAF_EDGES: usize = 160;

#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum IndexError {
    #[error(transparent)]
    Network(#[from] NetworkError),
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}

#[derive(Debug)]
pub struct Node {
    /// The node's edges, as a stretch of the tree's order of edges.
    pub edges: Range<u32>,
    /// The node's stretch of the heat's samples.
    pub slots: Range<u32>,
    /// The columns of [`Self::matrix`] that are this node's borders.
    borders: Vec<u32>,
    /// Distances in the whole graph. In a leaf, from each border to each slot. In an inner node, between
    /// all the borders of its children, until it has been cut into the children's own matrices.
    pub matrix: Matrix,
    /// The most road between two neighbouring samples of the heat.
    pub sample_gap: Ticks,
    /// For each border, a distance that no point of the node's roads exceeds. This is the paper's
    /// `high` plus half its `maxEdge`, kept per border. Its `low` is always 0.
    pub high: Vec<Ticks>,
    pub bounds: Bounds,
    /// The classes of the node's roads that may hold a site.
    pub classes: ClassSet,
    pub body: Body,
}

#[derive(Debug)]
pub enum Body {
    Leaf(Leaf),
    Inner(Box<[Child; 2]>),
}

#[derive(Debug)]
pub struct Child {
    pub node: Node,
    /// The columns of the parent's matrix that are the child's borders.
    columns: Vec<u32>,
    /// The distances from one node's borders to another's.
    pub from_parent: Matrix,
    pub from_sibling: Matrix,
    pub to_parent: Matrix,
}

#[derive(Debug)]
pub struct GTree {
    pub root: Node,
    /// How many nodes there are, leaves included.
    pub nodes: usize,
    /// Each edge's place in the order in which the leaves hold them.
    rank: Vec<u32>,
}

impl GTree {
    /// Indexes the network's main component.
    pub fn new(
        network: &Network,
        leaf_edges: usize,
        progress: &Progress,
    ) -> Result<Self, IndexError> {
        progress.begin("Indexing the roads", network.main_edges)?;
        let root = build::tree(
            network,
            partition::split(network, leaf_edges.max(1), progress)?,
        )?;
        let mut rank = vec![0; network.main_edges];
        let edges = root.leaves().flat_map(|(_, leaf)| &leaf.edges);
        edges
            .zip(0..)
            .for_each(|(edge, place)| rank[edge.id.index()] = place);
        Ok(Self {
            nodes: root.descendants().count(),
            root,
            rank,
        })
    }

    pub fn rank(&self, edge: EdgeId) -> u32 {
        self.rank[edge.index()]
    }

    /// The leaf that holds `edge`, and the edge as that leaf knows it.
    pub fn locate(&self, edge: EdgeId) -> (&Node, &LeafEdge) {
        let rank = self.rank(edge);
        let mut node = &self.root;
        loop {
            match &node.body {
                Body::Leaf(leaf) => return (node, &leaf.edges[(rank - node.edges.start) as usize]),
                Body::Inner(children) => {
                    node = &children[usize::from(rank >= children[0].node.edges.end)].node
                }
            }
        }
    }
}

impl Node {
    pub fn border_count(&self) -> usize {
        self.borders.len()
    }

    /// This node and all below it, parents first.
    pub fn descendants(&self) -> impl Iterator<Item = &Node> {
        let mut stack = vec![self];
        std::iter::from_fn(move || {
            let node = stack.pop()?;
            if let Body::Inner(children) = &node.body {
                stack.extend([&children[1].node, &children[0].node]);
            }
            Some(node)
        })
    }

    pub fn leaves(&self) -> impl Iterator<Item = (&Node, &Leaf)> {
        self.descendants().filter_map(|node| match &node.body {
            Body::Leaf(leaf) => Some((node, leaf)),
            Body::Inner(_) => None,
        })
    }

    /// Runs both closures, on two threads where the node is large enough for that to pay.
    pub fn join<A: Send, B: Send>(
        &self,
        a: impl FnOnce() -> A + Send,
        b: impl FnOnce() -> B + Send,
    ) -> (A, B) {
        if self.edges.len() > 4 * LEAF_EDGES || cfg!(test) {
            rayon::join(a, b)
        } else {
            (a(), b())
        }
    }
}
