//! What the pages of one answer are made from, and which of its sites they are about.

use super::super::map::MapPainter;
use super::page::{PALETTE, Paper};
use crate::answer::{Answer, Basis, Decision};
use crate::base::wording::capitalised;
use crate::compare::Subject;
use crate::export::Options;
use crate::tables::header;
use crate::tables::{Cell, SitesTable};
use crate::words::{self, KeyFigure};

pub struct Material<'a> {
    pub answer: &'a Answer,
    pub options: &'a Options,
    pub paper: Paper,
    pub painter: MapPainter<'a>,
    pub sites: SitesTable,
}

/// What a report recommends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Advice {
    Site,
    Candidate,
    Plan,
    Closing,
    Move,
}

impl<'a> Material<'a> {
    pub fn new(answer: &'a Answer, options: &'a Options) -> Self {
        let (painter, sites) = rayon::join(
            || MapPainter::new(answer, &options.look(answer), PALETTE, &Options::default()),
            || SitesTable::of(answer),
        );
        Self {
            answer,
            options,
            paper: Paper::of(answer),
            painter,
            sites,
        }
    }

    pub fn advice(&self) -> Advice {
        let answer = self.answer;
        match answer.found.decision {
            _ if answer.store_to_move().is_some() => Advice::Move,
            Decision::Plan(_) => Advice::Plan,
            Decision::Closings => Advice::Closing,
            Decision::Shortlist(_)
                if answer
                    .found
                    .candidates
                    .iter()
                    .filter(|lot| lot.allowed)
                    .count()
                    > 1 =>
            {
                Advice::Candidate
            }
            Decision::Shortlist(_) => Advice::Site,
        }
    }

    pub fn closed_rows(&self) -> Vec<usize> {
        self.sites
            .rows(|row| row.store().is_some_and(|key| self.answer.is_closed(key)))
    }

    /// The rows that the advice is about, in its order. A move has the old place and then the new.
    pub fn advised_rows(&self) -> Vec<usize> {
        let best = self
            .sites
            .rows(|row| matches!(row.subject, Subject::Site(_)));
        match self.advice() {
            Advice::Site | Advice::Plan => best,
            Advice::Candidate => self
                .sites
                .rows(|row| row.candidate(self.answer).is_some_and(|lot| lot.allowed)),
            Advice::Closing => self.closed_rows(),
            Advice::Move => [self.closed_rows(), best].concat(),
        }
    }

    /// A row's cell under a header, if it is filled.
    pub fn cell(&self, row: usize, header: &str) -> Option<&Cell> {
        let column = self.sites.table.column(header)?;
        Some(&self.sites.table.rows[row][column]).filter(|cell| !cell.text.is_empty())
    }

    pub fn name(&self, row: usize) -> &str {
        &self.sites.table.rows[row][crate::tables::NAMING_COLUMNS - 1].text
    }

    /// The header of what a new store gains.
    pub fn gain_header(&self) -> &'static str {
        words::of_goal(self.answer.goal.for_existing_stores())
            .labels()
            .gain
    }

    /// One site's large figures. They are the table's own cells, so that no page disagrees with another.
    pub fn headline(&self, row: usize) -> Vec<KeyFigure> {
        let answer = self.answer;
        let figure =
            |header: &str, meaning: String| Some((self.cell(row, header)?.text.clone(), meaning));
        let plain = |header: &str| figure(header, header.to_lowercase());
        let reach = answer
            .population
            .as_ref()
            .and_then(|population| population.reach);
        let within = reach.and_then(|reach| {
            figure(
                &capitalised(answer.noun()),
                format!(
                    "{} within {}",
                    answer.noun(),
                    words::by_travel(answer, reach)
                ),
            )
        });
        let compared = &self.sites.comparison.rows[row];
        let own: Vec<Option<KeyFigure>> = match (
            answer.basis(),
            compared
                .site_ref(answer)
                .and_then(|site| answer.explain(site)),
        ) {
            (Basis::Tags, Some(reasons)) => words::key_figures(answer, &reasons)
                .into_iter()
                .map(Some)
                .collect(),
            _ if compared.store().is_some() => {
                match (plain(header::CUSTOMERS), plain(header::LOSS)) {
                    (Some((has, _)), Some((loses, _))) if has == loses => {
                        vec![
                            Some((has, "customers, all lost without it".to_owned())),
                            within,
                        ]
                    }
                    (customers, loss) => vec![customers, within, loss],
                }
            }
            _ => vec![
                plain(self.gain_header()),
                within,
                figure(
                    header::LIKE_MINE,
                    "of your stores that it is as good as".to_owned(),
                ),
            ],
        };
        let scored = figure(header::SCORECARD, "of 100 on the scorecard".to_owned());
        let cost = figure(header::COST, self.cost_meaning(row));
        let room = 4 - usize::from(scored.is_some()) - usize::from(cost.is_some());
        own.into_iter()
            .flatten()
            .take(room)
            .chain(scored)
            .chain(cost)
            .collect()
    }

    /// The file's own word for the cost, such as "annual rent".
    pub fn cost_meaning(&self, row: usize) -> String {
        let cost = self.cell(row, header::COST).and_then(|cell| cell.number);
        let lots = self
            .answer
            .study
            .data
            .candidates
            .iter()
            .filter(|(_, lot)| lot.cost == cost);
        let mut columns = lots.flat_map(|(_, lot)| {
            lot.amounts
                .columns()
                .filter(|column| lot.amounts.get(column) == cost)
        });
        columns.next().map_or_else(
            || "cost".to_owned(),
            |column| crate::base::wording::humanised(column).to_lowercase(),
        )
    }
}
