//! Roads, places and water from Overture Maps' public bucket, by range requests.

mod catalogue;
mod places;
mod row_groups;
mod segments;

use std::sync::Arc;

use geo::BooleanOps;
use parquet::record::Row;

use super::fetcher::{Fetcher, side_by_side};
use super::servers::folder_address;
use super::{DownloadError, Folders, Region, Servers};
use crate::base::progress::Progress;
use crate::engine::network::Extent;
use crate::study::{Backdrop, Cover, Patch, Study};
use row_groups::{RowGroup, shape_of};

const PUBLIC_BUCKET: &str = "https://overturemaps-us-west-2.s3.us-west-2.amazonaws.com";
const PUBLIC_INDEX: &str = "https://stac.overturemaps.org";
const CREDIT: &str = "Overture Maps Foundation";
/// A study's source is this and then the release.
pub const OVERTURE_SOURCE: &str = "Overture Maps, release ";
/// The most that one download moves.
pub const MOST_MEGABYTES: u64 = 1000;

/// One of Overture's types.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Feature {
    Segment,
    Place,
    Water,
}

impl Feature {
    fn folder(self) -> &'static str {
        match self {
            Self::Segment => "theme=transportation/type=segment",
            Self::Place => "theme=places/type=place",
            Self::Water => "theme=base/type=water",
        }
    }

    /// All that is fetched of it. A release may lack any of them.
    fn columns(self) -> &'static [&'static str] {
        match self {
            Self::Segment => segments::COLUMNS,
            Self::Place => places::COLUMNS,
            Self::Water => &["geometry"],
        }
    }
}

/// A client for the bucket.
#[derive(Debug, Clone)]
pub struct Overture {
    /// The public bucket, unless `CORNERLOT_OVERTURE_URL` names another.
    pub url: String,
    /// Likewise its index, and `CORNERLOT_OVERTURE_INDEX_URL`.
    pub index_url: String,
    pub fetcher: Fetcher,
    /// A download that would move more is refused before it starts.
    pub most_bytes: u64,
}

impl Overture {
    pub fn new(folders: &Folders, servers: &Servers, offline: bool) -> Self {
        let url = folder_address("CORNERLOT_OVERTURE_URL", PUBLIC_BUCKET);
        // The public index says nothing of someone's own bucket.
        let usual_index = if url == PUBLIC_BUCKET {
            PUBLIC_INDEX
        } else {
            &url
        };
        Self {
            index_url: folder_address("CORNERLOT_OVERTURE_INDEX_URL", usual_index),
            url,
            fetcher: Fetcher::new(
                "Overture",
                &servers.proxy,
                offline,
                folders.cache.join("overture"),
            ),
            most_bytes: MOST_MEGABYTES * 1_000_000,
        }
    }

    pub fn is_public(&self) -> bool {
        self.url == PUBLIC_BUCKET
    }

    fn unreadable(&self, why: impl ToString) -> DownloadError {
        DownloadError::Unreadable(self.fetcher.service, why.to_string())
    }

    /// A new study of the roads and places in a region.
    pub fn study(&self, region: &Region, progress: &Progress) -> Result<Study, DownloadError> {
        progress.begin("Looking up Overture's files", 0)?;
        let release = self.newest_release(progress)?;
        let fetcher = self.fetcher_for(&release.name);
        let groups_of = |feature: Feature| -> Result<Vec<RowGroup>, DownloadError> {
            let files = self.files(&release, feature, region.extent, progress)?;
            let wanted = (region.extent, feature.columns());
            let groups = side_by_side(&files, |url| {
                row_groups::meeting(&fetcher, url, wanted, progress)
            })?;
            Ok(groups.into_iter().flatten().collect())
        };
        let [roads, shops] = [groups_of(Feature::Segment)?, groups_of(Feature::Place)?];
        let size = |groups: &[RowGroup]| groups.iter().map(RowGroup::size).sum::<u64>();
        let needed = size(&roads) + size(&shops);
        if needed > self.most_bytes {
            return Err(DownloadError::TooMuch {
                megabytes: needed / 1_000_000,
                most: self.most_bytes / 1_000_000,
            });
        }
        // Water is only a backdrop, so the study does without it if it fails or is too much.
        let water = groups_of(Feature::Water)
            .ok()
            .filter(|water| needed + size(water) <= self.most_bytes);
        let water = water.unwrap_or_default();

        let total = needed + size(&water);
        let stage = format!(
            "Downloading {:.1} MB of roads and places",
            total as f64 / 1e6
        );
        progress.announce(&stage);
        progress.begin(stage, total as usize)?;
        let roads = rows(&roads, &fetcher, progress, |row| {
            segments::Segment::of(row, region)
        })?;
        let shops = rows(&shops, &fetcher, progress, |row| {
            places::Listed::of(row, region)
        })?;
        let water = rows(&water, &fetcher, progress, |row| {
            Some(water_in(row, region.extent))
        });

        progress.begin("Joining the roads", 0)?;
        let mut study = segments::study_of(roads, region)?;
        places::add(&mut study, shops);
        study.data.backdrop = Arc::new(Backdrop {
            patches: water.into_iter().flatten().flatten().collect(),
            ..Backdrop::default()
        });
        study.data.origin.source = format!("{OVERTURE_SOURCE}{}", release.name);
        study.data.origin.credit(CREDIT);
        Ok(study)
    }

    /// Each release has a folder of kept pieces. Those of older ones will never be asked for again.
    fn fetcher_for(&self, release: &str) -> Fetcher {
        for entry in self
            .fetcher
            .cache
            .read_dir()
            .into_iter()
            .flatten()
            .flatten()
        {
            if entry.path().is_dir() && entry.file_name() != release {
                _ = std::fs::remove_dir_all(entry.path());
            }
        }
        let mut fetcher = self.fetcher.clone();
        fetcher.cache.push(release);
        fetcher
    }
}

/// What `keep` makes of the rows, in the order of the files.
fn rows<T: Send>(
    groups: &[RowGroup],
    fetcher: &Fetcher,
    progress: &Progress,
    keep: impl Fn(&Row) -> Option<T> + Sync + Send,
) -> Result<Vec<T>, DownloadError> {
    let kept = side_by_side(groups, |group| group.read(fetcher, progress, &keep))?;
    Ok(kept.into_iter().flatten().collect())
}

/// The parts of a sea, a lake or a river that lie in the box.
fn water_in(row: &Row, extent: Extent) -> Vec<Patch> {
    /// In square degrees, about a hectare. Overture has every swimming pool.
    const SMALLEST: f64 = 1e-6;
    let Extent([west, south, east, north]) = extent;
    let frame = geo::Rect::new([west, south], [east, north]).to_polygon();
    let mut patches = Vec::new();
    for outline in shape_of(row).unwrap_or_default().polygons {
        let Some(water) = Patch {
            cover: Cover::Water,
            outline,
        }
        .polygon() else {
            continue;
        };
        if geo::Area::unsigned_area(&water) > SMALLEST
            && geo::Intersects::intersects(&water, &frame)
        {
            patches.extend(
                water
                    .intersection(&frame)
                    .iter()
                    .map(|part| Patch::of(Cover::Water, part)),
            );
        }
    }
    patches
}
