//! The menu bar.

use egui::{Align, Button, Layout, Ui};

use crate::app::command::{Command, MENUS};
use crate::app::theme::{GAP, ROW};
use crate::app::{App, widgets};

pub fn show(app: &mut App, ui: &mut Ui) {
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
                        group.iter().for_each(|&command| item(app, ui, command));
                        if group.contains(&Command::Open) {
                            recent(app, ui);
                        }
                    }
                });
            }
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                if let Some((document, study)) = app.document.as_ref().zip(app.study()) {
                    study
                        .synthetic_label()
                        .into_iter()
                        .for_each(|label| widgets::badge(ui, label));
                    ui.add_space(GAP);
                    ui.add(
                        egui::Label::new(
                            egui::RichText::new(format!(
                                "{} · {}",
                                document.name(),
                                study.origin.source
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

fn item(app: &mut App, ui: &mut Ui, command: Command) {
    let history = app.document.as_ref().map(|document| &document.history);
    let subject = match command {
        Command::Undo => history.and_then(|history| history.undo_label()),
        Command::Redo => history.and_then(|history| history.redo_label()),
        _ => None,
    };
    let label = subject.map_or_else(
        || command.label(),
        |subject| format!("{} {subject}", command.label()),
    );
    let trailing = format!(
        "     {}{}",
        if app.is_on(command) { "✓  " } else { "" },
        command.shortcut_text(ui.ctx())
    );
    let button = Button::new(&label)
        .shortcut_text(trailing.trim_end())
        .min_size(egui::vec2(220.0, ROW - 2.0));
    if widgets::named(ui.add_enabled(app.can(command), button), &label).clicked() {
        app.run(command);
    }
}

fn recent(app: &mut App, ui: &mut Ui) {
    ui.add_enabled_ui(!app.preferences.recent.is_empty(), |ui| {
        ui.menu_button("Open recent", |ui| {
            for path in app.preferences.recent.clone() {
                if ui
                    .button(path.file_name().unwrap_or_default().to_string_lossy())
                    .on_hover_text(path.display().to_string())
                    .clicked()
                {
                    app.open_files(vec![path], None);
                }
            }
        });
    });
}
