//! The places on one side of a node's borders, as the other side sees them.
//!
//! A route from a place to the other side passes a border, so the place's distances to the borders
//! are all that matters there. Taking the least of them off each, and adding weight times that to
//! a constant, changes no score. Places that are then left with the same distances and the same
//! cap are the same function of the point, so their weights add up into one source. Distant places
//! tend to come in by the same roads, and many merge.
//!
//! Nothing is approximated. The merging is this project's own.

use crate::gtree::{LANES, Matrix, Node, vectorised};
use crate::network::{FAR, Ticks};

/// An influence in fixed point.
pub type FixedWeight = i64;
/// [`FixedWeight`]s times [`Ticks`].
pub type FixedScore = i128;

/// One or more places. At a point beyond the borders it adds
/// `weight × min(cap, min over borders of (distances[border] + from the border to the point))`.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    /// The sum of its places' weights. It may be 0.
    pub weight: FixedWeight,
    /// What is left of the reach, or [`FAR`] where none applies.
    pub cap: Ticks,
    /// To each border, less what went into [`Sources::constant`], then padding.
    pub distances: &'a [Ticks],
}

/// Merged places, seen from the borders of one node.
#[derive(Debug, Default)]
pub struct Sources {
    /// What the sources add to every point alike.
    pub constant: FixedScore,
    /// The number of borders, padded as a matrix pads it.
    stride: usize,
    heads: Vec<(FixedWeight, Ticks)>,
    distances: Vec<Ticks>,
    /// One for each source that was merged, in order.
    links: Vec<Link>,
}

/// What became of a source in a merge. It does not depend on any weight.
#[derive(Debug, Clone, Copy)]
struct Link {
    /// The source that it joined, or [`NOWHERE`] if it is out of reach.
    to: u32,
    /// What was taken off its distances and put into the constant.
    nearest: Ticks,
}

const NOWHERE: u32 = u32::MAX;

impl Sources {
    pub fn len(&self) -> usize {
        self.heads.len()
    }

    #[inline(always)]
    pub fn iter(&self) -> impl Iterator<Item = Source<'_>> {
        let rows = self
            .heads
            .iter()
            .zip(self.distances.chunks_exact(self.stride.max(1)));
        rows.map(|(&(weight, cap), distances)| Source {
            weight,
            cap,
            distances,
        })
    }

    /// Repeats the merge that made these sources, now that what it `carried` has other weights.
    pub fn reweigh(&mut self, carried: [&Self; 2]) {
        self.heads.iter_mut().for_each(|head| head.0 = 0);
        self.constant = carried[0].constant + carried[1].constant;
        for (&(weight, _), link) in carried
            .iter()
            .flat_map(|sources| &sources.heads)
            .zip(&self.links)
        {
            self.constant += FixedScore::from(weight) * FixedScore::from(link.nearest);
            if link.to != NOWHERE {
                self.heads[link.to as usize].0 += weight;
            }
        }
    }

    /// Frees the spare room, and the distances too if the sources will only be reweighed and carried.
    pub fn shrink(&mut self, keep_distances: bool) {
        self.distances.truncate(if keep_distances {
            self.len() * self.stride
        } else {
            0
        });
        self.distances.shrink_to_fit();
        self.heads.shrink_to_fit();
    }

    /// A score that these sources, coming in over the node's borders, stay above on all its roads.
    pub fn least_in(&self, node: &Node) -> FixedScore {
        // Each source is 0 from its nearest border, so the positive ones add nothing here.
        let pushes = self.iter().filter(|source| source.weight < 0);
        let farthest = |source: Source| farthest(source.distances, &node.high).min(source.cap);
        self.constant
            + pushes
                .map(|source| FixedScore::from(source.weight) * FixedScore::from(farthest(source)))
                .sum::<FixedScore>()
    }
}

fn farthest(distances: &[Ticks], high: &[Ticks]) -> Ticks {
    distances
        .iter()
        .zip(high)
        .map(|(distance, high)| distance + high)
        .fold(FAR, Ticks::min)
}

/// Collects sources, adding up those whose distances differ only by a constant.
pub struct Merger<'a> {
    sources: Sources,
    /// For sources that enter a node, its `high`: a cap that cannot be met there is dropped.
    high: Option<&'a [Ticks]>,
    /// Open addressing; an entry is a source's number plus one.
    table: Vec<u32>,
}

impl<'a> Merger<'a> {
    /// No more than `most` sources may be added.
    pub fn new(borders: usize, high: Option<&'a [Ticks]>, most: usize) -> Self {
        let stride = borders.next_multiple_of(LANES);
        let sources = Sources {
            constant: 0,
            stride,
            heads: Vec::with_capacity(most),
            distances: Vec::with_capacity(most * stride),
            links: Vec::with_capacity(most),
        };
        Self {
            sources,
            high,
            table: vec![0; (3 * most + 1).next_power_of_two()],
        }
    }

    /// Adds sources as they are seen from the far side of `matrix`.
    pub fn carry(&mut self, sources: &Sources, matrix: &Matrix) {
        self.sources.constant += sources.constant;
        if sources.len() > 0 && self.sources.stride > 0 {
            vectorised(
                #[inline(always)]
                || {
                    for source in sources.iter() {
                        self.add(
                            source.weight,
                            source.cap,
                            #[inline(always)]
                            |row| matrix.min_plus_inline(source.distances, row),
                        );
                    }
                },
            );
        }
    }

    /// Adds the source whose padded row of distances `fill` writes.
    #[inline(always)]
    pub fn add(&mut self, weight: FixedWeight, mut cap: Ticks, fill: impl FnOnce(&mut [Ticks])) {
        let Sources {
            constant,
            stride,
            heads,
            distances,
            links,
        } = &mut self.sources;
        // The row after the last source is scratch, until it turns out to be a new one.
        let start = heads.len() * *stride;
        if distances.len() == start {
            distances.resize(start + *stride, 0);
        }
        let (earlier, new) = distances.split_at_mut(start);
        fill(new);
        let blocks = new.as_chunks_mut::<LANES>().0;
        let nearest = blocks
            .iter()
            .map(|block| block.iter().copied().fold(FAR, Ticks::min))
            .fold(cap, Ticks::min);
        *constant += FixedScore::from(weight) * FixedScore::from(nearest);
        if nearest == cap {
            links.push(Link {
                to: NOWHERE,
                nearest,
            });
            return;
        }
        let mut mixed = [0_u32; LANES];
        for block in blocks.iter_mut() {
            *block = std::array::from_fn(|lane| block[lane].min(cap).wrapping_sub(nearest));
            mixed = std::array::from_fn(|lane| {
                (mixed[lane].rotate_left(7) ^ block[lane]).wrapping_mul(MIXERS[lane])
            });
        }
        if cap != FAR {
            cap -= nearest;
            if self
                .high
                .is_some_and(|high| farthest(blocks.as_flattened(), high) <= cap)
            {
                cap = FAR;
            }
        }

        let mask = self.table.len() - 1;
        let hash = mixed.into_iter().fold(cap, u32::wrapping_add);
        let mut slot = (u64::from(hash).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 40) as usize & mask;
        while let Some(known) = (self.table[slot] as usize).checked_sub(1) {
            let other = earlier[known * *stride..].as_chunks::<LANES>().0;
            if heads[known].1 == cap && blocks.iter().zip(other).all(|(a, b)| a == b) {
                heads[known].0 += weight;
                links.push(Link {
                    to: known as u32,
                    nearest,
                });
                return;
            }
            slot = (slot + 1) & mask;
        }
        links.push(Link {
            to: heads.len() as u32,
            nearest,
        });
        heads.push((weight, cap));
        self.table[slot] = heads.len() as u32;
    }

    pub fn finish(self) -> Sources {
        self.sources
    }
}

/// An odd multiplier for each lane of the hash.
const MIXERS: [u32; LANES] = [
    0x85EB_CA6B,
    0xC2B2_AE35,
    0x27D4_EB2F,
    0x1656_67B1,
    0x9E37_79B1,
    0x7FEB_352D,
    0x846C_A68B,
    0x2C1B_3C6D,
];
