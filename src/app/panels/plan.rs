//! Several new stores: what they come to together, each one's figures, and what one more would add.

use egui::{Ui, vec2};

use crate::answer::Answer;
use crate::app::command::Commands;
use crate::app::view::View;
use crate::app::widgets;
use crate::planning::Plan;
use crate::scene::chart;
use crate::sentences;
use crate::session::{self, Edit};
use crate::study::{PlanSettings, SiteRef, Study};

pub fn summary(ui: &mut Ui, out: &mut Commands, answer: &Answer, plan: &Plan) {
    widgets::caption(ui, "The plan");
    widgets::sentence(
        ui,
        widgets::strong(sentences::plan_summary(answer, plan), 15.0),
    );
    widgets::sentence(ui, sentences::plan_bound(answer, plan));
    if answer.is_provisional && !plan.is_finished {
        widgets::field(ui, "Looking for a better one…", |ui| {
            if ui.button("Stop").clicked() {
                out.send(session::Command::StopImproving);
            }
        });
    }
}

pub fn stores(
    ui: &mut Ui,
    view: &View,
    out: &mut Commands,
    answer: &Answer,
    study: &Study,
    plan: &Plan,
) {
    const WIDTHS: [f32; 3] = [52.0, 54.0, 68.0];
    let focus = match answer.reasons.first().map(|reasons| reasons.site) {
        Some(SiteRef::Shortlist(index)) => Some(index),
        _ => None,
    };
    widgets::table_header(
        ui,
        "Store",
        &sentences::plan_headers(answer)
            .into_iter()
            .zip(WIDTHS)
            .collect::<Vec<_>>(),
    );
    widgets::rows(ui, "plan", answer.sites.len(), 7, |ui, index| {
        let site = &answer.sites[index];
        let cells = sentences::plan_row(answer, site);
        let name = format!(
            "{}{}  {}",
            index + 1,
            if index < plan.locked { " locked" } else { "" },
            site.name
        );
        let row = widgets::table_row(
            ui,
            &name,
            &cells
                .iter()
                .map(String::as_str)
                .zip(WIDTHS)
                .collect::<Vec<_>>(),
            focus == Some(index),
        );
        if row.on_hover_text(&site.name).clicked() {
            view.focus_on(out, SiteRef::Shortlist(index));
        }
    });
    if let Some(index) = study.question.plan.moved.map(|(index, _)| index).or(focus) {
        locking(ui, out, answer, &study.question.plan, plan, index);
    }
    if plan.curve.len() > 1 {
        widgets::chart(
            ui,
            "Gain against the number of stores",
            vec2(ui.available_width(), 140.0),
            |rect| chart::plan_curve(view.palette, rect, answer, plan),
        );
        if let Some(text) = sentences::one_more(answer, plan) {
            widgets::hint(ui, text);
        }
    }
    ui.separator();
}

/// The buttons for the store that was dragged, or else for the one in focus.
fn locking(
    ui: &mut Ui,
    out: &mut Commands,
    answer: &Answer,
    settings: &PlanSettings,
    plan: &Plan,
    index: usize,
) {
    let Some(site) = answer.sites.get(index) else {
        return;
    };
    let is_moved = settings.moved.is_some();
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
            if is_locked {
                settings.locked.remove(index);
            }
            settings
                .locked
                .extend((is_moved || !is_locked).then_some(site.position));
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
