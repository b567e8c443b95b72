//! The features that do not depend on the chain's own stores, and the sample of road that the fit sets the stores against.
//!
//! Stores stand on a tiny part of the road, so an even sample would hold too few points like
//! theirs. A point is drawn the more often the nearer it is to shops and people, and then stands
//! for that much less road (Horvitz and Thompson 1952). The draw is systematic, and so needs no seed.

use std::sync::Arc;

use super::features::{Factor, Features};
use super::main_roads::MainRoads;
use super::nearness::{Doorway, Nearness};
use super::road_points::RoadPoints;
use crate::engine::network::Spot;

/// About how many points the sample has. A map with fewer has them all in it.
const SAMPLE: f64 = 10_000.0;

/// A set of shops or homes, with its features at every point.
pub struct Traced {
    /// The set.
    pub nearness: Nearness,
    features: Vec<Vec<f32>>,
}

impl Traced {
    pub fn new(nearness: Nearness) -> Self {
        Self {
            features: nearness.everywhere(),
            nearness,
        }
    }
}

/// Some points that stand for all the road where a store may be.
pub(super) struct RoadSample {
    pub spots: Vec<Spot>,
    /// Those for the own stores are 0.
    pub features: Vec<Features>,
    /// The metres of road that each stands for.
    pub lengths: Vec<f64>,
}

/// A map's shops, people and main roads.
pub struct Surroundings {
    /// Where the features are kept.
    pub points: Arc<RoadPoints>,
    /// Those of other chains.
    pub shops: Arc<Traced>,
    /// It is empty if there are none.
    pub people: Arc<Traced>,
    roads: [MainRoads; 2],
    road_features: [Vec<f32>; 2],
    pub(super) sample: RoadSample,
}

impl Surroundings {
    pub fn new(points: &Arc<RoadPoints>, shops: Arc<Traced>, people: Arc<Traced>) -> Self {
        let roads = MainRoads::both(points);
        let (road_features, drawn) = rayon::join(
            || roads.each_ref().map(|class| class.everywhere(points)),
            || {
                draw(
                    points,
                    [&people.features[1], &shops.features[0], &shops.features[1]],
                )
            },
        );
        let columns = columns(&shops, &people, &road_features);
        let features_of = |point: usize| {
            let mut features = Features::default();
            for (index, column) in &columns {
                features.0[*index] = f64::from(column[point]);
            }
            features
        };
        let sample = RoadSample {
            spots: drawn.iter().map(|&(point, _)| points.spot(point)).collect(),
            features: drawn.iter().map(|&(point, _)| features_of(point)).collect(),
            lengths: drawn.iter().map(|&(_, length)| length).collect(),
        };
        Self {
            points: points.clone(),
            shops,
            people,
            roads,
            road_features,
            sample,
        }
    }

    pub fn has_main_roads(&self) -> bool {
        !self.roads.iter().all(MainRoads::is_empty)
    }

    /// The features at each spot, with 0 for those of the own stores. `itself` gives the shop that a spot is, which does not count itself.
    pub(super) fn at(
        &self,
        spots: &[Spot],
        itself: impl Fn(usize) -> Option<Doorway>,
    ) -> Vec<Features> {
        let (shops, people) = rayon::join(
            || self.shops.nearness.at(spots),
            || self.features_of_people(spots),
        );
        let mut all = vec![Features::default(); spots.len()];
        for (index, features) in all.iter_mut().enumerate() {
            let spot = spots[index];
            let own_part = itself(index).map_or([0.0; 3], |shop| shop.nearness(Factor::Shops, 0.0));
            features.set(Factor::Shops, &less(shops[index], own_part));
            features.0[Factor::People.range()].copy_from_slice(&people[index]);
            let share = self.points.map.network.share(spot);
            features.set(
                Factor::Road,
                &self
                    .roads
                    .each_ref()
                    .map(|class| class.along(&self.points.metric.network, spot.edge)(share)),
            );
        }
        all
    }

    /// Those of merged homes are only close in any case, so they are read off the points on either side of a spot.
    fn features_of_people(&self, spots: &[Spot]) -> Vec<[f64; 3]> {
        let Traced { nearness, features } = &*self.people;
        if nearness.is_merged {
            let read_off = |&spot: &Spot| {
                std::array::from_fn(|reach| f64::from(self.points.between(&features[reach], spot)))
            };
            return spots.iter().map(read_off).collect();
        }
        nearness
            .at(spots)
            .into_iter()
            .map(|at| at.map(|nearness| Factor::People.feature(nearness)))
            .collect()
    }

    /// The weighted sum of these features at every point.
    pub(super) fn quality(&self, weights: &Features) -> Vec<f32> {
        let mut quality = vec![0.0; self.points.count()];
        for (index, column) in columns(&self.shops, &self.people, &self.road_features) {
            add_weighted(&mut quality, weights.0[index], column);
        }
        quality
    }

    /// The plainest rule at every point: the nearness to shops within 1 km. The few within 4 km break a tie.
    pub fn by_counting_shops(&self) -> Vec<f32> {
        let mut values = self.shops.features[1].clone();
        add_weighted(&mut values, 1e-5, &self.shops.features[2]);
        values
    }
}

/// The features at every point, each with its place among all the features.
fn columns<'a>(
    shops: &'a Traced,
    people: &'a Traced,
    roads: &'a [Vec<f32>],
) -> Vec<(usize, &'a [f32])> {
    let factors = [
        (Factor::Shops, &shops.features[..]),
        (Factor::People, &people.features),
        (Factor::Road, roads),
    ];
    factors
        .into_iter()
        .flat_map(|(factor, columns)| factor.range().zip(columns.iter().map(Vec::as_slice)))
        .collect()
}

pub(super) fn add_weighted(sums: &mut [f32], weight: f64, values: &[f32]) {
    for (sum, value) in sums.iter_mut().zip(values) {
        *sum += weight as f32 * value;
    }
}

/// A nearness without the part that one of its set gives.
pub(super) fn less(nearness: [f64; 3], part: [f64; 3]) -> [f64; 3] {
    // What is left may be rounding alone, and a lone shop must tie with a lone store.
    std::array::from_fn(|reach| match nearness[reach] - part[reach] {
        ..1e-5 => 0.0,
        left => left,
    })
}

/// Points by their numbers, each with the metres that it stands for. A quarter of them go by length, and a quarter by each guide.
fn draw(points: &RoadPoints, guides: [&[f32]; 3]) -> Vec<(usize, f64)> {
    let network = &points.metric.network;
    let mut lengths = vec![0.0_f32; points.count()];
    for (edge, all) in points
        .edges()
        .filter(|&(edge, _)| network.edge(edge).has_doors)
    {
        let step = (network.edge(edge).length / (all.len() - 1) as f64) as f32;
        // An end stands for half a step, since the road beyond it is another edge's.
        lengths[all.clone()].fill(step);
        lengths[all.start] /= 2.0;
        lengths[all.end - 1] /= 2.0;
    }
    let whole: f64 = lengths.iter().map(|&length| f64::from(length)).sum();
    let wholes = guides.map(|guide| {
        lengths
            .iter()
            .zip(guide)
            .map(|(length, value)| f64::from(length * value))
            .sum::<f64>()
    });
    let takes_all = points.count() as f64 <= SAMPLE;
    let mut drawn = Vec::new();
    let mut due = 0.5;
    for (point, &length) in lengths
        .iter()
        .enumerate()
        .filter(|(_, length)| **length > 0.0)
    {
        let mut density = whole.recip();
        for (guide, whole) in guides.iter().zip(wholes) {
            density += f64::from(guide[point]) / whole.max(f64::MIN_POSITIVE);
        }
        let chance = if takes_all {
            1.0
        } else {
            (SAMPLE / 4.0 * density * f64::from(length)).min(1.0)
        };
        due += chance;
        if due >= 1.0 {
            due -= 1.0;
            drawn.push((point, f64::from(length) / chance));
        }
    }
    drawn
}
