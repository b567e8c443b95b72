//! The columns of the table of sites, in their order.

use rayon::prelude::*;

use super::header;
use super::table::{Cell, ColumnKind, Detail, Table};
use crate::answer::{Answer, Basis, Decision, Location, Merit, Quantity, RatedCandidate, Reasons};
use crate::base::quantity::{Distance, Length, Score, UnitSystem};
use crate::base::wording::{capitalised, has_word, humanised};
use crate::compare::{Compared, Comparison, Ranking, Ring, Subject};
use crate::engine::market::{Capture, Side};
use crate::study::{Role, SiteRef, Status};
use crate::words;

/// The first columns say which site a row is, and go with any choice of the others.
pub const NAMING_COLUMNS: usize = 2;

/// A row for each of the comparison's, under the columns that there is `room` for.
pub fn table_of(answer: &Answer, comparison: &Comparison, room: Detail) -> Table {
    let mut builder = Builder {
        answer,
        comparison,
        room,
        table: Table::default(),
    };
    builder.names();
    match answer.basis() {
        Basis::Tags => builder.by_tags(),
        Basis::People(_) => builder.by_people(),
        Basis::Likeness(_) => builder.by_likeness(),
    }
    builder.reviews();
    builder.standing();
    builder.costs();
    builder.existing_stores();
    builder.own_columns();
    builder.rings();
    builder.whereabouts();
    builder.table
}

struct Builder<'a> {
    answer: &'a Answer,
    comparison: &'a Comparison,
    /// A column of more detail is left out.
    room: Detail,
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
        if detail > self.room {
            return;
        }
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
        self.add_text("#", Detail::Name, |row| match row.subject {
            Subject::Site(index) => Some((index + 1).to_string()),
            _ => words::letter_of(answer, row.candidate(answer)?),
        });
        self.add_text("Site", Detail::Name, |row| {
            Some(match (row.store(), row.candidate(answer)) {
                (Some(key), _) => words::store_name(answer, key),
                (_, Some(area)) if area.id.is_none() => format!("Best of {}", area.name),
                (_, Some(lot)) => lot.name.clone(),
                _ => row.location(answer)?.name.clone(),
            })
        });
        // In a table of the best sites alone, that goes without saying.
        if self.comparison.rows.len() == answer.found.sites.len() {
            return;
        }
        let taken = answer.planned_lots();
        self.add_text(header::WHAT, Detail::Page, |row| {
            let what = match (row.store(), row.candidate(answer)) {
                (Some(key), _) if answer.store_to_move() == Some(key) => "To move",
                (Some(key), _) if answer.is_closed(key) => "To close",
                (Some(key), _) if answer.is_moved(key) => "My store, moved",
                (Some(_), _) => "My store",
                (_, Some(lot)) if taken.iter().any(|own| own.rank == lot.rank) => {
                    "Candidate, chosen"
                }
                (_, Some(_)) => "Candidate",
                _ if answer.found.plan().is_some() => "New store",
                _ => "Best site",
            };
            Some(what.to_owned())
        });
        self.add(header::RANK, ColumnKind::Whole, Detail::Page, |row| {
            Some(Cell::whole(
                row.candidate(answer).filter(|lot| lot.allowed)?.rank,
            ))
        });
        self.add_text(header::RULED_OUT, Detail::Page, |row| {
            row.candidate(answer)?.remark()
        });
    }

    /// The analyst's own word on each candidate, once there is any.
    fn reviews(&mut self) {
        let answer = self.answer;
        let lots = &answer.study.data.candidates;
        let review = |row: &Compared| Some(&lots.get(row.candidate(answer)?.id?)?.review);
        if lots.iter().any(|(_, lot)| lot.review.status != Status::New) {
            self.add_text(header::STATUS, Detail::Page, |row| {
                Some(review(row)?.status.label().to_owned())
            });
        }
        self.add_text("My note", Detail::Page, |row| {
            Some(review(row)?.note.clone())
        });
    }

    fn add_money(&mut self, name: String, amount: impl Fn(&'a Compared) -> Option<f64>) {
        let currency = words::Currency::of(self.answer);
        self.add(name, ColumnKind::Money, Detail::Page, |row| {
            amount(row).map(|amount| Cell {
                text: currency.show(amount),
                number: Some(amount),
            })
        });
    }

    /// What is near each best site, and how far it is from a place to avoid.
    fn by_tags(&mut self) {
        let answer = self.answer;
        // Explaining a site takes a pass over the map.
        if self.room >= Detail::Page {
            let sites = (0..answer.found.sites.len()).into_par_iter();
            let explained: Vec<Option<Reasons>> = sites
                .map(|index| answer.explain(SiteRef::Shortlist(index)))
                .collect();
            let reasons = |row: &Compared| match row.subject {
                Subject::Site(index) => explained[index].as_ref(),
                Subject::Candidate(_) | Subject::Store(_) => None,
            };
            let [near, avoided] = words::shortlist_headers(answer);
            if words::counts_places(answer) {
                self.add(near, ColumnKind::Whole, Detail::Page, |row| {
                    Some(Cell::whole(words::within_reach(answer, reasons(row)?).0))
                });
            } else {
                self.add_figure(near, Detail::Page, |row| {
                    reasons(row)?
                        .mean_distance(Role::Positive)
                        .map(Quantity::Length)
                });
            }
            self.add_figure(avoided, Detail::Page, |row| {
                Some(Quantity::Length(reasons(row)?.nearest_avoided?.1))
            });
        }
        self.people_in_reach();
        self.add_figure(header::CUSTOMERS, Detail::Page, |row| {
            Some(Quantity::People(row.patronage.as_ref()?.customers))
        });
        self.behind_the_best(Detail::Glance);
        self.like_mine(Detail::Page);
    }

    fn by_likeness(&mut self) {
        self.like_mine(Detail::Glance);
        self.customers();
        self.behind_the_best(Detail::Page);
    }

    fn by_people(&mut self) {
        self.customers();
        self.behind_the_best(Detail::Page);
        self.like_mine(Detail::Page);
    }

    fn people_in_reach(&mut self) {
        let answer = self.answer;
        if answer
            .population
            .as_ref()
            .is_some_and(|population| population.reach.is_some())
        {
            self.add_figure(capitalised(answer.noun()), Detail::Page, |row| {
                let of_store = row.patronage.as_ref().map(|patronage| patronage.people);
                of_store
                    .or_else(|| Some(row.location(answer)?.figures.as_ref()?.capture.people))
                    .map(Quantity::People)
            });
        }
    }

    /// What each would bring: in all, and net of what it takes from the chain's other stores.
    fn customers(&mut self) {
        let answer = self.answer;
        let goal = answer.goal.for_existing_stores();
        self.people_in_reach();
        self.add_figure(
            if goal.has_rivals() {
                header::CUSTOMERS
            } else {
                header::NEAREST_FOR
            },
            Detail::Page,
            |row| {
                let of_store = row.patronage.as_ref().map(|patronage| patronage.customers);
                of_store
                    .or(capture(answer, row).map(Capture::customers))
                    .map(Quantity::People)
            },
        );
        if answer.stores_of(Side::Own).next().is_some() {
            self.add_figure(header::CANNIBALISATION, Detail::Page, |row| {
                Some(Quantity::People(capture(answer, row)?.from_own))
            });
        }
        self.add_figure(words::of_goal(goal).labels().gain, Detail::Glance, |row| {
            Some(answer.quantity(goal.amount(capture(answer, row)?.gain?)))
        });
        if goal.has_rivals() && answer.stores_of(Side::Rival).next().is_some() {
            self.add_figure("From rivals", Detail::Full, |row| {
                Some(Quantity::People(capture(answer, row)?.from_rivals))
            });
        }
    }

    fn like_mine(&mut self, detail: Detail) {
        let answer = self.answer;
        self.add(header::LIKE_MINE, ColumnKind::Share, detail, |row| {
            let site = row.location(answer)?;
            Some(Cell {
                text: words::like_mine(site)?,
                number: site.like_mine(),
            })
        });
    }

    fn behind_the_best(&mut self, detail: Detail) {
        let answer = self.answer;
        let has_alternatives = answer.found.sites.len() > 1
            || self
                .comparison
                .rows
                .iter()
                .any(|row| row.candidate(answer).is_some());
        // A plan's stores all carry the whole plan's score.
        if let (Decision::Shortlist(_), [best, ..]) =
            (&answer.found.decision, &answer.found.sites[..])
            && has_alternatives
        {
            self.add(
                header::BEHIND,
                answer.shortfall(Score(0.0)).into(),
                detail,
                |row| {
                    Some(Cell::behind(
                        answer,
                        row.location(answer)?.score - best.score,
                    ))
                },
            );
        }
    }

    /// How each candidate stands among all the roads. Every best site would have 99%.
    fn standing(&mut self) {
        let answer = self.answer;
        if self
            .comparison
            .rows
            .iter()
            .any(|row| row.candidate(answer).is_some())
            && let Some(ranking) = Ranking::of(answer)
        {
            self.add_figure(header::BEATS_ROADS, Detail::Page, |row| {
                Some(Quantity::Share(
                    ranking.beats(row.candidate(answer)?.location.score),
                ))
            });
        }
    }

    fn costs(&mut self) {
        let answer = self.answer;
        let taken = answer.planned_lots();
        let cost = |row: &Compared| lot_of(answer, &taken, row)?.cost;
        self.add_money(header::COST.to_owned(), cost);
        let (name, size) = if answer.goal.for_existing_stores().is_more_better() {
            let whom = if answer.goal.for_existing_stores().has_rivals() {
                "net new customer"
            } else {
                "person reached"
            };
            (format!("Cost per {whom}"), 1.0)
        } else {
            let (unit, size) = answer.units.large_unit(answer.map.network.unit);
            (
                format!(
                    "Cost per {} saved",
                    if unit.is_empty() { "unit" } else { unit }
                ),
                size,
            )
        };
        self.add_money(name, |row| {
            let gain = capture(answer, row)?.gain? / size;
            // Less than half a person is shown as none.
            (gain >= 0.5).then_some(cost(row)? / gain)
        });
    }

    fn existing_stores(&mut self) {
        let answer = self.answer;
        let goal = answer.goal.for_existing_stores();
        if let Some(sales) = &self.comparison.sales {
            self.add_money(capitalised(&sales.column), |row| {
                sales.of_store(row.store()?)
            });
        }
        self.add_figure(header::LOSS, Detail::Page, |row| {
            Some(answer.quantity(goal.amount(row.patronage.as_ref()?.loss?)))
        });
        self.add_text(header::DIVERSIONS, Detail::Page, |row| {
            Some(words::diversions_by_side(answer, row.patronage.as_ref()?))
        });
    }

    /// The columns of the lots' file. One that is mostly numbers sorts as numbers.
    fn own_columns(&mut self) {
        let answer = self.answer;
        let lots = &answer.study.data.candidates;
        let taken = answer.planned_lots();
        for column in lots.columns() {
            let candidate = |row: &Compared| lots.get(lot_of(answer, &taken, row)?.id?);
            let filled: Vec<_> = self
                .comparison
                .rows
                .iter()
                .filter_map(candidate)
                .filter_map(|lot| Some((lot, lot.field(column).filter(|cell| !cell.is_empty())?)))
                .collect();
            if filled
                .iter()
                .all(|(lot, _)| lot.cost == lot.amounts.get(column))
                && filled.iter().any(|(lot, _)| lot.cost.is_some())
            {
                // It is the column of costs, which the table has already.
                continue;
            }
            let numbers = filled
                .iter()
                .filter(|(lot, _)| lot.amounts.get(column).is_some())
                .count();
            let is_numeric = 2 * numbers > filled.len()
                && !filled.iter().any(|(_, cell)| is_code(cell))
                && !has_word(
                    column,
                    &["id", "apn", "parcel", "zip", "postcode", "phone", "ref"],
                );
            let kind = if is_numeric {
                ColumnKind::Number
            } else {
                ColumnKind::Text
            };
            self.add(humanised(column), kind, Detail::Page, |row| {
                let lot = candidate(row)?;
                let number = if is_numeric {
                    lot.amounts.get(column)
                } else {
                    None
                };
                Some(Cell {
                    text: lot.field(column)?.to_owned(),
                    number,
                })
            });
        }
    }

    fn rings(&mut self) {
        let answer = self.answer;
        let comparison = self.comparison;
        let currency = words::Currency::of(answer);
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
                let mut cell = Cell::of(answer, Quantity::People(ring.counts[count]));
                if ring.is_rough(answer) {
                    cell.text += " (rough)";
                }
                cell
            });
        }
        for (mean, name) in comparison.means.iter().enumerate() {
            add(&words::average_of(name), ColumnKind::Number, &|ring| {
                ring.mean(mean)
                    .map(|mean| Cell {
                        text: currency.show_mean(name, mean),
                        number: Some(mean),
                    })
                    .unwrap_or_default()
            });
        }
        for (group, name) in comparison.tagged_groups.iter().enumerate() {
            add(name, ColumnKind::Whole, &|ring| {
                Cell::whole(ring.as_scored[group])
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
        self.add_figure(header::NEAREST_OWN, Detail::Full, |row| {
            way(row.neighbours.nearest_own)
        });
        self.add_figure(header::NEAREST_RIVAL, Detail::Full, |row| {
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
            passed_over
                .iter()
                .find(|(own, _)| own.rank == lot.rank)
                .map(|(_, why)| (*why).to_owned())
        });
        self.add_text(header::WHERE, Detail::Full, |row| {
            Some(row.candidate(answer)?.location.name.clone())
        });
        if !matches!(answer.basis(), Basis::People(_)) {
            // It is for those who know the method, so it comes late.
            let name = words::of_goal(answer.goal).labels().value;
            self.add_figure(name, Detail::Full, |row| {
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

/// A leading zero marks a code, and so do more digits than a spreadsheet's number keeps.
fn is_code(cell: &str) -> bool {
    cell.bytes().all(|byte| byte.is_ascii_digit())
        && (cell.len() > 15 || (cell.len() > 1 && cell.starts_with('0')))
}

/// What a new store there would take, under a goal that is about that.
fn capture<'a>(answer: &'a Answer, row: &Compared) -> Option<&'a Capture> {
    let site = row.location(answer)?;
    match site.merit {
        Merit::Nearness => None,
        Merit::Customers(_) | Merit::Likeness(_) => Some(&site.figures.as_ref()?.capture),
    }
}

/// The site, unless it is a plan's store, which has no score of its own.
fn alone<'a>(answer: &'a Answer, row: &Compared) -> Option<&'a Location> {
    match (row.subject, &answer.found.decision) {
        (Subject::Site(_), Decision::Plan(_)) => None,
        _ => row.location(answer),
    }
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
