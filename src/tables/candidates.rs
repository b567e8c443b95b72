//! The analyst's lots, by rank.

use super::sites::add_like_mine;
use super::table::{Cell, ColumnKind, Detail, Table};
use crate::answer::{Answer, Quantity, RatedCandidate};
use crate::base::quantity::Score;
use crate::words;

/// A row for each of the answer's candidates, in their order.
pub fn candidates(answer: &Answer) -> Table {
    use ColumnKind::{Coordinate, Number, Text, Whole};
    use Detail::{Full, Page};
    let lots = || answer.found.candidates.iter();
    let value = |score| answer.quantity(answer.goal.value(score));

    let [x, y] = words::axes(answer);

    let mut table = Table::default();
    table.add("Rank", Whole, Page, lots().map(|lot| Cell::whole(lot.rank)));
    table.add(
        "Candidate",
        Text,
        Page,
        lots().map(|lot| Cell::text(candidate_label(answer, lot))),
    );
    table.add(
        words::of_goal(answer.goal).labels().value,
        value(Score(0.0)).into(),
        Page,
        lots().map(|lot| Cell::of(answer, value(lot.location.score))),
    );
    table.add(
        "Behind",
        answer.shortfall(Score(0.0)).into(),
        Page,
        lots().map(|lot| Cell::behind(answer, lot.gap)),
    );
    add_like_mine(
        &mut table,
        Page,
        &lots().map(|lot| &lot.location).collect::<Vec<_>>(),
    );
    table.add(
        "Cost",
        Number,
        Page,
        lots().map(|lot| Cell::of(answer, lot.cost.map(Quantity::Number))),
    );
    table.add(
        "Remark",
        Text,
        Page,
        lots().map(|lot| Cell::text(lot.remark().unwrap_or_default())),
    );
    table.add(
        x,
        Coordinate,
        Full,
        lots().map(|lot| Cell::coordinate(lot.location.position.x)),
    );
    table.add(
        y,
        Coordinate,
        Full,
        lots().map(|lot| Cell::coordinate(lot.location.position.y)),
    );
    table.add(
        "Where",
        Text,
        Full,
        lots().map(|lot| Cell::text(&lot.location.name)),
    );
    table
}

/// A lot's letter on the map and its name, or for an area, "Best of" it.
fn candidate_label(answer: &Answer, lot: &RatedCandidate) -> String {
    match words::letter_of(answer, lot) {
        Some(letter) => format!("{letter}   {}", lot.name),
        None => format!("Best of {}", lot.name),
    }
}
