//! Lists of places and of lots.

pub mod addresses;
pub mod candidates;
pub mod lists;
pub mod locating;
pub mod older_studies;
pub mod trading;
mod updating;
