//! Good plans from a working set of sites: greedily, and then by swapping one store at a time.
//!
//! One pass over a site's homes gives the change for every store that it could replace: what the
//! site adds, less what that store's going loses, plus what the site makes up of that loss (Resende
//! and Werneck 2007; FasterPAM, Schubert and Rousseeuw 2021). Here it also serves benefits that add up.

use rayon::prelude::*;

use super::working_set::WorkingSet;

/// A change smaller than this share of the gain is rounding.
const NOISE: f64 = 1e-13;

/// Adds the site that helps most, until the plan has `count` or the working set runs out.
pub fn greedy(working_set: &WorkingSet, mut plan: Vec<usize>, count: usize) -> Vec<usize> {
    let mut benefits = working_set.benefits(&plan);
    // What a site adds only falls as the plan grows, so an old figure is a ceiling (Minoux 1978).
    let ceiling = |site| (working_set.added_by(site, &benefits), site);
    let mut ceilings: Vec<(f64, usize)> = (0..working_set.spots.len())
        .into_par_iter()
        .filter(|site| !plan.contains(site))
        .map(ceiling)
        .collect();
    while plan.len() < count && !ceilings.is_empty() {
        ceilings.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut best = 0;
        for index in 0..ceilings.len() {
            // The rest have lower ceilings still, so none can beat the best fresh figure.
            if index > 0 && ceilings[index].0 <= ceilings[best].0 {
                break;
            }
            ceilings[index].0 = working_set.added_by(ceilings[index].1, &benefits);
            if ceilings[index].0 > ceilings[best].0 {
                best = index;
            }
        }
        let site = ceilings.remove(best).1;
        plan.push(site);
        working_set.add_benefits(site, &mut benefits);
    }
    plan
}

/// Swaps for as long as that helps. Returns the plan with its gain.
pub fn improve(working_set: &WorkingSet, mut plan: Vec<usize>) -> (f64, Vec<usize>) {
    let mut stakes = Stakes::of(working_set, &plan, Vec::new());
    let mut fruitless = 0;
    for site in (0..working_set.spots.len()).cycle() {
        fruitless += 1;
        // A whole lap with no swap: no single swap improves the plan.
        if fruitless > working_set.spots.len() {
            break;
        }
        if let Some(store) = stakes.best_to_replace(working_set, site)
            && !plan.contains(&site)
        {
            plan[store] = site;
            stakes = Stakes::of(working_set, &plan, stakes.left);
            fruitless = 0;
        }
    }
    (stakes.gain, plan)
}

/// What would be lost by closing each store of a plan, from which any swap can be judged.
struct Stakes {
    gain: f64,
    /// By home, its benefit from the whole plan.
    benefits: Vec<f64>,
    /// By home, each store whose closing would affect it, with the benefit that it would be left
    /// with.
    left: Vec<Vec<(usize, f64)>>,
    /// By store, the gain that closing it would lose.
    losses: Vec<f64>,
}

impl Stakes {
    /// `left` is that of earlier stakes, whose lists are used again.
    fn of(working_set: &WorkingSet, plan: &[usize], mut left: Vec<Vec<(usize, f64)>>) -> Self {
        let benefits = working_set.benefits(plan);
        left.resize(benefits.len(), Vec::new());
        left.iter_mut().for_each(Vec::clear);
        let mut runners_up = vec![0.0_f64; benefits.len()];
        for (store, &site) in plan.iter().enumerate() {
            for &(home, benefit) in &working_set.offers[site] {
                let home = home as usize;
                // Where pulls add up, a home feels the loss of any store. Otherwise it feels only
                // that of its best, and falls back on the runner-up.
                if working_set.competition.is_some() {
                    left[home].push((store, (benefits[home] - benefit).max(0.0)));
                } else if benefit == benefits[home] && left[home].is_empty() {
                    left[home].push((store, 0.0));
                } else {
                    runners_up[home] = runners_up[home].max(benefit);
                }
            }
        }
        let mut losses = vec![0.0; plan.len()];
        for (home, stores) in left.iter_mut().enumerate() {
            for (store, left) in stores {
                *left += runners_up[home];
                losses[*store] +=
                    working_set.worth(home, benefits[home]) - working_set.worth(home, *left);
            }
        }
        let gain = benefits
            .iter()
            .enumerate()
            .map(|(home, &benefit)| working_set.worth(home, benefit))
            .sum();
        Self {
            gain,
            benefits,
            left,
            losses,
        }
    }

    /// The store that the site would best replace, if the plan gains by that.
    fn best_to_replace(&self, working_set: &WorkingSet, site: usize) -> Option<usize> {
        let mut added = 0.0;
        let mut losses = self.losses.clone();
        for &(home, benefit) in &working_set.offers[site] {
            let home = home as usize;
            let adds_to = |has: f64| {
                working_set.worth(home, working_set.joined(has, benefit))
                    - working_set.worth(home, has)
            };
            let own = adds_to(self.benefits[home]);
            added += own;
            // With that store closed the site may add more to this home, which offsets the loss.
            for &(store, left) in &self.left[home] {
                losses[store] -= adds_to(left) - own;
            }
        }
        let (store, loss) = losses
            .into_iter()
            .enumerate()
            .min_by(|a, b| a.1.total_cmp(&b.1))?;
        (added - loss > NOISE * self.gain).then_some(store)
    }
}
