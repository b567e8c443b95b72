//! A GIS layer of lines as roads.

use super::junctions::{self, Junctions};
use super::kinds::{KindTable, not_roads_note};
use super::schemes::{Scheme, class_lengths, own_class_column};
use crate::base::quantity::Distance;
use crate::base::wording::{counted, some_of};
use crate::engine::network::{Position, RoadKind, Roads, Space, Topology};
use crate::import::layer::RowShape;
use crate::import::positions::roads_system;
use crate::import::table::{Notation, RawTable};
use crate::import::{Crs, Fault, ImportPlan, Layer, limits};
use crate::study::{Warning, WarningKind};

/// The roads, still in the layer's own coordinates, and the system that those are in.
pub fn roads_of(
    layer: &Layer,
    plan: &ImportPlan,
    notes: &mut Vec<Warning>,
) -> Result<(Roads, Option<Crs>), Fault> {
    let table = &layer.table;
    let shapes = plan.columns.shapes(layer)?;
    if shapes.iter().all(|shape| shape.lines.is_empty()) {
        return Err(Fault::new("it has no lines, so it cannot be the roads"));
    }
    if let Some(row) = shapes
        .iter()
        .position(|shape| !shape.positions().all(Position::is_usable))
    {
        return Err(table.fault(row, "a coordinate is not a finite number".to_owned()));
    }
    let positions = shapes
        .iter()
        .flat_map(|shape| shape.lines.iter().flatten().copied());
    let crs = roads_system(positions.clone(), layer.crs.as_deref(), plan)?;
    let whereabouts = crs
        .as_ref()
        .and_then(|crs| positions.take(1).find_map(crs.to_degrees()));
    let length_column = table.column(&["length", "lengthm", "shapeleng", "shapelength"]);
    let mut reader = Reader {
        table,
        scheme: Scheme::of(table, &plan.roads, whereabouts, notes)?,
        junctions: Junctions::new(table, &shapes, crs.as_ref().is_some_and(Crs::is_degrees)),
        ground: Box::new(ground_in(crs.as_ref())),
        lengths: (length_column, table.notation(length_column)),
        kinds: KindTable::default(),
        roads: Roads::new(Space::Plane, Topology::Drawn, Vec::new()),
        lineless: Vec::new(),
        not_roads: 0,
    };
    for (row, shape) in shapes.iter().enumerate() {
        reader.add_row(row, shape)?;
    }
    if !reader.lineless.is_empty() {
        let message = format!(
            "Skipped for having no line: {} ({}).",
            counted(reader.lineless.len(), table.row_noun()),
            some_of(&reader.lineless)
        );
        notes.push(Warning::new(WarningKind::SkippedRows, message));
    }
    notes.extend(not_roads_note(reader.not_roads));
    if plan.roads.not_roads.is_empty() {
        notes.extend(own_classes_note(layer));
    }
    Ok((reader.roads, crs))
}

/// Measures a straight piece of a line in this system: in metres, or with none, in the file's own unit.
pub fn ground_in(crs: Option<&Crs>) -> impl Fn(Position, Position) -> f64 + use<> {
    let to_degrees = crs.map(Crs::to_degrees);
    move |a, b| match to_degrees
        .as_ref()
        .and_then(|to_degrees| to_degrees(a).zip(to_degrees(b)))
    {
        Some((a, b)) => Space::globe_around(&[a]).ground(a, b),
        None => Space::Plane.ground(a, b),
    }
}

fn own_classes_note(layer: &Layer) -> Option<Warning> {
    let column = own_class_column(&layer.table)?;
    let classes = class_lengths(layer, column, ground_in(None));
    let name = &layer.table.columns[column];
    let message = format!(
        "Every class of “{name}” was taken as a road for cars: {}. Leave out any that is not.",
        some_of(classes.iter().map(|(class, _)| class))
    );
    Some(Warning::new(WarningKind::Guessed, message).flag(format!("--not-roads {name}=VALUE")))
}

struct Reader<'a> {
    table: &'a RawTable,
    scheme: Scheme<'a>,
    junctions: Junctions<'a>,
    ground: Box<dyn Fn(Position, Position) -> f64>,
    /// The column of stated lengths, and how it writes them.
    lengths: (Option<usize>, Notation),
    kinds: KindTable,
    roads: Roads,
    lineless: Vec<u32>,
    not_roads: usize,
}

fn drawn(line: &[Position]) -> f64 {
    line.windows(2)
        .map(|pair| Space::Plane.ground(pair[0], pair[1]))
        .sum()
}

impl Reader<'_> {
    fn add_row(&mut self, row: usize, shape: &RowShape) -> Result<(), Fault> {
        let has_rims = !shape.polygons.is_empty() && self.scheme.has_rim(row);
        let rimmed = if has_rims { &shape.polygons[..] } else { &[] };
        let parts: Vec<&Vec<Position>> = shape
            .lines
            .iter()
            .chain(rimmed.iter().flatten())
            .filter(|line| line.iter().any(|point| *point != line[0]))
            .collect();
        let length = || {
            Distance(
                parts
                    .iter()
                    .flat_map(|line| line.windows(2))
                    .map(|pair| (self.ground)(pair[0], pair[1]))
                    .sum(),
            )
        };
        // The kind at the middle serves for the whole line, unless it `varies`.
        let kind = self.scheme.kind(row, 0.5, length);
        let varies = self
            .scheme
            .overture
            .as_ref()
            .is_some_and(|overture| overture.varies(row));
        if kind.is_none() && !varies {
            self.not_roads += 1;
            return Ok(());
        }
        if parts.is_empty() {
            self.lineless.push(self.table.row_number(row));
        }
        let whole: f64 = parts.iter().map(|line| drawn(line)).sum();
        let stated = self.stated_length(row)?;
        for line in parts {
            let stops = self.stops(row, line);
            let runs = if varies {
                self.runs(row, line)
            } else {
                vec![(line.len(), kind.clone())]
            };
            let mut start = 0;
            for (end, kind) in runs {
                if let Some(kind) = kind {
                    let kind = self.kinds.number(kind, &mut self.roads);
                    // A stated length is the whole row's, so each stretch takes its share.
                    let length = if whole > 0.0 {
                        stated.map(|length| length * (drawn(&line[start..end]) / whole))
                    } else {
                        None
                    };
                    self.roads
                        .add_way(stops[start..end].iter().copied(), kind, length);
                }
                // Neighbouring stretches share a point.
                start = end - 1;
            }
        }
        limits::check(self.roads.points.len(), limits::ROAD_POINTS, "road points")
    }

    /// The row's length, if its cell is a number. Text such as "2 blocks" is ignored, but a number
    /// that is negative or not finite is a fault.
    fn stated_length(&self, row: usize) -> Result<Option<f64>, Fault> {
        let (column, notation) = self.lengths;
        let cell = self.table.cell(row, column);
        let is_number = cell.parse::<f64>().is_ok() || notation.number(cell).is_some();
        if is_number {
            self.table.size(row, column, notation)
        } else {
            Ok(None)
        }
    }

    /// The share of the line that lies before each of its points.
    fn shares(&self, line: &[Position]) -> Vec<f64> {
        let mut before = vec![0.0];
        for pair in line.windows(2) {
            before.push(before[before.len() - 1] + (self.ground)(pair[0], pair[1]));
        }
        let whole = before[line.len() - 1].max(f64::MIN_POSITIVE);
        before.into_iter().map(|length| length / whole).collect()
    }

    /// The numbers of the line's points. Where the layer names its connectors, only those are shared.
    fn stops(&mut self, row: usize, line: &[Position]) -> Vec<u32> {
        let mut is_shared = vec![true; line.len()];
        if let Some(connectors) = self
            .scheme
            .overture
            .as_ref()
            .and_then(|overture| overture.connectors(row))
        {
            self.roads.topology = Topology::Nodes;
            let shares = self.shares(line);
            is_shared[1..line.len() - 1].fill(false);
            // A connector is given as a share of the length, so it goes to the nearest point.
            for at in connectors {
                let nearest = (0..line.len())
                    .min_by(|&a, &b| (shares[a] - at).abs().total_cmp(&(shares[b] - at).abs()));
                is_shared[nearest.unwrap_or(0)] = true;
            }
        }
        let stop = |(index, is_shared)| {
            if is_shared {
                self.junctions.shared(&mut self.roads, row, line, index)
            } else {
                junctions::own(&mut self.roads, line[index])
            }
        };
        is_shared.into_iter().enumerate().map(stop).collect()
    }

    /// The stretches of one kind, each by the number of points up to its end.
    fn runs(&self, row: usize, line: &[Position]) -> Vec<(usize, Option<RoadKind>)> {
        let mut runs: Vec<(usize, Option<RoadKind>)> = Vec::new();
        for (pair, end) in self.shares(line).windows(2).zip(2..) {
            let kind = self
                .scheme
                .kind(row, (pair[0] + pair[1]) / 2.0, || Distance(0.0));
            // A piece of the same kind lengthens the last stretch.
            runs.pop_if(|(_, last)| *last == kind);
            runs.push((end, kind));
        }
        runs
    }
}
