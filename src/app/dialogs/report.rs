//! Giving the report its title.

use super::modal::{DialogChoice, modal};
use crate::app::{Commands, View, widgets};
use crate::export::Options;
use crate::session::{Command, Edit, Export};
use crate::study::Selection;

/// The title as typed so far, and the one that was offered.
pub struct ReportForm {
    title: String,
    offered: String,
    /// If there are several scenarios, whether the report holds them all.
    all_scenarios: Option<bool>,
}

impl ReportForm {
    pub fn new(view: &View) -> Option<Self> {
        let offered = view.scene()?.title();
        Some(Self {
            title: offered.clone(),
            offered,
            all_scenarios: (view.study()?.scenarios.count() > 1).then_some(true),
        })
    }

    /// Returns whether it stays open.
    pub fn show(&mut self, ctx: &egui::Context, view: &View, out: &mut Commands) -> bool {
        let outcome = modal(
            ctx,
            "PDF report",
            440.0,
            &["Export the report", "Cancel"],
            |ui| {
                widgets::field(ui, "Title", |ui| {
                    widgets::text_box(ui, &mut self.title, "Title", 372.0)
                });
                widgets::hint(
                    ui,
                    "It gives the answer on a map, the figures behind it, and every assumption.",
                );
                if let Some(is_on) = &mut self.all_scenarios {
                    ui.checkbox(is_on, "With every scenario, compared");
                }
                !self.title.trim().is_empty()
            },
        );
        if let DialogChoice::Chose(_) = outcome {
            let title = self.title.trim().to_owned();
            // Only a title that was typed is stored, so the offered one goes on following the
            // study.
            if title != self.offered {
                out.send(Edit::Title(title.clone()));
            }
            if let Some((study, all)) = view.study().zip(self.all_scenarios) {
                out.send(Command::Select(Selection {
                    compared: if all {
                        study.selection.compared.or(Some(0))
                    } else {
                        None
                    },
                    ..study.selection
                }));
            }
            out.send(Command::Export(Export::Report(Options {
                title: Some(title),
                ..view.export_options()
            })));
        }
        outcome == DialogChoice::Open
    }
}
