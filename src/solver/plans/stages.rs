//! Several new stores together: a first plan at once, and the finished one when there is time.

use std::sync::Arc;

use crate::answer::{Caveat, Planned};
use crate::base::progress::{Cancelled, Progress};
use crate::base::stage::{Replaced, Same, Stage, StageInputs};
use crate::engine::market::Market;
use crate::engine::planning::{Effort, PlanRequest, StorePlan};
use crate::engine::planning::{Purchase, those_apart};
use crate::solver::lookalike::plan::InTurnInputs;
use crate::solver::plans::terms::PlanTerms;
use crate::solver::score::field::ScoreBasis;
use crate::solver::setting::Setting;
use crate::solver::wanted::{Attempt, Wanted};

/// What a plan for a market depends on.
#[derive(Clone, PartialEq)]
struct PlanInputs {
    market: Same<Market>,
    terms: PlanTerms,
    effort: Effort,
}

impl StageInputs for PlanInputs {
    type Output = Option<Arc<StorePlan>>;
    type Error = Cancelled;
    /// The first plan and the finished one, of this question and the last.
    const KEPT: usize = 4;

    fn work_out(&self, _: Replaced<Self>, progress: &Progress) -> Result<Self::Output, Cancelled> {
        if let Some(purchase) = &self.terms.purchase {
            let plan =
                purchase.plan(&self.market, &self.terms.locked, self.terms.count, progress)?;
            return Ok((!plan.spots.is_empty()).then(|| Arc::new(plan)));
        }
        let request = PlanRequest {
            market: &self.market,
            limits: &self.terms.allowed.limits,
            count: self.terms.count,
            locked: &self.terms.locked,
            only_at: self.terms.only_at.as_deref(),
        };
        let Some(plan) = request.plan(self.effort, progress)? else {
            return Ok(None);
        };
        let PlanTerms {
            apart,
            count,
            locked,
            ..
        } = &self.terms;
        let is_apart = || {
            those_apart(&self.market.crowd.map().network, &plan, *apart).len() == plan.spots.len()
        };
        let plan = match request.only_at {
            _ if *apart == 0 || is_apart() => plan,
            // Among candidates it is a purchase at which each costs the same, and that is searched to the end.
            Some(lots) => Purchase {
                lots: lots.iter().map(|&lot| (lot, 1.0)).collect(),
                budget: *count as f64,
                apart: *apart,
            }
            .plan(&self.market, locked, *count, progress)?,
            None => request.kept_apart(plan, *apart, self.effort, progress)?,
        };
        Ok(Some(Arc::new(plan)))
    }
}

/// The kept plans.
#[derive(Default)]
pub struct PlanStages {
    plans: Stage<PlanInputs>,
    in_turn: Stage<InTurnInputs>,
    /// A plan whose search was stopped, with what it was for. It stands until that changes or the search is taken up again.
    stopped: Option<(PlanInputs, Attempt, Arc<StorePlan>)>,
}

impl PlanStages {
    pub fn run(
        &mut self,
        basis: &ScoreBasis,
        terms: &PlanTerms,
        setting: &Setting,
        wanted: Wanted,
        progress: &Progress,
    ) -> Result<(Option<Planned>, Option<Caveat>), Cancelled> {
        let (plan, is_first) = match basis {
            ScoreBasis::Market(market) => {
                let inputs = PlanInputs {
                    market: market.clone(),
                    terms: terms.clone(),
                    effort: Effort::Full,
                };
                self.for_market(inputs, wanted, progress)?
            }
            ScoreBasis::Model(model) => {
                let inputs = InTurnInputs {
                    model: model.clone(),
                    terms: terms.clone(),
                };
                (Some(self.in_turn.try_get(inputs, progress)?.0), false)
            }
            ScoreBasis::Tags | ScoreBasis::TagsAndPeople(_) => (None, false),
        };
        // A first plan may be short only because it is a first one.
        let has_no_count = terms.purchase.is_some() && setting.question.plan.stores.is_none();
        let is_as_asked = has_no_count && plan.as_ref().is_some_and(|plan| !plan.spots.is_empty());
        let caveat = if is_first || is_as_asked {
            None
        } else {
            terms.shortfall(plan.as_deref())
        };
        let Some(plan) = plan else {
            return Ok((None, caveat));
        };
        let mut stores = StorePlan::clone(&plan);
        let mut dragged = None;
        if let Some((store, position)) = setting.study.dragged()
            && let Some((spot, to)) = stores.spots.get_mut(store).zip(setting.on_road(position))
        {
            *spot = to;
            dragged = Some((store, plan.value));
            stores.value = basis.value_with(&stores.spots).unwrap_or(plan.value);
        }
        Ok((
            Some(Planned {
                stores,
                dragged,
                is_first,
            }),
            caveat,
        ))
    }

    /// The plan, and whether it is only a first one.
    fn for_market(
        &mut self,
        inputs: PlanInputs,
        wanted: Wanted,
        progress: &Progress,
    ) -> Result<(Option<Arc<StorePlan>>, bool), Cancelled> {
        self.stopped
            .take_if(|(known, attempt, _)| *known != inputs || *attempt != wanted.attempt);
        if let Some((.., plan)) = &self.stopped {
            return Ok((Some(plan.clone()), false));
        }
        // A budget has one search, which is quick.
        let is_first =
            wanted.is_hurried && !self.plans.has(&inputs) && inputs.terms.purchase.is_none();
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
            self.plans.forget(&inputs);
            self.stopped = Some((inputs, wanted.attempt, plan.clone()));
        }
        Ok((plan, is_first))
    }
}
