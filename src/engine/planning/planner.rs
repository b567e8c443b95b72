//! The rounds of planning: a first plan, then prices, swaps and new sites in turn.

use std::sync::Arc;

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use rayon::prelude::*;

use super::prices::{self, Prices};

use super::swaps::{greedy, improve};
use super::working_set::{MOST_OFFERS, WorkingSet};
use crate::base::progress::{Cancelled, Progress};
use crate::engine::gtree::{Leaf, Node};
use crate::engine::market::{InReach, Market, Surface};
use crate::engine::network::{Spot, Ticks};
use crate::engine::search::{Algorithm, Limits, Request};

/// Ends the rounds on a map where each keeps finding new sites.
const MOST_ROUNDS: usize = 30;
/// The same for a sketch, which is itself only near to the truth.
const SKETCH_ROUNDS: usize = 3;
/// A plan this near to its bound is as good as the best.
const NEAR_ENOUGH: f64 = 1e-5;
/// A map with at most this many junctions has them all in the working set from the start.
const FEW_JUNCTIONS: usize = 1500;
/// How many offers the swaps from shaken plans may look at, in all.
const SHAKING_WORK: usize = 150_000_000;

/// The offers that the first homes, or the junctions, may bring. The rest is for later sites.
const FIRST_OFFERS: usize = MOST_OFFERS / 3;
/// How many sites are sampled to learn how many offers a site usually has.
const SIZING_SITES: usize = 16;
/// The most homes that become first sites, since every pass of swaps tries every site.
const MOST_HOME_SITES: usize = 2000;
/// The most peaks of the heat among the first sites. Later rounds add any that are missed.
const MOST_FIRST_PEAKS: usize = 300;
/// Those peaks are also at most the room for first sites over this, to limit their offers.
const FIRST_PEAKS_DIVISOR: usize = 4;
/// How many of the best single sites are added before the first round.
const LOCAL_BESTS: usize = 40;
/// They are at least the reach over this apart, or they would all crowd around the best one.
const LOCAL_BESTS_PER_REACH: Ticks = 8;

/// Price steps in a round when the working set is complete, so that only prices can lower the
/// bound.
const STEPS_WHEN_COMPLETE: usize = 1500;
/// Price steps in a round while sites are being added, which soon puts the prices out of date.
const STEPS_WHILE_GROWING: usize = 400;
/// The same for a sketch, whose prices lose more than further steps would win when they are handed on.
const STEPS_FOR_A_SKETCH: usize = 120;
/// How many of the plans that the prices suggest are improved by swaps, if the set is complete.
const STARTS_WHEN_COMPLETE: usize = 24;
/// How many are while it grows, when the best plan may need sites that it lacks.
const STARTS_WHILE_GROWING: usize = 2;
/// Moving each store costs a search for each, so it is done only once in this many rounds.
const ROUNDS_PER_MOVE: usize = 4;
/// A round that adds no site earns another only if it cuts the gap to under this share.
const CLOSING_RATIO: f64 = 0.9;
/// This many rounds at the start are followed by another even if they achieve nothing.
const GRACE_ROUNDS: usize = 2;
/// How often the stores are moved after the last round. One store's move can open up another's.
const MOST_FINAL_MOVES: usize = 4;
/// Under `share`, a new site must be worth this share more than the working set's best.
const SHARE_MARGIN: f64 = 0.02;
/// Under the other goals, new sites must account for this many times the gap that is tolerated.
const SLACKS_WORTH_A_ROUND: f64 = 10.0;
/// The most peaks that a round adds. Each slows all later price steps and swaps.
const MOST_PEAKS_PER_ROUND: usize = 150;
/// A round fills at most the free room over this, so that later rounds have some too.
const ROUND_ROOM_DIVISOR: usize = 8;

/// Shaken plans that are improved side by side. It is fixed, so the threads change no result.
const SHAKES_PER_BATCH: usize = 8;
/// Even the largest working set gets this many batches, whatever [`SHAKING_WORK`] allows.
const LEAST_SHAKE_BATCHES: usize = 2;
/// A small working set gets no more than this, though [`SHAKING_WORK`] would allow thousands.
const MOST_SHAKE_BATCHES: usize = 40;
/// The most stores that one shake replaces, so that most of a large plan is kept.
const MOST_SHAKEN_STORES: usize = 8;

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
    /// The new stores that the analyst has fixed in place.
    pub locked: &'a [Spot],
    /// If given, stores may go only at these spots.
    pub only_at: Option<&'a [Spot]>,
}

/// Each spot with the homes that can reach it, as [`Market::with`] takes new stores.
pub(super) fn with_homes_in_reach(market: &Market, spots: &[Spot]) -> Vec<(Spot, Arc<InReach>)> {
    spots
        .iter()
        .copied()
        .zip(market.crowd.near(spots).into_iter().map(Arc::new))
        .collect()
}

pub(super) struct Planner<'a> {
    /// With the locked stores open. Gains are counted from here.
    pub market: &'a Market,
    /// The value with no new store, not even a locked one.
    before: Option<f64>,
    limits: &'a Limits,
    /// How many stores are to be placed, beside the locked ones.
    pub count: usize,
    /// The sites that plans are made of.
    pub working_set: WorkingSet,
    /// The worth of one store alone, kept from the first sites until the rounds begin.
    first_surface: Option<Surface>,
    /// No point outside the working set can improve a plan.
    is_complete: bool,
    /// The best plan so far, as sites of the working set.
    pub best: Vec<usize>,
    /// What that plan gains.
    pub gain: f64,
    /// A gain that no plan exceeds.
    pub bound: f64,
}

impl<'a> Planner<'a> {
    /// Makes the first working set and a first plan.
    pub fn new(request: &PlanRequest<'a>, market: &'a Market) -> Self {
        let count = request.count.saturating_sub(request.locked.len());
        let mut planner = Self {
            market,
            before: request.market.value(),
            limits: request.limits,
            count,
            working_set: WorkingSet::new(market),
            first_surface: None,
            is_complete: request.only_at.is_some(),
            best: Vec::new(),
            gain: 0.0,
            bound: 0.0,
        };
        if count == 0 {
            return planner;
        }
        match request.only_at {
            Some(spots) => {
                _ = planner.working_set.add(
                    market,
                    spots
                        .iter()
                        .copied()
                        .filter(|spot| !request.locked.contains(spot)),
                )
            }
            None => planner.add_first_sites(),
        }
        planner.bound = f64::INFINITY;
        planner.try_starts(vec![greedy(&planner.working_set, Vec::new(), count)]);
        planner
    }

    /// Gives the first plan a bound.
    pub fn bound_roughly(&mut self) {
        if self.count == 0 {
            return;
        }
        // No store of the best plan adds more to this one than the best single site would (Nemhauser, Wolsey and Fisher 1978).
        let benefits = self.working_set.benefits(&self.best);
        let in_set = (0..self.working_set.spots.len())
            .map(|site| self.working_set.added_by(site, &benefits))
            .fold(0.0, f64::max);
        let most_added = if self.is_complete {
            in_set
        } else {
            self.most_added_anywhere().max(in_set)
        };
        self.bound = self.gain + self.count as f64 * most_added;
    }

    pub fn spots(&self, plan: &[usize]) -> Vec<Spot> {
        plan.iter()
            .map(|&site| self.working_set.spots[site])
            .collect()
    }

    /// The most that one more store, on any allowed road, could add to the best plan.
    fn most_added_anywhere(&self) -> f64 {
        let opened = self
            .market
            .with(with_homes_in_reach(self.market, &self.spots(&self.best)));
        let surface = opened.surface(None);
        let added = opened
            .value()
            .zip(surface.best(self.limits))
            .map(|(value, site)| (opened.score(value) - surface.floor(site)).0);
        added.unwrap_or(0.0)
    }

    /// Adds the homes themselves, the junctions of a small map, and the peaks of the heat unless
    /// those sites are enough.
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
        let room = FIRST_OFFERS / crowd.catchment.usual_column(&spots(SIZING_SITES)).max(1);
        // However little room there is, ask for a site for each store.
        self.working_set.add(
            self.market,
            spots(room.clamp(self.count, self.count.max(MOST_HOME_SITES))),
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
            self.working_set
                .add(self.market, network.main_edge_ids().flat_map(ends));
        }
        // Between those a trip is concave, so `trips` has a best plan among them (Hakimi 1964).
        self.is_complete = is_small
            && self.market.sums_distances()
            && crowd.residents.len() <= room.min(MOST_HOME_SITES);
        if !self.is_complete {
            let surface = self.market.surface(None);
            let best = surface.best(self.limits).map(|site| site.spot);
            let peaks = self.peaks(
                &surface,
                f64::INFINITY,
                (room / FIRST_PEAKS_DIVISOR).min(MOST_FIRST_PEAKS),
            );
            self.working_set
                .add(self.market, best.into_iter().chain(peaks));
            self.first_surface = Some(surface);
        }
    }

    /// Adds the best single sites of an exact search. Under a reach, they lie where a home is only
    /// just within it, which is seldom at a junction or a home.
    fn add_local_bests(&mut self) {
        if let Some(surface) = self.first_surface.take()
            && !self.market.sums_distances()
        {
            let request = Request {
                count: LOCAL_BESTS,
                spacing: self.market.crowd.reach / LOCAL_BESTS_PER_REACH,
                ..Request::best(Algorithm::Aep, self.limits)
            };
            let (sites, _) = surface.search(request);
            self.working_set
                .add(self.market, sites.into_iter().map(|site| site.spot));
        }
    }

    /// The best allowed slot of each of the best leaves, as far as they score below `limit`.
    fn peaks(&self, surface: &Surface, limit: f64, most: usize) -> Vec<Spot> {
        let map = self.market.crowd.map();
        let heat = surface.heat();
        let peak = |(node, leaf): (&Node, &Leaf)| {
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
            .map(|start| {
                improve(
                    &self.working_set,
                    greedy(&self.working_set, start, self.count),
                )
            })
            .collect();
        for (gain, plan) in improved {
            // The first plan is kept even if it gains nothing, so that there is one to improve.
            if gain > self.gain || self.best.is_empty() {
                (self.gain, self.best) = (gain, plan);
            }
        }
    }

    /// The goal's value with the best plan so far.
    fn value(&self) -> Option<f64> {
        self.market.value_with(&self.spots(&self.best))
    }

    /// The amount that the gap is measured against: the gain, or the plan's whole value where the
    /// goal has none without new stores.
    fn scale(&self) -> f64 {
        if self.market.value().is_some() {
            self.gain
        } else {
            self.value().unwrap_or(0.0)
        }
    }

    pub fn run(&mut self, progress: &Progress) -> Result<(), Cancelled> {
        progress.begin("Improving the plan", 0)?;
        let slack = NEAR_ENOUGH * self.scale();
        let is_stopped = || progress.is_wrapping_up() || progress.check().is_err();
        self.rounds(false, progress);
        let affordable = SHAKING_WORK / SHAKES_PER_BATCH / (self.working_set.size() + 1);
        self.shake(
            slack,
            affordable.clamp(LEAST_SHAKE_BATCHES, MOST_SHAKE_BATCHES),
            is_stopped,
        );
        for _ in 0..MOST_FINAL_MOVES {
            let before = self.gain;
            if self.bound - self.gain <= slack
                || !self.move_each_store(is_stopped)
                || self.gain - before <= slack
            {
                break;
            }
        }
        // A cancel only breaks the loops above, and is reported here.
        progress.check()
    }

    /// The rounds for a sketch, whose stores are moved afterwards. Returns the last prices.
    pub fn run_briefly(&mut self, progress: &Progress) -> Result<Option<Prices>, Cancelled> {
        // The last step is the shaking.
        progress.begin("Improving the plan", SKETCH_ROUNDS + 1)?;
        if self.best.is_empty() {
            return Ok(None);
        }
        let prices = self.rounds(true, progress);
        self.shake(NEAR_ENOUGH * self.scale(), LEAST_SHAKE_BATCHES, || {
            progress.is_wrapping_up()
        });
        progress.check().map(|()| prices)
    }

    /// Prices, swaps and new sites in turn. Returns the last prices.
    fn rounds(&mut self, is_sketch: bool, progress: &Progress) -> Option<Prices> {
        let slack = NEAR_ENOUGH * self.scale();
        let is_stopped = || progress.is_wrapping_up() || progress.check().is_err();
        let mut prices = None;
        self.add_local_bests();
        for round in 0..if is_sketch {
            SKETCH_ROUNDS
        } else {
            MOST_ROUNDS
        } {
            // A sketch's value flatters its own plan.
            if !is_sketch {
                progress.found(self.before, self.value());
            }
            if self.bound - self.gain <= slack || is_stopped() {
                break;
            }
            let gap_before = self.bound - self.gain;
            let (steps, tried) = if is_sketch {
                (STEPS_FOR_A_SKETCH, STARTS_WHILE_GROWING)
            } else if self.is_complete {
                (STEPS_WHEN_COMPLETE, STARTS_WHEN_COMPLETE)
            } else {
                (STEPS_WHILE_GROWING, STARTS_WHILE_GROWING)
            };
            let found = prices::seek(
                &self.working_set,
                &self.best,
                self.count,
                prices.take(),
                steps,
                is_stopped,
            );
            let found = prices.insert(found);
            // The latest suggestions come from the most settled prices, so those are tried.
            let starts = std::mem::take(&mut found.starts)
                .into_iter()
                .rev()
                .take(tried);
            self.try_starts(starts.chain([self.best.clone()]).collect());
            // `|` and not `||`: the stores are moved even when pricing has found new sites.
            let has_grown = self.price_the_roads(found, slack)
                | (!is_sketch && round % ROUNDS_PER_MOVE == 0 && self.move_each_store(is_stopped));
            _ = progress.advance(1);
            // Steps shrink as they fail, and sometimes too soon, so a fresh run may still get further.
            let is_closing = self.bound - self.gain < CLOSING_RATIO * gap_before;
            if !has_grown && !is_closing && round >= GRACE_ROUNDS {
                break;
            }
        }
        prices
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
        // The priced surface scores a site as minus its worth.
        let worth = (-surface.floor(best).0).max(0.0);
        self.bound = self.bound.min(prices.base + self.count as f64 * worth);
        // The bound of `share` is loose whatever the sites, so a little more is not worth a round.
        let matters = if self.market.pulls_add_up() {
            SHARE_MARGIN * prices.best_worth
        } else {
            SLACKS_WORTH_A_ROUND * slack / self.count as f64
        };
        // The 1 keeps this from being 0, since it is divided by.
        let usual = self.working_set.size() / self.working_set.spots.len() + 1;
        let room = MOST_OFFERS.saturating_sub(self.working_set.size()) / usual / ROUND_ROOM_DIVISOR;
        let peaks = self.peaks(&surface, -prices.best_worth, room.min(MOST_PEAKS_PER_ROUND));
        worth > prices.best_worth + matters
            && self
                .working_set
                .add(self.market, peaks.into_iter().chain([best.spot]))
                > 0
    }

    /// Adds for each store the best point of any road, given the others. Returns whether any was new.
    fn move_each_store(&mut self, is_stopped: impl Fn() -> bool) -> bool {
        if self.is_complete {
            return false;
        }
        let opened = with_homes_in_reach(self.market, &self.spots(&self.best));
        let mut surface = None;
        let mut better = Vec::new();
        for store in (0..opened.len()).take_while(|_| !is_stopped()) {
            let others = opened
                .iter()
                .enumerate()
                .filter(|&(other, _)| other != store)
                .map(|(_, other)| other.clone());
            // Neighbouring turns differ in only two stores, so each surface is handed the last.
            let next = self.market.with(others).surface(surface.as_ref());
            let spot = surface.insert(next).best(self.limits).map(|site| site.spot);
            if let Some(spot) = spot
                && spot != opened[store].0
            {
                better.push(spot);
            }
        }
        let mut is_new = self.working_set.add(self.market, better.iter().copied()) > 0;
        // Pulls add up, so a crowded spot may be worth two stores.
        if self.market.pulls_add_up() {
            for spot in better {
                is_new |=
                    self.working_set
                        .add_twin(spot, &self.best, &self.market.crowd.map().network);
            }
        }
        self.try_starts(vec![self.best.clone()]);
        is_new
    }

    /// Replaces a few stores at random and swaps again (Hansen and Mladenović 1997), from seeded starts.
    fn shake(&mut self, slack: f64, batches: usize, is_stopped: impl Fn() -> bool) {
        // A fixed seed, so that a study always gives the same plan.
        let mut rng = Pcg64::seed_from_u64(0);
        let sites: Vec<usize> = (0..self.working_set.spots.len()).collect();
        for _ in 0..batches {
            if self.bound - self.gain <= slack || is_stopped() {
                return;
            }
            let shaken = |_| {
                let mut plan = self.best.clone();
                let moved = rng.random_range(1..=plan.len().min(MOST_SHAKEN_STORES));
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
            self.try_starts((0..SHAKES_PER_BATCH).map(shaken).collect());
        }
    }
}
