//! How people count in a question, and how many stores it plans.

use serde::{Deserialize, Serialize};

use crate::base::quantity::{Length, Weight};
use crate::engine::network::Position;

/// The most stores that are planned together.
pub const MOST_STORES: usize = 500;

/// The settings that concern people. `None` is each one's default.
#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct PeopleSettings {
    /// Under the paper's score, the influence of 1,000 people.
    pub weight: Option<Weight>,
    /// Under `share`, the distance over which a store's pull halves.
    pub halving: Option<Length>,
    /// Under `share`, the pull of all that is not on the map.
    pub elsewhere: Option<f64>,
    /// Under `share`, the new store's size, where the median store's is 1.
    pub new_size: Option<f64>,
}

impl PeopleSettings {
    /// Whether every number is in range. Those of a saved study are checked with this.
    pub fn are_sound(&self) -> bool {
        let sizes = [
            self.weight,
            self.elsewhere.map(Weight),
            self.new_size.map(Weight),
        ];
        sizes.into_iter().flatten().all(Weight::is_size)
            && self.halving.is_none_or(|length| length.value() > 0.0)
    }
}

/// How far apart new stores keep.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Apart {
    HalfTheReach,
    Fixed(Length),
}

impl Apart {
    pub fn length(self, reach: Length) -> Length {
        match self {
            Self::HalfTheReach => reach.map(|reach| reach / 2.0),
            Self::Fixed(length) => length,
        }
    }
}

/// Several new stores, chosen together.
#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct PlanSettings {
    /// How many. With `None` there is no plan, and the sites are alternatives.
    pub stores: Option<usize>,
    /// They may stand only on the analyst's own lots.
    pub only_candidates: bool,
    /// What those lots may cost together.
    pub budget: Option<f64>,
    /// Those that stay where they are while the rest are planned.
    pub locked: Vec<Position>,
    /// The store that the analyst has dragged off the plan. Only [`Study::dragged`](crate::study::Study::dragged) knows if it still is.
    pub(in crate::study) moved: Option<(usize, Position)>,
}

impl PlanSettings {
    pub fn new(stores: Option<usize>, only_candidates: bool, locked: Vec<Position>) -> Self {
        Self {
            stores,
            only_candidates,
            budget: None,
            locked,
            moved: None,
        }
    }

    /// Puts a store that was dragged back where the plan has it.
    pub fn undrag(&mut self) {
        self.moved = None;
    }

    pub fn positions_mut(&mut self) -> impl Iterator<Item = &mut Position> {
        self.locked
            .iter_mut()
            .chain(self.moved.as_mut().map(|(_, position)| position))
    }

    /// Whether every number is in range. Those of a saved study are checked with this.
    pub fn is_sound(&self, fits: impl Fn(&Position) -> bool) -> bool {
        self.stores
            .is_none_or(|stores| (1..=MOST_STORES).contains(&stores))
            && self.budget.is_none_or(|budget| budget >= 0.0)
            && self.locked.len() <= MOST_STORES
            && self
                .locked
                .iter()
                .chain(self.moved.as_ref().map(|(_, position)| position))
                .all(fits)
    }
}

/// The settings of the model that learns what kind of site the chain picks.
#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct LookalikeSettings {
    /// Under any goal, a site must be as good as this share of the own stores' sites. At 0 it is
    /// only told how it stands, and with `None` not even that.
    pub like_mine: Option<f64>,
    /// That limit came on unasked, and so rules out no candidate.
    pub spares_candidates: bool,
    /// It learns from the starred places, even where there are own stores.
    pub from_starred: bool,
}
