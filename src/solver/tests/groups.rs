//! Groups' weights, reaches and keep-away distances, from the study down, against the brute force.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use super::*;
use crate::engine::network::{Roads, Space, Topology};
use crate::engine::search::Algorithm;
use crate::engine::search::tests::brute_force::{BruteForce, Point};

const BLOCK: f64 = 4.0;
const CHAINS: [&str; 3] = ["a", "b", "c"];

/// A grid with some streets missing, and stores at whole offsets.
struct Town {
    study: Study,
    points: Vec<[f64; 2]>,
    brute: BruteForce,
    /// Each store's point, chain and sign. A sign of 0 is no tag.
    stores: Vec<(Point, usize, f64)>,
}

fn chain(index: usize) -> Selector {
    Selector::Category(CHAINS[index].to_owned())
}

impl Town {
    fn new(rng: &mut Pcg64) -> Self {
        let side: usize = rng.random_range(3..7);
        let points: Vec<[f64; 2]> = (0..side * side)
            .map(|at| [at % side, at / side].map(|step| BLOCK * step as f64))
            .collect();
        let across = (0..points.len())
            .filter(|at| at % side > 0)
            .map(|at| (at - 1, at, BLOCK));
        let down = (side..points.len())
            .filter(|at| at % side == 0 || rng.random_bool(0.6))
            .map(|at| (at - side, at, BLOCK));
        let edges: Vec<_> = across.chain(down).collect();
        let mut roads = Roads::new(
            Space::Plane,
            Topology::Graph,
            points.iter().map(|&point| point.into()).collect(),
        );
        for &(a, b, length) in &edges {
            roads.add_way([a as u32, b as u32], 0, Some(length));
        }
        let mut town = Self {
            study: Study::new("Grid", Arc::new(roads)),
            brute: BruteForce::new(points.len(), &edges),
            points,
            stores: Vec::new(),
        };
        for index in 0..rng.random_range(3..12) {
            let at = (
                rng.random_range(0..edges.len()),
                f64::from(rng.random_range(0..=4)),
            );
            town.add_store(
                at,
                index % 3,
                if index == 0 {
                    1.0
                } else {
                    f64::from(rng.random_range(-1..=1))
                },
            );
        }
        town
    }

    fn add_store(&mut self, at: Point, chain: usize, sign: f64) {
        let info = Arc::new(PlaceInfo {
            category: CHAINS[chain].to_owned(),
            ..PlaceInfo::default()
        });
        let key = self.study.data.places.add(Place {
            position: self.position(at).into(),
            info,
        });
        let role = (sign != 0.0).then_some(if sign > 0.0 {
            Role::Positive
        } else {
            Role::Negative
        });
        self.study.question.tags.edit(key, |tag| tag.role = role);
        self.stores.push((at, chain, sign));
    }

    fn position(&self, (edge, offset): Point) -> [f64; 2] {
        let (a, b, _) = self.brute.edges[edge];
        [0, 1].map(|axis| {
            self.points[a][axis] + (self.points[b][axis] - self.points[a][axis]) * offset / BLOCK
        })
    }

    fn rules(&self, index: usize) -> GroupRules {
        self.study.question.groups.rules(&chain(index))
    }

    fn score(&self, at: Point) -> f64 {
        let part = |&(store, chain, sign): &(Point, usize, f64)| {
            let rules = self.rules(chain);
            let reach = rules
                .reach
                .or(self.study.question.reach.and_then(Reach::fixed))
                .map_or(f64::INFINITY, Length::value);
            sign * rules.weight.map_or(1.0, |weight| weight.0)
                * self.brute.distance(store, at).min(reach)
        };
        self.stores.iter().map(part).sum()
    }

    fn is_far_enough(&self, at: Point) -> bool {
        self.stores.iter().all(|&(store, chain, _)| {
            self.brute.distance(store, at) >= self.rules(chain).keep_away.map_or(0.0, Length::value)
        })
    }
}

#[test]
fn all_three_searches_obey_the_groups_exactly() {
    for seed in 0..400 {
        let rng = &mut Pcg64::seed_from_u64(seed);
        let mut town = Town::new(rng);
        let mut maybe = |is_on: bool, most: u32| {
            (is_on && rng.random_bool(0.6)).then(|| f64::from(rng.random_range(1..most)))
        };
        // The seed's bits turn each kind of rule on, so that each is tried alone and with the others.
        let has = |bit: u32| seed >> bit & 1 == 1;
        let question = &mut town.study.question;
        for index in 0..3 {
            let rules = GroupRules {
                side: None,
                not_shops: false,
                not_rivals: false,
                weight: maybe(has(0), 5).map(Weight),
                reach: maybe(has(1), 14).map(Length::File),
                keep_away: maybe(has(2), 7).map(Length::File),
            };
            question.groups.edit(&chain(index), |own| *own = rules);
        }
        question.reach = maybe(has(3), 14).map(|reach| Reach::Fixed(Length::File(reach)));
        let east = maybe(has(4), 12).map_or(f64::MAX, |east| east + 0.5);
        if east < f64::MAX {
            question.areas = Arc::new(vec![area(
                AreaRole::Within,
                &[[-1.0, -1.0], [east, -1.0], [east, 99.0], [-1.0, 99.0]],
                None,
            )]);
        }
        let spacing = maybe(has(5), 9);
        question.top = if spacing.is_some() { 3 } else { 1 };
        question.spacing = spacing.map(Length::File);
        for algorithm in Algorithm::ALL {
            town.study.question.algorithm = algorithm;
            let answer = solve(&town.study);
            let mut open: Vec<Point> = town
                .brute
                .halves()
                .filter(|&at| town.is_far_enough(at) && town.position(at)[0] <= east)
                .collect();
            for rank in 0..town.study.question.top {
                let least = open.iter().map(|&at| town.score(at)).min_by(f64::total_cmp);
                let site = answer.found.sites.get(rank);
                assert_eq!(site.is_some(), least.is_some(), "seed {seed}");
                let Some((site, least)) = site.zip(least) else {
                    break;
                };
                let at = (
                    site.spot.edge.index(),
                    answer.map.network.scale.length(site.spot.offset),
                );
                assert!(
                    (site.score.0 - least).abs() < 1e-4
                        && (town.score(at) - least).abs() < 1e-4
                        && town.is_far_enough(at),
                    "seed {seed}: {site:?} against {least}"
                );
                open.retain(|&other| town.brute.distance(at, other) >= spacing.unwrap_or(0.0));
            }
        }
    }
}

#[test]
fn a_rule_that_matches_nothing_or_leaves_no_road_is_named() {
    let messages = |selector: Selector, distance: f64| {
        let mut study = Town::new(&mut Pcg64::seed_from_u64(1)).study;
        study.question.groups.edit(&selector, |rules| {
            rules.keep_away = Some(Length::File(distance))
        });
        let answer = solve(&study);
        (
            answer.found.sites.len(),
            crate::words::of_solving(&answer)
                .iter()
                .map(|warning| warning.message.as_str())
                .collect::<String>(),
        )
    };
    let (sites, said) = messages(Selector::Column(Filter::new("category", "zebra")), 2.0);
    assert!(sites == 1 && said.contains("category=zebra"), "{said}");
    let (sites, said) = messages(Selector::Column(Filter::new("category", "b")), 999.0);
    assert!(sites == 0 && said.contains("category=b"), "{said}");
}

#[test]
fn a_place_far_from_every_road_is_out_of_reach_and_no_two_sites_share_a_name() {
    let mut study = Demo::Helsinki.study(&Progress::default()).unwrap();
    study.retag(|_, tag| *tag = Tag::default());
    study.data.evidence = Evidence::None;
    study.mark_where(&[(Mark::POSITIVE, Filter::new("amenity", "cafe"))]);
    let south = study
        .data
        .roads
        .points
        .iter()
        .copied()
        .min_by(|a, b| a.y.total_cmp(&b.y))
        .unwrap();
    let far = study.data.places.add(Place {
        position: Position::new(south.x, south.y - 0.0013),
        info: Arc::default(),
    });
    study.question.tags.edit(far, |tag| {
        *tag = Tag {
            role: Some(Role::Positive),
            reference: false,
            weight: Some(Weight(1000.0)),
        }
    });
    study.question.reach = Some(Reach::Fixed(Length::metres(100.0)));
    study.question.top = 40;
    study.question.spacing = Some(Length::metres(15.0));
    let answer = solve(&study);
    let index = answer.places.tagged.index_of(far).unwrap();
    assert!(
        !answer.why.reasons[0].in_reach[index]
            && answer.why.reasons[0].trips[index].value() > 140.0
    );
    let names: std::collections::BTreeSet<&str> = answer
        .found
        .sites
        .iter()
        .map(|site| site.name.as_str())
        .collect();
    assert_eq!(names.len(), 40);
}
