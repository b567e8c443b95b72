//! What the analyst is asking of the map.

pub mod area;
pub mod case_study;
pub mod condition;
pub mod filter;
pub mod goal_settings;
pub mod group;
pub mod reach;
pub mod tags;
pub mod tuned;
pub mod what_if;

use crate::engine::network::RoadClass;
use condition::Condition;
use std::sync::Arc;
use what_if::WhatIf;

use serde::{Deserialize, Serialize};

use super::data::Data;
use super::data::places::PlaceKey;
use super::{Area, CaseStudy, Groups, Tags};
use crate::base::quantity::{Length, UnitSystem};
use crate::engine::customers::Clustering;
use crate::engine::goal::Goal;
use crate::engine::network::Position;
use crate::engine::network::{ClassSet, Rules};
use crate::engine::search::Algorithm;
use goal_settings::Apart;
use goal_settings::{LookalikeSettings, PeopleSettings, PlanSettings};
use reach::Reach;
use tags::{Mark, Tag};
use tuned::Tuned;

/// The longest shortlist.
pub const MOST_SITES: usize = 1000;
/// The most rings around a site.
pub const MOST_RINGS: usize = 4;

/// All that decides the answer, beside the data.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Question {
    /// What the new store is for.
    pub goal: Goal,
    /// How people count.
    pub people: PeopleSettings,
    /// What is learnt of the own sites, and how far it limits the new ones.
    pub lookalike: LookalikeSettings,
    /// How many stores are planned together.
    pub plan: PlanSettings,
    /// The own stores that are closed or moved.
    pub what_if: WhatIf,
    /// The own stores that are never chosen to close or move.
    pub never_close: Vec<PlaceKey>,
    /// The least road distance between two new stores.
    pub apart: Option<Apart>,
    /// What a candidate has to meet to be ranked.
    pub lot_conditions: Vec<Condition>,
    /// The analyst's own ranking of the candidates: columns, each with a weight that is negative where less is better.
    pub scorecard: Vec<(String, f64)>,
    /// Further counts of the people file, each with the factor by which it adds to the one that drives the goal.
    pub blend: Vec<(String, f64)>,
    /// The names that the analyst has given to sites, each with where that site is.
    pub site_names: Vec<(Position, String)>,
    /// The count of the people file that drives the goal. `None` is its first.
    pub count: Option<String>,
    /// The reaches that each site's people are reported within. With none, they follow the reach.
    pub rings: Vec<Length>,
    /// The own stores' column of sales, which is only set beside the estimates. `None` goes by its name.
    pub sales: Option<String>,
    /// Which places to be near, and which away from.
    pub tags: Tags,
    /// What holds for whole groups of places.
    pub groups: Groups,
    /// The column that places are listed and explained by; `None` is their category.
    pub group_by: Option<String>,
    /// How the roads become a network.
    pub rules: Rules,
    /// Which of the three searches runs.
    pub algorithm: Algorithm,
    /// How customers are grouped.
    pub clustering: Clustering,
    /// How many sites the shortlist has.
    pub top: usize,
    /// The least road distance between them. `None` is the default.
    pub spacing: Option<Length>,
    /// In a study begun in the window, the default spacing follows the tagged places and is round in
    /// these units. Otherwise it is a twentieth of the map's width.
    pub spacing_follows_places: Option<UnitSystem>,
    /// With none, the score is the paper's.
    pub reach: Option<Reach>,
    /// The classes of road that may hold a site.
    pub classes: ClassSet,
    /// On foot, the search passes over footways and cycle lanes. A lot beside one still counts.
    pub keeps_off_paths: bool,
    /// Where a site must lie, and where it must not.
    pub areas: Arc<Vec<Area>>,
    /// Whether to test how firmly the best site holds.
    pub how_sure: bool,
    /// What tuning changed, if it was applied.
    pub tuned: Option<Tuned>,
    /// What the held-out figure and the dragged store belong to.
    #[serde(skip)]
    pub stamps: Stamps,
    /// Where the tour is, while it is open. It is only kept here: the tour asks questions of its own.
    pub case_study: Option<CaseStudy>,
}

/// A question and its data, as they were when something was measured on them.
#[derive(Debug, PartialEq)]
pub struct Stamp {
    /// With no stamps of its own.
    pub question: Question,
    /// It shares all its parts with the study's.
    pub data: Data,
}

/// A saved study has none: it is saved without what has gone stale, and is stamped as it is opened.
#[derive(Debug, Clone, Default)]
pub struct Stamps {
    /// What [`Tuned::held_out`] was measured on.
    pub held_out: Option<Arc<Stamp>>,
    /// The plan that a store was dragged off.
    pub dragged: Option<Arc<Stamp>>,
}

/// Stamps are no part of what is asked.
impl PartialEq for Stamps {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Default for Question {
    fn default() -> Self {
        Self {
            goal: Goal::default(),
            people: PeopleSettings::default(),
            lookalike: LookalikeSettings::default(),
            plan: PlanSettings::default(),
            what_if: WhatIf::default(),
            never_close: Vec::new(),
            apart: None,
            lot_conditions: Vec::new(),
            scorecard: Vec::new(),
            blend: Vec::new(),
            site_names: Vec::new(),
            count: None,
            rings: Vec::new(),
            sales: None,
            tags: Tags::default(),
            groups: Groups::default(),
            group_by: None,
            rules: Rules::default(),
            spacing_follows_places: None,
            algorithm: Algorithm::default(),
            clustering: Clustering::default(),
            top: 1,
            spacing: None,
            reach: None,
            classes: ClassSet::ALL,
            keeps_off_paths: false,
            areas: Arc::default(),
            how_sure: false,
            tuned: None,
            stamps: Stamps::default(),
            case_study: None,
        }
    }
}

impl Question {
    /// Whether the tags make the score. Under another goal they are kept, and neither count nor show.
    pub fn goes_by_tags(&self) -> bool {
        self.goal.goes_by_tags()
    }

    /// Whether the sites are a plan, and not alternatives.
    pub fn plans(&self) -> bool {
        self.goal.offers_plans() && (self.plan.stores.is_some() || self.plan.only_candidates)
    }

    /// Whether it asks only what closing stores would do.
    pub fn adds_no_store(&self) -> bool {
        self.what_if.closes_any()
            && self.plan.stores.is_none()
            && !self.plan.only_candidates
            && self.top == 1
    }

    /// Whether the look-alike model is needed, for the goal or to say how a site stands.
    pub fn needs_model(&self) -> bool {
        self.goal.is_learnt() || self.lookalike.like_mine.is_some()
    }

    /// Whether places that have this mark count, and so show.
    pub fn goes_by(&self, mark: Mark) -> bool {
        self.goes_by_tags() || (self.goal.is_learnt() && mark == Mark::Reference)
    }

    /// As much of a place's tag as counts.
    pub fn tag_in_force(&self, key: PlaceKey) -> Tag {
        let tag = self.tags.get(key);
        if self.goes_by_tags() {
            tag
        } else {
            Tag {
                reference: tag.reference && self.goes_by(Mark::Reference),
                ..Tag::default()
            }
        }
    }

    /// The tags that count.
    pub fn tags_in_force(&self) -> Tags {
        if self.goes_by_tags() {
            return self.tags.clone();
        }
        let mut tags = Tags::default();
        if self.goes_by(Mark::Reference) {
            for (key, _) in self.tags.iter().filter(|(_, tag)| tag.reference) {
                tags.edit(key, |tag| tag.reference = true);
            }
        }
        tags
    }

    /// The classes of road that the search looks at.
    pub fn searched_classes(&self) -> ClassSet {
        if self.keeps_off_paths && self.rules.travel.on_foot() {
            self.classes.with(RoadClass::Path, false)
        } else {
            self.classes
        }
    }
}
