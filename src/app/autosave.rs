//! A copy of unsaved work that outlives a crash.
//!
//! Each window has its own copy, and holds a lock on a note beside it. The system frees the lock
//! however the program ends, so a copy whose note is unlocked belongs to nobody.

use std::fs::{self, File};
use std::io::{BufReader, Seek, Write};
use std::path::PathBuf;
use std::thread::JoinHandle;
use std::time::SystemTime;

use serde::{Deserialize, Serialize};

use super::App;
use super::document::Document;
use super::opening::Opened;
use crate::download::Folders;
use crate::import::{Dataset, Item, Purpose, apply};
use crate::study::{Study, file};

/// Seconds from the first change that the copy lacks to the next copy.
const DELAY: f64 = 1.0;

/// A copy, and its locked note.
pub struct Copy {
    path: PathBuf,
    note: File,
    pub about: About,
}

/// What a note says.
#[derive(Default, Serialize, Deserialize)]
pub struct About {
    pub name: String,
    pub copied: Option<SystemTime>,
    /// The study's own file.
    file: Option<String>,
}

impl Copy {
    fn claim(path: PathBuf) -> std::io::Result<Self> {
        let note = File::options()
            .read(true)
            .write(true)
            .create(true)
            .truncate(false)
            .open(path.with_extension("lock"))?;
        note.try_lock()?;
        let about = serde_json::from_reader(BufReader::new(&note)).unwrap_or_default();
        Ok(Self { path, note, about })
    }

    pub fn remove(self) {
        drop(self.note);
        for path in [self.path.with_extension("lock"), self.path] {
            _ = fs::remove_file(path);
        }
    }
}

pub struct Autosave {
    folder: PathBuf,
    own: Option<Copy>,
    copied_revision: Option<u64>,
    due: Option<f64>,
    writing: Option<JoinHandle<Result<(), file::SaveError>>>,
    has_complained: bool,
}

impl Autosave {
    pub fn new(folders: &Folders) -> Self {
        Self {
            folder: folders.data.join("autosave"),
            own: None,
            copied_revision: None,
            due: None,
            writing: None,
            has_complained: false,
        }
    }

    /// The newest copy that a window left behind.
    pub fn find_orphan(&self) -> Option<Copy> {
        let paths = fs::read_dir(&self.folder)
            .ok()?
            .flatten()
            .map(|entry| entry.path());
        let mut copies: Vec<PathBuf> = paths
            .filter(|path| {
                path.extension()
                    .is_some_and(|extension| extension == file::EXTENSION)
            })
            .collect();
        copies.sort();
        copies
            .into_iter()
            .rev()
            .find_map(|path| Copy::claim(path).ok())
    }

    pub fn discard(&mut self) {
        _ = self.writing.take().map(JoinHandle::join);
        self.own.take().into_iter().for_each(Copy::remove);
        self.copied_revision = None;
        self.due = None;
    }

    fn begin(&mut self, study: Study, document: &Document) -> std::io::Result<()> {
        fs::create_dir_all(&self.folder)?;
        let name = format!(
            "{}-{}.{}",
            jiff::Timestamp::now().as_nanosecond(),
            std::process::id(),
            file::EXTENSION
        );
        let own = self
            .own
            .take()
            .map_or_else(|| Copy::claim(self.folder.join(name)), Ok)?;
        let Copy { path, note, about } = self.own.insert(own);
        let file = document
            .path
            .as_ref()
            .and_then(|path| path.to_str())
            .map(str::to_owned);
        *about = About {
            name: document.name(),
            copied: Some(SystemTime::now()),
            file,
        };
        note.set_len(0).and_then(|()| note.rewind())?;
        note.write_all(&serde_json::to_vec(about)?)?;
        let path = path.clone();
        self.writing = Some(std::thread::spawn(move || file::overwrite(&study, &path)));
        Ok(())
    }
}

impl App {
    pub(super) fn keep_autosave(&mut self) {
        let finished = self
            .autosave
            .writing
            .take_if(|writing| writing.is_finished());
        let mut failure = finished
            .and_then(|writing| writing.join().ok()?.err())
            .map(|why| why.to_string());
        let unsaved = self
            .document
            .as_ref()
            .filter(|document| document.has_unsaved_changes() && !self.may_close);
        match unsaved.map(|document| (document.history.revision(), document)) {
            None if self.autosave.writing.is_none() => self.autosave.discard(),
            Some((revision, _)) if self.autosave.copied_revision == Some(revision) => {}
            Some((revision, document))
                if self.autosave.writing.is_none()
                    && self.ctx.time()
                        >= *self.autosave.due.get_or_insert(self.ctx.time() + DELAY) =>
            {
                self.autosave.copied_revision = Some(revision);
                self.autosave.due = None;
                failure = self
                    .study_with_view()
                    .and_then(|study| self.autosave.begin(study, document).err())
                    .map(|why| why.to_string());
                self.ctx.request_repaint_after_secs(DELAY as f32);
            }
            _ => self.ctx.request_repaint_after_secs(DELAY as f32 / 2.0),
        }
        if let Some(why) =
            failure.filter(|_| !std::mem::replace(&mut self.autosave.has_complained, true))
        {
            self.complain(format!("Autosave is not working, so save often. {why}"));
        }
    }

    pub(super) fn recover(&mut self, copy: Copy) {
        let path = copy.path.clone();
        let read = move |progress: &_| {
            Opened::new(
                &apply(
                    None,
                    &[Item::new(
                        Dataset::read(&path, progress)?,
                        Some(Purpose::Study),
                    )],
                )?,
                progress,
            )
        };
        self.load("Recovering your work", read, move |app, opened| {
            app.install(opened, copy.about.file.as_ref().map(PathBuf::from));
            app.document
                .iter_mut()
                .for_each(|document| document.safe_revision = None);
            app.autosave.own = Some(copy);
            app.tell("Your unsaved work is back.");
        });
    }
}
