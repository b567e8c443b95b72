//! Roads and places from an Overpass server, only when the user asks.

mod overpass;
#[cfg(test)]
pub mod tests;

use std::path::PathBuf;

pub use overpass::{DownloadError, Overpass};

use crate::import::{Item, Purpose, apply, road_and_place_selectors};
use crate::network::{Extent, Position, Space};
use crate::progress::Progress;
use crate::study::Study;

pub const USER_AGENT: &str = concat!(
    "Cornerlot/",
    env!("CARGO_PKG_VERSION"),
    " (desktop site-selection map)"
);
/// A large city with all its streets. More than this is a job for an extract, not for a shared server.
const MOST_KM2: f64 = 600.0;

/// Where the program keeps things between runs. `CORNERLOT_HOME` moves all of it.
#[derive(Debug, Clone)]
pub struct Folders {
    pub cache: PathBuf,
    pub data: PathBuf,
    /// Where screenshots go.
    pub pictures: PathBuf,
}

impl Folders {
    pub fn under(home: impl Into<PathBuf>) -> Self {
        let home = home.into();
        Self {
            cache: home.join("cache"),
            pictures: home.clone(),
            data: home,
        }
    }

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

/// Overpass wants south, west, north, east.
pub fn bbox_setting(Extent([west, south, east, north]): Extent) -> String {
    format!("[bbox:{south:.5},{west:.5},{north:.5},{east:.5}]")
}

/// A new study of the roads, shops and amenities in a box.
pub fn area(
    overpass: &Overpass,
    extent: Extent,
    progress: &Progress,
) -> Result<Study, DownloadError> {
    let [west, south, east, north] = extent.0;
    let corner = Position::new(west, south);
    let middle = (south + north) / 2.0;
    let space = Space::globe_around(&[corner]);
    let km2 = (east - west).rem_euclid(360.0)
        * 111.32
        * middle.to_radians().cos()
        * space.ground(corner, Position::new(west, north))
        / 1000.0;
    if km2 > MOST_KM2 {
        return Err(DownloadError::AreaTooLarge {
            km2,
            most: MOST_KM2,
        });
    }
    let [roads, amenities, shops] = road_and_place_selectors();
    let query = format!(
        "[out:json][timeout:180]{};{roads};out geom;({amenities};{shops};);out center;",
        bbox_setting(extent)
    );
    let (dataset, date) = overpass.fetch(&query, progress)?;
    let mut study = apply(None, &[Item::new(dataset, Some(Purpose::Roads))])?;
    study.title = "Downloaded area".to_owned();
    study.origin.source = format!("OpenStreetMap, downloaded {date}");
    Ok(study)
}
