//! How many people a row of a table has, and what else it counts.

use crate::base::wording::has_word;
use crate::engine::market::Count;
use crate::import::guess;

use crate::base::quantity::People;
use crate::base::wording::{counted, shortened};
use crate::import::error::Fault;
use crate::import::table::{Notation, RawTable, typed_number};
use crate::study::{Warning, WarningKind};

/// The names of the columns that hold numbers, but for those in `taken`.
pub fn numeric_columns(table: &RawTable, taken: &[Option<usize>]) -> Vec<String> {
    let is_numeric = |&column: &usize| {
        let first = table.cells_of(column).take(20);
        let numbers = first.filter(|cell| typed_number(cell).is_some());
        2 * numbers.count() >= table.len().clamp(1, 20)
    };
    (0..table.columns.len())
        .filter(|&column| {
            !taken.contains(&Some(column)) && !is_an_id_or_margin(&table.columns[column])
        })
        .filter(is_numeric)
        .map(|column| table.columns[column].clone())
        .collect()
}

/// `None` for a figure that is withheld, or is no number.
pub fn count(
    table: &RawTable,
    row: usize,
    column: usize,
    notation: Notation,
) -> Result<Option<People>, Fault> {
    let cell = table.cell(row, column);
    // Statistical offices write -1, or a run of one digit as in -99997 and -666666666.
    let is_withheld = matches!(
        cell.as_bytes(),
        [b'-', b'1' | b'9'] | [b'-', b'1' | b'9', b'.', ..]
    ) || matches!(cell.as_bytes(), [b'-', first, second, ..] if first == second);
    match notation.amount(cell) {
        Some(number) if (0.0..=1e15).contains(&number) => Ok(Some(People(number))),
        Some(_) if !is_withheld => Err(table.fault(
            row,
            format!(
                "the column {} has “{}”, and a count must be a number of 0 or more",
                table.columns[column],
                shortened(cell, 40)
            ),
        )),
        _ => Ok(None),
    }
}

/// The count of every row.
pub fn column(
    table: &RawTable,
    column: usize,
    notes: &mut Vec<Warning>,
) -> Result<Vec<Option<People>>, Fault> {
    let notation = table.count_notation(column, notes);
    (0..table.len())
        .map(|row| count(table, row, column, notation))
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

/// What the column counts, where its name says that it is not simply people.
pub fn noun(table: &RawTable, column: usize) -> Option<String> {
    let name = &table.columns[column];
    if guess::is_all_jobs(name) {
        let is_by_home =
            table.column(&["wgeocode"]).is_none() && table.column(&["hgeocode"]).is_some();
        return Some(if is_by_home { "workers" } else { "jobs" }.to_owned());
    }
    let is_a_code = name.contains(|c: char| c.is_ascii_digit()) && !has_word(name, &COUNT_WORDS);
    let is_people = guess::people(table).is_some_and(|guess| guess.column == column)
        || is_a_code
        || name.to_lowercase().starts_with("pop")
        || has_word(name, &["estimate", "value", "observation", "total"]);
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
            && (has_word(&table.columns[column], &COUNT_WORDS)
                || table.columns[column].to_lowercase().starts_with("pop"))
            && guess::holds_numbers(table, column)
            && !guess::is_a_ratio(&table.columns[column])
    };
    let columns = chosen.map_or_else(
        || (0..table.columns.len()).filter(looks_so).collect(),
        <[_]>::to_vec,
    );
    let mut counts = Vec::new();
    for column in columns {
        let name = table.columns[column].clone();
        let values = match self::column(table, column, notes) {
            Ok(values) => values,
            Err(fault) if chosen.is_some() => return Err(fault),
            Err(_) => {
                notes.push(Warning::new(WarningKind::Guessed, format!("The column “{name}” is not counted, since not all of it is numbers of 0 or more.")));
                continue;
            }
        };
        let blank = values
            .iter()
            .skip(table.has_labels().into())
            .filter(|value| value.is_none())
            .count();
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

/// The US Census ends the name of a margin of error in M, as in `B11001_001M`.
fn is_an_id_or_margin(name: &str) -> bool {
    let is_margin = name
        .strip_suffix('M')
        .is_some_and(|rest| rest.ends_with(|c: char| c.is_ascii_digit()));
    is_margin
        || guess::words(name)
            .iter()
            .any(|word| guess::is_among(word, "id geoid fips code"))
}
