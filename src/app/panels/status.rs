//! The status bar: the map's size, its warnings, and any work that is under way.

use std::time::Duration;

use egui::{Align, Button, Layout, RichText, Ui};

use crate::app::action::Action;
use crate::app::theme::colour;
use crate::app::{Commands, View, icons, widgets};
use crate::base::wording::counted;
use crate::session::Scene;
use crate::study::WarningKind;

/// Work that is over within this time is not announced, so that nothing flickers.
const QUIET: Duration = Duration::from_millis(250);

pub fn show(ui: &mut Ui, view: &View, out: &mut Commands, scene: &Scene) {
    let answer = &scene.answer;
    let palette = view.palette;
    let small = |text: String| RichText::new(text).size(11.5).weak();
    ui.spacing_mut().button_padding = egui::vec2(6.0, 2.0);
    ui.spacing_mut().interact_size.y = 20.0;
    ui.horizontal(|ui| {
        let size = format!(
            "{} · {}",
            counted(answer.map.network.main_edges, "road"),
            counted(answer.study.data.places.len(), "place")
        );
        let button = ui.add(Button::new(small(size)).frame_when_inactive(false));
        if button
            .on_hover_text("Show the table of places (T)")
            .clicked()
        {
            out.send(Action::ShowTable);
        }
        let (serious, notes): (Vec<_>, Vec<_>) = scene
            .warnings
            .iter()
            .filter(|warning| warning.kind != WarningKind::NothingTagged)
            .partition(|warning| warning.kind.is_serious());
        let text = match serious.len() {
            0 => small(format!("{} {}", icons::INFO, counted(notes.len(), "note"))),
            count => small(format!("{} {}", icons::WARNING, counted(count, "warning")))
                .color(colour(palette.caution)),
        };
        if widgets::named(
            ui.add(Button::new(text).frame_when_inactive(false)),
            &Action::ShowNotes.label(),
        )
        .clicked()
        {
            out.send(Action::ShowNotes);
        }
        if let Some(notice) = view.screen.tile_notice {
            ui.label(small(format!("{} {notice}", icons::CLOUD_SLASH)));
        }

        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if let Some((progress, waited)) = view.session.solving() {
                // Even while quiet, or no frame would come to show the bar.
                ui.ctx().request_repaint_after_secs(0.05);
                if waited > QUIET {
                    ui.add_space(12.0);
                    widgets::progress_bar(ui, 90.0, progress.fraction());
                    ui.add_space(6.0);
                    let stage = Some(progress.stage()).filter(|stage| !stage.is_empty());
                    let stage = stage.as_deref().unwrap_or("Searching the roads");
                    ui.label(small(format!("{stage}…")));
                }
            }
        });
    });
}
