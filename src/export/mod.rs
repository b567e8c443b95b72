//! An answer as a file: a figure, a report or tables. None of it needs a display or a graphics card.

mod column;
mod figure;
mod render;
mod report;
mod svg;
mod tables;
#[cfg(test)]
mod tests;
mod write_tables;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::str::FromStr;

pub use figure::headline;
pub use render::{encode_png, rasterise};
pub use svg::Svg;
pub use tables::Table;

use crate::network::Bounds;
use crate::study::{Answer, write_atomically};

#[derive(Debug, thiserror::Error)]
#[error("{}: could not be exported: {cause}.", .path.display())]
pub struct ExportError {
    path: PathBuf,
    cause: String,
}

impl ExportError {
    fn new(path: &Path, cause: impl ToString) -> Self {
        Self {
            path: path.to_owned(),
            cause: cause.to_string(),
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Png,
    Svg,
    Pdf,
    GeoJson,
    Csv,
    Xlsx,
}

impl Format {
    pub const ALL: [Self; 6] = [
        Self::Png,
        Self::Svg,
        Self::Pdf,
        Self::GeoJson,
        Self::Csv,
        Self::Xlsx,
    ];

    pub fn extension(self) -> &'static str {
        ["png", "svg", "pdf", "geojson", "csv", "xlsx"][self as usize]
    }

    pub fn is_picture(self) -> bool {
        matches!(self, Self::Png | Self::Svg | Self::Pdf)
    }

    pub fn of(path: &Path) -> Result<Self, ExportError> {
        let found = Self::ALL.into_iter().find(|format| {
            path.extension()
                .is_some_and(|own| own.eq_ignore_ascii_case(format.extension()))
        });
        found.ok_or_else(|| {
            ExportError::new(
                path,
                "its extension must be png, svg, pdf, geojson, csv or xlsx",
            )
        })
    }
}

/// A picture's width and height in pixels.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Size(pub [u32; 2]);

impl Size {
    pub const SIDES: std::ops::RangeInclusive<u32> = 64..=16_384;
    const MOST_PIXELS: u64 = 140_000_000;

    fn check(self) -> Result<(), String> {
        let Self([width, height]) = self;
        let fits = self.0.iter().all(|side| Self::SIDES.contains(side))
            && u64::from(width) * u64::from(height) <= Self::MOST_PIXELS;
        fits.then_some(()).ok_or(format!("the size {width}x{height} is past the limit: each side may be 64 to 16,384 pixels, and the whole 140 megapixels"))
    }
}

impl Default for Size {
    fn default() -> Self {
        Self([1920, 1080])
    }
}

impl FromStr for Size {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let sides = text
            .split_once(['x', 'X', '×'])
            .and_then(|(width, height)| {
                Some([width.trim().parse().ok()?, height.trim().parse().ok()?])
            });
        sides
            .filter(|sides| !sides.contains(&0))
            .map(Self)
            .ok_or("expected WxH in pixels, such as 1920x1080")
    }
}

#[derive(Debug, Clone, PartialEq, Default)]
pub struct Options {
    pub size: Size,
    pub dark: bool,
    pub miles: bool,
    pub title: Option<String>,
    /// What the map must show. By default, the study's own view, or else its places and sites.
    pub bounds: Option<Bounds>,
    /// By default, all that the answer has.
    pub tables: Vec<Table>,
}

/// Writes what the path's extension asks for. The answer must have its heat and its reasons.
pub fn export(answer: &Answer, path: &Path, options: &Options) -> Result<(), ExportError> {
    let figure = || {
        options
            .size
            .check()
            .map(|()| figure::compose(answer, options))
    };
    let sheets = || tables::sheets(answer, &options.tables);
    let bytes = match Format::of(path)? {
        Format::Png => figure().and_then(|svg| render::png(&svg)),
        Format::Svg => figure().map(String::into_bytes),
        Format::Pdf => figure().and_then(|svg| render::pdf(&[svg], 0.5)),
        Format::GeoJson => write_tables::geojson(answer, &sheets()),
        Format::Csv => write_tables::csv(answer, &sheets()),
        Format::Xlsx => write_tables::xlsx(answer, &sheets()),
    };
    save(path, bytes)
}

/// One PDF with the map, the shortlist, the reasons and the assumptions.
pub fn export_report(answer: &Answer, path: &Path, options: &Options) -> Result<(), ExportError> {
    save(path, render::pdf(&report::pages(answer, options), 0.75))
}

/// `x,y,score` for every vertex of the main component.
pub fn export_scores(answer: &Answer, path: &Path) -> Result<(), ExportError> {
    let scores = answer
        .heat
        .iter()
        .flat_map(|heat| heat.at_vertices(&answer.map));
    write_file(path, |out| {
        writeln!(out, "x,y,score")?;
        answer
            .map
            .network
            .vertices
            .iter()
            .zip(scores)
            .try_for_each(|(at, score)| writeln!(out, "{},{},{score}", at.x, at.y))
    })
}

pub fn save(path: &Path, bytes: Result<Vec<u8>, String>) -> Result<(), ExportError> {
    let bytes = bytes.map_err(|cause| ExportError::new(path, cause))?;
    write_file(path, |out| out.write_all(&bytes))
}

pub fn write_file(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> std::io::Result<()>,
) -> Result<(), ExportError> {
    write_atomically(path, write).map_err(|cause| ExportError::new(path, cause))
}

/// A text cell of a CSV file. A leading quote keeps a spreadsheet from running it as a formula.
pub fn csv_text(text: &str) -> String {
    let is_formula =
        text.starts_with(['=', '+', '-', '@', '\t', '\r']) && text.parse::<f64>().is_err();
    let text = if is_formula {
        format!("'{text}")
    } else {
        text.to_owned()
    };
    if text.contains([',', ';', '"', '\n', '\r']) {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text
    }
}
