//! Rows under typed columns, which need not be known before the program runs.

use crate::answer::{Answer, Quantity};
use crate::base::quantity::Score;
use crate::base::wording::grouped;
use crate::words;

/// What a column holds. It decides how a cell is shown, aligned and written to a spreadsheet.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ColumnKind {
    Text,
    /// A rank or a count, shown whole.
    Whole,
    Number,
    Money,
    People,
    /// In the network's unit.
    Length,
    /// From 0 to 1, shown as a percentage.
    Share,
    Coordinate,
}

/// How much room there has to be for a column to be shown. Each level has the columns of those before it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Detail {
    /// It says which row this is, and goes with any choice of the others.
    Name,
    /// A side panel, or a figure's side.
    Glance,
    /// A page of the report.
    Page,
    /// A terminal or a sheet.
    Full,
}

/// One column's header and type.
#[derive(Debug, Clone, PartialEq)]
pub struct Column {
    /// Without a unit. Where cells are bare numbers, the unit is added to it.
    pub name: String,
    /// What its cells are.
    pub kind: ColumnKind,
    /// Where it is shown.
    pub detail: Detail,
}

/// One value, as a reader sees it and as a spreadsheet holds it.
#[derive(Debug, Clone, PartialEq, Default)]
pub struct Cell {
    /// Rounded, and with its unit.
    pub text: String,
    /// Unrounded, unless the cell is text or empty.
    pub number: Option<f64>,
}

impl Cell {
    pub fn text(text: impl Into<String>) -> Self {
        Self {
            text: text.into(),
            number: None,
        }
    }

    pub fn whole(count: usize) -> Self {
        Self {
            text: grouped(count),
            number: Some(count as f64),
        }
    }

    /// To about a centimetre, without trailing zeros.
    pub fn coordinate(value: f64) -> Self {
        let text = format!("{value:.7}");
        Self {
            text: text.trim_end_matches('0').trim_end_matches('.').to_owned(),
            number: Some(value),
        }
    }

    /// A gap to the best site.
    pub fn behind(answer: &Answer, gap: Score) -> Self {
        Self {
            text: words::behind(answer, gap),
            number: Some(answer.shortfall(gap).amount()),
        }
    }

    pub fn of(answer: &Answer, quantity: impl Into<Option<Quantity>>) -> Self {
        match quantity.into() {
            Some(quantity) => Self {
                text: words::show(answer, quantity),
                number: Some(quantity.amount()),
            },
            None => Self::default(),
        }
    }
}

impl From<Quantity> for ColumnKind {
    fn from(quantity: Quantity) -> Self {
        match quantity {
            Quantity::Number(_) => Self::Number,
            Quantity::People(_) => Self::People,
            Quantity::Length(_) => Self::Length,
            Quantity::Share(_) => Self::Share,
        }
    }
}

/// A table. Every row has a cell for each column.
#[derive(Debug, Clone, PartialEq, Default)]
pub struct Table {
    /// From left to right.
    pub columns: Vec<Column>,
    /// From the top down.
    pub rows: Vec<Vec<Cell>>,
}

impl Table {
    /// Adds a column on the right. The first that is added decides how many rows there are.
    pub fn add(
        &mut self,
        name: impl Into<String>,
        kind: ColumnKind,
        detail: Detail,
        cells: impl ExactSizeIterator<Item = Cell>,
    ) {
        if self.columns.is_empty() {
            self.rows.resize(cells.len(), Vec::new());
        }
        debug_assert_eq!(cells.len(), self.rows.len());
        self.columns.push(Column {
            name: name.into(),
            kind,
            detail,
        });
        for (row, cell) in self.rows.iter_mut().zip(cells) {
            row.push(cell);
        }
    }

    /// The place of the first column with this header.
    pub fn column(&self, header: &str) -> Option<usize> {
        self.columns.iter().position(|column| column.name == header)
    }

    /// Some of its rows, in this order, under those of its columns that `is_wanted` and that they fill.
    pub fn part(&self, rows: &[usize], is_wanted: impl Fn(usize, &Column) -> bool) -> Self {
        let mut table = Self::default();
        for (index, column) in self.columns.iter().enumerate() {
            let cells = || rows.iter().map(|&row| self.rows[row][index].clone());
            if is_wanted(index, column) && cells().any(|cell| !cell.text.is_empty()) {
                table.add(&column.name, column.kind, column.detail, cells());
            }
        }
        table
    }

    /// The same with a row for each column, and a column for each row, under the cells that name it.
    pub fn transposed(&self) -> Self {
        let naming = self.naming_columns();
        let mut table = Self::default();
        let headers = self.columns[naming..]
            .iter()
            .map(|column| Cell::text(&column.name));
        table.add("", ColumnKind::Text, Detail::Name, headers);
        for row in &self.rows {
            let names: Vec<&str> = row[..naming]
                .iter()
                .map(|cell| cell.text.as_str())
                .filter(|name| !name.is_empty())
                .collect();
            table.add(
                names.join(" · "),
                ColumnKind::Text,
                Detail::Page,
                row[naming..].iter().cloned(),
            );
        }
        table
    }

    /// How many of the first columns say which row this is.
    pub fn naming_columns(&self) -> usize {
        self.columns
            .iter()
            .take_while(|column| column.detail == Detail::Name)
            .count()
    }

    /// Puts the rows in the order of a column. Empty cells come last either way.
    pub fn sort(&self, rows: &mut [usize], column: usize, is_descending: bool) {
        rows.sort_by(|&a, &b| {
            let [a, b] = [a, b].map(|row| &self.rows[row][column]);
            let order = match a.number.zip(b.number) {
                Some((a, b)) => a.total_cmp(&b),
                None => a.text.cmp(&b.text),
            };
            a.text
                .is_empty()
                .cmp(&b.text.is_empty())
                .then(if is_descending {
                    order.reverse()
                } else {
                    order
                })
        });
    }

    /// A column's header and divisor where its cells are bare numbers: lengths go in one large unit, which it names.
    pub fn for_spreadsheets(column: &Column, answer: &Answer) -> (String, f64) {
        match answer.units.large_unit(answer.map.network.unit) {
            _ if column.kind != ColumnKind::Length => (column.name.clone(), 1.0),
            ("", size) => (format!("{} (file units)", column.name), size),
            (unit, size) => (format!("{} ({unit})", column.name), size),
        }
    }
}
