//! The stores that exist, how each home stands with them, and what that is worth under each goal.
//!
//! | Goal | A home's part in the value |
//! |---|---|
//! | `coverage` | its people, if an own store is within reach |
//! | `trips` | its people × the distance to the nearest own store, at most the reach |
//! | `share` | its people × own pull / (elsewhere + own pull + rivals' pull) |

use std::sync::Arc;

use rayon::prelude::*;

use super::falloff::Falloff;
use super::{Allocation, Crowd, Huff, InReach, Side};
use crate::base::quantity::Score;
use crate::engine::network::{FAR, Spot, Ticks};

/// A store on the roads.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Store {
    /// Where trips to it end.
    pub spot: Spot,
    /// Whose it is.
    pub side: Side,
    /// The median store's is 1.
    pub size: f64,
}

/// One home's nearest own store, and the total pull of each side on it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Standing {
    /// The trip to the nearest own store within reach, or [`FAR`], and that store's number.
    pub nearest: (Ticks, u32),
    pub own_pull: f64,
    pub rival_pull: f64,
}

pub(super) const UNSERVED: Standing = Standing {
    nearest: (FAR, u32::MAX),
    own_pull: 0.0,
    rival_pull: 0.0,
};

impl Standing {
    /// Takes in one more store, with the trip to it and its number.
    pub fn feel(&mut self, side: Side, trip_and_store: (Ticks, u32), pull: f64) {
        match side {
            Side::Own => {
                // Comparing pairs gives a tie to the store that opened first.
                self.nearest = self.nearest.min(trip_and_store);
                self.own_pull += pull;
            }
            Side::Rival => self.rival_pull += pull,
        }
    }

    /// All the pull on the home.
    fn pull(self, huff: Huff) -> f64 {
        huff.elsewhere + self.own_pull + self.rival_pull
    }

    /// The share of its people that the chain has not won.
    fn unwon(self, huff: Huff) -> f64 {
        1.0 - self.own_pull / self.pull(huff).max(f64::MIN_POSITIVE)
    }
}

/// What a new store stands to gain at one home.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Prospect {
    Uncovered(f64),
    Travelling { people: f64, trip: f64 },
    Contested { to_win: f64, pull: f64 },
}

impl Prospect {
    /// `offer` comes from [`Market::offer`].
    #[inline]
    pub fn gain(self, offer: f64) -> f64 {
        match self {
            Self::Uncovered(people) => people,
            Self::Travelling { people, trip } => people * (trip - offer).max(0.0),
            Self::Contested { to_win, pull } => {
                to_win * offer / (pull + offer).max(f64::MIN_POSITIVE)
            }
        }
    }
}

/// People, stores, and the rule by which the one are shared out among the other.
#[derive(Debug, Clone)]
pub struct Market {
    /// The homes and their reach.
    pub crowd: Arc<Crowd>,
    /// How homes are shared among stores, which decides what the goal's value measures.
    pub allocation: Allocation,
    /// The settings of Huff's model, which only the `share` goal uses.
    pub huff: Huff,
    /// Each with the homes that reach it.
    pub stores: Vec<(Store, Arc<InReach>)>,
    pub(super) standings: Vec<Standing>,
    falloff: Arc<Falloff>,
}

impl Market {
    pub fn new(
        crowd: Arc<Crowd>,
        allocation: Allocation,
        huff: Huff,
        stores: impl IntoIterator<Item = (Store, Arc<InReach>)>,
    ) -> Self {
        let mut market = Self {
            standings: vec![UNSERVED; crowd.residents.len()],
            crowd,
            allocation,
            huff,
            stores: stores.into_iter().collect(),
            falloff: Arc::new(Falloff::new(huff.halving)),
        };
        market.open_from(0, None);
        market
    }

    /// The market with other stores in place of its own. Only the homes that reach a changed store
    /// are worked out anew, and the result is that of [`Self::new`] to the last bit.
    pub fn with_stores(&self, stores: Vec<(Store, Arc<InReach>)>) -> Self {
        let mut is_changed = vec![false; self.standings.len()];
        for number in 0..stores.len().max(self.stores.len()) {
            let both = [self.stores.get(number), stores.get(number)];
            if matches!(both, [Some(old), Some(new)] if old.0 == new.0 && Arc::ptr_eq(&old.1, &new.1))
            {
                continue;
            }
            for (_, in_reach) in both.into_iter().flatten() {
                for &(home, _) in in_reach.iter() {
                    is_changed[home as usize] = true;
                }
            }
        }
        let kept = |(&standing, &is_changed)| if is_changed { UNSERVED } else { standing };
        let mut market = Self {
            crowd: self.crowd.clone(),
            stores,
            standings: self.standings.iter().zip(&is_changed).map(kept).collect(),
            falloff: self.falloff.clone(),
            ..*self
        };
        market.open_from(0, Some(&is_changed));
        market
    }

    /// Lets the homes feel the stores from this number on: all the homes, or `only` those marked.
    fn open_from(&mut self, first: usize, only: Option<&[bool]>) {
        /// Each thread reads all the trips, and takes those of its own homes. With fewer, that does not pay.
        const HOMES_TO_A_THREAD: usize = 25_000;
        let mut standings = std::mem::take(&mut self.standings);
        let size = standings
            .len()
            .div_ceil(rayon::current_num_threads())
            .max(HOMES_TO_A_THREAD);
        standings
            .par_chunks_mut(size)
            .enumerate()
            .for_each(|(part, standings)| {
                for store in first..self.stores.len() {
                    self.open_for(standings, part * size, store, only);
                }
            });
        self.standings = standings;
    }

    /// `standings` are those of the homes from `first_home` on.
    fn open_for(
        &self,
        standings: &mut [Standing],
        first_home: usize,
        number: usize,
        only: Option<&[bool]>,
    ) {
        let (store, in_reach) = &self.stores[number];
        for &(home, road) in in_reach.iter() {
            if only.is_some_and(|only| !only[home as usize]) {
                continue;
            }
            let index = (home as usize).checked_sub(first_home);
            let Some(standing) = index.and_then(|index| standings.get_mut(index)) else {
                continue;
            };
            let trip = self.crowd.trip(home, road);
            let pull = if self.pulls_add_up() {
                self.pull(store.size, trip)
            } else {
                0.0
            };
            standing.feel(store.side, (trip, number as u32), pull);
        }
    }

    /// The market once new stores have opened at these spots. They come last among its stores.
    pub fn with(&self, new: impl IntoIterator<Item = (Spot, Arc<InReach>)>) -> Self {
        let mut market = self.clone();
        for store in new {
            market.open_new(store);
        }
        market
    }

    /// Opens one more own store, of a new store's size.
    pub fn open_new(&mut self, (spot, in_reach): (Spot, Arc<InReach>)) {
        let store = Store {
            spot,
            side: Side::Own,
            size: self.huff.new_size,
        };
        self.stores.push((store, in_reach));
        self.open_from(self.stores.len() - 1, None);
    }

    /// The same stores among other homes.
    pub fn of_crowd(&self, crowd: Crowd) -> Self {
        let stores = || self.stores.iter().map(|&(store, _)| store);
        let columns = crowd.near(&stores().map(|store| store.spot).collect::<Vec<_>>());
        Self::new(
            Arc::new(crowd),
            self.allocation,
            self.huff,
            stores().zip(columns.into_iter().map(Arc::new)),
        )
    }

    /// The value once new stores have opened at these spots.
    pub fn value_with(&self, spots: &[Spot]) -> Option<f64> {
        let in_reach = self.crowd.near(spots).into_iter().map(Arc::new);
        self.with(spots.iter().copied().zip(in_reach)).value()
    }

    /// The market as it would be without one of its stores.
    #[cfg(test)]
    pub fn without(&self, store: usize) -> Self {
        let mut others = self.stores.clone();
        others.remove(store);
        Self::new(self.crowd.clone(), self.allocation, self.huff, others)
    }

    /// Whether a home feels every store's pull. Otherwise only its best store counts.
    pub fn pulls_add_up(&self) -> bool {
        self.allocation == Allocation::ByPull
    }

    /// Whether the value is a sum of distances, and so better when lower. Otherwise it counts people.
    pub fn sums_distances(&self) -> bool {
        self.allocation == Allocation::Nearest
    }

    /// A value as a score, which is always better when lower.
    pub fn score(&self, value: f64) -> Score {
        Score(if self.sums_distances() { value } else { -value })
    }

    /// The goal's value for a score: the inverse of [`Self::score`].
    pub fn value_of(&self, score: Score) -> f64 {
        // Adding zero turns −0 into 0.
        self.score(score.0).0 + 0.0
    }

    pub fn homes(&self) -> std::ops::Range<u32> {
        0..self.standings.len() as u32
    }

    /// The pull of a store of this size, at the end of a trip.
    #[inline]
    pub(super) fn pull(&self, size: f64, trip: Ticks) -> f64 {
        size * self.falloff.after(trip)
    }

    /// All the pull on a home.
    pub fn pull_on(&self, home: u32) -> f64 {
        self.standings[home as usize].pull(self.huff)
    }

    /// The people of a home that the chain has not won, under `share`.
    pub fn to_win(&self, home: u32) -> f64 {
        self.crowd.people(home).0 * self.standings[home as usize].unwon(self.huff)
    }

    /// The longest that a home's trip counts as, under `trips`.
    pub(super) fn cap(&self, home: u32) -> Ticks {
        self.standings[home as usize]
            .nearest
            .0
            .min(self.crowd.reach)
    }

    fn is_covered(&self, home: u32) -> bool {
        self.standings[home as usize].nearest.0 < FAR
    }

    pub(super) fn length(&self, ticks: Ticks) -> f64 {
        self.crowd.map().network.scale.length(ticks)
    }

    /// The goal's value. `trips` has none while a home has neither a reach nor a store.
    pub fn value(&self) -> Option<f64> {
        let part = |home: u32| {
            let people = self.crowd.people(home).0;
            Some(match self.allocation {
                Allocation::InReach => people * f64::from(self.is_covered(home)),
                Allocation::Nearest => {
                    people * self.length(Some(self.cap(home)).filter(|&cap| cap < FAR)?)
                }
                Allocation::ByPull => people - self.to_win(home),
            })
        };
        self.homes().map(part).sum()
    }

    /// What a new store offers a home that is `road` away. Under `share` it is a pull, and those of
    /// several stores add up. Otherwise it is a gain, and the best store's counts.
    pub fn benefit(&self, home: u32, road: Ticks) -> f64 {
        let trip = self.crowd.trip(home, road);
        let people = self.crowd.people(home).0;
        match self.allocation {
            Allocation::InReach => people * f64::from(!self.is_covered(home)),
            Allocation::Nearest => people * self.length(self.cap(home).saturating_sub(trip)),
            Allocation::ByPull => self.pull(self.huff.new_size, trip),
        }
    }

    /// What one new store gains from a home that is `road` away.
    pub fn gain(&self, home: u32, road: Ticks) -> f64 {
        self.prospect(home, self.standings[home as usize])
            .gain(self.offer(home, road))
    }

    /// What a [`Prospect`] needs to know of a new store that is `road` away: its pull, or the trip to it.
    pub fn offer(&self, home: u32, road: Ticks) -> f64 {
        if self.pulls_add_up() {
            self.benefit(home, road)
        } else {
            self.length(self.crowd.trip(home, road))
        }
    }

    pub(super) fn prospect(&self, home: u32, standing: Standing) -> Prospect {
        let people = self.crowd.people(home).0;
        match self.allocation {
            Allocation::InReach => {
                Prospect::Uncovered(people * f64::from(standing.nearest.0 == FAR))
            }
            Allocation::Nearest => Prospect::Travelling {
                people,
                trip: self.length(standing.nearest.0.min(self.crowd.reach)),
            },
            Allocation::ByPull => Prospect::Contested {
                to_win: people * standing.unwon(self.huff),
                pull: standing.pull(self.huff),
            },
        }
    }

    /// What a new store would gain in place of one of the rivals, which has this number among the stores.
    pub fn gain_in_place_of(&self, rival: usize) -> f64 {
        let (store, in_reach) = &self.stores[rival];
        let gain = |&(home, road): &(u32, Ticks)| {
            let own = self.standings[home as usize].own_pull;
            let before =
                (self.pull_on(home) - self.pull(store.size, self.crowd.trip(home, road))).max(own);
            let new = self.benefit(home, road);
            let share = |own: f64, all: f64| own / all.max(f64::MIN_POSITIVE);
            self.crowd.people(home).0 * (share(own + new, before + new) - share(own, before))
        };
        in_reach.iter().map(gain).sum()
    }
}
