//! Believable roads and stores for a county, from its outline and its towns. All of it is synthetic.
//!
//! Streets are a warped grid that is finer where more people live. Highways link neighbouring
//! towns, and back roads wander between points of the empty country.

use std::sync::Arc;

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::engine::network::{
    Bounds, Flat, Network, Position, RoadClass, RoadKind, Roads, Rules, Space, Topology,
};
use crate::engine::search::{Outline, Region};
use crate::study::{Place, PlaceInfo, Places, Town};

/// A kilometre on the drawing plane at San Diego's latitude.
const KM: f64 = 1190.0;
const BLOCK: f64 = 0.62 * KM;
/// The column and the value that mark a shop of neither chain.
pub const OTHER_SHOP: (&str, &str) = ("group", "Other shops");

const CLASSES: [RoadClass; 4] = [
    RoadClass::Trunk,
    RoadClass::Primary,
    RoadClass::Secondary,
    RoadClass::Residential,
];

struct County<'a> {
    space: Space,
    region: Region,
    bounds: Bounds,
    towns: Vec<(Flat, &'a Town)>,
    roads: Roads,
    rng: Pcg64,
}

fn span(a: Flat, b: Flat) -> f64 {
    (a.x - b.x).hypot(a.y - b.y)
}

/// The roads, for each chain that many stores, and then other shops.
pub fn generate(outline: &Outline, towns: &[Town], chains: [(&str, usize); 2]) -> (Roads, Places) {
    let space = Space::globe_around(&towns.iter().map(|town| town.position).collect::<Vec<_>>());
    let mut county = County {
        space,
        region: Region::new(space, [outline]),
        bounds: outline
            .iter()
            .flatten()
            .map(|&corner| space.flatten(corner))
            .collect(),
        towns: towns
            .iter()
            .map(|town| (space.flatten(town.position), town))
            .collect(),
        roads: blank(space, Topology::Nodes),
        rng: Pcg64::seed_from_u64(7),
    };
    county.lay_streets();
    county.lay_highways();
    let roads = county.main_component();
    let mut places = county.open_stores(&roads, chains);
    county.open_shops(&roads, &mut places);
    (roads, places)
}

/// The middle of each stretch of a larger road.
fn lots(roads: &Roads) -> Vec<Position> {
    let larger = roads.ways_with_stops().filter(|(way, _)| way.kind < 3);
    larger
        .map(|(_, stops)| roads.points[stops[stops.len() / 2] as usize])
        .collect()
}

fn blank(space: Space, topology: Topology) -> Roads {
    Roads {
        kinds: CLASSES
            .map(|class| RoadKind {
                class,
                ..RoadKind::default()
            })
            .to_vec(),
        ..Roads::new(space, topology, Vec::new())
    }
}

impl County<'_> {
    /// About 1 in the middle of a town, and 0 in open country.
    fn density(&self, at: Flat) -> f64 {
        let of_town = |&(centre, town): &(Flat, &Town)| {
            let people = f64::from(town.population);
            let radius = KM * (0.9 + (people / 7000.0).sqrt());
            (people / 25_000.0).powf(0.3).min(1.0) * (-(span(at, centre) / radius).powi(2)).exp()
        };
        // Canyons and hills leave holes in a town.
        let terrain = 1.0
            + 0.3
                * (at.x / (1.9 * KM) + 2.0 * (at.y / (4.3 * KM)).sin()).sin()
                * (at.y / (1.5 * KM)).cos();
        self.towns.iter().map(of_town).sum::<f64>().min(1.1) * terrain
    }

    fn is_inside(&self, at: Flat) -> bool {
        self.region.covers(self.space.unflatten(at))
    }

    fn add_point(&mut self, at: Flat) -> u32 {
        self.roads.points.push(self.space.unflatten(at));
        self.roads.points.len() as u32 - 1
    }

    fn lay_streets(&mut self) {
        let size = self.bounds.size() / BLOCK;
        let columns = size.x as usize + 1;
        let rows = size.y as usize + 1;
        let origin = self.bounds.min;
        let warped = |column: f64, row: f64| {
            let x = column * BLOCK / KM;
            let y = row * BLOCK / KM;
            let east = 1.7 * (y / 6.1 + (x / 9.0).sin()).sin() + 0.42 * (y / 1.7 + x / 3.1).sin();
            let north = 1.5 * (x / 5.3 + (y / 8.0).cos()).sin() + 0.38 * (x / 1.5 - y / 2.9).cos();
            origin
                + Flat {
                    x: x + east,
                    y: y + north,
                } * KM
        };
        let mut junctions = Vec::new();
        for (row, column) in (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column)))
        {
            let at = warped(column as f64, row as f64);
            let density = self.density(at);
            junctions.push(
                (density > 0.05 && self.is_inside(at)).then(|| (self.add_point(at), density)),
            );
        }
        for index in 0..junctions.len() {
            let row = index / columns;
            let column = index % columns;
            for (next, line, [east, north]) in [
                (index + 1, row, [0.5, 0.0]),
                (index + columns, column, [0.0, 0.5]),
            ] {
                let (Some((from, a)), Some(&Some((to, b)))) =
                    (junctions[index], junctions.get(next))
                else {
                    continue;
                };
                let (kind, needed, chance) = if line % 6 == 0 {
                    (2, 0.07, 0.96)
                } else if line % 2 == 0 {
                    (3, 0.3, 0.85)
                } else {
                    (3, 0.62, 0.7)
                };
                if a.min(b) > needed * self.rng.random_range(0.75..1.25)
                    && self.rng.random_bool(chance)
                {
                    let bend = self.add_point(warped(column as f64 + east, row as f64 + north));
                    self.roads.add_way([from, bend, to], kind, None);
                }
            }
        }
    }

    fn lay_highways(&mut self) {
        let mut hubs: Vec<(Flat, u32)> = Vec::new();
        let candidates: Vec<_> = self
            .towns
            .iter()
            .map(|&(at, town)| (at, town.population))
            .collect();
        let min = self.bounds.min;
        let max = self.bounds.max;
        let country: Vec<_> = (0..900)
            .map(|_| {
                (
                    Flat {
                        x: self.rng.random_range(min.x..max.x),
                        y: self.rng.random_range(min.y..max.y),
                    },
                    0,
                )
            })
            .collect();
        for (at, people) in candidates.into_iter().chain(country) {
            // The desert in the east is emptier than the hills.
            let room = KM
                * if people > 0 {
                    3.5
                } else {
                    5.0 + 9.0 * ((at.x - min.x) / (max.x - min.x)).powi(2)
                };
            if self.is_inside(at) && hubs.iter().all(|hub| span(hub.0, at) > room) {
                hubs.push((at, people));
            }
        }
        let points: Vec<u32> = hubs.iter().map(|hub| self.add_point(hub.0)).collect();
        let mut linked = Vec::new();
        for (least_people, kind) in [(26_000, 0), (1, 1), (0, 2)] {
            let able: Vec<usize> = (0..hubs.len())
                .filter(|&hub| hubs[hub].1 >= least_people)
                .collect();
            for (a, b) in able
                .iter()
                .flat_map(|&a| able.iter().map(move |&b| (a, b)))
                .filter(|(a, b)| a < b)
            {
                // The relative neighbourhood graph: no third hub is nearer to both.
                let from = hubs[a].0;
                let to = hubs[b].0;
                let is_direct = able.iter().all(|&other| {
                    span(from, hubs[other].0).max(span(to, hubs[other].0)) >= span(from, to)
                });
                if is_direct && !linked.contains(&(a, b)) {
                    linked.push((a, b));
                    let bends = self.wander(from, to, [0.1, 0.15, 0.2][kind]);
                    let bends: Vec<u32> =
                        bends.into_iter().map(|bend| self.add_point(bend)).collect();
                    self.roads.add_way(
                        [points[a]].into_iter().chain(bends).chain([points[b]]),
                        kind as u32,
                        None,
                    );
                }
            }
        }
    }

    /// The bends of a road between two points, by displacing midpoints.
    fn wander(&mut self, from: Flat, to: Flat, roughness: f64) -> Vec<Flat> {
        if span(from, to) < 0.5 * KM {
            return Vec::new();
        }
        let sideways = Flat {
            x: from.y - to.y,
            y: to.x - from.x,
        } * self.rng.random_range(-roughness..roughness);
        let middle = [1.0, -1.0, 2.5, -2.5]
            .map(|side| (from + to) / 2.0 + sideways * side)
            .into_iter()
            .find(|&at| self.is_inside(at))
            .unwrap_or((from + to) / 2.0);
        [
            self.wander(from, middle, roughness * 0.9),
            vec![middle],
            self.wander(middle, to, roughness * 0.9),
        ]
        .concat()
    }

    /// The roads with a junction at every crossing, and without the scraps that this leaves unconnected.
    fn main_component(&self) -> Roads {
        let mut roads = blank(self.space, Topology::Nodes);
        if let Ok(network) = Network::assemble(
            &self.roads,
            &Rules {
                join_crossings: true,
                ..Rules::default()
            },
        ) {
            roads.points = network.vertices[..network.main_vertices].to_vec();
            for id in network.main_edge_ids() {
                let shape = network.shape(id).collect::<Vec<_>>();
                let first = roads.points.len() as u32;
                roads.points.extend(&shape[1..shape.len() - 1]);
                let [from, to] = network.edge(id).ends.map(|end| end.0);
                let kind = CLASSES
                    .iter()
                    .position(|&class| class == network.kind(id).class)
                    .unwrap_or(0);
                roads.add_way(
                    [from]
                        .into_iter()
                        .chain(first..roads.points.len() as u32)
                        .chain([to]),
                    kind as u32,
                    None,
                );
            }
        }
        roads
    }

    /// Rows of other chains' shops, beside most stores and at other busy spots.
    fn open_shops(&mut self, roads: &Roads, places: &mut Places) {
        const MOST_IN_A_ROW: usize = 6;
        let stores: Vec<Position> = places.iter().map(|(_, place)| place.position).collect();
        let mut centres: Vec<Position> = stores
            .into_iter()
            .filter(|_| self.rng.random_bool(0.8))
            .collect();
        for lot in lots(roads) {
            if self.rng.random::<f64>() < 0.12 * self.density(self.space.flatten(lot)).powi(2) {
                centres.push(lot);
            }
        }
        for centre in centres {
            for _ in 0..self.rng.random_range(1..=MOST_IN_A_ROW) {
                let [east, north] = [(); 2].map(|()| self.rng.random_range(-0.0008..0.0008));
                let info = PlaceInfo {
                    amounts: Default::default(),
                    id: format!("synthetic-{}", places.len() + 1),
                    name: String::new(),
                    category: "synthetic shop".to_owned(),
                    fields: vec![(OTHER_SHOP.0.into(), OTHER_SHOP.1.to_owned())],
                };
                places.add(Place {
                    position: Position::new(centre.x + east, centre.y + north),
                    info: Arc::new(info),
                });
            }
        }
    }

    /// Stores stand on the larger roads, more often where more people live, and apart from their own chain.
    fn open_stores(&mut self, roads: &Roads, chains: [(&str, usize); 2]) -> Places {
        let lots = lots(roads);
        let mut places = Places::default();
        for (chain, count) in chains {
            let mut opened: Vec<Flat> = Vec::new();
            for _ in 0..100_000 {
                let Some(&position) = lots.choose(&mut self.rng) else {
                    break;
                };
                // Testing this before the draw would shift every later random number, and change the demo.
                if opened.len() >= count {
                    break;
                }
                let at = self.space.flatten(position);
                let is_free = places
                    .iter()
                    .all(|(_, place)| span(self.space.flatten(place.position), at) > 0.9 * KM);
                if is_free
                    && opened
                        .iter()
                        .all(|&other| span(other, at) > 25.0 * KM / (count as f64).sqrt())
                    && self.rng.random::<f64>() < self.density(at).powi(4)
                {
                    opened.push(at);
                    let town = self
                        .towns
                        .iter()
                        .min_by(|a, b| span(a.0, at).total_cmp(&span(b.0, at)))
                        .map_or("", |(_, town)| &town.name);
                    let info = PlaceInfo {
                        amounts: Default::default(),
                        id: format!("synthetic-{}", places.len() + 1),
                        name: format!("{chain} {}, {town}", opened.len()),
                        category: chain.to_owned(),
                        fields: vec![("brand".into(), chain.to_owned())],
                    };
                    places.add(Place {
                        position,

                        info: Arc::new(info),
                    });
                }
            }
        }
        places
    }
}
