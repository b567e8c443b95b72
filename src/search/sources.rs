//! The places on one side of a node's borders, as the other side sees them.

use crate::gtree::Node;
use crate::network::{FAR, Ticks};

/// An influence in fixed point.
pub type Weight = i64;
/// [`Weight`]s times [`Ticks`].
pub type Score = i128;

/// One or more places. At a point beyond the borders it adds
/// `weight × min(cap, min over borders of (distances[border] + from the border to the point))`.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub weight: Weight,
    pub cap: Ticks,
    pub distances: &'a [Ticks],
}

#[derive(Debug, Default)]
pub struct Sources {
    /// What the sources add to every point alike.
    pub constant: Score,
    borders: usize,
    heads: Vec<(Weight, Ticks)>,
    distances: Vec<Ticks>,
}

impl Sources {
    pub fn len(&self) -> usize {
        self.heads.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = Source<'_>> {
        let rows = self.heads.iter().zip(self.distances.chunks_exact(self.borders.max(1)));
        rows.map(|(&(weight, cap), distances)| Source { weight, cap, distances })
            .filter(|source| source.weight != 0)
    }

    /// A score that these sources, coming in over the node's borders, stay above on all its roads.
    pub fn least_in(&self, node: &Node) -> Score {
        // Each source is 0 from its nearest border, so the positive ones add nothing here.
        let pushes = self.iter().filter(|source| source.weight < 0);
        let farthest = |source: Source| farthest(source.distances, &node.high).min(source.cap);
        self.constant
            + pushes.map(|source| Score::from(source.weight) * Score::from(farthest(source))).sum::<Score>()
    }
}

fn farthest(distances: &[Ticks], high: &[Ticks]) -> Ticks {
    distances.iter().zip(high).map(|(distance, high)| distance + high).fold(FAR, Ticks::min)
}

/// Collects sources, adding up those whose distances differ only by a constant.
pub struct Merger<'a> {
    sources: Sources,
    /// The columns of the added rows that are the borders.
    columns: &'a [u32],
    /// For sources that enter a node, its `high`: a cap that cannot be met there is dropped.
    high: Option<&'a [Ticks]>,
    /// Open addressing; an entry is a source's number plus one.
    table: Vec<u32>,
}

impl<'a> Merger<'a> {
    /// No more than `most` sources may be added.
    pub fn new(columns: &'a [u32], high: Option<&'a [Ticks]>, most: usize, constant: Score) -> Self {
        let (heads, distances) = (Vec::with_capacity(most), Vec::with_capacity(most * columns.len()));
        let sources = Sources { constant, borders: columns.len(), heads, distances };
        Self { sources, columns, high, table: vec![0; (2 * most + 1).next_power_of_two()] }
    }

    #[inline]
    pub fn add(&mut self, weight: Weight, mut cap: Ticks, row: &[Ticks]) {
        let Sources { constant, borders, heads, distances } = &mut self.sources;
        let start = distances.len();
        let mut nearest = cap;
        distances.extend(self.columns.iter().map(|&column| {
            let distance = row[column as usize].min(cap);
            nearest = nearest.min(distance);
            distance
        }));
        *constant += Score::from(weight) * Score::from(nearest);
        if nearest == cap {
            return distances.truncate(start);
        }
        let (earlier, new) = distances.split_at_mut(start);
        let mut hash = 0_u32;
        for distance in new.iter_mut() {
            *distance -= nearest;
            hash = hash.rotate_left(5).wrapping_add(*distance);
        }
        if cap != FAR {
            cap -= nearest;
            if self.high.is_some_and(|high| farthest(new, high) <= cap) {
                cap = FAR;
            }
        }

        let mask = self.table.len() - 1;
        let mut slot = (u64::from(hash ^ cap).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32) as usize & mask;
        while let Some(known) = (self.table[slot] as usize).checked_sub(1) {
            if heads[known].1 == cap && earlier[known * *borders..][..*borders] == *new {
                heads[known].0 += weight;
                return distances.truncate(start);
            }
            slot = (slot + 1) & mask;
        }
        heads.push((weight, cap));
        self.table[slot] = heads.len() as u32;
    }

    pub fn finish(self) -> Sources {
        self.sources
    }
}
