//! The speed targets on Maine, and the maps that are hardest.

use super::support::project;
use std::path::Path;
use std::process::Command;
use std::sync::Arc;

use super::maps::{self, MAINE, PORTO, draw, race, search};
use super::support::{median_by, program};
use super::{Outcome, output_of, run_alone, scratch, shared, timed, verdict};
use crate::answer::Answer;
use crate::base::progress::Progress;
use crate::base::quantity::Weight;
use crate::engine::customers::synthetic::planted;
use crate::engine::network::{Flat, Traffic, Travel};
use crate::engine::search::{Algorithm, Field, Limits, Map, Region, Request, Term};
use crate::solver::{Solver, Wanted};
use crate::study::{Evidence, PlaceKey, Role, Study};

const RUNS: usize = 15;

fn reference(args: &[&str]) -> Outcome<String> {
    output_of(
        Command::new("python3")
            .arg(project("benches/reference.py"))
            .args(args),
    )
}

pub fn maine() -> Outcome {
    let roads = shared(MAINE).display().to_string();
    let places = scratch("maine.csv")?;
    let progress = Progress::default();
    std::fs::write(&places, reference(&["draw", &roads, "1000", "0.8", "1"])?)?;
    let (peer_process, peer) = timed(1, || {
        reference(&["solve", &roads, &places.display().to_string()])
    });
    let peer: serde_json::Value = serde_json::from_str(&peer?)?;
    let of_peer = |field: &str| {
        peer.pointer(field)
            .and_then(serde_json::Value::as_f64)
            .ok_or("reference.py gave no answer")
    };
    let peer_site = of_peer("/seconds/total")? * 1e3;
    let peer_heat = of_peer("/seconds/heat")? * 1e3;
    let tolerance = of_peer("/tolerance")?;

    let study = maps::open([shared(MAINE), places.clone()])?;
    let mut solver = Solver::default();
    let (index, _) = timed(3, || maps::index(&study));
    let answer = solver.solve(&study, Wanted::ALL, &progress)?;
    let map: &Arc<Map> = &answer.map;
    let terms: Vec<Term> = answer.places.tagged.terms();
    let [(aep, trace), (ap, _), (baseline, _)] = race(map, &terms, RUNS)?;
    if (answer.found.sites[0].score.0 - of_peer("/score")?).abs() > tolerance {
        return Err("the score differs from reference.py's".into());
    }
    let (heat, scores) = timed(RUNS, || Field::new(map, &terms).heat());
    let at_vertices = scores.at_vertices(map);
    let least = at_vertices.iter().copied().fold(f64::INFINITY, f64::min);
    if least < answer.found.sites[0].score.0 - tolerance {
        return Err("the heat has a vertex better than the best site".into());
    }

    println!(
        "Maine, 1,000 places, 80% positive. reference.py takes {:.1} s; AP {ap:.1} ms, baseline \
         {baseline:.1} ms. The answers agree.",
        peer_site / 1e3
    );
    verdict(
        "AEP's site, against reference.py",
        format!("{:.0}× ({aep:.1} ms)", peer_site / aep),
        "5,000×",
        peer_site / aep >= 5000.0,
    );
    verdict(
        "The heat, against reference.py",
        format!("{:.0}× ({heat:.1} ms)", peer_heat / heat),
        "2,000×",
        peer_heat / heat >= 2000.0,
    );
    super::floor::print(map, &trace, [aep, heat]);
    let (process, printed) = solve_by_command(&roads, &places)?;
    let score = serde_json::from_str::<serde_json::Value>(&printed)?["sites"][0]["score"].as_f64();
    if score.is_none_or(|score| (score - answer.found.sites[0].score.0).abs() > tolerance) {
        return Err("the command's score differs from the solver's".into());
    }
    verdict(
        "Files to answer, against reference.py",
        format!("{:.0}× ({process:.0} ms)", peer_process / process),
        "100×",
        peer_process / process >= 100.0,
    );
    #[cfg(feature = "cch-peer")]
    {
        let (peer_index, peer_heat, peer_scores) = super::hierarchy::run(map, &terms);
        let mut pairs = at_vertices.iter().zip(peer_scores);
        if pairs.any(|(own, peer)| (own - peer).abs() > tolerance) {
            return Err("the heat differs from the hierarchy's".into());
        }
        verdict(
            "The heat, against the hierarchy",
            format!("{:.0}× (it takes {peer_heat:.0} ms)", peer_heat / heat),
            "10×",
            peer_heat / heat >= 10.0,
        );
        verdict(
            "The index, against the hierarchy's",
            format!(
                "{:.1}× ({index:.0} ms against {peer_index:.0})",
                peer_index / index
            ),
            "1×",
            index < peer_index,
        );
    }
    #[cfg(not(feature = "cch-peer"))]
    println!(
        "The index takes {index:.0} ms. Add --features cch-peer to compare it with the hierarchy."
    );

    edits(&mut solver, study.clone())?;
    against_the_heat(&mut solver, study, &answer, &terms)?;
    peak_memory(&roads, &places)
}

/// The milliseconds that the program takes from files to answer, and the JSON that it prints.
fn solve_by_command(roads: &str, places: &Path) -> Outcome<(f64, String)> {
    let mut command = Command::new(program()?);
    command
        .args(["--offline", "solve", "--json", "--roads", roads, "--pois"])
        .arg(places);
    let (process, printed) = timed(RUNS, || output_of(&mut command));
    Ok((process, printed?))
}

/// New references and harder searches, most of them timed as multiples of one heat.
fn against_the_heat(solver: &mut Solver, study: Study, answer: &Answer, terms: &[Term]) -> Outcome {
    let map = &answer.map;
    let progress = Progress::default();
    // Alternating the two keeps a change in the machine's load from favouring either.
    let against_heat = |work: &mut dyn FnMut()| {
        let ratios: Vec<f64> = (0..RUNS)
            .map(|_| timed(1, &mut *work).0 / timed(1, || Field::new(map, terms).heat()).0)
            .collect();
        median_by(ratios, |&ratio| ratio)
    };
    let mut study = with_customers(study);
    solver.solve(&study, Wanted::ALL, &progress)?;
    study.data.places.edit(PlaceKey(500), |place| {
        place.position = answer.found.sites[0].position
    });
    let moved = solver.solve(&study, Wanted::ALL, &progress)?;
    // The window does this in the pause between two clicks.
    let (ahead, _) = timed(1, || solver.get_ahead(&moved, &progress));
    println!("Getting ahead of a reference takes {ahead:.0} ms of idle time.");
    drop(moved);
    let mut starred = 0;
    let mut star_another = || {
        study
            .question
            .tags
            .edit(PlaceKey(starred), |tag| tag.reference = true);
        starred += 1;
        solver.solve(&study, Wanted::ALL, &progress)
    };
    let (first, _) = timed(1, &mut star_another);
    verdict(
        "The first reference, to site and heat",
        format!("{first:.1} ms"),
        "16 ms",
        first < 16.0,
    );
    let ratio = against_heat(&mut || drop(star_another()));
    agrees_with_a_fresh_one(&*star_another()?)?;
    verdict(
        "A new reference, to site and heat",
        format!("{ratio:.2} heats"),
        "1 heat",
        ratio <= 1.0,
    );
    let halved = draw(&map.tree.root, 1000, 0.5, 1);
    race(map, &halved, 1)?;
    let ratio = against_heat(&mut || drop(search(map, &halved, Algorithm::Aep)));
    verdict(
        "Half the places negative",
        format!("{ratio:.2} heats"),
        "1.5 heats",
        ratio <= 1.5,
    );
    let ratio = against_heat(&mut || _ = shortlist(map, terms));
    verdict(
        "Ten spaced sites inside an area",
        format!("{ratio:.2} heats, {} sites", shortlist(map, terms)),
        "2 heats",
        ratio <= 2.0,
    );
    Ok(())
}

fn peak_memory(roads: &str, places: &Path) -> Outcome {
    let (_, megabytes) = run_alone(&["solve", roads, &places.display().to_string()])?;
    verdict(
        "Peak memory, with the heat and ten sites",
        format!("{megabytes:.0} MB"),
        "300 MB",
        megabytes < 300.0,
    );
    Ok(())
}

/// The study with the paper's synthetic customers in place of its typed weights.
fn with_customers(mut study: Study) -> Study {
    let customers = planted::customers(planted::PAPER, study.data.places.len());
    for (venue, key) in customers.venues.iter().zip(0..) {
        study.data.places.edit(PlaceKey(key), |place| {
            Arc::make_mut(&mut place.info).id = venue.id.clone();
        });
        study
            .question
            .tags
            .edit(PlaceKey(key), |tag| tag.weight = None);
    }
    study.data.evidence = Evidence::Customers(Arc::new(customers));
    study
}

fn agrees_with_a_fresh_one(answer: &Answer) -> Outcome {
    let fresh = Solver::default().solve(&answer.study, Wanted::ALL, &Progress::default())?;
    let mut slots = answer
        .found
        .heat
        .iter()
        .zip(&fresh.found.heat)
        .flat_map(|(a, b)| a.0.iter().zip(&b.0));
    if answer.found.sites != fresh.found.sites
        || slots.any(|(a, b)| (a - b).abs() > 1e-9 * fresh.found.sites[0].score.0.abs())
    {
        return Err("an updated answer differs from a fresh one".into());
    }
    Ok(())
}

/// One place's edit, through the solver that the window uses, to a new site, heat and reasons.
fn edits(solver: &mut Solver, mut study: Study) -> Outcome {
    let elsewhere = super::maps::scattered_points(&study);
    type Change<'a> = &'a dyn Fn(&mut Study, PlaceKey);
    let changes: [(&str, Change); 3] = [
        ("sign", &|study, key| {
            study
                .question
                .tags
                .edit(key, |tag| tag.role = Some(Role::Negative))
        }),
        ("weight", &|study, key| {
            study.question.tags.edit(key, |tag| {
                tag.weight = Some(Weight(1000.0 + f64::from(key.0)))
            })
        }),
        ("position", &|study, key| {
            study
                .data
                .places
                .edit(key, |place| place.position = elsewhere[key.index()])
        }),
    ];
    for (what, change) in changes {
        let mut run = 0;
        let (time, answer) = timed(RUNS, || {
            // Another place each time, so that no run finds its edit already made.
            run += 1;
            change(&mut study, PlaceKey(run));
            solver.solve(&study, Wanted::ALL, &Progress::default())
        });
        agrees_with_a_fresh_one(&*answer?)?;
        verdict(
            &format!("One place's {what}, to site and heat"),
            format!("{time:.1} ms"),
            "16 ms",
            time < 16.0,
        );
    }
    Ok(())
}

/// How many of ten sites, a twentieth of the map's width apart, are found inside a 60-sided area over its middle.
pub fn shortlist(map: &Arc<Map>, terms: &[Term]) -> usize {
    let network = &map.network;
    let bounds = map.network.bounds;
    let corner = |step: u8| {
        let (sin, cos) = (f64::from(step) / 60.0 * std::f64::consts::TAU).sin_cos();
        network.space.unflatten(
            bounds.centre()
                + Flat {
                    x: cos * 0.3 * bounds.size().x,
                    y: (sin * 0.25 - 0.1) * bounds.size().y,
                },
        )
    };
    let limits = Limits {
        within: Some(Region::new(
            network.space,
            [&vec![(0..60).map(corner).collect()]],
        )),
        ..Limits::default()
    };
    Field::new(map, terms)
        .search(Request {
            algorithm: Algorithm::Aep,
            limits: &limits,
            count: 10,
            spacing: network.ticks(network.width()) / 20,
            heat: None,
        })
        .0
        .len()
}

pub fn hard_maps() -> Outcome {
    println!(
        "{:<26} {:>9} {:>9} {:>9} {:>9} {:>9} {:>9} {:>9}",
        "1,000 places; times in ms",
        "vertices",
        "positive",
        "index",
        "heat",
        "AEP",
        "AP",
        "baseline"
    );
    let studies: [(&str, &dyn Fn() -> Outcome<Study>); 4] = [
        ("Maine", &|| maps::open([shared(MAINE)])),
        ("Porto", &|| maps::open([shared(PORTO)])),
        ("Synthetic", &|| Ok(maps::road_like(200_000))),
        ("Synthetic", &|| Ok(maps::road_like(2_000_000))),
    ];
    for (name, study) in studies {
        let study = study()?;
        let (index, map) = timed(1, || maps::index(&study));
        let map = map?;
        for share in [0.8, 0.5] {
            let terms = draw(&map.tree.root, 1000, share, 1);
            let [(aep, _), (ap, _), (baseline, _)] = race(&map, &terms, 3)?;
            let (heat, _) = timed(5, || Field::new(&map, &terms).heat());
            println!(
                "{name:<26} {:>9} {:>8}% {index:>9.0} {heat:>9.1} {aep:>9.1} {ap:>9.1} \
                 {baseline:>9.1}",
                map.network.main_vertices,
                share * 100.0
            );
        }
    }
    let (_, small) = run_alone(&["synthetic", "200000"])?;
    let (_, large) = run_alone(&["synthetic", "2000000"])?;
    verdict(
        "Memory for ten times the vertices",
        format!("{:.1}× ({small:.0} MB, {large:.0} MB)", large / small),
        "12×",
        large / small <= 12.0,
    );
    Ok(())
}

/// São Paulo by driving time, from the roads to a site and a heat, with its one-way streets and without.
pub fn one_way() -> Outcome {
    let mut study = maps::open([shared("data/people/sao_paulo.osm.pbf")])?;
    study.question.rules.travel = Travel::DriveTime;
    let mut times = Vec::new();
    for obeys in [false, true] {
        study.question.rules.one_way = Some(obeys);
        let (index, map) = timed(7, || maps::index(&study));
        let map = map?;
        let mut terms = draw(&map.tree.root, 1000, 0.8, 1);
        for term in &mut terms {
            term.traffic = if term.influence > Weight::ZERO {
                Traffic::Obeyed
            } else {
                Traffic::Ignored
            };
        }
        // Run for its check that the algorithms agree. The times are taken below.
        race(&map, &terms, 1)?;
        times.push([
            index,
            timed(RUNS, || {
                (
                    search(&map, &terms, Algorithm::Aep),
                    Field::new(&map, &terms).heat(),
                )
            })
            .0,
        ]);
    }
    for (step, what) in ["the index", "site and heat"].into_iter().enumerate() {
        let ratio = times[1][step] / times[0][step];
        verdict(
            &format!("One-way streets, {what}"),
            format!("{ratio:.2}× ({:.1} ms)", times[1][step]),
            "2×",
            ratio <= 2.0,
        );
    }
    Ok(())
}
