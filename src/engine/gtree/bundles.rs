//! Edges that no small cut would part, tied together before the partition sees them.
//!
//! Most vertices of a road map lie along a road or in a dead end. Two bundles that meet at a vertex
//! with no third are one road, and a dead end goes with any bundle at its mouth. Either way the
//! vertices inside a bundle belong to it alone, so only its two ends can be borders, and a partition
//! of the bundles is one of the edges. This is the usual reduction to the topological core, with a
//! limit on a bundle's size so that leaves stay even.

use crate::engine::network::{EdgeId, Network, VertexId};

/// A vertex with more edges than this is left alone, which keeps the work linear.
const MOST_EDGES_AT_A_VERTEX: usize = 16;
const NONE: u32 = u32::MAX;

/// The bundles of a network's main component. Each goes by the number of one of its edges.
pub struct Bundles {
    /// For each edge, another of its bundle, on the way to the one that names it.
    owner: Vec<u32>,
    /// For each edge, the next of its bundle, in a ring.
    next: Vec<u32>,
    ends: Vec<[u32; 2]>,
    sizes: Vec<u32>,
}

impl Bundles {
    /// No bundle has more than `most` edges, unless that is 0.
    pub fn new(network: &Network, most: usize) -> Self {
        let edges = &network.edges[..network.main_edges];
        let mut bundles = Self {
            owner: (0..edges.len() as u32).collect(),
            next: (0..edges.len() as u32).collect(),
            ends: edges
                .iter()
                .map(|edge| edge.ends.map(|end| end.0))
                .collect(),
            sizes: vec![1; edges.len()],
        };
        for first in 0..network.main_vertices as u32 {
            // Once a dead end is gone, its mouth may be the next.
            let mut vertex = Some(first);
            while let Some(own) = vertex {
                vertex = bundles.reduce(network, own, most as u32);
            }
        }
        bundles
    }

    fn find(&mut self, mut edge: u32) -> u32 {
        while self.owner[edge as usize] != edge {
            self.owner[edge as usize] = self.owner[self.owner[edge as usize] as usize];
            edge = self.owner[edge as usize];
        }
        edge
    }

    /// The first three bundles that end at a vertex, padded with [`NONE`].
    fn at(&mut self, network: &Network, vertex: u32) -> Option<[u32; 3]> {
        let mut found = [NONE; 3];
        for (index, (edge, _)) in network.neighbours(VertexId(vertex)).enumerate() {
            let bundle = self.find(edge.0);
            let ends = self.ends[bundle as usize];
            if index == MOST_EDGES_AT_A_VERTEX || ends == [vertex; 2] {
                return None;
            }
            if ends.contains(&vertex)
                && !found.contains(&bundle)
                && let Some(free) = found.iter_mut().find(|own| **own == NONE)
            {
                *free = bundle;
            }
        }
        Some(found)
    }

    fn other_end(&self, bundle: u32, vertex: u32) -> u32 {
        let [first, last] = self.ends[bundle as usize];
        // `vertex` is one of the two, and cancels itself.
        first ^ last ^ vertex
    }

    /// Makes the vertex an inner one, if it can be. Returns the mouth of a dead end that has gone.
    fn reduce(&mut self, network: &Network, vertex: u32, most: u32) -> Option<u32> {
        match self.at(network, vertex)? {
            [NONE, ..] => None,
            [dead_end, NONE, _] => {
                let mouth = self.other_end(dead_end, vertex);
                let others = self
                    .at(network, mouth)?
                    .into_iter()
                    .filter(|&other| other != NONE && other != dead_end);
                let smallest = others.min_by_key(|&other| self.sizes[other as usize])?;
                self.join(smallest, dead_end, most).then_some(mouth)
            }
            [first, second, NONE] => {
                let ends = [first, second].map(|bundle| self.other_end(bundle, vertex));
                // Two bundles between the same two vertices would join into a loop, and are left
                // apart.
                if ends[0] != ends[1] && self.join(first, second, most) {
                    self.ends[first as usize] = ends;
                }
                None
            }
            _ => None,
        }
    }

    /// Returns whether there was room.
    fn join(&mut self, kept: u32, taken: u32, most: u32) -> bool {
        let [kept, taken] = [kept as usize, taken as usize];
        let has_room = self.sizes[kept] + self.sizes[taken] <= most;
        if has_room {
            self.sizes[kept] += self.sizes[taken];
            self.owner[taken] = kept as u32;
            // Swapping two successors splices two rings into one.
            self.next.swap(kept, taken);
        }
        has_room
    }

    /// Each bundle, with its two ends.
    pub fn iter(&self) -> impl Iterator<Item = (u32, [u32; 2])> {
        (0..self.owner.len() as u32)
            .filter(|&edge| self.owner[edge as usize] == edge)
            .map(|bundle| (bundle, self.ends[bundle as usize]))
    }

    pub fn size(&self, bundle: u32) -> usize {
        self.sizes[bundle as usize] as usize
    }

    pub fn edges(&self, bundle: u32) -> impl Iterator<Item = EdgeId> {
        std::iter::successors(Some(bundle), move |&edge| {
            Some(self.next[edge as usize]).filter(|&next| next != bundle)
        })
        .map(EdgeId)
    }
}
