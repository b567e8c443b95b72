//! A chain's weights, with all that it takes to value a point by them.

use std::sync::Arc;

use super::features::{Factor, Features};
use super::fit::Problem;
use super::nearness::{Doorway, Nearness};
use super::surroundings::{Surroundings, add_weighted, less};
use crate::engine::network::Spot;
use crate::engine::search::Stretches;

/// Two qualities that differ by less than this are the same. The points' are kept as `f32`.
const SAME_QUALITY: f64 = 1e-4;

/// The sites that a model learns from.
#[derive(Debug, Clone, PartialEq)]
pub enum Examples {
    OwnStores,
    /// Other places, each with whether it is one of the shops. They say nothing of how a chain's stores stand to each other.
    Starred(Vec<(Doorway, bool)>),
}

/// What has been learnt of a chain.
#[derive(Clone)]
pub struct Model {
    /// The shops, the people and the main roads.
    pub surroundings: Arc<Surroundings>,
    /// The chain's stores.
    pub own: Arc<Nearness>,
    /// One for each feature.
    pub weights: Features,
    /// The features of each own store, which does not count itself.
    pub stores: Vec<Features>,
    /// The mean features of the road where a store may be.
    pub usual_road: Features,
}

impl std::fmt::Debug for Model {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.debug_tuple("Model").field(&self.weights).finish()
    }
}

impl Model {
    pub fn learn(surroundings: &Arc<Surroundings>, own: Vec<Doorway>, examples: &Examples) -> Self {
        let own = Arc::new(Nearness::new(&surroundings.points, Factor::OwnStores, own));
        let sample = &surroundings.sample;
        let stores = Subjects::of_own(surroundings, &own).features();
        let roads = Subjects {
            fixed: sample.features.clone(),
            own: own.at(&sample.spots),
        }
        .features();
        let problem = |examples, fixed| Problem {
            examples,
            roads: &roads,
            lengths: &sample.lengths,
            fixed,
        };
        let weights = match examples {
            Examples::OwnStores => problem(&stores, 0..0).solve(Features::TYPICAL),
            Examples::Starred(starred) => {
                let spots: Vec<Spot> = starred.iter().map(|(doorway, _)| doorway.spot).collect();
                let itself = |index: usize| starred[index].1.then_some(starred[index].0);
                let starred = Subjects {
                    fixed: surroundings.at(&spots, itself),
                    own: own.at(&spots),
                }
                .features();
                problem(&starred, Factor::OwnStores.range()).solve(Features::TYPICAL)
            }
        };
        let whole = sample.lengths.iter().sum::<f64>().max(f64::MIN_POSITIVE);
        let mean = |index: usize| {
            roads
                .iter()
                .zip(&sample.lengths)
                .map(|(road, length)| road.0[index] * length)
                .sum::<f64>()
                / whole
        };
        Self {
            surroundings: surroundings.clone(),
            own,
            weights,
            stores,
            usual_road: Features(std::array::from_fn(mean)),
        }
    }

    /// The same weights, with more stores counting as the chain's own.
    pub fn with_stores(&self, spots: &[Spot]) -> Self {
        let mut own = self.own.doorways.clone();
        own.extend(spots.iter().map(|&spot| Doorway {
            spot,
            gap: 0.0,
            weight: 1.0,
        }));
        Self {
            own: Arc::new(Nearness::new(
                &self.surroundings.points,
                Factor::OwnStores,
                own,
            )),
            ..self.clone()
        }
    }

    /// The value of some new stores together: each one's, with those before it counting as the chain's own.
    pub fn value_in_turn(&self, spots: &[Spot]) -> f64 {
        (0..spots.len())
            .map(|turn| {
                self.with_stores(&spots[..turn])
                    .values_at(&spots[turn..=turn])[0]
            })
            .sum()
    }

    pub fn features_at(&self, spots: &[Spot]) -> Vec<Features> {
        Subjects::at(&self.surroundings, &self.own, spots).features()
    }

    pub fn values_at(&self, spots: &[Spot]) -> Vec<f64> {
        self.features_at(spots)
            .iter()
            .map(|features| features.dot(&self.weights))
            .collect()
    }

    /// The value of each other shop's site. A shop does not count itself.
    pub fn values_of_shops(&self) -> Vec<f64> {
        let shops = &self.surroundings.shops.nearness.doorways;
        let spots: Vec<Spot> = shops.iter().map(|shop| shop.spot).collect();
        let subjects = Subjects {
            fixed: self.surroundings.at(&spots, |index| Some(shops[index])),
            own: self.own.at(&spots),
        };
        subjects
            .features()
            .iter()
            .map(|features| features.dot(&self.weights))
            .collect()
    }

    /// The value at every point.
    pub fn values_everywhere(&self) -> Vec<f32> {
        let (mut values, own) = rayon::join(
            || self.surroundings.quality(&self.weights),
            || self.own.everywhere(),
        );
        for (index, column) in Factor::OwnStores.range().zip(&own) {
            add_weighted(&mut values, self.weights.0[index], column);
        }
        values
    }

    /// A site's value without the features for the own stores.
    pub fn quality(&self, features: &Features) -> f64 {
        features.dot(&self.weights) - features.part(&self.weights, Factor::OwnStores)
    }

    /// How many of the own stores stand on a site that is no better.
    pub fn stores_matched(&self, features: &Features) -> usize {
        let quality = self.quality(features) + SAME_QUALITY;
        self.stores
            .iter()
            .filter(|store| self.quality(store) <= quality)
            .count()
    }

    /// The own stores by their numbers, those whose sites are most like this one first.
    pub fn most_alike(&self, features: &Features) -> Vec<usize> {
        let unlikeness = |store: &Features| {
            let gap = |factor| {
                (store.part(&self.weights, factor) - features.part(&self.weights, factor)).powi(2)
            };
            gap(Factor::Shops) + gap(Factor::People) + gap(Factor::Road)
        };
        let mut stores: Vec<(f64, usize)> = self.stores.iter().map(unlikeness).zip(0..).collect();
        stores.sort_by(|a, b| a.0.total_cmp(&b.0));
        stores.into_iter().map(|(_, store)| store).collect()
    }

    /// The road that is as good as this share of the own stores' sites. `None` if that rules out nothing.
    pub fn good_roads(&self, share: f64) -> Option<Stretches> {
        let mut qualities: Vec<f64> = self
            .stores
            .iter()
            .map(|store| self.quality(store))
            .collect();
        qualities.sort_by(f64::total_cmp);
        // A quarter of 32 stores is 8, whichever way the product rounds.
        let needed = (share * qualities.len() as f64 - 1e-9).ceil() as usize;
        let least = (qualities.get(needed.checked_sub(1)?)? - SAME_QUALITY / 2.0) as f32;
        let points = &self.surroundings.points;
        let quality = self.surroundings.quality(&self.weights);
        let mut good = Stretches::default();
        for (edge, all) in points.edges() {
            let mut start = all.start;
            for run in quality[all.clone()].chunk_by(|a, b| (*a >= least) == (*b >= least)) {
                if run[0] >= least {
                    good.add(
                        edge,
                        [start, start + run.len() - 1]
                            .map(|point| points.spot_on(edge, &all, point).offset),
                    );
                }
                start += run.len();
            }
        }
        Some(good)
    }
}

/// Some points' features, with the nearness to the own stores kept apart so that one store's can be taken out.
#[derive(Clone)]
struct Subjects {
    fixed: Vec<Features>,
    own: Vec<[f64; 3]>,
}

impl Subjects {
    fn at(surroundings: &Surroundings, own: &Nearness, spots: &[Spot]) -> Self {
        Self {
            fixed: surroundings.at(spots, |_| None),
            own: own.at(spots),
        }
    }

    fn of_own(surroundings: &Surroundings, own: &Nearness) -> Self {
        let spots: Vec<Spot> = own.doorways.iter().map(|store| store.spot).collect();
        let mut subjects = Self::at(surroundings, own, &spots);
        for (nearness, store) in subjects.own.iter_mut().zip(&own.doorways) {
            *nearness = less(*nearness, store.nearness(Factor::OwnStores, 0.0));
        }
        subjects
    }

    /// Without a store that is this many metres from each.
    fn without(&self, store: Doorway, metres: Vec<f64>) -> Self {
        let own = self
            .own
            .iter()
            .zip(metres)
            .map(|(&all, metres)| less(all, store.nearness(Factor::OwnStores, metres)));
        Self {
            fixed: self.fixed.clone(),
            own: own.collect(),
        }
    }

    fn features(mut self) -> Vec<Features> {
        for (features, own) in self.fixed.iter_mut().zip(&self.own) {
            features.set(Factor::OwnStores, own);
        }
        self.fixed
    }
}

/// Values some spots again and again, each time by a model that was learnt without one of the own stores.
pub struct LeftOut<'a> {
    model: &'a Model,
    spots: &'a [Spot],
    at_spots: Subjects,
    stores: Subjects,
    roads: Subjects,
}

impl<'a> LeftOut<'a> {
    pub fn new(model: &'a Model, spots: &'a [Spot]) -> Self {
        let sample = &model.surroundings.sample;
        Self {
            model,
            spots,
            at_spots: Subjects::at(&model.surroundings, &model.own, spots),
            stores: Subjects::of_own(&model.surroundings, &model.own),
            roads: Subjects {
                fixed: sample.features.clone(),
                own: model.own.at(&sample.spots),
            },
        }
    }

    /// The value at each spot, with this store off the map.
    pub fn values_without(&self, store: usize) -> Vec<f64> {
        let Surroundings { points, sample, .. } = &*self.model.surroundings;
        let gone = self.model.own.doorways[store];
        let without = |subjects: &Subjects, spots: &[Spot]| {
            subjects
                .without(gone, points.metres(gone.spot, spots))
                .features()
        };
        let own: Vec<Spot> = self
            .model
            .own
            .doorways
            .iter()
            .map(|store| store.spot)
            .collect();
        let mut examples = without(&self.stores, &own);
        examples.remove(store);
        let roads = without(&self.roads, &sample.spots);
        // The maximum is the same from any start, and this one is a step or two from it.
        let weights = Problem {
            examples: &examples,
            roads: &roads,
            lengths: &sample.lengths,
            fixed: 0..0,
        }
        .solve(self.model.weights);
        without(&self.at_spots, self.spots)
            .iter()
            .map(|features| features.dot(&weights))
            .collect()
    }
}
