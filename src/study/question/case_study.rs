//! One chain against its rivals: every rival pulls with +1, every own store pushes with −1, and one
//! own store may be masked, which turns it into a pull of any strength.

use crate::study::data::origin::Origin;
use serde::{Deserialize, Serialize};

use super::filter::Filter;
use super::group::Selector;
use crate::base::quantity::Weight;
use crate::study::PlaceKey;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum TourStep {
    Title,
    Chains,
    Heat,
    /// The paper's other half: a reference's customers say how much each place counts.
    Customers,
    Mask,
    Raise,
    /// Studies of versions 2 and 3 have a summary after it.
    #[serde(alias = "summary")]
    Thresholds,
    /// From here on the tour leaves the paper, and asks ordinary questions. Studies of version 2
    /// have two other steps here.
    #[serde(alias = "record", alias = "tune")]
    Habits,
    Test,
    #[serde(alias = "ending")]
    Next,
}

impl TourStep {
    pub const PAPER: &[Self] = &[
        Self::Title,
        Self::Chains,
        Self::Heat,
        Self::Customers,
        Self::Mask,
        Self::Raise,
        Self::Thresholds,
    ];

    /// The second part. A test on generated stores would show nothing, so they have none.
    pub fn beyond(origin: &Origin) -> &'static [Self] {
        if origin.synthetic {
            &[Self::Habits, Self::Next]
        } else {
            &[Self::Habits, Self::Test, Self::Next]
        }
    }

    pub fn is_the_papers(self) -> bool {
        self <= Self::Thresholds
    }

    /// The steps of the part that it is in.
    pub fn part(self, origin: &Origin) -> &'static [Self] {
        if self.is_the_papers() {
            Self::PAPER
        } else {
            Self::beyond(origin)
        }
    }

    /// The steps from the title to the end of its part.
    pub fn whole_story(self, origin: &Origin) -> Vec<Self> {
        let beyond = if self.is_the_papers() {
            &[]
        } else {
            Self::beyond(origin)
        };
        [Self::PAPER, beyond].concat()
    }

    /// Its number in its part, from 1.
    pub fn number(self, origin: &Origin) -> usize {
        self.part(origin).partition_point(|&step| step <= self)
    }

    /// A part's last step has none: the presenter has to choose the second part.
    pub fn next(self, origin: &Origin) -> Option<Self> {
        self.part(origin).iter().copied().find(|&step| step > self)
    }

    pub fn previous(self, origin: &Origin) -> Option<Self> {
        self.whole_story(origin)
            .into_iter()
            .rfind(|&step| step < self)
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct CaseStudy {
    /// The own chain's name.
    pub own: String,
    /// Its stores. A study of version 1 knows them by the name alone.
    #[serde(default)]
    pub own_filter: Option<Filter>,
    /// What the rivals are called.
    pub rival: String,
    /// Where the tour is.
    pub step: TourStep,
    /// The store that the steps with a mask are about.
    pub masked: Option<PlaceKey>,
    /// The masked store's influence.
    pub influence: Weight,
    /// The paper's steps leave out the lesser streets, as the paper's map does.
    #[serde(default)]
    pub main_roads_only: bool,
}

impl CaseStudy {
    /// The own chain, as a group.
    pub fn own_stores(&self) -> Selector {
        self.own_filter
            .clone()
            .map_or_else(|| Selector::Search(self.own.clone()), Selector::Column)
    }

    /// The store that is masked at this step of the tour.
    pub fn masked_now(&self) -> Option<PlaceKey> {
        match self.step {
            TourStep::Mask | TourStep::Raise => self.masked,
            _ => None,
        }
    }
}
