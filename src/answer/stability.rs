//! How firmly the best site holds.

use crate::base::quantity::{Length, Score};
use crate::engine::network::Position;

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
