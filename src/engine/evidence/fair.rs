//! The fair test: hide some of the chain's stores, and see whether the map finds them.
//!
//! Any shop's site beats a home's, so the track record flatters any goal that likes shops. Here a
//! hidden store has had no say at all, it has to be *found* among a few picks, and it is set
//! against other chains' shops. The test is this project's own.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_pcg::Pcg64;
use rstar::RTree;

use super::ratings::Ratings;
use crate::base::quantity::Distance;
use crate::engine::lookalike::RoadPoints;
use crate::engine::network::{Network, Position, Space};
use crate::engine::search::Limits;
pub const FOLDS: usize = 5;
/// A goal may pick this many sites for each store that is hidden.
pub const PICKS_PER_STORE: usize = 5;

/// The stores of each fold, by their numbers. The folds are seeded, so the same stores always give the same.
pub fn folds(stores: usize) -> Vec<Vec<usize>> {
    let mut order: Vec<usize> = (0..stores).collect();
    order.shuffle(&mut Pcg64::seed_from_u64(0));
    (0..FOLDS)
        .map(|fold| order.iter().copied().skip(fold).step_by(FOLDS).collect())
        .collect()
}

/// How near a pick must be to a store to have found it, in a straight line. Picks keep as far apart.
pub fn nearness(network: &Network, is_on_foot: bool) -> Distance {
    let size = network.bounds.size();
    let across = size.x.max(size.y) * network.space.ground_per_flat(network.bounds.centre());
    Distance(if is_on_foot || across < 10_000.0 {
        200.0
    } else {
        1000.0
    })
}

/// One fold's stores.
pub struct Hiding<'a> {
    /// The points that may be picked.
    pub points: &'a RoadPoints,
    /// The doors of the stores that are still on the map.
    pub shown: &'a [Position],
    /// Those of the stores that are to be found.
    pub hidden: &'a [Position],
    /// See [`nearness`].
    pub near: Distance,
}

impl Hiding<'_> {
    /// Whether each hidden store is near one of the best points by `values`, taken in turn and kept apart.
    pub fn found(&self, values: &[f32], limits: &Limits) -> Vec<bool> {
        let network = &self.points.map.network;
        let mut taken = Marks::new(network.space, self.shown);
        let mut picks = Marks::new(network.space, &[]);
        let mut queue: BinaryHeap<(i32, Reverse<u32>)> = values
            .iter()
            .zip(0..)
            .map(|(&value, point)| (sortable(value), Reverse(point)))
            .collect();
        while picks.points.size() < PICKS_PER_STORE * self.hidden.len()
            && let Some((_, Reverse(point))) = queue.pop()
        {
            let spot = self.points.spot(point as usize);
            if limits.surely_rule_out(spot.edge) {
                continue;
            }
            let position = network.position(spot);
            if !taken.has_one_within(position, self.near) && limits.allow(network, spot) {
                taken.add(position);
                picks.add(position);
            }
        }
        self.hidden
            .iter()
            .map(|&door| picks.has_one_within(door, self.near))
            .collect()
    }
}

/// A whole number that sorts as the value does.
fn sortable(value: f32) -> i32 {
    let bits = value.to_bits() as i32;
    if bits < 0 { bits ^ i32::MAX } else { bits }
}

/// Some positions, for asking whether any is near another.
struct Marks {
    space: Space,
    points: RTree<[f64; 2]>,
}

impl Marks {
    fn new(space: Space, positions: &[Position]) -> Self {
        let flat = positions
            .iter()
            .map(|&position| space.flatten(position).into());
        Self {
            space,
            points: RTree::bulk_load(flat.collect()),
        }
    }

    fn add(&mut self, position: Position) {
        self.points.insert(self.space.flatten(position).into());
    }

    fn has_one_within(&self, position: Position, near: Distance) -> bool {
        // The drawing plane keeps angles, so over a kilometre one scale holds in every direction.
        let centre = self.space.flatten(position);
        let radius = near.0 / self.space.ground_per_flat(centre);
        self.points
            .locate_within_distance(centre.into(), radius * radius)
            .next()
            .is_some()
    }
}

/// For each store, the share of the shops that its rating is above. A tie counts half.
pub fn shares_beaten(stores: &[f64], shops: &[f64]) -> Vec<f64> {
    let all = [shops, stores].concat();
    let weights = vec![1.0; shops.len()];
    let ratings = Ratings::new(&all, &weights);
    (0..stores.len())
        .map(|store| ratings.beaten_by(store, &[], 0.0))
        .collect()
}
