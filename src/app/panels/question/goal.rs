//! What the new store is for, and which stores exist. None of it shows until there are people.

use egui::Ui;

use crate::answer::Answer;
use crate::app::command::Commands;
use crate::app::theme::ROW;
use crate::app::{icons, number_box, widgets};
use crate::base::quantity::{Length, Weight};
use crate::base::wording::{counted, grouped, listed};
use crate::engine::goal::Goal;
use crate::engine::market::Side;
use crate::session::{self, Edit, Scene};
use crate::study::{MOST_STORES, PlanSettings, Selection, Selector, Study};

const CHOICE_WIDTH: f32 = 170.0;

pub fn show(ui: &mut Ui, out: &mut Commands, scene: &Scene, study: &Study) {
    let mut goal = study.question.goal;
    let goals = <Goal as strum::VariantArray>::VARIANTS
        .iter()
        .map(|&goal| (goal, goal.label().to_owned()));
    widgets::caption(ui, "Goal");
    if widgets::choice(ui, "Goal", ui.available_width(), &mut goal, goals) {
        out.send(Edit::Goal(goal));
    }
    stores(ui, out, scene, study, Side::Own);
    if goal.has_rivals() {
        stores(ui, out, scene, study, Side::Rival);
    }
    if goal.offers_plans() {
        plan(ui, out, study);
    }
}

/// A list of the groups, to tick those of one side.
pub fn stores(ui: &mut Ui, out: &mut Commands, scene: &Scene, study: &Study, side: Side) {
    let groups = &study.question.groups;
    let names: Vec<String> = groups.of_side(side).map(Selector::name).collect();
    let shown = if names.is_empty() {
        "None".to_owned()
    } else {
        listed(&names)
    };
    let mut tick = |ui: &mut Ui, selector: &Selector, label: String| {
        let mut is_on = groups.rules(selector).side == Some(side);
        if widgets::named(
            ui.checkbox(&mut is_on, label),
            &format!("{}: {}", side.label(), selector.name()),
        )
        .changed()
        {
            out.send(Edit::Side(selector.clone(), is_on.then_some(side)));
        }
    };
    let rows = || {
        scene
            .catalogue
            .categories
            .iter()
            .filter_map(|category| Some((category.selector.as_ref()?, category.places.len())))
    };
    widgets::field(ui, side.label(), |ui| {
        widgets::drop_down(
            ui,
            side.label(),
            CHOICE_WIDTH.min(ui.available_width()),
            &shown,
            |ui| {
                // A ticked group that is not among the categories needs a row too, or it could
                // never be unticked.
                let unlisted = groups
                    .of_side(side)
                    .filter(|&own| *own != Selector::All && rows().all(|(row, _)| row != own));
                for selector in (side == Side::Rival)
                    .then_some(&Selector::All)
                    .into_iter()
                    .chain(unlisted)
                {
                    tick(ui, selector, selector.name());
                }
                for (selector, count) in rows().take(300) {
                    tick(
                        ui,
                        selector,
                        format!("{} ({})", selector.name(), grouped(count)),
                    );
                }
                if rows().next().is_none() {
                    widgets::hint(ui, "Open a list of stores first.");
                }
            },
        );
    });
}

fn plan(ui: &mut Ui, out: &mut Commands, study: &Study) {
    let before = &study.question.plan;
    let mut count = before.stores.unwrap_or(1);
    let mut only_candidates = before.only_candidates;
    widgets::field(ui, "Number of new stores", |ui| {
        number_box::stepper(
            ui,
            ["Number of new stores", "store"],
            &mut count,
            MOST_STORES,
        )
    });
    // It stays while it is ticked, even with no candidates left, so that it can be unticked.
    if study.data.candidates.len() > 0 || only_candidates {
        ui.checkbox(&mut only_candidates, "Only among my candidates");
    }
    if count != before.stores.unwrap_or(1) || only_candidates != before.only_candidates {
        // One store is no plan, but the ordinary best site. No more can be locked than are opened.
        let stores = Some(count).filter(|&count| count > 1);
        let locked = before
            .locked
            .iter()
            .copied()
            .take(stores.unwrap_or(0))
            .collect();
        out.send(Edit::Plan(PlanSettings::new(
            stores,
            only_candidates,
            locked,
        )));
    }
}

/// The layer of people, and the settings that few will want.
pub fn people(ui: &mut Ui, out: &mut Commands, answer: &Answer, study: &Study) {
    if let Some(population) = &answer.population {
        let credit = study.data.homes.as_ref().map(|homes| {
            if homes.synthetic {
                "Synthetic"
            } else {
                homes.credit.trim_start_matches("People: ")
            }
        });
        widgets::hint(
            ui,
            format!(
                "{} on the map · {}",
                counted(population.homes, "home"),
                credit.unwrap_or_default()
            ),
        );
    }
    ui.horizontal(|ui| {
        let mut is_shown = !study.selection.hides_people;
        if ui.checkbox(&mut is_shown, "Show them on the map").changed() {
            out.send(session::Command::Select(Selection {
                hides_people: !is_shown,
                ..study.selection
            }));
        }
        ui.add_space((ui.available_width() - ROW).max(0.0));
        if widgets::icon_button(ui, icons::TRASH, "Remove the people").clicked() {
            out.send(Edit::RemovePeople);
        }
    });
    let mut settings = study.question.people;
    let goal = study.question.goal;
    match &answer.population {
        _ if goal.goes_by_tags() => {
            let meaning = "Above 0, homes count as places to be near. At 1, a thousand people \
                           count as one place does";
            let typed = size(
                ui,
                "Weight of 1,000 people",
                meaning,
                settings.weight.unwrap_or_default().0,
            );
            settings.weight = typed.map_or(settings.weight, |weight| {
                (weight > 0.0).then_some(Weight(weight))
            });
        }
        Some(population) if goal.has_rivals() => {
            let huff = population.market.huff;
            let mut halving = Length::new(
                answer.map.network.scale.length(huff.halving),
                answer.map.network.unit,
            );
            if widgets::field(ui, "Pull halves every", |ui| {
                number_box::length(ui, "Pull halves every", &mut halving, answer.units)
            }) {
                settings.halving = Some(halving);
            }
            settings.new_size = size(
                ui,
                "Size of the new store",
                "The median store's is 1",
                huff.new_size,
            )
            .or(settings.new_size);
            settings.elsewhere = size(
                ui,
                "Pull of elsewhere",
                "All that is not on the map, beside 1 for a store next door",
                huff.elsewhere,
            )
            .or(settings.elsewhere);
        }
        _ => {}
    }
    if settings != study.question.people {
        out.send(Edit::People(settings));
    }
}

/// Returns the number if it was changed.
fn size(ui: &mut Ui, name: &str, meaning: &str, mut value: f64) -> Option<f64> {
    let is_changed = widgets::field(ui, name, |ui| {
        let typed = number_box::plain(ui, &mut value)
            .range(0.0..=Weight::MOST.0)
            .speed(0.01);
        widgets::named(ui.add(typed), name)
            .on_hover_text(meaning)
            .changed()
    });
    is_changed.then_some(value)
}
