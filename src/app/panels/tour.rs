//! The case study as a story in two parts: the paper's, and what lies beyond it.

use super::answer::site::figures;
use crate::study::Origin;
use egui::{Key, Ui, vec2};

use crate::answer::{Answer, Threshold, store_to_mask};
use crate::app::action::Action;
use crate::app::screen::Change;
use crate::app::theme::{GAP, SMALL, colour};
use crate::app::{Commands, View, icons, widgets};
use crate::base::quantity::Weight;
use crate::base::wording::number;
use crate::draw::charts::chart;
use crate::export::Block;
use crate::export::Story;
use crate::session::Edit;
use crate::session::Scene;
use crate::study::{CaseStudy, TourStep};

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
    scene: &Scene,
    case: &CaseStudy,
    draft: &mut ThresholdOrder,
) {
    let origin = &scene.study.data.origin;
    header(ui, view, out, case.step, origin);
    let target = steps(ui, view, out, case.step, origin);
    let Some(slide) = &scene.slide else { return };
    ui.add_space(SMALL);
    // Until the step's answer has come, the last step's words stay with its map.
    widgets::sentence(ui, widgets::strong(&slide.story.title, 17.0));
    for block in &slide.story.blocks {
        tell(ui, view, out, (scene, &slide.story), block, draft);
    }
    if slide.case.step == case.step {
        controls(ui, view, out, &slide.story, case);
    } else {
        widgets::progress_bar(ui, ui.available_width(), None);
    }
    // Last, so that an influence that is still rising does not put the old step back.
    if let Some(step) = target {
        go_to(ui, out, &slide.story, case, step);
    }
}

fn header(ui: &mut Ui, view: &View, out: &mut Commands, step: TourStep, origin: &Origin) {
    let [number, count] = [step.number(origin), step.part(origin).len()];
    ui.horizontal(|ui| {
        widgets::caption(
            ui,
            &format!(
                "{} · {number} of {count}",
                if step.is_the_papers() {
                    "The paper"
                } else {
                    "Beyond it"
                }
            ),
        );
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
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
        });
    });
    widgets::progress_bar(ui, ui.available_width(), Some(number as f32 / count as f32));
}

fn topic(ui: &mut Ui, topic: &str, line: &str) {
    widgets::caption(ui, topic);
    widgets::sentence(ui, line);
    ui.add_space(SMALL);
}

fn tell(
    ui: &mut Ui,
    view: &View,
    out: &mut Commands,
    (scene, story): (&Scene, &Story),
    block: &Block,
    draft: &mut ThresholdOrder,
) {
    match block {
        Block::Lead(lead) => {
            let size = if view.screen.is_presenting {
                22.0
            } else {
                16.0
            };
            widgets::sentence(ui, egui::RichText::new(lead).size(size));
            ui.separator();
        }
        Block::Finding(finding) => _ = widgets::sentence(ui, widgets::strong(finding, 14.0)),
        Block::Topic(name, line) => topic(ui, name, line),
        Block::Figures(shown) => {
            let spoken: Vec<String> = shown
                .iter()
                .map(|(figure, meaning)| format!("{figure} {meaning}"))
                .collect();
            figures(ui, shown, &spoken.join("; "));
        }
        Block::BestSite => super::answer::site::best(ui, view, out, scene),
        Block::Sites => {
            for (site, number) in scene.answer.found.sites.iter().zip(1..) {
                if widgets::table_row(ui, &format!("{number} · {}", site.name), &[], false)
                    .clicked()
                {
                    out.send(Change::GoTo(site.position));
                }
            }
        }
        Block::ThresholdChart => thresholds(ui, view, out, &scene.answer, &story.thresholds, draft),
    }
}

/// What the presenter can do at a step.
fn controls(ui: &mut Ui, view: &View, out: &mut Commands, story: &Story, case: &CaseStudy) {
    match case.step {
        TourStep::Raise => {
            if let Some(store) = story
                .thresholds
                .iter()
                .find(|store| Some(store.key) == case.masked)
            {
                raise(ui, view, out, case, store);
            }
        }
        TourStep::Thresholds | TourStep::Next
            if !view.screen.is_presenting
                && widgets::with_icon(ui, icons::EXPORT, "Export the slides…").clicked() =>
        {
            out.send(Action::ExportTour)
        }
        _ => {}
    }
}

/// The step that a presenter's key asks for. Enter begins the second part, and Esc ends the presentation.
fn step_by_key(
    ui: &Ui,
    view: &View,
    out: &mut Commands,
    step: TourStep,
    origin: &Origin,
) -> Option<TourStep> {
    if view.has_dialog {
        return None;
    }
    // A key is taken even where it leads nowhere, or it would pan the map.
    let takes = |keys: &[Key]| {
        keys.iter()
            .any(|&key| ui.input_mut(|input| input.consume_key(egui::Modifiers::NONE, key)))
    };
    if !view.screen.is_presenting {
        // Outside a presentation, a widget that has the focus needs the arrows for itself.
        let is_free = ui.memory(|memory| memory.focused().is_none());
        return if is_free && takes(&[Key::ArrowRight]) {
            step.next(origin)
        } else if is_free && takes(&[Key::ArrowLeft]) {
            step.previous(origin)
        } else {
            None
        };
    }
    if takes(&[Key::Escape]) {
        out.send(Action::Present);
    }
    if takes(&[Key::ArrowRight, Key::ArrowDown, Key::Space, Key::PageDown]) {
        step.next(origin)
    } else if takes(&[Key::ArrowLeft, Key::ArrowUp, Key::PageUp]) {
        step.previous(origin)
    } else if step == TourStep::Thresholds && takes(&[Key::Enter]) {
        Some(TourStep::Habits)
    } else {
        None
    }
}

/// Back and Next, above the words so that they stay under the pointer. Returns the step that was asked for.
fn steps(
    ui: &mut Ui,
    view: &View,
    out: &mut Commands,
    step: TourStep,
    origin: &Origin,
) -> Option<TourStep> {
    let mut target = step_by_key(ui, view, out, step, origin);
    ui.horizontal(|ui| {
        let back = ui.add_enabled_ui(step.previous(origin).is_some(), |ui| {
            widgets::with_icon(ui, icons::CARET_LEFT, "Back")
        });
        if back.inner.clicked() {
            target = step.previous(origin);
        }
        let onward = if step == TourStep::Thresholds {
            Some(("Beyond the paper", TourStep::Habits))
        } else {
            step.next(origin).map(|next| ("Next", next))
        };
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            if let Some((label, next)) = onward
                && widgets::primary(ui, label).clicked()
            {
                target = Some(next);
            }
        });
    });
    target
}

fn go_to(ui: &Ui, out: &mut Commands, story: &Story, case: &CaseStudy, step: TourStep) {
    let masked = store_to_mask(&story.thresholds, case.masked)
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
    widgets::field(ui, "Influence", |ui| {
        let is_playing = view.screen.playing_since.is_some();
        let button = if is_playing {
            ui.button("Stop")
        } else {
            widgets::with_icon(ui, icons::PLAY, "Play")
        };
        if button.clicked() {
            out.send(Change::Play((!is_playing).then_some(now)));
        }
    });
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
            format!("{} The pin is on the store.", icons::CHECK_CIRCLE),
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

fn thresholds(
    ui: &mut Ui,
    view: &View,
    out: &mut Commands,
    answer: &Answer,
    stores: &[Threshold],
    draft: &mut ThresholdOrder,
) {
    let plot =
        |rect| chart::thresholds(view.palette, rect, answer, stores, view.session.selected());
    let mut picked = match widgets::chart(
        ui,
        "Threshold against road density",
        vec2(ui.available_width(), 180.0),
        plot,
    ) {
        (response, Some(index)) => response
            .on_hover_text_at_pointer(answer.label(stores[index].key))
            .clicked()
            .then_some(stores[index].key),
        (_, None) => None,
    };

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
    let mut rows: Vec<(String, &Threshold)> = stores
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
