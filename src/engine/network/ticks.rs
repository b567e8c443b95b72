//! Lengths as whole numbers, so that sums are exact and every search agrees to the bit.
//!
//! Sums of floats depend on their order, so two searches that add up one route differently could
//! break a tie differently. Here each edge is rounded once, and all that follows is exact. The
//! scale is fitted to the map, so that its longest route uses most of 31 bits. This is the
//! project's own device.

/// A length in the network's fixed-point unit. Edges and the offsets of places are an even number
/// of ticks, which puts every break point on a whole tick.
pub type Ticks = u32;

/// Longer than any route. Two of these still add up without overflow.
pub const FAR: Ticks = i32::MAX as Ticks;

/// Ticks per unit of length.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct TickScale(f64);

impl TickScale {
    /// The finest scale at which `longest_route` stays below [`FAR`]. It is a power of two, times
    /// the power of ten that makes all `lengths` whole where there is room for one.
    pub fn fitting(longest_route: f64, lengths: impl Iterator<Item = f64> + Clone) -> Self {
        let finest = 0.98 * f64::from(FAR) / longest_route.max(1e-200);
        let is_whole = |value: f64| (value - value.round()).abs() <= value * 1e-14;
        // With decimal lengths exact, routes that tie in the file also tie in ticks. The scale must
        // still hold a factor of 2, which makes every length even.
        let decimal = (0..10)
            .map(|digits| 10_f64.powi(digits))
            .take_while(|decimal| decimal * 2.0 <= finest)
            .find(|decimal| lengths.clone().all(|length| is_whole(length * decimal)))
            .unwrap_or(1.0);
        Self(decimal * (finest / decimal).log2().floor().exp2())
    }

    /// The nearest even number of ticks.
    pub fn ticks(self, length: f64) -> Ticks {
        ((length * self.0 / 2.0).round() * 2.0).clamp(0.0, f64::from(FAR - 1)) as Ticks
    }

    /// Ticks in the network's unit.
    pub fn length(self, ticks: impl Into<f64>) -> f64 {
        ticks.into() / self.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decimal_lengths_stay_exact() {
        let scale = TickScale::fitting(30.0, [0.1, 0.2, 0.002025].into_iter());
        assert_eq!(scale.ticks(0.1) + scale.ticks(0.2), scale.ticks(0.3));
        assert_eq!(scale.length(scale.ticks(0.002025)), 0.002025);
        assert!((FAR / 4..FAR).contains(&scale.ticks(30.0)));
    }
}
