//! How each site stands beside the chain's own.

use std::convert::Infallible;
use std::sync::Arc;

use rayon::prelude::*;

use super::learning::FittedModel;
use crate::answer::Resemblance;
use crate::base::progress::Progress;
use crate::base::quantity::Length;
use crate::base::stage::{Replaced, Same, StageInputs};
use crate::engine::lookalike::{Factor, Features, Surroundings};
use crate::engine::network::Spot;

/// How many own stores are named as most like a site.
const MOST_ALIKE: usize = 2;
/// And how many of the shops around it.
const MOST_BESIDE: usize = 8;

/// What that depends on.
#[derive(PartialEq)]
pub struct ResemblanceInputs {
    /// The model.
    pub fitted: Same<FittedModel>,
    /// The sites, then the candidates.
    pub spots: Vec<Spot>,
    /// For each, the straight way from its door to there.
    pub gaps: Vec<Length>,
    /// How many of the first open in turn, so that each counts as the chain's own for the next.
    pub in_turn: usize,
}

impl StageInputs for ResemblanceInputs {
    type Output = Vec<Arc<Resemblance>>;
    type Error = Infallible;

    fn work_out(&self, _: Replaced<Self>, _: &Progress) -> Result<Self::Output, Infallible> {
        let model = &self.fitted.learnt.model;
        let mut features = model.features_at(&self.spots);
        for (turn, features) in features.iter_mut().enumerate().take(self.in_turn).skip(1) {
            *features = model
                .with_stores(&self.spots[..turn])
                .features_at(&self.spots[turn..=turn])[0];
        }
        Ok(self
            .spots
            .par_iter()
            .zip(&self.gaps)
            .zip(&features)
            .map(|((&spot, &gap), features)| Arc::new(self.of(spot, gap, features)))
            .collect())
    }
}

impl ResemblanceInputs {
    fn of(&self, spot: Spot, gap: Length, features: &Features) -> Resemblance {
        let model = &self.fitted.learnt.model;
        let Surroundings { points, shops, .. } = &*model.surroundings;
        let own: Vec<Spot> = model.own.doorways.iter().map(|store| store.spot).collect();
        let trips = points
            .metres(spot, &own)
            .into_iter()
            .zip(&model.own.doorways)
            .map(|(metres, store)| metres + store.gap + gap.value());
        let network = &points.map.network;
        let here = network.position(spot);
        let mut nearby = shops.nearness.within(spot, Resemblance::NEARBY.value());
        nearby.sort_by_cached_key(|&shop| {
            network
                .space
                .ground(here, network.position(shops.nearness.doorways[shop].spot))
                .to_bits()
        });
        Resemblance {
            stores_matched: [model.stores_matched(features), own.len()],
            parts: Factor::ALL.map(|factor| {
                features.part(&model.weights, factor)
                    - model.usual_road.part(&model.weights, factor)
            }),
            shops_nearby: nearby.len(),
            beside: nearby
                .iter()
                .take(MOST_BESIDE)
                .map(|&shop| self.fitted.shops[shop])
                .collect(),
            nearest_own: trips
                .min_by(f64::total_cmp)
                .map(|metres| points.map.network.space.length(metres)),
            main_road: features.main_road(),
            most_alike: model
                .most_alike(features)
                .into_iter()
                .take(MOST_ALIKE)
                .map(|store| self.fitted.stores[store])
                .collect(),
        }
    }
}
