//! What is said of a plan.

use super::figures::{by_travel, gain, has_own_stores};
use super::goals::{PlanSubject, of_goal};
use super::site::sentences::behind_key;
use crate::answer::{Answer, Basis, Planned};
use crate::base::wording::capitalised;
use crate::engine::market::Side;
use crate::engine::planning::StorePlan;

/// A bound that leaves more room than this reads as gain left on the table, which it is not.
const LOOSEST: f64 = 0.05;

/// What the stores come to together, as they stand on the map.
pub fn plan_summary(answer: &Answer, plan: &StorePlan) -> String {
    if let Some(text) = super::own_stores::best_move(answer) {
        return text;
    }
    if plan.spots.is_empty() {
        return "No new store would gain anything.".to_owned();
    }
    of_goal(answer.goal).plan_result(answer, PlanSubject(plan.spots.len()), plan)
}

/// How close to the best the plan is, or what moving one of its stores has lost.
pub fn plan_bound(answer: &Answer, plan: &Planned) -> String {
    if let Some((store, before)) = plan.dragged {
        let loss = answer.goal.score(plan.value) - answer.goal.score(before);
        let change = of_goal(answer.goal).change(&gain(answer, loss.0.abs()), loss.0 >= 0.0);
        return format!("Moving store {} there {change}.", store + 1);
    }
    if let Basis::Likeness(_) = answer.basis() {
        return "Each was chosen with those before it counting as yours.".to_owned();
    }
    let among = match (answer.study.question.plan.only_candidates, plan.locked) {
        (true, _) => " among the allowed candidates",
        (false, 0) => "",
        (false, _) => " around the locked stores",
    };
    let bound = match plan.gap() {
        gap if gap < 1e-6 => format!("No plan{among} is better."),
        // Rounding up keeps the claim true.
        gap if gap < LOOSEST => format!(
            "By this goal it is within {}% of the best possible{among}.",
            (gap * 1000.0).ceil() / 10.0
        ),
        _ if plan.is_finished => "The search found no better plan.".to_owned(),
        _ => String::new(),
    };
    let state = match (plan.is_finished, plan.is_first) {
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
    let step = gain(answer, (value(count + 1)? - value(count)?).abs());
    let verb = if answer.goal.is_more_better() {
        "gain"
    } else {
        "save"
    };
    Some(format!("One more store would {verb} {step}."))
}

/// How to read the table of sites.
pub fn plan_key(answer: &Answer) -> String {
    let mut sentences = Vec::new();
    match answer.basis() {
        Basis::Tags => return behind_key(answer).to_owned(),
        Basis::People(_) if answer.found.plan().is_some() => sentences.push(format!(
            "“{}” is what each store adds to those above it.",
            of_goal(answer.goal).labels().gain
        )),
        Basis::Likeness(_) if answer.population.is_some() => {
            let rivals = if answer.stores_of(Side::Rival).next().is_some() {
                ""
            } else {
                ", with no rivals marked"
            };
            sentences.push(format!(
                "“Customers” is an estimate from distance alone{rivals}, and no forecast of sales."
            ));
        }
        Basis::People(_) | Basis::Likeness(_) => {}
    }
    if answer.found.plan().is_none() {
        sentences.push(behind_key(answer).to_owned());
    }
    if let Some(reach) = answer
        .population
        .as_ref()
        .and_then(|population| population.reach)
    {
        sentences.push(format!(
            "“{}” are those within {}.",
            capitalised(answer.noun()),
            by_travel(answer, reach)
        ));
        if has_own_stores(answer) {
            sentences.push(
                "“Cannibalisation” counts those who would otherwise use another of your stores."
                    .to_owned(),
            );
        }
    }
    if answer
        .found
        .sites
        .iter()
        .any(|site| site.like_mine().is_some())
    {
        sentences.push(
            "“As good as your stores” compares the sites by their shops, people and road."
                .to_owned(),
        );
    }
    sentences.join(" ")
}
