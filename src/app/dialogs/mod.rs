//! The dialogs. One is open at a time. The session's prompt goes above it, and a running job's progress above that.

mod case_setup;
mod customers;
mod export;
mod help;
mod import;
pub mod modal;
mod new_question;
mod palette;
mod paths;
mod prompts;
mod report;
mod road_choices;

use egui::Context;
use new_question::NewQuestion;

use super::command::DialogKind;
use super::{Commands, View};
use crate::base::quantity::UnitSystem;
use crate::engine::customers::EvalNs;
use crate::import::Item;
use case_setup::CaseSetup;
use customers::CustomerSettings;
use export::ExportForm;
use import::ImportReview;
use palette::CommandPalette;
use paths::PathChooser;
use report::ReportForm;

/// A dialog, with what has been filled in so far.
pub enum Dialog {
    New(NewQuestion),
    Import(ImportReview),
    Export(ExportForm),
    Report(ReportForm),
    Customers(CustomerSettings),
    CaseStudy(CaseSetup),
    Palette(CommandPalette),
    Crs(String),
    Shortcuts,
    About,
}

impl Dialog {
    /// `None` if what it is about is not there.
    pub fn new(kind: DialogKind, view: &View) -> Option<Self> {
        Some(match kind {
            DialogKind::Export => Self::Export(ExportForm::new(
                &view.scene()?.answer,
                view.export_options(),
            )),
            DialogKind::Report => Self::Report(ReportForm::new(view)?),
            DialogKind::Customers => Self::Customers(CustomerSettings::default()),
            DialogKind::CaseStudy => Self::CaseStudy(CaseSetup::new(view.study()?)),
            DialogKind::New => Self::New(NewQuestion::default()),
            DialogKind::Crs => Self::Crs(String::new()),
            DialogKind::Palette => Self::Palette(CommandPalette::default()),
            DialogKind::Shortcuts => Self::Shortcuts,
            DialogKind::About => Self::About,
        })
    }

    /// Returns whether it stays open.
    fn show(&mut self, ctx: &Context, view: &View, out: &mut Commands) -> bool {
        match self {
            Self::Import(review) => review.show(ctx, UnitSystem::of(view.preferences.miles), out),
            Self::New(form) => form.show(ctx, view, out),
            Self::Export(form) => form.show(ctx, out),
            Self::Report(form) => form.show(ctx, view, out),
            Self::Customers(settings) => settings.show(ctx, view, out),
            Self::CaseStudy(setup) => setup.show(ctx, view, out),
            Self::Palette(palette) => palette.show(ctx, view, out),
            Self::Crs(typed) => prompts::crs(ctx, out, typed),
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

    pub fn show(&mut self, ctx: &Context, view: &View, out: &mut Commands) {
        self.open.take_if(|dialog| !dialog.show(ctx, view, out));
        prompts::question(ctx, view, out);
        self.paths.show(ctx, view, out);
        prompts::progress(ctx, view, out);
    }
}
