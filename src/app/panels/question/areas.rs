//! Where a store may go: areas to search in and to avoid, and classes of road.

use egui::{Align, Layout, Ui};

use crate::answer::Answer;
use crate::app::action::Action;
use crate::app::screen::Tool;
use crate::app::theme::{ROW, SMALL};
use crate::app::{Commands, View, icons, number_box, widgets};
use crate::engine::network::{ClassSet, RoadClass};
use crate::import::Purpose;
use crate::session::{self, Edit};
use crate::study::{Area, AreaRole, Study};

pub fn show(ui: &mut Ui, view: &View, out: &mut Commands, answer: &Answer, study: &Study) {
    for (role, label, purpose) in [
        (AreaRole::Within, "Search in", Purpose::Within),
        (AreaRole::Avoid, "Avoid", Purpose::Avoid),
    ] {
        widgets::field(ui, label, |ui| {
            let draw = Action::Use(Tool::Draw(role));
            if widgets::named(
                widgets::with_icon(ui, icons::FOLDER_OPEN, "Import…"),
                &format!("Import {}", purpose.label().to_lowercase()),
            )
            .clicked()
            {
                out.send(session::Command::ChooseFiles(
                    purpose.label(),
                    Some(purpose),
                ));
            }
            if widgets::named(
                ui.add(
                    egui::Button::new(format!("{}  Draw", icons::POLYGON))
                        .selected(view.is_on(draw)),
                ),
                &draw.label(),
            )
            .clicked()
            {
                out.send(draw);
            }
        });
    }
    egui::ScrollArea::vertical()
        .id_salt("areas")
        .max_height(6.5 * ROW)
        .show_rows(ui, ROW - 2.0, study.question.areas.len(), |ui, rows| {
            for index in rows {
                area_row(ui, out, &study.question.areas[index], index);
            }
        });
    if study.question.areas.len() > 1 && ui.link("Remove all areas").clicked() {
        out.send(Edit::RemoveAreas);
    }
    widgets::hint(ui, "Routes still use every road.");
    classes(ui, out, answer, study);
}

fn area_row(ui: &mut Ui, out: &mut Commands, area: &Area, index: usize) {
    let name = &area.name;
    let mut role = area.role;
    let mut cost = area.cost;
    let (icon, other, verb) = match role {
        AreaRole::Within => (icons::POLYGON, AreaRole::Avoid, "Avoid"),
        AreaRole::Avoid => (icons::PROHIBIT, AreaRole::Within, "Search in"),
    };
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = SMALL;
        // The buttons take their room from the right first, and the name is cut to what is left.
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if widgets::icon_button(ui, icons::TRASH, &format!("Remove {name}")).clicked() {
                out.send(Edit::RemoveArea(index));
            }
            if role == AreaRole::Within {
                number_box::cost(ui, name, &mut cost);
            }
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                if widgets::icon_button(ui, icon, &format!("{verb} {name} instead")).clicked() {
                    role = other;
                }
                ui.add(egui::Label::new(name).truncate());
            });
        });
    });
    if role != area.role || cost != area.cost {
        out.send(Edit::ChangeArea { index, role, cost });
    }
}

fn classes(ui: &mut Ui, out: &mut Commands, answer: &Answer, study: &Study) {
    let present = answer.map.tree.root.classes;
    // With one class of road, there is nothing to choose.
    if present.iter().count() < 2 {
        return;
    }
    let main_streets = ClassSet::from(Vec::from_iter(
        RoadClass::ALL
            .into_iter()
            .filter(|&class| class <= RoadClass::Tertiary),
    ));
    let mut classes = study.question.classes;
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
    if classes != study.question.classes {
        out.send(Edit::Classes(classes));
    }
}
