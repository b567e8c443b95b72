//! How near a point is to a set of shops, stores or homes.
//!
//! For a reach R it is the sum over them of `weight × max(0, 1 − (distance + gap) / R)`. That is
//! `(Σ weight × (R − gap) − score) / R`, where the score is the paper's with a reach of R − gap
//! for each. So a [`Field`] gives it, with all the merging that makes the score fast.

use std::sync::Arc;

use rayon::prelude::*;

use super::features::Factor;
use super::road_points::RoadPoints;
use crate::base::quantity::Weight;
use crate::engine::catchment::neighbourhoods;
use crate::engine::network::{FAR, Spot, Traffic, Vicinity};
use crate::engine::search::{Field, Term};

/// More homes than this are merged with their neighbours, or the nearness to a city's would take minutes.
const MOST_UNMERGED: usize = 12_000;
/// Those that are merged lie within the reach over this of one of them.
const RADII_IN_REACH: f64 = 10.0;

/// A shop, a store or a home, where it meets the road.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Doorway {
    /// On the question's map.
    pub spot: Spot,
    /// From its door to there, in metres.
    pub gap: f64,
    /// 1, or a home's people.
    pub weight: f64,
}

impl Doorway {
    /// What it adds to the nearness at each of a factor's reaches, at this road distance.
    pub(super) fn nearness(self, factor: Factor, metres: f64) -> [f64; 3] {
        factor
            .reaches()
            .map(|reach| self.weight * (1.0 - (metres + self.gap) / reach).max(0.0))
    }
}

/// The nearness at one reach.
struct AtReach {
    field: Field,
    reach: f64,
    /// The score of a point that none of them reaches.
    unreached: f64,
}

impl AtReach {
    fn new(points: &RoadPoints, doorways: &[Doorway], reach: f64) -> Self {
        let scale = points.metric.network.scale;
        let mut terms = Vec::new();
        let mut unreached = 0.0;
        for doorway in doorways.iter().filter(|doorway| doorway.gap < reach) {
            let left = reach - doorway.gap;
            // A reach that is longer than any route has no number of ticks, and cuts nothing off.
            let (ticks, left) = match scale.ticks(left) {
                ticks if ticks < FAR - 1 => (ticks, scale.length(ticks)),
                _ => (FAR, left),
            };
            unreached += doorway.weight * left;
            terms.push(Term {
                spot: points.in_metres(doorway.spot),
                influence: Weight(doorway.weight),
                reach: ticks,
                traffic: Traffic::Ignored,
            });
        }
        Self {
            field: Field::new(&points.metric, &terms),
            reach,
            unreached,
        }
    }

    fn nearness(&self, score: f64) -> f64 {
        let saved = self.unreached - score;
        // Where nothing is in reach, the two sums differ only by their rounding.
        if saved > 1e-12 * self.unreached {
            saved / self.reach
        } else {
            0.0
        }
    }
}

/// The nearness to one set, at the three reaches of its factor.
pub struct Nearness {
    points: Arc<RoadPoints>,
    factor: Factor,
    /// The set.
    pub doorways: Vec<Doorway>,
    reaches: Vec<AtReach>,
    /// Neighbours were merged, so the nearness is only close.
    pub(super) is_merged: bool,
}

impl Nearness {
    pub fn new(points: &Arc<RoadPoints>, factor: Factor, doorways: Vec<Doorway>) -> Self {
        let is_merged = factor == Factor::People && doorways.len() > MOST_UNMERGED;
        let at_reach = |reach: f64| {
            if is_merged {
                AtReach::new(
                    points,
                    &merged(points, &doorways, reach / RADII_IN_REACH),
                    reach,
                )
            } else {
                AtReach::new(points, &doorways, reach)
            }
        };
        let reaches = factor.reaches().into_par_iter().map(at_reach).collect();
        Self {
            points: points.clone(),
            factor,
            doorways,
            reaches,
            is_merged,
        }
    }

    /// For each spot, the nearness at each reach.
    pub(super) fn at(&self, spots: &[Spot]) -> Vec<[f64; 3]> {
        let spots: Vec<Spot> = spots
            .iter()
            .map(|&spot| self.points.in_metres(spot))
            .collect();
        let mut all = vec![[0.0; 3]; spots.len()];
        for (index, reach) in self.reaches.iter().enumerate() {
            for (nearness, score) in all.iter_mut().zip(reach.field.scores_at(&spots)) {
                nearness[index] = reach.nearness(score.0);
            }
        }
        all
    }

    /// For each reach, the feature at every point.
    pub(super) fn everywhere(&self) -> Vec<Vec<f32>> {
        let trace = |reach: &AtReach| {
            reach
                .field
                .along_edges(&self.points.starts, &|score| match reach.nearness(score) {
                    // Most of a map is out of reach, and a logarithm is dear.
                    0.0 => 0.0,
                    nearness => self.factor.feature(nearness) as f32,
                })
        };
        self.reaches.par_iter().map(trace).collect()
    }

    /// Those of the set that are within this many metres of a spot by road, by their places in it.
    pub fn within(&self, spot: Spot, metres: f64) -> Vec<usize> {
        let network = &self.points.metric.network;
        let around = Vicinity::new(
            network,
            [(self.points.in_metres(spot), network.scale.ticks(metres))],
        );
        (0..self.doorways.len())
            .filter(|&index| {
                around.contains(network, self.points.in_metres(self.doorways[index].spot))
            })
            .collect()
    }
}

/// One home for each group that lies within `radius` metres of its first.
fn merged(points: &RoadPoints, homes: &[Doorway], radius: f64) -> Vec<Doorway> {
    let spots = homes.iter().map(|home| points.in_metres(home.spot));
    let radius = points.metric.network.scale.ticks(radius);
    let mut all = Vec::new();
    for numbers in neighbourhoods(&points.metric, spots, radius) {
        let members: Vec<Doorway> = numbers
            .iter()
            .map(|&number| homes[number as usize])
            .collect();
        let weight: f64 = members.iter().map(|home| home.weight).sum();
        let gaps: f64 = members.iter().map(|home| home.weight * home.gap).sum();
        all.extend(members.first().map(|centre| Doorway {
            spot: centre.spot,
            gap: gaps / weight,
            weight,
        }));
    }
    all
}
