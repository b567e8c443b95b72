//! Rows of attributes, each perhaps with a shape: what every table and GIS format is read into.

use crate::engine::network::Roads;
use crate::study::{Address, Backdrop, Place, Study};
use geo::{Centroid, LineString, Polygon};
use std::sync::Arc;

use super::crs::{self, Crs};
use super::table::RawTable;
use crate::engine::network::Position;
use crate::engine::search::Outline;

/// One table, sheet or GIS layer of a file, in the file's own coordinates.
#[derive(Debug, Default)]
pub struct Layer {
    /// The layer's or the sheet's own, or else the file's without its extension.
    pub name: String,
    /// The coordinate system, as the file defines it.
    pub crs: Option<String>,
    /// The attributes, as text, with a row for each feature.
    pub table: RawTable,
    /// One for each row, or none in a plain table.
    pub shapes: Vec<RowShape>,
    /// The file of a grid whose cells had to be merged, so that it can be read again for one map.
    pub merged_grid: Option<Vec<u8>>,
}

/// Any geometry, with collections flattened and Z and M dropped.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct RowShape {
    /// Those that stand alone, and not the corners of lines or polygons.
    pub points: Vec<Position>,
    /// Each part of a multi-line is a line of its own.
    pub lines: Vec<Vec<Position>>,
    /// Each is an outer ring, then its holes.
    pub polygons: Vec<Outline>,
}

impl RowShape {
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
        // Only the outer rings: a courtyard should not move a building's centre.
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
}

impl Layer {
    /// Whether any row has a shape of its own. A KML file of addresses has none.
    pub fn has_shapes(&self) -> bool {
        self.shapes
            .iter()
            .any(|shape| shape.positions().next().is_some())
    }

    /// The system that it states, or degrees if its shapes fit those.
    pub fn system(&self) -> Option<Crs> {
        match &self.crs {
            Some(definition) => definition.parse().ok(),
            None => crs::look_like_degrees(self.shapes.iter().flat_map(RowShape::positions))
                .then(Crs::degrees),
        }
    }
}

/// The result of parsing a file of any format.
#[derive(Debug)]
pub enum Content {
    Study(Box<Study>),
    /// Vertices and edges, in the file's own coordinates.
    Graph(Roads),
    Osm {
        roads: Arc<Roads>,
        places: Vec<Place>,
        backdrop: Arc<Backdrop>,
        addresses: Arc<Vec<Address>>,
    },
    /// Tables, sheets or GIS layers. There is at least one.
    Layers(Vec<Layer>),
}
