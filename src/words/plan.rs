//! What is said of a plan.

use super::people::{by_travel, gain};
use crate::answer::Answer;
use crate::base::quantity::People;
use crate::base::wording::counted;
use crate::engine::market::Goal;
use crate::engine::planning::StorePlan;

/// A bound that leaves more room than this says nothing.
const LOOSEST: f64 = 0.35;

/// What the stores come to together, as they stand on the map.
pub fn plan_summary(answer: &Answer, plan: &StorePlan) -> String {
    let value = answer
        .sites
        .first()
        .map_or(plan.value, |site| answer.goal.value(site.score));
    let more = People(value - plan.before.unwrap_or(0.0));
    let (start, ending) = match plan.spots.len() {
        0 => return "No new store would gain anything.".to_owned(),
        1 => ("The new store".to_owned(), ["es", "s"]),
        count => (
            format!("Together, the {}", counted(count, "new store")),
            ["", ""],
        ),
    };
    let within = answer
        .reach
        .map(|reach| format!(" within {}", by_travel(answer, reach)))
        .unwrap_or_default();
    let has_others = plan.before.is_some_and(|before| before > 0.0);
    let [reach, other] = ending;
    match (answer.goal, plan.before) {
        (Goal::Trips, Some(before)) => format!(
            "{start} cut{other} the mean trip from {} to {}.",
            gain(answer, before),
            gain(answer, value)
        ),
        (Goal::Trips, None) => format!(
            "{start} give{other} a mean trip of {}.",
            gain(answer, value)
        ),
        (Goal::Share, _) => format!(
            "{start} win{other} about {more}{} customers.",
            if has_others { " more" } else { "" }
        ),
        _ => format!(
            "{start} reach{reach} {more}{} people{within}.",
            if has_others { " more" } else { "" }
        ),
    }
}

/// How close to the best the plan is, or what moving one of its stores has lost.
pub fn plan_bound(answer: &Answer, plan: &StorePlan) -> String {
    if let Some((index, _)) = answer.study.question.plan.moved
        && let Some(site) = answer.sites.get(index)
    {
        let loss = site.score - answer.goal.score(plan.value);
        let (verb, noun) = match (answer.goal.counts_people(), loss.0 >= 0.0) {
            (true, true) => (
                "loses",
                if answer.goal == Goal::Share {
                    " customers"
                } else {
                    " people"
                },
            ),
            (true, false) => ("gains", ""),
            (false, true) => ("lengthens the mean trip by", ""),
            (false, false) => ("shortens the mean trip by", ""),
        };
        return format!(
            "Moving store {} there {verb} {}{noun}.",
            index + 1,
            gain(answer, loss.0.abs())
        );
    }
    let among = match (answer.study.question.plan.only_candidates, plan.locked) {
        (true, _) => " among your candidates",
        (false, 0) => "",
        (false, _) => " around the locked stores",
    };
    let bound = match plan.gap() {
        gap if gap < 1e-6 => format!("No plan{among} is better."),
        // Rounding up keeps the claim true.
        gap if gap <= LOOSEST => format!(
            "It is within {}% of the best possible{among}.",
            (gap * 1000.0).ceil() / 10.0
        ),
        _ if plan.is_finished => "No swap of one store improves it.".to_owned(),
        _ => String::new(),
    };
    let state = match (plan.is_finished, answer.is_provisional) {
        (true, _) => "",
        (false, true) => "This is a first plan.",
        (false, false) => "The search was stopped early.",
    };
    format!("{state} {bound}").trim().to_owned()
}

/// What the last store adds, and what one more would, where the curve has both.
pub fn one_more(answer: &Answer, plan: &StorePlan) -> Option<String> {
    let count = plan.spots.len();
    let value = |stores: usize| match stores {
        0 => plan.before,
        _ => plan
            .curve
            .iter()
            .find(|point| point.0 == stores)
            .map(|point| point.1),
    };
    let step = |to: usize| {
        Some(gain(
            answer,
            (value(to)? - value(to.checked_sub(1)?)?).abs(),
        ))
    };
    let verb = if answer.goal.counts_people() {
        "gain"
    } else {
        "save"
    };
    Some(format!(
        "The last store {verb}s {}, and one more would {verb} {}.",
        step(count)?,
        step(count + 1)?
    ))
}

/// How to read [`plan_row`].
pub fn plan_key(answer: &Answer) -> String {
    format!(
        "“{}” is what the plan would lose without that store. Where stores compete for the same people, the column adds up to less than the whole.",
        super::people::gain_header(answer)
    )
}

/// The headers of [`plan_row`].
pub fn plan_headers(answer: &Answer) -> [&'static str; 3] {
    ["People", super::people::gain_header(answer), "From yours"]
}

/// A new store's people, its gain, and what it takes from the chain's others. Under `trips`, its people are those it serves.
pub fn plan_row(answer: &Answer, site: &crate::answer::Location) -> [String; 3] {
    let Some(takings) = site.figures.as_ref().map(|figures| &figures.takings) else {
        return Default::default();
    };
    let people = if answer.goal == Goal::Trips {
        takings.customers()
    } else {
        takings.people
    };
    [
        people.to_string(),
        takings
            .gain
            .map_or_else(|| "–".to_owned(), |own| gain(answer, own)),
        if super::people::has_own_stores(answer) {
            takings.from_own.to_string()
        } else {
            "–".to_owned()
        },
    ]
}
