//! The score of one more store over all the roads, whichever way its goal works it out.

use super::Decay;
use super::Gains;
use super::gains::edge_search::TOLERANCE;
use crate::base::quantity::Score;
use crate::engine::lookalike::Likeness;
use crate::engine::network::Spot;
use crate::engine::search::Map;
use crate::engine::search::{Algorithm, Field, Heat, Limits, Request, Site, Trace};

/// Lower is better under every goal.
pub enum Surface {
    /// A sum of distances, which merge inside the tree: the paper's score, and `trips`.
    Sum(Field),
    /// A sum of responses that end at the reach: `coverage` and `share`, and `trips` of merged homes.
    Local(Gains),
    /// A weighted sum of features, known at points: `lookalike`.
    Learnt(Likeness),
}

impl Surface {
    pub fn search(&self, request: Request) -> (Vec<Site>, Trace) {
        match self {
            Self::Sum(field) => field.search(request),
            Self::Local(gains) => gains.search(request),
            Self::Learnt(likeness) => (likeness.search(request), Trace::default()),
        }
    }

    /// The one best site, if the limits leave any.
    pub fn best(&self, limits: &Limits) -> Option<Site> {
        self.search(Request::best(Algorithm::Aep, limits)).0.pop()
    }

    pub fn scores_at(&self, spots: &[Spot]) -> Vec<Score> {
        match self {
            Self::Sum(field) => field.scores_at(spots),
            Self::Local(gains) => gains.responses.scores_at(spots),
            Self::Learnt(likeness) => likeness.scores_at(spots),
        }
    }

    pub fn heat(&self) -> Heat {
        match self {
            Self::Sum(field) => field.heat(),
            Self::Local(gains) => gains.heat(),
            Self::Learnt(likeness) => likeness.heat(),
        }
    }

    /// The score at each vertex, given this surface's heat. That of merged homes is only close, so
    /// there each is worked out.
    pub fn at_vertices(&self, heat: &Heat, map: &Map) -> Vec<f64> {
        match self {
            Self::Local(gains) if gains.responses.crowd.is_merged() => {
                gains.responses.at_vertices()
            }
            _ => heat.at_vertices(map),
        }
    }

    /// A score that no point is below, given the best site that a search found.
    pub fn floor(&self, best: Site) -> Score {
        match self {
            Self::Local(gains) if matches!(gains.responses.decay, Decay::Pull { .. }) => {
                best.score - (gains.responses.constant - best.score) * (2.0 * TOLERANCE)
            }
            _ => best.score,
        }
    }
}

impl std::fmt::Debug for Surface {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(match self {
            Self::Sum(_) => "Surface::Sum",
            Self::Local(_) => "Surface::Local",
            Self::Learnt(_) => "Surface::Learnt",
        })
    }
}
