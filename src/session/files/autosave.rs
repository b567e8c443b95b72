//! A backup of unsaved work that outlives a crash.
//!
//! Each window has its own backup, and holds a lock on a note beside it. The system frees the lock
//! however the program ends, so a backup whose note is unlocked belongs to nobody. One thread does all
//! the writing and removing, in the order it was asked, so the window never waits for the disk.

use std::fs::{self, File};
use std::io::{self, BufReader, Seek, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::JoinHandle;
use std::time::{Duration, SystemTime};

use serde::{Deserialize, Serialize};

use crate::base::disk::Fingerprint;
use crate::session::document::Document;
use crate::session::jobs::{Failure, Wake};
use crate::study::{Revision, Study, Viewport, file};

/// From the first change that the backup lacks to the next backup.
const DELAY: Duration = Duration::from_secs(1);

/// A backup's file, and its locked note.
pub struct Backup {
    path: PathBuf,
    lock: File,
    /// What the note says.
    pub note: BackupNote,
}

/// What is known of a backup without reading it.
#[derive(Default, Serialize, Deserialize)]
pub struct BackupNote {
    /// The study's name.
    pub name: String,
    /// When it was last written.
    pub copied: Option<SystemTime>,
    /// The study's own file.
    pub file: Option<String>,
    /// What that file held.
    pub on_disk: Option<Fingerprint>,
}

impl Backup {
    fn claim(path: PathBuf) -> io::Result<Self> {
        let lock = File::options()
            .read(true)
            .write(true)
            .create(true)
            .truncate(false)
            .open(path.with_extension("lock"))?;
        lock.try_lock()?;
        let note = serde_json::from_reader(BufReader::new(&lock)).unwrap_or_default();
        Ok(Self { path, lock, note })
    }

    fn begin(folder: &Path) -> io::Result<Self> {
        fs::create_dir_all(folder)?;
        let now = jiff::Timestamp::now().as_nanosecond();
        Self::claim(folder.join(format!("{now}-{}.{}", std::process::id(), file::EXTENSION)))
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The note is written in place, since a new file would not be the one that is locked.
    fn write(&mut self, study: &Study, note: &BackupNote) -> Result<(), Failure> {
        self.lock.set_len(0)?;
        self.lock.rewind()?;
        self.lock.write_all(&serde_json::to_vec(note)?)?;
        file::overwrite(study, &self.path)?;
        Ok(())
    }

    pub fn remove(self) {
        drop(self.lock);
        for path in [self.path.with_extension("lock"), self.path] {
            _ = fs::remove_file(path);
        }
    }
}

enum Task {
    Write(Box<Study>, BackupNote),
    Adopt(Backup),
    Discard,
    /// Holds the thread up until the sender is dropped, as a slow disk would.
    #[cfg(test)]
    Stall(Receiver<()>),
    Stop,
}

/// The session's end of the thread.
pub struct Autosave {
    folder: PathBuf,
    tasks: Sender<Task>,
    /// The outcome of each write.
    outcomes: Receiver<Result<(), Failure>>,
    thread: Option<JoinHandle<()>>,
    is_writing: bool,
    has_backup: bool,
    copied_revision: Option<Revision>,
    due: Option<Duration>,
    has_failed: bool,
}

impl Autosave {
    pub fn start(folder: PathBuf, wake: Wake) -> Self {
        let (tasks, inbox) = mpsc::channel();
        let (outbox, outcomes) = mpsc::channel();
        let own_folder = folder.clone();
        let thread = std::thread::spawn(move || serve(&own_folder, inbox, &outbox, &wake));
        Self {
            folder,
            tasks,
            outcomes,
            thread: Some(thread),
            is_writing: false,
            has_backup: false,
            copied_revision: None,
            due: None,
            has_failed: false,
        }
    }

    /// The newest backup that a window left behind.
    pub fn find_orphan(&self) -> Option<Backup> {
        let paths = fs::read_dir(&self.folder)
            .ok()?
            .flatten()
            .map(|entry| entry.path());
        let mut backups: Vec<PathBuf> = paths
            .filter(|path| {
                path.extension()
                    .is_some_and(|extension| extension == file::EXTENSION)
            })
            .collect();
        backups.sort();
        backups
            .into_iter()
            .rev()
            .find_map(|path| Backup::claim(path).ok())
    }

    /// Makes a recovered backup this window's own.
    pub fn adopt(&mut self, backup: Backup) {
        self.has_backup = true;
        _ = self.tasks.send(Task::Adopt(backup));
    }

    pub fn discard(&mut self) {
        if std::mem::take(&mut self.has_backup) {
            _ = self.tasks.send(Task::Discard);
        }
        self.copied_revision = None;
        self.due = None;
    }

    /// Backs up the `unsaved` document when that is due, or with none, discards the backup. Returns how
    /// long it is until the next is due.
    pub fn keep(
        &mut self,
        unsaved: Option<&Document>,
        viewport: Option<Viewport>,
        now: Duration,
    ) -> Option<Duration> {
        let Some(document) = unsaved else {
            self.discard();
            return None;
        };
        let revision = document.history.revision();
        if self.is_writing || self.copied_revision == Some(revision) {
            return None;
        }
        // Later edits do not push the deadline back, so steady editing is still backed up.
        let due = *self.due.get_or_insert(now + DELAY);
        if now < due {
            return Some(due - now);
        }
        let file = document
            .path
            .as_ref()
            .and_then(|path| path.to_str())
            .map(str::to_owned);
        let note = BackupNote {
            name: document.name(),
            copied: Some(SystemTime::now()),
            file,
            on_disk: document.on_disk,
        };
        _ = self
            .tasks
            .send(Task::Write(Box::new(document.seen_from(viewport)), note));
        self.is_writing = true;
        self.has_backup = true;
        self.copied_revision = Some(revision);
        self.due = None;
        None
    }

    /// Makes the next [`Self::keep`] write at once.
    pub fn make_due(&mut self) {
        self.is_writing = false;
        self.due = Some(Duration::ZERO);
    }

    /// Why a backup failed, the first time that one does.
    pub fn take_failure(&mut self) -> Option<Failure> {
        let outcome = self.outcomes.try_recv().ok()?;
        self.is_writing = false;
        let failure = outcome.err()?;
        if self.has_failed {
            return None;
        }
        self.has_failed = true;
        Some(failure)
    }

    #[cfg(test)]
    pub fn stall(&self) -> Sender<()> {
        let (release, held) = mpsc::channel();
        _ = self.tasks.send(Task::Stall(held));
        release
    }
}

/// The program must not end before a backup that was given up is removed.
impl Drop for Autosave {
    fn drop(&mut self) {
        _ = self.tasks.send(Task::Stop);
        _ = self.thread.take().map(JoinHandle::join);
    }
}

fn serve(
    folder: &Path,
    tasks: Receiver<Task>,
    outcomes: &Sender<Result<(), Failure>>,
    wake: &Wake,
) {
    let mut own: Option<Backup> = None;
    for task in tasks {
        match task {
            Task::Write(study, note) => {
                let backup = own
                    .take()
                    .map_or_else(|| Backup::begin(folder), Ok)
                    .map_err(Failure::from);
                _ = outcomes
                    .send(backup.and_then(|backup| own.insert(backup).write(&study, &note)));
                wake();
            }
            Task::Adopt(backup) => own = Some(backup),
            Task::Discard => {
                if let Some(backup) = own.take() {
                    backup.remove();
                }
            }
            #[cfg(test)]
            Task::Stall(held) => _ = held.recv(),
            Task::Stop => return,
        }
    }
}
