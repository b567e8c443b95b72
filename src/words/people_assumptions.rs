//! What an answer assumes of people, stores and plans.

use super::figures::percent;
use crate::answer::Answer;
use crate::base::quantity::Length;
use crate::base::wording::{counted, grouped, listed, number};
use crate::engine::market::Side;

/// Each under its topic.
pub fn lines(answer: &Answer) -> Vec<(&'static str, String)> {
    let mut lines = Vec::new();
    if !answer.goal.goes_by_tags() {
        lines.push(("Goal", format!("{}.", answer.goal.label())));
    }
    if let Some(population) = &answer.population {
        let synthetic = if answer
            .study
            .data
            .homes
            .as_ref()
            .is_some_and(|homes| homes.synthetic)
        {
            "synthetic "
        } else {
            ""
        };
        lines.push((
            "People",
            format!(
                "{} {synthetic}{}, counted at {}.",
                population.total.in_full(),
                population.noun,
                counted(population.homes, "point")
            ),
        ));
    }
    if let Some(pull) = answer.people_pull() {
        lines.push((
            "People",
            format!(
                "People count as places to be near, with an influence of {} to 1,000 people.",
                number(pull.weight)
            ),
        ));
    }
    for side in [Side::Own, Side::Rival] {
        let count = answer.as_it_is().0.of(side).count();
        let names: Vec<String> = answer
            .study
            .question
            .groups
            .of_side(side)
            .map(|selector| selector.name())
            .collect();
        if count > 0 {
            lines.push((
                side.label(),
                format!("{} ({}).", listed(&names), grouped(count)),
            ));
        }
    }
    let is_a_move = answer.store_to_move().is_some();
    if is_a_move {
        lines.push(("Move", "Each store that may close was tried at its best new site. The move that gains most is shown.".to_owned()));
    } else {
        lines.extend(closed(answer).map(|line| ("Closed", line)));
    }
    lines.extend(model(answer));
    lines.extend(pull(answer).map(|line| ("Pull", line)));
    if !is_a_move {
        lines.extend(plan(answer).map(|line| ("Plan", line)));
    }
    lines
}

fn pull(answer: &Answer) -> Option<String> {
    if !answer.goal.has_rivals() {
        return None;
    }
    let huff = answer.population.as_ref()?.market.huff;
    let network = &answer.map.network;
    let sizes = if answer
        .stores
        .iter()
        .all(|existing| existing.store.size == 1.0)
    {
        "Every store has a size of 1"
    } else {
        "Sizes are relative to the median store, which has 1"
    };
    Some(format!(
        "A store's pull is its size, halved every {}. {sizes}, and a new one has {}. Shops that are \
         not on the map together have a pull of {}.",
        answer.units.show(Length::new(
            network.scale.length(huff.halving),
            network.unit
        )),
        number(huff.new_size),
        number(huff.elsewhere)
    ))
}

fn plan(answer: &Answer) -> Option<String> {
    let plan = answer.found.plan()?;
    let among = if answer.study.question.plan.only_candidates {
        "among your candidates"
    } else {
        "anywhere on the allowed roads"
    };
    let locked = if plan.locked > 0 {
        format!(" You locked the first {}.", plan.locked)
    } else {
        String::new()
    };
    if answer.goal.is_learnt() {
        return Some(format!(
            "{} chosen in turn, {among}.{locked} Each counts as yours when the next is chosen.",
            counted(plan.spots.len(), "store")
        ));
    }
    Some(format!(
        "{} chosen together, {among}.{locked} A store's gain is what it adds to those listed before it.",
        counted(plan.spots.len(), "store")
    ))
}

fn model(answer: &Answer) -> Vec<(&'static str, String)> {
    let Some(learnt) = &answer.learnt else {
        return Vec::new();
    };
    let question = &answer.study.question;
    let shops = counted(
        learnt.model.surroundings.shops.nearness.doorways.len(),
        "other shop",
    );
    let mut line = format!("It knows of {shops}, and of none that your files lack.");
    let left_out: Vec<String> = question
        .groups
        .iter()
        .filter(|group| group.rules.not_shops)
        .map(|group| group.selector.name())
        .collect();
    if !left_out.is_empty() {
        line += &format!(" Not counted as shops: {}.", listed(&left_out));
    }
    let mut lines = vec![("Shops", line)];
    if let Some(share) = question.lookalike.like_mine
        && share > 0.0
    {
        lines.push(("Like mine", format!("A site must be as good as {} of your stores' sites, going by shops, people and the road.", percent(share))));
    }
    lines
}

fn closed(answer: &Answer) -> Option<String> {
    let closed = answer
        .closings
        .as_ref()
        .filter(|closings| !closings.closed.is_empty())?
        .closed
        .len();
    Some(match answer.study.question.what_if.close_best.min(closed) {
        0 => format!("{} of your choice.", counted(closed, "store")),
        best if best == closed => format!(
            "The {} that together lose least, as far as a search by swaps finds.",
            counted(best, "store")
        ),
        best => format!(
            "{} of your choice, and the {best} more that together lose least.",
            counted(closed - best, "store")
        ),
    })
}
