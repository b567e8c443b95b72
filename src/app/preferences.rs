//! What is remembered between runs, apart from the window's size, which eframe keeps.

use crate::base::quantity::UnitSystem;
use crate::export::{Format, Parts, Size};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

const MOST_RECENT: usize = 8;

/// Whose tiles lie under the roads.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize, Deserialize)]
pub enum TileSource {
    #[default]
    OpenStreetMap,
    OpenTopoMap,
    /// The server that the user has named.
    Own,
    None,
}

/// How the last picture was made.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct PictureChoices {
    pub size: Size,
    pub parts: Parts,
    pub has_tiles: bool,
    /// Until it is chosen, it follows the window's theme.
    #[serde(default)]
    pub dark: Option<bool>,
    /// For a file.
    pub format: Format,
}

impl Default for PictureChoices {
    fn default() -> Self {
        Self {
            size: Size::default(),
            parts: Parts::default(),
            has_tiles: true,
            dark: None,
            format: Format::Png,
        }
    }
}

/// The settings, and what else is remembered.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Preferences {
    pub theme: egui::ThemePreference,
    /// With neither of the two, lengths are shown as in the map's country.
    pub miles: bool,
    pub kilometres: bool,
    pub tiles: TileSource,
    /// The address of the user's own tiles.
    pub tile_url: String,
    /// What a map with those has to say of them.
    pub tile_credit: String,
    pub picture: PictureChoices,
    /// The newest first.
    pub recent: Vec<PathBuf>,
}

impl Preferences {
    pub fn load(storage: Option<&dyn eframe::Storage>) -> Self {
        storage
            .and_then(|storage| eframe::get_value(storage, eframe::APP_KEY))
            .unwrap_or_default()
    }

    pub fn store(&self, storage: &mut dyn eframe::Storage) {
        eframe::set_value(storage, eframe::APP_KEY, self);
    }

    /// `None` follows the map's country.
    pub fn units(&self) -> Option<UnitSystem> {
        (self.miles || self.kilometres).then(|| UnitSystem::of(self.miles))
    }

    pub fn set_units(&mut self, units: Option<UnitSystem>) {
        self.miles = units == Some(UnitSystem::Imperial);
        self.kilometres = units == Some(UnitSystem::Metric);
    }

    pub fn remember(&mut self, path: &Path) {
        let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        self.recent.retain(|known| *known != path);
        self.recent.insert(0, path);
        self.recent.truncate(MOST_RECENT);
    }
}
