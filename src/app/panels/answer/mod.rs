//! The panels on the right, which answer.

pub mod candidates;
pub mod evidence;
pub mod how_found;
pub mod plan;
pub mod shortlist;
pub mod site;
pub mod why;
