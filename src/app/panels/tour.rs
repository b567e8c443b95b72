//! The case study as a story in five steps.

use egui::{Ui, vec2};

use crate::answer::{Answer, Threshold};
use crate::app::action::Action;
use crate::app::screen::Change;
use crate::app::theme::{GAP, SMALL, colour};
use crate::app::{Commands, View, icons, widgets};
use crate::demo::san_diego::AsOf;
use crate::quantity::Weight;
use crate::scene::chart;
use crate::session::Edit;
use crate::study::{CaseStudy, Role, TourStep};
use crate::wording::number;

/// Seconds for the influence to rise to the threshold.
const RISE_TIME: f64 = 5.0;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
enum SortBy {
    Name,
    Density,
    #[default]
    Threshold,
}

/// How the table of thresholds is sorted.
#[derive(Default)]
pub struct Draft {
    sort_by: SortBy,
    is_descending: bool,
}

pub fn show(
    ui: &mut Ui,
    view: &View,
    out: &mut Commands,
    answer: &Answer,
    case: &CaseStudy,
    draft: &mut Draft,
) {
    let masked = answer
        .thresholds
        .iter()
        .find(|store| Some(store.key) == case.masked);

    let (title, story) = story(answer, case, masked);
    widgets::field(
        ui,
        egui::RichText::new(format!("CASE STUDY · {} OF 5", case.step.number()))
            .font(crate::app::theme::bold(10.5))
            .extra_letter_spacing(0.7)
            .weak(),
        |ui| {
            if widgets::icon_button(ui, icons::X, "Leave the tour").clicked() {
                out.send(Edit::Tour(None));
            }
        },
    );
    widgets::progress_bar(
        ui,
        ui.available_width(),
        Some(case.step.number() as f32 / 5.0),
    );
    // A fixed height keeps Next under the pointer from one step to the next.
    ui.allocate_ui(vec2(ui.available_width(), 116.0), |ui| {
        ui.set_min_height(116.0);
        ui.add_space(SMALL);
        ui.add(egui::Label::new(widgets::strong(title, 16.0)).truncate());
        ui.add(egui::Label::new(story).wrap());
    });
    steps(ui, out, answer, case);
    ui.separator();
    match (case.step, masked) {
        (TourStep::Chains, _) => source(ui, out, answer),
        (TourStep::Thresholds, _) => thresholds(ui, view, out, answer, draft),
        (step, masked) => {
            if let Some(store) = masked.filter(|_| step == TourStep::Raise) {
                raise(ui, view, out, case, store);
                ui.separator();
            }
            super::site::best(ui, out, answer);
        }
    }
}

fn steps(ui: &mut Ui, out: &mut Commands, answer: &Answer, case: &CaseStudy) {
    let mut target = None;

    ui.horizontal(|ui| {
        if ui
            .add_enabled_ui(case.step.previous().is_some(), |ui| {
                widgets::with_icon(ui, icons::CARET_LEFT, "Back")
            })
            .inner
            .clicked()
        {
            target = case.step.previous();
        }
        ui.with_layout(
            egui::Layout::right_to_left(egui::Align::Center),
            |ui| match case.step.next() {
                Some(next) => {
                    target = widgets::primary(ui, "Next")
                        .clicked()
                        .then_some(next)
                        .or(target)
                }
                None if widgets::primary(ui, "Export the figure…").clicked() => {
                    out.send(Action::Export)
                }
                None => {}
            },
        );
    });
    let Some(step) = target else { return };
    // A store of middling threshold gives the pin a journey worth watching.
    let mut stores = answer.thresholds.to_vec();
    stores.sort_by(|a, b| a.influence.total_cmp(&b.influence));
    let masked = case
        .masked
        .filter(|&key| stores.iter().any(|store| store.key == key))
        .or(stores.get(stores.len() / 2).map(|store| store.key));
    out.send(Edit::Tour(Some(CaseStudy {
        step,
        masked,
        influence: Weight::ONE,
        ..case.clone()
    })));
    out.send(Change::Play(
        (step == TourStep::Raise).then(|| ui.ctx().time()),
    ));
}

fn raise(ui: &mut Ui, view: &View, out: &mut Commands, case: &CaseStudy, store: &Threshold) {
    let mut influence = case.influence.0;
    let now = ui.ctx().time();
    let landing = (store.influence.0 * 10.0 + 0.01).ceil() / 10.0;
    if let Some(since) = view.screen.playing_since {
        let share = ((now - since) / RISE_TIME).min(1.0);
        influence = landing * share;
        out.send(Change::Play((share < 1.0).then_some(since)));
    }
    widgets::field(
        ui,
        widgets::strong(format!("Influence +{influence:.1}"), 14.0),
        |ui| {
            let is_playing = view.screen.playing_since.is_some();
            let button = if is_playing {
                ui.button("Stop")
            } else {
                widgets::with_icon(ui, icons::PLAY, "Play")
            };
            if button.clicked() {
                out.send(Change::Play((!is_playing).then_some(now)));
            }
        },
    );
    ui.spacing_mut().slider_width = ui.available_width();
    if widgets::named(
        ui.add(
            egui::Slider::new(&mut influence, 0.0..=(1.25 * landing).max(2.0))
                .show_value(false)
                .smart_aim(false),
        ),
        "Influence",
    )
    .changed()
    {
        out.send(Change::Play(None));
    }
    let (text, tint) = match case.influence > store.influence {
        true => (
            format!(
                "{} The pin is on the store. Its threshold is {:.2}.",
                icons::CHECK_CIRCLE,
                store.influence.0
            ),
            view.palette.accent,
        ),
        false => (
            "The pin has not reached the store yet.".to_owned(),
            view.palette.muted,
        ),
    };
    ui.add(egui::Label::new(egui::RichText::new(text).size(12.0).color(colour(tint))).wrap());
    if influence != case.influence.0 {
        out.send(Edit::Tour(Some(CaseStudy {
            influence: Weight(influence),
            ..case.clone()
        })));
    }
}

fn source(ui: &mut Ui, out: &mut Commands, answer: &Answer) {
    widgets::caption(ui, "The data on screen");
    ui.label(widgets::strong(&answer.study.data.origin.source, 13.0));
    answer
        .study
        .data
        .origin
        .notes
        .iter()
        .filter(|note| note.kind == crate::study::WarningKind::Read)
        .for_each(|note| _ = widgets::hint(ui, &note.message));
    if answer.study.data.origin.synthetic {
        widgets::hint(
            ui,
            "Synthetic roads and stores, generated from the real county outline and towns. For the real ones:",
        );
        for (as_of, label) in [
            (AsOf::Today, "Download as of today"),
            (AsOf::January2019, "Download as of January 2019"),
        ] {
            if widgets::with_icon(ui, icons::DOWNLOAD_SIMPLE, label).clicked() {
                out.send(Action::DownloadSanDiego(as_of));
            }
        }
        if widgets::with_icon(ui, icons::FOLDER_OPEN, "Open my own files…").clicked() {
            out.send(Action::Open);
        }
        widgets::hint(
            ui,
            "With your own roads and stores open, choose Demo, then “Case study on this map”.",
        );
    }
}

fn thresholds(ui: &mut Ui, view: &View, out: &mut Commands, answer: &Answer, draft: &mut Draft) {
    let plot = |rect| chart::thresholds(view.palette, rect, answer, view.session.selected());
    let mut picked = match widgets::chart(
        ui,
        "Threshold against road density",
        vec2(ui.available_width(), 180.0),
        plot,
    ) {
        (response, Some(index)) => response
            .on_hover_text_at_pointer(answer.label(answer.thresholds[index].key))
            .clicked()
            .then_some(answer.thresholds[index].key),
        (_, None) => None,
    };
    widgets::hint(ui, chart::threshold_finding(answer));
    ui.add_space(GAP / 2.0);

    let mut heading = |ui: &mut Ui, by: SortBy, name: &str| {
        let arrow = if draft.sort_by != by {
            ""
        } else if draft.is_descending {
            " ↓"
        } else {
            " ↑"
        };
        let button = egui::Button::new(
            egui::RichText::new(format!("{name}{arrow}"))
                .size(11.5)
                .weak(),
        )
        .frame_when_inactive(false);
        if widgets::named(ui.add(button), &format!("Sort by {}", name.to_lowercase())).clicked() {
            draft.is_descending = draft.sort_by == by && !draft.is_descending;
            draft.sort_by = by;
        }
    };
    ui.spacing_mut().item_spacing = egui::Vec2::ZERO;
    ui.spacing_mut().button_padding.x = 6.0;
    ui.horizontal(|ui| {
        heading(ui, SortBy::Name, "Store");
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            [
                (SortBy::Threshold, "Threshold"),
                (SortBy::Density, "Density"),
            ]
            .map(|(by, name)| heading(ui, by, name))
        });
    });
    let mut rows: Vec<(String, &Threshold)> = answer
        .thresholds
        .iter()
        .map(|store| (answer.label(store.key), store))
        .collect();
    rows.sort_by(|a, b| match draft.sort_by {
        SortBy::Name => a.0.cmp(&b.0),
        SortBy::Density => a.1.road_density.total_cmp(&b.1.road_density),
        SortBy::Threshold => a.1.influence.total_cmp(&b.1.influence),
    });
    if draft.is_descending {
        rows.reverse();
    }
    for (name, store) in rows {
        let density = if store.road_density < 0.05 {
            number(store.road_density)
        } else {
            format!("{:.2}", store.road_density)
        };
        let row = widgets::table_row(
            ui,
            &name,
            &[
                (&density, 40.0),
                (&format!("{:.1}", store.influence.0), 72.0),
            ],
            view.session.selected() == Some(store.key),
        );
        picked = row
            .on_hover_text(name)
            .clicked()
            .then_some(store.key)
            .or(picked);
    }
    if let Some(store) = picked.and_then(|key| answer.tagged.find(key)) {
        out.select(Some(store.key));
        out.send(Change::BringIntoView(store.snap.at));
    }
}

/// A step's title, and what it tells.
fn story(answer: &Answer, case: &CaseStudy, masked: Option<&Threshold>) -> (String, String) {
    let own = &case.own;
    let rival = &case.rival;
    let store = masked
        .map(|store| answer.label(store.key))
        .unwrap_or_default();
    match case.step {
        TourStep::Chains => (
            "Two chains, one road network".to_owned(),
            format!(
                "{} of {own} face {} of {rival}. Where should the next {own} open?",
                crate::wording::counted(answer.tagged.count(Role::Negative), "store"),
                answer.tagged.count(Role::Positive)
            ),
        ),
        TourStep::Heat => (
            "Near rivals, away from your own".to_owned(),
            format!(
                "Every rival pulls with +1, since it marks demand. Every {own} pushes with −1. The pin is the exact best point on any road."
            ),
        ),
        TourStep::Mask => (
            format!("Mask one {own}"),
            format!(
                "Pretend that {store} is not there yet, and let its spot pull with +1. Would the method put a store there?"
            ),
        ),
        TourStep::Raise => (
            "Raise its influence".to_owned(),
            format!(
                "The harder {store} pulls, the nearer the pin comes. The least pull at which it lands is the store's threshold."
            ),
        ),
        TourStep::Thresholds => (
            format!("Every {own}'s threshold"),
            "The lower the threshold, the less pull the store needs before the method picks its very spot."
                .to_owned(),
        ),
    }
}
