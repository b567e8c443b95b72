//! From a market to what one more store is worth on every road.
//!
//! `trips` is the paper's score with a reach for each home, so the same search serves it.

use rayon::prelude::*;

use super::gains::Responses;
use super::{Allocation, Decay, Gains, Market, Resident, Response, Surface};
use crate::base::quantity::{Score, Weight};
use crate::engine::network::{FAR, Ticks};
use crate::engine::search::{Field, Term};

impl Market {
    /// Under `trips`, each home as a term of the paper's score, and what all sites score beside those.
    pub fn terms(&self) -> (Vec<Term>, Score) {
        let mut constant = 0.0;
        let term = |(resident, home): (&Resident, u32)| {
            let cap = self.cap(home);
            // The way from door to road is the same for every site, so it goes into the constant
            // and comes off the reach.
            constant += resident.people.0 * self.length(resident.gap.min(cap));
            let reach = if cap == FAR {
                FAR
            } else {
                cap.saturating_sub(resident.gap)
            };
            Term {
                reach,
                ..Term::new(resident.spot, Weight(resident.people.0))
            }
        };
        (
            self.crowd.residents.iter().zip(0..).map(term).collect(),
            Score(constant),
        )
    }

    /// The score with one more store. `earlier` may save most of the work.
    pub fn surface(&self, earlier: Option<&Surface>) -> Surface {
        self.weighted_surface(|_| 1.0, earlier)
    }

    /// [`Self::surface`], with each home's part in the gain multiplied by a factor.
    pub fn weighted_surface(
        &self,
        mut factor: impl FnMut(u32) -> f64,
        earlier: Option<&Surface>,
    ) -> Surface {
        // Endless trips merge inside the tree as they are, however many they are.
        if self.sums_distances() && (!self.crowd.is_merged() || self.value().is_none()) {
            let (mut terms, constant) = self.terms();
            for (term, home) in terms.iter_mut().zip(0..) {
                term.influence = term.influence * factor(home);
            }
            return Surface::Sum(Field::new(self.crowd.map(), &terms).raised(constant));
        }
        let mut responses = self.responses();
        for (response, home) in responses.of_homes.iter_mut().zip(0..) {
            response.amount *= factor(home);
        }
        let earlier = match earlier {
            Some(Surface::Local(gains)) => Some(gains),
            _ => None,
        };
        Surface::Local(Gains::new(responses, earlier))
    }

    /// What one more store gains from each home.
    pub fn responses(&self) -> Responses {
        let response = |home: u32, reach: Ticks| match self.allocation {
            Allocation::InReach => Response::new(self.benefit(home, 0), reach, 0.0),
            Allocation::Nearest => self.saving(
                home,
                self.cap(home).saturating_sub(self.crowd.trip(home, 0)),
            ),
            Allocation::ByPull => {
                let bend = self.pull_on(home) / self.benefit(home, 0).max(1e-30);
                // The cap keeps the value finite as an `f32`.
                Response::new(self.to_win(home), reach, bend.min(1e30) as f32)
            }
        };
        self.responding(1.0, self.score(self.value().unwrap_or_default()), response)
    }

    fn saving(&self, home: u32, reach: Ticks) -> Response {
        let per_tick = if reach > 0 {
            self.crowd.people(home).0 * self.length(1)
        } else {
            0.0
        };
        Response::new(per_tick, reach.min(FAR - 1), 0.0)
    }

    /// `response` is given each home that can reach a road, and how far it then goes.
    fn responding(
        &self,
        base: f32,
        constant: Score,
        response: impl Fn(u32, Ticks) -> Response + Sync,
    ) -> Responses {
        let of_home = |home: u32| {
            let reach = self.crowd.residents[home as usize].reach_by_road(self.crowd.reach);
            reach.map(|reach| response(home, reach)).unwrap_or_default()
        };
        Responses {
            crowd: self.crowd.clone(),
            decay: match self.allocation {
                Allocation::InReach => Decay::Step,
                Allocation::Nearest => Decay::Saving,
                Allocation::ByPull => Decay::Pull {
                    rate: self.huff.halving.recip(),
                    base,
                },
            },
            of_homes: self
                .homes()
                .into_par_iter()
                .with_min_len(4096)
                .map(of_home)
                .collect(),
            constant,
        }
    }

    /// What a site is worth at these prices, as a score below 0. Under `share` a home pays its price
    /// for each unit of benefit. Otherwise the site keeps whatever of a benefit exceeds the price.
    pub fn priced(&self, prices: &[f64]) -> Surface {
        // Rounding a reach up makes a site worth no less, which keeps a bound sound.
        let reach_above_price = |home: u32| {
            let ticks = (self.benefit(home, 0) - prices[home as usize])
                / self.crowd.people(home).0
                / self.length(1);
            (2.0 * (ticks / 2.0).ceil()).clamp(0.0, f64::from(FAR - 1)) as Ticks
        };
        if !self.sums_distances() || self.crowd.is_merged() {
            let response = |home: u32, reach: Ticks| {
                let (benefit, price) = (self.benefit(home, 0), prices[home as usize]);
                match self.allocation {
                    Allocation::InReach => Response::new((benefit - price).max(0.0), reach, 0.0),
                    Allocation::Nearest => self.saving(home, reach_above_price(home)),
                    Allocation::ByPull => Response::new(price * benefit, reach, 1.0),
                }
            };
            return Surface::Local(Gains::new(self.responding(0.0, Score(0.0), response), None));
        }
        let term = |(resident, home): (&Resident, u32)| {
            let reach = reach_above_price(home);
            (reach > 0).then(|| Term {
                reach,
                ..Term::new(resident.spot, Weight(resident.people.0))
            })
        };
        let terms: Vec<Term> = self
            .crowd
            .residents
            .iter()
            .zip(0..)
            .filter_map(term)
            .collect();
        let whole: f64 = terms
            .iter()
            .map(|term| term.influence.0 * self.length(term.reach))
            .sum();
        Surface::Sum(Field::new(self.crowd.map(), &terms).raised(Score(-whole)))
    }
}
