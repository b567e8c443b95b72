//! Choosing what to export.

use egui::Ui;

use super::modal::{DialogChoice, modal};
use crate::answer::Answer;
use crate::app::theme::GAP;
use crate::app::{Commands, number_box, widgets};
use crate::export::{Format, Options, SheetKind, Size};
use crate::session::{Command, Export};
use crate::words;

const SIZES: [(&str, Size); 4] = [
    ("Slide", Size([1920, 1080])),
    ("4K", Size([3840, 2160])),
    ("Square", Size([2000, 2000])),
    ("A4 page", Size([2480, 3508])),
];

const MANY_ROADS: usize = 20_000;

pub struct ExportForm {
    format: Format,
    title: String,
    options: Options,
    /// The tables that the answer has.
    tables: Vec<SheetKind>,
}

impl ExportForm {
    pub fn new(answer: &Answer, options: Options) -> Self {
        let has = |table: &SheetKind| match table {
            SheetKind::Thresholds => !answer.places.thresholds.is_empty(),
            SheetKind::Candidates => !answer.found.candidates.is_empty(),
            SheetKind::Stores => !answer.stores.is_empty(),
            SheetKind::Areas => !answer.study.question.areas.is_empty(),
            SheetKind::Sites | SheetKind::Places | SheetKind::Roads => true,
        };
        let tables: Vec<SheetKind> = SheetKind::ALL.into_iter().filter(has).collect();
        Self {
            format: Format::Png,
            title: words::title(answer),
            options: Options {
                // The roads would be nearly all of the file, so they have to be asked for.
                tables: tables
                    .iter()
                    .copied()
                    .filter(|&table| {
                        table != SheetKind::Roads || answer.map.network.main_edges < MANY_ROADS
                    })
                    .collect(),
                ..options
            },
            tables,
        }
    }

    /// Returns whether it stays open.
    pub fn show(&mut self, ctx: &egui::Context, out: &mut Commands) -> bool {
        let outcome = modal(ctx, "Export", 440.0, &["Export", "Cancel"], |ui| {
            for (label, is_picture) in [("A figure", true), ("Tables", false)] {
                widgets::field(ui, label, |ui| {
                    // A field is laid out from the right, so its controls are added in reverse.
                    for format in Format::ALL
                        .into_iter()
                        .rev()
                        .filter(|format| format.is_picture() == is_picture)
                    {
                        let name = if format == Format::GeoJson {
                            "GeoJSON".to_owned()
                        } else {
                            format.extension().to_uppercase()
                        };
                        if ui
                            .add_sized(
                                [84.0, 26.0],
                                egui::Button::new(name).selected(self.format == format),
                            )
                            .clicked()
                        {
                            self.format = format;
                        }
                    }
                });
            }
            ui.add_space(GAP);
            ui.scope(|ui| {
                // One least height for both forms, so that the centred dialog does not jump.
                ui.set_min_height(150.0);
                if self.format.is_picture() {
                    self.picture(ui)
                } else {
                    self.tables(ui)
                }
            });
            self.format.is_picture()
                || !self.options.tables.is_empty()
                || self.options.is_trade_areas
        });
        if let DialogChoice::Chose(_) = outcome {
            let options = Options {
                title: Some(self.title.clone()),
                ..self.options.clone()
            };
            out.send(Command::Export(Export::File(self.format, options)));
        }
        outcome == DialogChoice::Open
    }

    fn picture(&mut self, ui: &mut Ui) {
        widgets::field(ui, "Title", |ui| {
            widgets::text_box(ui, &mut self.title, "Title", 352.0)
        });
        widgets::field(ui, "Size", |ui| {
            ui.spacing_mut().item_spacing.x = 4.0;
            // From the right again, so that it reads "width × height".
            for (side, name) in self
                .options
                .size
                .0
                .iter_mut()
                .zip(["Width", "Height"])
                .rev()
            {
                widgets::named(
                    ui.add(number_box::pixels(ui, side).range(Size::SIDES)),
                    name,
                );
                if name == "Height" {
                    ui.label("×");
                }
            }
            ui.add_space(GAP);
            for &(name, size) in SIZES.iter().rev() {
                ui.selectable_value(&mut self.options.size, size, name);
            }
        });
        ui.checkbox(&mut self.options.dark, "Dark");
        widgets::hint(
            ui,
            "The figure shows what the map shows now, with a title, legend, scale bar and \
             credits. It draws its own roads; for the tiles too, take a screenshot with S or C.",
        );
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
