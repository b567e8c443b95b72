//! The one table of sites: the best ones, the candidates and the own stores, a row each.

use super::table::{Cell, ColumnKind, Detail, Table};
use crate::answer::{Answer, Location, Quantity, RatedCandidate};
use crate::base::quantity::{Distance, Length, Score, UnitSystem};
use crate::base::wording::{amount_in, capitalised, humanised};
use crate::compare::{Compared, Comparison, Ranking, Ring, Subject};
use crate::engine::market::{Side, Takings};
use crate::words;

/// The first columns say which site a row is, and go with any choice of the others.
pub const NAMING_COLUMNS: usize = 2;

/// The table, and what its rows are.
pub struct SitesTable {
    pub comparison: Comparison,
    /// A row for each of the comparison's, in its order. A column that no row fills is left out.
    pub table: Table,
}

impl SitesTable {
    /// The numbers of the rows that `is_wanted`.
    pub fn rows(&self, is_wanted: impl Fn(&Compared) -> bool) -> Vec<usize> {
        (0..self.comparison.rows.len())
            .filter(|&row| is_wanted(&self.comparison.rows[row]))
            .collect()
    }

    pub fn of(answer: &Answer) -> Self {
        let comparison = Comparison::of(answer);
        let mut builder = Builder {
            answer,
            comparison: &comparison,
            table: Table::default(),
        };
        builder.names();
        builder.goal();
        builder.costs();
        builder.existing_stores();
        builder.own_columns();
        builder.rings();
        builder.whereabouts();
        Self {
            table: builder.table,
            comparison,
        }
    }
}

struct Builder<'a> {
    answer: &'a Answer,
    comparison: &'a Comparison,
    table: Table,
}

impl<'a> Builder<'a> {
    fn add(
        &mut self,
        name: impl Into<String>,
        kind: ColumnKind,
        detail: Detail,
        cell: impl Fn(&'a Compared) -> Option<Cell>,
    ) {
        let cells: Vec<Cell> = self
            .comparison
            .rows
            .iter()
            .map(|row| cell(row).unwrap_or_default())
            .collect();
        if self.table.columns.len() < NAMING_COLUMNS
            || cells.iter().any(|cell| !cell.text.is_empty())
        {
            self.table.add(name, kind, detail, cells.into_iter());
        }
    }

    fn add_text(
        &mut self,
        name: &str,
        detail: Detail,
        text: impl Fn(&'a Compared) -> Option<String>,
    ) {
        self.add(name, ColumnKind::Text, detail, |row| {
            text(row).map(Cell::text)
        });
    }

    fn add_figure(
        &mut self,
        name: impl Into<String>,
        detail: Detail,
        figure: impl Fn(&'a Compared) -> Option<Quantity>,
    ) {
        let answer = self.answer;
        if let Some(first) = self.comparison.rows.iter().find_map(&figure) {
            self.add(name, first.into(), detail, |row| {
                Some(Cell::of(answer, figure(row)))
            });
        }
    }

    fn names(&mut self) {
        let answer = self.answer;
        self.add_text("#", Detail::Glance, |row| match row.subject {
            Subject::Site(index) => Some((index + 1).to_string()),
            _ => words::letter_of(answer, row.candidate(answer)?),
        });
        self.add_text("Site", Detail::Glance, |row| {
            Some(match (row.store(), row.candidate(answer)) {
                (Some(key), _) => words::own_store_name(answer, key),
                (_, Some(area)) if area.id.is_none() => format!("Best of {}", area.name),
                (_, Some(lot)) => lot.name.clone(),
                _ => row.location(answer)?.name.clone(),
            })
        });
        let taken = answer.planned_lots();
        self.add_text("What", Detail::Page, |row| {
            let what = match (row.store(), row.candidate(answer)) {
                (Some(key), _) if answer.is_closed(key) => "Closed",
                (Some(_), _) => "My store",
                (_, Some(lot)) if taken.iter().any(|own| own.rank == lot.rank) => {
                    "Candidate, taken"
                }
                (_, Some(_)) => "Candidate",
                _ if answer.found.plan.is_some() => "New store",
                _ => "Best site",
            };
            Some(what.to_owned())
        });
        self.add("Rank", ColumnKind::Whole, Detail::Page, |row| {
            Some(Cell::whole(row.candidate(answer)?.rank))
        });
    }

    /// What each would bring: in all, and net of what it takes from the chain's other stores.
    fn goal(&mut self) {
        let answer = self.answer;

        if let Some(ranking) = Ranking::of(answer) {
            self.add_figure("Roads beaten", Detail::Page, |row| {
                Some(Quantity::Share(ranking.beats(alone(answer, row)?.score)))
            });
        }
        if answer.goal.goes_by_tags() {
            self.add(
                "Behind the best",
                answer.shortfall(Score(0.0)).into(),
                Detail::Page,
                |row| {
                    Some(Cell::behind(
                        answer,
                        alone(answer, row)?.score - answer.found.sites.first()?.score,
                    ))
                },
            );
        }
        self.add("As good as mine", ColumnKind::Share, Detail::Page, |row| {
            let site = row.location(answer)?;
            Some(Cell {
                text: words::like_mine(site)?,
                number: site.like_mine(),
            })
        });
        let goal = answer.goal.for_existing_stores();
        self.add_figure(
            if goal.has_rivals() {
                "Customers"
            } else {
                "Nearest for"
            },
            Detail::Page,
            |row| {
                let of_store = row.custom.as_ref().map(|custom| custom.customers);
                of_store
                    .or(takings(answer, row).map(Takings::customers))
                    .map(Quantity::People)
            },
        );
        if answer.stores_of(Side::Own).next().is_some() {
            self.add_figure("From yours", Detail::Page, |row| {
                Some(Quantity::People(takings(answer, row)?.from_own))
            });
        }
        let net = if goal.is_more_better() {
            "Net gain"
        } else {
            words::of_goal(goal).labels().gain
        };
        self.add_figure(net, Detail::Page, |row| {
            Some(answer.quantity(goal.amount(takings(answer, row)?.gain?)))
        });
    }

    fn costs(&mut self) {
        let answer = self.answer;
        let taken = answer.planned_lots();
        let cost = |row: &Compared| lot_of(answer, &taken, row)?.cost;
        self.add_figure("Cost", Detail::Page, |row| cost(row).map(Quantity::Number));
        let (name, size) = if answer.goal.for_existing_stores().is_more_better() {
            ("Cost for each gained".to_owned(), 1.0)
        } else {
            let (unit, size) = answer.units.large_unit(answer.map.network.unit);
            (
                format!(
                    "Cost for each {} saved",
                    if unit.is_empty() { "unit" } else { unit }
                ),
                size,
            )
        };
        self.add_figure(name, Detail::Page, |row| {
            let gain = takings(answer, row)?.gain? / size;
            // Less than half a person is shown as none.
            (gain >= 0.5).then_some(Quantity::Number(cost(row)? / gain))
        });
    }

    fn existing_stores(&mut self) {
        let answer = self.answer;
        let goal = answer.goal.for_existing_stores();
        if let Some(sales) = &self.comparison.sales {
            self.add_figure(capitalised(&sales.column), Detail::Page, |row| {
                sales.of_store(row.store()?).map(Quantity::Number)
            });
        }
        self.add_figure("Lost without it", Detail::Page, |row| {
            Some(answer.quantity(goal.amount(row.custom.as_ref()?.loss?)))
        });
        self.add_text("Its customers would go", Detail::Page, |row| {
            Some(words::heirs_by_side(answer, row.custom.as_ref()?))
        });
    }

    /// The columns of the lots' file. One that is all numbers sorts as numbers.
    fn own_columns(&mut self) {
        let answer = self.answer;
        let lots = &answer.study.data.candidates;
        let taken = answer.planned_lots();
        for column in lots.columns() {
            let cell = |row: &'a Compared| {
                lots.get(lot_of(answer, &taken, row)?.id?)?
                    .field(column)
                    .filter(|cell| !cell.is_empty())
            };
            let rows = || {
                self.comparison
                    .rows
                    .iter()
                    .filter_map(|row| Some((row, cell(row)?)))
            };
            let is_the_cost = rows().all(|(row, cell)| {
                lot_of(answer, &taken, row)
                    .is_some_and(|lot| lot.cost.is_some() && lot.cost == amount_in(cell))
            });
            // A leading zero marks a code.
            let is_number = |cell: &str| {
                amount_in(cell).is_some()
                    && (!cell.starts_with('0') || cell.len() == 1 || cell.starts_with("0."))
            };
            if is_the_cost {
                continue;
            } else if rows().all(|(_, cell)| is_number(cell)) {
                self.add(humanised(column), ColumnKind::Number, Detail::Page, |row| {
                    cell(row).map(|cell| Cell {
                        text: cell.to_owned(),
                        number: amount_in(cell),
                    })
                });
            } else {
                self.add_text(&humanised(column), Detail::Page, |row| {
                    cell(row).map(str::to_owned)
                });
            }
        }
    }

    fn rings(&mut self) {
        let answer = self.answer;
        let comparison = self.comparison;
        let mut add = |name: &str, kind: ColumnKind, cell: &dyn Fn(&Ring) -> Cell| {
            for (index, reach) in answer.rings().into_iter().enumerate() {
                self.add(
                    format!("{name} in {}", answer.units.show(reach)),
                    kind,
                    Detail::Full,
                    |row| row.neighbours.rings.get(index).map(cell),
                );
            }
        };
        for (count, noun) in comparison.nouns.iter().enumerate() {
            add(&humanised(noun), ColumnKind::People, &|ring| {
                Cell::of(answer, Quantity::People(ring.counts[count]))
            });
        }
        for (group, name) in comparison.tagged_groups.iter().enumerate() {
            add(name, ColumnKind::Whole, &|ring| {
                Cell::whole(ring.tagged[group])
            });
        }
        if answer.stores_of(Side::Rival).next().is_some() {
            add("Rivals", ColumnKind::Whole, &|ring| {
                Cell::whole(ring.rivals)
            });
        }
    }

    fn whereabouts(&mut self) {
        let answer = self.answer;
        let way = |nearest: Option<(_, Length)>| nearest.map(|(_, way)| Quantity::Length(way));
        self.add_figure("Nearest of yours", Detail::Full, |row| {
            way(row.neighbours.nearest_own)
        });
        self.add_figure("Nearest rival", Detail::Full, |row| {
            way(row.neighbours.nearest_rival)
        });
        // It is a straight line, so it cannot share the column type of a network in minutes.
        let (name, size) = match (answer.map.network.space.is_globe(), answer.units) {
            (false, _) => ("To the road", None),
            (true, UnitSystem::Metric) => ("To the road (m)", Some(1.0)),
            (true, UnitSystem::Imperial) => ("To the road (ft)", Some(Distance::FOOT.0)),
        };
        self.add(name, ColumnKind::Number, Detail::Full, |row| {
            let gap = row.candidate(answer)?.to_road.value();
            Some(Cell::of(
                answer,
                Quantity::Number(size.map_or(gap, |size| (gap / size).round())),
            ))
        });
        let passed_over = words::passed_over(answer);
        self.add_text("Remark", Detail::Full, |row| {
            let lot = row.candidate(answer)?;
            match passed_over.iter().find(|(own, _)| own.rank == lot.rank) {
                Some((_, why)) => Some((*why).to_owned()),
                None => lot.remark().map(str::to_owned),
            }
        });
        self.add_text("Where", Detail::Full, |row| {
            Some(row.candidate(answer)?.location.name.clone())
        });
        if !answer.goal.goes_by_people() {
            // It is for those who know the method, so it comes late. A terminal has no other figure of the goal.
            let name = words::of_goal(answer.goal).labels().value;
            self.add_figure(name, Detail::Page, |row| {
                Some(answer.quantity(answer.goal.value(alone(answer, row)?.score)))
            });
        }
        let [x, y] = words::axes(answer);
        self.add(x, ColumnKind::Coordinate, Detail::Full, |row| {
            Some(Cell::coordinate(row.position.x))
        });
        self.add(y, ColumnKind::Coordinate, Detail::Full, |row| {
            Some(Cell::coordinate(row.position.y))
        });
    }
}

/// What a new store there would take, under a goal that is about that.
fn takings<'a>(answer: &'a Answer, row: &Compared) -> Option<&'a Takings> {
    if answer.goal.goes_by_tags() {
        return None;
    }
    Some(&row.location(answer)?.figures.as_ref()?.takings)
}

/// The site, unless it is a plan's store, which has no score of its own.
fn alone<'a>(answer: &'a Answer, row: &Compared) -> Option<&'a Location> {
    row.location(answer)
        .filter(|_| answer.found.plan.is_none() || row.candidate(answer).is_some())
}

/// The lot that a row is, or that a plan has `taken` for it.
fn lot_of<'a>(
    answer: &'a Answer,
    taken: &[&'a RatedCandidate],
    row: &Compared,
) -> Option<&'a RatedCandidate> {
    match row.subject {
        Subject::Site(_) => taken
            .iter()
            .copied()
            .find(|lot| lot.location.spot == row.spot),
        _ => row.candidate(answer),
    }
}
