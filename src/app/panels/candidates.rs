//! The analyst's own lots side by side, and score against rent.

use std::sync::Arc;

use egui::{Align, Layout, RichText, Ui, vec2};

use crate::app::command::Command;
use crate::app::map::Tool;
use crate::app::theme::{ROW, SMALL, colour};
use crate::app::{App, icons, number_box, widgets};
use crate::import::Purpose;
use crate::scene::{chart, markers};
use crate::study::{Answer, Offer, SiteRef, Study};
use crate::wording::number;

pub fn show(app: &mut App, ui: &mut Ui, answer: &Answer, study: &Study) {
    let add = Command::Use(Tool::AddCandidate);
    ui.horizontal(|ui| {
        if widgets::named(
            ui.add(
                egui::Button::new(format!("{}  Add on the map", icons::STOREFRONT))
                    .selected(app.is_on(add)),
            ),
            &add.label(),
        )
        .clicked()
        {
            app.run(if app.is_on(add) {
                Command::Use(Tool::Inspect)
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
            app.choose_files(Purpose::Candidates.label(), Some(Purpose::Candidates));
        }
    });
    if answer.offers.is_empty() {
        widgets::hint(
            ui,
            "Add the lots that you could take, to see each one's rank, score and gap to the best site.",
        );
    }
    let rows = |ui: &mut Ui, rows: std::ops::Range<usize>| {
        answer.offers[rows]
            .iter()
            .for_each(|offer| offer_row(app, ui, answer, study, offer))
    };
    egui::ScrollArea::vertical()
        .id_salt("offers")
        .max_height(12.0 * ROW)
        .min_scrolled_height(12.0 * ROW)
        .show_rows(ui, 42.0, answer.offers.len(), rows);
    if study.candidates.len() > 1 && ui.link("Remove all candidates").clicked() {
        app.edit("removing the candidates", |study| {
            study.candidates = Arc::default()
        });
    }

    let priced: Vec<&Offer> = answer
        .offers
        .iter()
        .filter(|offer| offer.cost.is_some())
        .collect();
    if priced.is_empty() && !answer.offers.is_empty() {
        widgets::hint(ui, "Type a cost for each, to plot score against cost.");
    } else if !priced.is_empty() {
        let plot = |rect| chart::rent(app.palette(), rect, answer, app.preferences.miles);
        if let (response, Some(index)) = widgets::chart(
            ui,
            "Score against cost",
            vec2(ui.available_width(), 180.0),
            plot,
        ) && response
            .on_hover_text_at_pointer(&priced[index].name)
            .clicked()
        {
            pick(app, priced[index]);
        }
        widgets::hint(ui, chart::rent_key(answer));
    }
}

fn pick(app: &mut App, offer: &Offer) {
    match offer.candidate {
        Some(index) => app.focus_on(SiteRef::Candidate(index)),
        None => app.bring_into_view(offer.location.position),
    }
}

fn offer_row(app: &mut App, ui: &mut Ui, answer: &Answer, study: &Study, offer: &Offer) {
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing = vec2(SMALL, 0.0);
        ui.horizontal(|ui| {
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                if let Some((index, lot)) = offer
                    .candidate
                    .and_then(|index| Some((index, study.candidates.get(index)?)))
                {
                    let mut cost = lot.cost;
                    if widgets::icon_button(ui, icons::TRASH, &format!("Remove {}", lot.name))
                        .clicked()
                    {
                        app.edit("removing a candidate", |study| {
                            drop(Arc::make_mut(&mut study.candidates).remove(index))
                        });
                    } else if number_box::cost(ui, &lot.name, &mut cost) {
                        app.edit("changing a cost", |study| {
                            Arc::make_mut(&mut study.candidates)[index].cost = cost
                        });
                    }
                }
                let name = offer.candidate.map_or_else(
                    || format!("Best of {}", offer.name),
                    |index| format!("{}   {}", markers::letter(index), offer.name),
                );
                let is_in_focus = offer
                    .candidate
                    .is_some_and(|index| study.settings.focus == SiteRef::Candidate(index));
                if widgets::table_row(ui, &name, &[], is_in_focus).clicked() {
                    pick(app, offer);
                }
            });
        });
        let remark = offer
            .remark()
            .map(|remark| format!(" · {remark}"))
            .unwrap_or_default();
        let facts = format!(
            "  #{} · score {} · {}{remark}",
            offer.rank,
            number(offer.location.score),
            answer.behind(offer.gap, app.preferences.miles)
        );
        let tint = colour(if offer.allowed {
            app.palette().muted
        } else {
            app.palette().caution
        });
        ui.add_sized([ui.available_width(), 18.0], |ui: &mut Ui| {
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                ui.add(egui::Label::new(RichText::new(facts).size(11.5).color(tint)).truncate())
            })
            .inner
        })
        .on_hover_text(Answer::BEHIND);
    });
}
