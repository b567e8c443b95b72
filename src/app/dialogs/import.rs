//! A preview of the files that needed a guess, with the guess filled in.

use egui::{RichText, Ui};

use super::modal::{DialogChoice, modal};
use super::road_choices::ClassList;
use crate::app::theme::{GAP, colour};
use crate::app::{Commands, widgets};
use crate::base::quantity::UnitSystem;
use crate::base::wording::{counted, shortened};
use crate::import::{
    Crs, CrsChoice, Dataset, ImportPlan, Item, Layer, Meaning, Purpose, TextEncoding,
};
use crate::session::Command;
use crate::study::Filter;

const PREVIEW_ROWS: usize = 4;
const PREVIEW_COLUMNS: usize = 40;

/// The files under review.
pub struct ImportReview(Vec<(Item, Drafts)>);

/// What is half chosen for one file.
#[derive(Default)]
struct Drafts {
    crs: String,
    classes: ClassList,
    zone_column: Option<usize>,
    /// That column's values.
    zones: Vec<String>,
    /// The file is to be read again in this.
    encoding: Option<TextEncoding>,
    /// Every sheet with places is to be read.
    all_sheets: bool,
    findings: Option<Findings>,
}

/// What a plan's columns come to. It takes a pass over the table, so it is kept until the plan changes.
struct Findings {
    plan: ImportPlan,
    total: Option<String>,
    doubts: Vec<String>,
    repeats: usize,
}

impl Findings {
    fn of(layer: &Layer, plan: &ImportPlan) -> Self {
        let table = &layer.table;
        let total = |column| {
            format!(
                "“{}” adds up to {}.",
                table.columns[column],
                crate::base::quantity::People(table.total_of(column)).in_full()
            )
        };
        let counts_people = plan.meanings(layer).contains(&Meaning::People);
        Self {
            plan: plan.clone(),
            total: counts_people.then(|| {
                plan.columns.people.map_or_else(
                    || "With no column of people, each row is one person.".to_owned(),
                    total,
                )
            }),
            doubts: crate::import::doubts(layer, plan)
                .into_iter()
                .map(|(_, doubt)| doubt)
                .collect(),
            repeats: if plan.purpose == Purpose::Places {
                plan.repeated_rows(layer)
            } else {
                0
            },
        }
    }

    fn show(&self, ui: &mut Ui, plan: &mut ImportPlan) {
        if let Some(total) = &self.total {
            ui.label(widgets::strong(total, 13.0));
        }
        for doubt in &self.doubts {
            widgets::sentence(
                ui,
                RichText::new(format!("{doubt} Is that right?")).color(ui.visuals().warn_fg_color),
            );
        }
        if self.repeats > 0 {
            ui.checkbox(
                &mut plan.merges_repeats,
                format!("Merge the rows that repeat a place ({})", self.repeats),
            );
        }
    }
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
                    // Every file has the same controls, which need ids of their own.
                    is_ready &= ui.push_id(index, |ui| file(ui, item, drafts, units)).inner;
                }
                is_ready
            },
        );
        if let DialogChoice::Chose(_) = outcome {
            let sheets = |(item, drafts): (Item, Drafts)| item.with_other_sheets(drafts.all_sheets);
            out.send(Command::Import(self.0.drain(..).flat_map(sheets).collect()));
        }
        // A file with a new encoding leaves the dialog, to be read again.
        for (item, drafts) in self
            .0
            .extract_if(.., |(_, drafts)| drafts.encoding.is_some())
        {
            if let Some(encoding) = drafts.encoding {
                out.send(Command::Reread(
                    item.dataset.file.clone().into(),
                    item.plan.purpose,
                    encoding,
                ));
            }
        }
        outcome == DialogChoice::Open && !self.0.is_empty()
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
                // What was chosen refers to the other layer's columns.
                *plan = ImportPlan::for_layer(dataset, plan.layer, None);
                *drafts = Drafts::default();
            }
        }
        if layers.len() > 1 && plan.purpose == Purpose::Places {
            ui.checkbox(&mut drafts.all_sheets, "and the other sheets");
        }
        let layer = &layers[plan.layer];
        widgets::hint(ui, counted(layer.table.len(), layer.table.row_noun()));
    });
    let layer = &layers[plan.layer];
    // Each part draws its controls too, so none may be skipped because another is not ready.
    let has_columns = columns(ui, layer, plan);
    if drafts
        .findings
        .as_ref()
        .is_none_or(|findings| findings.plan != *plan)
    {
        drafts.findings = Some(Findings::of(layer, plan));
    }
    if let Some(findings) = &drafts.findings {
        findings.show(ui, plan);
    }
    let has_crs =
        !plan.purpose.has_positions() || coordinate_system(ui, layer, plan, &mut drafts.crs);
    if plan.purpose == Purpose::Roads && !layer.table.columns.is_empty() {
        drafts
            .classes
            .show(ui, (plan.layer, layer), &mut plan.roads, units);
    }
    let has_zones = !matches!(plan.purpose, Purpose::Within | Purpose::Avoid)
        || layer.table.len() < 2
        || layer.table.columns.is_empty()
        || zones(ui, layer, plan, drafts);
    if plan.known_places > 0 && plan.purpose == Purpose::Places {
        ui.checkbox(
            &mut plan.updates,
            format!(
                "Update the {} that the study has already, and keep your tags and notes",
                counted(plan.known_places, "place")
            ),
        );
    }
    if dataset.has_doubtful_text() {
        drafts.encoding = encoding(ui, dataset);
    }
    preview(ui, layer);
    if !has_columns {
        ui.label(
            RichText::new("Choose the columns above.")
                .size(12.0)
                .color(ui.visuals().warn_fg_color),
        );
    }
    has_columns && has_crs && has_zones
}

fn column_options(layer: &Layer) -> impl Iterator<Item = (Option<usize>, String)> {
    [(None, "–".to_owned())].into_iter().chain(
        layer
            .table
            .columns
            .iter()
            .enumerate()
            .map(|(index, name)| (Some(index), name.clone())),
    )
}

/// Returns whether the columns that are needed have been chosen.
fn columns(ui: &mut Ui, layer: &Layer, plan: &mut ImportPlan) -> bool {
    let meanings = plan.meanings(layer);
    let ImportPlan {
        purpose, columns, ..
    } = plan;
    let needs_position = purpose.has_positions() && !layer.has_shapes();
    ui.columns(3, |thirds| {
        for (index, meaning) in meanings.into_iter().enumerate() {
            let name = meaning.label();
            widgets::field(
                &mut thirds[index % 3],
                RichText::new(&name).size(12.0).weak(),
                |ui| {
                    widgets::choice(
                        ui,
                        &name,
                        112.0,
                        columns.with(meaning),
                        column_options(layer),
                    )
                },
            );
        }
    });
    match purpose {
        Purpose::CheckIns => columns.place.is_some(),
        Purpose::Profiles => columns.user.or(columns.id).is_some(),
        Purpose::PeopleTable => columns.people.is_some(),
        _ => {
            !needs_position
                || columns.gives_positions(layer)
                || (purpose.takes_addresses() && columns.address.is_some())
        }
    }
}

/// A column of a zoning layer, and a tick for each of its values. Returns whether any zone is left.
fn zones(ui: &mut Ui, layer: &Layer, plan: &mut ImportPlan, drafts: &mut Drafts) -> bool {
    const MOST_ZONES: usize = 300;
    ui.horizontal(|ui| {
        ui.label("Use only some zones, by");
        if widgets::choice(
            ui,
            "Column of zones",
            140.0,
            &mut drafts.zone_column,
            column_options(layer),
        ) {
            // The ticks were for the other column's values.
            plan.zones.clear();
            let values = drafts
                .zone_column
                .map(|column| layer.table.values_of(column))
                .unwrap_or_default();
            drafts.zones = values
                .into_iter()
                .take(MOST_ZONES)
                .map(str::to_owned)
                .collect();
        }
    });
    let Some(column) = drafts
        .zone_column
        .and_then(|column| layer.table.columns.get(column))
    else {
        return true;
    };
    ui.horizontal_wrapped(|ui| {
        for value in &drafts.zones {
            let filter = Filter::new(column, value);
            let mut is_used = plan.zones.contains(&filter);
            if ui.checkbox(&mut is_used, shortened(value, 30)).changed() {
                plan.zones.retain(|other| *other != filter);
                if is_used {
                    plan.zones.push(filter);
                }
            }
        }
    });
    !plan.zones.is_empty()
}

/// Returns the encoding, if another was chosen.
fn encoding(ui: &mut Ui, dataset: &Dataset) -> Option<TextEncoding> {
    let mut chosen = dataset.encoding;
    let usual = TextEncoding::USUAL
        .into_iter()
        .map(|(name, who)| (name.parse().ok(), format!("{who} ({name})")));
    let options = chosen
        .is_none()
        .then(|| (None, "As guessed".to_owned()))
        .into_iter()
        .chain(usual);
    let is_changed = ui.horizontal(|ui| {
        ui.label(RichText::new("Encoding").size(12.0).weak());
        let is_changed = widgets::choice(ui, "Encoding", 240.0, &mut chosen, options);
        widgets::hint(ui, "Try another if the names below look wrong.");
        is_changed
    });
    if let Some(guess) = dataset.encoding_note() {
        widgets::hint(ui, guess);
    }
    if is_changed.inner { chosen } else { None }
}

fn coordinate_system(
    ui: &mut Ui,
    layer: &Layer,
    plan: &mut ImportPlan,
    typed: &mut String,
) -> bool {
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
                        for name in &table.columns[..shown] {
                            ui.label(widgets::strong(shortened(name, 24), 11.5));
                        }
                        for row in 0..table.len().min(PREVIEW_ROWS) {
                            ui.end_row();
                            for column in 0..shown {
                                let cell = shortened(table.cell(row, column), 24);
                                ui.label(RichText::new(widgets::ordered(cell)).size(11.5));
                            }
                        }
                        ui.end_row();
                    });
            });
    });
}
