//! The menu bar.

use egui::{Align, Button, Layout, Ui};

use crate::app::action::{Action, MENUS};
use crate::app::theme::{GAP, ROW};
use crate::app::{Commands, View, widgets};
use crate::session;

pub fn show(ui: &mut Ui, view: &View, out: &mut Commands) {
    let roomy = |style: &mut egui::Style| {
        egui::containers::menu::menu_style(style);
        style.spacing.button_padding.x = GAP;
        style.spacing.item_spacing = egui::vec2(2.0, 0.0);
    };
    egui::MenuBar::new()
        .style(roomy)
        .config(egui::containers::menu::MenuConfig::new().style(roomy))
        .ui(ui, |ui| {
            for (title, groups) in MENUS {
                ui.menu_button(title, |ui| {
                    for (index, group) in groups.iter().enumerate() {
                        if index > 0 {
                            ui.add(egui::Separator::default().spacing(GAP));
                        }
                        for &action in group.iter() {
                            item(ui, view, out, action);
                        }
                        if group.contains(&Action::Open) {
                            recent(ui, view, out);
                        }
                    }
                });
            }
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                if let Some((document, study)) = view.session.document().zip(view.study()) {
                    // The tour's answer may have people that the study itself does not.
                    let label = view
                        .scene()
                        .and_then(|scene| scene.answer.study.synthetic_label())
                        .or(study.synthetic_label());
                    if let Some(label) = label {
                        widgets::badge(ui, label);
                    }
                    ui.add_space(GAP);
                    ui.add(
                        egui::Label::new(
                            egui::RichText::new(format!(
                                "{} · {}",
                                document.name(),
                                study.data.origin.shown()
                            ))
                            .size(12.0)
                            .weak(),
                        )
                        .truncate(),
                    );
                }
            });
        });
}

fn item(ui: &mut Ui, view: &View, out: &mut Commands, action: Action) {
    let history = view.session.document().map(|document| &document.history);
    let subject = match action {
        Action::Undo => history.and_then(|history| history.undo_label()),
        Action::Redo => history.and_then(|history| history.redo_label()),
        _ => None,
    };
    let label = subject.map_or_else(
        || action.label(),
        |subject| format!("{} {subject}", action.label()),
    );
    // The spaces keep the shortcut apart from a long label.
    let trailing = format!(
        "     {}{}",
        if view.is_on(action) { "✓  " } else { "" },
        action.shortcut_text(ui.ctx())
    );
    let button = Button::new(&label)
        .shortcut_text(trailing.trim_end())
        .min_size(egui::vec2(220.0, ROW - 2.0));
    // Named explicitly, so that the accessible name leaves out the tick and the shortcut.
    if widgets::named(ui.add_enabled(view.can(action), button), &label).clicked() {
        out.send(action);
    }
}

fn recent(ui: &mut Ui, view: &View, out: &mut Commands) {
    ui.add_enabled_ui(!view.preferences.recent.is_empty(), |ui| {
        ui.menu_button("Open recent", |ui| {
            for path in view.preferences.recent.clone() {
                if ui
                    .button(path.file_name().unwrap_or_default().to_string_lossy())
                    .on_hover_text(path.display().to_string())
                    .clicked()
                {
                    out.send(session::Command::OpenFiles(vec![path], None));
                }
            }
        });
    });
}
