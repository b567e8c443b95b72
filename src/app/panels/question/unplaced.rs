//! The rows whose address the map does not know, until each is placed with a click or dropped.

use egui::Ui;

use crate::app::action::Action;
use crate::app::command::Commands;
use crate::app::screen::Tool;
use crate::app::widgets;
use crate::base::wording::counted;
use crate::session::Edit;
use crate::study::Unplaced;

pub fn show(ui: &mut Ui, out: &mut Commands, rows: &[Unplaced]) {
    widgets::caption(
        ui,
        &format!("{} not on the map", counted(rows.len(), "place")),
    );
    widgets::rows(ui, "unplaced", rows.len(), 4, |ui, index| {
        let row = &rows[index];
        let name = row.info.label();
        // Where one holds the other, both together would say it twice.
        let text = if name.contains(&row.address) || row.address.contains(&name) {
            row.address.clone()
        } else {
            format!("{name}, {}", row.address)
        };
        // The first row is the one that the buttons below act on.
        widgets::table_row(ui, &text, &[], index == 0).on_hover_text(&text);
    });
    ui.horizontal(|ui| {
        let locate = Action::Use(Tool::Locate);
        if ui.button(locate.label()).clicked() {
            out.send(locate);
        }
        if ui.button("Leave this one out").clicked() {
            out.send(Edit::Locate(0, None));
        }
    });
}
