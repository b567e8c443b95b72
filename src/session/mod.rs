//! All that the window does, with no window: a [`Session`] applies [`Command`]s, and owns undo, jobs and saving.
//!
//! ```text
//! panel ──Command──▶ Session ──Study──▶ worker ──Scene──▶ panel
//! ```
//!
//! Nothing here waits. Long work runs on other threads, and [`Session::poll`] takes in its results.

mod command;
mod document;
mod edit;
mod files;
mod jobs;
mod last_change;
pub mod lists;
mod notice;
mod probe;
mod putting_right;
mod scene;
#[cfg(test)]
mod tests;
mod unasked;
mod worker;

use crate::download::Servers;
use crate::import;
pub use files::defaults::USUAL_LIKE_MINE;
use last_change::LastChange;
use std::sync::Arc;
use std::time::Duration;

use crate::base::quantity::UnitSystem;
use crate::download::{Folders, Services};
use crate::engine::network::Spot;
use crate::import::{Dataset, Item};
use crate::solver::Attempt;
use crate::study::{PlaceKey, Revision, Study, Viewport};
use document::Document;
use files::autosave::Autosave;
use files::outcome::{DataChange, Opened, Outcome, Provenance};
use files::preview;
use jobs::{DocumentId, Jobs, Subject};
use lists::listing;
use probe::Prober;
use scene::Extras;
use worker::{Trouble, Worker};

pub use command::{Command, Event};
pub use edit::Edit;
pub use files::autosave::BackupNote;
pub use files::destination::{Destination, Export, StudySource};
pub use files::preview::Preview;
pub use files::prompt::{PathRequest, Prompt, Reply};
pub use jobs::{Failure, Job, Wake};
pub use lists::catalogue::MarkCounts;
pub use lists::finder::{Finder, Found, OnChoosing};
pub use notice::{Notice, NoticeButton, NoticeKind};
pub use probe::Probe;
pub use scene::Scene;

/// The open study, and all the work that is under way on it.
pub struct Session {
    /// Where downloads come from.
    pub services: Services,
    folders: Folders,
    document: Option<Document>,
    document_id: DocumentId,
    /// The revision that the scene on screen is for.
    answered: Revision,
    /// The revision at which the analyst last asked for another study.
    left_at: Option<Revision>,
    /// That study, while they are asked what to do with their edits since.
    arrived: Option<(Opened, Provenance)>,
    /// How often a stopped search for a plan has been taken up again.
    attempt: Attempt,
    /// The newest answer. It stays on screen until the next one arrives.
    scene: Option<Arc<Scene>>,
    worker: Worker,
    jobs: Jobs<Outcome>,
    autosave: Autosave,
    preview: preview::PreviewSlot,
    wake: Wake,
    prober: Prober,

    table: Option<listing::Order>,
    shows_sites: bool,
    last_change: Option<LastChange>,
    /// The title that was typed for the study that is being opened.
    next_title: Option<String>,
    unasked: unasked::Unasked,
    selected: Option<PlaceKey>,
    viewport: Option<Viewport>,
    /// `None` follows the map's country.
    units: Option<UnitSystem>,
    shows_search: bool,
    prompt: Option<Prompt>,
    notice: Option<Notice>,
    events: Vec<Event>,
    /// Files that wait for others: places for their roads, or check-ins for their profiles.
    waiting: Vec<Item>,
    /// The files of the open study's people and check-ins, so that their columns can be chosen again, and profiles can follow.
    kept: Vec<Item>,
    /// The time of the last poll, on the caller's clock.
    now: Duration,
    has_quit: bool,
}

impl Session {
    /// `wake` is called, from any thread, when there is something for [`Self::poll`] to take in.
    pub fn new(folders: Folders, services: Services, wake: Wake) -> Self {
        Self {
            worker: Worker::start(wake.clone()),
            jobs: Jobs::new(wake.clone()),
            prober: Prober::start(wake.clone()),

            preview: Default::default(),
            table: None,
            shows_sites: false,
            last_change: None,
            next_title: None,
            unasked: Default::default(),
            services,
            autosave: Autosave::start(folders.data.join("autosave"), wake.clone()),
            wake,
            folders,
            document: None,
            document_id: DocumentId::default(),
            answered: Revision::default(),
            left_at: None,
            arrived: None,
            attempt: Attempt::default(),
            scene: None,
            selected: None,
            viewport: None,
            units: Some(UnitSystem::default()),
            shows_search: false,
            prompt: None,
            notice: None,
            events: Vec::new(),
            waiting: Vec::new(),
            kept: Vec::new(),
            now: Duration::ZERO,
            has_quit: false,
        }
    }

    pub fn document(&self) -> Option<&Document> {
        self.document.as_ref()
    }

    /// The study as it is now, which may be a moment ahead of the scene's.
    pub fn study(&self) -> Option<&Study> {
        Some(self.document.as_ref()?.history.study())
    }

    pub fn scene(&self) -> Option<&Arc<Scene>> {
        self.scene.as_ref()
    }

    /// The selected place. It is always one that exists.
    pub fn selected(&self) -> Option<PlaceKey> {
        self.selected
    }

    /// How the table of places is ordered, if it is open.
    pub fn table(&self) -> Option<&listing::Order> {
        self.table.as_ref()
    }

    /// The roads that are being opened, until they have an answer.
    pub fn preview(&self) -> Option<&Preview> {
        if self.job().is_some() {
            self.preview.get()
        } else {
            None
        }
    }

    /// The point of a road that the pointer was last said to be on.
    pub fn probed_spot(&self) -> Option<Spot> {
        self.prober.spot
    }

    /// The figures of a store at the spot that is being probed.
    pub fn probe(&self) -> Option<&Arc<Probe>> {
        self.prober.result(self.scene.as_ref()?)
    }

    pub fn shows_sites(&self) -> bool {
        self.shows_sites
    }

    pub fn last_change(&self) -> Option<&LastChange> {
        self.last_change.as_ref()
    }

    pub fn shows_search(&self) -> bool {
        self.shows_search
    }

    /// What the user has to answer before the work can go on.
    pub fn prompt(&self) -> Option<&Prompt> {
        self.prompt.as_ref()
    }

    pub fn notice(&self) -> Option<&Notice> {
        self.notice.as_ref()
    }

    /// The newest of the loads and writes that are running.
    pub fn job(&self) -> Option<&Job> {
        self.jobs.current()
    }

    /// While an answer is being worked out: how far it is, and for how long the window has waited.
    pub fn solving(&self) -> Option<(&crate::base::progress::Progress, Duration)> {
        self.worker.is_busy().then(|| {
            (
                self.worker.progress(),
                self.now.saturating_sub(self.worker.idle_at),
            )
        })
    }

    pub fn has_unsaved_changes(&self) -> bool {
        self.document
            .as_ref()
            .is_some_and(Document::has_unsaved_changes)
    }

    /// Whether the window may close.
    pub fn has_quit(&self) -> bool {
        self.has_quit
    }

    /// Whether anything is still being worked out.
    #[cfg(any(test, feature = "bench"))]
    pub fn is_busy(&self) -> bool {
        self.worker.is_busy() || self.job().is_some()
    }

    /// What has happened that the window has to follow.
    pub fn take_events(&mut self) -> Vec<Event> {
        std::mem::take(&mut self.events)
    }

    /// Notes where the map is, to be saved with the study.
    pub fn look_at(&mut self, viewport: Option<Viewport>) {
        self.viewport = viewport;
    }

    pub fn apply(&mut self, command: impl Into<Command>) {
        match command.into() {
            Command::Edit(edit) => self.edit(edit),
            Command::EndGesture => self.on_document(|document| document.history.seal()),
            Command::Retract => self.retract(),
            Command::Undo => {
                // A hint tells of the last edit, and would no longer be true.
                self.notice.take_if(|notice| {
                    notice.button == Some(NoticeButton::Undo) || notice.kind == NoticeKind::Hint
                });
                self.on_document(|document| document.history.undo());
            }
            Command::Redo => self.on_document(|document| document.history.redo()),
            Command::SelectPlace(key) => self.selected = key,
            Command::Select(selection) => {
                self.on_document(|document| *document.history.selection_mut() = selection)
            }
            Command::ShowSearch(shows) => self.shows_search = shows,
            Command::UseUnits(units) => self.units = units,
            Command::UseServers(servers) => self.use_servers(&servers),
            // The two tables share the room under the map.
            Command::Table(order) => {
                self.shows_sites &= order.is_none();
                self.table = order;
            }
            Command::ShowSites(shows) => self.show_sites(shows),

            Command::StopImproving => self.worker.wrap_up(),
            Command::ResumeImproving => self.attempt.0 += 1,
            Command::Probe(spot) => self.prober.point_at(self.scene.as_ref(), spot),
            Command::DownloadPeople(extent) => self.download_people(extent),
            Command::ChooseFiles(title, purpose) => {
                self.prompt = Some(Prompt::Paths(PathRequest::to_open(title, purpose)))
            }
            Command::OpenFiles(paths, purpose) => self.open_files(paths, purpose),
            Command::Reread(path, purpose, encoding) => self.read(move |progress| {
                Ok(vec![Item::new(
                    Dataset::read_as(
                        &path,
                        import::Reading {
                            encoding: Some(encoding),
                            ..purpose.reading()
                        },
                        progress,
                    )?,
                    Some(purpose),
                )])
            }),
            Command::Paste(text) => self.paste(text),
            Command::Import(items) => self.import(items),
            Command::ReviewPeople => self.review_people(),
            Command::Leave(destination) => {
                self.next_title = None;
                self.leave(destination)
            }
            Command::New(source, title) => {
                self.next_title = title;
                match source {
                    Some(source) => self.leave(Destination::Open(source)),
                    None => {
                        self.prompt = Some(Prompt::Paths(PathRequest::to_open(
                            "Open roads and places",
                            None,
                        )))
                    }
                }
            }
            Command::Reproject(crs) => self.change_data(DataChange::Reproject(crs)),
            Command::MakeUpCustomers => self.change_data(DataChange::SyntheticCustomers),
            Command::SuggestClustering => self.suggest_clustering(),
            Command::Save => self.save(None),
            Command::SaveAs => self.save_as(None),
            Command::Export(export) => self.export(export),
            Command::SavePicture(format, options) => self.save_picture(format, options),
            Command::CopyPicture(options) => self.copy_picture(options),
            Command::Reply(reply) => self.reply(reply),
            Command::CancelJob => self.jobs.cancel_current(),
            Command::Notify(kind, text) => self.notify(kind, text),
            Command::DismissNotice => self.notice = None,
        }
        self.follow_study();
    }

    /// Takes in what the other threads have finished. Returns how soon it wants to be called again, unwoken.
    pub fn poll(&mut self, now: Duration) -> Option<Duration> {
        self.now = now;
        while let Some((subject, finished)) = self.jobs.take_finished() {
            // Only a write outlasts its study. Its file is there, but is not the open study's.
            let is_stale = matches!(subject, Subject::Document(id) if id != self.document_id);
            match finished {
                Ok(_) if is_stale => {}
                Ok(outcome) => self.finish(outcome),
                Err(failure) => self.complain(failure),
            }
        }
        if self.job().is_none() && self.preview.get().is_some() {
            self.preview = Default::default();
        }
        self.take_answers();
        self.prober.poll();
        self.follow_study();
        // Not `Option::min`, for which `None` would win over a real deadline.
        self.keep_autosave()
            .into_iter()
            .chain(self.expire_notice())
            .min()
    }

    pub fn servers(&self) -> Servers {
        Servers::load(&self.folders)
    }

    fn use_servers(&mut self, servers: &Servers) {
        if let Err(why) = servers.save(&self.folders) {
            return self.complain(format!(
                "The servers could not be kept in {}: {why}.",
                self.folders.data.display()
            ));
        }
        self.services = Services::new(&self.folders, self.services.is_offline());
    }

    fn show_sites(&mut self, shows: bool) {
        self.shows_sites = shows;
        self.table.take_if(|_| shows);
    }

    fn revision(&self) -> Option<Revision> {
        Some(self.document.as_ref()?.history.revision())
    }

    fn on_document(&mut self, change: impl FnOnce(&mut Document)) {
        if let Some(document) = &mut self.document {
            change(document);
        }
    }

    /// Those that lengths are shown in.
    pub fn units(&self) -> UnitSystem {
        let local = || self.study().map(Study::local_units);
        self.units.or_else(local).unwrap_or_default()
    }

    fn edit(&mut self, edit: Edit) {
        if let Edit::Reach(_) | Edit::TypedReach(_) = edit {
            self.unasked.negatives_then = 0;
        }
        let is_shared = edit.changes_the_data()
            && self
                .study()
                .is_some_and(|study| study.scenarios.count() > 1);
        let had_no_limit = self
            .study()
            .is_some_and(|study| study.question.lookalike.like_mine.is_none());
        match self.document.as_mut().map(|document| document.edit(edit)) {
            Some(Ok(true)) => {
                self.notice.take_if(|notice| {
                    matches!(notice.kind, NoticeKind::Refusal | NoticeKind::Hint)
                        || notice.button.is_some()
                });
                let has_limit_unasked = self
                    .study()
                    .is_some_and(|study| study.question.lookalike.spares_candidates);
                if had_no_limit && has_limit_unasked {
                    self.notify(NoticeKind::Hint, "“Only sites like mine” is now on for the roads. It rules out no candidate.".to_owned());
                } else if is_shared {
                    self.notify(
                        NoticeKind::Hint,
                        "That changed the data, and so every scenario.".to_owned(),
                    );
                }
            }
            Some(Err(failure)) => self.complain(failure),
            Some(Ok(false)) | None => {}
        }
    }

    /// Lets go of what is selected and gone, and asks the worker about the study as it now is.
    fn follow_study(&mut self) {
        if !self.worker.is_busy() {
            self.worker.idle_at = self.now;
        }
        let Some(document) = &mut self.document else {
            return;
        };
        document.forget_deleted_candidates();
        let study = document.history.study();
        self.selected = self
            .selected
            .filter(|&key| study.data.places.get(key).is_some());
        let extras = Extras {
            groups_of: if study.data.customers().is_some() {
                self.selected
            } else {
                None
            },
            search_areas: self.shows_search,
            units: self.units,
            attempt: self.attempt,
            table: self.table.clone(),
            shows_sites: self.shows_sites,
            own_store: self.selected.filter(|&key| study.is_own_store(key)),
        };
        self.worker.ask(study, document.history.revision(), extras);
    }

    fn take_answers(&mut self) {
        while let Some((revision, answer)) = self.worker.take_answer() {
            match answer {
                Ok(scene) if self.put_right(&scene.answer) => {}
                Ok(scene) => {
                    self.answered = revision;
                    self.events.extend(
                        self.scene
                            .as_ref()
                            .and_then(|before| scene.new_focus(before))
                            .map(Event::NewFocus),
                    );
                    self.events.extend(
                        self.scene
                            .as_ref()
                            .and_then(|before| {
                                scene.new_step(before).or_else(|| scene.new_move(before))
                            })
                            .map(Event::NewStep),
                    );
                    // A spot is of one map alone, so the pointer has to say anew where it is.
                    self.prober.point_at(None, None);
                    if self
                        .scene
                        .as_ref()
                        .is_some_and(|before| scene.calls_for_the_table(before))
                    {
                        self.show_sites(true);
                    }
                    // After an undo, the menu names an earlier edit, which is not what changed.
                    let history = self
                        .document
                        .as_ref()
                        .map(|document| &document.history)
                        .filter(|history| history.redo_label().is_none());
                    let edit = history.and_then(|history| history.undo_label());
                    self.last_change = self.scene.as_ref().and_then(|before| {
                        LastChange::next(self.last_change.take(), [before, &scene], edit, self.now)
                    });

                    self.scene = Some(scene);
                }
                Err(Trouble::Cancelled) => {}
                // A later study may be one that works.
                Err(_) if self.worker.is_busy() => {}
                // The study itself has an answer, so no edit is to blame, and none is taken back.
                Err(trouble) if revision == self.answered => {
                    self.complain(trouble);
                }
                Err(trouble) => {
                    self.on_document(|document| document.history.retract());
                    self.complain(format!("{trouble} The change was taken back."));
                }
            }
        }
    }

    fn notify(&mut self, kind: NoticeKind, text: String) {
        self.notice = Some(Notice {
            text,
            kind,
            button: None,
            since: self.now,
        });
    }

    fn notify_with(&mut self, kind: NoticeKind, text: impl Into<String>, button: NoticeButton) {
        self.notice = Some(Notice {
            text: text.into(),
            kind,
            button: Some(button),
            since: self.now,
        });
    }

    fn tell(&mut self, text: impl Into<String>) {
        self.notify(NoticeKind::Done, text.into());
    }

    fn complain(&mut self, error: impl ToString) {
        self.notify(NoticeKind::Error, error.to_string());
    }

    /// A notice that asks for more files stays until they come. Returns how long any other has left.
    fn expire_notice(&mut self) -> Option<Duration> {
        if !self.waiting.is_empty() {
            return None;
        }
        let left = self.notice.as_ref()?.time_left(self.now)?;
        if left.is_zero() {
            self.notice = None;
        }
        Some(left)
    }

    /// For a program that is about to end against its will.
    pub fn back_up_now(&mut self) {
        self.autosave.make_due();
        self.keep_autosave();
    }

    fn keep_autosave(&mut self) -> Option<Duration> {
        if let Some(why) = self.autosave.take_failure() {
            self.complain(format!("Autosave is not working, so save often. {why}"));
        }
        let unsaved = self
            .document
            .as_ref()
            .filter(|document| document.has_unsaved_changes() && !self.has_quit);
        self.autosave.keep(unsaved, self.viewport, self.now)
    }
}
