//! Asking for files: with the system's dialog, or where the desktop has none, as a typed path.

use std::path::PathBuf;
use std::pin::Pin;
use std::sync::mpsc::{self, Receiver, TryRecvError};
use std::time::{Duration, Instant};

use egui::Context;

use super::modal::{DialogChoice, line, modal};
use super::prompts::progress_card;
use crate::app::{Commands, View, widgets};
use crate::base::progress::Progress;
use crate::session::{PathRequest, Prompt, Reply};

/// An empty answer this soon is taken to mean that the dialog failed. If the user did close it
/// that fast, the offer to type a path takes only one key to dismiss.
const NO_DIALOG: Duration = Duration::from_secs(2);

/// What the system's dialog came back with.
enum Chosen {
    Paths(Vec<PathBuf>),
    Nothing,
    NoDialog,
}

/// Answers the session's requests for paths.
pub struct PathChooser {
    has_file_dialogs: bool,
    /// The system's dialog, while it is up.
    waiting: Option<Receiver<Chosen>>,
    typed: String,
    /// The system's dialog did not come up for this request.
    has_failed: bool,
}

impl PathChooser {
    pub fn new(has_file_dialogs: bool) -> Self {
        Self {
            has_file_dialogs,
            waiting: None,
            typed: String::new(),
            has_failed: false,
        }
    }

    pub fn show(&mut self, ctx: &Context, view: &View, out: &mut Commands) {
        let Some(Prompt::Paths(request)) = view.session.prompt() else {
            // The request is over, so a dialog that is still up must not answer the next one.
            *self = Self::new(self.has_file_dialogs);
            return;
        };
        let reply = if self.has_file_dialogs && !self.has_failed {
            self.wait_for_system(ctx, request)
        } else {
            self.ask_to_type(ctx, request)
        };
        if let Some(reply) = reply {
            *self = Self::new(self.has_file_dialogs);
            out.send(reply);
        }
    }

    fn wait_for_system(&mut self, ctx: &Context, request: &PathRequest) -> Option<Reply> {
        match self
            .waiting
            .get_or_insert_with(|| open_system_dialog(ctx, request))
            .try_recv()
        {
            Ok(Chosen::Paths(paths)) => Some(Reply::Paths(paths)),
            Ok(Chosen::Nothing) => Some(Reply::Cancel),
            Ok(Chosen::NoDialog) | Err(TryRecvError::Disconnected) => {
                self.has_failed = true;
                ctx.request_repaint();
                None
            }
            Err(TryRecvError::Empty) => {
                let outcome = progress_card(
                    ctx,
                    "Waiting for the file dialog",
                    &Progress::default(),
                    true,
                );
                (outcome == DialogChoice::Dismissed).then_some(Reply::Cancel)
            }
        }
    }

    fn typed_paths(&self, request: &PathRequest) -> Vec<PathBuf> {
        // An empty box stands for the suggested name, which it shows as its hint.
        let typed = Some(self.typed.trim())
            .filter(|typed| !typed.is_empty())
            .or(request.new_name.as_deref())
            .unwrap_or_default();
        // No shell has seen this text, so `~` has to be expanded here.
        let expanded = |path: &str| {
            path.strip_prefix("~/")
                .zip(std::env::home_dir())
                .map_or_else(|| path.into(), |(rest, home)| home.join(rest))
        };
        typed
            .split(';')
            .map(str::trim)
            .filter(|path| !path.is_empty())
            .map(expanded)
            .collect()
    }

    fn ask_to_type(&mut self, ctx: &Context, request: &PathRequest) -> Option<Reply> {
        let is_new = request.new_name.is_some();
        let verb = match self.typed_paths(request).first() {
            _ if !is_new => "Open",
            Some(path) if path.exists() => "Replace",
            _ => "Save",
        };
        let outcome = modal(ctx, request.title, 480.0, &[verb, "Cancel"], |ui| {
            let several = if is_new {
                ""
            } else {
                ", or several with ; between them"
            };
            widgets::hint(
                ui,
                format!("No file dialog came up, so type a path{several}."),
            );
            line(
                ui,
                &mut self.typed,
                request.new_name.as_deref().unwrap_or("Path"),
            );
            widgets::hint(
                ui,
                format!(
                    "Paths start from {}.",
                    std::env::current_dir().unwrap_or_default().display()
                ),
            );
            !self.typed_paths(request).is_empty()
        });
        match outcome {
            DialogChoice::Open => None,
            DialogChoice::Chose(_) => Some(Reply::Paths(self.typed_paths(request))),
            DialogChoice::Dismissed => Some(Reply::Cancel),
        }
    }
}

/// It is made on the window's thread, as macOS requires, and waited for on another.
fn open_system_dialog(ctx: &Context, request: &PathRequest) -> Receiver<Chosen> {
    let dialog = rfd::AsyncFileDialog::new().set_title(request.title);
    let chosen: Pin<Box<dyn Future<Output = Option<Vec<rfd::FileHandle>>> + Send>> =
        match &request.new_name {
            None => Box::pin(dialog.pick_files()),
            Some(name) => {
                let one = dialog.set_file_name(name).save_file();
                Box::pin(async { one.await.map(|file| vec![file]) })
            }
        };
    let (sender, receiver) = mpsc::channel();
    let ctx = ctx.clone();
    let started = Instant::now();
    std::thread::spawn(move || {
        // Sending fails only if the request was cancelled meanwhile.
        _ = sender.send(
            // A zenity that fails gives an empty list.
            match pollster::block_on(chosen).filter(|files| !files.is_empty()) {
                Some(files) => {
                    Chosen::Paths(files.iter().map(|file| file.path().to_owned()).collect())
                }
                // Windows and macOS always have a dialog.
                None if cfg!(target_os = "linux") && started.elapsed() < NO_DIALOG => {
                    Chosen::NoDialog
                }
                None => Chosen::Nothing,
            },
        );
        // The window may be asleep, and has to look at the channel.
        ctx.request_repaint();
    });
    receiver
}
