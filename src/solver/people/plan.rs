//! Several new stores together: a first plan at once, and the finished one when there is time.

use std::sync::Arc;

use crate::answer::{Caveat, NoSiteCause, Planned, RatedCandidate};
use crate::base::progress::{Cancelled, Progress};
use crate::base::stage::{Replaced, Same, Stage, StageInputs};
use crate::engine::market::Market;
use crate::engine::network::Spot;
use crate::engine::planning::{Effort, PlanRequest, StorePlan};
use crate::engine::search::Site;
use crate::solver::limits::allowed::Allowed;
use crate::solver::setting::Setting;
use crate::solver::wanted::{Attempt, Wanted};

/// What a plan depends on.
#[derive(Clone, PartialEq)]
pub struct PlanInputs {
    market: Same<Market>,
    allowed: Same<Allowed>,
    count: usize,
    locked: Vec<Spot>,
    only_at: Option<Vec<Spot>>,
    effort: Effort,
}

impl StageInputs for PlanInputs {
    type Output = Option<Arc<StorePlan>>;
    type Error = Cancelled;
    /// The first plan and the finished one, of this question and the last.
    const KEPT: usize = 4;

    fn work_out(&self, _: Replaced<Self>, progress: &Progress) -> Result<Self::Output, Cancelled> {
        let brief = PlanRequest {
            market: &self.market,
            limits: &self.allowed.limits,
            count: self.count,
            locked: &self.locked,
            only_at: self.only_at.as_deref(),
        };
        Ok(brief.plan(self.effort, progress)?.map(Arc::new))
    }
}

impl PlanInputs {
    /// `None` where no plan is asked for.
    pub fn new(
        setting: &Setting,
        market: &Arc<Market>,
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
            market: Same::of(market),
            allowed: allowed.clone(),
            count: settings
                .stores
                // Keeping to the candidates is a plan even with no count: a plan of one store.
                .or(settings.only_candidates.then_some(1))?
                .max(locked.len()),
            locked,
            only_at: settings
                .only_candidates
                .then(|| lots.map(|rated| rated.location.spot).collect()),
            effort: Effort::Full,
        })
    }

    /// Says so where the plan has fewer stores than were asked for.
    fn shortfall(&self, plan: Option<&StorePlan>) -> Option<Caveat> {
        let found = plan.map_or(0, |plan| plan.spots.len());
        let cause = match (&self.only_at, plan) {
            _ if found >= self.count => return None,
            (Some(lots), _) if lots.is_empty() => NoSiteCause::NoCandidateAllowed,
            (Some(lots), _) if lots.len() + self.locked.len() == found => {
                NoSiteCause::CandidatesUsedUp
            }
            (_, None) => NoSiteCause::NoRoad,
            _ => NoSiteCause::NoGain,
        };
        Some(Caveat::ShortPlan(self.count, cause))
    }

    /// The plan with one of its stores elsewhere.
    fn with_dragged(&self, mut planned: Planned, store: usize, to: Spot) -> Planned {
        let plan = &mut planned.stores;
        if let Some(spot) = plan.spots.get_mut(store) {
            *spot = to;
            planned.dragged = Some((store, plan.value));
            plan.value = self.market.value_with(&plan.spots).unwrap_or(plan.value);
        }
        planned
    }
}

/// The kept plans.
#[derive(Default)]
pub struct PlanStages {
    plans: Stage<PlanInputs>,
    /// A plan whose search was stopped, with what it was for. It stands until that changes or the search is taken up again.
    stopped: Option<(PlanInputs, Attempt, Arc<StorePlan>)>,
}

impl PlanStages {
    pub fn run(
        &mut self,
        inputs: PlanInputs,
        setting: &Setting,
        wanted: Wanted,
        progress: &Progress,
    ) -> Result<(Option<Planned>, Option<Caveat>), Cancelled> {
        // A stopped plan is dropped once the question changes or a new attempt begins.
        self.stopped
            .take_if(|(known, attempt, _)| *known != inputs || *attempt != wanted.attempt);
        // Even in a hurry, a stopped or finished plan that is at hand beats a quick first one.
        let is_first = wanted.is_hurried && self.stopped.is_none() && !self.plans.has(&inputs);
        let plan = match &self.stopped {
            Some((.., plan)) => Some(plan.clone()),
            None => self.search(&inputs, is_first, wanted.attempt, progress)?,
        };
        // A first plan may be short only because it is a first one.
        let caveat = if is_first {
            None
        } else {
            inputs.shortfall(plan.as_deref())
        };
        let Some(plan) = plan else {
            return Ok((None, caveat));
        };
        let mut planned = Planned {
            stores: StorePlan::clone(&plan),
            dragged: None,
            is_first,
        };
        if let Some((store, position)) = setting.study.dragged()
            && let Some(spot) = setting.on_road(position)
        {
            planned = inputs.with_dragged(planned, store, spot);
        }
        Ok((Some(planned), caveat))
    }

    fn search(
        &mut self,
        inputs: &PlanInputs,
        is_first: bool,
        attempt: Attempt,
        progress: &Progress,
    ) -> Result<Option<Arc<StorePlan>>, Cancelled> {
        let effort = if is_first {
            Effort::First
        } else {
            Effort::Full
        };
        let plan = Option::clone(
            &self
                .plans
                .try_get(
                    PlanInputs {
                        effort,
                        ..inputs.clone()
                    },
                    progress,
                )?
                .0,
        );
        if let Some(plan) = &plan
            && !is_first
            && !plan.is_finished
        {
            // Among the kept plans it would pass for the finished one.
            self.plans.forget(inputs);
            self.stopped = Some((inputs.clone(), attempt, plan.clone()));
        }
        Ok(plan)
    }
}
