//! The feature tables of a GeoPackage.

use rusqlite::Connection;
use rusqlite::types::ValueRef;

use crate::import::layer::Shape;
use crate::import::{Fault, Layer, limits};
use crate::progress::Progress;

/// Views are left out: a damaged or hostile one may never end.
const LAYERS: &str = "
    SELECT columns.table_name, columns.column_name, columns.srs_id, srs.organization, srs.organization_coordsys_id, srs.definition
    FROM gpkg_geometry_columns AS columns
    JOIN sqlite_master ON sqlite_master.name = columns.table_name COLLATE NOCASE AND sqlite_master.type = 'table'
    LEFT JOIN gpkg_spatial_ref_sys AS srs USING (srs_id)";

impl From<rusqlite::Error> for Fault {
    fn from(why: rusqlite::Error) -> Self {
        Self::damaged("GeoPackage", why)
    }
}

pub fn read(mut bytes: Vec<u8>, progress: &Progress) -> Result<Vec<Layer>, Fault> {
    // A database in memory cannot be in write-ahead mode, which QGIS leaves its files in.
    bytes
        .iter_mut()
        .skip(18)
        .take(2)
        .for_each(|version| *version = 1);
    let mut database = Connection::open_in_memory()?;
    database.deserialize_read_exact("main", bytes.as_slice(), bytes.len(), true)?;
    let views = "SELECT count(*) FROM sqlite_master WHERE type = 'view' AND name LIKE 'gpkg%'";
    if database.query_row(views, [], |row| row.get::<_, i64>(0))? > 0 {
        return Err(Fault::damaged(
            "GeoPackage",
            "its list of layers is not a table",
        ));
    }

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
        let epsg = code
            .filter(|_| authority.is_some_and(|authority| authority.eq_ignore_ascii_case("epsg")))
            .map(|code| format!("EPSG:{code}"));
        let crs = epsg
            .or(definition.filter(|text| {
                !text.starts_with("LOCAL_CS") && !text.starts_with("ENGCRS") && text != "undefined"
            }))
            .filter(|_| srs > 0);
        let mut layer = Layer {
            name,
            crs,
            ..Layer::default()
        };
        progress.check()?;
        read_features(&database, &geometry, &mut layer)
            .map_err(|fault| fault.at(format!("layer {}", layer.name)))?;
        layers.push(layer);
    }
    if layers.is_empty() {
        Err(Fault::new("it has no layer of features"))
    } else {
        Ok(layers)
    }
}

fn read_features(database: &Connection, geometry: &str, layer: &mut Layer) -> Result<(), Fault> {
    let mut statement = database.prepare(&format!(
        "SELECT * FROM \"{}\"",
        layer.name.replace('"', "\"\"")
    ))?;
    let columns: Vec<String> = statement.column_names().map(str::to_owned).collect();
    let mut rows = statement.query([])?;
    while let Some(row) = rows.next()? {
        let number = layer.shapes.len() + 1;
        let mut shape = Shape::default();
        limits::check(number, limits::ROAD_POINTS, "features")?;
        layer.table.begin_row(number);
        for (index, column) in columns.iter().enumerate() {
            match row.get_ref(index)? {
                ValueRef::Blob(blob) if column.eq_ignore_ascii_case(geometry) => {
                    shape = Shape::from_geopackage(blob).map_err(|why| {
                        Fault::damaged("GeoPackage", why).at(format!("feature {number}"))
                    })?;
                }
                ValueRef::Text(text) => layer.table.set(column, &String::from_utf8_lossy(text))?,
                ValueRef::Integer(value) => layer.table.set(column, &value.to_string())?,
                ValueRef::Real(value) => layer.table.set(column, &value.to_string())?,
                ValueRef::Null | ValueRef::Blob(_) => {}
            }
        }
        layer.shapes.push(shape);
    }
    Ok(())
}
