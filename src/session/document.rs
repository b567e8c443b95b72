//! The open study, with its history and its file.

use super::files::defaults;
use std::path::PathBuf;

use super::{Edit, Failure};
use crate::base::disk::Fingerprint;
use crate::study::{History, Revision, SiteRef, Study, Viewport};

/// A study that is being worked on.
pub struct Document {
    /// The study, and the states that undo goes back to.
    pub history: History,
    /// Its own file, once it has one.
    pub path: Option<PathBuf>,
    /// What that file held when it was last opened or saved here.
    pub on_disk: Option<Fingerprint>,
    /// The revision that would cost nothing to lose: the one opened, or saved last.
    pub safe_revision: Option<Revision>,
}

impl Document {
    pub fn new(study: Study) -> Self {
        let history = History::new(study);
        Self {
            safe_revision: Some(history.revision()),
            history,
            path: None,
            on_disk: None,
        }
    }

    pub fn has_unsaved_changes(&self) -> bool {
        self.safe_revision != Some(self.history.revision())
    }

    pub fn name(&self) -> String {
        let stem = self.path.as_ref().and_then(|path| path.file_stem());
        stem.map_or_else(
            || self.history.study().title.clone(),
            |stem| stem.to_string_lossy().into_owned(),
        )
    }

    /// Makes one undoable change, and returns whether it changed anything. Edits of one kind during
    /// one gesture are one step.
    pub(super) fn edit(&mut self, edit: Edit) -> Result<bool, Failure> {
        if edit.is_whole_gesture() {
            self.history.seal();
        }
        let label = edit.label();
        let stays_safe = edit.is_only_looking() && !self.has_unsaved_changes();
        let mut study = self.history.study().clone();
        let may_add_stores = matches!(edit, Edit::Side(..) | Edit::Replace(..));
        edit.apply(&mut study)?;
        if may_add_stores {
            defaults::follow_stores(self.history.study(), &mut study);
        }
        if study == *self.history.study() {
            return Ok(false);
        }
        self.history.record(label, study);
        if stays_safe {
            self.safe_revision = Some(self.history.revision());
        }
        Ok(true)
    }

    /// A candidate that is gone is neither explained nor compared with, even if undo hands its id out again.
    pub(super) fn forget_deleted_candidates(&mut self) {
        let lots = self.history.study().data.candidates.clone();
        let is_gone =
            |site: &SiteRef| matches!(*site, SiteRef::Candidate(id) if lots.get(id).is_none());
        let selection = self.history.selection_mut();
        selection.versus.take_if(|site| is_gone(site));
        if is_gone(&selection.focus) {
            selection.focus = SiteRef::BEST;
        }
    }

    /// The study as it should be saved.
    pub(super) fn seen_from(&self, viewport: Option<Viewport>) -> Study {
        let mut study = self.history.study().clone();
        study.selection.viewport = viewport;
        study
    }
}
