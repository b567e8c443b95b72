//! The look-alike goal, the limit to sites like mine, and the fair test, through the whole pipeline.

use rand::SeedableRng;
use rand::seq::IndexedRandom;
use rand_pcg::Pcg64;

use super::people::county;
use super::*;
use crate::answer::{Caveat, Fair, FairTest, MissingLayer};
use crate::engine::goal::Goal;
use crate::engine::market::Side;

fn fair_test(solver: &mut Solver, study: &Study) -> FairTest {
    let wanted = Wanted {
        fair: FairTesting::Goal,
        ..Wanted::default()
    };
    let answer = solver.solve(study, wanted, &Progress::default()).unwrap();
    answer
        .evidence
        .fair
        .clone()
        .unwrap()
        .told()
        .unwrap()
        .clone()
}

/// Central Helsinki, with these of its places as the own chain and every other as a rival.
fn with_chain(town: &Study, stores: &[PlaceKey], goal: Goal) -> Study {
    let mut study = town.clone();
    for &key in stores {
        study.data.places.edit(key, |place| {
            Arc::make_mut(&mut place.info)
                .fields
                .push(("mine".into(), "yes".to_owned()))
        });
    }
    study
        .question
        .groups
        .set_side(Side::Own, [Selector::Column(Filter::new("mine", "yes"))]);
    study.question.groups.set_side(Side::Rival, [Selector::All]);
    study.question.goal = goal;
    study
}

#[test]
fn chains_drawn_at_random_from_the_shops_beat_half_of_the_others() {
    let mut town = Demo::Helsinki.study(&Progress::default()).unwrap();
    town.data.evidence = Evidence::None;
    let shops: Vec<PlaceKey> = town
        .data
        .places
        .iter()
        .filter(|(_, place)| place.info.is_shop())
        .map(|(key, _)| key)
        .collect();
    let mut solver = Solver::default();
    for goal in [Goal::Lookalike, Goal::Share] {
        let beats = |seed| {
            let chain: Vec<PlaceKey> = shops
                .sample(&mut Pcg64::seed_from_u64(seed), 60)
                .copied()
                .collect();
            fair_test(&mut solver, &with_chain(&town, &chain, goal))
                .beats_shops
                .mean
        };
        let mean = (0..6).map(beats).sum::<f64>() / 6.0;
        assert!((mean - 0.5).abs() < 0.04, "{goal:?}: {mean}");
    }
}

#[test]
fn the_fair_test_is_the_same_in_any_order_of_rows_and_says_when_it_cannot_be_told() {
    let study = county(Goal::Lookalike);
    let mut reversed = study.clone();
    reversed.data.places = Places::default();
    reversed.question.tags = Tags::default();
    for (_, place) in study
        .data
        .places
        .iter()
        .collect::<Vec<_>>()
        .into_iter()
        .rev()
    {
        reversed.data.places.add(place.clone());
    }
    let mut solver = Solver::default();
    let [ours, theirs] = [&study, &reversed].map(|study| fair_test(&mut solver, study));
    assert_eq!(
        (ours.found, ours.found_by_shops),
        (theirs.found, theirs.found_by_shops)
    );
    assert!((ours.beats_shops.mean - theirs.beats_shops.mean).abs() < 1e-6);

    let wanted = Wanted {
        fair: FairTesting::Goal,
        ..Wanted::default()
    };
    let mut verdict = |study: &Study| {
        solver
            .solve(study, wanted, &Progress::default())
            .unwrap()
            .evidence
            .fair
            .clone()
    };
    let mut alone = study.clone();
    alone.question.groups.set_side(Side::Own, [Selector::All]);
    assert_eq!(verdict(&alone), Some(Fair::NoOtherShops));
    let mut few = study.clone();
    for store in &ours.stores[7..] {
        few.data.places.remove(store.key);
    }
    assert_eq!(verdict(&few), Some(Fair::TooFewStores));
}

#[test]
fn a_plan_takes_the_best_site_of_each_turn_and_has_no_bound() {
    let mut study = county(Goal::Lookalike);
    let first = solve(&study).found.sites[0].clone();
    study.question.plan.stores = Some(3);
    let answer = solve(&study);
    let plan = answer.found.plan().unwrap();
    assert_eq!(
        (plan.spots[0], plan.spots.len(), plan.bound),
        (first.spot, 3, f64::INFINITY)
    );
    let with_first = answer
        .learnt
        .as_ref()
        .unwrap()
        .model
        .with_stores(&plan.spots[..1]);
    let best = with_first
        .values_everywhere()
        .into_iter()
        .fold(f32::MIN, f32::max);
    assert!((with_first.values_at(&plan.spots[1..2])[0] - f64::from(best)).abs() < 1e-3);
}

#[test]
fn every_goal_keeps_to_sites_like_mine() {
    for goal in [
        Goal::Score,
        Goal::Coverage,
        Goal::Trips,
        Goal::Share,
        Goal::Lookalike,
    ] {
        let mut study = county(goal);
        study.question.top = 4;
        let free = solve(&study);
        study.question.lookalike.like_mine = Some(0.75);
        let limited = solve(&study);
        assert_eq!(limited.found.sites.len(), 4, "{goal:?}");
        assert!(
            limited
                .found
                .sites
                .iter()
                .all(|site| site.like_mine().unwrap() >= 0.75),
            "{goal:?}"
        );
        assert!(limited.found.sites[0].score >= free.found.sites[0].score);
        assert_eq!(free.found.sites[0].like_mine().is_some(), goal.is_learnt());
    }
}

#[test]
fn with_no_layers_and_no_stores_it_is_a_typical_chain_and_says_what_it_lacks() {
    let mut study = example();
    study.data.places = Places::default();
    study.question.goal = Goal::Lookalike;
    let answer = solve(&study);
    let layers = [
        MissingLayer::Geography,
        MissingLayer::Shops,
        MissingLayer::People,
        MissingLayer::RoadClasses,
    ];
    assert_eq!(
        answer.caveats,
        [&layers.map(Caveat::Missing)[..], &[Caveat::FewExamples(0)]].concat()
    );
    assert_eq!(
        answer.learnt.as_ref().unwrap().model.weights,
        crate::engine::lookalike::Features::TYPICAL
    );
    assert_eq!(answer.found.sites.len(), 1);
}

#[test]
fn a_study_of_version_3_opens_with_all_that_it_held() {
    let study = file::decode(include_bytes!("../../../tests/studies/version-3.cornerlot")).unwrap();
    assert_eq!(
        (study.question.goal, study.question.lookalike.like_mine),
        (Goal::Lookalike, Some(0.5))
    );
    assert_eq!(study.question.plan.stores, Some(2));
    assert!(!solve(&study).found.sites.is_empty());
}
