//! The paper's three searches, how long the last one took, and what it skipped.

use egui::Ui;

use crate::answer::Answer;
use crate::app::action::Action;
use crate::app::command::Commands;
use crate::app::view::View;
use crate::app::widgets;
use crate::base::wording::brief_time;
use crate::engine::search::Algorithm;
use crate::session::Edit;

pub fn show(ui: &mut Ui, view: &View, out: &mut Commands, answer: &Answer) {
    let timings = answer.found.timings;
    let heat = timings
        .heat
        .map(|heat| format!(", and colouring the roads {}", brief_time(heat)))
        .unwrap_or_default();
    widgets::hint(
        ui,
        format!(
            "The search took {}{heat}. All three find the same site, and differ only in speed.",
            brief_time(timings.search)
        ),
    );
    for algorithm in Algorithm::ALL {
        let name = match algorithm {
            Algorithm::Aep => "Area and edge pruning (AEP)",
            Algorithm::Ap => "Area pruning (AP)",
            Algorithm::Baseline => "Baseline: score every road",
        };
        if ui
            .radio(answer.study.question.algorithm == algorithm, name)
            .clicked()
        {
            out.send(Edit::Algorithm(algorithm));
        }
    }
    let mut is_shown = view.is_on(Action::ShowSearch);
    if ui.checkbox(&mut is_shown, "Show what it skipped").changed() {
        out.send(Action::ShowSearch);
    }
}
