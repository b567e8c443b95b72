//! The analyst's lots, beside the best site.

use super::Location;
use crate::base::quantity::Length;
use crate::base::quantity::Score;
use crate::base::wording::number;
use crate::study::CandidateId;
use crate::study::Condition;

/// A candidate with its score and rank, or the best point of an area that has a cost.
///
/// It is ranked with a bare point for its location, and is given a named one afterwards.
#[derive(Debug, Clone, PartialEq)]
pub struct RatedCandidate<At = Location> {
    /// The lot's name, or the area's.
    pub name: String,
    /// `None` for an area.
    pub id: Option<CandidateId>,
    /// Where it meets the road.
    pub location: At,
    /// From 1. Those that are not allowed come last.
    pub rank: usize,
    /// Its score less the best site's.
    pub gap: Score,
    /// Its own, or that of the area that it lies in.
    pub cost: Option<f64>,
    /// It is allowed, and no other that is allowed is as good on score and cost, and better on one.
    pub on_skyline: bool,
    /// Whether it is in the running.
    pub allowed: bool,
    /// Why not, if it is not.
    pub exclusion: Option<Exclusion>,
    /// The straight way from where the analyst put it to where it is scored.
    pub to_road: Length,
}

impl<At> RatedCandidate<At> {
    pub fn located<To>(&self, location: To) -> RatedCandidate<To> {
        RatedCandidate {
            name: self.name.clone(),
            id: self.id,
            location,
            rank: self.rank,
            gap: self.gap,
            cost: self.cost,
            on_skyline: self.on_skyline,
            allowed: self.allowed,
            exclusion: self.exclusion.clone(),
            to_road: self.to_road,
        }
    }

    /// Whether one of the question's conditions on its columns is what rules it out.
    pub fn fails_a_condition(&self) -> bool {
        matches!(
            self.exclusion,
            Some(Exclusion::Fails(_) | Exclusion::Unknown(_))
        )
    }

    /// Why it is ruled out, if it is.
    pub fn remark(&self) -> Option<String> {
        Some(match self.exclusion.as_ref()? {
            Exclusion::Fails(Condition::AtLeast(column, limit)) => {
                format!("{column} is under {}", number(*limit))
            }
            Exclusion::Fails(Condition::AtMost(column, limit)) => {
                format!("{column} is over {}", number(*limit))
            }
            Exclusion::Fails(Condition::Is(filter)) => {
                format!("{} is not {}", filter.column, filter.value)
            }
            Exclusion::Unknown(condition) => format!("no figure for {}", condition.column()),
            Exclusion::Rejected => "rejected".to_owned(),
            Exclusion::Withdrawn => "withdrawn".to_owned(),
            Exclusion::InAvoidedArea(area) => format!("in “{area}”, an area to avoid"),
            Exclusion::OutsideTheAreas => "outside the areas to search in".to_owned(),
            Exclusion::TooNear => "too near a place to keep away from".to_owned(),
            Exclusion::NotAllowed => "no store may stand on its road".to_owned(),
            Exclusion::UnlikeMine => "unlike my sites".to_owned(),
        })
    }
}

/// Why a candidate is out of the running. It stays in the table all the same.
#[derive(Debug, Clone, PartialEq)]
pub enum Exclusion {
    Fails(Condition),
    /// It has no number in the condition's column.
    Unknown(Condition),
    Rejected,
    Withdrawn,
    /// It has that area's name.
    InAvoidedArea(String),
    OutsideTheAreas,
    /// A group's distance to keep rules it out.
    TooNear,
    /// Its road may hold no site, such as for its class.
    NotAllowed,
    /// It is not as good as the own sites.
    UnlikeMine,
}
