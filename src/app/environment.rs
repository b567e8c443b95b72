//! What the window is given from outside.

use std::path::PathBuf;

use crate::demo::Demo;
use crate::download::{Folders, Services};

/// What the command line asked for.
#[derive(Debug, Clone, Default)]
pub struct Launch {
    pub files: Vec<PathBuf>,
    pub demo: Option<Demo>,
    pub offline: bool,
    /// Nothing was asked for, so the demo opens as plainly as it can: with no people.
    pub is_first_screen: bool,
}

/// What the window needs from outside itself.
pub struct Environment {
    pub folders: Folders,
    pub services: Services,
    /// Replaces the tile source's own address.
    pub tile_url: Option<String>,
    pub has_file_dialogs: bool,
}

#[cfg(any(test, feature = "bench"))]
impl Environment {
    /// With no connection and no dialogs, and all its files under `home`.
    pub fn apart(home: &std::path::Path) -> Self {
        let folders = Folders::under(home);
        Self {
            services: Services::new(&folders, true),
            folders,
            tile_url: None,
            has_file_dialogs: false,
        }
    }
}
