//! What the map has to say: what to click, what is amiss with its one-click cure, and what an import did.

use egui::{Align2, Rect, RichText, Ui, vec2};

use super::controls::float;
use super::{Tool, is_hidden};
use crate::app::command::Command;
use crate::app::theme::{self, GAP, SMALL, WIDE, colour};
use crate::app::worker::Picture;
use crate::app::{App, NoticeKind, icons, widgets};
use crate::scene::Camera;
use crate::study::{Answer, AreaRole, Mark, Step, Warning, WarningKind};
use crate::wording::{grouped, without_flags};

/// Seconds for which a notice that is not an error stays.
const NOTICE_TIME: f64 = 6.0;

pub fn show(app: &mut App, ui: &Ui, map: Rect, picture: Option<&Picture>) {
    app.notice.take_if(|notice| {
        notice.kind == NoticeKind::Done
            && ui.ctx().time() - notice.since > NOTICE_TIME
            && app.waiting.is_empty()
    });
    let width = (map.width() - 2.0 * WIDE).min(460.0) - 2.0 * WIDE;
    float(
        app,
        ui,
        "messages",
        (map, Align2::CENTER_TOP, vec2(0.0, 58.0)),
        |app, ui| {
            ui.set_width(width + 2.0 * WIDE);
            // The tour tells its own story, except for how to choose a store.
            let is_told = |picture: &&Picture| {
                app.map.tool == Tool::Inspect
                    && picture
                        .answer
                        .study
                        .case_study
                        .as_ref()
                        .is_some_and(|case| case.step != Step::Mask)
            };
            if let Some(picture) =
                picture.filter(|picture| app.map.shows_search || !is_told(picture))
            {
                ui.vertical_centered(|ui| pill(ui, &instruction(app, &picture.answer)));
            }
            notice(app, ui, width);
            match (
                picture.map(|picture| &picture.answer),
                app.panels.notes_from,
            ) {
                (Some(answer), Some(first)) => {
                    notes(app, ui, answer, first, vec2(width, map.height() * 0.4))
                }
                (Some(answer), None) => pressing_warning(app, ui, answer, width),
                (None, _) => {}
            }
            if let Some(picture) = picture.filter(|picture| picture.scale.is_some()) {
                way_back(app, ui, &picture.answer);
            }
        },
    );
    if ui.input(|input| !input.raw.hovered_files.is_empty()) {
        let accent = app.palette().accent;
        ui.painter().rect(
            map.shrink(GAP),
            WIDE,
            colour(accent.faded(0.12)),
            (2.0, colour(accent)),
            egui::StrokeKind::Inside,
        );
    }
}

fn pill(ui: &mut Ui, text: &str) {
    let palette = theme::palette(ui);
    let galley = ui.painter().layout(
        text.to_owned(),
        egui::FontId::proportional(12.0),
        colour(palette.panel),
        ui.available_width() - 2.0 * WIDE,
    );
    let (rect, response) =
        ui.allocate_exact_size(galley.size() + vec2(2.0 * WIDE, 10.0), egui::Sense::hover());
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Label, true, text));
    ui.painter()
        .rect_filled(rect, WIDE, colour(palette.ink.faded(0.86)));
    ui.painter().galley(
        rect.min + vec2(WIDE, 5.0),
        galley,
        egui::Color32::PLACEHOLDER,
    );
}

/// An edit can send the pin anywhere, and the map does not chase it. This offers to.
fn way_back(app: &mut App, ui: &mut Ui, answer: &Answer) {
    let (Some(camera), Some(reasons)) = (app.map.camera, answer.reasons.first()) else {
        return;
    };
    let at = camera.point(reasons.location.position);
    if is_hidden(at, camera.frame, &app.map.covered)
        && matches!(app.map.tool, Tool::Inspect | Tool::Tag(_))
    {
        let text = format!("{} is out of view. Show it", answer.site_name(reasons.site));
        if ui
            .vertical_centered(|ui| widgets::primary(ui, &text))
            .inner
            .clicked()
        {
            app.map.camera = Some(Camera {
                centre: camera.space.flatten(reasons.location.position),
                ..camera
            });
        }
    }
}

/// The one line that says what to do next.
fn instruction(app: &App, answer: &Answer) -> String {
    if app.map.shows_search {
        let trace = &answer.trace;
        let nodes = answer.map.tree.nodes;
        let areas = format!("{} of {}", grouped(trace.opened_nodes), grouped(nodes));
        let roads = format!(
            "{} of {}",
            grouped(trace.scored_edges.len()),
            grouped(answer.map.network.main_edges)
        );
        return format!(
            "{} opened {areas} areas and scored {roads} roads, in blue. It skipped the rest.",
            answer.study.settings.algorithm.label()
        );
    }
    match app.map.tool {
        Tool::Inspect | Tool::Tag(_) if answer.study.places.len() == 0 => {
            "Drop a file of places on the window, or choose Add and click the map."
        }
        Tool::Inspect
            if answer
                .study
                .case_study
                .as_ref()
                .is_some_and(|case| case.masked_now().is_some()) =>
        {
            "Click another store to mask that one."
        }
        Tool::Inspect => "Click a place to select it, then drag it to move it.",
        Tool::Tag(Mark::POSITIVE) => "Click a place you want to be near. Shift-drag tags a box.",
        Tool::Tag(Mark::NEGATIVE) => {
            "Click a place you want to be away from. Shift-drag tags a box."
        }
        Tool::Tag(Mark::Reference) => "Click a place whose customers are like yours.",
        Tool::AddPlace => "Click where the new place is. Esc when done.",
        Tool::AddCandidate => "Click each lot that you could take. Esc when done.",
        Tool::Draw(_) => "Click each corner, then the first again or Enter. Esc cancels.",
    }
    .to_owned()
}

/// A card with an icon and a close button. Returns whether it was closed.
fn card(
    ui: &mut Ui,
    width: f32,
    (icon, tint): (&str, crate::scene::Colour),
    contents: impl FnOnce(&mut Ui),
) -> bool {
    let row = |ui: &mut Ui| {
        ui.label(RichText::new(icon).size(17.0).color(colour(tint)));
        ui.vertical(|ui| {
            ui.set_width(width - 60.0);
            ui.add_space(2.0);
            contents(ui);
        });
        widgets::icon_button(ui, icons::X, "Dismiss").clicked()
    };
    theme::card(theme::palette(ui), WIDE - 1.0)
        .show(ui, |ui| ui.horizontal_top(row).inner)
        .inner
}

fn notice(app: &mut App, ui: &mut Ui, width: f32) {
    let (Some(notice), palette) = (&app.notice, app.palette()) else {
        return;
    };
    if notice.kind == NoticeKind::Done && app.waiting.is_empty() {
        ui.ctx().request_repaint_after_secs(
            (notice.since + NOTICE_TIME - ui.ctx().time()) as f32 + 0.05,
        );
    }
    let icon = if notice.kind != NoticeKind::Done {
        (icons::WARNING, palette.caution)
    } else {
        (icons::CHECK_CIRCLE, palette.accent)
    };
    if card(ui, width, icon, |ui| {
        _ = ui.add(egui::Label::new(&notice.text).wrap().selectable(true))
    }) {
        app.notice = None;
    }
}

/// The warning that most changes what the pin means, unless it was dismissed.
fn pressing_warning(app: &mut App, ui: &mut Ui, answer: &Answer, width: f32) {
    use WarningKind as Kind;
    app.panels
        .dismissed
        .retain(|&kind| answer.warnings.iter().any(|warning| warning.kind == kind));
    let kinds = [
        Kind::UnjoinedCrossings,
        Kind::EmptyArea,
        Kind::SelfCrossingArea,
        Kind::FewerSites,
        Kind::NonPositiveSum,
        Kind::NoCustomers,
        Kind::OffMap,
        Kind::FarFromRoad,
    ];
    let pressing = kinds.iter().filter(|kind| {
        !app.panels.dismissed.contains(kind)
            && (answer.study.case_study.is_none() || **kind == Kind::UnjoinedCrossings)
    });
    if let Some(warning) = pressing
        .filter_map(|&kind| answer.warnings.iter().find(|warning| warning.kind == kind))
        .next()
    {
        let is_closed = card(ui, width, (icons::WARNING, app.palette().caution), |ui| {
            entry(app, ui, answer, warning)
        });
        app.panels
            .dismissed
            .extend(is_closed.then_some(warning.kind));
    }
}

fn notes(app: &mut App, ui: &mut Ui, answer: &Answer, first: usize, room: egui::Vec2) {
    let mut warnings: Vec<&Warning> = answer
        .all_warnings()
        .skip(first)
        .filter(|warning| warning.kind != WarningKind::NothingTagged)
        .collect();
    warnings.sort_by_key(|warning| {
        (
            warning.kind != WarningKind::Read,
            !warning.kind.is_serious(),
        )
    });
    let is_closed = card(ui, room.x, (icons::INFO, app.palette().accent), |ui| {
        ui.label(widgets::strong("What was read, mended and left out", 13.0));
        egui::ScrollArea::vertical()
            .max_height(room.y)
            .min_scrolled_height(room.y)
            .show(ui, |ui| {
                warnings
                    .iter()
                    .for_each(|warning| entry(app, ui, answer, warning));
                if warnings.is_empty() {
                    widgets::hint(ui, "There is nothing to report.");
                }
            });
    });
    app.panels.notes_from = app.panels.notes_from.filter(|_| !is_closed);
}

/// A warning, which a click takes to its spot on the map, and its cures.
fn entry(app: &mut App, ui: &mut Ui, answer: &Answer, warning: &Warning) {
    let palette = app.palette();
    let pointer = if warning.at.is_some() {
        format!(" {}", icons::CROSSHAIR)
    } else {
        String::new()
    };
    let text = RichText::new(format!("{}{pointer}", without_flags(&warning.message)))
        .size(12.5)
        .color(colour(if warning.kind.is_serious() {
            palette.ink
        } else {
            palette.muted
        }));
    let label = ui.add(
        egui::Label::new(text)
            .wrap()
            .sense(if warning.at.is_some() {
                egui::Sense::click()
            } else {
                egui::Sense::hover()
            }),
    );
    if let Some(at) = warning.at
        && label
            .on_hover_cursor(egui::CursorIcon::PointingHand)
            .on_hover_text("Show on the map")
            .clicked()
    {
        app.go_to(at);
    }
    let unknown: Vec<_> = answer
        .members
        .iter()
        .filter(|member| warning.kind == WarningKind::NoCustomers && member.unknown)
        .map(|member| member.key)
        .collect();
    match warning.kind {
        WarningKind::NonPositiveSum => {
            let reach = answer.suggested_reach(app.preferences.miles);
            ui.horizontal_wrapped(|ui| {
                if widgets::primary(
                    ui,
                    &format!(
                        "Set a reach of {}",
                        answer.measure(app.preferences.miles).show(reach)
                    ),
                )
                .clicked()
                {
                    app.edit("setting the reach", |study| {
                        study.settings.reach = Some(reach)
                    });
                }
                if ui.button("Draw a search area").clicked() {
                    app.run(Command::Use(Tool::Draw(AreaRole::Within)));
                }
            });
        }
        WarningKind::UnjoinedCrossings if widgets::primary(ui, "Join the crossings").clicked() => {
            app.edit("joining the crossings", |study| {
                study.settings.rules.join_crossings = true
            })
        }
        WarningKind::NoGeography if ui.button(Command::SetCrs.label()).clicked() => {
            app.run(Command::SetCrs)
        }
        WarningKind::NoCustomers
            if !unknown.is_empty() && ui.button("Give them a typical weight").clicked() =>
        {
            app.edit("setting weights", |study| {
                unknown.iter().for_each(|&key| {
                    study.places.edit(key, |place| {
                        place.tag.weight = Some(answer.typical_weight())
                    })
                })
            });
        }
        _ => {}
    }
    ui.add_space(SMALL / 2.0);
}
