//! The small dialogs: a question, a line to type, or a job's progress.

use std::path::{Path, PathBuf};

use super::{Outcome, modal};
use crate::app::autosave::{About, Copy};
use crate::app::jobs::{FileRequest, Then, WithPaths};
use crate::app::{App, widgets};
use crate::import::{Crs, reproject};
use crate::wording::{ago, shortened};

pub fn progress(app: &mut App) {
    let Some((title, progress, can_cancel)) = app
        .jobs
        .current()
        .map(|job| (job.title.clone(), job.progress.clone(), job.can_cancel))
    else {
        return;
    };
    let outcome = modal(
        app,
        &title,
        340.0,
        if can_cancel { &["Cancel"] } else { &[] },
        |_, ui| {
            ui.add(
                egui::Label::new(egui::RichText::new(format!("{} ", progress.stage())).weak())
                    .truncate(),
            );
            widgets::progress_bar(ui, ui.available_width(), progress.fraction());
            ui.ctx().request_repaint_after_secs(0.08);
            true
        },
    );
    if outcome == Outcome::Dismissed {
        app.jobs.cancel_current();
    }
}

pub fn unsaved(app: &mut App, then: Then) -> Option<Then> {
    let name = app
        .document
        .as_ref()
        .map(|document| document.name())
        .unwrap_or_default();
    let body = |_: &mut App, ui: &mut egui::Ui| {
        ui.label(format!("“{name}” has changes that are not saved."));
        true
    };
    match modal(
        app,
        "Save your changes?",
        360.0,
        &["Save", "Don't save", "Cancel"],
        body,
    ) {
        Outcome::Open => return Some(then),
        Outcome::Chose(0) => app.save_study(false, then),
        Outcome::Chose(_) => then(app),
        Outcome::Dismissed => {}
    }
    None
}

pub fn replace(app: &mut App, path: &Path, then: Then) -> Option<Then> {
    let body = |_: &mut App, ui: &mut egui::Ui| {
        ui.label(format!("{} is there already.", path.display()));
        true
    };
    match modal(
        app,
        "Replace the file?",
        380.0,
        &["Replace", "Cancel"],
        body,
    ) {
        Outcome::Open => return Some(then),
        Outcome::Chose(_) => then(app),
        Outcome::Dismissed => {}
    }
    None
}

pub fn recover(app: &mut App, copy: Copy) -> Option<Copy> {
    let body = |_: &mut App, ui: &mut egui::Ui| {
        let About { name, copied, .. } = &copy.about;
        let what = if name.is_empty() {
            "a study".to_owned()
        } else {
            format!("“{}”", shortened(name, 60))
        };
        ui.label(format!(
            "Cornerlot ended with unsaved changes to {what}. They were kept for you."
        ));
        if let Some(age) = copied.and_then(|copied| copied.elapsed().ok()) {
            widgets::hint(ui, format!("The last change was {}.", ago(age)));
        }
        true
    };
    match modal(
        app,
        "Recover your work?",
        380.0,
        &["Recover", "Later", "Discard"],
        body,
    ) {
        Outcome::Open => return Some(copy),
        Outcome::Chose(0) => app.recover(copy),
        Outcome::Chose(2) => copy.remove(),
        Outcome::Chose(_) | Outcome::Dismissed => {}
    }
    None
}

/// A text box that has the keyboard as soon as it appears.
fn line(ui: &mut egui::Ui, text: &mut String, name: &str) {
    let response = widgets::text_box(ui, text, name, f32::INFINITY);
    if ui.memory(|memory| memory.focused().is_none()) && !response.lost_focus() {
        response.request_focus();
    }
}

pub fn crs(app: &mut App, mut typed: String) -> Option<String> {
    let outcome = modal(
        app,
        "Set the coordinate system",
        400.0,
        &["Set", "Cancel"],
        |_, ui| {
            widgets::hint(
                ui,
                "The file does not say where on Earth it is. Its EPSG code is in the layer's properties in your GIS.",
            );
            line(ui, &mut typed, "EPSG code, such as 3067");
            typed.parse::<Crs>().is_ok()
        },
    );
    if let (Outcome::Chose(_), Ok(crs), Some(study)) =
        (outcome, typed.parse::<Crs>(), app.study().cloned())
    {
        app.load(
            "Reprojecting",
            move |_| Ok(reproject(&study, &crs)?),
            |app, placed| {
                app.map.reset(&placed);
                app.edit("setting the coordinate system", |study| *study = placed);
            },
        );
    }
    (outcome == Outcome::Open).then_some(typed)
}

/// Stands in for the system's file dialog on a desktop that has none.
pub struct PathPrompt {
    request: FileRequest,
    typed: String,
    then: WithPaths,
}

impl PathPrompt {
    pub fn new(request: FileRequest, then: WithPaths) -> Self {
        Self {
            request,
            typed: String::new(),
            then,
        }
    }

    fn paths(&self) -> Vec<PathBuf> {
        let typed = Some(self.typed.trim())
            .filter(|typed| !typed.is_empty())
            .or(self.request.new_name.as_deref())
            .unwrap_or_default();
        let paths = typed
            .split(';')
            .map(str::trim)
            .filter(|path| !path.is_empty());
        paths
            .map(|path| {
                path.strip_prefix("~/")
                    .zip(std::env::home_dir())
                    .map_or_else(|| path.into(), |(rest, home)| home.join(rest))
            })
            .collect()
    }

    pub fn show(mut self, app: &mut App) -> Option<Self> {
        let title = self.request.title.clone();
        let is_new = self.request.new_name.is_some();
        let verb = match self.paths().first() {
            _ if !is_new => "Open",
            Some(path) if path.exists() => "Replace",
            _ => "Save",
        };
        let outcome = modal(app, &title, 480.0, &[verb, "Cancel"], |_, ui| {
            widgets::hint(
                ui,
                if is_new {
                    "This desktop has no file dialog, so type a path."
                } else {
                    "This desktop has no file dialog, so type a path, or several with ; between them."
                },
            );
            line(
                ui,
                &mut self.typed,
                self.request.new_name.as_deref().unwrap_or("Path"),
            );
            widgets::hint(
                ui,
                format!(
                    "Paths start from {}.",
                    std::env::current_dir().unwrap_or_default().display()
                ),
            );
            !self.paths().is_empty()
        });
        match outcome {
            Outcome::Open => return Some(self),
            Outcome::Chose(_) => {
                let paths = self.paths();
                (self.then)(app, paths);
            }
            Outcome::Dismissed => {}
        }
        None
    }
}
