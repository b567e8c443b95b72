//! Whole jobs from end to end. Those whose memory counts run in a process of their own.

use std::fmt::Write as _;
use std::sync::Arc;
use std::time::Instant;

use super::maps::{self, MAINE, PORTO};
use super::support::median_by;
use super::{Outcome, clustering, run_alone, scratch, shared, targets, verdict};
use crate::app::frame_timing;
use crate::base::progress::Progress;
use crate::base::quantity::People;
use crate::demo::san_diego;
use crate::engine::customers::synthetic::planted;
use crate::engine::market::{Home, Homes};
use crate::engine::network::Lengths;
use crate::engine::search::{Algorithm, Field};
use crate::export::{Options, Size, export};
use crate::solver::{Solver, Wanted};
use crate::study::{Filter, Mark, Place, PlaceInfo, Role, TourStep};

pub fn alone(job: &[String]) -> Outcome {
    let started = Instant::now();
    let progress = Progress::default();
    let mut solver = Solver::default();
    match &job.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["solve", files @ ..] => {
            let answer = solver.solve(
                &maps::open(files.iter().map(Into::into))?,
                Wanted::ALL,
                &progress,
            )?;
            targets::shortlist(&answer.map, &answer.places.tagged.terms());
        }
        ["people", job @ ..] => super::people::alone(job)?,
        ["city", job @ ..] => super::city::alone(job)?,
        ["lookalike"] => super::chains::alone()?,

        ["first-answer", file] => {
            let mut study = maps::open([file.into()])?;
            study.mark_where(&[(Mark::POSITIVE, Filter::new("amenity", "*"))]);
            solver
                .solve(&study, Wanted::ALL, &progress)?
                .found
                .sites
                .first()
                .ok_or("there is no site")?;
        }
        ["synthetic", vertices] => {
            let map = maps::index(&maps::road_like(vertices.parse()?))?;
            let terms = maps::draw(&map.tree.root, 1000, 0.8, 1);
            drop((
                maps::search(&map, &terms, Algorithm::Aep),
                Field::new(&map, &terms).heat(),
            ));
        }
        ["cluster", places] => drop(clustering::cluster_all(
            &Arc::new(planted::customers(planted::PAPER, places.parse()?)),
            Default::default(),
        )?),
        ["thresholds"] => {
            let mut study =
                maps::open(["data/roads/cal.cnode", "data/san_diego/stores.csv"].map(shared))?;
            study.question.rules.crop = Some(san_diego::PAPER_BOX);
            study.question.rules.lengths = Lengths::Ground;
            study.begin_case_study(&Filter::new("brand", "KFC"), None, TourStep::Thresholds)?;
            let told = crate::tour::Guide::default().solve(&study, Wanted::default(), &progress)?;
            if told
                .slide
                .is_none_or(|slide| slide.story.thresholds.len() < 41)
            {
                return Err("there are fewer than 41 thresholds".into());
            }
        }
        ["figure"] => {
            let mut study = san_diego::stand_in()?;
            if let Some(case) = &mut study.question.case_study {
                case.step = TourStep::Thresholds;
            }
            let told = crate::tour::Guide::default().solve(&study, Wanted::ALL, &progress)?;
            let options = Options {
                size: Size([3840, 2160]),
                ..Options::default()
            };
            export(
                &told.answer,
                &scratch("san_diego.png")?,
                &crate::tour::Slide::in_options(told.slide.as_ref(), options),
            )?;
        }
        _ => return Err("there is no such job".into()),
    }
    // `VmHWM` is the peak of the whole process, which is why each job has its own.
    let status = std::fs::read_to_string("/proc/self/status")
        .map_err(|_| "peak memory is read from /proc, which this system lacks")?;
    let kilobytes: f64 = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:"))
        .unwrap_or_default()
        .trim_end_matches("kB")
        .trim()
        .parse()?;
    println!(
        "[{}, {}]",
        started.elapsed().as_secs_f64(),
        kilobytes * 1024.0 / 1e6
    );
    Ok(())
}

/// A synthetic map as OpenStreetMap XML, with a café at every hundredth point.
fn synthetic_osm(vertices: usize) -> Outcome<String> {
    let roads = maps::road_like(vertices).data.roads;
    let mut xml = String::from("<osm>\n");
    let path = scratch(&format!("synthetic-{vertices}.osm"))?;
    for (id, at) in roads.points.iter().enumerate() {
        let tag = if id % 100 == 0 {
            r#"<tag k="amenity" v="cafe"/>"#
        } else {
            ""
        };
        writeln!(
            xml,
            r#"<node id="{id}" lon="{:.7}" lat="{:.7}">{tag}</node>"#,
            10.0 + at.x / 1000.0,
            10.0 + at.y / 1000.0
        )?;
    }
    for (id, (_, stops)) in roads.ways_with_stops().enumerate() {
        writeln!(
            xml,
            r#"<way id="{id}"><nd ref="{}"/><nd ref="{}"/><tag k="highway" v="residential"/></way>"#,
            stops[0], stops[1]
        )?;
    }
    std::fs::write(&path, xml + "</osm>\n")?;
    Ok(path.display().to_string())
}

pub fn loading() -> Outcome {
    let first_answer = |file: &str| -> Outcome<(f64, f64)> {
        let runs = (0..3)
            .map(|_| run_alone(&["first-answer", file]))
            .collect::<Outcome<Vec<_>>>()?;
        Ok(median_by(runs, |&(seconds, _)| seconds))
    };
    for (name, path) in [
        ("Liechtenstein", "data/formats/liechtenstein.osm.pbf"),
        ("Porto", PORTO),
    ] {
        let (seconds, megabytes) = first_answer(&shared(path).display().to_string())?;
        verdict(
            &format!("{name}'s 3 MB PBF, to its first answer"),
            format!("{seconds:.2} s, {megabytes:.0} MB"),
            "2 s",
            seconds < 2.0,
        );
    }
    ten_times_the_input()
}

fn ten_times_the_input() -> Outcome {
    let files = [synthetic_osm(100_000)?, synthetic_osm(1_000_000)?];
    let run = |size: usize| run_alone(&["first-answer", &files[size]]);
    // Alternating the two keeps a change in the machine's load from favouring either.
    let pairs = (0..5)
        .map(|_| Ok((run(0)?, run(1)?)))
        .collect::<Outcome<Vec<_>>>()?;
    let (small, large) = median_by(pairs, |(small, large)| large.0 / small.0);
    verdict(
        "Ten times the input (synthetic): time",
        format!(
            "{:.1}× ({:.2} s, {:.2} s)",
            large.0 / small.0,
            small.0,
            large.0
        ),
        "11×",
        large.0 / small.0 <= 11.0,
    );
    verdict(
        "Ten times the input (synthetic): memory",
        format!(
            "{:.1}× ({:.0} MB, {:.0} MB)",
            large.1 / small.1,
            small.1,
            large.1
        ),
        "12×",
        large.1 / small.1 <= 12.0,
    );
    Ok(())
}

pub fn case_study() -> Outcome {
    let (seconds, _) = run_alone(&["thresholds"])?;
    verdict(
        "The 41 real thresholds, from the files",
        format!("{seconds:.2} s"),
        "1 s",
        seconds < 1.0,
    );
    let (seconds, megabytes) = run_alone(&["figure"])?;
    verdict(
        "The stand-in's figure at 3840×2160",
        format!("{seconds:.2} s, {megabytes:.0} MB"),
        "2 s, 300 MB",
        seconds < 2.0 && megabytes < 300.0,
    );
    Ok(())
}

pub fn frames() -> Outcome {
    let mut study = maps::open([shared(MAINE)])?;
    for (index, &position) in study
        .data
        .roads
        // The loop adds places to the study, so it cannot borrow the study's roads.
        .clone()
        .points
        .iter()
        .enumerate()
        // A little over half of the points, so that the places are not all from the file's start.
        .filter(|(index, _)| index % 29 < 15)
        .map(|(_, at)| at)
        .take(100_000)
        .enumerate()
    {
        let role = Some(if index % 5 == 0 {
            Role::Negative
        } else {
            Role::Positive
        });
        let info = PlaceInfo {
            amounts: Default::default(),
            id: index.to_string(),
            name: format!("Synthetic place {index}"),
            category: format!("kind {}", index % 60),
            fields: Vec::new(),
        };
        let key = study.data.places.add(Place {
            position,
            info: Arc::new(info),
        });
        study.question.tags.edit(key, |tag| tag.role = role);
    }
    let homes = study
        .data
        .roads
        .points
        .iter()
        .rev()
        .take(100_000)
        .map(|&position| Home(position, People(14.0)));
    study.data.homes = Some(Arc::new(Homes {
        all: homes.collect(),
        synthetic: true,
        ..Homes::default()
    }));
    let mut few_tagged = study.clone();
    few_tagged.retag(|place, tag| {
        if !place.id.ends_with("01") {
            tag.role = None;
        }
    });
    for (study, view, zoom) in [
        (&study, "all tagged, the whole state", 1.0),
        (&study, "all tagged, a town", 40.0),
        (&few_tagged, "few tagged, the whole state", 1.0),
        (&few_tagged, "few tagged, a town", 40.0),
    ] {
        let (mut times, repaints) = frame_timing::pan(study, zoom)?;
        times.sort();
        let [median, slow] =
            [50, 95].map(|percentile| times[times.len() * percentile / 100].as_secs_f64() * 1e3);
        verdict(
            &format!(
                "A frame, {} places, as many homes, {view}",
                study.data.places.len()
            ),
            format!("{median:.2} ms; 95th percentile {slow:.2}"),
            "4 ms",
            slow < 4.0,
        );
        verdict(
            "Repaints when idle",
            (if repaints { "some" } else { "none" }).to_owned(),
            "none",
            !repaints,
        );
    }
    Ok(())
}
