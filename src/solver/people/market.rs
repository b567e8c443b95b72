//! The homes and the stores together, and what they make of each site.

use std::convert::Infallible;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::stores::median;
use crate::answer::{ExistingStore, Figures, PeoplePull};
use crate::base::progress::Progress;
use crate::base::quantity::{Length, Score, Weight};
use crate::base::stage::{Replaced, Same, StageInputs};
use crate::engine::market::{
    Allocation, Capture, Crowd, Huff, InReach, Market, Side, Store, Surface,
};
use crate::engine::network::{FAR, Spot, Traffic};
use crate::engine::search::Field;
use crate::study::PeopleSettings;

/// What the market depends on.
#[derive(PartialEq, Clone)]
pub struct MarketInputs {
    /// The homes and their reach.
    pub crowd: Same<Crowd>,
    /// The stores that exist.
    pub stores: Same<Vec<ExistingStore>>,
    /// How the homes are shared out among them.
    pub allocation: Allocation,
    /// For Huff's model.
    pub settings: PeopleSettings,
}

impl MarketInputs {
    fn huff(&self) -> Huff {
        let network = &self.crowd.map().network;
        let own = self
            .stores
            .iter()
            .map(|existing| existing.store)
            .filter(|store| store.side == Side::Own);
        let typed = self
            .settings
            .halving
            .map(|halving| network.converted(halving).value() / network.scale.length(1));
        Huff {
            halving: typed
                .unwrap_or(f64::from(self.crowd.reach) / Huff::HALVINGS_IN_REACH)
                .max(f64::from(self.crowd.reach) / Huff::most_halvings(self.settings.elsewhere))
                .max(1.0),
            elsewhere: self.settings.elsewhere.unwrap_or(Huff::USUAL_ELSEWHERE),
            new_size: self
                .settings
                .new_size
                .unwrap_or_else(|| median(own.map(|store| store.size))),
        }
    }

    /// The spots of the stores whose trips the market will hold.
    pub fn served_spots(&self) -> Vec<Spot> {
        let stores = self.stores.iter().map(|existing| existing.store);
        stores
            .filter(|store| self.matters(store))
            .map(|store| store.spot)
            .collect()
    }

    /// Only under `share` does a rival bear on the value.
    fn matters(&self, store: &Store) -> bool {
        store.side == Side::Own || self.allocation == Allocation::ByPull
    }

    /// `earlier` saves most of the work if it is of the same homes.
    pub fn market(&self, earlier: Option<&Market>) -> Market {
        let earlier = earlier.filter(|earlier| Arc::ptr_eq(&earlier.crowd, &self.crowd.0));
        let mut known: FxHashMap<Spot, Arc<InReach>> = FxHashMap::default();
        for (store, in_reach) in earlier.iter().flat_map(|earlier| &earlier.stores) {
            if !in_reach.is_empty() {
                known.insert(store.spot, in_reach.clone());
            }
        }
        let stores = || self.stores.iter().map(|existing| existing.store);
        let missing: Vec<Spot> = stores()
            .filter(|store| self.matters(store) && !known.contains_key(&store.spot))
            .map(|store| store.spot)
            .collect();
        known.extend(
            missing
                .iter()
                .copied()
                .zip(self.crowd.near(&missing).into_iter().map(Arc::new)),
        );
        let with_homes = |store: Store| match known.get(&store.spot) {
            Some(in_reach) if self.matters(&store) => (store, in_reach.clone()),
            _ => (store, Arc::default()),
        };
        let stores = stores().map(with_homes).collect();
        let huff = self.huff();
        match earlier {
            Some(earlier) if (earlier.allocation, earlier.huff) == (self.allocation, huff) => {
                earlier.with_stores(stores)
            }
            _ => Market::new(self.crowd.0.clone(), self.allocation, huff, stores),
        }
    }
}

impl StageInputs for MarketInputs {
    type Output = Market;
    type Error = Infallible;

    fn work_out(&self, replaced: Replaced<Self>, _: &Progress) -> Result<Market, Infallible> {
        Ok(self.market(replaced.as_ref().map(|(_, market)| &**market)))
    }
}

/// What the homes' part in the paper's score depends on.
#[derive(PartialEq)]
pub struct PullInputs {
    /// The homes, with the score's reach.
    pub crowd: Same<Crowd>,
    /// The influence of 1,000 people.
    pub weight: Weight,
}

impl StageInputs for PullInputs {
    type Output = PeoplePull;
    type Error = Infallible;

    /// That part is `trips` with no store, times the weight.
    fn work_out(&self, _: Replaced<Self>, _: &Progress) -> Result<PeoplePull, Infallible> {
        let per_person = self.weight.0 / 1000.0;
        let huff = Huff {
            halving: f64::from(FAR),
            elsewhere: 0.0,
            new_size: 1.0,
        };
        let trips = Market::new(self.crowd.0.clone(), Allocation::Nearest, huff, []);
        let (mut terms, walks) = trips.terms();
        for term in &mut terms {
            term.influence = term.influence * per_person;
        }
        let constant = walks * per_person;
        Ok(PeoplePull {
            weight: self.weight,
            crowd: self.crowd.0.clone(),
            surface: Surface::Sum(Field::new(self.crowd.map(), &terms).raised(constant)),
            unreached: trips.value().map(|value| Score(value * per_person)),
            terms,
            constant,
        })
    }
}

/// What the sites' figures depend on.
#[derive(PartialEq)]
pub struct FigureInputs {
    /// The homes and the stores.
    pub market: Same<Market>,
    /// The places that its stores are.
    pub stores: Same<Vec<ExistingStore>>,
    /// The sites, then the candidates.
    pub spots: Vec<Spot>,
    /// For each, the straight way from its door to there.
    pub gaps: Vec<Length>,
    /// How many of the first open together, so that each is measured beside the others.
    pub together: usize,
}

impl FigureInputs {
    /// The figures of the planned stores, each with only those before it open.
    fn captures_in_turn(&self) -> Vec<Capture> {
        let planned = &self.spots[..self.together];
        let mut market = Market::clone(&self.market);
        let mut captures = Vec::new();
        for (&spot, column) in planned.iter().zip(self.market.crowd.near(planned)) {
            captures.push(market.capture(&column));
            market.open_new((spot, Arc::new(column)));
        }
        captures
    }

    fn capture(&self) -> Vec<Capture> {
        let market = &self.market;
        let (planned, alone) = self.spots.split_at(self.together);
        let columns: Vec<Arc<InReach>> = market
            .crowd
            .near(planned)
            .into_iter()
            .map(Arc::new)
            .collect();
        let beside_the_others = |index: usize| {
            // An empty column holds its own place, so that the others keep their numbers.
            let column = |other: usize| {
                if other == index {
                    Arc::default()
                } else {
                    columns[other].clone()
                }
            };
            market
                .with(
                    planned
                        .iter()
                        .enumerate()
                        .map(|(other, &spot)| (spot, column(other))),
                )
                .capture(&columns[index])
        };
        let alone = alone
            .chunks(market.crowd.catchment.spots_at_once())
            .flat_map(|spots| market.crowd.near(spots))
            .map(|column| market.capture(&column));
        (0..planned.len())
            .map(beside_the_others)
            .chain(alone)
            .collect()
    }
}

impl StageInputs for FigureInputs {
    type Output = Vec<Arc<Figures>>;
    type Error = Infallible;

    fn work_out(&self, _: Replaced<Self>, _: &Progress) -> Result<Vec<Arc<Figures>>, Infallible> {
        let own: Vec<&ExistingStore> = self
            .stores
            .iter()
            .filter(|existing| existing.store.side == Side::Own)
            .collect();
        let origins: Vec<_> = own
            .iter()
            .map(|existing| (existing.store.spot, Traffic::Ignored))
            .collect();
        let distances = self.market.crowd.map().trip_table(&origins, &self.spots);
        let network = &self.market.crowd.map().network;
        let in_turn = if self.together > 1 {
            self.captures_in_turn()
        } else {
            Vec::new()
        };
        let figures = |(index, capture): (usize, Capture)| {
            let to_each = own.iter().zip(&distances).map(|(existing, row)| {
                let walks =
                    network.length(network.walk(existing.gap) + network.walk(self.gaps[index]));
                (existing.key, row[index].map(|road| road + walks.value()))
            });
            Arc::new(Figures {
                capture: in_turn.get(index).unwrap_or(&capture).clone(),
                beside_all: capture,
                nearest_own: to_each.min_by(|a, b| Length::total_cmp(&a.1, &b.1)),
            })
        };
        Ok(self
            .capture()
            .into_iter()
            .enumerate()
            .map(figures)
            .collect())
    }
}
