//! The dialogs. One is open at a time. The session's prompt goes above it, and a running job's progress above that.

mod case_setup;
mod customers;
mod help;
mod import;
pub mod modal;
mod new_question;
mod palette;
mod paths;
mod picture;
mod picture_preview;
mod prompts;
mod report;
mod road_choices;
mod settings;
mod tables;

use egui::Context;
use new_question::NewQuestion;

use super::command::DialogKind;
use super::{Commands, View};
use crate::app::map::tiles::Tiles;
use crate::engine::customers::EvalNs;
use crate::import::Item;
use case_setup::CaseSetup;
use customers::CustomerSettings;
use help::manual::Manual;
use import::ImportReview;
use palette::CommandPalette;
use paths::PathChooser;
use picture::PictureForm;
use report::ReportForm;
use settings::Settings;
use tables::TablesForm;

/// A dialog, with what has been filled in so far.
pub enum Dialog {
    New(NewQuestion),
    Import(ImportReview),
    Picture(Box<PictureForm>),
    Tables(TablesForm),
    Settings(Settings),
    Report(ReportForm),
    Customers(CustomerSettings),
    CaseStudy(CaseSetup),
    Palette(CommandPalette),
    Crs(String),
    Manual(Manual),
    Shortcuts,
    About,
}

impl Dialog {
    /// `None` if what it is about is not there.
    pub fn new(kind: DialogKind, view: &View) -> Option<Self> {
        Some(match kind {
            DialogKind::Picture(delivery) => {
                Self::Picture(Box::new(PictureForm::new(view, delivery)?))
            }
            DialogKind::Tables => Self::Tables(TablesForm::new(view.scene()?)),
            DialogKind::Settings => Self::Settings(Settings::new(view)),
            DialogKind::Report => Self::Report(ReportForm::new(view)?),
            DialogKind::Customers => Self::Customers(CustomerSettings::default()),
            DialogKind::CaseStudy => Self::CaseStudy(CaseSetup::new(view.study()?)),
            DialogKind::New => Self::New(NewQuestion::default()),
            DialogKind::Crs => Self::Crs(String::new()),
            DialogKind::Palette => Self::Palette(CommandPalette::default()),
            DialogKind::Manual => Self::Manual(Manual::at(0)),
            DialogKind::Shortcuts => Self::Shortcuts,
            DialogKind::About => Self::About,
        })
    }

    /// Returns whether it stays open.
    fn show(&mut self, ctx: &Context, view: &View, out: &mut Commands, tiles: &mut Tiles) -> bool {
        match self {
            Self::Import(review) => review.show(ctx, view.session.units(), out),
            Self::New(form) => form.show(ctx, view, out),
            Self::Picture(form) => form.show(ctx, view, out, tiles),
            Self::Tables(form) => form.show(ctx, out),
            Self::Settings(form) => form.show(ctx, view, out),
            Self::Report(form) => form.show(ctx, view, out),
            Self::Customers(settings) => settings.show(ctx, view, out),
            Self::CaseStudy(setup) => setup.show(ctx, view, out),
            Self::Palette(palette) => palette.show(ctx, view, out),
            Self::Crs(typed) => prompts::crs(ctx, out, typed),
            Self::Manual(manual) => manual.show(ctx),
            Self::Shortcuts => help::shortcuts(ctx),
            Self::About => help::about(ctx),
        }
    }
}

/// What the dialogs keep for themselves.
pub struct Dialogs {
    open: Option<Dialog>,
    paths: PathChooser,
}

impl Dialogs {
    pub fn new(has_file_dialogs: bool) -> Self {
        Self {
            open: None,
            paths: PathChooser::new(has_file_dialogs),
        }
    }

    pub fn is_open(&self) -> bool {
        self.open.is_some()
    }

    /// Whether no preview is being drawn.
    #[cfg(test)]
    pub fn is_at_rest(&self) -> bool {
        !matches!(&self.open, Some(Dialog::Picture(form)) if form.preview.is_drawing())
    }

    pub fn show_next(&mut self, dialog: Option<Dialog>) {
        self.open = dialog;
    }

    /// Files that arrive while others are being checked join them.
    pub fn review(&mut self, items: Vec<Item>) {
        match &mut self.open {
            Some(Dialog::Import(review)) => review.add(items),
            _ => self.open = Some(Dialog::Import(ImportReview::new(items))),
        }
    }

    pub fn show_curves(&mut self, curves: EvalNs) {
        if let Some(Dialog::Customers(settings)) = &mut self.open {
            settings.curves = Some(curves);
        }
    }

    pub fn show(&mut self, ctx: &Context, view: &View, out: &mut Commands, tiles: &mut Tiles) {
        self.open
            .take_if(|dialog| !dialog.show(ctx, view, out, tiles));
        prompts::question(ctx, view, out);
        self.paths.show(ctx, view, out);
        prompts::progress(ctx, view, out);
    }
}
