//! A network that is ready to be searched.

use crate::base::progress::Progress;
use crate::engine::gtree::{self, GTree, IndexError, LEAF_EDGES};
use crate::engine::network::{Network, Position, Roads, Rules, Snap, Snapper};

/// A network with its indexes.
#[derive(Debug)]
pub struct Map {
    /// The graph that the indexes were built from.
    pub network: Network,
    /// The distances, for the main component only.
    pub tree: GTree,
    snapper: Snapper,
}

impl Map {
    pub fn new(roads: &Roads, rules: &Rules, progress: &Progress) -> Result<Self, IndexError> {
        progress.begin("Joining the roads", 0)?;
        let network = Network::assemble(roads, rules)?;
        // No cut of a small dense graph is small, so it is one leaf.
        let is_dense =
            network.main_vertices <= 2000 && network.main_edges > 2 * network.main_vertices;
        let leaf_edges = if is_dense {
            network.main_edges
        } else {
            LEAF_EDGES
        };
        Self::index(network, leaf_edges, progress)
    }

    /// Indexes a network that is assembled already, with at most `leaf_edges` edges in a leaf.
    pub fn index(
        mut network: Network,
        leaf_edges: usize,
        progress: &Progress,
    ) -> Result<Self, IndexError> {
        // The partition reads no lengths, so it need not wait for the scale.
        let (partition, scale) = rayon::join(
            || gtree::split(&network, leaf_edges.max(1), progress),
            || network.finest_scale(),
        );
        network.set_scale(scale);
        let tree = GTree::new(&network, &partition?)?;
        let leaves = tree
            .root
            .leaves()
            .map(|(node, leaf)| (node.bounds, leaf.edges.iter().map(|edge| edge.id).collect()));
        let snapper = Snapper::new(&network, leaves);
        Ok(Self {
            tree,
            snapper,
            network,
        })
    }

    /// The nearest point of the main component that may hold a place.
    pub fn snap(&self, door: Position) -> Option<Snap> {
        self.snapper.snap(&self.network, door)
    }
}
