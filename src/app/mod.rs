//! The window. Its panels read a [`View`] and give [`Commands`], and [`App`] hands those to the session
//! or the screen.

mod action;
mod command;
mod dialogs;
mod environment;
mod found;
#[cfg(feature = "bench")]
pub mod frame_timing;
mod icons;
mod input;
mod launch;
mod map;
mod number_box;
mod paint;
mod panels;
mod preferences;
mod screen;
#[cfg(test)]
mod tests;
mod theme;
mod view;
mod widgets;

use std::sync::Arc;
use std::time::Duration;

use crate::base::progress::Progress;
use crate::draw::Palette;
use crate::session::{self, Event, NoticeKind, Session};
use command::{Commands, WindowCommand};
use dialogs::Dialogs;
use environment::Environment;
use map::Canvas;
use preferences::Preferences;
use screen::Screen;
use view::View;

pub use environment::Launch;
pub use launch::{NoWindow, alert, open_window};

/// All that the window has.
pub struct App {
    ctx: egui::Context,
    session: Session,
    screen: Screen,
    preferences: Preferences,
    drafts: Drafts,
    title: String,
    keys_are_taken: bool,
    /// Whether the window has been made full screen for a presentation.
    is_full_screen: bool,
}

/// What each part of the window keeps for itself from frame to frame.
struct Drafts {
    panels: panels::Drafts,
    map: Canvas,
    dialogs: Dialogs,
}

impl App {
    pub fn new(creation: &eframe::CreationContext, outside: Environment, launch: Launch) -> Self {
        let ctx = creation.egui_ctx.clone();
        let preferences = Preferences::load(creation.storage);
        theme::install(&ctx, preferences.theme);
        // egui draws only on demand, so the session needs a way to wake it when work is done.
        let woken = ctx.clone();
        let mut session = Session::new(
            outside.folders.clone(),
            outside.services.clone(),
            Arc::new(move || woken.request_repaint()),
        );
        session.apply(session::Command::UseUnits(preferences.units()));
        if let Some(demo) = launch.demo {
            let mut study = demo.kept_or_built_in(&outside.folders, &Progress::default());
            if let Ok(study) = &mut study
                && launch.is_first_screen
            {
                study.data.homes = None;
            }
            session.open_now(study);
        }
        if !launch.files.is_empty() {
            session.apply(session::Command::OpenFiles(launch.files, None));
        }
        session.offer_recovery();
        let drafts = Drafts {
            panels: panels::Drafts::default(),
            dialogs: Dialogs::new(outside.has_file_dialogs),
            map: Canvas::new(&ctx, creation.wgpu_render_state.as_ref(), &outside),
        };
        Self {
            ctx,
            session,
            screen: Screen::new(None),
            preferences,
            drafts,
            title: String::new(),
            is_full_screen: false,
            keys_are_taken: false,
        }
    }

    fn view(&self) -> View<'_> {
        View {
            session: &self.session,
            screen: &self.screen,
            preferences: &self.preferences,
            palette: Palette::of(self.ctx.theme() == egui::Theme::Dark),
            has_dialog: self.drafts.dialogs.is_open() || self.session.prompt().is_some(),
            keys_are_taken: self.keys_are_taken,
        }
    }

    /// Runs one part of the window, and then the commands that it gave.
    fn run(&mut self, part: impl FnOnce(&View, &mut Drafts, &mut Commands)) {
        let mut out = Commands::default();
        // `view()` borrows all of `self`, so the view is rebuilt from fields to leave `drafts` free
        // to be changed.
        let View {
            palette,
            has_dialog,
            keys_are_taken,
            ..
        } = self.view();
        let Self {
            session,
            screen,
            preferences,
            drafts,
            ..
        } = self;
        part(
            &View {
                session,
                screen,
                preferences,
                palette,
                has_dialog,
                keys_are_taken,
            },
            drafts,
            &mut out,
        );
        for command in out {
            self.apply(command);
            // The part was drawn from the state before the command.
            self.ctx.request_repaint();
        }
    }

    fn apply(&mut self, command: WindowCommand) {
        match command {
            WindowCommand::Action(action) => {
                // An earlier command of this frame may have changed what can be done.
                if self.view().can(action)
                    && let Some(command) = self.view().command_for(action)
                {
                    self.apply(command);
                }
            }
            WindowCommand::Session(command) => {
                // The notes of an import have been read once the work begins, and they would hide a warning.
                if matches!(
                    command,
                    session::Command::Edit(
                        session::Edit::Mark { .. }
                            | session::Edit::Goal(_)
                            | session::Edit::Side(..)
                    )
                ) {
                    self.screen.apply(screen::Change::Notes(None), None);
                }
                self.session.apply(command);
            }
            WindowCommand::Screen(change) => self
                .screen
                .apply(change, self.session.scene().map(Arc::as_ref)),
            WindowCommand::Open(kind) => self
                .drafts
                .dialogs
                .show_next(dialogs::Dialog::new(kind, &self.view())),

            WindowCommand::Prefer(preferences) => {
                self.ctx.set_theme(preferences.theme);
                self.session
                    .apply(session::Command::UseUnits(preferences.units()));
                self.preferences = preferences;
            }
        }
        self.follow_session();
    }

    /// Makes the window full screen and its type large while the tour is presented.
    fn follow_presenting(&mut self) {
        const LARGE: f32 = 1.4;
        // A presentation ends with the tour, however that was left.
        self.screen.is_presenting &= self.view().is_touring();
        let is_presenting = self.screen.is_presenting;
        if std::mem::replace(&mut self.is_full_screen, is_presenting) != is_presenting {
            self.ctx
                .send_viewport_cmd(egui::ViewportCommand::Fullscreen(is_presenting));
            // What was said to the presenter is not for the room.
            self.session.apply(session::Command::DismissNotice);
            self.screen.notes_from = None;
            // Multiplying, and not setting, gives the user's own zoom back afterwards.
            self.ctx.set_zoom_factor(
                self.ctx.zoom_factor() * if is_presenting { LARGE } else { LARGE.recip() },
            );
        }
    }

    /// Lets the session take in what has finished, and follows what it reports.
    fn follow_session(&mut self) {
        self.session
            .look_at(self.screen.camera.map(|camera| camera.view()));
        if let Some(wait) = self.session.poll(Duration::from_secs_f64(self.ctx.time())) {
            self.ctx.request_repaint_after(wait);
        }
        for event in self.session.take_events() {
            match event {
                Event::NewStudy => {
                    self.screen = Screen::new(self.session.study());
                    self.drafts.panels = panels::Drafts::default();
                }
                // With no camera, the next frame lays the map out afresh.
                Event::NewGround => self.screen.camera = None,
                Event::NewFocus(bounds) => self.screen.apply(screen::Change::CloseIn(bounds), None),
                Event::NewStep(bounds) => self.screen.apply(screen::Change::Fit(bounds), None),

                Event::Review(items) => self.drafts.dialogs.review(items),
                Event::Suggested(curves) => self.drafts.dialogs.show_curves(*curves),
                Event::Copy(picture) => {
                    self.ctx
                        .copy_image(egui::ColorImage::from_rgba_premultiplied(
                            picture.size.map(|side| side as usize),
                            &picture.rgba,
                        ))
                }
                Event::Used(path) => self.preferences.remember(&path),
                Event::Quit => self.ctx.send_viewport_cmd(egui::ViewportCommand::Close),
            }
        }
    }
}

impl eframe::App for App {
    fn logic(&mut self, ctx: &egui::Context, _: &mut eframe::Frame) {
        self.follow_session();
        self.run(|view, _, out| input::guard_closing(ctx, view, out));
    }

    fn ui(&mut self, ui: &mut egui::Ui, _: &mut eframe::Frame) {
        let ctx = ui.ctx().clone();
        self.run(|view, _, out| {
            input::take_dropped_files(&ctx, view, out);
            input::take_shortcuts(&ctx, view, out);
        });
        self.run(|view, drafts, out| panels::show(ui, view, out, &mut drafts.panels));
        egui::CentralPanel::no_frame().show(ui, |ui| {
            // The map is drawn after the pointer has had its say, so that what is dragged does not lag.
            let response = map::allocate(ui);
            self.run(|view, drafts, out| drafts.map.interact(ui, view, out, &response));
            self.run(|view, drafts, out| drafts.map.show(ui, view, out, response.rect));
        });
        self.run(|view, drafts, out| {
            drafts.dialogs.show(&ctx, view, out, &mut drafts.map.tiles);
            if let Some(refusal) = number_box::take_refusal(&ctx) {
                out.send(session::Command::Notify(NoticeKind::Refusal, refusal));
            }
        });

        // Kept for the next frame, in which the Enter or Esc that closes a box or a popup must not
        // act on the map too.
        self.keys_are_taken = ctx.text_edit_focused() || ctx.any_popup_open();
        let is_mid_gesture = ctx.input(|input| input.pointer.any_down())
            || ctx.text_edit_focused()
            || self.screen.playing_since.is_some();
        if !is_mid_gesture {
            self.session.apply(session::Command::EndGesture);
        }
        self.follow_presenting();
        let title = window_title(&self.session);
        if title != self.title {
            ctx.send_viewport_cmd(egui::ViewportCommand::Title(title.clone()));
            self.title = title;
        }
    }

    fn save(&mut self, storage: &mut dyn eframe::Storage) {
        self.preferences.store(storage);
    }

    fn auto_save_interval(&self) -> Duration {
        Duration::from_secs(5)
    }

    fn persist_egui_memory(&self) -> bool {
        false
    }
}

/// A crash must not lose the last edits, which are not yet due for a backup.
impl Drop for App {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.session.back_up_now();
        }
    }
}

fn window_title(session: &Session) -> String {
    let Some(document) = session.document() else {
        return "Cornerlot".to_owned();
    };
    let mark = if document.has_unsaved_changes() {
        " •"
    } else {
        ""
    };
    format!("{}{mark} — Cornerlot", document.name())
}
