//! What a painter has to be able to draw, and the colours and symbols that it draws with.

pub mod bidi;
pub mod markers;
pub mod palette;
pub mod shape;
pub mod text;
