//! What distance means: how far a place reaches, by what travel, over which roads.

use egui::Ui;

use crate::app::{App, number_box, widgets};
use crate::network::{Lengths, Topology, Travel};
use crate::study::{Answer, Study};

pub fn show(app: &mut App, ui: &mut Ui, answer: &Answer, study: &Study) {
    let measure = answer.measure(app.preferences.miles);
    let mut settings = study.settings.clone();
    let roads = &study.roads;
    let mut has_reach = settings.reach.is_some();
    let mut reach = settings
        .reach
        .unwrap_or_else(|| answer.suggested_reach(app.preferences.miles));
    ui.horizontal(|ui| {
        ui.checkbox(&mut has_reach, "Limit the reach");
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            has_reach |= number_box::length(ui, "Reach", &mut reach, measure)
        });
    });
    settings.reach = has_reach.then_some(reach);
    widgets::hint(ui, "Beyond it, a place stops mattering.");

    let rules = &mut settings.rules;
    if roads.space.is_globe() {
        widgets::field(ui, "Measure", |ui| {
            widgets::choice(
                ui,
                "Measure",
                160.0,
                &mut rules.travel,
                Travel::ALL.map(|travel| (travel, travel.label().to_owned())),
            )
        });
    }
    let basis = match rules.travel {
        Travel::DriveTime => "From speed limits, or else the road's class. ",
        Travel::WalkTime => "At 5 km/h. ",
        Travel::Distance | Travel::WalkDistance => "",
    };
    widgets::hint(ui, format!("{basis}Every road counts as two-way."));
    if roads.ways.first().is_some_and(|way| way.length.is_some()) && !rules.travel.is_time() {
        let options = [
            (Lengths::File, "As the file states".to_owned()),
            (Lengths::Ground, "On the ground".to_owned()),
        ];
        widgets::field(ui, "Lengths", |ui| {
            widgets::choice(ui, "Lengths", 160.0, &mut rules.lengths, options)
        });
    }
    if roads.topology != Topology::Graph {
        ui.checkbox(&mut rules.all_roads, "Sites on motorways and bridges")
            .on_hover_text("Motorways, ramps, tunnels and bridges carry routes either way. With this, they may hold places and sites too");
    }
    if roads.topology == Topology::Drawn {
        ui.checkbox(&mut rules.join_crossings, "Join lines where they cross");
    }
    let mut is_cropped = rules.crop.is_some();
    if ui
        .checkbox(&mut is_cropped, "Crop the map")
        .on_hover_text("Keep only the roads and places now in view")
        .changed()
    {
        rules.crop = app
            .map
            .camera
            .filter(|_| is_cropped)
            .map(|camera| camera.extent());
    }

    if settings != study.settings {
        // A length typed in one unit means nothing in another.
        if settings.rules.unit(roads.space) != study.settings.rules.unit(roads.space) {
            settings.reach = None;
            settings.spacing = None;
        }
        app.edit("changing reach or travel", |study| {
            study.settings = settings
        });
    }
}
