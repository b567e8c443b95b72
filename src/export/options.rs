//! The choices of an export.

use serde::{Deserialize, Serialize};
use std::str::FromStr;
use std::sync::Arc;

use super::SheetKind;
use super::story::Story;
use crate::answer::Threshold;
use crate::answer::Tuning;
use crate::draw::Look;
use crate::draw::Untagged;
use crate::engine::network::Bounds;
use crate::engine::trade_area::TradeArea;
use crate::export::Answer;
use crate::words;

/// A picture's width and height in pixels.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Size(pub [u32; 2]);

impl Size {
    pub const SIDES: std::ops::RangeInclusive<u32> = 64..=16_384;
    const MOST_PIXELS: u64 = 140_000_000;

    pub fn check(self) -> Result<(), String> {
        let Self([width, height]) = self;
        let fits = self.0.iter().all(|side| Self::SIDES.contains(side))
            && u64::from(width) * u64::from(height) <= Self::MOST_PIXELS;
        fits.then_some(()).ok_or(format!(
            "the size {width}x{height} is past the limit: each side may be 64 to 16,384 pixels, \
             and the whole 140 megapixels"
        ))
    }
}

impl Default for Size {
    fn default() -> Self {
        Self([1920, 1080])
    }
}

impl FromStr for Size {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let sides = text
            .split_once(['x', 'X', '×'])
            .and_then(|(width, height)| {
                Some([width.trim().parse().ok()?, height.trim().parse().ok()?])
            });
        sides
            .filter(|sides| !sides.contains(&0))
            .map(Self)
            .ok_or("expected WxH in pixels, such as 1920x1080")
    }
}

/// The parts of a picture that can be left out.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Parts {
    pub title: bool,
    pub side: bool,
    pub legend: bool,
    pub labels: bool,
    pub untagged: bool,
}

impl Parts {
    pub const MAP_ONLY: Self = Self {
        title: false,
        side: false,
        legend: true,
        labels: true,
        untagged: true,
    };
}

impl Default for Parts {
    fn default() -> Self {
        Self {
            title: true,
            side: true,
            ..Self::MAP_ONLY
        }
    }
}

/// A part of the report that can be left out. The first page and the appendix cannot.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ReportSection {
    Sites,
    Candidates,
    Stores,
}

impl ReportSection {
    pub const ALL: [Self; 3] = [Self::Sites, Self::Candidates, Self::Stores];

    pub fn label(self) -> &'static str {
        match self {
            Self::Sites => "A page for each site",
            Self::Candidates => "The table of all candidates",
            Self::Stores => "The table of my stores",
        }
    }

    pub fn applies_to(self, answer: &Answer) -> bool {
        match self {
            Self::Sites => true,
            Self::Candidates => !answer.found.candidates.is_empty(),
            // What each store is worth bears only on closing some.
            Self::Stores => {
                answer.population.is_some() && answer.study.question.what_if.closes_any()
            }
        }
    }
}

/// The analyst's own part of a report.
#[derive(Debug, Clone, PartialEq, Default)]
pub struct ReportChoices {
    pub author: String,
    pub comment: String,
    pub left_out: Vec<ReportSection>,
}

/// What one page is to be about.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum SheetSubject {
    Site(crate::study::SiteRef),
    Store(crate::study::PlaceKey),
}

/// How a figure, a report or tables are made.
#[derive(Debug, Clone, PartialEq, Default)]
pub struct Options {
    /// Of a picture.
    pub size: Size,
    /// Whether a picture is in the dark theme.
    pub dark: bool,
    /// In place of the usual one.
    pub title: Option<String>,
    /// What the map must show. By default, the study's own view, or else its places and sites.
    pub bounds: Option<Bounds>,
    /// By default, all that the answer has.
    pub tables: Vec<SheetKind>,
    /// What a picture has beside the map and its credit.
    pub parts: Parts,
    /// What lies under a picture's roads.
    pub basemap: Option<std::sync::Arc<super::basemap::Basemap>>,
    /// What a slide tells, if it is not simply the answer.
    pub story: Option<Arc<Story>>,
    /// The trade areas that the window shows, in place of those of the site in focus.
    pub trade_areas: Option<Vec<TradeArea>>,
    /// It was to have a whole basemap, and has not.
    pub lacks_tiles: bool,
    /// For the report, the tuning that gave the question its settings.
    pub tuning: Option<Arc<Tuning>>,
    /// A GeoJSON file holds the rings as polygons, in place of the tables.
    pub is_trade_areas: bool,
    pub report: ReportChoices,
    /// For a workbook, the column that the table on screen is sorted by, and whether the greatest comes first.
    pub order: Option<(String, bool)>,
}

impl Options {
    pub fn title(&self, answer: &Answer) -> String {
        let told = self.story.as_ref().map(|story| story.title.clone());
        self.title
            .clone()
            .or(told)
            .unwrap_or_else(|| words::title(answer))
    }

    pub fn subtitle(&self, answer: &Answer) -> String {
        self.story
            .as_ref()
            .map_or_else(|| words::subtitle(answer), |story| story.subtitle.clone())
    }

    pub fn look(&self, answer: &Answer) -> Look {
        let mut look = self
            .story
            .as_ref()
            .map_or_else(|| Look::of(answer), |story| story.look.clone());
        look.lacks_tiles = self.lacks_tiles;
        if !self.parts.untagged {
            look.untagged = Untagged::None;
        }
        look
    }

    pub fn thresholds(&self) -> &[Threshold] {
        self.story.as_ref().map_or(&[], |story| &story.thresholds)
    }
}
