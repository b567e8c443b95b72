//! The one table of sites: the best ones, the candidates and the own stores, a row each.

use super::header;
use super::scorecard::{Criteria, Scored};
use super::table::{Cell, Column, ColumnKind, Detail, Table};
use crate::answer::Answer;
use crate::compare::{Compared, Comparison, Subject};

/// The table, and what its rows are.
pub struct SitesTable {
    pub comparison: Comparison,
    /// A row for each of the comparison's, in its order. A column that no row fills is left out.
    pub table: Table,
    /// The candidates by the question's scorecard, the best first. It is empty with none.
    pub scored: Vec<Scored>,
}

impl SitesTable {
    /// The numbers of the rows that `is_wanted`. The candidates are in the scorecard's order, if there is one.
    pub fn rows(&self, is_wanted: impl Fn(&Compared) -> bool) -> Vec<usize> {
        let all = &self.comparison.rows;
        let mut rows: Vec<usize> = (0..all.len()).filter(|&row| is_wanted(&all[row])).collect();
        let mut places = vec![usize::MAX; all.len()];
        for (place, scored) in self.scored.iter().enumerate() {
            places[scored.row] = place;
        }
        rows.sort_by_key(|&row| match all[row].subject {
            Subject::Site(_) => (0, 0),
            Subject::Candidate(_) => (1, places[row]),
            Subject::Store(_) => (2, 0),
        });
        rows
    }

    pub fn criteria<'a>(&'a self, answer: &'a Answer) -> Criteria<'a> {
        Criteria {
            answer,
            comparison: &self.comparison,
            table: &self.table,
        }
    }

    /// Ranks the candidates by the question's scorecard, and puts their scores beside their ranks.
    fn apply_the_scorecard(&mut self, answer: &Answer) {
        self.scored = self.criteria(answer).rank(&answer.study.question.scorecard);
        if self.scored.is_empty() {
            return;
        }
        let Some(ranks) = self.table.column(header::RANK) else {
            return;
        };
        let name = header::SCORECARD.to_owned();
        self.table.columns.insert(
            ranks + 1,
            Column {
                name,
                kind: ColumnKind::Whole,
                detail: Detail::Page,
            },
        );
        for row in &mut self.table.rows {
            row[ranks] = Cell::default();
            row.insert(ranks + 1, Cell::default());
        }
        for (scored, rank) in self.scored.iter().zip(1..) {
            let mark = if scored.parts.contains(&None) {
                " (partial)"
            } else {
                ""
            };
            let row = &mut self.table.rows[scored.row];
            row[ranks] = Cell::whole(rank);
            row[ranks + 1] = Cell {
                text: format!("{:.0}{mark}", scored.score),
                number: Some(scored.score),
            };
        }
    }

    /// Every site, candidate and own store, with every column.
    pub fn of(answer: &Answer) -> Self {
        Self::build(answer, Comparison::of(answer), Detail::Full)
    }

    /// The shortlist or the plan alone, without the rings, and with the columns that there is room for.
    pub fn of_best(answer: &Answer, detail: Detail) -> Self {
        Self::build(answer, Comparison::of_best(answer), detail)
    }

    fn build(answer: &Answer, comparison: Comparison, room: Detail) -> Self {
        let mut sites = Self {
            table: super::site_columns::table_of(answer, &comparison, room),
            comparison,
            scored: Vec::new(),
        };
        sites.apply_the_scorecard(answer);
        sites
    }
}
