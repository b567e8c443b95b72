//! A GIS layer of lines as roads.

pub mod junctions;
pub mod kinds;
pub mod lines;
pub mod schemes;
