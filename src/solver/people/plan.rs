//! Several new stores together: a first plan at once, and the finished one when there is time.

use std::sync::Arc;

use crate::answer::{Answer, Location};
use crate::base::progress::{Cancelled, Progress};
use crate::base::stage::{Replaced, Same, Stage, StageInputs};
use crate::base::wording::counted;
use crate::engine::market::Market;
use crate::engine::network::{Position, Spot};
use crate::engine::planning::{Effort, PlanRequest, StorePlan};
use crate::solver::limits::allowed::Allowed;
use crate::study::{PlanSettings, Warning, WarningKind};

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
    pub fn new(answer: &Answer, settings: &PlanSettings, allowed: &Same<Allowed>) -> Option<Self> {
        let locked: Vec<Spot> = settings
            .locked
            .iter()
            .filter_map(|&position| on_road(answer, position))
            .collect();
        let lots = answer
            .candidates
            .iter()
            .filter(|rated| rated.id.is_some() && rated.allowed);
        Some(Self {
            market: Same::of(&answer.population.as_ref()?.market),
            allowed: allowed.clone(),
            count: settings
                .stores
                .or(settings.only_candidates.then_some(1))?
                .max(locked.len()),
            locked,
            only_at: settings
                .only_candidates
                .then(|| lots.map(|rated| rated.location.spot).collect()),
            effort: Effort::Full,
        })
    }

    /// Makes the plan's stores the answer's sites. `moved` is one that the analyst has dragged.
    pub fn answer(
        mut self,
        stage: &mut Stage<Self>,
        answer: &mut Answer,
        moved: Option<(usize, Position)>,
        is_thorough: bool,
        progress: &Progress,
    ) -> Result<(), Cancelled> {
        if !is_thorough && !stage.has(&self) {
            self.effort = Effort::First;
            answer.is_provisional = true;
        }
        answer.plan = Option::clone(&stage.try_get(self.clone(), progress)?.0);
        answer.warnings.extend(
            self.shortfall(answer.plan.as_deref())
                .filter(|_| !answer.is_provisional),
        );
        let Some(plan) = &answer.plan else {
            return Ok(());
        };

        let mut spots = plan.spots.clone();
        let mut value = plan.value;
        if let Some((index, position)) = moved
            && let Some((own, spot)) = spots.get_mut(index).zip(on_road(answer, position))
        {
            *own = spot;
            let columns = self.market.crowd.near(&spots).into_iter().map(Arc::new);
            value = self
                .market
                .with(spots.iter().copied().zip(columns))
                .value()
                .unwrap_or(value);
        }
        answer.sites = spots
            .into_iter()
            .map(|spot| Location::new(&answer.map.network, spot, answer.goal.score(value)))
            .collect();
        Ok(())
    }

    fn shortfall(&self, plan: Option<&StorePlan>) -> Option<Warning> {
        let found = plan.map_or(0, |plan| plan.spots.len());
        let message = match (&self.only_at, plan) {
            _ if found >= self.count => return None,
            (Some(lots), _) if lots.is_empty() => "The plan may use only your candidates, and \
                                                   none lies where a store may go. Add some \
                                                   (--candidates FILE)."
                .to_owned(),
            (Some(lots), _) if lots.len() + self.locked.len() == found => format!(
                "The plan has {} of the {} asked for, since there are no more candidates.",
                counted(found, "store"),
                self.count
            ),
            (_, None) => "The areas, road classes and distances to keep leave no road for a store."
                .to_owned(),
            _ => format!(
                "The plan has {} of the {} asked for, since one more would gain nothing.",
                counted(found, "store"),
                self.count
            ),
        };
        Some(Warning::new(WarningKind::NoPlan, message))
    }
}

fn on_road(answer: &Answer, position: Position) -> Option<Spot> {
    Some(
        answer
            .map
            .snap(position)
            .filter(|_| answer.map.network.admits(position))?
            .spot,
    )
}
