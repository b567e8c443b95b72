//! What is said of a budget.

use super::money::Currency;
use crate::answer::{Answer, RatedCandidate};
use crate::base::wording::{counted, some_of};
use crate::engine::planning::fits;

/// The budget and what the plan spends of it.
fn account(answer: &Answer) -> Option<(f64, f64)> {
    let budget = answer.study.question.plan.budget?;
    answer.found.plan()?;
    Some((
        budget,
        answer
            .planned_lots()
            .iter()
            .filter_map(|lot| lot.cost)
            .sum(),
    ))
}

/// "The 3 lots cost 41,000 of a budget of 45,000."
pub fn spending(answer: &Answer) -> Option<String> {
    let (budget, spent) = account(answer)?;
    let cost = match answer.found.sites.len() {
        1 => "The candidate costs".to_owned(),
        count => format!("The {} cost", counted(count, "candidate")),
    };
    Some(format!(
        "{cost} {} of a budget of {}.",
        Currency::of(answer).show(spent),
        Currency::of(answer).show(budget)
    ))
}

/// The lots that rank above one of the plan's and are not in it, each with why.
pub fn passed_over(answer: &Answer) -> Vec<(&RatedCandidate, &'static str)> {
    let taken = answer.planned_lots();
    let Some(last) = taken.iter().max_by_key(|lot| lot.rank) else {
        return Vec::new();
    };
    let account = account(answer);
    let why = |lot: &RatedCandidate| match (account, lot.cost) {
        (Some(_), None) => "unpriced",
        (Some((budget, _)), Some(cost)) if !fits(cost, budget) => "over the whole budget",
        (Some((budget, spent)), Some(cost))
            if !fits(cost, budget - spent + last.cost.unwrap_or(0.0)) =>
        {
            "too costly beside the chosen"
        }
        _ => "too near a chosen candidate",
    };
    let higher = answer
        .found
        .candidates
        .iter()
        .filter(|lot| lot.id.is_some() && lot.rank < last.rank);
    higher
        .filter(|lot| taken.iter().all(|own| own.id != lot.id))
        .map(|lot| (lot, why(lot)))
        .collect()
}

/// The same in a sentence for each reason.
pub fn why_passed_over(answer: &Answer) -> Vec<String> {
    let mut by_reason: Vec<(&str, Vec<&str>)> = Vec::new();
    for (lot, why) in passed_over(answer) {
        match by_reason.iter_mut().find(|(known, _)| *known == why) {
            Some((_, names)) => names.push(&lot.name),
            None => by_reason.push((why, vec![&lot.name])),
        }
    }
    by_reason
        .into_iter()
        .map(|(why, names)| format!("Ranked higher, but {why}: {}.", some_of(names)))
        .collect()
}
