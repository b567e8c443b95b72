//! The stages that concern people and the stores that they use.

pub mod market;
mod memory;
pub mod residents;
pub mod stages;
pub mod stores;
