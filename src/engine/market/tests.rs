//! Seeded markets, one-way streets included, against a brute force that goes by the definitions.

use std::sync::Arc;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use super::*;
use crate::base::quantity::People;
use crate::engine::network::FAR;
use crate::engine::search::tests::brute_force::Point;
use crate::engine::search::tests::drawn::DrawnMap;
use crate::engine::search::{Algorithm, Limits, Request};

pub const GOALS: [Allocation; 3] = [Allocation::InReach, Allocation::Nearest, Allocation::ByPull];

/// A market, and the same in plain numbers.
pub struct DrawnMarket {
    pub drawn: DrawnMap,
    pub market: Market,
    /// Each with its gap and its people.
    pub homes: Vec<(Point, f64, f64)>,
    pub stores: Vec<(Point, Side, f64)>,
    pub reach: f64,
}

impl DrawnMarket {
    pub fn new(seed: u64, allocation: Allocation, own: usize) -> Self {
        let rng = &mut Pcg64::seed_from_u64(seed);
        let drawn = DrawnMap::new(rng, seed % 2 == 1);
        let ticks = |length: f64| {
            if length.is_finite() {
                drawn.map.network.scale.ticks(length)
            } else {
                FAR
            }
        };
        let reach = if allocation == Allocation::Nearest && seed.is_multiple_of(3) {
            f64::INFINITY
        } else {
            f64::from(rng.random_range(3..22))
        };
        let homes: Vec<_> = (0..14)
            .map(|_| {
                (
                    drawn.any_point(rng),
                    f64::from(rng.random_range(0..3)),
                    f64::from(rng.random_range(1..90)),
                )
            })
            .collect();
        let sides = std::iter::repeat_n(Side::Own, own).chain([Side::Rival; 2]);
        let stores: Vec<_> = sides
            .map(|side| (drawn.any_point(rng), side, rng.random_range(0.5..2.0)))
            .collect();
        let residents = homes.iter().map(|&(at, gap, people)| Resident {
            spot: drawn.spot(at),
            gap: ticks(gap),
            people: People(people),
        });
        let crowd = Arc::new(Crowd::new(
            &drawn.map,
            Arc::new(residents.collect()),
            ticks(reach),
        ));
        let open = |&(at, side, size): &(Point, Side, f64)| {
            (
                Store {
                    spot: drawn.spot(at),
                    side,
                    size,
                },
                Arc::new(crowd.near(&[drawn.spot(at)]).remove(0)),
            )
        };
        let huff = Huff {
            halving: f64::from(ticks(reach)) / 4.0,
            elsewhere: 0.25,
            new_size: 1.5,
        };
        Self {
            market: Market::new(crowd.clone(), allocation, huff, stores.iter().map(open)),
            drawn,
            homes,
            stores,
            reach,
        }
    }

    /// The same market, with its homes merged so widely that every cluster has several.
    pub fn merged(mut self) -> Self {
        let radius = self.drawn.map.network.scale.ticks(6.0);
        let crowd = self.market.crowd.merged(radius);
        self.market = self.market.of_crowd(crowd);
        self
    }

    /// One home's part in the value, with these stores and new ones.
    pub fn part(&self, home: usize, stores: &[(Point, Side, f64)], new: &[Point]) -> f64 {
        let (door, gap, people) = self.homes[home];
        let all = stores
            .iter()
            .copied()
            .chain(new.iter().map(|&at| (at, Side::Own, 1.5)));
        let trips: Vec<_> = all
            .map(|(at, side, size)| (self.drawn.brute.trip(door, at) + gap, side, size))
            .filter(|trip| trip.0 <= self.reach)
            .collect();
        let own = || trips.iter().filter(|trip| trip.1 == Side::Own);
        let pull = |&(trip, _, size): &(f64, Side, f64)| size * (-4.0 * trip / self.reach).exp2();
        people
            * match self.market.allocation {
                Allocation::Nearest => own().map(|trip| trip.0).fold(self.reach, f64::min),
                Allocation::ByPull => {
                    own().map(pull).sum::<f64>() / (0.25 + trips.iter().map(pull).sum::<f64>())
                }
                _ => f64::from(own().next().is_some()),
            }
    }

    /// The score with new stores, lower being better.
    pub fn score(&self, new: &[Point]) -> f64 {
        self.market
            .score(
                (0..self.homes.len())
                    .map(|home| self.part(home, &self.stores, new))
                    .sum(),
            )
            .0
    }
}

#[test]
fn each_goals_best_site_and_heat_match_the_brute_force() {
    for (seed, allocation) in (0..300).flat_map(|seed| GOALS.map(|allocation| (seed, allocation))) {
        let case = DrawnMarket::new(seed, allocation, seed as usize % 4);
        check_sites_and_heat(&case, seed);
        check_sites_and_heat(&case.merged(), seed);
    }
}

fn check_sites_and_heat(case: &DrawnMarket, seed: u64) {
    check_surface(case, &case.market.surface(None), seed);
}

fn check_surface(case: &DrawnMarket, surface: &Surface, seed: u64) {
    let allocation = case.market.allocation;
    let limits = Limits::default();
    let spacing = case.drawn.map.network.scale.ticks(3.0);
    let (sites, _) = surface.search(Request {
        count: 2,
        spacing,
        ..Request::best(Algorithm::Aep, &limits)
    });
    let first = case.drawn.point(sites[0].spot);
    for (site, least_gap) in sites.iter().zip([0.0, 3.0]) {
        let open = case
            .drawn
            .brute
            .halves()
            .filter(|&at| case.drawn.brute.distance(first, at) >= least_gap);
        let best = open
            .map(|at| case.score(&[at]))
            .fold(f64::INFINITY, f64::min);
        let slack = if allocation == Allocation::ByPull {
            1e-3 * best.abs()
        } else {
            1e-6
        };
        assert!(
            site.score.0 <= best + slack,
            "{allocation:?} {seed}: {site:?}, {best}"
        );
        assert!(
            (site.score.0 - case.score(&[case.drawn.point(site.spot)])).abs() < 1e-4,
            "{allocation:?} {seed}"
        );
    }
    let scores = surface.at_vertices(&surface.heat(), &case.drawn.map);
    for at in (0..case.drawn.brute.edges.len()).map(|edge| (edge, 0.0)) {
        let vertex = case
            .drawn
            .map
            .network
            .vertex_at(case.drawn.spot(at))
            .unwrap();
        assert!(
            (scores[vertex.index()] - case.score(&[at])).abs() < 1e-2,
            "{allocation:?} {seed}"
        );
    }
}

#[test]
fn a_corrected_surface_equals_a_fresh_one() {
    for (seed, allocation) in (0..100).flat_map(|seed| GOALS.map(|allocation| (seed, allocation))) {
        let case = DrawnMarket::new(seed, allocation, 3);
        let market = if seed % 4 < 2 { case } else { case.merged() }.market;
        let fewer = market.without(1);
        let first = market.surface(None);
        // Its search leaves the sums of some leaves, which are corrected too.
        first.best(&Limits::default());
        let [corrected, fresh] = [Some(&first), None].map(|earlier| fewer.surface(earlier));
        assert!(
            corrected
                .heat()
                .0
                .iter()
                .zip(&fresh.heat().0)
                .all(|(a, b)| (a - b).abs() < 1e-8)
        );
        let [a, b] =
            [corrected, fresh].map(|surface| surface.best(&Limits::default()).unwrap().score.0);
        let slack = if allocation == Allocation::ByPull {
            1e-3
        } else {
            1e-12
        };
        assert!((a - b).abs() <= slack * b.abs(), "{allocation:?} {seed}");
    }
}

#[test]
fn a_dragged_store_gives_the_brute_forces_site_at_every_step() {
    for (seed, allocation) in (0..60).flat_map(|seed| GOALS.map(|allocation| (seed, allocation))) {
        let mut case = DrawnMarket::new(seed, allocation, 4).merged();
        let mut surface = case.market.surface(None);
        for step in 0..4 {
            let at = case.homes[step].0;
            let spot = case.drawn.spot(at);
            let mut stores = case.market.stores.clone();
            stores[0].0.spot = spot;
            stores[0].1 = Arc::new(case.market.crowd.near(&[spot]).remove(0));
            case.stores[0].0 = at;
            case.market = case.market.with_stores(stores);
            surface = case.market.surface(Some(&surface));
            check_surface(&case, &surface, seed);
        }
    }
}

#[test]
fn a_market_with_other_stores_equals_a_fresh_one() {
    for (seed, allocation) in (0..100).flat_map(|seed| GOALS.map(|allocation| (seed, allocation))) {
        let case = DrawnMarket::new(seed, allocation, 3);
        let Market {
            crowd,
            huff,
            stores,
            ..
        } = &case.market;
        let spot = case.drawn.spot(case.homes[0].0);
        let mut moved = stores.clone();
        moved[1].0.spot = spot;
        moved[1].1 = Arc::new(crowd.near(&[spot]).remove(0));
        let mut sold = stores.clone();
        sold[0].0.side = Side::Rival;
        let more = [&stores[..], &moved[1..2]].concat();
        for stores in [moved, sold, more, stores[1..].to_vec()] {
            let fresh = Market::new(crowd.clone(), allocation, *huff, stores.clone());
            assert_eq!(case.market.with_stores(stores).standings, fresh.standings);
        }
    }
}

#[test]
fn a_sites_customers_add_up() {
    for (seed, allocation) in (0..100).flat_map(|seed| GOALS.map(|allocation| (seed, allocation))) {
        let case = DrawnMarket::new(seed, allocation, 2);
        let at = case.homes[0].0;
        let capture = case
            .market
            .capture(&case.market.crowd.near(&[case.drawn.spot(at)])[0]);
        let in_reach = case
            .homes
            .iter()
            .filter(|home| case.drawn.brute.trip(home.0, at) + home.1 <= case.reach);
        assert_eq!(capture.people, in_reach.map(|home| home.2).sum::<f64>());
        let lost: People = capture.losers.iter().map(|loser| loser.1).sum();
        assert!((capture.gain.unwrap() - (case.score(&[]) - case.score(&[at]))).abs() < 1e-6);
        assert!((lost - capture.from_own - capture.from_rivals).abs().0 < 1e-9);
        assert!(
            allocation == Allocation::Nearest
                || ((capture.new + capture.from_rivals).0 - capture.gain.unwrap()).abs() < 1e-9
        );
    }
}

#[test]
fn a_clusters_ceiling_holds_for_its_homes_at_every_point() {
    let mut merged = 0;
    for (seed, allocation) in (0..200).flat_map(|seed| GOALS.map(|allocation| (seed, allocation))) {
        let case = DrawnMarket::new(seed, allocation, 1).merged();
        let gains = Gains::new(case.market.responses(), None);
        merged += case.homes.len() - case.market.crowd.clusters.as_ref().unwrap().members.len();
        for at in case.drawn.brute.halves() {
            let edge = case.drawn.spot(at).edge;
            let sums = gains.at_ends[case.drawn.map.tree.rank(edge) as usize];
            let ceiling = gains
                .responses
                .decay
                .ceiling(sums, case.drawn.map.network.edge(edge).ticks);
            assert!(
                case.score(&[]) - case.score(&[at]) <= ceiling * (1.0 + 4e-6) + 1e-9,
                "{allocation:?} {seed}"
            );
        }
    }
    assert!(merged > 3000, "{merged}");
}

/// So many homes are shared among the threads, which those of the other tests never are.
#[test]
fn a_citys_homes_give_the_brute_forces_site_on_any_number_of_threads() {
    const COPIES: usize = 4000;
    for (seed, allocation) in (1..3).flat_map(|seed| GOALS.map(|allocation| (seed, allocation))) {
        let case = DrawnMarket::new(seed, allocation, 2);
        let crowd = &case.market.crowd;
        let best_on = |threads: usize| {
            let pool = rayon::ThreadPoolBuilder::new()
                .num_threads(threads)
                .build()
                .unwrap();
            pool.install(|| {
                let city = Crowd::new(
                    crowd.map(),
                    Arc::new(crowd.residents.repeat(COPIES)),
                    crowd.reach,
                );
                let site = case
                    .market
                    .of_crowd(city)
                    .surface(None)
                    .best(&Limits::default())
                    .unwrap();
                (site.spot, site.score)
            })
        };
        let (spot, score) = best_on(1);
        assert_eq!((spot, score), best_on(3));
        let score = score.0 / COPIES as f64;
        let at_spot = case.score(&[case.drawn.point(spot)]);
        assert!(
            (score - at_spot).abs() <= 1e-6 * at_spot.abs(),
            "{allocation:?} {seed}"
        );
        for at in case.drawn.brute.halves() {
            assert!(
                score <= case.score(&[at]) + 1e-3 * score.abs(),
                "{allocation:?} {seed}"
            );
        }
    }
}
