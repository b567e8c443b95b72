//! Several new stores by the look-alike model. They are chosen in turn, each counting as the chain's own for the next.

use std::sync::Arc;

use crate::base::progress::{Cancelled, Progress};
use crate::base::quantity::Length;
use crate::base::stage::{Replaced, Same, StageInputs};
use crate::engine::lookalike::Likeness;
use crate::engine::lookalike::Model;
use crate::engine::network::Spot;
use crate::engine::planning::StorePlan;
use crate::engine::planning::too_near;
use crate::solver::plans::terms::PlanTerms;

/// A chain whose stores cluster would otherwise open the same site twice.
const LEAST_APART: Length = Length::metres(250.0);

/// What such a plan depends on.
#[derive(PartialEq)]
pub struct InTurnInputs {
    /// What values a site.
    pub model: Same<Model>,
    /// How many stores, and where they may go.
    pub terms: PlanTerms,
}

impl StageInputs for InTurnInputs {
    type Output = StorePlan;
    type Error = Cancelled;

    fn work_out(&self, _: Replaced<Self>, progress: &Progress) -> Result<StorePlan, Cancelled> {
        progress.begin("Choosing the stores in turn", self.terms.count)?;
        let mut spots = self.terms.locked.clone();
        while spots.len() < self.terms.count
            && let Some(next) = self.next(&spots)
        {
            spots.push(next);
            progress.advance(1)?;
        }
        Ok(StorePlan {
            value: self.model.value_in_turn(&spots),
            spots,
            locked: self.terms.locked.len(),
            before: None,
            bound: f64::INFINITY,
            curve: Vec::new(),
            is_finished: true,
        })
    }
}

impl InTurnInputs {
    fn next(&self, opened: &[Spot]) -> Option<Spot> {
        let model = self.model.with_stores(opened);
        let network = &self.model.surroundings.points.map.network;
        if let Some(mut free) = self.terms.lots_left(opened) {
            let taken = too_near(network, opened.iter().copied(), self.terms.apart);
            free.retain(|&spot| !taken.contains(network, spot));
            let best = model
                .values_at(&free)
                .into_iter()
                .zip(free)
                .max_by(|a, b| a.0.total_cmp(&b.0));
            return best.map(|(_, spot)| spot);
        }
        let taken = too_near(
            network,
            opened.iter().copied(),
            network.ticks(LEAST_APART).max(self.terms.apart),
        );
        Likeness::new(Arc::new(model))
            .best_spots(&self.terms.allowed.limits, 1, 0, taken)
            .pop()
    }
}
