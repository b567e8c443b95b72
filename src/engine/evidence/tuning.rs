//! The reach and the weights under which the chain's own sites look best.
//!
//! At each reach a score is a weighted sum of one *feature* for each group, so trying weights needs
//! no more distances. They are chosen one at a time, from a few round values.
//!
//! A figure measured on the stores that it was tuned on flatters, so it is measured by nested
//! cross-validation (Stone 1974). Each fifth of the stores is rated under settings that the other
//! four fifths chose. Whether weights are worth fitting at all is part of that choice, and is
//! itself made on stores that are held out within those four fifths.
//!
//! Where the own stores are tagged, the held-out ones are also off the map while the choice is made.
//! Otherwise two stores that chance put far apart would each vouch for the other.

use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_pcg::Pcg64;
use rayon::prelude::*;

use super::ratings::{Correction, Ratings};
use super::summary::mean;
use super::{Summary, Trial};
use crate::base::progress::{Cancelled, Progress};
use crate::base::wording::round_nearby;
use crate::engine::catchment::Catchment;
use crate::engine::market::Crowd;
use crate::engine::network::{Ticks, Traffic};
use crate::engine::search::{Map, Term};

const OUTER_FOLDS: usize = 5;
const INNER_FOLDS: usize = 3;
/// What a group's weight may be multiplied by.
const FACTORS: [f64; 5] = [1.0, 0.5, 2.0, 0.0, 4.0];
/// What all the people together may weigh, beside all the places.
const PEOPLE_SHARES: [f64; 5] = [0.0, 0.03, 0.1, 0.5, 2.0];
/// A weight is changed only if that raises the figure by this much.
const LEAST_RISE: f64 = 0.004;
/// The smaller groups beyond this many keep their weights.
const MOST_GROUPS: usize = 12;

/// A tagged place, as tuning sees it.
pub struct TunedPlace {
    /// Its `reach` counts only if it is its own.
    pub term: Term,
    /// Its group has set its reach.
    pub has_own_reach: bool,
    /// What is taken off any other reach.
    pub gap: Ticks,
    /// Whose weight it shares.
    pub group: u32,
    /// Its number among the own stores, if it is one.
    pub store: Option<usize>,
}

/// What tuning chooses.
#[derive(Debug, Clone, PartialEq)]
pub struct Settings {
    /// A position in the reaches that were offered.
    pub reach: usize,
    /// What to multiply each group's weight by.
    pub factors: Vec<(u32, f64)>,
    /// The influence of 1,000 people.
    pub people_weight: f64,
}

/// The features at one reach: the groups' that are tuned, then that of all other places, then the people's.
#[derive(Clone)]
struct Features {
    by_spot: Vec<Vec<f64>>,
    /// For each own store, the feature that it is part of and what its going changes.
    corrections: Vec<(usize, Correction)>,
    /// The weights that each feature may have, its present one first.
    choices: Vec<Vec<f64>>,
}

/// A trial, with its features at each reach.
pub struct Tuner<'a> {
    trial: &'a Trial,
    groups: Vec<u32>,
    features: Vec<Features>,
}

/// A reach's position, and a weight for each feature.
type Choice = (usize, Vec<f64>);

impl<'a> Tuner<'a> {
    /// `reaches` rise, and the crowd has the last of them.
    pub fn new(
        trial: &'a Trial,
        map: &std::sync::Arc<Map>,
        places: &[TunedPlace],
        crowd: Option<&Crowd>,
        reaches: &[Ticks],
    ) -> Self {
        let mut sizes = std::collections::BTreeMap::<u32, usize>::new();
        for place in places {
            *sizes.entry(place.group).or_default() += 1;
        }
        let mut groups: Vec<u32> = sizes.keys().copied().collect();
        groups.sort_by_key(|group| std::cmp::Reverse(sizes[group]));
        groups.truncate(MOST_GROUPS);
        let blank = |_| Features {
            // The two extra features are all the untuned places together, and the people.
            by_spot: vec![vec![0.0; trial.spots.len()]; groups.len() + 2],
            corrections: vec![(0, Vec::new()); trial.stores()],
            choices: Vec::new(),
        };
        let mut tuner = Self {
            trial,
            features: reaches.iter().map(blank).collect(),
            groups,
        };
        // A catchment follows one traffic rule, so each rule needs its own pass.
        for traffic in [Traffic::Obeyed, Traffic::Ignored] {
            tuner.add_places(map, traffic, places, reaches);
        }
        if let Some(crowd) = crowd {
            tuner.add_people(crowd, reaches);
        }
        for features in &mut tuner.features {
            features.set_choices();
        }
        tuner
    }

    fn add_places(
        &mut self,
        map: &std::sync::Arc<Map>,
        traffic: Traffic,
        places: &[TunedPlace],
        reaches: &[Ticks],
    ) {
        let reach_of = |place: &TunedPlace, reach: Ticks| {
            if place.has_own_reach {
                place.term.reach
            } else {
                reach.saturating_sub(place.gap)
            }
        };
        let longest = reaches.last().copied().unwrap_or(0);
        let own = places
            .iter()
            .zip(0..)
            .filter(|(place, _)| place.term.traffic == traffic);
        let catchment = Catchment::for_spots(
            map,
            traffic,
            own.map(|(place, number)| (number, place.term.spot, reach_of(place, longest))),
        );
        // A few spots at a time, so that a city full of tagged places needs little memory.
        let in_reach_by_spot = self
            .trial
            .spots
            .chunks(256)
            .flat_map(|spots| catchment.near(spots));
        for (in_reach, spot) in in_reach_by_spot.zip(0_u32..) {
            for (number, road) in in_reach {
                let place = &places[number as usize];
                let feature = self
                    .groups
                    .iter()
                    .position(|&group| group == place.group)
                    .unwrap_or(self.groups.len());
                for (features, &reach) in self
                    .features
                    .iter_mut()
                    .zip(reaches)
                    .filter(|&(_, &reach)| road < reach_of(place, reach))
                {
                    let part = place.term.influence.0
                        * map.network.scale.length(reach_of(place, reach) - road);
                    features.by_spot[feature][spot as usize] += part;
                    if let Some(store) = place.store {
                        features.corrections[store].0 = feature;
                        features.corrections[store].1.push((spot, -part));
                    }
                }
            }
        }
    }

    fn add_people(&mut self, crowd: &Crowd, reaches: &[Ticks]) {
        let in_reach_by_spot = self.trial.other_homes(crowd);
        for (features, &reach) in self.features.iter_mut().zip(reaches) {
            let thousands = |in_reach: &Vec<(u32, Ticks)>| {
                in_reach
                    .iter()
                    .map(|&(home, road)| self.trial.nearness(crowd, reach, home, road))
                    .sum::<f64>()
                    / 1000.0
            };
            features.by_spot[self.groups.len() + 1] =
                in_reach_by_spot.par_iter().map(thousands).collect();
        }
    }

    /// The best settings for all the stores, and the figure that such settings get on stores that had no say.
    pub fn tune(&self, progress: &Progress) -> Result<(Settings, Summary), Cancelled> {
        progress.begin("Tuning to your stores", OUTER_FOLDS + 1)?;
        let mut stores: Vec<usize> = (0..self.trial.stores()).collect();
        // Folds go by position, so shuffling keeps the stores' order from shaping them. The fixed
        // seed makes tuning repeatable.
        stores.shuffle(&mut Pcg64::seed_from_u64(0));
        let choose =
            |tuner: &Self, stores: &[usize]| progress.advance(1).map(|()| tuner.choose(stores));
        let held_out = self.cross_validate(&stores, OUTER_FOLDS, choose)?;
        let (reach, weights) = choose(self, &stores)?;
        let factors = self
            .groups
            .iter()
            .copied()
            .zip(weights.iter().copied())
            .collect();
        Ok((
            Settings {
                reach,
                factors,
                people_weight: weights[self.groups.len() + 1],
            },
            Summary::of(&held_out),
        ))
    }

    /// Each store's figure under what `choose` makes of the other folds.
    fn cross_validate<E: Send>(
        &self,
        stores: &[usize],
        folds: usize,
        choose: impl Fn(&Self, &[usize]) -> Result<Choice, E> + Sync,
    ) -> Result<Vec<f64>, E> {
        let of_fold = |fold: usize| {
            let part = |is_held: bool| {
                stores
                    .iter()
                    .enumerate()
                    .filter(|(index, _)| (index % folds == fold) == is_held)
                    .map(|(_, &store)| store)
                    .collect::<Vec<_>>()
            };
            let held = part(true);
            Ok(self.beats(&choose(&self.without(&held), &part(false))?, &held))
        };
        Ok((0..folds)
            .into_par_iter()
            .map(of_fold)
            .collect::<Result<Vec<_>, E>>()?
            .concat())
    }

    /// The same trial, with some stores off the map.
    fn without(&self, stores: &[usize]) -> Self {
        let mut all = self.features.clone();
        for features in &mut all {
            for &store in stores {
                let (feature, correction) = std::mem::take(&mut features.corrections[store]);
                for (spot, change) in correction {
                    features.by_spot[feature][spot as usize] += change;
                }
            }
        }
        Self {
            trial: self.trial,
            groups: self.groups.clone(),
            features: all,
        }
    }

    fn choose(&self, stores: &[usize]) -> Choice {
        let held_out = |fits_groups: bool| {
            let Ok(beats) = self.cross_validate(stores, INNER_FOLDS, |tuner, stores| {
                Ok::<_, std::convert::Infallible>(tuner.fit(stores, fits_groups))
            });
            mean(&beats)
        };
        // On a tie the simpler model wins, and the groups keep their weights.
        self.fit(stores, held_out(true) > held_out(false))
    }

    /// The best reach with its weight for people, and then if asked, the groups' weights at that reach.
    fn fit(&self, stores: &[usize], fits_groups: bool) -> Choice {
        let people = self.groups.len() + 1;
        let at_reach = |(reach, features): (usize, &Features)| {
            self.ascend(
                (
                    reach,
                    features.choices.iter().map(|choices| choices[0]).collect(),
                ),
                [people],
                stores,
            )
        };
        let best = self
            .features
            .iter()
            .enumerate()
            .map(at_reach)
            .max_by(|a, b| a.0.total_cmp(&b.0));
        let (_, choice) = best.unwrap_or_default();
        if fits_groups {
            // Two rounds, since one feature's best weight depends on those set after it.
            self.ascend(choice, (0..=people).chain(0..=people), stores)
                .1
        } else {
            choice
        }
    }

    /// Gives each of the features in turn its best weight.
    fn ascend(
        &self,
        choice: Choice,
        features: impl IntoIterator<Item = usize>,
        stores: &[usize],
    ) -> (f64, Choice) {
        let mut best = (mean(&self.beats(&choice, stores)), choice);
        for feature in features {
            for &weight in &self.features[best.1.0].choices[feature] {
                let mut tried = best.1.clone();
                if std::mem::replace(&mut tried.1[feature], weight) != weight {
                    let figure = mean(&self.beats(&tried, stores));
                    if figure > best.0 + LEAST_RISE {
                        best = (figure, tried);
                    }
                }
            }
        }
        best
    }

    fn beats(&self, (reach, weights): &Choice, stores: &[usize]) -> Vec<f64> {
        let features = &self.features[*reach];
        let mut all = vec![0.0; self.trial.spots.len()];
        for (feature, weight) in features.by_spot.iter().zip(weights) {
            for (rating, part) in all.iter_mut().zip(feature) {
                *rating += weight * part;
            }
        }
        let ratings = Ratings::new(&all, &self.trial.weights);
        let beaten = |&store: &usize| {
            let (feature, correction) = &features.corrections[store];
            ratings.beaten_by(store, correction, weights[*feature])
        };
        stores.iter().map(beaten).collect()
    }
}

impl Features {
    fn set_choices(&mut self) {
        let sizes: Vec<f64> = self
            .by_spot
            .iter()
            .map(|feature| feature.iter().map(|part| part.abs()).sum())
            .collect();
        let Some((&people, places)) = sizes.split_last() else {
            return;
        };
        // The weight at which the people count as much as all the places together.
        let even = Some(places.iter().sum::<f64>() / people)
            .filter(|&even| even > 0.0)
            .unwrap_or(1.0);
        let for_people = PEOPLE_SHARES
            .iter()
            .filter(|&&share| share == 0.0 || people > 0.0)
            .map(|&share| {
                if share > 0.0 {
                    round_nearby(share * even)
                } else {
                    0.0
                }
            });
        self.choices = vec![FACTORS.to_vec(); places.len() - 1];
        // The untuned places have 1 as their only choice.
        self.choices.extend([vec![1.0], for_people.collect()]);
    }
}

/// Of some settings, each given by every store's figure under it: the best, and the figure that
/// choosing so gets on stores that had no say.
pub fn best_held_out(beats: &[Vec<f64>]) -> (usize, Summary) {
    let best_without = |fold: usize| {
        let sum = |setting: usize| {
            beats[setting]
                .iter()
                .enumerate()
                .filter(|(store, _)| store % OUTER_FOLDS != fold)
                .map(|(_, share)| share)
                .sum::<f64>()
        };
        (0..beats.len())
            .max_by(|&a, &b| sum(a).total_cmp(&sum(b)))
            .unwrap_or(0)
    };
    // No store is in fold `OUTER_FOLDS`, so the last entry is the choice made on all of them.
    let chosen: Vec<usize> = (0..=OUTER_FOLDS).map(best_without).collect();
    let stores = 0..beats.first().map_or(0, Vec::len);
    let held_out: Vec<f64> = stores
        .map(|store| beats[chosen[store % OUTER_FOLDS]][store])
        .collect();
    (chosen[OUTER_FOLDS], Summary::of(&held_out))
}
