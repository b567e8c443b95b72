//! The areas and road classes as limits on the search, and what is wrong with them.

use std::convert::Infallible;
use std::sync::Arc;

use super::keep_away::KeepAway;
use crate::answer::Caveat;
use crate::base::progress::Progress;
use crate::base::stage::{Replaced, Same, StageInputs};
use crate::engine::lookalike::Model;
use crate::engine::network::{ClassSet, Space, Vicinity};
use crate::engine::search::{Limits, Map, Region};
use crate::study::{Area, AreaRole, Selector};

/// What decides where a site may stand.
#[derive(PartialEq)]
pub struct AllowedInputs {
    /// The roads.
    pub map: Same<Map>,
    /// Those to search in, and those to avoid.
    pub areas: Arc<Vec<Area>>,
    /// The classes of road that may hold a site.
    pub classes: ClassSet,
    /// The places to keep a distance from.
    pub keep_away: Same<KeepAway>,
    /// The model, and the share of the own stores' sites that a site must be as good as.
    pub like_mine: Option<(Same<Model>, f64)>,
}

/// Where a site may stand.
pub struct Allowed {
    /// As the search asks it.
    pub limits: Limits,
    /// The model, and the share of the own stores' sites that a site must be as good as.
    pub like_mine: Option<(Same<Model>, f64)>,
    /// As the heat shows it; `None` with no areas or distances to keep.
    pub open_slots: Option<Arc<[bool]>>,
    /// The keep-away rule that leaves no road, or all of them if it takes all.
    pub blamed: Vec<Selector>,
    /// Of areas that cross themselves or hold no road.
    pub caveats: Vec<Caveat>,
}

impl StageInputs for AllowedInputs {
    type Output = Allowed;
    type Error = Infallible;

    fn work_out(&self, _: Replaced<Self>, _: &Progress) -> Result<Allowed, Infallible> {
        let region = |role| region(self.map.network.space, self.areas.iter(), role);
        let only = self
            .like_mine
            .as_ref()
            .and_then(|(model, share)| model.good_roads(*share))
            .map(Arc::new);
        let limits = |too_near| Limits {
            within: region(AreaRole::Within),
            avoid: region(AreaRole::Avoid),
            classes: self.classes,
            too_near,
            only: only.clone(),
        };
        let all = limits(self.keep_away.too_near.clone());
        let mut blamed = Vec::new();
        if !self.keep_away.too_near.is_empty()
            && !all.allow_any(&self.map)
            && limits(Arc::default()).allow_any(&self.map)
        {
            let rules = self
                .keep_away
                .rules
                .iter()
                .filter(|(_, centres)| !centres.is_empty());
            let closes_all = |centres: &[_]| {
                !limits(Arc::new(Vicinity::new(
                    &self.map.network,
                    centres.iter().copied(),
                )))
                .allow_any(&self.map)
            };
            let alone = rules.clone().find(|(_, centres)| closes_all(centres));
            blamed = alone.map_or_else(|| rules.collect(), |rule| vec![rule]);
        }
        Ok(Allowed {
            open_slots: all.open_slots(&self.map).map(Into::into),
            limits: all,
            like_mine: self.like_mine.clone(),
            blamed: blamed
                .into_iter()
                .map(|(selector, _)| selector.clone())
                .collect(),
            caveats: area_caveats(&self.map, &self.areas),
        })
    }
}

/// All the areas of one role as one region, if there are any.
pub fn region<'a>(
    space: Space,
    areas: impl IntoIterator<Item = &'a Area>,
    role: AreaRole,
) -> Option<Region> {
    let mut outlines = areas
        .into_iter()
        .filter(|area| area.role == role)
        .flat_map(|area| &area.outlines)
        .peekable();
    outlines
        .peek()
        .is_some()
        .then(|| Region::new(space, outlines))
}

fn area_caveats(map: &Map, areas: &[Area]) -> Vec<Caveat> {
    let mut caveats = Vec::new();
    let mut empty = Vec::new();
    for area in areas {
        let region = Region::new(map.network.space, &area.outlines);
        if let Some(at) = region.self_crossing() {
            caveats.push(Caveat::SelfCrossingArea(area.name.clone(), at));
        }
        let inside = Limits {
            within: Some(region),
            ..Limits::default()
        };
        if !inside.allow_any(map) {
            empty.push(area);
        }
    }
    if let Some(first) = empty.first() {
        let corner = first.outlines.iter().flatten().flatten().next().copied();
        caveats.push(Caveat::EmptyAreas(
            empty.iter().map(|area| area.name.clone()).collect(),
            corner,
        ));
    }
    caveats
}
