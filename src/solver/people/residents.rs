//! The homes, put on the roads.

use std::convert::Infallible;
use std::sync::Arc;

use rayon::prelude::*;

use crate::answer::Caveat;
use crate::base::progress::Progress;
use crate::base::quantity::{Length, People, Unit};
use crate::base::stage::{Replaced, Same, StageInputs};
use crate::engine::market::{Crowd, Home, Homes, Resident};
use crate::engine::network::{Network, Position, Ticks};
use crate::engine::search::Map;

/// People are counted in steps of this, so that their sums are exact in any order.
const GRAIN: f64 = 1.0 / (1 << 20) as f64;

/// What the homes' spots depend on.
#[derive(PartialEq)]
pub struct ResidentInputs {
    map: Same<Map>,
    homes: Same<Homes>,
    /// A polygon wider than this is spread over its roads.
    widest: Option<Length>,
}

impl ResidentInputs {
    /// With no reach, a polygon is wide beside the usual trip.
    pub fn new(map: &Same<Map>, homes: &Arc<Homes>, reach: Length) -> Self {
        Self {
            map: map.clone(),
            homes: Same::of(homes),
            widest: (!homes.wide.is_empty()).then(|| reach.map(|reach| reach / 2.0)),
        }
    }

    /// Where a home's people stand.
    fn doors<'a>(&'a self, number: usize, home: &'a Home) -> &'a [Position] {
        let wide = self
            .homes
            .wide
            .binary_search_by_key(&number, |wide| wide.home as usize)
            .ok()
            .map(|index| &self.homes.wide[index]);
        match wide.filter(|wide| Some(self.map.network.converted(wide.width)) > self.widest) {
            Some(wide) => &wide.points,
            None => std::slice::from_ref(&home.0),
        }
    }
}

/// The homes that are on the map.
pub struct Residents {
    /// Those with people in them.
    pub all: Arc<Vec<Resident>>,
    /// For each of those, the straight way from its door to its road.
    pub gaps: Vec<Length>,
    /// How many homes they are, the empty ones included.
    pub homes: usize,
    /// Their people.
    pub total: People,
    /// Of the homes that are off the map, and of those just past its edge.
    pub caveats: Vec<Caveat>,
}

impl StageInputs for ResidentInputs {
    type Output = Residents;
    type Error = Infallible;
    const KEPT: usize = 2;

    fn work_out(&self, _: Replaced<Self>, _: &Progress) -> Result<Residents, Infallible> {
        let network = &self.map.network;
        let (on_map, off_map): (Vec<_>, Vec<_>) = self
            .homes
            .all
            .iter()
            .enumerate()
            .partition(|(_, home)| network.admits(home.0));
        let on_roads = |&(number, home): &(usize, &'_ Home)| {
            let doors = self.doors(number, home);
            // A wide home's people are shared evenly among its doors.
            let people = People((home.1.0 / doors.len() as f64 / GRAIN).round() * GRAIN);
            let inhabited = if people.0 > 0.0 { &doors[..] } else { &[] };
            let snaps = inhabited.iter().filter_map(|&door| self.map.snap(door));
            snaps
                .map(|snap| {
                    (
                        Resident {
                            spot: snap.spot,
                            gap: walk(network, snap.gap),
                            people,
                        },
                        snap.gap,
                    )
                })
                .collect::<Vec<_>>()
        };
        let mut caveats = Vec::new();
        if !off_map.is_empty() {
            caveats.push(Caveat::HomesOffMap {
                homes: off_map.len(),
                people: off_map.iter().map(|(_, home)| home.1).sum(),
            });
        }
        caveats.extend(past_the_edge(network, &on_map));
        let (all, gaps) = on_map
            .par_iter()
            .with_min_len(64)
            .flat_map_iter(on_roads)
            .unzip();
        Ok(Residents {
            all: Arc::new(all),
            gaps,
            homes: on_map.len(),
            total: on_map.iter().map(|(_, home)| home.1).sum(),
            caveats,
        })
    }
}

/// Says so where many people crowd onto the last roads of a map that is cut out of a larger town.
fn past_the_edge(network: &Network, homes: &[(usize, &Home)]) -> Option<Caveat> {
    const MANY: f64 = 0.1;
    let all: People = homes.iter().map(|(_, home)| home.1).sum();
    let outside = homes
        .iter()
        .filter(|(_, home)| !network.bounds.contains(network.space.flatten(home.0)));
    let outside: People = outside.map(|(_, home)| home.1).sum();
    (outside.0 > MANY * all.0).then_some(Caveat::PeoplePastTheEdge { outside, all })
}

/// The way from a door to its road. It is nothing where lengths are the file's own.
fn walk(network: &Network, gap: Length) -> Ticks {
    if network.unit == Unit::File {
        0
    } else {
        network.ticks(gap)
    }
}

/// What the homes' trips depend on.
#[derive(PartialEq)]
pub struct CrowdInputs {
    /// The roads.
    pub map: Same<Map>,
    /// Where the trips begin.
    pub residents: Same<Residents>,
    /// The longest that counts.
    pub reach: Ticks,
}

impl StageInputs for CrowdInputs {
    type Output = Crowd;
    type Error = Infallible;
    /// One for the goal, and one for counting people where the goal has no reach.
    const KEPT: usize = 2;

    fn work_out(&self, _: Replaced<Self>, _: &Progress) -> Result<Crowd, Infallible> {
        Ok(Crowd::new(
            &self.map,
            self.residents.all.clone(),
            self.reach,
        ))
    }
}
