//! The best lots that a budget can buy, by branch and bound.
//!
//! Under every goal a store gains no more for others being open. So the lots that are left can add
//! at most the sum of what each would add alone, and that bounds a branch.

use std::sync::Arc;

use super::StorePlan;
use super::apart::too_near;
use crate::base::progress::{Cancelled, Progress};
use crate::engine::market::{InReach, Market};
use crate::engine::network::Spot;
use crate::engine::network::Ticks;

/// The search gives up proving after it has looked at this many trips, which takes about a second.
const MOST_WORK: usize = 200_000_000;

/// Gains that differ by less than this share are the same but for rounding.
const SAME_GAIN: f64 = 1e-12;

/// Lots with their costs, and what may be spent on them.
#[derive(Debug, Clone, PartialEq)]
pub struct Purchase {
    pub lots: Vec<(Spot, f64)>,
    pub budget: f64,
    /// No two that are bought may be nearer than this.
    pub apart: Ticks,
}

/// Whether a cost can be paid from what is left. Sums of decimals are not quite exact.
pub fn fits(cost: f64, left: f64) -> bool {
    cost <= left + 1e-9 * cost
}

impl Purchase {
    /// At most `count` stores, the `locked` ones among them. Those are paid for already.
    pub fn plan(
        &self,
        market: &Market,
        locked: &[Spot],
        count: usize,
        progress: &Progress,
    ) -> Result<StorePlan, Cancelled> {
        let with_locked = market.with(
            locked
                .iter()
                .copied()
                .zip(market.crowd.near(locked).into_iter().map(Arc::new)),
        );
        let spots: Vec<Spot> = self.lots.iter().map(|lot| lot.0).collect();
        let mut search = Search::new(
            &with_locked,
            &market.crowd.near(&spots),
            &self.lots,
            progress,
        );
        let network = &market.crowd.map().network;
        let by_locked = too_near(network, locked.iter().copied(), self.apart);
        let all: Vec<usize> = (0..spots.len())
            .filter(|&lot| !by_locked.contains(network, spots[lot]))
            .collect();
        if self.apart > 0 {
            let near = |&spot: &Spot| {
                let around = too_near(network, [spot], self.apart);
                (0..spots.len())
                    .filter(|&other| around.contains(network, spots[other]))
                    .collect()
            };
            search.too_near = spots.iter().map(near).collect();
        }
        let room = count.saturating_sub(locked.len());
        search.take_best_value_for_money(&all, room, self.budget);
        let ceiling = search.branch(&all, 0.0, room, self.budget)?;

        let bought = search.without_the_useless();
        let spots: Vec<Spot> = locked
            .iter()
            .copied()
            .chain(bought.iter().map(|&lot| spots[lot]))
            .collect();
        let value = market.value_with(&spots).unwrap_or_default();
        let doubt = if search.work < MOST_WORK {
            0.0
        } else {
            (ceiling - search.best.0).max(0.0)
        };
        Ok(StorePlan {
            spots,
            locked: locked.len(),
            before: market.value(),
            value,
            bound: if market.sums_distances() {
                value - doubt
            } else {
                value + doubt
            },
            curve: Vec::new(),
            is_finished: true,
        })
    }
}

struct Search<'a> {
    market: &'a Market,
    progress: &'a Progress,
    /// For each lot, the homes that reach it, each with what it offers them.
    offers: Vec<Vec<(u32, f64)>>,
    costs: Vec<f64>,
    /// For each lot, those that may not be bought with it.
    too_near: Vec<Vec<usize>>,
    /// By home, what the chosen lots offer: the sum where pulls add up, and else the best.
    offered: Vec<f64>,
    chosen: Vec<usize>,
    /// The greatest gain so far, and its lots.
    best: (f64, Vec<usize>),
    work: usize,
}

impl<'a> Search<'a> {
    fn new(
        market: &'a Market,
        in_reach: &[InReach],
        lots: &[(Spot, f64)],
        progress: &'a Progress,
    ) -> Self {
        let offers = |homes: &InReach| {
            homes
                .iter()
                .map(|&(home, road)| (home, market.benefit(home, road)))
                .collect()
        };
        Self {
            market,
            progress,
            offers: in_reach.iter().map(offers).collect(),
            costs: lots.iter().map(|lot| lot.1).collect(),
            too_near: vec![Vec::new(); lots.len()],
            offered: vec![0.0; market.homes().len()],
            chosen: Vec::new(),
            best: (0.0, Vec::new()),
            work: 0,
        }
    }

    /// What a lot adds to those that are chosen.
    fn gain(&self, lot: usize) -> f64 {
        let gain = |&(home, benefit): &(u32, f64)| {
            let before = self.offered[home as usize];
            if !self.market.pulls_add_up() {
                return (benefit - before).max(0.0);
            }
            let won = |pull: f64| pull / (self.market.pull_on(home) + pull).max(f64::MIN_POSITIVE);
            self.market.to_win(home) * (won(before + benefit) - won(before))
        };
        self.offers[lot].iter().map(gain).sum()
    }

    /// Those of `lots` that fit and gain anything, with their gains, the greatest first.
    fn options(&mut self, lots: &[usize], left: f64) -> Vec<(usize, f64)> {
        let mut options = Vec::new();
        let is_apart = |lot: usize| {
            !self
                .chosen
                .iter()
                .any(|&other| self.too_near[other].contains(&lot))
        };
        for &lot in lots
            .iter()
            .filter(|&&lot| fits(self.costs[lot], left) && is_apart(lot))
        {
            // A lot that nobody reaches takes its turn in the sorting all the same.
            self.work += self.offers[lot].len() + 20;
            options.push((lot, self.gain(lot)));
        }
        options.retain(|option| option.1 > 0.0);
        options.sort_by(|a, b| b.1.total_cmp(&a.1));
        options
    }

    /// Returns what the lot's homes were offered before, for [`Self::give_up`].
    fn take(&mut self, lot: usize, total_gain: f64) -> Vec<f64> {
        let mut before = Vec::new();
        for &(home, benefit) in &self.offers[lot] {
            let offered = &mut self.offered[home as usize];
            before.push(*offered);
            *offered = if self.market.pulls_add_up() {
                *offered + benefit
            } else {
                offered.max(benefit)
            };
        }
        self.chosen.push(lot);
        if total_gain > self.best.0 * (1.0 + SAME_GAIN)
            || (total_gain >= self.best.0 * (1.0 - SAME_GAIN) && self.is_cheaper_than_the_best())
        {
            self.best = (total_gain, self.chosen.clone());
        }
        before
    }

    /// Of two plans that gain the same the cheaper wins, and then the one with fewer stores.
    fn is_cheaper_than_the_best(&self) -> bool {
        let price = |lots: &[usize]| {
            (
                lots.iter().map(|&lot| self.costs[lot]).sum::<f64>(),
                lots.len(),
            )
        };
        price(&self.chosen) < price(&self.best.1)
    }

    fn give_up(&mut self, lot: usize, before: Vec<f64>) {
        for (&(home, _), offered) in self.offers[lot].iter().zip(before) {
            self.offered[home as usize] = offered;
        }
        self.chosen.pop();
    }

    /// The best plan's lots, less any that later ones have left with nobody to add. The dearest go first.
    fn without_the_useless(&mut self) -> Vec<usize> {
        let mut kept = self.best.1.clone();
        let mut by_cost = kept.clone();
        by_cost.sort_by(|&a, &b| self.costs[b].total_cmp(&self.costs[a]));
        for lot in by_cost {
            self.offered.fill(0.0);
            for &other in kept.iter().filter(|&&other| other != lot) {
                self.take(other, 0.0);
            }
            if self.gain(lot) <= 0.0 {
                kept.retain(|&other| other != lot);
            }
        }
        kept
    }

    /// A good first plan, which cuts off most branches.
    fn take_best_value_for_money(&mut self, lots: &[usize], room: usize, mut left: f64) {
        let mut lots = lots.to_vec();
        let mut total = 0.0;
        while self.chosen.len() < room {
            let options = self.options(&lots, left);
            let Some(&(lot, gain)) = self.by_value_for_money(&options).first() else {
                break;
            };
            total += gain;
            left -= self.costs[lot];
            self.take(lot, total);
            lots.retain(|&other| other != lot);
        }
        self.chosen.clear();
        self.offered.fill(0.0);
    }

    fn by_value_for_money(&self, options: &[(usize, f64)]) -> Vec<(usize, f64)> {
        let mut sorted = options.to_vec();
        sorted.sort_by(|a, b| (b.1 / self.costs[b.0]).total_cmp(&(a.1 / self.costs[a.0])));
        sorted
    }

    /// The most that the options could gain if a part of a lot could be bought.
    fn most_for_money(&self, options: &[(usize, f64)], mut left: f64) -> f64 {
        let mut most = 0.0;
        for (lot, gain) in self.by_value_for_money(options) {
            if !fits(self.costs[lot], left) {
                return most + gain * left.max(0.0) / self.costs[lot];
            }
            most += gain;
            left -= self.costs[lot];
        }
        most
    }

    /// Tries every way to add up to `room` of `lots`. Returns a gain that none of them exceeds.
    fn branch(
        &mut self,
        lots: &[usize],
        gained: f64,
        room: usize,
        left: f64,
    ) -> Result<f64, Cancelled> {
        if room == 0 {
            return Ok(gained);
        }
        self.progress.check()?;
        let options = self.options(lots, left);
        let for_money = self.most_for_money(&options, left);
        let ceiling = |first: usize| {
            gained
                + for_money.min(
                    options[first..]
                        .iter()
                        .take(room)
                        .map(|option| option.1)
                        .sum(),
                )
        };
        let order: Vec<usize> = options.iter().map(|option| option.0).collect();
        for (index, &(lot, gain)) in options.iter().enumerate() {
            let could_tie = ceiling(index) >= self.best.0 * (1.0 - SAME_GAIN)
                && self.is_cheaper_than_the_best();
            if (ceiling(index) <= self.best.0 && !could_tie) || self.work >= MOST_WORK {
                break;
            }
            let before = self.take(lot, gained + gain);
            self.branch(
                &order[index + 1..],
                gained + gain,
                room - 1,
                left - self.costs[lot],
            )?;
            self.give_up(lot, before);
        }
        Ok(ceiling(0))
    }
}
