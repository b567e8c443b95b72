//! What is said of a site's people. They are estimates from distance alone, and never a forecast.

use super::figures::store_name;
use super::goals::{CustomerSource, of_goal};
use crate::answer::Answer;
use crate::base::quantity::People;
use crate::engine::market::{Capture, Side};
use crate::study::SiteRef;

/// The caveat that goes with every figure of a goal that counts people.
pub const ESTIMATES: &str = "These are estimates from distance alone.";

/// A site's customers, by where they went before. They add up to all of them.
pub fn sources(answer: &Answer, capture: &Capture) -> Vec<CustomerSource> {
    of_goal(answer.goal).sources(capture)
}

/// A store that loses customers to a site.
pub struct Loser {
    /// Its name.
    pub name: String,
    /// Whose it is.
    pub side: Side,
    /// Its number among the answer's stores, unless it is one of the plan's.
    pub existing: Option<usize>,
    /// What it loses.
    pub people: People,
}

/// The `most` stores of each side that lose most, the analyst's own first.
pub fn losers(answer: &Answer, capture: &Capture, most: usize) -> Vec<Loser> {
    let loser = |&(number, people): &(usize, People)| match answer.stores.get(number) {
        Some(existing) => Loser {
            name: store_name(answer, existing.key),
            side: existing.store.side,
            existing: Some(number),
            people,
        },
        None => Loser {
            name: answer.site_name(SiteRef::Shortlist(number - answer.stores.len())),
            side: Side::Own,
            existing: None,
            people,
        },
    };
    let all = || {
        capture
            .losers
            .iter()
            .take_while(|(_, people)| people.0 >= 1.0)
            .map(loser)
    };
    [Side::Own, Side::Rival]
        .into_iter()
        .flat_map(|side| all().filter(move |loser| loser.side == side).take(most))
        .collect()
}

/// "It takes 310 from KFC, 12 Main St, the most from any store of yours."
pub(super) fn greatest_loss(answer: &Answer, capture: &Capture) -> Option<String> {
    if !answer.goal.has_rivals() {
        return None;
    }
    let loser = losers(answer, capture, 1)
        .into_iter()
        .find(|loser| loser.side == Side::Own)?;
    Some(format!(
        "It takes {} from {}, the most from any store of yours.",
        loser.people, loser.name
    ))
}

/// What the map says of the road under the pointer, in a few lines.
pub fn at_a_glance(answer: &Answer, capture: &Capture) -> Vec<String> {
    let mut lines = Vec::new();
    if let Some(reach) = answer
        .population
        .as_ref()
        .and_then(|population| population.reach)
    {
        lines.push(format!(
            "{} {} within {}",
            capture.people,
            answer.noun(),
            answer.units.show(reach)
        ));
    }
    lines.extend(of_goal(answer.goal).at_a_glance(answer, capture));
    if answer.goal.has_rivals() {
        for loser in losers(answer, capture, 1) {
            lines.push(format!("−{} at {}", loser.people, loser.name));
        }
    }
    lines
}
