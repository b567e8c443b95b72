//! One polite request to Overpass: one at a time, named, cached, and patient after a 429.

use std::hash::{Hash, Hasher};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError, TryLockError};
use std::time::{Duration, Instant, SystemTime};

use super::{Folders, USER_AGENT};
use crate::disk::{Inputs, write_file};
use crate::import::{Content, Dataset, ImportError, Source};
use crate::progress::{Cancelled, Progress};

const PUBLIC_SERVER: &str = "https://overpass-api.de/api/interpreter";
const NAME: &str = "The Overpass reply";
const POLL: Duration = Duration::from_millis(50);
/// How long a reply about today's map is reused. One about a past date is kept for good.
const FRESH: Duration = Duration::from_secs(24 * 60 * 60);

/// Why a download gave no data, in words for the user.
#[derive(Debug, thiserror::Error)]
pub enum DownloadError {
    #[error("Nothing can be downloaded with --offline.")]
    Offline,
    #[error(
        "This view covers {km2:.0} km², and a download may cover {most:.0}. Zoom in, or open an .osm.pbf extract."
    )]
    AreaTooLarge { km2: f64, most: f64 },
    #[error("The download passed its limit of {0} MB. Zoom in, or open an .osm.pbf extract.")]
    TooLarge(usize),
    #[error("Overpass could not be reached ({0}). Check the connection, or open a local file.")]
    Unreachable(String),
    #[error("Overpass stopped sending before the reply was whole. Try again later.")]
    Interrupted,
    #[error("Overpass is busy and asked us to wait (429). Try again in a few minutes.")]
    Busy,
    #[error("Overpass timed out (504). Try again later, or with a smaller area.")]
    TimedOut,
    #[error("Overpass refused the request ({0}).")]
    Refused(u16),
    #[error("Overpass sent something that is not map data.")]
    NotMapData,
    #[error(transparent)]
    Reply(#[from] ImportError),
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}

/// A client for one server. Its clones take turns, so they too send one request at a time.
#[derive(Debug, Clone)]
pub struct Overpass {
    /// The public server, unless `CORNERLOT_OVERPASS_URL` names another.
    pub url: String,
    /// No request is sent, and only kept replies are served.
    pub offline: bool,
    /// The folder of kept replies, each named by a hash of the URL and the query.
    pub cache: PathBuf,
    /// How long the server may stay silent. It thinks for minutes before a large reply.
    pub patience: Duration,
    /// How long the next request waits after the server says that it is busy.
    pub wait_after_429: Duration,
    /// A reply that grows past this is abandoned.
    pub most_bytes: usize,
    /// Held during a request. It holds the time before which the next may not start.
    turn: Arc<Mutex<Instant>>,
}

impl Overpass {
    pub fn new(folders: &Folders, offline: bool) -> Self {
        Self {
            url: std::env::var("CORNERLOT_OVERPASS_URL")
                .unwrap_or_else(|_| PUBLIC_SERVER.to_owned()),
            offline,
            cache: folders.cache.join("overpass"),
            patience: Duration::from_secs(200),
            wait_after_429: Duration::from_secs(30),
            most_bytes: 300_000_000,
            turn: Arc::new(Mutex::new(Instant::now())),
        }
    }

    /// The reply, and the day it was downloaded. Offline, a kept reply of any age serves.
    pub fn fetch(
        &self,
        query: &str,
        progress: &Progress,
    ) -> Result<(Dataset, String), DownloadError> {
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
            && let Some(dataset) = std::fs::read(&path)
                .ok()
                .and_then(|reply| parse(&reply, progress).ok())
        {
            return Ok((dataset, day(saved)));
        }
        if self.offline {
            return Err(DownloadError::Offline);
        }
        let reply = match self.request(query, progress) {
            Err(DownloadError::Busy) => self.request(query, progress),
            other => other,
        }?;
        let dataset = parse(&reply, progress)?;
        keep(&path, &reply);
        Ok((dataset, day(SystemTime::now())))
    }

    fn request(&self, query: &str, progress: &Progress) -> Result<Vec<u8>, DownloadError> {
        progress.begin("Waiting for a turn at Overpass", 0)?;
        loop {
            match self.turn.try_lock() {
                Ok(not_before) if *not_before <= Instant::now() => break,
                Err(TryLockError::Poisoned(_)) => break,
                _ => progress.check()?,
            }
            std::thread::sleep(POLL);
        }
        progress.begin("Waiting for Overpass to answer", 0)?;
        // The request blocks, so it has a thread of its own and a cancel need not wait for it.
        let (sender, chunks) = mpsc::channel();
        let this = self.clone();
        let body = query.to_owned();
        std::thread::spawn(move || {
            let mut not_before = this.turn.lock().unwrap_or_else(PoisonError::into_inner);
            if let Err(error) = this.stream(&body, |chunk| sender.send(Ok(chunk.to_vec())).is_ok())
            {
                if matches!(error, DownloadError::Busy) {
                    *not_before = Instant::now() + this.wait_after_429;
                }
                drop(not_before);
                _ = sender.send(Err(error));
            }
        });
        let mut reply = Vec::new();
        loop {
            match chunks.recv_timeout(POLL) {
                Ok(chunk) => {
                    reply.extend(chunk?);
                    progress.begin(
                        format!("Downloading, {:.1} MB so far", reply.len() as f64 / 1e6),
                        0,
                    )?;
                }
                Err(RecvTimeoutError::Timeout) => progress.check()?,
                Err(RecvTimeoutError::Disconnected) => return Ok(reply),
            }
            if reply.len() > self.most_bytes {
                return Err(DownloadError::TooLarge(self.most_bytes / 1_000_000));
            }
        }
    }

    /// Passes the reply on piece by piece, for as long as `take` wants more.
    fn stream(&self, query: &str, take: impl Fn(&[u8]) -> bool) -> Result<(), DownloadError> {
        let unreachable = |error: reqwest::Error| {
            let root = std::iter::successors(Some(&error as &dyn std::error::Error), |error| {
                error.source()
            })
            .last();
            if error.is_timeout() {
                DownloadError::Interrupted
            } else {
                DownloadError::Unreachable(root.map(ToString::to_string).unwrap_or_default())
            }
        };
        let client = reqwest::blocking::Client::builder()
            .user_agent(USER_AGENT)
            .timeout(self.patience)
            .build()
            .map_err(unreachable)?;
        let escaped = |byte: u8| {
            if byte.is_ascii_alphanumeric() {
                char::from(byte).to_string()
            } else {
                format!("%{byte:02X}")
            }
        };
        let form = format!("data={}", query.bytes().map(escaped).collect::<String>());
        let mut response = client
            .post(&self.url)
            .header("Content-Type", "application/x-www-form-urlencoded")
            .body(form)
            .send()
            .map_err(unreachable)?;
        match response.status().as_u16() {
            200 => {}
            429 => return Err(DownloadError::Busy),
            504 => return Err(DownloadError::TimedOut),
            other => return Err(DownloadError::Refused(other)),
        }
        let mut buffer = vec![0; 1 << 16];
        loop {
            let count = response
                .read(&mut buffer)
                .map_err(|_| DownloadError::Interrupted)?;
            if count == 0 || !take(&buffer[..count]) {
                return Ok(());
            }
        }
    }
}

fn parse(reply: &[u8], progress: &Progress) -> Result<Dataset, DownloadError> {
    if !reply.trim_ascii_start().starts_with(b"{") {
        return Err(DownloadError::NotMapData);
    }
    let dataset = Dataset::parse(Source::in_memory(&[(NAME, reply)]), progress)?;
    if matches!(dataset.content, Content::Osm { .. }) {
        Ok(dataset)
    } else {
        Err(DownloadError::NotMapData)
    }
}

/// A cache that cannot be written costs a second download, and is no reason to lose the first.
fn keep(path: &Path, reply: &[u8]) {
    _ = path.parent().map(std::fs::create_dir_all);
    _ = write_file(path, &Inputs::default(), |out| out.write_all(reply));
}

fn day(time: SystemTime) -> String {
    jiff::Timestamp::try_from(time)
        .map(|time| time.strftime("%Y-%m-%d").to_string())
        .unwrap_or_default()
}
