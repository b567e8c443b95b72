//! Every weight and rule that an answer rests on.

use std::collections::BTreeMap;

use super::goals::of_goal;
use crate::answer::{Answer, RuledGroup};
use crate::base::quantity::UnitSystem;
use crate::base::wording::{counted, grouped, listed, number, some_of};
use crate::engine::market::Side;
use crate::engine::network::ClassSet;
use crate::study::{AreaRole, Evidence, GroupRules, Question, Reach, Role};

/// A group's rules in a few letters, for a list or a legend: "×2 · 3 km off".
pub fn rule_summary(rules: GroupRules, units: UnitSystem) -> String {
    let parts = [
        rules
            .side
            .map(|side| if side == Side::Own { "mine" } else { "rivals" }.to_owned()),
        rules.weight.map(|weight| format!("×{}", number(weight))),
        rules
            .reach
            .map(|reach| format!("reach {}", units.show(reach))),
        rules
            .keep_away
            .map(|distance| format!("{} off", units.show(distance))),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(" · ")
}

/// Each assumption under its topic.
pub fn assumptions(answer: &Answer) -> Vec<(&'static str, String)> {
    let question = &answer.study.question;
    let mut lines = Vec::new();
    lines.extend(tagged(answer, Role::Positive).map(|line| ("Near", line)));
    lines.extend(tagged(answer, Role::Negative).map(|line| ("Away from", line)));
    lines.extend(super::people_assumptions::lines(answer));
    lines.extend(own_rules(answer));
    if answer.goal.goes_by_tags() {
        lines.push(("Influence", influence(answer, question)));
    }
    lines.extend(typed_weights(answer, question).map(|line| ("Influence", line)));
    let of_groups = |topic, line: &dyn Fn(&RuledGroup) -> Option<String>| {
        answer
            .places
            .ruled_groups
            .iter()
            .filter_map(line)
            .map(|line| (topic, line))
            .collect::<Vec<_>>()
    };
    let show = |length| answer.units.show(length);
    lines.extend(of_groups("Influence", &|group| {
        let weight = group.rules.weight?;
        let how = match weight.0 {
            0.0 => "for nothing".to_owned(),
            0.5 => "half".to_owned(),
            2.0 => "double".to_owned(),
            _ => format!("{} times", number(weight)),
        };
        Some(format!("{} counts {how}.", group.name))
    }));
    lines.push(("Reach", reach(answer, question)));
    lines.extend(of_groups("Reach", &|group| {
        Some(format!(
            "{} has its own reach, of {}.",
            group.name,
            show(group.rules.reach?)
        ))
    }));
    lines.extend(of_groups("Keep away", &|group| {
        Some(format!(
            "No site is less than {} by road from {} ({}).",
            show(group.rules.keep_away?),
            group.name,
            counted(group.count, "place")
        ))
    }));
    lines.extend(
        limits(answer, question)
            .into_iter()
            .map(|line| ("Sites", line)),
    );

    lines.push(("Travel", travel(answer, question)));
    lines.push(("Method", of_goal(answer.goal).labels().method.to_owned()));
    lines
}

/// What has the role, by group: "Starbucks (230) and Subway (112)."
fn tagged(answer: &Answer, role: Role) -> Option<String> {
    let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
    for place in answer
        .places
        .tagged
        .iter()
        .filter(|place| place.role == role)
    {
        *counts
            .entry(&answer.places.group_names[place.group as usize])
            .or_default() += 1;
    }
    let mut counts: Vec<(&str, usize)> = counts.into_iter().collect();
    counts.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
    (!counts.is_empty()).then(|| {
        format!(
            "{}.",
            some_of(
                counts
                    .iter()
                    .map(|(name, count)| format!("{name} ({})", grouped(*count)))
            )
        )
    })
}

fn influence(answer: &Answer, question: &Question) -> String {
    let references = some_of(
        answer
            .places
            .references
            .iter()
            .map(|&key| answer.label(key)),
    );
    let clustering = question.clustering;
    match &answer.study.data.evidence {
        Evidence::None => "A place counts once, unless it has an influence of its own.".to_owned(),
        _ if references.is_empty() => {
            "A place counts by its number of customers, unless it has an \
                                       influence of its own."
                .to_owned()
        }
        Evidence::Matrix(_) => format!(
            "A place counts by its similarity to {references}, from a supplied matrix, unless it \
             has an influence of its own."
        ),
        Evidence::Customers(customers) if customers.columns.is_empty() => format!(
            "With no profiles, a place counts by the customers that it shares with {references}, unless it has an influence of its own."
        ),
        Evidence::Customers(_) => format!(
            "A place counts by how many of its customers resemble those of {references}, with up \
             to {} groups a place and {} traits a group, unless it has an influence of its own.",
            clustering.groups, clustering.traits
        ),
    }
}

fn typed_weights(answer: &Answer, question: &Question) -> Option<String> {
    let typed = |key| {
        Some(format!(
            "{} {}",
            crate::base::wording::shortened(&answer.label(key), 28),
            number(question.tags.get(key).weight?)
        ))
    };
    let list = some_of(
        answer
            .places
            .tagged
            .iter()
            .filter_map(|place| typed(place.key)),
    );
    (!list.is_empty()).then(|| format!("Influences of their own: {list}."))
}

fn reach(answer: &Answer, question: &Question) -> String {
    let Some(reach) = answer.scope.reach else {
        return "With no reach, every distance counts in full.".to_owned();
    };
    if !answer.goal.goes_by_tags() {
        return format!(
            "People go at most {}, the way from their door to the road included.",
            answer.units.show(reach)
        );
    }
    let origin = if question.reach == Some(Reach::Auto) {
        " That reach was set by the usual spacing of the places."
    } else {
        ""
    };
    format!(
        "Only places within {} of a site make a difference to it.{origin}",
        answer.units.show(reach)
    )
}

fn limits(answer: &Answer, question: &Question) -> Vec<String> {
    let areas = |role| {
        some_of(
            question
                .areas
                .iter()
                .filter(|area| area.role == role)
                .map(|area| &area.name),
        )
    };
    let classes: Vec<String> = question
        .classes
        .iter()
        .map(|class| class.label().to_lowercase())
        .collect();
    let lines = [
        (
            answer.found.sites.len() > 1 && answer.found.plan().is_none(),
            format!(
                "Each is the best that is at least {} by road from those before it.",
                answer.units.show(answer.scope.spacing)
            ),
        ),
        (
            question.classes != ClassSet::ALL,
            format!(
                "They may stand only on these classes of road: {}.",
                listed(&classes)
            ),
        ),
        (
            !areas(AreaRole::Within).is_empty(),
            format!("Areas that they must lie in: {}.", areas(AreaRole::Within)),
        ),
        (
            !areas(AreaRole::Avoid).is_empty(),
            format!("Areas that they must avoid: {}.", areas(AreaRole::Avoid)),
        ),
        (
            !question.rules.all_roads,
            "Where the data marks them, motorways, ramps, tunnels and bridges carry routes but \
             hold no site."
                .to_owned(),
        ),
    ];
    lines
        .into_iter()
        .filter(|(holds, _)| *holds)
        .map(|(_, line)| line)
        .collect()
}

fn travel(answer: &Answer, question: &Question) -> String {
    let travel = question.rules.travel;
    let times = match (travel.is_time(), travel.on_foot()) {
        (false, _) => "",
        (true, false) => {
            " Times come from speed limits, or else the usual speed of the road's class."
        }
        (true, true) => " Walking is at 5 km/h.",
    };
    let direction = if answer.map.network.is_directed {
        "A trip to the store obeys one-way streets, and nearness to a place to avoid does not."
    } else {
        "Every road is taken as two-way."
    };
    format!(
        "{}, over {}.{times} {direction} There are no turn limits and no traffic.",
        travel.label(),
        counted(answer.map.network.main_edges, "road")
    )
}

/// The analyst's own rules, and how the figures are to be read.
fn own_rules(answer: &Answer) -> Vec<(&'static str, String)> {
    let question = &answer.study.question;
    let mut lines = Vec::new();
    if answer.population.is_some()
        && answer.goal.for_existing_stores().has_rivals()
        && !answer.goal.goes_by_tags()
    {
        lines.push((
            "Customers",
            super::own_stores::WHAT_CUSTOMERS_ARE.to_owned(),
        ));
    }
    for (noun, factor) in &question.blend {
        lines.push((
            "Demand",
            format!("To what is counted, {factor} times the {noun} is added."),
        ));
    }
    if answer.found.sites.len() > 1
        && question.plans()
        && let Some(apart) = question.apart
    {
        lines.push((
            "Apart",
            format!(
                "No two new stores are nearer than {}.",
                answer.units.show(apart.length(answer.scope.counted_reach))
            ),
        ));
    }
    if !question.never_close.is_empty() && answer.closings.is_some() {
        let names = crate::base::wording::some_of(
            question
                .never_close
                .iter()
                .map(|&key| super::figures::store_name(answer, key)),
        );
        lines.push((
            "Closings",
            format!("These are never closed or moved: {names}."),
        ));
    }
    if !question.scorecard.is_empty() {
        let weights: Vec<String> = question
            .scorecard
            .iter()
            .map(|(name, weight)| format!("{name} {weight:+}"))
            .collect();
        lines.push(("Scorecard", format!("Each figure is scaled from the worst candidate to the best, and weighted: {}. One that is not known is left out.", weights.join(", "))));
    }
    if answer.found.candidates.iter().any(|lot| lot.cost.is_some())
        && let Some(sign) = super::money::Currency::of(answer).0
    {
        lines.push(("Money", format!("Amounts are taken to be in {sign}, by the file or else by the country. None is converted.")));
    }
    lines
}

/// Which columns of the files were guessed to hold what. It is for the analyst, and is not handed on.
pub fn guessed_columns(answer: &Answer) -> impl Iterator<Item = (&'static str, String)> {
    let notes = answer.study.data.origin.notes.iter();
    notes
        .filter(|note| note.kind == crate::study::WarningKind::GuessedColumns)
        .map(|note| ("Columns", note.message.clone()))
}
