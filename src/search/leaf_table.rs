//! The distances from every source to the vertices of one leaf, and the scores along its edges.
//!
//! A route to a point on an edge comes in by one of its ends, unless the place stands on that
//! edge. So a row of distances to the vertices gives each source's distance anywhere in the leaf,
//! as one [`Tent`] on each edge, or two on its own.
//!
//! [`LeafTable::edge_bound`] is the edge pruning of Lin et al. (ISPRS IJGI 11(5):314, 2022): a sum
//! is never below the sum of its terms' least values. [`LeafTable::quick_bounds`], which needs no
//! pass over the sources for each edge, is this project's own.

use super::field::{Field, Pull, Visit};
use super::profile::{Profile, Tent};
use super::sources::{FixedScore, FixedWeight};
use crate::gtree::{LANES, Leaf, Node, vectorised};
use crate::network::Ticks;

struct Head {
    weight: FixedWeight,
    cap: Ticks,
    /// For a place inside the leaf, its edge's number there and its offset.
    stands_at: Option<(usize, Ticks)>,
}

/// A row for each source from outside a leaf and each place in it. Edges go by the leaf's numbers.
pub struct LeafTable<'a> {
    leaf: &'a Leaf,
    constant: FixedScore,
    heads: Vec<Head>,
    stride: usize,
    rows: Vec<Ticks>,
}

impl<'a> LeafTable<'a> {
    pub fn new(field: &Field, visit: &Visit, leaf: &'a Leaf) -> Self {
        let node = visit.node;
        let pulls = field.pulls_in(visit);
        let stride = leaf.vertices.len().next_multiple_of(LANES);
        let mut rows = vec![0; stride * (visit.incoming.len() + pulls.len())];
        let mut heads = Vec::with_capacity(visit.incoming.len() + pulls.len());
        let mut free_rows = rows.chunks_exact_mut(stride);
        for (source, row) in visit.incoming.iter().zip(&mut free_rows) {
            node.matrix.min_plus(source.distances, row);
            heads.push(Head {
                weight: source.weight,
                cap: source.cap,
                stands_at: None,
            });
        }
        for (pull, row) in pulls.iter().zip(free_rows) {
            distances_from_inside(pull, node, leaf, row);
            let stands_at = Some(((pull.rank - node.edges.start) as usize, pull.offset));
            heads.push(Head {
                weight: pull.weight,
                cap: pull.reach,
                stands_at,
            });
        }
        Self {
            leaf,
            constant: visit.incoming.constant,
            heads,
            stride,
            rows,
        }
    }

    fn sources(&self) -> impl Iterator<Item = (&Head, &[Ticks])> {
        self.heads.iter().zip(self.rows.chunks_exact(self.stride))
    }

    /// Each source's distance along the edge: one tent, or two for a place that stands on it.
    fn tents(&self, edge: usize) -> impl Iterator<Item = (FixedWeight, Tent, Option<Tent>)> {
        let on = &self.leaf.edges[edge];
        self.sources().map(move |(head, row)| {
            let [left, right] = on.ends.map(|end| row[usize::from(end)]);
            let tent = |span, ends| Tent::new(span, ends, head.cap);
            match head.stands_at {
                Some((own, at)) if own == edge => (
                    head.weight,
                    tent([0, at], [left, 0]),
                    Some(tent([at, on.ticks], [0, right])),
                ),
                _ => (head.weight, tent([0, on.ticks], [left, right]), None),
            }
        })
    }

    /// The exact score at `offset` along the edge.
    pub fn score(&self, edge: usize, offset: Ticks) -> FixedScore {
        let term = |(weight, first, second): (FixedWeight, Tent, Option<Tent>)| {
            let tent = second
                .filter(|tent| tent.start() <= offset)
                .unwrap_or(first);
            FixedScore::from(weight) * FixedScore::from(tent.at(offset))
        };
        self.constant + self.tents(edge).map(term).sum::<FixedScore>()
    }

    /// The paper's edge bound: the sum of each source's own least term on the edge.
    pub fn edge_bound(&self, edge: usize) -> FixedScore {
        let least = |(weight, first, second): (FixedWeight, Tent, Option<Tent>)| {
            let distance = match second {
                None if weight >= 0 => first.lowest(),
                None => first.highest(),
                Some(_) if weight >= 0 => 0,
                Some(second) => first.highest().max(second.highest()),
            };
            FixedScore::from(weight) * FixedScore::from(distance)
        };
        self.constant + self.tents(edge).map(least).sum::<FixedScore>()
    }

    /// Makes `profile` the score along the edge.
    pub fn trace(&self, edge: usize, profile: &mut Profile) {
        profile.begin(self.constant);
        for (weight, first, second) in self.tents(edge) {
            profile.add(weight, first, second);
        }
        profile.finish();
    }

    /// For each edge, a bound that needs only the scores at its ends, true to within the field's
    /// rounding margin.
    pub fn quick_bounds(&self) -> Vec<f64> {
        let mut scores = vec![self.constant as f64; self.stride];
        let mut pulling = 0.0;
        let mut pushing = 0.0;
        let mut has_place = vec![false; self.leaf.edges.len()];
        for (head, row) in self.sources() {
            accumulate(&mut scores, head.weight as f64, head.cap, row);
            *(if head.weight > 0 {
                &mut pulling
            } else {
                &mut pushing
            }) += head.weight.abs() as f64;
            if let Some((edge, _)) = head.stands_at {
                has_place[edge] = true;
            }
        }
        let bound = |(edge, has_place): (&crate::gtree::LeafEdge, bool)| {
            let [left, right] = edge.ends.map(|end| scores[usize::from(end)]);
            let length = f64::from(edge.ticks);
            // The score moves by at most the sum of the influences' sizes per unit of road.
            let by_slope = (left + right - (pulling + pushing) * length) / 2.0;
            // A distance from off the edge is concave along it, so only a push can make a dip.
            if has_place {
                by_slope
            } else {
                by_slope.max(left.min(right) - pushing * length / 2.0)
            }
        };
        self.leaf.edges.iter().zip(has_place).map(bound).collect()
    }
}

/// The distances from a place in the leaf to its vertices: by way of a border, or staying inside.
pub fn distances_from_inside(pull: &Pull, node: &Node, leaf: &Leaf, row: &mut [Ticks]) {
    let mut to_borders = vec![0; node.border_count()];
    pull.distances_to_borders(node, leaf, &mut to_borders);
    node.matrix.min_plus(&to_borders, row);
    leaf.relax_from(pull.exits(node, leaf), row);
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
