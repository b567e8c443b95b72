//! What one home adds to a goal, as a function of its distance to a new store.
//!
//! A response never rises with the distance. But for the cut at its reach it is also convex, or so
//! nearly that [`Decay::bulge`] bounds the rest. That is all that the ceilings need.

use crate::engine::gtree::vectorised;
use crate::engine::network::{FAR, Ticks};

/// How a response falls with the distance. It is the same for all homes.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Decay {
    /// The whole amount, within the reach: `coverage`.
    Step,
    /// `amount / (base + bend × 2^(rate × distance))`, within the reach. With a base of 1 it is what
    /// a store wins under `share`, and with a base of 0 it is the tangent of that.
    Pull { rate: f64, base: f32 },
    /// `amount × (reach − distance)`: what a store saves under `trips`.
    Saving,
}

/// What a home gives, or a cluster of them.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Response {
    /// With 0, it is passed over.
    pub amount: f64,
    /// The longest way by road that gives anything.
    pub reach: Ticks,
    /// See [`Decay::Pull`]. In a cluster's saving, it is the slope that is left towards the reach.
    pub bend: f32,
    /// Where a saving would end if it kept its first slope. For one home that is the reach.
    pub knee: Ticks,
}

/// An exponent past this would overflow an `f32`, and leaves nothing of any amount.
const MOST_HALVINGS: f32 = 100.0;

impl Response {
    pub fn new(amount: f64, reach: Ticks, bend: f32) -> Self {
        Self {
            amount,
            reach,
            bend,
            knee: reach,
        }
    }

    /// The reach, unless it gives nothing.
    pub fn reach_if_any(&self) -> Option<Ticks> {
        (self.amount != 0.0).then_some(self.reach)
    }
}

impl Decay {
    /// One home's response at a distance, as if it were not cut at its reach.
    pub fn uncut(self, response: &Response, distance: Ticks) -> f64 {
        match self {
            Self::Step => response.amount,
            Self::Pull { rate, base } => {
                let doubled = (rate * f64::from(distance))
                    .min(MOST_HALVINGS.into())
                    .exp2();
                response.amount / (f64::from(base) + f64::from(response.bend) * doubled)
            }
            Self::Saving => response.amount * f64::from(response.reach.saturating_sub(distance)),
        }
    }

    /// The same, and under `share` only to within a part in a million.
    #[inline(always)]
    pub fn nearly_uncut(self, response: &Response, distance: Ticks) -> f64 {
        response.amount * self.share(response.reach, response.bend, distance)
    }

    /// The same for each unit of the amount, in steps that all have vector instructions.
    #[inline(always)]
    pub fn share(self, reach: Ticks, bend: f32, distance: Ticks) -> f64 {
        match self {
            Self::Step => 1.0,
            Self::Pull { rate, base } => pull(base, bend, doubled(rate as f32, distance)).into(),
            Self::Saving => (reach.saturating_sub(distance) as i32).into(),
        }
    }

    /// Makes some distances ready for any number of responses. `room` is written over.
    pub fn along<'a>(self, distances: &'a [Ticks], room: &'a mut Vec<f32>) -> Row<'a> {
        room.resize(distances.len(), 0.0);
        if let Self::Pull { rate, .. } = self {
            vectorised(
                #[inline(always)]
                || {
                    for (cell, &distance) in room.iter_mut().zip(distances) {
                        *cell = doubled(rate as f32, distance);
                    }
                },
            );
        }
        Row {
            decay: self,
            distances,
            doubled: room,
        }
    }

    /// Along a stretch of this length, a response rises above the straight line between its ends by
    /// at most this share of their sum.
    pub fn bulge(self, length: Ticks) -> f64 {
        match self {
            // The curve's second derivative is at least an eighth of its height below 0, in these units.
            Self::Pull { rate, .. } => {
                (rate * std::f64::consts::LN_2 * f64::from(length)).powi(2) / 64.0
            }
            Self::Step | Self::Saving => 0.0,
        }
    }

    /// A gain that no point of a stretch exceeds, given the sums of the uncut responses at its ends,
    /// of all who reach either end.
    pub fn ceiling(self, [first, last]: [f64; 2], length: Ticks) -> f64 {
        (first.max(last) + self.bulge(length) * (first + last)).min(first + last)
    }

    /// One response for some homes, from a spot that is at most the given way from each of them.
    /// It is never below the sum of theirs.
    pub fn pooled<'a>(self, homes: impl Iterator<Item = (&'a Response, Ticks)>) -> Response {
        let [mut amount, mut reaches, mut eases] = [0.0; 3];
        let [mut least, mut most] = [Ticks::MAX, 0];
        for (response, way) in homes.filter(|(response, _)| response.amount != 0.0) {
            let reach = (response.reach + way).min(FAR - 1);
            (least, most) = (least.min(reach), most.max(reach));
            amount += response.amount;
            reaches += response.amount * f64::from(reach);
            if let Self::Pull { rate, .. } = self {
                // A share is concave in the inverse of its bend, so the mean of those is safe (Jensen).
                eases += response.amount * f64::from(doubled(rate as f32, way) / response.bend);
            }
        }
        if amount == 0.0 {
            return Response::default();
        }
        let knee = ((reaches / amount).ceil() as Ticks).clamp(least, most);
        let bend = match self {
            Self::Pull { .. } => amount / eases,
            // The sum is convex, so it is below the chord from the least reach to the greatest.
            Self::Saving | Self::Step => f64::from(knee - least) / f64::from((most - least).max(1)),
        };
        Response {
            amount,
            reach: most,
            bend: bend as f32,
            knee,
        }
    }

    /// One response for some homes that is near to the sum of theirs, and may be below it.
    pub fn typical<'a>(self, homes: impl Iterator<Item = &'a Response>) -> Response {
        let pooled = self.pooled(homes.map(|response| (response, 0)));
        Response {
            reach: pooled.knee,
            ..pooled
        }
    }
}

/// One origin's distances to some points. Under `share`, its responses are right to a part in a million.
pub struct Row<'a> {
    decay: Decay,
    /// By point.
    pub distances: &'a [Ticks],
    /// Under `share`, 2 to the power of each one's halvings.
    doubled: &'a [f32],
}

impl Row<'_> {
    /// Adds the response, or with a `sign` of −1 takes it away, at each of the first points that is within its reach.
    pub fn add_to(&self, sums: &mut [f64], response: &Response, sign: f64) {
        #[inline(always)]
        fn add(
            row: &Row,
            sums: &mut [f64],
            (amount, reach): (f64, Ticks),
            share: impl Fn(Ticks, f32) -> f32,
        ) {
            for ((sum, &distance), &doubled) in sums.iter_mut().zip(row.distances).zip(row.doubled)
            {
                let share = share(distance, doubled);
                *sum += amount * f64::from(if distance <= reach { share } else { 0.0 });
            }
        }
        let response = *response;
        let whole = (sign * response.amount, response.reach);
        vectorised(
            #[inline(always)]
            || match self.decay {
                Decay::Step => add(self, sums, whole, |_, _| 1.0),
                Decay::Pull { base, .. } => add(self, sums, whole, |_, doubled| {
                    pull(base, response.bend, doubled)
                }),
                Decay::Saving => add(self, sums, whole, |distance, _| saving(&response, distance)),
            },
        );
    }

    /// The response at one point, as if it were not cut at its reach.
    pub fn uncut(&self, response: &Response, point: usize) -> f64 {
        let share = match self.decay {
            Decay::Step => 1.0,
            Decay::Pull { base, .. } => pull(base, response.bend, self.doubled[point]),
            Decay::Saving => saving(response, self.distances[point]),
        };
        response.amount * f64::from(share)
    }
}

#[inline(always)]
fn saving(response: &Response, distance: Ticks) -> f32 {
    let [steep, tail] =
        [response.knee, response.reach].map(|end| end.saturating_sub(distance) as i32 as f32);
    if steep > response.bend * tail {
        steep
    } else {
        response.bend * tail
    }
}

#[inline(always)]
fn pull(base: f32, bend: f32, doubled: f32) -> f32 {
    1.0 / (base + bend * doubled)
}

#[inline(always)]
fn doubled(rate: f32, distance: Ticks) -> f32 {
    // Through `i32`, which holds any distance and has a vector conversion.
    let halvings = rate * distance as i32 as f32;
    exp2(if halvings < MOST_HALVINGS {
        halvings
    } else {
        MOST_HALVINGS
    })
}

/// 2 to the power of a number from 0 to 127, in steps that all have vector instructions.
#[inline(always)]
fn exp2(exponent: f32) -> f32 {
    // Adding this leaves the nearest whole number in the lowest bits.
    const ROUNDER: f32 = 12_582_912.0;
    let rounded = exponent + ROUNDER;
    let rest = (exponent - (rounded - ROUNDER)) * std::f32::consts::LN_2;
    let series = [1.0 / 120.0, 1.0 / 24.0, 1.0 / 6.0, 0.5, 1.0, 1.0]
        .into_iter()
        .fold(1.0 / 720.0, |sum, term| sum * rest + term);
    series * f32::from_bits(rounded.to_bits().wrapping_add(127) << 23)
}
