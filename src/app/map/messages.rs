//! What the map has to say: what to click, what is amiss with its one-click cure, and what an import did.

use crate::engine::network::Position;
use crate::study::SiteRef;
use egui::{Align2, RichText, Ui, vec2};

use super::float::Floats;
use crate::answer::Answer;
use crate::answer::Caveat;
use crate::app::action::Action;
use crate::app::screen::{Change, Tool, is_hidden};
use crate::app::theme::{self, GAP, SMALL, WIDE, colour};
use crate::app::{Commands, View, icons, widgets};
use crate::base::wording::first_sentence;
use crate::base::wording::grouped;
use crate::draw::Rect;
use crate::engine::network::Rules;
use crate::session::NoticeButton;
use crate::session::{self, Edit, NoticeKind, Scene};
use crate::study::{AreaRole, Mark, Reach, TourStep, Warning, WarningKind};

const MESSAGES: &str = "messages";

pub fn show(ui: &Ui, view: &View, out: &mut Commands, floats: &mut Floats, scene: Option<&Scene>) {
    let map = floats.map;
    // Taken before the messages are added, so that the offer to show a hidden pin cannot itself be
    // what hides the pin.
    let controls = floats.covered.clone();
    let width = (map.width() - 2.0 * WIDE).min(460.0) - 2.0 * WIDE;
    floats.add(
        ui,
        MESSAGES,
        Align2::CENTER_TOP,
        vec2(0.0, drop_from_top(ui, view, map)),
        |ui| {
            ui.set_width(width + 2.0 * WIDE);
            message(
                ui,
                view,
                out,
                scene,
                vec2(width, map.height() * 0.4),
                &controls,
            );
        },
    );
    if ui.input(|input| !input.raw.hovered_files.is_empty()) {
        let accent = view.palette.accent;
        ui.painter().rect(
            map.shrink(GAP),
            WIDE,
            colour(accent.faded(0.12)),
            (2.0, colour(accent)),
            egui::StrokeKind::Inside,
        );
    }
}

/// A message stands under the tools, or at the foot of the map where it would hide the pin or the selected place.
fn drop_from_top(ui: &Ui, view: &View, map: egui::Rect) -> f32 {
    const UNDER_THE_TOOLS: f32 = 58.0;
    const PIN_HEIGHT: f32 = 40.0;
    const ABOVE_THE_CREDITS: f32 = 48.0;
    let last = ui.memory(|memory| memory.area_rect(egui::Id::unique(MESSAGES)));
    let (Some(last), Some(camera), Some(scene)) = (last, view.screen.camera, view.scene()) else {
        return UNDER_THE_TOOLS;
    };
    let in_focus = scene
        .answer
        .why
        .reasons
        .first()
        .map(|reasons| &reasons.location);
    let pin = in_focus
        .into_iter()
        .chain(scene.answer.found.sites.first())
        .map(|site| site.position);
    let selected = view
        .session
        .selected()
        .and_then(|key| scene.answer.study.data.places.get(key));
    let points = pin
        .chain(selected.map(|place| place.position))
        .map(|at| camera.point(at));
    let hidden = |drop: &f32| {
        let top = map.top() + drop;
        points
            .clone()
            .filter(|&[x, y]| {
                last.x_range().contains(x) && (top..top + last.height() + PIN_HEIGHT).contains(&y)
            })
            .count()
    };
    let at_the_foot = map.height() - last.height() - ABOVE_THE_CREDITS;
    [UNDER_THE_TOOLS, at_the_foot]
        .into_iter()
        .min_by_key(hidden)
        .unwrap_or(UNDER_THE_TOOLS)
}

/// One message at a time, the most pressing first.
fn message(
    ui: &mut Ui,
    view: &View,
    out: &mut Commands,
    scene: Option<&Scene>,
    room: egui::Vec2,
    controls: &[Rect],
) {
    if view.session.notice().is_some() {
        return notice(ui, view, out, room.x);
    }
    let Some(Scene { answer, .. }) = scene else {
        return;
    };
    if let Some(first) = view.screen.notes_from {
        return notes(ui, view, out, answer, first, room);
    }
    let warning = pressing_warning(view, out, answer);
    let hidden = hidden_site(view, answer, controls);
    let change = match view.tool() {
        Tool::Inspect | Tool::Tag(_) if !view.session.shows_search() => view.session.last_change(),
        _ => None,
    };
    let story = |ui: &mut Ui, out: &mut Commands| {
        if let Some(change) = change {
            widgets::sentence(ui, RichText::new(widgets::ordered(&change.text)).size(12.5));
        }
        if let Some(site) = hidden {
            way_back(ui, out, answer, site);
        }
    };
    // The tour tells its own story, except for how to choose a store.
    let is_told = view.tool() == Tool::Inspect
        && !view.session.shows_search()
        && scene
            .and_then(|scene| scene.slide.as_ref())
            .is_some_and(|slide| slide.case.step != TourStep::Mask);
    if let Some(warning) = warning {
        let is_closed = card(ui, room.x, (icons::WARNING, view.palette.caution), |ui| {
            widgets::sentence(
                ui,
                RichText::new(widgets::ordered(first_sentence(&warning.message))).size(12.5),
            );
            ui.horizontal_wrapped(|ui| {
                cures(ui, view, out, answer, warning.kind);
                if let Some(site) = hidden {
                    way_back(ui, out, answer, site);
                }
                if warning.kind != WarningKind::NoReference && ui.link("Details").clicked() {
                    out.send(Change::Notes(Some(answer.study.data.origin.notes.len())));
                }
            });
        });
        if is_closed {
            out.send(Change::Dismissed(
                [&view.screen.dismissed[..], &[warning.kind]].concat(),
            ));
        }
    } else if hidden.is_some() {
        ui.vertical_centered(|ui| theme::card(view.palette, GAP).show(ui, |ui| story(ui, out)));
    } else if !is_told {
        ui.vertical_centered(|ui| {
            pill(
                ui,
                &change.map_or_else(
                    || instruction(view, answer),
                    |change| widgets::ordered(&change.text),
                ),
            )
        });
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

/// The site in focus, or else the best one, if its pin cannot be seen.
fn hidden_site(view: &View, answer: &Answer, covered: &[Rect]) -> Option<(SiteRef, Position)> {
    let camera = view.screen.camera?;
    view.scene()?.scale.as_ref()?;
    if !matches!(
        view.tool(),
        Tool::Inspect | Tool::Tag(_) | Tool::AddCandidate
    ) {
        return None;
    }
    let sites = [view.scene()?.look.explained.first()?.site, SiteRef::BEST].into_iter();
    let placed = sites.filter_map(|site| Some((site, answer.location(site)?.position)));
    // A plan's other stores are no worse for being out of view.
    placed
        .take(if answer.found.plan().is_some() { 1 } else { 2 })
        .find(|&(_, at)| is_hidden(camera.point(at), camera.frame, covered))
}

/// A button that brings the site back. An edit can move it anywhere, and the map does not follow by itself.
fn way_back(
    ui: &mut Ui,
    out: &mut Commands,
    answer: &Answer,
    (site, position): (SiteRef, Position),
) {
    if ui
        .button(format!(
            "{} is out of view. Show it",
            answer.site_name(site)
        ))
        .clicked()
    {
        out.send(Change::Centre(position));
    }
}

/// The one line that says what to do next.
fn instruction(view: &View, answer: &Answer) -> String {
    if view.session.shows_search() {
        let trace = &answer.found.trace;
        let nodes = answer.map.tree.nodes;
        let areas = format!("{} of {}", grouped(trace.opened_nodes), grouped(nodes));
        let roads = format!(
            "{} of {}",
            grouped(trace.scored_edges.len()),
            grouped(answer.map.network.main_edges)
        );
        return format!(
            "{} opened {areas} areas and scored {roads} roads, in blue. It skipped the rest.",
            answer.study.question.algorithm.label()
        );
    }
    match view.tool() {
        Tool::Inspect if answer.found.plan().is_some() => "Drag a pin to see what the plan loses.",
        Tool::Inspect if answer.study.question.adds_no_store() => {
            "Click one of your stores to see what it is worth."
        }
        Tool::Inspect if !answer.goal.goes_by_tags() => {
            "Point at any road to see what a store there would do."
        }
        Tool::Inspect | Tool::Tag(_) if answer.study.data.places.len() == 0 => {
            "Drop a file of places on the window, or right-click to add one."
        }
        Tool::Inspect
            if view.scene().is_some_and(|scene| scene.look.masked.is_some()) =>
        {
            "Click another store to mask that one."
        }
        Tool::Inspect => "Click a place to select it, then drag it to move it.",
        Tool::Tag(Mark::POSITIVE) => "Click a place you want to be near. Shift-drag tags a box.",
        Tool::Tag(Mark::NEGATIVE) => {
            "Click a place you want to be away from. Shift-drag tags a box."
        }
        Tool::Tag(Mark::Reference) => "Click a place whose customers are like yours.",
        Tool::Locate => {
            let row = view.study().and_then(|study| study.data.unplaced.first());
            return row
                .map(|row| {
                    format!(
                        "Click where {} is: {}. Esc when done.",
                        row.info.label(),
                        row.address
                    )
                })
                .unwrap_or_default();
        }
        Tool::AddPlace => "Click where the new place is. Esc when done.",
        Tool::AddCandidate => {
            "Click a road or a place to compare it with the best site. Space puts one in the middle."
        }
        Tool::Draw(_) => "Click each corner, then the first again or Enter. Esc cancels.",
    }
    .to_owned()
}

/// A card with an icon and a close button. Returns whether it was closed.
fn card(
    ui: &mut Ui,
    width: f32,
    (icon, tint): (&str, crate::draw::Colour),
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

fn notice(ui: &mut Ui, view: &View, out: &mut Commands, width: f32) {
    let Some(notice) = view.session.notice() else {
        return;
    };
    let icon = match notice.kind {
        NoticeKind::Done => (icons::CHECK_CIRCLE, view.palette.accent),
        NoticeKind::Hint => (icons::INFO, view.palette.accent),
        NoticeKind::Refusal | NoticeKind::Error => (icons::WARNING, view.palette.caution),
    };
    let contents = |ui: &mut Ui| {
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().interact_size.y = 0.0;
            ui.add(egui::Label::new(&notice.text).wrap().selectable(true));
            match notice.button {
                Some(NoticeButton::Undo) if ui.link("Undo").clicked() => out.send(Action::Undo),
                Some(NoticeButton::Details(first)) if ui.link("Details").clicked() => {
                    out.send(session::Command::DismissNotice);
                    out.send(Change::Notes(Some(first)));
                }
                _ => {}
            }
        });
    };
    if card(ui, width, icon, contents) {
        out.send(session::Command::DismissNotice);
    }
}

/// The warning that most changes what the pin means, unless it was dismissed.
fn pressing_warning<'a>(
    view: &'a View,
    out: &mut Commands,
    answer: &Answer,
) -> Option<&'a Warning> {
    use WarningKind as Kind;
    let mut dismissed = view.screen.dismissed.clone();
    // The imports' notes come first, and have a card of their own.
    let all = view.scene().map_or(&[][..], |scene| &scene.warnings);
    let of_solving = &all[answer.study.data.origin.notes.len().min(all.len())..];
    // A dismissal is forgotten once its warning is gone, so that it shows if it comes back.
    dismissed.retain(|&kind| of_solving.iter().any(|warning| warning.kind == kind));
    // Only one is shown, so the order is their priority.
    let kinds = [
        Kind::UnjoinedCrossings,
        Kind::NoReference,
        Kind::NoPeople,
        Kind::NeedsReach,
        Kind::TooLarge,
        Kind::CannotClose,
        Kind::CoarseRoads,
        Kind::PeopleBeyondPlaces,
        Kind::NoPlan,
        Kind::EmptyArea,
        Kind::SelfCrossingArea,
        Kind::FewerSites,
        Kind::NoMatch,
        Kind::NonPositiveSum,
        Kind::OnlyMiddle,
        Kind::NoCustomers,
        Kind::OffMap,
        Kind::FarFromRoad,
        Kind::EdgeOfData,
    ];
    let pressing = kinds.iter().filter(|kind| {
        // With customers and no reference, counting the customers is what most would expect.
        let is_routine = **kind == Kind::NoReference
            && !answer.caveats.contains(&Caveat::ReferencesWithoutCustomers);
        !is_routine
            && !dismissed.contains(kind)
            && (!view.is_touring() || **kind == Kind::UnjoinedCrossings)
    });
    let warning = pressing
        .filter_map(|&kind| of_solving.iter().find(|warning| warning.kind == kind))
        .next();
    if dismissed != view.screen.dismissed {
        out.send(Change::Dismissed(dismissed));
    }
    warning
}

fn notes(
    ui: &mut Ui,
    view: &View,
    out: &mut Commands,
    answer: &Answer,
    first: usize,
    room: egui::Vec2,
) {
    let mut warnings: Vec<&Warning> = view
        .scene()
        .into_iter()
        .flat_map(|scene| &scene.warnings)
        .skip(first)
        .filter(|warning| warning.kind != WarningKind::NothingTagged)
        .collect();
    // `false` sorts first: what is serious, then what was read, then the rest.
    warnings.sort_by_key(|warning| {
        (
            !warning.kind.is_serious(),
            warning.kind != WarningKind::Read,
        )
    });
    let is_closed = card(ui, room.x, (icons::INFO, view.palette.accent), |ui| {
        ui.label(widgets::strong(
            "What was read, repaired and left out",
            13.0,
        ));
        egui::ScrollArea::vertical()
            .max_height(room.y)
            .min_scrolled_height(room.y)
            .show(ui, |ui| {
                for warning in &warnings {
                    entry(ui, view, out, answer, warning);
                }
                if warnings.is_empty() {
                    widgets::hint(ui, "There is nothing to report.");
                }
            });
    });
    if is_closed {
        out.send(Change::Notes(None));
    }
}

/// A warning, which a click takes to its spot on the map, and its cures.
fn entry(ui: &mut Ui, view: &View, out: &mut Commands, answer: &Answer, warning: &Warning) {
    let palette = view.palette;
    let pointer = if warning.at.is_some() {
        format!(" {}", icons::CROSSHAIR)
    } else {
        String::new()
    };
    let text = RichText::new(format!("{}{pointer}", warning.message))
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
        out.send(Change::GoTo(at));
    }
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().interact_size.y = 0.0;
        cures(ui, view, out, answer, warning.kind);
    });
    ui.add_space(SMALL / 2.0);
}

/// The buttons that put right what a warning is about.
fn cures(ui: &mut Ui, view: &View, out: &mut Commands, answer: &Answer, kind: WarningKind) {
    let unknown = || {
        answer
            .places
            .tagged
            .iter()
            .filter(|place| place.unknown)
            .map(|place| place.key)
    };
    // The guards draw the buttons, so an arm's body runs only on a click.
    match kind {
        WarningKind::PeopleBeyondPlaces
            if widgets::primary(ui, "Search only among my places").clicked() =>
        {
            if let Some(outline) = answer.outline_of_places() {
                out.send(Edit::StayWithin(outline));
            }
        }
        WarningKind::NoPeople if widgets::primary(ui, &Action::OpenPeople.label()).clicked() => {
            out.send(Action::OpenPeople)
        }
        WarningKind::NonPositiveSum | WarningKind::OnlyMiddle | WarningKind::NeedsReach => {
            let reach = answer.scope.suggested_reach;
            if widgets::primary(ui, &format!("Set a reach of {}", answer.units.show(reach)))
                .clicked()
            {
                out.send(Edit::Reach(Some(Reach::Fixed(reach))));
            }
            if kind == WarningKind::NonPositiveSum && ui.button("Draw a search area").clicked() {
                out.send(Action::Use(Tool::Draw(AreaRole::Within)));
            }
        }
        WarningKind::NoReference
            if answer.caveats.contains(&Caveat::ReferencesWithoutCustomers) =>
        {
            if ui.button("Open check-ins…").clicked() {
                out.send(session::Command::ChooseFiles(
                    "Open check-ins and profiles",
                    None,
                ));
            }
            if ui.button("Try synthetic customers").clicked() {
                out.send(session::Command::MakeUpCustomers);
            }
            if ui.button("Find sites like this one").clicked() {
                out.send(Action::FindAlike);
            }
        }
        WarningKind::UnjoinedCrossings if widgets::primary(ui, "Join the crossings").clicked() => {
            let rules = view
                .study()
                .map(|study| study.question.rules)
                .unwrap_or_default();
            out.send(Edit::Rules(Rules {
                join_crossings: true,
                ..rules
            }));
        }
        WarningKind::UnmatchedAddresses
            if view.can(Action::Use(Tool::Locate))
                && ui.button(Action::Use(Tool::Locate).label()).clicked() =>
        {
            out.send(Action::Use(Tool::Locate));
            out.send(Change::Notes(None));
        }
        WarningKind::NoGeography if ui.button(Action::SetCrs.label()).clicked() => {
            out.send(Action::SetCrs)
        }
        WarningKind::NoCustomers
            if unknown().next().is_some()
                && ui.button("Give them a typical influence").clicked() =>
        {
            out.send(Edit::Weigh(
                unknown().collect(),
                Some(answer.places.tagged.typical_weight()),
            ));
        }
        _ => {}
    }
}
