//! The stages of the paper's score, from the tagged places to the heat.

pub mod field;
pub mod group_rules;
pub mod heat;
pub mod influence;
pub mod snapping;
pub mod thresholds;
