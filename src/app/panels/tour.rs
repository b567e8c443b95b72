//! The case study as a story in five steps.

use egui::{Ui, vec2};

use crate::app::command::Command;
use crate::app::theme::{GAP, SMALL, colour};
use crate::app::{App, icons, widgets};
use crate::demo::san_diego::AsOf;
use crate::scene::chart;
use crate::study::{Answer, CaseStudy, PlaceKey, Role, Step, Threshold};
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

#[derive(Default)]
pub struct State {
    /// When the influence began to rise by itself.
    playing_since: Option<f64>,
    sort_by: SortBy,
    is_descending: bool,
}

impl State {
    pub fn is_playing(&self) -> bool {
        self.playing_since.is_some()
    }
}

impl App {
    pub(in crate::app) fn mask_if_touring(&mut self, key: PlaceKey) {
        let is_own = self.picture.as_ref().is_some_and(|picture| {
            picture
                .answer
                .thresholds
                .iter()
                .any(|store| store.key == key)
        });
        if is_own
            && self
                .study()
                .and_then(|study| study.case_study.as_ref()?.masked_now())
                .is_some()
        {
            self.panels.tour.playing_since = None;
            self.selected = None;
            self.change_case(|case| (case.masked, case.influence) = (Some(key), 1.0));
        }
    }

    fn change_case(&mut self, change: impl FnOnce(&mut CaseStudy)) {
        self.browse("a step of the tour", |study| {
            if let Some(case) = &mut study.case_study {
                change(case);
            }
        });
    }
}

pub fn show(app: &mut App, ui: &mut Ui, answer: &Answer, case: &CaseStudy) {
    let masked = answer
        .thresholds
        .iter()
        .find(|store| Some(store.key) == case.masked);
    let own = &case.own;
    let rival = &case.rival;
    let store = masked
        .map(|store| answer.label(store.key))
        .unwrap_or_default();
    let (title, story) = match case.step {
        Step::Chains => (
            "Two chains, one road network".to_owned(),
            format!(
                "{} of {own} face {} of {rival}. Where should the next {own} open?",
                crate::wording::counted(answer.count(Role::Negative), "store"),
                answer.count(Role::Positive)
            ),
        ),
        Step::Heat => (
            "Near rivals, away from your own".to_owned(),
            format!(
                "Every rival pulls with +1, since it marks demand. Every {own} pushes with −1. The pin is the exact best point on any road."
            ),
        ),
        Step::Mask => (
            format!("Mask one {own}"),
            format!(
                "Pretend that {store} is not there yet, and let its spot pull with +1. Would the method put a store there?"
            ),
        ),
        Step::Raise => (
            "Raise its influence".to_owned(),
            format!(
                "The harder {store} pulls, the nearer the pin comes. The least pull at which it lands is the store's threshold."
            ),
        ),
        Step::Thresholds => (
            format!("Every {own}'s threshold"),
            "The lower the threshold, the less pull the store needs before the method picks its very spot."
                .to_owned(),
        ),
    };
    widgets::field(
        ui,
        egui::RichText::new(format!("CASE STUDY · {} OF 5", case.step as usize + 1))
            .font(crate::app::theme::bold(10.5))
            .extra_letter_spacing(0.7)
            .weak(),
        |ui| {
            if widgets::icon_button(ui, icons::X, "Leave the tour").clicked() {
                app.browse("leaving the tour", |study| study.case_study = None);
            }
        },
    );
    widgets::progress_bar(
        ui,
        ui.available_width(),
        Some((case.step as usize + 1) as f32 / 5.0),
    );
    // A fixed height keeps Next under the pointer from one step to the next.
    ui.allocate_ui(vec2(ui.available_width(), 116.0), |ui| {
        ui.set_min_height(116.0);
        ui.add_space(SMALL);
        ui.add(egui::Label::new(widgets::strong(title, 16.0)).truncate());
        ui.add(egui::Label::new(story).wrap());
    });
    steps(app, ui, answer, case);
    ui.separator();
    match (case.step, masked) {
        (Step::Chains, _) => source(app, ui, answer),
        (Step::Thresholds, _) => thresholds(app, ui, answer),
        (step, masked) => {
            if let Some(store) = masked.filter(|_| step == Step::Raise) {
                raise(app, ui, case, store);
                ui.separator();
            }
            super::site::best(app, ui, answer);
        }
    }
}

fn steps(app: &mut App, ui: &mut Ui, answer: &Answer, case: &CaseStudy) {
    let mut target = None;
    let index = case.step as usize;
    ui.horizontal(|ui| {
        if ui
            .add_enabled_ui(index > 0, |ui| {
                widgets::with_icon(ui, icons::CARET_LEFT, "Back")
            })
            .inner
            .clicked()
        {
            target = Some(Step::ALL[index - 1]);
        }
        ui.with_layout(
            egui::Layout::right_to_left(egui::Align::Center),
            |ui| match Step::ALL.get(index + 1) {
                Some(&next) => {
                    target = widgets::primary(ui, "Next")
                        .clicked()
                        .then_some(next)
                        .or(target)
                }
                None if widgets::primary(ui, "Export the figure…").clicked() => {
                    app.run(Command::Export)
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
    app.change_case(|case| (case.step, case.masked, case.influence) = (step, masked, 1.0));
    app.panels.tour.playing_since = (step == Step::Raise).then(|| ui.ctx().time());
}

fn raise(app: &mut App, ui: &mut Ui, case: &CaseStudy, store: &Threshold) {
    let mut influence = case.influence;
    let now = ui.ctx().time();
    let landing = (store.influence * 10.0 + 0.01).ceil() / 10.0;
    if let Some(since) = app.panels.tour.playing_since {
        let share = ((now - since) / RISE_TIME).min(1.0);
        influence = landing * share;
        app.panels.tour.playing_since = (share < 1.0).then_some(since);
        ui.ctx().request_repaint();
    }
    widgets::field(
        ui,
        widgets::strong(format!("Influence +{influence:.1}"), 14.0),
        |ui| {
            let is_playing = app.panels.tour.is_playing();
            let button = if is_playing {
                ui.button("Stop")
            } else {
                widgets::with_icon(ui, icons::PLAY, "Play")
            };
            if button.clicked() {
                app.panels.tour.playing_since = (!is_playing).then_some(now);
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
        app.panels.tour.playing_since = None;
    }
    let (text, tint) = match case.influence > store.influence {
        true => (
            format!(
                "{} The pin is on the store. Its threshold is {:.2}.",
                icons::CHECK_CIRCLE,
                store.influence
            ),
            app.palette().accent,
        ),
        false => (
            "The pin has not reached the store yet.".to_owned(),
            app.palette().muted,
        ),
    };
    ui.add(egui::Label::new(egui::RichText::new(text).size(12.0).color(colour(tint))).wrap());
    if influence != case.influence {
        app.change_case(|case| case.influence = influence);
    }
}

fn source(app: &mut App, ui: &mut Ui, answer: &Answer) {
    widgets::caption(ui, "The data on screen");
    ui.label(widgets::strong(&answer.study.origin.source, 13.0));
    answer
        .study
        .origin
        .notes
        .iter()
        .filter(|note| note.kind == crate::study::WarningKind::Read)
        .for_each(|note| _ = widgets::hint(ui, &note.message));
    if answer.study.origin.synthetic {
        widgets::hint(
            ui,
            "Synthetic roads and stores, generated from the real county outline and towns. For the real ones:",
        );
        for (as_of, label) in [
            (AsOf::Today, "Download as of today"),
            (AsOf::January2019, "Download as of January 2019"),
        ] {
            if widgets::with_icon(ui, icons::DOWNLOAD_SIMPLE, label).clicked() {
                app.run(Command::DownloadSanDiego(as_of));
            }
        }
        if widgets::with_icon(ui, icons::FOLDER_OPEN, "Open my own files…").clicked() {
            app.run(Command::Open);
        }
        widgets::hint(
            ui,
            "With your own roads and stores open, choose Demo, then “Case study on this map”.",
        );
    }
}

fn thresholds(app: &mut App, ui: &mut Ui, answer: &Answer) {
    let plot = |rect| chart::thresholds(app.palette(), rect, answer, app.selected);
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

    let state = &mut app.panels.tour;
    let mut heading = |ui: &mut Ui, by: SortBy, name: &str| {
        let arrow = if state.sort_by != by {
            ""
        } else if state.is_descending {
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
            state.is_descending = state.sort_by == by && !state.is_descending;
            state.sort_by = by;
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
    rows.sort_by(|a, b| match state.sort_by {
        SortBy::Name => a.0.cmp(&b.0),
        SortBy::Density => a.1.road_density.total_cmp(&b.1.road_density),
        SortBy::Threshold => a.1.influence.total_cmp(&b.1.influence),
    });
    if state.is_descending {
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
            &[(&density, 40.0), (&format!("{:.1}", store.influence), 72.0)],
            app.selected == Some(store.key),
        );
        picked = row
            .on_hover_text(name)
            .clicked()
            .then_some(store.key)
            .or(picked);
    }
    if let Some(member) = picked.and_then(|key| answer.member(key)) {
        app.selected = Some(member.key);
        app.bring_into_view(member.snap.at);
    }
}
