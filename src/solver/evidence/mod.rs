//! The stages that test the question on the chain's own stores.

pub mod record;
pub mod tuning;
