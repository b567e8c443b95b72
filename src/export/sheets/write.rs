//! Tables as GeoJSON, CSV and xlsx.

use super::trade_areas;
use std::io;

use geo::orient::{Direction, Orient};
use geozero::ToWkt;
use rust_xlsxwriter::{Format, Workbook, XlsxError};
use serde::Serialize;
use serde_json::{Map, Value, json};

use super::for_scripts::{RowGeometry, Sheet, SheetRow};
use super::readable::{self, cell_text};
use crate::answer::Answer;
use crate::base::quantity::Unit;
use crate::engine::network::Position;
use crate::engine::search::Outline;
use crate::engine::search::outline_of;
use crate::export::{SheetKind, inert};
use crate::words;

/// The synthetic label and the credits, which travel with every file.
fn provenance(answer: &Answer) -> String {
    let label = answer.study.synthetic_label().map(str::to_owned);
    let credits = answer.credits().into_iter().map(words::with_licence);
    label
        .into_iter()
        .chain(credits)
        .filter(|part| !part.is_empty())
        .collect::<Vec<_>>()
        .join(" · ")
}

/// A row's geometry, with its rings closed.
fn geometry_of(row: &SheetRow) -> geo::Geometry {
    let line = |points: &Vec<Position>| {
        points
            .iter()
            .map(|point| (point.x, point.y))
            .collect::<geo::LineString>()
    };
    let polygon = |outline: &Outline| {
        let mut rings = outline.iter().map(line);
        Some(geo::Polygon::new(rings.next()?, rings.collect()))
    };
    match &row.geometry {
        RowGeometry::Point => geo::Point::new(row.at.x, row.at.y).into(),
        RowGeometry::Line(points) => line(points).into(),
        RowGeometry::Polygons(outlines) => outlines
            .iter()
            .filter_map(polygon)
            .collect::<geo::MultiPolygon>()
            .into(),
    }
}

#[derive(Serialize)]
#[serde(tag = "type")]
struct FeatureCollection<'a> {
    name: &'a str,
    source: String,
    unit: Unit,
    features: Vec<Feature>,
}

#[derive(Serialize)]
#[serde(tag = "type")]
struct Feature {
    properties: Map<String, Value>,
    geometry: GeoJsonGeometry,
}

#[derive(Serialize)]
#[serde(tag = "type", content = "coordinates")]
enum GeoJsonGeometry {
    Point(Position),
    LineString(Vec<Position>),
    Polygon(Outline),
    MultiPolygon(Vec<Outline>),
}

impl GeoJsonGeometry {
    /// RFC 7946 wants outer rings anticlockwise, and holes clockwise.
    fn of(row: &SheetRow) -> Self {
        let positions = |line: &geo::LineString| {
            line.coords()
                .map(|at| Position::new(at.x, at.y))
                .collect::<Vec<_>>()
        };
        match geometry_of(row) {
            geo::Geometry::LineString(line) => Self::LineString(positions(&line)),
            geo::Geometry::MultiPolygon(polygons) => Self::MultiPolygon(
                polygons
                    .orient(Direction::Default)
                    .iter()
                    .map(outline_of)
                    .collect(),
            ),
            _ => Self::Point(row.at),
        }
    }
}

/// Compact JSON with a line for each item of the outermost list, so that an editor can open it.
#[derive(Default)]
struct FeaturePerLine {
    depth: usize,
}

impl serde_json::ser::Formatter for FeaturePerLine {
    fn begin_array<W: ?Sized + io::Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.depth += 1;
        out.write_all(b"[")
    }

    fn end_array<W: ?Sized + io::Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.depth -= 1;
        out.write_all(if self.depth == 0 { b"\n]" } else { b"]" })
    }

    fn begin_array_value<W: ?Sized + io::Write>(
        &mut self,
        out: &mut W,
        is_first: bool,
    ) -> io::Result<()> {
        out.write_all(if is_first { b"" } else { b"," })?;
        out.write_all(if self.depth == 1 { b"\n" } else { b"" })
    }
}

pub fn geojson(answer: &Answer, sheets: &[Sheet]) -> Result<Vec<u8>, String> {
    let feature = |sheet: &Sheet, row: &SheetRow| {
        let mut properties = Map::from_iter([("kind".to_owned(), sheet.table.kind().into())]);
        properties.extend(
            sheet
                .columns
                .iter()
                .map(|&column| column.to_owned())
                .zip(row.cells.iter().cloned()),
        );

        Feature {
            properties,
            geometry: GeoJsonGeometry::of(row),
        }
    };
    write_features(
        answer,
        sheets
            .iter()
            .flat_map(|sheet| sheet.rows.iter().map(|row| feature(sheet, row)))
            .collect(),
    )
}

pub fn trade_areas(answer: &Answer) -> Result<Vec<u8>, String> {
    let feature = |(properties, outline)| Feature {
        properties,
        geometry: match cut_at_the_date_line(answer, &outline) {
            Some(halves) => GeoJsonGeometry::MultiPolygon(halves),
            None => GeoJsonGeometry::Polygon(outline),
        },
    };
    write_features(
        answer,
        trade_areas::features(answer)
            .into_iter()
            .map(feature)
            .collect(),
    )
}

/// RFC 7946 wants a polygon that crosses longitude 180 in two parts.
fn cut_at_the_date_line(answer: &Answer, outline: &Outline) -> Option<Vec<Outline>> {
    use geo::{BooleanOps, MapCoords};
    let leaps = outline
        .iter()
        .flat_map(|ring| ring.windows(2))
        .any(|pair| (pair[0].x - pair[1].x).abs() > 180.0);
    if !leaps || !answer.map.network.space.is_globe() {
        return None;
    }
    let mut rings = outline.iter().map(|ring| {
        ring.iter()
            .map(|at| (at.x.rem_euclid(360.0), at.y))
            .collect()
    });
    let whole = geo::Polygon::new(rings.next()?, rings.collect());
    let mut halves = Vec::new();
    for west in [0.0, 180.0] {
        // A tight box, since the cut rounds to a grid that spans both shapes.
        let around = geo::BoundingRect::bounding_rect(&whole)?;
        let half = geo::Rect::new(
            [around.min().x.max(west), around.min().y],
            [around.max().x.min(west + 180.0), around.max().y],
        );
        let parts = whole
            .intersection(&half.to_polygon())
            .map_coords(|at| geo::Coord {
                x: (at.x - 2.0 * west).clamp(-180.0, 180.0),
                y: at.y,
            });
        halves.extend(parts.orient(Direction::Default).iter().map(outline_of));
    }
    Some(halves)
}

fn write_features(answer: &Answer, mut features: Vec<Feature>) -> Result<Vec<u8>, String> {
    if let Some(label) = answer.study.synthetic_label() {
        for feature in &mut features {
            feature
                .properties
                .insert("synthetic".to_owned(), label.into());
        }
    }
    let collection = FeatureCollection {
        name: &answer.study.title,
        source: provenance(answer),
        unit: answer.map.network.unit,
        features,
    };
    let mut bytes = Vec::new();
    let mut writer = serde_json::Serializer::with_formatter(&mut bytes, FeaturePerLine::default());
    collection
        .serialize(&mut writer)
        .map_err(|why| why.to_string())?;
    Ok(bytes)
}

/// All the tables in one, told apart by `kind`. The byte-order mark makes Excel read it as UTF-8.
pub fn csv(answer: &Answer, sheets: &[Sheet]) -> Result<Vec<u8>, String> {
    let mut columns: Vec<&str> = Vec::new();
    for &column in sheets.iter().flat_map(|sheet| &sheet.columns) {
        if !columns.contains(&column) {
            columns.push(column);
        }
    }
    write_csv(sheets, &columns, &inert(&provenance(answer))).map_err(|why| why.to_string())
}

fn write_csv(
    sheets: &[Sheet],
    columns: &[&str],
    source: &str,
) -> Result<Vec<u8>, Box<dyn std::error::Error>> {
    let mut csv = csv::WriterBuilder::new()
        .terminator(csv::Terminator::CRLF)
        .from_writer("\u{FEFF}".as_bytes().to_vec());
    csv.write_record(
        ["kind", "x", "y"]
            .iter()
            .chain(columns)
            .chain(&["source", "wkt"]),
    )?;
    for sheet in sheets {
        // The header is the union of all tables' columns, so a row leaves blank those its table
        // lacks.
        let own: Vec<Option<usize>> = columns
            .iter()
            .map(|column| sheet.columns.iter().position(|own| own == column))
            .collect();
        for row in &sheet.rows {
            let cell = |own: &Option<usize>| match own.map(|index| &row.cells[index]) {
                None | Some(Value::Null) => String::new(),
                Some(Value::String(text)) => inert(text).into_owned(),
                Some(other) => other.to_string(),
            };
            let start = [
                sheet.table.kind().to_owned(),
                row.at.x.to_string(),
                row.at.y.to_string(),
            ];
            csv.write_record(
                start
                    .into_iter()
                    .chain(own.iter().map(cell))
                    .chain([source.to_owned(), geometry_of(row).to_wkt()?]),
            )?;
        }
    }
    Ok(csv.into_inner()?)
}

pub fn xlsx(
    answer: &Answer,
    sheets: &[Sheet],
    order: Option<&(String, bool)>,
) -> Result<Vec<u8>, String> {
    workbook(answer, sheets, order).map_err(|why| match why {
        XlsxError::RowColumnLimitError => "a table has more rows than a sheet of Excel holds; \
                                           leave the roads out, or use CSV"
            .to_owned(),
        other => other.to_string(),
    })
}

fn workbook(
    answer: &Answer,
    sheets: &[Sheet],
    order: Option<&(String, bool)>,
) -> Result<Vec<u8>, XlsxError> {
    let mut workbook = Workbook::new();
    let has_sites = sheets.iter().any(|sheet| {
        matches!(
            sheet.table,
            SheetKind::Sites | SheetKind::Candidates | SheetKind::Stores
        )
    });
    readable::add(&mut workbook, answer, has_sites, order)?;
    let bold = Format::new().set_bold();
    for sheet in sheets {
        let page = workbook
            .add_worksheet()
            .set_name(sheet.table.label())?
            .set_freeze_panes(1, 0)?;
        // Scripts may go by position, so the site's name comes after the coordinates.
        let before = sheet
            .columns
            .iter()
            .position(|&column| sheet.table == SheetKind::Sites && column == "name")
            .unwrap_or(sheet.columns.len());
        let (first, last) = sheet.columns.split_at(before);
        for (&name, column) in first.iter().chain(&["x", "y"]).chain(last).zip(0..) {
            page.write_string_with_format(0, column, name, &bold)?
                .set_column_width(
                    column,
                    if ["name", "road"].contains(&name) {
                        32
                    } else {
                        15
                    },
                )?;
        }
        for (row, number) in sheet.rows.iter().zip(1..) {
            let (first, last) = row.cells.split_at(before);
            for (cell, column) in first
                .iter()
                .chain(&[row.at.x.into(), row.at.y.into()])
                .chain(last)
                .zip(0..)
            {
                match (cell, cell.as_f64()) {
                    (_, Some(value)) => page.write_number(number, column, value)?,
                    (Value::String(text), _) => {
                        page.write_string(number, column, cell_text(text))?
                    }
                    (Value::Bool(value), _) => page.write_boolean(number, column, *value)?,
                    _ => continue,
                };
            }
        }
    }
    let about = workbook
        .add_worksheet()
        .set_name("About")?
        .set_column_width(1, 80)?;
    let unit = json!(answer.map.network.unit);
    let facts = [
        ("Study", answer.study.title.as_str()),
        ("Data", &answer.study.data.origin.source),
        ("Source", &provenance(answer)),
        ("Unit", unit.as_str().unwrap_or_default()),
    ];
    for ((name, value), row) in facts.into_iter().zip(0..) {
        about
            .write_string_with_format(row, 0, name, &bold)?
            .write_string(row, 1, value)?;
    }

    workbook.save_to_buffer()
}
