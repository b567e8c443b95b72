//! The homes, put on the roads.

use std::convert::Infallible;
use std::sync::Arc;

use rayon::prelude::*;

use crate::answer::{Caveat, HomeDoor};
use crate::base::progress::Progress;
use crate::base::quantity::{Length, People};
use crate::base::stage::{Replaced, Same, StageInputs};
use crate::engine::market::Blend;
use crate::engine::market::{Crowd, Home, Homes, Resident};
use crate::engine::network::{Network, Position, Ticks};
use crate::engine::search::Map;

/// People are counted in steps of this, so that their sums are exact in any order.
const GRAIN: f64 = 1.0 / (1 << 20) as f64;

/// What the homes' spots depend on.
#[derive(Clone, PartialEq)]
pub struct ResidentInputs {
    map: Same<Map>,
    homes: Same<Homes>,
    /// A polygon wider than this is spread over its roads.
    widest: Option<Length>,
    /// Which of the homes' counts drive the goal.
    blend: Blend,
}

impl ResidentInputs {
    /// A polygon is wide beside the smallest ring, which would else hold all its people or none.
    pub fn new(map: &Same<Map>, homes: &Arc<Homes>, blend: Blend, smallest_ring: Length) -> Self {
        Self {
            map: map.clone(),
            homes: Same::of(homes),
            blend,
            widest: (!homes.wide.is_empty()).then(|| smallest_ring.map(|reach| reach / 2.0)),
        }
    }

    fn demand_at(&self, home: usize) -> People {
        self.blend.of(|count| self.homes.count(count, home))
    }

    /// A home's doors, each with its straight gap to the road. One that counts nothing has none.
    fn on_roads(&self, home: usize) -> Vec<(HomeDoor, Length)> {
        if (0..=self.homes.counts.len()).all(|count| self.homes.count(count, home).0 == 0.0) {
            return Vec::new();
        }
        let doors = self.doors(home, &self.homes.all[home]);
        // A wide home's people are shared evenly among its doors.
        let share = (doors.len() as f64).recip();
        let snaps = doors.iter().filter_map(|&door| self.map.snap(door));
        snaps
            .map(|snap| {
                (
                    HomeDoor {
                        home,
                        share,
                        spot: snap.spot,
                        gap: self.map.network.walk(snap.gap),
                    },
                    snap.gap,
                )
            })
            .collect()
    }

    /// In the tree's order, in which every pass meets them, so that it reads their figures from memory in runs.
    fn all_on_roads(
        &self,
        homes: &[(usize, Home)],
        progress: &Progress,
    ) -> Vec<(HomeDoor, Length)> {
        const STRIPS: f64 = 255.0;
        // Neighbours look at the same roads, so they are taken together, strip by strip across the map.
        let network = &self.map.network;
        let cell = |(number, home): &(usize, Home)| {
            let at = (network.space.flatten(home.0) - network.bounds.min)
                / (network.bounds.diagonal() / STRIPS);
            ([at.y, at.x].map(|strips| strips as u8), *number as u32)
        };
        let mut order: Vec<([u8; 2], u32)> = homes.par_iter().map(cell).collect();
        order.par_sort_unstable();
        // An edit does not stop this, since its answer would need the same work.
        _ = progress.begin("Putting the homes on the roads", order.len());
        let mut doors: Vec<_> = order
            .par_chunks(256)
            .flat_map_iter(|some| {
                _ = progress.advance(some.len());
                some.iter()
                    .flat_map(|&(_, number)| self.on_roads(number as usize))
            })
            .collect();
        _ = progress.begin("Searching the roads", 0);
        doors.par_sort_by_cached_key(|(door, _)| {
            (
                self.map.tree.rank(door.spot.edge),
                door.spot.offset,
                door.home,
            )
        });
        doors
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
    /// The doors of all the homes that have any count.
    pub doors: Arc<Vec<HomeDoor>>,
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

    fn work_out(&self, _: Replaced<Self>, progress: &Progress) -> Result<Residents, Infallible> {
        let network = &self.map.network;
        let counted =
            |(number, home): (usize, &Home)| (number, Home(home.0, self.demand_at(number)));
        let (on_map, off_map): (Vec<_>, Vec<_>) = self
            .homes
            .all
            .iter()
            .enumerate()
            .map(counted)
            .partition(|(_, home)| network.admits(home.0));
        let mut caveats = Vec::new();
        if !off_map.is_empty() {
            caveats.push(Caveat::HomesOffMap {
                homes: off_map.len(),
                people: off_map.iter().map(|(_, home)| home.1).sum(),
            });
        }
        caveats.extend(past_the_edge(network, &on_map));

        let doors = self.all_on_roads(&on_map, progress);
        let mut all = Vec::new();
        let mut gaps = Vec::new();
        for &(door, gap) in &doors {
            let people = People((self.demand_at(door.home).0 * door.share / GRAIN).round() * GRAIN);
            if people.0 > 0.0 {
                all.push(Resident {
                    spot: door.spot,
                    gap: door.gap,
                    people,
                });
                gaps.push(gap);
            }
        }
        Ok(Residents {
            all: Arc::new(all),
            gaps,
            doors: Arc::new(doors.into_iter().map(|(door, _)| door).collect()),
            homes: on_map.len(),
            total: on_map.iter().map(|(_, home)| home.1).sum(),
            caveats,
        })
    }
}

/// Says so where many people crowd onto the last roads of a map that is cut out of a larger town.
fn past_the_edge(network: &Network, homes: &[(usize, Home)]) -> Option<Caveat> {
    const MANY: f64 = 0.1;
    let all: People = homes.iter().map(|(_, home)| home.1).sum();
    let outside = homes
        .iter()
        .filter(|(_, home)| !network.bounds.contains(network.space.flatten(home.0)));
    let outside: People = outside.map(|(_, home)| home.1).sum();
    (outside.0 > MANY * all.0).then_some(Caveat::PeoplePastTheEdge { outside, all })
}

/// What the homes' trips depend on.
#[derive(Clone, PartialEq)]
pub struct CrowdInputs {
    /// The roads.
    pub map: Same<Map>,
    /// Where the trips begin.
    pub residents: Same<Residents>,
    /// The longest that counts.
    pub reach: Ticks,
    /// Otherwise it is only asked who is near some spots.
    pub is_for_heat: bool,
}

impl StageInputs for CrowdInputs {
    type Output = Crowd;
    type Error = Infallible;
    /// One for the goal, and one for counting people where the goal has no reach.
    const KEPT: usize = 2;

    fn work_out(&self, _: Replaced<Self>, _: &Progress) -> Result<Crowd, Infallible> {
        let residents = self.residents.all.clone();
        Ok(if self.is_for_heat {
            Crowd::new(&self.map, residents, self.reach)
        } else {
            Crowd::for_spots(&self.map, residents, self.reach)
        })
    }
}
