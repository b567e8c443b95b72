//! One polite request to Overpass: one at a time, named, cached, and patient with a busy server.

use super::servers::{Servers, address};
use std::hash::{Hash, Hasher};
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError, TryLockError};
use std::time::{Duration, Instant, SystemTime};

use super::Region;
use super::folders::keep;
use super::http::escaped;
use super::http::{HttpRequest, POLL};
use super::{DownloadError, Folders};
use crate::base::progress::Progress;
use crate::engine::network::Extent;
use crate::import::{Content, Dataset, SourceFile};
use crate::import::{Item, Purpose, apply, road_and_place_selectors};
use crate::study::{Study, WarningKind};

/// The wait for a busy server grows to no more than this many times the first.
const MOST_WAITS: u32 = 8;
/// A large city with all its streets. More than this is not a job for a shared server.
const MOST_KM2: f64 = 600.0;
const PUBLIC_SERVER: &str = "https://overpass-api.de/api/interpreter";
const NAME: &str = "The Overpass reply";
/// How long a reply about today's map is reused. One about a past date is kept for good.
const FRESH: Duration = Duration::from_secs(24 * 60 * 60);

/// A client for one server. Its clones take turns, so they too send one request at a time.
#[derive(Debug, Clone)]
pub struct Overpass {
    /// The public server, unless `CORNERLOT_OVERPASS_URL` names another.
    pub url: String,
    proxy: String,
    /// No request is sent, and only kept replies are served.
    pub offline: bool,
    /// The folder of kept replies, each named by a hash of the URL and the query.
    pub cache: PathBuf,
    /// How long the server may stay silent. It thinks for minutes before a large reply.
    pub patience: Duration,
    /// How long the next request waits after the server says that it is busy, and not for how long.
    pub wait_if_busy: Duration,
    /// A reply that grows past this is abandoned.
    pub most_bytes: usize,
    /// Held during a request. It holds the time before which the next may not start.
    turn: Arc<Mutex<Instant>>,
}

impl Overpass {
    pub fn new(folders: &Folders, offline: bool) -> Self {
        let servers = Servers::load(folders);
        Self {
            url: address("CORNERLOT_OVERPASS_URL", &servers.overpass, PUBLIC_SERVER),
            proxy: servers.proxy,
            offline,
            cache: folders.cache.join("overpass"),
            patience: Duration::from_secs(200),
            wait_if_busy: Duration::from_secs(30),
            most_bytes: 300_000_000,
            turn: Arc::new(Mutex::new(Instant::now())),
        }
    }

    pub fn is_public(&self) -> bool {
        self.url == PUBLIC_SERVER
    }

    /// A new study of the roads and places in a region.
    pub fn study(&self, region: &Region, progress: &Progress) -> Result<Study, DownloadError> {
        if region.km2() > MOST_KM2 {
            return Err(DownloadError::AreaTooLarge {
                km2: region.km2(),
                most: MOST_KM2,
            });
        }
        let [roads, places] = road_and_place_selectors();
        let query = format!(
            "[out:json][timeout:180]{};({roads});out geom;({places});out center;",
            bbox_setting(region.extent)
        );
        self.fetch(&query, progress, |reply, date| {
            // A way comes whole, and a ferry would take the map far past the region.
            let dataset = dataset_of(reply, Some(region.extent), progress)?;
            let mut study = apply(None, &[Item::new(dataset, Some(Purpose::Roads))])?;
            study
                .data
                .origin
                .notes
                .retain(|note| note.kind != WarningKind::MissingNodes);
            study.data.origin.source = format!("OpenStreetMap, downloaded {date}");
            Ok(study)
        })
    }

    /// What `load` makes of the reply and the day it was downloaded. Only a reply that loads is kept.
    /// Offline, a kept reply of any age serves.
    pub fn fetch<T>(
        &self,
        query: &str,
        progress: &Progress,
        load: impl Fn(&[u8], String) -> Result<T, DownloadError>,
    ) -> Result<T, DownloadError> {
        let mut hasher = rustc_hash::FxHasher::default();
        (&self.url, query).hash(&mut hasher);
        let path = self.cache.join(format!("{:016x}.json", hasher.finish()));
        let is_current = |saved: &SystemTime| {
            self.offline || query.contains("[date:") || saved.elapsed().is_ok_and(|age| age < FRESH)
        };
        if let Some(saved) = path
            .metadata()
            .and_then(|file| file.modified())
            .ok()
            .filter(is_current)
            && let Ok(reply) = std::fs::read(&path)
            && let Ok(loaded) = load(&reply, day(saved))
        {
            return Ok(loaded);
        }
        if self.offline {
            return Err(DownloadError::Offline);
        }
        // Each try waits for its turn, which a busy reply has put off.
        let mut waits = 1;
        let reply = loop {
            match self.request(query, waits * self.wait_if_busy, progress) {
                Err(DownloadError::Busy { .. }) => {
                    progress.announce("Overpass is busy, and is being tried again")
                }
                other => break other?,
            }
            waits = (2 * waits).min(MOST_WAITS);
        };
        // Loaded before it is kept, so that a reply that was cut short is never served again.
        let loaded = load(&reply, day(SystemTime::now()))?;
        keep(&path, &reply);
        Ok(loaded)
    }

    fn request(
        &self,
        query: &str,
        wait_if_busy: Duration,
        progress: &Progress,
    ) -> Result<Vec<u8>, DownloadError> {
        progress.begin("Waiting for a turn at Overpass", 0)?;
        loop {
            // Polled, since a blocking wait could not be cancelled.
            match self.turn.try_lock() {
                Ok(not_before) if *not_before <= Instant::now() => break,
                Err(TryLockError::Poisoned(_)) => break,
                _ => progress.check()?,
            }
            std::thread::sleep(POLL);
        }
        let request = HttpRequest {
            service: "Overpass",
            url: self.url.clone(),
            proxy: self.proxy.clone(),
            form: Some(format!("data={}", escaped(query))),
            range: None,
            patience: self.patience,
            most_bytes: self.most_bytes,
        };
        let this = self.clone();
        request.send(progress, move |transfer| {
            // Held on the transfer's thread, so a cancelled request keeps its turn until it ends.
            let mut not_before = this.turn.lock().unwrap_or_else(PoisonError::into_inner);
            transfer().inspect_err(|error| {
                if let DownloadError::Busy { wait, .. } = error {
                    *not_before = Instant::now() + wait.unwrap_or(wait_if_busy);
                }
            })
        })
    }
}

/// Overpass wants south, west, north, east.
pub fn bbox_setting(Extent([west, south, east, north]): Extent) -> String {
    format!("[bbox:{south:.5},{west:.5},{north:.5},{east:.5}]")
}

/// A reply, read as a file of OpenStreetMap data would be.
pub fn dataset_of(
    reply: &[u8],
    within: Option<crate::engine::network::Extent>,
    progress: &Progress,
) -> Result<Dataset, DownloadError> {
    // A proxy or an overloaded server may answer with a web page.
    if !reply.trim_ascii_start().starts_with(b"{") {
        return Err(DownloadError::NotMapData);
    }
    let mut source = SourceFile::in_memory(&[(NAME, reply)]);
    source.reading.within = within;
    let dataset = Dataset::parse(source, progress)?;
    if matches!(dataset.content, Content::Osm { .. }) {
        Ok(dataset)
    } else {
        Err(DownloadError::NotMapData)
    }
}

fn day(time: SystemTime) -> String {
    jiff::Timestamp::try_from(time)
        .map(|time| time.strftime("%Y-%m-%d").to_string())
        .unwrap_or_default()
}
