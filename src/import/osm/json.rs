//! The elements of an Overpass reply, as `out`, `out center` or `out geom` writes them.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use serde::Deserialize;

use super::{ElementKind, NodePosition, OsmData};
use crate::engine::network::Position;

/// A node, way or relation as the reply writes it. Which fields it has depends on the query.
#[derive(Deserialize)]
pub struct OverpassElement {
    #[serde(rename = "type")]
    kind: String,
    #[serde(default)]
    id: i64,
    lat: Option<f64>,
    lon: Option<f64>,
    center: Option<Point>,
    bounds: Option<Box>,
    #[serde(default)]
    nodes: Vec<i64>,
    /// A point is null where the query's box cut it off.
    #[serde(default)]
    geometry: Vec<Option<Point>>,
    #[serde(default)]
    members: Vec<Member>,
    #[serde(default)]
    tags: BTreeMap<String, String>,
}

#[derive(Deserialize, Clone, Copy)]
struct Point {
    lat: f64,
    lon: f64,
}

#[derive(Deserialize)]
struct Box {
    minlat: f64,
    minlon: f64,
    maxlat: f64,
    maxlon: f64,
}

#[derive(Deserialize)]
struct Member {
    #[serde(rename = "type")]
    kind: String,
    #[serde(rename = "ref")]
    id: i64,
}

pub fn collect(elements: Vec<OverpassElement>) -> OsmData {
    let mut data = OsmData::default();
    // Ways that come with positions and no node ids meet where their positions are the same.
    let mut made_up: FxHashMap<[u64; 2], i64> = FxHashMap::default();
    for mut element in elements {
        let (kind, position) = match element.kind.as_str() {
            "node" => (ElementKind::Node, element.lon.zip(element.lat)),
            "way" => (ElementKind::Way, None),
            "relation" => (
                ElementKind::Relation,
                element
                    .bounds
                    .map(|b| ((b.minlon + b.maxlon) / 2.0, (b.minlat + b.maxlat) / 2.0)),
            ),
            _ => continue,
        };
        if element.nodes.is_empty() {
            let mut id_of = |point: Point| {
                // Far below any real id. `i64::MIN` itself stands for a point that was cut off.
                let next = i64::MIN + 1 + made_up.len() as i64;
                *made_up
                    .entry([point.lon.to_bits(), point.lat.to_bits()])
                    .or_insert(next)
            };
            element.nodes = element
                .geometry
                .iter()
                .map(|point| point.map_or(i64::MIN, &mut id_of))
                .collect();
        }
        let points = element.nodes.iter().zip(&element.geometry);
        data.nodes.extend(points.filter_map(|(&id, point)| {
            point.map(|point| NodePosition::new(id, Position::new(point.lon, point.lat)))
        }));
        element.nodes.extend(
            element
                .members
                .iter()
                .filter(|member| member.kind == "way")
                .map(|member| member.id),
        );
        let position = element
            .center
            .map(|centre| (centre.lon, centre.lat))
            .or(position)
            .map(|(x, y)| Position::new(x, y));
        data.add(super::OsmElement {
            tags: element.tags.into_iter().collect(),
            members: element.nodes,
            position,
            ..super::OsmElement::new(kind, element.id)
        });
    }
    data
}
