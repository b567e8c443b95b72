//! Rings, lots, budgets and closings, through the whole pipeline.

use std::sync::Arc;

use geo::{Intersects, Validation};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use super::people::county;
use super::solve;
use crate::answer::Answer;
use crate::base::progress::Progress;
use crate::base::quantity::{Length, People};
use crate::compare::{Comparison, Subject};
use crate::engine::goal::Goal;
use crate::engine::market::{Count, Home, Homes, Side};
use crate::engine::network::{
    Direction, Position, RoadKind, Roads, Space, Spot, Topology, Traffic, Travel,
};
use crate::engine::search::tests::brute_force::{BruteForce, Point};
use crate::import::{Dataset, Item, apply};
use crate::study::{Candidate, Place, PlaceInfo, Reach, Selector, Study, file};
use crate::words;

const SIDE: usize = 5;
const BLOCK: f64 = 4.0;

/// A grid with one-way streets, and on it homes, lots and stores at whole offsets.
struct Town {
    study: Study,
    brute: BruteForce,
    /// Each with its people and its jobs.
    homes: Vec<(Point, [f64; 2])>,
    lots: Vec<Point>,
    stores: Vec<(Point, Side)>,
}

impl Town {
    fn new(rng: &mut Pcg64) -> Self {
        let corner =
            |at: usize| Position::new(BLOCK * (at % SIDE) as f64, BLOCK * (at / SIDE) as f64);
        let across = (0..SIDE * SIDE)
            .filter(|at| at % SIDE > 0)
            .map(|at| (at - 1, at, BLOCK));
        let edges: Vec<_> = across
            .chain((SIDE..SIDE * SIDE).map(|at| (at - SIDE, at, BLOCK)))
            .collect();
        // The first row and every column are two-way, so there is always a way back.
        let one_way: Vec<bool> = edges
            .iter()
            .map(|&(a, b, _)| b == a + 1 && a >= SIDE && rng.random_bool(0.7))
            .collect();
        let mut roads = Roads::new(
            Space::Plane,
            Topology::Graph,
            (0..SIDE * SIDE).map(corner).collect(),
        );
        roads.kinds = vec![
            RoadKind::default(),
            RoadKind {
                direction: Direction::Forward,
                ..RoadKind::default()
            },
        ];
        for (&(a, b, length), &is_one_way) in edges.iter().zip(&one_way) {
            roads.add_way([a as u32, b as u32], is_one_way.into(), Some(length));
        }
        let position = |(edge, offset): Point| {
            Space::Plane.between(corner(edges[edge].0), corner(edges[edge].1), offset / BLOCK)
        };
        let mut point = || {
            (
                rng.random_range(0..edges.len()),
                f64::from(rng.random_range(1..4)),
            )
        };
        let homes: Vec<_> = (0..20_u8)
            .map(|home| (point(), [f64::from(home % 7), f64::from(home * 3 % 5)]))
            .collect();
        let lots: Vec<_> = (0..4).map(|_| point()).collect();
        let stores: Vec<_> = [Side::Own, Side::Rival]
            .repeat(3)
            .into_iter()
            .map(|side| (point(), side))
            .collect();

        let mut study = Study::new("Grid", Arc::new(roads));
        study.data.homes = Some(Arc::new(Homes {
            all: homes
                .iter()
                .map(|&(at, counts)| Home(position(at), People(counts[0])))
                .collect(),
            counts: vec![Count {
                name: "jobs".to_owned(),
                values: homes.iter().map(|home| People(home.1[1])).collect(),
            }],
            ..Homes::default()
        }));
        study.data.candidates = lots
            .iter()
            .map(|&at| Candidate::at("Lot", position(at)))
            .collect();
        for &(at, side) in &stores {
            let info = Arc::new(PlaceInfo {
                category: side.label().to_owned(),
                ..PlaceInfo::default()
            });
            study.data.places.add(Place {
                position: position(at),
                info,
            });
            study
                .question
                .groups
                .set_side(side, [Selector::Category(side.label().to_owned())]);
        }
        study.question.goal = Goal::Coverage;
        study.question.rules.one_way = Some(true);
        study.question.reach = Some(Reach::Fixed(Length::File(6.0)));
        Self {
            study,
            brute: BruteForce::directed(SIDE * SIDE, &edges, &one_way),
            homes,
            lots,
            stores,
        }
    }
}

fn messages(answer: &Answer) -> String {
    words::of_solving(answer)
        .into_iter()
        .map(|warning| warning.message)
        .collect::<Vec<_>>()
        .join(" ")
}

#[test]
fn rings_and_nearest_stores_match_the_brute_force() {
    for seed in 0..150 {
        let town = Town::new(&mut Pcg64::seed_from_u64(seed));
        let answer = solve(&town.study);
        let comparison = Comparison::of(&answer);
        assert_eq!(comparison.rows.len(), 1 + 4 + 3);
        for row in &comparison.rows[1..] {
            let own_number = row.store().map(|key| key.index());
            let at = own_number.map_or_else(
                || town.lots[row.candidate(&answer).unwrap().id.unwrap().0 as usize],
                |store| town.stores[store].0,
            );
            let ways_to = |side: Side| {
                let others = town
                    .stores
                    .iter()
                    .enumerate()
                    .filter(move |&(number, store)| store.1 == side && Some(number) != own_number);
                others
                    .map(|(_, store)| town.brute.distance(store.0, at))
                    .collect::<Vec<_>>()
            };
            for (ring, reach) in row.neighbours.rings.iter().zip([3.0, 6.0, 12.0]) {
                let within = || {
                    town.homes
                        .iter()
                        .filter(|home| town.brute.trip(home.0, at) <= reach)
                };
                let counts = [0, 1].map(|count| People(within().map(|home| home.1[count]).sum()));
                let rivals = ways_to(Side::Rival)
                    .into_iter()
                    .filter(|&way| way <= reach)
                    .count();
                assert_eq!(
                    (ring.reach.value(), &ring.counts[..], ring.rivals),
                    (reach, &counts[..], rivals),
                    "seed {seed}"
                );
            }
            for (side, nearest) in [
                (Side::Own, row.neighbours.nearest_own),
                (Side::Rival, row.neighbours.nearest_rival),
            ] {
                assert_eq!(
                    nearest.map(|(_, way)| way.value()),
                    ways_to(side).into_iter().reduce(f64::min),
                    "seed {seed}"
                );
            }
        }
    }
}

#[test]
fn another_count_drives_the_goal_under_its_own_name() {
    let mut town = Town::new(&mut Pcg64::seed_from_u64(1));
    town.study.question.count = Some("jobs".to_owned());
    let answer = solve(&town.study);
    assert_eq!(
        answer.population.as_ref().unwrap().total.0,
        town.homes.iter().map(|home| home.1[1]).sum::<f64>()
    );
    let ring = &Comparison::of(&answer).rows[0].neighbours.rings[1];
    assert_eq!(
        answer.found.sites[0]
            .figures
            .as_ref()
            .unwrap()
            .capture
            .people,
        ring.counts[1]
    );
    assert!(words::recommendation(&answer, &answer.why.reasons[0]).contains(" jobs are within"));
}

#[test]
fn closing_a_store_is_deleting_it_for_one_scenario() {
    let mut study = county(Goal::Share);
    let whole = solve(&study);
    study.question.what_if.close_best = 2;
    let answer = solve(&study);
    let closed = &answer.closings.as_ref().unwrap().closed;
    assert!(
        closed.len() == 2 && answer.found.sites.is_empty() && answer.study.data == whole.study.data
    );

    let mut deleted = county(Goal::Share);
    for &key in closed {
        deleted.data.places.remove(key);
    }
    let value = |answer: &Answer| answer.population.as_ref().unwrap().before.unwrap();
    assert_eq!(value(&answer), value(&solve(&deleted)));
    assert!(value(&answer) < value(&whole));
    assert!(
        Comparison::of(&answer)
            .row(Subject::Store(closed[0]))
            .is_some()
    );
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("closing.cornerlot");
    file::save(&study, &path).unwrap();
    assert_eq!(
        file::decode(&std::fs::read(path).unwrap())
            .unwrap()
            .question,
        study.question
    );

    study.question.plan.stores = Some(2);
    assert_eq!(solve(&study).found.sites.len(), 2);
    study.question.what_if.close_best = 900;
    assert!(messages(&solve(&study)).contains("900 stores cannot be closed"));
}

#[test]
fn a_budget_passes_over_a_dear_lot_and_says_why() {
    for goal in [Goal::Share, Goal::Lookalike] {
        let mut study = county(goal);
        study.question.top = 4;
        let sites = solve(&study).found.sites.clone();
        let lot = |index: usize, cost| Candidate {
            cost,
            ..Candidate::at(format!("Lot {index}"), sites[index].position)
        };
        study.data.candidates = [
            lot(0, Some(900_000.0)),
            lot(1, None),
            lot(2, Some(3000.0)),
            lot(3, Some(2000.0)),
        ]
        .into_iter()
        .collect();
        study.question.top = 1;
        study.question.plan.only_candidates = true;
        study.question.plan.budget = Some(5000.0);
        let answer = solve(&study);
        assert_eq!(
            words::spending(&answer).unwrap(),
            "The 2 candidates cost $5,000 of a budget of $5,000."
        );
        assert!(words::why_passed_over(&answer)[0].contains("over the whole budget: Lot 0"));
        assert!(messages(&answer).contains("having no price: 1 candidate"));

        study.question.plan.budget = Some(10.0);
        assert!(
            messages(&solve(&study))
                .contains("buys nothing: the cheapest candidate where a store may go costs $2,000")
        );
        study.question.lot_conditions = vec!["cost<=2500".parse().unwrap()];
        let lots = solve(&study).found.candidates.clone();
        assert_eq!(
            lots.iter().filter(|lot| !lot.fails_a_condition()).count(),
            1
        );
    }
}

#[test]
fn a_lot_far_from_the_roads_is_warned_of_and_is_no_nearer_than_the_crow_flies() {
    let mut study = county(Goal::Share);
    let network = &solve(&study).map.network;
    let at_sea = network.space.unflatten(network.bounds.min);
    study.data.candidates.add(Candidate::at("Raft", at_sea));
    let answer = solve(&study);
    assert!(messages(&answer).contains("scored somewhere else: Raft ("));
    let (key, way) = Comparison::of(&answer)
        .row(Subject::Candidate(0))
        .unwrap()
        .neighbours
        .nearest_own
        .unwrap();
    assert!(
        way.value()
            >= network
                .space
                .ground(at_sea, study.data.places.get(key).unwrap().position)
    );
    assert!(
        answer.found.candidates[0]
            .location
            .figures
            .as_ref()
            .unwrap()
            .nearest_own
            .unwrap()
            .1
            .value()
            > way.value() - 1.0
    );
}

/// Each ring of some sites is valid, holds the road within reach, and little that is far beyond it.
fn check_trade_areas(study: &Study) {
    let answer = solve(study);
    let network = &answer.map.network;
    let middles: Vec<_> = network
        .main_edge_ids()
        .map(|edge| Spot {
            edge,
            offset: network.edge(edge).ticks / 4 * 2,
        })
        .collect();
    let origins: Vec<_> = middles
        .iter()
        .map(|&spot| (spot, Traffic::Obeyed))
        .collect();
    let comparison = Comparison::of(&answer);
    assert!(comparison.rows.len() >= 4);
    for row in comparison.rows.iter().take(4) {
        let trips = answer.map.trips_to(&origins, row.spot);
        let mut inner = geo::Polygon::empty();
        for area in crate::draw::rings::around(&answer, row.spot, row.position) {
            let mut rings = area
                .outline
                .iter()
                .map(|ring| ring.iter().map(|corner| (corner.x, corner.y)).collect());
            let polygon = geo::Polygon::new(rings.next().unwrap(), rings.collect());
            assert!(polygon.is_valid());
            assert!(polygon.intersects(&geo::Point::new(row.position.x, row.position.y)));
            let spilt = geo::Area::unsigned_area(&geo::BooleanOps::difference(&inner, &polygon));
            assert!(spilt <= 1e-4 * geo::Area::unsigned_area(&inner));
            inner = polygon.clone();
            let around = geo::BoundingRect::bounding_rect(&polygon).unwrap();
            let [mut inside, mut near] = [0.0; 2];
            for (&spot, trip) in middles.iter().zip(&trips) {
                let Position { x, y } = network.position(spot);
                let is_inside = around.intersects(&geo::Point::new(x, y))
                    && polygon.intersects(&geo::Point::new(x, y));
                assert!(
                    is_inside || *trip >= area.reach,
                    "{:?} at {x}, {y}",
                    area.reach
                );
                if is_inside {
                    let length = network.space.ground(
                        network.position(Spot { offset: 0, ..spot }),
                        Position::new(x, y),
                    );
                    inside += length;
                    near += length * f64::from(trip.value() <= 1.1 * area.reach.value());
                }
            }
            assert!(near >= 0.85 * inside, "{:?}: {}", area.reach, near / inside);
        }
    }
}

#[test]
fn trade_areas_on_foot_in_helsinki_are_true() {
    let mut study = crate::demo::Demo::Helsinki
        .study(&Progress::default())
        .unwrap();
    study.question.top = 4;
    study.question.rules.travel = Travel::WalkTime;
    study.question.rings = vec![Length::Time(crate::base::quantity::TravelTime(300.0))];
    check_trade_areas(&study);
}

#[test]
#[ignore = "needs ../shared"]
fn trade_areas_in_sao_paulo_and_maine_are_true() {
    let cases = [
        (
            ["people/sao_paulo.osm.pbf", "people/sao_paulo_hexgrid.csv"],
            Travel::DriveTime,
            120.0,
        ),
        (
            ["chains/maine/roads.geojson.gz", "chains/maine/people.csv"],
            Travel::Distance,
            4000.0,
        ),
    ];
    for (files, travel, reach) in cases {
        let read = |file| {
            Item::new(
                Dataset::read(
                    format!("../shared/data/{file}").as_ref(),
                    &Progress::default(),
                )
                .unwrap(),
                None,
            )
        };
        let mut study = apply(None, &files.map(read)).unwrap();
        study.question.goal = Goal::Coverage;
        study.question.top = 4;
        study.question.rules.travel = travel;
        study.question.reach = Some(Reach::Fixed(Length::new(
            reach,
            study.question.rules.unit(study.data.roads.space),
        )));
        check_trade_areas(&study);
    }
}

#[test]
fn a_list_of_lots_is_known_as_one_and_filtered_in_its_own_notation() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("offers.csv");
    std::fs::write(
        &path,
        "name;x;y;rent;size\nCorner;3;4;5.200,50;1.800\nMill;3;1;4.100,00;2.500\n",
    )
    .unwrap();
    let item = Item::new(Dataset::read(&path, &Progress::default()).unwrap(), None);
    let mut study = apply(Some(&super::example()), &[item]).unwrap();
    study.question.lot_conditions = vec!["size>=2000".parse().unwrap()];
    let lots = solve(&study).found.candidates.clone();
    assert_eq!(
        lots.iter()
            .map(|lot| (lot.name.as_str(), lot.cost, lot.allowed))
            .collect::<Vec<_>>(),
        [
            ("Mill", Some(4100.0), true),
            ("Corner", Some(5200.5), false)
        ]
    );
}
