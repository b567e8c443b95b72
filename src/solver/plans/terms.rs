//! What a plan is asked for, under any goal.

use super::limits::allowed::Allowed;
use super::setting::Setting;
use crate::answer::{Caveat, NoSiteCause, RatedCandidate};
use crate::base::stage::Same;
use crate::engine::network::Spot;
use crate::engine::planning::StorePlan;
use crate::engine::search::Site;

/// How many stores, and where they may go.
#[derive(Clone, PartialEq)]
pub struct PlanTerms {
    /// The roads that may hold one.
    pub allowed: Same<Allowed>,
    /// The locked ones included.
    pub count: usize,
    /// Those that stay where they are.
    pub locked: Vec<Spot>,
    /// The only sites that there are, if the analyst says so.
    pub only_at: Option<Vec<Spot>>,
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
        Some(Self {
            allowed: allowed.clone(),
            count: settings
                .stores
                .or(settings.only_candidates.then_some(1))?
                .max(locked.len()),
            locked,
            only_at: settings
                .only_candidates
                .then(|| lots.map(|rated| rated.location.spot).collect()),
        })
    }

    /// Says so where the plan has fewer stores than were asked for.
    pub fn shortfall(&self, plan: Option<&StorePlan>) -> Option<Caveat> {
        let found = plan.map_or(0, |plan| plan.spots.len());
        let cause = match (&self.only_at, plan) {
            _ if found >= self.count => return None,
            (Some(lots), _) if lots.is_empty() => NoSiteCause::NoCandidateAllowed,
            (Some(lots), _) if lots.len() + self.locked.len() == found => {
                NoSiteCause::CandidatesUsedUp
            }
            // A plan with no bound takes any site that is left, so it ends only for lack of one.
            (_, Some(plan)) if plan.bound.is_finite() => NoSiteCause::NoGain,
            _ => NoSiteCause::NoRoad,
        };
        Some(Caveat::ShortPlan(self.count, cause))
    }
}
