//! A network that is ready to be searched.

use crate::gtree::{GTree, IndexError, LEAF_EDGES};
use crate::network::{Network, Position, Roads, Rules, Snap, Snapper};
use crate::progress::Progress;

/// A network with its indexes.
#[derive(Debug)]
pub struct Map {
    pub network: Network,
    pub tree: GTree,
    snapper: Snapper,
}

impl Map {
    pub fn new(roads: &Roads, rules: &Rules, progress: &Progress) -> Result<Self, IndexError> {
        progress.begin("Joining the roads", 0)?;
        Self::index(Network::assemble(roads, rules)?, LEAF_EDGES, progress)
    }

    pub fn index(
        network: Network,
        leaf_edges: usize,
        progress: &Progress,
    ) -> Result<Self, IndexError> {
        let (tree, snapper) = rayon::join(
            || GTree::new(&network, leaf_edges, progress),
            || Snapper::new(&network),
        );
        Ok(Self {
            tree: tree?,
            snapper,
            network,
        })
    }

    pub fn snap(&self, door: Position) -> Option<Snap> {
        self.snapper.snap(&self.network, door)
    }
}
