//! The best sites, or a plan's stores, under a goal that does not go by tags.

use super::table::{Cell, ColumnKind, Detail, Table};
use crate::answer::{Answer, Location, Quantity};
use crate::base::quantity::Score;
use crate::base::wording::capitalised;
use crate::engine::market::{Side, Takings};
use crate::words;

/// A row for each of the answer's sites, in their order.
pub fn sites(answer: &Answer) -> Table {
    use ColumnKind::{Coordinate, Text, Whole};
    use Detail::{Full, Glance, Page};
    let sites: Vec<&Location> = answer.found.sites.iter().collect();
    let is_plan = answer.found.plan.is_some();
    let [x, y] = words::axes(answer);

    let mut table = Table::default();
    table.add(
        "#",
        Whole,
        Glance,
        (0..sites.len()).map(|index| Cell::whole(index + 1)),
    );
    table.add(
        if is_plan { "New store" } else { "Site" },
        Text,
        Glance,
        sites.iter().map(|site| Cell::text(&site.name)),
    );
    add_figures(&mut table, answer, &sites);
    if let [best, _, ..] = sites[..]
        && !is_plan
    {
        table.add(
            "Behind the best",
            answer.shortfall(Score(0.0)).into(),
            Page,
            sites
                .iter()
                .map(|site| Cell::behind(answer, site.score - best.score)),
        );
    }
    table.add(
        x,
        Coordinate,
        Full,
        sites.iter().map(|site| Cell::coordinate(site.position.x)),
    );
    table.add(
        y,
        Coordinate,
        Full,
        sites.iter().map(|site| Cell::coordinate(site.position.y)),
    );
    table
}

/// What the people make of each site, and how it stands beside the own ones.
fn add_figures(table: &mut Table, answer: &Answer, sites: &[&Location]) {
    use Detail::{Glance, Page};
    let goal = words::of_goal(answer.goal);
    let of_takings = |figure: &dyn Fn(&Takings) -> Option<Quantity>| {
        let cell = |site: &&Location| {
            Cell::of(
                answer,
                site.figures
                    .as_ref()
                    .and_then(|figures| figure(&figures.takings)),
            )
        };
        sites.iter().map(cell).collect::<Vec<_>>().into_iter()
    };
    if answer.population.is_some() {
        table.add(
            capitalised(answer.noun()),
            ColumnKind::People,
            Page,
            of_takings(&|takings| Some(Quantity::People(goal.people(takings)))),
        );
        if answer.goal.goes_by_people() {
            let gain = |amount| answer.quantity(answer.goal.amount(amount));
            table.add(
                goal.labels().gain,
                gain(0.0).into(),
                Glance,
                of_takings(&|takings| takings.gain.map(gain)),
            );
        } else {
            table.add(
                "Customers",
                ColumnKind::People,
                Page,
                of_takings(&|takings| Some(Quantity::People(takings.customers()))),
            );
        }
    }
    add_like_mine(
        table,
        if answer.goal.is_learnt() {
            Glance
        } else {
            Page
        },
        sites,
    );
    if answer.population.is_some() && answer.stores_of(Side::Own).next().is_some() {
        table.add(
            "From yours",
            ColumnKind::People,
            Page,
            of_takings(&|takings| Some(Quantity::People(takings.from_own))),
        );
    }
}

/// "25 of 33", where the own sites have been learnt from.
fn add_like_mine(table: &mut Table, detail: Detail, sites: &[&Location]) {
    if sites.iter().any(|site| site.like_mine().is_some()) {
        let cell = |site: &&Location| Cell {
            text: words::like_mine(site).unwrap_or_default(),
            number: site.like_mine(),
        };
        table.add(
            "As good as",
            ColumnKind::Share,
            detail,
            sites.iter().map(cell),
        );
    }
}
