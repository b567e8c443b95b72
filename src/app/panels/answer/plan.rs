//! Several new stores: what they come to together, each one's figures, and what one more would add.

use egui::{Ui, vec2};

use crate::answer::{Answer, Planned};
use crate::app::command::Commands;
use crate::app::view::View;
use crate::app::widgets;
use crate::draw::charts::chart;
use crate::draw::{Align, Colour, Shape, Stroke, Text};
use crate::session::{self, Edit, Scene};
use crate::study::{PlanSettings, SiteRef, Study};
use crate::words;

/// The widths of the columns for a store's figures.
const WIDTHS: [f32; 2] = [100.0, 112.0];
/// The table of sites begins with their numbers and names.
const FIRST_FIGURE: usize = 2;
const STORE_ROW: f32 = 38.0;

pub fn summary(ui: &mut Ui, out: &mut Commands, answer: &Answer, plan: &Planned) {
    widgets::caption(ui, "The plan");
    widgets::sentence(ui, widgets::strong(words::plan_summary(answer, plan), 15.0));
    if plan.dragged.is_some() {
        widgets::hint(ui, words::plan_bound(answer, plan));
    }
    if let Some(parts) = words::parts_of_a_move(answer) {
        widgets::hint(ui, parts);
    }
    if let Some(spending) = words::spending(answer) {
        widgets::hint(ui, spending);
    }
    if plan.is_first {
        widgets::field(ui, "Looking for a better one…", |ui| {
            if ui.button("Stop").clicked() {
                out.send(session::Command::StopImproving);
            }
        });
    } else if !plan.is_finished && ui.link("Go on looking").clicked() {
        out.send(session::Command::ResumeImproving);
    }
}

pub fn stores(
    ui: &mut Ui,
    view: &View,
    out: &mut Commands,
    scene: &Scene,
    study: &Study,
    plan: &Planned,
) {
    let answer = &scene.answer;
    let focus = match answer.why.reasons.first().map(|reasons| reasons.site) {
        Some(SiteRef::Shortlist(index)) => Some(index),
        _ => None,
    };
    widgets::table_header(
        ui,
        "Store",
        &scene
            .sites
            .columns
            .iter()
            .skip(FIRST_FIGURE)
            .map(|column| column.name.as_str())
            .zip(WIDTHS)
            .collect::<Vec<_>>(),
    );
    let colours = scene
        .scale
        .as_ref()
        .map_or(&[][..], |scale| &scale.store_colours);
    let list = egui::ScrollArea::vertical()
        .id_salt("plan")
        .max_height(5.5 * STORE_ROW)
        .min_scrolled_height(5.5 * STORE_ROW);
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        list.show_rows(ui, STORE_ROW, answer.found.sites.len(), |ui, rows| {
            for index in rows {
                let colour = colours.get(index).map_or(view.palette.accent, |&colour| {
                    view.palette.territories[usize::from(colour)]
                });
                let row = store_row(ui, view, scene, (index, colour), focus == Some(index));
                if row.on_hover_text(words::plan_key(answer)).clicked() {
                    view.focus_on(out, SiteRef::Shortlist(index));
                }
            }
        });
    });
    // A move has one store, so there is nothing to lock and no further store to add.
    if answer.store_to_move().is_some() {
        ui.separator();
        return;
    }
    if let Some(index) = plan.dragged.map(|(index, _)| index).or(focus) {
        locking(ui, out, answer, &study.question.plan, plan, index);
    }
    for sentence in words::why_passed_over(answer) {
        widgets::hint(ui, sentence);
    }
    if plan.curve.len() > 1 {
        widgets::chart(
            ui,
            "What each further store adds",
            vec2(ui.available_width(), 140.0),
            |rect| chart::plan_curve(view.palette, rect, answer, plan),
        );
        if let Some(text) = words::one_more(answer, plan) {
            widgets::hint(ui, text);
        }
    }
    if plan.dragged.is_none() {
        widgets::hint(ui, words::plan_bound(answer, plan));
    }
    ui.separator();
}

/// A store's name, and under it the colour of its roads and its figures.
fn store_row(
    ui: &mut Ui,
    view: &View,
    scene: &Scene,
    (index, colour): (usize, Colour),
    is_selected: bool,
) -> egui::Response {
    let answer = &scene.answer;
    let site = &answer.found.sites[index];
    let name = format!("Store {}: {}", index + 1, site.name);
    let (rect, response) =
        ui.allocate_exact_size(vec2(ui.available_width(), STORE_ROW), egui::Sense::click());
    response
        .widget_info(|| egui::WidgetInfo::selected(egui::Role::Button, true, is_selected, &name));
    widgets::highlight(ui, &response, is_selected);
    let left = rect.left() + 6.0;
    let lower = rect.bottom() - 10.0;
    let note = |text: &str, x| Text::new(text, [x, lower], 12.0, view.palette.muted);
    let mut shapes: Vec<Shape> = vec![
        Text::new(&name, [left, rect.top() + 11.0], 12.5, view.palette.ink)
            .within(rect.width() - 12.0)
            .into(),
        Shape::line(
            [left + 2.0, lower],
            [left + 16.0, lower],
            Stroke(4.0, colour),
        ),
    ];
    if answer.found.plan().is_some_and(|plan| index < plan.locked) {
        shapes.push(note("locked", left + 24.0).into());
    }
    let mut right = rect.right() - 6.0;
    for (cell, width) in scene.sites.rows[index][FIRST_FIGURE..]
        .iter()
        .zip(WIDTHS)
        .rev()
    {
        shapes.push(
            note(&cell.text, right)
                .aligned(Align::Right)
                .within(width)
                .into(),
        );
        right -= width;
    }
    crate::app::paint::paint(ui.painter(), shapes);
    response.on_hover_text(&site.name)
}

/// The buttons for the store that was dragged, or else for the one in focus.
fn locking(
    ui: &mut Ui,
    out: &mut Commands,
    answer: &Answer,
    settings: &PlanSettings,
    plan: &Planned,
    index: usize,
) {
    let Some(site) = answer.found.sites.get(index) else {
        return;
    };
    let is_moved = plan.dragged.is_some();
    // The settings may be ahead of the answer, and have fewer locked stores than its plan.
    let is_locked = index < plan.locked.min(settings.locked.len());
    let mut settings = settings.clone();
    ui.horizontal(|ui| {
        let label = match (is_moved, is_locked) {
            (true, _) => format!("Lock store {} there", index + 1),
            (false, true) => format!("Unlock store {}", index + 1),
            (false, false) => format!("Lock store {}", index + 1),
        };
        if ui
            .button(label)
            .on_hover_text("A locked store stays, and the rest are planned around it")
            .clicked()
        {
            // A locked store that was moved is taken out and put back at its new position.
            if is_locked {
                settings.locked.remove(index);
            }
            if is_moved || !is_locked {
                settings.locked.push(site.position);
            }
            out.send(Edit::Plan(settings));
            // The locked stores come first, and this one is the last of them.
            let last = plan.locked - usize::from(is_locked);
            out.send(session::Command::Select(crate::study::Selection {
                focus: SiteRef::Shortlist(last),
                ..answer.study.selection
            }));
        } else if is_moved && ui.button("Put it back").clicked() {
            out.send(Edit::Plan(settings));
        }
    });
}
