//! Where the score is lowest, and what it is everywhere else.
//!
//! A [`Field`] passes the tagged places up the G+-tree and down again. On the way, places that reach
//! a node by the same pattern of distances to its borders become one source, so a leaf sees a few
//! dozen sources however many places there are. All of it is whole-number arithmetic.

mod algorithm;
mod along;
mod best;
mod descent;
mod field;
mod heat;
mod leaf_table;
mod limits;
mod map;
mod probe;
mod profile;
mod region;
mod sources;
#[cfg(test)]
pub mod tests;
mod thresholds;
mod upward;

pub use algorithm::Algorithm;
pub use best::{Request, Site, Trace};
pub use descent::Descent;
pub use field::{Field, Term};
pub use heat::Heat;
pub use limits::{Limits, Stretches};
pub use map::Map;
pub use region::{Outline, Region, outline_of};
pub use thresholds::thresholds;
