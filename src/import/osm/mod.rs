//! OpenStreetMap data, from any of its three encodings, as roads, places and a backdrop.

mod backdrop;
mod elements;
pub mod json;
pub mod pbf;
mod pbf_messages;
mod road_tags;
mod roads;
mod sea;
pub mod speed;
mod tags;
mod through_traffic;
mod twins;
pub mod xml;

use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::layer::RowShape;
use super::{Content, Fault, limits};
use crate::base::wording::counted;
use crate::engine::network::Position;
use crate::study::{Address, Place, PlaceInfo, Warning, WarningKind};

pub use elements::{ElementKind, NodePosition, OsmData, OsmElement, check_remark};
pub use road_tags::{FERRY_SPEED, Tagged, class_of};
pub use tags::road_and_place_selectors;

impl OsmData {
    pub fn interpret(mut self, notes: &mut Vec<Warning>) -> Result<Content, Fault> {
        self.settle();
        if let Some(node) = self.nodes.iter().find(|node| !node.position.fits_degrees()) {
            return Err(
                Fault::new("its position is not on the globe").at(format!("node {}", node.id))
            );
        }
        let (roads, backdrop) =
            rayon::join(|| roads::collect(&self, notes), || backdrop::collect(&self));
        limits::check(roads.points.len(), limits::ROAD_POINTS, "road points")?;
        let places = self.places(roads.ways.is_empty(), notes);
        Ok(Content::Osm {
            roads: Arc::new(roads),
            places,
            backdrop: Arc::new(backdrop),
            addresses: Arc::new(self.addresses()),
        })
    }

    /// Shops, amenities and all else that draws people. A file with no roads is a list of places, so there all that has tags counts.
    fn places(&self, take_all: bool, notes: &mut Vec<Warning>) -> Vec<Place> {
        // The same few keys recur in every place, so one copy of each is shared.
        let mut keys: FxHashMap<&str, Arc<str>> = FxHashMap::default();
        let mut places = Vec::new();
        let mut unplaced = 0;
        let mut not_stores = 0;
        let twins = self.buildings_round_their_own_shop();
        if !twins.is_empty() {
            let message = format!(
                "Mapped both as a point and as its building, and counted once: {}.",
                counted(twins.len(), "place")
            );
            notes.push(Warning::new(WarningKind::NotStores, message));
        }
        for element in self
            .elements
            .iter()
            .filter(|element| element.kind != ElementKind::Way || !twins.contains(&element.id))
        {
            let category = tags::category(element, take_all);
            let Some(category) = category else { continue };
            if tags::is_no_store(element) {
                not_stores += 1;
                continue;
            }
            let Some(position) = element
                .position
                .or_else(|| self.centre(element))
                .filter(|position| position.fits_degrees())
            else {
                unplaced += 1;
                continue;
            };
            let info = PlaceInfo {
                amounts: Default::default(),
                id: format!("{}/{}", <&str>::from(element.kind), element.id),
                name: element
                    .tag("name")
                    .or(element.tag("brand"))
                    .unwrap_or_default()
                    .to_owned(),
                category: category.to_owned(),
                fields: element
                    .tags
                    .iter()
                    .map(|(key, value)| {
                        (
                            keys.entry(key)
                                .or_insert_with(|| key.as_str().into())
                                .clone(),
                            value.clone(),
                        )
                    })
                    .collect(),
            };
            places.push(Place {
                position,

                info: Arc::new(info),
            });
        }
        if not_stores > 0 {
            notes.push(Warning::new(
                WarningKind::NotStores,
                format!(
                    "Left out as closed, or as a chain's playground or car park: {}.",
                    counted(not_stores, "place")
                ),
            ));
        }
        if unplaced > 0 {
            notes.push(Warning::new(
                WarningKind::MissingNodes,
                format!(
                    "Skipped because the file has none of their nodes: {}.",
                    counted(unplaced, "place")
                ),
            ));
        }
        places
    }

    fn addresses(&self) -> Vec<Address> {
        let address = |element: &OsmElement| {
            Some(Address {
                number: element.tag("addr:housenumber")?.to_owned(),
                street: element
                    .tag("addr:street")
                    .or(element.tag("addr:place"))?
                    .to_owned(),
                town: ["addr:city", "addr:postcode"]
                    .iter()
                    .filter_map(|key| element.tag(key))
                    .collect::<Vec<_>>()
                    .join(" "),
                position: element
                    .position
                    .or_else(|| self.centre(element))
                    .filter(|position| position.fits_degrees())?,
            })
        };
        self.elements.par_iter().filter_map(address).collect()
    }

    fn centre(&self, element: &OsmElement) -> Option<Position> {
        let lines = match element.kind {
            ElementKind::Relation => element
                .members
                .iter()
                .filter_map(|&id| self.way(id))
                .map(|way| self.line(&way.members))
                .collect(),
            _ => vec![self.line(&element.members)],
        };
        let is_ring = |line: &Vec<Position>| line.len() > 3 && line.first() == line.last();
        if lines.iter().all(is_ring) {
            RowShape {
                polygons: lines.into_iter().map(|ring| vec![ring]).collect(),
                ..RowShape::default()
            }
        } else {
            RowShape {
                lines,
                ..RowShape::default()
            }
        }
        .centre()
    }
}
