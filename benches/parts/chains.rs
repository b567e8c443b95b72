//! The look-alike goal on two states' real chains: its speed beside `lookalike.py`, and its fair figures.

use super::people::as_the_window_would;
use super::support::project;
use crate::engine::network::Position;
use crate::study::Candidate;
use crate::tables::SitesTable;
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::process::Command;

use serde_json::Value;

use super::maps;
use super::people::{from_cold, with_sides};
use super::support::{Outcome, median_by, output_of, program, run_alone, shared, timed, verdict};
use crate::answer::{Fair, FairTest};
use crate::base::progress::Progress;
use crate::base::quantity::Distance;
use crate::engine::goal::Goal;
use crate::engine::lookalike::Features;
use crate::engine::market::Side;
use crate::solver::{FairTesting, Solver, Wanted};
use crate::study::Study;

const FILES: [&str; 3] = ["roads.geojson.gz", "shops.csv", "people.csv"];
/// The chains with at least this many stores are tested.
const LARGE: usize = 10;

fn folder(state: &str) -> PathBuf {
    shared("data/chains").join(state)
}

fn asked(state: &Study, brand: &str, goal: Goal, like_mine: Option<f64>) -> Study {
    let mut study = with_sides(state.clone(), "brand", brand);
    study.question.goal = goal;
    study.question.lookalike.like_mine = like_mine;
    study
}

fn open(state: &str) -> Outcome<Study> {
    maps::open(FILES.map(|file| folder(state).join(file)))
}

/// The job whose memory counts.
pub fn alone() -> Outcome {
    from_cold(
        &asked(&open("maine")?, "KFC", Goal::Lookalike, None),
        Wanted::default(),
    )
    .map(drop)
}

pub fn speed() -> Outcome {
    let maine = folder("maine");
    let mut peer = Command::new("python3");
    peer.arg("-B")
        .arg(project("benches/lookalike.py"))
        .arg("fit")
        .arg(&maine)
        .arg("KFC");
    let mut ours = Command::new(program()?);
    ours.args([
        "--offline",
        "solve",
        "--own",
        "brand=KFC",
        "--goal",
        "lookalike",
        "--json",
    ]);
    for (flag, file) in ["--roads", "--pois", "--people"].into_iter().zip(FILES) {
        ours.arg(flag).arg(maine.join(file));
    }
    let mut runs = Vec::new();
    for _ in 0..3 {
        let (theirs, printed) = timed(1, || output_of(&mut peer));
        let (own, answer) = timed(3, || output_of(&mut ours));
        check_weights(&answer?, &printed?)?;
        runs.push((theirs / own, own));
    }
    let (ratio, time) = median_by(runs, |run| run.0);
    let (_, megabytes) = run_alone(&["lookalike"])?;
    verdict(
        "From the files to the site, by likeness",
        format!("{ratio:.1}× lookalike.py ({time:.0} ms), {megabytes:.0} MB"),
        "8×, 400 MB",
        ratio >= 8.0 && megabytes < 400.0,
    );

    let mut study = asked(&open("maine")?, "KFC", Goal::Lookalike, Some(0.25));
    let (_, answer, mut solver) = from_cold(&study, Wanted::default())?;
    let (time, tested) = timed(1, || {
        solver.solve(
            &study,
            Wanted {
                fair: FairTesting::Goal,
                ..Wanted::default()
            },
            &Progress::default(),
        )
    });
    tested?;
    verdict(
        "A chain's fair test",
        format!("{time:.0} ms"),
        "2 s",
        time < 2000.0,
    );

    let store = answer
        .stores_of(Side::Own)
        .next()
        .ok_or("KFC has no store")?
        .key;
    let (time, moved) = timed(15, || {
        study
            .data
            .places
            .edit(store, |place| place.position.x += 0.002);
        as_the_window_would(&mut solver, &study)
    });
    moved?;
    verdict(
        "Moving a store, to model, site and heat",
        format!("{time:.0} ms"),
        "100 ms",
        time < 100.0,
    );
    Ok(())
}

/// The peer puts everything on vertices 120 m apart and samples at random, so the two are only close.
fn check_weights(ours: &str, theirs: &str) -> Outcome {
    let [ours, theirs]: [Value; 2] = [serde_json::from_str(ours)?, serde_json::from_str(theirs)?];
    for name in Features::NAMES {
        let weights = ours["model"][name]
            .as_f64()
            .zip(theirs["weights"][name].as_f64());
        if weights.is_none_or(|(own, other)| (own - other).abs() > 0.3) {
            return Err(format!("the weights of “{name}” disagree: {weights:?}").into());
        }
    }
    Ok(())
}

/// The fair test of every large chain under each goal, as the docs give it.
pub fn figures() -> Outcome {
    let questions = [
        (Goal::Lookalike, None),
        (Goal::Share, None),
        (Goal::Share, Some(0.25)),
        (Goal::Coverage, None),
    ];
    println!("| State | Goal | Stores | Found | By counting shops | Other shops beaten |");
    for name in ["maine", "vermont"] {
        let state = open(name)?;
        let mut brands = BTreeMap::<&str, usize>::new();
        for (_, place) in state.data.places.iter() {
            *brands
                .entry(place.info.field("brand").unwrap_or_default())
                .or_default() += 1;
        }
        brands.retain(|_, stores| *stores >= LARGE);
        let mut solver = Solver::default();
        for (goal, like_mine) in questions {
            let mut stores = Vec::new();
            for brand in brands.keys() {
                let wanted = Wanted {
                    fair: FairTesting::Goal,
                    ..Wanted::default()
                };
                let answer = solver.solve(
                    &asked(&state, brand, goal, like_mine),
                    wanted,
                    &Progress::default(),
                )?;
                stores.extend(
                    &answer
                        .evidence
                        .fair
                        .as_ref()
                        .and_then(Fair::told)
                        .ok_or("a chain was not tested")?
                        .stores,
                );
            }
            let all = FairTest::new(goal, stores, Distance::KILOMETRE);
            let [found, by_shops, beaten] =
                [all.found, all.found_by_shops, all.beats_shops].map(|share| 100.0 * share.mean);
            let limit = if like_mine.is_some() {
                ", only sites like mine"
            } else {
                ""
            };
            println!(
                "| {name}, {} chains | {}{limit} | {} | {found:.1}% | {by_shops:.1}% | {beaten:.1}% |",
                brands.len(),
                goal.label(),
                all.stores.len()
            );
        }
    }
    Ok(())
}

/// Comparing many lots, and choosing branches to close.
pub fn comparing() -> Outcome {
    let maine = open("maine")?;
    let mut study = asked(&maine, "KFC", Goal::Share, None);
    let (_, _, mut solver) = from_cold(&study, Wanted::default())?;
    let doors = maine
        .data
        .places
        .iter()
        .map(|(_, place)| place.position)
        .step_by(2)
        .take(500);
    study.data.candidates = doors
        .map(|door| Candidate::at("Lot", Position::new(door.x + 0.001, door.y)))
        .collect();
    let (time, rows) = timed(1, || {
        solver
            .solve(&study, Wanted::default(), &Progress::default())
            .map(|answer| SitesTable::of(&answer).table.rows.len())
    });
    verdict(
        "500 candidates with three rings",
        format!("{time:.0} ms for {} rows", rows?),
        "1 s",
        time < 1000.0,
    );

    let mut study = asked(&maine, "Bangor Savings Bank", Goal::Share, None);
    study.question.what_if.close_best = 5;
    let (time, answer) = timed(1, || {
        solver.solve(&study, Wanted::default(), &Progress::default())
    });
    let stores = answer?.as_it_is().0.of(Side::Own).count();
    verdict(
        &format!("Closing 5 of {stores} stores"),
        format!("{time:.0} ms"),
        "2 s",
        time < 2000.0,
    );
    Ok(())
}

/// A scorecard's slider beside building its table, and the best move beside one best site.
pub fn own_rules() -> Outcome {
    let maine = open("maine")?;
    let mut study = asked(&maine, "Bangor Savings Bank", Goal::Share, None);
    let (once, answer, _) = from_cold(&study, Wanted::default())?;
    study.question.what_if.move_best = true;
    let (moving, ..) = from_cold(&study, Wanted::default())?;
    let stores = answer.stores_of(Side::Own).count();
    verdict(
        &format!("The best move among {stores} stores"),
        format!("{moving:.0} ms, {:.1}× one best site", moving / once),
        "3,000 ms",
        moving <= 3000.0,
    );

    study.question.what_if.move_best = false;
    let lots = maine.data.places.iter().take(500).zip(1_u32..);
    study.data.candidates = lots
        .map(|((_, place), number)| Candidate {
            cost: Some(f64::from(number * 37 % 101)),
            ..Candidate::at(format!("Lot {number}"), place.position)
        })
        .collect();
    let (_, answer, _) = from_cold(&study, Wanted::ALL)?;
    let (building, sites) = timed(1, || SitesTable::of(&answer));
    let weights = [("Customers", 2.0), ("Cost", -1.0), ("Nearest rival", 1.0)]
        .map(|(name, weight)| (name.to_owned(), weight));
    let (ranking, ranked) = timed(9, || sites.criteria(&answer).rank(&weights));
    verdict(
        &format!("Ranking {} candidates again", ranked.len()),
        format!("{ranking:.2} ms, where their table takes {building:.0} ms"),
        "16 ms",
        ranking <= 16.0,
    );
    Ok(())
}
