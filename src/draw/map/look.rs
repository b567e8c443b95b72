//! What a map shows of an answer, and what is drawn on it besides.

use std::sync::Arc;

use crate::answer::{Answer, Fair, FairTest, Reasons, Threshold};
use crate::draw::layers::dots::Untagged;
use crate::engine::network::Position;
use crate::study::PlaceKey;

/// One answer can be drawn in many ways: as the window has it, close up on one site, or with its sites left off.
#[derive(Debug, Clone, PartialEq)]
pub struct Look {
    /// Whether the roads are coloured.
    pub has_heat: bool,
    /// Whether the sites, the candidates and the closings are marked.
    pub has_sites: bool,
    /// Whether the best sites are among those.
    pub has_pins: bool,
    /// It is on the page about one site.
    pub sheet: Option<Arc<SheetMap>>,
    pub untagged: Untagged,
    /// The site in focus, then the one that it is compared with.
    pub explained: Arc<Vec<Reasons>>,
    /// It marks the own stores that this test found, and those that it missed.
    pub fair_test: Option<Arc<FairTest>>,
    /// The map is about two chains, which the legend names. No single place is named.
    pub chains: Option<Chains>,
    /// One store that stands out, with its label.
    pub masked: Option<(PlaceKey, String)>,
    /// It was to have map tiles, and some did not come.
    pub lacks_tiles: bool,
    /// Where the pin has been, from the start.
    pub trail: Vec<Position>,
    /// These stores are labelled with their thresholds, and ringed by them.
    pub thresholds: Arc<Vec<Threshold>>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Chains {
    pub own: String,
    pub rival: String,
}

impl Look {
    /// The answer as its study's selection has it.
    pub fn of(answer: &Answer) -> Self {
        let fair_test = match &answer.evidence.fair {
            Some(Fair::Told(test)) if answer.study.selection.shows_fair_test => Some(test.clone()),
            _ => None,
        };
        Self {
            has_heat: true,
            has_sites: true,
            has_pins: true,
            sheet: None,
            untagged: Untagged::in_study(&answer.study),
            explained: answer.why.reasons.clone(),
            fair_test,
            chains: None,
            masked: None,
            lacks_tiles: false,
            trail: Vec::new(),
            thresholds: Arc::default(),
        }
    }

    /// The same with nothing of what the search found.
    pub fn without_sites(self) -> Self {
        Self {
            has_sites: false,
            explained: Arc::default(),
            ..self
        }
    }

    pub fn is_sheet(&self, kind: SheetMapKind) -> bool {
        self.sheet.as_ref().is_some_and(|sheet| sheet.kind == kind)
    }

    pub fn is_masked(&self, key: PlaceKey) -> bool {
        self.masked.as_ref().is_some_and(|masked| masked.0 == key)
    }
}

impl Chains {
    /// A chain has the symbol of its tag throughout, even where nothing is tagged.
    pub fn mark(side: crate::engine::market::Side) -> crate::study::Mark {
        match side {
            crate::engine::market::Side::Own => crate::study::Mark::NEGATIVE,
            crate::engine::market::Side::Rival => crate::study::Mark::POSITIVE,
        }
    }
}

/// A map on a page that is about one site.
#[derive(Debug, Clone, PartialEq)]
pub struct SheetMap {
    pub site: Position,
    pub trade_areas: Vec<crate::engine::trade_area::TradeArea>,
    pub kind: SheetMapKind,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum SheetMapKind {
    /// It names the stores and the towns.
    TradeAreas,
    /// It names the streets and the shops.
    Corner,
    /// It names only the towns.
    BeforeAMove,
    /// It also shows where the store came from.
    AfterAMove,
}
