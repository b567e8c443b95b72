//! The last stage: the reasons and the routes of the sites in focus.

use std::cell::LazyCell;
use std::convert::Infallible;
use std::sync::Arc;

use crate::answer::{
    Findings, KeptAway, Location, PeoplePull, Reasons, Restrictions, TaggedPlace, TaggedPlaces,
};
use crate::base::progress::Progress;
use crate::base::stage::{Replaced, Same, StageInputs};
use crate::engine::network::{Routes, Traffic};
use crate::engine::search::Map;
use crate::solver::setting::Setting;
use crate::study::SiteRef;

const MOST_ROUTES: usize = 12;

/// What the reasons depend on.
#[derive(PartialEq)]
pub struct ReasonInputs {
    map: Same<Map>,
    tagged: Same<TaggedPlaces>,
    kept_away: Same<Vec<KeptAway>>,
    people_pull: Option<Same<PeoplePull>>,
    /// The site in focus, then the one that it is compared with.
    sites: Vec<(SiteRef, Location)>,
    routes: bool,
}

impl ReasonInputs {
    pub fn new(
        setting: &Setting,
        tagged: &Arc<TaggedPlaces>,
        limits: &Restrictions,
        pull: Option<&Arc<PeoplePull>>,
        found: &Findings,
    ) -> Self {
        let selection = setting.study.selection;
        let focus = if found.location(selection.focus).is_some() {
            selection.focus
        } else {
            SiteRef::BEST
        };
        let sites =
            std::iter::once(focus).chain(selection.versus.filter(|&versus| versus != focus));
        Self {
            map: setting.map.clone(),
            tagged: Same::of(tagged),
            kept_away: Same::of(&limits.kept_away),
            people_pull: pull.map(Same::of),
            sites: sites
                .map_while(|site| Some((site, found.location(site)?.clone())))
                .collect(),
            routes: selection.routes,
        }
    }
}

impl StageInputs for ReasonInputs {
    type Output = Vec<Reasons>;
    type Error = Infallible;

    fn work_out(&self, _: Replaced<Self>, _: &Progress) -> Result<Vec<Reasons>, Infallible> {
        let explained = |(site, location): &(SiteRef, Location)| {
            Reasons::new(
                &self.map,
                &self.tagged,
                &self.kept_away,
                *site,
                location.clone(),
            )
            .with_people(self.people_pull.as_ref().map(|pull| &*pull.0))
        };
        let mut all: Vec<Reasons> = self.sites.iter().map(explained).collect();
        if self.routes
            && let Some(first) = all.first_mut()
        {
            let site = [first.location.spot];
            let routes_by = |traffic| Routes::new(&self.map.network, &site, traffic);
            let two_way = LazyCell::new(|| routes_by(Traffic::Ignored));
            let directed = LazyCell::new(|| routes_by(Traffic::Obeyed));
            let route = |place: &TaggedPlace| match self.map.network.heeded(place.traffic()) {
                Traffic::Ignored => two_way.shape_from(place.snap.spot),
                Traffic::Obeyed => directed.shape_from(place.snap.spot),
            };
            let foremost = first
                .order
                .iter()
                .copied()
                .filter(|&place| first.in_reach[place])
                .take(MOST_ROUTES);
            first.routes = foremost
                .map(|place| (place, route(&self.tagged[place])))
                .collect();
        }
        Ok(all)
    }
}
