//! GeoJSON, and the JSON of an Overpass reply.

use serde::Deserialize;
use serde_json::{Map, Value};

use crate::import::layer::Shape;
use crate::import::{Fault, Layer, osm};
use crate::network::Position;

/// What a JSON file turned out to be: an Overpass reply, or GeoJSON.
pub enum Json {
    Overpass(osm::Data),
    Features(Box<Layer>),
}

#[derive(Deserialize)]
struct Document {
    elements: Option<Vec<osm::json::Element>>,
    remark: Option<String>,
    features: Option<Vec<Feature>>,
    crs: Option<Value>,
}

#[derive(Deserialize)]
struct Feature {
    id: Option<Value>,
    geometry: Option<Geometry>,
    properties: Option<Map<String, Value>>,
}

/// Turned into a shape as soon as it is read, since JSON values take ten times the memory.
#[derive(Deserialize)]
#[serde(try_from = "Value")]
struct Geometry(Shape);

impl TryFrom<Value> for Geometry {
    type Error = &'static str;

    fn try_from(value: Value) -> Result<Self, Self::Error> {
        let mut shape = Shape::default();
        add_geometry(&value, &mut shape)
            .map(|()| Self(shape))
            .ok_or("expected a geometry with a known type and numbers as coordinates")
    }
}

fn add_geometry(geometry: &Value, shape: &mut Shape) -> Option<()> {
    fn each<T>(value: &Value, read: impl Fn(&Value) -> Option<T>) -> Option<Vec<T>> {
        value.as_array()?.iter().map(read).collect()
    }
    let point = |value: &Value| Some(Position::new(value[0].as_f64()?, value[1].as_f64()?));
    let line = |value: &Value| each(value, point);
    let coordinates = &geometry["coordinates"];
    match geometry["type"].as_str()?.to_lowercase().as_str() {
        "geometrycollection" => geometry["geometries"]
            .as_array()?
            .iter()
            .try_for_each(|part| add_geometry(part, shape))?,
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

pub fn read(text: &str) -> Result<Json, Fault> {
    let damaged = |why: serde_json::Error| Fault::damaged("GeoJSON or Overpass JSON", why);
    let document: Document = serde_json::from_str(text).map_err(damaged)?;
    if let Some(elements) = document.elements {
        osm::check_remark(document.remark.as_deref().unwrap_or(""))?;
        return Ok(Json::Overpass(osm::json::collect(elements)));
    }
    let features = match document.features {
        Some(features) => features,
        None => match serde_json::from_str(text).map_err(damaged)? {
            feature @ Feature {
                geometry: Some(_), ..
            } => vec![feature],
            bare => vec![Feature {
                geometry: Some(serde_json::from_str(text).map_err(damaged)?),
                ..bare
            }],
        },
    };
    let mut layer = Layer {
        crs: document
            .crs
            .and_then(|crs| Some(crs["properties"]["name"].as_str()?.to_owned())),
        ..Layer::default()
    };
    for (feature, number) in features.into_iter().zip(1..) {
        layer.table.begin_row(number);
        layer.shapes.push(
            feature
                .geometry
                .map(|geometry| geometry.0)
                .unwrap_or_default(),
        );
        let mut properties = feature.properties.unwrap_or_default();
        if let Some(id) = feature.id {
            properties.entry("id").or_insert(id);
        }
        for (name, value) in properties {
            match value {
                Value::Null => {}
                Value::String(text) => layer.table.set(&name, &text)?,
                other => layer.table.set(&name, &other.to_string())?,
            }
        }
    }
    Ok(Json::Features(Box::new(layer)))
}
