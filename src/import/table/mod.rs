//! Rows of text cells under named columns.

mod amounts;
mod builder;
mod cells;
mod delimited;
pub mod grid_cells;
mod header;
pub mod names;
mod published;
mod text;
mod units;

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use super::{Fault, limits};
use crate::base::string_list::StringList;
use crate::base::wording::some_of;
use crate::study::Filter;

pub use crate::base::notation::{Notation, typed_number};
pub use amounts::is_total;
pub use builder::TableBuilder;
pub use cells::{coordinate, coordinate_pair, yes_or_no};
pub use delimited::read_delimited;
pub use header::HEAD_ROWS;
pub use text::{TextEncoding, decode, decode_table, guess_encoding};
pub use units::amounts_of;

/// The cells of a sheet or a layer, as text. Empty ones are not stored, since a GIS layer may have
/// hundreds of columns that are mostly empty.
#[derive(Debug, Default)]
pub struct RawTable {
    /// The columns' names. Elsewhere a column is its position here.
    pub columns: Vec<String>,
    numbering: FxHashMap<String, u16>,
    cells: StringList,
    /// The column of each cell from the table's first gap on. Until then it is the cell's place in its row.
    cell_columns: Vec<u16>,
    /// Some row's cells are not in the order of their columns.
    is_unordered: bool,
    /// For each row, where its cells begin, and its number in the file.
    rows: Vec<(u32, u32)>,
    /// The numbers of the rows that had more cells than the header, and were left out.
    pub overlong: Vec<u32>,
    /// How numbers are written where a column does not show it.
    notation: Notation,
    /// Rows are numbered as a spreadsheet shows them, and not as features from 1.
    has_header: bool,
    /// It is a workbook's sheet, whose numbers are no text.
    is_grid: bool,
}

/// A column's name without letter case, spaces or punctuation.
fn plain(name: &str) -> String {
    name.chars()
        .filter(|c| c.is_alphanumeric() || *c == '@')
        .flat_map(char::to_lowercase)
        .collect()
}

impl RawTable {
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// About the memory that it takes.
    pub(super) fn bytes(&self) -> usize {
        self.cells.bytes() + size_of_val(&self.cell_columns[..]) + size_of_val(&self.rows[..])
    }

    pub(super) fn begin_row(&mut self, number: usize) {
        self.rows.push((self.cells.len() as u32, number as u32));
    }

    fn push(&mut self, column: u16, cell: &str) {
        // A database may leave a control byte in a text.
        let is_stray = |c: char| c.is_control() && !c.is_whitespace();
        let cleaned = cell.contains(is_stray).then(|| cell.replace(is_stray, ""));
        let cell = cleaned.as_deref().unwrap_or(cell).trim();
        if !cell.is_empty() {
            let place_in_row = self.cells.len() - self.rows.last().map_or(0, |row| row.0 as usize);
            if place_in_row > 0 {
                let before = self.column_of(self.len() - 1, self.cells.len() - 1);
                self.is_unordered |= usize::from(column) <= before;
            }
            if !self.cell_columns.is_empty() || usize::from(column) != place_in_row {
                self.cell_columns.push(column);
            }
            // An accent may be part of its letter or follow it, and the two must match.
            if cell.is_ascii() {
                self.cells.push(cell)
            } else {
                self.cells.push(&cell.nfc().collect::<String>())
            }
        }
    }

    /// Sets a cell of the last row, adding the column if it is new.
    pub(super) fn set(&mut self, name: &str, cell: &str) -> Result<(), Fault> {
        if !self.numbering.contains_key(name) {
            limits::check(self.columns.len() + 1, limits::COLUMNS, "columns")?;
            self.numbering
                .insert(name.to_owned(), self.columns.len() as u16);
            self.columns.push(name.to_owned());
        }
        // OSMnx writes its gaps this way.
        self.push(self.numbering[name], if cell == "nan" { "" } else { cell });
        Ok(())
    }

    fn span(&self, row: usize) -> std::ops::Range<usize> {
        self.rows[row].0 as usize
            ..self
                .rows
                .get(row + 1)
                .map_or(self.cells.len(), |next| next.0 as usize)
    }

    fn column_of(&self, row: usize, cell: usize) -> usize {
        let past_first_gap = cell.checked_sub(self.cells.len() - self.cell_columns.len());
        past_first_gap.map_or(cell - self.rows[row].0 as usize, |index| {
            self.cell_columns[index].into()
        })
    }

    /// The row's cells that are not empty, each with its column.
    pub fn row(&self, row: usize) -> impl Iterator<Item = (usize, &str)> {
        self.span(row)
            .map(move |cell| (self.column_of(row, cell), self.cells.get(cell)))
    }

    /// The cell's text. It is empty if there is no such cell, or no column is given.
    pub fn cell(&self, row: usize, column: impl Into<Option<usize>>) -> &str {
        let span = self.span(row);
        let Some(column) = column.into() else {
            return "";
        };
        let holds = |cell: &usize| self.column_of(row, *cell) == column;
        // In a row with no gaps the cell is at its column's offset, which saves a search.
        let in_full_row = Some(span.start + column)
            .filter(|cell| span.contains(cell))
            .filter(holds);
        in_full_row
            .or_else(|| self.searched(row, column).find(holds))
            .map_or("", |cell| self.cells.get(cell))
    }

    /// Those of a row's cells that may be in this column. A row may have thousands.
    fn searched(&self, row: usize, column: usize) -> std::ops::Range<usize> {
        let mut span = self.span(row);
        while !self.is_unordered && span.len() > 1 {
            let middle = span.start.midpoint(span.end);
            if self.column_of(row, middle) <= column {
                span.start = middle;
            } else {
                span.end = middle;
            }
        }
        span
    }

    pub fn cells_of(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        (0..self.len()).map(move |row| self.cell(row, column))
    }

    /// The column with the first of these names that there is, however it is spelt.
    pub fn column(&self, names: &[&str]) -> Option<usize> {
        let columns: Vec<String> = self.columns.iter().map(|name| plain(name)).collect();
        names
            .iter()
            .map(|name| plain(name))
            .find_map(|name| columns.iter().position(|column| *column == name))
    }

    /// The column that the user has named.
    pub(super) fn named(&self, name: &str) -> Result<usize, Fault> {
        let exact = self.columns.iter().position(|own| own == name);
        exact.or_else(|| self.column(&[name])).ok_or_else(|| {
            Fault::new(format!(
                "it has no column “{name}”. Its columns are {}",
                some_of(&self.columns)
            ))
        })
    }

    /// The rows that a filter of the user's matches. There must be some.
    pub(super) fn rows_with(&self, filter: &Filter) -> Result<Vec<usize>, Fault> {
        let column = self.named(&filter.column)?;
        let rows: Vec<usize> = (0..self.len())
            .filter(|&row| filter.accepts(self.cell(row, column)))
            .collect();
        if rows.is_empty() {
            return Err(Fault::new(format!(
                "no {} has {filter}. The column's values are {}",
                self.row_noun(),
                some_of(self.values_of(column))
            )));
        }
        Ok(rows)
    }

    /// The different values that a column holds, without the empty one.
    pub fn values_of(&self, column: usize) -> BTreeSet<&str> {
        self.cells_of(column)
            .filter(|cell| !cell.is_empty())
            .collect()
    }

    /// How the column writes its numbers, or the table's way if its cells do not show it.
    pub fn notation(&self, column: Option<usize>) -> Notation {
        column
            .and_then(|column| Notation::shown_by(self.cells_of(column)))
            .unwrap_or(self.notation)
    }

    /// The same for coordinates. Degrees have no thousands, so in `24.941` under "lon" the mark is a decimal one.
    pub fn coordinate_notation(&self, column: usize) -> Notation {
        let header = self.columns[column].to_lowercase();
        let is_degrees = ["lon", "lng", "lat"]
            .iter()
            .any(|start| header.starts_with(start));
        let mark = || {
            self.cells_of(column)
                .find_map(|cell| cell.chars().find(|c| ".,".contains(*c)))
        };
        match Notation::shown_by(self.cells_of(column)) {
            Some(shown) => shown,
            None if is_degrees && mark() == Some(',') => Notation::Comma,
            None if is_degrees => Notation::Point,
            None => self.notation,
        }
    }

    /// The number by which the user would find the row in the file.
    pub fn row_number(&self, row: usize) -> u32 {
        self.rows[row].1
    }

    /// The row's number among the data rows, from 1, counting those that were left out.
    pub fn data_row_number(&self, row: usize) -> usize {
        row + 1
            + self
                .overlong
                .partition_point(|&number| number < self.row_number(row))
    }

    /// "row" or "feature".
    pub fn row_noun(&self) -> &'static str {
        if self.has_header { "row" } else { "feature" }
    }

    pub(super) fn fault(&self, row: usize, cause: String) -> Fault {
        Fault::new(cause).at(format!("{} {}", self.row_noun(), self.row_number(row)))
    }

    /// A weight, length or cost: nothing, or a finite number that is not negative.
    pub(super) fn size(
        &self,
        row: usize,
        column: Option<usize>,
        notation: Notation,
    ) -> Result<Option<f64>, Fault> {
        let cell = self.cell(row, column);
        let Some(column) = column else {
            return Ok(None);
        };
        // NaN and a spreadsheet's errors, such as #DIV/0!, are failed sums and not gaps.
        if crate::engine::customers::is_missing(cell)
            && !cell.eq_ignore_ascii_case("nan")
            && !cell.starts_with('#')
        {
            return Ok(None);
        }
        let size = notation
            .number(cell)
            .filter(|size| crate::base::quantity::Weight(*size).is_size());
        let cell = crate::base::wording::shortened(cell, 40);
        size.map(Some).ok_or_else(|| {
            self.fault(
                row,
                format!(
                    "the {} is “{cell}”, and must be a number from 0 to 10¹⁵",
                    self.columns[column]
                ),
            )
        })
    }
}
