//! The analyst's own rules, each against a plain count of every case.

use std::sync::Arc;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use super::people::county;
use super::solve;
use crate::answer::Answer;
use crate::base::progress::Progress;
use crate::base::quantity::Length;
use crate::compare::Comparison;
use crate::engine::goal::Goal;
use crate::engine::market::{Mean, Side};
use crate::engine::network::Traffic;
use crate::import::{Dataset, Item, Purpose, SourceFile, apply};
use crate::study::AreaRole;
use crate::study::{Apart, Candidate, Status, Study, file};
use crate::tables::SitesTable;

/// The county with priced candidates at some of its shops.
fn with_lots(goal: Goal, count: usize, seed: u64) -> Study {
    let mut study = county(goal);
    let mut rng = Pcg64::seed_from_u64(seed);
    let doors: Vec<_> = study
        .data
        .places
        .iter()
        .map(|(_, place)| place.position)
        .collect();
    for number in 0..count {
        let cost = (number != 1).then(|| f64::from(rng.random_range(20..90) * 100));
        study.data.candidates.add(Candidate {
            cost,
            ..Candidate::at(
                format!("Lot {number}"),
                doors[rng.random_range(0..doors.len())],
            )
        });
    }
    study
}

#[test]
fn a_scorecard_is_the_weighted_mean_of_the_scaled_figures_that_are_known() {
    let mut study = with_lots(Goal::Share, 12, 1);
    study.question.scorecard = vec![("gain".to_owned(), 2.0), ("cost".to_owned(), -1.0)];
    study
        .data
        .candidates
        .lots_mut()
        .last()
        .unwrap()
        .review
        .status = Status::Rejected;
    let answer = solve(&study);
    let sites = SitesTable::of(&answer);
    let running = || answer.found.candidates.iter().filter(|lot| lot.allowed);
    let scale = |value: f64, mut all: Vec<f64>| {
        all.sort_by(f64::total_cmp);
        (value - all[0]) / (all[all.len() - 1] - all[0])
    };
    assert_eq!(
        (sites.scored.len(), answer.found.candidates.len()),
        (11, 12)
    );
    for scored in &sites.scored {
        let lot = sites.comparison.rows[scored.row]
            .candidate(&answer)
            .unwrap();
        let gain = scale(
            lot.location.gain().unwrap(),
            running().filter_map(|lot| lot.location.gain()).collect(),
        );
        let cheapness = lot
            .cost
            .map(|cost| 1.0 - scale(cost, running().filter_map(|lot| lot.cost).collect()));
        let right = 100.0 * cheapness.map_or(gain, |cheapness| (2.0 * gain + cheapness) / 3.0);
        assert!((scored.score - right).abs() < 1e-9, "{}", lot.name);
    }
}

#[test]
fn a_rings_mean_is_weighted_by_the_people_of_the_homes_that_have_it() {
    let mut study = county(Goal::Coverage);
    let homes = Arc::make_mut(study.data.homes.as_mut().unwrap());
    let mut rng = Pcg64::seed_from_u64(2);
    let values: Vec<_> = homes
        .all
        .iter()
        .map(|_| rng.random_bool(0.8).then(|| rng.random_range(2e4..2e5)))
        .collect();
    homes.means.push(Mean {
        name: "income".to_owned(),
        values: values.clone(),
    });
    let answer = solve(&study);
    let homes = answer.study.data.homes.as_ref().unwrap();
    let doors = &answer.population.as_ref().unwrap().doors;
    let origins: Vec<_> = doors
        .iter()
        .map(|door| (door.spot, Traffic::Obeyed))
        .collect();
    let network = &answer.map.network;
    for row in Comparison::of(&answer).rows.iter().take(4) {
        let trips = answer.map.trips_to(&origins, row.spot);
        let ring = &row.neighbours.rings[2];
        let inside = doors
            .iter()
            .zip(trips)
            .filter(|(door, trip)| network.ticks(*trip) + door.gap <= network.ticks(ring.reach));
        let known: Vec<(f64, f64)> = inside
            .filter_map(|(door, _)| Some((values[door.home]?, homes.all[door.home].1.0)))
            .collect();
        let right = known
            .iter()
            .map(|(value, people)| value * people)
            .sum::<f64>()
            / known.iter().map(|known| known.1).sum::<f64>();
        assert!((ring.mean(0).unwrap() / right - 1.0).abs() < 1e-9);
    }
}

#[test]
fn the_best_move_is_the_best_of_closing_each_store_and_opening_one() {
    let mut study = county(Goal::Coverage);
    let own: Vec<_> = solve(&study)
        .stores_of(Side::Own)
        .map(|store| store.key)
        .collect();
    study.question.never_close = own[6..].to_vec();
    let with_it_moved = |&key: &crate::study::PlaceKey| {
        let mut moved = study.clone();
        moved.question.what_if.close(key);
        moved.question.plan.stores = Some(1);
        solve(&moved).found.plan().unwrap().value
    };
    let best = own[..6].iter().map(with_it_moved).fold(0.0, f64::max);
    study.question.what_if.move_best = true;
    let answer = solve(&study);
    assert!(own[..6].contains(&answer.closings.as_ref().unwrap().best_to_move.unwrap()));
    assert!((answer.found.plan().unwrap().value / best - 1.0).abs() < 1e-9);
}

fn least_way_between_the_sites(answer: &Answer) -> f64 {
    let spots: Vec<_> = answer.found.sites.iter().map(|site| site.spot).collect();
    let ways =
        (1..spots.len()).flat_map(|index| answer.map.distances(spots[index], &spots[..index]));
    ways.map(Length::value).fold(f64::INFINITY, f64::min)
}

#[test]
fn new_stores_keep_apart_and_their_gains_in_turn_add_up() {
    for only_candidates in [false, true] {
        let mut study = with_lots(Goal::Share, 15, 3);
        study.question.plan = crate::study::PlanSettings::new(Some(4), only_candidates, Vec::new());
        let free = solve(&study);
        let apart = 1.5 * least_way_between_the_sites(&free) + 1000.0;
        study.question.apart = Some(Apart::Fixed(Length::metres(apart)));
        let answer = solve(&study);
        let plan = answer.found.plan().unwrap();
        assert!(
            plan.spots.len() == 4
                && least_way_between_the_sites(&answer) > apart - 0.1
                && plan.value <= plan.bound
        );
        let in_turn: f64 = answer
            .found
            .sites
            .iter()
            .filter_map(|site| site.figures.as_ref()?.capture.gain)
            .sum();
        assert!((in_turn / (plan.value - plan.before.unwrap()) - 1.0).abs() < 1e-9);
    }
}

#[test]
fn a_budget_buys_no_useless_candidate_whatever_their_order() {
    for seed in 0..6 {
        let mut study = with_lots(Goal::Coverage, 14, seed);
        study.question.plan = crate::study::PlanSettings::new(None, true, Vec::new());
        study.question.plan.budget = Some(30_000.0);
        let answer = solve(&study);
        assert!(
            answer
                .found
                .sites
                .iter()
                .all(|site| site.gain().unwrap() > 0.0),
            "{seed}"
        );
        let lots: Vec<Candidate> = study
            .data
            .candidates
            .iter()
            .map(|(_, lot)| lot.clone())
            .collect();
        study.data.candidates = lots.into_iter().rev().collect();
        let outcome = |answer: &Answer| {
            (
                answer.found.plan().unwrap().value,
                answer
                    .planned_lots()
                    .iter()
                    .filter_map(|lot| lot.cost)
                    .sum::<f64>(),
            )
        };
        assert_eq!(outcome(&solve(&study)), outcome(&answer), "{seed}");
    }
}

#[test]
fn a_newer_list_keeps_letters_and_notes_and_says_what_changed() {
    let list = |study: &Study, rows: &str| {
        let text = format!("id,name,lon,lat,rent\n{rows}");
        let dataset = Dataset::parse(
            SourceFile::in_memory(&[("lots.csv", text.as_bytes())]),
            &Progress::default(),
        )
        .unwrap();
        let mut item = Item::new(dataset, Some(Purpose::Candidates));
        item.offer_to_update(study);
        apply(Some(study), &[item]).unwrap()
    };
    let mut study = list(
        &county(Goal::Share),
        "1,Elm,-117.1,32.75,10\n2,Oak,-117.1,32.76,20\n3,Ash,-117.1,32.77,30\n",
    );
    for lot in study.data.candidates.lots_mut().skip(1) {
        lot.review.status = Status::Rejected;
    }
    let newer = list(&study, "4,Fir,-117.1,32.78,40\n3,Ash,-117.1,32.77,25\n");
    let saved = tempfile::NamedTempFile::new().unwrap();
    file::overwrite(&newer, saved.path()).unwrap();
    let opened = file::decode(&std::fs::read(saved.path()).unwrap()).unwrap();
    let lots: Vec<_> = opened
        .data
        .candidates
        .iter()
        .map(|(_, lot)| {
            (
                lot.name.as_str(),
                lot.letter,
                lot.review.status,
                lot.is_withdrawn,
            )
        })
        .collect();
    assert_eq!(
        lots,
        [
            ("Oak", 1, Status::Rejected, true),
            ("Ash", 2, Status::Rejected, false),
            ("Fir", 3, Status::New, false)
        ]
    );
    assert!(opened.data.origin.notes.iter().any(|note| {
        note.message
            .contains("1 new (Fir), 1 changed (Ash: rent from 30 to 25), 2 withdrawn (Elm, Oak)")
    }));
}

#[test]
fn a_candidate_that_an_area_rules_out_is_told_which() {
    let mut study = with_lots(Goal::Share, 1, 1);
    let at = study.data.candidates.iter().next().unwrap().1.position;
    let square = |east: f64| {
        [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]]
            .map(|[x, y]| [at.x + east + 0.02 * x, at.y + 0.02 * y])
    };
    for (role, east, reason) in [
        (AreaRole::Avoid, 0.0, Some("in “Zone”, an area to avoid")),
        (AreaRole::Avoid, 0.05, None),
        (
            AreaRole::Within,
            0.05,
            Some("outside the areas to search in"),
        ),
        (AreaRole::Within, 0.0, None),
    ] {
        study.question.areas = Arc::new(vec![super::area(role, &square(east), None)]);
        assert_eq!(
            solve(&study).found.candidates[0].remark().as_deref(),
            reason
        );
    }
}
