//! Dijkstra's algorithm (1959), for what the tree does not give: the routes themselves, and the
//! trips from many places to one.
//!
//! No length is negative, so the nearest vertex not yet settled can be reached by no shorter way.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::{EdgeId, FAR, Network, Position, Spot, Ticks, Traffic, VertexId};

/// A distance that no route between two vertices of the main component exceeds: that to one
/// vertex from the farthest, and on from there to the farthest.
pub(super) fn longest_route(network: &Network) -> f64 {
    let hub = [Spot {
        edge: EdgeId(0),
        offset: 0,
    }];
    let farthest = |routes: Routes| {
        f64::from(
            routes
                .reached
                .iter()
                .map(|step| step.distance)
                .max()
                .unwrap_or(0),
        )
    };
    let inward = farthest(Routes::new(network, &hub, Traffic::Obeyed));
    if !network.is_directed {
        return 2.0 * inward;
    }
    let onward = |vertex| {
        network.neighbours(vertex).filter(move |&(edge, _)| {
            !network.edge(edge).one_way || network.edge(edge).ends[0] == vertex
        })
    };
    inward + farthest(Routes::along(network, &hub, Traffic::Obeyed, onward))
}

/// How a vertex's route begins.
#[derive(Clone, Copy)]
struct FirstStep {
    distance: Ticks,
    /// `None` at an end of the goal's own edge.
    edge: Option<EdgeId>,
    goal: u32,
}

/// The shortest routes from everywhere to the nearest of some spots.
pub struct Routes<'a> {
    network: &'a Network,
    traffic: Traffic,
    goals: &'a [Spot],
    goals_on: FxHashMap<EdgeId, Vec<u32>>,
    /// By vertex.
    reached: Vec<FirstStep>,
}

impl<'a> Routes<'a> {
    pub fn new(network: &'a Network, goals: &'a [Spot], traffic: Traffic) -> Self {
        let traffic = network.heeded(traffic);
        Self::along(network, goals, traffic, |vertex| {
            network.ways_into(vertex, traffic)
        })
    }

    fn along<Arcs: Iterator<Item = (EdgeId, VertexId)>>(
        network: &'a Network,
        goals: &'a [Spot],
        traffic: Traffic,
        arcs: impl Fn(VertexId) -> Arcs,
    ) -> Self {
        let unreached = FirstStep {
            distance: FAR,
            edge: None,
            goal: 0,
        };
        let mut routes = Self {
            network,
            traffic,
            goals,
            goals_on: FxHashMap::default(),
            reached: vec![unreached; network.main_vertices],
        };
        let mut queue = BinaryHeap::new();
        for (&spot, goal) in goals.iter().zip(0..) {
            routes.goals_on.entry(spot.edge).or_default().push(goal);
            for (end, distance) in network
                .edge(spot.edge)
                .ends
                .into_iter()
                .zip(network.entries(spot, traffic))
            {
                routes.offer(
                    &mut queue,
                    end,
                    FirstStep {
                        distance,
                        edge: None,
                        goal,
                    },
                );
            }
        }
        while let Some(Reverse(packed)) = queue.pop() {
            let vertex = VertexId(packed as u32);
            let FirstStep { distance, goal, .. } = routes.reached[vertex.index()];
            // A vertex is queued again whenever its distance falls, and the older entries are
            // stale.
            if distance == (packed >> 32) as Ticks {
                for (edge, next) in arcs(vertex) {
                    let distance = distance + network.edge(edge).ticks;
                    routes.offer(
                        &mut queue,
                        next,
                        FirstStep {
                            distance,
                            edge: Some(edge),
                            goal,
                        },
                    );
                }
            }
        }
        routes
    }

    fn offer(&mut self, queue: &mut BinaryHeap<Reverse<u64>>, vertex: VertexId, step: FirstStep) {
        if step.distance < self.reached[vertex.index()].distance {
            self.reached[vertex.index()] = step;
            // Distance above vertex in one word, so the heap compares a single integer.
            queue.push(Reverse(
                u64::from(step.distance) << 32 | u64::from(vertex.0),
            ));
        }
    }

    /// The distance, the goal, and the end of the spot's edge that the route leaves by, if it leaves.
    fn best_from(&self, start: Spot) -> (Ticks, u32, Option<usize>) {
        let exits = self.network.exits(start, self.traffic);
        let by_end = |end: usize| {
            let step = self.reached[self.network.edge(start.edge).ends[end].index()];
            (step.distance + exits[end], step.goal, Some(end))
        };
        let direct = |&goal: &u32| {
            (
                self.network
                    .along_edge(start, self.goals[goal as usize], self.traffic),
                goal,
                None,
            )
        };
        let on_edge = self.goals_on.get(&start.edge).into_iter().flatten();
        on_edge.map(direct).fold(by_end(0).min(by_end(1)), Ord::min)
    }

    /// The distance from `start` to its nearest goal, and that goal's number.
    pub fn nearest(&self, start: Spot) -> (Ticks, usize) {
        let (distance, goal, _) = self.best_from(start);
        (distance.min(FAR), goal as usize)
    }

    /// The route from `start` to its nearest goal, bends and all.
    pub fn shape_from(&self, start: Spot) -> Vec<Position> {
        let network = self.network;
        let (_, goal, end) = self.best_from(start);
        let goal = self.goals[goal as usize];
        let Some(end) = end else {
            return network.stretch(start.edge, network.share(start), network.share(goal));
        };
        let mut shape = network.stretch(start.edge, network.share(start), end as f64);
        let mut vertex = network.edge(start.edge).ends[end];
        while let Some(edge) = self.reached[vertex.index()].edge {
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
        // On a loop both ends are the same vertex, and only the distance tells them apart.
        let by_first_end = vertex == network.edge(goal.edge).ends[0]
            && self.reached[vertex.index()].distance == goal.offset;
        shape.extend(network.stretch(
            goal.edge,
            if by_first_end { 0.0 } else { 1.0 },
            network.share(goal),
        ));
        shape
    }
}
