//! What each command does, and when it can.

use super::App;
use super::command::Command;
use super::dialogs::{CaseSetup, CommandPalette, CustomerSettings, Dialog, ExportForm};
use super::map::{Screenshot, Tool};
use crate::demo::san_diego;
use crate::study::{Mark, PlaceKey};
use crate::{download, export};

impl App {
    pub(super) fn take_shortcuts(&mut self) {
        if self.dialog.is_some() || !self.jobs.is_idle() {
            return;
        }
        let is_typing = self.ctx.text_edit_focused();
        let mut bound: Vec<_> = Command::all()
            .flat_map(|command| {
                command
                    .shortcuts()
                    .into_iter()
                    .map(move |shortcut| (shortcut, command))
            })
            .collect();
        // A shortcut also matches with Shift held, so the ones that ask for Shift go first.
        bound.sort_by_key(|(shortcut, _)| !shortcut.modifiers.shift);
        for (shortcut, command) in bound {
            let is_for_the_text = is_typing
                && (!shortcut.modifiers.command
                    || matches!(command, Command::Undo | Command::Redo));
            if !is_for_the_text
                && self
                    .ctx
                    .input_mut(|input| input.consume_shortcut(&shortcut))
                && self.can(command)
            {
                self.run(command);
            }
        }
    }

    pub(super) fn can(&self, command: Command) -> bool {
        use Command as C;
        let Some((document, study)) = self.document.as_ref().zip(self.study()) else {
            return matches!(
                command,
                C::Open
                    | C::Quit
                    | C::Demo(_)
                    | C::DownloadSanDiego(_)
                    | C::Theme(_)
                    | C::Miles(_)
                    | C::Tiles(_)
                    | C::Palette
                    | C::Shortcuts
                    | C::About
            );
        };
        match command {
            C::Undo => document.history.undo_label().is_some(),
            C::Redo => document.history.redo_label().is_some(),
            C::TagSelected(_) | C::DeleteSelected => self
                .selected
                .is_some_and(|key| study.places.get(key).is_some()),
            C::DownloadArea => study.roads.space.is_globe(),
            C::SetCrs => !study.roads.space.is_globe(),
            C::Export | C::Report | C::ZoomToSite => self
                .picture
                .as_ref()
                .is_some_and(|picture| !picture.answer.sites.is_empty()),
            C::Reveal(_) | C::Use(Tool::Draw(_) | Tool::AddCandidate) => study.is_refinable(),
            C::CaseStudy => study.places.len() > 1,
            _ => true,
        }
    }

    /// Whether a command that is a choice or a switch is on.
    pub(super) fn is_on(&self, command: Command) -> bool {
        match command {
            Command::Use(tool) => self.map.tool == tool,
            Command::Search(algorithm) => self
                .study()
                .is_some_and(|study| study.settings.algorithm == algorithm),
            Command::ShowSearch => self.map.shows_search,
            Command::ShowNotes => self.panels.notes_from.is_some(),
            Command::Theme(theme) => self.preferences.theme == theme,
            Command::Miles(miles) => self.preferences.miles == miles,
            Command::Tiles(source) => self.preferences.tiles == source,
            _ => false,
        }
    }

    pub(super) fn run(&mut self, command: Command) {
        let overpass = self.outside.overpass.clone();
        self.ctx.request_repaint();
        match command {
            Command::Open => self.choose_files("Open roads, places, customers or a study", None),
            Command::DownloadArea => {
                let Some(extent) = self.map.camera.map(|camera| camera.extent()) else {
                    return;
                };
                let fetch = move |progress: &_| Ok(download::area(&overpass, extent, progress)?);
                self.replace_study("Downloading this area", fetch, |app| {
                    app.panels.notes_from = Some(0)
                });
            }
            Command::Save | Command::SaveAs => {
                self.save_study(command == Command::SaveAs, Box::new(|_| {}))
            }
            Command::Export => {
                self.dialog = self.picture.as_ref().map(|picture| {
                    Dialog::Export(ExportForm::new(&picture.answer, self.export_options()))
                })
            }
            Command::Report => self.export(
                "Export the report",
                vec!["pdf"],
                self.export_options(),
                export::export_report,
            ),
            Command::SaveScreenshot => self.map.capture(Screenshot::File, self.ctx.time()),
            Command::CopyScreenshot => self.map.capture(Screenshot::Clipboard, self.ctx.time()),
            Command::Close => self.when_safe_to_leave(|app| {
                app.document = None;
                app.picture = None;
                app.selected = None;
                app.notice = None;
            }),
            Command::Quit => self.quit(),
            Command::Undo => self
                .document
                .iter_mut()
                .for_each(|document| document.history.undo()),
            Command::Redo => self
                .document
                .iter_mut()
                .for_each(|document| document.history.redo()),
            Command::Find => self.panels.places.wants_focus = true,
            Command::Use(tool) => self.map.pick(tool),
            Command::TagSelected(mark) => self.toggle_mark(
                mark,
                self.selected.into_iter().collect::<Vec<_>>().as_slice(),
            ),
            Command::DeleteSelected => {
                let selected = self.selected.take();
                self.edit("deleting a place", |study| {
                    selected
                        .into_iter()
                        .for_each(|key| study.places.remove(key))
                });
            }
            Command::ClearTags => self.edit("clearing the tags", |study| {
                study
                    .places
                    .retag(|_, tag| (tag.role, tag.reference) = (None, false));
                study.case_study = None;
            }),
            Command::Reveal(section) => self.panels.reveal(section),
            Command::Customers => {
                self.dialog = Some(Dialog::Customers(CustomerSettings::default()))
            }
            Command::SetCrs => self.dialog = Some(Dialog::Crs(String::new())),
            Command::Search(algorithm) => self.browse("changing the search", |study| {
                study.settings.algorithm = algorithm
            }),
            Command::Demo(demo) => self.replace_study(
                "Opening the demo",
                move |progress| Ok(demo.study(progress)?),
                |_| {},
            ),
            Command::DownloadSanDiego(as_of) => self.replace_study(
                "Downloading San Diego",
                move |progress| Ok(san_diego::download(&overpass, as_of, progress)?),
                |_| {},
            ),
            Command::CaseStudy => {
                self.dialog = self
                    .study()
                    .map(|study| Dialog::CaseStudy(CaseSetup::new(study)))
            }
            Command::ZoomIn => self.map.zoom_by(1.6),
            Command::ZoomOut => self.map.zoom_by(1.0 / 1.6),
            Command::ZoomToFit => self
                .picture
                .iter()
                .for_each(|picture| self.map.fit(picture.answer.map.tree.root.bounds)),
            Command::ZoomToSite => match self
                .picture
                .clone()
                .as_ref()
                .map(|picture| (&picture.answer.sites[..], picture.answer.map.network.space))
            {
                Some(([only], _)) => self.go_to(only.position),
                Some((sites @ [_, ..], space)) => self.map.fit(
                    sites
                        .iter()
                        .map(|site| space.flatten(site.position))
                        .collect(),
                ),
                _ => {}
            },
            Command::ShowSearch => self.map.shows_search ^= true,
            Command::ShowNotes => self.panels.notes_from = self.panels.notes_from.xor(Some(0)),
            Command::Theme(theme) => {
                self.preferences.theme = theme;
                self.ctx.set_theme(theme);
            }
            Command::Miles(miles) => self.preferences.miles = miles,
            Command::Tiles(source) => self.preferences.tiles = source,
            Command::Palette => self.dialog = Some(Dialog::Palette(CommandPalette::default())),
            Command::Shortcuts => self.dialog = Some(Dialog::Shortcuts),
            Command::About => self.dialog = Some(Dialog::About),
        }
    }

    /// Gives all the places the mark, or takes it away if they all have it.
    pub(super) fn toggle_mark(&mut self, mark: Mark, keys: &[PlaceKey]) {
        let has_mark = |key: &PlaceKey| {
            self.study()
                .and_then(|study| study.places.get(*key))
                .is_some_and(|place| mark.is_on(place.tag))
        };
        self.set_mark(mark, keys, !keys.iter().all(has_mark));
    }

    pub(super) fn set_mark(&mut self, mark: Mark, keys: &[PlaceKey], on: bool) {
        self.document
            .iter_mut()
            .for_each(|document| document.history.seal());
        self.edit("tagging", |study| {
            keys.iter()
                .for_each(|&key| study.places.edit(key, |place| mark.set(&mut place.tag, on)))
        });
    }
}
