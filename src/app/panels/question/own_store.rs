//! The selected own store's card: its patronage, and closing it as a what-if.

use egui::Ui;

use crate::app::command::Commands;
use crate::app::widgets;
use crate::compare::Subject;
use crate::session::{Edit, Scene};
use crate::study::{PlaceKey, Study};
use crate::words;

pub fn show(ui: &mut Ui, out: &mut Commands, scene: &Scene, study: &Study, key: PlaceKey) {
    let answer = &scene.answer;
    let mut what_if = study.question.what_if.clone();
    let is_closed = what_if.closed.contains(&key);
    if is_closed || what_if.position_of(key).is_some() {
        if ui
            .button(if is_closed {
                "Open it again"
            } else {
                "Put it back"
            })
            .clicked()
        {
            what_if.restore(key);
            out.send(Edit::WhatIf(what_if));
        }
    } else if answer.is_closed(key) {
        widgets::hint(ui, "It is among those that lose least, and is closed.");
    } else {
        ui.horizontal(|ui| {
            if ui
                .button("Close it")
                .on_hover_text("In this scenario alone. To move it instead, drag it")
                .clicked()
            {
                what_if.close(key);
                out.send(Edit::WhatIf(what_if));
            }
            let mut is_kept = study.question.never_close.contains(&key);
            if ui
                .checkbox(&mut is_kept, "Never close")
                .on_hover_text("It is never chosen to close or move")
                .changed()
            {
                out.send(Edit::NeverClose(key, is_kept));
            }
            if widgets::icon_button(ui, crate::app::icons::FILE_PDF, "One page on this store")
                .clicked()
            {
                out.send(crate::session::Command::Export(
                    crate::session::Export::SiteSheet(crate::export::SheetSubject::Store(key)),
                ));
            }
        });
    }

    let Some(compared) = &scene.compared else {
        return;
    };
    let Some(patronage) = compared
        .comparison
        .row(Subject::Store(key))
        .and_then(|row| row.patronage.as_ref())
    else {
        return;
    };
    let mut sentences = vec![words::patronage(answer, patronage)];
    sentences.extend(words::loss(answer, patronage));
    sentences.extend(words::diversions(answer, patronage));
    widgets::sentence(
        ui,
        egui::RichText::new(widgets::ordered(sentences.join(" "))).size(12.5),
    );
}
