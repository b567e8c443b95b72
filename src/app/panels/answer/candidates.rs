//! The analyst's own lots side by side, and score against rent.

use egui::{Align, Layout, RichText, Ui, vec2};

use crate::answer::RatedCandidate;
use crate::app::action::Action;
use crate::app::screen::{Change, Tool};
use crate::app::theme::{ROW, SMALL, colour};
use crate::app::{Commands, View, icons, number_box, widgets};
use crate::draw::charts::chart;
use crate::import::Purpose;
use crate::session::{self, Edit, Scene};
use crate::study::{SiteRef, Study};
use crate::words;

pub fn show(ui: &mut Ui, view: &View, out: &mut Commands, scene: &Scene, study: &Study) {
    let answer = &scene.answer;
    let add = Action::Use(Tool::AddCandidate);
    ui.horizontal(|ui| {
        if widgets::named(
            ui.add(
                egui::Button::new(format!("{}  Add on the map", icons::STOREFRONT))
                    .selected(view.is_on(add)),
            ),
            &add.label(),
        )
        .clicked()
        {
            out.send(if view.is_on(add) {
                Action::Use(Tool::Inspect)
            } else {
                add
            });
        }
        if widgets::named(
            widgets::with_icon(ui, icons::FOLDER_OPEN, "Import…"),
            "Import candidate lots",
        )
        .clicked()
        {
            out.send(session::Command::ChooseFiles(
                Purpose::Candidates.label(),
                Some(Purpose::Candidates),
            ));
        }
    });
    if answer.found.candidates.is_empty() {
        widgets::hint(
            ui,
            "Add the lots that you could take, to see each one's rank, score and gap to the best \
             site.",
        );
    }
    let rows = |ui: &mut Ui, rows: std::ops::Range<usize>| {
        for index in rows {
            row(ui, view, out, scene, study, index);
        }
    };
    egui::ScrollArea::vertical()
        .id_salt("offers")
        .max_height(12.0 * ROW)
        .min_scrolled_height(12.0 * ROW)
        .show_rows(ui, 42.0, answer.found.candidates.len(), rows);
    if study.data.candidates.len() > 1 && ui.link("Remove all candidates").clicked() {
        out.send(Edit::RemoveCandidates);
    }

    // In the order of the chart's points, so that the index of one finds its offer.
    let priced: Vec<&RatedCandidate> = answer
        .found
        .candidates
        .iter()
        .filter(|rated| rated.cost.is_some())
        .collect();
    if priced.is_empty() && !answer.found.candidates.is_empty() {
        widgets::hint(ui, "Type a cost for each, to plot score against cost.");
    } else if !priced.is_empty() {
        let plot = |rect| chart::rent(view.palette, rect, answer);
        if let (response, Some(index)) = widgets::chart(
            ui,
            "Score against cost",
            vec2(ui.available_width(), 180.0),
            plot,
        ) && response
            .on_hover_text_at_pointer(&priced[index].name)
            .clicked()
        {
            pick(view, out, priced[index]);
        }
        widgets::hint(ui, chart::rent_key(answer));
    }
}

fn pick(view: &View, out: &mut Commands, rated: &RatedCandidate) {
    match rated.id {
        Some(id) => view.focus_on(out, SiteRef::Candidate(id)),
        None => out.send(Change::BringIntoView(rated.location.position)),
    }
}

fn row(ui: &mut Ui, view: &View, out: &mut Commands, scene: &Scene, study: &Study, index: usize) {
    let answer = &scene.answer;
    let rated = &answer.found.candidates[index];
    let text = |column: &str| {
        scene
            .candidates
            .cell(index, column)
            .map_or("", |cell| &cell.text)
    };
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing = vec2(SMALL, 0.0);
        ui.horizontal(|ui| {
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                // The lot is read from the study, which may be ahead of the answer and no longer
                // have it.
                if let Some((id, lot)) = rated
                    .id
                    .and_then(|id| Some((id, study.data.candidates.get(id)?)))
                {
                    let mut cost = lot.cost;
                    if widgets::icon_button(ui, icons::TRASH, &format!("Remove {}", lot.name))
                        .clicked()
                    {
                        out.send(Edit::RemoveCandidate(id));
                    } else if number_box::cost(ui, &lot.name, &mut cost) {
                        out.send(Edit::PriceCandidate(id, cost));
                    }
                }
                let is_in_focus = rated.id.map(SiteRef::Candidate) == Some(study.selection.focus);
                if widgets::table_row(ui, text("Candidate"), &[], is_in_focus).clicked() {
                    pick(view, out, rated);
                }
            });
        });
        let goal = words::of_goal(answer.goal);
        let value = goal.value(text(goal.labels().value)).to_lowercase();
        let mut facts = format!("  #{} · {value} · {}", text("Rank"), text("Behind"));
        if !text("Remark").is_empty() {
            facts += &format!(" · {}", text("Remark"));
        }
        let tint = colour(if rated.allowed {
            view.palette.muted
        } else {
            view.palette.caution
        });
        ui.add_sized([ui.available_width(), 18.0], |ui: &mut Ui| {
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                ui.add(egui::Label::new(RichText::new(facts).size(11.5).color(tint)).truncate())
            })
            .inner
        })
        .on_hover_text(words::behind_key(answer));
    });
}
