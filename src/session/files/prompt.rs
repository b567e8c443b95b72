//! What the session has to ask the user. Each question carries what is to be done with its answer.

use std::path::PathBuf;

use super::autosave::Backup;
use crate::import::Purpose;
use crate::session::{Destination, Export};

/// A question that the work waits for.
pub enum Prompt {
    Paths(PathRequest),
    /// Save before leaving? [`Reply::No`] leaves without.
    Unsaved(Destination),
    /// A file is in the way. Replace it?
    Replace(PathBuf, Writing),
    /// The study's file has changed since it was opened. Keep both? [`Reply::No`] replaces it.
    ChangedOnDisk(PathBuf, Option<Destination>),
    /// Recover what a crash left? [`Reply::No`] discards it, and [`Reply::Cancel`] keeps it for later.
    Recover(Backup),
    /// Download the real San Diego? [`Reply::No`] opens the synthetic one.
    RealCounty,
}

/// The user's answer to a [`Prompt`].
pub enum Reply {
    Paths(Vec<PathBuf>),
    Yes,
    No,
    Cancel,
}

/// A file or files to ask the user for.
pub struct PathRequest {
    /// For the dialog.
    pub title: &'static str,
    /// The name to suggest for a new file; `None` asks for existing ones.
    pub new_name: Option<String>,
    pub(in crate::session) purpose: PathsFor,
}

/// What the paths are wanted for.
#[expect(
    clippy::large_enum_variant,
    reason = "there is one at a time, while a file dialog is open"
)]
pub enum PathsFor {
    Reading(Option<Purpose>),
    Writing(Writing),
}

/// What is to be written.
pub enum Writing {
    /// With where to go once it is saved.
    Study(Option<Destination>),
    Export(Export),
}

impl PathRequest {
    pub(in crate::session) fn to_open(title: &'static str, purpose: Option<Purpose>) -> Self {
        Self {
            title,
            new_name: None,
            purpose: PathsFor::Reading(purpose),
        }
    }

    pub(in crate::session) fn to_write(output: Writing, study_name: &str) -> Self {
        let title = match output {
            Writing::Study(_) => "Save the study",
            Writing::Export(Export::File(..)) => "Export",
            Writing::Export(Export::Report(_)) => "Export the report",
            Writing::Export(Export::SiteSheet(_)) => "Export the site's page",
            Writing::Export(Export::Tour(..)) => "Export the tour, as .pdf or .png",
        };
        let stem = study_name.replace(|c: char| !c.is_alphanumeric() && !" -_".contains(c), "");
        Self {
            title,
            new_name: Some(format!("{stem}.{}", output.extensions()[0])),
            purpose: PathsFor::Writing(output),
        }
    }
}

impl Writing {
    /// Those that its file may have. A name with none of them gets the first.
    pub(in crate::session) fn extensions(&self) -> Vec<&'static str> {
        use crate::export::Format;
        match self {
            Self::Study(_) => vec![crate::study::file::EXTENSION],
            Self::Export(Export::File(format, _)) => std::iter::once(*format)
                .chain(Format::ALL)
                .map(Format::extension)
                .collect(),
            Self::Export(Export::Report(_) | Export::SiteSheet(_)) => vec![Format::Pdf.extension()],
            Self::Export(Export::Tour(..)) => {
                vec![Format::Pdf.extension(), Format::Png.extension()]
            }
        }
    }
}
