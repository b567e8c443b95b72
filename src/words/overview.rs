//! What a figure or a report is about.

use super::figures::without_article;
use super::site::nouns::Noun;
use crate::answer::{Answer, Basis, Decision};
use crate::base::wording::{counted, listed, some_of};
use crate::study::{Evidence, OSM_CREDIT, Role};

/// The study's own title, unless that is only the name of its file.
pub fn title(answer: &Answer) -> String {
    let study = &answer.study;
    if !study.is_untitled() {
        return study.title.clone();
    }
    let chain = answer.stores.own_chain.as_deref();
    if answer.store_to_move().is_some() {
        return format!(
            "Which {} should move, and where",
            chain.map_or("store", without_article)
        );
    }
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
        (_, None) if answer.places.tagged.count(Role::Positive) > 0 => {
            format!("near {}", Noun::of_role(answer, Role::Positive).many)
        }
        (_, None) => "next".to_owned(),
    };
    let around = answer
        .found
        .town
        .as_ref()
        .map(|town| format!(" in and around {town}"));
    format!("Where to open {what}{}", around.unwrap_or_default())
}

/// What was asked, and how it was measured.
pub fn subtitle(answer: &Answer) -> String {
    let study = &answer.study;
    let [near, away] =
        [Role::Positive, Role::Negative].map(|role| answer.places.tagged.count(role));
    let [to_be_near, to_avoid] = [(Role::Positive, near), (Role::Negative, away)]
        .map(|(role, count)| Noun::of_role(answer, role).counted(count));
    let what = match answer.basis() {
        Basis::Tags if away == 0 => format!("Near {to_be_near}"),
        Basis::Tags if near == 0 => format!("Away from {to_avoid}"),
        Basis::Tags => format!("Near {to_be_near} and away from {to_avoid}"),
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
    let references: Vec<String> = answer
        .places
        .references
        .iter()
        .map(|&key| answer.label(key))
        .collect();
    let like = match (answer.basis(), &references[..]) {
        (_, []) | (Basis::People(_), _) => String::new(),
        (Basis::Tags, _) if study.data.evidence == Evidence::None => String::new(),
        (Basis::Tags, [_] | [_, _]) => {
            format!(" · For customers like those of {}", listed(&references))
        }
        (Basis::Tags, [first, rest @ ..]) => format!(
            " · For customers like those of {first} and {} more",
            rest.len()
        ),
        (Basis::Likeness(learnt), _) if learnt.habits.are_starred => {
            format!(" · Learnt from {}", some_of(&references))
        }
        (Basis::Likeness(_), _) => String::new(),
    };
    format!("{what}{like} · {measured}")
}

/// The answer's credits on one line, for anything that is handed on.
pub fn credits(answer: &Answer) -> String {
    let credits = answer
        .credits()
        .into_iter()
        .filter(|credit| !names_only_a_file(credit));
    credits.map(with_licence).collect::<Vec<_>>().join(" · ")
}

/// People of no known source are credited to their file, which tells a slide's reader nothing.
fn names_only_a_file(credit: &str) -> bool {
    let ending = credit
        .strip_prefix("People: ")
        .and_then(|whose| whose.rsplit_once('.'));
    ending.is_some_and(|(_, ending)| {
        !ending.is_empty() && ending.chars().all(|c| c.is_ascii_alphabetic())
    })
}

/// A credit with the address of its licence, where that is known.
pub fn with_licence(credit: &str) -> String {
    if credit.contains(OSM_CREDIT) {
        format!("{credit}, ODbL, openstreetmap.org/copyright")
    } else if credit.contains("CC BY 4.0") {
        format!("{credit}, creativecommons.org/licenses/by/4.0")
    } else {
        credit.to_owned()
    }
}
