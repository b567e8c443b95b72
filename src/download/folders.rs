//! Where the program keeps things between runs.

use std::path::{Path, PathBuf};

use crate::base::disk::{Inputs, write_file};
use crate::study::{Study, file};

/// Where the program keeps things between runs. `CORNERLOT_HOME` moves all of it.
#[derive(Debug, Clone)]
pub struct Folders {
    /// Map tiles and Overpass replies, which can be downloaded again.
    pub cache: PathBuf,
    /// The autosave and the window's settings.
    pub data: PathBuf,
    /// Where screenshots go.
    pub pictures: PathBuf,
}

impl Folders {
    /// Everything inside one folder.
    pub fn under(home: impl Into<PathBuf>) -> Self {
        let home = home.into();
        Self {
            cache: home.join("cache"),
            pictures: home.clone(),
            data: home,
        }
    }

    /// Keeps a study that was downloaded, for use with no connection.
    pub fn keep_study(&self, name: &str, study: &Study) -> Result<(), file::SaveError> {
        _ = std::fs::create_dir_all(&self.cache);
        file::overwrite(study, &self.cache.join(name)).map(drop)
    }

    pub fn kept_study(&self, name: &str) -> Option<Study> {
        file::decode(&std::fs::read(self.kept_path(name)?).ok()?).ok()
    }

    /// In the cache, or else among the files that were installed with the program.
    pub fn kept_path(&self, name: &str) -> Option<PathBuf> {
        let program = std::env::current_exe().and_then(std::fs::canonicalize).ok();
        let prefix = program
            .as_deref()
            .and_then(|program| program.parent()?.parent());
        let installed =
            prefix.map(|prefix| ["share/cornerlot", "Resources"].map(|folder| prefix.join(folder)));
        let folders = std::iter::once(self.cache.clone()).chain(installed.into_iter().flatten());
        folders
            .map(|folder| folder.join(name))
            .find(|path| path.is_file())
    }

    /// Under `CORNERLOT_HOME` if it is set, or else the system's usual folders.
    pub fn of_user() -> Self {
        match (
            std::env::var_os("CORNERLOT_HOME"),
            directories::ProjectDirs::from("", "", "cornerlot"),
        ) {
            (Some(home), _) => Self::under(home),
            (None, Some(folders)) => {
                let pictures = directories::UserDirs::new()
                    .and_then(|user| user.picture_dir().map(PathBuf::from))
                    .filter(|folder| folder.is_dir());
                let pictures = pictures
                    .or_else(|| std::env::current_dir().ok())
                    .unwrap_or_default();
                Self {
                    cache: folders.cache_dir().to_owned(),
                    data: folders.data_dir().to_owned(),
                    pictures,
                }
            }
            (None, None) => Self::under(std::env::temp_dir().join("cornerlot")),
        }
    }
}

/// Writes a reply to the cache. A failure is ignored, since it only costs another download.
pub fn keep(path: &Path, reply: &[u8]) {
    _ = path.parent().map(std::fs::create_dir_all);
    _ = write_file(path, &Inputs::default(), |out| out.write_all(reply));
}
