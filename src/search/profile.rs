//! The score along one edge. It is piecewise linear, so sorting its kinks and sweeping the slope
//! visits every point where it can be lowest.
//!
//! On an edge of length L, a place off it is `min(d(l) + t, d(r) + L − t)` from the point at
//! offset t. The slope changes only at the break point where the two routes tie, where a distance
//! meets its cap, and where a place stands. Between kinks the score is a straight line, which is
//! lowest at an end. With k sources an edge takes O(k log k).
//!
//! Break points are from Lin et al. (ISPRS IJGI 11(5):314, 2022). The sweep, the caps and places
//! in the middle of an edge are this project's own.

use super::sources::{FixedScore, FixedWeight};
use crate::network::Ticks;

/// A distance over a stretch of an edge: it rises from each end, up to the break point where the
/// two routes tie, or to the cap.
#[derive(Debug, Clone, Copy)]
pub struct Tent {
    span: [i64; 2],
    ends: [i64; 2],
    cap: i64,
}

impl Tent {
    #[inline]
    pub fn new(span: [Ticks; 2], ends: [Ticks; 2], cap: Ticks) -> Self {
        Self {
            span: span.map(i64::from),
            ends: ends.map(|end| end.min(cap).into()),
            cap: cap.into(),
        }
    }

    pub fn start(self) -> Ticks {
        self.span[0] as Ticks
    }

    /// The distance at `offset`, which counts from the edge's first end and lies in the span.
    pub fn at(self, offset: Ticks) -> i64 {
        let offset = i64::from(offset);
        (self.ends[0] + offset - self.span[0])
            .min(self.ends[1] + self.span[1] - offset)
            .min(self.cap)
    }

    pub fn lowest(self) -> i64 {
        self.ends[0].min(self.ends[1])
    }

    pub fn highest(self) -> i64 {
        ((self.ends[0] + self.ends[1] + self.span[1] - self.span[0]) / 2).min(self.cap)
    }

    /// Where the rise ends and where the fall begins.
    fn shoulders(self) -> [i64; 2] {
        let top = self.highest();
        [
            self.span[0] + top - self.ends[0],
            self.span[1] - (top - self.ends[1]),
        ]
    }
}

/// One edge's score, as its value and slope at the first end and the kinks after it.
#[derive(Debug, Default)]
pub struct Profile {
    first: FixedScore,
    slope: FixedWeight,
    /// Offsets, and how the slope changes at each.
    kinks: Vec<(Ticks, FixedWeight)>,
}

impl Profile {
    /// Clears it for another edge, keeping the memory.
    pub fn begin(&mut self, constant: FixedScore) {
        self.first = constant;
        self.slope = 0;
        self.kinks.clear();
    }

    /// Adds a source. `second` is the stretch beyond a place that stands on the edge.
    #[inline]
    pub fn add(&mut self, weight: FixedWeight, first: Tent, second: Option<Tent>) {
        self.first += FixedScore::from(weight) * FixedScore::from(first.ends[0]);
        let length = second.unwrap_or(first).span[1];
        for tent in std::iter::once(first).chain(second) {
            let [rise_ends, fall_begins] = tent.shoulders();
            for (offset, change) in [
                (tent.span[0], weight),
                (rise_ends, -weight),
                (fall_begins, -weight),
                (tent.span[1], weight),
            ] {
                if offset <= 0 {
                    self.slope += change;
                } else if offset < length {
                    self.kinks.push((offset as Ticks, change));
                }
            }
        }
    }

    /// Sorts the kinks. It must come before [`Self::sweep`].
    pub fn finish(&mut self) {
        self.kinks.sort_unstable_by_key(|kink| kink.0);
    }

    /// Calls `visit` with the offset and score of both ends of a stretch and each kink between them.
    pub fn sweep(&self, [from, to]: [Ticks; 2], mut visit: impl FnMut(Ticks, FixedScore)) {
        let mut offset = 0;
        let mut score = self.first;
        let mut slope = self.slope;
        let mut kinks = self.kinks.iter().peekable();
        let mut stop = from;
        loop {
            while let Some(&(at, change)) = kinks.next_if(|kink| kink.0 <= stop) {
                score += FixedScore::from(slope) * FixedScore::from(at - offset);
                offset = at;
                slope = slope + change;
            }
            visit(
                stop,
                score + FixedScore::from(slope) * FixedScore::from(stop - offset),
            );
            if stop == to {
                return;
            }
            stop = kinks.peek().map_or(to, |kink| kink.0.min(to));
        }
    }
}
