//! The window. It shows the latest answer and turns gestures into edits; a worker does all the rest.

mod actions;
mod autosave;
mod catalogue;
mod command;
mod dialogs;
mod document;
#[cfg(feature = "bench")]
pub mod frame_timing;
mod icons;
mod jobs;
mod launch;
mod map;
mod number_box;
mod opening;
mod paint;
mod panels;
mod preferences;
mod saving;
#[cfg(test)]
mod tests;
mod theme;
mod widgets;
mod worker;

use std::sync::Arc;

pub use launch::{Launch, NoWindow, open_window};

use crate::download::{Folders, Overpass};
use crate::import::Item;
use crate::scene::Palette;
use crate::study::{PlaceKey, Study};
use autosave::Autosave;
use dialogs::Dialog;
use document::Document;
use jobs::Jobs;
use map::MapView;
use preferences::Preferences;
use worker::{Picture, Worker};

/// What the window needs from outside itself.
pub struct Surroundings {
    pub folders: Folders,
    pub overpass: Overpass,
    /// Replaces the tile source's own address.
    pub tile_url: Option<String>,
    pub has_file_dialogs: bool,
}

#[cfg(any(test, feature = "bench"))]
impl Surroundings {
    /// With no connection and no dialogs, and all its files under `home`.
    fn apart(home: &std::path::Path) -> Self {
        let folders = Folders::under(home);
        Self {
            overpass: Overpass::new(&folders, true),
            folders,
            tile_url: None,
            has_file_dialogs: false,
        }
    }
}

/// A message over the map.
struct Notice {
    text: String,
    kind: NoticeKind,
    since: f64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum NoticeKind {
    /// It goes away by itself.
    Done,
    /// Something typed was not taken. It goes away with the next edit.
    Refusal,
    /// It stays until it is dismissed.
    Error,
}

pub struct App {
    ctx: egui::Context,
    outside: Surroundings,
    preferences: Preferences,
    document: Option<Document>,
    /// The newest answer, ready to draw. It stays on screen until the next one arrives.
    picture: Option<Arc<Picture>>,
    worker: Worker,
    jobs: Jobs,
    autosave: Autosave,
    map: MapView,
    panels: panels::State,
    selected: Option<PlaceKey>,
    dialog: Option<Dialog>,
    notice: Option<Notice>,
    /// Files that wait for others: places for their roads, or check-ins for their profiles.
    waiting: Vec<Item>,
    title: String,
    may_close: bool,
    /// The last frame ended in a text box or a menu, so Esc and Enter are meant for that and not for the map.
    keys_are_taken: bool,
}

impl App {
    pub fn new(creation: &eframe::CreationContext, outside: Surroundings, launch: Launch) -> Self {
        let ctx = creation.egui_ctx.clone();
        let preferences = Preferences::load(creation.storage);
        theme::install(&ctx, preferences.theme);
        let mut app = Self {
            worker: Worker::start(ctx.clone()),
            jobs: Jobs::default(),
            autosave: Autosave::new(&outside.folders),
            map: MapView::new(creation.wgpu_render_state.as_ref()),
            panels: panels::State::default(),
            document: None,
            picture: None,
            selected: None,
            dialog: None,
            notice: None,
            waiting: Vec::new(),
            title: String::new(),
            may_close: false,
            keys_are_taken: false,
            ctx,
            outside,
            preferences,
        };
        app.open_at_launch(launch);
        app
    }

    fn study(&self) -> Option<&Study> {
        self.document
            .as_ref()
            .map(|document| document.history.study())
    }

    fn palette(&self) -> &'static Palette {
        Palette::of(self.ctx.theme() == egui::Theme::Dark)
    }

    /// Makes one undoable change. Changes with the same label during one gesture are one step.
    fn edit(&mut self, label: &str, change: impl FnOnce(&mut Study)) {
        if let Some(document) = &mut self.document {
            let mut study = document.history.study().clone();
            change(&mut study);
            if study != *document.history.study() {
                document.history.record(label, study);
                self.notice
                    .take_if(|notice| notice.kind == NoticeKind::Refusal);
            }
        }
    }

    fn notify(&mut self, kind: NoticeKind, text: String) {
        self.notice = Some(Notice {
            text,
            kind,
            since: self.ctx.time(),
        });
    }

    fn tell(&mut self, text: impl Into<String>) {
        self.notify(NoticeKind::Done, text.into());
    }

    fn complain(&mut self, error: impl ToString) {
        self.notify(
            NoticeKind::Error,
            crate::wording::without_flags(&error.to_string()),
        );
    }

    /// Whether anything is still being worked out.
    #[cfg(any(test, feature = "bench"))]
    fn is_busy(&self) -> bool {
        self.worker.is_busy() || !self.jobs.is_idle()
    }
}

impl eframe::App for App {
    fn logic(&mut self, _: &egui::Context, _: &mut eframe::Frame) {
        self.finish_jobs();
        self.take_answers();
        self.guard_closing();
        self.keep_autosave();
    }

    fn ui(&mut self, ui: &mut egui::Ui, _: &mut eframe::Frame) {
        self.take_dropped_files();
        self.take_shortcuts();
        panels::show(self, ui);
        egui::CentralPanel::no_frame().show(ui, |ui| map::show(self, ui));
        dialogs::show(self);
        if let Some(refusal) = number_box::take_refusal(&self.ctx) {
            self.notify(NoticeKind::Refusal, refusal);
        }
        self.keys_are_taken = self.ctx.text_edit_focused() || self.ctx.any_popup_open();

        let is_mid_gesture = ui.input(|input| input.pointer.any_down())
            || self.ctx.text_edit_focused()
            || self.panels.tour.is_playing();
        if let Some(document) = self.document.as_mut().filter(|_| !is_mid_gesture) {
            document.history.seal();
        }
        self.ask_worker();
        self.keep_autosave();
        self.update_title();
    }

    fn save(&mut self, storage: &mut dyn eframe::Storage) {
        self.preferences.store(storage);
    }

    fn auto_save_interval(&self) -> std::time::Duration {
        std::time::Duration::from_secs(5)
    }

    fn persist_egui_memory(&self) -> bool {
        false
    }
}
