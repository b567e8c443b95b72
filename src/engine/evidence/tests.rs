//! Each store's figure on seeded maps, against a brute force that goes by the definition.

use super::*;
use crate::base::progress::Progress;
use crate::base::quantity::Weight;
use crate::engine::market::tests::{DrawnMarket, GOALS};
use crate::engine::market::{Allocation, Side};
use crate::engine::network::Spot;
use crate::engine::search::tests::brute_force::Point;
use crate::engine::search::{Limits, Term};

const OWN: usize = 3;

fn trial(case: &DrawnMarket) -> Trial {
    let own: Vec<Spot> = case.stores[..OWN]
        .iter()
        .map(|store| case.drawn.spot(store.0))
        .collect();
    Trial::new(
        &case.drawn.map,
        Some(&case.market.crowd),
        &Limits::default(),
        &own,
    )
    .unwrap()
}

/// The homes that count at a point: all but the nearest of those within reach.
fn others(case: &DrawnMarket, at: Point) -> Vec<usize> {
    let road = |home: usize| case.drawn.brute.trip(case.homes[home].0, at);
    let mut homes: Vec<usize> = (0..case.homes.len())
        .filter(|&home| road(home) + case.homes[home].1 <= case.reach)
        .collect();
    homes.sort_by(|&a, &b| {
        road(a)
            .total_cmp(&road(b))
            .then(case.homes[a].2.total_cmp(&case.homes[b].2))
    });
    homes.into_iter().skip(1).collect()
}

/// `rate` is given the stores that are left, and a point.
#[track_caller]
fn assert_figures(
    case: &DrawnMarket,
    record: &Standings,
    rate: impl Fn(&[(Point, Side, f64)], Point) -> f64,
) {
    for (store, found) in record.beats.iter().enumerate() {
        let mut rest = case.stores.clone();
        let (site, ..) = rest.remove(store);
        let beaten = |&(at, _, people): &(Point, f64, f64)| {
            let lead = rate(&rest, site) - rate(&rest, at);
            people
                * if lead.abs() < 1e-7 {
                    0.5
                } else {
                    f64::from(lead > 0.0)
                }
        };
        let expected = case.homes.iter().map(beaten).sum::<f64>()
            / case.homes.iter().map(|home| home.2).sum::<f64>();
        assert!((found - expected).abs() < 1e-9, "{found} is not {expected}");
    }
}

#[test]
fn each_stores_figure_matches_the_brute_force_under_every_goal() {
    for (seed, goal) in (0..100).flat_map(|seed| GOALS.map(|goal| (seed, goal))) {
        let case = DrawnMarket::new(seed, goal, OWN);
        let record = trial(&case)
            .of_market(
                &case.market,
                &[0, 1, 2],
                Some(&case.market.crowd),
                &Progress::default(),
            )
            .unwrap();
        assert_figures(&case, &record, |rest, at| {
            let gain = |home: usize| {
                case.market
                    .score(case.part(home, rest, &[]) - case.part(home, rest, &[at]))
                    .0
            };
            others(&case, at).into_iter().map(gain).sum()
        });
    }
}

#[test]
fn and_under_the_papers_score_with_people() {
    for seed in 0..100 {
        let case = DrawnMarket::new(seed, Allocation::InReach, OWN);
        let crowd = &case.market.crowd;
        let sign = |side| if side == Side::Own { -1.0 } else { 1.0 };
        let term = |&(at, side, _): &(Point, Side, f64)| Term {
            reach: crowd.reach,
            ..Term::new(case.drawn.spot(at), Weight(sign(side)))
        };
        let terms: Vec<Term> = case.stores.iter().map(term).collect();
        let own_terms: Vec<Option<Term>> = terms[..OWN].iter().copied().map(Some).collect();
        let record = trial(&case)
            .of_score(
                &terms,
                &own_terms,
                Some(crowd),
                Some((crowd, 0.03125)),
                &Progress::default(),
            )
            .unwrap();
        assert_figures(&case, &record, |rest, at| {
            let places: Vec<(Point, f64)> =
                rest.iter().map(|store| (store.0, sign(store.1))).collect();
            let near = |(door, gap, people): (Point, f64, f64)| {
                people * (case.reach - gap - case.drawn.brute.trip(door, at))
            };
            0.03125
                * others(&case, at)
                    .into_iter()
                    .map(|home| near(case.homes[home]))
                    .sum::<f64>()
                - case.drawn.brute.score(&places, Some(case.reach), at)
        });
    }
}
