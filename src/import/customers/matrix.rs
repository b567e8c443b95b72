//! A ready matrix of customer similarities, with the places' ids along two of its sides.

use rustc_hash::FxHashSet;

use super::check_ins::is_id;
use crate::base::ids::join_key;
use crate::base::wording::{counted, some_of};
use crate::engine::customers::SimilarityMatrix;
use crate::import::Fault;
use crate::import::table::{RawTable, names};
use crate::study::{Warning, WarningKind};

/// Totals, remarks and footnotes are left out, and `notes` says which.
pub fn read(table: &RawTable, notes: &mut Vec<Warning>) -> Result<SimilarityMatrix, Fault> {
    let ids = table.column(names::ID).unwrap_or(0);
    let columns = columns_of_places(table, ids, notes);
    let rows = rows_of_places(table, ids, &columns, notes);
    if rows.is_empty() {
        return Err(Fault::new(
            "a similarity matrix needs the places' ids across its first row and down its first \
             column",
        ));
    }
    let notations: Vec<_> = columns
        .iter()
        .map(|&column| table.notation(Some(column)))
        .collect();
    let mut cells = Vec::new();
    for &row in &rows {
        for (&column, &notation) in columns.iter().zip(&notations) {
            let blank = || {
                table.fault(
                    row,
                    format!("there is no value for {}", table.columns[column]),
                )
            };
            cells.push(table.size(row, Some(column), notation)?.ok_or_else(blank)?);
        }
    }
    Ok(SimilarityMatrix {
        rows: distinct(rows.iter().map(|&row| table.cell(row, ids)), "rows")?,
        columns: distinct(
            columns.iter().map(|&column| table.columns[column].as_str()),
            "columns",
        )?,
        cells,
    })
}

/// Whether a cell is meant as a number. One that has a digit and does not parse is an error, where
/// one with none is only a remark.
fn has_digit(cell: &str) -> bool {
    cell.contains(char::is_numeric)
}

fn columns_of_places(table: &RawTable, ids: usize, notes: &mut Vec<Warning>) -> Vec<usize> {
    // A separator at the end of every line makes a last column with nothing in it.
    let is_used =
        |&column: &usize| column != ids && table.cells_of(column).any(|cell| !cell.is_empty());
    let is_place =
        |&column: &usize| is_id(&table.columns[column]) && table.cells_of(column).any(has_digit);
    let (places, others): (Vec<_>, Vec<_>) =
        (0..table.columns.len()).filter(is_used).partition(is_place);
    note_left_out(
        others.iter().map(|&column| table.columns[column].as_str()),
        "column",
        notes,
    );
    places
}

fn rows_of_places(
    table: &RawTable,
    ids: usize,
    columns: &[usize],
    notes: &mut Vec<Warning>,
) -> Vec<usize> {
    let is_place = |&row: &usize| {
        is_id(table.cell(row, ids))
            && columns
                .iter()
                .any(|&column| has_digit(table.cell(row, column)))
    };
    let (places, others): (Vec<_>, Vec<_>) = (0..table.len()).partition(is_place);
    note_left_out(others.iter().map(|&row| table.cell(row, ids)), "row", notes);
    places
}

fn note_left_out<'a>(names: impl Iterator<Item = &'a str>, noun: &str, notes: &mut Vec<Warning>) {
    let names: Vec<String> = names.map(|name| format!("“{name}”")).collect();
    if !names.is_empty() {
        let count = counted(names.len(), noun);
        let message = format!(
            "Left out for naming no place or holding no numbers: {count} ({}).",
            some_of(names)
        );
        notes.push(Warning::new(WarningKind::SkippedRows, message));
    }
}

fn distinct<'a>(ids: impl Iterator<Item = &'a str>, side: &str) -> Result<Vec<String>, Fault> {
    let mut seen = FxHashSet::default();
    let once = |id: &'a str| {
        if seen.insert(join_key(id)) {
            Ok(id.to_owned())
        } else {
            Err(Fault::new(format!("the place “{id}” has two {side}")))
        }
    };
    ids.map(once).collect()
}
