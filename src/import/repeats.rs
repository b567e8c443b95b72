//! Several rows that are about one thing: an area by age, year or variable, or a store by week.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::columns::Columns;
use super::guess::{is_among, words, year_in};
use super::layer::Layer;
use super::table::{Notation, RawTable, is_total};
use crate::base::wording::{counted, some_of};
use crate::study::{Warning, WarningKind};

fn is_named(table: &RawTable, column: usize, list: &str) -> bool {
    words(&table.columns[column])
        .iter()
        .any(|word| is_among(word, list))
}

fn is_a_time(table: &RawTable, column: usize) -> bool {
    is_named(
        table,
        column,
        "year date time timestamp period week month quarter vintage jahr annee ano jaar perioden",
    )
}

/// A GIS numbers its own rows, whatever they are about.
pub fn is_row_number(table: &RawTable, column: usize) -> bool {
    is_among(
        &words(&table.columns[column]).concat(),
        "objectid fid ogcfid column1 index",
    )
}

/// The rows of a list of places that repeat an earlier one: at the same position, and with the same
/// id, or where the list goes by time and has no ids, the same name.
pub fn of_places(layer: &Layer, columns: &Columns) -> FxHashSet<usize> {
    let table = &layer.table;
    let id = if columns.user.is_some() {
        columns.place.or(columns.id)
    } else {
        columns.id
    };
    if id.is_none() && !(0..table.columns.len()).any(|column| is_a_time(table, column)) {
        return FxHashSet::default();
    }
    let mut seen = FxHashSet::default();
    let is_repeat = |&row: &usize| {
        let name = if id.is_some() {
            [table.cell(row, id), ""]
        } else {
            [columns.name, columns.category].map(|column| table.cell(row, column))
        };
        // Check-ins are made from all round their venue.
        let written = if columns.user.is_some() {
            [""; 4]
        } else {
            [columns.x, columns.y, columns.position, columns.address]
                .map(|column| table.cell(row, column))
        };
        let corner = layer
            .shapes
            .get(row)
            .and_then(|shape| shape.positions().next())
            .map(|at| [at.x, at.y].map(f64::to_bits));
        // With neither a name nor an id, rows that go by time are told apart by their position alone.
        let is_by_position = id.is_none()
            && columns.name.or(columns.category).is_none()
            && (corner.is_some() || written != [""; 4]);
        (name != [""; 2] || is_by_position) && !seen.insert((name, written, corner))
    };
    (0..table.len()).filter(is_repeat).collect()
}

/// Leaves in each area's rows only those that add up to its people, and says what was done.
pub fn sift(table: &RawTable, areas: &mut [Vec<usize>], count: usize, notes: &mut Vec<Warning>) {
    let repeated = areas.iter().filter(|rows| rows.len() > 1).count();
    if repeated == 0 {
        return;
    }
    let subject = format!("There are several rows for {}", counted(repeated, "area"));
    let mut classes = Vec::new();
    for column in
        (0..table.columns.len()).filter(|&column| column != count && !is_row_number(table, column))
    {
        let varies = |rows: &Vec<usize>| {
            rows.iter()
                .any(|&row| table.cell(row, column) != table.cell(rows[0], column))
        };
        if !areas.iter().any(varies) {
            continue;
        }
        let name = &table.columns[column];
        let values: BTreeSet<&str> = areas
            .iter()
            .flatten()
            .map(|&row| table.cell(row, column))
            .collect();
        match one_value(table, column, &values) {
            Some(value) => {
                for rows in areas.iter_mut() {
                    rows.retain(|&row| table.cell(row, column) == value);
                }
                let others = some_of(values.iter().filter(|&&other| other != value));
                notes.push(Warning::new(
                    WarningKind::DuplicateIds,
                    format!(
                        "{subject}. Only those whose {name} is “{value}” count, and not {others}."
                    ),
                ));
            }
            None if values
                .iter()
                .any(|value| Notation::Point.number(value).is_none())
                || is_named(table, column, "age sex class hour day") =>
            {
                classes.push(format!("“{name}”"))
            }
            None => {}
        }
    }
    let twice: usize = areas.iter_mut().map(|rows| drop_copies(table, rows)).sum();
    if twice > 0 {
        notes.push(Warning::new(
            WarningKind::DuplicateIds,
            format!(
                "The same area is there more than once. Left out as repeats: {}.",
                counted(twice, table.row_noun())
            ),
        ));
    }
    if areas.iter().any(|rows| rows.len() > 1) {
        notes.push(if classes.is_empty() {
            Warning::new(
                WarningKind::DuplicateIds,
                format!("{subject}, and nothing says how they differ. They were added up."),
            )
        } else {
            Warning::new(
                WarningKind::Guessed,
                format!(
                    "{subject}, one for each {}. They were added up.",
                    some_of(classes)
                ),
            )
        });
    }
}

/// The only value to keep, of a column whose rows must not be added up: the newest year, the
/// variable that is people, or the total of the classes.
fn one_value<'a>(table: &RawTable, column: usize, values: &BTreeSet<&'a str>) -> Option<&'a str> {
    let year_of = |value: &str| words(value).iter().find_map(|word| year_in(word));
    let is_named_so = is_a_time(table, column) && !is_named(table, column, "age birth born");
    if is_named_so && values.iter().all(|value| year_of(value).is_some()) {
        return values.iter().copied().max_by_key(|value| year_of(value));
    }
    let is_all = |value: &&str| {
        is_total(value)
            || is_among(
                &words(value).concat(),
                "all allages allpersons allpeople bothsexes persons insgesamt t totalpopulation",
            )
    };
    if !is_named(
        table,
        column,
        "variable var measure measures indicator statistic metric series concept item unit",
    ) {
        return values.iter().copied().find(is_all);
    }
    let merit = |value: &&str| {
        let words = words(value);
        let is_people = ["b01003001", "b01001001", "p1001"]
            .iter()
            .any(|code| words.concat().starts_with(code))
            || words
                .iter()
                .any(|word| is_among(word, "population pop people persons residents totpop"));
        (
            !is_people,
            super::guess::is_a_ratio(value),
            !is_all(value),
            words.len(),
        )
    };
    values.iter().copied().min_by_key(merit)
}

/// Keeps the first of the rows that are alike in every cell, and returns how many went.
fn drop_copies(table: &RawTable, rows: &mut Vec<usize>) -> usize {
    let before = rows.len();
    if before > 1 {
        let own: Vec<usize> = (0..table.columns.len())
            .filter(|&column| !is_row_number(table, column))
            .collect();
        let mut seen = FxHashSet::default();
        rows.retain(|&row| {
            seen.insert(
                own.iter()
                    .map(|&column| table.cell(row, column))
                    .collect::<Vec<_>>(),
            )
        });
    }
    before - rows.len()
}
