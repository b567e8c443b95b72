//! What a GeoTIFF's bands hold, by the notes that GDAL keeps in it.

use tiff::tags::Tag;

use super::georeference::Grid;
use crate::base::wording::some_of;
use crate::import::error::Fault;
use crate::import::formats::xml::{self, XmlEvent};
use crate::import::guess::{is_among, words};
use crate::import::limits;
use crate::study::{Warning, WarningKind};

const GDAL_METADATA: Tag = Tag::Unknown(42112);
const MOST_BANDS: usize = 128;

/// One value for each cell. The true one is the stored one times `scale`, plus `offset`.
#[derive(Clone)]
pub struct Band {
    pub scale: f64,
    pub offset: f64,
    description: String,
    unit: String,
}

pub fn read(grid: &mut Grid) -> Result<Vec<Band>, Fault> {
    // Red, green and blue; a palette; or those as JPEG keeps them. GDAL calls any three bands of bytes so.
    let is_in_colour = matches!(
        grid.get_tag_u32(Tag::PhotometricInterpretation),
        Ok(2 | 3 | 6)
    );
    if is_in_colour {
        return Err(Fault::new(
            "it is a picture in colour, and its values are no counts of people. Use the grid that it was drawn from",
        ));
    }
    let count = grid.get_tag_u32(Tag::SamplesPerPixel).unwrap_or(1).max(1) as usize;
    limits::check(count, MOST_BANDS, "bands")?;
    let mut bands = vec![
        Band {
            scale: 1.0,
            offset: 0.0,
            description: String::new(),
            unit: String::new()
        };
        count
    ];
    let mut item: Option<(usize, String)> = None;
    xml::walk(
        &grid.get_tag_ascii_string(GDAL_METADATA).unwrap_or_default(),
        |event| {
            match event {
                XmlEvent::Open(tag) => {
                    item = tag
                        .number("sample")
                        .ok()
                        .map(|band| (band, tag.text("role")))
                }
                XmlEvent::Close(_, text) => {
                    if let Some((band, role)) = item.take()
                        && let Some(band) = bands.get_mut(band)
                    {
                        band.set(&role, text);
                    }
                }
                XmlEvent::Text(_) => {}
            }
            Ok(())
        },
    )?;
    Ok(bands)
}

impl Band {
    fn set(&mut self, role: &str, text: &str) {
        match role {
            "scale" => self.scale = text.parse().unwrap_or(1.0),
            "offset" => self.offset = text.parse().unwrap_or(0.0),
            "description" => text.clone_into(&mut self.description),
            "unittype" => text.clone_into(&mut self.unit),
            _ => {}
        }
    }

    /// The name of its column, from 1.
    pub fn name(&self, index: usize) -> String {
        if self.description.is_empty() {
            format!("band {}", index + 1)
        } else {
            self.description.clone()
        }
    }

    /// Whether it, or its file's name, says that it holds people per km². WorldPop's files say so with `pd`.
    pub fn is_density(&self, file: &str) -> bool {
        let about = format!("{} {}", self.description, self.unit);
        words(&about)
            .iter()
            .any(|word| is_among(word, "density km sqkm"))
            || words(file)
                .iter()
                .any(|word| is_among(word, "density dens pd"))
    }
}

/// The bands that add up to the people: the total, or all if they are classes, or else the first.
pub fn of_people(bands: &[Band], notes: &mut Vec<Warning>) -> Vec<usize> {
    if bands.len() == 1 {
        return vec![0];
    }
    let says = |band: &Band, list: &str| {
        words(&band.description)
            .iter()
            .any(|word| is_among(word, list))
    };
    let is_class = |band: &Band| {
        says(band, "age aged ages male female men women m f") && !says(band, "total all median")
    };
    let are_by_sex_too = bands
        .iter()
        .any(|band| says(band, "male female men women m f"))
        && !bands
            .iter()
            .all(|band| says(band, "male female men women m f"));
    let total = bands
        .iter()
        .rposition(|band| says(band, "total population pop people") && !is_class(band));
    let (chosen, what) = if total.is_none() && bands.iter().all(is_class) && !are_by_sex_too {
        (
            (0..bands.len()).collect(),
            "They look like classes, and were added up".to_owned(),
        )
    } else {
        let band = total.unwrap_or(0);
        (
            vec![band],
            format!("Only “{}” was taken for the people", bands[band].name(band)),
        )
    };
    let names = some_of(
        bands
            .iter()
            .enumerate()
            .map(|(index, band)| band.name(index)),
    );
    let message = format!(
        "It has {} bands: {names}. {what}. Any band can be chosen as the column.",
        bands.len()
    );
    notes.push(Warning::new(WarningKind::Column, message).flag("--people-column COL"));
    chosen
}
