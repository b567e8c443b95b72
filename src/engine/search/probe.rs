//! The exact score at chosen spots. The downward pass goes only into the nodes that hold one.
//!
//! The spots are sorted into the tree's order of edges, so each node's are one slice. A leaf
//! scores its own in whole numbers from the same table that a search uses, so the two agree. A
//! road distance is the score of a field with one place of weight 1. This use of the tree is the
//! project's own.

use std::cell::LazyCell;
use std::sync::Arc;

use rayon::prelude::*;

use super::Map;
use super::field::{Field, Term, Visit};
use super::leaf_table::LeafTable;
use crate::base::quantity::{Length, Score, Weight};
use crate::engine::gtree::Body;
use crate::engine::network::{Routes, Spot, Ticks, Traffic};

impl Map {
    /// For each of `from`, its trip to each of `to`. It takes one pass for each of whichever are fewer.
    pub fn trip_table(self: &Arc<Self>, from: &[(Spot, Traffic)], to: &[Spot]) -> Vec<Vec<Length>> {
        if from.len() <= to.len() {
            return from
                .par_iter()
                .map(|&(spot, traffic)| self.trips_from(spot, traffic, to))
                .collect();
        }
        let columns: Vec<Vec<Length>> = to
            .par_iter()
            .map(|&spot| self.trips_to(from, spot))
            .collect();
        (0..from.len())
            .map(|row| columns.iter().map(|column| column[row]).collect())
            .collect()
    }

    /// The two-way road distances from one spot to many.
    pub fn distances(self: &Arc<Self>, from: Spot, to: &[Spot]) -> Vec<Length> {
        self.trips_from(from, Traffic::Ignored, to)
    }

    /// The trips from one spot to many.
    pub fn trips_from(self: &Arc<Self>, from: Spot, traffic: Traffic, to: &[Spot]) -> Vec<Length> {
        let term = Term {
            traffic,
            ..Term::new(from, Weight::ONE)
        };
        let scores = Field::new(self, &[term]).scores_at(to);
        scores
            .into_iter()
            .map(|score| Length::new(score.0, self.network.unit))
            .collect()
    }

    /// The trips from many spots to one. The tree goes only forward, so those that obey one-way streets take Dijkstra's algorithm.
    pub fn trips_to(self: &Arc<Self>, from: &[(Spot, Traffic)], to: Spot) -> Vec<Length> {
        let network = &self.network;
        let spots: Vec<Spot> = from.iter().map(|&(spot, _)| spot).collect();
        let mut trips = self.distances(to, &spots);
        let goal = [to];
        // Dijkstra's algorithm covers the whole map, so it runs only if some trip needs it.
        let routes = LazyCell::new(|| Routes::new(network, &goal, Traffic::Obeyed));
        for (trip, &(spot, traffic)) in trips.iter_mut().zip(from) {
            if network.heeded(traffic) == Traffic::Obeyed {
                *trip = network.length(routes.nearest(spot).0);
            }
        }
        trips
    }
}

impl Field {
    /// The exact score at each of `spots`.
    pub fn scores_at(&self, spots: &[Spot]) -> Vec<Score> {
        // The index restores the caller's order after the sort, and the 0 becomes the score.
        let probe = |(index, spot): (usize, &Spot)| {
            (self.map.tree.rank(spot.edge), spot.offset, index, 0.0)
        };
        let mut probes: Vec<_> = spots.iter().enumerate().map(probe).collect();
        probes.sort_unstable_by_key(|probe| probe.0);
        self.probe(&self.start(), &mut probes);
        let mut scores = vec![Score(0.0); spots.len()];
        for (_, _, index, score) in probes {
            scores[index] = Score(score);
        }
        scores
    }

    fn probe(&self, visit: &Visit, probes: &mut [(u32, Ticks, usize, f64)]) {
        match &visit.node.body {
            Body::Leaf(leaf) => {
                let table = LeafTable::new(visit, leaf);
                for (rank, offset, _, score) in probes {
                    *score = self
                        .score(table.score((*rank - visit.node.edges.start) as usize, *offset))
                        .0;
                }
            }
            Body::Inner(children) => {
                let (left, right) = probes.split_at_mut(
                    probes.partition_point(|probe| probe.0 < children[0].node.edges.end),
                );
                let below = |side, probes: &mut [_]| {
                    if !probes.is_empty() {
                        self.probe(&visit.child(children, side), probes);
                    }
                };
                visit.node.join(|| below(0, left), || below(1, right));
            }
        }
    }
}
