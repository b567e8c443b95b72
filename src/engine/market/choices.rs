//! What the stores that exist are worth to the chain, and where their customers would go without them.

use super::standing::{Prospect, UNSERVED};
use super::{Allocation, Market, Side};
use crate::base::quantity::People;
use crate::engine::network::{FAR, Ticks};
use rayon::prelude::*;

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
pub struct Patronage {
    /// Those within reach of it.
    pub people: People,
    /// Its share of them. Outside `share`, those whose nearest own store it is.
    pub customers: People,
    /// How much worse the value is without it. Under `trips` with no reach, the only store has none.
    pub loss: Option<f64>,
    /// The stores that would take its customers, by their numbers in the market, the greatest first.
    pub diversions: Vec<(usize, People)>,
}

/// A market's stores as each home sees them.
pub struct Choices<'a> {
    /// The stores, and the homes that reach each.
    pub market: &'a Market,
    /// Where each home's stores begin in `trips`, and where the last one's end.
    starts: Vec<usize>,
    /// Each with its store's number. A home's nearest comes first.
    trips: Vec<(Ticks, u32)>,
    /// For each of those, under `share`.
    pulls: Vec<f64>,
}

impl<'a> Choices<'a> {
    pub fn new(market: &'a Market) -> Self {
        let mut starts = vec![0; market.homes().len() + 1];
        for &(home, _) in market
            .stores
            .iter()
            .flat_map(|(_, in_reach)| in_reach.iter())
        {
            starts[home as usize] += 1;
        }
        let mut count = 0;
        for start in &mut starts {
            count += *start;
            *start = count;
        }
        // Each home's part is filled from its end, which leaves its entry at its start.
        let mut trips = vec![(0, 0); count];
        for ((_, in_reach), store) in market.stores.iter().zip(0..) {
            for &(home, road) in in_reach.iter() {
                starts[home as usize] -= 1;
                trips[starts[home as usize]] = (market.crowd.trip(home, road), store);
            }
        }
        let mut rest = &mut trips[..];
        let of_homes: Vec<_> = starts
            .windows(2)
            .filter_map(|part| rest.split_off_mut(..part[1] - part[0]))
            .collect();
        of_homes
            .into_par_iter()
            .with_min_len(1024)
            .for_each(|trips| trips.sort_unstable());
        let pull =
            |&(trip, store): &(Ticks, u32)| market.pull(market.stores[store as usize].0.size, trip);
        let pulls = if market.pulls_add_up() {
            trips.par_iter().with_min_len(4096).map(pull).collect()
        } else {
            Vec::new()
        };
        Self {
            market,
            starts,
            trips,
            pulls,
        }
    }

    /// The nearest first.
    fn of_home(&self, home: u32) -> impl Iterator<Item = Choice> + Clone {
        (self.starts[home as usize]..self.starts[home as usize + 1]).map(|index| {
            let (trip, store) = self.trips[index];
            let side = self.market.stores[store as usize].0.side;
            Choice {
                store: store as usize,
                side,
                trip,
                pull: self.pulls.get(index).copied().unwrap_or_default(),
            }
        })
    }

    /// What a new store stands to gain at a home, if one of the stores were gone.
    pub fn prospect_without(&self, home: u32, gone: Option<usize>) -> Prospect {
        let mut standing = UNSERVED;
        for choice in self
            .of_home(home)
            .filter(|choice| Some(choice.store) != gone)
        {
            standing.feel(choice.side, (choice.trip, choice.store as u32), choice.pull);
        }
        self.market.prospect(home, standing)
    }

    /// For each store, how much worse the value gets if it closes as well as those that are closed.
    pub fn losses(&self, is_closed: &[bool]) -> Vec<f64> {
        let mut losses = vec![0.0; is_closed.len()];
        for home in self.market.homes() {
            let open = self.of_home(home).filter(|choice| !is_closed[choice.store]);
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
    fn setback(&self, nearest: Choice, next: Option<Choice>) -> f64 {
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
    pub fn patronage_of_each(&self) -> Vec<(usize, Patronage)> {
        let losses = self.losses(&vec![false; self.market.stores.len()]);
        let own = (0..losses.len())
            .into_par_iter()
            .filter(|&store| self.market.stores[store].0.side == Side::Own);
        own.map(|store| {
            (
                store,
                Patronage {
                    loss: Some(losses[store]).filter(|loss| loss.is_finite()),
                    ..self.patronage(store)
                },
            )
        })
        .collect()
    }

    fn patronage(&self, store: usize) -> Patronage {
        let market = self.market;
        let (own, in_reach) = &market.stores[store];
        let mut patronage = Patronage::default();
        let mut inherited = vec![People(0.0); market.stores.len()];
        for &(home, road) in in_reach.iter() {
            let people = market.crowd.people(home);

            patronage.people += people;
            if market.pulls_add_up() {
                let pull = market.pull(own.size, market.crowd.trip(home, road));
                let customers = people * (pull / market.pull_on(home).max(f64::MIN_POSITIVE));
                patronage.customers += customers;
                // Huff's rule shares them out among every other choice, by its pull.
                let rest = (market.pull_on(home) - pull).max(f64::MIN_POSITIVE);
                for diversion in self.of_home(home).filter(|choice| choice.store != store) {
                    inherited[diversion.store] += customers * (diversion.pull / rest).min(1.0);
                }
            } else if market.standings[home as usize].nearest.1 == store as u32 {
                patronage.customers += people;
                // Outside `share`, no home is known to reach a rival.
                if let Some(diversion) = self.of_home(home).nth(1) {
                    inherited[diversion.store] += people;
                }
            }
        }
        patronage.diversions = inherited
            .into_iter()
            .enumerate()
            .filter(|(_, people)| people.0 > 0.0)
            .collect();
        patronage.diversions.sort_by(|a, b| b.1.total_cmp(&a.1));
        patronage
    }
}
