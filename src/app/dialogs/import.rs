//! A preview of the files that needed a guess, with the guess filled in.

use super::road_choices::ClassList;
use crate::quantity::UnitSystem;
use egui::{RichText, Ui};

use super::modal::{Outcome, modal};
use crate::app::theme::{GAP, colour};
use crate::app::{Commands, widgets};
use crate::import::{Crs, CrsChoice, Item, Layer, Plan, Purpose};
use crate::session::Command;
use crate::wording::{counted, shortened};

const PREVIEW_ROWS: usize = 4;
const PREVIEW_COLUMNS: usize = 40;

/// The files under review.
pub struct ImportReview(Vec<(Item, Drafts)>);

/// What is half chosen for one file.
#[derive(Default)]
struct Drafts {
    crs: String,
    classes: ClassList,
}

impl ImportReview {
    pub fn new(items: Vec<Item>) -> Self {
        let mut review = Self(Vec::new());
        review.add(items);
        review
    }

    pub fn add(&mut self, items: Vec<Item>) {
        self.0
            .extend(items.into_iter().map(|item| (item, Drafts::default())));
    }

    /// Returns whether it stays open.
    pub fn show(&mut self, ctx: &egui::Context, units: UnitSystem, out: &mut Commands) -> bool {
        let outcome = modal(
            ctx,
            "Check the import",
            640.0,
            &["Import", "Cancel"],
            |ui| {
                let mut is_ready = true;
                for (index, (item, drafts)) in self.0.iter_mut().enumerate() {
                    if index > 0 {
                        ui.separator();
                    }
                    is_ready &= ui.push_id(index, |ui| file(ui, item, drafts, units)).inner;
                }
                is_ready
            },
        );
        if let Outcome::Chose(_) = outcome {
            out.send(Command::Import(
                self.0.drain(..).map(|(item, _)| item).collect(),
            ));
        }
        outcome == Outcome::Open
    }
}

/// Returns whether the choices can be used.
fn file(
    ui: &mut Ui,
    Item { dataset, plan }: &mut Item,
    drafts: &mut Drafts,
    units: UnitSystem,
) -> bool {
    ui.label(widgets::strong(dataset.name(), 14.0));
    let layers = dataset.layers();
    if layers.is_empty() {
        widgets::hint(
            ui,
            format!("{}, with nothing to guess.", plan.purpose.label()),
        );
        return true;
    }
    ui.horizontal(|ui| {
        ui.label("Read as");
        widgets::choice(
            ui,
            "Read as",
            160.0,
            &mut plan.purpose,
            Purpose::OF_LAYERS.map(|purpose| (purpose, purpose.label().to_owned())),
        );
        if layers.len() > 1 {
            ui.label("from");
            if widgets::choice(
                ui,
                "Layer or sheet",
                170.0,
                &mut plan.layer,
                layers.iter().map(|layer| layer.name.clone()).enumerate(),
            ) {
                *plan = Plan::for_layer(dataset, plan.layer, None);
            }
        }
        let layer = &layers[plan.layer];
        widgets::hint(ui, counted(layer.table.len(), layer.table.row_noun()));
    });
    let layer = &layers[plan.layer];
    let has_columns = columns(ui, layer, plan);
    let has_crs =
        !plan.purpose.has_positions() || coordinate_system(ui, layer, plan, &mut drafts.crs);
    if plan.purpose == Purpose::Roads && !layer.table.columns.is_empty() {
        drafts
            .classes
            .show(ui, (plan.layer, layer), &mut plan.roads, units);
    }
    preview(ui, layer);
    if !has_columns {
        ui.label(
            RichText::new("Choose the columns above.")
                .size(12.0)
                .color(ui.visuals().warn_fg_color),
        );
    }
    has_columns && has_crs
}

fn columns(
    ui: &mut Ui,
    layer: &Layer,
    Plan {
        purpose, columns, ..
    }: &mut Plan,
) -> bool {
    let needs_position = purpose.has_positions() && layer.shapes.is_empty();
    let is_ready = match purpose {
        Purpose::CheckIns => columns.user.is_some() && columns.place.is_some(),
        Purpose::Profiles => columns.user.or(columns.id).is_some(),
        Purpose::PeopleTable => columns.people.is_some(),
        _ => {
            !needs_position
                || columns.position.is_some()
                || (columns.x.is_some() && columns.y.is_some())
        }
    };
    let is_place = *purpose == Purpose::Places;
    let has_cost = matches!(
        purpose,
        Purpose::Within | Purpose::Avoid | Purpose::Candidates
    );
    let all = [
        (needs_position, "Longitude or x", &mut columns.x),
        (needs_position, "Latitude or y", &mut columns.y),
        (needs_position, "Or both in one", &mut columns.position),
        (is_place, "Id", &mut columns.id),
        (is_place || has_cost, "Name", &mut columns.name),
        (is_place, "Category", &mut columns.category),
        (has_cost, "Cost", &mut columns.cost),
        (
            matches!(purpose, Purpose::People | Purpose::PeopleTable),
            "People",
            &mut columns.people,
        ),
        (
            matches!(purpose, Purpose::CheckIns | Purpose::Profiles),
            "User",
            &mut columns.user,
        ),
        (*purpose == Purpose::CheckIns, "Place", &mut columns.place),
    ];
    ui.columns(3, |thirds| {
        for (index, (_, name, column)) in
            all.into_iter().filter(|(is_used, ..)| *is_used).enumerate()
        {
            let options = [(None, "–".to_owned())].into_iter().chain(
                layer
                    .table
                    .columns
                    .iter()
                    .enumerate()
                    .map(|(index, name)| (Some(index), name.clone())),
            );
            widgets::field(
                &mut thirds[index % 3],
                RichText::new(name).size(12.0).weak(),
                |ui| widgets::choice(ui, name, 112.0, column, options),
            );
        }
    });
    is_ready
}

fn coordinate_system(ui: &mut Ui, layer: &Layer, plan: &mut Plan, typed: &mut String) -> bool {
    if let Some(crs) = layer
        .crs
        .as_ref()
        .and_then(|definition| definition.parse::<Crs>().ok())
    {
        ui.horizontal(|ui| {
            widgets::hint(
                ui,
                format!("The file says that it is in {crs}. If that is wrong:"),
            );
            widgets::text_box(ui, typed, "EPSG code", 100.0);
        });
        plan.corrected_crs = typed.parse().ok();
        return typed.trim().is_empty() || plan.corrected_crs.is_some();
    }
    ui.horizontal(|ui| {
        ui.label(RichText::new("Coordinate system").size(12.0).weak());
        widgets::text_box(ui, typed, "EPSG code, or none", 140.0);
        let choice = typed.parse::<CrsChoice>();
        widgets::hint(
            ui,
            match (&choice, plan.purpose) {
                (Err(_), _) => "That code is not known.",
                (Ok(CrsChoice::Guess), Purpose::Roads) => {
                    "Left empty: degrees if they fit, or else a map with no tiles."
                }
                (Ok(CrsChoice::Guess), _) => "Left empty: whichever fits the roads.",
                (Ok(_), _) => "",
            },
        );
        choice.map(|choice| plan.crs = choice).is_ok()
    })
    .inner
}

fn preview(ui: &mut Ui, Layer { table, .. }: &Layer) {
    let frame = egui::Frame::new()
        .fill(colour(crate::app::theme::palette(ui).well))
        .corner_radius(6)
        .inner_margin(GAP);
    frame.show(ui, |ui| {
        egui::ScrollArea::horizontal()
            .auto_shrink([false, true])
            .show(ui, |ui| {
                egui::Grid::new("preview")
                    .spacing([16.0, 2.0])
                    .min_row_height(17.0)
                    .show(ui, |ui| {
                        let shown = table.columns.len().min(PREVIEW_COLUMNS);
                        table.columns[..shown].iter().for_each(|name| {
                            _ = ui.label(widgets::strong(shortened(name, 24), 11.5))
                        });
                        for row in 0..table.len().min(PREVIEW_ROWS) {
                            ui.end_row();
                            (0..shown).for_each(|column| {
                                _ = ui.label(
                                    RichText::new(shortened(table.cell(row, column), 24))
                                        .size(11.5),
                                )
                            });
                        }
                        ui.end_row();
                    });
            });
    });
}
