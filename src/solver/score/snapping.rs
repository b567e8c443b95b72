//! The tagged places, put on the roads.

use std::convert::Infallible;

use rayon::prelude::*;

use crate::answer::{Caveat, TaggedPlace};
use crate::base::progress::Progress;
use crate::base::quantity::Weight;
use crate::base::stage::{Replaced, Same, StageInputs};
use crate::engine::network::{FAR, Network, Position};
use crate::engine::search::Map;
use crate::study::{PlaceKey, Places, Role, Tags};

/// What the places' spots depend on.
#[derive(PartialEq)]
pub struct SnappingInputs {
    /// The roads.
    pub map: Same<Map>,
    /// Where the places are.
    pub places: Places,
    /// Which of them count.
    pub tags: Tags,
}

/// The places that are tagged, by rising key.
pub struct Snapped {
    /// The positives and negatives on the map, each with its sign as its influence and no reach.
    pub places: Vec<TaggedPlace>,
    /// The references, on the map or off it.
    pub references: Vec<PlaceKey>,
    off_map: Vec<PlaceKey>,
}

impl StageInputs for SnappingInputs {
    type Output = Snapped;
    type Error = Infallible;

    fn work_out(&self, replaced: Replaced<Self>, _: &Progress) -> Result<Snapped, Infallible> {
        let network = &self.map.network;
        let mut snapped = Snapped {
            places: Vec::new(),
            references: Vec::new(),
            off_map: Vec::new(),
        };
        let mut on_map = Vec::new();
        for (key, tag) in self.tags.iter() {
            let Some(place) = self.places.get(key) else {
                continue;
            };
            if tag.reference {
                snapped.references.push(key);
            }
            match tag.role {
                Some(role) if network.admits(place.position) => {
                    on_map.push((key, role, place.position))
                }
                Some(_) => snapped.off_map.push(key),
                None => {}
            }
        }

        let earlier = replaced.filter(|(inputs, _)| inputs.map == self.map);
        // On the same map, a place that has not moved keeps its snap, so a drag snaps only one.
        let unmoved = |key: PlaceKey, door: Position| {
            let (inputs, snapped) = earlier.as_ref()?;
            let index = snapped
                .places
                .binary_search_by_key(&key, |place| place.key)
                .ok()?;
            (inputs.places.get(key)?.position == door).then(|| snapped.places[index].snap)
        };
        let far = far_gap(network);
        let on_road = |(key, role, door): (PlaceKey, Role, Position)| {
            let snap = unmoved(key, door).or_else(|| self.map.snap(door))?;
            Some(TaggedPlace {
                key,
                group: 0,
                role,
                snap,
                influence: Weight(role.sign()),
                reach: FAR,
                unknown: false,
                far_from_road: snap.gap.value() > far,
            })
        };
        snapped.places = on_map
            .into_par_iter()
            .with_min_len(64)
            .filter_map(on_road)
            .collect();
        Ok(snapped)
    }
}

/// The gap between a door and its road past which the place counts as far.
pub fn far_gap(network: &Network) -> f64 {
    let fiftieth =
        network.bounds.diagonal() * network.space.ground_per_flat(network.bounds.centre()) / 50.0;
    if network.space.is_globe() {
        fiftieth.clamp(100.0, 250.0)
    } else {
        fiftieth
    }
}

impl Snapped {
    /// Of the places that are off the map, and of those that are far from a road.
    pub fn caveats(&self) -> Vec<Caveat> {
        let mut caveats = Vec::new();
        if !self.off_map.is_empty() {
            caveats.push(Caveat::PlacesOffMap(self.off_map.clone()));
        }
        let distant = || self.places.iter().filter(|place| place.far_from_road);
        if let Some(farthest) = distant().max_by(|a, b| a.snap.gap.total_cmp(&b.snap.gap)) {
            caveats.push(Caveat::FarFromRoad {
                count: distant().count(),
                farthest: farthest.key,
                gap: farthest.snap.gap,
            });
        }
        caveats
    }
}
