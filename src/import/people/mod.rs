//! Points, polygons and grids with counts of people.

pub mod counts;
pub mod homes;
pub mod wide_homes;
