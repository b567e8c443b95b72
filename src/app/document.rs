//! The open study, with its history and its file.

use std::path::PathBuf;

use super::App;
use crate::study::{History, Study};

pub struct Document {
    pub history: History,
    pub path: Option<PathBuf>,
    /// The revision that would cost nothing to lose: the one opened, or saved last.
    pub safe_revision: Option<u64>,
}

impl Document {
    pub fn new(study: Study, path: Option<PathBuf>) -> Self {
        let history = History::new(study);
        Self {
            safe_revision: Some(history.revision()),
            history,
            path,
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
}

impl App {
    pub(super) fn has_unsaved_changes(&self) -> bool {
        self.document
            .as_ref()
            .is_some_and(Document::has_unsaved_changes)
    }

    /// An edit that is only a way of looking, such as a step of the tour. It can be undone, but is no work to lose.
    pub(super) fn browse(&mut self, label: &str, change: impl FnOnce(&mut Study)) {
        let was_safe = !self.has_unsaved_changes();
        self.edit(label, change);
        if let Some(document) = self.document.as_mut().filter(|_| was_safe) {
            document.safe_revision = Some(document.history.revision());
        }
    }

    /// The study as it should be saved, with the present view.
    pub(super) fn study_with_view(&self) -> Option<Study> {
        self.study().map(|study| Study {
            view: self.map.camera.map(|camera| camera.view()),
            ..study.clone()
        })
    }

    pub(super) fn update_title(&mut self) {
        let title = match &self.document {
            Some(document) => format!(
                "{}{} — Cornerlot",
                document.name(),
                if document.has_unsaved_changes() {
                    " •"
                } else {
                    ""
                }
            ),
            None => "Cornerlot".to_owned(),
        };
        if title != self.title {
            self.ctx
                .send_viewport_cmd(egui::ViewportCommand::Title(title.clone()));
            self.title = title;
        }
    }
}
