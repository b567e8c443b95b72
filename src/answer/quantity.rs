//! A figure of an answer, in the terms in which it is shown.

use crate::base::quantity::{Length, People};

/// A number that knows what it counts.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Quantity {
    /// It has no unit that would mean anything to a reader.
    Number(f64),
    People(People),
    Length(Length),
    /// A part of some whole, from 0 to 1.
    Share(f64),
}

impl Quantity {
    /// The bare number. A length's is in the network's unit.
    pub fn amount(self) -> f64 {
        match self {
            Self::Number(amount) | Self::People(People(amount)) | Self::Share(amount) => amount,
            Self::Length(length) => length.value(),
        }
    }
}
