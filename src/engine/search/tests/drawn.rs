//! Seeded maps, each with its brute force.

use std::sync::Arc;

use rand::RngExt;
use rand_pcg::Pcg64;

use super::brute_force::{BruteForce, Point, floyd_warshall};
use super::{directed_map_of, spot};
use crate::engine::network::Spot;
use crate::engine::search::Map;

/// A map, and the same edges in the same order for the brute force.
pub struct DrawnMap {
    pub points: Vec<[f64; 2]>,
    pub map: Arc<Map>,
    pub brute: BruteForce,
}

impl DrawnMap {
    /// A connected graph with loops, parallel edges and zero lengths, and a short island after it.
    /// With `has_one_ways`, most edges are one-way, and a dead end can be entered and not left.
    pub fn new(rng: &mut Pcg64, has_one_ways: bool) -> Self {
        let count: usize = rng.random_range(2..36);
        let points: Vec<[f64; 2]> = (0..count + 3)
            .map(|_| [rng.random_range(0.0..100.0), rng.random_range(0.0..100.0)])
            .collect();
        let mut edges = vec![(0, 1, 7.0)];
        for step in 2..count + rng.random_range(0..count) {
            let (a, b) = if step < count {
                (step, rng.random_range(step.saturating_sub(4)..step))
            } else {
                (rng.random_range(0..count), rng.random_range(0..count))
            };
            let length = f64::from(rng.random_range(0..13));
            if !edges.contains(&(a, b, length)) && !edges.contains(&(b, a, length)) {
                edges.push((a, b, length));
            }
        }
        let mut one_way = vec![false; edges.len()];
        if has_one_ways {
            for edge in 0..edges.len() {
                one_way[edge] = edges[edge].2 > 0.0 && rng.random_bool(0.8);
                one_way[edge] &= floyd_warshall(count, &edges, &one_way)
                    .iter()
                    .flatten()
                    .all(|distance| distance.is_finite());
            }
        }
        let mut all = [&edges[..], &[(count, count + 1, 1.0)]].concat();
        if has_one_ways {
            all.push((0, count + 2, 900.0));
        }
        let map = directed_map_of(
            &points,
            &all,
            &[&one_way[..], &[false, true]].concat(),
            rng.random_range(1..9),
        );
        let summary = &map.network.summary;
        assert_eq!(
            (
                map.network.main_edges,
                summary.components,
                summary.one_way_traps
            ),
            (edges.len(), 2, has_one_ways.into())
        );
        Self {
            brute: BruteForce::directed(count, &edges, &one_way),
            points,
            map,
        }
    }

    /// A point at a whole offset.
    pub fn any_point(&self, rng: &mut Pcg64) -> Point {
        let edge = rng.random_range(0..self.brute.edges.len());
        (
            edge,
            f64::from(rng.random_range(0..=self.brute.edges[edge].2 as u32)),
        )
    }

    pub fn spot(&self, (edge, offset): Point) -> Spot {
        spot(&self.map, edge, offset)
    }

    pub fn point(&self, spot: Spot) -> Point {
        (
            spot.edge.index(),
            self.map.network.scale.length(spot.offset),
        )
    }
}
