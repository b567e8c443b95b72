//! Two scenarios side by side.

use super::assumptions::assumptions;
use super::figures::gain;
use super::goals::of_goal;
use super::plan::plan_summary;
use crate::answer::{Answer, Quantity};
use crate::base::quantity::Score;
use crate::base::wording::some_of;
use crate::engine::network::Position;
use crate::words::behind;

/// The assumptions that differ, by topic: what each of the two has that the other has not.
fn differences([ours, theirs]: [&Answer; 2]) -> Vec<(&'static str, [String; 2])> {
    let sides = [ours, theirs].map(assumptions);
    let mut topics: Vec<&'static str> = Vec::new();
    for &(topic, _) in sides
        .iter()
        .flatten()
        .filter(|(topic, _)| *topic != "Method")
    {
        if !topics.contains(&topic) {
            topics.push(topic);
        }
    }
    let sentences = |side: usize, topic: &str| -> Vec<&str> {
        let lines = sides[side].iter().filter(|(own, _)| *own == topic);
        lines
            .flat_map(|(_, line)| line.split_inclusive(". "))
            .map(str::trim)
            .collect()
    };
    let only_in = |side: usize, topic: &str| {
        let others = sentences(1 - side, topic);
        sentences(side, topic)
            .into_iter()
            .filter(|sentence| !others.contains(sentence))
            .collect::<Vec<_>>()
            .join(" ")
    };
    let pairs = topics
        .into_iter()
        .map(|topic| (topic, [0, 1].map(|side| only_in(side, topic))));
    let or_dash = |text: String| {
        if text.is_empty() {
            "–".to_owned()
        } else {
            text
        }
    };
    pairs
        .filter(|(_, pair)| pair[0] != pair[1])
        .map(|(topic, pair)| (topic, pair.map(or_dash)))
        .collect()
}

/// Where a scenario puts the store.
fn choice_of(answer: &Answer) -> String {
    match (answer.found.plan(), answer.found.sites.first()) {
        (Some(plan), Some(_)) => {
            let names = some_of(answer.found.sites.iter().map(|site| &site.name));
            format!("{} Where: {names}.", plan_summary(answer, plan))
        }
        (None, Some(best)) => best.name.clone(),
        (_, None) => "No site".to_owned(),
    }
}

/// What a scenario's plan is worth under another. Its stores open together, so they are rated together.
fn plan_under(answer: &Answer, other: &Answer) -> String {
    let name = &other.study.scenarios.name;
    let doors: Vec<Position> = answer
        .found
        .sites
        .iter()
        .map(|site| site.position)
        .collect();
    let Some((value, are_allowed)) = other.worth_together(&doors) else {
        return format!("“{name}” rates one site at a time, so it cannot rate this plan.");
    };
    let own = of_goal(other.goal).value(&gain(other, value));
    let mut text = format!("Under “{name}”: {own}");
    if let Some(best) = other.found.sites.first() {
        let theirs = if other.found.plan().is_some() {
            "plan"
        } else {
            "one site"
        };
        text += &format!(
            ", against {} with its own {theirs}",
            gain(other, other.goal.value(best.score).amount)
        );
    }
    text + if are_allowed {
        "."
    } else {
        ". Not all of them may go there."
    }
}

/// What a scenario's first site is worth under another.
fn worth_under(answer: &Answer, other: &Answer) -> String {
    if answer.found.plan().is_some() {
        return plan_under(answer, other);
    }
    let name = &other.study.scenarios.name;
    match answer
        .found
        .sites
        .first()
        .and_then(|site| other.worth_of(site.position))
    {
        None => format!("It cannot be rated under “{name}”."),
        Some((_, false)) => format!("No store may go there under “{name}”."),
        Some((gap, true)) if gap <= Score(0.0) => {
            format!("It is the best site under “{name}” too.")
        }
        Some((gap, true)) => format!("Under “{name}” it is {}.", standing(other, gap)),
    }
}

/// The rest of a scenario's shortlist, each with how far it is behind the other's best site.
fn rest_under(answer: &Answer, other: &Answer) -> String {
    // A plan's further stores are no alternatives to its first.
    if answer.found.plan().is_some() {
        return String::new();
    }
    let line = |(index, site): (usize, &crate::answer::Location)| {
        let worth = match other.worth_of(site.position) {
            Some((gap, true)) if gap <= Score(0.0) => "the best".to_owned(),
            Some((gap, true)) => standing(other, gap),
            _ => "not allowed".to_owned(),
        };
        format!("Site {}: {worth}.", index + 1)
    };
    answer
        .found
        .sites
        .iter()
        .enumerate()
        .take(10)
        .skip(1)
        .map(line)
        .collect::<Vec<_>>()
        .join(" ")
}

/// The rows of a comparison: where each puts the store, what that is worth under the other, and what differs.
pub fn side_by_side(pair @ [ours, theirs]: [&Answer; 2]) -> Vec<(&'static str, [String; 2])> {
    let results = [
        (
            if pair.iter().any(|answer| answer.found.plan().is_some()) {
                "New stores"
            } else {
                "Best site"
            },
            pair.map(choice_of),
        ),
        (
            "Under the other",
            [worth_under(ours, theirs), worth_under(theirs, ours)],
        ),
    ];
    let rest = (
        "Further sites",
        [rest_under(ours, theirs), rest_under(theirs, ours)],
    );
    results
        .into_iter()
        .chain(Some(rest).filter(|(_, texts)| texts.iter().any(|text| !text.is_empty())))
        .chain(differences(pair))
        .collect()
}

/// A gap that is a length must not read as the way between two sites.
fn standing(answer: &Answer, gap: Score) -> String {
    match answer.shortfall(gap) {
        Quantity::Length(length) => format!(
            "behind the best site, with a mean trip {} longer",
            answer.units.show(length)
        ),
        _ => format!("{} behind the best site", behind(answer, gap)),
    }
}
