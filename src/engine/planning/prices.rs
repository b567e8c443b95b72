//! A price for each home, which bounds what any plan can gain.
//!
//! Where a home is served by its best store, it pays at most its price, plus whatever each store
//! offers it above that. So a plan gains at most the sum of the prices, plus the *worth* of its
//! sites: their offers above the prices. That is the Lagrangian relaxation of "each home is served
//! once" (Beasley 1993), and subgradient steps lower it.
//!
//! Under `share` the gain is concave in a home's pull, so it is below its tangent at any pull. A
//! price is that tangent's slope. The pulls come from the best plan that may open parts of stores.
//!
//! Either way, no plan of P stores gains more than [`Prices::base`] plus P times the greatest worth.

use std::ops::Range;

use rayon::prelude::*;

use super::working_set::{Competition, WorkingSet};

/// After this many steps with no better bound, steps are halved.
const PATIENCE: usize = 20;
/// How much of the last direction is kept, which damps zigzags.
const MOMENTUM: f64 = 0.7;
/// A relaxed plan is noted as a start for swaps this often.
const STEPS_PER_START: usize = 25;
/// The factor on Polyak's step at a cold start: the top of its usual range, from 0 to 2.
const FIRST_STEP: f64 = 2.0;
/// The factor when starting from an earlier round's prices, which long steps would throw away.
const RESUMED_STEP: f64 = 0.5;
/// Once the factor has been halved to below this, the prices hardly move and the descent ends.
const LEAST_STEP: f64 = 1e-4;
/// When the gap is this many times its best, the descent goes back to the best prices.
const MOST_STRAY: f64 = 2.0;
/// A bound within this share of a plan's gain has met it.
const ROUNDING: f64 = 1e-13;
/// The most steps under `share`, where each one reads every offer twice.
const MOST_TANGENT_STEPS: usize = 200;
/// With fewer homes, a step is too short to share out among threads.
const HOMES_TO_SHARE_OUT: usize = 1500;
/// How many parts a step is then cut into.
const PARTS: usize = 8;

/// A price for each home, and the bound that they give over one working set.
pub struct Prices {
    /// The price of each home.
    pub of_homes: Vec<f64>,
    /// The part of the bound that is the same whichever sites open. The sites' worths come on top.
    pub base: f64,
    /// A gain that no plan of the working set's sites exceeds.
    pub bound: f64,
    /// The greatest worth of any site in the working set.
    pub best_worth: f64,
    /// Plans that the prices suggested on the way.
    pub starts: Vec<Vec<usize>>,
}

/// The `count` sites of greatest worth, in falling order.
fn leading(worths: &[f64], count: usize) -> Vec<usize> {
    let mut sites: Vec<usize> = (0..worths.len()).collect();
    // Ties go to the lower site, so the unstable selection and sort have only one answer.
    let by_worth = |a: &usize, b: &usize| worths[*b].total_cmp(&worths[*a]).then(a.cmp(b));
    if count < sites.len() {
        sites.select_nth_unstable_by(count, by_worth);
        sites.truncate(count);
    }
    sites.sort_unstable_by(by_worth);
    sites
}

/// A row of `length` sums, to which `add` adds the offers of some of `count` homes or sites.
fn summed(
    working_set: &WorkingSet,
    count: usize,
    length: usize,
    add: impl Fn(Range<usize>, &mut [f64]) + Sync,
) -> Vec<f64> {
    // The parts are the same on any number of threads, and so are their sums.
    let parts = if working_set.people.len() < HOMES_TO_SHARE_OUT {
        1
    } else {
        PARTS
    };
    let of_part = |part: usize| {
        let mut sums = vec![0.0; length];
        add(part * count / parts..(part + 1) * count / parts, &mut sums);
        sums
    };
    let rows: Vec<Vec<f64>> = (0..parts).into_par_iter().map(of_part).collect();
    (0..length)
        .map(|index| rows.iter().map(|row| row[index]).sum())
        .collect()
}

/// The best prices that `steps` steps find for plans of `count` stores, of which `plan` is the best known.
pub fn seek(
    working_set: &WorkingSet,
    plan: &[usize],
    count: usize,
    earlier: Option<Prices>,
    steps: usize,
    is_stopped: impl Fn() -> bool,
) -> Prices {
    match &working_set.competition {
        Some(competition) => tangents(
            working_set,
            competition,
            count,
            steps.min(MOST_TANGENT_STEPS),
            is_stopped,
        ),
        None => {
            let step = if earlier.is_some() {
                RESUMED_STEP
            } else {
                FIRST_STEP
            };
            let start =
                earlier.map_or_else(|| working_set.benefits(plan), |earlier| earlier.of_homes);
            Relaxation::new(working_set, count).descend(
                start,
                working_set.gain(plan),
                step,
                steps,
                is_stopped,
            )
        }
    }
}

struct Relaxation<'a> {
    working_set: &'a WorkingSet,
    count: usize,
    /// For each home its sites by falling benefit, so that only those above its price are looked at.
    by_home: Vec<Vec<(u32, f64)>>,
}

impl<'a> Relaxation<'a> {
    fn new(working_set: &'a WorkingSet, count: usize) -> Self {
        let mut by_home = vec![Vec::new(); working_set.people.len()];
        for (offers, site) in working_set.offers.iter().zip(0..) {
            for &(home, benefit) in offers {
                by_home[home as usize].push((site, benefit));
            }
        }
        by_home.par_iter_mut().for_each(|sites| {
            sites.sort_by(|a, b| b.1.total_cmp(&a.1));
            sites.shrink_to_fit();
        });
        Self {
            working_set,
            count,
            by_home,
        }
    }

    /// For each site, the sum of what it offers the homes above their prices.
    fn worths(&self, prices: &[f64]) -> Vec<f64> {
        let sites = self.working_set.spots.len();
        summed(self.working_set, prices.len(), sites, |homes, worths| {
            for (sites, &price) in self.by_home[homes.clone()].iter().zip(&prices[homes]) {
                for &(site, benefit) in sites.iter().take_while(|site| site.1 > price) {
                    worths[site as usize] += benefit - price;
                }
            }
        })
    }

    /// Polyak's steps towards `target`, with each home's in proportion to its people.
    fn descend(
        &self,
        mut prices: Vec<f64>,
        target: f64,
        mut step: f64,
        steps: usize,
        is_stopped: impl Fn() -> bool,
    ) -> Prices {
        let people = &self.working_set.people;
        let mut best = (f64::INFINITY, prices.clone());
        let mut direction = vec![0.0; prices.len()];
        let mut fruitless = 0;
        let mut starts = Vec::new();
        for number in 0..steps {
            let worths = self.worths(&prices);
            let open = leading(&worths, self.count);
            let bound =
                prices.iter().sum::<f64>() + open.iter().map(|&site| worths[site]).sum::<f64>();
            fruitless += 1;
            if bound < best.0 {
                best = (bound, prices.clone());
                fruitless = 0;
            } else if fruitless % PATIENCE == 0 {
                step /= 2.0;
                // Long steps can stray far, and short ones would never find the way back.
                if bound - target > MOST_STRAY * (best.0 - target) {
                    prices.clone_from(&best.1);
                    direction.fill(0.0);
                    continue;
                }
            }
            // The subgradient: how many open sites outbid a home's price, less the one that may
            // serve it.
            let mut excess = vec![-1.0; prices.len()];
            for &(home, benefit) in open.iter().flat_map(|&site| &self.working_set.offers[site]) {
                excess[home as usize] += f64::from(benefit > prices[home as usize]);
            }
            for ((direction, excess), &price) in direction.iter_mut().zip(excess).zip(&prices) {
                // A price of 0 cannot fall, so a push downward would only shorten the others'
                // steps.
                *direction =
                    MOMENTUM * *direction + if price > 0.0 { excess } else { excess.max(0.0) };
            }
            let norm: f64 = direction
                .iter()
                .zip(people)
                .map(|(direction, people)| people * direction * direction)
                .sum();
            let is_done = bound <= target * (1.0 + ROUNDING)
                || norm == 0.0
                || step < LEAST_STEP
                || is_stopped();
            if is_done || number % STEPS_PER_START == STEPS_PER_START - 1 {
                starts.push(open);
            }
            if is_done {
                break;
            }
            for ((price, direction), people) in prices.iter_mut().zip(&direction).zip(people) {
                *price = (*price + step * (bound - target) / norm * people * direction).max(0.0);
            }
        }
        self.levelled(best.1, best.0, starts)
    }

    /// Raises the prices at the leading sites until each is worth only as much as the last of them.
    /// The prices rise by what the worths fall, so the bound is no worse, and it now goes by one worth.
    fn levelled(&self, mut prices: Vec<f64>, bound: f64, starts: Vec<Vec<usize>>) -> Prices {
        let worths = self.worths(&prices);
        let open = leading(&worths, self.count);
        // With fewer sites than stores, the missing ones are worth 0.
        let level = open.get(self.count - 1).map_or(0.0, |&site| worths[site]);
        for offers in open.iter().map(|&site| &self.working_set.offers[site]) {
            let worth: f64 = offers
                .iter()
                .map(|&(home, benefit)| (benefit - prices[home as usize]).max(0.0))
                .sum();
            if worth > level {
                for &(home, benefit) in offers {
                    prices[home as usize] +=
                        (benefit - prices[home as usize]).max(0.0) * (1.0 - level / worth);
                }
            }
        }
        Prices {
            base: prices.iter().sum(),
            of_homes: prices,
            bound,
            best_worth: level,
            starts,
        }
    }
}

/// The prices under `share`. Stores are spread in fractions over all the sites, and each step
/// scales a site's fraction by its worth, so that they gather at the best sites.
fn tangents(
    working_set: &WorkingSet,
    competition: &[Competition],
    count: usize,
    steps: usize,
    is_stopped: impl Fn() -> bool,
) -> Prices {
    // With no pull at all on a home, its tangent at 0 would be upright.
    const LEAST_PULL: f64 = 1e-6;
    let mut parts = vec![count as f64 / working_set.spots.len() as f64; working_set.spots.len()];
    let mut step = 0;
    loop {
        step += 1;
        let mut pulls = summed(
            working_set,
            parts.len(),
            competition.len(),
            |sites, pulls| {
                for (offers, part) in working_set.offers[sites.clone()].iter().zip(&parts[sites]) {
                    for &(home, pull) in offers {
                        pulls[home as usize] += part * pull;
                    }
                }
            },
        );
        for pull in &mut pulls {
            *pull += LEAST_PULL;
        }
        let slope = |(home, pull): (&Competition, &f64)| {
            home.to_win * home.pull_before / (home.pull_before + pull).powi(2)
        };
        let of_homes: Vec<f64> = competition.iter().zip(&pulls).map(slope).collect();
        let worth = |offers: &Vec<(u32, f64)>| {
            offers
                .iter()
                .map(|&(home, pull)| of_homes[home as usize] * pull)
                .sum()
        };
        let worths: Vec<f64> = working_set.offers.par_iter().map(worth).collect();
        let whole: f64 = parts
            .iter()
            .zip(&worths)
            .map(|(part, worth)| part * worth)
            .sum();
        if step >= steps || whole <= 0.0 || is_stopped() {
            // Each tangent's height at no pull.
            let base = pulls
                .iter()
                .enumerate()
                .map(|(home, &pull)| working_set.worth(home, pull) - of_homes[home] * pull)
                .sum::<f64>();
            let best = leading(&worths, count);
            let bound = base + best.iter().map(|&site| worths[site]).sum::<f64>();
            return Prices {
                of_homes,
                base,
                bound,
                best_worth: worths[best[0]],
                starts: vec![leading(&parts, count)],
            };
        }
        // Dividing by `whole` keeps the parts adding up to `count`.
        for (part, worth) in parts.iter_mut().zip(&worths) {
            *part *= worth * count as f64 / whole;
        }
    }
}
