//! An Esri shapefile: the `.shp`, with the `.dbf`, `.prj` and `.cpg` beside it where there are any.

use std::io::Cursor;

use ::shapefile::record::traits::HasXY;
use shapefile::{PolygonRing, Shape as Esri, ShapeReader};

use super::dbf;
use crate::engine::network::Position;
use crate::import::layer::RowShape;
use crate::import::table::decode;
use crate::import::{Fault, Layer, SourceFile};

pub fn read(source: &SourceFile) -> Result<Layer, Fault> {
    let bytes = source.required("shp", "the shapes")?;
    check_records(&bytes)?;
    let damaged = |why: ::shapefile::Error| Fault::damaged("shapefile", why);
    let mut shapes = Vec::new();
    for shape in ShapeReader::new(Cursor::new(&bytes))
        .map_err(damaged)?
        .iter_shapes()
    {
        shapes.push(convert(shape.map_err(|why| {
            damaged(why).at(format!("feature {}", shapes.len() + 1))
        })?));
    }
    let crs = source
        .sibling("prj")?
        .map(decode)
        .filter(|wkt| !wkt.trim().is_empty());
    let mut layer = Layer {
        name: source.stem().to_owned(),
        crs,
        ..Layer::default()
    };
    let Some(records) = source.sibling("dbf")? else {
        for number in 1..=shapes.len() {
            layer.table.begin_row(number);
        }
        return Ok(Layer { shapes, ..layer });
    };
    let code_page = source
        .reading
        .encoding
        .map(|chosen| chosen.name().to_owned())
        .or(source.sibling("cpg")?.map(decode));
    let live = dbf::read(&records, code_page.as_deref(), &mut layer.table)
        .map_err(|fault| fault.at("its .dbf file"))?;
    if live.len() != shapes.len() {
        return Err(Fault::new(format!(
            "it has {} shapes, and its .dbf file has {} records",
            shapes.len(),
            live.len()
        )));
    }
    layer.shapes = shapes
        .into_iter()
        .zip(live)
        .filter(|(_, live)| *live)
        .map(|(shape, _)| shape)
        .collect();
    Ok(layer)
}

/// Checks each record's counts against its size, since the decoder reserves whatever they claim.
fn check_records(bytes: &[u8]) -> Result<(), Fault> {
    let word = |at: usize| bytes.get(at..).and_then(<[u8]>::first_chunk).copied();
    // The records follow a header of 100 bytes.
    let mut start = 100;
    while start + 12 <= bytes.len() {
        // A record's size is big-endian and counts 16-bit words. Its content is little-endian.
        let size = word(start + 4).map_or(0, u32::from_be_bytes) as usize * 2;
        let little =
            |offset: usize| word(start + 8 + offset).map_or(0, u32::from_le_bytes) as usize;
        // The types with Z or M are the plain ones plus 10 or 20.
        let kind = little(0) % 10;
        // The counts of parts and of points follow the type and the bounding box.
        let counts = [little(36), little(40)];
        let parts_fit = || {
            (0..counts[0])
                .map(|part| little(44 + 4 * part))
                .chain([counts[1]])
                .is_sorted()
        };
        // 3 is a polyline, 5 a polygon, 8 a multipoint and 31 a multipatch.
        let fits = match kind {
            3 | 5 => 4 * counts[0] + 16 * counts[1] <= size && parts_fit(),
            8 => 16 * counts[0] <= size,
            _ => little(0) != 31,
        };
        if start + 8 + size > bytes.len() || !fits {
            return Err(Fault::damaged(
                "shapefile",
                "a record does not fit its size, or is a multipatch",
            )
            .at(format!("byte {start}")));
        }
        start += 8 + size;
    }
    Ok(())
}

fn convert(shape: Esri) -> RowShape {
    fn positions<P: HasXY>(points: &[P]) -> Vec<Position> {
        points
            .iter()
            .map(|point| Position::new(point.x(), point.y()))
            .collect()
    }
    fn points<P: HasXY>(points: &[P]) -> RowShape {
        RowShape {
            points: positions(points),
            ..RowShape::default()
        }
    }
    fn lines<P: HasXY>(parts: &[Vec<P>]) -> RowShape {
        RowShape {
            lines: parts.iter().map(|part| positions(part)).collect(),
            ..RowShape::default()
        }
    }

    fn polygons<P: HasXY>(rings: &[PolygonRing<P>]) -> RowShape {
        let (outer, holes): (Vec<_>, Vec<_>) = rings
            .iter()
            .partition(|ring| matches!(ring, PolygonRing::Outer(_)));
        let [outer, holes] =
            [outer, holes].map(|rings| rings.iter().map(|ring| positions(ring.points())).collect());
        let polygons = super::rings::nest(outer, holes);
        RowShape {
            polygons,
            ..RowShape::default()
        }
    }
    match shape {
        Esri::Point(point) => points(&[point]),
        Esri::PointM(point) => points(&[point]),
        Esri::PointZ(point) => points(&[point]),
        Esri::Multipoint(all) => points(all.points()),
        Esri::MultipointM(all) => points(all.points()),
        Esri::MultipointZ(all) => points(all.points()),
        Esri::Polyline(line) => lines(line.parts()),
        Esri::PolylineM(line) => lines(line.parts()),
        Esri::PolylineZ(line) => lines(line.parts()),
        Esri::Polygon(polygon) => polygons(polygon.rings()),
        Esri::PolygonM(polygon) => polygons(polygon.rings()),
        Esri::PolygonZ(polygon) => polygons(polygon.rings()),
        Esri::NullShape | Esri::Multipatch(_) => RowShape::default(),
    }
}
