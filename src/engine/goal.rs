//! What a new store is for.
//!
//! All that differs from one goal to the next is in [`Goal::facts`], and its sentences are in
//! `words::goals`. An answer says what came of it in its `Basis`, and each site in its `Merit`.

use serde::{Deserialize, Serialize};

use super::market::Allocation;
use crate::base::quantity::Score;

/// How a site is valued. The variants' docs are shown in `--help`.
#[derive(
    Debug,
    Clone,
    Copy,
    PartialEq,
    Eq,
    Default,
    Serialize,
    Deserialize,
    strum::VariantArray,
    strum::IntoStaticStr,
    strum::EnumMessage,
)]
#[strum(serialize_all = "kebab-case")]
#[serde(rename_all = "snake_case")]
pub enum Goal {
    /// Near the tagged places: the paper's score
    #[default]
    Score,
    /// Reach the most people
    Coverage,
    /// Shortest trips from homes to the nearest own store
    Trips,
    /// Win the most customers, by Huff's model
    Share,
    /// Sites like my stores, learnt from where they stand
    Lookalike,
}

/// What a goal's value is worked out from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Basis {
    /// The places that are tagged positive or negative.
    Tags,
    /// The homes, and the stores that they are shared out among.
    People(Allocation),
    /// What the chain's own sites have in common.
    OwnSites,
}

/// The unit of a goal's value.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Measure {
    /// Influence times distance. Less is better.
    Score,
    /// A count of people. More is better.
    People,
    /// People times the length of their trips. Less is better.
    Trips,
    /// The logarithm of how likely the chain is to pick a site. More is better.
    Likeness,
}

/// A goal's value, or the difference between two, with its unit.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[serde(into = "f64")]
pub struct GoalValue {
    /// The number that scripts are given.
    pub amount: f64,
    /// What it is a number of.
    pub measure: Measure,
}

impl From<GoalValue> for f64 {
    fn from(value: GoalValue) -> Self {
        value.amount
    }
}

/// One goal's row of the table.
struct Facts {
    label: &'static str,
    basis: Basis,
    measure: Measure,
    needs_reach: bool,
}

impl Goal {
    /// The goal that learns from the own stores, which is offered as soon as there are some.
    pub const LEARNT: Self = Self::Lookalike;

    fn facts(self) -> Facts {
        match self {
            Self::Score => Facts {
                label: "Near these places",
                basis: Basis::Tags,
                measure: Measure::Score,
                needs_reach: false,
            },
            Self::Coverage => Facts {
                label: "Reach the most people",
                basis: Basis::People(Allocation::InReach),
                measure: Measure::People,
                needs_reach: true,
            },
            Self::Trips => Facts {
                label: "Shortest trips",
                basis: Basis::People(Allocation::Nearest),
                measure: Measure::Trips,
                needs_reach: false,
            },
            Self::Share => Facts {
                label: "Win the most customers",
                basis: Basis::People(Allocation::ByPull),
                measure: Measure::People,
                needs_reach: true,
            },
            Self::Lookalike => Facts {
                label: "Sites like my stores",
                basis: Basis::OwnSites,
                measure: Measure::Likeness,
                needs_reach: true,
            },
        }
    }

    /// In the analyst's words.
    pub fn label(self) -> &'static str {
        self.facts().label
    }

    /// Whether the tagged places make its value.
    pub fn goes_by_tags(self) -> bool {
        self.facts().basis == Basis::Tags
    }

    /// Whether the homes make its value, so that it has no answer without them.
    pub fn goes_by_people(self) -> bool {
        matches!(self.facts().basis, Basis::People(_))
    }

    /// Whether its value is learnt from the chain's own sites. It has nothing to tune, and its plans have no bound.
    pub fn is_learnt(self) -> bool {
        self.facts().basis == Basis::OwnSites
    }

    /// How a site's people are counted, whether or not they make its value.
    pub fn allocation(self) -> Allocation {
        match self.facts().basis {
            Basis::People(allocation) => allocation,
            Basis::Tags => Allocation::InReach,
            Basis::OwnSites => Allocation::ByPull,
        }
    }

    /// The goal by which the stores that exist are weighed. It is this one, if this one goes by people.
    pub fn for_existing_stores(self) -> Self {
        match self.allocation() {
            Allocation::InReach => Self::Coverage,
            Allocation::Nearest => Self::Trips,
            Allocation::ByPull => Self::Share,
        }
    }

    /// Whether rivals take customers, so that a site's own can be told by where they went before.
    pub fn has_rivals(self) -> bool {
        self.allocation() == Allocation::ByPull
    }

    /// Whether it takes the usual reach when it is given none.
    pub fn needs_reach(self) -> bool {
        self.facts().needs_reach
    }

    /// Whether it can choose several stores together. By tags, they would all stand on one point.
    pub fn offers_plans(self) -> bool {
        !self.goes_by_tags()
    }

    pub fn measure(self) -> Measure {
        self.facts().measure
    }

    pub fn is_more_better(self) -> bool {
        match self.measure() {
            Measure::People | Measure::Likeness => true,
            Measure::Score | Measure::Trips => false,
        }
    }

    /// A number in this goal's unit.
    pub fn amount(self, amount: f64) -> GoalValue {
        GoalValue {
            amount,
            measure: self.measure(),
        }
    }

    /// A value as a score, which is always better when lower.
    pub fn score(self, value: f64) -> Score {
        Score(if self.is_more_better() { -value } else { value })
    }

    /// A score as the value that the analyst is shown.
    pub fn value(self, score: Score) -> GoalValue {
        // Adding zero turns −0 into 0.
        self.amount(self.score(score.0).0 + 0.0)
    }
}
