//! The mean of the stores' figures, and how far it can be trusted.

use rand::SeedableRng;
use rand::seq::IndexedRandom;
use rand_pcg::Pcg64;

const RESAMPLES: usize = 1000;
/// With fewer stores than this, a bootstrap says little.
pub const LEAST_STORES: usize = 8;

/// A mean share, with its 90% bootstrap interval (Efron 1979). It is seeded, so it never changes.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Summary {
    /// From 0 to 1. A half is chance.
    pub mean: f64,
    /// The interval's lower end.
    pub low: f64,
    /// Its upper end.
    pub high: f64,
    /// How many stores it is over.
    pub stores: usize,
}

/// What a summary allows one to say.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    TooFewStores,
    WorseThanChance,
    NoBetterThanChance,
    BetterThanChance,
}

pub fn mean(shares: &[f64]) -> f64 {
    shares.iter().sum::<f64>() / shares.len().max(1) as f64
}

impl Summary {
    pub fn of(shares: &[f64]) -> Self {
        let mut rng = Pcg64::seed_from_u64(0);
        let resample = |_| {
            mean(
                &shares
                    .iter()
                    .filter_map(|_| shares.choose(&mut rng).copied())
                    .collect::<Vec<_>>(),
            )
        };
        let mut means: Vec<f64> = (0..RESAMPLES).map(resample).collect();
        means.sort_by(f64::total_cmp);
        Self {
            mean: mean(shares),
            // A twentieth off each end leaves the 90% interval.
            low: means[RESAMPLES / 20],
            high: means[RESAMPLES - 1 - RESAMPLES / 20],
            stores: shares.len(),
        }
    }

    pub fn verdict(self) -> Verdict {
        if self.stores < LEAST_STORES {
            Verdict::TooFewStores
        } else if self.high < 0.5 {
            Verdict::WorseThanChance
        } else if self.low <= 0.5 {
            Verdict::NoBetterThanChance
        } else {
            Verdict::BetterThanChance
        }
    }
}
