//! Dijkstra's algorithm (1959), for what the tree does not give: the routes themselves.
//!
//! No length is negative, so the nearest vertex not yet settled can be reached by no shorter way.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{EdgeId, FAR, Network, Position, Spot, Ticks, VertexId};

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
        let mut queue = BinaryHeap::new();
        let offer = |queue: &mut BinaryHeap<_>,
                     reached: &mut [(Ticks, Option<EdgeId>)],
                     vertex: VertexId,
                     distance: Ticks,
                     by| {
            if distance < reached[vertex.index()].0 {
                reached[vertex.index()] = (distance, by);
                queue.push(Reverse(u64::from(distance) << 32 | u64::from(vertex.0)));
            }
        };
        let first = network.edge(start.edge);
        for (end, distance) in first
            .ends
            .into_iter()
            .zip([start.offset, first.ticks - start.offset])
        {
            offer(&mut queue, &mut reached, end, distance, None);
        }
        while let Some(Reverse(packed)) = queue.pop() {
            let distance = (packed >> 32) as Ticks;
            let vertex = VertexId(packed as u32);
            if distance == reached[vertex.index()].0 {
                for (edge, next) in network.neighbours(vertex) {
                    offer(
                        &mut queue,
                        &mut reached,
                        next,
                        distance + network.edge(edge).ticks,
                        Some(edge),
                    );
                }
            }
        }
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
