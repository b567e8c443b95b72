//! The study as one versioned JSON file.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::{Evidence, MOST_SITES, Study, Tag, write_atomically};
use crate::network::Position;

pub const EXTENSION: &str = "cornerlot";
const FORMAT: &str = "cornerlot-study";
/// Raise this with any change that an older program would misread, migrate the older versions in
/// [`decode`], and keep a file of each in `tests/studies`.
const VERSION: u64 = 1;

#[derive(Serialize, Deserialize)]
struct Envelope<T> {
    format: String,
    version: u64,
    study: T,
}

#[derive(Debug, thiserror::Error)]
pub enum DecodeError {
    #[error("the study is damaged: {0}")]
    Damaged(String),
    #[error(
        "the study is in format version {0}, from a newer Cornerlot; this one reads up to version {VERSION}"
    )]
    Newer(u64),
}

#[derive(Debug, thiserror::Error)]
pub enum SaveError {
    #[error("{}: not overwritten, since it is not a study that this version can open. Save under another name.", .0.display())]
    Foreign(PathBuf),
    #[error("{}: could not be saved: {}", .0.display(), .1)]
    Io(PathBuf, std::io::Error),
}

pub fn looks_like_study(bytes: &[u8]) -> bool {
    bytes[..bytes.len().min(200)]
        .windows(FORMAT.len())
        .any(|window| window == FORMAT.as_bytes())
}

pub fn decode(bytes: &[u8]) -> Result<Study, DecodeError> {
    #[derive(Deserialize)]
    struct Header {
        version: u64,
    }
    let damaged = |error: serde_json::Error| DecodeError::Damaged(error.to_string());
    let bytes = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes);
    match serde_json::from_slice::<Header>(bytes)
        .map_err(damaged)?
        .version
    {
        VERSION => {}
        0 => return Err(DecodeError::Damaged("there is no version 0".into())),
        newer => return Err(DecodeError::Newer(newer)),
    }
    let study = serde_json::from_slice::<Envelope<Study>>(bytes)
        .map_err(damaged)?
        .study;
    match unsound_part(&study) {
        Some(part) => Err(DecodeError::Damaged(format!(
            "a value in its {part} is out of range"
        ))),
        None => Ok(study),
    }
}

fn unsound_part(study: &Study) -> Option<&'static str> {
    let settings = &study.settings;
    let fits = |position: &Position| {
        position.is_usable() && (!study.roads.space.is_globe() || position.fits_degrees())
    };
    let is_size = |size: &f64| (0.0..=Tag::MOST_WEIGHT).contains(size);
    let backdrop_lines = study
        .backdrop
        .patches
        .iter()
        .flat_map(|patch| &patch.outline)
        .chain(&study.backdrop.shores);
    let checks = [
        ("roads", study.roads.is_sound()),
        ("backdrop", backdrop_lines.flatten().all(fits)),
        (
            "places",
            study
                .places
                .iter()
                .all(|(_, place)| fits(&place.position) && place.tag.weight.iter().all(is_size)),
        ),
        (
            "areas",
            study
                .areas
                .iter()
                .flat_map(|area| &area.outlines)
                .flatten()
                .flatten()
                .all(fits),
        ),
        (
            "candidates",
            study
                .candidates
                .iter()
                .all(|candidate| fits(&candidate.position)),
        ),
        (
            "case study",
            study.case_study.iter().all(|case| is_size(&case.influence)),
        ),
        (
            "view",
            study
                .view
                .is_none_or(|view| view.centre.is_usable() && view.scale > 0.0),
        ),
        (
            "settings",
            (1..=MOST_SITES).contains(&settings.top)
                && settings.clustering.groups > 0
                && settings.clustering.traits > 0
                && settings
                    .reach
                    .iter()
                    .chain(&settings.spacing)
                    .all(|&length| length >= 0.0),
        ),
        (
            "customers",
            match &study.evidence {
                Evidence::None => true,
                Evidence::Customers(customers) => customers.is_sound(),
                Evidence::Matrix(matrix) => {
                    matrix.cells.len() == matrix.rows.len() * matrix.columns.len()
                        && matrix.cells.iter().all(is_size)
                }
            },
        ),
    ];
    checks
        .into_iter()
        .find(|(_, sound)| !sound)
        .map(|(part, _)| part)
}

/// Saves the study, but never over a file that this version could not open.
pub fn save(study: &Study, path: &Path) -> Result<(), SaveError> {
    if path.is_file()
        && std::fs::read(path).is_ok_and(|old| !old.is_empty() && decode(&old).is_err())
    {
        return Err(SaveError::Foreign(path.to_owned()));
    }
    overwrite(study, path)
}

pub fn overwrite(study: &Study, path: &Path) -> Result<(), SaveError> {
    let envelope = Envelope {
        format: FORMAT.to_owned(),
        version: VERSION,
        study,
    };
    write_atomically(path, |out| Ok(serde_json::to_writer(out, &envelope)?))
        .map_err(|error| SaveError::Io(path.to_owned(), error))
}
