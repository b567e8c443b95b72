//! The analyst's own candidates and priced areas, ranked, with the skyline of score against cost.
//!
//! The skyline is those that no other beats on both. In the order of their scores, that is each one
//! that is cheaper than all before it, so one pass finds it.

use std::convert::Infallible;
use std::sync::Arc;

use super::limits::allowed::{Allowed, region};
use super::score::field::Gathered;
use crate::answer::Exclusion;
use crate::answer::{Caveat, RatedCandidate};
use crate::base::progress::Progress;
use crate::base::quantity::Score;
use crate::base::stage::{Replaced, Same, StageInputs};
use crate::engine::network::Position;
use crate::engine::network::{ClassSet, Spot};
use crate::engine::search::{Algorithm, Limits, Region, Request, Site};
use crate::study::{Area, AreaRole, CandidateId, Candidates};
use crate::study::{Candidate, Condition, Status};

/// What the candidates' ranks depend on.
#[derive(PartialEq)]
pub struct CandidateInputs {
    /// The score.
    pub field: Same<Gathered>,
    /// Where a site may stand.
    pub allowed: Same<Allowed>,
    /// The classes of road that a lot may lie on.
    pub classes: ClassSet,
    /// The lots.
    pub lots: Candidates,
    /// What their columns have to meet.
    pub conditions: Vec<Condition>,
    /// They need not be as good as the own sites.
    pub are_spared: bool,
    /// Those with a cost are rated too.
    pub areas: Arc<Vec<Area>>,
    /// The best site's score.
    pub best: Option<Score>,
}

/// The candidates that are on the map, and a warning of the others.
pub struct Rated {
    /// By rank.
    pub candidates: Vec<RatedCandidate<Site>>,
    /// Names the candidates that are off the map, if any are.
    pub caveat: Option<Caveat>,
}

impl StageInputs for CandidateInputs {
    type Output = Rated;
    type Error = Infallible;

    fn work_out(&self, _: Replaced<Self>, _: &Progress) -> Result<Rated, Infallible> {
        let priced = self
            .areas
            .iter()
            .filter(|area| area.role == AreaRole::Within && area.cost.is_some());
        let priced: Vec<_> = priced
            .map(|area| {
                (
                    area,
                    Region::new(self.field.inputs.map.network.space, &area.outlines),
                )
            })
            .collect();
        let mut candidates = self.rate_lots(&priced);
        candidates.extend(self.rate_areas(priced));
        rank(&mut candidates);
        Ok(Rated {
            candidates,
            caveat: self.off_map(),
        })
    }
}

impl CandidateInputs {
    fn rated(
        &self,
        limits: &Limits,
        name: &str,
        spot: Spot,
        score: Score,
        cost: Option<f64>,
    ) -> RatedCandidate<Site> {
        let network = &self.field.inputs.map.network;
        let allowed = limits.allow(network, spot);
        RatedCandidate {
            name: name.to_owned(),
            id: None,
            location: Site { spot, score },
            rank: 0,
            gap: score - self.best.unwrap_or(score),
            cost,
            on_skyline: false,
            allowed,
            exclusion: (!allowed).then_some(Exclusion::NotAllowed),
            to_road: network.space.length(0.0),
        }
    }

    /// A lot with no cost takes that of the area that it lies in.
    fn rate_lots(&self, priced: &[(&Area, Region)]) -> Vec<RatedCandidate<Site>> {
        let map = &self.field.inputs.map;
        let on_map = self
            .lots
            .iter()
            .filter(|(_, lot)| map.network.admits(lot.position));
        let lots: Vec<_> = on_map
            .filter_map(|(id, lot)| Some((id, lot, map.snap(lot.position)?)))
            .collect();
        let spots: Vec<Spot> = lots.iter().map(|(.., snap)| snap.spot).collect();
        let scores = self.field.surface.scores_at(&spots);
        let limits = Limits {
            classes: self.classes,
            only: None,
            ..self.allowed.limits.clone()
        };
        let like_mine = self.like_mine(&spots);
        let mut rated = Vec::new();
        for (((id, lot, snap), score), is_like_mine) in lots.into_iter().zip(scores).zip(like_mine)
        {
            let exclusion = self
                .by_its_own_facts(lot)
                .or_else(|| {
                    (!limits.allow_lot(&map.network, lot.position, &snap))
                        .then(|| self.why_not_allowed(&limits, lot.position, snap.spot))
                })
                .or((!is_like_mine).then_some(Exclusion::UnlikeMine));
            let area_cost = || {
                priced
                    .iter()
                    .find(|(_, region)| region.covers(lot.position))?
                    .0
                    .cost
            };
            rated.push(RatedCandidate {
                id: Some(id),
                to_road: snap.gap,
                allowed: exclusion.is_none(),
                exclusion,
                ..self.rated(
                    &limits,
                    &lot.name,
                    snap.spot,
                    score,
                    lot.cost.or_else(area_cost),
                )
            });
        }
        rated
    }

    /// Which of the limits rules out a lot at `position`, whose road is at `spot`.
    fn why_not_allowed(&self, limits: &Limits, position: Position, spot: Spot) -> Exclusion {
        let network = &self.field.inputs.map.network;
        let avoided = self.areas.iter().find(|area| {
            area.role == AreaRole::Avoid
                && Region::new(network.space, &area.outlines).covers(position)
        });
        if let Some(area) = avoided {
            Exclusion::InAvoidedArea(area.name.clone())
        } else if limits.too_near.contains(network, spot) {
            Exclusion::TooNear
        } else if limits
            .within
            .as_ref()
            .is_some_and(|region| !region.covers(position))
        {
            Exclusion::OutsideTheAreas
        } else {
            Exclusion::NotAllowed
        }
    }

    /// What rules a lot out wherever it lies.
    fn by_its_own_facts(&self, lot: &Candidate) -> Option<Exclusion> {
        if lot.is_withdrawn {
            return Some(Exclusion::Withdrawn);
        }
        let mut conditions = self.conditions.iter();
        let Some(failed) = conditions.find(|condition| !condition.holds_for(lot)) else {
            return (lot.review.status == Status::Rejected).then_some(Exclusion::Rejected);
        };
        Some(if failed.is_unknown_for(lot) {
            Exclusion::Unknown(failed.clone())
        } else {
            Exclusion::Fails(failed.clone())
        })
    }

    /// Whether each spot is as good as the own sites, by the very figure that is shown for it.
    fn like_mine(&self, spots: &[Spot]) -> Vec<bool> {
        let (Some((model, share)), false) = (&self.allowed.like_mine, self.are_spared) else {
            return vec![true; spots.len()];
        };
        let needed = share * model.own.doorways.len() as f64 - 1e-9;
        model
            .features_at(spots)
            .iter()
            .map(|features| model.stores_matched(features) as f64 >= needed)
            .collect()
    }

    /// The best point of each area.
    fn rate_areas(&self, priced: Vec<(&Area, Region)>) -> Vec<RatedCandidate<Site>> {
        if priced.is_empty() {
            return Vec::new();
        }
        // Each area in turn replaces the study's own "within" limit. The other limits still apply.
        let mut limits = Limits {
            within: None,
            avoid: region(
                self.field.inputs.map.network.space,
                self.areas.iter(),
                AreaRole::Avoid,
            ),
            classes: self.allowed.limits.classes,
            too_near: self.allowed.limits.too_near.clone(),
            only: self.allowed.limits.only.clone(),
        };
        let best_of = |(area, region): (&Area, Region)| {
            limits.within = Some(region);
            let (sites, _) = self
                .field
                .surface
                .search(Request::best(Algorithm::Aep, &limits));
            sites
                .first()
                .map(|site| self.rated(&limits, &area.name, site.spot, site.score, area.cost))
        };
        priced.into_iter().filter_map(best_of).collect()
    }

    fn off_map(&self) -> Option<Caveat> {
        let network = &self.field.inputs.map.network;
        let lots = self
            .lots
            .iter()
            .filter(|(_, lot)| !network.admits(lot.position));
        let ids: Vec<CandidateId> = lots.map(|(id, _)| id).collect();
        (!ids.is_empty()).then_some(Caveat::CandidatesOffMap(ids))
    }
}

fn rank(candidates: &mut [RatedCandidate<Site>]) {
    // An unknown cost counts as endless, which keeps the candidate off the skyline.
    let cost = |rated: &RatedCandidate<Site>| rated.cost.unwrap_or(f64::INFINITY);
    candidates.sort_by(|a, b| {
        b.allowed
            .cmp(&a.allowed)
            .then(a.fails_a_condition().cmp(&b.fails_a_condition()))
            .then(a.location.score.total_cmp(&b.location.score))
            .then(cost(a).total_cmp(&cost(b)))
    });
    // NaN equals nothing, so the first candidate cannot tie with this starting value.
    let mut cheapest = (f64::INFINITY, Score(f64::NAN));
    for (rated, rank) in candidates.iter_mut().zip(1..) {
        let here = (cost(rated), rated.location.score);
        rated.rank = rank;
        // Two with the same cost and score do not beat each other, so both stay.
        rated.on_skyline = rated.allowed && (here.0 < cheapest.0 || here == cheapest);
        if rated.on_skyline {
            cheapest = here;
        }
    }
}
