//! The first page: what is recommended, what it gains and what it costs.

use std::sync::Arc;

use super::super::flow::Flow;
use super::material::{Advice, Material};
use super::page::{Inset, Page, today};
use crate::answer::Basis;
use crate::base::wording::to_three_digits;
use crate::base::wording::{counted, grouped};
use crate::draw::{Camera, Look, Margins, Rect, bounds_of_sites, focus_bounds};
use crate::study::SiteRef;
use crate::tables::header;
use crate::tables::{Cell, ColumnKind, Detail, Table};
use crate::words::{self, Currency, KeyFigure};

/// The rows of its one table. The later pages have the rest.
pub const MOST_ROWS: usize = 10;
const LEAST_MAP: f32 = 240.0;
const LAST_LINE: f32 = 17.0;

impl Material<'_> {
    /// `other_pages` are those that come before the appendix, but for the cover's own.
    pub fn cover(&self, title: &str, other_pages: usize) -> Vec<Page> {
        let choices = &self.options.report;
        let mut flow = self.paper.flow();
        flow.title(title, 24.0);
        let byline = [
            choices.author.trim(),
            &today(),
            &self.options.subtitle(self.answer),
        ]
        .map(str::to_owned);
        flow.paragraph(
            &byline
                .into_iter()
                .filter(|part| !part.is_empty())
                .collect::<Vec<_>>()
                .join(" · "),
        );
        flow.headline(&self.totals());
        for sentence in self.recommendation() {
            flow.statement(&sentence, 15.0);
        }
        if !choices.comment.trim().is_empty() {
            flow.topic("Comment", choices.comment.trim());
        }
        // What follows the map is set once on a spare page, to learn how much room that leaves.
        let mut spare = self.paper.flow();
        let whole = spare.room();
        self.under_the_map(&mut spare, other_pages);
        flow.skip(4.0);
        let frame = flow.take((flow.room() - (whole - spare.room()) - 4.0).max(LEAST_MAP));
        let (maps, captions) = self
            .before_and_after(frame)
            .unwrap_or_else(|| (vec![self.overview(frame)], Vec::new()));
        flow.add(captions);
        let page = flow.pages.len() - 1;
        self.under_the_map(&mut flow, other_pages);
        self.paper
            .pages(flow, maps.into_iter().map(|map| (page, map)).collect())
    }

    fn under_the_map(&self, flow: &mut Flow, other_pages: usize) {
        flow.skip(8.0);
        if self.advice() == Advice::Move {
            flow.paragraph(&format!(
                "{} The shaded area is within {}.",
                words::key_to_a_sheet(self.answer),
                self.answer.units.show(self.answer.scope.counted_reach)
            ));
        }
        let rows = self.advised_rows();
        if rows.len() > 1 || self.advice() != Advice::Site {
            flow.wide_table(&self.summary_table(&rows));
        }
        if rows.len() > MOST_ROWS {
            flow.paragraph(&format!(
                "These are the first {MOST_ROWS} of {}.",
                rows.len()
            ));
        }
        let candidates = &self.answer.found.candidates;
        let ruled_out = candidates.iter().filter(|lot| !lot.allowed).count();
        if ruled_out > 0 && !self.answer.planned_lots().is_empty() {
            flow.paragraph(&format!(
                "Ruled out before the choice: {ruled_out} of the {}.",
                counted(candidates.len(), "candidate")
            ));
        }
        if matches!(self.advice(), Advice::Plan | Advice::Move) && self.rounding_shows(&rows) {
            flow.paragraph("Estimates are rounded to three digits, so the rows differ slightly from their total.");
        }
        if self.advice() == Advice::Closing {
            let together = if rows.len() > 1 {
                words::EACH_ALONE
            } else {
                ""
            };
            flow.paragraph(format!("{together} {}", words::NO_ADVICE).trim());
        }
        for warning in words::bearing_on_the_answer(self.answer) {
            flow.paragraph(&warning.message);
        }
        let has_evidence =
            self.answer.evidence.fair.is_some() && !self.answer.study.question.adds_no_store();
        let what = if has_evidence {
            "How well the method finds your own stores, and what it assumes, is"
        } else {
            "What the method assumes is"
        };
        // A very long comment takes the cover onto a second page, and this line may be what does.
        flow.make_room(LAST_LINE);
        let appendix = other_pages + flow.pages.len() + 1;
        flow.paragraph(&format!("{what} in the appendix, on page {appendix}."));
    }

    /// The sum of a column over some rows, if they all have it.
    fn sum(&self, rows: &[usize], header: &str) -> Option<f64> {
        if rows.is_empty() {
            return None;
        }
        rows.iter().map(|&row| self.cell(row, header)?.number).sum()
    }

    /// What a row adds to the total. The old place of a move takes away what is lost without it.
    fn gain(&self, row: usize) -> Option<f64> {
        match self.cell(row, header::LOSS) {
            Some(loss) => Some(-loss.number?),
            None => self.cell(row, self.gain_header())?.number,
        }
    }

    /// Whether the gains, as they are printed, add up to other than their printed total.
    fn rounding_shows(&self, rows: &[usize]) -> bool {
        let gains: Vec<f64> = rows.iter().filter_map(|&row| self.gain(row)).collect();
        let printed: f64 = gains
            .iter()
            .map(|&gain| to_three_digits(gain).round())
            .sum();
        rows.len() <= MOST_ROWS && printed != to_three_digits(gains.iter().sum()).round()
    }

    /// What all the changes together come to, where the goal can say.
    fn whole_change(&self) -> Option<KeyFigure> {
        let answer = self.answer;
        let goal = answer.goal.for_existing_stores();
        let before = answer.as_it_is().1?.before?;
        let after = match (answer.basis(), answer.found.plan()) {
            (Basis::People(_), Some(plan)) => plan.value,
            (_, Some(_)) => before + self.sum(&self.advised_rows(), self.gain_header())?,
            (_, None) => answer.population.as_ref()?.before?,
        };
        let meaning = match (
            goal.score(after) <= goal.score(before) && after != before,
            goal.is_more_better(),
        ) {
            (true, _) if self.advice() == Advice::Move => {
                format!("{} in all", self.gain_header().to_lowercase())
            }
            (true, _) => self.gain_header().to_lowercase(),
            (false, true) if goal.has_rivals() => "customers lost".to_owned(),
            (false, true) => format!("{} no longer reached", answer.noun()),
            (false, false) => "added to the mean trip".to_owned(),
        };
        Some((
            words::show(answer, answer.quantity(goal.amount((after - before).abs()))),
            meaning,
        ))
    }

    fn totals(&self) -> Vec<KeyFigure> {
        let rows = self.advised_rows();
        let money = |amount: f64| Currency::of(self.answer).show(amount);
        let stores = |what: &str| {
            Some((
                grouped(rows.len()),
                format!("store{} {what}", if rows.len() == 1 { "" } else { "s" }),
            ))
        };
        let at_risk = crate::compare::at_risk(self.answer)
            .map(|(column, sum)| (money(sum), format!("{} at risk", column.to_lowercase())));
        let figures = match (self.advice(), rows.first()) {
            (_, None) => return Vec::new(),
            (Advice::Site | Advice::Candidate, Some(&best)) => return self.headline(best),
            (Advice::Plan, Some(&first)) => [
                stores("to open"),
                self.whole_change(),
                self.sum(&rows, header::COST)
                    .map(|cost| (money(cost), format!("{} in all", self.cost_meaning(first)))),
            ],
            (Advice::Closing, _) => [stores("to close"), self.whole_change(), at_risk],
            (Advice::Move, _) => [
                Some(("1".to_owned(), "store to move".to_owned())),
                self.whole_change(),
                at_risk,
            ],
        };
        figures.into_iter().flatten().collect()
    }

    fn recommendation(&self) -> Vec<String> {
        let answer = self.answer;
        let rows = self.advised_rows();
        let advice = match (self.advice(), answer.found.plan()) {
            (_, Some(plan)) => Some(words::plan_summary(answer, plan)),
            (Advice::Candidate, _) => rows.first().map(|&best| {
                let by = if self.sites.scored.is_empty() {
                    ""
                } else {
                    " by the scorecard"
                };
                let ruled_out = answer.found.candidates.len() - rows.len();
                let rest = if ruled_out > 0 {
                    format!(
                        " {} ruled out.",
                        if ruled_out == 1 {
                            "One is".to_owned()
                        } else {
                            format!("{ruled_out} are")
                        }
                    )
                } else {
                    String::new()
                };
                format!(
                    "Of {}, the best{by} is {}.{rest}",
                    counted(answer.found.candidates.len(), "candidate"),
                    self.name_and_street(best)
                )
            }),
            _ => answer
                .explain(SiteRef::BEST)
                .map(|best| words::recommendation(answer, &best)),
        };
        words::closings(answer)
            .into_iter()
            .chain(advice)
            .chain(words::spending(answer))
            .collect()
    }

    /// A broker's name for a candidate seldom says where it is.
    fn name_and_street(&self, row: usize) -> String {
        match self.cell(row, header::WHERE) {
            Some(street) if street.text != self.name(row) => {
                format!("{} ({})", self.name(row), street.text)
            }
            _ => self.name(row).to_owned(),
        }
    }

    /// The first rows, under the few columns that the decision rests on.
    fn summary_table(&self, rows: &[usize]) -> Table {
        let shown = &rows[..rows.len().min(MOST_ROWS)];
        let noun = crate::base::wording::capitalised(self.answer.noun());
        let sales = self
            .sites
            .comparison
            .sales
            .as_ref()
            .map(|sales| crate::base::wording::capitalised(&sales.column))
            .unwrap_or_default();
        let near = words::shortlist_headers(self.answer);
        let headers: Vec<&str> = match self.advice() {
            Advice::Closing => vec![
                header::CUSTOMERS,
                header::NEAREST_FOR,
                header::LOSS,
                header::DIVERSIONS,
                &sales,
            ],
            Advice::Move => vec![
                &noun,
                header::CUSTOMERS,
                header::NEAREST_FOR,
                self.gain_header(),
                header::NEAREST_RIVAL,
            ],
            Advice::Candidate => vec![
                header::SCORECARD,
                header::STATUS,
                &noun,
                header::CANNIBALISATION,
                self.gain_header(),
                header::LIKE_MINE,
                // Under the paper's score, it is the one figure that tells candidates apart.
                match self.answer.basis() {
                    Basis::Tags => header::BEATS_ROADS,
                    Basis::People(_) | Basis::Likeness(_) => header::CUSTOMERS,
                },
                header::COST,
            ],
            Advice::Site | Advice::Plan => vec![
                &near[0],
                &near[1],
                &noun,
                header::CUSTOMERS,
                header::CANNIBALISATION,
                self.gain_header(),
                header::LIKE_MINE,
                header::BEHIND,
                header::COST,
            ],
        };
        let mut table = self.sites.table.part(shown, |_, column| {
            column.detail == Detail::Name || headers.contains(&column.name.as_str())
        });
        match self.advice() {
            Advice::Move => self.set_out_a_move(&mut table, rows),
            Advice::Plan => self.set_out_a_plan(&mut table, rows),
            Advice::Site | Advice::Candidate | Advice::Closing => {}
        }
        // The first page is read alone, so its headers say more.
        let reach = self
            .answer
            .population
            .as_ref()
            .and_then(|people| people.reach);
        for column in &mut table.columns {
            if column.name == header::COST && !rows.is_empty() {
                column.name = crate::base::wording::capitalised(&self.cost_meaning(rows[0]));
            } else if column.name == noun
                && let Some(reach) = reach
            {
                column.name += &format!(" within {}", self.answer.units.show(reach));
            }
        }
        table
    }

    /// The loss at the old place stands above the gain at the new, and their sum below.
    fn set_out_a_move(&self, table: &mut Table, rows: &[usize]) {
        let gains = table.column(self.gain_header());
        let [from, .., to] = &mut table.rows[..] else {
            return;
        };
        (from[0], to[0]) = (Cell::text("From"), Cell::text("To"));
        if let Some(gains) = gains
            && let Some(loss) = self.cell(rows[0], header::LOSS)
            && let Some((change, _)) = self.whole_change()
        {
            from[gains] = Cell::text(format!("−{}", loss.text));
            let is_a_loss = self
                .gain(rows[0])
                .zip(self.gain(rows[1]))
                .is_some_and(|(lost, won)| lost + won < 0.0);
            let mut total = vec![Cell::default(); table.columns.len()];
            total[1] = Cell::text("In all");
            total[gains] = Cell::text(if is_a_loss {
                format!("−{change}")
            } else {
                change
            });
            table.rows.push(total);
        }
    }

    /// A chosen candidate has its letter, as on the later pages, and the rows have their total.
    fn set_out_a_plan(&self, table: &mut Table, rows: &[usize]) {
        let answer = self.answer;
        for (cells, &row) in table.rows.iter_mut().zip(rows) {
            let lot = answer.planned_lot_at(self.sites.comparison.rows[row].spot);
            if let Some(letter) = lot.and_then(|lot| words::letter_of(answer, lot)) {
                cells[0].text += &format!(" ({letter})");
            }
        }
        if rows.len() < 2 {
            return;
        }
        let mut total = Vec::new();
        for column in &table.columns {
            total.push(match (column.kind, self.sum(rows, &column.name)) {
                (ColumnKind::Money, Some(sum)) => Cell::text(Currency::of(answer).show(sum)),
                (ColumnKind::People, Some(sum)) if column.name == self.gain_header() => {
                    Cell::text(crate::base::quantity::People(sum).to_string())
                }
                _ => Cell::default(),
            });
        }
        total[1] = Cell::text(format!("All {}", rows.len()));
        table.rows.push(total);
    }

    /// The map, fitted to what the table has, with room for a reach round each.
    fn overview(&self, frame: Rect) -> Inset {
        let answer = self.answer;
        let space = answer.map.network.space;
        let mut rows = [self.advised_rows(), self.closed_rows()].concat();
        if self.advice() == Advice::Candidate {
            rows.truncate(MOST_ROWS);
        }
        let bounds = match answer.basis() {
            Basis::People(_) | Basis::Likeness(_) if !rows.is_empty() => {
                let compared = &self.sites.comparison.rows;
                let sites = rows.iter().map(|&row| compared[row].position);
                bounds_of_sites(answer, sites, compared[rows[0]].spot)
            }
            _ => focus_bounds(answer),
        };
        let mut look = Look {
            fair_test: None,
            ..self.options.look(answer)
        };
        if !answer.study.selection.routes {
            look.explained = Arc::new(answer.explain(SiteRef::BEST).into_iter().collect());
        }
        // The colours of the stores that stay would bury the few that close.
        look.has_heat &= self.advice() != Advice::Closing;
        // The best point of any road is not what a report on candidates recommends.
        look.has_pins = self.advice() != Advice::Candidate;
        if self.advice() == Advice::Plan {
            look.explained = Arc::default();
        } else if !look.has_pins {
            let best = rows
                .first()
                .and_then(|&row| self.sites.comparison.rows[row].site_ref(answer));
            look.explained = Arc::new(Vec::from_iter(best.and_then(|site| answer.explain(site))));
        }
        Inset {
            camera: Camera::fitting(space, frame, bounds, 36.0),
            look,
            margins: Margins::Full,
        }
    }
}
