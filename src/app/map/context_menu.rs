//! What a right-click offers to do with a place, a candidate or a spot.

use egui::Ui;

use super::target::Target;
use crate::app::action::Action;
use crate::app::command::Commands;
use crate::app::screen::Tool;
use crate::app::view::View;
use crate::app::widgets;
use crate::engine::network::Position;
use crate::session::{Edit, Scene};
use crate::study::SiteRef;
use crate::study::{Candidate, Evidence, Mark, PlaceKey, Study};
use crate::study::{CandidateId, Status};

/// What was under the pointer when the menu opened.
#[derive(Clone, Copy)]
pub struct Clicked {
    pub target: Option<Target>,
    pub position: Position,
}

/// A lot at a place, under its name, or else at a position, under its letter.
pub fn candidate_at(study: &Study, target: Option<Target>, position: Position) -> Candidate {
    if let Some(Target::Place(key)) = target
        && let Some(place) = study.data.places.get(key)
    {
        return Candidate::at(place.info.short_label(), place.position);
    }
    Candidate::at(
        crate::words::lettered(study.data.candidates.next_letter()),
        position,
    )
}

pub fn add_place(out: &mut Commands, study: &Study, scene: &Scene, position: Position) {
    // The customer data cannot know it, so it starts with a typical weight.
    let has_evidence = study.data.evidence != Evidence::None;
    out.send(Edit::AddPlace(
        position,
        has_evidence.then(|| scene.answer.places.tagged.typical_weight()),
    ));
    out.select(Some(study.data.places.next_key()));
}

pub fn show(
    ui: &mut Ui,
    view: &View,
    out: &mut Commands,
    (study, scene): (&Study, &Scene),
    Clicked { target, position }: Clicked,
) {
    ui.set_min_width(200.0);
    match target {
        Some(Target::Candidate(id)) => return candidate(ui, out, study, id),
        Some(Target::Place(key)) => place(ui, view, out, study, key),
        Some(Target::Site(index) | Target::Planned(index)) => {
            let site = SiteRef::Shortlist(index);
            if ui
                .button(format!("{}: why here", scene.answer.site_name(site)))
                .clicked()
            {
                view.focus_on(out, site);
            }
            return;
        }
        None => {
            if study.question.goes_by_tags() && ui.button("Add a place here").clicked() {
                add_place(out, study, scene, position);
            }
        }
    }
    if view.can(Action::Use(Tool::AddCandidate))
        && ui.button("Compare with the best site").clicked()
    {
        out.send(Edit::AddCandidate(candidate_at(study, target, position)));
    }
}

fn candidate(ui: &mut Ui, out: &mut Commands, study: &Study, id: CandidateId) {
    let Some(lot) = study.data.candidates.get(id) else {
        return;
    };
    ui.label(widgets::strong(&lot.name, 13.0));
    for status in Status::ALL {
        if ui
            .selectable_label(lot.review.status == status, status.label())
            .clicked()
        {
            let mut review = lot.review.clone();
            review.status = status;
            out.send(Edit::ReviewCandidate(id, review));
        }
    }
    ui.separator();
    if ui.button("Remove this candidate").clicked() {
        out.send(Edit::RemoveCandidate(id));
    }
}

fn place(ui: &mut Ui, view: &View, out: &mut Commands, study: &Study, key: PlaceKey) {
    ui.label(widgets::strong(study.data.places.label(key), 13.0));
    for (mark, name) in Mark::ALL.into_iter().zip([
        "Positive: be near it",
        "Negative: be away from it",
        "Reference: similar customers",
    ]) {
        if view.can(Action::Use(Tool::Tag(mark)))
            && ui
                .selectable_label(mark.is_on(study.question.tags.get(key)), name)
                .clicked()
        {
            out.send(Edit::toggle(study, mark, &[key]));
        }
    }
    if study.question.tags.get(key).reference
        && view.can(Action::FindAlike)
        && ui.button("Find sites like this one").clicked()
    {
        out.send(Action::FindAlike);
    }
    if study.is_own_store(key) && ui.button("Close it, as a what-if").clicked() {
        let mut what_if = study.question.what_if.clone();
        what_if.close(key);
        out.send(Edit::WhatIf(what_if));
    }
    if ui.button("Select it, to drag or edit").clicked() {
        out.select(Some(key));
        out.send(Action::Use(Tool::Inspect));
    }
    ui.separator();
}
