//! The exact score at chosen spots. The downward pass goes only into the nodes that hold one.
//!
//! The spots are sorted into the tree's order of edges, so each node's are one slice. A leaf
//! scores its own in whole numbers from the same table that a search uses, so the two agree. A
//! road distance is the score of a field with one place of weight 1. This use of the tree is the
//! project's own.

use std::sync::Arc;

use rayon::prelude::*;

use super::Map;
use super::field::{Field, Term, Visit};
use super::leaf_table::LeafTable;
use crate::gtree::Body;
use crate::network::{Spot, Ticks};
use crate::quantity::{Length, Score, Weight};

impl Map {
    /// For each of `from`, its road distance to each of `to`. It takes one pass for each of whichever are fewer.
    pub fn distance_table(self: &Arc<Self>, from: &[Spot], to: &[Spot]) -> Vec<Vec<Length>> {
        if from.len() <= to.len() {
            return from
                .par_iter()
                .map(|&spot| self.distances(spot, to))
                .collect();
        }
        let columns: Vec<Vec<Length>> = to
            .par_iter()
            .map(|&spot| self.distances(spot, from))
            .collect();
        (0..from.len())
            .map(|row| columns.iter().map(|column| column[row]).collect())
            .collect()
    }

    /// The road distances from one spot to many.
    pub fn distances(self: &Arc<Self>, from: Spot, to: &[Spot]) -> Vec<Length> {
        let scores = Field::new(self, &[Term::new(from, Weight::ONE)]).scores_at(to);
        scores
            .into_iter()
            .map(|score| Length::new(score.0, self.network.unit))
            .collect()
    }
}

impl Field {
    /// The exact score at each of `spots`.
    pub fn scores_at(&self, spots: &[Spot]) -> Vec<Score> {
        let probe = |(index, spot): (usize, &Spot)| {
            (self.map.tree.rank(spot.edge), spot.offset, index, 0.0)
        };
        let mut probes: Vec<_> = spots.iter().enumerate().map(probe).collect();
        probes.sort_unstable_by_key(|probe| probe.0);
        self.probe(&self.start(), &mut probes);
        let mut scores = vec![Score(0.0); spots.len()];
        probes
            .into_iter()
            .for_each(|(_, _, index, score)| scores[index] = Score(score));
        scores
    }

    fn probe(&self, visit: &Visit, probes: &mut [(u32, Ticks, usize, f64)]) {
        match &visit.node.body {
            Body::Leaf(leaf) => {
                let table = LeafTable::new(self, visit, leaf);
                for (rank, offset, _, score) in probes {
                    *score = self.real(
                        table.score((*rank - visit.node.edges.start) as usize, *offset) as f64,
                    );
                }
            }
            Body::Inner(children) => {
                let (left, right) = probes.split_at_mut(
                    probes.partition_point(|probe| probe.0 < children[0].node.edges.end),
                );
                let below = |side, probes: &mut [_]| {
                    (!probes.is_empty()).then(|| self.probe(&visit.child(children, side), probes))
                };
                visit.node.join(|| below(0, left), || below(1, right));
            }
        }
    }
}
