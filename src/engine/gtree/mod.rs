//! The G+-tree: the road network split in two again and again, with the distances across each part.
//!
//! After Zhong et al., "G-tree" (TKDE 2015), and Lin et al. (ISPRS IJGI 11(5):314, 2022). Their tree
//! splits vertices, and an edge that a node owns may end outside it, which makes the published
//! bound lose optima. This one splits *edges*, so a node holds both ends of each of its roads.
//! A *border* is then a vertex that a node shares with the rest of the map.

mod build;
mod bundles;
mod cut;
mod error;
mod inbound;
mod leaf;
mod matrix;
mod node;
mod partition;
mod vectorised;

use super::network::{EdgeId, Network, Traffic};

pub use error::IndexError;
pub use leaf::{Leaf, LeafEdge};
pub use matrix::{LANES, Matrix, least_of, vectorised_for_rows};
pub use node::{Body, Child, LEAF_EDGES, Node};
pub use partition::{Part, split};
#[cfg(test)]
pub use vectorised::PORTABLE_THREAD;
pub use vectorised::vectorised;

/// The index of one network. It depends on the roads alone, so it serves every set of places.
#[derive(Debug)]
pub struct GTree {
    /// The whole main component, with every road two-way. It has no borders.
    pub root: Node,
    /// The same nodes, edges and slots with one-way streets obeyed, if there are any.
    directed: Option<Node>,
    /// How many nodes there are, leaves included.
    pub nodes: usize,
    /// Each edge's place in the order in which the leaves hold them.
    rank: Vec<u32>,
}

impl GTree {
    /// Fills a partition of the network's main component with its distances.
    pub fn new(network: &Network, partition: &Part) -> Result<Self, IndexError> {
        let build = |traffic| build::tree(network, partition, traffic);
        let root = build(Traffic::Ignored)?;
        let directed = network
            .is_directed
            .then(|| build(Traffic::Obeyed))
            .transpose()?;
        let mut rank = vec![0; network.main_edges];
        let edges = root.leaves().flat_map(|(_, leaf)| &leaf.edges);
        for (edge, place) in edges.zip(0..) {
            rank[edge.id.index()] = place;
        }
        Ok(Self {
            nodes: root.descendants().count(),
            root,
            directed,
            rank,
        })
    }

    /// The root of the tree that obeys one-way streets, or of the one that ignores them.
    pub fn root_for(&self, traffic: Traffic) -> &Node {
        match &self.directed {
            Some(directed) if traffic == Traffic::Obeyed => directed,
            _ => &self.root,
        }
    }

    /// The edge's place in the tree's order, in which each node's edges are one stretch.
    pub fn rank(&self, edge: EdgeId) -> u32 {
        self.rank[edge.index()]
    }

    /// The leaf that holds `edge`, and the edge as that leaf knows it.
    pub fn locate(&self, edge: EdgeId) -> (&Node, &LeafEdge) {
        self.at_rank(self.rank(edge))
    }

    /// The leaf that holds the edge of this [`Self::rank`], and the edge as that leaf knows it.
    pub fn at_rank(&self, rank: u32) -> (&Node, &LeafEdge) {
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
