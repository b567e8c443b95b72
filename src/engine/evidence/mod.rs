//! The track record: would this map have liked the places where the chain really built?
//!
//! Each own store is taken off the map in turn, and a new store is valued there and at every home.
//! The store *beats* the share of people whose home is a worse site, a tie counting half. Where
//! people are part of the value, the home nearest to a spot is left out of it, for stores and homes
//! alike, or every home would be favoured by its own people. The test is this project's own.

pub mod fair;
mod ratings;
mod summary;
#[cfg(test)]
mod tests;
mod trial;
mod tuning;

pub use summary::{LEAST_STORES, Summary, Verdict};
pub use trial::{Against, Standings, Trial};
pub use tuning::{TunedPlace, Tuner, best_held_out};
