//! The study's areas and road classes as limits on the search, and what is wrong with them.

use std::sync::Arc;

use crate::network::{ClassSet, Space};
use crate::search::{Limits, Map, Region, Request};
use crate::study::{Area, AreaRole, Measure, Warning, WarningKind};
use crate::wording::{counted, some_of};

pub struct Allowed {
    areas: Arc<Vec<Area>>,
    pub limits: Limits,
    pub open_slots: Option<Arc<[bool]>>,
    pub warnings: Vec<Warning>,
}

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

impl Allowed {
    pub fn refresh<'a>(
        slot: &'a mut Option<Self>,
        map: &Map,
        areas: &Arc<Vec<Area>>,
        classes: ClassSet,
    ) -> &'a Self {
        slot.take_if(|known| !Arc::ptr_eq(&known.areas, areas) || known.limits.classes != classes);
        slot.get_or_insert_with(|| Self::new(map, areas, classes))
    }

    fn new(map: &Map, areas: &Arc<Vec<Area>>, classes: ClassSet) -> Self {
        let space = map.network.space;
        let mut warnings = Vec::new();
        let mut empty = Vec::new();
        for area in areas.iter() {
            let region = Region::new(space, &area.outlines);
            if let Some(at) = region.self_crossing() {
                let message = format!(
                    "The boundary of “{}” crosses itself. Each loop counts as inside, and where two loops overlap, as outside.",
                    area.name
                );
                warnings.push(Warning::new(WarningKind::SelfCrossingArea, message).at(at));
            }
            if !(Limits {
                within: Some(region),
                ..Limits::default()
            })
            .allow_any(map)
            {
                empty.push(area);
            }
        }
        if let Some(first) = empty.first() {
            let message = format!(
                "No road that could hold a site lies in {}.",
                some_of(empty.iter().map(|area| format!("“{}”", area.name)))
            );
            warnings.push(
                Warning::new(WarningKind::EmptyArea, message).at(first
                    .outlines
                    .iter()
                    .flatten()
                    .flatten()
                    .next()
                    .copied()),
            );
        }
        let [within, avoid] =
            [AreaRole::Within, AreaRole::Avoid].map(|role| region(space, areas.iter(), role));
        let limits = Limits {
            within,
            avoid,
            classes,
        };
        Self {
            areas: areas.clone(),
            open_slots: limits.open_slots(map).map(Into::into),
            limits,
            warnings,
        }
    }
}

/// Says so when fewer sites were found than asked for.
pub fn shortfall(map: &Map, request: &Request, found: usize) -> Option<Warning> {
    let spacing = Measure {
        unit: map.network.unit,
        miles: false,
    }
    .show(request.spacing);
    let message = match found {
        _ if found >= request.count => return None,
        0 => "The areas and road classes leave no road for a site.".to_owned(),
        _ => format!(
            "There is room for only {} of the {} asked for, at a spacing of {spacing}.",
            counted(found, "site"),
            request.count
        ),
    };
    Some(Warning::new(WarningKind::FewerSites, message))
}
