//! Two to four sites beside each other: a close-up of each, and their figures under it.

use egui::{Sense, Ui, vec2};

use crate::app::dialogs::modal::{DialogChoice, modal};
use crate::app::paint::{paint, to_scene};
use crate::app::theme::colour;
use crate::app::view::View;
use crate::draw::{Text, close_up};
use crate::session::Scene;
use crate::tables::{ColumnKind, Detail, SitesTable, Table};

const LABEL_WIDTH: f32 = 150.0;
const SITE_WIDTH: f32 = 260.0;
const MAP_HEIGHT: f32 = 200.0;
const LINE: f32 = 21.0;
const GUTTER: f32 = 10.0;

/// `table` has the `picked` rows alone. Returns whether it stays open.
pub fn show(
    ctx: &egui::Context,
    view: &View,
    scene: &Scene,
    sites: &SitesTable,
    picked: &[usize],
    table: &Table,
) -> bool {
    let outcome = modal(
        ctx,
        "Side by side",
        LABEL_WIDTH + SITE_WIDTH * picked.len() as f32,
        &["Close"],
        |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            let width = (ui.available_width() - LABEL_WIDTH) / picked.len() as f32;
            let naming = table
                .columns
                .iter()
                .take_while(|column| column.detail == Detail::Name)
                .count();
            let names = table.rows.iter().map(|row| {
                row[..naming]
                    .iter()
                    .map(|cell| cell.text.as_str())
                    .collect::<Vec<_>>()
                    .join("  ")
                    .trim()
                    .to_owned()
            });
            line(ui, view, "", names, width, true);

            let (maps, _) = ui.allocate_exact_size(
                vec2(ui.available_width(), MAP_HEIGHT + GUTTER),
                Sense::hover(),
            );
            for (&row, place) in picked.iter().zip(0_u8..) {
                let corner = maps.min + vec2(LABEL_WIDTH + width * f32::from(place), GUTTER / 2.0);
                let frame = egui::Rect::from_min_size(corner, vec2(width - GUTTER, MAP_HEIGHT));
                let shapes = close_up(
                    view.palette,
                    to_scene(frame),
                    &scene.answer,
                    &scene.ground,
                    sites.comparison.rows[row].position,
                );
                paint(&ui.painter().with_clip_rect(frame), shapes);
            }
            for (index, column) in table.columns.iter().enumerate().skip(naming) {
                if column.kind != ColumnKind::Coordinate {
                    line(
                        ui,
                        view,
                        &column.name,
                        table.rows.iter().map(|row| row[index].text.clone()),
                        width,
                        false,
                    );
                }
            }
            true
        },
    );
    outcome == DialogChoice::Open
}

fn line(
    ui: &mut Ui,
    view: &View,
    label: &str,
    cells: impl Iterator<Item = String>,
    width: f32,
    bold: bool,
) {
    let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), LINE), Sense::hover());
    let y = rect.center().y;
    let mut shapes = vec![
        Text::new(label, [rect.left(), y], 12.0, view.palette.muted)
            .within(LABEL_WIDTH - GUTTER)
            .into(),
    ];
    for (cell, place) in cells.zip(0_u8..) {
        let text = Text::new(
            cell,
            [rect.left() + LABEL_WIDTH + width * f32::from(place), y],
            12.5,
            view.palette.ink,
        );
        shapes.push(Text { bold, ..text }.within(width - GUTTER).into());
    }
    paint(ui.painter(), shapes);
    ui.painter().hline(
        rect.x_range(),
        rect.bottom(),
        (0.75, colour(view.palette.hairline)),
    );
}
