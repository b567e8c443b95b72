//! The real widgets, clicked through egui_kittest.

mod clicking;
mod files;
mod people;
mod pictures;
mod refining;
mod snapshots;
mod tagging;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use egui::{Event, Key, Modifiers, PointerButton, Pos2, Role};
use egui_kittest::kittest::Queryable;
use egui_kittest::{Harness, HarnessBuilder};

use super::*;
use crate::answer::Answer;
use crate::demo::Demo;
use crate::engine::network::Position;

/// The window, with a folder of its own. Every step also checks that each control has an accessible name.
struct Window {
    harness: Harness<'static, App>,
    home: Arc<tempfile::TempDir>,
}

#[derive(Debug)]
struct Dropped(PathBuf);

impl egui::DroppedFile for Dropped {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        std::fs::read(&self.0).map_err(|why| why.to_string())
    }
}

impl Window {
    fn open(demo: Demo) -> Self {
        Self::build(
            Harness::builder().with_size([1400.0, 1300.0]),
            demo,
            Arc::new(tempfile::tempdir().unwrap()),
        )
    }

    fn build(builder: HarnessBuilder<App>, demo: Demo, home: Arc<tempfile::TempDir>) -> Self {
        Self::among(builder, demo, Environment::apart(home.path()), home)
    }

    fn among(
        builder: HarnessBuilder<App>,
        demo: Demo,
        outside: Environment,
        home: Arc<tempfile::TempDir>,
    ) -> Self {
        let launch = Launch {
            demo: Some(demo),
            is_first_screen: demo == Demo::Helsinki,
            ..Launch::default()
        };
        let mut window = Self {
            harness: builder
                .with_step_dt(0.05)
                .build_eframe(|creation| App::new(creation, outside, launch)),
            home,
        };
        window.settle();
        window
    }

    fn app(&self) -> &App {
        self.harness.state()
    }

    fn answer(&self) -> &Answer {
        &self.app().session.scene().unwrap().answer
    }

    fn slide(&self) -> &crate::tour::Slide {
        self.app().session.scene().unwrap().slide.as_ref().unwrap()
    }

    fn pin(&self) -> Position {
        self.answer().found.sites[0].position
    }

    fn step_until(&mut self, is_done: impl Fn(&Self) -> bool) {
        let started = Instant::now();
        while !is_done(self) {
            assert!(
                started.elapsed() < Duration::from_secs(120),
                "the window never got there"
            );
            std::thread::sleep(Duration::from_millis(2));
            self.harness.step();
        }
    }

    fn wait_for_autosave(&mut self) {
        let folder = self.home.path().join("autosave");
        let is_copy = |entry: std::fs::DirEntry| {
            entry
                .path()
                .extension()
                .is_some_and(|extension| extension == "cornerlot")
        };
        self.step_until(|_| {
            std::fs::read_dir(&folder).is_ok_and(|entries| entries.flatten().any(is_copy))
        });
    }

    /// Lets the worker and the jobs finish, and the layout come to rest.
    fn settle(&mut self) {
        for _ in 0..2 {
            self.harness.run_steps(3);
            self.step_until(|window| !window.app().session.is_busy());
        }
    }

    #[track_caller]
    fn click(&mut self, label: &str) {
        self.harness.get_all_by_label(label).last().unwrap().click();
        self.settle();
    }

    #[track_caller]
    fn menu(&mut self, menu: &str, item: &str) {
        self.harness.get_all_by_label(menu).next().unwrap().click();
        self.settle();
        self.click(item);
    }

    fn keys(&mut self, modifiers: Modifiers, key: Key) {
        self.harness.key_press_modifiers(modifiers, key);
        self.settle();
    }

    fn press(&mut self, key: Key) {
        self.keys(Modifiers::NONE, key);
    }

    fn write(&mut self, text: &str) {
        self.harness.event(Event::Text(text.to_owned()));
        self.settle();
    }

    /// Types a number into the box with this name.
    #[track_caller]
    fn enter(&mut self, name: &str, number: &str) {
        self.harness
            .get_by_role_and_label(Role::SpinButton, name)
            .click();
        self.settle();
        self.keys(Modifiers::COMMAND, Key::A);
        self.write(number);
        self.press(Key::Enter);
    }

    fn command(&mut self, name: &str) {
        self.keys(Modifiers::COMMAND, Key::K);
        self.write(name);
        self.press(Key::Enter);
    }

    /// Answers the prompt for a path with a file in the window's folder.
    fn choose_path(&mut self, name: &str) -> PathBuf {
        let path = self.home.path().join(name);
        self.write(path.to_str().unwrap());
        self.press(Key::Enter);
        path
    }

    fn drop_files(&mut self, files: &[(&str, &[u8])]) {
        for (name, bytes) in files {
            let path = self.home.path().join(name);
            std::fs::write(&path, bytes).unwrap();
            self.harness
                .input_mut()
                .dropped_files
                .push(Arc::new(Dropped(path)));
        }
        self.settle();
    }

    fn open_files(&mut self, paths: Vec<PathBuf>, purpose: Option<crate::import::Purpose>) {
        self.harness
            .state_mut()
            .session
            .apply(session::Command::OpenFiles(paths, purpose));
    }

    fn says(&self, words: &str) -> bool {
        let holds = |text: String| {
            text.replace(crate::base::wording::NO_BREAK_SPACE, " ")
                .contains(words)
        };
        self.harness
            .query_all_by(|node| match node.role() {
                egui::accesskit::Role::Label => node.value().is_some_and(holds),
                _ => node.label().is_some_and(holds),
            })
            .next()
            .is_some()
    }

    fn point(&self, position: impl Into<Position>) -> Pos2 {
        self.app()
            .screen
            .camera
            .unwrap()
            .point(position.into())
            .into()
    }

    fn button(&mut self, position: impl Into<Position>, pressed: bool, modifiers: Modifiers) {
        let pos = self.point(position);
        self.harness
            .event_modifiers(Event::PointerMoved(pos), modifiers);
        self.harness.step();
        self.harness.event_modifiers(
            Event::PointerButton {
                pos,
                button: PointerButton::Primary,
                pressed,
                modifiers,
            },
            modifiers,
        );
        self.harness.step();
    }

    fn click_map(&mut self, position: impl Into<Position> + Copy) {
        self.button(position, true, Modifiers::NONE);
        self.button(position, false, Modifiers::NONE);
        self.settle();
    }

    fn drag_map(&mut self, from: [f64; 2], to: [f64; 2], modifiers: Modifiers) {
        self.button(from, true, modifiers);
        self.button(to, false, modifiers);
        self.settle();
    }
}
