//! Where the score is lowest, and what it is everywhere else.
//!
//! A [`Field`] passes the tagged places up the G+-tree and down again. On the way, places that reach
//! a node by the same pattern of distances to its borders become one source, so a leaf sees a few
//! dozen sources however many places there are. All of it is whole-number arithmetic.

mod best;
mod descent;
mod field;
mod heat;
mod leaf_table;
mod limits;
mod profile;
mod region;
mod sources;
#[cfg(test)]
mod tests;
mod thresholds;

use serde::{Deserialize, Serialize};

pub use best::{Request, Site, Trace};
pub use descent::Descent;
pub use field::Field;
pub use heat::Heat;
pub use limits::Limits;
pub use region::{Outline, Region};
pub use thresholds::thresholds;

use crate::gtree::{GTree, IndexError, LEAF_EDGES};
use crate::network::{Network, Position, Roads, Rules, Snap, Snapper, Spot};
use crate::progress::Progress;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "snake_case")]
pub enum Algorithm {
    /// Skip the areas and the roads that cannot win
    #[default]
    Aep,
    /// Skip the areas that cannot win
    Ap,
    /// Score every road
    Baseline,
}

impl Algorithm {
    pub const ALL: [Self; 3] = [Self::Aep, Self::Ap, Self::Baseline];

    pub fn label(self) -> &'static str {
        ["AEP", "AP", "Baseline"][self as usize]
    }
}

/// One tagged place's part in the score: its influence times the road distance to its spot.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Term {
    pub spot: Spot,
    pub influence: f64,
}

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

    /// The road distances from one spot to many.
    pub fn distances(&self, from: Spot, to: &[Spot]) -> Vec<f64> {
        Field::new(
            self,
            &[Term {
                spot: from,
                influence: 1.0,
            }],
            None,
        )
        .scores_at(to)
    }
}
