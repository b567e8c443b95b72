//! The one reader of amounts: prices, rents, sales and sizes, which may each name their own period, currency and unit.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::{Notation, RawTable};
use crate::base::quantity::Weight;
use crate::base::wording::{counted, some_of};
use crate::import::guess::{is_among, words};
use crate::study::Amounts;
use crate::study::{Warning, WarningKind};

/// How often each period comes in a year, and the words for it.
const PERIODS: [(u8, &str); 4] = [
    (1, "year yr y yearly annual annually annum pa pax jahr an"),
    (4, "quarter qtr quarterly"),
    (12, "month mo mth mon monthly pcm pm monat mtl mois"),
    (52, "week wk weekly pw"),
];
/// Each currency's sign and code.
const CURRENCIES: [(char, &str); 5] = [
    ('$', "USD"),
    ('€', "EUR"),
    ('£', "GBP"),
    ('¥', "JPY"),
    ('₹', "INR"),
];

/// How often a year the period comes that the text ends with.
fn period_in(text: &str) -> Option<u8> {
    let last = words(&text.replace('.', "")).pop()?;
    PERIODS
        .iter()
        .find(|(_, names)| is_among(&last, names))
        .map(|&(times, _)| times)
}

/// A rent without its period, as in "£2,500 pcm" or "$60,000 per year".
fn without_period(cell: &str) -> &str {
    if period_in(cell).is_none() {
        return cell;
    }
    let amount = cell
        .trim_end_matches(|letter: char| letter.is_alphabetic() || letter == '.')
        .trim_end();
    [" per", " a", " pro", "/"]
        .iter()
        .find_map(|word| amount.strip_suffix(word))
        .unwrap_or(amount)
        .trim_end()
}

/// Each unit of area, with the ways to write it.
const AREAS: [&[&str]; 4] = [
    &[
        "square feet",
        "sq. ft.",
        "sq ft",
        "sqft",
        "psf",
        "sf",
        "ft²",
        "ft2",
    ],
    &["sq. m.", "sq m", "sqm", "qm", "m²", "m2"],
    &["acres", "acre", "ac"],
    &["ha"],
];

/// What an amount is of. Two amounts can be compared only if this is the same.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Measure {
    Plain,
    /// In this one of [`AREAS`].
    Area(usize),
    /// For each of that unit, as in "$24/SF".
    Rate(usize),
}

/// A cell's number as it is written, without its period and its unit.
fn split_measure(cell: &str) -> (&str, Measure) {
    let cell = without_period(cell);
    for (unit, spellings) in AREAS.into_iter().enumerate() {
        for spelling in spellings {
            let start = cell.len().saturating_sub(spelling.len());
            if let Some((before, end)) = cell.split_at_checked(start)
                && end.eq_ignore_ascii_case(spelling)
            {
                let before = before.trim_end();
                let number = before
                    .trim_end_matches('/')
                    .trim_end_matches("per")
                    .trim_end();
                let is_rate = number != before || *spelling == "psf" || currency_in(cell).is_some();
                return (
                    number,
                    if is_rate {
                        Measure::Rate(unit)
                    } else {
                        Measure::Area(unit)
                    },
                );
            }
        }
    }
    (cell, Measure::Plain)
}

fn amount_of(cell: &str, notation: Notation) -> Option<f64> {
    let number = split_measure(cell)
        .0
        .trim_end_matches(CURRENCIES.map(|(sign, _)| sign))
        .trim_end();
    // No price has three decimals, whatever the other rows suggest.
    if number.contains('.')
        && currency_in(cell).is_some()
        && let Some(grouped) = Notation::Comma.number(number)
    {
        return Some(grouped);
    }
    notation.amount(number)
}

/// The amounts of one column, in the measure that most of its cells have. A rate for each square foot
/// cannot stand beside whole prices, nor acres beside square feet, so the rest are unknown.
pub fn amounts_of(cells: &[&str], notation: Notation) -> Vec<Option<f64>> {
    let mut counts = BTreeMap::new();
    for cell in cells.iter().filter(|cell| cell.contains(char::is_numeric)) {
        *counts.entry(split_measure(cell).1).or_insert(0) += 1;
    }
    // A bare number among sizes is in their unit.
    if counts
        .keys()
        .any(|measure| matches!(measure, Measure::Area(_)))
    {
        counts.remove(&Measure::Plain);
    }
    let usual = counts
        .into_iter()
        .rev()
        .max_by_key(|&(_, count)| count)
        .map_or(Measure::Plain, |(measure, _)| measure);
    let mut amounts = Vec::new();
    for cell in cells {
        let own = split_measure(cell).1;
        let is_comparable =
            own == usual || matches!((own, usual), (Measure::Plain, Measure::Area(_)));
        amounts.push(if is_comparable {
            amount_of(cell, notation)
        } else {
            None
        });
    }
    amounts
}

pub(super) fn currency_in(cell: &str) -> Option<char> {
    CURRENCIES
        .iter()
        .find(|&&(sign, code)| cell.contains(sign) || cell.contains(code))
        .map(|&(sign, _)| sign)
}

impl RawTable {
    /// Each row's amount in a column. Rents for different periods are all given by the year.
    pub(in crate::import) fn amounts(
        &self,
        column: Option<usize>,
        notes: &mut Vec<Warning>,
    ) -> Vec<Option<f64>> {
        let cells: Vec<&str> = (0..self.len()).map(|row| self.cell(row, column)).collect();
        let mut amounts = amounts_of(&cells, self.amount_notation(column, notes));
        self.make_yearly(column, &mut amounts, notes);
        amounts
    }

    /// Each row's amounts, under their columns' names. The columns that `is_wanted` refuses are not read.
    pub(in crate::import) fn all_amounts(
        &self,
        is_wanted: impl Fn(usize) -> bool,
        notes: &mut Vec<Warning>,
    ) -> Vec<Amounts> {
        /// A column with no amount among this many filled cells holds text.
        const TRIED: usize = 100;
        let mut rows = vec![Amounts::default(); self.len()];
        for column in (0..self.columns.len()).filter(|&column| is_wanted(column)) {
            let mut first = self
                .cells_of(column)
                .filter(|cell| !cell.is_empty())
                .take(TRIED);
            if !first.any(|cell| {
                [Notation::Point, Notation::Comma]
                    .iter()
                    .any(|&notation| amount_of(cell, notation).is_some())
            }) {
                continue;
            }
            let name: Arc<str> = self.columns[column].as_str().into();
            for (row, amount) in rows.iter_mut().zip(self.amounts(Some(column), notes)) {
                row.add(&name, amount);
            }
        }
        rows
    }

    /// Each row's cost. One that is no price, such as "Upon Request" or −1, is unknown, and is counted.
    pub(in crate::import) fn costs(
        &self,
        column: Option<usize>,
        notes: &mut Vec<Warning>,
    ) -> Vec<Option<f64>> {
        let mut costs = self.amounts(column, notes);
        let mut unknown = Vec::new();
        for (row, cost) in costs.iter_mut().enumerate() {
            cost.take_if(|cost| !Weight(*cost).is_size());
            let cell = self.cell(row, column);
            if cost.is_none() && !cell.is_empty() {
                unknown.push(format!(
                    "{} {}: {cell}",
                    self.row_noun(),
                    self.row_number(row)
                ));
            }
        }
        if !unknown.is_empty() {
            let rows = counted(unknown.len(), self.row_noun());
            notes.push(Warning::new(
                WarningKind::Column,
                format!(
                    "The cost is taken as unknown in {rows} ({}).",
                    some_of(unknown)
                ),
            ));
        }
        let currencies: BTreeSet<char> = (0..self.len())
            .filter_map(|row| currency_in(self.cell(row, column)))
            .collect();
        if currencies.len() > 1 {
            let message = format!(
                "The costs are in several currencies ({}), and are compared as if they were in one. Convert them first.",
                some_of(currencies)
            );
            notes.push(Warning::new(WarningKind::Column, message));
        }
        costs
    }

    /// Where the rents are for different periods, puts them all by the year.
    fn make_yearly(
        &self,
        column: Option<usize>,
        costs: &mut [Option<f64>],
        notes: &mut Vec<Warning>,
    ) {
        // A column of periods says nothing of sizes, or of anything else but money.
        let is_money = column.is_some_and(|column| {
            self.cells_of(column)
                .any(|cell| currency_in(cell).is_some())
                || words(&self.columns[column])
                    .iter()
                    .any(|word| is_among(word, "rent cost price lease asking miete loyer"))
        });
        let names_periods = |&own: &usize| {
            is_money
                && words(&self.columns[own])
                    .iter()
                    .any(|word| is_among(word, "period frequency basis per"))
        };
        let of_periods = (0..self.columns.len())
            .filter(names_periods)
            .find(|&own| self.cells_of(own).any(|cell| period_in(cell).is_some()));
        let period = |row: usize| {
            period_in(self.cell(row, column)).or_else(|| period_in(self.cell(row, of_periods)))
        };
        let periods: BTreeSet<u8> = (0..self.len())
            .filter(|&row| costs[row].is_some())
            .filter_map(period)
            .collect();
        if periods.len() < 2 {
            return;
        }
        let mut unnamed = Vec::new();
        for (row, cost) in costs.iter_mut().enumerate() {
            if cost.is_some() && period(row).is_none() {
                unnamed.push(format!("{} {}", self.row_noun(), self.row_number(row)));
            }
            *cost = cost
                .zip(period(row))
                .map(|(cost, times)| cost * f64::from(times));
        }
        let mut message =
            "The rents are for different periods, so each is given by the year.".to_owned();
        if !unnamed.is_empty() {
            let rows = counted(unnamed.len(), self.row_noun());
            message += &format!(
                " The cost is taken as unknown in {rows} with no period ({}).",
                some_of(unnamed)
            );
        }
        notes.push(Warning::new(WarningKind::Column, message));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The costs of one column, and the warnings.
    fn read(cells: &[&str]) -> (Vec<Option<f64>>, String) {
        let mut table = RawTable::default();
        for (cell, number) in cells.iter().zip(1..) {
            table.begin_row(number);
            table.set("rent", cell).unwrap();
        }
        let mut notes = Vec::new();
        let costs = table.costs(Some(0), &mut notes);
        (costs, notes.into_iter().map(|note| note.message).collect())
    }

    #[test]
    fn a_price_has_no_three_decimals() {
        assert_eq!(
            read(&["950.000 €", "875.000 €"]).0,
            [950e3, 875e3].map(Some)
        );
        assert_eq!(
            read(&["950.000 €", "1,2 Mio. €"]).0,
            [950e3, 1.2e6].map(Some)
        );
        assert_eq!(read(&["$1,200.50", "$9.25"]).0, [1200.5, 9.25].map(Some));
    }

    #[test]
    fn rents_for_different_periods_are_made_yearly() {
        let (costs, notes) = read(&[
            "£2,500 pcm",
            "£20,000 pa",
            "£500 pw",
            "£100/mo",
            "£9 per year",
            "£7",
        ]);
        assert_eq!(
            costs[..5],
            [30_000.0, 20_000.0, 26_000.0, 1200.0, 9.0].map(Some)
        );
        assert!(
            costs[5].is_none()
                && notes.contains("by the year")
                && notes.contains("no period (feature 6)")
        );
        assert_eq!(
            read(&["£2,500 pcm", "£900 pcm"]),
            (vec![Some(2500.0), Some(900.0)], String::new())
        );
    }

    #[test]
    fn what_cannot_be_compared_is_unknown_or_warned_of() {
        let (costs, notes) = read(&["$48,000/yr", "$60,000/yr", "$25/SF/YR", "-1"]);
        assert_eq!(costs, [Some(48_000.0), Some(60_000.0), None, None]);
        assert!(notes.contains("$25/SF/YR"));
        assert!(read(&["€100", "$100"]).1.contains("several currencies"));
    }

    #[test]
    fn a_column_is_read_in_the_measure_that_most_of_it_has() {
        let read = |cells: &[&str]| {
            super::amounts_of(
                cells,
                super::Notation::shown_by(cells.iter().copied()).unwrap_or_default(),
            )
        };
        assert_eq!(
            read(&["1.250.000", "980.000"]),
            [Some(1_250_000.0), Some(980_000.0)]
        );
        assert_eq!(
            read(&["2,400 SF", "1800", "900 sq ft", "2 acres"]),
            [Some(2400.0), Some(1800.0), Some(900.0), None]
        );
        assert_eq!(
            read(&["$1.2M", "$24/SF", "950,000", "POA"]),
            [Some(1.2e6), None, Some(950_000.0), None]
        );
    }
}
