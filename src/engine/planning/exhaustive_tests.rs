//! Closings, budgets and the own stores' figures on seeded markets, against trying every set.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use super::{Purchase, least_loss};
use crate::base::progress::Progress;
use crate::engine::market::tests::{DrawnMarket, GOALS};
use crate::engine::market::{Choices, Side};

const OWN: usize = 8;

fn subsets(of: usize) -> impl Iterator<Item = Vec<usize>> {
    (0_u32..1 << of).map(move |bits| (0..of).filter(|item| bits >> item & 1 == 1).collect())
}

fn is_close(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-6 * (1.0 + b.abs())
}

/// By the definitions, and lower when better.
fn score_without(case: &DrawnMarket, closed: &[usize]) -> f64 {
    let open: Vec<_> = (0..case.stores.len())
        .filter(|store| !closed.contains(store))
        .map(|store| case.stores[store])
        .collect();
    case.market
        .score(
            (0..case.homes.len())
                .map(|home| case.part(home, &open, &[]))
                .sum(),
        )
        .0
}

#[test]
fn an_own_stores_figures_match_the_brute_force() {
    for seed in 0..120 {
        for goal in GOALS {
            let case = DrawnMarket::new(seed, goal, 3);
            for (store, patronage) in Choices::new(&case.market).patronage_of_each() {
                let loss = score_without(&case, &[store]) - score_without(&case, &[]);
                assert!(is_close(patronage.loss.unwrap(), loss), "{seed} {goal:?}");
                let in_reach = case.homes.iter().filter(|home| {
                    case.drawn.brute.trip(home.0, case.stores[store].0) + home.1 <= case.reach
                });
                assert!(
                    is_close(patronage.people.0, in_reach.map(|home| home.2).sum()),
                    "{seed} {goal:?}"
                );
                if case.market.pulls_add_up() {
                    // The chain loses the customers that none of its other stores takes.
                    let kept: f64 = patronage
                        .diversions
                        .iter()
                        .filter(|diversion| case.stores[diversion.0].1 == Side::Own)
                        .map(|diversion| diversion.1.0)
                        .sum();
                    assert!(is_close(patronage.customers.0 - kept, loss), "{seed}");
                }
            }
        }
    }
}

#[test]
fn the_stores_that_close_lose_as_little_as_any() {
    let mut misses = 0;
    for seed in 0..100 {
        for goal in GOALS {
            let case = DrawnMarket::new(seed, goal, OWN);
            let count = 2 + seed as usize % 5;
            let closed = least_loss(
                &Choices::new(&case.market),
                (&[], &[]),
                count,
                &Progress::default(),
            )
            .unwrap()
            .stores;
            assert_eq!(closed.len(), count);
            let least = subsets(OWN)
                .filter(|set| set.len() == count)
                .map(|set| score_without(&case, &set))
                .fold(f64::INFINITY, f64::min);
            misses += usize::from(!is_close(score_without(&case, &closed), least));
        }
    }
    assert!(misses <= 3, "{misses} of 300");
}

#[test]
fn a_budget_buys_the_best_lots_that_fit() {
    for seed in 0..100 {
        for goal in GOALS {
            let case = DrawnMarket::new(seed, goal, 1);
            let rng = &mut Pcg64::seed_from_u64(seed);
            let lots: Vec<_> = (0..7)
                .map(|_| {
                    (
                        case.drawn.any_point(rng),
                        f64::from(rng.random_range(0..10)),
                    )
                })
                .collect();
            let budget = f64::from(rng.random_range(0..20));
            let count = rng.random_range(1..5);
            let purchase = Purchase {
                apart: 0,
                lots: lots
                    .iter()
                    .map(|&(at, cost)| (case.drawn.spot(at), cost))
                    .collect(),
                budget,
            };
            let plan = purchase
                .plan(&case.market, &[], count, &Progress::default())
                .unwrap();
            let fitting = subsets(lots.len()).filter(|set| {
                set.len() <= count && set.iter().map(|&lot| lots[lot].1).sum::<f64>() <= budget
            });
            let best = fitting
                .map(|set| case.score(&set.iter().map(|&lot| lots[lot].0).collect::<Vec<_>>()))
                .fold(f64::INFINITY, f64::min);
            assert!(
                is_close(case.market.score(plan.value).0, best),
                "{seed} {goal:?}"
            );
            assert_eq!(plan.bound, plan.value);
        }
    }
}
