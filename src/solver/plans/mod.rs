//! The stages that choose several new stores together.

pub mod stages;
pub mod terms;
