//! San Diego County from Overpass, in requests that a public server can finish.
//!
//! Each reply is kept as it comes, so a download that stops goes on from there the next time.

use rustc_hash::FxHashSet;
use serde_json::{Value, json};

use crate::base::progress::Progress;
use crate::download::{DownloadError, Overpass, bbox_setting, dataset_of};
use crate::engine::network::{Extent, Roads};
use crate::import::Dataset;

/// The box that the paper crops California to.
pub const PAPER_BOX: Extent = Extent([-117.8, 32.4, -116.0, 33.5]);
/// The shops are asked for in this many columns and rows of it, each a sixth of a square degree.
const CELLS: [u8; 2] = [4, 3];
/// The main roads are asked for in this many strips, each two thirds of a square degree.
const STRIPS: u8 = 3;
const COUNTY: &str = r#"area[name="San Diego County"][admin_level=6]->.county;"#;

/// The elements of one reply or of several.
pub struct Gathered {
    elements: Vec<Value>,
    /// When the first came.
    pub day: String,
    pub has_shops: bool,
}

impl Gathered {
    /// A street that crosses from one box into another comes with both, and is kept once.
    fn add(&mut self, more: Self) {
        let name = |element: &Value| format!("{}{}", element["type"], element["id"]);
        let mut known: FxHashSet<String> = self.elements.iter().map(name).collect();
        self.elements.extend(
            more.elements
                .into_iter()
                .filter(|element| known.insert(name(element))),
        );
        if self.day.is_empty() {
            self.day = more.day;
        }
    }

    pub fn dataset(&self, progress: &Progress) -> Result<Dataset, DownloadError> {
        dataset_of(
            json!({"elements": self.elements}).to_string().as_bytes(),
            None,
            progress,
        )
    }
}

fn fetch(
    overpass: &Overpass,
    (date, extent): (Option<&str>, Extent),
    selection: &str,
    progress: &Progress,
) -> Result<Gathered, DownloadError> {
    let date = date
        .map(|date| format!(r#"[date:"{date}"]"#))
        .unwrap_or_default();
    let query = format!(
        "[out:json][timeout:180]{date}{};{COUNTY}{selection}",
        bbox_setting(extent)
    );
    overpass.fetch(&query, progress, |reply, day| {
        let mut whole: Value = serde_json::from_slice(reply).unwrap_or_default();
        match whole["elements"].take() {
            Value::Array(elements) if !elements.is_empty() && whole["remark"].is_null() => {
                Ok(Gathered {
                    elements,
                    day,
                    has_shops: false,
                })
            }
            // The reader of replies has the words for what is wrong with one.
            _ => Err(dataset_of(reply, None, progress)
                .err()
                .unwrap_or(DownloadError::NotMapData)),
        }
    })
}

/// The main roads, and the stores of two chains by their `brand:wikidata`.
pub fn chains(
    overpass: &Overpass,
    date: Option<&str>,
    [own, rival]: [&str; 2],
    progress: &Progress,
) -> Result<Gathered, DownloadError> {
    // Few stores had a `brand:wikidata` in January 2019, so they are also asked for by name. Beside
    // a pattern on names the amenity is a pattern too, or the server would start from all fast food.
    let selection = format!(
        r#".county out ids;way[highway~"^(motorway|trunk|primary|secondary)(_link)?$"](area.county);out geom;
        (nwr["brand:wikidata"~"^({own}|{rival})$"](area.county);
        nwr[amenity~"^fast_food$"][name~"^(KFC|Kentucky Fried|McDonald)",i](area.county););out center;"#
    );
    // For a box of a square degree or more the server reads the whole planet's index.
    let Extent([west, south, east, north]) = PAPER_BOX;
    let x = |strip: u8| west + (east - west) * f64::from(strip) / f64::from(STRIPS);
    let mut all = Gathered {
        elements: Vec::new(),
        day: String::new(),
        has_shops: false,
    };
    for strip in 0..STRIPS {
        let extent = Extent([x(strip), south, x(strip + 1), north]);
        let part = format!(
            "The main roads and both chains, part {} of {STRIPS}",
            strip + 1
        );
        all.add(progress.within(part, || {
            fetch(overpass, (date, extent), &selection, progress)
        })?);
    }
    Ok(all)
}

/// Adds the other chains' shops and the streets that they stand on. A failure comes with the part that it stopped at.
pub fn with_shops(
    overpass: &Overpass,
    date: Option<&str>,
    mut all: Gathered,
    main_roads: &Roads,
    progress: &Progress,
) -> Result<Gathered, (String, DownloadError)> {
    // The area is asked for too, so that a cell with no shop can be told from a server with no areas.
    // The tertiary roads join the shops' streets to the main ones.
    const SELECTION: &str = r#".county out ids;
        (nwr[brand][shop](area.county);nwr[brand][amenity~"^(restaurant|fast_food|cafe|bank|pharmacy|fuel)$"](area.county);)->.shops;
        .shops out center;
        (way[highway~"^tertiary(_link)?$"](area.county);
        way(around.shops:100)[highway~"^(residential|unclassified)$"];);out geom;"#;

    let cells = cells(main_roads);
    for (&cell, number) in cells.iter().zip(1..) {
        let part = format!("part {number} of {}", cells.len());
        let reply = progress.within(format!("Other shops, {part}"), || {
            fetch(overpass, (date, cell), SELECTION, progress)
        });
        all.add(reply.map_err(|why| (part, why))?);
    }
    Ok(Gathered {
        has_shops: true,
        ..all
    })
}

/// Those that are not all sea or abroad.
fn cells(roads: &Roads) -> Vec<Extent> {
    let Extent([west, south, east, north]) = PAPER_BOX;
    let x = |column: u8| west + (east - west) * f64::from(column) / f64::from(CELLS[0]);
    let y = |row: u8| south + (north - south) * f64::from(row) / f64::from(CELLS[1]);
    let mut cells = Vec::new();
    for column in 0..CELLS[0] {
        for row in 0..CELLS[1] {
            let cell = Extent([x(column), y(row), x(column + 1), y(row + 1)]);
            if roads.points.iter().any(|&point| cell.contains(point)) {
                cells.push(cell);
            }
        }
    }
    cells
}
