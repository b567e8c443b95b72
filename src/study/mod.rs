//! Everything the analyst has: the data, the question asked of it, and what is selected on screen.

mod data;
pub mod file;
mod history;
mod question;
mod scenarios;
mod selection;
mod shared_list;
mod stamping;
mod tagging;
mod warning;

use crate::base::quantity::UnitSystem;
use crate::engine::market::Side;
use crate::engine::towns;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::base::wording::humanised;
use crate::engine::network::Roads;

pub use data::addresses::{Address, Unplaced};
pub use data::amounts::Amounts;
pub use data::backdrop::{Backdrop, Cover, Patch, Town};
pub use data::candidates::{Candidate, CandidateId, Candidates, Review, Status};
pub use data::kinds::PlaceKind;
pub use data::origin::{OSM_COPYRIGHT_URL, OSM_CREDIT, Origin};
pub use data::places::{Place, PlaceInfo, PlaceKey, Places};
pub use data::{Data, Evidence};
pub use history::{History, Revision};
pub use question::area::{Area, AreaRole};
pub use question::case_study::{CaseStudy, TourStep};
pub use question::condition::Condition;
pub use question::filter::Filter;
pub use question::goal_settings::{
    Apart, LookalikeSettings, MOST_STORES, PeopleSettings, PlanSettings,
};
pub use question::group::{Group, GroupRules, Groups, Selector};
pub use question::reach::Reach;
pub use question::tags::{Mark, Role, Tag, Tags};
pub use question::what_if::WhatIf;
pub use question::{MOST_RINGS, MOST_SITES, Question};
pub use scenarios::{MOST_SCENARIOS, Scenarios};
pub use selection::{Selection, SiteRef, Viewport};
pub use warning::{Warning, WarningKind};

const NEW_TITLE: &str = "New study";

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
    /// Those of the road signs in its country.
    pub fn local_units(&self) -> UnitSystem {
        let roads = &self.data.roads;
        let country = match roads.points.get(roads.points.len() / 2) {
            Some(&middle) if roads.space.is_globe() => towns::country_at(middle),
            _ => None,
        };
        UnitSystem::of(country.is_some_and(towns::uses_miles))
    }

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
        self.title == Self::title_from(&self.data.origin.source) || self.title == NEW_TITLE
    }

    /// The same map, measured the same way, with no tags, candidates or scenarios.
    pub fn with_no_question(&self) -> Self {
        Self {
            title: NEW_TITLE.to_owned(),
            data: Data {
                candidates: Candidates::default(),
                ..self.data.clone()
            },
            question: Question {
                rules: self.question.rules,
                clustering: self.question.clustering,
                ..Question::default()
            },
            selection: Selection::default(),
            scenarios: Scenarios::default(),
        }
    }

    /// The study with another of its scenarios in hand.
    pub fn in_scenario(&self, index: usize) -> Self {
        let mut study = self.clone();
        study.scenarios.switch(&mut study.question, index);
        study
    }

    /// Whether the question counts a place among the analyst's own stores.
    pub fn is_own_store(&self, key: PlaceKey) -> bool {
        let mut own = self.question.groups.of_side(Side::Own);
        self.data
            .places
            .get(key)
            .is_some_and(|place| own.any(|selector| selector.matches(&place.info)))
    }

    /// Those that meet the question's conditions.
    pub fn candidates_in_force(&self) -> Candidates {
        let conditions = &self.question.lot_conditions;
        if conditions.is_empty() {
            self.data.candidates.clone()
        } else {
            self.data
                .candidates
                .only(|lot| conditions.iter().all(|condition| condition.holds_for(lot)))
        }
    }

    /// What is generated, for the label that every view and export must carry.
    pub fn synthetic_label(&self) -> Option<&'static str> {
        let customers_count = self
            .data
            .customers()
            .is_some_and(|customers| customers.synthetic);
        let people_count = self
            .data
            .homes
            .as_ref()
            .is_some_and(|homes| homes.synthetic);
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
