//! Check-ins and profiles, or a ready matrix of similarities.

pub mod check_ins;
pub mod matrix;
