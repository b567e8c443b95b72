//! The US Census's centres of population for 2020, a file to a state. They never change, so each is kept for good.

use super::servers::{Servers, address};
use std::collections::BTreeSet;
use std::path::PathBuf;
use std::time::Duration;

use super::error::DownloadError;
use super::folders::{Folders, keep};
use super::http::HttpRequest;
use crate::base::progress::Progress;
use crate::base::quantity::Distance;
use crate::engine::network::{Extent, Network, Position, Space};
use crate::engine::towns;
use crate::import::{Dataset, Item, Purpose, SourceFile};

const PUBLIC_FOLDER: &str = "https://www2.census.gov/geo/docs/reference/cenpop2020/blkgrp";
/// A state is in view if one of its listed towns is this near to the view.
const MARGIN: Distance = Distance(15_000.0);
/// In open country, the nearest town within this tells the state.
const FARTHEST_TOWN: Distance = Distance(150_000.0);
/// Each postal code, followed by its FIPS code.
const STATES: &str = "AL01 AK02 AZ04 AR05 CA06 CO08 CT09 DE10 DC11 FL12 GA13 HI15 ID16 IL17 IN18 \
                      IA19 KS20 KY21 LA22 ME23 MD24 MA25 MI26 MN27 MS28 MO29 MT30 NE31 NV32 NH33 \
                      NJ34 NM35 NY36 NC37 ND38 OH39 OK40 OR41 PA42 RI44 SC45 SD46 TN47 TX48 UT49 \
                      VT50 VA51 WA53 WV54 WI55 WY56 PR72";

/// A state, by its FIPS code.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct State(pub &'static str);

impl State {
    fn of(town: &towns::ListedTown) -> Option<Self> {
        let postal = town
            .region
            .strip_suffix(", US")
            .or((town.region == "PR").then_some("PR"))?;
        STATES
            .split_whitespace()
            .find_map(|state| state.strip_prefix(postal))
            .map(Self)
    }

    /// A quick test, by a box around the states and Puerto Rico.
    pub fn could_hold(network: &Network) -> bool {
        network.space.is_globe()
            && Extent([-180.0, 17.0, -64.0, 72.0])
                .contains(network.space.unflatten(network.bounds.centre()))
    }

    /// Those that a view shows, going by the bundled list of towns. There are none outside the US.
    pub fn in_view(Extent([west, south, east, north]): Extent) -> BTreeSet<Self> {
        let corners = [Position::new(west, south), Position::new(east, north)];
        let space = Space::globe_around(&corners);
        let centre = space.between(corners[0], corners[1], 0.5);
        let radius = space.ground(centre, corners[0]);
        let around: Vec<_> = towns::around(centre, Distance(radius + FARTHEST_TOWN.0)).collect();
        // A degree of latitude is about 111 km.
        let margin = MARGIN.0 / 111_000.0;
        let view = Extent([west - margin, south - margin, east + margin, north + margin]);
        let nearest = around.iter().min_by(|a, b| a.1.0.total_cmp(&b.1.0));
        around
            .iter()
            .filter(|(town, _)| view.contains(town.position))
            .chain(nearest)
            .filter_map(|(town, _)| Self::of(town))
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
