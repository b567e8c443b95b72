//! The feature tables of a GeoPackage.

use crate::import::source::Reading;
use rusqlite::Connection;
use rusqlite::types::ValueRef;

use crate::base::disk::{Inputs, write_file};
use crate::base::progress::Progress;
use crate::engine::network::Position;
use crate::import::layer::RowShape;
use crate::import::limits::Room;
use crate::import::{Fault, Layer, limits};

/// Views are left out: a damaged or hostile one may never end.
const LAYERS: &str = "
    SELECT columns.table_name, columns.column_name, columns.srs_id, srs.organization, \
                      srs.organization_coordsys_id, srs.definition
    FROM gpkg_geometry_columns AS columns
    JOIN sqlite_master ON sqlite_master.name = columns.table_name COLLATE NOCASE AND \
                      sqlite_master.type = 'table'
    LEFT JOIN gpkg_spatial_ref_sys AS srs USING (srs_id)";

impl From<rusqlite::Error> for Fault {
    fn from(why: rusqlite::Error) -> Self {
        Self::damaged("GeoPackage", why)
    }
}

/// The database with the edits of its write-ahead log. SQLite applies them to copies, since the
/// files themselves may be open in a GIS.
fn with_edits(database: &[u8], log: &[u8]) -> Result<Vec<u8>, Fault> {
    let no_room = |why: std::io::Error| {
        Fault::new(format!(
            "its -wal file could not be applied in a temporary folder: {why}"
        ))
    };
    let folder = tempfile::tempdir().map_err(no_room)?;
    let path = folder.path().join("copy");
    for (name, bytes) in [("copy", database), ("copy-wal", log)] {
        write_file(&folder.path().join(name), &Inputs::default(), |out| {
            out.write_all(bytes)
        })
        .map_err(no_room)?;
    }
    let mut copy = Connection::open(path)?;
    let pages: i64 = copy.query_row(
        "SELECT page_count * page_size FROM pragma_page_count, pragma_page_size",
        [],
        |row| row.get(0),
    )?;
    limits::check(
        pages as usize,
        database.len() + log.len(),
        "bytes once its edits are applied",
    )?;
    Ok(copy.serialize("main")?.to_vec())
}

/// `log` is the `-wal` file beside it, which holds the edits of a GIS that is still open.
pub fn read(
    mut bytes: Vec<u8>,
    log: Option<Vec<u8>>,
    reading: Reading,
    progress: &Progress,
) -> Result<Vec<Layer>, Fault> {
    if let Some(log) = log.filter(|log| !log.is_empty()) {
        bytes = with_edits(&bytes, &log)?;
    }
    // A database in memory cannot be in write-ahead mode, which QGIS leaves its files in.
    for version in bytes.iter_mut().skip(18).take(2) {
        *version = 1;
    }
    let mut database = Connection::open_in_memory()?;
    database.deserialize_read_exact("main", bytes.as_slice(), bytes.len(), true)?;
    // `LAYERS` reads the gpkg tables, and a view in the place of one might never end.
    let views = "SELECT count(*) FROM sqlite_master WHERE type = 'view' AND name LIKE 'gpkg%'";
    if database.query_row(views, [], |row| row.get::<_, i64>(0))? > 0 {
        return Err(Fault::damaged(
            "GeoPackage",
            "its list of layers is not a table",
        ));
    }

    check_rows(&database, reading)?;
    let room = Room::for_file(bytes.len());
    let mut layers = Vec::new();
    let mut list = database.prepare(LAYERS)?;
    let mut listed = list.query([])?;
    while let Some(entry) = listed.next()? {
        let name: String = entry.get(0)?;
        let geometry: String = entry.get(1)?;
        let srs: i64 = entry.get(2)?;
        let authority: Option<String> = entry.get(3)?;
        let code: Option<i64> = entry.get(4)?;
        let definition: Option<String> = entry.get(5)?;
        let is_epsg = authority.is_some_and(|authority| authority.eq_ignore_ascii_case("epsg"));
        // The standard keeps 0 and -1 for systems that are undefined.
        let crs = if srs <= 0 {
            None
        } else if is_epsg && let Some(code) = code {
            Some(format!("EPSG:{code}"))
        } else {
            definition.filter(|text| {
                !text.starts_with("LOCAL_CS") && !text.starts_with("ENGCRS") && text != "undefined"
            })
        };
        let mut layer = Layer {
            name,
            crs,
            ..Layer::default()
        };
        read_features(&database, &geometry, &mut layer, &room, progress)
            .map_err(|fault| fault.at(format!("layer {}", layer.name)))?;
        layers.push(layer);
    }
    if layers.is_empty() {
        Err(Fault::new("it has no layer of features"))
    } else {
        Ok(layers)
    }
}

fn quoted(table: &str) -> String {
    format!("\"{}\"", table.replace('"', "\"\""))
}

/// Which layer is wanted is not known yet, so the limit of the file's use is held against the smallest.
fn check_rows(database: &Connection, reading: Reading) -> Result<(), Fault> {
    let mut counts = Vec::new();
    for name in database
        .prepare(LAYERS)?
        .query_map([], |entry| entry.get::<_, String>(0))?
    {
        let query = format!("SELECT count(*) FROM {}", quoted(&name?));
        let count = database.query_row(&query, [], |row| row.get::<_, i64>(0))? as usize;
        limits::check(count, limits::ROAD_POINTS, "features")?;
        counts.push(count);
    }
    reading.check_rows(counts.into_iter().min().unwrap_or(0))
}

fn read_features(
    database: &Connection,
    geometry: &str,
    layer: &mut Layer,
    room: &Room,
    progress: &Progress,
) -> Result<(), Fault> {
    let mut statement = database.prepare(&format!("SELECT * FROM {}", quoted(&layer.name)))?;
    let columns: Vec<String> = statement.column_names().map(str::to_owned).collect();
    let mut rows = statement.query([])?;
    while let Some(row) = rows.next()? {
        let number = layer.shapes.len() + 1;
        let mut shape = RowShape::default();
        let before = layer.table.bytes();
        progress.check()?;
        layer.table.begin_row(number);
        for (index, column) in columns.iter().enumerate() {
            match row.get_ref(index)? {
                ValueRef::Blob(blob) if column.eq_ignore_ascii_case(geometry) => {
                    shape = RowShape::from_geopackage(blob).map_err(|why| {
                        Fault::damaged("GeoPackage", why).at(format!("feature {number}"))
                    })?;
                }
                ValueRef::Text(text) => super::properties::set(
                    &mut layer.table,
                    column,
                    &String::from_utf8_lossy(text).into(),
                )?,
                ValueRef::Integer(value) => layer.table.set(column, &value.to_string())?,
                ValueRef::Real(value) => layer.table.set(column, &value.to_string())?,
                ValueRef::Null | ValueRef::Blob(_) => {}
            }
        }
        // A column's default and a generated column fill every row, and take no room in the file.
        room.take(
            layer.table.bytes() - before + shape.positions().count() * size_of::<Position>(),
        )?;
        layer.shapes.push(shape);
    }
    Ok(())
}
