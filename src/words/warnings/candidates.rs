//! What is amiss with the lots, a budget or a closing.

use crate::answer::Answer;
use crate::answer::{Exclusion, RatedCandidate};
use crate::base::quantity::Length;
use crate::base::wording::{counted, listed, same_letters, some_of};
use crate::study::{CandidateId, Warning, WarningKind};

pub fn far(answer: &Answer, far: &[(CandidateId, Length)]) -> Warning {
    let lots = || {
        far.iter()
            .filter_map(|&(id, gap)| Some((answer.study.data.candidates.get(id)?, gap)))
    };
    let names =
        some_of(lots().map(|(lot, gap)| format!("{} ({} off)", lot.name, answer.units.show(gap))));
    let message =
        format!("Far from every road, and so scored somewhere else: {names}. Check the position.");
    Warning::new(WarningKind::FarFromRoad, message).at(lots().next().map(|(lot, _)| lot.position))
}

pub fn filtered_out(answer: &Answer, count: usize) -> Warning {
    let candidates = &answer.study.data.candidates;
    let conditions = &answer.study.question.lot_conditions;
    let names: Vec<String> = conditions.iter().map(ToString::to_string).collect();
    let mut message = format!(
        "Left out for not meeting {}: {count} of {}.",
        listed(&names),
        counted(candidates.len(), "candidate")
    );
    let is_unknown = |lot: &&RatedCandidate| matches!(lot.exclusion, Some(Exclusion::Unknown(_)));
    let unknown = answer.found.candidates.iter().filter(is_unknown).count();
    if unknown > 0 {
        message += &format!(" Of those, {unknown} had no figure that could be read.");
    }
    let columns = candidates.columns();
    let is_known = |column: &str| {
        columns
            .iter()
            .chain(&["name", "cost"])
            .any(|own| same_letters(own, column))
    };
    if let Some(condition) = conditions
        .iter()
        .find(|condition| !is_known(condition.column()))
    {
        message += &format!(
            " They have no column “{}”; they have {}.",
            condition.column(),
            some_of(["name"].iter().chain(&columns))
        );
    }
    Warning::new(
        if count == candidates.len() {
            WarningKind::NoMatch
        } else {
            WarningKind::Guessed
        },
        message,
    )
}

pub fn unpriced(count: usize) -> Warning {
    Warning::new(
        WarningKind::NoPlan,
        format!(
            "Left out of the plan for having no price: {}.",
            counted(count, "candidate")
        ),
    )
}

/// `short` says how many stores the plan has, of those asked for.
pub fn budget_spent(answer: &Answer, short: &str) -> Warning {
    let currency = crate::words::Currency::of(answer);
    let budget = currency.show(answer.study.question.plan.budget.unwrap_or(0.0));
    let prices = answer
        .found
        .candidates
        .iter()
        .filter(|lot| lot.id.is_some() && lot.allowed)
        .filter_map(|lot| lot.cost);
    let message = match prices.min_by(f64::total_cmp) {
        _ if !answer.found.sites.is_empty() => {
            format!("{short}, since no further candidate fits the budget of {budget}.")
        }
        Some(least) => format!(
            "A budget of {budget} buys nothing: the cheapest candidate where a store may go costs {}.",
            currency.show(least)
        ),
        None => format!(
            "A budget of {budget} buys nothing, since no candidate where a store may go has a price."
        ),
    };
    Warning::new(WarningKind::NoPlan, message)
}

pub fn too_few_to_close(asked: usize, open: usize) -> Warning {
    let message = format!(
        "{} cannot be closed, since you have {open} open on the map.",
        counted(asked, "store")
    );
    Warning::new(WarningKind::CannotClose, message)
}

pub fn closing_without_people() -> Warning {
    let message = "The stores that lose least are found by their people, and there are none. Open a file of people.";
    Warning::new(WarningKind::CannotClose, message).flag("--people FILE")
}

pub fn unlike_mine(count: usize) -> Warning {
    let message = format!(
        "Left out of the plan by “Only sites like mine”: {}. Turn that off to weigh them all.",
        counted(count, "candidate")
    );
    Warning::new(WarningKind::NoPlan, message).flag("--like-mine 0")
}

pub fn others_stay_open(asked: usize, closed: usize) -> Warning {
    let message = format!(
        "Only {closed} of the {asked} asked for can close, since the other stores are moved or marked to stay."
    );
    Warning::new(WarningKind::CannotClose, message)
}
