//! Keeping a plan's stores apart.
//!
//! The plan is first made without the rule, so its bound holds with it too. Stores that stand too near
//! an earlier one are dropped, each is put at the best point that the others leave, and then all are
//! moved in turn for as long as that gains. This is the project's own.

use std::sync::Arc;

use super::plan::StorePlan;
use super::planner::{Effort, PlanRequest, with_homes_in_reach};
use crate::base::progress::{Cancelled, Progress};
use crate::engine::market::{InReach, Market, Surface};
use crate::engine::network::{Network, Spot, Ticks, Vicinity};
use crate::engine::search::Limits;

/// Each move is a search of the whole map, so there are no more than this.
const MOST_MOVES: usize = 40;

type Opened = (Spot, Arc<InReach>);

/// The road that is nearer than `apart` to any of some stores.
pub fn too_near(
    network: &Network,
    stores: impl IntoIterator<Item = Spot>,
    apart: Ticks,
) -> Vicinity {
    Vicinity::new(network, stores.into_iter().map(|spot| (spot, apart)))
}

/// The plan's locked stores, and those of its others that keep `apart` from all before them.
pub fn those_apart(network: &Network, plan: &StorePlan, apart: Ticks) -> Vec<Spot> {
    let mut kept = plan.spots[..plan.locked].to_vec();
    let mut taken = too_near(network, kept.iter().copied(), apart);
    for &spot in &plan.spots[plan.locked..] {
        if !taken.contains(network, spot) {
            taken.add(network, [(spot, apart)]);
            kept.push(spot);
        }
    }
    kept
}

impl PlanRequest<'_> {
    /// The plan with no two stores nearer than `apart`, unless both are locked.
    pub fn kept_apart(
        &self,
        plan: StorePlan,
        apart: Ticks,
        effort: Effort,
        progress: &Progress,
    ) -> Result<StorePlan, Cancelled> {
        let kept = those_apart(&self.market.crowd.map().network, &plan, apart);
        if kept.len() == plan.spots.len() {
            return Ok(plan);
        }
        progress.begin("Keeping the stores apart", 0)?;
        let mut stores = with_homes_in_reach(self.market, &kept);
        let mut surface = None;
        while stores.len() < self.count
            && let Some((_, store)) = self.best_beside(&stores, apart, &mut surface)
        {
            stores.push(store);
            progress.check()?;
        }
        let free = stores.len() - plan.locked;
        let mut settled = 0;
        // The last have been placed with the fewest choices, so the turns go backwards.
        for index in (plan.locked..stores.len()).rev().cycle().take(MOST_MOVES) {
            if effort == Effort::First || settled == free || progress.is_wrapping_up() {
                break;
            }
            progress.check()?;
            let store = stores.remove(index);
            let has = self
                .market
                .with(stores.iter().cloned())
                .capture(&store.1)
                .gain
                .unwrap_or(f64::INFINITY);
            let better = self
                .best_beside(&stores, apart, &mut surface)
                .filter(|(gain, _)| *gain > has * (1.0 + 1e-4));
            settled = if better.is_some() { 1 } else { settled + 1 };
            stores.insert(index, better.map_or(store, |(_, better)| better));
        }
        let curve = values_in_turn(self.market, &stores);
        Ok(StorePlan {
            spots: stores.iter().map(|store| store.0).collect(),
            value: curve.last().map_or(plan.value, |point| point.1),
            curve,
            is_finished: plan.is_finished && !progress.is_wrapping_up(),
            ..plan
        })
    }

    /// The best store that keeps apart from the `others`, with its gain, if any gains.
    fn best_beside(
        &self,
        others: &[Opened],
        apart: Ticks,
        surface: &mut Option<Surface>,
    ) -> Option<(f64, Opened)> {
        let network = &self.market.crowd.map().network;
        let mut closed = Vicinity::clone(&self.limits.too_near);
        closed.add(network, others.iter().map(|store| (store.0, apart)));
        let limits = Limits {
            too_near: Arc::new(closed),
            ..self.limits.clone()
        };
        let market = self.market.with(others.iter().cloned());
        let next = market.surface(surface.as_ref());
        let site = surface.insert(next).best(&limits)?;
        let store = with_homes_in_reach(&market, &[site.spot]).pop()?;
        let gain = market.capture(&store.1).gain.unwrap_or(f64::INFINITY);
        (gain > 0.0).then_some((gain, store))
    }
}

fn values_in_turn(market: &Market, stores: &[Opened]) -> Vec<(usize, f64)> {
    let mut market = market.clone();
    let mut values = Vec::new();
    for (store, count) in stores.iter().zip(1..) {
        market.open_new(store.clone());
        values.extend(market.value().map(|value| (count, value)));
    }
    values
}
