//! GeoParquet, and Parquet with plain columns of positions.

mod projjson;

use ::parquet::record::Field;
use parquet::file::metadata::{ColumnChunkMetaData, ParquetMetaData};
use parquet::file::reader::{FileReader, SerializedFileReader};
use serde_json::Value;

use super::{properties, row_limit};
use crate::base::progress::Progress;
use crate::engine::network::Position;
use crate::import::layer::RowShape;
use crate::import::limits::Room;
use crate::import::{Fault, Layer, limits};

/// Columns of Overture's and Foursquare's that are long, and say nothing about a site.
const UNUSED: [&str; 6] = [
    "bbox",
    "sources",
    "connector_ids",
    "destinations",
    "prohibited_transitions",
    "placemaker_url",
];

/// Real files have less than one, or a few where most of their columns are empty.
const VALUES_TO_A_BYTE: usize = 100;
/// Enough for the most homes that there may be, with four columns.
const VALUES_IN_ANY_FILE: usize = 4 * limits::HOMES;

fn damaged(why: impl std::fmt::Display) -> Fault {
    Fault::damaged("Parquet", why)
}

pub fn read(
    bytes: Vec<u8>,
    reading: crate::import::source::Reading,
    progress: &Progress,
) -> Result<Layer, Fault> {
    let size = bytes.len();
    let room = Room::for_file(size);
    let reader = SerializedFileReader::new(bytes::Bytes::from(bytes)).map_err(damaged)?;
    let metadata = reader.metadata();
    let rows = metadata.file_metadata().num_rows() as usize;
    reading.check_rows(rows)?;
    check_sizes(metadata, size, &room)?;
    let mut pairs = metadata
        .file_metadata()
        .key_value_metadata()
        .into_iter()
        .flatten();
    // GeoParquet describes its geometry column in JSON, under this key of the metadata.
    let geo: Value = pairs
        .find(|pair| pair.key == "geo")
        .and_then(|pair| serde_json::from_str(pair.value.as_ref()?).ok())
        .unwrap_or_default();
    // Parquet now has types of its own for shapes, and such a file need not have that key.
    let typed = metadata
        .file_metadata()
        .schema_descr()
        .columns()
        .iter()
        .find_map(|column| match column.logical_type_ref()? {
            parquet::basic::LogicalType::Geometry(own) => Some((column.name(), own.crs.as_deref())),
            parquet::basic::LogicalType::Geography(own) => {
                Some((column.name(), own.crs.as_deref()))
            }
            _ => None,
        });
    let geometry = geo["primary_column"]
        .as_str()
        .or(typed.map(|(name, _)| name))
        .unwrap_or("geometry");
    let of_type = typed.and_then(|(_, crs)| crs).map(|crs| {
        serde_json::from_str(crs).unwrap_or_else(|_| Value::from(crs.replace("srid:", "EPSG:")))
    });
    let described = &geo["columns"][geometry];
    let mut layer = Layer {
        crs: projjson::definition(&described["crs"]).or_else(|| projjson::definition(&of_type?)),
        ..Layer::default()
    };
    progress.begin(progress.stage(), rows)?;
    for (row, number) in reader.get_row_iter(None).map_err(damaged)?.zip(1..=rows) {
        let in_row = |fault: Fault| fault.at(format!("feature {number}"));
        progress.advance(1)?;
        layer.table.begin_row(number);
        let before = layer.table.bytes();
        for (name, field) in row.map_err(damaged).map_err(in_row)?.get_column_iter() {
            if name == geometry {
                let encoding = described["encoding"].as_str().unwrap_or_default();
                let shape = shape(field, encoding).map_err(in_row)?;
                room.take(shape.positions().count() * size_of::<Position>())?;
                layer.shapes.push(shape);
            } else if !UNUSED.contains(&name.as_str()) {
                properties::set(&mut layer.table, name, &json(field))?;
            }
        }
        room.take(layer.table.bytes() - before)?;
        if number == row_limit::SAMPLE_ROWS {
            row_limit::check_by_sample(&layer, rows, reading)?;
        }
    }
    if layer.table.len() != rows || ![0, rows].contains(&layer.shapes.len()) {
        return Err(damaged("its rows are not those that it promises"));
    }
    Ok(layer)
}

/// Refuses by what the footer states. `size` is the file's.
fn check_sizes(metadata: &ParquetMetaData, size: usize, room: &Room) -> Result<(), Fault> {
    let sum = |of_chunk: fn(&ColumnChunkMetaData) -> i64| {
        let groups = metadata.row_groups().iter();
        let chunks = groups.flat_map(|group| group.columns());
        chunks.fold(0, |sum: usize, chunk| {
            sum.saturating_add(of_chunk(chunk) as usize)
        })
    };
    let unpacked = sum(ColumnChunkMetaData::uncompressed_size);
    limits::check(
        unpacked,
        limits::unpacked_bytes(size) as usize,
        "bytes once unpacked",
    )?;
    // A run of one value costs the file next to nothing, however long it is.
    let most_values = size
        .saturating_mul(VALUES_TO_A_BYTE)
        .max(VALUES_IN_ANY_FILE);
    limits::check(sum(ColumnChunkMetaData::num_values), most_values, "values")?;
    // Only newer writers state this, so the text is also counted as it is read.
    room.check(sum(|chunk| {
        chunk.unencoded_byte_array_data_bytes().unwrap_or(0)
    }))
}

fn shape(field: &Field, encoding: &str) -> Result<RowShape, Fault> {
    match field {
        Field::Null => Ok(RowShape::default()),
        Field::Bytes(wkb) => RowShape::from_wkb(wkb.data()).map_err(damaged),
        Field::Str(wkt) => RowShape::from_wkt(wkt).ok_or_else(|| damaged("a geometry is not WKT")),
        native => nested(&json(native), encoding)
            .ok_or_else(|| damaged("a geometry does not fit its encoding")),
    }
}

/// GeoArrow's encodings: lists of lists, with x and y at the bottom.
fn nested(value: &Value, encoding: &str) -> Option<RowShape> {
    let point = |value: &Value| Some(Position::new(value["x"].as_f64()?, value["y"].as_f64()?));
    let line = |value: &Value| {
        value
            .as_array()?
            .iter()
            .map(point)
            .collect::<Option<Vec<_>>>()
    };
    let lines = |value: &Value| {
        value
            .as_array()?
            .iter()
            .map(line)
            .collect::<Option<Vec<_>>>()
    };
    let mut shape = RowShape::default();
    match encoding {
        "point" => shape.points.extend(point(value)),
        "multipoint" => shape.points = line(value)?,
        "linestring" => shape.lines.push(line(value)?),
        "multilinestring" => shape.lines = lines(value)?,
        "polygon" => shape.polygons.push(lines(value)?),
        "multipolygon" => {
            shape.polygons = value.as_array()?.iter().map(lines).collect::<Option<_>>()?
        }
        _ => return None,
    }
    Some(shape)
}

/// A field as JSON. Bytes have no such form, and are null.
pub fn json(field: &Field) -> Value {
    match field {
        Field::Null | Field::Bytes(_) => Value::Null,
        Field::Str(text) => text.as_str().into(),
        Field::Double(number) => (*number).into(),
        Field::Float(number) => (*number).into(),
        Field::Group(row) => row
            .get_column_iter()
            .map(|(name, field)| (name.clone(), json(field)))
            .collect(),
        Field::ListInternal(list) => list.elements().iter().map(json).collect(),
        Field::MapInternal(map) => map
            .entries()
            .iter()
            .map(|(key, value)| (key.to_string().replace('"', ""), json(value)))
            .collect(),
        other => {
            let text = other.to_string();
            text.parse::<i64>()
                .map_or_else(|_| text.into(), Value::from)
        }
    }
}
