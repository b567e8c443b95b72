//! Rows of attributes, each perhaps with a shape: what every table and GIS format is read into.

use geo::{Centroid, LineString, Polygon};
use geozero::GeomProcessor;
use geozero::error::GeozeroError;

use super::limits::NESTING;
use super::table::Table;
use crate::network::Position;
use crate::search::Outline;

/// One table, sheet or GIS layer of a file, in the file's own coordinates.
#[derive(Debug, Default)]
pub struct Layer {
    /// The layer's or the sheet's own, or else the file's without its extension.
    pub name: String,
    /// The coordinate system, as the file defines it.
    pub crs: Option<String>,
    /// The attributes, as text, with a row for each feature.
    pub table: Table,
    /// One for each row, or none in a plain table.
    pub shapes: Vec<Shape>,
}

/// Any geometry, with collections flattened and Z and M dropped.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Shape {
    /// Those that stand alone, and not the corners of lines or polygons.
    pub points: Vec<Position>,
    /// Each part of a multi-line is a line of its own.
    pub lines: Vec<Vec<Position>>,
    /// Each is an outer ring, then its holes.
    pub polygons: Vec<Outline>,
}

impl Shape {
    pub fn point(position: Position) -> Self {
        Self {
            points: vec![position],
            ..Self::default()
        }
    }

    pub fn positions(&self) -> impl Iterator<Item = Position> + Clone {
        self.points
            .iter()
            .chain(
                self.lines
                    .iter()
                    .chain(self.polygons.iter().flatten())
                    .flatten(),
            )
            .copied()
    }

    /// The one position of a building, a multipoint or a line.
    pub fn centre(&self) -> Option<Position> {
        if !self.positions().all(Position::is_usable) {
            return None;
        }
        let line = |points: &[Position]| {
            LineString::from_iter(points.iter().map(|point| (point.x, point.y)))
        };
        let rings = self
            .polygons
            .iter()
            .filter_map(|outline| Some(Polygon::new(line(outline.first()?), Vec::new())));
        let centre = match self.points[..] {
            [only] => return Some(only),
            [] if self.polygons.is_empty() => {
                geo::MultiLineString::from_iter(self.lines.iter().map(|points| line(points)))
                    .centroid()
            }
            [] => geo::MultiPolygon::from_iter(rings).centroid(),
            _ => geo::MultiPoint::from_iter(self.points.iter().map(|point| (point.x, point.y)))
                .centroid(),
        };
        centre
            .map(|centre| Position::new(centre.x(), centre.y()))
            .filter(|centre| centre.is_usable())
    }

    pub fn from_wkt(text: &str) -> Option<Self> {
        let text = text
            .rsplit_once(';')
            .map_or(text, |(_, after_srid)| after_srid);
        let mut depths = text.bytes().scan(0_isize, |depth, byte| {
            *depth += isize::from(byte == b'(') - isize::from(byte == b')');
            Some(*depth)
        });
        let mut builder = Builder::default();
        (depths.all(|depth| depth <= NESTING as isize)
            && geozero::wkt::read_wkt(&mut text.as_bytes(), &mut builder).is_ok())
        .then_some(builder.shape)
    }

    pub fn from_geopackage(mut blob: &[u8]) -> Result<Self, GeozeroError> {
        let mut builder = Builder::default();
        geozero::wkb::process_gpkg_geom(&mut blob, &mut builder).map(|()| builder.shape)
    }
}

/// Unlike geozero's own, it does not reserve the sizes that a damaged file claims.
#[derive(Default)]
struct Builder {
    shape: Shape,
    line: Option<Vec<Position>>,
    polygon: Option<Outline>,
    depth: usize,
}

type Processed = geozero::error::Result<()>;

impl GeomProcessor for Builder {
    fn xy(&mut self, x: f64, y: f64, _: usize) -> Processed {
        self.line
            .as_mut()
            .unwrap_or(&mut self.shape.points)
            .push(Position::new(x, y));
        Ok(())
    }

    fn empty_point(&mut self, _: usize) -> Processed {
        Ok(())
    }

    fn linestring_begin(&mut self, _: bool, _: usize, _: usize) -> Processed {
        self.line = Some(Vec::new());
        Ok(())
    }

    fn linestring_end(&mut self, _: bool, _: usize) -> Processed {
        self.polygon
            .as_mut()
            .unwrap_or(&mut self.shape.lines)
            .extend(self.line.take().filter(|line| !line.is_empty()));
        Ok(())
    }

    // An arc is read as the line through its points.
    fn circularstring_begin(&mut self, size: usize, index: usize) -> Processed {
        self.linestring_begin(false, size, index)
    }

    fn circularstring_end(&mut self, index: usize) -> Processed {
        self.linestring_end(false, index)
    }

    fn polygon_begin(&mut self, _: bool, _: usize, _: usize) -> Processed {
        self.polygon = Some(Vec::new());
        Ok(())
    }

    fn polygon_end(&mut self, _: bool, _: usize) -> Processed {
        self.shape
            .polygons
            .extend(self.polygon.take().filter(|rings| !rings.is_empty()));
        Ok(())
    }

    fn geometrycollection_begin(&mut self, _: usize, _: usize) -> Processed {
        self.depth += 1;
        if self.depth > NESTING {
            Err(GeozeroError::GeometryFormat)
        } else {
            Ok(())
        }
    }

    fn geometrycollection_end(&mut self, _: usize) -> Processed {
        self.depth = self.depth.saturating_sub(1);
        Ok(())
    }
}
