//! The homes' responses, and what they add up to at given points.

use std::sync::Arc;

use rayon::prelude::*;

use crate::base::quantity::Score;
use crate::engine::catchment::{LeafTrips, Members};
use crate::engine::gtree::{LANES, Leaf, Node};
use crate::engine::market::{Crowd, Decay, Response};
use crate::engine::network::{Spot, Ticks};

/// What one more store gains from each home.
pub struct Responses {
    /// The homes.
    pub crowd: Arc<Crowd>,
    /// How their responses fall with the distance.
    pub decay: Decay,
    /// By home.
    pub of_homes: Vec<Response>,
    /// The score of a site that gains nothing.
    pub constant: Score,
}

/// What the pass carries for one home or cluster: the response for the heat, and that for the ceilings.
pub type Carried = [Response; 2];

impl Responses {
    pub(super) fn carried(&self) -> Vec<Carried> {
        let Some(clusters) = &self.crowd.clusters else {
            return self
                .of_homes
                .iter()
                .map(|&response| [response; 2])
                .collect();
        };
        let of_cluster = |members: &Members| {
            let homes = members
                .iter()
                .map(|&(home, way)| (&self.of_homes[home as usize], way));
            [
                self.decay
                    .typical(homes.clone().map(|(response, _)| response)),
                self.decay.pooled(homes),
            ]
        };
        clusters.members.par_iter().map(of_cluster).collect()
    }

    /// The score at each vertex, from the homes themselves.
    pub fn at_vertices(&self) -> Vec<f64> {
        let map = self.crowd.map();
        let limit = self.longest_reach();
        let of_leaf = |&(node, leaf): &(&Node, &Leaf)| {
            let mut gains = vec![0.0; leaf.vertices.len().next_multiple_of(LANES)];
            let mut room = Vec::new();
            if let Some(trips) = self.look_back(node.edges.start, limit) {
                trips.each(false, |trips| {
                    let response = &self.of_homes[trips.number as usize];
                    let row = self.decay.along(trips.row, &mut room);
                    row.add_to(&mut gains, response, 1.0);
                });
            }
            gains
        };
        let leaves: Vec<_> = map.tree.root.leaves().collect();
        let gains: Vec<Vec<f64>> = leaves.par_iter().map(of_leaf).collect();
        let mut scores = vec![0.0; map.network.main_vertices];
        for ((_, leaf), gains) in leaves.into_iter().zip(gains) {
            for (vertex, gain) in leaf.vertices.iter().zip(gains) {
                scores[vertex.index()] = self.constant.0 - gain;
            }
        }
        scores
    }

    /// The trips that gain anything, into the leaf that holds the rank. None is longer than `limit`.
    pub(super) fn look_back(&self, rank: u32, limit: Ticks) -> Option<LeafTrips<'_>> {
        let reach_of = |home: u32, _| self.of_homes[home as usize].reach_if_any();
        self.crowd.catchment.look_back(rank, limit, &reach_of)
    }

    pub(super) fn longest_reach(&self) -> Ticks {
        self.of_homes
            .iter()
            .filter_map(Response::reach_if_any)
            .max()
            .unwrap_or(0)
    }

    /// The exact score at each of `spots`.
    pub fn scores_at(&self, spots: &[Spot]) -> Vec<Score> {
        let gain = |&(home, distance): &(u32, Ticks)| {
            let response = &self.of_homes[home as usize];
            if distance <= response.reach {
                self.decay.uncut(response, distance)
            } else {
                0.0
            }
        };
        let mut order: Vec<usize> = (0..spots.len()).collect();
        // Spots of one leaf share most of the work.
        order.sort_by_key(|&index| self.crowd.map().tree.rank(spots[index].edge));
        let mut scores = vec![self.constant; spots.len()];
        let reach_of = |home: u32, _| self.of_homes[home as usize].reach_if_any();
        let limit = self.longest_reach();
        for indexes in order.chunks(self.crowd.catchment.spots_at_once()) {
            let some: Vec<Spot> = indexes.iter().map(|&index| spots[index]).collect();
            let columns = self.crowd.catchment.near_within(&some, limit, &reach_of);
            let gains: Vec<f64> = columns
                .into_par_iter()
                .map(|column| column.iter().map(gain).sum())
                .collect();
            for (&index, gain) in indexes.iter().zip(gains) {
                scores[index] = self.constant - Score(gain);
            }
        }
        scores
    }
}
