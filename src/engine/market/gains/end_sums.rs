//! For each edge of a leaf, the uncut responses at each of its ends, of all who reach either.
//!
//! Most origins reach both ends of an edge or neither, so the sums are kept by vertex, where they
//! take vector steps. Only an edge in which a reach ends, or on which an origin stands, needs more.

use crate::engine::gtree::{LANES, Leaf, vectorised};
use crate::engine::market::response::Row;
use crate::engine::market::{Decay, Response};

pub struct EndSums {
    decay: Decay,
    vertices: usize,
    /// The first vertex of each edge, and the last.
    ends: Vec<[u16; 2]>,
    /// Of those who reach each vertex.
    at_vertices: Vec<f64>,
    /// What each edge's ends have beside that.
    extras: Vec<[f64; 2]>,
    /// Room for the numbers of the edges in which one origin's reach ends.
    cut: Vec<usize>,
}

impl EndSums {
    pub fn new(leaf: &Leaf, decay: Decay) -> Self {
        Self {
            decay,
            vertices: leaf.vertices.len(),
            ends: leaf.edges.iter().map(|edge| edge.ends).collect(),
            at_vertices: vec![0.0; leaf.vertices.len().next_multiple_of(LANES)],
            extras: vec![[0.0; 2]; leaf.edges.len()],
            cut: vec![0; leaf.edges.len()],
        }
    }

    /// Adds one origin's response, or with a `sign` of −1 takes it away.
    pub fn add(&mut self, response: &Response, sign: f64, row: &Row, stands_on: Option<usize>) {
        row.add_to(&mut self.at_vertices, response, sign);
        let distances = &row.distances[..self.vertices];
        let reaches = |end: u16| distances[usize::from(end)] <= response.reach;
        let farthest = vectorised(
            #[inline(always)]
            || distances.iter().copied().fold(0, u32::max),
        );
        // A saving has fallen to nothing at its reach, so it is never cut.
        if farthest > response.reach && self.decay != Decay::Saving {
            // They are listed with no branch, since the processor cannot guess which they are.
            let mut count = 0;
            for (edge, &[first, last]) in self.ends.iter().enumerate() {
                self.cut[count] = edge;
                count += usize::from(reaches(first) != reaches(last));
            }
            for &edge in &self.cut[..count] {
                let beyond = usize::from(reaches(self.ends[edge][0]));
                let vertex = self.ends[edge][beyond];
                self.extras[edge][beyond] += sign * row.uncut(response, vertex.into());
            }
        }
        // On its own edge an origin can be nearer than either end, so there it counts as at its door.
        if let Some(edge) = stands_on {
            let at_door = self.decay.along(&[0], &mut Vec::new()).uncut(response, 0);
            let ends = self.ends[edge];
            let is_counted = ends.into_iter().any(reaches);
            for (end, extra) in ends.into_iter().zip(&mut self.extras[edge]) {
                let counted = if is_counted {
                    row.uncut(response, end.into())
                } else {
                    0.0
                };
                *extra += sign * (at_door - counted);
            }
        }
    }

    pub fn by_edge(&self) -> impl Iterator<Item = [f64; 2]> {
        let of_edge = |(ends, extra): (&[u16; 2], &[f64; 2])| {
            [0, 1].map(|side| self.at_vertices[usize::from(ends[side])] + extra[side])
        };
        self.ends.iter().zip(&self.extras).map(of_edge)
    }
}
