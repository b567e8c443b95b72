//! What is said where one thing is set against another: sites, lots, stores, and an answer before and after.

pub mod budget;
pub mod changes;
pub mod existing;
pub mod key_figures;
