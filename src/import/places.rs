//! A table or layer as places, candidate lots or areas.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::layer::Shape;
use super::positions::{Placement, swapped_note};
use super::table::{Table, yes_or_no};
use super::{Fault, Layer, Plan, limits};
use crate::ids::join_key;
use crate::network::Position;
use crate::quantity::Weight;
use crate::study::{
    Area, AreaRole, Candidate, Place, PlaceInfo, Role, Study, Tag, Warning, WarningKind,
};
use crate::wording::{counted, shortened, some_of};

/// The rows that have a usable position, and how many do not.
fn located(
    study: &Study,
    layer: &Layer,
    plan: &Plan,
    notes: &mut Vec<Warning>,
) -> Result<(Vec<(usize, Position)>, usize), Fault> {
    let table = &layer.table;
    limits::check(table.len(), limits::PLACES, "places")?;
    let centres: Vec<Option<Position>> = plan
        .columns
        .shapes(layer)?
        .iter()
        .map(Shape::centre)
        .collect();
    let known: Vec<Position> = centres.iter().flatten().copied().collect();
    let placement = Placement::choose(study, &known, layer.crs.as_deref(), plan, notes)?;
    let mut rows = Vec::new();
    let mut blank = Vec::new();
    let mut swapped = Vec::new();
    for (row, centre) in centres.into_iter().enumerate() {
        match centre.and_then(|centre| placement.position(centre)) {
            None => blank.push(table.row_number(row)),
            Some((position, was_swapped)) => {
                rows.push((row, position));
                swapped.extend(was_swapped.then_some(position));
            }
        }
    }
    notes.extend(swapped_note(
        swapped.len(),
        table.row_noun(),
        swapped.first().copied(),
    ));
    if !blank.is_empty() {
        let message = format!(
            "Skipped for having no usable position: {} ({}).",
            counted(blank.len(), table.row_noun()),
            some_of(&blank)
        );
        notes.push(Warning::new(WarningKind::SkippedRows, message));
    }
    let outside: Vec<Position> = rows
        .iter()
        .map(|&(_, position)| position)
        .filter(|&position| !placement.is_on_map(position))
        .collect();
    if let Some(&first) = outside.first() {
        let advice = if outside.len() == rows.len() {
            " Check that it is the right city, and the right coordinate system."
        } else {
            ""
        };
        let message = format!(
            "Outside the map, and so left out of every score: {}.{advice}",
            counted(outside.len(), table.row_noun())
        );
        notes.push(Warning::new(WarningKind::OffMap, message).at(first));
    }
    Ok((rows, blank.len() + table.overlong.len()))
}

/// `None` for a word that is no role.
fn tag_of_role(cell: &str) -> Option<Tag> {
    let mut tag = Tag::default();
    let lower = cell.to_lowercase();
    let words = if lower.len() <= 2 {
        vec![lower.as_str()]
    } else {
        lower.split([' ', '+', ',', ';', '/', '&']).collect()
    };
    for word in words {
        match word {
            "positive" | "pos" | "+" | "+1" => tag.role = Some(Role::Positive),
            "negative" | "neg" | "-1" | "−" => tag.role = Some(Role::Negative),
            "reference" | "ref" => tag.reference = true,
            "" | "none" | "neutral" | "na" | "null" | "?" => {}
            _ => return None,
        }
    }
    Some(tag)
}

/// The column with this name, unless no cell in it reads as expected: then it is about something else.
fn meant_column(
    table: &Table,
    name: &str,
    reads: impl Fn(&str) -> bool,
    notes: &mut Vec<Warning>,
) -> Option<usize> {
    let column = table.column(&[name])?;
    let mut filled = table
        .cells_of(column)
        .filter(|cell| !cell.is_empty())
        .peekable();
    let example = filled.peek().map(|cell| shortened(cell, 30));
    if let Some(example) = example.filter(|_| !filled.any(reads)) {
        notes.push(Warning::new(
            WarningKind::Column,
            format!("The column “{name}” holds values such as “{example}”, so it was not used for tagging."),
        ));
        return None;
    }
    Some(column)
}

/// Foursquare and Overture keep the places that have closed.
fn leave_out_closed(table: &Table, rows: &mut Vec<(usize, Position)>, notes: &mut Vec<Warning>) {
    let closing = table
        .column(&["date_closed"])
        .filter(|_| table.column(&["fsq_place_id"]).is_some());
    let status = table.column(&["operating_status"]);
    let all = rows.len();
    rows.retain(|&(row, _)| {
        table.cell(row, closing).is_empty() && table.cell(row, status) != "permanently_closed"
    });
    if rows.len() < all {
        notes.push(Warning::new(
            WarningKind::NotStores,
            format!(
                "Left out as closed: {}.",
                counted(all - rows.len(), "place")
            ),
        ));
    }
}

pub fn add_places(
    study: &mut Study,
    layer: &Layer,
    plan: &Plan,
    notes: &mut Vec<Warning>,
) -> Result<usize, Fault> {
    let table = &layer.table;
    let columns = plan.columns;
    let (mut rows, skipped) = located(study, layer, plan, notes)?;
    leave_out_closed(table, &mut rows, notes);
    let role = meant_column(table, "role", |cell| tag_of_role(cell).is_some(), notes);
    let reference = meant_column(table, "reference", |cell| yes_or_no(cell).is_some(), notes);
    let weight = table.column(&["weight"]);
    let notation = table.notation(weight);
    let names: Vec<Arc<str>> = table
        .columns
        .iter()
        .map(|name| name.as_str().into())
        .collect();
    let address = table.column(&["address", "addr", "street"]);
    let mut tagged = 0;
    let mut weightless = Vec::new();
    for &(row, position) in &rows {
        let unexpected = |column: Option<usize>, name: &str, expected: &str| {
            table.fault(
                row,
                format!(
                    "the {name} is “{}”, and must be {expected}",
                    shortened(table.cell(row, column), 40)
                ),
            )
        };
        let mut tag = tag_of_role(table.cell(row, role))
            .ok_or_else(|| unexpected(role, "role", "positive, negative, reference or empty"))?;
        tag.reference |= yes_or_no(table.cell(row, reference))
            .ok_or_else(|| unexpected(reference, "reference", "yes or no"))?;
        tag.weight = table.size(row, weight, notation)?.map(Weight);
        tagged += usize::from(tag.role.is_some());
        weightless
            .extend((tag.role.is_some() && tag.weight.is_none()).then(|| table.row_number(row)));
        let category = table.cell(row, columns.category);
        let name = match (table.cell(row, columns.name), table.cell(row, address)) {
            ("", address) if !address.is_empty() && !category.is_empty() => {
                format!("{category}, {address}")
            }
            ("", address) => address.to_owned(),
            (name, _) => name.to_owned(),
        };
        let id = Some(table.cell(row, columns.id))
            .filter(|id| !id.is_empty())
            .map_or_else(|| table.data_row_number(row).to_string(), str::to_owned);
        let fields = table.row(row).filter(|&(column, _)| {
            ![columns.x, columns.y, columns.position].contains(&Some(column))
        });
        let fields = fields
            .map(|(column, cell)| (names[column].clone(), cell.to_owned()))
            .collect();
        let key = study.data.places.add(Place {
            position,
            info: Arc::new(PlaceInfo {
                id,
                name,
                category: category.to_owned(),
                fields,
            }),
        });
        study.question.tags.edit(key, |own| *own = tag);
    }
    study.data.origin.skipped_places += skipped;
    if (1..tagged).contains(&weightless.len()) {
        let rows = format!(
            "{} ({})",
            counted(weightless.len(), &format!("tagged {}", table.row_noun())),
            some_of(&weightless)
        );
        notes.push(Warning::new(
            WarningKind::Column,
            format!("There is no weight in {rows}. Such a place counts as 1, or by its customers."),
        ));
    }
    if columns.id.is_some() || study.data.evidence != crate::study::Evidence::None {
        notes.extend(repeated_ids(study, study.data.places.len() - rows.len()));
    }
    Ok(rows.len())
}

/// Warns of the ids that the places from the `first` on share with any other.
pub fn repeated_ids(study: &Study, first: usize) -> Option<Warning> {
    let mut seen = FxHashMap::default();
    let repeats = study
        .data
        .places
        .iter()
        .enumerate()
        .filter(|(index, (_, place))| {
            seen.insert(join_key(&place.info.id), ()).is_some() && *index >= first
        });
    let repeats: Vec<&Place> = repeats.map(|(_, (_, place))| place).collect();
    let ids = some_of(repeats.iter().map(|place| &place.info.id));
    let message = format!(
        "The same id is used twice, by {}: {ids}. Each is kept as a place of its own.",
        counted(repeats.len(), "more place")
    );
    repeats
        .first()
        .map(|place| Warning::new(WarningKind::DuplicateIds, message).at(place.position))
}

fn name_of(table: &Table, plan: &Plan, row: usize, noun: &str, number: usize) -> String {
    let named = [
        plan.columns.name,
        table.column(&["address"]),
        plan.columns.id,
    ]
    .into_iter()
    .map(|column| table.cell(row, column))
    .find(|cell| !cell.is_empty());
    named.map_or_else(|| format!("{noun} {number}"), str::to_owned)
}

pub fn add_candidates(
    study: &mut Study,
    layer: &Layer,
    plan: &Plan,
    notes: &mut Vec<Warning>,
) -> Result<usize, Fault> {
    let table = &layer.table;
    let (rows, _) = located(study, layer, plan, notes)?;
    let candidates = &mut study.data.candidates;
    let notation = table.notation(plan.columns.cost);
    for &(row, position) in &rows {
        let name = name_of(table, plan, row, "Lot", candidates.len() + 1);
        candidates.add(Candidate {
            name,
            position,
            cost: table.size(row, plan.columns.cost, notation)?,
        });
    }
    Ok(rows.len())
}

pub fn add_areas(
    study: &mut Study,
    layer: &Layer,
    plan: &Plan,
    role: AreaRole,
    notes: &mut Vec<Warning>,
) -> Result<usize, Fault> {
    let table = &layer.table;
    let shapes = plan.columns.shapes(layer)?;
    let corners = shapes
        .iter()
        .flat_map(|shape| shape.centre().into_iter().chain(shape.positions()));
    let placement = Placement::choose(
        study,
        &corners.collect::<Vec<_>>(),
        layer.crs.as_deref(),
        plan,
        notes,
    )?;
    let readings: Vec<_> = shapes
        .iter()
        .filter_map(|shape| placement.position(shape.centre()?))
        .filter(|&(position, _)| placement.is_on_map(position))
        .collect();
    let swap = !readings.is_empty() && readings.iter().all(|&(_, swapped)| swapped);
    notes.extend(swapped_note(usize::from(swap) * shapes.len(), "area", None));

    let areas = Arc::make_mut(&mut study.question.areas);
    let notation = table.notation(plan.columns.cost);
    let mut others = Vec::new();
    for (row, shape) in shapes.iter().enumerate() {
        let polygons = shape
            .polygons
            .iter()
            .filter(|rings| rings.first().is_some_and(|ring| ring.len() >= 3));
        let outlines: Option<Vec<_>> = polygons
            .map(|rings| {
                rings
                    .iter()
                    .map(|ring| placement.ring(ring, swap))
                    .collect()
            })
            .collect();
        let outlines =
            outlines.ok_or_else(|| table.fault(row, "a corner is not on the globe".to_owned()))?;
        if outlines.is_empty() {
            others.push(table.row_number(row));
        } else {
            let name = name_of(table, plan, row, "Area", areas.len() + 1);
            areas.push(Area {
                name,
                role,
                outlines,
                cost: table.size(row, plan.columns.cost, notation)?,
            });
        }
    }
    if others.len() == shapes.len() {
        return Err(Fault::new("it has no polygons, so it cannot mark an area"));
    }
    if !others.is_empty() {
        notes.push(Warning::new(
            WarningKind::SkippedRows,
            format!(
                "Skipped for having no polygon: {} ({}).",
                counted(others.len(), table.row_noun()),
                some_of(&others)
            ),
        ));
    }
    Ok(shapes.len() - others.len())
}
