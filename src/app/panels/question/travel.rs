//! What distance means: how far a place reaches, by what travel, over which roads.

use egui::Ui;

use crate::answer::Answer;
use crate::app::{Commands, View, number_box, widgets};
use crate::base::quantity::Length;
use crate::engine::network::{Lengths, Topology, Travel};
use crate::session::Edit;
use crate::study::{Reach, Study};

pub fn show(ui: &mut Ui, view: &View, out: &mut Commands, answer: &Answer, study: &Study) {
    reach(ui, out, answer, study);
    let mut rules = study.question.rules;
    let roads = &study.data.roads;

    // Times need lengths on the ground, which a plane does not have.
    if roads.space.is_globe() {
        widgets::field(ui, "Measure", |ui| {
            widgets::choice(
                ui,
                "Measure",
                150.0,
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
    if roads.has_one_ways() && !rules.travel.on_foot() {
        if !basis.is_empty() {
            widgets::hint(ui, basis);
        }
        let mut obeys = rules.obeys_one_way();
        if ui
            .checkbox(&mut obeys, "Obey one-way streets")
            .on_hover_text("On the trip to the store. Nearness to a place to avoid stays two-way")
            .changed()
        {
            rules.one_way = Some(obeys);
        }
    } else {
        widgets::hint(ui, format!("{basis}Every road counts as two-way."));
    }
    if roads.ways.first().is_some_and(|way| way.length.is_some()) && !rules.travel.is_time() {
        let options = [
            (Lengths::File, "As the file states".to_owned()),
            (Lengths::Ground, "On the ground".to_owned()),
        ];
        widgets::field(ui, "Lengths", |ui| {
            widgets::choice(ui, "Lengths", 150.0, &mut rules.lengths, options)
        });
    }
    if roads.topology != Topology::Graph {
        ui.checkbox(&mut rules.all_roads, "Sites on motorways and bridges")
            .on_hover_text(
                "Motorways, ramps, tunnels and bridges carry routes either way. With this, they \
                 may hold places and sites too",
            );
    }
    let mut allows_paths = !study.question.keeps_off_paths;
    if rules.travel.on_foot()
        && ui
            .checkbox(&mut allows_paths, "Sites on footways and cycle lanes")
            .changed()
    {
        out.send(Edit::KeepOffPaths(!allows_paths));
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
        rules.crop = if is_cropped {
            view.screen.camera.map(|camera| camera.extent())
        } else {
            None
        };
    }

    if rules != study.question.rules {
        out.send(Edit::Rules(rules));
    }
}

/// The reach is stored with its unit, so it keeps its meaning even while the answer on screen is for another mode of travel.
fn reach(ui: &mut Ui, out: &mut Commands, answer: &Answer, study: &Study) {
    // Times need lengths on the ground.
    let may_switch = study.data.roads.space.is_globe();
    // The answer on screen may still be in the last unit, so only a change of unit switches.
    let edit = |reach: Length| {
        if reach.unit() == answer.map.network.unit {
            Edit::Reach(Some(Reach::Fixed(reach)))
        } else {
            Edit::TypedReach(reach)
        }
    };
    if study.question.goal.needs_reach() {
        let mut reach = answer.scope.reach.unwrap_or(answer.scope.suggested_reach);
        if widgets::field(ui, "People go at most", |ui| {
            number_box::length_or_time(ui, "Reach", &mut reach, answer.units, may_switch)
        }) {
            out.send(edit(reach));
        }
        return;
    }
    let mut reach = study.question.reach.map(|reach| match reach {
        Reach::Auto => answer.scope.reach.unwrap_or(answer.scope.suggested_reach),
        Reach::Fixed(length) => answer.map.network.converted(length),
    });
    if number_box::optional_length(
        ui,
        ["Limit the reach", "Reach"],
        &mut reach,
        answer.scope.suggested_reach,
        answer.units,
        may_switch,
    ) {
        out.send(reach.map_or(Edit::Reach(None), edit));
    }
    widgets::hint(
        ui,
        if study.question.goes_by_tags() {
            "Beyond it, a place stops mattering. Type a distance, or a time such as 10 min."
        } else {
            "A longer trip counts as this long."
        },
    );
}
