//! The score along one edge. It is piecewise linear, so sorting its kinks and sweeping the slope
//! visits every point where it can be lowest.
//!
//! On an edge of length L, a place off it is `min(d(l) + t, d(r) + L − t)` from the point at
//! offset t. The slope changes only at the break point where the two routes tie, where a distance
//! meets its cap, and where a place stands. Between kinks the score is a straight line, which is
//! lowest at an end. With k sources an edge takes O(k log k).
//!
//! Along a one-way street a trip only grows, but it drops where the place itself stands, and at
//! the last end, which other roads lead to. Only pulls obey the traffic, so the score drops there
//! too, and its least value is still at an end or a kink.
//!
//! Break points are from Lin et al. (ISPRS IJGI 11(5):314, 2022). The sweep, the caps, the
//! drops and places in the middle of an edge are this project's own.

use super::sources::{FixedScore, FixedWeight};
use crate::engine::gtree::LeafEdge;
use crate::engine::network::Ticks;

/// A distance over a stretch of an edge: it rises from each end, up to the break point where the
/// two routes tie, or to the cap.
#[derive(Debug, Clone, Copy)]
struct Tent {
    span: [i64; 2],
    ends: [i64; 2],
    cap: i64,
}

impl Tent {
    #[inline]
    fn new(span: [Ticks; 2], ends: [Ticks; 2], cap: Ticks) -> Self {
        Self {
            span: span.map(i64::from),
            ends: ends.map(|end| end.min(cap).into()),
            cap: cap.into(),
        }
    }

    /// The distance at `offset`, which counts from the edge's first end and lies in the span.
    fn at(self, offset: Ticks) -> i64 {
        let offset = i64::from(offset);
        (self.ends[0] + offset - self.span[0])
            .min(self.ends[1] + self.span[1] - offset)
            .min(self.cap)
    }

    fn lowest(self) -> i64 {
        self.ends[0].min(self.ends[1])
    }

    fn highest(self) -> i64 {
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

/// One source's distance along a whole edge.
#[derive(Debug, Clone, Copy)]
pub struct Course {
    first: Tent,
    /// The stretch beyond a place that stands on the edge.
    second: Option<Tent>,
    /// On a one-way street, the distance to the last end itself.
    last: Option<i64>,
}

impl Course {
    /// For a source that is `left` and `right` from the edge's ends, and that may stand on it.
    #[inline]
    pub fn new(
        edge: &LeafEdge,
        [left, right]: [Ticks; 2],
        stands_at: Option<Ticks>,
        cap: Ticks,
    ) -> Self {
        let tent = |[from, to]: [Ticks; 2], [start, end]: [Ticks; 2]| {
            Tent::new(
                [from, to],
                [
                    start,
                    if edge.one_way {
                        start + (to - from)
                    } else {
                        end
                    },
                ],
                cap,
            )
        };
        Self {
            first: stands_at.map_or_else(
                || tent([0, edge.ticks], [left, right]),
                |at| tent([0, at], [left, 0]),
            ),
            second: stands_at.map(|at| tent([at, edge.ticks], [0, right])),
            last: edge.one_way.then_some(right.min(cap).into()),
        }
    }

    pub fn at(self, offset: Ticks) -> i64 {
        let tent = self
            .second
            .filter(|tent| tent.span[0] <= i64::from(offset))
            .unwrap_or(self.first);
        let is_last = self.second.unwrap_or(self.first).span[1] == i64::from(offset);
        match self.last {
            Some(last) if is_last => last,
            _ => tent.at(offset),
        }
    }

    pub fn lowest(self) -> i64 {
        // The place stands on this edge, at no distance from itself.
        if self.second.is_some() {
            0
        } else {
            self.first.lowest().min(self.last.unwrap_or(i64::MAX))
        }
    }

    pub fn highest(self) -> i64 {
        self.first
            .highest()
            .max(self.second.map_or(0, Tent::highest))
    }
}

/// One edge's score, as its value and slope at the first end and the kinks after it.
#[derive(Debug, Default)]
pub struct Profile {
    first: FixedScore,
    slope: FixedWeight,
    /// Offsets, and how the slope changes at each.
    kinks: Vec<(Ticks, FixedWeight)>,
    /// Offsets, and how much the score itself falls at each.
    drops: Vec<(Ticks, FixedScore)>,
}

impl Profile {
    /// Clears it for another edge, keeping the memory.
    pub fn begin(&mut self, constant: FixedScore) {
        self.first = constant;
        self.slope = 0;
        self.kinks.clear();
        self.drops.clear();
    }

    /// Adds a source.
    #[inline]
    pub fn add(
        &mut self,
        weight: FixedWeight,
        Course {
            first,
            second,
            last,
        }: Course,
    ) {
        self.first += FixedScore::from(weight) * FixedScore::from(first.ends[0]);
        let length = second.unwrap_or(first).span[1];
        if let Some(last) = last {
            let at_place = second.map(|_| (first.span[1], first.ends[1]));
            let at_end = (length, second.unwrap_or(first).ends[1] - last);
            for (offset, fall) in at_place
                .into_iter()
                .chain([at_end])
                .filter(|&(_, fall)| fall != 0)
            {
                self.drops.push((
                    offset as Ticks,
                    FixedScore::from(weight) * FixedScore::from(fall),
                ));
            }
        }
        for tent in std::iter::once(first).chain(second) {
            let [rise_ends, fall_begins] = tent.shoulders();
            // A tent rises, is level while it is capped, and falls. The last change undoes its
            // slope, so that a second tent starts from level.
            for (offset, change) in [
                (tent.span[0], weight),
                (rise_ends, -weight),
                (fall_begins, -weight),
                (tent.span[1], weight),
            ] {
                // A change at the last end or beyond affects no point of the edge, and is dropped.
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
        self.drops.sort_unstable_by_key(|drop| drop.0);
    }

    /// Calls `visit` with the offset and score of both ends of a stretch and each kink between them.
    pub fn sweep(&self, [from, to]: [Ticks; 2], mut visit: impl FnMut(Ticks, FixedScore)) {
        let mut offset = 0;
        let mut score = self.first;
        let mut slope = self.slope;
        let mut kinks = self.kinks.iter().peekable();
        let mut drops = self.drops.iter().peekable();
        let mut stop = from;
        loop {
            while let Some((_, fall)) = drops.next_if(|drop| drop.0 <= stop) {
                score -= fall;
            }
            while let Some(&(at, change)) = kinks.next_if(|kink| kink.0 <= stop) {
                score += FixedScore::from(slope) * FixedScore::from(at - offset);
                offset = at;
                slope += change;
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
