//! What a job hands back to the session.

use std::path::PathBuf;
use std::sync::Arc;

use super::autosave::Backup;
use crate::base::disk::Fingerprint;
use crate::base::progress::Progress;
use crate::engine::customers::EvalNs;
use crate::import::{Crs, Item};
use crate::session::jobs::on_engine;
use crate::session::scene::{Extras, Scene, SceneBuilder};
use crate::session::{Destination, Failure};
use crate::study::{Revision, Study};

/// The result of one job.
pub enum Outcome {
    Read {
        items: Vec<Item>,
        needs_review: bool,
    },
    Opened(Box<Opened>, Provenance),
    /// Files that were fetched, to be imported as they are.
    Fetched(Vec<Item>),
    /// A change, with the revision that it was tried on and what it made of that.
    Changed {
        change: DataChange,
        base: Revision,
        study: Box<Study>,
    },
    Suggested(Box<EvalNs>),
    Saved {
        path: PathBuf,
        on_disk: Fingerprint,
        revision: Revision,
        then: Option<Destination>,
    },
    /// The study was not saved, since something else has changed its file.
    ChangedOnDisk(PathBuf, Option<Destination>),
    /// For the clipboard.
    Drawn(crate::export::Picture),
    /// Any other file, with what to tell the user.
    Wrote(String),
}

/// A change to a study's data that takes too long for the window's thread.
pub enum DataChange {
    Import(Vec<Item>),
    Reproject(Crs),
    SyntheticCustomers,
}

/// Where a study that was opened came from.
pub enum Provenance {
    BuiltIn,
    Download,
    /// With the file of its roads.
    Files(PathBuf),
    /// Its own file, and whether others were opened with it.
    Saved {
        path: PathBuf,
        has_more: bool,
    },
    Backup(Backup),
}

/// A study that is known to work, with its index and first scene.
pub struct Opened {
    /// It holds the index.
    pub builder: SceneBuilder,
    /// It holds the study.
    pub scene: Arc<Scene>,
    /// What the scene was built with.
    pub extras: Extras,
}

impl Opened {
    pub fn new(study: &Study, extras: Extras, progress: &Progress) -> Result<Box<Self>, Failure> {
        let mut builder = SceneBuilder::default();
        let scene = on_engine(|| builder.build(study, &extras, true, progress))
            .map_err(|why| format!("{}: {why}.", study.data.origin.source))?;
        Ok(Box::new(Self {
            builder,
            scene,
            extras,
        }))
    }
}
