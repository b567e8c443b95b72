//! How many stores open, on which lots and for how much, and how many close.

use egui::Ui;

use crate::app::command::Commands;
use crate::app::{number_box, widgets};
use crate::session::Edit;
use crate::study::{MOST_STORES, PlanSettings, Study, WhatIf};

pub fn new_stores(ui: &mut Ui, out: &mut Commands, answer: &crate::answer::Answer, study: &Study) {
    // The best move is a plan of its own.
    if study.question.what_if.move_best {
        return;
    }
    let before = &study.question.plan;
    // Where stores close, none has to open.
    let least = usize::from(!study.question.what_if.closes_any() || before.only_candidates);
    let shown = before.stores.unwrap_or(least);
    let mut count = shown;
    let mut plan = before.clone();
    widgets::field(ui, "Number of new stores", |ui| {
        number_box::stepper(
            ui,
            ["Number of new stores", "store"],
            &mut count,
            least..=MOST_STORES,
        )
    });
    if shown > 1 || plan.only_candidates {
        let mut apart = study
            .question
            .apart
            .map_or(answer.scope.counted_reach.map(|_| 0.0), |apart| {
                apart.length(answer.scope.counted_reach)
            });
        if widgets::field(ui, "Keep them apart by", |ui| {
            number_box::length(ui, "Keep them apart by", &mut apart, answer.units)
        }) {
            out.send(Edit::Apart(Some(apart).filter(|apart| apart.value() > 0.0)));
        }
    }
    // It stays while it is ticked, even with no candidates left, so that it can be unticked.
    if study.data.candidates.len() > 0 || plan.only_candidates {
        ui.checkbox(&mut plan.only_candidates, "Only among my candidates");
    }
    if plan.only_candidates {
        widgets::field(ui, "Budget", |ui| {
            number_box::amount(ui, "Budget", 90.0, &mut plan.budget)
        });
    }
    if count != shown || plan != *before {
        // One store is no plan, but the ordinary best site. No more can be locked than are opened.
        let stores = Some(count).filter(|&count| count > least || plan.only_candidates);
        plan.locked.truncate(stores.unwrap_or(0));
        let budget = if plan.only_candidates {
            plan.budget
        } else {
            None
        };
        let mut plan = PlanSettings::new(stores, plan.only_candidates, plan.locked);
        plan.budget = budget;
        out.send(Edit::Plan(plan));
    }
}

/// `own` is how many own stores there are.
pub fn closings(ui: &mut Ui, out: &mut Commands, study: &Study, own: usize) {
    let before = &study.question.what_if;
    if study.question.goal.goes_by_people()
        && before.close_best == 0
        && study.question.plan.stores.is_none()
        || before.move_best
    {
        let mut move_best = before.move_best;
        if ui
            .checkbox(&mut move_best, "Find the best store to move")
            .changed()
        {
            out.send(Edit::WhatIf(WhatIf {
                move_best,
                ..before.clone()
            }));
        }
    }
    if before.move_best {
        return;
    }
    let mut close_best = before.close_best;
    let most = own.saturating_sub(before.closed.len()).max(close_best);
    widgets::field(ui, "Stores to close", |ui| {
        number_box::stepper(
            ui,
            ["Stores to close", "closing"],
            &mut close_best,
            0..=most,
        )
    });
    if close_best != before.close_best {
        out.send(Edit::WhatIf(WhatIf {
            close_best,
            ..before.clone()
        }));
    }
}
