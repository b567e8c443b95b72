//! The road that lies less than a given distance from any of some spots.
//!
//! One run of Dijkstra's algorithm from all the spots together leaves at each vertex the most
//! distance that is left over there. A point mid-edge is then inside exactly when it is nearer to an
//! end than what is left at that end, or is near enough to a spot on its own edge.

use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::{EdgeId, Network, Position, Spot, Ticks, Traffic, VertexId};

/// The roads near some spots. Unless it is made by [`Self::towards`], the traffic may run either way.
#[derive(Debug, Clone, Default)]
pub struct Vicinity {
    /// What is left of the distance at each vertex inside. It is never 0.
    left_over: FxHashMap<VertexId, Ticks>,
    /// The offset and the distance of each spot, by its edge.
    centres: FxHashMap<EdgeId, Vec<(Ticks, Ticks)>>,
    /// One-way streets count only in their direction.
    is_directed: bool,
}

impl Vicinity {
    /// The road within a distance of some spots, each of which comes with its own distance.
    pub fn new(network: &Network, centres: impl IntoIterator<Item = (Spot, Ticks)>) -> Self {
        let mut vicinity = Self::default();
        vicinity.add(network, centres);
        vicinity
    }

    /// The road from which a trip to one of the spots is shorter than its distance.
    pub fn towards(network: &Network, centres: impl IntoIterator<Item = (Spot, Ticks)>) -> Self {
        let mut vicinity = Self {
            is_directed: network.is_directed,
            ..Self::default()
        };
        vicinity.add(network, centres);
        vicinity
    }

    fn traffic(&self) -> Traffic {
        if self.is_directed {
            Traffic::Obeyed
        } else {
            Traffic::Ignored
        }
    }

    pub fn add(&mut self, network: &Network, centres: impl IntoIterator<Item = (Spot, Ticks)>) {
        let mut queue = BinaryHeap::new();
        for (spot, radius) in centres {
            self.centres
                .entry(spot.edge)
                .or_default()
                .push((spot.offset, radius));
            let edge = network.edge(spot.edge);
            for (end, distance) in edge
                .ends
                .into_iter()
                .zip(network.entries(spot, self.traffic()))
            {
                self.offer(&mut queue, end, radius.saturating_sub(distance));
            }
        }
        // The most left over comes first, and an entry that has since been bettered is skipped.
        while let Some((left, vertex)) = queue.pop() {
            if left == self.left_at(vertex) {
                for (edge, next) in network.ways_into(vertex, self.traffic()) {
                    self.offer(
                        &mut queue,
                        next,
                        left.saturating_sub(network.edge(edge).ticks),
                    );
                }
            }
        }
    }

    fn offer(&mut self, queue: &mut BinaryHeap<(Ticks, VertexId)>, vertex: VertexId, left: Ticks) {
        if left > self.left_at(vertex) {
            self.left_over.insert(vertex, left);
            queue.push((left, vertex));
        }
    }

    fn left_at(&self, vertex: VertexId) -> Ticks {
        self.left_over.get(&vertex).copied().unwrap_or(0)
    }

    pub fn is_empty(&self) -> bool {
        self.centres.is_empty()
    }

    /// The vertices inside, each with what is left of the distance there, in no order.
    pub fn vertices(&self) -> impl Iterator<Item = (VertexId, Ticks)> {
        self.left_over.iter().map(|(&vertex, &left)| (vertex, left))
    }

    /// The open intervals of the edge that are inside. They may overlap, and run past its ends.
    fn intervals(&self, network: &Network, id: EdgeId) -> impl Iterator<Item = [i64; 2]> {
        let edge = network.edge(id);
        let length = i64::from(edge.ticks);
        let [first, last] = edge.ends.map(|end| i64::from(self.left_at(end)));
        let is_one_way = network.is_one_way(id, self.traffic());
        // The intervals are open, so they start a tick beyond the edge to take in its ends.
        let from_ends = [
            (first > 0 && !is_one_way).then_some([-1, first]),
            (last > 0).then_some([length - last, length + 1]),
        ];
        // On a one-way street only the road before a spot leads to it.
        let around = move |&(offset, radius): &(Ticks, Ticks)| {
            [-1, i64::from(!is_one_way)].map(|side| i64::from(offset) + side * i64::from(radius))
        };
        from_ends
            .into_iter()
            .flatten()
            .chain(self.centres.get(&id).into_iter().flatten().map(around))
    }

    pub fn contains(&self, network: &Network, spot: Spot) -> bool {
        let offset = i64::from(spot.offset);
        !self.is_empty()
            && self
                .intervals(network, spot.edge)
                .any(|[from, to]| from < offset && offset < to)
    }

    /// A quick test that an edge lies wholly inside. `false` means only that it might not.
    pub fn covers(&self, network: &Network, id: EdgeId) -> bool {
        let edge = network.edge(id);
        !self.is_empty() && self.left_at(edge.ends[0]) > edge.ticks
    }

    /// The parts of some closed `stretches` of the edge that lie outside the vicinity.
    pub fn trim(
        &self,
        network: &Network,
        id: EdgeId,
        mut stretches: Vec<[Ticks; 2]>,
    ) -> Vec<[Ticks; 2]> {
        for [start, end] in self.intervals(network, id) {
            let around = |[from, to]: [i64; 2]| [[from, to.min(start)], [from.max(end), to]];
            let pieces = stretches
                .iter()
                .flat_map(|stretch| around(stretch.map(i64::from)));
            stretches = pieces
                .filter(|[from, to]| from <= to)
                .map(|piece| piece.map(|offset| offset as Ticks))
                .collect();
        }
        stretches
    }

    /// The road inside, as lines to draw.
    pub fn lines(&self, network: &Network) -> Vec<Vec<Position>> {
        let at_vertices = self
            .left_over
            .keys()
            .flat_map(|&vertex| network.neighbours(vertex))
            .map(|(edge, _)| edge);
        let mut edges: Vec<EdgeId> = at_vertices.chain(self.centres.keys().copied()).collect();
        // An edge comes up once for each end that is inside, and in the hash maps' order.
        edges.sort_unstable();
        edges.dedup();
        let mut lines = Vec::new();
        for id in edges {
            let length = f64::from(network.edge(id).ticks.max(1));
            let mut shares: Vec<[f64; 2]> = self
                .intervals(network, id)
                .map(|ends| ends.map(|end| (end as f64 / length).clamp(0.0, 1.0)))
                .collect();
            shares.sort_by(|a, b| a[0].total_cmp(&b[0]));
            shares.dedup_by(|next, kept| {
                let touches = next[0] <= kept[1];
                if touches {
                    kept[1] = kept[1].max(next[1]);
                }
                touches
            });
            // Nobody boards a ferry midway.
            shares.retain(|&part| !network.kind(id).is_ferry || part == [0.0, 1.0]);
            lines.extend(
                shares
                    .into_iter()
                    .map(|[from, to]| network.stretch(id, from, to)),
            );
        }
        lines
    }
}
