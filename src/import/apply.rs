//! Putting parsed files into a study. On any error the study that was given stays as it was.

use super::report::{PEOPLE_FLAG, report};
use std::sync::Arc;

use super::customers::check_ins;
use super::places::lists;
use super::positions::{place_roads, roads_lack_geography, roads_system};
use super::roads::lines;
use super::{Content, Crs, CrsChoice, Fault, ImportError, Item, Purpose};
use crate::base::wording::counted;
use crate::engine::customers::Customers;
use crate::engine::network::{Lengths, Position, Topology};
use crate::study::{AreaRole, Evidence, Place, Study, Warning, WarningKind};

/// Roads or a saved study among the `items` begin a new study. Everything else is added to it, or to `base`.
pub fn apply(base: Option<&Study>, items: &[Item]) -> Result<Study, ImportError> {
    let mut items: Vec<&Item> = items.iter().collect();
    // Each kind of file needs those before it: places need roads, and check-ins need places.
    items.sort_by_key(|item| item.plan.purpose);
    let find = |purpose| {
        items
            .iter()
            .copied()
            .find(|item| item.plan.purpose == purpose)
    };
    // Studies and roads sort first, so one in any later position is a second network.
    if let Some(pair) = items
        .windows(2)
        .find(|pair| pair[1].plan.purpose <= Purpose::Roads)
    {
        let cause = format!(
            "a study has one road network, and {} is one too. Open them one at a time",
            pair[0].dataset.name()
        );
        return Err(Fault::new(cause).in_file(&pair[1].dataset.file));
    }
    let mut study = base.cloned();
    if find(Purpose::People).is_some()
        && let Some(study) = &mut study
    {
        forget_guessed_people(study);
    }
    let mut has_new_homes = false;
    for &item in &items {
        let clipped = study.as_ref().and_then(|study| item.clipped_to(study));
        let item = clipped.as_ref().unwrap_or(item);
        let in_file = |fault: Fault| fault.in_file(&item.dataset.file);
        let mut notes = item.dataset.notes.clone();
        // These name their own file, check-ins or profiles, so `report` must not prefix them.
        let mut joining_notes = Vec::new();
        let summary = match (item.plan.purpose, &item.dataset.content, &mut study) {
            (Purpose::Study, Content::Study(saved), _) => {
                study
                    .insert((**saved).clone())
                    .data
                    .origin
                    .inputs
                    .add(&item.dataset.paths);
                continue;
            }
            (Purpose::Roads, ..) => {
                let begun = study.insert(begin(item, &mut notes).map_err(in_file)?);
                roads_summary(begun)
            }
            (.., None) => {
                return Err(in_file(Fault::new(
                    "it has no roads, and there are none to put it on. Open a road map with it",
                )));
            }
            // Profiles are read with the check-ins, and a table of counts with its homes.
            (Purpose::Profiles, _, Some(_)) if find(Purpose::CheckIns).is_some() => {
                counted(item.layer().map_err(in_file)?.table.len(), "profile")
            }
            (Purpose::CheckIns, _, Some(study)) => add_check_ins(
                study,
                item,
                find(Purpose::Profiles),
                &mut notes,
                &mut joining_notes,
            )?,
            (Purpose::PeopleTable, _, Some(_)) if find(Purpose::People).is_some() => {
                counted(item.layer().map_err(in_file)?.table.len(), "count")
            }
            (Purpose::People, _, Some(study)) => {
                // Files that are opened together add up, and replace those that were opened before.
                if !has_new_homes {
                    remove_homes(study, &mut notes);
                    has_new_homes = true;
                }
                super::people::homes::add_homes(
                    study,
                    item,
                    find(Purpose::PeopleTable),
                    &mut notes,
                )?
            }
            (.., Some(study)) => add(study, item, &mut notes).map_err(in_file)?,
        };
        if let Some(study) = &mut study {
            report(study, item, &summary, notes);
            study.data.origin.notes.append(&mut joining_notes);
        }
    }
    // Checked last, since one of several files of homes may well miss the map.
    if let Some((study, item)) = study.as_ref().zip(find(Purpose::People))
        && study
            .data
            .homes
            .as_ref()
            .is_some_and(|homes| homes.all.is_empty())
    {
        let cause = "all its people lie outside the map. Check that it is the right area, and the \
                     right coordinate system";
        return Err(Fault::new(cause).in_file(&item.dataset.file));
    }
    study.ok_or_else(|| {
        Fault::new("there are no roads; give --roads, --demo or a study").in_file("The input")
    })
}

/// What a new study holds, in words.
fn roads_summary(study: &Study) -> String {
    let roads = counted(study.data.roads.ways.len(), "road line");
    match study.data.places.len() {
        0 => roads,
        places => format!("{roads} and {}", counted(places, "place")),
    }
}

/// New people replace the old, and what was guessed of those no longer holds.
fn forget_guessed_people(study: &mut Study) {
    study
        .data
        .origin
        .notes
        .retain(|note| note.flag.as_deref() != Some(PEOPLE_FLAG));
}

fn add_check_ins(
    study: &mut Study,
    item: &Item,
    profiles: Option<&Item>,
    notes: &mut Vec<Warning>,
    joining_notes: &mut Vec<Warning>,
) -> Result<String, ImportError> {
    let in_file = |fault: Fault| fault.in_file(&item.dataset.file);
    if let Ok(layer) = item.layer()
        && item.plan.columns.gives_positions(layer)
    {
        lists::add_venues(study, layer, &item.plan, notes).map_err(in_file)?;
    }
    let joined = match profiles {
        Some(profiles) => check_ins::join_customers(item, profiles, joining_notes)?,
        None => check_ins::without_profiles(item, joining_notes).map_err(in_file)?,
    };
    set_customers(study, item, joined, notes).map_err(in_file)
}

/// Makes the customers of the check-ins in `item` the study's evidence. Returns what was read, in words.
fn set_customers(
    study: &mut Study,
    item: &Item,
    joined: Customers,
    notes: &mut Vec<Warning>,
) -> Result<String, Fault> {
    check_ins::check_places(study, joined.venues.iter().map(|venue| &venue.id), notes)?;
    // Check-ins join by id, so repeated ids matter now even if they did not before.
    let is_about_ids = |note: &Warning| note.kind == WarningKind::DuplicateIds;
    if !study.data.origin.notes.iter().any(is_about_ids) {
        notes.extend(lists::repeated_ids(study, 0));
    }
    let summary = format!(
        "{} at {}",
        counted(item.layer()?.table.len(), "check-in"),
        counted(joined.venues.len(), "place")
    );
    study.data.origin.notes.retain(|note| {
        (note.kind != WarningKind::Synthetic || study.data.origin.synthetic)
            && note.flag.as_deref() != Some("--profiles FILE")
    });
    study.data.evidence = Evidence::Customers(Arc::new(joined));
    Ok(summary)
}

/// Removes the study's homes, with a note unless they were synthetic.
fn remove_homes(study: &mut Study, notes: &mut Vec<Warning>) {
    if let Some(earlier) = study.data.homes.take()
        && !earlier.synthetic
    {
        let message = format!(
            "It replaces the {} people that were loaded.",
            earlier.people().in_full()
        );
        notes.push(Warning::new(WarningKind::Read, message));
    }
}

fn begin(item: &Item, notes: &mut Vec<Warning>) -> Result<Study, Fault> {
    let name = item.dataset.name();
    let title = Study::title_from(name);
    if !item.plan.roads.is_default() && item.dataset.layers().is_empty() {
        return Err(Fault::new(
            "it has no columns to choose roads or speeds by. That takes a layer of lines, such as \
             GeoJSON or a shapefile",
        ));
    }
    let (mut roads, crs) = match &item.dataset.content {
        Content::Osm { roads, .. } if roads.ways.is_empty() => {
            return Err(Fault::new("it holds no roads"));
        }
        Content::Osm {
            roads,
            places,
            backdrop,
            addresses,
        } => {
            let mut study = Study::new(title, roads.clone());
            study.data.backdrop = backdrop.clone();
            study.data.addresses = addresses.clone();
            study.data.places = places.iter().cloned().map(Some).collect::<Vec<_>>().into();
            study.data.origin.source = name.to_owned();
            return Ok(study);
        }
        Content::Graph(roads) => (
            roads.clone(),
            roads_system(roads.points.iter().copied(), None, &item.plan)?,
        ),
        _ => lines::roads_of(item.layer()?, &item.plan, notes)?,
    };
    if let Some(crs) = &crs {
        notes.extend(
            roads
                .points
                .first()
                .and_then(|&point| crs.shift_warning(point)),
        );
        place_roads(&mut roads, crs)?;
    }
    match &crs {
        None if item.plan.crs == CrsChoice::Guess && roads.topology == Topology::Drawn => {
            let message = "It names no coordinate system, so it is shown without tiles, in its \
                           own units. Set one to place it.";
            notes.push(Warning::new(WarningKind::NoGeography, message).flag("--crs"));
        }
        Some(crs) if !crs.is_degrees() => notes.push(Warning::new(
            WarningKind::Read,
            format!("Reprojected from {crs}."),
        )),
        _ => {}
    }
    let lengths = if roads.topology == Topology::Graph {
        Lengths::File
    } else {
        Lengths::Ground
    };
    let mut study = Study::new(title, Arc::new(roads));
    study.question.rules.lengths = lengths;
    study.data.origin.source = name.to_owned();
    study.data.origin.crs = crs
        .filter(|crs| !crs.is_degrees())
        .map(|crs| crs.definition);
    Ok(study)
}

/// Returns what was read, in words.
fn add(study: &mut Study, item: &Item, notes: &mut Vec<Warning>) -> Result<String, Fault> {
    let plan = &item.plan;
    Ok(match (plan.purpose, &item.dataset.content) {
        (Purpose::Places, Content::Osm { places, .. }) => {
            counted(add_osm_places(study, places, notes)?, "place")
        }
        (Purpose::Places, _) => counted(
            lists::add_places(study, item.layer()?, plan, notes)?,
            "place",
        ),
        (Purpose::Candidates, _) => counted(
            super::places::candidates::add_candidates(study, item.layer()?, plan, notes)?,
            "candidate",
        ),
        (Purpose::Within, _) => counted(
            super::areas::add_areas(study, item.layer()?, plan, AreaRole::Within, notes)?,
            "area",
        ),
        (Purpose::Avoid, _) => counted(
            super::areas::add_areas(study, item.layer()?, plan, AreaRole::Avoid, notes)?,
            "area",
        ),
        (Purpose::Similarity, _) => {
            let matrix = super::customers::matrix::read(&item.layer()?.table, notes)?;
            check_ins::check_places(study, matrix.columns.iter(), notes)?;
            let summary = format!("{} of similarities", counted(matrix.rows.len(), "row"));
            study.data.evidence = Evidence::Matrix(Arc::new(matrix));
            summary
        }
        (Purpose::Profiles, _) => {
            return Err(Fault::new("profiles need a file of check-ins with them"));
        }
        (Purpose::PeopleTable, _) => {
            return Err(Fault::new(
                "a table of counts needs the shapes of its areas with it",
            ));
        }
        _ => return Err(Fault::new("it is not a saved study")),
    })
}

fn add_osm_places(
    study: &mut Study,
    places: &[Place],
    notes: &mut Vec<Warning>,
) -> Result<usize, Fault> {
    if !study.data.roads.space.is_globe() {
        return Err(roads_lack_geography());
    }
    let first = study.data.places.len();
    for place in places {
        study.data.places.add(place.clone());
    }
    notes.extend(lists::repeated_ids(study, first));
    Ok(places.len())
}

/// Gives a map with no geography its coordinate system, with all that is on it.
pub fn reproject(study: &Study, crs: &Crs) -> Result<Study, ImportError> {
    let mut study = study.clone();
    let to_degrees = crs.to_degrees();
    let source = study.data.origin.source.clone();
    place_roads(Arc::make_mut(&mut study.data.roads), crs)
        .map_err(|fault| fault.in_file(&source))?;
    let mut all_fit = true;
    let mut convert = |position: &mut Position| match to_degrees(*position) {
        Some(converted) => *position = converted,
        None => all_fit = false,
    };
    for (key, _) in study.data.places.clone().iter() {
        study
            .data
            .places
            .edit(key, |place| convert(&mut place.position));
    }
    for lot in study.data.candidates.lots_mut() {
        convert(&mut lot.position);
    }
    for question in study.scenarios.others_mut().chain([&mut study.question]) {
        let areas = Arc::make_mut(&mut question.areas).iter_mut();
        let corners = areas
            .flat_map(|area| &mut area.outlines)
            .flatten()
            .flatten();
        for position in corners
            .chain(question.plan.positions_mut())
            .chain(question.what_if.moved.iter_mut().map(|(_, to)| to))
        {
            convert(position);
        }
        question.rules.lengths = Lengths::Ground;
        // These were in the old units, which mean nothing on the globe.
        question.rules.crop = None;
        question.reach = None;
        question.spacing = None;
        question.rings.clear();
    }
    if let Some(homes) = &mut study.data.homes {
        for position in Arc::make_mut(homes).positions_mut() {
            convert(position);
        }
    }
    if !all_fit {
        return Err(Fault::new(format!(
            "some of its places or areas are not on the globe in {crs}"
        ))
        .in_file(source));
    }
    study
        .data
        .origin
        .notes
        .retain(|note| note.kind != WarningKind::NoGeography);
    for note in &mut study.data.origin.notes {
        note.at = note.at.and_then(&to_degrees);
    }
    study.data.origin.crs = Some(crs.definition.clone());

    study.selection.viewport = None;
    Ok(study)
}
