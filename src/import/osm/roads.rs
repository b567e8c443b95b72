//! The ways of OpenStreetMap data that are roads, with the nodes that block them.

use super::{ElementKind, OsmData, OsmElement, Tagged};
use crate::base::quantity::Distance;
use crate::base::wording::counted;
use crate::engine::network::{Barrier, Roads, Space, Topology};
use crate::engine::network::{Direction, RoadClass, RoadKind};
use crate::import::roads::kinds::{KindTable, not_roads_note};
use crate::study::{Warning, WarningKind};
use rayon::prelude::*;

const UNUSED: u32 = u32::MAX;

pub fn collect(data: &OsmData, notes: &mut Vec<Warning>) -> Roads {
    let mut roads = Roads::new(Space::Plane, Topology::Nodes, Vec::new());
    let mut kinds = KindTable::default();
    let mut point_of = vec![UNUSED; data.nodes.len()];
    let mut broken = 0;
    let mut not_roads = 0;
    let mut local_streets = Vec::new();
    let ways: Vec<_> = data
        .elements
        .iter()
        .flat_map(|element| ways_of(data, element))
        .collect();
    for (&(described, way), nodes) in ways.iter().zip(nodes_of_ways(data, &ways)) {
        let tags = Tagged(|key: &str| described.tag(key));
        // Here, unlike in a GIS layer, a class that is not known is a lamp post or a slip of the pen.
        let is_a_road = |kind: &RoadKind| {
            kind.class != RoadClass::Unknown
                || matches!(
                    described.tag("highway"),
                    None | Some("yes" | "minor" | "ford")
                )
        };
        let Some(kind) = tags.road_kind(|| length(data, way)).filter(is_a_road) else {
            not_roads += 1;
            continue;
        };
        let is_local = !kind.no_cars
            && kind.direction == Direction::Both
            && !kind.is_ferry
            && tags.bars_through_traffic();
        let kind = kinds.number(kind, &mut roads);

        broken += usize::from(nodes.contains(&None));
        // Bridging a missing node would draw a road where there may be none.
        for run in nodes.split(Option::is_none).filter(|run| run.len() > 1) {
            let mut point = |&node: &usize| {
                if point_of[node] == UNUSED {
                    point_of[node] = roads.points.len() as u32;
                    roads.points.push(data.nodes[node].position);
                }
                point_of[node]
            };
            let stops: Vec<u32> = run.iter().flatten().map(&mut point).collect();
            if is_local {
                local_streets.push((kind, stops));
            } else {
                roads.add_way(stops, kind, None);
            }
        }
    }
    let barrier = |node: &OsmElement| {
        if node.kind != ElementKind::Node || node.tag("barrier").is_none() {
            return None;
        }
        let point = Some(point_of[data.node(node.id)?]).filter(|&point| point != UNUSED)?;
        Some(Barrier {
            point,
            stops_walkers: Tagged(|key: &str| node.tag(key)).barrier()?,
        })
    };
    roads.barriers = data.elements.iter().filter_map(barrier).collect();
    roads.space = Space::globe_around(&roads.points);
    let blocks = super::through_traffic::add(&mut roads, local_streets);
    notes.extend(traffic_notes(data, blocks));
    if broken > 0 {
        notes.push(Warning::new(
            WarningKind::MissingNodes,
            format!(
                "Split where the extract lacks a node: {}.",
                counted(broken, "road line")
            ),
        ));
    }
    notes.extend(not_roads_note(not_roads));
    roads
}

/// What was made of the rules for cars that the roads cannot hold as they are.
fn traffic_notes(data: &OsmData, blocks: usize) -> Vec<Warning> {
    let count = |test: fn(&OsmElement) -> bool| {
        data.elements.iter().filter(|element| test(element)).count()
    };
    let turns = count(|element| {
        element.kind == ElementKind::Relation && element.tag("restriction").is_some()
    });
    let two_speeds = count(|way| {
        way.tag("maxspeed:backward").is_some()
            && way.tag("maxspeed:backward") != way.tag("maxspeed:forward")
    });
    let notes = [
        (
            blocks,
            format!(
                "Closed to through traffic, as signed: {}.",
                counted(blocks, "short cut")
            ),
        ),
        (
            turns,
            format!("Not obeyed: {}.", counted(turns, "turn limit")),
        ),
        (
            two_speeds,
            format!(
                "Given the slower of its two directions' speeds: {}.",
                counted(two_speeds, "road line")
            ),
        ),
    ];
    notes
        .into_iter()
        .filter(|(count, _)| *count > 0)
        .map(|(_, message)| Warning::new(WarningKind::Read, message))
        .collect()
}

/// Looking the nodes up is most of the work, so it is done side by side, for some ways at a time.
fn nodes_of_ways(
    data: &OsmData,
    ways: &[(&OsmElement, &OsmElement)],
) -> impl Iterator<Item = Vec<Option<usize>>> {
    ways.chunks(8192).flat_map(|ways| {
        let nodes = ways
            .par_iter()
            .map(|(_, way)| way.members.iter().map(|&id| data.node(id)).collect());
        nodes.collect::<Vec<_>>()
    })
}

/// The ways that an element's tags may make roads: itself, or the rims of a square that is a relation.
fn ways_of<'a>(
    data: &'a OsmData,
    element: &'a OsmElement,
) -> impl Iterator<Item = (&'a OsmElement, &'a OsmElement)> {
    let is_road = element.kind == ElementKind::Way
        && (element.tag("highway").is_some() || element.tag("route") == Some("ferry"));
    let is_square =
        element.kind == ElementKind::Relation && element.tag("highway") == Some("pedestrian");
    let members = if is_square { &element.members[..] } else { &[] };
    let rims = members.iter().filter_map(|&id| data.way(id));
    is_road
        .then_some(element)
        .into_iter()
        .chain(rims.filter(|rim| rim.tag("highway").is_none()))
        .map(move |way| (element, way))
}

fn length(data: &OsmData, way: &OsmElement) -> Distance {
    let line = data.line(&way.members);
    let space = Space::globe_around(&line);
    Distance(
        line.windows(2)
            .map(|pair| space.ground(pair[0], pair[1]))
            .sum(),
    )
}
