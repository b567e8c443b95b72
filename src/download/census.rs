//! The US Census's centres of population for 2020, a file to a state. They never change, so each is kept for good.

use super::servers::{Servers, address};
use geo::Intersects;
use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::LazyLock;
use std::time::Duration;

use super::error::DownloadError;
use super::folders::{Folders, keep};
use super::http::HttpRequest;
use crate::base::progress::Progress;
use crate::engine::network::Extent;
use crate::import::{Dataset, Item, Purpose, SourceFile};

const PUBLIC_FOLDER: &str = "https://www2.census.gov/geo/docs/reference/cenpop2020/blkgrp";

/// In degrees, about 3 km. The bundled outlines are no closer than that to a border or a shore.
const MARGIN: f64 = 0.03;

/// Each state's FIPS code and its outer rings. `assets/make_states.py` writes them.
static OUTLINES: LazyLock<Vec<(String, geo::MultiPolygon)>> = LazyLock::new(|| {
    let packed = flate2::read::GzDecoder::new(&include_bytes!("../../assets/states.json.gz")[..]);
    let states: Vec<(String, Vec<Vec<[f64; 2]>>)> =
        serde_json::from_reader(std::io::BufReader::new(packed)).unwrap_or_default();
    let polygon = |ring: Vec<[f64; 2]>| geo::Polygon::new(ring.into(), Vec::new());
    states
        .into_iter()
        .map(|(code, rings)| (code, rings.into_iter().map(polygon).collect()))
        .collect()
});

/// A state, by its FIPS code.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct State(pub &'static str);

impl State {
    /// Those that a view shows. There are none outside the US.
    pub fn in_view(Extent([west, south, east, north]): Extent) -> BTreeSet<Self> {
        let view = geo::Rect::new(
            [west - MARGIN, south - MARGIN],
            [east + MARGIN, north + MARGIN],
        );
        OUTLINES
            .iter()
            .filter(|(_, outline)| outline.intersects(&view))
            .map(|(code, _)| Self(code))
            .collect()
    }
}

/// A client for the Census Bureau's files.
#[derive(Debug, Clone)]
pub struct Census {
    /// The folder that holds them, unless `CORNERLOT_CENSUS_URL` names another.
    pub url: String,
    proxy: String,
    /// No request is sent, and only kept files are served.
    pub offline: bool,
    cache: PathBuf,
}

impl Census {
    pub fn new(folders: &Folders, offline: bool) -> Self {
        let servers = Servers::load(folders);
        Self {
            url: address("CORNERLOT_CENSUS_URL", &servers.census, PUBLIC_FOLDER),
            proxy: servers.proxy,
            offline,
            cache: folders.cache.join("census"),
        }
    }

    /// A state's block groups, or only those of the county with this FIPS code.
    pub fn homes(
        &self,
        State(code): State,
        county: Option<&str>,
        progress: &Progress,
    ) -> Result<Item, DownloadError> {
        let name = format!("CenPop2020_Mean_BG{code}.txt");
        let path = self.cache.join(&name);
        let load = |reply: &[u8]| {
            let text = String::from_utf8_lossy(reply);
            // The first line is the header, and the second column is the county's code.
            let is_wanted = |&(number, line): &(usize, &str)| {
                number == 0 || county.is_none_or(|county| line.split(',').nth(1) == Some(county))
            };
            let lines: Vec<&str> = text
                .lines()
                .enumerate()
                .filter(is_wanted)
                .map(|(_, line)| line)
                .collect();
            if lines.len() < 2 || !lines[0].contains("POPULATION") {
                return Err(DownloadError::NotCensus);
            }
            let dataset = Dataset::parse(
                SourceFile::in_memory(&[(&name, lines.join("\n").as_bytes())]),
                progress,
            )?;
            Ok(Item::new(dataset, Some(Purpose::People)))
        };
        if let Some(kept) = std::fs::read(&path)
            .ok()
            .and_then(|reply| load(&reply).ok())
        {
            return Ok(kept);
        }
        if self.offline {
            return Err(DownloadError::Offline);
        }
        let request = HttpRequest {
            service: "The US Census",
            url: self.address_of(code, &name),
            form: None,
            range: None,
            proxy: self.proxy.clone(),
            patience: Duration::from_secs(60),
            most_bytes: 20_000_000,
        };
        let reply = request.send(progress, |transfer| transfer())?;
        load(&reply).inspect(|_| keep(&path, &reply))
    }

    /// The setting may be the folder, or the address of any one state's file.
    fn address_of(&self, code: &str, name: &str) -> String {
        let folder = match self.url.rsplit_once('/') {
            Some((folder, last)) if last.starts_with("CenPop") => folder,
            _ if self.url.ends_with(".txt") => return self.url.replace("{}", code),
            _ => self.url.trim_end_matches('/'),
        };
        format!("{folder}/{name}")
    }
}
