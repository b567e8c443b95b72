//! GHS-POP, the European Commission's people in cells of 100 m. Its tiles never change, so each is kept.

use std::collections::BTreeSet;

use super::fetcher::{Fetcher, Span};
use super::servers::folder_address;
use super::{DownloadError, Folders, Servers};
use crate::base::progress::Progress;
use crate::engine::network::Extent;
use crate::import::{Crs, Dataset, Item, Purpose, SourceFile};

const PUBLIC_FOLDER: &str = "https://jeodpp.jrc.ec.europa.eu/ftp/jrc-opendata/GHSL/GHS_POP_GLOBE_R2023A/GHS_POP_E2025_GLOBE_R2023A_54009_100/V1-0/tiles";
const MOLLWEIDE: &str = "+proj=moll +lon_0=0 +datum=WGS84 +units=m";
/// In metres: the side of a tile, and the north-west corner of the first.
const TILE: f64 = 1_000_000.0;
const CORNER: [f64; 2] = [-18_041_000.0, 9_000_000.0];

/// As many as meet at one corner.
const MOST_TILES: usize = 4;

/// A client for the tiles.
#[derive(Debug, Clone)]
pub struct Ghsl {
    /// The folder that holds them, unless `CORNERLOT_GHSL_URL` names another.
    pub url: String,
    pub fetcher: Fetcher,
}

impl Ghsl {
    pub fn new(folders: &Folders, servers: &Servers, offline: bool) -> Self {
        Self {
            url: folder_address("CORNERLOT_GHSL_URL", PUBLIC_FOLDER),
            fetcher: Fetcher::new(
                "GHS-POP",
                &servers.proxy,
                offline,
                folders.cache.join("ghsl"),
            ),
        }
    }

    /// The cells in a box, from each tile that has any.
    pub fn homes(&self, extent: Extent, progress: &Progress) -> Result<Vec<Item>, DownloadError> {
        let tiles = tiles(extent);
        if tiles.len() > MOST_TILES {
            return Err(DownloadError::TooMuch {
                megabytes: 40 * tiles.len() as u64,
                most: 40 * MOST_TILES as u64,
            });
        }
        let mut items = Vec::new();
        for [row, column] in tiles {
            let stage = "Downloading people from GHS-POP, about 40 MB a tile";
            progress.announce(stage);
            progress.begin(stage, 0)?;
            let name = format!("GHS_POP_E2025_GLOBE_R2023A_54009_100_V1_0_R{row}_C{column}.zip");
            let url = format!("{}/{name}", self.url);
            let tile = match self.fetcher.kept(&url, &Span::Whole, progress) {
                // The open sea has no tiles.
                Err(DownloadError::Refused(_, 404)) => continue,
                other => other?,
            };
            let mut source = SourceFile::in_memory(&[(&name, &tile)]);
            source.reading.within = Some(extent);
            let dataset = Dataset::parse(source, progress).inspect_err(|_| {
                if progress.check().is_ok() {
                    self.fetcher.forget(&url, &Span::Whole);
                }
            })?;
            if dataset.layers().iter().any(|layer| layer.has_shapes()) {
                items.push(Item::new(dataset, Some(Purpose::People)));
            }
        }
        if items.is_empty() {
            Err(DownloadError::NoPeople)
        } else {
            Ok(items)
        }
    }
}

/// The row and the column of each tile that the box touches, counted from 1.
fn tiles(extent: Extent) -> BTreeSet<[i64; 2]> {
    let Ok(mollweide) = MOLLWEIDE.parse::<Crs>() else {
        return BTreeSet::new();
    };
    let tile_of = |at: crate::engine::network::Position| {
        [CORNER[1] - at.y, at.x - CORNER[0]].map(|metres| (metres / TILE).floor() as i64 + 1)
    };
    mollweide.rim_of(extent).into_iter().map(tile_of).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_town_has_the_tiles_that_it_touches() {
        // By PROJ, Helsinki is at 1,620 km east and 6,892 km north, and London at -10 km and 6,038 km.
        assert_eq!(
            Vec::from_iter(tiles(Extent([24.9, 60.1, 25.0, 60.2]))),
            [[3, 20]]
        );
        let london = tiles(Extent([-0.7, 51.0, 0.3, 51.7]));
        assert_eq!(Vec::from_iter(london), [[3, 18], [3, 19], [4, 18], [4, 19]]);
    }
}
