//! What the two tables under the map share: their frame, their headers and their cells of text.

use egui::{Align, Layout, Response, RichText, Sense, Ui};
use egui_extras::{Column, TableBuilder};

use crate::app::theme::ROW;
use crate::app::widgets;

/// The height of a row.
pub const LINE: f32 = ROW - 2.0;
pub const CELL_SIZE: f32 = 12.5;
pub const HEADER_SIZE: f32 = 11.5;

/// A table that fills the room that is left, with a column for each width.
pub fn table(ui: &mut Ui, widths: impl Iterator<Item = f32>) -> TableBuilder<'_> {
    ui.spacing_mut().item_spacing.y = 0.0;
    ui.spacing_mut().interact_size.y = LINE - 4.0;
    ui.style_mut().interaction.selectable_labels = false;
    let mut table = TableBuilder::new(ui)
        .sense(Sense::CLICK)
        .cell_layout(Layout::left_to_right(Align::Center))
        .auto_shrink([true, false])
        .min_scrolled_height(0.0)
        .animate_scrolling(false);
    for width in widths {
        table = table.column(Column::exact(width).clip(true));
    }
    table
}

/// A column's name, with an arrow if the rows are in its order. Returns whether it was clicked.
pub fn header(ui: &mut Ui, name: &str, is_descending: Option<bool>, is_numeric: bool) -> bool {
    let arrow = match is_descending {
        Some(true) => " ↓",
        Some(false) => " ↑",
        None => "",
    };
    let response = whole_cell(ui, &format!("Sort by {}", name.to_lowercase()));
    aligned(
        ui,
        widgets::strong(format!("{name}{arrow}"), HEADER_SIZE).weak(),
        is_numeric,
    );
    response.clicked()
}

pub fn text(ui: &mut Ui, text: &str, is_numeric: bool) {
    aligned(
        ui,
        RichText::new(widgets::ordered(text)).size(CELL_SIZE),
        is_numeric,
    );
}

/// Makes a cell a button that the keyboard and a screen reader can reach.
pub fn whole_cell(ui: &mut Ui, name: &str) -> Response {
    let response = ui.interact(
        ui.max_rect(),
        egui::Id::unique((ui.scope_id(), name)),
        Sense::click(),
    );
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Button, true, name));
    if response.has_focus() {
        widgets::highlight(ui, &response, false);
    }
    response
}

/// Text goes to the left of its cell, and numbers to the right.
fn aligned(ui: &mut Ui, text: RichText, is_numeric: bool) {
    let layout = if is_numeric {
        Layout::right_to_left(Align::Center)
    } else {
        Layout::left_to_right(Align::Center)
    };
    ui.with_layout(layout, |ui| ui.add(egui::Label::new(text).truncate()));
}
