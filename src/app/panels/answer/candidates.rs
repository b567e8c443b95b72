//! Adding and pricing the analyst's own lots, and score against rent. The table of sites compares them.

use egui::{Ui, vec2};

use crate::answer::RatedCandidate;
use crate::app::action::Action;
use crate::app::screen::Change;
use crate::app::{Commands, View, icons, number_box, widgets};
use crate::base::wording::shortened;
use crate::draw::charts::chart;
use crate::import::Purpose;
use crate::session::{self, Edit, Scene};
use crate::study::{SiteRef, Study};

pub fn show(ui: &mut Ui, view: &View, out: &mut Commands, scene: &Scene, study: &Study) {
    let answer = &scene.answer;
    ui.horizontal(|ui| {
        if widgets::named(
            widgets::with_icon(ui, icons::FOLDER_OPEN, "Import…"),
            "Import candidates",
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
            "Import the sites that you could take, or click them in with the Candidate tool.",
        );
    }
    editor(ui, out, study);
    cost_column(ui, out, study);
    if !view.is_on(Action::ShowSites)
        && !answer.found.candidates.is_empty()
        && ui.button("Compare them in the table").clicked()
    {
        out.send(Action::ShowSites);
    }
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
        widgets::hint(
            ui,
            "Pick each and type its cost, to plot score against cost.",
        );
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

/// The candidate in focus, to price or remove.
fn editor(ui: &mut Ui, out: &mut Commands, study: &Study) {
    let lots = &study.data.candidates;
    // With none in focus it is the newest, which may just have been placed.
    let in_focus = match study.selection.focus {
        SiteRef::Candidate(id) => lots.get(id).map(|lot| (id, lot)),
        SiteRef::Shortlist(_) => lots.iter().last(),
    };
    let Some((id, lot)) = in_focus else { return };
    widgets::field(ui, format!("Cost of {}", shortened(&lot.name, 16)), |ui| {
        let mut cost = lot.cost;
        if widgets::icon_button(ui, icons::TRASH, &format!("Remove {}", lot.name)).clicked() {
            out.send(Edit::RemoveCandidate(id));
        } else if number_box::cost(ui, &lot.name, &mut cost) {
            out.send(Edit::PriceCandidate(id, cost));
        }
    });
}

/// Takes every lot's cost from another column of their file.
fn cost_column(ui: &mut Ui, out: &mut Commands, study: &Study) {
    if study
        .data
        .candidates
        .iter()
        .all(|(_, lot)| lot.fields.is_empty())
    {
        return;
    }
    widgets::drop_down(
        ui,
        "Column of costs",
        ui.available_width(),
        "Take the costs from a column",
        |ui| {
            for column in study.data.candidates.columns() {
                if ui.button(column).clicked() {
                    out.send(Edit::CostsFrom(column.to_owned()));
                }
            }
        },
    );
}
