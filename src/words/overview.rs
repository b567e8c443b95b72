//! What a figure or a report is about.

use super::figures::without_article;
use crate::answer::Answer;
use crate::base::wording::{counted, grouped};
use crate::study::Role;

/// The study's own title, unless that is only the name of its file.
pub fn title(answer: &Answer) -> String {
    let study = &answer.study;
    match (&answer.tour, &answer.found.town) {
        (Some(case), _) => super::tour::step_title(answer, case),
        _ if !study.is_untitled() => study.title.clone(),
        (None, _) if study.question.adds_no_store() => {
            let closed = answer
                .closings
                .as_ref()
                .map_or(0, |closings| closings.closed.len());
            let whose = answer
                .stores
                .own_chain
                .as_deref()
                .map_or(String::new(), |chain| format!(" of {chain}"));
            format!(
                "What closing {}{whose} would lose",
                counted(closed, "store")
            )
        }
        (None, town) => {
            let what = match (
                &answer.stores.own_chain,
                answer
                    .found
                    .plan
                    .as_ref()
                    .map_or(1, |plan| plan.spots.len()),
            ) {
                (Some(chain), 0 | 1) => format!("the next {}", without_article(chain)),
                (Some(chain), count) => {
                    format!("the next {count} {} stores", without_article(chain))
                }
                (None, _) => "next".to_owned(),
            };
            let around = town
                .as_ref()
                .map(|town| format!(" in and around {town}"))
                .unwrap_or_default();
            format!("Where to open {what}{around}")
        }
    }
}

/// What was asked, how it was measured, and on what data.
pub fn subtitle(answer: &Answer) -> String {
    let study = &answer.study;
    let [near, away] = [Role::Positive, Role::Negative].map(|role| answer.count(role));
    let what = match (&study.question.case_study, near, away) {
        (Some(case), ..) => {
            let masked = if answer.masked().is_some() {
                " and one masked,"
            } else {
                ""
            };
            format!(
                "{}: {away} {}{masked} against {near} {}",
                study.title, case.own, case.rival
            )
        }
        _ if answer.tour.is_some() => format!("{}: beyond the paper", study.title),
        _ if answer.goal.is_learnt() => answer.goal.label().to_owned(),
        _ if answer.goal.goes_by_people() => {
            let people = answer
                .population
                .as_ref()
                .map(|population| population.total)
                .unwrap_or_default();
            format!("{} · {people} {}", answer.goal.label(), answer.noun())
        }
        (None, _, 0) => format!("Near {}", counted(near, "place")),
        (None, 0, _) => format!("Away from {}", counted(away, "place")),
        (None, ..) => format!(
            "Near {} and away from {}",
            counted(near, "place"),
            grouped(away)
        ),
    };
    let measured = if answer.map.network.space.is_globe() {
        study.question.rules.travel.label()
    } else {
        "Road distance"
    };
    format!("{what} · {measured} · {}", study.data.origin.source)
}
