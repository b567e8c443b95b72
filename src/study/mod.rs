//! Everything the analyst has: the data, the question asked of it, and what is selected on screen.

mod addresses;
mod area;
mod backdrop;
mod candidates;
mod case_study;
mod data;
pub mod file;
mod filter;
mod goal_settings;
mod group;
mod history;
mod origin;
mod places;
mod question;
mod scenarios;
mod selection;
mod shared_list;
mod tagging;
mod tags;
mod warning;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

pub use addresses::{Address, Unplaced};
pub use area::{Area, AreaRole};
pub use backdrop::{Backdrop, Cover, Patch, Town};
pub use candidates::{Candidate, CandidateId, Candidates};
pub use case_study::{CaseStudy, TourStep};
pub use data::{Data, Evidence};
pub use filter::Filter;
pub use goal_settings::{MOST_STORES, PeopleSettings, PlanSettings};
pub use group::{Group, GroupRules, Groups, Selector};
pub use history::{History, Revision};
pub use origin::{OSM_COPYRIGHT_URL, OSM_CREDIT, Origin};
pub use places::{Place, PlaceInfo, PlaceKey, Places};
pub use question::{MOST_SITES, Question, Reach, Tuned};
pub use scenarios::{MOST_SCENARIOS, Scenarios};
pub use selection::{Selection, SiteRef, Viewport};
pub use tags::{Mark, Role, Tag, Tags};
pub use warning::{Warning, WarningKind};

use crate::network::Roads;
use crate::wording::humanised;

/// The large parts are shared, so a clone is cheap enough to be an undo step or a query.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Study {
    /// What the window and the exports call it.
    pub title: String,
    /// What there is.
    pub data: Data,
    /// What is asked of it.
    pub question: Question,
    /// What is being looked at. It changes no site and no score.
    pub selection: Selection,
    /// The name of the question, and the other questions that are kept beside it.
    #[serde(default)]
    pub scenarios: Scenarios,
}

impl Study {
    pub fn new(title: impl Into<String>, roads: Arc<Roads>) -> Self {
        Self {
            title: title.into(),
            data: Data::new(roads),
            question: Question::default(),
            selection: Selection::default(),
            scenarios: Scenarios::default(),
        }
    }

    /// The title of a study that is known only by the name of its file.
    pub fn title_from(file: &str) -> String {
        humanised(
            file.split('.')
                .find(|part| !part.is_empty())
                .unwrap_or(file),
        )
    }

    /// Whether nobody has given it a title.
    pub fn is_untitled(&self) -> bool {
        self.title == Self::title_from(&self.data.origin.source)
    }

    /// The study with another of its scenarios in hand.
    pub fn in_scenario(&self, index: usize) -> Self {
        let mut study = self.clone();
        study.scenarios.switch(&mut study.question, index);
        study
    }

    /// The homes, unless the question is the paper's own, which has none.
    pub fn homes_in_force(&self) -> Option<&Arc<crate::market::Homes>> {
        self.data
            .homes
            .as_ref()
            .filter(|_| self.question.is_refinable())
    }

    /// A case study has no candidates, and keeps them for when it ends.
    pub fn candidates_in_force(&self) -> Candidates {
        if self.question.is_refinable() {
            self.data.candidates.clone()
        } else {
            Candidates::default()
        }
    }

    /// What is generated, for the label that every view and export must carry.
    pub fn synthetic_label(&self) -> Option<&'static str> {
        let customers_count = self.question.case_study.is_none()
            && self
                .data
                .customers()
                .is_some_and(|customers| customers.synthetic);
        let people_count = self.homes_in_force().is_some_and(|homes| homes.synthetic);
        match (self.data.origin.synthetic, customers_count, people_count) {
            (true, _, true) => Some("Synthetic roads, stores and people"),
            (true, _, false) => Some("Synthetic roads and stores"),
            (false, true, true) => Some("Synthetic customers and people"),
            (false, true, false) => Some("Synthetic customers"),
            (false, false, true) => Some("Synthetic people"),
            (false, false, false) => None,
        }
    }
}
