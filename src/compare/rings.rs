//! What lies within each ring of a site. It goes by road distances, and never by a ring's polygon.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use rayon::prelude::*;

use crate::answer::{Answer, ExistingStore};
use crate::base::quantity::{Length, People};
use crate::engine::catchment::Catchment;
use crate::engine::market::Side;
use crate::engine::network::{Spot, Ticks, Traffic};
use crate::study::PlaceKey;

/// With no people, this many of the largest tagged groups are counted.
const MOST_GROUPS: usize = 4;

/// What is within one reach of a site.
#[derive(Debug, Clone, PartialEq)]
pub struct Ring {
    pub reach: Length,
    /// Each count of the people file.
    pub counts: Vec<People>,
    /// How many of the people file's points those are at.
    pub points: usize,
    /// For each mean of the people file, the sum of its values times their weights, and that of the weights.
    weighed: Vec<[f64; 2]>,
    pub rivals: usize,
    /// With no people, the places of each of the largest tagged groups, from their doors. Scripts are given these.
    pub tagged: Vec<usize>,
    /// The same by the trips that the score and a site's card go by, so that no page disagrees with the card.
    pub as_scored: Vec<usize>,
}

impl Ring {
    /// Whether its counts rest on so few and such large points that one more or less would change them much.
    pub fn is_rough(&self, answer: &Answer) -> bool {
        const FEW: usize = 5;
        const COARSE: f64 = 300.0;
        let is_coarse = |population: &crate::answer::Population| {
            population.total.0 > COARSE * population.doors.len() as f64
        };
        self.points < FEW && answer.population.as_ref().is_some_and(is_coarse)
    }

    /// What drives the goal.
    pub fn people(&self, answer: &Answer) -> Option<People> {
        if self.counts.is_empty() {
            return None;
        }
        let question = &answer.study.question;
        let homes = answer.study.data.homes.as_ref()?;
        Some(
            homes
                .blend(question.count.as_deref(), &question.blend)
                .of(|count| self.counts[count]),
        )
    }

    /// One of the people file's means, weighted by what drives the goal, over the homes that have it.
    pub fn mean(&self, mean: usize) -> Option<f64> {
        let [sum, weight] = *self.weighed.get(mean)?;
        (weight > 0.0).then(|| sum / weight)
    }
}

/// What lies around a site.
#[derive(Debug, Clone, PartialEq, Default)]
pub struct Neighbours {
    /// From the inside out.
    pub rings: Vec<Ring>,
    /// Two-way by road, from door to door. A store is not its own nearest.
    pub nearest_own: Option<(PlaceKey, Length)>,
    /// Likewise.
    pub nearest_rival: Option<(PlaceKey, Length)>,
}

/// A site to look around.
pub struct Door {
    pub spot: Spot,
    /// The straight way from there to its door.
    pub gap: Length,
    /// The store that it is, if it is one.
    pub store: Option<PlaceKey>,
}

/// The neighbours of each site, and the names of the tagged groups that were counted.
pub fn around(answer: &Answer, sites: &[Door]) -> (Vec<Neighbours>, Vec<String>) {
    let groups = largest_groups(answer);
    let homes = answer
        .population
        .as_ref()
        .and(answer.study.data.homes.as_ref());
    let ring = |reach| Ring {
        reach,
        counts: vec![People(0.0); homes.map_or(0, |homes| homes.counts.len() + 1)],
        points: 0,
        weighed: vec![[0.0; 2]; homes.map_or(0, |homes| homes.means.len())],
        rivals: 0,
        tagged: vec![0; groups.len()],
        as_scored: vec![0; groups.len()],
    };
    let blank = Neighbours {
        rings: answer.rings().into_iter().map(ring).collect(),
        ..Neighbours::default()
    };
    let mut survey = Survey {
        answer,
        sites,
        found: vec![blank; sites.len()],
    };
    survey.count_homes();
    survey.count_tagged(&groups);
    survey.find_stores(Side::Own);
    survey.find_stores(Side::Rival);
    (
        survey.found,
        groups
            .iter()
            .map(|&group| answer.places.group_names[group as usize].clone())
            .collect(),
    )
}

fn largest_groups(answer: &Answer) -> Vec<u32> {
    if answer.population.is_some() {
        return Vec::new();
    }
    let mut sizes = BTreeMap::<u32, usize>::new();
    for place in answer.places.tagged.iter() {
        *sizes.entry(place.group).or_default() += 1;
    }
    let mut groups: Vec<u32> = sizes.keys().copied().collect();
    groups.sort_by_key(|group| Reverse(sizes[group]));
    groups.truncate(MOST_GROUPS);
    groups
}

struct Survey<'a> {
    answer: &'a Answer,
    sites: &'a [Door],
    found: Vec<Neighbours>,
}

impl Survey<'_> {
    /// Calls `visit` for each site and each origin within its widest ring, with the origin's number and its
    /// trip. An origin comes with the way from its door to its road.
    fn each_in_reach(
        &mut self,
        origins: &[(Spot, Ticks)],
        traffic: Traffic,
        visit: impl Fn(&Door, &mut Neighbours, usize, Ticks) + Sync,
    ) {
        let map = &self.answer.map;
        let Some(widest) = self.answer.rings().pop() else {
            return;
        };
        if origins.is_empty() {
            return;
        }
        let widest = map.network.ticks(widest);
        let reaching = origins
            .iter()
            .zip(0..)
            .filter_map(|(&(spot, gap), number)| Some((number, spot, widest.checked_sub(gap)?)));
        let catchment = Catchment::for_spots(map, traffic, reaching);
        let batch = catchment.spots_at_once();
        for (sites, found) in self.sites.chunks(batch).zip(self.found.chunks_mut(batch)) {
            let spots: Vec<Spot> = sites.iter().map(|site| site.spot).collect();
            let each = sites.par_iter().zip(found).zip(catchment.near(&spots));
            each.for_each(|((site, found), in_reach)| {
                for (origin, road) in in_reach {
                    visit(
                        site,
                        found,
                        origin as usize,
                        road + origins[origin as usize].1,
                    );
                }
            });
        }
    }

    fn reaches(&self) -> Vec<Ticks> {
        self.answer
            .rings()
            .into_iter()
            .map(|reach| self.answer.map.network.ticks(reach))
            .collect()
    }

    fn count_homes(&mut self) {
        let Some((population, homes)) = self
            .answer
            .population
            .as_ref()
            .zip(self.answer.study.data.homes.as_ref())
        else {
            return;
        };
        let reaches = self.reaches();
        let question = &self.answer.study.question;
        let blend = homes.blend(question.count.as_deref(), &question.blend);
        let origins: Vec<_> = population
            .doors
            .iter()
            .map(|door| (door.spot, door.gap))
            .collect();
        self.each_in_reach(&origins, Traffic::Obeyed, |_, found, origin, trip| {
            let door = population.doors[origin];
            for ring in rings_holding(found, &reaches, trip) {
                ring.points += 1;
                for (mean, [sum, weight]) in homes.means.iter().zip(&mut ring.weighed) {
                    if let Some(value) = mean.values[door.home] {
                        let people = blend.of(|count| homes.count(count, door.home)).0 * door.share;
                        *sum += value * people;
                        *weight += people;
                    }
                }
                for (count, sum) in ring.counts.iter_mut().enumerate() {
                    *sum += homes.count(count, door.home) * door.share;
                }
            }
        });
    }

    fn count_tagged(&mut self, groups: &[u32]) {
        let answer = self.answer;
        let network = &answer.map.network;
        let reaches = self.reaches();
        for traffic in [Traffic::Obeyed, Traffic::Ignored] {
            let mut origins = Vec::new();
            let mut places = Vec::new();
            for place in answer
                .places
                .tagged
                .iter()
                .filter(|place| place.traffic() == traffic)
            {
                if let Some(column) = groups.iter().position(|&group| group == place.group) {
                    origins.push((place.snap.spot, 0));
                    places.push((place, column));
                }
            }
            self.each_in_reach(&origins, traffic, |_, found, origin, road| {
                let (place, column) = places[origin];
                for ring in rings_holding(found, &reaches, road + network.walk(place.snap.gap)) {
                    ring.tagged[column] += 1;
                }
                let trip = place.trip(network, network.length(road));
                for ring in found.rings.iter_mut().filter(|ring| trip < ring.reach) {
                    ring.as_scored[column] += 1;
                }
            });
        }
    }

    /// Finds the nearest store of a side, and counts the rivals.
    fn find_stores(&mut self, side: Side) {
        let map = &self.answer.map;
        let network = &map.network;
        let stores: Vec<&ExistingStore> = self.answer.stores_of(side).collect();
        let origins: Vec<_> = stores
            .iter()
            .map(|existing| (existing.store.spot, network.walk(existing.gap)))
            .collect();
        let offer = |site: &Door, found: &mut Neighbours, store: usize, trip: Ticks| {
            let nearest = if side == Side::Own {
                &mut found.nearest_own
            } else {
                &mut found.nearest_rival
            };
            let way = network.length(trip + network.walk(site.gap));
            if site.store != Some(stores[store].key) && nearest.is_none_or(|(_, known)| way < known)
            {
                *nearest = Some((stores[store].key, way));
            }
        };
        let reaches = self.reaches();
        self.each_in_reach(&origins, Traffic::Ignored, |site, found, store, trip| {
            offer(site, found, store, trip);
            if side == Side::Rival {
                for ring in rings_holding(found, &reaches, trip + network.walk(site.gap)) {
                    ring.rivals += 1;
                }
            }
        });

        // Only a site with none in its rings has to look over the whole map.
        let spots: Vec<Spot> = origins.iter().map(|origin| origin.0).collect();
        self.sites
            .par_iter()
            .zip(&mut self.found)
            .for_each(|(site, found)| {
                let nearest = if side == Side::Own {
                    found.nearest_own
                } else {
                    found.nearest_rival
                };
                if nearest.is_none() && !spots.is_empty() {
                    for (store, road) in map.distances(site.spot, &spots).into_iter().enumerate() {
                        offer(site, found, store, network.ticks(road) + origins[store].1);
                    }
                }
            });
    }
}

fn rings_holding<'a>(found: &'a mut Neighbours, reaches: &[Ticks], trip: Ticks) -> &'a mut [Ring] {
    &mut found.rings[reaches.partition_point(|&reach| reach < trip)..]
}
