//! What the new store is for, and which stores exist. Someone who only tags places sees the goal alone.

use crate::app::action::Action;
use egui::Ui;

use super::{plan, sides};
use crate::answer::Answer;
use crate::app::command::Commands;
use crate::app::theme::ROW;
use crate::app::{icons, number_box, widgets};
use crate::base::quantity::{Length, Weight};
use crate::base::wording::{counted, humanised};
use crate::engine::goal::Goal;
use crate::engine::market::Side;
use crate::session::{self, Edit, Scene, USUAL_LIKE_MINE};
use crate::study::{LookalikeSettings, Selection, Study};
use crate::words;

/// Whether there is more to choose than the goal and the tags.
pub fn applies(study: &Study) -> bool {
    let question = &study.question;
    study.data.homes.is_some()
        || !question.goes_by_tags()
        || question.what_if.close_best > 0
        || question.groups.of_side(Side::Own).next().is_some()
}

pub fn show(ui: &mut Ui, out: &mut Commands, scene: &Scene, study: &Study) {
    let mut goal = study.question.goal;
    let has_own_stores = scene.answer.stores_of(Side::Own).next().is_some();
    let mut goals = <Goal as strum::VariantArray>::VARIANTS.to_vec();
    goals.sort_by_key(|goal| !(has_own_stores && goal.is_learnt()));
    ui.horizontal(|ui| {
        widgets::caption(ui, "Goal");

        if study.data.origin.is_built_in() {
            ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                if ui
                    .link(egui::RichText::new("Use your own town or files").size(12.0))
                    .clicked()
                {
                    out.send(Action::New);
                }
            });
        }
    });
    if widgets::choice(
        ui,
        "Goal",
        ui.available_width(),
        &mut goal,
        goals
            .into_iter()
            .map(|goal| (goal, goal.label().to_owned())),
    ) {
        out.send(Edit::Goal(goal));
    }
    widgets::hint(ui, words::of_goal(goal).labels().when);
    if goal.goes_by_people() && study.data.homes.is_none() {
        widgets::hint(ui, "This goal counts people, and the map has none yet.");
        if ui.button(Action::OpenPeople.label()).clicked() {
            out.send(Action::OpenPeople);
        }
    }
    if !applies(study) {
        return;
    }
    sides::stores(ui, out, scene, study, Side::Own);
    if !goal.goes_by_tags() {
        count(ui, out, study);
    }
    if goal.has_rivals() && study.data.homes.is_some() {
        sides::stores(ui, out, scene, study, Side::Rival);
    }
    if goal.offers_plans() {
        plan::new_stores(ui, out, &scene.answer, study);
    }
    let own = scene.answer.as_it_is().0.of(Side::Own).count();
    // While any are set to close, the control stays, so that this can be taken back.
    let is_closing = study.question.what_if.close_best > 0;
    if is_closing || (own > 0 && study.data.homes.is_some() && goal.offers_plans()) {
        plan::closings(ui, out, study, own);
    }
    if has_own_stores {
        like_mine(ui, out, study);
    }

    if has_own_stores
        && study.question.lookalike.from_starred
        && ui.link("Learn from my stores, and not the stars").clicked()
    {
        out.send(Edit::FindAlike {
            from_starred: false,
        });
    }
}

/// The limit to roads as good as some of the own sites.
fn like_mine(ui: &mut Ui, out: &mut Commands, study: &Study) {
    let before = study.question.lookalike;
    let mut percent = 100.0 * before.like_mine.unwrap_or(0.0);
    let mut is_on = percent > 0.0;
    let mut is_changed = false;
    ui.horizontal(|ui| {
        let meaning = "A store may go only on roads that are as good as this share of your stores' sites, going by shops, people and the road";
        if ui.checkbox(&mut is_on, "Only sites like mine").on_hover_text(meaning).changed() {
            percent = if is_on { 100.0 * USUAL_LIKE_MINE } else { 0.0 };
            is_changed = true;
        }
        if is_on {
            ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                let typed = number_box::plain(ui, &mut percent).range(1.0..=100.0).speed(0.5).max_decimals(0).suffix("%");
                is_changed |= widgets::named(ui.add(typed), "As good as this share of my stores").on_hover_text(meaning).changed();
            });
        }
    });
    if is_changed {
        out.send(Edit::Lookalike(LookalikeSettings {
            like_mine: Some(percent.round() / 100.0),
            spares_candidates: false,
            ..before
        }));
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
                counted(population.homes, "point"),
                credit.unwrap_or_default()
            ),
        );
    }
    if study
        .data
        .homes
        .as_ref()
        .is_some_and(|homes| !homes.synthetic)
        && ui.link("Choose another column…").clicked()
    {
        out.send(session::Command::ReviewPeople);
    }
    ui.horizontal(|ui| {
        on_the_map(ui, out, study);
        ui.add_space((ui.available_width() - ROW).max(0.0));
        if widgets::icon_button(ui, icons::TRASH, "Remove the people").clicked() {
            out.send(Edit::RemovePeople);
        }
    });
    let mut settings = study.question.people;
    let goal = study.question.goal;
    match &answer.population {
        _ if goal.goes_by_tags() => {
            let meaning = "Above 0, people count as places to be near. At 1, a thousand people \
                           count as one place does";
            let typed = size(
                ui,
                "Influence of 1,000 people",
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
            if widgets::field(ui, "Distance decay: half at", |ui| {
                number_box::length(ui, "Distance decay", &mut halving, answer.units)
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
                "Outside share",
                "The pull of all that is not on the map, beside 1 for a store next door",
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

/// How the people show: not at all, by their number, or shaded by any column of their file.
fn on_the_map(ui: &mut Ui, out: &mut Commands, study: &Study) {
    let columns = study
        .data
        .homes
        .as_ref()
        .map(|homes| homes.columns())
        .unwrap_or_default();
    let shaded = columns.iter().enumerate().map(|(column, name)| {
        (
            (false, Some(column)),
            format!("Shade by {}", humanised(name).to_lowercase()),
        )
    });
    let plain = [
        ((true, None), "Hide them".to_owned()),
        ((false, None), "Show them on the map".to_owned()),
    ];
    let mut chosen = (study.selection.hides_people, study.selection.shading);
    if widgets::choice(
        ui,
        "People on the map",
        190.0,
        &mut chosen,
        plain.into_iter().chain(shaded),
    ) {
        out.send(session::Command::Select(Selection {
            hides_people: chosen.0,
            shading: chosen.1,
            ..study.selection
        }));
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

/// Which of the people file's counts drives the goal, if it has several, and how much of each other is added.
fn count(ui: &mut Ui, out: &mut Commands, study: &Study) {
    let Some(homes) = study
        .data
        .homes
        .as_ref()
        .filter(|homes| !homes.counts.is_empty())
    else {
        return;
    };
    let question = &study.question;
    let nouns = homes.nouns();
    let chosen = nouns[homes.count_named(question.count.as_deref())];
    let added = question
        .blend
        .iter()
        .map(|(noun, factor)| format!(" + {factor} × {}", humanised(noun).to_lowercase()));
    let shown = humanised(chosen) + &added.collect::<String>();
    widgets::field(ui, "Count", |ui| {
        widgets::tick_list(ui, "Count", 170.0, &shown, |ui| {
            for &noun in &nouns {
                if ui
                    .selectable_label(noun == chosen, humanised(noun))
                    .clicked()
                {
                    out.send(Edit::Count(noun.to_owned()));
                    ui.close();
                }
            }
            ui.separator();
            for &noun in nouns.iter().filter(|&&noun| noun != chosen) {
                let factor = question
                    .blend
                    .iter()
                    .find(|(own, _)| own == noun)
                    .map_or(0.0, |(_, factor)| *factor);
                if let Some(factor) = size(
                    ui,
                    &format!("Plus {} times", humanised(noun).to_lowercase()),
                    "0.5 adds half of them",
                    factor,
                ) {
                    let others = question
                        .blend
                        .iter()
                        .filter(|(own, _)| own != noun)
                        .cloned();
                    out.send(Edit::Blend(
                        others
                            .chain((factor > 0.0).then(|| (noun.to_owned(), factor)))
                            .collect(),
                    ));
                }
            }
        })
    });
}
