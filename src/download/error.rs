//! Why a download gave no data.

use std::time::Duration;

use crate::base::progress::Cancelled;
use crate::import::ImportError;

/// In words for the user. A `&str` in it is the name of the service.
#[derive(Debug, thiserror::Error)]
pub enum DownloadError {
    #[error("Nothing can be downloaded with --offline.")]
    Offline,
    #[error(
        "That covers {km2:.0} km², and a download may cover {most:.0}. Zoom in, or open an \
         .osm.pbf extract."
    )]
    AreaTooLarge { km2: f64, most: f64 },
    #[error("The download passed its limit of {0} MB. Zoom in, or open a local file.")]
    TooLarge(usize),
    #[error(
        "{0} could not be reached ({1}). Check the connection, or open a local file. If your network needs a proxy, name it in Settings or in HTTPS_PROXY."
    )]
    Unreachable(&'static str, String),
    #[error(
        "The proxy wants a sign-in. Give it in Settings or in HTTPS_PROXY, as http://name:password@host:port."
    )]
    ProxySignIn,
    #[error("{0} stopped sending before the reply was whole. Try again later.")]
    Interrupted(&'static str),
    #[error("{service} is busy ({status}). Try again in a few minutes.")]
    Busy {
        service: &'static str,
        status: u16,
        wait: Option<Duration>,
    },
    #[error("{0} refused the request ({1}).")]
    Refused(&'static str, u16),
    #[error(
        "That needs {megabytes} MB, and a download may move {most}. Choose a smaller area, or open an .osm.pbf extract."
    )]
    TooMuch { megabytes: u64, most: u64 },
    #[error("{0} did not send the part of a file that was asked for. A proxy may be in the way.")]
    NoRanges(&'static str),
    #[error("{0} sent something that cannot be read: {1}.")]
    Unreadable(&'static str, String),
    #[error("There are no roads in {0}. Check that the box is west, south, east, north.")]
    NoRoads(String),
    #[error("GHS-POP has nobody living there.")]
    NoPeople,
    /// A service failed, and then the one that stands in for it.
    #[error("{0} {1}")]
    Both(Box<Self>, Box<Self>),
    #[error("Overpass sent something that is not map data.")]
    NotMapData,
    #[error("The US Census sent something that is not its file of populations.")]
    NotCensus,
    #[error(transparent)]
    Reply(#[from] ImportError),
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}

impl DownloadError {
    /// Whether another service might do better.
    pub fn is_the_services_fault(&self) -> bool {
        !matches!(
            self,
            Self::Cancelled(_)
                | Self::AreaTooLarge { .. }
                | Self::TooMuch { .. }
                | Self::NoRoads(_)
        )
    }

    /// This failure, followed by that of the stand-in.
    pub fn and(self, second: Self) -> Self {
        match second {
            Self::Cancelled(_) => second,
            // These say nothing of what went wrong in the first place.
            Self::Offline | Self::AreaTooLarge { .. } => self,
            _ => Self::Both(Box::new(self), Box::new(second)),
        }
    }
}
