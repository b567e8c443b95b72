//! The study as one versioned JSON file.

mod soundness;
mod version_1;

pub use crate::base::disk::looks_like_study;
use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::Study;
use crate::base::disk::Fingerprint;
use crate::base::disk::write_new_file;
use crate::base::disk::{Inputs, STUDY_FORMAT, write_file};

pub const EXTENSION: &str = "cornerlot";

/// Raise this with any change that an older program would misread, migrate the older versions in
/// [`decode`], and keep a file of each in `tests/studies`.
const VERSION: u64 = 4;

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
        "the study is in format version {0}, from a newer Cornerlot; this one reads up to version \
         {VERSION}"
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

pub fn decode(bytes: &[u8]) -> Result<Study, DecodeError> {
    #[derive(Deserialize)]
    struct Header {
        version: u64,
    }

    let fingerprint = Fingerprint::of(bytes);
    // An editor may have added a byte-order mark, which the JSON parser refuses.
    let bytes = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes);
    // The version is read alone first, so that a newer file is reported as newer, not as damaged.
    let version = parse::<Header>(bytes)?.version;
    let mut study: Study = match version {
        0 => return Err(DecodeError::Damaged("there is no version 0".into())),
        1 => parse::<Envelope<version_1::StudyV1>>(bytes)?.study.into(),
        // The later ones only add fields, which an older program would ignore and so answer wrongly.
        2..=VERSION => parse::<Envelope<Study>>(bytes)?.study,
        newer => return Err(DecodeError::Newer(newer)),
    };
    // Until version 4, a candidate's letter was its place in the list.
    if version < 4 {
        study.data.candidates.letter_in_order();
    }
    match soundness::unsound_part(&study) {
        Some(part) => Err(DecodeError::Damaged(format!(
            "a value in its {part} is out of range"
        ))),
        None => {
            study.stamp_saved_results();
            study.data.origin.inputs.study_file = Some(fingerprint);
            Ok(study)
        }
    }
}

fn parse<T: DeserializeOwned>(bytes: &[u8]) -> Result<T, DecodeError> {
    serde_json::from_slice(bytes).map_err(|why| DecodeError::Damaged(why.to_string()))
}

/// Saves the study, but never over a file that this version could not open. Returns what the file now holds.
pub fn save(study: &Study, path: &Path) -> Result<Fingerprint, SaveError> {
    if path.is_file()
        && std::fs::read(path).is_ok_and(|old| !old.is_empty() && decode(&old).is_err())
    {
        return Err(SaveError::Foreign(path.to_owned()));
    }
    overwrite(study, path)
}

/// Whether there is a file at `path` that holds anything other than what is `known` of it.
pub fn has_changed(path: &Path, known: Option<Fingerprint>) -> bool {
    std::fs::read(path).is_ok_and(|bytes| Some(Fingerprint::of(&bytes)) != known)
}

/// Saves the study beside `path`, as "Name (2)" or the next such name that is free.
pub fn save_beside(study: &Study, path: &Path) -> Result<(PathBuf, Fingerprint), SaveError> {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let names = (2..).map(|number| path.with_file_name(format!("{stem} ({number}).{EXTENSION}")));
    let bytes = encode(study, path)?;
    let written = write_new_file(names, |out| out.write_all(&bytes))
        .map_err(|error| SaveError::Io(path.to_owned(), error))?;
    Ok((written, Fingerprint::of(&bytes)))
}

pub fn overwrite(study: &Study, path: &Path) -> Result<Fingerprint, SaveError> {
    let bytes = encode(study, path)?;
    // A study may replace the study that it was opened from, and `save` lets it replace nothing else.
    write_file(path, &Inputs::for_a_study(), |out| out.write_all(&bytes))
        .map_err(|error| SaveError::Io(path.to_owned(), error))?;
    Ok(Fingerprint::of(&bytes))
}

fn encode(study: &Study, path: &Path) -> Result<Vec<u8>, SaveError> {
    let envelope = Envelope {
        format: STUDY_FORMAT.to_owned(),
        version: VERSION,
        study: study.without_stale_results(),
    };
    serde_json::to_vec(&envelope).map_err(|error| SaveError::Io(path.to_owned(), error.into()))
}
