//! Origins on their way through the tree, and their trips within one leaf.

use crate::engine::gtree::{
    LANES, Leaf, LeafEdge, Matrix, Node, least_of, vectorised, vectorised_for_rows,
};
use crate::engine::network::{FAR, Ticks};

/// Where some trips begin.
#[derive(Debug, Clone, Copy)]
pub struct Origin {
    /// What its owner knows it by.
    pub number: u32,
    /// Its edge's place in the tree's order.
    pub rank: u32,
    /// From that edge's first end.
    pub offset: Ticks,
    /// The longest trip that counts.
    pub reach: Ticks,
}

impl Origin {
    /// Its edge's number in the leaf that holds it.
    pub fn edge_in(&self, node: &Node) -> usize {
        (self.rank - node.edges.start) as usize
    }
}

/// Given an origin's number and its own reach, how far it is to be followed, if at all.
pub trait ReachOf: Fn(u32, Ticks) -> Option<Ticks> + Sync {}

impl<F: Fn(u32, Ticks) -> Option<Ticks> + Sync> ReachOf for F {}

/// Origins as they reach the borders of one node.
#[derive(Debug, Default)]
pub struct Travellers {
    stride: usize,
    /// Each one's number and reach.
    heads: Vec<(u32, Ticks)>,
    rows: Vec<Ticks>,
}

impl Travellers {
    pub fn at(node: &Node) -> Self {
        Self {
            stride: node.border_count().next_multiple_of(LANES),
            ..Self::default()
        }
    }

    #[inline(always)]
    fn iter(&self) -> impl Iterator<Item = (&(u32, Ticks), &[Ticks])> {
        self.heads
            .iter()
            .zip(self.rows.chunks_exact(self.stride.max(1)))
    }

    /// Adds the one whose distances `fill` writes.
    pub fn add(&mut self, head: (u32, Ticks), fill: impl FnOnce(&mut [Ticks])) {
        let start = self.heads.len() * self.stride;
        self.rows.resize(start + self.stride, 0);
        fill(&mut self.rows[start..]);
        self.heads.push(head);
    }

    pub fn is_empty(&self) -> bool {
        self.heads.is_empty()
    }

    /// Adds some origins of a leaf, each with its reach. `distances` lead from its vertices to our borders.
    pub fn set_out(
        &mut self,
        node: &Node,
        leaf: &Leaf,
        distances: &Matrix,
        starts: &[(Origin, Ticks)],
    ) {
        self.stride = distances.stride;
        let start = self.rows.len();
        self.rows.resize(start + starts.len() * self.stride, 0);
        self.heads
            .extend(starts.iter().map(|&(origin, reach)| (origin.number, reach)));
        vectorised(
            #[inline(always)]
            || {
                for ((origin, _), row) in starts
                    .iter()
                    .zip(self.rows[start..].chunks_exact_mut(distances.stride))
                {
                    let [(left, to_left), (right, to_right)] =
                        leaf.edges[origin.edge_in(node)].exits(origin.offset);
                    let onward = distances
                        .row(left as usize)
                        .iter()
                        .zip(distances.row(right as usize));
                    for (cell, (by_left, by_right)) in row.iter_mut().zip(onward) {
                        *cell = to_left
                            .wrapping_add(*by_left)
                            .min(to_right.wrapping_add(*by_right));
                    }
                }
            },
        );
    }

    /// Each one's distance to a point, which is this far from each border.
    fn onward(&self, from_borders: &[Ticks]) -> Vec<Ticks> {
        let mut distances = vec![0; self.heads.len()];
        vectorised_for_rows(
            self.stride,
            #[inline(always)]
            |stride| {
                for (distance, row) in distances
                    .iter_mut()
                    .zip(self.rows.chunks_exact(stride.max(1)))
                {
                    let by_each = row
                        .iter()
                        .zip(&from_borders[..stride])
                        .map(|(to, on)| to.wrapping_add(*on));
                    *distance = by_each.fold(FAR, Ticks::min);
                }
            },
        );
        distances
    }

    /// Adds those of `others` that are to be followed, as they arrive on the far side of `matrix`.
    pub fn carry(&mut self, others: &Self, matrix: &Matrix, reach_of: &impl ReachOf) {
        let start = self.heads.len() * self.stride;
        self.rows
            .resize(start + others.heads.len() * self.stride, 0);
        self.heads.reserve(others.heads.len());
        vectorised_for_rows(
            self.stride,
            #[inline(always)]
            |stride| {
                let counted = others.iter().filter_map(|(&(number, reach), row)| {
                    Some(((number, reach_of(number, reach)?), row))
                });
                let free = self.rows[start..].chunks_exact_mut(stride.max(1));
                for ((head, distances), row) in counted.zip(free) {
                    matrix.min_plus_inline(distances, row);
                    self.heads.push(head);
                }
            },
        );
    }

    /// Drops those that reach no border.
    pub fn drop_spent(&mut self) {
        let mut kept = 0;
        vectorised_for_rows(
            self.stride,
            #[inline(always)]
            |stride| {
                for own in 0..self.heads.len() {
                    let row = own * stride..(own + 1) * stride;
                    let is_in_reach = least_of(&self.rows[row.clone()]) <= self.heads[own].1;
                    self.rows.copy_within(row, kept * stride);
                    self.heads[kept] = self.heads[own];
                    kept += usize::from(is_in_reach);
                }
            },
        );
        self.heads.truncate(kept);
        self.rows.truncate(kept * self.stride);
    }

    pub fn shrink(&mut self) {
        self.rows.shrink_to_fit();
    }
}

/// One origin's trips to all of a leaf.
pub struct Trips<'a> {
    /// The origin's.
    pub number: u32,
    /// For an origin inside the leaf, its edge's number there.
    pub stands_on: Option<usize>,
    /// The distance to each vertex, and perhaps to each sample.
    pub row: &'a [Ticks],
}

/// How one origin comes to one edge.
#[derive(Clone, Copy)]
pub struct Way {
    /// The origin's.
    pub number: u32,
    /// The longest trip that counts.
    pub reach: Ticks,
    /// The distance to each end.
    pub to_ends: [Ticks; 2],
    /// Its offset, if it stands on the edge.
    pub stands_at: Option<Ticks>,
}

/// All the origins that reach one leaf.
pub struct LeafTrips<'a> {
    /// The leaf, in the tree of their traffic.
    pub node: &'a Node,
    /// Its roads.
    pub leaf: &'a Leaf,
    incoming: Travellers,
    /// Those on its roads.
    inside: Vec<Origin>,
}

impl<'a> LeafTrips<'a> {
    /// `None` unless the node is a leaf.
    pub fn new(
        node: &'a Node,
        incoming: Travellers,
        inside: &[Origin],
        reach_of: &impl ReachOf,
    ) -> Option<Self> {
        let leaf = node.leaf()?;
        let followed = |origin: &Origin| {
            Some(Origin {
                reach: reach_of(origin.number, origin.reach)?,
                ..*origin
            })
        };
        Some(Self {
            node,
            leaf,
            incoming,
            inside: inside.iter().filter_map(followed).collect(),
        })
    }

    /// How many origins there are.
    pub fn size(&self) -> usize {
        self.incoming.heads.len() + self.inside.len()
    }

    /// Calls `visit` with each origin's distances to the vertices, and if asked, to the samples.
    pub fn each(&self, with_samples: bool, mut visit: impl FnMut(Trips)) {
        let padded = self.leaf.vertices.len().next_multiple_of(LANES);
        let mut row = vec![
            0;
            if with_samples {
                self.node.matrix.stride
            } else {
                padded
            }
        ];
        for (&(number, _), distances) in self.incoming.iter() {
            self.node.matrix.min_plus(distances, &mut row);
            visit(Trips {
                number,
                stands_on: None,
                row: &row,
            });
        }
        for origin in &self.inside {
            let edge = origin.edge_in(self.node);
            self.node.distances_to_vertices(
                self.leaf,
                &self.leaf.edges[edge],
                origin.offset,
                &mut row[..padded],
            );
            if with_samples {
                self.leaf
                    .fill_samples_from(&self.leaf.edges[edge], origin.offset, &mut row);
            }
            visit(Trips {
                number: origin.number,
                stands_on: Some(edge),
                row: &row,
            });
        }
    }

    /// Calls `visit` for each origin that reaches some of the edge with this number.
    pub fn each_to_edge(&self, number: usize, mut visit: impl FnMut(Way)) {
        let LeafEdge { ends, .. } = self.leaf.edges[number];
        let [first, last] = ends.map(|end| {
            let mut from_borders = vec![FAR; self.incoming.stride];
            for (border, distance) in from_borders
                .iter_mut()
                .enumerate()
                .take(self.node.border_count())
            {
                *distance = self.node.matrix.row(border)[usize::from(end)];
            }
            self.incoming.onward(&from_borders)
        });
        for ((&(number, reach), first), last) in self.incoming.heads.iter().zip(first).zip(last) {
            if first.min(last) <= reach {
                visit(Way {
                    number,
                    reach,
                    to_ends: [first, last],
                    stands_at: None,
                });
            }
        }
        if self.inside.is_empty() {
            return;
        }
        let from_vertices = ends.map(|end| self.node.distances_to_vertex(self.leaf, end.into()));
        for origin in &self.inside {
            let [(left, to_left), (right, to_right)] =
                self.leaf.edges[origin.edge_in(self.node)].exits(origin.offset);
            let to_ends = from_vertices.each_ref().map(|onward| {
                (to_left + onward[left as usize])
                    .min(to_right + onward[right as usize])
                    .min(FAR)
            });
            let stands_at = (origin.edge_in(self.node) == number).then_some(origin.offset);
            if stands_at.is_some() || to_ends[0].min(to_ends[1]) <= origin.reach {
                visit(Way {
                    number: origin.number,
                    reach: origin.reach,
                    to_ends,
                    stands_at,
                });
            }
        }
    }
}
