//! People, plans, tuning and scenarios, through the whole pipeline.

use rand::SeedableRng;
use rand::seq::IndexedRandom;
use rand_pcg::Pcg64;

use super::*;
use crate::answer::Caveat;
use crate::base::quantity::People;
use crate::engine::goal::Goal;
use crate::engine::market::{Home, Homes, Side};

pub fn county(goal: Goal) -> Study {
    let mut study = Demo::SanDiego.study(&Progress::default()).unwrap();
    study.question.case_study = None;
    study.question.goal = goal;
    study
}

#[test]
fn a_weight_for_people_makes_each_home_a_positive_place() {
    let mut with_homes = example();
    let mut with_places = example();
    let homes: Vec<Home> = with_homes
        .data
        .roads
        .points
        .iter()
        .zip(1..)
        .map(|(&at, number)| Home(at, People(f64::from(number * 1000))))
        .collect();
    for &Home(position, people) in &homes {
        let key = with_places.data.places.add(Place {
            position,
            info: Arc::default(),
        });
        with_places.question.tags.edit(key, |tag| {
            *tag = Tag {
                role: Some(Role::Positive),
                reference: false,
                weight: Some(Weight(people.0 / 20.0)),
            }
        });
    }
    with_homes.data.homes = Some(Arc::new(Homes {
        all: homes,
        ..Homes::default()
    }));
    with_homes.question.people.weight = Some(Weight(50.0));
    for reach in [None, Some(Reach::Fixed(Length::File(4.0)))] {
        let [ours, theirs] = [&mut with_homes, &mut with_places].map(|study| {
            study.question.reach = reach;
            solve(study)
        });
        assert_eq!(
            (ours.found.sites[0].score, &ours.found.heat),
            (theirs.found.sites[0].score, &theirs.found.heat)
        );
        assert_eq!(
            ours.bars(&ours.why.reasons[0], 7)
                .iter()
                .map(|bar| bar.part)
                .sum::<Score>(),
            ours.found.sites[0].score
        );
    }
}

#[test]
fn every_goal_keeps_away_ranks_lots_and_survives_a_moved_store() {
    for goal in [Goal::Coverage, Goal::Trips, Goal::Share] {
        let mut study = county(goal);
        let own = study
            .question
            .groups
            .of_side(Side::Own)
            .next()
            .unwrap()
            .clone();
        study
            .question
            .groups
            .edit(&own, |rules| rules.keep_away = Some(Length::metres(8000.0)));
        study.question.top = 3;
        study.data.candidates.add(Candidate {
            amounts: Default::default(),
            name: "Lot".into(),
            position: solve(&study).found.sites[1].position,
            cost: None,
            fields: Vec::new(),
            ..crate::study::Candidate::at("", Default::default())
        });
        let mut solver = Solver::default();
        let answer = solver
            .solve(&study, Wanted::ALL, &Progress::default())
            .unwrap();
        let before = goal.score(answer.population.as_ref().unwrap().before.unwrap());
        for site in &answer.found.sites {
            let figures = site.figures.as_ref().unwrap();
            assert!(figures.nearest_own.unwrap().1 >= Length::metres(7999.9));
            assert!(
                ((before - site.score).0 / figures.capture.gain.unwrap() - 1.0).abs() < 1e-6,
                "{goal:?}"
            );
        }
        assert!(
            (answer.found.candidates[0].location.score.0 / answer.found.sites[1].score.0 - 1.0)
                .abs()
                < 0.02
        );

        study.data.places.edit(answer.stores[0].key, |place| {
            place.position = answer.found.sites[0].position
        });
        let kept = solver
            .solve(&study, Wanted::ALL, &Progress::default())
            .unwrap();
        assert!(
            (kept.found.sites[0].score.0 / solve(&study).found.sites[0].score.0 - 1.0).abs() < 1e-5,
            "{goal:?}"
        );
    }
}

#[test]
fn a_plan_says_why_it_is_short_or_missing() {
    let mut study = example();
    study.question.plan.stores = Some(3);
    assert!(kinds(&solve(&study)).contains(&WarningKind::NoPlan));
    study.question.goal = Goal::Coverage;
    assert!(kinds(&solve(&study)).contains(&WarningKind::NoPeople));
    study.data.homes = Some(Arc::new(Homes {
        all: vec![Home(study.data.roads.points[0], People(5.0))],
        ..Homes::default()
    }));
    assert!(kinds(&solve(&study)).contains(&WarningKind::NeedsReach));
    study.question.reach = Some(Reach::Fixed(Length::File(1.0)));
    let answer = solve(&study);
    assert!(
        answer.found.sites.len() == 1
            && crate::words::of_solving(&answer)
                .iter()
                .any(|warning| warning.message.contains("one more would gain nothing"))
    );
}

#[test]
fn stores_at_random_homes_come_out_at_chance_after_tuning() {
    const DRAWS: u32 = 8;
    let base = county(Goal::Score);
    let homes = base.data.homes.clone().unwrap();
    let mut solver = Solver::default();
    let mut held_out = |seed: u32, role: Option<Role>| {
        let mut study = base.clone();
        let mut rng = Pcg64::seed_from_u64(seed.into());
        for _ in 0..40 {
            let info = Arc::new(PlaceInfo {
                category: "random".into(),
                ..PlaceInfo::default()
            });
            let key = study.data.places.add(Place {
                position: homes
                    .all
                    .choose_weighted(&mut rng, |home| home.1.0)
                    .unwrap()
                    .0,
                info,
            });
            study.question.tags.edit(key, |tag| tag.role = role);
        }
        study
            .question
            .groups
            .set_side(Side::Own, [Selector::Category("random".into())]);
        let wanted = Wanted {
            record: true,
            tuning: true,
            ..Wanted::default()
        };
        solver
            .solve(&study, wanted, &Progress::default())
            .unwrap()
            .evidence
            .tuning
            .clone()
            .unwrap()
            .held_out
            .mean
    };
    for role in [None, Some(Role::Negative)] {
        let mean = (0..DRAWS).map(|seed| held_out(seed, role)).sum::<f64>() / f64::from(DRAWS);
        assert!((mean - 0.5).abs() < 0.06, "{role:?}: {mean}");
    }
}

#[test]
fn switching_between_solved_scenarios_does_no_new_search() {
    let mut study = Demo::Helsinki.study(&Progress::default()).unwrap();
    study.scenarios.copy(&mut study.question);
    study.question.rules.travel = crate::engine::network::Travel::WalkTime;
    let mut solver = Solver::default();
    let [first, second, again, once_more] = [0, 1, 0, 1].map(|index| {
        solver
            .solve(&study.in_scenario(index), Wanted::ALL, &Progress::default())
            .unwrap()
    });
    assert!(
        Arc::ptr_eq(&first.found.trace, &again.found.trace)
            && Arc::ptr_eq(&second.found.trace, &once_more.found.trace)
    );
    assert_ne!(first.map.network.unit, second.map.network.unit);
}

#[test]
fn a_study_of_version_2_opens_with_all_that_it_held() {
    let study = file::decode(include_bytes!("../../../tests/studies/version-2.cornerlot")).unwrap();
    assert_eq!(
        study.scenarios.names().collect::<Vec<_>>(),
        ["Base", "Two stores"]
    );
    let plan = solve(&study);
    assert_eq!(
        (
            plan.goal,
            plan.found.sites.len(),
            plan.found.plan().unwrap().locked,
            plan.stores.len()
        ),
        (Goal::Share, 2, 1, 3)
    );
    assert_eq!(
        (plan.population.as_ref().unwrap().total.0, plan.scope.reach),
        (3450.0, Some(Length::File(6.0)))
    );
    assert_eq!(solve(&study.in_scenario(0)).found.sites[0].score, -460.0);
    let older = file::decode(include_bytes!("../../../tests/studies/version-1.cornerlot")).unwrap();
    assert_eq!(older.scenarios.count(), 1);
}

#[test]
fn a_tuned_track_record_says_that_it_flatters() {
    let mut study = county(Goal::Score);
    let wanted = Wanted {
        record: true,
        tuning: true,
        ..Wanted::default()
    };
    let mut solver = Solver::default();
    let untuned = solver.solve(&study, wanted, &Progress::default()).unwrap();
    let tuning = untuned.evidence.tuning.as_ref().unwrap();
    tuning.apply(&mut study);
    let tuned = solver
        .solve(
            &study,
            Wanted {
                tuning: false,
                ..wanted
            },
            &Progress::default(),
        )
        .unwrap();
    let said = |answer: &Answer| {
        crate::words::track_record(answer, answer.evidence.record.as_ref().unwrap())
    };
    assert!(!said(&untuned).contains("flatters"));
    assert!(said(&tuned).contains(&format!(
        "held-out stores it was {}",
        crate::words::percent(tuning.held_out.mean)
    )));
}

#[test]
fn a_plan_with_no_road_left_names_the_rule() {
    let mut study = county(Goal::Trips);
    study.question.plan.stores = Some(2);
    study.question.groups.edit(&Selector::All, |rules| {
        rules.keep_away = Some(Length::metres(500_000.0))
    });
    let answer = solve(&study);
    assert!(
        answer.found.plan().is_none()
            && crate::words::of_solving(&answer)
                .iter()
                .any(|warning| warning.message.contains("leaves no road"))
    );
}

#[test]
fn trips_that_cannot_fit_in_memory_are_refused_before_they_are_found() {
    let mut study = crate::demo::san_diego::stand_in().unwrap();
    study.question.case_study = None;
    study.question.goal = Goal::Trips;
    study.question.reach = None;
    study.question.groups.set_side(Side::Own, [Selector::All]);
    let homes = Arc::make_mut(study.data.homes.as_mut().unwrap());
    let stores = study.data.places.len();
    homes.all = homes
        .all
        .iter()
        .copied()
        .filter(|home| home.1.0 > 0.0)
        .cycle()
        .take(600_000_000 / stores)
        .collect();
    (homes.wide, homes.counts) = Default::default();
    let kinds = kinds(&solve(&study));
    assert!(
        kinds.contains(&WarningKind::TooLarge) && !kinds.contains(&WarningKind::NoPeople),
        "{kinds:?}"
    );
}

#[test]
fn trips_that_cannot_fit_in_memory_are_refused_and_nothing_else_is_blamed() {
    let mut study = example();
    let position = study.data.roads.points[0];
    study.data.homes = Some(Arc::new(Homes {
        all: vec![Home(position, People(1.0)); 60_000],
        ..Homes::default()
    }));
    for _ in 0..10_000 {
        study.data.places.add(Place {
            position,
            info: Arc::default(),
        });
    }
    study.question.groups.set_side(Side::Own, [Selector::All]);
    study.question.goal = Goal::Trips;
    let answer = solve(&study);
    assert!(answer.found.sites.is_empty());
    assert!(
        matches!(answer.caveats[..], [Caveat::TooManyTrips(_)]),
        "{:?}",
        answer.caveats
    );
}

#[test]
fn a_plan_among_more_lots_than_fit_in_memory_is_refused() {
    let mut study = example();
    let position = study.data.roads.points[0];
    study.data.homes = Some(Arc::new(Homes {
        all: vec![Home(position, People(1.0)); 60_000],
        ..Homes::default()
    }));
    for _ in 0..6000 {
        study.data.candidates.add(Candidate::at("Lot", position));
    }
    study.question.goal = Goal::Trips;
    study.question.plan.only_candidates = true;
    let caveats = solve(&study).caveats.clone();
    assert!(
        matches!(caveats[..], [Caveat::TooManyTrips(_)]),
        "{caveats:?}"
    );
}

#[test]
fn a_reach_far_wider_than_the_map_gets_a_note() {
    let mut drawing = example();
    drawing.question.goal = Goal::Coverage;
    drawing.data.homes = Some(Arc::new(Homes {
        all: vec![Home(drawing.data.roads.points[0], People(1.0))],
        ..Homes::default()
    }));
    for (mut study, reaches) in [
        (drawing, [10.0, 1e4].map(Length::File)),
        (county(Goal::Coverage), [5e3, 5e6].map(Length::metres)),
    ] {
        let is_noted = reaches.map(|reach| {
            study.question.reach = Some(Reach::Fixed(reach));
            solve(&study).caveats.contains(&Caveat::ReachPastTheMap)
        });
        assert_eq!(is_noted, [false, true]);
    }
}

#[test]
fn a_citys_many_homes_give_the_record_and_the_likeness_of_the_few_that_they_split() {
    const PARTS: usize = 12;
    let mut few = county(Goal::Trips);
    few.question.lookalike.like_mine = Some(0.5);
    let mut many = few.clone();
    let homes = &mut Arc::make_mut(many.data.homes.as_mut().unwrap()).all;
    *homes = homes
        .iter()
        .flat_map(|home| [Home(home.0, home.1 * (PARTS as f64).recip()); PARTS])
        .collect();
    assert!(homes.len() > 12_000);
    let [few, many] = [few, many].map(|study| solve(&study));
    let [a, b] = [&few, &many].map(|answer| answer.evidence.record.as_ref().unwrap().summary.mean);
    assert!((a - b).abs() < 0.05, "{a}, {b}");
    let [a, b] = [&few, &many].map(|answer| answer.learnt.as_ref().unwrap().model.weights);
    assert!(
        a.0.iter().zip(b.0).all(|(a, b)| (a - b).abs() < 0.05),
        "{a:?}, {b:?}"
    );
}
