//! What a plan is asked for, under any goal.

use crate::answer::{Caveat, NoSiteCause, RatedCandidate};
use crate::base::stage::Same;
use crate::engine::network::Spot;
use crate::engine::network::Ticks;
use crate::engine::planning::Purchase;
use crate::engine::planning::StorePlan;
use crate::engine::planning::fits;
use crate::engine::search::Site;
use crate::solver::limits::allowed::Allowed;
use crate::solver::setting::Setting;
use crate::study::MOST_STORES;

/// How many stores, and where they may go.
#[derive(Clone, PartialEq)]
pub struct PlanTerms {
    /// The roads that may hold one.
    pub allowed: Same<Allowed>,
    /// The locked ones included.
    pub count: usize,
    /// Those that stay where they are.
    pub locked: Vec<Spot>,
    /// The least road distance between two of them.
    pub apart: Ticks,
    /// The only sites that there are, if the analyst says so.
    pub only_at: Option<Vec<Spot>>,
    /// Under a budget, the lots that have a price, and what the locked stores leave to spend.
    pub purchase: Option<Purchase>,
}

impl PlanTerms {
    /// `None` where no plan is asked for.
    pub fn new(
        setting: &Setting,
        lots: &[RatedCandidate<Site>],
        allowed: &Same<Allowed>,
    ) -> Option<Self> {
        let settings = &setting.question.plan;
        let locked: Vec<Spot> = settings
            .locked
            .iter()
            .filter_map(|&position| setting.on_road(position))
            .collect();
        let lots = lots
            .iter()
            .filter(|rated| rated.id.is_some() && rated.allowed);
        let budget = if settings.only_candidates {
            settings.budget
        } else {
            None
        };
        let apart = setting.question.apart.map_or(0, |apart| {
            setting
                .map
                .network
                .ticks(apart.length(setting.scope.counted_reach))
        });
        let purchase = budget.map(|budget| {
            let priced = lots
                .clone()
                .filter_map(|rated| Some((rated.location.spot, rated.cost?)));
            let (taken, lots): (Vec<_>, Vec<_>) =
                priced.partition(|(spot, _)| locked.contains(spot));
            // A locked store is one lot, however many meet the road at its spot.
            let price = |spot: &Spot| {
                taken
                    .iter()
                    .filter(|lot| lot.0 == *spot)
                    .map(|lot| lot.1)
                    .min_by(f64::total_cmp)
            };
            Purchase {
                lots,
                apart,
                budget: budget - locked.iter().filter_map(price).sum::<f64>(),
            }
        });
        // With a budget and no number of stores, the money alone decides.
        let usual = purchase.as_ref().map_or(1, |purchase| {
            (purchase.lots.len() + locked.len()).clamp(1, MOST_STORES)
        });
        Some(Self {
            allowed: allowed.clone(),
            count: settings
                .stores
                .or(settings.only_candidates.then_some(usual))?
                .max(locked.len()),
            purchase,
            locked,
            apart,
            only_at: settings
                .only_candidates
                .then(|| lots.map(|rated| rated.location.spot).collect()),
        })
    }

    /// The lots that could be opened beside `opened`, within any budget.
    pub fn lots_left(&self, opened: &[Spot]) -> Option<Vec<Spot>> {
        let Some(purchase) = &self.purchase else {
            return Some(
                self.only_at
                    .as_ref()?
                    .iter()
                    .copied()
                    .filter(|lot| !opened.contains(lot))
                    .collect(),
            );
        };
        let cheapest_at = |spot: &Spot| {
            purchase
                .lots
                .iter()
                .filter(|lot| lot.0 == *spot)
                .map(|lot| lot.1)
                .min_by(f64::total_cmp)
        };
        let left = purchase.budget - opened.iter().filter_map(cheapest_at).sum::<f64>();
        Some(
            purchase
                .lots
                .iter()
                .filter(|&&(spot, cost)| !opened.contains(&spot) && fits(cost, left))
                .map(|lot| lot.0)
                .collect(),
        )
    }

    fn is_budget_spent(&self, plan: Option<&StorePlan>) -> bool {
        self.purchase.is_some()
            && self
                .lots_left(plan.map_or(&[], |plan| &plan.spots))
                .is_some_and(|lots| lots.is_empty())
    }

    /// Says so where the plan has fewer stores than were asked for.
    pub fn shortfall(&self, plan: Option<&StorePlan>) -> Option<Caveat> {
        let found = plan.map_or(0, |plan| plan.spots.len());
        let cause = match (&self.only_at, plan) {
            _ if found >= self.count => return None,
            (Some(lots), _) if lots.is_empty() => NoSiteCause::NoCandidateAllowed,
            _ if self.is_budget_spent(plan) => NoSiteCause::BudgetSpent,
            (Some(lots), _) if lots.len() + self.locked.len() == found => {
                NoSiteCause::CandidatesUsedUp
            }
            (Some(_), _) if self.apart > 0 => NoSiteCause::TooNear,
            // A plan with no bound takes any site that is left, so it ends only for lack of one.
            (_, Some(plan)) if plan.bound.is_finite() => NoSiteCause::NoGain,
            _ => NoSiteCause::NoRoad,
        };
        Some(Caveat::ShortPlan(self.count, cause))
    }
}
