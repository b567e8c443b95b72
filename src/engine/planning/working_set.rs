//! The working set: some sites, and what each offers each home.

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use crate::engine::market::{InReach, Market};
use crate::engine::network::{Network, Spot};

/// The set stops growing at this many offers, which is about 200 MB with their copy by home.
pub const MOST_OFFERS: usize = 6_000_000;

/// What a new store competes for at one home, and against what, under `share`.
#[derive(Clone, Copy)]
pub struct Competition {
    /// The home's people that the chain has not won yet.
    pub to_win: f64,
    /// All the pull on the home before any new store opens.
    pub pull_before: f64,
}

/// The candidate sites so far. A site is an index into `spots`, and a plan is a list of sites.
pub struct WorkingSet {
    /// Where each site is.
    pub spots: Vec<Spot>,
    known: FxHashSet<Spot>,
    /// For each site, the homes that it offers anything, and the benefit.
    pub offers: Vec<Vec<(u32, f64)>>,
    /// For each home, its people.
    pub people: Vec<f64>,
    /// By home. `None` unless the goal is `share`, where the pulls of several stores add up.
    pub competition: Option<Vec<Competition>>,
}

impl WorkingSet {
    pub fn new(market: &Market) -> Self {
        let competition_at = |home| Competition {
            to_win: market.to_win(home),
            pull_before: market.pull_on(home),
        };
        Self {
            spots: Vec::new(),
            known: FxHashSet::default(),
            offers: Vec::new(),
            people: market
                .homes()
                .map(|home| market.crowd.people(home).0)
                .collect(),
            competition: market
                .pulls_add_up()
                .then(|| market.homes().map(competition_at).collect()),
        }
    }

    /// How many offers there are, over all the sites.
    pub fn size(&self) -> usize {
        self.offers.iter().map(Vec::len).sum()
    }

    /// Adds those of the spots that are new, and returns how many.
    pub fn add(&mut self, market: &Market, spots: impl IntoIterator<Item = Spot>) -> usize {
        let network = &market.crowd.map().network;
        // A junction can be named by any of its edges, and must count as one site.
        let new: Vec<Spot> = spots
            .into_iter()
            .filter(|&spot| self.known.insert(network.canonical(spot)))
            .collect();
        let offers = |column: InReach| {
            let all = column
                .into_iter()
                .map(|(home, road)| (home, market.benefit(home, road)));
            all.filter(|&(_, benefit)| benefit > 0.0).collect()
        };
        self.offers
            .par_extend(market.crowd.near(&new).into_par_iter().map(offers));
        self.spots.extend(&new);
        new.len()
    }

    /// Copies the site at `spot`, so that one more store can stand there, if the plan already uses
    /// every copy of it. Returns whether it did.
    pub fn add_twin(&mut self, spot: Spot, plan: &[usize], network: &Network) -> bool {
        let is_there =
            |&site: &usize| network.canonical(self.spots[site]) == network.canonical(spot);
        let there: Vec<usize> = (0..self.spots.len()).filter(is_there).collect();
        if there.is_empty() || !there.iter().all(|site| plan.contains(site)) {
            return false;
        }
        let site = there[0];
        self.spots.push(self.spots[site]);
        self.offers.push(self.offers[site].clone());
        true
    }

    /// A home's benefit from two sets of stores together, given its benefit from each.
    #[inline]
    pub fn joined(&self, a: f64, b: f64) -> f64 {
        if self.competition.is_some() {
            a + b
        } else {
            a.max(b)
        }
    }

    /// What the goal gains from a home that has this benefit.
    #[inline]
    pub fn worth(&self, home: usize, benefit: f64) -> f64 {
        match &self.competition {
            Some(competition) if benefit > 0.0 => {
                let Competition {
                    to_win,
                    pull_before,
                } = competition[home];
                // The new stores win their share of all the pull. The guard above avoids 0 / 0.
                to_win * benefit / (pull_before + benefit)
            }
            _ => benefit,
        }
    }

    /// Each home's benefit from a plan.
    pub fn benefits(&self, plan: &[usize]) -> Vec<f64> {
        let mut benefits = vec![0.0; self.people.len()];
        for &site in plan {
            self.add_benefits(site, &mut benefits);
        }
        benefits
    }

    pub fn add_benefits(&self, site: usize, benefits: &mut [f64]) {
        for &(home, benefit) in &self.offers[site] {
            benefits[home as usize] = self.joined(benefits[home as usize], benefit);
        }
    }

    pub fn gain(&self, plan: &[usize]) -> f64 {
        self.benefits(plan)
            .into_iter()
            .enumerate()
            .map(|(home, benefit)| self.worth(home, benefit))
            .sum()
    }

    /// What a site adds where the homes have these benefits.
    pub fn added_by(&self, site: usize, benefits: &[f64]) -> f64 {
        let added = |&(home, benefit): &(u32, f64)| {
            let has = benefits[home as usize];
            self.worth(home as usize, self.joined(has, benefit)) - self.worth(home as usize, has)
        };
        self.offers[site].iter().map(added).sum()
    }
}
