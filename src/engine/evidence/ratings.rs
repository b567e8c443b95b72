//! How good each spot of a trial is, and what share of the rest a store's spot beats.

/// Ratings that differ by less than this share of the largest are a tie.
const ROUNDING: f64 = 1e-10;

/// What taking one store off the map adds to the ratings, by the number of each spot that it changes.
pub type Correction = Vec<(u32, f64)>;

/// A rating for each spot, higher being better: first the spots that stores are compared with, then the stores' own.
pub struct Ratings<'a> {
    all: &'a [f64],
    /// One for each spot that is compared with.
    weights: &'a [f64],
    /// Those spots' ratings in rising order, each with the weight of all before it.
    ranked: Vec<(f64, f64)>,
    whole: f64,
    tie: f64,
}

impl<'a> Ratings<'a> {
    pub fn new(all: &'a [f64], weights: &'a [f64]) -> Self {
        let mut ranked: Vec<(f64, f64)> =
            all.iter().copied().zip(weights.iter().copied()).collect();
        ranked.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let mut whole = 0.0;
        for (_, weight) in &mut ranked {
            // Each weight becomes the sum of those before it, so one binary search finds the weight
            // below any rating.
            whole += std::mem::replace(weight, whole);
        }
        Self {
            all,
            weights,
            ranked,
            whole,
            tie: ROUNDING * all.iter().fold(1e-3, |most, rating| rating.abs().max(most)),
        }
    }

    /// The share of the weight that the store beats, with `factor` times its correction made.
    pub fn beaten_by(&self, store: usize, correction: &[(u32, f64)], factor: f64) -> f64 {
        let spot = self.weights.len() + store;
        let own = self.all[spot]
            + factor
                * correction
                    .iter()
                    .find(|change| change.0 as usize == spot)
                    .map_or(0.0, |change| change.1);
        let limits = [own - self.tie, own + self.tie];
        let below = |limit: f64| {
            self.ranked
                .get(self.ranked.partition_point(|rated| rated.0 < limit))
                .map_or(self.whole, |rated| rated.1)
        };
        // A tie is below one limit and not the other, and so counts half.
        let times_below =
            |rating: f64| f64::from(rating < limits[0]) + f64::from(rating < limits[1]);
        // The ranking is shared by all stores, so the spots that change are adjusted for instead of
        // sorting again. Stores' own spots have no weight and drop out.
        let corrected = |&(other, change): &(u32, f64)| {
            let rating = self.all[other as usize];
            Some(
                self.weights.get(other as usize)?
                    * (times_below(rating + factor * change) - times_below(rating)),
            )
        };
        let twice = below(limits[0])
            + below(limits[1])
            + correction.iter().filter_map(corrected).sum::<f64>();
        // Rounding in the sums can leave the share just outside its range.
        (twice / 2.0 / self.whole).clamp(0.0, 1.0)
    }
}
