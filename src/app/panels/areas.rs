//! Where a store may go: areas to search in and to avoid, and classes of road.

use std::sync::Arc;

use egui::{Align, Layout, Ui};

use crate::app::command::Command;
use crate::app::map::Tool;
use crate::app::theme::{ROW, SMALL};
use crate::app::{App, icons, number_box, widgets};
use crate::import::Purpose;
use crate::network::{ClassSet, RoadClass};
use crate::study::{AreaRole, Study};

pub fn show(app: &mut App, ui: &mut Ui, study: &Study) {
    for (role, label, purpose) in [
        (AreaRole::Within, "Search in", Purpose::Within),
        (AreaRole::Avoid, "Avoid", Purpose::Avoid),
    ] {
        widgets::field(ui, label, |ui| {
            let draw = Command::Use(Tool::Draw(role));
            if widgets::named(
                widgets::with_icon(ui, icons::FOLDER_OPEN, "Import…"),
                &format!("Import {}", purpose.label().to_lowercase()),
            )
            .clicked()
            {
                app.choose_files(purpose.label(), Some(purpose));
            }
            if widgets::named(
                ui.add(
                    egui::Button::new(format!("{}  Draw", icons::POLYGON))
                        .selected(app.is_on(draw)),
                ),
                &draw.label(),
            )
            .clicked()
            {
                app.run(draw);
            }
        });
    }
    egui::ScrollArea::vertical()
        .id_salt("areas")
        .max_height(6.5 * ROW)
        .show_rows(ui, ROW - 2.0, study.areas.len(), |ui, rows| {
            rows.for_each(|index| area_row(app, ui, study, index))
        });
    if study.areas.len() > 1 && ui.link("Remove all areas").clicked() {
        app.edit("removing the areas", |study| study.areas = Arc::default());
    }
    widgets::hint(ui, "Routes still use every road.");
    classes(app, ui, study);
}

fn area_row(app: &mut App, ui: &mut Ui, study: &Study, index: usize) {
    let mut area = (study.areas[index].role, study.areas[index].cost);
    let name = &study.areas[index].name;
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = SMALL;
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if widgets::icon_button(ui, icons::TRASH, &format!("Remove {name}")).clicked() {
                app.edit("removing an area", |study| {
                    drop(Arc::make_mut(&mut study.areas).remove(index))
                });
            }
            let mut is_changed =
                area.0 == AreaRole::Within && number_box::cost(ui, name, &mut area.1);
            let (icon, other, offer) = if area.0 == AreaRole::Within {
                (icons::POLYGON, AreaRole::Avoid, "Avoid")
            } else {
                (icons::PROHIBIT, AreaRole::Within, "Search in")
            };
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                if widgets::icon_button(ui, icon, &format!("{offer} {name} instead")).clicked() {
                    area.0 = other;
                    is_changed = true;
                }
                ui.add(egui::Label::new(name).truncate());
            });
            if is_changed {
                app.edit("changing an area", |study| {
                    Arc::make_mut(&mut study.areas)
                        .iter_mut()
                        .skip(index)
                        .take(1)
                        .for_each(|own| (own.role, own.cost) = area)
                });
            }
        });
    });
}

fn classes(app: &mut App, ui: &mut Ui, study: &Study) {
    let Some(present) = app
        .picture
        .as_ref()
        .map(|picture| picture.answer.map.tree.root.classes)
        .filter(|classes| classes.iter().count() > 1)
    else {
        return;
    };
    let main_streets = ClassSet::from(RoadClass::ALL[..=RoadClass::Tertiary as usize].to_vec());
    let mut classes = study.settings.classes;
    widgets::field(ui, "Roads", |ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        ui.selectable_value(&mut classes, main_streets, "Main streets only");
        ui.selectable_value(&mut classes, ClassSet::ALL, "All");
    });
    ui.columns(2, |columns| {
        for (index, class) in present.iter().enumerate() {
            let mut is_allowed = classes.contains(class);
            columns[index % 2].checkbox(&mut is_allowed, class.label());
            classes = classes.with(class, is_allowed);
        }
    });
    if classes != study.settings.classes {
        app.edit("choosing road classes", |study| {
            study.settings.classes = classes
        });
    }
}
