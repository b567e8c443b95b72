//! Work that takes a while, off the window's thread: loading, downloading, saving and asking for a file.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, TryRecvError};
use std::time::{Duration, Instant};

use super::App;
use super::dialogs::{Dialog, PathPrompt};
use super::worker::on_engine;
use crate::progress::Progress;

/// What to do in the window once something is settled.
pub type Then = Box<dyn FnOnce(&mut App) + Send>;
pub type WithPaths = Box<dyn FnOnce(&mut App, Vec<PathBuf>) + Send>;
pub type Failure = Box<dyn std::error::Error + Send + Sync>;

pub struct Job {
    pub title: String,
    pub progress: Arc<Progress>,
    /// A write runs to its end, so that the window can say truly whether the file is there.
    pub can_cancel: bool,
    outcome: Receiver<Then>,
}

#[derive(Default)]
pub struct Jobs(Vec<Job>);

impl Jobs {
    pub fn is_idle(&self) -> bool {
        self.0.is_empty()
    }

    pub fn current(&self) -> Option<&Job> {
        self.0.last()
    }

    /// Its thread is told to stop, and whatever it still produces is dropped.
    pub fn cancel_current(&mut self) {
        if let Some(job) = self.0.pop_if(|job| job.can_cancel) {
            job.progress.cancel();
        }
    }
}

/// A file or files to ask the user for.
pub struct FileRequest {
    pub title: String,
    /// The name to suggest for a new file; `None` asks for existing ones.
    pub new_name: Option<String>,
}

impl App {
    fn spawn(
        &mut self,
        title: &str,
        can_cancel: bool,
        work: impl FnOnce(&Progress) -> Then + Send + 'static,
    ) {
        let (sender, outcome) = mpsc::channel();
        let progress = Arc::new(Progress::default());
        let ctx = self.ctx.clone();
        self.jobs.0.push(Job {
            title: title.to_owned(),
            progress: progress.clone(),
            can_cancel,
            outcome,
        });
        self.ctx.request_repaint();
        std::thread::spawn(move || {
            _ = sender.send(work(&progress));
            ctx.request_repaint();
        });
    }

    /// Runs `work` behind a progress card that can cancel it. A failure becomes a message, and what was open stays open.
    pub(super) fn load<T: Send + 'static>(
        &mut self,
        title: &str,
        work: impl FnOnce(&Progress) -> Result<T, Failure> + Send + 'static,
        then: impl FnOnce(&mut Self, T) + Send + 'static,
    ) {
        self.spawn(title, true, |progress| settle(work(progress), then));
    }

    /// Like [`Self::load`], for a write, which cannot be cancelled.
    pub(super) fn write(
        &mut self,
        title: &str,
        work: impl FnOnce() -> Result<(), Failure> + Send + 'static,
        then: impl FnOnce(&mut Self) + Send + 'static,
    ) {
        self.spawn(title, false, |_| {
            settle(on_engine(work), |app, ()| then(app))
        });
    }

    pub(super) fn finish_jobs(&mut self) {
        let mut finished: Vec<Then> = Vec::new();
        self.jobs.0.retain(|job| {
            let title = job.title.clone();
            match job.outcome.try_recv() {
                Err(TryRecvError::Empty) => return true,
                Ok(then) => finished.push(then),
                Err(TryRecvError::Disconnected) => finished.push(Box::new(move |app| {
                    app.complain(format!("{title} stopped unexpectedly."))
                })),
            }
            false
        });
        finished.into_iter().for_each(|then| then(self));
    }

    /// Asks with the system's dialog, or where the desktop has none, for a typed path.
    pub(super) fn ask_for_files(
        &mut self,
        request: FileRequest,
        then: impl FnOnce(&mut Self, Vec<PathBuf>) + Send + 'static,
    ) {
        // Nobody closes a dialog this fast, so an empty answer within it means that there was no dialog.
        const NO_DIALOG: Duration = Duration::from_millis(700);
        if !self.outside.has_file_dialogs {
            self.dialog = Some(Dialog::Path(PathPrompt::new(request, Box::new(then))));
            return;
        }
        let dialog = rfd::AsyncFileDialog::new().set_title(&request.title);
        let chosen: std::pin::Pin<Box<dyn Future<Output = Option<Vec<rfd::FileHandle>>> + Send>> =
            match &request.new_name {
                None => Box::pin(dialog.pick_files()),
                Some(name) => {
                    let one = dialog.set_file_name(name).save_file();
                    Box::pin(async { one.await.map(|file| vec![file]) })
                }
            };
        let started = Instant::now();
        self.spawn(
            "Waiting for the file dialog",
            true,
            move |_| match pollster::block_on(chosen) {
                Some(files) => Box::new(move |app| {
                    then(
                        app,
                        files.iter().map(|file| file.path().to_owned()).collect(),
                    )
                }),
                None if started.elapsed() < NO_DIALOG => Box::new(|app| {
                    app.outside.has_file_dialogs = false;
                    app.ask_for_files(request, then);
                }),
                None => Box::new(|_| {}),
            },
        );
    }

    /// Asks where to put a new file. A name that ends in none of the `extensions` gets the first.
    pub(super) fn ask_where_to_save(
        &mut self,
        title: &str,
        extensions: Vec<&'static str>,
        then: impl FnOnce(&mut Self, PathBuf) + Send + 'static,
    ) {
        let extension = extensions[0];
        let name = self
            .document
            .as_ref()
            .map(|document| document.name())
            .unwrap_or_default()
            .replace(|c: char| !c.is_alphanumeric() && !" -_".contains(c), "");
        self.ask_for_files(
            FileRequest {
                title: title.to_owned(),
                new_name: Some(format!("{name}.{extension}")),
            },
            move |app, paths| {
                let Some(path) = paths.into_iter().next() else {
                    return;
                };
                let own = path.extension().unwrap_or_default();
                if extensions
                    .iter()
                    .any(|known| own.eq_ignore_ascii_case(known))
                {
                    return then(app, path);
                }
                // The file dialog has asked about replacing the name as typed, and not this one.
                let path = path.with_added_extension(extension);
                if path.exists() {
                    app.dialog = Some(Dialog::Replace(
                        path.clone(),
                        Box::new(|app| then(app, path)),
                    ));
                } else {
                    then(app, path);
                }
            },
        );
    }
}

fn settle<T: Send + 'static>(
    result: Result<T, Failure>,
    then: impl FnOnce(&mut App, T) + Send + 'static,
) -> Then {
    Box::new(|app| match result {
        Ok(value) => then(app, value),
        Err(failure) => app.complain(failure),
    })
}
