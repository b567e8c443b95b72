//! Everything the analyst has, and the answer that follows from it.

mod answer;
mod atomic;
mod backdrop;
mod case_study;
pub mod file;
mod filter;
mod history;
mod measure;
mod places;
mod reasons;
mod settings;
mod solver;
#[cfg(test)]
pub mod tests;
mod warning;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

pub use answer::{Answer, Location, Member, Offer, Threshold};
pub use atomic::write_atomically;
pub use backdrop::{Backdrop, Cover, Patch, Town};
pub use case_study::{CaseStudy, Step, correlation};
pub use filter::{Filter, Mark};
pub use history::History;
#[cfg(feature = "bench")]
pub use measure::map_width;
pub use measure::{Distance, Measure};
pub use places::{Place, PlaceInfo, PlaceKey, Places, Role, Tag};
pub use reasons::{Bar, Reasons};
pub use settings::{Area, AreaRole, Candidate, MOST_SITES, Settings, SiteRef, View};
pub use solver::{Solver, Wanted};
pub use warning::{Warning, WarningKind};

use crate::customers::{Customers, SimilarityMatrix};
use crate::network::{Bounds, Position, Roads};

pub const OSM_CREDIT: &str = "© OpenStreetMap contributors";
pub const OSM_COPYRIGHT_URL: &str = "https://www.openstreetmap.org/copyright";

/// Where the data came from.
#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Origin {
    /// In a few words, for the window and every export.
    pub source: String,
    pub credits: Vec<String>,
    /// The roads and places were generated.
    pub synthetic: bool,
    /// The coordinate system that the roads were reprojected from.
    pub crs: Option<String>,
    /// Rows of places with no usable position.
    pub skipped_places: usize,
    /// What the imports read, mended and left out.
    pub notes: Vec<Warning>,
}

impl Origin {
    pub fn credit(&mut self, credit: &str) {
        if !self.credits.iter().any(|known| known == credit) {
            self.credits.push(credit.to_owned());
        }
    }
}

/// What decides how much a place with no typed weight matters.
#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Evidence {
    #[default]
    None,
    Customers(Arc<Customers>),
    Matrix(Arc<SimilarityMatrix>),
}

/// The large parts are shared, so a clone is cheap enough to be an undo step or a query.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Study {
    pub title: String,
    pub origin: Origin,
    pub roads: Arc<Roads>,
    pub backdrop: Arc<Backdrop>,
    pub places: Places,
    pub evidence: Evidence,
    pub settings: Settings,
    pub areas: Arc<Vec<Area>>,
    pub candidates: Arc<Vec<Candidate>>,
    pub case_study: Option<CaseStudy>,
    pub view: Option<View>,
}

impl Study {
    pub fn new(title: impl Into<String>, roads: Arc<Roads>) -> Self {
        Self {
            title: title.into(),
            origin: Origin::default(),
            roads,
            backdrop: Arc::default(),
            places: Places::default(),
            evidence: Evidence::None,
            settings: Settings::default(),
            areas: Arc::default(),
            candidates: Arc::default(),
            case_study: None,
            view: None,
        }
    }

    pub fn customers(&self) -> Option<&Arc<Customers>> {
        match &self.evidence {
            Evidence::Customers(customers) => Some(customers),
            _ => None,
        }
    }

    /// Whether the shortlist, reach, areas and candidates count. A case study asks the paper's
    /// question, which has none of them, and keeps them for when it ends.
    pub fn is_refinable(&self) -> bool {
        self.case_study.is_none()
    }

    pub fn settings_in_force(&self) -> Settings {
        let Settings {
            rules, algorithm, ..
        } = self.settings;
        if self.is_refinable() {
            self.settings.clone()
        } else {
            Settings {
                rules,
                algorithm,
                ..Settings::default()
            }
        }
    }

    pub fn areas_in_force(&self) -> Arc<Vec<Area>> {
        if self.is_refinable() {
            self.areas.clone()
        } else {
            Arc::default()
        }
    }

    pub fn candidates_in_force(&self) -> &[Candidate] {
        if self.is_refinable() {
            &self.candidates
        } else {
            &[]
        }
    }

    /// What is generated, for the label that every view and export must carry.
    pub fn synthetic_label(&self) -> Option<&'static str> {
        let customers_count = self.case_study.is_none()
            && self
                .customers()
                .is_some_and(|customers| customers.synthetic);
        match self.origin.synthetic {
            true => Some("Synthetic roads and stores"),
            false => customers_count.then_some("Synthetic customers"),
        }
    }

    /// The data's credits in one line.
    pub fn credits(&self) -> String {
        self.origin.credits.join(" · ")
    }

    /// Whether a place there belongs to a map whose roads lie in `bounds`.
    pub fn is_on_map(&self, bounds: Bounds, position: Position) -> bool {
        self.settings
            .rules
            .crop
            .is_none_or(|crop| crop.contains(position))
            && bounds.admits(self.roads.space.flatten(position))
    }
}
