//! One request: named, compressed, limited in size and in patience, and possible to cancel.

use std::collections::BTreeMap;
use std::io::Read;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use reqwest::header::{ACCEPT_ENCODING, CONTENT_ENCODING, CONTENT_TYPE, RETRY_AFTER};

use super::DownloadError;
use crate::base::progress::Cancelled;
use crate::base::progress::Progress;

/// The services ask that a program names itself.
pub const USER_AGENT: &str = concat!(
    "Cornerlot/",
    env!("CARGO_PKG_VERSION"),
    " (desktop site-selection map)"
);
/// How often a wait looks whether it was cancelled.
pub const POLL: Duration = Duration::from_millis(50);

/// A server that takes longer than this to accept a connection counts as unreachable.
const CONNECTING: Duration = Duration::from_secs(20);

/// What to ask of whom.
pub struct HttpRequest {
    /// What messages call the server.
    pub service: &'static str,
    pub url: String,
    /// If it is empty, the system's proxy is used.
    pub proxy: String,
    /// With a form it is a POST, and otherwise a GET.
    pub form: Option<String>,
    /// The `Range` header, to ask for part of a file.
    pub range: Option<String>,
    /// How long the server may stay silent.
    pub patience: Duration,
    /// A reply that unpacks to more than this is abandoned.
    pub most_bytes: usize,
}

impl HttpRequest {
    /// The request blocks, so it has a thread of its own and a cancel need not wait for it.
    /// `around` runs on that thread, and is given the transfer to call.
    pub fn send(
        self,
        progress: &Progress,
        around: impl FnOnce(&dyn Fn() -> Result<(), DownloadError>) -> Result<(), DownloadError>
        + Send
        + 'static,
    ) -> Result<Vec<u8>, DownloadError> {
        progress.begin(format!("Waiting for {} to answer", self.service), 0)?;
        let tell = |bytes: usize| {
            progress.begin(
                format!("Downloading, {:.1} MB so far", bytes as f64 / 1e6),
                0,
            )
        };
        self.gather(progress, tell, around)
    }

    /// Likewise, for one request of many. It leaves the words of the progress as they are.
    pub fn send_quietly(self, progress: &Progress) -> Result<Vec<u8>, DownloadError> {
        progress.check()?;
        self.gather(progress, |_| progress.check(), |transfer| transfer())
    }

    fn gather(
        self,
        progress: &Progress,
        tell: impl Fn(usize) -> Result<(), Cancelled>,
        around: impl FnOnce(&dyn Fn() -> Result<(), DownloadError>) -> Result<(), DownloadError>
        + Send
        + 'static,
    ) -> Result<Vec<u8>, DownloadError> {
        let most_bytes = self.most_bytes;
        // Returning drops `chunks`, which fails the thread's next send and ends the transfer.
        let (sender, chunks) = mpsc::sync_channel(64);
        std::thread::spawn(move || {
            if let Err(error) =
                around(&|| self.stream(|chunk| sender.send(Ok(chunk.to_vec())).is_ok()))
            {
                _ = sender.send(Err(error));
            }
        });
        let mut reply = Vec::new();
        loop {
            match chunks.recv_timeout(POLL) {
                Ok(chunk) => {
                    reply.extend(chunk?);
                    tell(reply.len())?;
                }
                Err(RecvTimeoutError::Timeout) => progress.check()?,
                Err(RecvTimeoutError::Disconnected) => return Ok(reply),
            }
            if reply.len() > most_bytes {
                return Err(DownloadError::TooLarge(most_bytes / 1_000_000));
            }
        }
    }

    /// Passes the reply on piece by piece, for as long as `take` wants more.
    fn stream(&self, take: impl Fn(&[u8]) -> bool) -> Result<(), DownloadError> {
        let response = self.respond().map_err(|error| {
            // The innermost error says what happened. The outer ones say only that it failed.
            let root = std::iter::successors(Some(&error as &dyn std::error::Error), |error| {
                error.source()
            })
            .last();
            let cause = root.map(ToString::to_string).unwrap_or_default();
            // Over HTTPS a proxy's 407 ends the tunnel, and arrives only as these words.
            if cause.contains("proxy authorization required") {
                DownloadError::ProxySignIn
            } else if !error.is_connect() && !error.is_builder() && !error.is_redirect() {
                // A connection that was made, and then dropped, is worth another try.
                DownloadError::Interrupted(self.service)
            } else {
                DownloadError::Unreachable(self.service, cause)
            }
        })?;
        let header = |name| {
            response
                .headers()
                .get(name)
                .and_then(|value| value.to_str().ok())
        };
        match response.status().as_u16() {
            200 if self.range.is_some() => return Err(DownloadError::NoRanges(self.service)),
            200 | 206 => {}
            // Overpass answers 429 when a client has used its slots, and 504 when it is overloaded.
            status @ (429 | 503 | 504) => {
                return Err(DownloadError::Busy {
                    service: self.service,
                    status,
                    wait: header(RETRY_AFTER).and_then(wait_of),
                });
            }
            407 => return Err(DownloadError::ProxySignIn),
            other => return Err(DownloadError::Refused(self.service, other)),
        }
        let mut body: Box<dyn Read> = match header(CONTENT_ENCODING) {
            Some("gzip") => Box::new(flate2::read::GzDecoder::new(response)),
            _ => Box::new(response),
        };
        let mut buffer = vec![0; 1 << 16];
        loop {
            let count = body
                .read(&mut buffer)
                .map_err(|_| DownloadError::Interrupted(self.service))?;
            if count == 0 || !take(&buffer[..count]) {
                return Ok(());
            }
        }
    }

    fn respond(&self) -> reqwest::Result<reqwest::blocking::Response> {
        let client = self.client()?;
        let request = match &self.form {
            Some(form) => client
                .post(&self.url)
                .header(CONTENT_TYPE, "application/x-www-form-urlencoded")
                .body(form.clone()),
            None => client.get(&self.url),
        };
        // A range counts the bytes as they are stored, so it is not asked for packed.
        let request = match &self.range {
            Some(range) => request.header(reqwest::header::RANGE, range),
            None => request.header(ACCEPT_ENCODING, "gzip"),
        };
        request.send()
    }

    /// One for each proxy and patience, so that the many requests of a download share their connections.
    fn client(&self) -> reqwest::Result<reqwest::blocking::Client> {
        static CLIENTS: Mutex<BTreeMap<(String, Duration), reqwest::blocking::Client>> =
            Mutex::new(BTreeMap::new());
        let mut clients = CLIENTS.lock().unwrap_or_else(PoisonError::into_inner);
        let key = (self.proxy.clone(), self.patience);
        if let Some(client) = clients.get(&key) {
            return Ok(client.clone());
        }
        let mut builder = reqwest::blocking::Client::builder()
            .user_agent(USER_AGENT)
            .connect_timeout(CONNECTING.min(self.patience))
            .timeout(self.patience);
        if !self.proxy.is_empty() {
            builder = builder.proxy(reqwest::Proxy::all(&self.proxy)?);
        }
        Ok(clients.entry(key).or_insert(builder.build()?).clone())
    }
}

/// Text as it may stand in a form or a query.
pub fn escaped(text: &str) -> String {
    let byte = |byte: u8| {
        if byte.is_ascii_alphanumeric() {
            char::from(byte).to_string()
        } else {
            format!("%{byte:02X}")
        }
    };
    text.bytes().map(byte).collect()
}

/// `Retry-After` is a number of seconds, or a date.
fn wait_of(header: &str) -> Option<Duration> {
    let until = || {
        let date = jiff::fmt::rfc2822::DateTimeParser::new()
            .parse_timestamp(header)
            .ok()?;
        Some(
            date.duration_since(jiff::Timestamp::now())
                .try_into()
                .unwrap_or_default(),
        )
    };
    header
        .trim()
        .parse::<u32>()
        .ok()
        .map(|seconds| Duration::from_secs(seconds.into()))
        .or_else(until)
}

#[cfg(test)]
mod tests {
    use std::io::{BufRead, BufReader, Write};
    use std::net::TcpListener;

    use super::*;

    #[test]
    fn a_proxy_that_wants_a_sign_in_says_so_over_http_and_https() {
        let proxy = TcpListener::bind("127.0.0.1:0").unwrap();
        let address = proxy.local_addr().unwrap();
        std::thread::spawn(move || {
            for mut stream in proxy.incoming().flatten() {
                let mut lines = BufReader::new(&stream).lines();
                while lines.next().is_some_and(|line| !line.unwrap().is_empty()) {}
                let reply = "HTTP/1.1 407 Proxy Authentication Required\r\nConnection: close\r\nContent-Length: 0\r\n\r\n";
                stream.write_all(reply.as_bytes()).unwrap();
            }
        });
        for scheme in ["http", "https"] {
            let request = HttpRequest {
                service: "The server",
                url: format!("{scheme}://{address}/"),
                proxy: format!("http://{address}"),
                form: None,
                range: None,
                patience: Duration::from_secs(30),
                most_bytes: 100,
            };
            let outcome = request.stream(|_| true);
            assert!(
                matches!(outcome, Err(DownloadError::ProxySignIn)),
                "{scheme}: {outcome:?}"
            );
        }
    }
}
