//! The case study as a story in steps: the paper's five, then the track record, tuning and the next store.

use egui::{Key, Ui, vec2};

use crate::answer::{Answer, Threshold, store_to_mask};
use crate::app::action::Action;
use crate::app::screen::Change;
use crate::app::theme::{GAP, SMALL, colour};
use crate::app::{Commands, View, icons, widgets};
use crate::base::quantity::Weight;
use crate::base::wording::number;
use crate::demo::san_diego::AsOf;
use crate::draw::charts::chart;
use crate::session::Edit;
use crate::study::{CaseStudy, TourStep};
use crate::words;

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
pub struct ThresholdOrder {
    sort_by: SortBy,
    is_descending: bool,
}

pub fn show(
    ui: &mut Ui,
    view: &View,
    out: &mut Commands,
    answer: &Answer,
    case: &CaseStudy,
    draft: &mut ThresholdOrder,
) {
    let masked = answer
        .places
        .thresholds
        .iter()
        .find(|store| Some(store.key) == case.masked);

    let (title, story) = words::story(answer, case);
    widgets::field(
        ui,
        egui::RichText::new(format!(
            "CASE STUDY · {} OF {}",
            case.step.number(),
            TourStep::ALL.len()
        ))
        .font(crate::app::theme::bold(10.5))
        .extra_letter_spacing(0.7)
        .weak(),
        |ui| {
            ui.spacing_mut().item_spacing.x = 0.0;
            if view.screen.is_presenting {
                if widgets::icon_button(ui, icons::X, "Stop presenting").clicked() {
                    out.send(Action::Present);
                }
            } else if widgets::icon_button(ui, icons::X, "Leave the tour").clicked() {
                out.send(Edit::Tour(None));
            } else if widgets::icon_button(ui, icons::CORNERS_OUT, &Action::Present.label())
                .clicked()
            {
                out.send(Action::Present);
            }
        },
    );
    widgets::progress_bar(
        ui,
        ui.available_width(),
        Some(case.step.number() as f32 / TourStep::ALL.len() as f32),
    );
    // A fixed height keeps Next under the pointer from one step to the next.
    ui.allocate_ui(vec2(ui.available_width(), 116.0), |ui| {
        ui.set_min_height(116.0);
        ui.add_space(SMALL);
        ui.add(egui::Label::new(widgets::strong(title, 16.0)).truncate());
        ui.add(egui::Label::new(story).wrap());
    });
    let target = steps(ui, view, out, case);
    ui.separator();
    match (case.step, masked) {
        (TourStep::Chains, _) => source(ui, view, out, answer),
        // The answer on screen is still that of another step.
        (step, _) if !step.is_the_papers() && answer.tour.as_ref() != Some(case) => {
            widgets::progress_bar(ui, ui.available_width(), None)
        }
        (TourStep::Record | TourStep::Tune, _) => {
            match (&answer.evidence.tuning, &answer.evidence.record) {
                (Some(tuning), _) => super::answer::evidence::proposal(ui, answer, tuning),
                (None, Some(record)) => {
                    widgets::sentence(ui, words::track_record(answer, record));
                    super::answer::evidence::stores(ui, view, out, answer, record);
                }
                (None, None) => drop(widgets::hint(
                    ui,
                    "There is nothing to compare the stores with.",
                )),
            }
        }
        (TourStep::Thresholds, _) => thresholds(ui, view, out, answer, draft),
        (step, masked) => {
            if step == TourStep::Raise
                && let Some(store) = masked
            {
                raise(ui, view, out, case, store);
                ui.separator();
            }
            if let Some(scene) = view.scene() {
                super::answer::site::best(ui, out, scene);
            }
        }
    }
    // Last, so that an influence that is still rising does not put the old step back.
    if let Some(step) = target {
        go_to(ui, out, answer, case, step);
    }
}

/// The step that a presenter's key asks for. Esc ends the presentation.
fn step_by_key(ui: &Ui, view: &View, out: &mut Commands, step: TourStep) -> Option<TourStep> {
    let takes = |keys: &[Key]| {
        view.screen.is_presenting
            && !view.has_dialog
            && keys
                .iter()
                .any(|&key| ui.input_mut(|input| input.consume_key(egui::Modifiers::NONE, key)))
    };
    if takes(&[Key::Escape]) {
        out.send(Action::Present);
    }
    // A key is consumed only if there is a step in its direction.
    let mut target = None;
    if step.next().is_some() && takes(&[Key::ArrowRight, Key::ArrowDown, Key::Space, Key::PageDown])
    {
        target = step.next();
    }
    if step.previous().is_some() && takes(&[Key::ArrowLeft, Key::ArrowUp, Key::PageUp]) {
        target = target.or(step.previous());
    }
    target
}

/// Back and Next. Returns the step that was asked for.
fn steps(ui: &mut Ui, view: &View, out: &mut Commands, case: &CaseStudy) -> Option<TourStep> {
    let mut target = step_by_key(ui, view, out, case.step);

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
                None if widgets::primary(ui, "Export the slides…").clicked() => {
                    out.send(Action::ExportTour)
                }
                None => {}
            },
        );
    });
    target
}

fn go_to(ui: &Ui, out: &mut Commands, answer: &Answer, case: &CaseStudy, step: TourStep) {
    let masked = store_to_mask(&answer.places.thresholds, case.masked)
        .map(|store| store.key)
        .or(case.masked);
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
    let landing = store.landing().0;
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
        // Moving the slider takes over from the animation.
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

fn source(ui: &mut Ui, view: &View, out: &mut Commands, answer: &Answer) {
    widgets::caption(ui, "The data on screen");
    ui.label(widgets::strong(&answer.study.data.origin.source, 13.0));
    for note in answer.study.data.origin.notes.iter() {
        if note.kind == crate::study::WarningKind::Read {
            widgets::hint(ui, &note.message);
        }
    }
    if answer.study.data.origin.synthetic {
        widgets::hint(
            ui,
            "Synthetic roads, stores and people, generated from the real county outline and towns.",
        );
        if view.screen.is_presenting {
            return;
        }
        if widgets::with_icon(ui, icons::DOWNLOAD_SIMPLE, "Download the real county").clicked() {
            out.send(Action::DownloadSanDiego(AsOf::Today));
        }
        widgets::hint(
            ui,
            "OpenStreetMap's roads and stores, and the census. They are kept, so the demo then \
             runs on them with no connection.",
        );
        widgets::hint(
            ui,
            "For your own roads and stores, open them and choose Demo, then “Case study on this \
             map”.",
        );
    }
}

fn thresholds(
    ui: &mut Ui,
    view: &View,
    out: &mut Commands,
    answer: &Answer,
    draft: &mut ThresholdOrder,
) {
    let plot = |rect| chart::thresholds(view.palette, rect, answer, view.session.selected());
    let mut picked = match widgets::chart(
        ui,
        "Threshold against road density",
        vec2(ui.available_width(), 180.0),
        plot,
    ) {
        (response, Some(index)) => response
            .on_hover_text_at_pointer(answer.label(answer.places.thresholds[index].key))
            .clicked()
            .then_some(answer.places.thresholds[index].key),
        (_, None) => None,
    };
    widgets::hint(ui, chart::threshold_finding(answer));
    if view.screen.is_presenting {
        return;
    }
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
        .places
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
        // Two decimals would leave one digit or none of so small a density.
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
    if let Some(store) = picked.and_then(|key| answer.places.tagged.find(key)) {
        out.select(Some(store.key));
        out.send(Change::BringIntoView(store.snap.at));
    }
}
