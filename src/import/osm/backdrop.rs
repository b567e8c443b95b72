//! Water, parks, buildings and towns, so that the map looks finished with no tiles.

use rustc_hash::FxHashMap;

use super::{ElementKind, OsmData, OsmElement};
use crate::engine::network::Position;
use crate::study::{Backdrop, Cover, Patch, Town};

/// A map with more buildings is too large for them to be seen, and they would only slow it.
const MOST_BUILDINGS: usize = 25_000;

fn cover(element: &OsmElement) -> Option<Cover> {
    let is = |key: &str, values: &[&str]| {
        element
            .tag(key)
            .is_some_and(|value| values.contains(&value))
    };
    if is("natural", &["water", "bay"])
        || is("waterway", &["riverbank", "dock"])
        || is("landuse", &["reservoir", "basin"])
    {
        Some(Cover::Water)
    } else if is("leisure", &["park", "garden", "golf_course"])
        || is("natural", &["wood"])
        || is(
            "landuse",
            &["forest", "grass", "cemetery", "recreation_ground"],
        )
    {
        Some(Cover::Park)
    } else {
        element.tag("building").map(|_| Cover::Building)
    }
}

pub fn collect(data: &OsmData) -> Backdrop {
    let mut backdrop = Backdrop::default();
    let has_buildings = data
        .elements
        .iter()
        .filter(|element| element.tag("building").is_some())
        .count()
        <= MOST_BUILDINGS;
    for element in &data.elements {
        match (element.kind, cover(element)) {
            (ElementKind::Node, _) => backdrop.towns.extend(town(element)),
            (_, Some(Cover::Building)) if !has_buildings => {}
            (ElementKind::Way, Some(cover))
                if element.members.first() == element.members.last() =>
            {
                backdrop.patches.push(Patch {
                    cover,
                    outline: vec![data.line(&element.members)],
                });
            }
            (ElementKind::Relation, Some(cover)) => {
                backdrop.patches.extend(patches(data, element, cover))
            }
            (ElementKind::Way, _)
                if element.tag("natural") == Some("coastline")
                    || matches!(element.tag("waterway"), Some("river" | "canal")) =>
            {
                backdrop.shores.extend(
                    element
                        .members
                        .split(|&id| data.node(id).is_none())
                        .map(|run| data.line(run))
                        .filter(|line| line.len() > 1),
                );
            }
            _ => {}
        }
    }
    backdrop.patches.extend(sea(data));
    // A ring repeats its first point, so even a triangle has four.
    backdrop.patches.retain(|patch| patch.outline[0].len() > 3);
    backdrop.patches.sort_by_key(|patch| patch.cover);
    backdrop
        .towns
        .sort_by_key(|town| std::cmp::Reverse(town.population));
    backdrop
}

fn sea(data: &OsmData) -> Vec<Patch> {
    const SAMPLE: usize = 500;
    let coord = |at: Position| geo::Coord { x: at.x, y: at.y };
    let ways = || {
        data.elements
            .iter()
            .filter(|element| element.kind == ElementKind::Way)
    };
    let mut coasts = Vec::new();
    for way in ways().filter(|way| way.tag("natural") == Some("coastline")) {
        let runs = way
            .members
            .split(|&id| data.node(id).is_none())
            .filter(|run| run.len() > 1);
        coasts.extend(runs.map(|run| data.line(run).into_iter().map(coord).collect()));
    }
    if coasts.is_empty() {
        return Vec::new();
    }
    let roads: Vec<_> = ways().filter(|way| way.tag("highway").is_some()).collect();
    let sample = roads.iter().step_by(roads.len() / SAMPLE + 1);
    let on_land: Vec<_> = sample
        .filter_map(|way| data.line(&way.members).first().copied())
        .map(coord)
        .collect();
    super::sea::sea(coasts, &on_land)
        .iter()
        .map(|water| Patch::of(Cover::Water, water))
        .collect()
}

fn town(node: &OsmElement) -> Option<Town> {
    let usual = match node.tag("place")? {
        "city" => 100_000,
        "town" => 10_000,
        "village" | "suburb" => 1000,
        _ => return None,
    };
    let population = node
        .tag("population")
        .and_then(|count| count.parse().ok())
        .unwrap_or(usual);
    Some(Town {
        name: node.tag("name")?.to_owned(),
        position: node.position?,
        population,
    })
}

/// The closed rings that a multipolygon's ways make. A ring inside an earlier, larger one is its hole.
fn patches(data: &OsmData, relation: &OsmElement, cover: Cover) -> Vec<Patch> {
    use geo::{Area, Contains};
    let mut pieces: Vec<Option<&[i64]>> = relation
        .members
        .iter()
        .filter_map(|&id| data.way(id))
        .map(|way| Some(&way.members[..]).filter(|nodes| nodes.len() > 1))
        .collect();
    // A ring may be cut into several ways, in any order and running either way.
    let mut ending_at: FxHashMap<i64, Vec<usize>> = FxHashMap::default();
    for (index, nodes) in pieces
        .iter()
        .enumerate()
        .filter_map(|(index, nodes)| Some((index, (*nodes)?)))
    {
        for end in [nodes[0], nodes[nodes.len() - 1]] {
            ending_at.entry(end).or_default().push(index);
        }
    }
    let mut rings = Vec::new();
    for first in 0..pieces.len() {
        let Some(mut ring) = pieces[first].take().map(<[i64]>::to_vec) else {
            continue;
        };
        while let Some(&end) = ring.last().filter(|&&end| end != ring[0]) {
            match ending_at[&end].iter().find_map(|&next| pieces[next].take()) {
                Some(next) if next[0] == end => ring.extend(&next[1..]),
                Some(next) => ring.extend(next.iter().rev().skip(1)),
                // The ring does not close, as where the extract cuts it off.
                None => ring.clear(),
            }
        }
        let line = data.line(&ring);
        if line.len() > 3 {
            let corners = line.iter().map(|point| (point.x, point.y)).collect();
            rings.push((geo::Polygon::new(corners, Vec::new()), line));
        }
    }
    rings.sort_by(|a, b| b.0.unsigned_area().total_cmp(&a.0.unsigned_area()));
    let mut shells: Vec<(geo::Polygon, Patch)> = Vec::new();
    for (polygon, line) in rings {
        match shells
            .iter_mut()
            .find(|(shell, _)| shell.contains(&geo::Point::new(line[1].x, line[1].y)))
        {
            Some((_, patch)) => patch.outline.push(line),
            None => shells.push((
                polygon,
                Patch {
                    cover,
                    outline: vec![line],
                },
            )),
        }
    }
    shells.into_iter().map(|(_, patch)| patch).collect()
}
