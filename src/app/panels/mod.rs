//! The bars and panels around the map.

mod answer;
mod grid;
mod menu;
mod question;
mod scenarios;
mod sites;
mod status;
mod table;
mod tour;

use answer::how_found;
use egui::{Margin, Panel, Ui};
use question::sides;

use super::screen::Part;
use super::screen::{Change, Section};
use super::theme::{self, WIDE};
use super::{Commands, View, widgets};
use crate::answer::Answer;
use crate::answer::Decision;
use crate::engine::market::Side;
use crate::engine::network::ClassSet;
use crate::session::Scene;
use crate::study::Study;
use answer::{candidates, evidence, plan, shortlist, site, why};
use question::{areas, goal, inspector, place_list, travel, unplaced};

/// What the panels keep for themselves.
#[derive(Default)]
pub struct Drafts {
    places: place_list::PlaceListState,
    tour: tour::ThresholdOrder,
    why: why::UnfoldedGroups,
    table: table::FollowedPlace,
    sites: sites::Layout,
}

pub fn show(ui: &mut Ui, view: &View, out: &mut Commands, drafts: &mut Drafts) {
    let is_narrow = ui.available_width() < 1200.0;
    let bar = theme::panel(view.palette, Margin::symmetric(8, 5));
    if view.screen.is_presenting {
        return presenting(ui, view, out, drafts);
    }
    Panel::top("menu")
        .frame(bar)
        .show(ui, |ui| menu::show(ui, view, out));
    // While new roads are previewed, the panels would describe a study that is not on the map.
    if view.session.preview().is_some() {
        return;
    }
    let Some((scene, study)) = view.scene().zip(view.study()) else {
        return;
    };
    // Each panel takes its room from what is left, so the order sets the layout: the status bar
    // spans the window, and the table only the map.
    Panel::bottom("status")
        .frame(bar.inner_margin(Margin::symmetric(12, 2)))
        .show(ui, |ui| status::show(ui, view, out, scene));

    let side = theme::panel(view.palette, Margin::ZERO);
    if view.screen.shows(Part::Question) {
        Panel::left("places")
            .frame(side)
            .resizable(false)
            .exact_size(if is_narrow { 256.0 } else { 284.0 })
            .show(ui, |ui| left(ui, view, out, scene, study, drafts));
    }
    if view.screen.shows(Part::Answer) {
        Panel::right("answer")
            .frame(side)
            .resizable(false)
            .exact_size(if is_narrow { 276.0 } else { 320.0 })
            .show(ui, |ui| right(ui, view, out, scene, study, drafts));
    }
    if let Some(listing) = &scene.listing
        && view.session.table().is_some()
    {
        let height = (ui.available_height() * 0.36).max(160.0);
        Panel::bottom("table")
            .frame(bar)
            .resizable(false)
            .exact_size(height)
            .show(ui, |ui| {
                table::show(ui, view, out, study, listing, &mut drafts.table)
            });
    }
    if let Some(compared) = &scene.compared
        && view.session.shows_sites()
        && !view.is_touring()
    {
        let height = (ui.available_height() * 0.4).max(180.0);
        Panel::bottom("sites")
            .frame(bar)
            .resizable(false)
            .exact_size(height)
            .show(ui, |ui| {
                sites::show(ui, view, out, scene, compared, &mut drafts.sites)
            });
    }
    if study.scenarios.count() > 1 {
        Panel::top("scenarios")
            .frame(bar)
            .show(ui, |ui| scenarios::tabs(ui, view, out, study));
    }
}

/// The story beside the map, and nothing else.
fn presenting(ui: &mut Ui, view: &View, out: &mut Commands, drafts: &mut Drafts) {
    let Some((scene, case)) = view.scene().zip(
        view.study()
            .and_then(|study| study.question.case_study.as_ref()),
    ) else {
        return;
    };
    Panel::right("story")
        .frame(theme::panel(view.palette, Margin::same(18)))
        .resizable(false)
        .exact_size(340.0)
        .show(ui, |ui| {
            egui::ScrollArea::vertical()
                .auto_shrink(false)
                .show(ui, |ui| {
                    tour::show(ui, view, out, scene, case, &mut drafts.tour)
                })
        });
}

fn padded(view: &View) -> egui::Frame {
    theme::panel(view.palette, Margin::same(WIDE as i8))
}

fn left(
    ui: &mut Ui,
    view: &View,
    out: &mut Commands,
    scene: &Scene,
    study: &Study,
    drafts: &mut Drafts,
) {
    if !view.is_touring() {
        Panel::top("goal")
            .frame(padded(view))
            .resizable(false)
            .show(ui, |ui| goal::show(ui, out, scene, study));
    }
    if !study.data.unplaced.is_empty() {
        Panel::top("unplaced")
            .frame(padded(view))
            .resizable(false)
            .show(ui, |ui| unplaced::show(ui, out, &study.data.unplaced));
    }
    if !view.is_touring() {
        let most = ui.available_height() * 0.55;
        let frame = theme::panel(view.palette, Margin::symmetric(WIDE as i8, 4));
        let folds = |ui: &mut Ui| {
            let sections = Section::QUESTION
                .into_iter()
                .filter(|&section| applies(section, view, scene, study));
            for (index, section) in sections.enumerate() {
                if index > 0 {
                    ui.add(egui::Separator::default().spacing(1.0));
                }
                fold(ui, view, out, scene, study, section, &mut drafts.why);
            }
        };
        Panel::bottom("question")
            .frame(frame)
            .resizable(false)
            .show(ui, |ui| {
                egui::ScrollArea::vertical()
                    .max_height(most)
                    .min_scrolled_height(most)
                    .show(ui, folds)
            });
    }
    if let Some(key) = view.session.selected() {
        let has_groups = study
            .data
            .customers()
            .is_some_and(|customers| !customers.columns.is_empty())
            && !view.is_touring();
        let height = if scene.answer.study.is_own_store(key) {
            236.0
        } else if !study.question.goes_by_tags() {
            140.0
        } else if has_groups {
            (ui.available_height() * 0.56).max(300.0)
        } else {
            216.0
        };
        let contents = |ui: &mut Ui| {
            padded(view).show(ui, |ui| inspector::show(ui, view, out, scene, study, key))
        };
        Panel::bottom("inspector")
            .frame(theme::panel(view.palette, Margin::ZERO))
            .resizable(false)
            // The list of places keeps 170 points, unless the window is too low for both.
            .exact_size(height.min(ui.available_height() - 170.0).max(110.0))
            .show(ui, |ui| {
                egui::ScrollArea::vertical()
                    .auto_shrink(false)
                    .show(ui, contents)
            });
    }
    // Last, since it fills whatever room the panels above have left.
    ui.shrink_clip_rect(ui.available_rect_before_wrap());
    place_list::show(ui, view, out, scene, study, &mut drafts.places);
}

fn right(
    ui: &mut Ui,
    view: &View,
    out: &mut Commands,
    scene: &Scene,
    study: &Study,
    drafts: &mut Drafts,
) {
    let padded = padded(view);
    Panel::bottom("outputs")
        .frame(padded.inner_margin(Margin::symmetric(12, 8)))
        .resizable(false)
        .show(ui, |ui| site::outputs(ui, view, out));
    if study.question.case_study.is_none() {
        padded
            .inner_margin(Margin {
                bottom: 0,
                ..padded.inner_margin
            })
            .show(ui, |ui| {
                site::closings(ui, out, &scene.answer);
                match &scene.answer.found.decision {
                    Decision::Shortlist(_) => site::best(ui, view, out, scene),
                    Decision::Plan(plan) => plan::summary(ui, out, &scene.answer, plan),
                    Decision::Closings => {}
                }
            });
    }
    egui::ScrollArea::vertical()
        .auto_shrink(false)
        .show(ui, |ui| match &study.question.case_study {
            Some(case) => padded.show(ui, |ui| {
                tour::show(ui, view, out, scene, case, &mut drafts.tour)
            }),
            None => padded
                .inner_margin(Margin {
                    top: 0,
                    ..padded.inner_margin
                })
                .show(ui, |ui| {
                    let answer = &scene.answer;
                    if let Some(plan) = answer.found.plan() {
                        plan::stores(ui, view, out, scene, study, plan);
                        site::best(ui, view, out, scene);
                    } else {
                        shortlist::sites(ui, view, out, scene);
                    }
                    if !view.screen.open.contains(&Section::Record)
                        && !study.question.adds_no_store()
                    {
                        evidence::headline(ui, answer);
                    }
                    for section in Section::ANSWER
                        .into_iter()
                        .filter(|&section| applies(section, view, scene, study))
                    {
                        ui.add(egui::Separator::default().spacing(1.0));
                        fold(ui, view, out, scene, study, section, &mut drafts.why);
                    }
                }),
        });
}

/// A section shows only where it has something to say.
fn applies(section: Section, view: &View, scene: &Scene, study: &Study) -> bool {
    match section {
        Section::Why | Section::Learnt | Section::HowSure | Section::HowFound | Section::Record
            if study.question.adds_no_store() =>
        {
            false
        }
        Section::People => study.data.homes.is_some(),
        Section::Record => {
            view.screen.open.contains(&section)
                || scene.answer.stores_of(Side::Own).next().is_some()
        }
        Section::Compare => study.scenarios.count() > 1,
        Section::Score => study.question.goes_by_tags(),
        Section::Learnt => scene.answer.goal.is_learnt(),
        Section::Shortlist => !study.question.plans(),
        // These two are asked for from the menu, or by the tool.
        Section::HowSure => {
            !study.question.plans()
                && (study.question.how_sure || view.screen.open.contains(&section))
        }
        Section::Candidates => {
            study.data.candidates.len() > 0
                || study.question.areas.iter().any(|area| area.cost.is_some())
                || view.screen.open.contains(&section)
        }
        Section::HowFound => !study.question.plans() && !study.question.goal.is_learnt(),
        Section::Assumptions => {
            view.screen.open.contains(&section)
                || study
                    .data
                    .origin
                    .notes
                    .iter()
                    .any(|note| note.kind == crate::study::WarningKind::GuessedColumns)
        }
        Section::Why | Section::Where | Section::Travel => true,
    }
}

/// What is set inside a section, for its header.
fn summary(
    section: Section,
    answer: &Answer,
    Study { data, question, .. }: &Study,
) -> Option<String> {
    let counted = |count: usize| (count > 0).then(|| count.to_string());
    match section {
        Section::Why
        | Section::Learnt
        | Section::Score
        | Section::Compare
        | Section::HowFound
        | Section::Assumptions => None,
        Section::People => answer
            .population
            .as_ref()
            .map(|population| population.total.in_full()),
        Section::Record => {
            let test = answer.evidence.fair.as_ref()?.told()?;
            Some(format!(
                "{} of {} found",
                test.counts()[0],
                test.stores.len()
            ))
        }
        Section::Shortlist => (question.top > 1).then(|| question.top.to_string()),
        Section::Where => {
            counted(question.areas.len() + usize::from(question.classes != ClassSet::ALL))
        }
        Section::Travel => answer.scope.reach.map(|reach| answer.units.show(reach)),
        Section::Candidates => counted(data.candidates.len()),
        Section::HowSure => question.how_sure.then(|| "on".to_owned()),
    }
}

fn fold(
    ui: &mut Ui,
    view: &View,
    out: &mut Commands,
    scene: &Scene,
    study: &Study,
    section: Section,
    draft: &mut why::UnfoldedGroups,
) {
    let answer = &scene.answer;
    let is_open = view.screen.open.contains(&section);

    let header = widgets::fold_header(
        ui,
        section.title(),
        is_open,
        summary(section, answer, study).as_deref(),
    );
    if header.clicked() {
        out.send(if is_open {
            Change::Fold(section)
        } else {
            Change::Reveal(section)
        });
    }
    if section == Section::Record && study.selection.shows_fair_test != is_open {
        out.send(crate::session::Command::Select(crate::study::Selection {
            shows_fair_test: is_open,
            ..study.selection
        }));
    }
    if !is_open {
        // The other scenarios are answered only while they are looked at.
        if section == Section::Compare
            && study.selection.compared.is_some()
            && view.session.prompt().is_none()
            && view.session.job().is_none()
        {
            out.send(crate::session::Command::Select(crate::study::Selection {
                compared: None,
                ..study.selection
            }));
        }
        return;
    }
    let body = ui.scope(|ui| match section {
        Section::Why => why::groups(ui, view, out, scene, study, draft),
        Section::Score => why::score(ui, view, out, scene),
        Section::People => goal::people(ui, out, answer, study),
        Section::Record => evidence::show(ui, view, out, scene, study),
        Section::Learnt => {
            widgets::sentence(ui, crate::words::habits(answer).join(" "));
            sides::not_shops(ui, out, scene, study);
        }
        Section::Assumptions => {
            for (topic, line) in crate::words::assumptions(answer)
                .into_iter()
                .chain(crate::words::guessed_columns(answer))
            {
                widgets::hint(ui, format!("{topic}: {line}"));
            }
        }
        Section::Compare => scenarios::compare(ui, out, answer, study),
        Section::Shortlist => shortlist::size(ui, out, answer, study),
        Section::Where => areas::show(ui, view, out, answer, study),
        Section::Travel => travel::show(ui, view, out, answer, study),
        Section::Candidates => candidates::show(ui, view, out, scene, study),
        Section::HowFound => how_found::show(ui, view, out, answer),
        Section::HowSure => shortlist::how_sure(ui, out, answer, study),
    });
    if view.screen.scroll_to == Some(section) {
        ui.scroll_to_rect(header.rect.union(body.response.rect).expand(WIDE), None);
        out.send(Change::Scrolled);
    }
}
