//! What is said of lots under a budget, and of the stores that exist.

pub mod budget;
pub mod existing;
