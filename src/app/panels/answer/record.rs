//! The track record: its chart, its stores, and tuning.

use egui::{Ui, vec2};

use crate::answer::{Answer, Record, Tuning};
use crate::app::command::Commands;
use crate::app::screen::Change;
use crate::app::view::View;
use crate::app::widgets;
use crate::draw::charts::chart;
use crate::engine::market::Side;
use crate::session::{Command, Edit, Scene};
use crate::study::Study;
use crate::words;

pub fn show(ui: &mut Ui, view: &View, out: &mut Commands, scene: &Scene, study: &Study) {
    let answer = &scene.answer;
    // With people, the same list is part of the question.
    if study.data.homes.is_none() {
        crate::app::panels::question::goal::stores(ui, out, scene, study, Side::Own);
    }
    match &answer.evidence.record {
        Some(record) => {
            tuning(ui, view, out, answer);
            stores(ui, view, out, answer, record);
        }
        None if answer.is_provisional() => {
            drop(widgets::hint(ui, "Testing the map on your stores…"))
        }
        None if answer.stores_of(Side::Own).next().is_some() => drop(widgets::hint(
            ui,
            "Tag some places first, so that there is a map to test.",
        )),
        None => drop(widgets::hint(
            ui,
            "Choose your own stores, to see whether this map would have liked their sites.",
        )),
    }
}

/// The chart and the table, both linked to the map.
pub fn stores(ui: &mut Ui, view: &View, out: &mut Commands, answer: &Answer, record: &Record) {
    let selected = view.session.selected();
    let plot = |rect| chart::track_record(view.palette, rect, record, selected);
    let mut picked = match widgets::chart(
        ui,
        "Each store's figure",
        vec2(ui.available_width(), 160.0),
        plot,
    ) {
        (response, Some(index)) => response
            .on_hover_text_at_pointer(words::store_name(answer, record.stores[index].0))
            .clicked()
            .then_some(index),
        (_, None) => None,
    };
    widgets::hint(ui, words::RECORD_KEY);
    if !view.screen.is_presenting {
        widgets::table_header(ui, "Store, the least explained first", &[("Beats", 44.0)]);
        widgets::rows(ui, "record", record.stores.len(), 6, |ui, index| {
            let (key, beats) = record.stores[index];
            let row = widgets::table_row(
                ui,
                &words::store_name(answer, key),
                &[(&words::percent(beats), 44.0)],
                selected == Some(key),
            );
            picked = row.clicked().then_some(index).or(picked);
        });
    }
    if let Some((key, place)) = picked
        .map(|index| record.stores[index].0)
        .and_then(|key| Some((key, answer.study.data.places.get(key)?)))
    {
        out.select(Some(key));
        out.send(Change::BringIntoView(place.position));
    }
}

fn tuning(ui: &mut Ui, view: &View, out: &mut Commands, answer: &Answer) {
    if !view.session.is_tuning() {
        if ui
            .button("Tune to my stores")
            .on_hover_text(
                "Finds the reach and the weights that suit your stores best, and shows them \
                 before anything changes",
            )
            .clicked()
        {
            out.send(Command::Tune(true));
        }
        return;
    }
    match &answer.evidence.tuning {
        Some(tuning) => proposal(ui, answer, tuning),
        None => widgets::progress_bar(
            ui,
            ui.available_width(),
            view.session
                .solving()
                .and_then(|(progress, _)| progress.fraction()),
        ),
    }
    ui.horizontal(|ui| {
        if let Some(tuning) = &answer.evidence.tuning
            && !words::tuning_changes(answer, tuning).is_empty()
            && widgets::primary(ui, "Apply").clicked()
        {
            out.send(Edit::Tune(tuning.clone()));
            out.send(Command::Tune(false));
        }
        if ui.button("Cancel").clicked() {
            out.send(Command::Tune(false));
        }
    });
}

/// What tuning changes, and the figure before and after.
pub fn proposal(ui: &mut Ui, answer: &Answer, tuning: &Tuning) {
    widgets::sentence(ui, words::tuning_result(answer, tuning));
    let changes = words::tuning_changes(answer, tuning);
    if changes.is_empty() {
        widgets::hint(ui, "It would change nothing.");
        return;
    }
    widgets::table_header(ui, "Setting", &[("Before", 56.0), ("Tuned", 56.0)]);
    widgets::rows(ui, "tuning", changes.len(), 14, |ui, index| {
        let [name, before, after] = &changes[index];
        widgets::table_row(ui, name, &[(before, 56.0), (after, 56.0)], false);
    });
}
