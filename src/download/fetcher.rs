//! Files and parts of files from a public store, tried until they come and kept as they do.

use std::hash::{Hash, Hasher};
use std::ops::Range;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use super::DownloadError;
use super::folders::keep;
use super::http::{HttpRequest, POLL};
use crate::base::progress::Progress;

/// The wait after a first failure. It doubles with each further one.
const FIRST_WAIT: Duration = Duration::from_millis(50);
const LONGEST_WAIT: Duration = Duration::from_secs(30);
const PATIENCE: Duration = Duration::from_secs(60);
/// Well over any index, tile or column of a row group.
const MOST_BYTES: usize = 400_000_000;

/// Which bytes of a file.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Span {
    Whole,
    Last(u64),
    Between(Range<u64>),
}

impl Span {
    fn header(&self) -> Option<String> {
        match self {
            Self::Whole => None,
            Self::Last(count) => Some(format!("bytes=-{count}")),
            Self::Between(range) => Some(format!("bytes={}-{}", range.start, range.end - 1)),
        }
    }

    fn fits(&self, reply: &[u8]) -> bool {
        match self {
            Self::Whole => true,
            Self::Last(count) => reply.len() as u64 == *count,
            Self::Between(range) => reply.len() as u64 == range.end - range.start,
        }
    }
}

/// A client for one service.
#[derive(Debug, Clone)]
pub struct Fetcher {
    /// What messages call it.
    pub service: &'static str,
    proxy: String,
    /// No request is sent, and only what is kept is served.
    pub offline: bool,
    /// The folder of what has come.
    pub cache: PathBuf,
    /// How often a request may fail. With `None` it is tried until the user cancels.
    most_failures: Option<u32>,
}

impl Fetcher {
    pub fn new(service: &'static str, proxy: &str, offline: bool, cache: PathBuf) -> Self {
        Self {
            service,
            proxy: proxy.to_owned(),
            offline,
            cache,
            most_failures: None,
        }
    }

    /// For something that can be had another way.
    pub fn giving_up(&self) -> Self {
        Self {
            most_failures: Some(4),
            ..self.clone()
        }
    }

    /// Something that may change, and so is asked for each time. Offline, the last copy serves.
    pub fn fresh(&self, url: &str, progress: &Progress) -> Result<Vec<u8>, DownloadError> {
        if self.offline {
            return self.kept(url, &Span::Whole, progress);
        }
        let reply = self.persist(url, &Span::Whole, progress)?;
        keep(&self.path_of(url, &Span::Whole), &reply);
        Ok(reply)
    }

    /// Something that never changes. It is fetched once, so a stopped download goes on from here.
    pub fn kept(
        &self,
        url: &str,
        span: &Span,
        progress: &Progress,
    ) -> Result<Vec<u8>, DownloadError> {
        let path = self.path_of(url, span);
        if let Some(kept) = std::fs::read(&path).ok().filter(|kept| span.fits(kept)) {
            return Ok(kept);
        }
        if self.offline {
            return Err(DownloadError::Offline);
        }
        let reply = self.persist(url, span, progress)?;
        keep(&path, &reply);
        Ok(reply)
    }

    /// Drops a copy that proved unreadable, so that the next try asks again.
    pub fn forget(&self, url: &str, span: &Span) {
        _ = std::fs::remove_file(self.path_of(url, span));
    }

    fn path_of(&self, url: &str, span: &Span) -> PathBuf {
        let mut hasher = rustc_hash::FxHasher::default();
        (url, span).hash(&mut hasher);
        self.cache.join(format!("{:016x}", hasher.finish()))
    }

    /// A busy server and a cut reply are tried again until the user cancels.
    fn persist(
        &self,
        url: &str,
        span: &Span,
        progress: &Progress,
    ) -> Result<Vec<u8>, DownloadError> {
        let mut wait = FIRST_WAIT;
        let mut failures = 0;
        loop {
            let request = HttpRequest {
                service: self.service,
                url: url.to_owned(),
                proxy: self.proxy.clone(),
                form: None,
                range: span.header(),
                patience: PATIENCE,
                most_bytes: MOST_BYTES,
            };
            let asked = match request.send_quietly(progress) {
                Ok(reply) if span.fits(&reply) => return Ok(reply),
                Ok(_) => return Err(DownloadError::NoRanges(self.service)),
                Err(DownloadError::Busy { wait, .. }) => wait,
                Err(DownloadError::Interrupted(_) | DownloadError::Refused(_, 500 | 502)) => None,
                Err(other) => return Err(other),
            };
            failures += 1;
            if self.most_failures.is_some_and(|most| failures > most) {
                return Err(DownloadError::Interrupted(self.service));
            }
            self.pause(asked.unwrap_or(wait), progress)?;
            wait = (2 * wait).min(LONGEST_WAIT);
        }
    }

    fn pause(&self, wait: Duration, progress: &Progress) -> Result<(), DownloadError> {
        let until = Instant::now() + wait;
        let sleep = || {
            while Instant::now() < until {
                progress.check()?;
                std::thread::sleep(POLL.min(wait));
            }
            Ok(())
        };
        // A short wait is not worth a flicker of words.
        if wait < Duration::from_secs(2) {
            return sleep();
        }
        let news = format!("{} is busy, and is being tried again", self.service);
        progress.announce(&news);
        progress.within(news, sleep)
    }
}

/// `work` for each item, several at once since most of it is waiting. The results keep their order.
pub fn side_by_side<T: Sync, R: Send>(
    items: &[T],
    work: impl Fn(&T) -> Result<R, DownloadError> + Sync + Send,
) -> Result<Vec<R>, DownloadError> {
    use rayon::prelude::*;
    const AT_ONCE: usize = 8;
    match rayon::ThreadPoolBuilder::new().num_threads(AT_ONCE).build() {
        Ok(pool) => pool.install(|| items.par_iter().with_max_len(1).map(work).collect()),
        Err(_) => items.iter().map(work).collect(),
    }
}
