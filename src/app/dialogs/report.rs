//! Giving the report its title.

use super::modal::{Outcome, modal};
use crate::app::{Commands, View, widgets};
use crate::export::Options;
use crate::sentences;
use crate::session::{Command, Edit, Export};

/// The title as typed so far, and the one that was offered.
pub struct ReportForm {
    title: String,
    offered: String,
}

impl ReportForm {
    pub fn new(view: &View) -> Option<Self> {
        let offered = sentences::title(&view.scene()?.answer);
        Some(Self {
            title: offered.clone(),
            offered,
        })
    }

    /// Returns whether it stays open.
    pub fn show(&mut self, ctx: &egui::Context, view: &View, out: &mut Commands) -> bool {
        let outcome = modal(
            ctx,
            "PDF report",
            440.0,
            &["Save the report", "Cancel"],
            |ui| {
                widgets::field(ui, "Title", |ui| {
                    widgets::text_box(ui, &mut self.title, "Title", 372.0)
                });
                widgets::hint(
                    ui,
                    "It gives the recommendation, the shortlist, each site close up, and every assumption.",
                );
                !self.title.trim().is_empty()
            },
        );
        if let Outcome::Chose(_) = outcome {
            let title = self.title.trim().to_owned();
            if title != self.offered {
                out.send(Edit::Title(title.clone()));
            }
            out.send(Command::Export(Export::Report(Options {
                title: Some(title),
                ..view.export_options()
            })));
        }
        outcome == Outcome::Open
    }
}
