//! A model's value over all the roads, and the best points by it.
//!
//! The best site is the best of the [`RoadPoints`](super::RoadPoints). Unlike the other goals' it is not exact.

use std::cmp::{Ordering, Reverse};
use std::collections::BinaryHeap;
use std::ops::Range;
use std::sync::Arc;

use super::model::Model;
use crate::base::quantity::Score;
use crate::engine::network::{EdgeId, Spot, Ticks, Vicinity};
use crate::engine::search::{Heat, Limits, Request, Site};
/// The value of one more store, at every point.
pub struct Likeness {
    /// What values it.
    pub model: Arc<Model>,
    /// By point. Higher is better.
    pub values: Vec<f32>,
}

/// An edge's best value, as a key that sorts as it does.
#[derive(PartialEq)]
struct Ceiling(f32);

impl Eq for Ceiling {}

impl Ord for Ceiling {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.total_cmp(&other.0)
    }
}

impl PartialOrd for Ceiling {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Likeness {
    pub fn new(model: Arc<Model>) -> Self {
        Self {
            values: model.values_everywhere(),
            model,
        }
    }

    pub fn scores_at(&self, spots: &[Spot]) -> Vec<Score> {
        self.model
            .values_at(spots)
            .into_iter()
            .map(|value| Score(-value))
            .collect()
    }

    pub fn heat(&self) -> Heat {
        let points = &self.model.surroundings.points;
        let root = &points.map.tree.root;
        let mut heat = vec![0.0; root.slots.len()];
        for (node, leaf) in root.leaves() {
            for edge in &leaf.edges {
                let ends = [(edge.ends[0].into(), 0), (edge.ends[1].into(), edge.ticks)];
                for (slot, offset) in ends.into_iter().chain(edge.sample_offsets()) {
                    heat[node.slots.start as usize + slot] = -f64::from(points.between(
                        &self.values,
                        Spot {
                            edge: edge.id,
                            offset,
                        },
                    ));
                }
            }
        }
        Heat(heat)
    }

    pub fn search(&self, request: Request) -> Vec<Site> {
        let spots = self.best_spots(
            request.limits,
            request.count,
            request.spacing,
            Vicinity::default(),
        );
        let scores = self.scores_at(&spots);
        spots
            .into_iter()
            .zip(scores)
            .map(|(spot, score)| Site { spot, score })
            .collect()
    }

    /// Up to `count` spots outside `taken`, each the best that is `spacing` by road from those before it.
    pub fn best_spots(
        &self,
        limits: &Limits,
        count: usize,
        spacing: Ticks,
        mut taken: Vicinity,
    ) -> Vec<Spot> {
        let points = &self.model.surroundings.points;
        let network = &points.map.network;
        let ceiling = |(edge, all): (EdgeId, Range<usize>)| {
            (
                Ceiling(self.values[all].iter().copied().fold(f32::MIN, f32::max)),
                Reverse(edge),
            )
        };
        let mut queue: BinaryHeap<_> = points.edges().map(ceiling).collect();
        let mut spots = Vec::new();
        while spots.len() < count
            && let Some((Ceiling(most), Reverse(edge))) = queue.pop()
        {
            let stretches = taken.trim(network, edge, limits.stretches(network, edge));
            let Some((value, spot)) = self.best_of(edge, &stretches) else {
                continue;
            };
            // The edge goes back either way: it may have to wait for better ones, or hold a second site.
            queue.push((Ceiling(value), Reverse(edge)));
            if value >= most {
                spots.push(spot);
                taken.add(network, [(spot, spacing.max(2))]);
            }
        }
        spots
    }

    fn best_of(&self, edge: EdgeId, stretches: &[[Ticks; 2]]) -> Option<(f32, Spot)> {
        let points = &self.model.surroundings.points;
        let all = points.of_edge(edge);
        let mut offers = Vec::new();
        for &[from, to] in stretches {
            let before = offers.len();
            for point in all.clone() {
                let spot = points.spot_on(edge, &all, point);
                if (from..=to).contains(&spot.offset) {
                    offers.push((self.values[point], spot));
                }
            }
            // A small area may hold some road and none of its points.
            if offers.len() == before {
                let middle = Spot {
                    edge,
                    offset: from.midpoint(to),
                };
                offers.push((points.between(&self.values, middle), middle));
            }
        }
        offers.into_iter().max_by(|a, b| a.0.total_cmp(&b.0))
    }
}
