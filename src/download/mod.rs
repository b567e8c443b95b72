//! Roads and places from an Overpass server, and people from the US Census, only when the user asks.

mod census;
mod error;
mod folders;
mod http;
mod overpass;
mod servers;
#[cfg(test)]
pub mod tests;

pub use census::{Census, State};
pub use error::DownloadError;
pub use folders::Folders;
pub use http::USER_AGENT;
pub use overpass::{Overpass, dataset_of};
pub use servers::Servers;

use crate::base::progress::Progress;
use crate::engine::network::{Extent, Position, Space};
use crate::import::{Item, Purpose, apply, road_and_place_selectors};
use crate::study::Study;

/// A large city with all its streets. More than this is a job for an extract, not for a shared server.
const MOST_KM2: f64 = 600.0;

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
    let [roads, places] = road_and_place_selectors();
    let query = format!(
        "[out:json][timeout:180]{};({roads});out geom;({places});out center;",
        bbox_setting(extent)
    );
    overpass.fetch(&query, progress, |reply, date| {
        // A way comes whole, and a ferry would take the map far past the area. The margin keeps the streets at its rim joined.
        let [across, up] = [(east - west) / 20.0, (north - south) / 20.0];
        let dataset = dataset_of(
            reply,
            Some(Extent([
                west - across,
                south - up,
                east + across,
                north + up,
            ])),
            progress,
        )?;
        let mut study = apply(None, &[Item::new(dataset, Some(Purpose::Roads))])?;
        study
            .data
            .origin
            .notes
            .retain(|note| note.kind != crate::study::WarningKind::MissingNodes);
        study.title = "Downloaded area".to_owned();
        study.data.origin.source = format!("OpenStreetMap, downloaded {date}");
        Ok(study)
    })
}
