//! The roads of one leaf, in its own numbering.
//!
//! The leaf's matrix has the distances from its borders, as in Zhong et al., "G-tree" (TKDE 2015).
//! A route that touches no border is not in it, so [`Leaf::relax_from`] finds those on the leaf's
//! own edges, by Moore's algorithm (1959): a vertex goes to the back of a queue whenever its
//! distance falls. A leaf is nearly a tree, so few vertices come twice, and a heap would not pay.
//!
//! A *slot* is a point at which the heat is kept: each vertex, then evenly spaced samples inside
//! the long edges. A route from off an edge enters at one of its ends, so the distance to a sample
//! follows from the distances to those. The samples are this project's own.

use std::collections::VecDeque;

use crate::engine::network::{Adjacency, EdgeId, FAR, Ticks, VertexId};

/// An edge as its leaf knows it, with where its heat is kept.
#[derive(Debug, Clone)]
pub struct LeafEdge {
    /// The same edge in the network.
    pub id: EdgeId,
    /// Its length, copied here so that a search need not look in the network.
    pub ticks: Ticks,
    /// Columns of the leaf's matrix, which are also the ends' slots counted from the leaf's first.
    pub ends: [u16; 2],
    /// The slot of the first sample inside the edge, counted from the leaf's first.
    pub first_sample: u32,
    /// How many evenly spaced samples of the heat lie between the ends.
    pub samples: u32,
    /// In this tree, routes go only from its first end to its last.
    pub one_way: bool,
}

impl LeafEdge {
    /// The columns of its ends, each with the distance there from `offset`; [`FAR`] against the traffic.
    pub fn exits(&self, offset: Ticks) -> [(u32, Ticks); 2] {
        let back = if self.one_way && offset > 0 {
            FAR
        } else {
            offset
        };
        [
            (self.ends[0].into(), back),
            (self.ends[1].into(), self.ticks - offset),
        ]
    }

    /// The distance to the point at `offset` from a place that is `ends` away from the edge's ends,
    /// and that may itself stand on the edge.
    #[inline(always)]
    pub fn distance_to(
        &self,
        offset: Ticks,
        [left, right]: [Ticks; 2],
        stands_at: Option<Ticks>,
    ) -> Ticks {
        let may_go = |from: Ticks| !self.one_way || from <= offset;
        let backward = if may_go(self.ticks) {
            right + (self.ticks - offset)
        } else {
            FAR
        };
        let direct = stands_at
            .filter(|&at| may_go(at))
            .map_or(FAR, |at| at.abs_diff(offset));
        (left + offset).min(backward).min(direct)
    }

    /// The slot of the `index`-th point along the edge, counting both ends, from the leaf's first.
    pub fn slot(&self, index: u32) -> u32 {
        match index {
            0 => self.ends[0].into(),
            _ if index > self.samples => self.ends[1].into(),
            _ => self.first_sample + index - 1,
        }
    }

    /// Each sample's slot, and its offset along the edge.
    pub fn sample_offsets(&self) -> impl Iterator<Item = (usize, Ticks)> {
        let offset = |index: u32| {
            // The product can overflow 32 bits.
            (u64::from(self.ticks) * u64::from(index) / u64::from(self.samples + 1)) as Ticks
        };
        (1..=self.samples).map(move |index| (self.slot(index) as usize, offset(index)))
    }
}

/// A part of the map that is not split further, as a small graph of its own.
#[derive(Debug)]
pub struct Leaf {
    /// The network's vertex for each column of the leaf's matrix, borders first.
    pub vertices: Vec<VertexId>,
    /// In the tree's order: an edge's position is its rank less the leaf's first.
    pub edges: Vec<LeafEdge>,
    adjacency: Adjacency,
}

impl Leaf {
    pub(super) fn new(vertices: Vec<VertexId>, edges: Vec<LeafEdge>) -> Self {
        let adjacency = Adjacency::new(
            vertices.len(),
            edges.iter().map(|edge| edge.ends.map(u32::from)),
        );
        Self {
            vertices,
            edges,
            adjacency,
        }
    }

    /// Given the distances to the vertices, sets those to the samples between them.
    pub fn fill_samples(&self, distances: &mut [Ticks]) {
        for edge in self.edges.iter().filter(|edge| edge.samples > 0) {
            let ends = edge.ends.map(|end| distances[usize::from(end)]);
            for (slot, offset) in edge.sample_offsets() {
                distances[slot] = edge.distance_to(offset, ends, None);
            }
        }
    }

    /// [`Self::fill_samples`], for the distances from a point on one of the leaf's own edges.
    pub fn fill_samples_from(&self, edge: &LeafEdge, offset: Ticks, distances: &mut [Ticks]) {
        self.fill_samples(distances);
        // Samples on that edge can also be reached without passing either end.
        let ends = edge.ends.map(|end| distances[usize::from(end)]);
        for (slot, to) in edge.sample_offsets() {
            distances[slot] = edge.distance_to(to, ends, Some(offset));
        }
    }

    /// Lowers `distances` by the routes inside the leaf from `starts`, each a column and its distance.
    pub fn relax_from(
        &self,
        starts: impl IntoIterator<Item = (u32, Ticks)>,
        distances: &mut [Ticks],
    ) {
        self.relax(starts, 0, distances);
    }

    /// Lowers `distances` by the routes inside the leaf from each vertex to `goal`.
    pub(super) fn relax_to(&self, goal: u32, distances: &mut [Ticks]) {
        self.relax([(goal, 0)], 1, distances);
    }

    /// Spreads distances out from `starts`. A one-way edge is followed only from its end `from`: 0
    /// with the traffic, 1 against it.
    fn relax(
        &self,
        starts: impl IntoIterator<Item = (u32, Ticks)>,
        from: usize,
        distances: &mut [Ticks],
    ) {
        let mut queue = VecDeque::with_capacity(32);
        let offer =
            |queue: &mut VecDeque<_>, distances: &mut [Ticks], vertex: u32, distance: Ticks| {
                if distance < distances[vertex as usize] {
                    distances[vertex as usize] = distance;
                    queue.push_back((vertex as usize, distance));
                }
            };
        for (vertex, distance) in starts {
            offer(&mut queue, distances, vertex, distance);
        }
        while let Some((vertex, distance)) = queue.pop_front() {
            // If the distance has fallen since, a later entry in the queue does the work.
            if distance == distances[vertex] {
                for &(edge, next) in self.adjacency.of(vertex) {
                    let edge = &self.edges[edge as usize];
                    if !edge.one_way || usize::from(edge.ends[from]) == vertex {
                        offer(&mut queue, distances, next, distance + edge.ticks);
                    }
                }
            }
        }
    }
}
