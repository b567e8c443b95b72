//! Finding a table's header under its title, and the names that columns go by.

use super::{Fault, Notation, RawTable, limits, plain};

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
        "länge",
        "laenge",
        "longitudine",
        "lengtegraad",
        "długość",
        "долгота",
        "pituusaste",
        "boylam",
        "経度",
        "经度",
        "經度",
        "경도",
        "خطالطول",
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
        "breite",
        "latitudine",
        "breedtegraad",
        "szerokość",
        "широта",
        "leveysaste",
        "enlem",
        "緯度",
        "纬度",
        "위도",
        "خطالعرض",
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
        "placekey",
        "fsqplaceid",
        "@id",
    ];
    pub const NAME: &[&str] = &[
        "name",
        "title",
        "label",
        "storename",
        "placename",
        "locationname",
        "propertyname",
        "venuename",
        "store",
        "nom",
        "nombre",
        "nome",
        "naam",
        "nazwa",
        "namn",
        "nimi",
        "название",
        "名称",
        "名前",
        "店名",
        "店舗名",
        "이름",
        "상호",
        "الاسم",
    ];
    pub const CATEGORY: &[&str] = &[
        "category",
        "basiccategory",
        "taxonomy",
        "venuecategory",
        "catname",
        "amenity",
        "shop",
        "brand",
        "brands",
        "chain",
        "type",
        "kind",
        "class",
        "fclass",
        "folder",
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
    pub const COST: &[&str] = &[
        "cost",
        "rent",
        "price",
        "monthlyrent",
        "lease",
        "miete",
        "loyer",
        "alquiler",
    ];
    pub const WEIGHT: &[&str] = &[
        "weight",
        "weights",
        "gewicht",
        "poids",
        "peso",
        "waga",
        "вес",
        "权重",
        "權重",
        "重み",
        "가중치",
        "الوزن",
    ];
    pub const ADDRESS: &[&str] = &[
        "address",
        "addr",
        "street",
        "streetaddress",
        "fulladdress",
        "address1",
        "addressline1",
        "adresse",
        "anschrift",
        "strasse",
        "straße",
        "adres",
        "direccion",
        "dirección",
        "endereço",
        "indirizzo",
        "osoite",
    ];
    pub const HOUSE_NUMBER: &[&str] = &[
        "housenumber",
        "houseno",
        "streetnumber",
        "hausnummer",
        "huisnummer",
        "number",
        "nr",
    ];
    pub const TOWN: &[&str] = &[
        "city", "town", "locality", "ort", "stadt", "ville", "ciudad", "cidade",
    ];
    pub const POSTCODE: &[&str] = &["zip", "zipcode", "postcode", "postalcode", "plz"];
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

/// Whether the row has two numbers with decimals, as no header has. Pasted rows often come without one.
fn holds_coordinates(row: &[String]) -> bool {
    let numbers = row
        .iter()
        .filter_map(|cell| super::cells::typed_number(cell));
    numbers.filter(|number| number.fract() != 0.0).count() >= 2
}

/// The names of a header that may take two rows, as with merged cells, and the last of its rows.
fn whole_header(head: &[(usize, Vec<String>)], header: usize) -> (Vec<String>, usize) {
    let cell = |row: usize, column: usize| head[row].1.get(column).map_or("", String::as_str);
    let is_pair = |upper: usize| {
        let (Some((upper_number, above)), Some((lower_number, below))) =
            (head.get(upper), head.get(upper + 1))
        else {
            return false;
        };
        let columns = || 0..above.len().max(below.len());
        let are_words = above
            .iter()
            .chain(below)
            .all(|cell| super::cells::typed_number(cell).is_none());
        // Two of three signs: each row has a gap where the other has a name, and the lower one has known names.
        let fills = |own: usize, other: usize| {
            columns().any(|column| !cell(own, column).is_empty() && cell(other, column).is_empty())
        };
        let is_title = above.iter().filter(|cell| !cell.is_empty()).count() < 2;
        let has_more = head.len() > upper + 2;
        *lower_number == upper_number + 1
            && has_more
            && are_words
            && !is_title
            && [
                fills(upper, upper + 1),
                fills(upper + 1, upper),
                known_names(below) >= 2,
            ]
            .into_iter()
            .filter(|&sign| sign)
            .count()
                >= 2
    };
    let Some(upper) = header
        .checked_sub(1)
        .into_iter()
        .chain([header])
        .find(|&upper| is_pair(upper))
    else {
        return (head[header].1.clone(), header);
    };
    let name = |column: usize| match (cell(upper, column), cell(upper + 1, column)) {
        (above, "") => above.to_owned(),
        (above, remark) if remark.starts_with('(') => format!("{above} {remark}").trim().to_owned(),
        (_, below) => below.to_owned(),
    };
    (
        (0..head[upper].1.len().max(head[upper + 1].1.len()))
            .map(name)
            .collect(),
        upper + 1,
    )
}

/// Takes a file's rows in order, and works out which is the header.
#[derive(Default)]
pub struct TableBuilder {
    head: Vec<(usize, Vec<String>)>,
    table: RawTable,
}

impl TableBuilder {
    /// A builder for a workbook's sheet, where a cell past the header's last is a note and gets a
    /// column. In a text file it means a stray separator, and the row is left out.
    pub fn for_grid() -> Self {
        Self {
            table: RawTable {
                is_grid: true,
                ..RawTable::default()
            },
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
        while self.table.is_grid && width > self.table.columns.len() {
            self.table
                .columns
                .push(format!("column {}", self.table.columns.len() + 1));
        }
        if width > self.table.columns.len() {
            self.table.overlong.push(number as u32);
        } else {
            self.table.begin_row(number);
            for (cell, column) in cells.zip(0..) {
                self.table.push(column, cell);
            }
        }
        Ok(())
    }

    fn settle(&mut self) -> Result<(), Fault> {
        let head = std::mem::take(&mut self.head);
        if let Some(names) = head
            .first()
            .and_then(|(_, row)| super::published::header_of(row))
            && !self.table.has_header
        {
            return self.begin(names.map(str::to_owned).collect(), &head);
        }
        let filled = |row: &[String]| row.iter().filter(|cell| !cell.is_empty()).count();
        let mut widths: Vec<usize> = head.iter().map(|(_, row)| filled(row)).collect();
        widths.sort_unstable();
        let usual = widths.get(widths.len() / 2).copied().unwrap_or(0);
        let by_names = head.iter().position(|(_, row)| known_names(row) >= 2);
        // With no known names, the header is the first row that is four fifths as full as the
        // median one, which a title is not. Its corner may be empty, as in a matrix.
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
        let (names, first_row) = if by_names.is_none() && holds_coordinates(&head[header].1) {
            (
                vec![String::new(); head.iter().map(|(_, row)| row.len()).max().unwrap_or(0)],
                header,
            )
        } else {
            let (names, last) = whole_header(&head, header);
            (names, last + 1)
        };
        self.begin(
            names.iter().enumerate().map(name).collect(),
            &head[first_row..],
        )
    }

    /// From here on `add` stores rows, so those that were `held` back go through it again.
    fn begin(&mut self, columns: Vec<String>, held: &[(usize, Vec<String>)]) -> Result<(), Fault> {
        self.table.columns = columns;
        self.table.has_header = true;
        for (number, row) in held {
            self.add(*number, row.iter().map(String::as_str))?;
        }
        Ok(())
    }

    /// `usual` is the notation where no cell shows one.
    pub fn finish(mut self, usual: Notation) -> Result<RawTable, Fault> {
        self.settle()?;
        self.table.notation = Notation::shown_by(self.table.cells.iter()).unwrap_or(usual);
        Ok(self.table)
    }
}
