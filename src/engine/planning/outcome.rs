//! From a request to its plan: the stores that add anything, and the curve of gain.

use super::Effort;
use super::sketch::Sketch;
use crate::base::progress::{Cancelled, Progress};
use rayon::prelude::*;

use super::planner::{Planner, with_homes_in_reach};
use super::swaps::{greedy, improve};
use super::{PlanRequest, StorePlan};
use crate::base::quantity::Score;
use crate::engine::network::Spot;

/// The curve of gain has at most this many points.
const CURVE_POINTS: usize = 16;
/// The curve goes this far past the stores asked for, to show what a few more would bring.
const CURVE_EXTRA_STORES: usize = 3;
/// For a large plan it goes further still, by the number of stores over this.
const CURVE_EXTRA_DIVISOR: usize = 4;

impl PlanRequest<'_> {
    /// Plans the stores. `None` where no road is left for one.
    pub fn plan(
        &self,
        effort: Effort,
        progress: &Progress,
    ) -> Result<Option<StorePlan>, Cancelled> {
        progress.begin("Making a first plan", 0)?;
        let base = self
            .market
            .with(with_homes_in_reach(self.market, self.locked));
        let is_free = self.only_at.is_none() && self.count > self.locked.len();
        if is_free && let Some(sketch) = Sketch::if_needed(&base, self.count) {
            return sketch.plan(self, effort, progress);
        }
        let mut planner = Planner::new(self, &base);
        planner.bound_roughly();
        if planner.count > 0 && !planner.best.is_empty() && effort == Effort::Full {
            planner.run(progress)?;
        }
        Ok(planner.finish(self, effort == Effort::Full && !progress.is_wrapping_up()))
    }
}

impl Planner<'_> {
    /// The plan's stores that add anything, by falling gain.
    fn useful(&self) -> Vec<usize> {
        let loss = |plan: &[usize], store: usize| {
            self.working_set.added_by(
                plan[store],
                &self
                    .working_set
                    .benefits(&[&plan[..store], &plan[store + 1..]].concat()),
            )
        };
        let mut plan = self.best.clone();
        // One at a time: of two stores that duplicate each other, neither adds anything, but one
        // must stay.
        for store in (0..plan.len()).rev() {
            if loss(&plan, store) <= 0.0 {
                plan.remove(store);
            }
        }
        let mut ranked: Vec<(f64, usize)> = (0..plan.len())
            .map(|store| (loss(&plan, store), plan[store]))
            .collect();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        ranked.into_iter().map(|(_, site)| site).collect()
    }

    /// Where those stand.
    pub fn useful_spots(&self) -> Vec<Spot> {
        self.spots(&self.useful())
    }

    /// Where a few more stores would go.
    pub fn next_spots(&self) -> Vec<Spot> {
        let plan = greedy(
            &self.working_set,
            self.best.clone(),
            self.best.len() + CURVE_EXTRA_STORES,
        );
        self.spots(&plan[self.best.len()..])
    }

    /// The gain of a good plan for some numbers of stores, up to a few more than were asked for.
    fn curve(&self, is_finished: bool) -> Vec<(usize, f64)> {
        let most = (self.count + CURVE_EXTRA_STORES + self.count / CURVE_EXTRA_DIVISOR)
            .min(self.working_set.spots.len());
        let order = greedy(&self.working_set, Vec::new(), most);
        let mut counts: Vec<usize> = (1..=most)
            .step_by(most.div_ceil(CURVE_POINTS).max(1))
            .chain([self.best.len()])
            .filter(|&count| count > 0)
            .collect();
        counts.sort_unstable();
        counts.dedup();
        let gain = |count: usize| {
            let start = if count < self.best.len() {
                order[..count].to_vec()
            } else {
                greedy(&self.working_set, self.best.clone(), count)
            };
            (
                count,
                // No swaps at the plan's own count, so the curve passes through the plan's value.
                if is_finished && count != self.best.len() {
                    improve(&self.working_set, start).0
                } else {
                    self.working_set.gain(&start)
                },
            )
        };
        counts.into_par_iter().map(gain).collect()
    }

    fn finish(self, request: &PlanRequest, is_finished: bool) -> Option<StorePlan> {
        let free = self.useful_spots();
        let value = self.market.value_with(&free)?;
        let market = self.market;
        // A score is better when lower, so a gain beyond the plan's comes off its score.
        let value_at = |gain: f64| market.value_of(market.score(value) + Score(self.gain - gain));
        // With every candidate taken there is nothing left to do better with.
        let has_all = request.only_at.is_some() && self.best.len() == self.working_set.spots.len();
        let bound = if has_all {
            self.gain
        } else {
            self.bound.max(self.gain)
        };
        let locked = request.locked.len();
        Some(StorePlan {
            spots: [request.locked, &free].concat(),
            locked,
            before: request.market.value(),
            value,
            bound: value_at(bound).max(0.0),
            curve: self
                .curve(is_finished)
                .into_iter()
                .map(|(count, gain)| (locked + count, value_at(gain)))
                .collect(),
            is_finished,
        })
    }
}
