//! The places on one side of a node's borders, as the other side sees them.
//!
//! A route from a place to the other side passes a border, so the place's distances to the borders
//! are all that matters there. Taking the least of them off each, and adding weight times that to
//! a constant, changes no score. Places that are then left with the same distances and the same
//! cap are the same function of the point, so their weights add up into one source. Distant places
//! tend to come in by the same roads, and many merge.
//!
//! Nothing is approximated. The merging is this project's own.

use crate::engine::gtree::{LANES, Matrix, Node, least_of, vectorised_for_rows};
use crate::engine::network::{FAR, Ticks};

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
    links: Vec<MergeLink>,
}

/// What became of a source in a merge. It does not depend on any weight.
#[derive(Debug, Clone, Copy)]
struct MergeLink {
    /// The source that it joined, or [`NOWHERE`] if it is out of reach. Until the merge, its hash.
    to: u32,
    /// What was taken off its distances and put into the constant.
    nearest: Ticks,
}

const NOWHERE: u32 = u32::MAX;
/// After a merge of fewer, giving back the spare room would only cost time.
const MANY_SOURCES: usize = 2000;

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
        for head in &mut self.heads {
            head.0 = 0;
        }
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

/// A distance that no point of a node exceeds, from a source with these `distances` to its borders.
fn farthest(distances: &[Ticks], high: &[Ticks]) -> Ticks {
    distances
        .iter()
        .zip(high)
        .map(|(distance, high)| distance + high)
        .fold(FAR, Ticks::min)
}

/// Collects sources, adding up those whose distances differ only by a constant.
///
/// The rows are worked out, then shifted, then merged, each in a loop of its own. Each loop is then
/// simple enough for the compiler to vectorise, and for the processor to run several sources ahead.
pub struct Merger<'a> {
    /// Not merged yet: every source has a row of its own.
    sources: Sources,
    /// For sources that enter a node, its `high`: a cap that cannot be met there is dropped.
    high: Option<&'a [Ticks]>,
}

impl<'a> Merger<'a> {
    /// No more than `most` sources may be added.
    pub fn new(borders: usize, high: Option<&'a [Ticks]>, most: usize) -> Self {
        let stride = borders.next_multiple_of(LANES);
        let sources = Sources {
            constant: 0,
            stride,
            heads: Vec::with_capacity(most),
            distances: vec![0; most * stride],
            links: Vec::new(),
        };
        Self { sources, high }
    }

    /// Adds sources as they are seen from the far side of `matrix`.
    pub fn carry(&mut self, carried: &Sources, matrix: &Matrix) {
        let sources = &mut self.sources;
        sources.constant += carried.constant;
        if carried.len() == 0 || sources.stride == 0 {
            return;
        }
        let free = &mut sources.distances[sources.heads.len() * sources.stride..];
        let rows = &carried.distances[..carried.len() * carried.stride];
        matrix.min_plus_each(rows, carried.stride, free);
        sources.heads.extend_from_slice(&carried.heads);
    }

    /// Adds the source whose padded row of distances `fill` writes.
    pub fn add(&mut self, weight: FixedWeight, cap: Ticks, fill: impl FnOnce(&mut [Ticks])) {
        let sources = &mut self.sources;
        fill(&mut sources.distances[sources.heads.len() * sources.stride..][..sources.stride]);
        sources.heads.push((weight, cap));
    }

    pub fn finish(mut self) -> Sources {
        vectorised_for_rows(
            self.sources.stride,
            #[inline(always)]
            |stride| {
                self.shift(stride);
                self.merge(stride);
            },
        );
        // The rows that have merged away would be most of the memory of a city's homes.
        if self.sources.links.len() > MANY_SOURCES {
            self.sources.shrink(true);
        }
        self.sources
    }

    /// Moves each row's least distance into the constant.
    #[inline(always)]
    fn shift(&mut self, stride: usize) {
        let Sources {
            constant,
            heads,
            distances,
            links,
            ..
        } = &mut self.sources;
        let mut moved = 0;
        links.resize(
            heads.len(),
            MergeLink {
                to: NOWHERE,
                nearest: 0,
            },
        );
        for (own, ((weight, cap), link)) in heads.iter_mut().zip(links).enumerate() {
            let row = &mut distances[own * stride..][..stride];
            let nearest = least_of(row).min(*cap);
            link.nearest = nearest;
            moved += FixedScore::from(*weight) * FixedScore::from(nearest);
            // Out of reach: the source adds the same everywhere, and that is in the constant now.
            if nearest == *cap {
                continue;
            }
            // Distances past the cap all count alike, and clipping them lets more rows merge.
            for block in row.as_chunks_mut::<LANES>().0 {
                *block = block.map(|distance| distance.min(*cap).wrapping_sub(nearest));
            }
            if *cap != FAR {
                *cap -= nearest;
                // A cap that no point of the node meets would only keep equal rows apart.
                if self.high.is_some_and(|high| farthest(row, high) <= *cap) {
                    *cap = FAR;
                }
            }
            link.to = hash(row, *cap);
        }
        *constant += moved;
    }

    /// Moves the rows that differ to the front, and points each link at its row.
    #[inline(always)]
    fn merge(&mut self, stride: usize) {
        let Sources {
            heads,
            distances,
            links,
            ..
        } = &mut self.sources;
        // Open addressing; an entry is a source's number plus one.
        let mut table = vec![0_u32; (4 * heads.len()).next_power_of_two()];
        let mask = table.len() - 1;
        let mut kept = 0;
        for (own, link) in links.iter_mut().enumerate() {
            if link.to == NOWHERE {
                continue;
            }
            let (weight, cap) = heads[own];
            let row = own * stride..(own + 1) * stride;
            let mut slot = link.to as usize & mask;
            while let Some(known) = (table[slot] as usize).checked_sub(1) {
                let other = &distances[known * stride..][..stride];
                if heads[known].1 == cap && are_equal(other, &distances[row.clone()]) {
                    break;
                }
                slot = (slot + 1) & mask;
            }
            if table[slot] == 0 {
                // `kept` never passes `own`, so this overwrites no row that is still to be read.
                distances.copy_within(row, kept * stride);
                heads[kept] = (0, cap);
                kept += 1;
                table[slot] = kept as u32;
            }
            link.to = table[slot] - 1;
            heads[link.to as usize].0 += weight;
        }
        heads.truncate(kept);
    }
}

/// Compares two rows block by block, which inlines where comparing the slices would make a call.
#[inline(always)]
fn are_equal(row: &[Ticks], other: &[Ticks]) -> bool {
    let blocks = row.as_chunks::<LANES>().0.iter();
    blocks
        .zip(other.as_chunks::<LANES>().0)
        .all(|(a, b)| a == b)
}

/// A hash of a source's row and cap. It has 24 bits, so it is never [`NOWHERE`].
#[inline(always)]
fn hash(row: &[Ticks], cap: Ticks) -> u32 {
    let mut mixed = u64::from(cap);
    for block in row.as_chunks::<LANES>().0 {
        let products = block
            .iter()
            .zip(MIXERS)
            .map(|(cell, mixer)| cell.wrapping_mul(mixer));
        mixed ^= u64::from(products.fold(0, u32::wrapping_add));
        mixed = mixed.wrapping_mul(0x9E37_79B9_7F4A_7C15);
    }
    (mixed >> 40) as u32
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
