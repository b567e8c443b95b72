//! The features against a brute force, and the fit against the weights that stores were drawn with.

use std::sync::Arc;

use rand::distr::Distribution;
use rand::distr::weighted::WeightedIndex;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use super::features::{Factor, Features};
use super::fit::Problem;
use super::likeness::Likeness;
use super::model::{Examples, LeftOut, Model};
use super::nearness::{Doorway, Nearness};
use super::road_points::RoadPoints;
use super::surroundings::{Surroundings, Traced};
use crate::base::progress::Progress;
use crate::engine::network::{
    Position, RoadClass, RoadKind, Roads, Rules, Space, Spot, Topology, Travel,
};
use crate::engine::search::{Algorithm, Limits, Map, Request};

const CLASSES: [RoadClass; 6] = [
    RoadClass::Trunk,
    RoadClass::Tertiary,
    RoadClass::Residential,
    RoadClass::Residential,
    RoadClass::Service,
    RoadClass::Primary,
];

/// A grid of streets with some missing, of random classes, and all the distances between its junctions.
struct Town {
    points: Arc<RoadPoints>,
    metres: Vec<Vec<f64>>,
}

impl Town {
    fn new(rng: &mut Pcg64, travel: Travel) -> Self {
        const SIDE: u32 = 7;
        let block = rng.random_range(0.001..0.03);
        let mut corner = |index: u32| {
            let [x, y] = [index % SIDE, index / SIDE]
                .map(|step| (f64::from(step) + rng.random_range(0.0..0.6)) * block);
            Position::new(10.0 + x, 45.0 + y)
        };
        let corners: Vec<Position> = (0..SIDE * SIDE).map(&mut corner).collect();
        let mut roads = Roads::new(Space::globe_around(&corners), Topology::Graph, corners);
        roads.kinds = CLASSES
            .map(|class| RoadKind {
                class,
                ..RoadKind::default()
            })
            .to_vec();
        for from in 0..SIDE * SIDE {
            for to in [from + 1, from + SIDE] {
                if to < SIDE * SIDE && (to == from + SIDE || to % SIDE > 0) && rng.random_bool(0.8)
                {
                    roads.add_way([from, to], rng.random_range(0..6), None);
                }
            }
        }
        let rules = Rules {
            travel,
            ..Rules::default()
        };
        let network = crate::engine::network::Network::assemble(&roads, &rules).unwrap();
        let map = Arc::new(Map::index(network, 6, &Progress::default()).unwrap());
        let mut town = Self {
            points: Arc::new(RoadPoints::new(&map, &Progress::default()).unwrap()),
            metres: Vec::new(),
        };
        let network = &map.network;
        let edge = |id| {
            let [a, b] = network.edge(id).ends;
            (a.index(), b.index(), town.length(id))
        };
        let edges: Vec<_> = network.main_edge_ids().map(edge).collect();
        town.metres = crate::engine::search::tests::brute_force::floyd_warshall(
            network.main_vertices,
            &edges,
            &vec![false; edges.len()],
        );
        town
    }

    fn length(&self, edge: crate::engine::network::EdgeId) -> f64 {
        let network = &self.points.map.network;
        let shape: Vec<Position> = network.shape(edge).collect();
        shape
            .windows(2)
            .map(|pair| network.space.ground(pair[0], pair[1]))
            .sum()
    }

    fn distance(&self, from: Spot, to: Spot) -> f64 {
        let network = &self.points.map.network;
        let exits = |spot: Spot| {
            let before = network.share(spot) * self.length(spot.edge);
            let [first, last] = network.edge(spot.edge).ends;
            [
                (first.index(), before),
                (last.index(), self.length(spot.edge) - before),
            ]
        };
        let mut least = if from.edge == to.edge {
            (exits(from)[0].1 - exits(to)[0].1).abs()
        } else {
            f64::MAX
        };
        for (a, out) in exits(from) {
            for (b, back) in exits(to) {
                least = least.min(out + self.metres[a][b] + back);
            }
        }
        least
    }

    fn doorways(&self, rng: &mut Pcg64, count: usize, most_weight: u32) -> Vec<Doorway> {
        let network = &self.points.map.network;
        let mut doorway = || {
            let edge =
                crate::engine::network::EdgeId(rng.random_range(0..network.main_edges as u32));
            let spot = Spot {
                edge,
                offset: rng.random_range(0..=network.edge(edge).ticks),
            };
            Doorway {
                spot,
                gap: rng.random_range(0.0..300.0),
                weight: rng.random_range(1..=most_weight).into(),
            }
        };
        (0..count).map(|_| doorway()).collect()
    }

    fn features(&self, at: Spot, [shops, own, homes]: [&[Doorway]; 3]) -> [f64; 11] {
        let network = &self.points.map.network;
        let near = |set: &[Doorway], reach: f64| {
            set.iter()
                .map(|one| {
                    one.weight * (1.0 - (self.distance(one.spot, at) + one.gap) / reach).max(0.0)
                })
                .sum::<f64>()
        };
        let beside = |classes: [RoadClass; 2]| {
            let roads = network
                .main_edge_ids()
                .filter(|&edge| classes.contains(&network.kind(edge).class));
            let to_road = |edge| {
                let ends = [0, network.edge(edge).ticks]
                    .map(|offset| self.distance(Spot { edge, offset }, at));
                if edge == at.edge {
                    0.0
                } else {
                    ends[0].min(ends[1])
                }
            };
            roads
                .map(|edge| 1.0 - to_road(edge) / 250.0)
                .fold(0.0, f64::max)
        };
        let shops = [250.0, 1000.0, 4000.0].map(|reach| (1.0 + 4.0 * near(shops, reach)).ln());
        let own = [1000.0, 4000.0, 16e3].map(|reach| (1.0 + 4.0 * near(own, reach)).ln());
        let people = [2000.0, 4000.0, 16e3].map(|reach| (1.0 + near(homes, reach) / 100.0).ln());
        let roads = [
            beside([RoadClass::Primary, RoadClass::Trunk]),
            beside([RoadClass::Secondary, RoadClass::Tertiary]),
        ];
        [&shops[..], &own, &people, &roads]
            .concat()
            .try_into()
            .unwrap()
    }

    fn model(&self, [shops, own, homes]: [&[Doorway]; 3]) -> Model {
        let traced = |factor, set: &[Doorway]| {
            Arc::new(Traced::new(Nearness::new(
                &self.points,
                factor,
                set.to_vec(),
            )))
        };
        let surroundings = Surroundings::new(
            &self.points,
            traced(Factor::Shops, shops),
            traced(Factor::People, homes),
        );
        Model::learn(&Arc::new(surroundings), own.to_vec(), &Examples::OwnStores)
    }
}

#[track_caller]
fn assert_close(actual: &[f64], expected: &[f64], tolerance: f64) {
    assert!(
        actual
            .iter()
            .zip(expected)
            .all(|(a, b)| (a - b).abs() <= tolerance),
        "{actual:?} is not {expected:?}"
    );
}

fn without(set: &[Doorway], index: usize) -> Vec<Doorway> {
    [&set[..index], &set[index + 1..]].concat()
}

#[test]
fn the_features_equal_a_brute_force_in_metres_whatever_the_travel() {
    for seed in 0..16 {
        let rng = &mut Pcg64::seed_from_u64(seed);
        let town = Town::new(
            rng,
            [Travel::Distance, Travel::DriveTime][seed as usize % 2],
        );
        let [shops, own, homes] =
            [(25, 1), (6, 1), (20, 2000)].map(|(count, most)| town.doorways(rng, count, most));
        let model = town.model([&shops, &own, &homes]);
        let value = |features| Features(features).dot(&model.weights);
        let everywhere = model.values_everywhere();
        for point in (0..everywhere.len()).step_by(everywhere.len() / 30) {
            let spot = town.points.spot(point);
            let expected = town.features(spot, [&shops, &own, &homes]);
            assert_close(&model.features_at(&[spot])[0].0, &expected, 1e-3);
            assert_close(&[everywhere[point].into()], &[value(expected)], 1e-3);
        }
        // No store and no shop counts itself.
        assert_close(
            &model.stores[2].0,
            &town.features(own[2].spot, [&shops, &without(&own, 2), &homes]),
            1e-3,
        );
        let expected = town.features(shops[3].spot, [&without(&shops, 3), &own, &homes]);
        assert_close(&[model.values_of_shops()[3]], &[value(expected)], 1e-3);
    }
}

#[test]
fn leaving_a_store_out_is_the_same_as_learning_without_it() {
    let rng = &mut Pcg64::seed_from_u64(1);
    let town = Town::new(rng, Travel::Distance);
    let [shops, own, homes] =
        [(25, 1), (9, 1), (20, 2000)].map(|(count, most)| town.doorways(rng, count, most));
    let spots: Vec<Spot> = homes.iter().chain(&own).map(|home| home.spot).collect();
    let model = town.model([&shops, &own, &homes]);
    let anew = town.model([&shops, &without(&own, 4), &homes]);
    assert_close(
        &LeftOut::new(&model, &spots).values_without(4),
        &anew.values_at(&spots),
        1e-2,
    );
}

#[test]
fn the_fit_recovers_the_weights_that_sites_were_drawn_with() {
    let truth = Features([1.2, -0.5, 0.3, 0.6, -0.8, 0.7, 0.5, -0.4, 0.3, 0.4, 1.6]);
    let rng = &mut Pcg64::seed_from_u64(3);
    let town = Town::new(rng, Travel::Distance);
    let [shops, own, homes] =
        [(60, 1), (8, 1), (30, 2000)].map(|(count, most)| town.doorways(rng, count, most));
    let model = town.model([&shops, &own, &homes]);
    let sample = &model.surroundings.sample;
    let roads = model.features_at(&sample.spots);
    let chances = roads
        .iter()
        .zip(&sample.lengths)
        .map(|(road, length)| length * road.dot(&truth).exp());
    let draw = WeightedIndex::new(chances).unwrap();
    let examples: Vec<Features> = (0..100_000).map(|_| roads[draw.sample(rng)]).collect();
    let fitted = |examples| {
        Problem {
            examples,
            roads: &roads,
            lengths: &sample.lengths,
            fixed: 0..0,
        }
        .solve(Features::TYPICAL)
    };
    assert_close(&fitted(&examples).0, &truth.0, 0.2);
    assert_eq!(fitted(&[]), Features::TYPICAL);
}

#[test]
fn the_best_site_is_the_best_point_and_good_roads_are_as_good_as_they_say() {
    for seed in 0..6 {
        let rng = &mut Pcg64::seed_from_u64(seed);
        let town = Town::new(rng, Travel::Distance);
        let [shops, own, homes] =
            [(25, 1), (8, 1), (20, 2000)].map(|(count, most)| town.doorways(rng, count, most));
        let model = Arc::new(town.model([&shops, &own, &homes]));
        let likeness = Likeness::new(model.clone());
        let best = likeness.search(Request::best(Algorithm::Aep, &Limits::default()))[0];
        assert_close(
            &[-best.score.0],
            &[likeness
                .values
                .iter()
                .copied()
                .fold(f32::MIN, f32::max)
                .into()],
            1e-3,
        );

        let limits = Limits {
            only: model.good_roads(0.5).map(Arc::new),
            ..Limits::default()
        };
        let spots: Vec<Spot> = (0..town.points.count())
            .step_by(7)
            .map(|point| town.points.spot(point))
            .collect();
        for (spot, features) in spots.iter().zip(model.features_at(&spots)) {
            assert_eq!(
                limits.allow(&town.points.map.network, *spot),
                model.stores_matched(&features) >= 4
            );
        }
    }
}

#[test]
fn merged_homes_give_nearly_the_features_of_each_home_counted() {
    let mut rng = Pcg64::seed_from_u64(5);
    let town = Town::new(&mut rng, Travel::default());
    let homes = town.doorways(&mut rng, 13_000, 5);
    let traced =
        |factor, doorways| Arc::new(Traced::new(Nearness::new(&town.points, factor, doorways)));
    let people = traced(Factor::People, homes.clone());
    assert!(people.nearness.is_merged);
    let surroundings = Surroundings::new(&town.points, traced(Factor::Shops, Vec::new()), people);

    let spots: Vec<Spot> = homes[..10].iter().map(|home| home.spot).collect();
    for (&spot, features) in spots.iter().zip(surroundings.at(&spots, |_| None)) {
        for (reach, merged) in features.0[Factor::People.range()].iter().enumerate() {
            let part = |home: &Doorway| {
                home.nearness(Factor::People, town.distance(home.spot, spot))[reach]
            };
            let exact = Factor::People.feature(homes.iter().map(part).sum());
            assert!((merged - exact).abs() < 0.1, "{merged} for {exact}");
        }
    }
}
