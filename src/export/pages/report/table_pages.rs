//! The pages that list sites, candidates or stores with all their columns.

use super::material::Material;
use super::page::Page;
use crate::tables::{ColumnKind, Detail, Table, header};

/// A report lists this many rows of a kind. The workbook has them all.
const MOST_ROWS: usize = 150;
/// So few stand side by side on an upright page, where rows would leave a turned one empty.
const MOST_SIDE_BY_SIDE: usize = 4;
/// With no more rows than this, the figures and the surroundings share a page.
const MOST_ON_HALF_A_PAGE: usize = 11;
/// The heading of the columns about the trade areas and the neighbours.
const SURROUNDINGS: &str = "What is around them";
const HEADING_HEIGHT: f32 = 40.0;

impl Material<'_> {
    pub fn table_pages(&self, heading: &str, mut rows: Vec<usize>) -> Vec<Page> {
        if rows.is_empty() {
            return Vec::new();
        }
        let is_few = rows.len() <= MOST_SIDE_BY_SIDE;
        let paper = if is_few {
            self.paper
        } else {
            self.paper.turned()
        };
        let mut flow = paper.flow();
        flow.title(heading, 18.0);
        if rows.len() > MOST_ROWS {
            flow.paragraph(&format!(
                "These are the first {MOST_ROWS} of {}. The workbook has them all.",
                rows.len()
            ));
            rows.truncate(MOST_ROWS);
        }

        if is_few {
            let table = self.columns_of(&rows, &[Detail::Glance, Detail::Page, Detail::Full]);
            flow.wide_table_filling(&table.transposed(), flow.room());
            return paper.pages(flow, Vec::new());
        }

        let figures = self.columns_of(&rows, &[Detail::Glance, Detail::Page]);
        let surroundings = self.columns_of(&rows, &[Detail::Full]);
        let height = if rows.len() <= MOST_ON_HALF_A_PAGE {
            (flow.room() - HEADING_HEIGHT) / 2.0
        } else {
            flow.room() - HEADING_HEIGHT
        };
        flow.wide_table_filling(&figures, height);
        if surroundings.columns.len() > surroundings.naming_columns() {
            flow.heading(SURROUNDINGS, 0.8 * height);
            flow.wide_table_filling(&surroundings, height);
        }
        paper.pages(flow, Vec::new())
    }

    /// The rows under the columns that name them, and those of these levels.
    fn columns_of(&self, rows: &[usize], details: &[Detail]) -> Table {
        let table = &self.sites.table;
        table.part(rows, |index, column| {
            let varies = rows
                .iter()
                .any(|&row| table.rows[row][index] != table.rows[rows[0]][index]);
            let says_nothing =
                column.kind == ColumnKind::Coordinate || (column.name == header::WHAT && !varies);
            column.detail == Detail::Name || (details.contains(&column.detail) && !says_nothing)
        })
    }
}
