//! The units, the theme, the servers and the proxy.

use egui::{ThemePreference, Ui};

use super::modal::{DialogChoice, modal};
use crate::app::command::{Commands, WindowCommand};
use crate::app::preferences::{Preferences, TileSource};
use crate::app::theme::GAP;
use crate::app::view::View;
use crate::app::widgets;
use crate::base::quantity::UnitSystem;
use crate::download::Servers;
use crate::session::Command;

const BOX: f32 = 320.0;

/// What has been chosen so far.
pub struct Settings {
    preferences: Preferences,
    servers: Servers,
}

impl Settings {
    pub fn new(view: &View) -> Self {
        Self {
            preferences: view.preferences.clone(),
            servers: view.session.servers(),
        }
    }

    /// Returns whether it stays open.
    pub fn show(&mut self, ctx: &egui::Context, view: &View, out: &mut Commands) -> bool {
        let outcome = modal(ctx, "Settings", 480.0, &["Apply", "Cancel"], |ui| {
            let Self {
                preferences,
                servers,
            } = self;
            let mut units = preferences.units();
            let systems = [
                (None, "As in the map's country"),
                (Some(UnitSystem::Metric), "Kilometres"),
                (Some(UnitSystem::Imperial), "Miles"),
            ];
            pick(ui, "Units", &mut units, &systems);
            preferences.set_units(units);
            let themes = [
                (ThemePreference::System, "The system's"),
                (ThemePreference::Light, "Light"),
                (ThemePreference::Dark, "Dark"),
            ];
            pick(ui, "Theme", &mut preferences.theme, &themes);
            let sources = [
                (TileSource::OpenStreetMap, "OpenStreetMap"),
                (TileSource::OpenTopoMap, "OpenTopoMap"),
                (TileSource::Own, "My own server"),
                (TileSource::None, "None"),
            ];
            pick(ui, "Map tiles", &mut preferences.tiles, &sources);
            let mut is_sound = true;
            if preferences.tiles == TileSource::Own {
                is_sound &= address(
                    ui,
                    "Tile address",
                    "https://example.com/{z}/{x}/{y}.png",
                    &mut preferences.tile_url,
                ) && !preferences.tile_url.is_empty();
                widgets::field(ui, "Their credit", |ui| {
                    widgets::text_box(
                        ui,
                        &mut preferences.tile_credit,
                        "Credit, which every picture carries",
                        BOX,
                    )
                });
                if preferences.tile_url.is_empty() || preferences.tile_credit.trim().is_empty() {
                    is_sound = false;
                    widgets::hint(ui, "Your own server needs both its address and its credit.");
                }
            }
            ui.add_space(GAP);
            widgets::caption(ui, "Downloads");
            ui.checkbox(
                &mut servers.prefers_overpass,
                "Take towns from Overpass, and not from Overture",
            );
            is_sound &= address(
                ui,
                "Overpass server",
                "The public one",
                &mut servers.overpass,
            );
            is_sound &= address(
                ui,
                "Census files",
                "The US Census Bureau's",
                &mut servers.census,
            );
            is_sound &= address(ui, "Proxy", "The system's", &mut servers.proxy);
            widgets::hint(
                ui,
                "The public tile and Overpass servers are not meant for commercial use. Tiles go through a new proxy from the next start.",
            );
            is_sound
        });
        if let DialogChoice::Chose(_) = outcome {
            out.send(WindowCommand::Prefer(self.preferences.clone()));
            if self.servers != view.session.servers() {
                out.send(Command::UseServers(self.servers.clone()));
            }
        }
        outcome == DialogChoice::Open
    }
}

fn pick<T: PartialEq + Copy>(ui: &mut Ui, name: &str, value: &mut T, options: &[(T, &str)]) {
    let options = options
        .iter()
        .map(|&(option, label)| (option, label.to_owned()));
    widgets::field(ui, name, |ui| {
        widgets::choice(ui, name, BOX, value, options)
    });
}

/// Returns whether it is empty or a web address.
fn address(ui: &mut Ui, name: &str, hint: &str, text: &mut String) -> bool {
    widgets::field(ui, name, |ui| {
        widgets::named(widgets::text_box(ui, text, hint, BOX), name)
    });
    text.retain(|letter| !letter.is_whitespace());
    let is_sound = text.is_empty()
        || ["http://", "https://"]
            .iter()
            .any(|start| text.starts_with(start));
    if !is_sound {
        widgets::hint(ui, "An address begins with https:// or http://.");
    }
    is_sound
}
