//! A Gaussian mixture with diagonal covariance, fitted by EM with customers in the vector lanes.
//!
//! Grouping a place's customers by EM is from Lin et al. (ISPRS IJGI 11(5):314, 2022). The rest is
//! this project's own: the diagonal covariance, leaving gaps out of the likelihood, a floor under
//! each variance, and several starts. EM climbs only to a local optimum, so each start is seeded
//! by k-means++ (Arthur and Vassilvitskii, 2007) and run briefly, the likeliest are run on, and
//! the best of those is kept.
//!
//! Sums run lane by lane in a fixed order and use no fused operations, so every processor and
//! thread count gives the same groups.

use multiversion::multiversion;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use super::UserIndex;
use super::scale::{Scale, mean_and_deviation};

const LANES: usize = 8;
type Lanes = [f32; LANES];

/// Many short runs find the right basin more often than a few long ones.
const STARTS: usize = 8;
const TRIAL_STEPS: usize = 7;
const FINALISTS: usize = 2;
const MOST_STEPS: usize = 60;
/// A gain in log-likelihood per customer below which a run has converged.
const TOLERANCE: f32 = 1e-3;

/// One dimension of some customers, centred, with 0 where a value is missing.
struct Dimension {
    values: Vec<Lanes>,
    /// 1 where there is a value. A gap is left out of the likelihood, not filled in.
    known: Vec<Lanes>,
    least_variance: f32,
    variance: f32,
}

/// Some customers' profiles, laid out for EM. A dimension in which all agree is left out.
pub struct Sample {
    count: usize,
    dimensions: Vec<Dimension>,
}

impl Sample {
    /// An unordered column becomes one yes-or-no dimension per level, which implies no order.
    pub(super) fn new(scales: &[Scale], users: &[UserIndex]) -> Self {
        let mut sample = Self {
            count: users.len(),
            dimensions: Vec::new(),
        };
        for scale in scales {
            let raw: Vec<f32> = users.iter().map(|&user| scale.raw(user)).collect();
            if scale.is_unordered() {
                for level in 0..scale.column.levels.len() {
                    sample.add(
                        &raw,
                        |value| f64::from(value as usize == level),
                        scale.least_variance(),
                    );
                }
            } else {
                sample.add(
                    &raw,
                    |value| scale.normalised(value),
                    scale.least_variance(),
                );
            }
        }
        sample
    }

    fn add(&mut self, raw: &[f32], normalised: impl Fn(f32) -> f64, least_variance: f64) {
        let (mean, deviation) = mean_and_deviation(|| {
            raw.iter()
                .filter(|value| !value.is_nan())
                .map(|&value| normalised(value))
        });
        if deviation == 0.0 {
            return;
        }
        let mut values = vec![[0.0; LANES]; self.count.div_ceil(LANES)];
        let mut known = values.clone();
        for (customer, &value) in raw.iter().enumerate().filter(|(_, value)| !value.is_nan()) {
            values.as_flattened_mut()[customer] = (normalised(value) - mean) as f32;
            known.as_flattened_mut()[customer] = 1.0;
        }
        self.dimensions.push(Dimension {
            values,
            known,
            least_variance: least_variance as f32,
            variance: deviation.powi(2) as f32,
        });
    }

    /// Each dimension's values.
    pub fn dimensions(&self) -> impl Iterator<Item = &[f32]> {
        self.dimensions
            .iter()
            .map(|dimension| &dimension.values.as_flattened()[..self.count])
    }

    /// The likeliest of at most `groups` groups for each customer.
    pub fn cluster(&self, groups: usize) -> Vec<u8> {
        if groups <= 1 || self.dimensions.is_empty() {
            return vec![0; self.count];
        }
        // A fixed seed, so that the same customers always get the same groups.
        let mut rng = Pcg64::seed_from_u64(0xC0FFEE);
        let mut runs: Vec<EmRun> = (0..STARTS)
            .map(|_| EmRun::new(self, groups, &seed_groups(self, groups, &mut rng)))
            .collect();
        for (steps, kept) in [(TRIAL_STEPS, FINALISTS), (MOST_STEPS, 1)] {
            for run in &mut runs {
                run.improve(self, steps);
            }
            runs.sort_by(|a, b| b.likelihood.total_cmp(&a.likelihood));
            runs.truncate(kept);
        }
        let shares = &runs[0].shares;
        let share = |group: usize, customer: usize| shares[group].as_flattened()[customer];
        let likeliest = |customer| {
            (0..groups).fold(0, |best, group| {
                if share(group, customer) > share(best, customer) {
                    group
                } else {
                    best
                }
            })
        };
        (0..self.count)
            .map(|customer| likeliest(customer) as u8)
            .collect()
    }
}

/// k-means++ (Arthur and Vassilvitskii, 2007): each customer joins the nearest of well-spread seeds.
pub fn seed_groups(sample: &Sample, groups: usize, rng: &mut Pcg64) -> Vec<u8> {
    let mut nearest = vec![f32::MAX; sample.count];
    let mut group_of = vec![0; sample.count];
    let mut seed = rng.random_range(0..sample.count);
    for group in 0..groups {
        let mut squared = vec![0.0; sample.count];
        for values in sample.dimensions() {
            for (sum, value) in squared.iter_mut().zip(values) {
                *sum += (value - values[seed]) * (value - values[seed]);
            }
        }
        for (customer, squared) in squared.into_iter().enumerate() {
            if squared < nearest[customer] {
                nearest[customer] = squared;
                group_of[customer] = group as u8;
            }
        }
        // The next seed is drawn in proportion to its squared distance from the nearest so far.
        let mut left = rng.random::<f32>() * nearest.iter().sum::<f32>();
        let reached = |distance: &f32| {
            left -= distance;
            left < 0.0
        };
        seed = nearest.iter().position(reached).unwrap_or(seed);
    }
    group_of
}

/// One start of EM, as far as it has been run.
struct EmRun {
    /// For each group, each customer's share in it. The padding lanes stay 0.
    shares: Vec<Vec<Lanes>>,
    likelihood: f32,
}

impl EmRun {
    fn new(sample: &Sample, groups: usize, group_of: &[u8]) -> Self {
        let mut shares = vec![vec![[0.0; LANES]; sample.count.div_ceil(LANES)]; groups];
        for (customer, &group) in group_of.iter().enumerate() {
            shares[usize::from(group)].as_flattened_mut()[customer] = 1.0;
        }
        Self {
            shares,
            likelihood: f32::MIN,
        }
    }

    fn improve(&mut self, sample: &Sample, steps: usize) {
        for _ in 0..steps {
            let before = std::mem::replace(&mut self.likelihood, step(sample, &mut self.shares));
            if (self.likelihood - before).abs() < TOLERANCE * sample.count as f32 {
                return;
            }
        }
    }
}

/// One M step and one E step. Returns the log-likelihood, less a constant.
#[multiversion(targets("x86_64+avx2", "aarch64+neon"))]
fn step(sample: &Sample, shares: &mut [Vec<Lanes>]) -> f32 {
    let mut fitted = Vec::with_capacity(sample.dimensions.len());
    for group in shares.iter_mut() {
        fitted.clear();
        for dimension in &sample.dimensions {
            fitted.push(fit(dimension, group));
        }
        let size = group
            .iter()
            .fold([0.0; LANES], |sum, lanes| zip(sum, *lanes, |a, b| a + b));
        // From here the shares' memory holds log-likelihoods, starting from the group's size. The
        // 1e-3 keeps that of an empty group finite.
        group.fill([ln(size.iter().sum::<f32>() + 1e-3); LANES]);
        for (dimension, &(mean, variance)) in sample.dimensions.iter().zip(&fitted) {
            let steepness = 0.5 / variance;
            let height = 0.5 * ln(variance);
            let values = dimension
                .values
                .as_flattened()
                .iter()
                .zip(dimension.known.as_flattened());
            for (log, (value, known)) in group.as_flattened_mut().iter_mut().zip(values) {
                *log -= known * ((value - mean) * (value - mean) * steepness + height);
            }
        }
    }
    let mut likelihood = [0.0; LANES];
    for block in 0..sample.count.div_ceil(LANES) {
        let real: Lanes =
            std::array::from_fn(|lane| f32::from(block * LANES + lane < sample.count));
        // The greatest is taken off before `exp`, so that they cannot all underflow.
        let top = shares.iter().fold([f32::MIN; LANES], |top, group| {
            zip(top, group[block], |a, b| if a > b { a } else { b })
        });
        let mut total = [0.0; LANES];
        for group in shares.iter_mut() {
            group[block] = zip(group[block], top, |log, top| exp(log - top));
            total = zip(total, group[block], |a, b| a + b);
        }
        // `real` is 0 in the padding lanes, which keeps their shares at 0.
        let inverse = zip(real, total, |real, total| real / total);
        for group in shares.iter_mut() {
            group[block] = zip(group[block], inverse, |a, b| a * b);
        }
        likelihood = zip(
            likelihood,
            zip(
                real,
                zip(top, total, |top, total| top + ln(total)),
                |a, b| a * b,
            ),
            |a, b| a + b,
        );
    }
    likelihood.iter().sum()
}

/// A group's mean and variance in one dimension. A tenth of a customer from the whole sample is
/// mixed in, so that an empty or tiny group neither fails nor collapses onto a point.
#[inline(always)]
fn fit(dimension: &Dimension, shares: &[Lanes]) -> (f32, f32) {
    const PRIOR: f32 = 0.1;
    let [mut size, mut sum, mut squares] = [[0.0; LANES]; 3];
    for ((share, value), known) in shares.iter().zip(&dimension.values).zip(&dimension.known) {
        let weighted = zip(*share, *value, |a, b| a * b);
        size = zip(size, zip(*share, *known, |a, b| a * b), |a, b| a + b);
        sum = zip(sum, weighted, |a, b| a + b);
        squares = zip(squares, zip(weighted, *value, |a, b| a * b), |a, b| a + b);
    }
    let size = size.iter().sum::<f32>() + PRIOR;
    let mean = sum.iter().sum::<f32>() / size;
    let variance = (squares.iter().sum::<f32>() + PRIOR * dimension.variance) / size - mean * mean;
    (mean, variance.max(dimension.least_variance))
}

#[inline(always)]
fn zip(mut a: Lanes, b: Lanes, combine: impl Fn(f32, f32) -> f32) -> Lanes {
    for lane in 0..LANES {
        a[lane] = combine(a[lane], b[lane]);
    }
    a
}

/// e^x for x ≤ 0, to about 1e-4. The standard one neither vectorises nor agrees between systems.
#[inline(always)]
fn exp(x: f32) -> f32 {
    // Adding this rounds to a whole number, and leaves it in the low bits.
    const ROUNDER: f32 = 12_582_912.0;
    let power = if x > -40.0 { x } else { -40.0 } * std::f32::consts::LOG2_E;
    let rounded = power + ROUNDER;
    let rest = (power - (rounded - ROUNDER)) * std::f32::consts::LN_2;
    let series = 1.0 + rest * (1.0 + rest * (0.5 + rest * (1.0 / 6.0 + rest / 24.0)));
    // The whole part goes straight into a float's exponent, whose bias is 127.
    series * f32::from_bits(rounded.to_bits().wrapping_add(127) << 23)
}

/// The natural logarithm of a positive number, to about 2e-5.
#[inline(always)]
fn ln(x: f32) -> f32 {
    let power = ((x.to_bits() >> 23) as i32 - 127) as f32;
    let mantissa = f32::from_bits(x.to_bits() & 0x007F_FFFF | 0x3F80_0000);
    // ln m = 2 atanh((m − 1) / (m + 1)), whose series is short for m from 1 to 2.
    let ratio = (mantissa - 1.0) / (mantissa + 1.0);
    let squared = ratio * ratio;
    power * std::f32::consts::LN_2
        + 2.0 * ratio * (1.0 + squared * (1.0 / 3.0 + squared * (0.2 + squared / 7.0)))
}

#[cfg(test)]
mod tests {
    #[test]
    fn exp_and_ln_are_close_to_the_standard_ones() {
        for x in (0..400).map(|step| step as f32 / -10.0) {
            assert!((super::exp(x) / x.exp() - 1.0).abs() < 1e-4, "exp({x})");
            assert!((super::ln(x.exp()) - x).abs() < 3e-5, "ln(exp({x}))");
        }
    }
}
