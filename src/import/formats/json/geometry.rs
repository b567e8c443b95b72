//! A geometry as GeoJSON or an ArcGIS server writes it.

use std::fmt;

use serde::de::{self, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::{Map, Value};

use super::coordinates::Coordinates;
use crate::engine::network::Position;
use crate::import::formats::rings::nest;
use crate::import::geometry::arc;
use crate::import::layer::RowShape;

/// Turned into a shape as soon as it is read, since JSON values take ten times the memory.
pub struct JsonGeometry(pub RowShape);

impl<'de> Deserialize<'de> for JsonGeometry {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(GeometryVisitor)
    }
}

const EXPECTED: &str = "a geometry with a known type and numbers as coordinates";

struct GeometryVisitor;

impl<'de> Visitor<'de> for GeometryVisitor {
    type Value = JsonGeometry;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(EXPECTED)
    }

    /// The coordinates are nearly all of a file of roads, so they alone never become JSON values.
    fn visit_map<A: MapAccess<'de>>(self, mut fields: A) -> Result<JsonGeometry, A::Error> {
        let mut kind: Option<String> = None;
        let mut coordinates = Coordinates::Null;
        let mut parts: Option<Vec<JsonGeometry>> = None;
        let mut others = Map::new();
        while let Some(name) = fields.next_key::<String>()? {
            match name.as_str() {
                "type" => kind = Some(fields.next_value()?),
                "coordinates" => coordinates = fields.next_value()?,
                "geometries" => parts = fields.next_value()?,
                _ => _ = others.insert(name, fields.next_value()?),
            }
        }
        let mut shape = RowShape::default();
        let outcome = match kind {
            Some(kind) => add_geojson(&kind.to_ascii_lowercase(), coordinates, parts, &mut shape),
            // Esri's geometries name no type, and are told apart by their fields.
            None => add_esri(&Value::Object(others), &mut shape),
        };
        outcome
            .map(|()| JsonGeometry(shape))
            .ok_or_else(|| de::Error::custom(format!("expected {EXPECTED}")))
    }
}

fn each<T>(value: &Value, read: impl Fn(&Value) -> Option<T>) -> Option<Vec<T>> {
    value.as_array()?.iter().map(read).collect()
}

fn point(value: &Value) -> Option<Position> {
    Some(Position::new(value[0].as_f64()?, value[1].as_f64()?))
}

fn line(value: &Value) -> Option<Vec<Position>> {
    each(value, point)
}

fn add_geojson(
    kind: &str,
    coordinates: Coordinates,
    parts: Option<Vec<JsonGeometry>>,
    shape: &mut RowShape,
) -> Option<()> {
    let rings = |rings: Coordinates| rings.each(Coordinates::line);
    match kind {
        "geometrycollection" => {
            for JsonGeometry(part) in parts? {
                shape.points.extend(part.points);
                shape.lines.extend(part.lines);
                shape.polygons.extend(part.polygons);
            }
        }
        _ if coordinates.is_empty() => {}
        "point" => shape.points.extend(coordinates.point()),
        "multipoint" => shape.points = coordinates.line()?,
        "linestring" => shape.lines = vec![coordinates.line()?],
        "multilinestring" => shape.lines = rings(coordinates)?,
        "polygon" => shape.polygons = vec![rings(coordinates)?],
        "multipolygon" => shape.polygons = coordinates.each(rings)?,
        _ => return None,
    }
    Some(())
}

fn add_esri(geometry: &Value, shape: &mut RowShape) -> Option<()> {
    let part = |names: [&str; 2]| names.into_iter().find_map(|name| geometry.get(name));
    if let Some(paths) = part(["paths", "curvePaths"]) {
        shape.lines = each(paths, esri_path)?;
    } else if let Some(rings) = part(["rings", "curveRings"]) {
        // Outer rings run clockwise.
        let is_outer = |ring: &Vec<Position>| {
            ring.windows(2)
                .map(|pair| (pair[1].x - pair[0].x) * (pair[1].y + pair[0].y))
                .sum::<f64>()
                >= 0.0
        };
        let (outer, holes) = each(rings, esri_path)?.into_iter().partition(is_outer);
        shape.polygons = nest(outer, holes);
    } else if let Some(points) = geometry.get("points") {
        shape.points = line(points)?;
    } else {
        let [x, y] = [geometry.get("x")?, geometry.get("y")?].map(Value::as_f64);
        shape
            .points
            .extend(x.zip(y).map(|(x, y)| Position::new(x, y)));
    }
    Some(())
}

/// A circular arc is `{"c": [end, middle]}`. Any other curve counts as straight to its end.
fn esri_path(path: &Value) -> Option<Vec<Position>> {
    let mut points: Vec<Position> = Vec::new();
    for step in path.as_array()? {
        match (step.as_object(), points.last()) {
            (Some(_), Some(&start)) if step["c"].is_array() => {
                points.extend(arc([start, point(&step["c"][1])?, point(&step["c"][0])?]))
            }
            (Some(curve), _) => points.push(point(&curve.values().next()?[0])?),
            (None, _) => points.push(point(step)?),
        }
    }
    Some(points)
}
