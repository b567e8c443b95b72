//! A typical site, for "Why here" to set a site against: the mean over points spread evenly along the
//! roads among the tagged places.
//!
//! The score is a sum over places, so the mean score is the sum of each place's mean part. An edit
//! then needs only the distances of the places that it moved.

use std::convert::Infallible;
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::answer::TaggedPlace;
use crate::base::progress::Progress;
use crate::base::quantity::Length;
use crate::base::stage::{Replaced, Same, StageInputs};
use crate::engine::network::{Bounds, Flat, Spot, Traffic, evenly_along};
use crate::engine::search::Map;

const SAMPLES: usize = 24;

/// What the points depend on.
#[derive(PartialEq)]
pub struct SampleInputs {
    map: Same<Map>,
    bounds: Bounds,
}

impl SampleInputs {
    /// The box is grown to a coarse grid, so that most edits leave the points where they are.
    pub fn new(map: &Same<Map>, focus: Bounds) -> Self {
        let cell = (focus.diagonal() / 16.0)
            .max(f64::MIN_POSITIVE)
            .log2()
            .floor()
            .exp2();
        let on_grid = |corner: Flat, round: fn(f64) -> f64| Flat {
            x: round(corner.x / cell) * cell,
            y: round(corner.y / cell) * cell,
        };
        Self {
            map: map.clone(),
            bounds: Bounds {
                min: on_grid(focus.min, f64::floor),
                max: on_grid(focus.max, f64::ceil),
            },
        }
    }
}

impl StageInputs for SampleInputs {
    type Output = Vec<Spot>;
    type Error = Infallible;

    /// The tree's order keeps near edges together, so even steps through it spread over the map.
    fn work_out(&self, _: Replaced<Self>, _: &Progress) -> Result<Vec<Spot>, Infallible> {
        let leaves = self
            .map
            .tree
            .root
            .leaves()
            .filter(|(node, _)| node.bounds.touches(self.bounds));
        let edges = leaves
            .flat_map(|(_, leaf)| &leaf.edges)
            .filter(|edge| self.map.network.edge(edge.id).has_doors);
        let stretches: Vec<_> = edges.map(|edge| (edge.id, [0, edge.ticks])).collect();
        Ok(evenly_along(&stretches, SAMPLES))
    }
}

/// What the distances from the places to the points depend on.
#[derive(PartialEq)]
pub struct TypicalInputs {
    /// The roads.
    pub map: Same<Map>,
    /// The points.
    pub samples: Same<Vec<Spot>>,
    /// Where the tagged places stand.
    pub places: Vec<(Spot, Traffic)>,
}

/// For each place's spot, its distance to each point, in the network's unit.
pub struct Typical(FxHashMap<(Spot, Traffic), [f32; SAMPLES]>);

impl StageInputs for TypicalInputs {
    type Output = Typical;
    type Error = Infallible;

    fn work_out(&self, replaced: Replaced<Self>, _: &Progress) -> Result<Typical, Infallible> {
        let earlier = replaced
            .filter(|(inputs, _)| inputs.samples == self.samples)
            .and_then(|(_, typical)| Arc::into_inner(typical));
        let mut known = earlier.map(|typical| typical.0).unwrap_or_default();
        if known.len() > 2 * self.places.len() + 100 {
            known = self
                .places
                .iter()
                .filter_map(|spot| known.remove_entry(spot))
                .collect();
        }
        let missing: Vec<(Spot, Traffic)> = self
            .places
            .iter()
            .copied()
            .filter(|spot| !known.contains_key(spot))
            .collect();
        let table = self.map.trip_table(&missing, &self.samples);
        let row = |(spot, distances): ((Spot, Traffic), Vec<Length>)| {
            (
                spot,
                std::array::from_fn(|sample| {
                    distances
                        .get(sample)
                        .map_or(0.0, |length| length.value() as f32)
                }),
            )
        };
        known.par_extend(missing.into_par_iter().zip(table).map(row));
        Ok(Typical(known))
    }
}

impl Typical {
    /// How far each place counts as from a typical site.
    pub fn distances(&self, map: &Map, tagged: &[TaggedPlace]) -> Vec<Length> {
        let mean = |place: &TaggedPlace| {
            let to_samples = self.0.get(&place.origin()).into_iter().flatten();
            map.network.length(place.reach).map(|reach| {
                to_samples
                    .map(|&distance| f64::from(distance).min(reach))
                    .sum::<f64>()
                    / SAMPLES as f64
            })
        };
        tagged.iter().map(mean).collect()
    }
}
