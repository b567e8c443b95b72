//! Formats that are known and not read, since no well-kept crate reads them. Each refusal says how to convert one.

use crate::import::Fault;

pub const KNOWN: &str = "Cornerlot opens OpenStreetMap (PBF, XML, Overpass JSON), GeoJSON, Esri JSON, \
                     shapefile, GeoPackage, GeoParquet, FlatGeobuf, GeoTIFF, GraphML, KML, CSV, \
                     xlsx, ODS, .cnode and DIMACS";

fn refusal(format: &str, file: &str) -> Fault {
    Fault::new(format!(
        "it is {format}, which cannot be read. Convert it with GDAL, which comes with QGIS: `ogr2ogr converted.gpkg \"{file}\"`"
    ))
}

pub fn geodatabase(file: &str) -> Fault {
    refusal("an Esri file geodatabase", file)
}

/// Refuses a file that is in one of them, by its extension and how it begins.
pub fn check(file: &str, extension: &str, bytes: &[u8]) -> Result<(), Fault> {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(4096)]).to_lowercase();
    let has_arcs = || {
        memchr::memmem::find(bytes, b"\"arcs\"").is_some()
            && memchr::memmem::find(bytes, b"\"Topology\"").is_some()
    };
    match extension {
        "gdbtable" | "gdbtablx" => Err(geodatabase(
            file.rsplit_once(['/', '\\'])
                .map_or(".", |(folder, _)| folder),
        )),
        "mif" | "mid" => Err(refusal("a MapInfo file", file)),
        _ if start.starts_with("!table") => Err(refusal("a MapInfo table", file)),
        _ if start.trim_start().starts_with('{') && has_arcs() => Err(refusal("TopoJSON", file)),
        _ => Ok(()),
    }
}
