//! The homes that come to an edge by way of its ends, side by side for vector steps.
//!
//! The search of an edge weighs them all again for each stretch, and in a city they are tens of thousands.

use rayon::prelude::*;

use crate::engine::gtree::{LANES, LeafEdge, vectorised};
use crate::engine::market::{Decay, Response};
use crate::engine::network::Ticks;

/// How many batches one thread weighs at a time.
const BATCHES_IN_A_PART: usize = 1024;

/// What some homes give at each end of a stretch.
#[derive(Default, Clone, Copy)]
pub struct AtEnds {
    pub gains: [f64; 2],
    /// The same as if no reach cut it, of those who reach either end.
    pub uncut: [f64; 2],
}

impl AtEnds {
    fn add(&mut self, other: Self) {
        for end in 0..2 {
            self.gains[end] += other.gains[end];
            self.uncut[end] += other.uncut[end];
        }
    }
}

/// One home to a lane.
struct Batch {
    amounts: [f64; LANES],
    bends: [f32; LANES],
    reaches: [Ticks; LANES],
    /// The distances to the edge's first end, and to its last.
    to_ends: [[Ticks; LANES]; 2],
}

/// A lane with no home has no amount, and a bend that leaves its share finite.
const EMPTY: Batch = Batch {
    amounts: [0.0; LANES],
    bends: [1.0; LANES],
    reaches: [0; LANES],
    to_ends: [[0; LANES]; 2],
};

/// Those of one edge.
pub struct Visitors {
    batches: Vec<Batch>,
    count: usize,
}

impl Visitors {
    pub fn with_capacity(homes: usize) -> Self {
        Self {
            batches: Vec::with_capacity(homes.div_ceil(LANES)),
            count: 0,
        }
    }

    #[inline]
    pub fn push(&mut self, response: &Response, [first, last]: [Ticks; 2]) {
        let lane = self.count % LANES;
        if lane == 0 {
            self.batches.push(EMPTY);
        }
        let batch = &mut self.batches[self.count / LANES];
        batch.amounts[lane] = response.amount;
        batch.bends[lane] = response.bend;
        batch.reaches[lane] = response.reach;
        batch.to_ends[0][lane] = first;
        batch.to_ends[1][lane] = last;
        self.count += 1;
    }

    pub fn weigh(&self, decay: Decay, edge: &LeafEdge, stretch: [Ticks; 2]) -> AtEnds {
        let of_part = |batches: &[Batch]| {
            vectorised(
                #[inline(always)]
                // Each arm is compiled for its own decay, with no choice left inside the loop.
                || match decay {
                    Decay::Step => weigh(batches, Decay::Step, edge, stretch),
                    Decay::Saving => weigh(batches, Decay::Saving, edge, stretch),
                    Decay::Pull { rate, base } => {
                        weigh(batches, Decay::Pull { rate, base }, edge, stretch)
                    }
                },
            )
        };
        // The parts are the same on any number of threads, and so are their sums.
        let parts: Vec<AtEnds> = self
            .batches
            .par_chunks(BATCHES_IN_A_PART)
            .map(of_part)
            .collect();
        let mut all = AtEnds::default();
        for part in parts {
            all.add(part);
        }
        all
    }
}

#[inline(always)]
fn weigh(batches: &[Batch], decay: Decay, edge: &LeafEdge, stretch: [Ticks; 2]) -> AtEnds {
    let mut gains = [[0.0; LANES]; 2];
    let mut uncut = [[0.0; LANES]; 2];
    for batch in batches {
        let mut distances = [[0; LANES]; 2];
        for end in 0..2 {
            for (lane, distance) in distances[end].iter_mut().enumerate() {
                let to_ends = [batch.to_ends[0][lane], batch.to_ends[1][lane]];
                *distance = edge.distance_to(stretch[end], to_ends, None);
            }
        }
        for end in 0..2 {
            for lane in 0..LANES {
                let (distance, reach) = (distances[end][lane], batch.reaches[lane]);
                let nearest = distances[0][lane].min(distances[1][lane]);
                let value = batch.amounts[lane] * decay.share(reach, batch.bends[lane], distance);
                gains[end][lane] += if distance <= reach { value } else { 0.0 };
                uncut[end][lane] += if nearest <= reach { value } else { 0.0 };
            }
        }
    }
    let sum = |lanes: [f64; LANES]| lanes.iter().sum();
    AtEnds {
        gains: gains.map(sum),
        uncut: uncut.map(sum),
    }
}
