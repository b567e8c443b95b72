//! `cornerlot case-study`

use super::terminal::watched;
use std::io::Write;
use std::time::Instant;

use serde_json::{Value, json};

use super::args::CaseStudyArgs;
use super::output::coordinate;
use super::{Failure, load, output};
use crate::answer::correlation;
use crate::base::wording::number;
use crate::demo::{Demo, san_diego};
use crate::download::{Folders, Services};
use crate::import::Purpose;
use crate::study::{Filter, Study, TourStep};
use crate::{export, words};

pub fn run(args: &CaseStudyArgs, offline: bool, out: &mut dyn Write) -> Result<(), Failure> {
    let started = Instant::now();
    // Checked first, so that a bad output path fails before any download or search.
    args.output.check(
        args.study
            .iter()
            .chain(&args.input.roads)
            .chain(&args.input.pois)
            .chain(&args.people),
        &args
            .slides
            .as_deref()
            .map(|path| {
                export::slide_paths(path, TourStep::Next.whole_story(&Default::default()).len())
            })
            .unwrap_or_default(),
    )?;
    let base = starting_study(args, offline)?;
    let mut study = load::study(
        base,
        &args.input,
        args.people.iter().map(|path| (path, Purpose::People)),
    )?;
    match (&args.own, &mut study.question.case_study) {
        (Some(own), _) => study.begin_case_study(own, args.rival.as_ref(), TourStep::Thresholds)?,
        (None, Some(case)) => case.step = TourStep::Thresholds,
        (None, None) if args.demo == Some(Demo::Helsinki) => {
            study.begin_case_study(
                &Filter::new("name", "Hesburger"),
                Some(&Filter::new("name", "McDonald's")),
                TourStep::Thresholds,
            )?;
        }
        (None, None) => return Err("Name the own chain with --own COL=VALUE.".into()),
    }
    if args.demo == Some(Demo::Helsinki) {
        study.title = "Helsinki".to_owned();
    }
    let mut solved = output::solve(&study, Vec::new(), &args.output, false, started)?;
    let answer = &solved.answer;
    let thresholds = solved
        .slide
        .as_ref()
        .map(|slide| slide.story.thresholds.clone())
        .unwrap_or_default();
    if thresholds.is_empty() {
        return Err("None of the own chain's stores lies on the map.".into());
    }
    if let Some(path) = &args.slides {
        solved.warnings.extend(crate::tour::export_tour(
            &study,
            TourStep::Next,
            answer.units,
            path,
            &args.output.options(),
        )?);
    }
    output::print_warnings(&solved.warnings);

    let stores = thresholds
        .iter()
        .filter_map(|store| Some((store, study.data.places.get(store.key)?)));
    if args.output.json {
        let stores = stores.map(|(store, place)| {
            let (info, at) = (&place.info, place.position);
            json!({
                "id": info.id,
                "x": at.x,
                "y": at.y,
                "threshold": store.influence,
                "name": info.name,
                "road_density": store.road_density,
            })
        });
        let r = correlation(&thresholds);
        writeln!(
            out,
            "{:#}",
            solved.json(json!({"stores": stores.collect::<Value>(), "density_correlation": r}))
        )?;
    } else {
        let rows = stores.map(|(store, place)| {
            let info = &place.info;
            let at = place.position;
            vec![
                info.id.clone(),
                format!("{:.2}", store.influence.0),
                number(store.road_density),
                coordinate(at.x),
                coordinate(at.y),
                info.label(),
            ]
        });
        let [x, y] = words::axes(answer);
        output::print_table(
            out,
            &["Id", "Threshold", "Road density", x, y, "Store"],
            rows,
        )?;
        writeln!(
            out,
            "\n{}",
            crate::words::threshold_finding(answer, &thresholds)
        )?;
        output::print_source(out, answer)?;
    }
    Ok(())
}

/// The study that the input files are added to: a download, a saved study or a demo.
fn starting_study(args: &CaseStudyArgs, offline: bool) -> Result<Option<Study>, Failure> {
    Ok(match args.download {
        Some(as_of) => {
            let folders = Folders::of_user();
            let services = Services::new(&folders, offline);
            // The thresholds need no shops and no people, so only a whole tour asks for those.
            Some(if args.slides.is_some() || args.output.save.is_some() {
                watched(|progress| {
                    san_diego::download_with_people(&services, &folders, as_of, progress)
                })?
            } else {
                watched(|progress| san_diego::download(&services, as_of, progress))?
            })
        }
        None => load::start(args.study.as_ref(), args.demo)?,
    })
}
