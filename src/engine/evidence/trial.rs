//! The spots that stores are compared with, and the stores' figures under each goal.

use crate::engine::market::Choices;
use std::sync::Arc;

use rayon::prelude::*;

use super::Summary;
use super::ratings::{Correction, Ratings};
use crate::base::progress::{Cancelled, Progress};
use crate::engine::lookalike::{LeftOut, Model};
use crate::engine::market::{Crowd, InReach, Market};
use crate::engine::network::{FAR, Spot, Ticks};
use crate::engine::search::{Field, Limits, Map, Term};

/// With more homes than this, an even sample of the people stands for them.
const MOST_SPOTS: usize = 5000;
/// The sample is smaller where each spot has so many homes in reach that the trips would pass this.
const MOST_TRIPS: usize = 8_000_000;

/// What the stores' sites are set against.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Against {
    /// Homes, by their people.
    People,
    /// The road where a store may go, by length. That is easier, since most road is rural.
    Roads,
}

/// How the own stores' sites fare.
#[derive(Debug, Clone, PartialEq)]
pub struct Standings {
    /// For each own store, the share that it beats.
    pub beats: Vec<f64>,
    /// Their mean.
    pub summary: Summary,
    /// The same mean for the plainest model, people within reach.
    pub people_only: Option<f64>,
    /// Whether the shares are of people or of road.
    pub against: Against,
}

/// The own stores, and the spots that they are compared with.
pub struct Trial {
    map: Arc<Map>,
    against: Against,
    /// The spots that stores are compared with, followed by the stores' own.
    pub(super) spots: Vec<Spot>,
    /// The weight of each comparison spot. The stores have none.
    pub(super) weights: Vec<f64>,
}

impl Trial {
    /// `None` with no store, or nothing to compare with. Only where a store may go counts.
    pub fn new(
        map: &Arc<Map>,
        crowd: Option<&Crowd>,
        limits: &Limits,
        stores: &[Spot],
    ) -> Option<Self> {
        let compared: Vec<(Spot, f64)> = match crowd {
            Some(crowd) => {
                let most = (MOST_TRIPS / crowd.catchment.usual_column(stores).max(1))
                    .clamp(200, MOST_SPOTS);
                crowd
                    .sample_in_any_order(most, |spot| limits.allow(&map.network, spot))
                    .into_iter()
                    .map(|(spot, people)| (spot, people.0))
                    .collect()
            }
            None => along_the_roads(map, limits)
                .into_iter()
                .map(|spot| (spot, 1.0))
                .collect(),
        };
        let (mut spots, weights): (Vec<Spot>, Vec<f64>) = compared.into_iter().unzip();
        spots.extend(stores);
        let against = if crowd.is_some() {
            Against::People
        } else {
            Against::Roads
        };
        (!weights.is_empty() && !stores.is_empty()).then(|| Self {
            map: map.clone(),
            against,
            spots,
            weights,
        })
    }

    pub fn stores(&self) -> usize {
        self.spots.len() - self.weights.len()
    }

    /// For each spot the homes within reach, without the one that is nearest by road.
    pub(super) fn other_homes(&self, crowd: &Crowd) -> Vec<InReach> {
        let mut in_reach_by_spot = crowd.near(&self.spots);
        for in_reach in &mut in_reach_by_spot {
            // Of two homes at one spot the smaller goes, whichever came first in the file.
            let nearness = |&index: &usize| {
                (
                    in_reach[index].1,
                    crowd.people(in_reach[index].0).0.to_bits(),
                )
            };
            if let Some(nearest) = (0..in_reach.len()).min_by_key(nearness) {
                in_reach.swap_remove(nearest);
            }
        }
        in_reach_by_spot
    }

    /// `terms` are the paper's score's, and `own_terms` has each store's among them, if it is tagged.
    /// `per_person` is the influence of one person, who counts as a positive place.
    pub fn of_score(
        &self,
        terms: &[Term],
        own_terms: &[Option<Term>],
        crowd: Option<&Crowd>,
        per_person: Option<(&Crowd, f64)>,
        progress: &Progress,
    ) -> Result<Standings, Cancelled> {
        let scores = Field::new(&self.map, terms).scores_at(&self.spots);
        // A score is better when lower, and a rating when higher.
        let mut ratings: Vec<f64> = scores.iter().map(|score| -score.0).collect();
        if let Some((crowd, influence)) = per_person {
            for (rating, in_reach) in ratings.iter_mut().zip(self.other_homes(crowd)) {
                *rating += influence
                    * in_reach
                        .iter()
                        .map(|&(home, road)| self.nearness(crowd, crowd.reach, home, road))
                        .sum::<f64>();
            }
        }
        let without = |store: usize| {
            let Some(term) = own_terms[store] else {
                return Vec::new();
            };
            Field::new(&self.map, &[term])
                .scores_at(&self.spots)
                .into_iter()
                .zip(0..)
                .map(|(score, spot)| (spot, score.0))
                .collect()
        };
        self.record(&ratings, without, crowd, progress)
    }

    /// A home's people, times how much nearer than the reach it is.
    pub(super) fn nearness(&self, crowd: &Crowd, reach: Ticks, home: u32, road: Ticks) -> f64 {
        let trip = f64::from(crowd.trip(home, road));
        let saved = if reach == FAR {
            -trip
        } else {
            (f64::from(reach) - trip).max(0.0)
        };
        crowd.people(home).0 * self.map.network.scale.length(saved)
    }

    /// `own` has each store's number in the market. `plain` is the crowd with the reach of the plainest model.
    pub fn of_market(
        &self,
        market: &Market,
        own: &[usize],
        plain: Option<&Crowd>,
        progress: &Progress,
    ) -> Result<Standings, Cancelled> {
        let in_reach_by_spot = self.other_homes(&market.crowd);
        progress.check()?;
        // With no reach and no other store, there is no trip to save on.
        if market.sums_distances() && market.crowd.reach == FAR && own.len() == 1 {
            let nearness =
                |&(home, road): &(u32, Ticks)| self.nearness(&market.crowd, FAR, home, road);
            let ratings: Vec<f64> = in_reach_by_spot
                .iter()
                .map(|in_reach| in_reach.iter().map(nearness).sum())
                .collect();
            return self.record(&ratings, |_| Vec::new(), plain, progress);
        }
        let choices = Choices::new(market);
        let prospects: Vec<_> = market
            .homes()
            .map(|home| choices.prospect_without(home, None))
            .collect();
        // With the same reach, the plainest model has the same homes at each spot, and finding them is the dear part.
        let (people_only, plain) = match plain {
            Some(crowd) if crowd.reach == market.crowd.reach => {
                (Some(self.by_people(crowd, &in_reach_by_spot)), None)
            }
            other => (None, other),
        };
        // Indexed by home, so that removing a store revisits only the spots that its homes reach.
        let mut by_home = vec![Vec::new(); prospects.len()];
        let mut ratings = vec![0.0; self.spots.len()];
        for (in_reach, spot) in in_reach_by_spot.into_iter().zip(0_u32..) {
            progress.check()?;
            for (home, road) in in_reach {
                let offer = market.offer(home, road);
                ratings[spot as usize] += prospects[home as usize].gain(offer);
                by_home[home as usize].push((spot, offer));
            }
        }
        let without = |store: usize| {
            let mut changes = vec![0.0; self.spots.len()];
            for &(home, _) in market.stores[own[store]].1.iter() {
                let before = prospects[home as usize];
                let after = choices.prospect_without(home, Some(own[store]));
                if after != before {
                    for &(spot, offer) in &by_home[home as usize] {
                        changes[spot as usize] += after.gain(offer) - before.gain(offer);
                    }
                }
            }
            (0..)
                .zip(changes)
                .filter(|change| change.1 != 0.0)
                .collect()
        };
        let standings = self.record(&ratings, without, plain, progress)?;
        Ok(Standings {
            people_only: people_only.or(standings.people_only),
            ..standings
        })
    }

    /// The model is learnt anew without each store. The trial's stores are the model's, in its order.
    pub fn of_model(
        &self,
        model: &Model,
        plain: Option<&Crowd>,
        progress: &Progress,
    ) -> Result<Standings, Cancelled> {
        let left_out = LeftOut::new(model, &self.spots);
        let without = |store: usize| (0..).zip(left_out.values_without(store)).collect();
        // Every rating changes with the weights, so each store's correction is the whole of them.
        self.record(&vec![0.0; self.spots.len()], without, plain, progress)
    }

    fn record(
        &self,
        ratings: &[f64],
        without: impl Fn(usize) -> Correction + Sync,
        plain: Option<&Crowd>,
        progress: &Progress,
    ) -> Result<Standings, Cancelled> {
        progress.begin("Testing the map on your stores", self.stores())?;
        let ratings = Ratings::new(ratings, &self.weights);
        let beats = |store| {
            progress
                .advance(1)
                .map(|()| ratings.beaten_by(store, &without(store), 1.0))
        };
        let beats: Vec<f64> = (0..self.stores())
            .into_par_iter()
            .map(beats)
            .collect::<Result<_, _>>()?;
        Ok(Standings {
            summary: Summary::of(&beats),
            beats,
            people_only: plain.map(|crowd| self.by_people(crowd, &self.other_homes(crowd))),
            against: self.against,
        })
    }

    /// The stores' mean standing by the people within reach alone.
    fn by_people(&self, crowd: &Crowd, in_reach_by_spot: &[InReach]) -> f64 {
        let people =
            |in_reach: &InReach| in_reach.iter().map(|&(home, _)| crowd.people(home).0).sum();
        let in_reach: Vec<f64> = in_reach_by_spot.iter().map(people).collect();
        let ratings = Ratings::new(&in_reach, &self.weights);
        super::summary::mean(
            &(0..self.stores())
                .map(|store| ratings.beaten_by(store, &[], 0.0))
                .collect::<Vec<_>>(),
        )
    }
}

/// Spots at even steps along all the road where a store may go.
fn along_the_roads(map: &Map, limits: &Limits) -> Vec<Spot> {
    let edges = map
        .tree
        .root
        .leaves()
        .filter(|(node, _)| !limits.rule_out(node))
        .flat_map(|(_, leaf)| &leaf.edges);
    let stretches = edges.flat_map(|edge| {
        limits
            .stretches(&map.network, edge.id)
            .into_iter()
            .map(|stretch| (edge.id, stretch))
    });
    crate::engine::network::evenly_along(&stretches.collect::<Vec<_>>(), MOST_SPOTS)
}
