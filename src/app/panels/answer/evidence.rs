//! The evidence: the fair test first, and under it the track record against homes.

use crate::app::panels::question::sides;
use egui::{Ui, vec2};

use crate::answer::{Answer, Fair, Record};
use crate::app::command::Commands;
use crate::app::panels::question::goal;
use crate::app::screen::Change;
use crate::app::view::View;
use crate::app::widgets;
use crate::draw::charts::chart;
use crate::engine::market::Side;
use crate::session::Scene;
use crate::study::Study;
use crate::words;

/// The one line that stands under the answer.
pub fn headline(ui: &mut Ui, answer: &Answer) {
    match &answer.evidence.fair {
        Some(fair) => _ = widgets::hint(ui, words::fair_test(answer, fair)),
        // It is as long as the result, so that nothing below it jumps when that arrives.
        None if answer.evidence.is_pending && !answer.study.data.origin.synthetic => {
            widgets::hint(
                ui,
                "Hiding a fifth of your stores at a time, to see how many of them the map finds again…",
            );
        }
        None => {}
    }
}

pub fn show(ui: &mut Ui, view: &View, out: &mut Commands, scene: &Scene, study: &Study) {
    let answer = &scene.answer;
    // Once there are any, the same list is part of the question.
    if !goal::applies(study) {
        sides::stores(ui, out, scene, study, Side::Own);
    }
    let Some(record) = &answer.evidence.record else {
        let advice = if answer.evidence.is_pending {
            "Testing the map on your stores…"
        } else if answer.stores_of(Side::Own).next().is_some() {
            "Choose a goal or tag some places first, so that there is a map to test."
        } else {
            "Choose your own stores, to see whether this map would have found them."
        };
        widgets::hint(ui, advice);
        return;
    };
    let Some(fair @ Fair::Told(test)) = &answer.evidence.fair else {
        return against_homes(ui, view, out, answer, record);
    };
    widgets::sentence(
        ui,
        format!(
            "{} {} {}",
            words::fair_test(answer, fair),
            words::fair_verdict(test),
            words::beats_shops(test)
        ),
    );
    widgets::hint(
        ui,
        format!("{} {}", words::fair_key(answer, test), words::LIMITS),
    );
    if let Some(model) = answer.evidence.fair_of_model.as_ref().and_then(Fair::told) {
        widgets::hint(
            ui,
            format!(
                "“{}” finds {}. {}",
                model.goal.label(),
                model.counts()[0],
                words::TWO_QUESTIONS
            ),
        );
    }
    ui.collapsing("Details", |ui| against_homes(ui, view, out, answer, record));
}

fn against_homes(ui: &mut Ui, view: &View, out: &mut Commands, answer: &Answer, record: &Record) {
    widgets::sentence(ui, words::track_record(answer, record));
    stores(ui, view, out, answer, record);
}

/// The chart and the table, both linked to the map.
fn stores(ui: &mut Ui, view: &View, out: &mut Commands, answer: &Answer, record: &Record) {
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
    widgets::table_header(ui, "Least explained first", &[("Better than", 44.0)]);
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
    if let Some((key, place)) = picked
        .map(|index| record.stores[index].0)
        .and_then(|key| Some((key, answer.study.data.places.get(key)?)))
    {
        out.select(Some(key));
        out.send(Change::BringIntoView(place.position));
    }
}
