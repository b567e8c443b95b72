//! Getting a study into the window: from files, a demo or a download.

use std::path::PathBuf;
use std::sync::Arc;

use super::dialogs::{Dialog, ImportReview};
use super::document::Document;
use super::jobs::{Failure, FileRequest};
use super::worker::{Extras, Picture, Studio, on_engine};
use super::{App, Launch};
use crate::demo::Demo;
use crate::import::{Dataset, Item, Purpose, apply, is_companion};
use crate::progress::Progress;
use crate::study::Study;

/// A study that is known to work, with its index and first picture.
pub struct Opened {
    studio: Studio,
    picture: Arc<Picture>,
}

impl Opened {
    pub fn new(study: &Study, progress: &Progress) -> Result<Self, Failure> {
        let mut studio = Studio::default();
        let picture = on_engine(|| studio.picture(study, Extras::default(), progress))
            .map_err(|why| format!("{}: {why}.", study.origin.source))?;
        Ok(Self { studio, picture })
    }
}

impl App {
    pub(super) fn open_at_launch(&mut self, Launch { files, demo, .. }: Launch) {
        // A demo loads in a blink, and doing it now means that the very first frame has an answer on it.
        if let Some(demo) = demo.or(files.is_empty().then_some(Demo::Helsinki)) {
            let progress = Progress::default();
            match demo
                .study(&progress)
                .map_err(Failure::from)
                .and_then(|study| Opened::new(&study, &progress))
            {
                Ok(opened) => self.install(opened, None),
                Err(failure) => self.complain(failure),
            }
        }
        if !files.is_empty() {
            self.open_files(files, None);
        }
        self.dialog = self.autosave.find_orphan().map(Dialog::Recover);
    }

    pub(super) fn install(&mut self, Opened { studio, picture }: Opened, path: Option<PathBuf>) {
        let document = Document::new(picture.answer.study.clone(), path);
        self.worker.adopt(
            studio,
            document.history.revision(),
            picture.answer.study.clone(),
        );
        self.map.reset(&picture.answer.study);
        self.autosave.discard();
        self.document = Some(document);
        self.picture = Some(picture);
        self.selected = None;
        self.notice = None;
        self.panels = Default::default();
    }

    /// Replaces the open study with what `make` gives, once any unsaved work is dealt with.
    pub(super) fn replace_study(
        &mut self,
        title: &'static str,
        make: impl FnOnce(&Progress) -> Result<Study, Failure> + Send + 'static,
        then: impl FnOnce(&mut Self) + Send + 'static,
    ) {
        self.when_safe_to_leave(move |app| {
            app.load(
                title,
                |progress| Opened::new(&make(progress)?, progress),
                |app, opened| {
                    app.install(opened, None);
                    then(app);
                },
            );
        });
    }

    pub(super) fn choose_files(&mut self, title: &str, purpose: Option<Purpose>) {
        self.ask_for_files(
            FileRequest {
                title: title.to_owned(),
                new_name: None,
            },
            move |app, paths| app.open_files(paths, purpose),
        );
    }

    pub(super) fn take_dropped_files(&mut self) {
        let dropped: Vec<PathBuf> = self.ctx.input(|input| {
            input
                .raw
                .dropped_files
                .iter()
                .map(|file| file.path().to_owned())
                .collect()
        });
        if !dropped.is_empty() {
            self.open_files(dropped, None);
        }
    }

    pub(super) fn open_files(&mut self, paths: Vec<PathBuf>, purpose: Option<Purpose>) {
        let read = move |progress: &Progress| {
            let mains = paths.iter().filter(|path| !is_companion(path, &paths));
            let items: Vec<Item> = on_engine(|| {
                mains
                    .map(|path| {
                        Dataset::read(path, progress).map(|dataset| Item::new(dataset, purpose))
                    })
                    .collect::<Result<_, _>>()
            })?;
            Ok((
                items
                    .iter()
                    .any(|item| item.plan.needs_review(&item.dataset)),
                items,
            ))
        };
        self.load("Opening", read, |app, (needs_review, items)| {
            match (&mut app.dialog, needs_review) {
                (Some(Dialog::Import(review)), _) => review.add(items),
                (_, true) => app.dialog = Some(Dialog::Import(ImportReview::new(items))),
                (_, false) => app.import(items),
            }
        });
    }

    pub(super) fn import(&mut self, mut items: Vec<Item>) {
        let has = |items: &[Item], purposes: &[Purpose]| {
            items
                .iter()
                .any(|item| purposes.contains(&item.plan.purpose))
        };
        let earlier = std::mem::take(&mut self.waiting)
            .into_iter()
            .filter(|item| {
                item.plan.purpose == Purpose::Places || !has(&items, &[item.plan.purpose])
            });
        items.extend(earlier.collect::<Vec<_>>());
        let begins_study = has(&items, &[Purpose::Study, Purpose::Roads]);
        let lacks =
            match [Purpose::CheckIns, Purpose::Profiles].map(|purpose| has(&items, &[purpose])) {
                _ if !begins_study && self.document.is_none() => Some("the roads"),
                [true, false] => Some("the profiles"),
                [false, true] => Some("the check-ins"),
                _ => None,
            };
        if let Some(lacks) = lacks {
            let is_held = |item: &Item| {
                lacks == "the roads"
                    || matches!(item.plan.purpose, Purpose::CheckIns | Purpose::Profiles)
            };
            (self.waiting, items) = items.into_iter().partition(is_held);
            self.tell(format!(
                "Read {}. Now open or drop {lacks}.",
                crate::wording::some_of(self.waiting.iter().map(|item| item.dataset.name()))
            ));
        }

        if let Some(first) = items
            .iter()
            .find(|item| item.plan.purpose <= Purpose::Roads)
        {
            let path = PathBuf::from(&first.dataset.file);
            let is_saved = first.plan.purpose == Purpose::Study;
            let is_alone = items.len() == 1;
            self.replace_study(
                "Opening",
                move |_| Ok(on_engine(|| apply(None, &items))?),
                move |app| {
                    app.preferences.remember(&path);
                    app.panels.notes_from = (!is_saved).then_some(0);
                    if let Some(document) = app.document.as_mut().filter(|_| is_saved) {
                        document.path = Some(path);
                        document.safe_revision = document.safe_revision.filter(|_| is_alone);
                    }
                },
            );
        } else if let Some(base) = self.study().cloned().filter(|_| !items.is_empty()) {
            let known_notes = base.origin.notes.len();
            self.load(
                "Importing",
                move |_| Ok(on_engine(|| apply(Some(&base), &items))?),
                move |app, imported| {
                    app.edit("import", |study| *study = imported);
                    app.panels.notes_from = Some(known_notes);
                },
            );
        }
    }
}
