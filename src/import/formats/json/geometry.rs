//! A geometry as GeoJSON or an ArcGIS server writes it.

use serde::Deserialize;
use serde_json::Value;

use crate::engine::network::Position;
use crate::import::formats::rings::nest;
use crate::import::geometry::arc;
use crate::import::layer::RowShape;

/// Turned into a shape as soon as it is read, since JSON values take ten times the memory.
#[derive(Deserialize)]
#[serde(try_from = "Value")]
pub struct JsonGeometry(pub RowShape);

impl TryFrom<Value> for JsonGeometry {
    type Error = &'static str;

    fn try_from(value: Value) -> Result<Self, Self::Error> {
        let mut shape = RowShape::default();
        add_geometry(&value, &mut shape)
            .map(|()| Self(shape))
            .ok_or("expected a geometry with a known type and numbers as coordinates")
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

fn add_geometry(geometry: &Value, shape: &mut RowShape) -> Option<()> {
    if geometry.get("type").is_none() {
        // Esri's geometries name no type, and are told apart by their fields.
        return add_esri(geometry, shape);
    }
    let coordinates = &geometry["coordinates"];
    match geometry["type"].as_str()?.to_lowercase().as_str() {
        "geometrycollection" => {
            for part in geometry["geometries"].as_array()? {
                add_geometry(part, shape)?;
            }
        }
        _ if coordinates.is_null() || coordinates.as_array().is_some_and(Vec::is_empty) => {}
        "point" => shape.points.extend(point(coordinates)),
        "multipoint" => shape.points.extend(line(coordinates)?),
        "linestring" => shape.lines.push(line(coordinates)?),
        "multilinestring" => shape.lines.extend(each(coordinates, line)?),
        "polygon" => shape.polygons.push(each(coordinates, line)?),
        "multipolygon" => shape
            .polygons
            .extend(each(coordinates, |rings| each(rings, line))?),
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
