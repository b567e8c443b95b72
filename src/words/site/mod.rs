//! What is said of one site.

pub mod key_figures;
pub mod sentences;

pub mod nouns;
pub mod why;
