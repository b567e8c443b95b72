//! The weights under which some examples are the likeliest draw from the roads.
//!
//! They maximise `Σ β·x − n ln ∫ exp(β·x) − 2 |β − typical|²` over the n examples. That is strictly
//! concave, so Newton's method with halved steps finds the one maximum. The last term is what makes
//! a chain with few stores, or none, a typical one.

use super::features::{COUNT, Features};

/// The curvature of the term that holds the weights to the typical ones.
const PULL_TO_TYPICAL: f64 = 4.0;
/// Newton's method ends in under ten steps. This is only a guard.
const MOST_STEPS: usize = 100;

type Square = [[f64; COUNT]; COUNT];

/// What is to be fitted.
pub struct Problem<'a> {
    /// The features of the sites that the chain chose.
    pub examples: &'a [Features],
    /// Those of a sample of the roads.
    pub roads: &'a [Features],
    /// The metres that each of those stands for.
    pub lengths: &'a [f64],
    /// The weights that stay typical.
    pub fixed: std::ops::Range<usize>,
}

impl Problem<'_> {
    pub fn solve(&self, start: Features) -> Features {
        if self.examples.is_empty() || self.roads.is_empty() {
            return Features::TYPICAL;
        }
        let mut weights = start;
        let (mut loss, mut chances) = self.loss(&weights);
        for _ in 0..MOST_STEPS {
            let mut step = self.newton_step(&weights, &chances);
            let before = loss;
            // Far from the maximum a whole step may overshoot.
            for _ in 0..40 {
                let tried = Features(std::array::from_fn(|index| weights.0[index] - step[index]));
                let (tried_loss, tried_chances) = self.loss(&tried);
                if tried_loss <= before {
                    (weights, loss, chances) = (tried, tried_loss, tried_chances);
                    break;
                }
                step = step.map(|part| part / 2.0);
            }
            if before - loss < 1e-7 {
                break;
            }
        }
        weights
    }

    /// What is minimised, and each sampled point's chance of being drawn under these weights.
    fn loss(&self, weights: &Features) -> (f64, Vec<f64>) {
        let mut chances: Vec<f64> = self.roads.iter().map(|road| road.dot(weights)).collect();
        // Taking out the greatest keeps the exponentials finite.
        let greatest = chances.iter().copied().fold(f64::MIN, f64::max);
        let mut whole = 0.0;
        for (chance, length) in chances.iter_mut().zip(self.lengths) {
            *chance = length * (*chance - greatest).exp();
            whole += *chance;
        }
        for chance in &mut chances {
            *chance /= whole;
        }
        let chosen: f64 = self
            .examples
            .iter()
            .map(|example| example.dot(weights))
            .sum();
        let strayed: f64 = weights
            .0
            .iter()
            .zip(Features::TYPICAL.0)
            .map(|(own, typical)| (own - typical).powi(2))
            .sum();
        (
            self.examples.len() as f64 * (greatest + whole.ln()) - chosen
                + PULL_TO_TYPICAL / 2.0 * strayed,
            chances,
        )
    }

    fn newton_step(&self, weights: &Features, chances: &[f64]) -> [f64; COUNT] {
        let mut mean = [0.0; COUNT];
        let mut moments: Square = [[0.0; COUNT]; COUNT];
        for (Features(road), chance) in self.roads.iter().zip(chances) {
            for ((mean, row), feature) in mean.iter_mut().zip(&mut moments).zip(road) {
                *mean += chance * feature;
                for (moment, other) in row.iter_mut().zip(road) {
                    *moment += chance * feature * other;
                }
            }
        }
        let count = self.examples.len() as f64;
        let is_free = |index: usize| !self.fixed.contains(&index);
        let gradient = std::array::from_fn(|index| {
            let chosen: f64 = self.examples.iter().map(|example| example.0[index]).sum();
            let slope = count * mean[index] - chosen
                + PULL_TO_TYPICAL * (weights.0[index] - Features::TYPICAL.0[index]);
            if is_free(index) { slope } else { 0.0 }
        });
        let hessian = std::array::from_fn(|row| {
            std::array::from_fn(|column| {
                let covariance = if is_free(row) && is_free(column) {
                    moments[row][column] - mean[row] * mean[column]
                } else {
                    0.0
                };
                count * covariance + if row == column { PULL_TO_TYPICAL } else { 0.0 }
            })
        });
        eliminate(hessian, gradient)
    }
}

/// Gauss–Jordan elimination. The matrix is positive definite, so no pivot is small.
fn eliminate(mut matrix: Square, mut right: [f64; COUNT]) -> [f64; COUNT] {
    for pivot in 0..COUNT {
        let pivot_row = matrix[pivot];
        for row in (0..COUNT).filter(|&row| row != pivot) {
            let factor = matrix[row][pivot] / pivot_row[pivot];
            for (cell, above) in matrix[row].iter_mut().zip(pivot_row) {
                *cell -= factor * above;
            }
            right[row] -= factor * right[pivot];
        }
    }
    std::array::from_fn(|row| right[row] / matrix[row][row])
}
