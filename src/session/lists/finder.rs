//! Where a search could go, beside the places: typed coordinates, a street or a town.

use std::collections::BTreeMap;

use crate::base::wording::folded;
use crate::engine::network::{Network, Position};
use crate::engine::towns::{self, ListedTown};
use crate::study::Backdrop;

const MOST_OF_A_KIND: usize = 3;

/// What choosing a match does.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum OnChoosing {
    Go(Position),
    /// It is off the map.
    Download(ListedTown),
}

/// One match.
#[derive(Debug, Clone, PartialEq)]
pub struct Found {
    /// What it is called.
    pub name: String,
    /// What it is, or what choosing it does.
    pub note: &'static str,
    /// How to get there.
    pub way: OnChoosing,
}

/// A map's streets and towns, each by its name without case or accents.
#[derive(Default)]
pub struct Finder {
    streets: Vec<(String, Found)>,
    towns: Vec<(String, Found)>,
}

impl Finder {
    /// A street is found at the middle of its longest edge.
    pub fn new(network: &Network, backdrop: &Backdrop) -> Self {
        let mut longest = BTreeMap::new();
        for id in network.main_edge_ids() {
            if let Some(name) = network.kind(id).name.as_deref() {
                let known = longest.entry(name).or_insert(id);
                *known = if network.edge(id).ticks > network.edge(*known).ticks {
                    id
                } else {
                    *known
                };
            }
        }
        let entry = |name: &str, note, position| {
            (
                folded(name),
                Found {
                    name: name.to_owned(),
                    note,
                    way: OnChoosing::Go(position),
                },
            )
        };
        Self {
            streets: longest
                .into_iter()
                .map(|(name, id)| {
                    entry(
                        name,
                        "street",
                        network.along(&network.measured_shape(id), 0.5),
                    )
                })
                .collect(),
            towns: backdrop
                .towns
                .iter()
                .map(|town| entry(&town.name, "town", town.position))
                .collect(),
        }
    }

    /// With no `network`, there is only the bundled list of towns.
    pub fn find(&self, query: &str, network: Option<&Network>) -> Vec<Found> {
        let plain = folded(query.trim());
        if plain.chars().count() < 3 {
            return Vec::new();
        }
        let best_of = |entries: &[(String, Found)]| {
            let mut matches: Vec<_> = entries
                .iter()
                .filter_map(|(name, found)| Some((name.find(&plain)?, name.len(), found)))
                .collect();
            // Names that start with the query come first, and then the shortest, which match most
            // fully.
            matches.sort_by_key(|&(at, length, _)| (at > 0, length));
            matches
                .into_iter()
                .take(MOST_OF_A_KIND)
                .map(|(.., found)| found.clone())
                .collect::<Vec<_>>()
        };
        let own_towns = best_of(&self.towns);
        let mut listed: Vec<Found> = towns::named(&plain)
            .iter()
            .map(|town| listed_town(town, network))
            .collect();
        listed.sort_by_key(|found| matches!(found.way, OnChoosing::Download(_)));
        // The map's own towns win over listed ones that lie on it, which could repeat them.
        listed.retain(|found| matches!(found.way, OnChoosing::Download(_)) || own_towns.is_empty());
        listed.truncate(MOST_OF_A_KIND);
        let (near, far): (Vec<_>, Vec<_>) = listed
            .into_iter()
            .partition(|found| matches!(found.way, OnChoosing::Go(_)));
        let typed = network.and_then(|network| coordinates(query, network));
        typed
            .into_iter()
            .chain(own_towns)
            .chain(near)
            .chain(best_of(&self.streets))
            .chain(far)
            .collect()
    }
}

fn listed_town(town: &ListedTown, network: Option<&Network>) -> Found {
    let name = format!("{}, {}", town.name, town.region);

    if network.is_some_and(|network| network.space.is_globe() && network.admits(town.position)) {
        return Found {
            name,
            note: "town",
            way: OnChoosing::Go(town.position),
        };
    }
    Found {
        name,
        note: "download",
        way: OnChoosing::Download(*town),
    }
}

/// Latitude comes first, unless only the other order lies on the map.
fn coordinates(query: &str, network: &Network) -> Option<Found> {
    let is_globe = network.space.is_globe();
    let usual = crate::import::coordinate_pair(query.trim(), !is_globe)?;
    let readings = [usual, Position::new(usual.y, usual.x)]
        .into_iter()
        .filter(|position| !is_globe || position.fits_degrees());
    let position = readings
        .clone()
        .find(|&position| network.admits(position))
        .or(readings.clone().next())?;
    Some(Found {
        name: network.space.describe(position),
        note: "point",
        way: OnChoosing::Go(position),
    })
}
