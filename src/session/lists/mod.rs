//! The places as the window lists, sorts and searches them.

pub mod catalogue;
pub mod finder;
pub mod listing;
