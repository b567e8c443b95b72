//! The point of one edge that gains the most.
//!
//! The edge is halved again and again. Each stretch has a ceiling, as the whole edge has, and is
//! dropped once that cannot beat the best point so far. Offsets are whole numbers, so for steps and
//! savings this ends at the exact best point, and for pulls it ends within [`TOLERANCE`].

use std::collections::BinaryHeap;

use super::Responses;
use super::visitors::Visitors;
use crate::engine::catchment::{LeafTrips, Way};
use crate::engine::gtree::LeafEdge;
use crate::engine::market::{Decay, Response};
use crate::engine::network::{Spot, Ticks};

/// Under `share`, no point gains more than this share above the one that is found.
pub const TOLERANCE: f64 = 2e-4;
/// Two sums of savings that differ by less than this share are equal but for rounding.
const ROUNDING: f64 = 1e-13;

/// A gain as a key that sorts as it does.
pub fn sortable(gain: f64) -> u64 {
    // The bits of positive floats are in the same order as their values.
    if gain > 0.0 { gain.to_bits() } else { 0 }
}

/// The best point so far, with its gain.
pub struct Best {
    tolerance: f64,
    /// `None` until a point has been tried.
    pub found: Option<(f64, Spot)>,
}

impl Best {
    pub fn new(decay: Decay) -> Self {
        let tolerance = match decay {
            Decay::Step => 0.0,
            Decay::Saving => ROUNDING,
            Decay::Pull { .. } => TOLERANCE,
        };
        Self {
            tolerance,
            found: None,
        }
    }

    /// `ceiling` is [`sortable`].
    pub fn may_lose_to(&self, ceiling: u64) -> bool {
        self.found
            .is_none_or(|(gain, _)| f64::from_bits(ceiling) > gain * (1.0 + self.tolerance))
    }

    fn offer(&mut self, gain: f64, spot: Spot) {
        if self.found.is_none_or(|(best, _)| gain > best) {
            self.found = Some((gain, spot));
        }
    }
}

/// The homes that reach some of one edge.
pub struct EdgeGains<'a> {
    edge: &'a LeafEdge,
    decay: Decay,
    /// What every point of it gains alike.
    settled: f64,
    /// The other homes that stand elsewhere.
    visitors: Visitors,
    /// Those that stand on it.
    residents: Vec<(Response, Way)>,
    /// Their offsets, rising.
    doors: Vec<Ticks>,
}

impl<'a> EdgeGains<'a> {
    /// `number` is the edge's in the leaf.
    pub fn new(responses: &Responses, trips: &LeafTrips<'a>, number: usize) -> Self {
        let edge = &trips.leaf.edges[number];
        let mut gains = Self {
            edge,
            decay: responses.decay,
            settled: 0.0,
            visitors: Visitors::with_capacity(trips.size()),
            residents: Vec::new(),
            doors: Vec::new(),
        };
        trips.each_to_edge(number, |way| {
            let response = responses.of_homes[way.number as usize];
            if gains.decay == Decay::Step && way.to_ends[0] + edge.ticks <= way.reach {
                gains.settled += response.amount;
            } else if let Some(door) = way.stands_at {
                gains.residents.push((response, way));
                gains.doors.push(door);
            } else {
                gains.visitors.push(&response, way.to_ends);
            }
        });
        gains.doors.sort_unstable();
        gains
    }

    /// The gain at each end of a stretch, and one that no point between them exceeds.
    fn weigh(&self, stretch: [Ticks; 2]) -> ([f64; 2], f64) {
        let mut sums = self.visitors.weigh(self.decay, self.edge, stretch);
        // A home that stands inside can be nearer than either end, so it counts as at its door.
        let mut at_doors = 0.0;
        for (response, way) in &self.residents {
            let distances =
                stretch.map(|offset| self.edge.distance_to(offset, way.to_ends, way.stands_at));
            let is_inside = way
                .stands_at
                .is_some_and(|at| stretch[0] < at && at < stretch[1]);
            if is_inside {
                at_doors += self.decay.uncut(response, 0);
            } else if distances[0].min(distances[1]) > way.reach {
                continue;
            }
            for (end, distance) in distances.into_iter().enumerate() {
                let value = self.decay.nearly_uncut(response, distance);
                sums.gains[end] += if distance <= way.reach { value } else { 0.0 };
                sums.uncut[end] += if is_inside { 0.0 } else { value };
            }
        }
        let ceiling = self.decay.ceiling(sums.uncut, stretch[1] - stretch[0]);
        (
            sums.gains.map(|gain| self.settled + gain),
            self.settled + at_doors + ceiling,
        )
    }

    /// Where to part a stretch. A home gives most at its own door, so that is at the middle one.
    fn middle(&self, [from, to]: [Ticks; 2]) -> Ticks {
        let first = self.doors.partition_point(|&door| door <= from);
        let last = self.doors.partition_point(|&door| door < to);
        if first < last {
            self.doors[first.midpoint(last - 1)]
        } else {
            from.midpoint(to)
        }
    }

    /// Offers the best of the stretches, and returns a ceiling on them.
    pub fn search(&self, mut stretches: Vec<[Ticks; 2]>, best: &mut Best) -> f64 {
        let mut highest = 0.0_f64;
        let mut queue = BinaryHeap::new();
        loop {
            for stretch in stretches.drain(..) {
                let (gains, ceiling) = self.weigh(stretch);
                for (gain, offset) in gains.into_iter().zip(stretch) {
                    highest = highest.max(gain);
                    best.offer(
                        gain,
                        Spot {
                            edge: self.edge.id,
                            offset,
                        },
                    );
                }
                // A stretch with no point between its ends is finished.
                if stretch[1] - stretch[0] > 1 {
                    queue.push((sortable(ceiling), stretch));
                }
            }
            match queue.pop() {
                Some((ceiling, [from, to])) if best.may_lose_to(ceiling) => {
                    let middle = self.middle([from, to]);
                    stretches.extend([[from, middle], [middle, to]]);
                }
                // The stretches that are left were not searched, so their ceilings still count.
                left => {
                    return highest.max(left.map_or(0.0, |(ceiling, _)| f64::from_bits(ceiling)));
                }
            }
        }
    }
}
