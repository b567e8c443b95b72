//! The scenarios as tabs, and two of them side by side.

use egui::Ui;

use crate::answer::Answer;
use crate::app::action::Action;
use crate::app::command::Commands;
use crate::app::view::View;
use crate::app::{icons, widgets};
use crate::base::wording::shortened;
use crate::session::{Command, Edit};
use crate::study::{Selection, Study};
use crate::words;

pub fn tabs(ui: &mut Ui, view: &View, out: &mut Commands, study: &Study) {
    let scenarios = &study.scenarios;
    egui::ScrollArea::horizontal().show(ui, |ui| {
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 4.0;
            for (index, name) in scenarios.names().enumerate() {
                if index == scenarios.current() {
                    current_tab(ui, view, out, name);
                } else if ui
                    .add(egui::Button::new(shortened(name, 24)).frame_when_inactive(false))
                    .clicked()
                {
                    out.send(Edit::SwitchScenario(index));
                }
            }
            if view.can(Action::NewScenario)
                && widgets::icon_button(ui, icons::PLUS, &Action::NewScenario.label()).clicked()
            {
                out.send(Action::NewScenario);
            }
        });
    });
}

/// Its name is typed in place.
fn current_tab(ui: &mut Ui, view: &View, out: &mut Commands, name: &str) {
    let mut typed = name.to_owned();
    let width = crate::draw::shapes::text::width(name, 13.0, true).clamp(40.0, 200.0) + 6.0;
    let frame = egui::Frame::new()
        .fill(ui.visuals().selection.bg_fill)
        .corner_radius(5)
        .inner_margin(egui::Margin {
            left: 8,
            ..Default::default()
        });
    frame.show(ui, |ui| {
        let ink = crate::app::theme::colour(view.palette.accent);
        let field = egui::TextEdit::singleline(&mut typed)
            .font(crate::app::theme::bold(13.0))
            .text_color(ink)
            .frame(egui::Frame::NONE)
            .align(egui::Align2::LEFT_CENTER)
            .min_size(egui::vec2(0.0, ui.spacing().interact_size.y))
            .char_limit(60)
            .desired_width(width);
        if widgets::named(ui.add(field), "Name of the scenario")
            .on_hover_text("Click to rename")
            .changed()
        {
            out.send(Edit::RenameScenario(typed));
        }
        if widgets::icon_button(ui, icons::X, "Delete this scenario").clicked() {
            out.send(Edit::RemoveScenario);
        }
    });
}

pub fn compare(ui: &mut Ui, out: &mut Commands, answer: &Answer, study: &Study) {
    let current = study.scenarios.current();
    let others: Vec<(usize, String)> = study
        .scenarios
        .names()
        .map(str::to_owned)
        .enumerate()
        .filter(|&(index, _)| index != current)
        .collect();
    let is_other = |chosen: &usize| others.iter().any(|(index, _)| index == chosen);
    // The stored choice may have been deleted, or have become the current scenario.
    let Some(mut chosen) = study
        .selection
        .compared
        .filter(is_other)
        .or(others.first().map(|&(index, _)| index))
    else {
        return;
    };
    if others.len() > 1 {
        widgets::field(ui, "Beside", |ui| {
            widgets::choice(ui, "Beside", 170.0, &mut chosen, others)
        });
    }
    // Sent without a click too, since it is the selection that gets the other one answered.
    if study.selection.compared != Some(chosen) {
        out.send(Command::Select(Selection {
            compared: Some(chosen),
            ..study.selection
        }));
    }
    let Some(other) = answer.compared() else {
        return;
    };
    let side_by_side = |ui: &mut Ui, texts: [egui::RichText; 2]| {
        ui.columns(2, |halves| {
            for (half, text) in halves.iter_mut().zip(texts) {
                half.with_layout(egui::Layout::top_down(egui::Align::Min), |ui| {
                    widgets::sentence(ui, text)
                });
            }
        });
    };
    side_by_side(
        ui,
        [answer, other].map(|own| widgets::strong(&own.study.scenarios.name, 13.0)),
    );
    for (topic, texts) in words::side_by_side([answer, other]) {
        widgets::caption(ui, topic);
        side_by_side(
            ui,
            texts.map(|text| egui::RichText::new(widgets::ordered(text)).size(12.0)),
        );
    }
}
