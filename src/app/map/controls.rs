//! The tools and buttons that float over the map, and what stands in for the map when there is none.

use egui::{Align2, FontId, Role, Sense, Ui, Vec2, WidgetInfo, vec2};

use super::float::Floats;
use crate::app::action::Action;
use crate::app::paint::paint;
use crate::app::screen::Part;
use crate::app::screen::Tool;
use crate::app::theme::{self, GAP, ROW, SMALL, WIDE, colour};
use crate::app::{Commands, View, found, icons, widgets};
use crate::base::wording::humanised;
use crate::demo::Demo;
use crate::draw::Rect;
use crate::draw::Text;
use crate::draw::shapes::markers;
use crate::session::{Finder, Found, Preview};
use crate::study::Mark;

pub fn show(ui: &Ui, view: &View, out: &mut Commands, floats: &mut Floats) {
    let palette = view.palette;
    let map = floats.map;
    floats.add(ui, "tools", Align2::CENTER_TOP, vec2(0.0, WIDE), |ui| {
        theme::card(palette, SMALL).show(ui, |ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            ui.horizontal(|ui| {
                for tool in [Tool::Inspect]
                    .into_iter()
                    .chain(
                        Mark::ALL
                            .map(Tool::Tag)
                            .into_iter()
                            .filter(|&tool| view.can(Action::Use(tool))),
                    )
                    .chain(Some(Tool::AddCandidate).filter(|&tool| view.can(Action::Use(tool))))
                {
                    tool_button(
                        ui,
                        view,
                        out,
                        tool,
                        // On a narrow map only the tool in hand keeps its name.
                        map.width() > 560.0
                            || (map.width() > 470.0 && tool != Tool::Inspect)
                            || view.tool() == tool,
                    );
                }
            });
        });
    });
    floats.add(ui, "zoom", Align2::RIGHT_BOTTOM, vec2(-WIDE, -76.0), |ui| {
        theme::card(palette, 3.0).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 2.0;
            for (icon, action) in [
                (icons::PLUS, Action::ZoomIn),
                (icons::MINUS, Action::ZoomOut),
                (icons::CORNERS_OUT, Action::ZoomToFit),
                (icons::CROSSHAIR, Action::ZoomToSite),
            ] {
                if ui
                    .add_enabled_ui(view.can(action), |ui| {
                        widgets::icon_button(ui, icon, &action.label())
                    })
                    .inner
                    .clicked()
                {
                    out.send(action);
                }
            }
        });
    });
}

/// The buttons that fold the panels and the legend away, and bring them back.
pub fn folds(ui: &Ui, view: &View, out: &mut Commands, floats: &mut Floats, legend: Option<Rect>) {
    let [left, right] = [icons::CARET_LEFT, icons::CARET_RIGHT];
    let sides = [
        (Part::Question, Align2::LEFT_CENTER, [left, right]),
        (Part::Answer, Align2::RIGHT_CENTER, [right, left]),
    ];
    for (part, pivot, [to_fold, to_unfold]) in sides {
        let (icon, verb) = if view.screen.shows(part) {
            (to_fold, "Hide")
        } else {
            (to_unfold, "Show")
        };
        let name = Action::Show(part).label().to_lowercase();
        floats.add(ui, &name, pivot, Vec2::ZERO, |ui| {
            let tab = egui::Button::new(icon)
                .small()
                .fill(colour(view.palette.panel))
                .stroke((1.0, colour(view.palette.hairline)))
                .min_size(vec2(0.0, 40.0));
            ui.spacing_mut().button_padding.x = 2.0;
            let hint = format!("{verb} the {name}");
            if widgets::named(ui.add(tab), &hint)
                .on_hover_text(hint)
                .clicked()
            {
                out.send(Action::Show(part));
            }
        });
    }

    if legend.is_none() && view.screen.shows(Part::Legend) {
        // The legend is empty, so there is nothing to fold.
        return;
    }
    let beside = legend.map_or(WIDE, |legend| legend.max[0] - floats.map.left() + SMALL);
    floats.add(
        ui,
        "legend",
        Align2::LEFT_BOTTOM,
        vec2(beside, -WIDE),
        |ui| {
            let (text, name) = if view.screen.shows(Part::Legend) {
                (icons::CARET_LEFT, "Hide the legend")
            } else {
                ("Legend", "Show the legend")
            };
            // Its card is still as narrow as the arrow was.
            let button = egui::Button::new(text)
                .wrap_mode(egui::TextWrapMode::Extend)
                .fill(colour(view.palette.panel))
                .stroke((1.0, colour(view.palette.hairline)));
            if widgets::named(ui.add(button), name)
                .on_hover_text(name)
                .clicked()
            {
                out.send(Action::Show(Part::Legend));
            }
        },
    );
}

fn tool_button(ui: &mut Ui, view: &View, out: &mut Commands, tool: Tool, has_room: bool) {
    let palette = view.palette;
    let is_on = view.tool() == tool;
    let (name, icon, meaning) = match tool {
        Tool::Tag(mark) => (humanised(mark.name()), "", mark.meaning()),
        Tool::Inspect => (
            "Inspect".to_owned(),
            icons::CURSOR,
            "Select a place without tagging it",
        ),
        _ => (
            "Candidate".to_owned(),
            icons::STOREFRONT,
            "Compare any point with the best site",
        ),
    };
    let text = Text::new(
        if has_room { name.as_str() } else { "" },
        [0.0; 2],
        13.0,
        if is_on { palette.accent } else { palette.ink },
    );
    let (rect, response) = ui.allocate_exact_size(
        vec2(if has_room { text.width() + 40.0 } else { 32.0 }, ROW + 4.0),
        Sense::click(),
    );
    response.widget_info(|| WidgetInfo::selected(Role::RadioButton, true, is_on, &name));
    widgets::highlight(ui, &response, is_on);
    let centre = rect.left_center() + vec2(16.0, 0.0);
    let mut shapes = Vec::new();
    ui.painter().text(
        centre,
        Align2::CENTER_CENTER,
        icon,
        FontId::proportional(16.0),
        colour(text.colour),
    );
    if let Tool::Tag(mark) = tool {
        markers::mark(&mut shapes, palette, mark, centre.into(), 7.0);
    }
    paint(
        ui.painter(),
        shapes.into_iter().chain([Text {
            at: [centre.x + 14.0, centre.y],
            ..text
        }
        .into()]),
    );
    if response
        .on_hover_text(format!(
            "{meaning} ({})",
            Action::Use(tool).shortcut_text(ui.ctx())
        ))
        .clicked()
    {
        out.send(Action::Use(tool));
    }
}

/// The town that is being typed while there is no map, and its matches.
#[derive(Default)]
pub struct TownSearch {
    query: String,
    found: Vec<Found>,
}

pub fn empty_state(
    ui: &Ui,
    view: &View,
    out: &mut Commands,
    floats: &mut Floats,
    search: &mut TownSearch,
) {
    if view.session.job().is_some() {
        return;
    }

    floats.add(ui, "empty", Align2::CENTER_CENTER, Vec2::ZERO, |ui| {
        ui.set_width(380.0);
        ui.vertical_centered(|ui| {
            ui.label(
                egui::RichText::new(icons::MAP_TRIFOLD)
                    .size(56.0)
                    .color(colour(view.palette.accent)),
            );
            ui.label(widgets::strong(
                "Drop a road map and your places here",
                18.0,
            ));
            widgets::hint(
                ui,
                "OpenStreetMap, GeoJSON, shapefile, GeoPackage, GraphML, KML, CSV, Excel or a \
                 saved study.",
            );
            ui.add_space(GAP);
            if widgets::primary(ui, "Open files…").clicked() {
                out.send(Action::Open);
            }
            ui.add_space(WIDE);
            widgets::caption(ui, "Or download a town");
            if widgets::text_box(ui, &mut search.query, "Name of a town", 240.0).changed() {
                search.found = Finder::default().find(&search.query, None);
            }
            found::show(ui, out, &search.found);
            ui.add_space(WIDE);
            widgets::caption(ui, "Or try a demo");
            for action in [Demo::Helsinki, Demo::SanDiego, Demo::WorkedExample].map(Action::Demo) {
                if ui.link(action.label()).clicked() {
                    out.send(action);
                }
            }
        });
    });
}

/// What floats over the roads while they are indexed. It is no dialog, so that the map can be moved.
pub fn indexing(ui: &Ui, view: &View, out: &mut Commands, floats: &mut Floats, preview: &Preview) {
    let Some(job) = view.session.job() else {
        return;
    };
    // The progress changes with no input, so the bar has to ask for its own frames.
    ui.ctx().request_repaint_after_secs(0.08);
    floats.add(ui, "indexing", Align2::CENTER_TOP, vec2(0.0, WIDE), |ui| {
        theme::card(view.palette, GAP).show(ui, |ui| {
            ui.horizontal(|ui| {
                ui.label(format!("{}…", job.progress.stage()));
                widgets::progress_bar(ui, 140.0, job.progress.fraction());
                if ui.button("Cancel").clicked() {
                    out.send(crate::session::Command::CancelJob);
                }
            });
        });
    });
    floats.add(
        ui,
        "credits",
        Align2::RIGHT_BOTTOM,
        vec2(-GAP, -SMALL),
        |ui| _ = ui.label(egui::RichText::new(&preview.credits).size(10.0).weak()),
    );
}
