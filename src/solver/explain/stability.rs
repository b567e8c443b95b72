//! How firmly the best site holds: the search is run again with every weight varied at random.
//! The trials are seeded, so the same study gives the same figure.

use std::convert::Infallible;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use rayon::prelude::*;

use crate::answer::Stability;
use crate::base::progress::Progress;
use crate::base::quantity::{Length, Score};
use crate::base::stage::{Replaced, Same, StageInputs};
use crate::engine::network::Spot;
use crate::engine::search::Site;
use crate::solver::limits::allowed::Allowed;
use crate::solver::score::field::Gathered;

const TRIALS: u64 = 40;
const SHAKE: f64 = 0.2;
/// A road is nearly as good within this share of the way from the best score to the median road's.
const NEARLY: f64 = 0.05;

/// What the trials depend on.
#[derive(PartialEq)]
pub struct StabilityInputs {
    /// The score.
    pub field: Same<Gathered>,
    /// Where a site may stand.
    pub allowed: Same<Allowed>,
    /// The site that is tested.
    pub best: Site,
    /// The least, the median and the greatest score of the heat.
    pub quantiles: [f64; 3],
}

impl StageInputs for StabilityInputs {
    type Output = Stability;
    type Error = Infallible;

    fn work_out(&self, _: Replaced<Self>, _: &Progress) -> Result<Stability, Infallible> {
        let map = &self.field.inputs.map;
        let spots: Vec<Spot> = (0..TRIALS)
            .into_par_iter()
            .filter_map(|seed| self.trial(seed))
            .collect();
        let mut shifts = map.distances(self.best.spot, &spots);
        shifts.sort_by(Length::total_cmp);
        let [least, median, _] = self.quantiles;
        Ok(Stability {
            pins: spots
                .iter()
                .map(|&spot| map.network.position(spot))
                .collect(),
            shifts,
            near_score: self.best.score + Score(NEARLY * (median - least)),
        })
    }
}

impl StabilityInputs {
    fn trial(&self, seed: u64) -> Option<Spot> {
        let mut rng = Pcg64::seed_from_u64(seed);
        let shaken = self
            .field
            .inputs
            .surface(|| rng.random_range(1.0 - SHAKE..=1.0 + SHAKE), None);
        Some(shaken.best(&self.allowed.limits)?.spot)
    }
}
