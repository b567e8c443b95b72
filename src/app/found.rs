//! The towns, streets and points that a search has found.

use egui::Ui;

use super::command::Commands;
use super::screen::Change;
use super::widgets;
use crate::download::Region;
use crate::session::{Command, Destination, Found, OnChoosing, StudySource};

pub fn show(ui: &mut Ui, out: &mut Commands, all: &[Found]) {
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        for found in all {
            if widgets::table_row(ui, &found.name, &[(found.note, 58.0)], false).clicked() {
                choose(out, found);
            }
        }
    });
}

pub fn choose(out: &mut Commands, found: &Found) {
    match found.way {
        OnChoosing::Go(position) => out.send(Change::GoTo(position)),
        OnChoosing::Download(town) => out.send(Command::Leave(Destination::Open(
            StudySource::Area(Region::of_town(&town)),
        ))),
    }
}
