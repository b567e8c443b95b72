//! A column of prices or rents, which may each name their own period and currency.

use std::collections::BTreeSet;

use super::{Notation, RawTable};
use crate::base::wording::{counted, some_of};
use crate::import::guess::{is_among, words};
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

fn is_for_an_area(cell: &str) -> bool {
    words(cell)
        .iter()
        .any(|word| is_among(word, "sf psf sqft sq sqm qm ft acre"))
        || cell.contains("/m²")
        || cell.contains("/m2")
}

pub(super) fn currency_in(cell: &str) -> Option<char> {
    CURRENCIES
        .iter()
        .find(|&&(sign, code)| cell.contains(sign) || cell.contains(code))
        .map(|&(sign, _)| sign)
}

impl RawTable {
    /// Each row's cost. One that is no price, such as "Upon Request" or −1, is unknown, and is counted.
    pub(in crate::import) fn costs(
        &self,
        column: Option<usize>,
        notes: &mut Vec<Warning>,
    ) -> Vec<Option<f64>> {
        let notation = self.amount_notation(column, notes);
        // A rate for each square foot cannot stand beside whole prices, so the fewer of the two are unknown.
        let priced = || {
            (0..self.len())
                .map(|row| self.cell(row, column))
                .filter(|cell| cell.contains(char::is_numeric))
        };
        let is_by_area =
            2 * priced().filter(|cell| is_for_an_area(cell)).count() > priced().count();
        let mut unknown = Vec::new();
        let mut costs = Vec::new();
        for row in 0..self.len() {
            let cell = self.cell(row, column);
            let amount = without_period(cell)
                .trim_end_matches(CURRENCIES.map(|(sign, _)| sign))
                .trim_end();
            // No price has three decimals, whatever the other rows suggest.
            let grouped = Notation::Comma
                .number(amount)
                .filter(|_| amount.contains('.') && currency_in(cell).is_some());
            let is_comparable = is_by_area == is_for_an_area(cell);
            let cost = grouped
                .or_else(|| notation.amount(amount))
                .filter(|cost| is_comparable && (0.0..=1e15).contains(cost));
            if cost.is_none() && !cell.is_empty() {
                unknown.push(format!(
                    "{} {}: {cell}",
                    self.row_noun(),
                    self.row_number(row)
                ));
            }
            costs.push(cost);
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
        self.make_yearly(column, &mut costs, notes);
        costs
    }

    /// Where the rents are for different periods, puts them all by the year.
    fn make_yearly(
        &self,
        column: Option<usize>,
        costs: &mut [Option<f64>],
        notes: &mut Vec<Warning>,
    ) {
        let names_periods = |&own: &usize| {
            words(&self.columns[own])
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
}
