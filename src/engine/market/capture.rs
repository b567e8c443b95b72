//! Who a new store reaches, and whose customers it takes.

use rayon::prelude::*;
use std::sync::Arc;

use super::{InReach, Market, Store};
use crate::base::quantity::People;
use crate::engine::network::FAR;

/// The figures of one new store. They are estimates from distance alone.
#[derive(Debug, Clone, PartialEq, Default)]
pub struct Capture {
    /// Those within reach of it.
    pub people: People,
    /// How much worse the goal's value would be without it, if there would be one.
    pub gain: Option<f64>,
    /// Of its customers, those who used the chain's other stores. Outside `share`, a home is the customer of its nearest own store.
    pub from_own: People,
    /// Those who used a rival, under `share`.
    pub from_rivals: People,
    /// Those who used no store on the map.
    pub new: People,
    /// The sum of its customers' trips to it, in the network's unit.
    pub travelled: f64,
    /// The market's stores that lose customers to it, by their numbers, the greatest loss first.
    pub losers: Vec<(usize, People)>,
}

impl Capture {
    pub fn customers(&self) -> People {
        self.from_own + self.from_rivals + self.new
    }
}

impl Market {
    /// The figures of a new store that these homes reach.
    pub fn capture(&self, in_reach: &InReach) -> Capture {
        let scale = self.crowd.map().network.scale;
        let mut capture = Capture {
            gain: Some(0.0),
            ..Capture::default()
        };
        let mut losses = vec![People(0.0); self.stores.len()];
        // Under `share`, the customers that a store loses at a home for each unit of its pull there.
        let mut loss_rates = vec![0.0; self.homes().len()];
        for &(home, road) in in_reach {
            let people = self.crowd.people(home);
            let standing = self.standings[home as usize];
            let (nearest, store) = standing.nearest;
            let trip = self.crowd.trip(home, road);
            // With no reach and no own store, this home's trip is endless without the new store, so
            // there is no value to measure a gain from.
            let has_value = !self.sums_distances() || nearest.min(self.crowd.reach) < FAR;
            capture.people += people;
            capture.gain = if has_value {
                capture.gain.map(|gain| gain + self.gain(home, road))
            } else {
                None
            };
            let customers = if self.pulls_add_up() {
                let before = self.pull_on(home);
                let pull = self.benefit(home, road);
                // The floor on the divisor turns 0 / 0 into 0 where nothing pulls on the home.
                let customers = people * (pull / (before + pull).max(f64::MIN_POSITIVE));
                // Huff's rule takes customers from every other choice in proportion to its pull.
                let rate = if before > 0.0 {
                    customers * before.recip()
                } else {
                    People(0.0)
                };
                capture.from_own += rate * standing.own_pull;
                capture.from_rivals += rate * standing.rival_pull;
                capture.new += if before > 0.0 {
                    rate * self.huff.elsewhere
                } else {
                    customers
                };
                loss_rates[home as usize] = rate.0;
                customers
            } else if nearest == FAR {
                capture.new += people;
                people
            } else if trip < nearest {
                capture.from_own += people;
                losses[store as usize] += people;
                people
            } else {
                People(0.0)
            };
            capture.travelled += customers.0 * scale.length(trip);
        }
        if self.pulls_add_up() {
            losses = self.losses_at(&loss_rates);
        }
        capture.losers = losses
            .into_iter()
            .enumerate()
            .filter(|(_, loss)| loss.0 > 0.0)
            .collect();
        capture.losers.sort_by(|a, b| b.1.total_cmp(&a.1));
        capture
    }

    /// For each store, the people whose nearest own store it is.
    pub fn nearest_for(&self) -> Vec<People> {
        let mut people = vec![People(0.0); self.stores.len()];
        for home in self.homes() {
            if let (..FAR, store) = self.standings[home as usize].nearest {
                people[store as usize] += self.crowd.people(home);
            }
        }
        people
    }

    /// What each store loses. A standing holds only each side's total pull, so this takes a pass of its own.
    fn losses_at(&self, rates: &[f64]) -> Vec<People> {
        let loss = |(store, in_reach): &(Store, Arc<InReach>)| {
            let mut loss = 0.0;
            for &(home, road) in in_reach.iter() {
                if rates[home as usize] > 0.0 {
                    loss +=
                        rates[home as usize] * self.pull(store.size, self.crowd.trip(home, road));
                }
            }
            People(loss)
        };
        self.stores.par_iter().map(loss).collect()
    }
}
