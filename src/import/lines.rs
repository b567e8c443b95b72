//! A GIS layer of lines as roads.

use rustc_hash::FxHashMap;

use super::road_kinds::{KindTable, not_roads_note};
use super::{Fault, Layer, Plan, limits, osm};
use crate::network::{Position, Roads, Space, Topology};
use crate::study::{Warning, WarningKind};
use crate::wording::{counted, some_of};

/// OpenStreetMap's keys, each with the names that it has in other layers.
const KEYS: [&[&str]; 13] = [
    &[
        "name",
        "fullname",
        "streetname",
        "stname",
        "roadname",
        "street",
        "label",
    ],
    &["highway", "fclass", "roadclass"],
    &["maxspeed", "speedlimit", "speed"],
    &["ref"],
    &["bridge"],
    &["tunnel"],
    &["area"],
    &["service"],
    &["access"],
    &["vehicle"],
    &["motor_vehicle"],
    &["motorcar"],
    &["foot"],
];

/// The roads, still in the layer's own coordinates.
pub fn roads_of(layer: &Layer, plan: &Plan, notes: &mut Vec<Warning>) -> Result<Roads, Fault> {
    let table = &layer.table;
    let shapes = plan.columns.shapes(layer)?;
    if shapes.iter().all(|shape| shape.lines.is_empty()) {
        return Err(Fault::new("it has no lines, so it cannot be the roads"));
    }
    let columns = KEYS.map(|names| (names[0], table.column(names)));
    let length_column = table.column(&["length", "lengthm", "shapeleng", "shapelength"]);
    let notation = table.notation(length_column);

    let mut roads = Roads::new(Space::Plane, Topology::Drawn, Vec::new());
    let mut kinds = KindTable::default();
    let mut point_at = FxHashMap::default();
    let mut lineless = Vec::new();
    let mut not_roads = 0;
    for (row, shape) in shapes.iter().enumerate() {
        if !shape.positions().all(Position::is_usable) {
            return Err(table.fault(row, "a coordinate is not a finite number".to_owned()));
        }
        let parts: Vec<&Vec<Position>> = shape
            .lines
            .iter()
            .filter(|line| line.iter().any(|point| *point != line[0]))
            .collect();
        let tag = |key: &str| {
            columns
                .iter()
                .find(|(own, _)| *own == key)
                .map(|&(_, column)| table.cell(row, column))
                .filter(|cell| !cell.is_empty())
        };
        let Some(kind) = osm::road_kind(tag) else {
            not_roads += 1;
            continue;
        };
        if parts.is_empty() {
            lineless.push(table.row_number(row));
        }
        let kind = kinds.number(kind, &mut roads);
        // A column of that name may hold anything, such as "2 blocks"; only a number has to be a sound one.
        let is_number = table.cell(row, length_column).parse::<f64>().is_ok()
            || notation.number(table.cell(row, length_column)).is_some();
        let stated = if is_number {
            table.size(row, length_column, notation)?
        } else {
            None
        };
        let drawn = |line: &[Position]| {
            line.windows(2)
                .map(|pair| Space::Plane.ground(pair[0], pair[1]))
                .sum::<f64>()
        };
        let whole: f64 = parts.iter().map(|line| drawn(line)).sum();
        for line in parts {
            let mut point = |position: &Position| {
                // Adding zero makes −0 and 0 the same bits.
                *point_at
                    .entry([position.x, position.y].map(|value| (value + 0.0).to_bits()))
                    .or_insert_with(|| {
                        roads.points.push(*position);
                        roads.points.len() as u32 - 1
                    })
            };
            let stops: Vec<u32> = line.iter().map(&mut point).collect();
            roads.add_way(
                stops,
                kind,
                stated
                    .filter(|_| whole > 0.0)
                    .map(|length| length * (drawn(line) / whole)),
            );
        }
        limits::check(roads.points.len(), limits::ROAD_POINTS, "road points")?;
    }
    if !lineless.is_empty() {
        let message = format!(
            "Skipped for having no line: {} ({}).",
            counted(lineless.len(), table.row_noun()),
            some_of(&lineless)
        );
        notes.push(Warning::new(WarningKind::SkippedRows, message));
    }
    notes.extend(not_roads_note(not_roads));
    Ok(roads)
}
