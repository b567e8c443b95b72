//! The distances from every source to the vertices of one leaf, and the scores along its edges.
//!
//! A route to a point on an edge comes in by one of its ends, unless the place stands on that
//! edge. So a row of distances to the vertices gives each source's distance anywhere in the leaf,
//! as one [`Course`] on each edge.
//!
//! [`LeafTable::edge_bound`] is the edge pruning of Lin et al. (ISPRS IJGI 11(5):314, 2022): a sum
//! is never below the sum of its terms' least values. [`LeafTable::quick_bounds`], which needs no
//! pass over the sources for each edge, is this project's own.

use super::field::Visit;
use super::profile::{Course, Profile};
use super::sources::{FixedScore, FixedWeight};
use crate::engine::gtree::{LANES, Leaf, LeafEdge, vectorised};
use crate::engine::network::Ticks;

/// All that a row of the table needs beside its distances.
struct Head<'a> {
    weight: FixedWeight,
    cap: Ticks,
    /// The leaf's edges as its own tree has them, one-way or not.
    edges: &'a [LeafEdge],
    /// For a place inside the leaf, its edge's number there and its offset.
    stands_at: Option<(usize, Ticks)>,
}

/// A row for each source from outside a leaf and each place in it. Edges go by the leaf's numbers.
pub struct LeafTable<'a> {
    /// An edge is one-way here if it is so for any source.
    edges: &'a [LeafEdge],
    constant: FixedScore,
    heads: Vec<Head<'a>>,
    stride: usize,
    rows: Vec<Ticks>,
}

impl<'a> LeafTable<'a> {
    pub fn new(visit: &Visit<'a>, leaf: &'a Leaf) -> Self {
        // Vertices come first among the matrix's columns, so a short row leaves out the samples.
        let stride = leaf.vertices.len().next_multiple_of(LANES);
        let count = visit.sources()
            + visit
                .arrivals
                .iter()
                .map(|arrival| arrival.pulls().len())
                .sum::<usize>();
        let mut table = Self {
            edges: &leaf.edges,
            constant: 0,
            heads: Vec::with_capacity(count),
            stride,
            rows: vec![0; stride * count],
        };
        let mut free_rows = table.rows.chunks_exact_mut(stride);
        for arrival in &visit.arrivals {
            let node = arrival.node;
            let Some(leaf) = node.leaf() else { continue };
            let edges = &leaf.edges;
            // The layer that obeys the traffic comes last.
            table.edges = edges;
            table.constant += arrival.incoming.constant;
            for (source, row) in arrival.incoming.iter().zip(&mut free_rows) {
                node.matrix.min_plus(source.distances, row);
                table.heads.push(Head {
                    weight: source.weight,
                    cap: source.cap,
                    edges,
                    stands_at: None,
                });
            }
            for (pull, row) in arrival.pulls().iter().zip(&mut free_rows) {
                node.distances_to_vertices(leaf, pull.edge(node, leaf), pull.offset, row);
                let stands_at = Some(((pull.rank - node.edges.start) as usize, pull.offset));
                table.heads.push(Head {
                    weight: pull.weight,
                    cap: pull.reach,
                    edges,
                    stands_at,
                });
            }
        }
        table
    }

    fn sources(&self) -> impl Iterator<Item = (&Head<'a>, &[Ticks])> {
        self.heads.iter().zip(self.rows.chunks_exact(self.stride))
    }

    /// Each source's distance along the edge.
    fn courses(&self, edge: usize) -> impl Iterator<Item = (FixedWeight, Course)> {
        self.sources().map(move |(head, row)| {
            let on = &head.edges[edge];
            let stands_at = head
                .stands_at
                .filter(|&(own, _)| own == edge)
                .map(|(_, at)| at);
            (
                head.weight,
                Course::new(
                    on,
                    on.ends.map(|end| row[usize::from(end)]),
                    stands_at,
                    head.cap,
                ),
            )
        })
    }

    /// The sum over the sources of weight times `distance`.
    fn sum(&self, edge: usize, distance: impl Fn(FixedWeight, Course) -> i64) -> FixedScore {
        let term = |(weight, course)| {
            FixedScore::from(weight) * FixedScore::from(distance(weight, course))
        };
        self.constant + self.courses(edge).map(term).sum::<FixedScore>()
    }

    /// The exact score at `offset` along the edge.
    pub fn score(&self, edge: usize, offset: Ticks) -> FixedScore {
        self.sum(edge, |_, course| course.at(offset))
    }

    /// The sum over the whole leaf, if no source comes near enough to change it.
    pub fn sum_if_level(&self) -> Option<FixedScore> {
        self.heads.is_empty().then_some(self.constant)
    }

    /// Makes `sums` the score at `count` evenly spaced points of the edge, its ends among them.
    pub fn sums_along(&self, edge: usize, count: usize, sums: &mut Vec<f64>) {
        let step = f64::from(self.edges[edge].ticks) / (count - 1) as f64;
        let mut level = self.constant as f64;
        sums.clear();
        sums.resize(count, 0.0);
        for (weight, course) in self.courses(edge) {
            // Most sources of a leaf are out of reach of most of its edges.
            if course.lowest() == course.highest() {
                level += weight as f64 * course.lowest() as f64;
                continue;
            }
            for (sum, point) in sums.iter_mut().zip(0_u32..) {
                *sum += weight as f64 * course.at((step * f64::from(point)) as Ticks) as f64;
            }
        }
        for sum in sums {
            *sum += level;
        }
    }

    /// The paper's edge bound: the sum of each source's own least term on the edge.
    pub fn edge_bound(&self, edge: usize) -> FixedScore {
        self.sum(edge, |weight, course| {
            if weight >= 0 {
                course.lowest()
            } else {
                course.highest()
            }
        })
    }

    /// Makes `profile` the score along the edge.
    pub fn trace(&self, edge: usize, profile: &mut Profile) {
        profile.begin(self.constant);
        for (weight, course) in self.courses(edge) {
            profile.add(weight, course);
        }
        profile.finish();
    }

    /// For each edge, a bound that needs only the scores at its ends, true to within the field's
    /// rounding margin.
    pub fn quick_bounds(&self) -> Vec<f64> {
        let mut scores = vec![self.constant as f64; self.stride];
        let mut pulling = 0.0;
        let mut pushing = 0.0;
        let mut has_place = vec![false; self.edges.len()];
        for (head, row) in self.sources() {
            accumulate(&mut scores, head.weight as f64, head.cap, row);
            let size = head.weight.abs() as f64;
            if head.weight > 0 {
                pulling += size;
            } else {
                pushing += size;
            }
            if let Some((edge, _)) = head.stands_at {
                has_place[edge] = true;
            }
        }
        let bound = |(edge, has_place): (&LeafEdge, bool)| {
            let [left, right] = edge.ends.map(|end| scores[usize::from(end)]);
            let length = f64::from(edge.ticks);
            // The score moves by at most the sum of the influences' sizes per unit of road. Along a
            // one-way street it may also drop, but never leap.
            let most_change = (pulling + pushing) * length;
            let by_slope = if edge.one_way {
                right - most_change
            } else {
                (left + right - most_change) / 2.0
            };
            // A distance from off the edge is concave along it, so only a push can make a dip.
            if has_place {
                by_slope
            } else {
                by_slope.max(left.min(right) - pushing * length / 2.0)
            }
        };
        self.edges.iter().zip(has_place).map(bound).collect()
    }
}

/// `scores[i] += weight × min(distances[i], cap)`.
pub fn accumulate(scores: &mut [f64], weight: f64, cap: Ticks, distances: &[Ticks]) {
    vectorised(
        #[inline(always)]
        || {
            for (score, &distance) in scores.iter_mut().zip(distances) {
                // Through `i32`, which holds any distance and has a vector conversion.
                *score += weight * f64::from(distance.min(cap) as i32);
            }
        },
    );
}
