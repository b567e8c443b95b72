//! How much a place matters, and what a site is worth.

use std::cmp::Ordering;
use std::iter::Sum;
use std::ops::{Add, Mul, Neg, Sub};

use serde::{Deserialize, Serialize};

use super::Length;
use crate::base::wording::{number, to_three_digits};

/// How much a place matters. With its sign it is the paper's *influence*: a pull above zero, a push below.
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd, Default, Serialize, Deserialize)]
pub struct Weight(pub f64);

impl Weight {
    pub const ZERO: Self = Self(0.0);
    pub const ONE: Self = Self(1.0);
    /// Sums of weights times lengths stay finite below this.
    pub const MOST: Self = Self(1e15);

    /// Whether it is a valid weight to type for a place: from 0 to [`Self::MOST`], since the sign
    /// comes from the place's role.
    pub fn is_size(self) -> bool {
        (Self::ZERO..=Self::MOST).contains(&self)
    }
}

/// A sum of [`Weight`]s times [`Length`]s in the network's unit. Lower is better.
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd, Default, Serialize)]
pub struct Score(pub f64);

impl Mul<Length> for Weight {
    type Output = Score;

    fn mul(self, length: Length) -> Score {
        Score(self.0 * length.value())
    }
}

/// A number of people. A grid's counts and a model's estimates need not be whole.
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd, Default, Serialize, Deserialize)]
pub struct People(pub f64);

impl People {
    /// To the last person, for a count that is to be checked against its file.
    pub fn in_full(self) -> String {
        number(if self.0.abs() < 2.0 {
            (self.0 * 10.0).round() / 10.0
        } else {
            self.0.round()
        })
    }
}

/// To three digits, since an estimate is good to no more.
impl std::fmt::Display for People {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(&Self(to_three_digits(self.0)).in_full())
    }
}

/// What makes sense between two quantities of one kind.
macro_rules! arithmetic {
    ($quantity:ident) => {
        impl $quantity {
            pub fn abs(self) -> Self {
                Self(self.0.abs())
            }

            pub fn total_cmp(&self, other: &Self) -> Ordering {
                self.0.total_cmp(&other.0)
            }
        }

        impl Add for $quantity {
            type Output = Self;

            fn add(self, other: Self) -> Self {
                Self(self.0 + other.0)
            }
        }

        impl std::ops::AddAssign for $quantity {
            fn add_assign(&mut self, other: Self) {
                self.0 += other.0;
            }
        }

        impl Sub for $quantity {
            type Output = Self;

            fn sub(self, other: Self) -> Self {
                Self(self.0 - other.0)
            }
        }

        impl Neg for $quantity {
            type Output = Self;

            fn neg(self) -> Self {
                Self(-self.0)
            }
        }

        impl Mul<f64> for $quantity {
            type Output = Self;

            fn mul(self, factor: f64) -> Self {
                Self(self.0 * factor)
            }
        }

        impl Sum for $quantity {
            fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
                Self(parts.fold(0.0, |sum, part| sum + part.0))
            }
        }

        impl From<$quantity> for f64 {
            fn from(quantity: $quantity) -> f64 {
                quantity.0
            }
        }

        #[cfg(test)]
        impl PartialEq<f64> for $quantity {
            fn eq(&self, value: &f64) -> bool {
                self.0 == *value
            }
        }
    };
}

arithmetic!(Weight);
arithmetic!(Score);
arithmetic!(People);
