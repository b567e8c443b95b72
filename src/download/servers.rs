//! Whom the program asks for downloads, and by what way. The window and the commands share it.

use serde::{Deserialize, Serialize};

use super::folders::Folders;
use crate::base::disk::{Inputs, write_file};

const FILE: &str = "servers.json";

/// Each is empty until the user sets it.
#[derive(Debug, Clone, PartialEq, Eq, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Servers {
    pub overpass: String,
    /// Towns come from Overpass, and not from Overture.
    pub prefers_overpass: bool,
    pub census: String,
    /// In place of the system's, such as `http://proxy.example:8080`.
    pub proxy: String,
}

impl Servers {
    pub fn load(folders: &Folders) -> Self {
        let kept = std::fs::read(folders.data.join(FILE)).ok();
        kept.and_then(|bytes| serde_json::from_slice(&bytes).ok())
            .unwrap_or_default()
    }

    pub fn save(&self, folders: &Folders) -> std::io::Result<()> {
        std::fs::create_dir_all(&folders.data)?;
        write_file(&folders.data.join(FILE), &Inputs::default(), |out| {
            Ok(serde_json::to_writer(out, self)?)
        })
    }
}

/// A service's address: the environment's, or else the one that was set, or else the public one.
pub fn address(variable: &str, set: &str, public: &str) -> String {
    std::env::var(variable).unwrap_or_else(|_| if set.is_empty() { public } else { set }.to_owned())
}

/// The same for a folder, without a last slash.
pub fn folder_address(variable: &str, public: &str) -> String {
    address(variable, "", public)
        .trim_end_matches('/')
        .to_owned()
}
