//! The case study as a talk. It is a client of the solver: each step asks an ordinary question, and
//! says how the answer is to be drawn and what is to be told beside it.

mod guide;
mod questions;
mod script;
mod slides;
mod thresholds;
mod trail;

pub use guide::{Guide, Slide, Told};
pub use questions::asked;
pub use script::after_the_tour;
pub use slides::export_tour;
#[cfg(test)]
pub use slides::slides;
