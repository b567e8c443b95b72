//! The report's table of sites, and what it says of a budget, of closings and of sales.

use super::flow::Flow;
use crate::answer::Answer;
use crate::compare::Subject;
use crate::draw::charts::chart;
use crate::tables::{ColumnKind, Detail, SitesTable};
use crate::words;

/// A report lists this many rows of a kind. The workbook has them all.
const MOST_ROWS: usize = 150;

impl Flow<'_> {
    /// Some rows under a heading. What they all are goes without saying.
    fn some_sites(
        &mut self,
        sites: &SitesTable,
        heading: &str,
        mut rows: Vec<usize>,
        detail: Detail,
    ) {
        if rows.is_empty() {
            return;
        }
        self.heading(heading, 60.0);
        if rows.len() > MOST_ROWS {
            self.paragraph(&format!(
                "These are the first {MOST_ROWS} of {}. The workbook has them all.",
                rows.len()
            ));
            rows.truncate(MOST_ROWS);
        }
        let varies = |index: usize| {
            rows.iter()
                .any(|&row| sites.table.rows[row][index] != sites.table.rows[rows[0]][index])
        };
        let part = sites.table.part(&rows, |index, own| {
            own.detail <= detail
                && own.kind != ColumnKind::Coordinate
                && (own.name != "What" || varies(index))
        });
        self.draw_wide_table(&part);
    }

    /// For the cover.
    pub fn closed_stores(&mut self, sites: &SitesTable, answer: &Answer) {
        let rows = sites.rows(|row| row.store().is_some_and(|key| answer.is_closed(key)));
        if !rows.is_empty() {
            self.some_sites(sites, "The stores that close", rows, Detail::Full);
            self.paragraph(words::EACH_ALONE);
        }
    }

    pub fn all_sites(&mut self, sites: &SitesTable, answer: &Answer) {
        let best = sites.rows(|row| matches!(row.subject, Subject::Site(_)));
        if answer.population.is_some() && answer.planned_lots().is_empty() {
            self.some_sites(sites, "The sites in figures", best, Detail::Full);
        }
        self.some_sites(
            sites,
            "Your candidates",
            sites.rows(|row| matches!(row.subject, Subject::Candidate(_))),
            Detail::Full,
        );
        let mut stores = sites.rows(|row| row.patronage.is_some());
        let loss = |row: usize| {
            sites.comparison.rows[row]
                .patronage
                .as_ref()
                .and_then(|patronage| patronage.loss)
                .unwrap_or(f64::INFINITY)
        };
        stores.sort_by(|&a, &b| loss(a).total_cmp(&loss(b)));
        self.some_sites(
            sites,
            "Your stores, by what closing each would lose",
            stores,
            if answer.study.question.rings.is_empty() {
                Detail::Page
            } else {
                Detail::Full
            },
        );
        if let Some(sales) = &sites.comparison.sales {
            self.heading("Sales beside the estimates", 260.0);
            self.statement(&words::against_sales(sales), 12.5);
            let rect = self.take(220.0);
            self.add(chart::sales(self.palette, rect, sales).shapes);
        }
    }
}
