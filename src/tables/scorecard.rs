//! The candidates, ranked by the analyst's own weights.

use super::header;
use super::table::{ColumnKind, Table};
use crate::answer::Answer;
use crate::base::wording::same_letters;
use crate::compare::{Compared, Comparison};

/// One candidate's score.
#[derive(Debug, Clone, PartialEq)]
pub struct Scored {
    /// Its row in the table of sites.
    pub row: usize,
    /// From 0 to 100.
    pub score: f64,
    /// The points that each criterion gave it, or `None` where its value is not known.
    pub parts: Vec<Option<f64>>,
}

/// The table of sites, as the numbers that a scorecard may weigh.
pub struct Criteria<'a> {
    pub answer: &'a Answer,
    pub comparison: &'a Comparison,
    pub table: &'a Table,
}

impl<'a> Criteria<'a> {
    /// The headers of the columns in which any candidate has a number.
    pub fn names(&self) -> Vec<&'a str> {
        let is_filled = |index: usize| {
            self.candidates()
                .any(|row| self.table.rows[row][index].number.is_some())
        };
        let columns = self.table.columns.iter().enumerate();
        let numeric = columns
            .filter(|&(index, column)| column.kind != ColumnKind::Coordinate && is_filled(index));
        numeric
            .map(|(_, column)| column.name.as_str())
            .filter(|name| ![header::SCORECARD, header::RANK].contains(name))
            .collect()
    }

    fn candidates(&self) -> impl Iterator<Item = usize> {
        (0..self.comparison.rows.len())
            .filter(|&row| self.comparison.rows[row].candidate(self.answer).is_some())
    }

    pub fn knows(&self, criterion: &str) -> bool {
        self.values(criterion, &self.candidates().collect::<Vec<_>>())
            .iter()
            .any(Option::is_some)
    }

    /// A criterion is a column of the candidates' file, a number of their JSON, or a header of the table.
    fn values(&self, criterion: &str, rows: &[usize]) -> Vec<Option<f64>> {
        let answer = self.answer;
        let lots = &answer.study.data.candidates;
        let is_the_files = lots
            .columns()
            .iter()
            .any(|column| same_letters(column, criterion));
        let header = self
            .table
            .columns
            .iter()
            .position(|column| same_letters(&column.name, criterion));
        // A header as it is shown comes first, since "People" is also a name in the JSON.
        let is_a_header = header.is_some_and(|index| self.table.columns[index].name == criterion);
        let value = |&row: &usize| {
            let compared = &self.comparison.rows[row];
            let in_table = || self.table.rows[row][header?].number;
            if is_a_header {
                in_table()
            } else if is_the_files {
                lots.get(compared.candidate(answer)?.id?)?
                    .amounts
                    .get(criterion)
            } else {
                by_its_json_name(answer, compared, criterion).or_else(in_table)
            }
        };
        rows.iter().map(value).collect()
    }

    /// The candidates that are in the running and have any of the values, the best first.
    pub fn rank(&self, weights: &[(String, f64)]) -> Vec<Scored> {
        let is_running = |&row: &usize| {
            self.comparison.rows[row]
                .candidate(self.answer)
                .is_some_and(|lot| lot.allowed)
        };
        let rows: Vec<usize> = self.candidates().filter(is_running).collect();
        let columns: Vec<_> = weights
            .iter()
            .map(|(criterion, weight)| scaled(self.values(criterion, &rows), *weight))
            .collect();
        let mut ranked = Vec::new();
        for (index, &row) in rows.iter().enumerate() {
            let weighed = || {
                columns
                    .iter()
                    .zip(weights)
                    .map(|(column, (_, weight))| column[index].map(|scaled| (scaled, weight.abs())))
            };
            let whole: f64 = weighed().flatten().map(|(_, weight)| weight).sum();
            if whole > 0.0 {
                let parts: Vec<_> = weighed()
                    .map(|known| known.map(|(scaled, weight)| 100.0 * scaled * weight / whole))
                    .collect();
                ranked.push(Scored {
                    row,
                    score: parts.iter().flatten().sum(),
                    parts,
                });
            }
        }
        ranked.sort_by(|a, b| b.score.total_cmp(&a.score));
        ranked
    }
}

/// From 0 for the worst to 1 for the best, and 1 where all are equal.
fn scaled(values: Vec<Option<f64>>, weight: f64) -> Vec<Option<f64>> {
    let least = values
        .iter()
        .flatten()
        .copied()
        .fold(f64::INFINITY, f64::min);
    let most = values
        .iter()
        .flatten()
        .copied()
        .fold(f64::NEG_INFINITY, f64::max);
    let scale = |value: f64| match (least < most, weight < 0.0) {
        (false, _) => 1.0,
        (true, false) => (value - least) / (most - least),
        (true, true) => (most - value) / (most - least),
    };
    values.into_iter().map(|value| value.map(scale)).collect()
}

fn by_its_json_name(answer: &Answer, row: &Compared, name: &str) -> Option<f64> {
    let lot = row.candidate(answer)?;
    let capture = lot
        .location
        .figures
        .as_ref()
        .map(|figures| &figures.capture);
    match name {
        "cost" => lot.cost,
        "rank" => Some(lot.rank as f64),
        "score" => Some(answer.goal.value(lot.location.score).amount),
        "gap" => Some(lot.gap.0),
        "to_road" => Some(lot.to_road.value()),
        "like_mine" => lot.location.like_mine(),
        "nearest_own" => Some(row.neighbours.nearest_own?.1.value()),
        "nearest_rival" => Some(row.neighbours.nearest_rival?.1.value()),
        "gain" => capture?.gain,
        "people" => Some(capture?.people.0),
        "from_own" => Some(capture?.from_own.0),
        "from_rivals" => Some(capture?.from_rivals.0),
        "new" => Some(capture?.new.0),
        _ => None,
    }
}
