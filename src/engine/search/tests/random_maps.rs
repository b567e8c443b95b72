//! Seeded property tests: the searches against each other and against the brute force.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use super::brute_force::{BruteForce, Point};
use super::drawn::DrawnMap;
use super::*;
use crate::engine::gtree::PORTABLE_THREAD;
use crate::engine::network::Traffic;

struct Case {
    points: Vec<[f64; 2]>,
    map: Arc<Map>,
    brute: BruteForce,
    places: Vec<(Point, f64)>,
    terms: Vec<Term>,
}

/// Half of the maps have one-way streets.
fn case(rng: &mut Pcg64) -> Case {
    let has_one_ways = rng.random_bool(0.5);
    places_on(DrawnMap::new(rng, has_one_ways), rng)
}

fn places_on(drawn: DrawnMap, rng: &mut Pcg64) -> Case {
    let positive_share = rng.random_range(0.0..1.0);
    let place = |_| {
        let sign = if rng.random_bool(positive_share) {
            1.0
        } else {
            -1.0
        };
        (
            drawn.any_point(rng),
            sign * f64::from(rng.random_range(0..5)),
        )
    };
    let places: Vec<(Point, f64)> = (0..drawn.brute.edges.len() % 13 + 1).map(place).collect();
    let terms = places
        .iter()
        .map(|&(point, influence)| Term::new(drawn.spot(point), Weight(influence)))
        .collect();
    Case {
        points: drawn.points,
        map: drawn.map,
        brute: drawn.brute,
        places,
        terms,
    }
}

/// Runs every seed on three threads with the processor's vectors, and on one without.
fn for_seeds<T: PartialEq + std::fmt::Debug + Send>(
    seeds: u64,
    check: impl Fn(&mut Pcg64) -> T + Sync,
) {
    let pools = [("vector", 3), (PORTABLE_THREAD, 1)].map(|(name, threads)| {
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .thread_name(move |_| name.into())
            .build()
            .unwrap()
    });
    for seed in 0..seeds {
        let [fast, portable] = pools
            .each_ref()
            .map(|pool| pool.install(|| check(&mut Pcg64::seed_from_u64(seed))));
        assert_eq!(fast, portable, "seed {seed}");
    }
}

impl Case {
    fn point(&self, spot: Spot) -> Point {
        (
            spot.edge.index(),
            self.map.network.scale.length(spot.offset),
        )
    }

    fn position(&self, (edge, offset): Point) -> [f64; 2] {
        let (a, b, length) = self.brute.edges[edge];
        let share = if length > 0.0 { offset / length } else { 0.0 };
        [0, 1].map(|axis| {
            self.points[a][axis] + (self.points[b][axis] - self.points[a][axis]) * share
        })
    }

    /// The sites that all three searches agree on.
    fn sites(&self, reach: Option<f64>, limits: &Limits, count: usize, spacing: f64) -> Vec<Site> {
        let field = Field::new(&self.map, &reaching(&self.map, &self.terms, reach));
        let spacing = self.map.network.scale.ticks(spacing);
        let [aep, ap, baseline] = Algorithm::ALL.map(|algorithm| {
            field
                .search(Request {
                    algorithm,
                    limits,
                    count,
                    spacing,
                    heat: None,
                })
                .0
        });
        let guided = field
            .search(Request {
                algorithm: Algorithm::Aep,
                limits,
                count,
                spacing,
                heat: Some(&field.heat()),
            })
            .0;
        assert_eq!(guided, baseline);
        assert_eq!((&aep, &ap), (&baseline, &baseline));
        aep
    }
}

#[test]
fn searches_and_heat_match_the_brute_force() {
    for_seeds(1500, |rng| {
        let case = case(rng);
        let site = case.sites(None, &Limits::default(), 1, 0.0)[0];
        let score = |at| case.brute.score(&case.places, None, at);
        assert_eq!(
            site.score,
            case.brute.halves().map(score).fold(f64::INFINITY, f64::min)
        );
        assert_eq!(site.score, score(case.point(site.spot)));

        let field = Field::new(&case.map, &case.terms);
        let heat = field.heat();
        for (node, leaf) in case.map.tree.root.leaves() {
            for edge in &leaf.edges {
                let ends = [(edge.ends[0].into(), 0), (edge.ends[1].into(), edge.ticks)];
                for (slot, offset) in ends.into_iter().chain(edge.sample_offsets().step_by(7)) {
                    let expected = score(case.point(Spot {
                        edge: edge.id,
                        offset,
                    }));
                    assert!((heat.0[node.slots.start as usize + slot] - expected).abs() < 1e-9);
                }
            }
        }
        let spots: Vec<Spot> = case
            .brute
            .halves()
            .map(|(edge, offset)| spot(&case.map, edge, offset))
            .collect();
        assert_eq!(
            field.scores_at(&spots),
            case.brute.halves().map(score).collect::<Vec<_>>()
        );
        let origins: Vec<_> = case
            .terms
            .iter()
            .map(|term| (term.spot, Traffic::Obeyed))
            .collect();
        let trips = case
            .places
            .iter()
            .map(|&(place, _)| case.brute.trip(place, case.point(site.spot)));
        assert_eq!(
            case.map.trips_to(&origins, site.spot),
            trips.collect::<Vec<_>>()
        );
        (site, heat)
    });
}

#[test]
fn an_updated_heat_equals_a_fresh_one() {
    for_seeds(100, |rng| {
        let Case { map, mut terms, .. } = case(rng);
        let mut heat = Field::new(&map, &reaching(&map, &terms, Some(9.0))).heat();
        let old = terms[0];
        let new = Term::new(spot(&map, 0, 3.0), Weight(-2.5));
        heat.add(
            &map,
            &reaching(
                &map,
                &[
                    Term {
                        influence: -old.influence,
                        ..old
                    },
                    new,
                ],
                Some(9.0),
            ),
        );
        terms[0] = new;
        let fresh = Field::new(&map, &reaching(&map, &terms, Some(9.0))).heat();
        assert!(
            heat.0
                .iter()
                .zip(&fresh.0)
                .all(|(a, b)| (a - b).abs() < 1e-9)
        );
    });
}

#[test]
fn a_kept_descent_gives_the_heat_of_a_fresh_one() {
    for_seeds(400, |rng| {
        let Case { map, mut terms, .. } = case(rng);
        let mut descent = Descent::default();
        let mut reach = None;
        for _ in 0..6 {
            // Small whole weights are often zero, and often cancel in a merge.
            for term in &mut terms {
                term.influence = Weight(f64::from(rng.random_range(-2..=2)));
            }
            match rng.random_range(0..6) {
                0 => reach = Some(f64::from(rng.random_range(1..25))),
                1 => terms[0].spot = spot(&map, 0, f64::from(rng.random_range(0..=7))),
                _ => {}
            }
            let field = Field::new(&map, &reaching(&map, &terms, reach));
            assert_eq!(field.heat_along(&mut descent), field.heat());
        }
    });
}

/// West, south, east, north.
type Rectangle = [f64; 4];

fn rectangle(rng: &mut Pcg64, [west, south, east, north]: Rectangle) -> Rectangle {
    let x = rng.random_range(west..(west + east) / 2.0);
    let y = rng.random_range(south..(south + north) / 2.0);
    [x, y, rng.random_range(x..east), rng.random_range(y..north)]
}

fn ring([west, south, east, north]: Rectangle) -> Vec<Position> {
    [[west, south], [east, south], [east, north], [west, north]]
        .map(Position::from)
        .to_vec()
}

/// Positive inside the rectangle, negative outside.
fn depth([west, south, east, north]: Rectangle, [x, y]: [f64; 2]) -> f64 {
    (x - west).min(east - x).min(y - south).min(north - y)
}

/// Checks each site against the best point that the limits and the sites before it leave open.
fn check_limits(use_spacing: bool, use_areas: bool, use_reach: bool) {
    const HAIR: f64 = 1e-4;
    for_seeds(400, |rng| {
        let case = case(rng);
        let reach = use_reach.then(|| f64::from(rng.random_range(1..25)));
        let (count, spacing) = if use_spacing {
            (5, f64::from(rng.random_range(1..15)))
        } else {
            (1, 0.0)
        };
        let shell = rectangle(rng, [-20.0, -20.0, 130.0, 130.0]);
        let avoid = rectangle(rng, [0.0, 0.0, 90.0, 90.0]);
        let hole = rectangle(rng, shell);
        let region = |outline: Outline| use_areas.then(|| Region::new(Space::Plane, [&outline]));
        let limits = Limits {
            within: region(vec![ring(shell), ring(hole)]),
            avoid: region(vec![ring(avoid)]),
            ..Limits::default()
        };
        let sites = case.sites(reach, &limits, count, spacing);

        let room = |at: Point| {
            let position = case.position(at);
            if use_areas {
                depth(shell, position)
                    .min(-depth(hole, position))
                    .min(-depth(avoid, position))
            } else {
                1.0
            }
        };
        // Beside the grid, the best point may be where a road crosses a rectangle's side or leaves a site's spacing.
        let mut points: Vec<Point> = case.brute.halves().collect();
        for (edge, &(a, b, length)) in case.brute.edges.iter().enumerate() {
            let mut offsets = Vec::new();
            for (side, value) in [shell, hole, avoid].into_iter().flatten().enumerate() {
                let from = case.points[a][side % 2];
                let to = case.points[b][side % 2];
                offsets.push((value - from) / (to - from) * length);
            }
            for site in sites.iter().map(|site| case.point(site.spot)) {
                let [left, right] = [0.0, length].map(|end| case.brute.distance(site, (edge, end)));
                offsets.extend([
                    spacing - left,
                    length - (spacing - right),
                    site.1 - spacing,
                    site.1 + spacing,
                ]);
            }
            points.extend(
                offsets
                    .into_iter()
                    .filter(|offset| (0.0..=length).contains(offset))
                    .map(|offset| (edge, offset)),
            );
        }
        // An edge of no length has a shape but only one offset, so it cannot say which part is inside.
        let has_length = |at: &Point| !use_areas || case.brute.edges[at.0].2 > 0.0;
        for rank in 0..count.min(sites.len() + 1) {
            let gap = |at: Point| {
                sites[..rank]
                    .iter()
                    .map(|site| case.brute.distance(case.point(site.spot), at))
                    .fold(f64::INFINITY, f64::min)
            };
            let open = points
                .iter()
                .copied()
                .filter(has_length)
                .filter(|&at| room(at) > -1e-9 && gap(at) >= spacing - 1e-12);
            let least = open
                .map(|at| case.brute.score(&case.places, reach, at))
                .fold(f64::INFINITY, f64::min);
            let Some(site) = sites.get(rank) else {
                assert_eq!(least, f64::INFINITY, "a site was missed");
                break;
            };
            let at = case.point(site.spot);
            assert!(
                site.score.0 <= least + HAIR,
                "site {rank} scores {}, and {least} was open",
                site.score.0
            );
            assert!((site.score.0 - case.brute.score(&case.places, reach, at)).abs() < 1e-9);
            assert!(gap(at) >= spacing && (!has_length(&at) || room(at) > -HAIR));
        }
        sites
    });
}

#[test]
fn spacing_matches_the_brute_force() {
    check_limits(true, false, false);
}

#[test]
fn areas_match_the_brute_force() {
    check_limits(false, true, false);
}

#[test]
fn reach_matches_the_brute_force() {
    check_limits(false, false, true);
}

#[test]
fn spacing_areas_and_reach_together_match_the_brute_force() {
    check_limits(true, true, true);
}

#[test]
fn a_store_wins_just_above_its_threshold_and_not_just_below() {
    for_seeds(400, |rng| {
        let Case { map, mut terms, .. } = places_on(DrawnMap::new(rng, false), rng);
        for term in &mut terms {
            term.influence = Weight(term.influence.0.signum());
        }
        let own: Vec<usize> = (0..terms.len())
            .filter(|&store| terms[store].influence < Weight::ZERO)
            .collect();
        let found = thresholds(&map, &terms, &own, &Progress::default()).unwrap();
        for (&store, &Weight(threshold)) in own.iter().zip(&found) {
            let wins_at = |influence| {
                let mut terms = terms.clone();
                terms[store].influence = Weight(influence);
                map.distances(
                    best(&map, &terms, Algorithm::Aep).spot,
                    &[terms[store].spot],
                ) == [0.0]
            };
            assert!(wins_at(threshold + 1e-6));
            assert!(threshold == 0.0 || !wins_at(threshold - 1e-6));
        }
        found
    });
}

#[test]
fn routes_are_as_long_as_the_distances() {
    for_seeds(200, |rng| {
        let points: Vec<[f64; 2]> = (0..12)
            .map(|_| [rng.random_range(0.0..9.0), rng.random_range(0.0..9.0)])
            .collect();
        let span = |a: [f64; 2], b: [f64; 2]| (a[0] - b[0]).hypot(a[1] - b[1]);
        let pairs = (1..12)
            .map(|b| (b - 1, b))
            .chain((3..12).step_by(2).map(|b| (b - 3, b)));
        let edges: Vec<_> = pairs
            .map(|(a, b)| (a, b, span(points[a], points[b])))
            .collect();
        let one_way: Vec<bool> = (0..edges.len()).map(|edge| edge >= 11).collect();
        let map = directed_map_of(&points, &edges, &one_way, 4);
        let [from, to] = [0; 2].map(|_| {
            map.snap([rng.random_range(0.0..9.0), rng.random_range(0.0..9.0)].into())
                .unwrap()
                .spot
        });
        let shape = crate::engine::network::Routes::new(&map.network, &[to], Traffic::Obeyed)
            .shape_from(from);
        let drawn: f64 = shape
            .windows(2)
            .map(|pair| span(pair[0].into(), pair[1].into()))
            .sum();
        assert!((drawn - map.trips_from(from, Traffic::Obeyed, &[to])[0].value()).abs() < 1e-5);
    });
}
