//! The stages that say what a site is called, why it is best, and how firmly.

pub mod naming;
pub mod reasons;
pub mod stability;
pub mod typical;
