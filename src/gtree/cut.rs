//! A small balanced cut of a road graph, by inertial flow (Schild and Sommer, SEA 2015): the
//! minimum cut between the two far quarters of the map, in the best of four directions.
//!
//! Every edge carries one unit of flow. When no more can be sent, the vertices that the sources
//! still reach are one side of a minimum cut, and each side holds at least its own quarter. A
//! smaller cut means fewer borders and smaller matrices; any cut gives the same distances.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;

use crate::network::Adjacency;

const DIRECTIONS: [[f32; 2]; 4] = [[1.0, 0.0], [0.0, 1.0], [1.0, 1.0], [1.0, -1.0]];
const UNSEEN: u32 = u32::MAX;
/// With more vertices than this, the directions are tried side by side.
const THREAD_WORTHY: usize = if cfg!(test) { 8 } else { 20_000 };

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Source,
    Free,
    Sink,
}

/// For each vertex, whether it lies on the first side.
pub fn bisect(points: &[[f32; 2]], edges: &[[u32; 2]]) -> Vec<bool> {
    if points.len() < 2 {
        return vec![false; points.len()];
    }
    let adjacency = Adjacency::new(points.len(), edges.iter().copied());
    // A cut's rank is its size, then its direction, so the winner does not depend on the threads.
    let best = AtomicUsize::new(usize::MAX);
    let cut_along = |direction: usize| {
        let rank = |size: usize| size * DIRECTIONS.len() + direction;
        let can_win = |size| rank(size) < best.load(Relaxed);
        let (size, sides) = minimum_cut(
            &adjacency,
            edges,
            &roles(points, DIRECTIONS[direction]),
            can_win,
        )?;
        best.fetch_min(rank(size), Relaxed);
        Some((rank(size), sides))
    };
    let together = if points.len() > THREAD_WORTHY {
        1
    } else {
        DIRECTIONS.len()
    };
    let cuts = (0..DIRECTIONS.len())
        .into_par_iter()
        .with_min_len(together)
        .filter_map(cut_along);
    cuts.min_by_key(|cut| cut.0)
        .map(|cut| cut.1)
        .unwrap_or_default()
}

/// The first quarter of the points in a direction are sources, and the last quarter sinks.
fn roles(points: &[[f32; 2]], [dx, dy]: [f32; 2]) -> Vec<Role> {
    let quarter = (points.len() / 4).max(1);
    let mut order: Vec<(f32, u32)> = points
        .iter()
        .map(|[x, y]| x * dx + y * dy)
        .zip(0..)
        .collect();
    let by_projection = |a: &(f32, u32), b: &(f32, u32)| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1));
    order.select_nth_unstable_by(quarter - 1, by_projection);
    let first_sink = points.len() - quarter;
    order[quarter..].select_nth_unstable_by(first_sink - quarter, by_projection);
    let mut roles = vec![Role::Free; points.len()];
    order[..quarter]
        .iter()
        .for_each(|&(_, vertex)| roles[vertex as usize] = Role::Source);
    order[first_sink..]
        .iter()
        .for_each(|&(_, vertex)| roles[vertex as usize] = Role::Sink);
    roles
}

/// The size and the source side of a minimum cut, unless the flow reaches a size that cannot win.
///
/// Each round grows one breadth-first forest from the sources and sends a unit of flow down every
/// path to a sink that shares no vertex with an earlier path of the round.
fn minimum_cut(
    adjacency: &Adjacency,
    edges: &[[u32; 2]],
    roles: &[Role],
    can_win: impl Fn(usize) -> bool,
) -> Option<(usize, Vec<bool>)> {
    let is_source = |vertex: u32| roles[vertex as usize] == Role::Source;
    let on_rim = |&vertex: &u32| {
        is_source(vertex)
            && adjacency
                .of(vertex as usize)
                .iter()
                .any(|arc| !is_source(arc.1))
    };
    let rim: Vec<u32> = (0..roles.len() as u32).filter(on_rim).collect();
    // The flow on an edge, counted from its lower-numbered end.
    let mut flow = vec![0_i8; edges.len()];
    let direction = |from: u32, to: u32| if from < to { 1 } else { -1 };
    let fresh: Vec<u32> = roles
        .iter()
        .map(|&role| if role == Role::Source { 0 } else { UNSEEN })
        .collect();
    let mut arrived_by = fresh.clone();
    let mut queue = Vec::new();
    let mut arrivals = Vec::new();
    let mut total = 0;
    loop {
        queue.clone_from(&rim);
        let mut next = 0;
        while let Some(&vertex) = queue.get(next) {
            next += 1;
            for &(edge, other) in adjacency.of(vertex as usize) {
                if arrived_by[other as usize] == UNSEEN
                    && flow[edge as usize] != direction(vertex, other)
                {
                    if roles[other as usize] == Role::Sink {
                        arrivals.push((edge, other));
                    } else {
                        arrived_by[other as usize] = edge;
                        queue.push(other);
                    }
                }
            }
        }
        if arrivals.is_empty() {
            return can_win(total).then(|| {
                (
                    total,
                    arrived_by.iter().map(|&edge| edge != UNSEEN).collect(),
                )
            });
        }
        let mut path = Vec::new();
        for (mut edge, mut to) in arrivals.drain(..) {
            path.clear();
            while edge != UNSEEN {
                let from = edges[edge as usize][0] ^ edges[edge as usize][1] ^ to;
                path.push((edge, direction(from, to)));
                if is_source(from) {
                    path.iter()
                        .for_each(|&(edge, direction)| flow[edge as usize] += direction);
                    total += 1;
                    break;
                }
                edge = std::mem::replace(&mut arrived_by[from as usize], UNSEEN);
                to = from;
            }
        }
        if !can_win(total) {
            return None;
        }
        arrived_by.copy_from_slice(&fresh);
    }
}
