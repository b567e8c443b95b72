//! Adding the analyst's own candidates, and pricing and reviewing each. The table of sites compares them.

use egui::Ui;

use crate::app::action::Action;
use crate::app::{Commands, View, icons, number_box, widgets};
use crate::base::wording::shortened;
use crate::import::Purpose;
use crate::session::{self, Edit, Scene};
use crate::study::{CandidateId, Review, SiteRef, Status, Study};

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

/// The analyst's own word on a candidate, for its card.
pub fn review(ui: &mut Ui, out: &mut Commands, id: CandidateId, before: &Review) {
    let mut review = before.clone();
    widgets::field(ui, "Status", |ui| {
        let statuses = Status::ALL.map(|status| (status, status.label().to_owned()));
        widgets::choice(ui, "Status", 116.0, &mut review.status, statuses);
    });
    widgets::text_box(ui, &mut review.note, "My note", ui.available_width());
    if review != *before {
        out.send(Edit::ReviewCandidate(id, review));
    }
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
