//! What is said of the track record, and of tuning.

use super::figures::percent;
use crate::answer::{Answer, Record, Tuning};
use crate::base::wording::{counted, number};
use crate::engine::evidence::{Against, Summary, Verdict};

/// What the track record shows, and no more.
pub const RECORD_KEY: &str = "Each store is taken off the map in turn, and its site is ranked. \
                              50% is chance. Any shop's site beats most streets where people live, so a high figure \
                              does not show that the map knows your chain.";

pub fn interval(summary: Summary) -> String {
    format!("{:.0}–{}", 100.0 * summary.low, percent(summary.high))
}

/// The track record in one line.
pub fn track_record(answer: &Answer, record: &Record) -> String {
    let summary = record.summary;
    let stores = match summary.stores {
        1 => "Your store stands on a better site".to_owned(),
        count => format!("Your {} stand on better sites", counted(count, "store")),
    };
    let against = match record.against {
        Against::People => "the places where people live",
        Against::Roads => "the road",
    };
    let interval = if summary.stores > 1 {
        format!(" ({})", interval(summary))
    } else {
        String::new()
    };
    let parts = [
        Some(format!(
            "{stores} than {} of {against}{interval}.",
            percent(summary.mean)
        )),
        record
            .people_only
            .map(|share| format!("People alone: {}.", percent(share))),
        tuned(answer),
        verdict(summary).map(str::to_owned),
        (record.against == Against::Roads).then(|| {
            "With no people loaded this is an easy test, since most road is rural.".to_owned()
        }),
        caveat(answer).map(str::to_owned),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(" ")
}

/// Says so where the settings came from tuning.
fn tuned(answer: &Answer) -> Option<String> {
    let tuned = answer.study.question.tuned.as_ref()?;
    Some(match answer.study.held_out() {
        Some(share) if tuned.is_of_unknown_standing() => format!(
            "It was tuned, which flatters: on held-out stores it was {}, unless the scenario has \
             changed since. Tune it again to be sure.",
            percent(share)
        ),
        Some(share) => format!(
            "It was tuned on these stores, which flatters: on held-out stores it was {}.",
            percent(share)
        ),
        None => {
            "Some of its settings came from tuning another scenario, which may flatter.".to_owned()
        }
    })
}

fn verdict(summary: Summary) -> Option<&'static str> {
    match summary.verdict() {
        Verdict::TooFewStores => Some("There are too few stores to tell."),
        Verdict::WorseThanChance => Some("The track record is no better than chance: it is worse."),
        Verdict::NoBetterThanChance => Some("The track record is no better than chance."),
        Verdict::BetterThanChance => None,
    }
}

fn caveat(answer: &Answer) -> Option<&'static str> {
    let data = &answer.study.data;
    if data.origin.synthetic {
        Some("These stores are generated, so this is no evidence.")
    } else {
        data.homes
            .as_ref()
            .filter(|homes| homes.synthetic)
            .map(|_| "These people are generated, so this is no evidence.")
    }
}

/// The figure before and after tuning.
pub fn tuning_result(answer: &Answer, tuning: &Tuning) -> String {
    let [before, after] = [tuning.before, tuning.held_out];
    let result = format!(
        "The track record is {} untuned. Tuned, it is {} ({}) on stores that had no say in the \
         tuning.",
        percent(before.mean),
        percent(after.mean),
        interval(after)
    );
    let no_rise = (after.mean <= before.mean).then_some("Tuning does not help here.");
    let dropped: Vec<String> = tuning
        .groups
        .iter()
        .filter(|group| group.after.0 == 0.0 && group.before.0 > 0.0)
        .map(|group| group.name.clone())
        .collect();
    let dropped = (!dropped.is_empty()).then(|| {
        format!(
            "The sites are explained better without {}.",
            crate::base::wording::listed(&dropped)
        )
    });
    [result.as_str()]
        .into_iter()
        .chain(dropped.as_deref())
        .chain(verdict(after).or(no_rise))
        .chain(caveat(answer))
        .collect::<Vec<_>>()
        .join(" ")
}

/// Each setting that tuning changes, with what it was and what it becomes.
pub fn tuning_changes(answer: &Answer, tuning: &Tuning) -> Vec<[String; 3]> {
    let (before, after) = tuning.reach;
    let reach = [
        "Reach".to_owned(),
        before.map_or_else(|| "none".to_owned(), |reach| answer.units.show(reach)),
        answer.units.show(after),
    ];
    let groups = tuning.groups.iter().map(|group| {
        [
            group.name.clone(),
            format!("×{}", number(group.before)),
            format!("×{}", number(group.after)),
        ]
    });
    let people = tuning.people_weight.map(|(before, after)| {
        [
            "Influence of 1,000 people".to_owned(),
            number(before),
            number(after),
        ]
    });
    [reach]
        .into_iter()
        .chain(groups)
        .chain(people)
        .filter(|[_, before, after]| before != after)
        .collect()
}
