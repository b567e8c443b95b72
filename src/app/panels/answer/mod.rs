//! The panels on the right, which answer.

pub mod candidates;
pub mod plan;
pub mod record;
pub mod shortlist;
pub mod site;
pub mod why;
