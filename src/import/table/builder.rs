//! From a file's rows to a table.

use rustc_hash::FxHashMap;

use super::header::{HEAD_ROWS, find_header};
use super::{Fault, Notation, RawTable, limits};

/// A cell, with its column in the file.
type Cell = (usize, String);

/// Takes a file's rows in order, and works out which is the header.
#[derive(Default)]
pub struct TableBuilder {
    /// The rows that are held back until the header is known, each with its number.
    head: Vec<(usize, Vec<Cell>)>,
    table: RawTable,
    /// The table's column for each of a sheet's. Those with no cell get none, so that a stray cell
    /// far to the right adds one column, and not thousands.
    sheet_columns: FxHashMap<usize, u16>,
}

fn unnamed(column: usize) -> String {
    format!("column {}", column + 1)
}

impl TableBuilder {
    /// A builder for a workbook's sheet, where a cell past the header's last is a note and gets a
    /// column. In a text file it means a stray separator, and the row is left out.
    pub fn for_grid() -> Self {
        Self {
            table: RawTable {
                is_grid: true,
                ..RawTable::default()
            },
            ..Self::default()
        }
    }

    /// Each cell comes with its column. A sheet leaves out the empty ones.
    pub fn add<'a>(
        &mut self,
        number: usize,
        cells: impl Iterator<Item = (usize, &'a str)> + Clone,
    ) -> Result<(), Fault> {
        let filled = cells.clone().filter(|(_, cell)| !cell.trim().is_empty());
        let Some(width) = filled.clone().map(|(column, _)| column + 1).max() else {
            return Ok(());
        };
        limits::check(width, limits::COLUMNS, "columns")
            .map_err(|fault| fault.at(format!("row {number}")))?;
        if !self.table.has_header {
            let row = cells.take(limits::COLUMNS);
            let row = row.map(|(column, cell)| (column, cell.trim().to_owned()));
            self.head.push((number, row.collect()));
            if self.head.len() == HEAD_ROWS {
                self.settle()?;
            }
        } else if !self.table.is_grid && width > self.table.columns.len() {
            self.table.overlong.push(number as u32);
        } else {
            self.table.begin_row(number);
            for (column, cell) in filled {
                let column = self.own_column(column);
                self.table.push(column, cell);
            }
        }
        Ok(())
    }

    /// The table's column for one of the file's.
    fn own_column(&mut self, column: usize) -> u16 {
        if !self.table.is_grid {
            return column as u16;
        }
        *self.sheet_columns.entry(column).or_insert_with(|| {
            self.table.columns.push(unnamed(column));
            self.table.columns.len() as u16 - 1
        })
    }

    /// Finds the header among the rows that were held back, and stores those below it.
    fn settle(&mut self) -> Result<(), Fault> {
        let head = std::mem::take(&mut self.head);
        let cells = head.iter().flat_map(|(_, row)| row);
        let mut used: Vec<usize> = cells.map(|cell| cell.0).collect();
        used.sort_unstable();
        used.dedup();
        let side_by_side = |(number, row): &(usize, Vec<Cell>)| (*number, closed_up(row, &used));
        let Some((names, skipped)) =
            find_header(&head.iter().map(side_by_side).collect::<Vec<_>>())
        else {
            return Ok(());
        };
        for (name, column) in names.into_iter().zip(used) {
            self.sheet_columns
                .insert(column, self.table.columns.len() as u16);
            let name = if name.is_empty() {
                unnamed(column)
            } else {
                name
            };
            self.table.columns.push(name);
        }
        self.table.has_header = true;
        for (number, row) in &head[skipped..] {
            self.add(*number, row.iter().map(|(column, cell)| (*column, &**cell)))?;
        }
        Ok(())
    }

    /// `usual` is the notation where no cell shows one.
    pub fn finish(mut self, usual: Notation) -> Result<RawTable, Fault> {
        self.settle()?;
        self.table.notation = Notation::shown_by(self.table.cells.iter()).unwrap_or(usual);
        Ok(self.table)
    }
}

/// The row with a cell for each of the `used` columns, as far as its last.
fn closed_up(row: &[Cell], used: &[usize]) -> Vec<String> {
    let mut cells = Vec::new();
    for (column, cell) in row {
        let index = used.partition_point(|other| other < column);
        cells.resize(cells.len().max(index + 1), String::new());
        cells[index].clone_from(cell);
    }
    cells
}
