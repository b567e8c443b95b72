//! Each own store's threshold, beside how dense the roads around it are.

use crate::answer::{TaggedPlace, Threshold};
use crate::base::progress::{Cancelled, Progress};
use crate::base::quantity::Weight;
use crate::base::stage::{Replaced, Same, StageInputs};
use crate::engine::network::{Flat, Position};
use crate::engine::search::{Map, Term, thresholds};
use crate::study::Role;

/// Roads count as nearby within this share of the map's diagonal.
const NEARBY: f64 = 0.025;

/// What the thresholds depend on. Masking a store changes none of it.
#[derive(PartialEq)]
pub struct ThresholdInputs {
    /// The roads.
    pub map: Same<Map>,
    /// The rivals at +1 and the own stores at −1.
    pub stores: Vec<TaggedPlace>,
}

impl StageInputs for ThresholdInputs {
    type Output = Vec<Threshold>;
    type Error = Cancelled;

    fn work_out(
        &self,
        _: Replaced<Self>,
        progress: &Progress,
    ) -> Result<Vec<Threshold>, Cancelled> {
        let Self { map, stores } = self;
        let terms: Vec<Term> = stores.iter().map(TaggedPlace::term).collect();
        let own: Vec<usize> = (0..stores.len())
            .filter(|&index| stores[index].role == Role::Negative)
            .collect();
        let found = thresholds(map, &terms, &own, progress)?;
        let threshold = |(&store, influence): (&usize, Weight)| Threshold {
            key: stores[store].key,
            influence,
            road_density: road_density(map, stores[store].snap.at),
        };
        Ok(own.iter().zip(found).map(threshold).collect())
    }
}

fn road_density(map: &Map, position: Position) -> f64 {
    let network = &map.network;
    let centre = network.space.flatten(position);
    let radius = NEARBY * network.bounds.diagonal();
    let near = map
        .tree
        .root
        .leaves()
        .filter(|(node, _)| node.bounds.distance_to(centre) <= radius);
    let inside = |edge: &crate::engine::gtree::LeafEdge| {
        let shape = network
            .shape(edge.id)
            .map(|point| network.space.flatten(point) - centre);
        shape
            .clone()
            .zip(shape.skip(1))
            .map(|(a, b)| length_within(a, b, radius))
            .sum::<f64>()
    };
    let length: f64 = near.flat_map(|(_, leaf)| &leaf.edges).map(inside).sum();
    let per_unit = length / (std::f64::consts::PI * radius * radius).max(f64::MIN_POSITIVE);
    if network.space.is_globe() {
        // From flat units to kilometres of road per square kilometre.
        per_unit / network.space.ground_per_flat(centre) * 1000.0
    } else {
        per_unit
    }
}

/// How much of the segment lies within `radius` of the origin.
fn length_within(a: Flat, b: Flat, radius: f64) -> f64 {
    let length = (b.x - a.x).hypot(b.y - a.y).max(f64::MIN_POSITIVE);
    // Measured along the line from `a`, the circle covers `nearest` ± `half_chord`. That range is
    // then cut to the segment.
    let nearest = -(a.x * (b.x - a.x) + a.y * (b.y - a.y)) / length;
    let half_chord = (radius * radius - (a.x * a.x + a.y * a.y - nearest * nearest))
        .max(0.0)
        .sqrt();
    ((nearest + half_chord).min(length) - (nearest - half_chord).max(0.0)).max(0.0)
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_road_is_cut_to_the_circle() {
        let within = |a: [f64; 2], b: [f64; 2]| super::length_within(a.into(), b.into(), 5.0);
        assert_eq!(
            [
                within([-9.0, 3.0], [9.0, 3.0]),
                within([0.0, 0.0], [0.0, 9.0]),
                within([6.0, 0.0], [9.0, 0.0])
            ],
            [8.0, 5.0, 0.0]
        );
    }
}
