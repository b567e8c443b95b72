//! A small balanced cut of a road graph, by inertial flow (Schild and Sommer, SEA 2015): the
//! minimum cut between the two far quarters of the map, in the best of four directions.
//!
//! Every edge carries one unit of flow. When no more can be sent, the vertices that the sources
//! still reach are one side of a minimum cut, and each side holds at least its own quarter. A
//! smaller cut means fewer borders and smaller matrices; any cut gives the same distances.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use rayon::prelude::*;

use crate::engine::network::Adjacency;

const DIRECTIONS: [[f32; 2]; 4] = [[1.0, 0.0], [0.0, 1.0], [1.0, 1.0], [1.0, -1.0]];
const UNSEEN: u32 = u32::MAX;
/// With more vertices than this, the directions are tried side by side.
const THREAD_WORTHY: usize = if cfg!(test) { 8 } else { 20_000 };

#[derive(Clone, Copy, PartialEq)]
enum FlowRole {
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
        let [dx, dy] = DIRECTIONS[direction];
        let ahead: Vec<f32> = points.iter().map(|[x, y]| x * dx + y * dy).collect();
        let (size, sides) = MaxFlow::new(&adjacency, edges, &ahead).minimum_cut(can_win)?;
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
fn roles(ahead: &[f32]) -> Vec<FlowRole> {
    let quarter = (ahead.len() / 4).max(1);
    // The bits of a float, turned so that they sort as it does, and then the vertex.
    let key = |(ahead, vertex): (&f32, u64)| {
        let bits = ahead.to_bits();
        let rising = if ahead.is_sign_negative() {
            !bits
        } else {
            bits | 1 << 31
        };
        u64::from(rising) << 32 | vertex
    };
    let mut order: Vec<u64> = ahead.iter().zip(0..).map(key).collect();
    // Only the two outer quarters matter, so two selections do in place of a sort.
    order.select_nth_unstable(quarter - 1);
    let first_sink = ahead.len() - quarter;
    order[quarter..].select_nth_unstable(first_sink - quarter);
    let mut roles = vec![FlowRole::Free; ahead.len()];
    for (keys, role) in [
        (&order[..quarter], FlowRole::Source),
        (&order[first_sink..], FlowRole::Sink),
    ] {
        for &key in keys {
            roles[key as u32 as usize] = role;
        }
    }
    roles
}

/// A flow from the sources to the sinks, on its way to being the greatest.
struct MaxFlow<'a> {
    adjacency: &'a Adjacency,
    edges: &'a [[u32; 2]],
    /// How far each vertex lies in the direction of the sinks.
    ahead: &'a [f32],
    roles: Vec<FlowRole>,
    /// On each edge, counted from its lower-numbered end.
    sent: Vec<i8>,
    /// The edge by which this round came to each vertex, or [`UNSEEN`].
    arrived_by: Vec<u32>,
    stack: Vec<u32>,
}

/// One unit of flow along an edge, as [`MaxFlow::sent`] counts it.
fn unit(from: u32, to: u32) -> i8 {
    if from < to { 1 } else { -1 }
}

impl<'a> MaxFlow<'a> {
    fn new(adjacency: &'a Adjacency, edges: &'a [[u32; 2]], ahead: &'a [f32]) -> Self {
        Self {
            adjacency,
            edges,
            ahead,
            roles: roles(ahead),
            sent: vec![0; edges.len()],
            arrived_by: Vec::new(),
            stack: Vec::new(),
        }
    }

    fn is_source(&self, vertex: u32) -> bool {
        self.roles[vertex as usize] == FlowRole::Source
    }

    /// The size and the source side of a minimum cut, unless the flow reaches a size that cannot win.
    ///
    /// A round visits no vertex twice, and so may miss paths. Only one that finds none ends the work.
    fn minimum_cut(mut self, can_win: impl Fn(usize) -> bool) -> Option<(usize, Vec<bool>)> {
        let on_rim = |&[a, b]: &[u32; 2]| {
            (self.is_source(a) != self.is_source(b)).then(|| if self.is_source(a) { a } else { b })
        };
        let rim: Vec<u32> = self.edges.iter().filter_map(on_rim).collect();
        let mut total = 0;
        loop {
            let fresh = self
                .roles
                .iter()
                .map(|&role| if role == FlowRole::Source { 0 } else { UNSEEN });
            self.arrived_by.clear();
            self.arrived_by.extend(fresh);
            let before = total;
            for &start in &rim {
                if let Some((edge, sink)) = self.path_from(start) {
                    self.send_to(edge, sink);
                    total += 1;
                }
                // The flow only grows, and the cut will be as large as the flow.
                if !can_win(total) {
                    return None;
                }
            }
            // A round that found no path has seen all that the sources can reach.
            if total == before {
                let sides = self.arrived_by.iter().map(|&edge| edge != UNSEEN);
                return can_win(total).then(|| (total, sides.collect()));
            }
        }
    }

    /// The last edge and the end of a path with room, found depth first by heading for the sinks.
    fn path_from(&mut self, start: u32) -> Option<(u32, u32)> {
        self.stack.clear();
        self.stack.push(start);
        while let Some(vertex) = self.stack.pop() {
            let first_new = self.stack.len();
            for &(edge, other) in self.adjacency.of(vertex as usize) {
                if self.arrived_by[other as usize] != UNSEEN
                    || self.sent[edge as usize] == unit(vertex, other)
                {
                    continue;
                }
                if self.roles[other as usize] == FlowRole::Sink {
                    return Some((edge, other));
                }
                self.arrived_by[other as usize] = edge;
                self.stack.push(other);
                // Keeps the new neighbour that is farthest ahead on top, to be tried first.
                if let [.., earlier, new] = &mut self.stack[first_new..]
                    && self.ahead[*earlier as usize] > self.ahead[*new as usize]
                {
                    std::mem::swap(earlier, new);
                }
            }
        }
        None
    }

    /// Sends one unit along the path that comes to `to` by `edge`.
    fn send_to(&mut self, mut edge: u32, mut to: u32) {
        while !self.is_source(to) {
            let [a, b] = self.edges[edge as usize];
            // `to` is one of the two ends, and cancels itself.
            let from = a ^ b ^ to;
            self.sent[edge as usize] += unit(from, to);
            (edge, to) = (self.arrived_by[from as usize], from);
        }
    }
}
