//! The stages that decide where a store may go.

pub mod allowed;
pub mod keep_away;
