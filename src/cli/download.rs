//! `cornerlot download`

use std::io::Write;

use super::args::Download;
use super::failure::Failure;
use super::output;
use super::terminal::watched;
use crate::base::disk::Inputs;
use crate::base::wording::{counted, folded, listed};
use crate::download::{Folders, Region, Services};
use crate::engine::network::Extent;
use crate::engine::network::Network;
use crate::engine::towns;
use crate::study::Study;
use crate::study::WarningKind;
use crate::study::file;

pub fn run(args: &Download, offline: bool, out: &mut dyn Write) -> Result<(), Failure> {
    crate::export::check_outputs([&args.save], &Inputs::for_a_study())?;
    let region = match (&args.town, args.bbox) {
        (None, Some(Extent([west, south, east, north])))
            if west.abs().max(east.abs()) > 180.0 || south.abs().max(north.abs()) > 90.0 =>
        {
            return Err(
                "--bbox is in degrees: longitudes up to 180, and latitudes up to 90.".into(),
            );
        }
        (None, Some(extent)) => Region::of_box(extent),
        (name, _) => town_named(name.as_deref().unwrap_or_default())?,
    };
    let mut services = Services::new(&Folders::of_user(), offline);
    services.source = args.source.unwrap_or(services.source);
    eprintln!("{}: {}, with a margin.", region.name, region.size());
    let study = watched(|progress| {
        if args.no_people {
            services.map(&region, progress)
        } else {
            services.town(&region, progress)
        }
    })?;
    output::print_warnings(&study.data.origin.notes);
    if is_incomplete(&study) && has_people(&args.save) {
        let path = args.save.display();
        return Err(format!("{path} has people and this download has none, so it was left as it is. Try again, or save under another name.").into());
    }
    output::writing(&args.save, || file::save(&study, &args.save))?;
    if args.json {
        return Ok(writeln!(out, "{:#}", json_of(&study)?)?);
    }
    let data = &study.data;
    let mut parts = vec![
        counted(data.roads.ways.len(), "road line"),
        counted(data.places.len(), "place"),
    ];
    parts.extend(
        data.homes
            .as_ref()
            .map(|homes| format!("{} people", homes.people())),
    );
    Ok(writeln!(
        out,
        "Saved {} to {}: {}.",
        study.title,
        args.save.display(),
        listed(&parts)
    )?)
}

fn json_of(study: &Study) -> Result<serde_json::Value, Failure> {
    let data = &study.data;
    let network = Network::assemble(&data.roads, &study.question.rules)?;
    let release = data
        .origin
        .source
        .strip_prefix(crate::download::OVERTURE_SOURCE);
    let own = serde_json::json!({
        "source": if release.is_some() { "overture" } else { "osm" },
        "release": release,
        "pois": {"read": data.places.len(), "skipped": data.origin.skipped_places, "positive": 0, "negative": 0, "reference": 0},
        "network": output::network_json(&network),
        "people": data.homes.as_ref().map(|homes| serde_json::json!({"homes": homes.all.len(), "total": homes.people()})),
    });
    Ok(output::merged([
        own,
        output::warnings_json(&data.origin.notes),
    ]))
}

fn town_named(name: &str) -> Result<Region, Failure> {
    let query = folded(name.trim());
    let found = if query.is_empty() {
        Vec::new()
    } else {
        towns::named(&query)
    };
    let Some(town) = found.first() else {
        return Err(format!("No town of 1,000 people or more is called “{name}”. Check the spelling, or give --bbox W,S,E,N.").into());
    };
    let others: Vec<String> = found[1..]
        .iter()
        .filter(|other| other.name == town.name)
        .take(3)
        .map(|other| format!("“{}, {}”", other.name, other.region))
        .collect();
    if !others.is_empty() {
        eprintln!(
            "note: Took {}, {}, the largest of that name. Others are {}.",
            town.name,
            town.region,
            listed(&others)
        );
    } else if !query.starts_with(&folded(town.name)) {
        eprintln!("note: Took “{name}” for {}, {}.", town.name, town.region);
    }
    Ok(Region::of_town(town))
}

fn is_incomplete(study: &Study) -> bool {
    study
        .data
        .origin
        .notes
        .iter()
        .any(|note| note.kind == WarningKind::Incomplete)
}

fn has_people(path: &std::path::Path) -> bool {
    let saved = std::fs::read(path)
        .ok()
        .and_then(|bytes| file::decode(&bytes).ok());
    saved.is_some_and(|study| study.data.homes.is_some())
}
