//! Points, polygons and grids with counts of people.

pub mod counts;
pub mod homes;
mod join;
mod means;
mod tally;
pub mod wide_homes;
