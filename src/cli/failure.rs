//! How a command fails.

use crate::base::wording::with_flag;
use crate::download::DownloadError;
use crate::engine::network::NetworkError;
use crate::import::ImportError;
use crate::study::Study;

/// Bad input, in one message.
pub type Failure = Box<dyn std::error::Error>;

/// The failure's message, with the flag that would mend it.
pub fn worded(failure: &Failure) -> String {
    let of_download = match failure.downcast_ref() {
        Some(DownloadError::Reply(error)) => Some(error),
        _ => None,
    };
    match failure.downcast_ref::<ImportError>().or(of_download) {
        Some(error) => error.with_its_flag(),
        None => failure.to_string(),
    }
}

/// Why the study's roads make no network.
pub fn in_roads(study: &Study, why: &NetworkError) -> String {
    with_flag(&format!("{}: {why}.", study.data.origin.source), why.flag())
}

/// Flags that cannot go together, where only the study shows it.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct BadUsage(pub &'static str);
