//! The best few sites, and how firmly the best one holds.

use egui::Ui;

use crate::answer::Answer;
use crate::app::action::Action;
use crate::app::{Commands, View, number_box, widgets};
use crate::session::{Edit, Scene};
use crate::study::{MOST_SITES, SiteRef, Study};
use crate::words;

/// How many sites, and how far apart.
pub fn size(ui: &mut Ui, out: &mut Commands, answer: &Answer, study: &Study) {
    let mut top = study.question.top;
    let mut spacing = answer.scope.spacing;
    widgets::field(ui, "Number of sites", |ui| {
        number_box::stepper(ui, ["Number of sites", "site"], &mut top, 1..=MOST_SITES)
    });
    if top != study.question.top {
        out.send(Edit::Top(top));
    }
    if widgets::field(ui, "At least this far apart", |ui| {
        number_box::length(ui, "Spacing", &mut spacing, answer.units)
    }) {
        out.send(Edit::Spacing(spacing));
    }
}

/// The sites, if there are several.
pub fn sites(ui: &mut Ui, view: &View, out: &mut Commands, scene: &Scene) {
    let answer = &scene.answer;
    if answer.found.sites.len() < 2 {
        return;
    }
    // The table's last column is the one that tells the sites apart at a glance.
    let column = scene.sites.columns.len() - 1;
    ui.horizontal(|ui| {
        if ui.link("Zoom to them").clicked() {
            out.send(Action::ZoomToSite);
        }
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            widgets::hint(ui, &scene.sites.columns[column].name)
                .on_hover_text(words::plan_key(answer))
        });
    });
    let row = |ui: &mut Ui, index: usize| {
        let site = &answer.found.sites[index];
        let is_in_focus = answer
            .why
            .reasons
            .first()
            .is_some_and(|reasons| reasons.site == SiteRef::Shortlist(index));

        let row = widgets::table_row(
            ui,
            &format!("{}   {}", index + 1, site.name),
            &[(&scene.sites.rows[index][column].text, 64.0)],
            is_in_focus,
        );
        if row.on_hover_text(&site.name).clicked() {
            view.focus_on(out, SiteRef::Shortlist(index));
        }
    };
    widgets::rows(ui, "sites", answer.found.sites.len(), 7, row);
}

pub fn how_sure(ui: &mut Ui, out: &mut Commands, answer: &Answer, study: &Study) {
    let mut is_on = study.question.how_sure;
    if ui.checkbox(&mut is_on, "Test the best site").changed() {
        out.send(Edit::HowSure(is_on));
    }
    let text = match answer.found.stability() {
        Some(stability) => format!(
            "{} Blue dots mark the trials. Only the roads that are nearly as good keep their \
             colour.",
            words::how_sure(answer, stability)
        ),
        None => "Highlights the roads that are nearly as good, and shows how far the pin moves \
                 when the influences vary by ±20%."
            .to_owned(),
    };
    widgets::hint(ui, text);
}
