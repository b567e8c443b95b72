//! The best few sites, and how firmly the best one holds.

use egui::Ui;

use crate::app::command::Command;
use crate::app::{App, icons, number_box, widgets};
use crate::study::{Answer, MOST_SITES, SiteRef, Study};

pub fn show(app: &mut App, ui: &mut Ui, answer: &Answer, study: &Study) {
    let miles = app.preferences.miles;
    let mut top = study.settings.top;
    let mut spacing = study.settings.spacing.unwrap_or(answer.spacing);
    widgets::field(ui, "Number of sites", |ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        top += usize::from(widgets::icon_button(ui, icons::PLUS, "One more site").clicked());
        widgets::named(
            ui.add(
                number_box::plain(ui, &mut top)
                    .range(1..=MOST_SITES)
                    .speed(0.05),
            ),
            "Number of sites",
        );
        top -= usize::from(widgets::icon_button(ui, icons::MINUS, "One site fewer").clicked());
    });
    if top != study.settings.top {
        app.edit("changing the shortlist", |study| {
            study.settings.top = top.clamp(1, MOST_SITES)
        });
    }
    if widgets::field(ui, "At least this far apart", |ui| {
        number_box::length(ui, "Spacing", &mut spacing, answer.measure(miles))
    }) {
        app.edit("changing the spacing", |study| {
            study.settings.spacing = Some(spacing)
        });
    }
    if answer.sites.len() > 1 {
        ui.horizontal(|ui| {
            if ui.link("Zoom to them").clicked() {
                app.run(Command::ZoomToSite);
            }
            ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                widgets::hint(ui, "Score behind").on_hover_text(Answer::BEHIND)
            });
        });
    }
    ui.spacing_mut().item_spacing.y = 0.0;
    for (index, site) in answer.sites.iter().enumerate() {
        let is_in_focus = answer
            .reasons
            .first()
            .is_some_and(|reasons| reasons.site == SiteRef::Shortlist(index));
        let row = widgets::table_row(
            ui,
            &format!("{}   {}", index + 1, answer.address(site)),
            &[(
                &answer.behind(site.score - answer.sites[0].score, miles),
                70.0,
            )],
            is_in_focus,
        );
        if row
            .on_hover_text(format!(
                "Score {}. {}",
                crate::wording::number(site.score),
                Answer::BEHIND
            ))
            .clicked()
        {
            app.focus_on(SiteRef::Shortlist(index));
        }
    }
}

pub fn how_sure(app: &mut App, ui: &mut Ui, answer: &Answer, study: &Study) {
    let mut is_on = study.settings.how_sure;
    if ui.checkbox(&mut is_on, "Test the best site").changed() {
        app.edit("testing the best site", |study| {
            study.settings.how_sure = is_on
        });
    }
    let text = match &answer.stability {
        Some(stability) => format!("{} Blue dots mark the trials. Only the roads that are nearly as good keep their colour.", stability.describe(answer.measure(app.preferences.miles))),
        None => "Highlights the roads that are nearly as good, and shows how far the pin moves when the weights vary by ±20%.".to_owned(),
    };
    widgets::hint(ui, text);
}
