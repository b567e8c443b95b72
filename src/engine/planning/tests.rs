//! Plans on small seeded maps, against trying every plan.

use super::sketch::Sketch;
use super::*;
use crate::base::progress::Progress;
use crate::engine::market::Allocation;
use crate::engine::market::tests::{DrawnMarket, GOALS};
use crate::engine::network::Spot;
use crate::engine::search::Limits;
use crate::engine::search::tests::brute_force::Point;

fn plan(
    case: &DrawnMarket,
    count: usize,
    locked: &[Spot],
    only_at: Option<&[Spot]>,
    effort: Effort,
) -> StorePlan {
    let request = PlanRequest {
        market: &case.market,
        limits: &Limits::default(),
        count,
        locked,
        only_at,
    };
    request.plan(effort, &Progress::default()).unwrap().unwrap()
}

/// The least score of any `count` of the points, beside those chosen.
fn exhaustive(case: &DrawnMarket, points: &[Point], count: usize, chosen: &[Point]) -> f64 {
    let with = |index: usize| {
        exhaustive(
            case,
            &points[index + 1..],
            count - 1,
            &[chosen, &[points[index]]].concat(),
        )
    };
    if count == 0 {
        case.score(chosen)
    } else {
        (0..points.len()).map(with).fold(f64::INFINITY, f64::min)
    }
}

#[test]
fn no_plan_beats_the_bound_and_ours_is_nearly_always_the_best() {
    for goal in GOALS {
        let cases = (0..)
            .map(|seed| DrawnMarket::new(seed, goal, seed as usize % 2))
            .filter(|case| (30..130).contains(&case.drawn.brute.halves().count()));
        let mut misses = 0;
        for (case, number) in cases.zip(0..40) {
            let count = 2 + usize::from(number % 4 == 0);
            let points: Vec<Point> = case.drawn.brute.halves().step_by(2 * count - 3).collect();
            let best = exhaustive(&case, &points, count, &[]);
            let [first, full] =
                [Effort::First, Effort::Full].map(|effort| plan(&case, count, &[], None, effort));
            let ours = case.score(
                &full
                    .spots
                    .iter()
                    .map(|&spot| case.drawn.point(spot))
                    .collect::<Vec<_>>(),
            );
            assert!(
                (case.market.score(full.value).0 - ours).abs() < 1e-3,
                "{goal:?} {number}"
            );
            assert!(
                [&first, &full]
                    .iter()
                    .all(|plan| case.market.score(plan.bound).0 <= best + 1e-3),
                "{goal:?} {number}"
            );
            misses += usize::from(
                ours > best
                    + if goal == Allocation::ByPull {
                        1e-3 * best.abs()
                    } else {
                        1e-3
                    },
            );
        }
        assert!(misses <= 2, "{goal:?} missed {misses} of 40");
    }
}

#[test]
fn locks_and_candidates_hold_and_threads_change_nothing() {
    for (seed, goal) in (0..20).flat_map(|seed| GOALS.map(|goal| (seed, goal))) {
        let case = DrawnMarket::new(seed, goal, 1);
        let points: Vec<Point> = case.homes[..8].iter().map(|home| home.0).collect();
        let spots: Vec<Spot> = points.iter().map(|&point| case.drawn.spot(point)).collect();
        let chosen = plan(&case, 3, &spots[..1], Some(&spots), Effort::Full);
        assert!(
            chosen.spots[0] == spots[0] && chosen.spots.iter().all(|spot| spots.contains(spot))
        );
        assert!(case.market.score(chosen.bound).0 <= case.market.score(chosen.value).0);
        let [one, three] = [1, 3].map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new()
                .num_threads(threads)
                .build()
                .unwrap();
            pool.install(|| plan(&case, 4, &[], None, Effort::Full))
        });
        assert_eq!(one, three);
    }
}

#[test]
fn a_sketchs_plan_has_its_true_value_and_a_bound_that_holds() {
    for goal in GOALS {
        let cases = (0..).map(|seed| DrawnMarket::new(seed, goal, seed as usize % 2).merged());
        let small = cases.filter(|case| (30..130).contains(&case.drawn.brute.halves().count()));
        let mut sketched = 0;
        for (case, number) in small.zip(0..30) {
            let request = PlanRequest {
                market: &case.market,
                limits: &Limits::default(),
                count: 2,
                locked: &[],
                only_at: None,
            };
            let Some(sketch) = Sketch::new(&case.market, 6) else {
                continue;
            };
            sketched += 1;
            let [one, three] = [1, 3].map(|threads| {
                let pool = rayon::ThreadPoolBuilder::new()
                    .num_threads(threads)
                    .build()
                    .unwrap();
                pool.install(|| {
                    sketch
                        .plan(&request, Effort::Full, &Progress::default())
                        .unwrap()
                        .unwrap()
                })
            });
            assert_eq!(one, three);
            let points: Vec<Point> = case.drawn.brute.halves().collect();
            let ours: Vec<Point> = one
                .spots
                .iter()
                .map(|&spot| case.drawn.point(spot))
                .collect();
            assert!(
                (case.market.score(one.value).0 - case.score(&ours)).abs() < 1e-3,
                "{goal:?} {number}"
            );
            assert!(
                case.market.score(one.bound).0 <= exhaustive(&case, &points, 2, &[]) + 1e-3,
                "{goal:?} {number}"
            );
        }
        // A market with too few homes has no sketch.
        assert!(
            sketched >= 25,
            "{goal:?}: only {sketched} of 30 were sketched"
        );
    }
}
