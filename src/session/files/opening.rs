//! Getting a study into the session: from files, a demo, a download or a backup.

use std::path::PathBuf;

use super::autosave::Backup;
use super::defaults::for_the_window;
use super::outcome::{DataChange, Opened, Outcome, Provenance};
use super::preview::Preview;
use crate::base::progress::Progress;
use crate::base::wording::some_of;
use crate::demo::Demo;
use crate::demo::san_diego;
use crate::engine::customers::Clustering;
use crate::import::{self, Dataset, Item, Purpose, apply, is_companion, read_shapes_as_homes};
use crate::session::document::Document;
use crate::session::jobs::{Subject, on_engine};
use crate::session::notice::NoticeKind;
use crate::session::scene::Extras;
use crate::session::unasked::Unasked;
use crate::session::{Destination, Edit, Event, Failure, Prompt, Session, StudySource};
use crate::study::{Study, WarningKind};

impl Session {
    /// Opens a study on this thread. A demo loads in a blink, so the very first frame can have an answer on it.
    pub fn open_now(&mut self, study: Result<Study, impl Into<Failure>>) {
        match study.map_err(Into::into).and_then(|study| {
            Opened::new(
                &for_the_window(study, self.units),
                self.first_extras(),
                &Progress::default(),
            )
        }) {
            Ok(opened) => self.install(*opened, Provenance::BuiltIn),
            Err(failure) => self.complain(failure),
        }
    }

    /// Asks about the newest backup that a window left behind, if there is one.
    pub fn offer_recovery(&mut self) {
        self.prompt = self.autosave.find_orphan().map(Prompt::Recover);
    }

    fn first_extras(&self) -> Extras {
        Extras {
            units: self.units,
            ..Extras::default()
        }
    }

    /// Takes in the result of a job.
    pub(in crate::session) fn finish(&mut self, outcome: Outcome) {
        match outcome {
            Outcome::Read {
                items,
                needs_review: true,
            } => self.events.push(Event::Review(items)),
            Outcome::Read { items, .. } => self.import(items),
            Outcome::Opened(opened, provenance) => self.arrive(*opened, provenance),
            Outcome::Fetched(items) => self.change_data(DataChange::Import(items)),
            Outcome::Changed {
                change,
                base,
                study,
            } => self.finish_change(change, base, study),
            Outcome::Suggested(curves) => {
                let (groups, traits) = curves.suggestion();
                let before = self
                    .study()
                    .map(|study| study.question.clustering)
                    .unwrap_or_default();
                self.edit(Edit::Clustering(Clustering {
                    groups,
                    traits,
                    ..before
                }));
                self.events.push(Event::Suggested(curves));
            }
            Outcome::Saved {
                path,
                on_disk,
                revision,
                then,
            } => self.finish_saving(path, on_disk, revision, then),
            Outcome::ChangedOnDisk(path, then) => {
                self.prompt = Some(Prompt::ChangedOnDisk(path, then))
            }
            Outcome::Drawn(picture) => {
                let caveat = picture.caveat.as_ref().map_or("", |caveat| &caveat.message);
                self.tell(
                    format!(
                        "The picture is on the clipboard, {} × {}. {caveat}",
                        picture.size[0], picture.size[1]
                    )
                    .trim_end(),
                );
                self.events.push(Event::Copy(picture));
            }
            Outcome::Wrote(message) => self.tell(message),
        }
    }

    /// The analyst agreed to leave the open study as it was. Any edit since then needs asking about again.
    fn arrive(&mut self, opened: Opened, provenance: Provenance) {
        if self.has_unsaved_changes() && self.revision() != self.left_at {
            self.arrived = Some((opened, provenance));
            self.prompt = Some(Prompt::Unsaved(Destination::Opened));
        } else {
            self.install(opened, provenance);
        }
    }

    fn install(
        &mut self,
        Opened {
            builder,
            scene,
            extras,
        }: Opened,
        provenance: Provenance,
    ) {
        if matches!(
            provenance,
            Provenance::BuiltIn | Provenance::Download | Provenance::Backup(_)
        ) {
            self.kept.clear();
        }
        self.close();
        let mut document = Document::new(scene.study.clone());
        self.worker
            .adopt(builder, &scene, document.history.revision(), extras);
        let notes = &scene.study.data.origin.notes;
        let has_news = match provenance {
            Provenance::BuiltIn => notes
                .iter()
                .any(|note| note.kind == WarningKind::Incomplete),
            Provenance::Download | Provenance::Files(_) => true,
            Provenance::Saved { .. } | Provenance::Backup(_) => false,
        };
        match provenance {
            Provenance::BuiltIn | Provenance::Download => {}
            Provenance::Files(path) => self.events.push(Event::Used(path)),
            Provenance::Saved { path, has_more } => {
                self.events.push(Event::Used(path.clone()));
                document.path = Some(path);
                document.on_disk = scene.study.data.origin.inputs.study_file;
                document.safe_revision.take_if(|_| has_more);
            }
            Provenance::Backup(backup) => {
                document.path = backup.note.file.as_ref().map(PathBuf::from);
                document.on_disk = backup.note.on_disk;
                document.safe_revision = None;
                self.autosave.adopt(backup);
                self.tell("Your unsaved work is back.");
            }
        }
        self.show_sites(document.path.is_none() && scene.study.data.candidates.len() > 1);
        self.answered = document.history.revision();
        self.unasked = if document.path.is_some() {
            Unasked::NONE_LEFT
        } else {
            Unasked::default()
        };
        self.document = Some(document);
        self.scene = Some(scene);
        if has_news {
            self.tell_of_notes(0);
        }
    }

    fn close(&mut self) {
        self.jobs.cancel_all(Subject::Document(self.document_id));
        self.document_id.0 += 1;
        self.arrived = None;
        self.autosave.discard();
        self.worker.forget();
        self.document = None;
        self.scene = None;
        self.selected = None;
        self.viewport = None;
        self.notice = None;
        self.last_change = None;

        self.prober.point_at(None, None);
        self.events.extend([Event::NewStudy, Event::NewGround]);
    }

    pub(in crate::session) fn leave(&mut self, destination: Destination) {
        if self.has_unsaved_changes() {
            self.prompt = Some(Prompt::Unsaved(destination));
        } else {
            self.go(destination);
        }
    }

    /// Leaves the open study, whatever its state.
    pub(in crate::session) fn go(&mut self, destination: Destination) {
        match destination {
            Destination::Open(StudySource::Demo(Demo::SanDiego))
                if !self.services.is_offline() && !san_diego::is_kept(&self.folders) =>
            {
                self.prompt = Some(Prompt::RealCounty)
            }
            Destination::Open(source) => self.open(source),
            Destination::Opened => {
                if let Some((opened, provenance)) = self.arrived.take() {
                    self.install(opened, provenance);
                }
            }
            Destination::Close => self.close(),
            Destination::Quit => {
                self.has_quit = true;
                self.autosave.discard();
                self.events.push(Event::Quit);
            }
        }
    }

    /// If it fails, what was open stays open.
    fn open(&mut self, source: StudySource) {
        let title = match source {
            StudySource::Demo(_) | StudySource::StandIn => "Opening the demo",
            StudySource::Area(_) => "Downloading",
            StudySource::SanDiego(_) => "Downloading San Diego",
            StudySource::Files(_) | StudySource::SameMap(_) => "Opening",
        };
        let services = self.services.clone();
        let folders = self.folders.clone();
        self.preview = Default::default();
        let slot = self.preview.clone();
        let wake = self.wake.clone();
        let goes_on = self
            .study()
            .is_some_and(|study| study.data.origin.synthetic);
        let extras = self.first_extras();
        let typed_title = self.next_title.take();
        self.load_next_study(title, move |progress| {
            let (mut study, provenance) = match source {
                StudySource::Demo(demo) => (
                    demo.kept_or_built_in(&folders, progress)?,
                    Provenance::BuiltIn,
                ),
                StudySource::StandIn => (san_diego::stand_in()?, Provenance::BuiltIn),
                StudySource::Area(region) => {
                    (services.town(&region, progress)?, Provenance::Download)
                }
                StudySource::SanDiego(as_of) => {
                    let county =
                        san_diego::download_with_people(&services, &folders, as_of, progress);
                    let outcome = if goes_on {
                        " The tour goes on with the synthetic county."
                    } else {
                        ""
                    };
                    (
                        county.map_err(|why| format!("{why}{outcome}"))?,
                        Provenance::BuiltIn,
                    )
                }
                StudySource::SameMap(study) => (study.with_no_question(), Provenance::BuiltIn),
                StudySource::Files(items) => {
                    (on_engine(|| apply(None, &items))?, provenance_of(&items))
                }
            };
            if let Some(typed) = typed_title {
                study.title = typed;
            }
            let study = match provenance {
                Provenance::Saved { .. } => study,
                _ => for_the_window(study, extras.units),
            };
            let opened = std::thread::scope(|scope| {
                scope.spawn(|| {
                    if let Some(preview) =
                        Preview::of(&study.data.roads, &study.data.origin.credits)
                    {
                        _ = slot.set(preview);
                        wake();
                    }
                });
                Opened::new(&study, extras, progress)
            });
            Ok(Outcome::Opened(opened?, provenance))
        });
    }

    /// The newest choice of a study wins.
    fn load_next_study(
        &mut self,
        title: &'static str,
        work: impl FnOnce(&Progress) -> Result<Outcome, Failure> + Send + 'static,
    ) {
        self.jobs.cancel_all(Subject::NextDocument);
        self.left_at = self.revision();
        self.jobs.load(title, Subject::NextDocument, work);
    }

    pub(in crate::session) fn recover(&mut self, backup: Backup) {
        let extras = self.first_extras();
        self.load_next_study("Recovering your work", move |progress| {
            let item = Item::new(
                Dataset::read(backup.path(), progress)?,
                Some(Purpose::Study),
            );
            Ok(Outcome::Opened(
                Opened::new(&apply(None, &[item])?, extras, progress)?,
                Provenance::Backup(backup),
            ))
        });
    }

    pub(in crate::session) fn open_files(&mut self, paths: Vec<PathBuf>, purpose: Option<Purpose>) {
        self.read(move |progress| {
            let mains = paths.iter().filter(|path| !is_companion(path, &paths));
            mains
                .map(|path| {
                    Ok(Item::new(
                        Dataset::read_as(
                            path,
                            purpose.map(Purpose::reading).unwrap_or_default(),
                            progress,
                        )?,
                        purpose,
                    ))
                })
                .collect()
        });
    }

    pub(in crate::session) fn paste(&mut self, text: String) {
        if text.trim().lines().count() < 2 {
            return self.notify(
                NoticeKind::Hint,
                "To paste places, copy their rows together with the row of headers.".to_owned(),
            );
        }
        self.read(move |progress| {
            Ok(vec![Item::new(
                Dataset::parse(
                    import::SourceFile::in_memory(&[("Pasted rows", text.as_bytes())]),
                    progress,
                )?,
                None,
            )])
        });
    }

    /// Reads some files, and has those reviewed that needed a guess.
    pub(in crate::session) fn read(
        &mut self,
        items: impl FnOnce(&Progress) -> Result<Vec<Item>, Failure> + Send + 'static,
    ) {
        let open = self.study().cloned();
        self.jobs.load("Opening", Subject::Files, move |progress| {
            let mut items = on_engine(|| items(progress))?;
            read_shapes_as_homes(&mut items);
            if let Some(study) = open
                && !has(&items, &[Purpose::Study, Purpose::Roads])
            {
                for item in &mut items {
                    item.offer_to_update(&study);
                }
            }
            let needs_review = items
                .iter()
                .any(|item| item.plan.needs_review(&item.dataset));
            Ok(Outcome::Read {
                items,
                needs_review,
            })
        });
    }

    pub(in crate::session) fn import(&mut self, items: Vec<Item>) {
        let items = self.hold_back_incomplete(items);
        self.keep(&items);
        if has(&items, &[Purpose::Study, Purpose::Roads]) {
            self.leave(Destination::Open(StudySource::Files(items)));
        } else if !items.is_empty() {
            self.change_data(DataChange::Import(items));
        }
    }

    fn keep(&mut self, items: &[Item]) {
        for kind in [
            &[Purpose::People, Purpose::PeopleTable][..],
            &[Purpose::CheckIns],
        ] {
            if has(items, kind) || has(items, &[Purpose::Study, Purpose::Roads]) {
                self.kept.retain(|item| !kind.contains(&item.plan.purpose));
                self.kept.extend(
                    items
                        .iter()
                        .filter(|item| kind.contains(&item.plan.purpose))
                        .cloned(),
                );
            }
        }
    }

    /// A saved study has no files to go back to, so it asks for them.
    pub(in crate::session) fn review_people(&mut self) {
        let people: Vec<Item> = self
            .kept
            .iter()
            .filter(|item| item.plan.purpose != Purpose::CheckIns)
            .cloned()
            .collect();
        if people.is_empty() {
            self.apply(crate::session::Command::ChooseFiles(
                "Open the file of people again",
                Some(Purpose::People),
            ));
        } else {
            self.events.push(Event::Review(people));
        }
    }

    /// Adds the files that were waiting, and keeps back those that still lack another.
    fn hold_back_incomplete(&mut self, mut items: Vec<Item>) -> Vec<Item> {
        let mut earlier = std::mem::take(&mut self.waiting);
        earlier.retain(|item| {
            item.plan.purpose == Purpose::Places || !has(&items, &[item.plan.purpose])
        });
        items.append(&mut earlier);
        if has(&items, &[Purpose::Profiles])
            && !has(&items, &[Purpose::CheckIns, Purpose::Study, Purpose::Roads])
        {
            items.extend(
                self.kept
                    .iter()
                    .filter(|item| item.plan.purpose == Purpose::CheckIns)
                    .cloned(),
            );
        }
        read_shapes_as_homes(&mut items);
        let lacks_roads =
            self.document.is_none() && !has(&items, &[Purpose::Study, Purpose::Roads]);
        let lacking =
            match [Purpose::CheckIns, Purpose::Profiles].map(|purpose| has(&items, &[purpose])) {
                _ if lacks_roads => "the roads",
                _ if has(&items, &[Purpose::PeopleTable]) && !has(&items, &[Purpose::People]) => {
                    "the shapes that its counts are for"
                }

                [false, true] => "the check-ins",
                _ => return items,
            };
        let is_held = |item: &Item| {
            lacks_roads
                || matches!(
                    item.plan.purpose,
                    Purpose::CheckIns | Purpose::Profiles | Purpose::PeopleTable
                )
        };
        (self.waiting, items) = items.into_iter().partition(is_held);
        let names = some_of(self.waiting.iter().map(|item| item.dataset.name()));
        self.tell(format!("Read {names}. Now open or drop {lacking}."));
        items
    }
}

fn has(items: &[Item], purposes: &[Purpose]) -> bool {
    items
        .iter()
        .any(|item| purposes.contains(&item.plan.purpose))
}

fn provenance_of(items: &[Item]) -> Provenance {
    match items.iter().min_by_key(|item| item.plan.purpose) {
        Some(item) if item.plan.purpose == Purpose::Study => Provenance::Saved {
            path: item.dataset.file.clone().into(),
            has_more: items.len() > 1,
        },
        Some(item) => Provenance::Files(item.dataset.file.clone().into()),
        None => Provenance::BuiltIn,
    }
}
