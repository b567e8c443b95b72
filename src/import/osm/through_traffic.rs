//! Streets that cars may use only to stop in them.
//!
//! A graph cannot tell a trip that stops from one that passes. So such streets are blocked where
//! the parts that belong to two entrances meet, and each door is reached by its nearest entrance.
//! No block is set that would cut a road off.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use crate::engine::network::{Barrier, Roads};

/// A two-way street: its kind, and its points.
pub type Street = (u32, Vec<u32>);

/// Adds the streets to the other roads. Returns how many blocks that took.
pub fn add(roads: &mut Roads, streets: Vec<Street>) -> usize {
    if streets.is_empty() {
        return 0;
    }
    let (mut pieces, is_public) = public_roads(roads);
    let entrances = nearest_entrances(&streets, &is_public);
    let pairs = || streets.iter().flat_map(|(_, stops)| stops.windows(2));
    for pair in pairs().filter(|pair| entrances.get(&pair[0]) == entrances.get(&pair[1])) {
        pieces.join(pair[0], pair[1]);
    }
    let mut blocks = 0;
    for (kind, stops) in &streets {
        let mut with_blocks = vec![stops[0]];
        for pair in stops.windows(2) {
            if entrances.get(&pair[0]) != entrances.get(&pair[1]) && !pieces.join(pair[0], pair[1])
            {
                let point = roads.points.len() as u32;
                let [from, to] = [pair[0], pair[1]].map(|end| roads.points[end as usize]);
                roads.points.push(roads.space.between(from, to, 0.5));
                roads.barriers.push(Barrier {
                    point,
                    stops_walkers: false,
                });
                with_blocks.push(point);
                blocks += 1;
            }
            with_blocks.push(pair[1]);
        }
        roads.add_way(with_blocks, *kind, None);
    }
    blocks
}

/// Which points the roads that are open to all cars join, and which they touch.
fn public_roads(roads: &Roads) -> (Pieces, Vec<bool>) {
    let mut pieces = Pieces((0..roads.points.len() as u32).collect());
    let mut is_public = vec![false; roads.points.len()];
    for (_, stops) in roads
        .ways_with_stops()
        .filter(|(way, _)| !roads.kinds[way.kind as usize].no_cars)
    {
        for &stop in stops {
            is_public[stop as usize] = true;
            pieces.join(stops[0], stop);
        }
    }
    (pieces, is_public)
}

/// For each point of the streets, the public point that is the fewest steps away.
fn nearest_entrances(streets: &[Street], is_public: &[bool]) -> FxHashMap<u32, u32> {
    let mut neighbours: FxHashMap<u32, Vec<u32>> = FxHashMap::default();
    for pair in streets.iter().flat_map(|(_, stops)| stops.windows(2)) {
        neighbours.entry(pair[0]).or_default().push(pair[1]);
        neighbours.entry(pair[1]).or_default().push(pair[0]);
    }
    let points = streets.iter().flat_map(|(_, stops)| stops).copied();
    let mut queue: VecDeque<u32> = points.filter(|&point| is_public[point as usize]).collect();
    let mut entrances: FxHashMap<u32, u32> = queue.iter().map(|&point| (point, point)).collect();
    while let Some(point) = queue.pop_front() {
        let entrance = entrances[&point];
        for &next in neighbours.get(&point).into_iter().flatten() {
            entrances.entry(next).or_insert_with(|| {
                queue.push_back(next);
                entrance
            });
        }
    }
    entrances
}

/// Union and find: each point leads to one that stands for its piece.
struct Pieces(Vec<u32>);

impl Pieces {
    fn find(&mut self, mut point: u32) -> u32 {
        while self.0[point as usize] != point {
            self.0[point as usize] = self.0[self.0[point as usize] as usize];
            point = self.0[point as usize];
        }
        point
    }

    /// Returns whether they were apart.
    fn join(&mut self, a: u32, b: u32) -> bool {
        let [a, b] = [a, b].map(|point| self.find(point));
        self.0[b as usize] = a;
        a != b
    }
}
