//! The placemarks of a KML file.

use super::xml::{XmlEvent, walk};
use crate::engine::network::Position;
use crate::import::layer::RowShape;
use crate::import::source::Reading;
use crate::import::{Fault, Layer};

pub fn read(text: &str, reading: Reading) -> Result<Layer, Fault> {
    reading.check_rows(memchr::memmem::find_iter(text.as_bytes(), "</Placemark>").count())?;
    let mut layer = Layer {
        // KML is always in WGS 84.
        crs: Some("EPSG:4326".to_owned()),
        ..Layer::default()
    };
    let mut path: Vec<String> = Vec::new();
    let mut folders = Vec::<String>::new();
    let mut field = String::new();
    let mut placemark = None::<RowShape>;
    walk(text, |step| {
        let (name, value) = match step {
            XmlEvent::Text(_) => return Ok(()),
            XmlEvent::Close(name, value) => (name, value),
            XmlEvent::Open(element) => {
                match (element.name(), &mut placemark) {
                    ("Folder", _) => folders.push(String::new()),
                    ("Data" | "SimpleData", _) => field = element.text("name"),
                    ("Polygon", Some(shape)) => shape.polygons.push(Vec::new()),
                    ("Placemark", None) => {
                        placemark = Some(RowShape::default());
                        layer.table.begin_row(layer.shapes.len() + 1);
                        layer
                            .table
                            .set("folder", folders.last().map_or("", String::as_str))?;
                    }
                    _ => {}
                }
                path.push(element.name().to_owned());
                return Ok(());
            }
        };
        path.pop();
        match (path.last().map_or("", String::as_str), name, &mut placemark) {
            (_, "Folder", _) => drop(folders.pop()),
            ("Folder", "name", _) => {
                if let Some(folder) = folders.last_mut() {
                    value.clone_into(folder);
                }
            }
            (_, "Placemark", _) => layer.shapes.extend(placemark.take()),
            ("Placemark", "description", Some(_)) if !table_in(value).is_empty() => {
                for [column, cell] in table_in(value) {
                    layer.table.set(&column, &cell)?;
                }
            }
            ("Placemark", "name" | "address" | "description", Some(_)) => {
                layer.table.set(name, value)?
            }
            ("Data", "value", Some(_)) | (_, "SimpleData", Some(_)) => {
                layer.table.set(&field, value)?
            }
            (parent, "coordinates", Some(shape)) => {
                match (parent, shape.polygons.last_mut(), positions(value)?) {
                    ("Point", _, points) => shape.points.extend(points),
                    // The outer boundary comes before the holes, which is an outline's order too.
                    ("LinearRing", Some(polygon), ring) => polygon.push(ring),
                    (_, _, line) => shape.lines.push(line),
                }
            }
            _ => {}
        }
        Ok(())
    })?;
    Ok(layer)
}

/// ArcGIS writes a layer's columns as an HTML table, with a name and a value in each row.
fn table_in(html: &str) -> Vec<[String; 2]> {
    let mut rows = Vec::new();
    let mut cells: Vec<String> = Vec::new();
    for piece in html.split('<').skip(1) {
        let (tag, text) = piece.split_once('>').unwrap_or_default();
        match tag
            .split_whitespace()
            .next()
            .unwrap_or_default()
            .to_lowercase()
            .as_str()
        {
            "tr" => cells.clear(),
            "td" | "th" => cells.push(String::new()),
            "/tr" => rows.extend(<[String; 2]>::try_from(std::mem::take(&mut cells))),
            _ => {}
        }
        if let Some(cell) = cells.last_mut() {
            *cell += &quick_xml::escape::unescape(text).unwrap_or(text.into());
        }
    }
    let tidy = |row: [String; 2]| row.map(|text| text.trim().replace("<Null>", ""));
    rows.into_iter()
        .map(tidy)
        .filter(|[column, _]| !column.is_empty())
        .collect()
}

/// `lon,lat[,height]` tuples between white space. Some writers put a space after the commas too.
fn positions(text: &str) -> Result<Vec<Position>, Fault> {
    let tight = text.split(',').map(str::trim).collect::<Vec<_>>().join(",");
    let position = |tuple: &str| {
        let mut numbers = tuple.split(',').map(|number| number.parse().ok());
        Some(Position::new(numbers.next()??, numbers.next()??))
    };
    tight
        .split_whitespace()
        .map(position)
        .collect::<Option<_>>()
        .ok_or_else(|| Fault::new("the coordinates are not pairs of numbers"))
}
