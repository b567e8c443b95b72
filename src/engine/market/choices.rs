//! What the stores that exist are worth to the chain, and where their customers would go without them.

use super::{Allocation, Market, Side};
use crate::base::quantity::People;
use crate::engine::network::{FAR, Ticks};

/// A store that a home can reach.
#[derive(Debug, Clone, Copy)]
struct Choice {
    store: usize,
    side: Side,
    trip: Ticks,
    pull: f64,
}

/// One own store's figures. They are estimates from distance alone.
#[derive(Debug, Clone, PartialEq, Default)]
pub struct Custom {
    /// Those within reach of it.
    pub people: People,
    /// Its share of them. Outside `share`, those whose nearest own store it is.
    pub customers: People,
    /// How much worse the value is without it. Under `trips` with no reach, the only store has none.
    pub loss: Option<f64>,
    /// The stores that would take its customers, by their numbers in the market, the greatest first.
    pub heirs: Vec<(usize, People)>,
}

/// A market's stores as each home sees them.
pub struct Choices<'a> {
    pub market: &'a Market,
    /// By home, the nearest first.
    of_homes: Vec<Vec<Choice>>,
}

impl<'a> Choices<'a> {
    pub fn new(market: &'a Market) -> Self {
        let mut of_homes = vec![Vec::new(); market.homes().len()];
        for (number, (store, in_reach)) in market.stores.iter().enumerate() {
            for &(home, road) in in_reach.iter() {
                let trip = market.crowd.trip(home, road);
                of_homes[home as usize].push(Choice {
                    store: number,
                    side: store.side,
                    trip,
                    pull: market.huff.pull(store.size, trip),
                });
            }
        }
        for choices in &mut of_homes {
            choices.sort_by_key(|choice| choice.trip);
        }
        Self { market, of_homes }
    }

    /// For each store, how much worse the value gets if it closes as well as those that are closed.
    pub fn losses(&self, is_closed: &[bool]) -> Vec<f64> {
        let mut losses = vec![0.0; is_closed.len()];
        for (choices, home) in self.of_homes.iter().zip(0..) {
            let open = choices.iter().filter(|choice| !is_closed[choice.store]);
            let mut own = open.clone().filter(|choice| choice.side == Side::Own);
            let people = self.market.crowd.people(home).0;
            if self.market.pulls_add_up() {
                let own_pull: f64 = own.clone().map(|choice| choice.pull).sum();
                let others = open
                    .filter(|choice| choice.side == Side::Rival)
                    .map(|choice| choice.pull)
                    .sum::<f64>()
                    + self.market.huff.elsewhere;
                let share = |pull: f64| pull / (pull + others).max(f64::MIN_POSITIVE);
                for choice in own {
                    losses[choice.store] +=
                        people * (share(own_pull) - share((own_pull - choice.pull).max(0.0)));
                }
            } else if let Some(nearest) = own.next() {
                losses[nearest.store] += people * self.setback(nearest, own.next());
            }
        }
        losses
    }

    /// What a person loses who has to go to the `next` store, in place of the nearest.
    fn setback(&self, nearest: &Choice, next: Option<&Choice>) -> f64 {
        if self.market.allocation == Allocation::InReach {
            return f64::from(next.is_none());
        }
        match next.map_or(self.market.crowd.reach, |next| next.trip) {
            FAR => f64::INFINITY,
            trip => self
                .market
                .crowd
                .map()
                .network
                .scale
                .length(trip - nearest.trip),
        }
    }

    /// The figures of each own store, with its number.
    pub fn customs(&self) -> Vec<(usize, Custom)> {
        let losses = self.losses(&vec![false; self.market.stores.len()]);
        let own = (0..losses.len()).filter(|&store| self.market.stores[store].0.side == Side::Own);
        own.map(|store| {
            (
                store,
                Custom {
                    loss: Some(losses[store]).filter(|loss| loss.is_finite()),
                    ..self.custom(store)
                },
            )
        })
        .collect()
    }

    fn custom(&self, store: usize) -> Custom {
        let market = self.market;
        let (own, in_reach) = &market.stores[store];
        let mut custom = Custom::default();
        let mut inherited = vec![People(0.0); market.stores.len()];
        for &(home, road) in in_reach.iter() {
            let people = market.crowd.people(home);
            let choices = &self.of_homes[home as usize];
            custom.people += people;
            if market.pulls_add_up() {
                let pull = market.huff.pull(own.size, market.crowd.trip(home, road));
                let customers = people * (pull / market.pull_on(home).max(f64::MIN_POSITIVE));
                custom.customers += customers;
                // Huff's rule shares them out among every other choice, by its pull.
                let rest = (market.pull_on(home) - pull).max(f64::MIN_POSITIVE);
                for heir in choices.iter().filter(|choice| choice.store != store) {
                    inherited[heir.store] += customers * (heir.pull / rest).min(1.0);
                }
            } else if choices[0].store == store {
                // Outside `share`, no home is known to reach a rival.
                custom.customers += people;
                if let Some(heir) = choices.get(1) {
                    inherited[heir.store] += people;
                }
            }
        }
        custom.heirs = inherited
            .into_iter()
            .enumerate()
            .filter(|(_, people)| people.0 > 0.0)
            .collect();
        custom.heirs.sort_by(|a, b| b.1.total_cmp(&a.1));
        custom
    }
}
