//! Choosing which tables to export.

use egui::Ui;

use super::modal::{DialogChoice, modal};
use crate::app::Commands;
use crate::app::theme::GAP;
use crate::export::{Format, Options, SheetKind};
use crate::session::Scene;
use crate::session::{Command, Export};

const MANY_ROADS: usize = 20_000;

pub struct TablesForm {
    format: Format,

    options: Options,
    /// The tables that the answer has.
    tables: Vec<SheetKind>,
}

impl TablesForm {
    pub fn new(scene: &Scene) -> Self {
        let answer = &scene.answer;
        let has = |table: &SheetKind| match table {
            SheetKind::Thresholds => !scene.told(Options::default()).thresholds().is_empty(),
            SheetKind::Candidates => !answer.found.candidates.is_empty(),
            SheetKind::Stores => !answer.stores.is_empty(),
            SheetKind::Areas => !answer.study.question.areas.is_empty(),
            SheetKind::Sites | SheetKind::Places | SheetKind::Roads => true,
        };
        let tables: Vec<SheetKind> = SheetKind::ALL.into_iter().filter(has).collect();
        Self {
            format: Format::Xlsx,
            options: Options {
                // The roads would be nearly all of the file, so they have to be asked for.
                tables: tables
                    .iter()
                    .copied()
                    .filter(|&table| {
                        table != SheetKind::Roads || answer.map.network.main_edges < MANY_ROADS
                    })
                    .collect(),
                ..Options::default()
            },
            tables,
        }
    }

    /// Returns whether it stays open.
    pub fn show(&mut self, ctx: &egui::Context, out: &mut Commands) -> bool {
        let outcome = modal(ctx, "Export tables", 380.0, &["Export", "Cancel"], |ui| {
            ui.horizontal(|ui| {
                for (format, name) in [
                    (Format::Xlsx, "Excel"),
                    (Format::Csv, "CSV"),
                    (Format::GeoJson, "GeoJSON"),
                ] {
                    ui.selectable_value(&mut self.format, format, name);
                }
            });
            ui.add_space(GAP);
            // One least height for every format, so that the centred dialog does not jump.
            ui.set_min_height(190.0);
            self.tables(ui);
            !self.options.tables.is_empty() || self.options.is_trade_areas
        });
        if let DialogChoice::Chose(_) = outcome {
            out.send(Command::Export(Export::File(
                self.format,
                self.options.clone(),
            )));
        }
        outcome == DialogChoice::Open
    }

    fn tables(&mut self, ui: &mut Ui) {
        self.options.is_trade_areas &= self.format == Format::GeoJson;
        if self.format == Format::GeoJson {
            ui.checkbox(
                &mut self.options.is_trade_areas,
                "Trade areas as polygons, in place of the tables",
            );
        }
        if self.options.is_trade_areas {
            return;
        }
        for &table in &self.tables {
            let mut is_wanted = self.options.tables.contains(&table);
            if ui.checkbox(&mut is_wanted, table.label()).changed() {
                self.options.tables.retain(|&wanted| wanted != table);
                if is_wanted {
                    self.options.tables.push(table);
                }
            }
        }
    }
}
