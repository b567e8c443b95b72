//! The numbers that the method computes with, each as a type that says what it is.

mod length;
mod score;
mod typed_length;
mod unit_system;

pub use length::{Distance, Length, Speed, TravelTime, Unit};
pub use score::{People, Score, Weight};
pub use typed_length::TypedLength;
pub use unit_system::UnitSystem;
