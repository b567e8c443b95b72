//! What one home adds to a goal, as a function of its distance to a new store.

use crate::engine::gtree::vectorised;
use crate::engine::network::Ticks;

/// `amount / (base + growth × 2^(rate × distance))` within the home's reach, and 0 beyond. The rate
/// is the same for all homes. It never rises with the distance, which is all that the bounds need.
///
/// With no growth it is the step of `coverage`. With a base of 1 it is what a store wins under
/// `share`, and with a base of 0 it is the tangent of that.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Response {
    /// With 0, the home is passed over.
    pub amount: f64,
    /// 0 or 1.
    pub base: f32,
    /// At least 0, and above 0 if the base is not.
    pub growth: f32,
}

/// An exponent past this would overflow an `f32`, and leaves nothing of any amount.
const MOST_HALVINGS: f32 = 100.0;

impl Response {
    pub fn step(amount: f64) -> Self {
        Self {
            amount,
            base: 1.0,
            growth: 0.0,
        }
    }

    pub fn at(self, rate: f64, distance: Ticks) -> f64 {
        if self.growth == 0.0 {
            return self.amount;
        }
        let doubled = (rate * f64::from(distance))
            .min(MOST_HALVINGS.into())
            .exp2();
        self.amount / (f64::from(self.base) + f64::from(self.growth) * doubled)
    }

    /// The share of the amount at each of `distances`, to within a part in a million.
    pub fn shares(self, rate: f64, reach: Ticks, distances: &[Ticks], shares: &mut [f32]) {
        let rate = rate as f32;
        vectorised(
            #[inline(always)]
            || {
                for (share, &distance) in shares.iter_mut().zip(distances) {
                    // Through `i32`, which holds any distance and has a vector conversion.
                    let halvings = rate * distance as i32 as f32;
                    let doubled = exp2(if halvings < MOST_HALVINGS {
                        halvings
                    } else {
                        MOST_HALVINGS
                    });
                    let within = 1.0 / (self.base + self.growth * doubled);
                    *share = if distance <= reach { within } else { 0.0 };
                }
            },
        );
    }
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
