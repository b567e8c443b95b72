//! How firmly the best site holds.

use crate::network::Position;
use crate::quantity::{Length, Score, UnitSystem};

/// How the best site moves when the weights are shaken.
#[derive(Debug, Clone, PartialEq)]
pub struct Stability {
    /// The best site of each trial.
    pub pins: Vec<Position>,
    /// How far each of the pins is from the best site by road, in rising order.
    pub shifts: Vec<Length>,
    /// Roads that score no more than this are nearly as good.
    pub near_score: Score,
}

impl Stability {
    pub fn describe(&self, units: UnitSystem) -> String {
        let trials = self.shifts.len();
        let stayed = self.shifts.partition_point(|shift| shift.value() == 0.0);
        let start = format!(
            "With every weight varied by up to ±20%, the pin stayed put in {stayed} of {trials} trials"
        );
        match self.shifts.last() {
            Some(&most) if stayed < trials => {
                format!("{start} and moved at most {}.", units.show(most))
            }
            _ => format!("{start}."),
        }
    }
}
