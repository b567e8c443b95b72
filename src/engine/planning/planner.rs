//! The rounds of planning: a first plan, then prices, swaps and new sites in turn.

use std::sync::Arc;

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use rayon::prelude::*;

use super::StorePlan;
use super::prices::{self, Prices};
use super::swaps::{greedy, improve};
use super::working_set::{MOST_OFFERS, WorkingSet};
use crate::base::progress::{Cancelled, Progress};
use crate::engine::market::{InReach, Market, Surface};
use crate::engine::network::{Spot, Ticks};
use crate::engine::search::{Algorithm, Limits, Request};

const MOST_ROUNDS: usize = 30;
/// A plan this near to its bound is as good as the best.
const NEAR_ENOUGH: f64 = 1e-5;
/// A map with at most this many junctions has them all in the working set from the start.
const FEW_JUNCTIONS: usize = 1500;
/// How many offers the swaps from shaken plans may look at, in all.
const SHAKING_WORK: usize = 150_000_000;
/// The curve of gain has at most this many points.
const CURVE_POINTS: usize = 16;

/// How long to go on.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Effort {
    /// A plan at once, with a loose bound.
    First,
    /// To the end, or until it is told to wrap up.
    Full,
}

/// What to plan.
pub struct PlanRequest<'a> {
    /// The goal, the homes and the stores that exist.
    pub market: &'a Market,
    /// Where a store may go.
    pub limits: &'a Limits,
    /// How many new stores, the locked ones included.
    pub count: usize,
    /// Those that stay where they are.
    pub locked: &'a [Spot],
    /// The only sites that there are, if the analyst says so.
    pub only_at: Option<&'a [Spot]>,
}

impl PlanRequest<'_> {
    /// `None` where no road is left for a store.
    pub fn plan(
        &self,
        effort: Effort,
        progress: &Progress,
    ) -> Result<Option<StorePlan>, Cancelled> {
        let base = self.market.with(columns(self.market, self.locked));
        let mut planner = Planner::new(self, &base);
        if planner.count > 0 && !planner.best.is_empty() && effort == Effort::Full {
            planner.run(progress)?;
        }
        Ok(planner.finish(self, effort == Effort::Full && !progress.is_wrapping_up()))
    }
}

fn columns(market: &Market, spots: &[Spot]) -> Vec<(Spot, Arc<InReach>)> {
    spots
        .iter()
        .copied()
        .zip(market.crowd.near(spots).into_iter().map(Arc::new))
        .collect()
}

struct Planner<'a> {
    /// With the locked stores open. Gains are counted from here.
    market: &'a Market,
    limits: &'a Limits,
    /// The stores that are free to go anywhere.
    count: usize,
    table: WorkingSet,
    /// No point outside the table can improve a plan.
    is_complete: bool,
    best: Vec<usize>,
    gain: f64,
    /// A gain that no plan exceeds.
    bound: f64,
}

impl<'a> Planner<'a> {
    /// With a first plan and a first bound.
    fn new(brief: &PlanRequest<'a>, market: &'a Market) -> Self {
        let count = brief.count.saturating_sub(brief.locked.len());
        let mut planner = Self {
            market,
            limits: brief.limits,
            count,
            table: WorkingSet::new(market),
            is_complete: brief.only_at.is_some(),
            best: Vec::new(),
            gain: 0.0,
            bound: 0.0,
        };
        if count == 0 {
            return planner;
        }
        match brief.only_at {
            Some(spots) => {
                _ = planner.table.add(
                    market,
                    spots
                        .iter()
                        .copied()
                        .filter(|spot| !brief.locked.contains(spot)),
                )
            }
            None => planner.add_first_sites(),
        }
        planner.bound = f64::INFINITY;
        planner.try_starts(vec![greedy(&planner.table, Vec::new(), count)]);
        // No store of the best plan adds more to this one than the best single site would (Nemhauser, Wolsey and Fisher 1978).
        let benefits = planner.table.benefits(&planner.best);
        let in_table = (0..planner.table.spots.len())
            .map(|site| planner.table.added_by(site, &benefits))
            .fold(0.0, f64::max);
        let most_added = if planner.is_complete {
            in_table
        } else {
            planner.most_added_anywhere().max(in_table)
        };
        planner.bound = planner.gain + count as f64 * most_added;
        planner
    }

    fn spots(&self, plan: &[usize]) -> Vec<Spot> {
        plan.iter().map(|&site| self.table.spots[site]).collect()
    }

    fn most_added_anywhere(&self) -> f64 {
        let opened = self
            .market
            .with(columns(self.market, &self.spots(&self.best)));
        let surface = opened.surface(None);
        let added = opened
            .value()
            .zip(surface.best(self.limits))
            .map(|(value, site)| (opened.score(value) - surface.floor(site)).0);
        added.unwrap_or(0.0)
    }

    /// The homes themselves, and the junctions of a small map or the peaks of the heat of a large one.
    fn add_first_sites(&mut self) {
        let crowd = &self.market.crowd;
        let network = &crowd.map().network;
        let is_allowed = |spot| self.limits.allow(network, spot);
        let spots = |most| {
            crowd
                .sample(most, is_allowed)
                .into_iter()
                .map(|(spot, _)| spot)
                .collect::<Vec<_>>()
        };
        let room = MOST_OFFERS / 3 / crowd.catchment.usual_column(&spots(16)).max(1);
        self.table.add(
            self.market,
            spots(room.clamp(self.count, self.count.max(2000))),
        );
        let is_small = network.main_vertices <= FEW_JUNCTIONS && network.main_vertices <= room;
        if is_small {
            let ends = |edge| {
                self.limits
                    .stretches(network, edge)
                    .into_iter()
                    .flatten()
                    .map(move |offset| Spot { edge, offset })
            };
            self.table
                .add(self.market, network.main_edge_ids().flat_map(ends));
        }
        // Between those a trip is concave, so `trips` has a best plan among them (Hakimi 1964).
        self.is_complete =
            is_small && self.market.sums_distances() && crowd.residents.len() <= room.min(2000);
        if !self.is_complete {
            let surface = self.market.surface(None);
            let best = surface.best(self.limits).map(|site| site.spot);
            let peaks = self.peaks(&surface, f64::INFINITY, (room / 4).min(300));
            self.table.add(self.market, best.into_iter().chain(peaks));
        }
    }

    /// Under a reach, the best points are where a home is only just within it, and no junction or home stands there.
    fn add_local_bests(&mut self) {
        const COUNT: usize = 40;
        if !self.is_complete && !self.market.sums_distances() {
            let request = Request {
                count: COUNT,
                spacing: self.market.crowd.reach / 8,
                ..Request::best(Algorithm::Aep, self.limits)
            };
            let (sites, _) = self.market.surface(None).search(request);
            self.table
                .add(self.market, sites.into_iter().map(|site| site.spot));
        }
    }

    /// The best allowed slot of each of the best leaves, as far as they score below `limit`.
    fn peaks(&self, surface: &Surface, limit: f64, most: usize) -> Vec<Spot> {
        let map = self.market.crowd.map();
        let heat = surface.heat();
        let peak = |(node, leaf): (&crate::engine::gtree::Node, &crate::engine::gtree::Leaf)| {
            let mut best = (limit, None);
            for edge in &leaf.edges {
                let ends: [(usize, Ticks); 2] =
                    [(edge.ends[0].into(), 0), (edge.ends[1].into(), edge.ticks)];
                for (slot, offset) in ends.into_iter().chain(edge.sample_offsets()) {
                    let score = heat.0[node.slots.start as usize + slot];
                    let spot = Spot {
                        edge: edge.id,
                        offset,
                    };
                    if score < best.0 && self.limits.allow(&map.network, spot) {
                        best = (score, Some(spot));
                    }
                }
            }
            Some((best.0, best.1?))
        };
        let mut peaks: Vec<(f64, Spot)> = map
            .tree
            .root
            .leaves()
            .filter(|(node, _)| !self.limits.rule_out(node))
            .filter_map(peak)
            .collect();
        peaks.sort_by(|a, b| a.0.total_cmp(&b.0));
        peaks.into_iter().take(most).map(|(_, spot)| spot).collect()
    }

    /// Swaps from each start, and keeps the best plan.
    fn try_starts(&mut self, starts: Vec<Vec<usize>>) {
        let improved: Vec<_> = starts
            .into_par_iter()
            .map(|start| improve(&self.table, greedy(&self.table, start, self.count)))
            .collect();
        for (gain, plan) in improved {
            if gain > self.gain || self.best.is_empty() {
                (self.gain, self.best) = (gain, plan);
            }
        }
    }

    /// What the gap to the bound is a share of.
    fn scale(&self) -> f64 {
        let value = || {
            self.market
                .with(columns(self.market, &self.spots(&self.best)))
                .value()
                .unwrap_or(0.0)
        };
        if self.market.value().is_some() {
            self.gain
        } else {
            value()
        }
    }

    fn run(&mut self, progress: &Progress) -> Result<(), Cancelled> {
        progress.begin("Improving the plan", 0)?;
        let slack = NEAR_ENOUGH * self.scale();
        let is_stopped = || progress.is_wrapping_up() || progress.check().is_err();
        let mut prices = None;
        self.add_local_bests();
        for round in 0..MOST_ROUNDS {
            if self.bound - self.gain <= slack || is_stopped() {
                break;
            }
            let gap_before = self.bound - self.gain;
            let steps = if self.is_complete { 1500 } else { 400 };
            let mut found = prices::seek(
                &self.table,
                &self.best,
                self.count,
                prices,
                steps,
                is_stopped,
            );
            let starts = std::mem::take(&mut found.starts);
            let tried = if self.is_complete { 24 } else { 2 };
            self.try_starts(
                starts
                    .into_iter()
                    .rev()
                    .take(tried)
                    .chain([self.best.clone()])
                    .collect(),
            );
            let has_grown = self.price_the_roads(&found, slack)
                | (round % 4 == 0 && self.move_each_store(is_stopped));
            // Steps shrink as they fail, and sometimes too soon, so a fresh run may still get further.
            let is_closing = self.bound - self.gain < 0.9 * gap_before;
            if !has_grown && !is_closing && round > 1 {
                break;
            }
            prices = Some(found);
        }
        self.shake(slack, is_stopped);
        for _ in 0..4 {
            let before = self.gain;
            if self.bound - self.gain <= slack
                || !self.move_each_store(is_stopped)
                || self.gain - before <= slack
            {
                break;
            }
        }
        progress.check()
    }

    /// Makes the prices' bound hold on every road, and adds the sites that spoil it. Returns whether there were any.
    fn price_the_roads(&mut self, prices: &Prices, slack: f64) -> bool {
        if self.is_complete {
            self.bound = self.bound.min(prices.bound);
            return false;
        }
        let surface = self.market.priced(&prices.of_homes);
        let Some(best) = surface.best(self.limits) else {
            return false;
        };
        let worth = (-surface.floor(best).0).max(0.0);
        self.bound = self.bound.min(prices.base + self.count as f64 * worth);
        // The bound of `share` is loose whatever the sites, so a little more is not worth a round.
        let matters = if self.market.pulls_add_up() {
            0.02 * prices.best_worth
        } else {
            10.0 * slack / self.count as f64
        };
        let usual = self.table.size() / self.table.spots.len() + 1;
        let room = MOST_OFFERS.saturating_sub(self.table.size()) / usual / 8;
        let peaks = self.peaks(&surface, -prices.best_worth, room.min(150));
        worth > prices.best_worth + matters
            && self
                .table
                .add(self.market, peaks.into_iter().chain([best.spot]))
                > 0
    }

    /// Adds for each store the best point of any road, given the others. Returns whether any was new.
    fn move_each_store(&mut self, is_stopped: impl Fn() -> bool) -> bool {
        if self.is_complete {
            return false;
        }
        let opened = columns(self.market, &self.spots(&self.best));
        let mut surface = None;
        let mut better = Vec::new();
        for store in (0..opened.len()).take_while(|_| !is_stopped()) {
            let others = opened
                .iter()
                .enumerate()
                .filter(|&(other, _)| other != store)
                .map(|(_, other)| other.clone());
            let next = self.market.with(others).surface(surface.as_ref());
            let spot = surface.insert(next).best(self.limits).map(|site| site.spot);
            if let Some(spot) = spot
                && spot != opened[store].0
            {
                better.push(spot);
            }
        }
        let mut is_new = self.table.add(self.market, better.iter().copied()) > 0;
        // Pulls add up, so a crowded spot may be worth two stores.
        if self.market.pulls_add_up() {
            for spot in better {
                is_new |= self
                    .table
                    .add_twin(spot, &self.best, &self.market.crowd.map().network);
            }
        }
        self.try_starts(vec![self.best.clone()]);
        is_new
    }

    /// Replaces a few stores at random and swaps again (Hansen and Mladenović 1997), from seeded starts.
    fn shake(&mut self, slack: f64, is_stopped: impl Fn() -> bool) {
        const TOGETHER: usize = 8;
        let mut rng = Pcg64::seed_from_u64(0);
        let sites: Vec<usize> = (0..self.table.spots.len()).collect();
        for _ in 0..(SHAKING_WORK / TOGETHER / (self.table.size() + 1)).clamp(2, 40) {
            if self.bound - self.gain <= slack || is_stopped() {
                return;
            }
            let shaken = |_| {
                let mut plan = self.best.clone();
                let moved = rng.random_range(1..=plan.len().min(8));
                for &site in sites
                    .sample(&mut rng, moved)
                    .filter(|site| !self.best.contains(site))
                    .collect::<Vec<_>>()
                {
                    let store = rng.random_range(0..plan.len());
                    plan[store] = site;
                }
                plan
            };
            self.try_starts((0..TOGETHER).map(shaken).collect());
        }
    }

    /// The plan's stores that add anything, by falling gain.
    fn useful(&self) -> Vec<usize> {
        let loss = |plan: &[usize], store: usize| {
            self.table.added_by(
                plan[store],
                &self
                    .table
                    .benefits(&[&plan[..store], &plan[store + 1..]].concat()),
            )
        };
        let mut plan = self.best.clone();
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

    /// The gain of a good plan for some numbers of stores, up to a few more than were asked for.
    fn curve(&self, is_finished: bool) -> Vec<(usize, f64)> {
        let most = (self.count + 3 + self.count / 4).min(self.table.spots.len());
        let order = greedy(&self.table, Vec::new(), most);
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
                greedy(&self.table, self.best.clone(), count)
            };
            (
                count,
                if is_finished && count != self.best.len() {
                    improve(&self.table, start).0
                } else {
                    self.table.gain(&start)
                },
            )
        };
        counts.into_par_iter().map(gain).collect()
    }

    fn finish(self, brief: &PlanRequest, is_finished: bool) -> Option<StorePlan> {
        let free = self.spots(&self.useful());
        let value = self.market.with(columns(self.market, &free)).value()?;
        let market = self.market;
        let value_at = |gain: f64| {
            market.value_of(market.score(value) + crate::base::quantity::Score(self.gain - gain))
        };
        let locked = brief.locked.len();
        Some(StorePlan {
            spots: [brief.locked, &free].concat(),
            locked,
            before: brief.market.value(),
            value,
            bound: value_at(self.bound.max(self.gain)).max(0.0),
            curve: self
                .curve(is_finished)
                .into_iter()
                .map(|(count, gain)| (locked + count, value_at(gain)))
                .collect(),
            is_finished,
        })
    }
}
