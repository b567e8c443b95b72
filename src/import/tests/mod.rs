//! Each kind of trouble that real files have, on a small input made for it.

mod customers;
mod damage;
mod formats;
mod grids;
mod guesses;
mod lists;
mod oversized;
mod people;
mod places;
mod roads;
pub mod samples;
mod schemes;
mod systems;
mod tables;

use serde_json::{Value, json};

use super::*;
use crate::base::progress::Progress;
use crate::engine::network::Position;
use crate::engine::search::Map;
use crate::solver::tests::solve;
use crate::solver::{Solver, Wanted};
use crate::study::{Place, Study, WarningKind};

/// The ground length of a thousandth of a degree of longitude on the equator, and of latitude.
const EAST: f64 = 111.3195;
const NORTH: f64 = 110.5743;

fn item(files: &[(&str, &[u8])], purpose: Option<Purpose>) -> Result<Item, ImportError> {
    Ok(Item::new(
        Dataset::parse(SourceFile::in_memory(files), &Progress::default())?,
        purpose,
    ))
}

fn open(name: &str, bytes: impl AsRef<[u8]>) -> Result<Study, ImportError> {
    apply(
        None,
        &[item(&[(name, bytes.as_ref())], Some(Purpose::Roads))?],
    )
}

fn add(study: &Study, name: &str, bytes: impl AsRef<[u8]>) -> Result<Study, ImportError> {
    apply(
        Some(study),
        &[item(&[(name, bytes.as_ref())], Some(Purpose::Places))?],
    )
}

/// Thousandths of a degree east and north of longitude 10 on the equator.
fn at(east: f64, north: f64) -> [f64; 2] {
    [10.0 + east / 1000.0, north / 1000.0]
}

fn line(points: &[[f64; 2]], properties: Value) -> Value {
    let coordinates: Vec<_> = points
        .iter()
        .map(|&[east, north]| at(east, north))
        .collect();
    json!({"type": "Feature", "properties": properties, "geometry": {"type": "LineString", "coordinates": coordinates}})
}

fn collection(features: &[Value]) -> String {
    json!({"type": "FeatureCollection", "features": features}).to_string()
}

fn streets(lines: &[&[[f64; 2]]]) -> Study {
    open(
        "streets.geojson",
        collection(
            &lines
                .iter()
                .map(|points| line(points, json!({})))
                .collect::<Vec<_>>(),
        ),
    )
    .unwrap()
}

/// A square of four streets, each ten thousandths of a degree long.
fn square() -> Study {
    streets(&[
        &[[0.0, 0.0], [10.0, 0.0]],
        &[[10.0, 0.0], [10.0, 10.0]],
        &[[10.0, 10.0], [0.0, 10.0]],
        &[[0.0, 10.0], [0.0, 0.0]],
    ])
}

/// With a positive place at each of these thousandths.
fn with_positives(study: &Study, points: &[[f64; 2]]) -> Study {
    let rows: String = points
        .iter()
        .map(|&[east, north]| at(east, north))
        .map(|[x, y]| format!("{x},{y},positive\n"))
        .collect();
    add(study, "places.csv", format!("lon,lat,role\n{rows}")).unwrap()
}

fn map(study: &Study) -> Map {
    Map::new(
        &study.data.roads,
        &study.question.rules,
        &Progress::default(),
    )
    .unwrap()
}

fn warning(study: &Study, kind: WarningKind) -> Option<String> {
    crate::words::warnings(&solve(study))
        .into_iter()
        .find(|warning| warning.kind == kind)
        .map(|warning| warning.with_its_flag())
}

#[track_caller]
fn assert_close(actual: f64, expected: f64) {
    assert!(
        (actual - expected).abs() < 0.05,
        "{actual} is not {expected}"
    );
}

#[track_caller]
fn assert_at(position: Position, [east, north]: [f64; 2]) {
    assert!(
        (position.x - at(east, north)[0]).hypot(position.y - at(east, north)[1]) < 1e-6,
        "{position:?}"
    );
}

#[track_caller]
fn assert_says<T>(result: Result<T, ImportError>, parts: &[&str]) {
    let message = result
        .err()
        .expect("this input must be refused")
        .with_its_flag();
    assert!(parts.iter().all(|part| message.contains(part)), "{message}");
}
