//! The paper's measure for choosing k and n: how alike two random halves of one place's customers look.
//!
//! For halves a and b, `evalNS = (CS(a, b) + CS(b, a)) / customers`, from Lin et al. (ISPRS IJGI
//! 11(5):314, 2022). Both halves come from the same people, so a k and n that describe them well
//! bring it near 1. Traits are ranked, so one grouping for each k serves every n.
//!
//! The paper reads k and n off its curves by eye. The cut-offs in [`EvalNs::suggestion`], and
//! measuring only an evenly spaced sample of the places, are this project's own.

use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_pcg::Pcg64;
use rayon::prelude::*;

use super::{Analysis, Clustering, CustomerGroup, Venue, customer_similarity};
use crate::base::progress::{Cancelled, Progress};

/// The values of k and of n that are tried.
pub const CHOICES: [u8; 5] = [2, 3, 4, 5, 6];
/// The mean settles long before this many places.
const MOST_VENUES: usize = 120;

/// Mean evalNS, by the position of k and then of n in [`CHOICES`].
#[derive(Debug, Clone, PartialEq)]
pub struct EvalNs {
    /// `means[k][n]`, from 0 to 1. Higher means that the halves look more alike.
    pub means: [[f64; 5]; 5],
    /// How many places the means are over.
    pub places: usize,
}

impl EvalNs {
    /// `None` when no place has two customers.
    pub fn measure(analysis: &Analysis, progress: &Progress) -> Result<Option<Self>, Cancelled> {
        let able: Vec<&Venue> = analysis
            .customers
            .venues
            .iter()
            .filter(|venue| venue.customers.len() >= 2)
            .collect();
        let venues: Vec<&Venue> = able
            .iter()
            .copied()
            .step_by(able.len().div_ceil(MOST_VENUES).max(1))
            .collect();
        progress.begin("Trying each k and n", venues.len())?;
        let of_venue = |(seed, venue): (usize, &&Venue)| {
            progress.advance(1)?;
            let mut users = venue.customers.clone();
            // Seeded by the place's position, so the halves are the same on any number of threads.
            users.shuffle(&mut Pcg64::seed_from_u64(seed as u64));
            let halves: [&[_]; 2] = users.split_at(users.len() / 2).into();
            Ok(CHOICES.map(|groups| {
                let settings = Clustering {
                    groups,
                    // Traits are ranked, so each smaller n is a prefix of the largest.
                    traits: CHOICES[4],
                    ..analysis.settings
                };
                let grouped = halves.map(|half| analysis.group(half, settings).groups);
                CHOICES.map(|traits| {
                    let cut = |group: &CustomerGroup| CustomerGroup {
                        size: group.size,
                        traits: group.traits.iter().take(traits.into()).cloned().collect(),
                    };
                    let [a, b] = grouped
                        .each_ref()
                        .map(|groups| groups.iter().map(cut).collect::<Vec<_>>());
                    (customer_similarity(&a, &b) + customer_similarity(&b, &a)) / users.len() as f64
                })
            }))
        };
        let all: Vec<[[f64; 5]; 5]> = venues
            .par_iter()
            .enumerate()
            .map(of_venue)
            .collect::<Result<_, Cancelled>>()?;
        let mean =
            |k: usize, n: usize| all.iter().map(|one| one[k][n]).sum::<f64>() / all.len() as f64;
        Ok((!all.is_empty()).then(|| Self {
            means: std::array::from_fn(|k| std::array::from_fn(|n| mean(k, n))),
            places: all.len(),
        }))
    }

    /// A warning for the analyst, if every k gives the same curve.
    pub fn caveat(&self) -> Option<&'static str> {
        let is_level = self
            .means
            .iter()
            .all(|by_traits| *by_traits == self.means[0]);
        is_level.then_some("Here k makes no difference: the places have too few customers to tell.")
    }

    /// k and n as the paper reads them off its curves: the most traits before evalNS drops by over 3%,
    /// then the fewest groups that come within 1% of the best for that many traits.
    pub fn suggestion(&self) -> (u8, u8) {
        let best_at = |n: usize| {
            self.means
                .iter()
                .map(|by_traits| by_traits[n])
                .fold(0.0, f64::max)
        };
        let best = (0..5).map(best_at).fold(0.0, f64::max);
        let n = (0..5).rfind(|&n| best_at(n) >= 0.97 * best).unwrap_or(2);
        let k = (0..5)
            .find(|&k| self.means[k][n] >= 0.99 * best_at(n))
            .unwrap_or(2);
        (CHOICES[k], CHOICES[n])
    }
}
