//! What is left of a pull after a trip, by table.
//!
//! A city's market needs this a million times over, and a power of 2 is slow. The power of a sum is
//! the product of the powers, so a table for each of a trip's four bytes gives it but for rounding.

use crate::engine::network::Ticks;

/// 2 to the power of minus the halvings in a trip.
#[derive(Debug)]
pub struct Falloff([[f64; 256]; 4]);

impl Falloff {
    /// `halving` is the distance, in ticks, over which a pull halves.
    pub fn new(halving: f64) -> Self {
        let of_byte = |place: usize| {
            std::array::from_fn(|byte| (-((byte << (8 * place)) as f64) / halving).exp2())
        };
        Self(std::array::from_fn(of_byte))
    }

    #[inline]
    pub fn after(&self, trip: Ticks) -> f64 {
        let bytes = trip.to_le_bytes();
        let factor = |place: usize| self.0[place][usize::from(bytes[place])];
        (factor(0) * factor(1)) * (factor(2) * factor(3))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::network::FAR;

    #[test]
    fn the_tables_give_the_power() {
        for halving in [1.0, 777.7, 3e6, f64::from(FAR)] {
            let falloff = Falloff::new(halving);
            for trip in (0..31).flat_map(|bits| [1 << bits, FAR >> bits, 0x2B5A_C3E7 >> bits]) {
                let power = (-f64::from(trip) / halving).exp2();
                assert!(
                    (falloff.after(trip) - power).abs() <= 1e-12 * power,
                    "{halving} {trip}"
                );
            }
        }
    }
}
