//! OpenStreetMap data, from any of its three encodings, as roads, places and a backdrop.

mod backdrop;
mod elements;
pub mod json;
pub mod pbf;
mod tags;
pub mod xml;

use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

pub use elements::{Data, Element, Kind, check_remark};
pub use tags::{road_and_place_selectors, road_kind};

use super::layer::Shape;
use super::road_kinds::KindTable;
use super::{Content, Fault, limits};
use crate::network::{Position, Roads, Space, Topology};
use crate::study::{Place, PlaceInfo, Warning, WarningKind};
use crate::wording::counted;

impl Data {
    pub fn interpret(mut self, notes: &mut Vec<Warning>) -> Result<Content, Fault> {
        if let Some((id, _)) = self
            .nodes
            .iter()
            .find(|(_, position)| !position.fits_degrees())
        {
            return Err(Fault::new("its position is not on the globe").at(format!("node {id}")));
        }
        self.nodes.par_sort_by_key(|node| node.0);
        self.nodes.dedup_by_key(|node| node.0);
        self.elements
            .par_sort_by_key(|element| (element.kind, element.id, element.tags.is_empty()));
        self.elements
            .dedup_by_key(|element| (element.kind, element.id));
        let (roads, backdrop) = rayon::join(|| self.roads(notes), || backdrop::collect(&self));
        limits::check(roads.points.len(), limits::ROAD_POINTS, "road points")?;
        let places = self.places(roads.ways.is_empty(), notes);
        Ok(Content::Osm {
            roads: Arc::new(roads),
            places,
            backdrop: Arc::new(backdrop),
        })
    }

    fn roads(&self, notes: &mut Vec<Warning>) -> Roads {
        let mut roads = Roads::new(Space::Plane, Topology::Nodes, Vec::new());
        let mut kinds = KindTable::default();
        let mut point_of = vec![u32::MAX; self.nodes.len()];
        let mut broken = 0;
        let mut not_roads = 0;
        for way in self
            .elements
            .iter()
            .filter(|element| element.kind == Kind::Way && element.tag("highway").is_some())
        {
            let Some(kind) = road_kind(|key| way.tag(key)) else {
                not_roads += 1;
                continue;
            };
            let kind = kinds.number(kind, &mut roads);
            let nodes: Vec<Option<usize>> = way.members.iter().map(|&id| self.node(id)).collect();
            broken += usize::from(nodes.contains(&None));
            for run in nodes.split(Option::is_none).filter(|run| run.len() > 1) {
                let mut point = |&node: &usize| {
                    if point_of[node] == u32::MAX {
                        point_of[node] = roads.points.len() as u32;
                        roads.points.push(self.nodes[node].1);
                    }
                    point_of[node]
                };
                let stops: Vec<u32> = run.iter().flatten().map(&mut point).collect();
                roads.add_way(stops, kind, None);
            }
        }
        roads.space = Space::globe_around(&roads.points);
        if broken > 0 {
            notes.push(Warning::new(
                WarningKind::MissingNodes,
                format!(
                    "Split where the extract lacks a node: {}.",
                    counted(broken, "way")
                ),
            ));
        }
        notes.extend(super::road_kinds::not_roads_note(not_roads));
        roads
    }

    /// Shops and amenities. A file with no roads is a list of places, so there all that has tags counts.
    fn places(&self, take_all: bool, notes: &mut Vec<Warning>) -> Vec<Place> {
        let mut keys: FxHashMap<&str, Arc<str>> = FxHashMap::default();
        let mut places = Vec::new();
        let mut unplaced = 0;
        for element in &self.elements {
            let category = tags::category(element, take_all);
            let Some(category) = category else { continue };
            let Some(position) = element
                .position
                .or_else(|| self.centre(element))
                .filter(|position| position.fits_degrees())
            else {
                unplaced += 1;
                continue;
            };
            let info = PlaceInfo {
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

    fn centre(&self, element: &Element) -> Option<Position> {
        let lines = match element.kind {
            Kind::Relation => element
                .members
                .iter()
                .filter_map(|&id| self.way(id))
                .map(|way| self.line(&way.members))
                .collect(),
            _ => vec![self.line(&element.members)],
        };
        let is_ring = |line: &Vec<Position>| line.len() > 3 && line.first() == line.last();
        if lines.iter().all(is_ring) {
            Shape {
                polygons: lines.into_iter().map(|ring| vec![ring]).collect(),
                ..Shape::default()
            }
        } else {
            Shape {
                lines,
                ..Shape::default()
            }
        }
        .centre()
    }
}
