//! What a figure or a report is about.

use super::figures::without_article;
use crate::answer::{Answer, Basis, Decision};
use crate::base::wording::{counted, grouped};
use crate::study::Role;

/// The study's own title, unless that is only the name of its file.
pub fn title(answer: &Answer) -> String {
    let study = &answer.study;
    if !study.is_untitled() {
        return study.title.clone();
    }
    let chain = answer.stores.own_chain.as_deref();
    let what = match (&answer.found.decision, chain.map(without_article)) {
        (Decision::Closings, _) => {
            let closed = answer
                .closings
                .as_ref()
                .map_or(0, |closings| closings.closed.len());
            let whose = chain.map_or(String::new(), |chain| format!(" of {chain}"));
            return format!(
                "What closing {}{whose} would lose",
                counted(closed, "store")
            );
        }
        (Decision::Plan(plan), Some(chain)) if plan.spots.len() > 1 => {
            format!("the next {} {chain} stores", plan.spots.len())
        }
        (_, Some(chain)) => format!("the next {chain}"),
        (_, None) => "next".to_owned(),
    };
    let around = answer
        .found
        .town
        .as_ref()
        .map(|town| format!(" in and around {town}"));
    format!("Where to open {what}{}", around.unwrap_or_default())
}

/// What was asked, how it was measured, and on what data.
pub fn subtitle(answer: &Answer) -> String {
    let study = &answer.study;
    let [near, away] =
        [Role::Positive, Role::Negative].map(|role| answer.places.tagged.count(role));
    let what = match answer.basis() {
        Basis::Tags if away == 0 => format!("Near {}", counted(near, "place")),
        Basis::Tags if near == 0 => format!("Away from {}", counted(away, "place")),
        Basis::Tags => format!(
            "Near {} and away from {}",
            counted(near, "place"),
            grouped(away)
        ),
        Basis::People(Some(population)) => format!(
            "{} · {} {}",
            answer.goal.label(),
            population.total,
            population.noun
        ),
        Basis::People(None) | Basis::Likeness(_) => answer.goal.label().to_owned(),
    };
    let measured = if answer.map.network.space.is_globe() {
        study.question.rules.travel.label()
    } else {
        "Road distance"
    };
    format!("{what} · {measured} · {}", study.data.origin.source)
}
