//! Dijkstra's algorithm, for what the tree does not give: routes, and all that is near one spot.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::{EdgeId, FAR, Network, Position, Spot, Ticks, VertexId};

/// Visits vertices outward from `start`. `improve` records a shorter way to a vertex and says
/// whether it was one; `known` gives the distance on record.
fn spread<State>(
    network: &Network,
    start: Spot,
    state: &mut State,
    known: impl Fn(&State, VertexId) -> Ticks,
    improve: impl Fn(&mut State, VertexId, Ticks, Option<EdgeId>) -> bool,
) {
    let key = |distance: Ticks, vertex: VertexId| {
        Reverse(u64::from(distance) << 32 | u64::from(vertex.0))
    };
    let first = network.edge(start.edge);
    let mut queue = BinaryHeap::new();
    for (end, distance) in first
        .ends
        .into_iter()
        .zip([start.offset, first.ticks - start.offset])
    {
        if improve(state, end, distance, None) {
            queue.push(key(distance, end));
        }
    }
    while let Some(Reverse(packed)) = queue.pop() {
        let distance = (packed >> 32) as Ticks;
        let vertex = VertexId(packed as u32);
        if distance == known(state, vertex) {
            for (edge, next) in network.neighbours(vertex) {
                let through = distance + network.edge(edge).ticks;
                if improve(state, next, through, Some(edge)) {
                    queue.push(key(through, next));
                }
            }
        }
    }
}

/// The vertices nearer to `start` than `radius`, with their distances.
pub fn within(network: &Network, start: Spot, radius: Ticks) -> FxHashMap<VertexId, Ticks> {
    let mut found = FxHashMap::default();
    spread(
        network,
        start,
        &mut found,
        |found, vertex| found[&vertex],
        |found, vertex, distance, _| {
            distance < radius && {
                let known = found.entry(vertex).or_insert(FAR);
                distance < std::mem::replace(known, distance.min(*known))
            }
        },
    );
    found
}

/// The distance from one vertex of the main component to the farthest.
pub(super) fn eccentricity(network: &Network) -> Ticks {
    Routes::new(
        network,
        Spot {
            edge: EdgeId(0),
            offset: 0,
        },
    )
    .reached
    .iter()
    .map(|reached| reached.0)
    .max()
    .unwrap_or(0)
}

/// The shortest routes from one spot to everywhere.
pub struct Routes<'a> {
    network: &'a Network,
    start: Spot,
    /// For each vertex, its distance and the edge that the route arrives by.
    reached: Vec<(Ticks, Option<EdgeId>)>,
}

impl<'a> Routes<'a> {
    pub fn new(network: &'a Network, start: Spot) -> Self {
        let mut reached = vec![(FAR, None); network.main_vertices];
        spread(
            network,
            start,
            &mut reached,
            |reached, vertex| reached[vertex.index()].0,
            |reached, vertex, distance, by| {
                let shorter = distance < reached[vertex.index()].0;
                if shorter {
                    reached[vertex.index()] = (distance, by);
                }
                shorter
            },
        );
        Self {
            network,
            start,
            reached,
        }
    }

    /// The route from `goal` back to the start, bends and all.
    pub fn shape_from(&self, goal: Spot) -> Vec<Position> {
        let network = self.network;
        let start = self.start;
        let last = network.edge(goal.edge);
        let via = |end: usize| {
            self.reached[last.ends[end].index()].0 + [goal.offset, last.ticks - goal.offset][end]
        };
        let end = usize::from(via(1) < via(0));
        if goal.edge == start.edge && goal.offset.abs_diff(start.offset) <= via(end) {
            return network.stretch(goal.edge, network.share(goal), network.share(start));
        }
        let mut shape = network.stretch(goal.edge, network.share(goal), end as f64);
        let mut vertex = last.ends[end];
        while let (_, Some(edge)) = self.reached[vertex.index()] {
            let ends = network.edge(edge).ends;
            let from = usize::from(ends[1] == vertex);
            shape.extend(
                network
                    .stretch(edge, from as f64, (1 - from) as f64)
                    .into_iter()
                    .skip(1),
            );
            vertex = ends[1 - from];
        }
        let by_first_end = vertex == network.edge(start.edge).ends[0]
            && self.reached[vertex.index()].0 == start.offset;
        shape.extend(network.stretch(
            start.edge,
            if by_first_end { 0.0 } else { 1.0 },
            network.share(start),
        ));
        shape
    }
}
