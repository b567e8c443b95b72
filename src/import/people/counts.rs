//! How many people each home has: from a column of its own, or from a census table that is joined by id.

use crate::base::wording::has_word;
use crate::engine::market::Count;
use std::borrow::Cow;

use rustc_hash::FxHashMap;

use crate::base::ids::join_key;
use crate::base::quantity::People;
use crate::base::wording::{counted, same_letters, shortened, some_of};
use crate::import::error::Fault;
use crate::import::table::{Notation, RawTable, names};
use crate::study::{Warning, WarningKind};

/// The US Census writes these for a figure that it does not have.
const NO_FIGURE: [f64; 6] = [
    -999_999_999.0,
    -888_888_888.0,
    -666_666_666.0,
    -555_555_555.0,
    -333_333_333.0,
    -222_222_222.0,
];
/// A column of ids has one of these in its name.
const ID_WORDS: [&str; 9] = [
    "id", "code", "fips", "geo", "key", "zip", "zcta", "tract", "join",
];

/// The column of people by its name: a usual one, with or without a year or a remark.
pub fn usual_column(table: &RawTable) -> Option<usize> {
    let begins_so = |name: &String| {
        let mut words = name
            .split(|c: char| !c.is_alphabetic())
            .filter(|word| !word.is_empty());
        let is_usual = words.next().is_some_and(|first| {
            ["pop", "population"]
                .iter()
                .any(|usual| same_letters(usual, first))
        });
        is_usual
            && words.all(|word| {
                ["total", "est", "estimate", "count", "persons"]
                    .iter()
                    .any(|usual| same_letters(usual, word))
            })
    };
    let labelled = || {
        table
            .row(0)
            .find(|(_, label)| {
                ["Estimate!!Total", "!!Total:", "!!Total", "Total"]
                    .contains(&label.trim_end_matches(':'))
            })
            .map(|(column, _)| column)
    };
    // The last two, "count" and "customers", could be anything, so they are tried last.
    let (plain, vague) = names::PEOPLE.split_at(names::PEOPLE.len() - 2);
    table
        .column(plain)
        .or_else(|| table.columns.iter().position(begins_so))
        .or_else(|| {
            (table.len() > 0 && has_labels(table))
                .then(labelled)
                .flatten()
        })
        .or_else(|| table.column(vague))
}

/// Whether the first row only spells out the header, as in a table from data.census.gov.
fn has_labels(table: &RawTable) -> bool {
    table
        .row(0)
        .any(|(_, cell)| cell.contains("!!") || cell == "Geography")
}

/// The names of the columns that hold numbers, but for those in `taken`.
pub fn numeric_columns(table: &RawTable, taken: &[Option<usize>]) -> Vec<String> {
    let is_numeric = |&column: &usize| {
        let notation = table.notation(Some(column));
        table
            .cells_of(column)
            .take(20)
            .filter(|cell| notation.number(cell).is_some())
            .count()
            * 2
            >= table.len().clamp(1, 20)
    };
    (0..table.columns.len())
        .filter(|&column| !taken.contains(&Some(column)))
        .filter(is_numeric)
        .map(|column| table.columns[column].clone())
        .collect()
}

/// `None` for a cell that has no figure.
pub fn count(
    table: &RawTable,
    row: usize,
    column: usize,
    notation: Notation,
) -> Result<Option<People>, Fault> {
    let cell = table.cell(row, column);
    // Statistical offices write these marks for a figure that is withheld or does not apply.
    let is_withheld = crate::engine::customers::is_missing(cell)
        || ["(X)", "N", "*", "**", "***", "*****", "x", "X", "."].contains(&cell);
    match notation.number(cell) {
        Some(number) if NO_FIGURE.contains(&number) => Ok(None),
        Some(number) if (0.0..=1e15).contains(&number) => Ok(Some(People(number))),
        None if is_withheld => Ok(None),
        _ => Err(table.fault(
            row,
            format!(
                "the column {} has “{}”, and a count must be a number of 0 or more",
                table.columns[column],
                shortened(cell, 40)
            ),
        )),
    }
}

/// An id without the summary level that the US Census puts before it, as in `1500000US060730001001`.
fn key(id: &str) -> Cow<'_, str> {
    let is_level =
        |level: &str| level.len() >= 5 && level.starts_with(|c: char| c.is_ascii_digit());
    join_key(
        id.split_once("US")
            .filter(|(level, _)| is_level(level))
            .map_or(id, |(_, own)| own),
    )
}

/// The columns that could hold ids, the likeliest first.
fn id_columns(table: &RawTable, other: &RawTable) -> Vec<usize> {
    let is_named_so = |column: &usize| {
        ID_WORDS
            .iter()
            .any(|word| table.columns[*column].to_lowercase().contains(word))
    };
    let is_shared = |column: &usize| other.column(&[&table.columns[*column]]).is_some();
    // A GIS numbers its own rows, and such numbers would join anything.
    let is_row_number = |column: &usize| {
        ["objectid", "fid", "ogc_fid"]
            .iter()
            .any(|name| same_letters(name, &table.columns[*column]))
    };
    let all = 0..table.columns.len();
    let likely = all
        .clone()
        .filter(is_named_so)
        .chain(all.clone().filter(is_shared))
        .chain(all.take(1));
    likely
        .filter(|column| !is_row_number(column))
        .take(12)
        .collect()
}

/// For each row of `shapes`, its row of `counts`, by the pair of columns that joins the most.
fn best_join(shapes: &RawTable, counts: &RawTable, count_column: usize) -> Vec<Option<usize>> {
    let mut best = (0, Vec::new());
    for theirs in id_columns(counts, shapes)
        .into_iter()
        .filter(|&column| column != count_column)
    {
        let rows: FxHashMap<_, usize> = counts
            .cells_of(theirs)
            .map(key)
            .zip(0..)
            .filter(|(id, _)| !id.is_empty())
            .collect();
        for ours in id_columns(shapes, counts) {
            let joined: Vec<Option<usize>> = shapes
                .cells_of(ours)
                .map(|id| rows.get(&key(id)).copied())
                .collect();
            let distinct = joined
                .iter()
                .flatten()
                .collect::<rustc_hash::FxHashSet<_>>()
                .len();
            // A state's or a county's code joins every row to the same few.
            if distinct > best.0 && 2 * distinct >= joined.iter().flatten().count() {
                best = (distinct, joined);
            }
        }
    }
    best.1
}

/// The count of each row of `shapes`. A fault is about the table of `counts`.
pub fn joined(
    shapes: &RawTable,
    counts: &RawTable,
    column: Option<usize>,
    notes: &mut Vec<Warning>,
) -> Result<Vec<Option<People>>, Fault> {
    let column = column.ok_or_else(|| {
        Fault::new(format!(
            "no column has a usual name for a count of people. Choose one of {}",
            some_of(numeric_columns(counts, &[]))
        ))
        .flag("--people-column COL")
    })?;
    let rows = best_join(shapes, counts, column);
    if rows.is_empty() {
        let example = |table: &RawTable, other: &RawTable| match id_columns(table, other)
            .first()
            .zip(table.len().checked_sub(1))
        {
            Some((&column, row)) => format!(
                "{} such as “{}”",
                table.columns[column],
                shortened(table.cell(row, column), 40)
            ),
            None => "no ids".to_owned(),
        };
        return Err(Fault::new(format!(
            "none of its ids joins the shapes. It has {}, and they have {}",
            example(counts, shapes),
            example(shapes, counts)
        )));
    }
    let mut uses = vec![0_u32; counts.len()];
    for &row in rows.iter().flatten() {
        uses[row] += 1;
    }

    let notation = counts.count_notation(column, notes);
    // A row of labels joins no shape, and is no loss.
    let unused: Vec<usize> = (usize::from(has_labels(counts))..counts.len())
        .filter(|&row| uses[row] == 0)
        .collect();
    if !unused.is_empty() {
        let people: People = unused
            .iter()
            .filter_map(|&row| count(counts, row, column, notation).ok()?)
            .sum();
        let message = format!(
            "Left out for joining no shape: {} of the table of counts, with {people} people.",
            counted(unused.len(), "row")
        );
        notes.push(Warning::new(WarningKind::UnknownPlaces, message));
    }
    // The parts of one area may be several shapes, and share its people.
    let share = |row: usize| {
        Ok(count(counts, row, column, notation)?
            .map(|people| people * f64::from(uses[row]).recip()))
    };
    rows.into_iter()
        .map(|row| row.map_or(Ok(None), share))
        .collect()
}

/// A further count has one of these words in its name.
const COUNT_WORDS: [&str; 20] = [
    "jobs",
    "employees",
    "employment",
    "workers",
    "households",
    "dwellings",
    "homes",
    "housing",
    "families",
    "residents",
    "population",
    "people",
    "daytime",
    "students",
    "pupils",
    "schools",
    "children",
    "seniors",
    "visitors",
    "cars",
];
/// With one of these too, it is not a number to add up.
const RATIO_WORDS: [&str; 11] = [
    "median", "mean", "average", "avg", "rate", "share", "percent", "pct", "per", "density", "size",
];

/// What the column counts, where its name says that it is not simply people.
pub fn noun(table: &RawTable, column: usize) -> Option<String> {
    let name = &table.columns[column];
    let is_a_code = name.contains(|c: char| c.is_ascii_digit()) && !has_word(name, &COUNT_WORDS);
    let is_people =
        usual_column(table) == Some(column) || is_a_code || name.to_lowercase().starts_with("pop");
    (!is_people).then(|| name.clone())
}

/// The `chosen` columns, or with no choice those that look like counts, each with a number for every row.
pub fn further(
    table: &RawTable,
    main: Option<usize>,
    chosen: Option<&[usize]>,
    notes: &mut Vec<Warning>,
) -> Result<Vec<Count>, Fault> {
    let looks_so = |&column: &usize| {
        Some(column) != main
            && has_word(&table.columns[column], &COUNT_WORDS)
            && !has_word(&table.columns[column], &RATIO_WORDS)
    };
    let columns = chosen.map_or_else(
        || (0..table.columns.len()).filter(looks_so).collect(),
        <[_]>::to_vec,
    );
    let mut counts = Vec::new();
    for column in columns {
        let name = table.columns[column].clone();
        let notation = table.count_notation(column, notes);
        let read: Result<Vec<_>, Fault> = (0..table.len())
            .map(|row| count(table, row, column, notation))
            .collect();
        let values = match read {
            Ok(values) => values,
            Err(fault) if chosen.is_some() => return Err(fault),
            Err(_) => {
                notes.push(Warning::new(WarningKind::Guessed, format!("The column “{name}” is not counted, since not all of it is numbers of 0 or more.")));
                continue;
            }
        };
        let blank = values.iter().filter(|value| value.is_none()).count();
        if blank > 0 {
            notes.push(Warning::new(
                WarningKind::Guessed,
                format!(
                    "The column “{name}” has no figure in {}, which is taken as 0.",
                    counted(blank, table.row_noun())
                ),
            ));
        }
        counts.push(Count {
            name,
            values: values.into_iter().map(Option::unwrap_or_default).collect(),
        });
    }
    Ok(counts)
}
