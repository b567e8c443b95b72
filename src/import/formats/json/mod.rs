//! JSON of every kind: GeoJSON whole or a feature to a line, Esri's, an Overpass reply, or plain rows.

mod coordinates;
pub mod geometry;
pub mod rows;

use crate::import::source::Reading;
use serde::Deserialize;
use serde_json::{Map, Value};

use super::properties;
use crate::import::{Fault, Layer, limits, osm};
use crate::study::{Warning, WarningKind};
use geometry::JsonGeometry;

/// What a JSON file turned out to be.
pub enum Json {
    Overpass(osm::OsmData),
    Features(Box<Layer>),
}

/// One value at the top of the file. It may be a collection, or a feature itself.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Document {
    #[serde(rename = "type")]
    kind: Option<String>,
    elements: Option<Vec<osm::json::OverpassElement>>,
    remark: Option<String>,
    features: Option<Vec<Feature>>,
    id: Option<Value>,
    geometry: Option<JsonGeometry>,
    properties: Option<Map<String, Value>>,
    #[serde(default)]
    crs: Value,
    #[serde(default)]
    spatial_reference: Value,
    #[serde(default)]
    exceeded_transfer_limit: bool,
    #[serde(default)]
    error: Value,
}

#[derive(Deserialize)]
struct Feature {
    id: Option<Value>,
    geometry: Option<JsonGeometry>,
    #[serde(alias = "attributes")]
    properties: Option<Map<String, Value>>,
}

pub fn damaged(why: serde_json::Error) -> Fault {
    Fault::damaged("JSON", why)
}

pub fn read(text: &str, reading: Reading, notes: &mut Vec<Warning>) -> Result<Json, Fault> {
    let Skimmed { mended, rows } = skim(text)?;
    // An Overpass reply lists every point of its ways, and those are no rows.
    if let Err(fault) = reading.check_rows(rows)
        && !text.contains("\"elements\"")
    {
        return Err(fault);
    }
    let text = mended.as_deref().unwrap_or(text);
    if text.trim_start().starts_with('[') {
        let features = serde_json::from_str::<Vec<Feature>>(text).ok();
        return match features.filter(|features| {
            features
                .iter()
                .any(|feature| feature.geometry.is_some() && feature.properties.is_some())
        }) {
            Some(features) => layer_of(features, None),
            None => rows::read(text).map(|layer| Json::Features(Box::new(layer))),
        };
    }
    let mut features = Vec::new();
    let mut crs = None;
    let mut is_one_page = false;
    // A stream of values covers both one collection and a feature to a line.
    for document in serde_json::Deserializer::from_str(text).into_iter::<Document>() {
        let document = document.map_err(damaged)?;
        if let Some(message) = document.error["message"].as_str() {
            return Err(Fault::new(format!(
                "it is a server's error, and no data: {message}"
            )));
        }
        crs = crs.or_else(|| document.system());
        // ArcGIS says so at the top of its own JSON, and among the properties of its GeoJSON.
        is_one_page |= document.exceeded_transfer_limit
            || document
                .properties
                .iter()
                .any(|own| own.get("exceededTransferLimit") == Some(&Value::Bool(true)));
        match document {
            Document {
                elements: Some(elements),
                remark,
                ..
            } => {
                osm::check_remark(remark.as_deref().unwrap_or(""))?;
                return Ok(Json::Overpass(osm::json::collect(elements)));
            }
            Document {
                features: Some(more),
                ..
            } => features.extend(more),
            Document {
                kind: Some(kind),
                id,
                geometry,
                properties,
                ..
            } if kind == "Feature" => features.push(Feature {
                id,
                geometry,
                properties,
            }),
            Document { kind, .. } => match serde_json::from_str(text) {
                Ok(bare) if kind.is_some() => features.push(Feature {
                    id: None,
                    geometry: Some(bare),
                    properties: None,
                }),
                _ => return rows::read(text).map(|layer| Json::Features(Box::new(layer))),
            },
        }
    }
    if is_one_page {
        let message = format!(
            "It is incomplete: the server stopped at its limit of {} features. Download the other \
             pages too, or export the whole layer.",
            features.len()
        );
        notes.push(Warning::new(WarningKind::Incomplete, message));
    }
    layer_of(features, crs)
}

impl Document {
    fn system(&self) -> Option<String> {
        let esri = &self.spatial_reference;
        // `wkid` may be an old code of Esri's, for which `latestWkid` has the current one.
        let code = esri["latestWkid"].as_u64().or(esri["wkid"].as_u64());
        let text = self.crs["properties"]["name"]
            .as_str()
            .or(esri["wkt"].as_str());
        code.map(|code| format!("EPSG:{code}"))
            .or(text.map(str::to_owned))
    }
}

fn layer_of(features: Vec<Feature>, crs: Option<String>) -> Result<Json, Fault> {
    let mut layer = Layer {
        crs,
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
        let mut values = feature.properties.unwrap_or_default();
        if let Some(id) = feature.id {
            values.entry("id").or_insert(id);
        }
        for (name, value) in &values {
            properties::set(&mut layer.table, name, value)?;
        }
    }
    Ok(Json::Features(Box::new(layer)))
}

/// What a look at the brackets tells, before any value is read.
struct Skimmed {
    /// The text as strict JSON, if it has Python's `NaN` or `Infinity`, or the separators of a GeoJSON sequence.
    mended: Option<String>,
    /// The most objects that lie side by side, or lists in the outermost list.
    rows: usize,
}

/// Also checks the nesting.
fn skim(text: &str) -> Result<Skimmed, Fault> {
    let mut rows = 0;
    let mut rows_at = [0; limits::NESTING + 1];
    let mut mended = String::new();
    let mut copied = 0;
    let mut depth = 0_usize;
    let mut is_quoted = false;
    let mut bytes = text.bytes().enumerate();
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b'\\' if is_quoted => _ = bytes.next(),
            b'"' => is_quoted = !is_quoted,
            _ if is_quoted => {}
            b'[' | b'{' => {
                rows_at[depth] += usize::from(byte == b'{' || depth == 1);
                rows = rows.max(rows_at[depth]);
                depth += 1;
                limits::check(depth, limits::NESTING, "brackets nested inside one another")?;
                rows_at[depth] = 0;
            }
            b']' | b'}' => depth = depth.saturating_sub(1),
            // `at >= copied` passes over the "I" of a "-Infinity" that was just replaced.
            b'N' | b'I' | b'-' | 0x1E if at >= copied => {
                let loose = [
                    ("NaN", "null"),
                    ("Infinity", "null"),
                    ("-Infinity", "null"),
                    ("\u{1E}", " "),
                ];
                if let Some((word, replacement)) = loose
                    .into_iter()
                    .find(|(word, _)| text[at..].starts_with(word))
                {
                    mended.extend([&text[copied..at], replacement]);
                    copied = at + word.len();
                }
            }
            _ => {}
        }
    }
    Ok(Skimmed {
        mended: (copied > 0).then(|| mended + &text[copied..]),
        rows,
    })
}
