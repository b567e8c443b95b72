//! One reader per file format, and the choice between them. A file's contents count for more than its name.

mod archive;
mod dbf;
mod flatgeobuf;
mod geopackage;
pub mod geotiff;
mod graph;
mod graphml;
mod json;
mod kml;
mod ods;
pub mod parquet;
pub mod properties;
mod rings;
mod row_limit;
mod shapefile;
pub mod unread;
mod xlsx;
pub mod xml;

use super::table::{decode_table, read_delimited};
use super::{Content, Fault, Layer, SourceFile, osm};
use crate::base::progress::Progress;
use crate::study::{Warning, file};
use unread::KNOWN;

pub fn parse(
    mut source: SourceFile,
    notes: &mut Vec<Warning>,
    progress: &Progress,
) -> Result<Content, Fault> {
    // A graph's reader unpacks its two files side by side.
    if !["cnode", "cedge", "gr", "co"].contains(&source.extension().as_str()) {
        source.unpack()?;
    }
    let bytes = source.bytes.as_slice();
    let name = source.stem().to_owned();
    unread::check(&source.shown, &source.extension(), bytes)?;
    match source.extension().as_str() {
        _ if bytes.is_empty() => Err(Fault::new("it is empty")),
        _ if bytes.starts_with(b"PK\x03\x04") => archive::read(&source, parse, notes, progress),
        _ if bytes.starts_with(b"SQLite format 3\0") => {
            let log = source.sibling("gpkg-wal")?;
            geopackage::read(source.bytes, log, source.reading, progress).map(Content::Layers)
        }
        _ if bytes.starts_with(b"PAR1") => Ok(one_layer(
            name,
            parquet::read(source.bytes, source.reading, progress)?,
        )),
        // TIFF in either byte order. The plus marks BigTIFF.
        _ if matches!(
            bytes,
            [b'I', b'I', b'*' | b'+', 0, ..] | [b'M', b'M', 0, b'*' | b'+', ..]
        ) =>
        {
            Ok(one_layer(
                name,
                geotiff::read(bytes, &source.shown, source.reading.within, notes, progress)?,
            ))
        }
        _ if bytes.starts_with(b"fgb\x03") => Ok(one_layer(
            name,
            flatgeobuf::read(bytes, source.reading, progress)?,
        )),
        // Microsoft's compound file, which holds both .xls and encrypted .xlsx.
        _ if bytes.starts_with(b"\xD0\xCF\x11\xE0") => Err(Fault::new(
            "it is an old or password-protected Excel file; save it as .xlsx or CSV",
        )),
        // PBF has no magic bytes, but its first block names its kind at this offset.
        extension if extension == "pbf" || bytes.get(6..15) == Some(b"OSMHeader") => {
            osm::pbf::read(bytes, progress)?.interpret(notes)
        }
        extension if extension == file::EXTENSION || file::looks_like_study(bytes) => {
            let mut study = file::decode(bytes).map_err(|why| Fault::new(why.to_string()))?;
            super::places::older_studies::read_amounts(&mut study);
            Ok(Content::Study(Box::new(study)))
        }
        "cnode" | "cedge" => graph::read_cnode(&source).map(Content::Graph),
        "gr" | "co" => graph::read_dimacs(&source, notes).map(Content::Graph),
        "shp" | "dbf" | "shx" | "prj" => {
            // The index has a header of 100 bytes, and 8 for each shape.
            source.reading.check_rows(
                source
                    .sibling("shx")?
                    .map_or(0, |index| index.len().saturating_sub(100) / 8),
            )?;
            Ok(Content::Layers(vec![shapefile::read(&source)?]))
        }
        _ => text(source, notes, progress),
    }
}

fn one_layer(name: String, layer: Layer) -> Content {
    Content::Layers(vec![Layer { name, ..layer }])
}

fn text(
    source: SourceFile,
    notes: &mut Vec<Warning>,
    progress: &Progress,
) -> Result<Content, Fault> {
    let name = source.stem().to_owned();
    let extension = source.extension();
    let text = decode_table(source.bytes, source.reading.encoding, notes);
    // A text may have a stray control byte or two, and anything else has many.
    let start = || text.trim_end_matches('\0').chars().take(2000);
    let is_binary = start().filter(|&c| c < '\t').count() > 2 + start().count() / 200
        || start().take(2).any(|c| c < '\t');
    let layer = match text.trim_start().bytes().next() {
        _ if is_binary => {
            return Err(Fault::new(format!(
                "it is damaged, or in no format that is known. {KNOWN}"
            )));
        }
        // A CSV may begin with a bracket too. 0x1E begins each record of a GeoJSON sequence.
        Some(first @ (b'{' | b'[' | 0x1E))
            if first != b'['
                || extension.contains("json")
                || text.trim_start()[1..].trim_start().starts_with('{') =>
        {
            match json::read(&text, source.reading, notes)? {
                json::Json::Overpass(mut data) => {
                    if let Some(extent) = source.reading.within {
                        data.nodes.retain(|node| extent.contains(node.position));
                    }
                    return data.interpret(notes);
                }
                json::Json::Features(layer) => *layer,
            }
        }
        Some(b'<') => match xml::root(&text)?.as_str() {
            "osm" => return osm::xml::read(&text, progress)?.interpret(notes),
            "graphml" => graphml::read(&text)?,
            "kml" | "Document" => kml::read(&text, source.reading)?,
            other => {
                return Err(Fault::new(format!(
                    "it is XML of the kind <{other}>. {KNOWN}"
                )));
            }
        },
        _ if [
            "json", "geojson", "osm", "kml", "kmz", "graphml", "gpkg", "parquet", "fgb", "tif",
            "tiff", "ods", "xlsx", "zip",
        ]
        .contains(&extension.as_str()) =>
        {
            return Err(Fault::new(format!(
                "it does not begin as a map or table in a .{extension} file does"
            )));
        }
        _ => {
            row_limit::check_text(&text, source.reading)?;
            let table = read_delimited(&text, progress)?;
            let crs = (0..table.len().min(5))
                .flat_map(|row| table.row(row))
                .find_map(|(_, cell)| super::geometry::system_in(cell));
            Layer {
                table,
                crs,
                ..Layer::default()
            }
        }
    };
    Ok(one_layer(name, layer))
}
