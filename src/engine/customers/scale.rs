//! A column normalised to [0, 1].
//!
//! As in Lin et al. (ISPRS IJGI 11(5):314, 2022), a number is divided by its column's maximum, and
//! the i-th of n ordered levels, counted from 0, becomes i / (n − 1). That lets columns in
//! different units be compared.
//!
//! The rest is this project's own. A column with negative numbers, or one marked `min_max`, is
//! scaled from its least value. A distribution is a histogram of ten equal bins. An unordered
//! column has a bin for each level and [`impurity`] for its σ, so that no order is invented.

use super::{Attribute, AttributeKind, UserIndex};

pub const BINS: usize = 10;

/// A column in use, with what maps its values onto [0, 1].
#[derive(Debug)]
pub struct Scale {
    /// The column's position among all the columns.
    pub index: usize,
    /// A copy that shares its values with the original.
    pub column: Attribute,
    zero: f64,
    span: f64,
    /// The deviation among all users.
    pub deviation: f64,
}

impl Scale {
    /// A scale for each column that is not ignored: those that vary most among all users first, and
    /// then by name. So the order of a file's columns changes nothing.
    pub fn of_columns(columns: &[Attribute]) -> Vec<Self> {
        let used = columns
            .iter()
            .enumerate()
            .filter(|(_, column)| column.kind != AttributeKind::Ignored);
        let mut scales: Vec<Self> = used
            .map(|(index, column)| Self::new(index, column))
            .collect();
        scales.sort_by_cached_key(|scale| {
            (
                // Rounded, so that columns which differ only by rounding error go by name.
                std::cmp::Reverse((scale.deviation * 1e9).round() as u64),
                scale.column.name.to_lowercase(),
            )
        });
        scales
    }

    fn new(index: usize, column: &Attribute) -> Self {
        let [least, most] = if column.kind == AttributeKind::Number {
            column.range().map(f64::from)
        } else {
            [0.0, column.levels.len() as f64 - 1.0]
        };
        let zero = if column.min_max || least < 0.0 {
            least
        } else {
            0.0
        };
        let mut scale = Self {
            index,
            column: column.clone(),
            zero,
            // A constant column must not divide by 0.
            span: if most > zero { most - zero } else { 1.0 },
            deviation: 0.0,
        };
        scale.deviation = if scale.is_unordered() {
            impurity(&scale.histogram(column.known()))
        } else {
            mean_and_deviation(|| column.known().map(|value| scale.normalised(value))).1
        };
        scale
    }

    pub fn is_unordered(&self) -> bool {
        self.column.kind == AttributeKind::Unordered
    }

    /// The user's value before it is normalised, or NaN if it is missing.
    pub fn raw(&self, user: UserIndex) -> f32 {
        self.column.values.0[user as usize]
    }

    pub fn normalised(&self, value: f32) -> f64 {
        (f64::from(value) - self.zero) / self.span
    }

    /// The variance that a group is never taken to be below. For levels it is that of rounding to one.
    pub fn least_variance(&self) -> f64 {
        match self.column.kind {
            AttributeKind::Number => (0.02 * self.deviation).powi(2).max(1e-12),
            AttributeKind::Unordered => 1.0 / 12.0,
            _ => self.span.powi(-2) / 12.0,
        }
    }

    /// The share of the values in each of ten equal bins, or in each level of an unordered column.
    pub fn histogram(&self, values: impl Iterator<Item = f32>) -> Vec<f64> {
        let mut shares = vec![
            0.0;
            if self.is_unordered() {
                self.column.levels.len()
            } else {
                BINS
            }
        ];
        for value in values {
            // The nudge puts 0.7, which an `f32` holds as a little less, in the bin that begins there.
            let bin = if self.is_unordered() {
                value as usize
            } else {
                ((self.normalised(value) * BINS as f64 + 2e-6) as usize).min(BINS - 1)
            };
            shares[bin] += 1.0;
        }
        let total = shares.iter().sum::<f64>().max(1.0);
        shares.iter().map(|count| count / total).collect()
    }
}

/// The mean and the population deviation. Equal values give exactly 0.
pub fn mean_and_deviation<I: Iterator<Item = f64>>(values: impl Fn() -> I) -> (f64, f64) {
    // Summing differences from the first value makes the mean of equal values exact.
    let first = values().next().unwrap_or(0.0);
    let (count, sum) = values().fold((0.0_f64, 0.0), |(count, sum), value| {
        (count + 1.0, sum + (value - first))
    });
    let mean = first + sum / count.max(1.0);
    (
        mean,
        (values().map(|value| (value - mean).powi(2)).sum::<f64>() / count.max(1.0)).sqrt(),
    )
}

/// What stands for σ among unordered levels: the root of the chance that two customers differ.
pub fn impurity(shares: &[f64]) -> f64 {
    (1.0 - shares.iter().map(|share| share * share).sum::<f64>())
        .max(0.0)
        .sqrt()
}
