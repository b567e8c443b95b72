//! The words of the bars of "Why here".

use super::key_figures::{KeyFigure, counted_within};
use super::nouns::Noun;
use crate::answer::{Answer, GroupReason, Reasons};
use crate::base::quantity::Length;
use crate::base::wording::grouped;
use crate::study::Role;

/// The words beside one group's bar.
#[derive(Debug, Clone)]
pub struct GroupLabel {
    pub name: String,
    pub note: String,
}

/// A label for each of the groups. It passes over all the tagged places, so it is not for every frame.
pub fn group_labels<'a>(
    answer: &Answer,
    site: &Reasons,
    groups: impl IntoIterator<Item = &'a GroupReason>,
    shown: &[KeyFigure],
) -> Vec<GroupLabel> {
    let within = counted_within(answer);
    let mut labels = Vec::new();
    for group in groups {
        labels.push(GroupLabel {
            name: group_name(answer, group),
            note: group_note(answer, site, group, within, shown),
        });
    }
    labels
}

/// What is true of the site: "Near museums", or "Far from fast-food restaurants".
fn group_name(answer: &Answer, group: &GroupReason) -> String {
    let places: Vec<_> = group
        .places
        .iter()
        .map(|&index| &answer.places.tagged[index])
        .collect();
    let noun = if group.people.is_some() {
        answer.noun().to_owned()
    } else {
        Noun::of(answer, &places).many
    };
    let helps = group.gain.0 >= 0.0;
    // One place is shown with its distance, and "near" at 800 m would contradict "far" at 700 m.
    let relation = match (helps == (group.role == Role::Positive), places.len()) {
        (true, 1) => "Nearer to",
        (false, 1) => "Farther from",
        (true, _) => "Near",
        (false, _) => "Far from",
    };
    format!("{relation} {noun}")
}

/// One fact behind a group's bar, unless the `shown` figures have it already.
fn group_note(
    answer: &Answer,
    site: &Reasons,
    group: &GroupReason,
    within: Length,
    shown: &[KeyFigure],
) -> String {
    if group.people.is_some() {
        return String::new();
    }
    let close = group
        .places
        .iter()
        .filter(|&&index| site.trips[index] < within)
        .count();
    let nearest = answer.units.show(group.nearest);
    let is_new = |figure: &str| shown.iter().all(|shown| shown.0 != figure);
    if close > 1 && is_new(&grouped(close)) {
        format!("{} within {}", grouped(close), answer.units.show(within))
    } else if !is_new(&nearest) {
        String::new()
    } else if group.places.len() > 1 {
        format!("nearest {nearest}")
    } else {
        nearest
    }
}

/// What a bar of this share of all of them does for the site.
pub fn verdict(share: f64) -> &'static str {
    const NEXT_TO_NOTHING: f64 = 0.005;
    match share {
        _ if share.abs() < NEXT_TO_NOTHING => "no effect",
        ..0.0 => "hurts",
        _ => "helps",
    }
}
