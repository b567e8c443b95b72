//! The analyst's lots, beside the best site.

use super::Location;
use crate::base::quantity::Length;
use crate::base::quantity::Score;
use crate::study::CandidateId;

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
    /// Whether the areas and road classes allow a site there.
    pub allowed: bool,
    /// It would be allowed, but for not being as good as the own sites.
    pub is_unlike_mine: bool,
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
            is_unlike_mine: self.is_unlike_mine,
            to_road: self.to_road,
        }
    }

    pub fn remark(&self) -> Option<&'static str> {
        if self.allowed {
            self.on_skyline.then_some("best for its price")
        } else if self.is_unlike_mine {
            Some("ruled out: unlike my sites")
        } else {
            Some("not allowed")
        }
    }
}
