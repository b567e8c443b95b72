//! The road that is too near to the places that a site must keep away from.

use std::convert::Infallible;
use std::sync::Arc;

use rayon::prelude::*;

use crate::answer::KeptAway;
use crate::base::progress::Progress;
use crate::base::stage::{Replaced, Same, StageInputs};
use crate::engine::network::{Position, Spot, Ticks, Vicinity};
use crate::engine::search::Map;
use crate::solver::grouping::Grouping;
use crate::study::{Groups, PlaceKey, Places, Selector};

/// What that road depends on. Editing any other place leaves it as it is.
#[derive(PartialEq)]
pub struct KeepAwayInputs {
    map: Same<Map>,
    rules: Vec<Rule>,
}

#[derive(PartialEq)]
struct Rule {
    selector: Selector,
    distance: Ticks,
    /// Those on the map.
    places: Vec<(PlaceKey, Position)>,
}

impl KeepAwayInputs {
    pub fn new(map: &Same<Map>, places: &Places, groups: &Groups, grouping: &Grouping) -> Self {
        let on_map = |&key: &PlaceKey| {
            Some((key, places.get(key)?.position)).filter(|&(_, door)| map.network.admits(door))
        };
        let rules = groups
            .iter()
            .zip(&grouping.members)
            .filter_map(|(group, members)| {
                let distance = map.network.ticks(group.rules.keep_away?);
                Some(Rule {
                    selector: group.selector.clone(),
                    distance,
                    places: members.iter().filter_map(on_map).collect(),
                })
            });
        Self {
            map: map.clone(),
            rules: rules.collect(),
        }
    }
}

/// The places to keep away from, and the road that they close.
pub struct KeepAway {
    /// By rising key.
    pub places: Arc<Vec<KeptAway>>,
    /// What all the rules close together.
    pub too_near: Arc<Vicinity>,
    /// Each rule's spots, with its distance.
    pub rules: Vec<(Selector, Vec<(Spot, Ticks)>)>,
}

impl StageInputs for KeepAwayInputs {
    type Output = KeepAway;
    type Error = Infallible;

    fn work_out(&self, _: Replaced<Self>, _: &Progress) -> Result<KeepAway, Infallible> {
        let on_road = |&(key, position): &(PlaceKey, Position)| {
            Some(KeptAway {
                key,
                position,
                snap: self.map.snap(position)?,
            })
        };
        let mut places = Vec::new();
        let mut rules = Vec::new();
        for rule in &self.rules {
            let own: Vec<KeptAway> = rule.places.par_iter().filter_map(on_road).collect();
            rules.push((
                rule.selector.clone(),
                own.iter()
                    .map(|place| (place.snap.spot, rule.distance))
                    .collect::<Vec<_>>(),
            ));
            places.extend(own);
        }
        // A place may fall under several rules, and is listed once.
        places.sort_by_key(|place| place.key);
        places.dedup_by_key(|place| place.key);
        let too_near = Vicinity::new(
            &self.map.network,
            rules.iter().flat_map(|(_, centres)| centres).copied(),
        );
        Ok(KeepAway {
            places: Arc::new(places),
            too_near: Arc::new(too_near),
            rules,
        })
    }
}
