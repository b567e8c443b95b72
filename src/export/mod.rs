//! An answer as a file: a figure, a report or tables. None of it needs a display or a graphics card.

mod basemap;
mod options;
mod pages;
mod render;
mod scripts;
mod sheets;
mod story;
mod svg;
#[cfg(test)]
mod tests;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::answer::Answer;
use crate::base::disk::write_new_file;
use crate::base::disk::{Inputs, write_file};
use crate::base::quantity::Score;
use crate::base::wording::some_of;
use crate::study::{Warning, WarningKind};
use pages::figure;
use pages::report;
use sheets::{for_scripts, write};

pub use sheets::clipboard::tab_separated;
pub use sheets::csv_file::inert;

pub use basemap::Basemap;
pub use options::{Options, Parts, ReportChoices, ReportSection, SheetSubject, Size};
pub use pages::figure::Layout;
#[cfg(any(test, feature = "bench"))]
pub use render::encode_png;
pub use render::rasterise;
pub use sheets::for_scripts::SheetKind;
pub use story::{Block, Story};
pub use svg::Svg;

#[derive(Debug, thiserror::Error)]
#[error("{}: could not be exported: {cause}.", .path.display())]
pub struct ExportError {
    path: PathBuf,
    cause: String,
}

impl ExportError {
    pub fn new(path: &Path, cause: impl ToString) -> Self {
        Self {
            path: path.to_owned(),
            cause: cause.to_string(),
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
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
        match self {
            Self::Png => "png",
            Self::Svg => "svg",
            Self::Pdf => "pdf",
            Self::GeoJson => "geojson",
            Self::Csv => "csv",
            Self::Xlsx => "xlsx",
        }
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

/// A warning of the letters in some pictures that no font here can draw.
fn missing_letters(path: &Path, pictures: &[String]) -> Option<Warning> {
    let missing = scripts::missing_letters(pictures.iter().map(String::as_str));
    let message = format!(
        "{}: no font on this computer can draw {}, so that is left blank. For a script, install its Noto Sans. Emoji are never drawn.",
        path.display(),
        some_of(&missing)
    );
    (!missing.is_empty()).then(|| Warning::new(WarningKind::MissingFont, message))
}

fn missing_tiles(options: &Options) -> Option<Warning> {
    options.lacks_tiles.then(|| {
        Warning::new(
            WarningKind::Incomplete,
            "Map tiles could not be loaded, so it lacks some or all of them.",
        )
    })
}

fn no_geography(answer: &Answer, path: &Path) -> Option<Warning> {
    let message = format!(
        "{}: GeoJSON is in longitude and latitude, and this map has no geography. It holds the map's own x and y, which a GIS will misplace.",
        path.display()
    );
    (!answer.map.network.space.is_globe()).then(|| Warning::new(WarningKind::NoGeography, message))
}

/// What the analyst should know of a file that was written.
pub type Exported = Result<Option<Warning>, ExportError>;

/// A figure's pixels, as premultiplied RGBA.
pub struct Picture {
    pub size: [u32; 2],
    pub rgba: Vec<u8>,
    pub caveat: Option<Warning>,
}

/// The figure on some number of `pixels`, which for a preview are fewer than the options ask for.
pub fn picture(answer: &Answer, options: &Options, pixels: Size) -> Result<Picture, String> {
    options.size.check()?;
    let svg = figure::compose_at(answer, options, pixels, svg::Lettering::Text);
    let (size, rgba) = rasterise(&svg)?;
    Ok(Picture {
        size,
        rgba,
        caveat: missing_tiles(options)
            .or_else(|| missing_letters(Path::new("The picture"), &[svg])),
    })
}

/// Writes what the path's extension asks for. The answer must have its heat and its reasons.
pub fn export(answer: &Answer, path: &Path, options: &Options) -> Exported {
    let (bytes, caveat) = encode(answer, Format::of(path)?, path, options)?;
    save(path, &answer.study.data.origin.inputs, Ok(bytes))?;
    Ok(caveat)
}

/// The same under the next free number in a folder. Returns the path that it got.
pub fn export_numbered(
    answer: &Answer,
    folder: &Path,
    format: Format,
    options: &Options,
) -> Result<(PathBuf, Option<Warning>), ExportError> {
    let (bytes, caveat) = encode(answer, format, folder, options)?;
    let paths =
        (1..).map(|number| folder.join(format!("cornerlot-{number}.{}", format.extension())));
    let path = write_new_file(paths, |out| out.write_all(&bytes))
        .map_err(|cause| ExportError::new(folder, cause))?;
    Ok((path, caveat))
}

/// A file's bytes, and what the analyst should know of them. `path` is for the messages.
fn encode(
    answer: &Answer,
    format: Format,
    path: &Path,
    options: &Options,
) -> Result<(Vec<u8>, Option<Warning>), ExportError> {
    let mut figures = Vec::new();
    if format.is_picture() {
        options
            .size
            .check()
            .map_err(|why| ExportError::new(path, why))?;
        let lettering = if format == Format::Svg {
            svg::Lettering::Outlines
        } else {
            svg::Lettering::Text
        };
        figures.push(figure::compose_at(answer, options, options.size, lettering));
    }
    let sheets = || for_scripts::sheets(answer, options.thresholds(), &options.tables);
    let bytes = match format {
        Format::Png => render::png(&figures[0]),
        Format::Svg => Ok(figures[0].clone().into_bytes()),
        Format::Pdf => render::pdf(&figures, 0.5, &options.title(answer)),
        Format::GeoJson if options.is_trade_areas => write::trade_areas(answer),
        Format::GeoJson => write::geojson(answer, &sheets()),
        Format::Csv => write::csv(answer, &sheets()),
        Format::Xlsx => write::xlsx(answer, &sheets(), options.order.as_ref()),
    };
    let caveat = if format == Format::GeoJson {
        no_geography(answer, path)
    } else {
        missing_tiles(options).or_else(|| missing_letters(path, &figures))
    };
    Ok((
        bytes.map_err(|cause| ExportError::new(path, cause))?,
        caveat,
    ))
}

/// The report's first page as a picture, and how many pages it has.
pub fn report_preview(answer: &Answer, options: &Options) -> Result<(Picture, usize), String> {
    let (page, count) = report::first_page(answer, options).ok_or("it has no page")?;
    let (size, rgba) = rasterise(&page)?;
    Ok((
        Picture {
            size,
            rgba,
            caveat: None,
        },
        count,
    ))
}

/// One PDF with a page on the `subject`, or with none, on each site and candidate.
pub fn export_site_sheets(answer: &Answer, path: &Path, subject: Option<SheetSubject>) -> Exported {
    let options = Options::default();
    let pages = report::site_sheets(answer, &options, subject);
    if pages.is_empty() {
        return Err(ExportError::new(path, "there is no site to make a page of"));
    }
    save_pages(answer, path, &pages, &options)
}

/// One PDF with the recommendation, its sites and an appendix, for each scenario that the answer has.
pub fn export_report(answer: &Answer, path: &Path, options: &Options) -> Exported {
    let pages = report::pages(answer, options);
    save_pages(answer, path, &pages, options)
}

fn save_pages(answer: &Answer, path: &Path, pages: &[String], options: &Options) -> Exported {
    let pdf = render::pdf(pages, 0.75, &options.title(answer));
    save(path, &answer.study.data.origin.inputs, pdf)?;
    Ok(missing_letters(path, pages))
}

/// One PDF with a page to each answer, or PNGs that are numbered after the path's stem.
pub fn export_slides(answers: &[(Arc<Answer>, Options)], path: &Path, inputs: &Inputs) -> Exported {
    let failure = |cause: &str| ExportError::new(path, cause);
    let format = Format::of(path)
        .ok()
        .filter(|format| matches!(format, Format::Pdf | Format::Png))
        .ok_or_else(|| failure("its extension must be pdf or png"))?;
    let paths = slide_paths(path, answers.len());
    check_outputs(&paths, inputs)?;
    let mut slides = Vec::new();
    for (answer, options) in answers {
        options.size.check().map_err(|why| failure(&why))?;
        slides.push(figure::compose(answer, options));
    }
    let caveat = missing_letters(path, &slides);
    if format == Format::Pdf {
        let title = answers
            .first()
            .map(|(answer, options)| options.title(answer))
            .unwrap_or_default();
        return save(path, inputs, render::pdf(&slides, 0.5, &title)).map(|()| caveat);
    }
    // All are drawn before any is written, so that a failure leaves no half of a talk.
    let pictures: Vec<Vec<u8>> = slides
        .iter()
        .map(|slide| render::png(slide))
        .collect::<Result<_, _>>()
        .map_err(|why| failure(&why))?;
    for (path, picture) in paths.iter().zip(pictures) {
        save(path, inputs, Ok(picture))?;
    }
    Ok(caveat)
}

/// The files that [`export_slides`] writes for a path.
pub fn slide_paths(path: &Path, slides: usize) -> Vec<PathBuf> {
    if !Format::of(path).is_ok_and(|format| format == Format::Png) {
        return vec![path.to_owned()];
    }
    let numbered = |number: usize| {
        let mut name = path.file_stem().unwrap_or_default().to_owned();
        name.push(format!("-{number}.png"));
        path.with_file_name(name)
    };
    (1..=slides).map(numbered).collect()
}

/// `x,y,score` for every vertex of the main component.
pub fn export_scores(answer: &Answer, path: &Path) -> Result<(), ExportError> {
    let scores = answer
        .found
        .heat
        .iter()
        .zip(&answer.found.surface)
        .flat_map(|(heat, surface)| surface.at_vertices(heat, &answer.map))
        .map(|score| answer.goal.value(Score(score)).amount);
    write_csv(path, &answer.study.data.origin.inputs, |csv| {
        csv.write_record(["x", "y", "score"])?;
        for (at, score) in answer.map.network.vertices.iter().zip(scores) {
            csv.write_record([at.x, at.y, score].map(|value| value.to_string()))?;
        }
        Ok(())
    })
}

/// Writes the bytes, or says why there are none.
pub fn save(
    path: &Path,
    inputs: &Inputs,
    bytes: Result<Vec<u8>, String>,
) -> Result<(), ExportError> {
    let bytes = bytes.map_err(|cause| ExportError::new(path, cause))?;
    write_file(path, inputs, |out| out.write_all(&bytes))
        .map_err(|cause| ExportError::new(path, cause))
}

/// Writes a plain CSV file, for scripts to read.
pub fn write_csv(
    path: &Path,
    inputs: &Inputs,
    rows: impl FnOnce(&mut csv::Writer<&mut dyn Write>) -> csv::Result<()>,
) -> Result<(), ExportError> {
    let write = |out: &mut dyn Write| {
        let mut csv = csv::Writer::from_writer(out);
        rows(&mut csv)?;
        csv.flush()
    };
    write_file(path, inputs, write).map_err(|cause| ExportError::new(path, cause))
}

/// Refuses, before any is written, the first of the paths that could not be.
pub fn check_outputs(
    paths: impl IntoIterator<Item = impl AsRef<Path>>,
    inputs: &Inputs,
) -> Result<(), ExportError> {
    let mut seen = Vec::new();
    for path in paths {
        let path = path.as_ref();
        inputs
            .check_output(path)
            .map_err(|cause| ExportError::new(path, cause))?;
        let absolute = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        if seen.contains(&absolute) {
            return Err(ExportError::new(
                path,
                "it is named for two outputs, and one would replace the other",
            ));
        }
        seen.push(absolute);
    }
    Ok(())
}
