//! The tools and buttons that float over the map, and what stands in for the map when there is none.

use egui::{Align2, FontId, Rect, Role, Sense, Ui, Vec2, WidgetInfo, vec2};

use super::Tool;
use crate::app::command::Command;
use crate::app::paint::{paint, to_scene};
use crate::app::theme::{self, GAP, ROW, SMALL, WIDE, colour};
use crate::app::{App, icons, widgets};
use crate::demo::Demo;
use crate::scene::{Text, markers};
use crate::study::Mark;
use crate::wording::humanised;

/// A card over the map, with its `pivot` at the same corner of the map, moved by `offset`.
pub fn float(
    app: &mut App,
    ui: &Ui,
    name: &str,
    (map, pivot, offset): (Rect, Align2, Vec2),
    contents: impl FnOnce(&mut App, &mut Ui),
) {
    let area = egui::Area::new(egui::Id::unique(name))
        .pivot(pivot)
        .fixed_pos(pivot.pos_in_rect(&map) + offset)
        .constrain_to(map)
        .fade_in(false);
    let shown = area.show(ui.ctx(), |ui| contents(app, ui));
    app.map.covered.push(to_scene(shown.response.rect));
}

pub fn show(app: &mut App, ui: &Ui, map: Rect) {
    let palette = app.palette();
    float(
        app,
        ui,
        "tools",
        (map, Align2::CENTER_TOP, vec2(0.0, WIDE)),
        |app, ui| {
            theme::card(palette, SMALL).show(ui, |ui| {
                ui.spacing_mut().item_spacing.x = 2.0;
                ui.horizontal(|ui| {
                    for tool in [Tool::Inspect]
                        .into_iter()
                        .chain(Mark::ALL.map(Tool::Tag))
                        .chain([Tool::AddPlace])
                    {
                        tool_button(
                            app,
                            ui,
                            tool,
                            map.width() > 520.0 || matches!(tool, Tool::Tag(_)),
                        );
                    }
                });
            });
        },
    );
    float(
        app,
        ui,
        "zoom",
        (map, Align2::RIGHT_BOTTOM, vec2(-WIDE, -76.0)),
        |app, ui| {
            theme::card(palette, 3.0).show(ui, |ui| {
                ui.spacing_mut().item_spacing.y = 2.0;
                for (icon, command) in [
                    (icons::PLUS, Command::ZoomIn),
                    (icons::MINUS, Command::ZoomOut),
                    (icons::CORNERS_OUT, Command::ZoomToFit),
                    (icons::CROSSHAIR, Command::ZoomToSite),
                ] {
                    if ui
                        .add_enabled_ui(app.can(command), |ui| {
                            widgets::icon_button(ui, icon, &command.label())
                        })
                        .inner
                        .clicked()
                    {
                        app.run(command);
                    }
                }
            });
        },
    );
}

fn tool_button(app: &mut App, ui: &mut Ui, tool: Tool, has_room: bool) {
    let palette = app.palette();
    let is_on = app.map.tool == tool;
    let (name, icon, meaning) = match tool {
        Tool::Tag(mark) => (humanised(mark.name()), "", mark.meaning()),
        Tool::Inspect => (
            "Inspect".to_owned(),
            icons::CURSOR,
            "Select a place without tagging it",
        ),
        _ => ("Add".to_owned(), icons::MAP_PIN_PLUS, "Add a place"),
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
            Command::Use(tool).shortcut_text(ui.ctx())
        ))
        .clicked()
    {
        app.run(Command::Use(tool));
    }
}

pub fn empty_state(app: &mut App, ui: &Ui, map: Rect) {
    if !app.jobs.is_idle() {
        return;
    }
    app.map.covered.clear();
    float(
        app,
        ui,
        "empty",
        (map, Align2::CENTER_CENTER, Vec2::ZERO),
        |app, ui| {
            ui.set_width(380.0);
            ui.vertical_centered(|ui| {
            ui.label(egui::RichText::new(icons::MAP_TRIFOLD).size(56.0).color(colour(app.palette().accent)));
            ui.label(widgets::strong("Drop a road map and your places here", 18.0));
            widgets::hint(
                ui,
                "OpenStreetMap, GeoJSON, shapefile, GeoPackage, GraphML, KML, CSV, Excel or a saved study.",
            );
            ui.add_space(GAP);
            if widgets::primary(ui, "Open files…").clicked() {
                app.run(Command::Open);
            }
            ui.add_space(WIDE);
            widgets::caption(ui, "Or try a demo");
            for command in [Demo::Helsinki, Demo::SanDiego, Demo::WorkedExample].map(Command::Demo) {
                if ui.link(command.label()).clicked() {
                    app.run(command);
                }
            }
        });
        },
    );
}
