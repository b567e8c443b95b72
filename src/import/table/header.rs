//! Finding a table's header under its title, and the names that columns go by.

use super::{Fault, Notation, Table, limits, plain};

/// The header is looked for among this many rows that are not empty.
pub const HEAD_ROWS: usize = 30;

/// The usual spellings of each column, the likeliest first.
pub mod names {
    pub const X: &[&str] = &[
        "lon",
        "longitude",
        "lng",
        "long",
        "x",
        "easting",
        "xcoord",
        "xcoordinate",
        "pointx",
        "londd",
        "longitudedeg",
        "longitud",
        "längengrad",
    ];
    pub const Y: &[&str] = &[
        "lat",
        "latitude",
        "y",
        "northing",
        "ycoord",
        "ycoordinate",
        "pointy",
        "latdd",
        "latitudedeg",
        "latitud",
        "breitengrad",
    ];
    pub const POSITION: &[&str] = &[
        "wkt",
        "geometry",
        "geom",
        "thegeom",
        "wkbgeometry",
        "wkb",
        "way",
        "shape",
        "latlon",
        "latlng",
        "latlong",
        "latitudelongitude",
        "lonlat",
        "lnglat",
        "longlat",
        "xy",
        "coordinates",
        "coords",
        "position",
        "location",
        "point",
        "gps",
    ];
    pub const ID: &[&str] = &[
        "id",
        "placeid",
        "poiid",
        "venueid",
        "storeid",
        "businessid",
        "locationid",
        "poi",
        "osmid",
        "fsqplaceid",
        "@id",
    ];
    pub const NAME: &[&str] = &[
        "name",
        "title",
        "label",
        "storename",
        "placename",
        "venuename",
        "store",
    ];
    pub const CATEGORY: &[&str] = &[
        "category", "catname", "amenity", "shop", "brand", "chain", "type", "kind", "class",
        "fclass", "folder",
    ];
    pub const USER: &[&str] = &[
        "user",
        "userid",
        "customer",
        "customerid",
        "uid",
        "person",
        "personid",
        "member",
        "memberid",
    ];
    pub const PLACE: &[&str] = &[
        "poi",
        "poiid",
        "place",
        "placeid",
        "venue",
        "venueid",
        "store",
        "storeid",
        "businessid",
        "locationid",
    ];
    pub const PEOPLE: &[&str] = &[
        "population",
        "pop",
        "totalpopulation",
        "totalpop",
        "totpop",
        "poptotal",
        "people",
        "persons",
        "residents",
        "inhabitants",
        "popest",
        "p1001n",
        "p0010001",
        "p001001",
        "b01003001e",
        "b01003e001",
        "b01001001e",
        "dp050001e",
        "einwohner",
        "bevölkerung",
        "inwoners",
        "habitants",
        "habitantes",
        "abitanti",
        "poblacion",
        "población",
        "pobtot",
        "populacao",
        "população",
        "popolazione",
        "befolkning",
        "väestö",
        "vaesto",
        "ludność",
        "население",
        "人口",
        "인구",
        "count",
        "customers",
    ];
    pub const COST: &[&str] = &["cost", "rent", "price", "monthlyrent", "lease"];
    pub(super) const ALL: [&[&str]; 7] = [X, Y, POSITION, ID, NAME, USER, PLACE];
}

/// How many of the cells are names of known columns.
pub fn known_names(row: &[String]) -> usize {
    row.iter()
        .map(|cell| plain(cell))
        .filter(|cell| {
            names::ALL
                .iter()
                .any(|names| names.contains(&cell.as_str()))
        })
        .count()
}

/// Takes a file's rows in order, and works out which is the header.
#[derive(Default)]
pub struct TableBuilder {
    head: Vec<(usize, Vec<String>)>,
    table: Table,
    is_grid: bool,
}

impl TableBuilder {
    /// In a sheet, a cell past the header is a note beside the table. In text, it means that a stray
    /// separator has shifted the row.
    pub fn for_grid() -> Self {
        Self {
            is_grid: true,
            ..Self::default()
        }
    }

    pub fn add<'a>(
        &mut self,
        number: usize,
        cells: impl Iterator<Item = &'a str> + Clone,
    ) -> Result<(), Fault> {
        let Some(width) = cells
            .clone()
            .enumerate()
            .filter(|(_, cell)| !cell.trim().is_empty())
            .last()
            .map(|(last, _)| last + 1)
        else {
            return Ok(());
        };
        limits::check(width, limits::COLUMNS, "columns")
            .map_err(|fault| fault.at(format!("row {number}")))?;
        if !self.table.has_header {
            self.head
                .push((number, cells.map(|cell| cell.trim().to_owned()).collect()));
            return if self.head.len() == HEAD_ROWS {
                self.settle()
            } else {
                Ok(())
            };
        }
        while self.is_grid && width > self.table.columns.len() {
            self.table
                .columns
                .push(format!("column {}", self.table.columns.len() + 1));
        }
        if width > self.table.columns.len() {
            self.table.overlong.push(number as u32);
        } else {
            self.table.begin_row(number);
            cells
                .zip(0..)
                .for_each(|(cell, column)| self.table.push(column, cell));
        }
        Ok(())
    }

    fn settle(&mut self) -> Result<(), Fault> {
        let head = std::mem::take(&mut self.head);
        let filled = |row: &[String]| row.iter().filter(|cell| !cell.is_empty()).count();
        let mut widths: Vec<usize> = head.iter().map(|(_, row)| filled(row)).collect();
        widths.sort_unstable();
        let usual = widths.get(widths.len() / 2).copied().unwrap_or(0);
        let by_names = head.iter().position(|(_, row)| known_names(row) >= 2);
        let by_width = head.iter().position(|(_, row)| {
            filled(row) >= usual.min(2)
                && (filled(row) + usize::from(row[0].is_empty())) * 5 >= usual * 4
        });
        let Some(header) = by_names.or(by_width) else {
            return Ok(());
        };
        let name = |(index, name): (usize, &String)| {
            if name.is_empty() {
                format!("column {}", index + 1)
            } else {
                name.clone()
            }
        };
        self.table.columns = head[header].1.iter().enumerate().map(name).collect();
        self.table.has_header = true;
        head[header + 1..]
            .iter()
            .try_for_each(|(number, row)| self.add(*number, row.iter().map(String::as_str)))
    }

    /// `usual` is the notation where no cell shows one.
    pub fn finish(mut self, usual: Notation) -> Result<Table, Fault> {
        self.settle()?;
        self.table.notation = Notation::shown_by(self.table.cells.iter()).unwrap_or(usual);
        Ok(self.table)
    }
}
