//! How the tagged places lie: the box around them, and a reach that suits their spacing.
//!
//! Stores cluster, in a mall or on a main street, and the distance from one to its third nearest
//! neighbour is about the size of such a cluster. The automatic reach is the median of that, rounded
//! down to 1, 2 or 5. It is the project's own rule, chosen by how well it finds real stores' sites.

use std::convert::Infallible;

use rstar::RTree;

use crate::answer::{ExistingStore, TaggedPlace};
use crate::base::progress::Progress;
use crate::base::quantity::{Distance, Length, UnitSystem};
use crate::base::stage::{Replaced, Same, StageInputs};
use crate::base::wording::round_below;
use crate::engine::network::{Bounds, Flat, Network, Position};
use crate::engine::search::Map;
use crate::study::Places;

/// A reach is at least this many times the median gap between a door and its road.
const GAPS_IN_A_REACH: f64 = 3.0;
/// However the places crowd, people go this far.
const SHORTEST_WALK: Distance = Distance(200.0);
const NEIGHBOUR: usize = 3;
/// The median is taken over at most this many places.
const MOST_MEASURED: usize = 500;
/// With fewer tagged places than this, the question is about the whole map.
const LEAST_FOR_FOCUS: usize = 8;

/// What the spread depends on.
#[derive(PartialEq)]
pub struct SpreadInputs {
    /// The roads.
    pub map: Same<Map>,
    /// Each tagged place's door, and its straight gap to the road.
    pub doors: Vec<(Position, Length)>,
}

/// How the tagged places lie.
pub struct Spread {
    /// The box around them, or around all the roads.
    pub focus: Bounds,
    /// The size of a cluster, in the network's unit, unrounded.
    pub cluster: Length,
    /// Their mean straight distance from their middle, on a map with geography.
    pub radius: Option<Distance>,
}

impl Spread {
    /// It is round in metres, minutes or the file's unit, so that how lengths are shown changes no answer.
    pub fn automatic_reach(&self) -> Length {
        self.round_reach(UnitSystem::Metric)
    }

    pub fn round_reach(&self, units: UnitSystem) -> Length {
        let (_, size) = units.unit_for(self.cluster);
        self.cluster
            .map(|value| round_below(value.max(f64::MIN_POSITIVE) / size) * size)
    }
}

impl SpreadInputs {
    /// With nothing tagged, the question is about where the stores are.
    pub fn new(
        map: &Same<Map>,
        places: &Places,
        tagged: &[TaggedPlace],
        stores: &[ExistingStore],
    ) -> Self {
        let of_tagged = tagged
            .iter()
            .filter_map(|place| Some((places.get(place.key)?.position, place.snap.gap)));
        let stores = if tagged.is_empty() { stores } else { &[] };
        let of_stores = stores
            .iter()
            .map(|store| (store.position, map.network.space.length(0.0)));
        Self {
            map: map.clone(),
            doors: of_tagged.chain(of_stores).collect(),
        }
    }

    /// On a map of main roads alone, a shorter reach would be used up before the road.
    fn least_reach(&self) -> f64 {
        let mut gaps: Vec<f64> = self.doors.iter().map(|(_, gap)| gap.value()).collect();
        gaps.sort_by(f64::total_cmp);
        let past_the_gaps = gaps
            .get(gaps.len() / 2)
            .map_or(0.0, |gap| GAPS_IN_A_REACH * gap);
        if self.map.network.space.is_globe() {
            past_the_gaps.max(SHORTEST_WALK.0)
        } else {
            past_the_gaps
        }
    }
}

impl StageInputs for SpreadInputs {
    type Output = Spread;
    type Error = Infallible;

    fn work_out(&self, _: Replaced<Self>, _: &Progress) -> Result<Spread, Infallible> {
        let network = &self.map.network;
        let points: Vec<Flat> = self
            .doors
            .iter()
            .map(|&(position, _)| network.space.flatten(position))
            .collect();
        let around: Bounds = points.iter().copied().collect();
        let has_focus = points.len() >= LEAST_FOR_FOCUS && around.diagonal() > 0.0;
        let middle = points.iter().fold(Flat::zero(), |sum, &point| {
            sum + point / points.len() as f64
        });
        let radius = points
            .iter()
            .map(|&point| span(network, point, middle))
            .sum::<f64>()
            / points.len().max(1) as f64;
        let cluster = cluster_size(network, &points)
            .map(|size| network.converted(network.space.length(size.max(self.least_reach()))));
        Ok(Spread {
            focus: if has_focus {
                around.grown(around.diagonal() * 0.02)
            } else {
                self.map.tree.root.bounds
            },
            cluster: cluster.unwrap_or_else(|| network.width().map(|width| width / 4.0)),
            radius: network.space.is_globe().then_some(Distance(radius)),
        })
    }
}

fn span(network: &Network, a: Flat, b: Flat) -> f64 {
    (a.x - b.x).hypot(a.y - b.y) * network.space.ground_per_flat(a)
}

/// `None` with too few distinct spots to have a spacing.
fn cluster_size(network: &Network, points: &[Flat]) -> Option<f64> {
    let mut distinct: Vec<[f64; 2]> = points.iter().map(|&point| point.into()).collect();
    distinct.sort_by(|a, b| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
    distinct.dedup();
    let measured: Vec<[f64; 2]> = distinct
        .iter()
        .copied()
        .step_by(distinct.len() / MOST_MEASURED + 1)
        .collect();
    let tree = RTree::bulk_load(distinct);
    let to_neighbour = |&point: &[f64; 2]| {
        Some(span(
            network,
            point.into(),
            (*tree.nearest_neighbor_iter(point).nth(NEIGHBOUR)?).into(),
        ))
    };
    let mut sizes: Vec<f64> = measured.iter().filter_map(to_neighbour).collect();
    sizes.sort_by(f64::total_cmp);
    sizes.get(sizes.len() / 2).copied()
}
