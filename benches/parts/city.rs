//! A whole city's people: Porto's streets with synthetic homes and stores, beside `market.py`.

use crate::engine::market::Side;

use super::people::as_the_window_would;
use super::people::with_heat;
use std::fmt::Write;
use std::path::PathBuf;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use super::maps::{self, PORTO};
use super::people::{from_cold, market_py, number, text, with_sides};
use super::support::{Outcome, run_alone, scratch, shared, timed, verdict};
use crate::base::progress::Progress;
use crate::base::quantity::Length;
use crate::engine::goal::Goal;
use crate::engine::network::{Network, evenly_along};
use crate::solver::{Solver, Wanted};
use crate::study::Study;

const GOALS: [(&str, Goal); 3] = [
    ("share", Goal::Share),
    ("coverage", Goal::Coverage),
    ("trips", Goal::Trips),
];
const HOMES: [usize; 3] = [20_000, 200_000, 2_000_000];
/// The own ones, and as many rivals.
const STORES: usize = 20;
/// `market.py` takes the same time for each home, so it is timed on this many.
const PEER_HOMES: usize = 1000;
/// The usual one by car.
const REACH: Length = Length::metres(5000.0);

fn file(name: impl std::fmt::Display) -> Outcome<PathBuf> {
    scratch(&format!("synthetic-city-{name}.csv"))
}

/// Scatters the homes and the stores along the streets.
fn write_files(network: &Network) -> Outcome {
    let streets: Vec<_> = network
        .main_edge_ids()
        .filter(|&id| network.edge(id).has_doors)
        .map(|id| (id, [0, network.edge(id).ticks]))
        .collect();
    let spots = evenly_along(&streets, 2 * HOMES[2]);
    let mut rng = Pcg64::seed_from_u64(1);
    let mut write =
        |name: PathBuf, column: &str, rows: usize, cell: &dyn Fn(usize) -> String| -> Outcome {
            let mut csv = format!("lon,lat,{column}\n");
            for row in 0..rows {
                let at = network.position(spots[rng.random_range(0..spots.len())]);
                let [x, y] = [at.x, at.y].map(|degrees| degrees + rng.random_range(-1e-4..1e-4));
                writeln!(csv, "{x:.6},{y:.6},{}", cell(row))?;
            }
            Ok(std::fs::write(name, csv)?)
        };
    write(file("stores")?, "brand", 2 * STORES, &|row| {
        ["own", "rival"][row % 2].to_owned()
    })?;
    for homes in HOMES {
        write(file(homes)?, "population", homes, &|row| {
            (1 + row % 5).to_string()
        })?;
    }
    Ok(())
}

fn open(homes: &str, goal: &str, stores: usize) -> Outcome<Study> {
    let mut study = with_sides(
        maps::open([shared(PORTO), file(homes)?, file("stores")?])?,
        "brand",
        "own",
    );
    study.question.goal = GOALS
        .iter()
        .find(|(name, _)| *name == goal)
        .ok_or("there is no such goal")?
        .1;
    study.question.plan.stores = (stores > 1).then_some(stores);
    Ok(study)
}

/// From the files to the answer.
pub fn alone(job: &[&str]) -> Outcome {
    let [homes, goal, stores, effort] = job else {
        return Err("there is no such job".into());
    };
    let wanted = Wanted {
        is_hurried: *effort == "first",
        ..Wanted::default()
    };
    let answer = Solver::default().solve(
        &open(homes, goal, stores.parse()?)?,
        wanted,
        &Progress::default(),
    )?;
    answer.found.sites.first().ok_or("there is no site")?;
    Ok(())
}

/// For each goal, the seconds that `market.py` takes for one home's part in the heat. Its streets are all two-way.
fn peer_seconds(network: &Network) -> Outcome<Vec<f64>> {
    let folder = scratch("city-peer")?;
    std::fs::create_dir_all(&folder)?;
    let [mut nodes, mut edges] = [String::new(), String::new()];
    for (vertex, at) in network.vertices[..network.main_vertices].iter().enumerate() {
        writeln!(nodes, "{vertex} {} {}", at.x, at.y)?;
    }
    for id in network.main_edge_ids() {
        let edge = network.edge(id);
        let [from, to] = edge.ends.map(|end| end.index());
        writeln!(
            edges,
            "{} {from} {to} {}",
            id.index(),
            network.scale.length(edge.ticks.max(1))
        )?;
    }
    std::fs::write(folder.join("roads.cnode"), nodes)?;
    std::fs::write(folder.join("roads.cedge"), edges)?;
    let [roads, folder] = [text(&folder.join("roads.cnode")), text(&folder)];
    let stores = STORES.to_string();
    market_py(&[
        "draw",
        &roads,
        &PEER_HOMES.to_string(),
        &stores,
        &stores,
        "1",
        &folder,
    ])?;
    let of_goal = |&(name, goal): &(&str, Goal)| {
        let reach = if goal == Goal::Trips {
            f64::INFINITY
        } else {
            network.converted(REACH).value()
        };
        Ok(number(
            &market_py(&["best", &roads, &folder, name, &reach.to_string()])?,
            "/seconds",
        )? / PEER_HOMES as f64)
    };
    GOALS.iter().map(of_goal).collect()
}

pub fn run() -> Outcome {
    let map = maps::real(PORTO)?;
    write_files(&map.network)?;
    let peer = peer_seconds(&map.network)?;
    // Each with its homes, goal, stores and effort, and the seconds and megabytes that it should take.
    let jobs = [
        (1, 0, 1, "full", 1.5, 500.0),
        (1, 2, 1, "full", 1.5, 500.0),
        (1, 0, 10, "first", 2.0, 500.0),
        (1, 0, 10, "full", 15.0, 500.0),
        (1, 0, 100, "full", 8.0, 1000.0),
        (0, 0, 10, "full", 3.0, 500.0),
        (0, 1, 10, "full", 3.0, 500.0),
        (2, 2, 1, "full", 20.0, 2000.0),
    ];
    for (size, goal, stores, effort, most_seconds, most_megabytes) in jobs {
        let (homes, name) = (HOMES[size], GOALS[goal].0);
        let (seconds, megabytes) = run_alone(&[
            "city",
            &homes.to_string(),
            name,
            &stores.to_string(),
            effort,
        ])?;
        // Placing the stores one by one, SciPy needs a heat for each.
        let ratio = peer[goal] * (homes * stores) as f64 / seconds;
        verdict(
            &format!("{homes} homes, {name}, {stores} new, {effort}"),
            format!("{seconds:.1} s, {megabytes:.0} MB, {ratio:.0}× market.py"),
            &format!("{most_seconds} s, {most_megabytes} MB"),
            seconds <= most_seconds && megabytes <= most_megabytes,
        );
    }
    growth_and_heat(peer[0])
}

/// What a slide adds to the answer that it shows.
pub fn picture() -> Outcome {
    write_files(&maps::real(PORTO)?.network)?;
    let (answering, answer, _) = from_cold(
        &open(&HOMES[1].to_string(), "share", 1)?,
        Wanted {
            record: false,
            ..Wanted::ALL
        },
    )?;
    let path = scratch("city.png")?;
    let (drawing, written) = timed(3, || {
        crate::export::export(&answer, &path, &Default::default())
    });
    written?;
    verdict(
        "A 1920×1080 picture with 200,000 homes",
        format!("{drawing:.0} ms, {:.2}× its answer", drawing / answering),
        "1,000 ms",
        drawing <= 1000.0,
    );
    Ok(())
}

fn growth_and_heat(peer_seconds: f64) -> Outcome {
    let (few, ..) = from_cold(&open(&HOMES[0].to_string(), "share", 1)?, with_heat())?;
    let (many, answer, _) = from_cold(&open(&HOMES[1].to_string(), "share", 1)?, with_heat())?;
    verdict(
        "Ten times the homes, from the index",
        format!("{:.1}× ({few:.0} ms, {many:.0} ms)", many / few),
        "4×",
        many <= 4.0 * few,
    );
    let heat = answer
        .found
        .timings
        .heat
        .ok_or("there is no heat")?
        .as_secs_f64();
    let ratio = peer_seconds * HOMES[1] as f64 / heat;
    verdict(
        "The share heat, against market.py",
        format!("{ratio:.0}× ({:.0} ms)", 1e3 * heat),
        "500×",
        ratio >= 500.0,
    );
    Ok(())
}

/// A store in the middle of the city concerns far more homes than one at its edge, so each own store is dragged.
pub fn dragging() -> Outcome {
    write_files(&maps::real(PORTO)?.network)?;
    let mut study = open(&HOMES[1].to_string(), "share", 1)?;
    let (_, answer, mut solver) = from_cold(&study, with_heat())?;
    let mut times = Vec::new();
    for store in answer.stores_of(Side::Own) {
        let (time, moved) = timed(3, || {
            study
                .data
                .places
                .edit(store.key, |place| place.position.x += 1e-3);
            as_the_window_would(&mut solver, &study)
        });
        moved?;
        times.push(time);
    }
    times.sort_by(f64::total_cmp);
    let [least, median, most] = [0, STORES / 2, STORES - 1].map(|rank| times[rank]);
    verdict(
        "Dragging a store, to site, heat and reasons",
        format!("{median:.0} ms, from {least:.0} to {most:.0} by store"),
        "100 ms",
        median < 100.0,
    );
    Ok(())
}

/// Porto's report, beside its answer alone.
pub fn report() -> Outcome {
    write_files(&maps::real(PORTO)?.network)?;
    let study = open(&HOMES[1].to_string(), "share", 1)?;
    let (alone, ..) = from_cold(&study, Wanted::default())?;
    let (tested, answer, _) = from_cold(
        &study,
        Wanted {
            fair: crate::solver::FairTesting::GoalAndModel,
            ..Wanted::ALL
        },
    )?;
    let path = scratch("city.pdf")?;
    let (writing, written) = timed(1, || {
        crate::export::export_report(&answer, &path, &Default::default())
    });
    written?;
    let times = (tested + writing) / alone;
    verdict(
        "A report, beside its answer",
        format!(
            "{times:.1}×: {alone:.0} ms alone, {tested:.0} ms with the evidence, {writing:.0} ms for the pages"
        ),
        "1.7×",
        times < 1.7,
    );
    let megabytes = path.metadata()?.len() as f64 / 1e6;
    verdict(
        "Its size",
        format!("{megabytes:.1} MB"),
        "3 MB",
        megabytes < 3.0,
    );
    Ok(())
}
