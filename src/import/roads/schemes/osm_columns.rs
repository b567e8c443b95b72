//! OpenStreetMap's tags as the columns of a layer: from OSMnx, Geofabrik, or GDAL with its `other_tags`.

use rustc_hash::FxHashMap;

use crate::base::quantity::Distance;
use crate::engine::network::{RoadClass, RoadKind};
use crate::import::osm::{Tagged, class_of};
use crate::import::table::RawTable;

const NAMES: [&str; 7] = [
    "name",
    "fullname",
    "streetname",
    "stname",
    "roadname",
    "street",
    "label",
];
/// A line with one of these and no `highway` is something else.
const OTHER_LINES: [&str; 11] = [
    "railway",
    "waterway",
    "aerialway",
    "aeroway",
    "barrier",
    "power",
    "natural",
    "boundary",
    "man_made",
    "building",
    "landuse",
];

/// The layer's columns, by the key that each stands for.
pub struct OsmColumns<'a> {
    table: &'a RawTable,
    columns: FxHashMap<String, usize>,
    /// GDAL packs the tags that have no column into this one.
    other_tags: Option<usize>,
}

/// The column with OpenStreetMap's classes of road, under whatever name.
pub fn highway_column(table: &RawTable) -> Option<usize> {
    let is_osm_class = |cell: &&str| class_of(&cell.to_lowercase()) != Some(RoadClass::Unknown);
    // A column called "type" or "class" may be anything, so nine values in ten must fit.
    let mostly_osm = |&column: &usize| {
        10 * table.cells_of(column).filter(is_osm_class).count() >= 9 * table.len()
    };
    let own = table.column(&["highway", "fclass"]).filter(|&column| {
        table
            .cells_of(column)
            .any(|cell| is_osm_class(&cell) || cell.starts_with('['))
    });
    own.or_else(|| {
        ["roadclass", "type", "class"]
            .iter()
            .filter_map(|name| table.column(&[name]))
            .find(mostly_osm)
    })
}

impl<'a> OsmColumns<'a> {
    pub fn of(table: &'a RawTable) -> Self {
        let mut columns: FxHashMap<String, usize> = table
            .columns
            .iter()
            .map(|name| name.to_lowercase())
            .zip(0..)
            .collect();
        // A shapefile's names stop at ten letters.
        let renamed = [
            ("name", table.column(&NAMES)),
            (
                "highway",
                highway_column(table).or(table.column(&["roadclass"])),
            ),
            (
                "motor_vehicle",
                table.column(&["motor_vehicle", "motor_vehi"]),
            ),
        ];
        for (key, column) in renamed {
            columns.remove(key);
            columns.extend(column.map(|column| (key.to_owned(), column)));
        }
        Self {
            table,
            other_tags: table.column(&["other_tags"]),
            columns,
        }
    }

    fn tag(&self, row: usize, key: &str) -> Option<&'a str> {
        let own = self.table.cell(row, self.columns.get(key).copied());
        if !own.is_empty() {
            return Some(own);
        }
        let packed =
            Some(self.table.cell(row, self.other_tags)).filter(|packed| !packed.is_empty())?;
        // GDAL writes them as PostgreSQL's hstore does: "key"=>"value","key"=>"value".
        packed
            .split_once(&format!("\"{key}\"=>\""))?
            .1
            .split('"')
            .next()
    }

    pub fn is_highway(&self, row: usize) -> bool {
        self.tag(row, "highway").is_some()
    }

    pub fn kind(&self, row: usize, length: impl FnOnce() -> Distance) -> Option<RoadKind> {
        let may_be_other = self.columns.contains_key("highway")
            && !self.is_highway(row)
            && self.tag(row, "route") != Some("ferry");
        if may_be_other
            && (self.other_tags.is_some()
                || OTHER_LINES.iter().any(|key| self.tag(row, key).is_some()))
        {
            return None;
        }
        Tagged(|key: &str| self.tag(row, key)).road_kind(length)
    }
}
