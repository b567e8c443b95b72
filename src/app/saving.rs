//! Saving and exporting, and not leaving with work unsaved.

use std::path::PathBuf;

use super::App;
use super::dialogs::Dialog;
use super::jobs::Then;
use crate::export::{self, ExportError, Options};
use crate::study::{Answer, file};

pub type Exporter = fn(&Answer, &std::path::Path, &Options) -> Result<(), ExportError>;

impl App {
    /// Saves to the study's own file, or asks for one. `then` runs only if that succeeds.
    pub(super) fn save_study(&mut self, ask: bool, then: Then) {
        match self
            .document
            .as_ref()
            .and_then(|document| document.path.clone())
            .filter(|_| !ask)
        {
            Some(path) => self.save_study_to(path, then),
            None => self.ask_where_to_save("Save the study", vec![file::EXTENSION], |app, path| {
                app.save_study_to(path, then)
            }),
        }
    }

    fn save_study_to(&mut self, path: PathBuf, then: Then) {
        let (Some(study), Some(document)) = (self.study_with_view(), &self.document) else {
            return;
        };
        let revision = document.history.revision();
        let target = path.clone();
        self.write(
            "Saving",
            move || Ok(file::save(&study, &target)?),
            move |app| {
                app.preferences.remember(&path);
                app.tell(format!("Saved {}.", path.display()));
                if let Some(document) = &mut app.document {
                    document.path = Some(path);
                    document.safe_revision = Some(revision);
                }
                then(app);
            },
        );
    }

    pub(super) fn when_safe_to_leave(&mut self, then: impl FnOnce(&mut Self) + Send + 'static) {
        if self.has_unsaved_changes() {
            self.dialog = Some(Dialog::Unsaved(Box::new(then)))
        } else {
            then(self)
        }
    }

    pub(super) fn quit(&mut self) {
        self.when_safe_to_leave(|app| {
            app.may_close = true;
            app.autosave.discard();
            app.ctx.send_viewport_cmd(egui::ViewportCommand::Close);
        });
    }

    pub(super) fn guard_closing(&mut self) {
        if self.ctx.input(|input| input.viewport().close_requested()) && !self.may_close {
            if self.has_unsaved_changes() {
                self.ctx
                    .send_viewport_cmd(egui::ViewportCommand::CancelClose);
            }
            self.quit();
        }
    }

    /// The options that make a picture look like the window.
    pub(super) fn export_options(&self) -> Options {
        Options {
            dark: self.palette().is_dark,
            miles: self.preferences.miles,
            bounds: self.map.camera.map(|camera| camera.visible()),
            ..Options::default()
        }
    }

    pub(super) fn export(
        &mut self,
        title: &str,
        extensions: Vec<&'static str>,
        options: Options,
        exporter: Exporter,
    ) {
        self.ask_where_to_save(title, extensions, move |app, path| {
            let (Some(picture), done) =
                (app.picture.clone(), format!("Exported {}.", path.display()))
            else {
                return;
            };
            app.write(
                "Exporting",
                move || Ok(exporter(&picture.answer, &path, &options)?),
                |app| app.tell(done),
            );
        });
    }

    /// Saves a screenshot under the next free name, with no questions.
    pub(super) fn save_screenshot(&mut self, image: egui::ColorImage) {
        let folder = self.outside.folders.pictures.clone();
        let path = (1..)
            .map(|number| folder.join(format!("cornerlot-{number}.png")))
            .find(|path| !path.exists())
            .unwrap_or_default();
        let done = format!("Saved {}.", path.display());
        let encode = move || export::encode_png(image.size.map(|side| side as u32), image.as_raw());
        self.write(
            "Saving the screenshot",
            move || Ok(export::save(&path, encode())?),
            |app| app.tell(done),
        );
    }
}
