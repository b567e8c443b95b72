//! A table or layer as candidates, and a newer copy of it set against those that the study has.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::lists::name_of;
use super::locating::located;
use crate::base::ids::{join_key, name_key};
use crate::base::notation::Notation;
use crate::base::wording::{counted, shortened, some_of};
use crate::import::{Fault, ImportPlan, Layer};
use crate::study::{Candidate, CandidateId, Review, Study, Warning, WarningKind};

pub fn add_candidates(
    study: &mut Study,
    layer: &Layer,
    plan: &ImportPlan,
    notes: &mut Vec<Warning>,
) -> Result<usize, Fault> {
    let rows = read(study, layer, plan, notes)?;
    let count = rows.len();
    let counterparts = counterparts(study, &rows, id_column(layer, plan));
    let known = counterparts.iter().flatten().count();
    if plan.updates && study.data.candidates.len() > 0 {
        notes.push(Warning::new(
            WarningKind::Read,
            update(study, rows, &counterparts),
        ));
        return Ok(count);
    }
    if known > 0 {
        let message = format!(
            "The study has {} of these already, and now has each twice. A newer copy of a list can update them instead.",
            counted(known, "candidate")
        );
        notes.push(Warning::new(WarningKind::DuplicateIds, message).flag("--update-candidates"));
    }
    for lot in rows {
        study.data.candidates.add(lot);
    }
    Ok(count)
}

/// How many of the study's candidates the layer is a newer copy of.
pub fn known_candidates(study: &Study, layer: &Layer, plan: &ImportPlan) -> usize {
    let rows = read(study, layer, plan, &mut Vec::new()).unwrap_or_default();
    counterparts(study, &rows, id_column(layer, plan))
        .iter()
        .flatten()
        .count()
}

/// Brokers have names of their own for it.
fn id_column<'a>(layer: &'a Layer, plan: &ImportPlan) -> Option<&'a str> {
    let column = plan.columns.id.or_else(|| {
        layer.table.column(&[
            "listingid",
            "siteid",
            "lotid",
            "propertyid",
            "parcelid",
            "apn",
            "ref",
            "reference",
        ])
    });
    Some(&layer.table.columns[column?])
}

fn read(
    study: &Study,
    layer: &Layer,
    plan: &ImportPlan,
    notes: &mut Vec<Warning>,
) -> Result<Vec<Candidate>, Fault> {
    let table = &layer.table;
    let columns = plan.columns;
    let rows = located(study, layer, plan, notes)?.rows;
    let costs = table.costs(columns.cost, notes);
    let notation = table.amount_notation(columns.cost, &mut Vec::new());
    let headers: Vec<Arc<str>> = table
        .columns
        .iter()
        .map(|name| name.as_str().into())
        .collect();
    let shown_apart = [columns.x, columns.y, columns.position, columns.name];
    let of_column = |column| match Some(column) {
        cost if cost == columns.cost => notation,
        apart if shown_apart.contains(&apart) => table.notation(apart),
        own => table.amount_notation(own, notes),
    };
    let notations: Vec<Notation> = (0..headers.len()).map(of_column).collect();
    let amounts = table.all_amounts(
        |column| !shown_apart.contains(&Some(column)),
        &mut Vec::new(),
    );
    let mut lots = Vec::new();
    for (row, position) in rows {
        let name = name_of(
            table,
            plan,
            row,
            "Lot",
            study.data.candidates.next_letter() + lots.len() + 1,
        );
        let cells = table
            .row(row)
            .filter(|&(column, _)| !shown_apart.contains(&Some(column)));
        lots.push(Candidate {
            cost: costs.get(row).copied().flatten(),
            amounts: amounts[row].clone(),
            fields: cells
                .map(|(column, cell)| (headers[column].clone(), plainly(cell, notations[column])))
                .collect(),
            listed_as: Some(name.clone()),
            ..Candidate::at(name, position)
        });
    }
    Ok(lots)
}

/// A cell as it was written, unless it is a number that only its file's notation explains, such as `1.800` or `1 800`.
fn plainly(cell: &str, notation: Notation) -> String {
    let is_bare = cell
        .chars()
        .all(|c| c.is_ascii_digit() || c.is_whitespace() || ".,'-".contains(c));
    let is_unusual = |number: &f64| {
        cell.replace(',', "").parse() != Ok(*number)
            || (notation == Notation::Comma && cell.contains(','))
    };
    match notation.number(cell).filter(is_unusual) {
        Some(number) if is_bare => number.to_string(),
        _ => cell.to_owned(),
    }
}

/// For each row, the candidate that it is a newer copy of: by id, or else by name and position, or by either alone.
fn counterparts(
    study: &Study,
    rows: &[Candidate],
    id_column: Option<&str>,
) -> Vec<Option<CandidateId>> {
    /// In metres. A broker's point may shift this far between two copies.
    const SAME_PLACE: f64 = 15.0;
    let space = study.data.roads.space;
    let keys = |lot: &Candidate| {
        let id = id_column
            .and_then(|column| lot.field(column))
            .filter(|id| !id.is_empty());
        (
            id.map(|id| join_key(id).into_owned()),
            name_key(lot.listed_as.as_ref().unwrap_or(&lot.name)),
            lot.position,
        )
    };
    let known: Vec<_> = study
        .data
        .candidates
        .iter()
        .map(|(id, lot)| (id, keys(lot)))
        .collect();
    let new: Vec<_> = rows.iter().map(keys).collect();
    let mut found = vec![None; rows.len()];
    let mut taken = FxHashSet::default();
    for [by_id, by_name, by_position] in [
        [true, false, false],
        [false, true, true],
        [false, false, true],
        [false, true, false],
    ] {
        for ((id, name, position), found) in new
            .iter()
            .zip(&mut found)
            .filter(|(_, found)| found.is_none())
        {
            let mut alike = known.iter().filter(|(own, (own_id, own_name, at))| {
                // Two different ids are two lots, whatever else they share.
                let ids_agree = id.as_ref().zip(own_id.as_ref()).map(|(id, own)| id == own);
                !taken.contains(own)
                    && ids_agree.unwrap_or(!by_id)
                    && (!by_name || own_name == name)
                    && (!by_position
                        || at == position
                        || (space.is_globe() && space.ground(*at, *position) <= SAME_PLACE))
            });
            *found = alike.next().map(|(own, _)| *own);
            taken.extend(*found);
        }
    }
    found
}

/// "Elm Plaza: rent from 101000 to 55500", by the first cell that differs.
fn what_changed(older: &Candidate, newer: &Candidate) -> String {
    for (column, cell) in &newer.fields {
        if let Some(before) = older.field(column)
            && before != cell
            && !before.is_empty()
            && !cell.is_empty()
        {
            let [from, to] = [before, cell].map(|cell| shortened(cell, 20));
            return format!("{}: {column} from {from} to {to}", newer.name);
        }
    }
    newer.name.clone()
}

/// Takes the newer facts, and keeps each candidate's letter, status, note and given name. Returns what changed, in words.
fn update(study: &mut Study, rows: Vec<Candidate>, counterparts: &[Option<CandidateId>]) -> String {
    let lots = &mut study.data.candidates;
    let is_dropped = |id, lot: &Candidate| {
        (lot.listed_as.is_some() || !lot.fields.is_empty())
            && !lot.is_withdrawn
            && !counterparts.contains(&Some(id))
    };
    let dropped: Vec<_> = lots
        .iter()
        .filter(|&(id, lot)| is_dropped(id, lot))
        .map(|(id, lot)| (id, lot.clone()))
        .collect();
    let [mut new, mut changed, mut withdrawn]: [Vec<String>; 3] = Default::default();
    for (id, lot) in dropped {
        // One that the analyst has written about stays, so that nothing of theirs is lost.
        if lot.review == Review::default() {
            lots.remove(id);
        } else {
            lots.edit(id, |lot| lot.is_withdrawn = true);
        }
        withdrawn.push(lot.name);
    }
    for (row, counterpart) in rows.into_iter().zip(counterparts) {
        let Some(id) = *counterpart else {
            new.push(row.name.clone());
            lots.add(row);
            continue;
        };
        lots.edit(id, |lot| {
            let is_renamed = lot
                .listed_as
                .as_ref()
                .is_some_and(|listed| *listed != lot.name);
            let name = if is_renamed {
                lot.name.clone()
            } else {
                row.name.clone()
            };
            let newer = Candidate {
                name,
                review: lot.review.clone(),
                letter: lot.letter,
                ..row
            };
            if (&newer.name, newer.position, &newer.fields, false)
                != (&lot.name, lot.position, &lot.fields, lot.is_withdrawn)
            {
                changed.push(what_changed(lot, &newer));
            }
            *lot = newer;
        });
    }
    let tell = |(names, what): (Vec<String>, &str)| match names.len() {
        0 => format!("0 {what}"),
        count => format!("{count} {what} ({})", some_of(names)),
    };
    format!(
        "Updated the candidates: {}.",
        [(new, "new"), (changed, "changed"), (withdrawn, "withdrawn")]
            .map(tell)
            .join(", ")
    )
}
