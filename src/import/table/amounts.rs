//! What a spreadsheet does to a column of amounts: points between thousands, and a row of totals.

use super::units::currency_in;
use super::{Notation, RawTable};
use crate::base::wording::same_letters;
use crate::study::{Warning, WarningKind};

/// Whether a cell is what a spreadsheet calls its last row.
pub fn is_total(cell: &str) -> bool {
    const WORDS: [&str; 12] = [
        "total",
        "totals",
        "grand total",
        "subtotal",
        "sum",
        "average",
        "summe",
        "gesamt",
        "totaal",
        "итого",
        "合計",
        "合计",
    ];
    WORDS
        .iter()
        .any(|word| same_letters(word, cell.trim_end_matches(':')))
}

impl RawTable {
    /// The notation of a column of people. Counted ones come whole, so beside `950`, `1.234` is over a
    /// thousand. Modelled ones do not, and `12.375` is what it looks like.
    pub fn count_notation(&self, column: usize, notes: &mut Vec<Warning>) -> Notation {
        let has_hundreds = self
            .cells_of(column)
            .any(|cell| cell.len() == 3 && cell.bytes().all(|byte| byte.is_ascii_digit()));
        let are_padded = self
            .cells_of(column)
            .filter(|cell| cell.contains('.'))
            .all(|cell| cell.ends_with('0'));
        self.with_thousands(column, |_| has_hundreds || are_padded, notes)
    }

    /// The sum of the column's numbers that are not negative.
    pub fn total_of(&self, column: usize) -> f64 {
        let notation = self.count_notation(column, &mut Vec::new());
        self.cells_of(column)
            .filter_map(|cell| notation.amount(cell))
            .filter(|&amount| amount > 0.0)
            .fold(0.0, |sum, amount| sum + amount)
    }

    /// Whether the first row only spells out the header, as in a table from data.census.gov.
    pub fn has_labels(&self) -> bool {
        self.len() > 0
            && self
                .row(0)
                .any(|(_, cell)| cell.contains("!!") || cell == "Geography")
    }

    pub fn is_labelled_total(&self, column: usize) -> bool {
        const TOTALS: [&str; 4] = [
            "Estimate!!Total",
            "Estimate!!Total!!Total population",
            "!!Total",
            "Total",
        ];
        // This is asked of every column, and looking for labels reads the whole row, so that comes last.
        self.len() > 0
            && TOTALS.contains(&self.cell(0, column).trim_end_matches(':'))
            && self.has_labels()
    }

    /// The notation of a column of weights or costs. If it has both `950` and `1.200`, the point
    /// groups thousands: whoever wrote `950` would have written the decimal as `1.2`. And no price has three decimals.
    pub fn amount_notation(&self, column: Option<usize>, notes: &mut Vec<Warning>) -> Notation {
        let Some(column) = column else {
            return self.notation;
        };
        let has_whole = self
            .cells_of(column)
            .any(|cell| !cell.contains('.') && cell.contains(char::is_numeric));
        let ends_in_zero = |cell: &str| {
            cell.trim_end_matches(|c: char| !c.is_numeric())
                .ends_with('0')
        };
        self.with_thousands(
            column,
            |cell| (has_whole && ends_in_zero(cell)) || currency_in(cell).is_some(),
            notes,
        )
    }

    /// Takes points to group thousands, where every cell allows that and one `suggests` it.
    fn with_thousands(
        &self,
        column: usize,
        suggests: impl Fn(&str) -> bool,
        notes: &mut Vec<Warning>,
    ) -> Notation {
        let usual = self.notation(Some(column));
        let is_ungrouped =
            |cell: &str| cell.len() > 3 && cell.bytes().all(|byte| byte.is_ascii_digit());
        // The point is in doubt only in a text file, where no cell of the column settles it.
        let is_open = self.has_header
            && !self.is_grid
            && usual == Notation::Point
            && Notation::shown_by(self.cells_of(column)).is_none()
            && !self
                .cells_of(column)
                .any(|cell| is_ungrouped(cell) || cell.contains(','));
        if !is_open {
            return usual;
        }
        let is_example = |cell: &&str| {
            cell.contains('.') && Notation::Comma.number(cell).is_some() && suggests(cell)
        };
        let Some(example) = self.cells_of(column).find(is_example) else {
            return usual;
        };
        let message = format!(
            "In the column “{}”, the point of “{example}” is taken to group thousands.",
            self.columns[column]
        );
        notes.push(Warning::new(WarningKind::Guessed, message));
        Notation::Comma
    }

    /// The first or last row, if it is a row of totals. It must both be called so and hold the sum
    /// of a column, since Total is also the name of a chain.
    pub fn total_row(&self, notes: &mut Vec<Warning>) -> Option<usize> {
        let holds_a_sum = |row: usize| {
            self.row(row).any(|(column, cell)| {
                let notation = self.notation(Some(column));
                let all: f64 = self
                    .cells_of(column)
                    .filter_map(|cell| notation.number(cell))
                    .sum();
                let is_id = Some(column) == self.column(super::names::ID);
                notation
                    .number(cell)
                    // `all` includes the total itself, so it is twice the total.
                    .is_some_and(|own| !is_id && own > 0.0 && (all - 2.0 * own).abs() < 1e-4 * own)
            })
        };
        let ends = [self.len().checked_sub(1).filter(|&last| last > 1)?, 0];
        let row = ends
            .into_iter()
            .find(|&row| self.row(row).any(|(_, cell)| is_total(cell)) && holds_a_sum(row))?;
        let message = format!(
            "Left out for being the total of the others: {} {}.",
            self.row_noun(),
            self.row_number(row)
        );
        notes.push(Warning::new(WarningKind::SkippedRows, message));
        Some(row)
    }
}
