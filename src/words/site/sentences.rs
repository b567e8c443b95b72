//! What is said of one site.

use super::nouns::Noun;
use crate::answer::{Answer, GroupReason, Merit, Quantity, Reasons, Stability};
use crate::base::quantity::{Length, Score};
use crate::base::wording::{capitalised, counted, grouped, listed, some_of};
use crate::compare::Ranking;
use crate::engine::goal::Measure;
use crate::engine::market::Side;
use crate::study::{Role, SiteRef};
use crate::words::figures::{by_travel, gain, nearest_own, percent, show, without_article};
use crate::words::goals::of_goal;
use crate::words::{learnt, people};

/// What [`behind`] means.
pub fn behind_key(answer: &Answer) -> &'static str {
    match answer.shortfall(Score(0.0)) {
        Quantity::Number(_) if answer.goal.measure() == Measure::Score => {
            "“Behind the best” is the gap in score."
        }
        Quantity::Number(_) => {
            "“Behind the best” is how much less like your sites it is than the best one. At 0.7, a chain like \
             yours is half as likely to pick it."
        }
        Quantity::People(_) => {
            "“Behind the best” is how many fewer people a site gains than the best one."
        }
        Quantity::Share(_) => {
            "“Behind the best” is how much of the best site's advantage another lacks: at 100%, it is no \
             better than an ordinary road."
        }
        Quantity::Length(_) => {
            "“Behind the best” is how much longer the mean trip is than with the best site."
        }
    }
}
/// The groups that a sentence names.
const MOST_NAMED: usize = 3;

/// The one sentence that comes first: where, what is within reach, and the nearest place to stay away from.
pub fn recommendation(answer: &Answer, reasons: &Reasons) -> String {
    let name = within_a_sentence(&reasons.location.name);
    let lead = match reasons.site {
        SiteRef::BEST if answer.found.plan().is_none() => "The best site is".to_owned(),
        site => format!("{} is", answer.site_name(site)),
    };
    format!("{lead} {name}: {}", facts(answer, reasons))
}

/// A site's name after "is": "at Kamppi", and not "At Kamppi".
pub fn within_a_sentence(name: &str) -> String {
    match name.split_once(' ') {
        Some((word @ ("At" | "Near" | "Off"), rest)) => format!("{} {rest}", word.to_lowercase()),
        _ => name.to_owned(),
    }
}

/// The same, for under a heading that says where.
pub fn surroundings(answer: &Answer, reasons: &Reasons) -> String {
    capitalised(&facts(answer, reasons))
}

/// The clauses as a sentence that begins in lower case, and any sentences that follow it.
fn facts(answer: &Answer, reasons: &Reasons) -> String {
    let site = &reasons.location;
    let capture = site.figures.as_ref().map(|figures| &figures.capture);
    let (mut clauses, nothing, effect) = match &site.merit {
        Merit::Likeness(resemblance) => (
            learnt::clauses(answer, resemblance),
            "no shop or store bears on it",
            capture.map(|capture| {
                format!(
                    "By distance alone it would win about {} customers.",
                    capture.customers()
                )
            }),
        ),
        Merit::Nearness | Merit::Customers(_) => (
            clauses(answer, reasons),
            "no tagged place bears on it",
            capture.and_then(|capture| people::greatest_loss(answer, capture)),
        ),
    };
    let last = clauses.pop().unwrap_or_else(|| nothing.to_owned());
    let mut sentences = vec![if clauses.is_empty() {
        format!("{last}.")
    } else {
        format!("{}, and {last}.", clauses.join(", "))
    }];
    sentences.extend(learnt::likeness_of(site));
    sentences.extend(effect);
    sentences.join(" ")
}

fn clauses(answer: &Answer, reasons: &Reasons) -> Vec<String> {
    let figures = reasons.location.figures.as_deref();
    let mut clauses: Vec<String> = near_clause(answer, reasons).into_iter().collect();
    if let Some(figures) = figures {
        clauses.extend(of_goal(answer.goal).clauses(answer, &figures.capture));
    }
    if let Some((name, distance)) = nearest_avoided(answer, reasons) {
        clauses.push(format!(
            "the nearest {} is {} away",
            without_article(&name),
            answer.units.show(distance)
        ));
    } else if let Some((_, distance)) = figures.and_then(|figures| figures.nearest_own) {
        clauses.push(nearest_own(answer, distance));
    }
    clauses
}

fn near_clause(answer: &Answer, reasons: &Reasons) -> Option<String> {
    let positives = answer.places.tagged.count(Role::Positive);
    let mean = answer.units.show(reasons.mean_distance(Role::Positive)?);
    let has_own_reaches = answer
        .places
        .ruled_groups
        .iter()
        .any(|group| group.rules.reach.is_some());
    let reach = match answer.scope.reach {
        _ if has_own_reaches => "reach".to_owned(),
        Some(reach) => by_travel(answer, reach),
        None if positives == 1 => return Some(format!("the place to be near is {mean} away")),
        None => {
            let mut pulls = answer
                .places
                .tagged
                .iter()
                .filter(|place| place.role == Role::Positive)
                .map(|place| place.influence);
            let first = pulls.next();
            let average = if pulls.all(|pull| Some(pull) == first) {
                "average"
            } else {
                "a weighted average"
            };
            return Some(format!(
                "the {} places to be near are {mean} away on {average}",
                grouped(positives)
            ));
        }
    };
    let (count, which) = within_reach(answer, reasons);
    let tagged = answer.places.tagged.iter();
    let mut pulls = tagged.filter(|place| place.role == Role::Positive);
    let first = pulls.next()?.group;
    let is_one_group = pulls.all(|place| place.group == first);
    Some(match count {
        0 => format!("no place to be near is within {reach}"),
        1 => format!(
            "one place ({}) is within {reach}",
            which.strip_prefix("1 ").unwrap_or(&which)
        ),
        _ if is_one_group => {
            let noun = Noun::of_role(answer, Role::Positive);
            format!("{} are within {reach}", noun.counted(count))
        }
        _ => {
            // Where all are of one group, its number is not said twice.
            let which = which
                .strip_prefix(&format!("{} ", grouped(count)))
                .unwrap_or(&which);
            format!("{} ({which}) are within {reach}", counted(count, "place"))
        }
    })
}

/// How many positive places are within reach, and which: "4 Starbucks, 2 McDonald's and 3 more".
pub fn within_reach(answer: &Answer, reasons: &Reasons) -> (usize, String) {
    let mut groups = answer.by_group(reasons, None);
    groups.retain(|group| group.role == Role::Positive && !group.in_reach.is_empty());
    groups.sort_by_key(|group| std::cmp::Reverse(group.in_reach.len()));
    let count = |groups: &[GroupReason]| {
        groups
            .iter()
            .map(|group| group.in_reach.len())
            .sum::<usize>()
    };
    let (named, rest) = groups.split_at(groups.len().min(MOST_NAMED));
    let name = |group: &GroupReason| match group.places.len() {
        1 => group.name.clone(),
        _ => format!("{} {}", grouped(group.in_reach.len()), group.name),
    };
    let more = (!rest.is_empty()).then(|| format!("{} more", grouped(count(rest))));
    (
        count(&groups),
        listed(&named.iter().map(name).chain(more).collect::<Vec<_>>()),
    )
}

/// What follows "the nearest", such as "KFC" or "place to avoid, Foto Cafe,", and how far it is.
fn nearest_avoided(answer: &Answer, reasons: &Reasons) -> Option<(String, Length)> {
    let (key, distance) = reasons.nearest_avoided?;
    let name = answer.study.data.places.get(key)?.info.short_label();
    Some((
        answer
            .limits
            .avoided_chain
            .clone()
            .unwrap_or_else(|| format!("place to avoid, {name},")),
        distance,
    ))
}

/// "+42%".
pub fn share_of_lead(share: f64) -> String {
    match (100.0 * share).round() {
        0.0 => "0%".to_owned(),
        percent => format!("{percent:+}%").replace('-', "−"),
    }
}

/// How to read the bars of a site's groups, which are set against `versus` or a typical site.
pub fn why_key(answer: &Answer, first: &Reasons, versus: Option<&Reasons>) -> String {
    let Some(versus) = versus else {
        return of_goal(answer.goal).labels().why_key.to_owned();
    };
    let gap = match (
        answer.found.plan(),
        first.location.gain(),
        versus.location.gain(),
    ) {
        // The score of a plan's store is that of the whole plan.
        (Some(_), Some(own), Some(other)) => Score(own - other),
        _ => versus.location.score - first.location.score,
    };
    let other = if versus.site == SiteRef::BEST && answer.found.plan().is_none() {
        "The best site".to_owned()
    } else {
        answer.site_name(versus.site)
    };
    if versus.location.spot == first.location.spot {
        return format!("{other} is this very site.");
    }
    let is_better = gap < Score(0.0);
    let more = if is_better { "more" } else { "less" };
    match first.location.merit {
        Merit::Nearness => format!(
            "{other} scores {}. The bars show how this site differs.",
            if is_better { "better" } else { "worse" }
        ),
        Merit::Customers(_) => format!(
            "{other} gains {} {more} than this site. Its figures are in grey.",
            gain(answer, gap.0.abs())
        ),
        Merit::Likeness(_) => format!(
            "{other} is {more} like your sites than this one. The bars show how this site differs."
        ),
    }
}

/// What the marks mean on a map that has no legend.
pub fn key_to_a_sheet(answer: &Answer) -> String {
    let mut marks = vec!["The blue dot is the site".to_owned()];
    let tagged = &answer.places.tagged;
    for (role, mark) in [
        (Role::Positive, "+ a place to be near"),
        (Role::Negative, "− a place to avoid"),
    ] {
        if tagged.count(role) > 0 {
            marks.push(mark.to_owned());
        }
    }
    for (side, mark) in [
        (Side::Own, "a square your store"),
        (Side::Rival, "a triangle a rival"),
    ] {
        if answer
            .stores_of(side)
            .any(|store| tagged.find(store.key).is_none())
        {
            marks.push(mark.to_owned());
        }
    }
    format!("{}. All distances are by road.", listed(&marks))
}

/// The groups that take no bar.
pub fn out_of_reach(groups: &[GroupReason]) -> Option<String> {
    let names: Vec<&str> = groups
        .iter()
        .filter(|group| !group.bears())
        .map(|group| group.name.as_str())
        .collect();
    match names.len() {
        0 => None,
        1..=6 => Some(format!("Out of reach: {}.", some_of(names))),
        count => Some(format!(
            "Out of reach: {} and {} more.",
            some_of(&names[..4]),
            grouped(count - 4)
        )),
    }
}

/// A gap to the best site, or a dash for none.
pub fn behind(answer: &Answer, gap: Score) -> String {
    let (size, sign) = match answer.shortfall(gap.abs()) {
        _ if gap == Score(0.0) => return "–".to_owned(),
        Quantity::Share(share) if share < 0.005 => ("<1%".to_owned(), ""),
        // It is worse than an ordinary road, and a multiple of the best site's lead says no more than that.
        Quantity::Share(share) if share > 1.005 => ("over 100%".to_owned(), ""),
        // A distance behind is a longer way to go, so it reads as an addition.
        Quantity::Number(amount) => (format!("{amount:.2}"), ""),
        size @ Quantity::Length(_) => (show(answer, size), "+"),
        size => (show(answer, size), ""),
    };
    format!("{}{size}", if gap < Score(0.0) { "−" } else { sign })
}

pub fn how_sure(answer: &Answer, stability: &Stability) -> String {
    let varied = if answer.goal.goes_by_tags() {
        "every influence"
    } else {
        "every count of people"
    };
    let trials = stability.shifts.len();
    let stayed = stability
        .shifts
        .partition_point(|shift| shift.value() == 0.0);
    let start = format!(
        "With {varied} varied by up to ±20%, the pin stayed put in {stayed} of {trials} trials"
    );
    match stability.shifts.last() {
        Some(&most) if stayed < trials => {
            format!("{start} and moved at most {}.", answer.units.show(most))
        }
        _ => format!("{start}."),
    }
}

/// The headers of the two figures that a shortlist gives for each site: what is near, and what to avoid.
pub fn shortlist_headers(answer: &Answer) -> [String; 2] {
    let near = match answer.scope.reach {
        _ if answer
            .places
            .ruled_groups
            .iter()
            .any(|group| group.rules.reach.is_some()) =>
        {
            "Places in reach".to_owned()
        }
        Some(reach) => format!("Places within {}", answer.units.show(reach)),
        None => "Mean distance".to_owned(),
    };
    [
        near,
        format!(
            "Nearest {}",
            answer.limits.avoided_chain.as_deref().unwrap_or("to avoid")
        ),
    ]
}

/// Whether any place has a reach, so that counting the places within it means something.
pub fn counts_places(answer: &Answer) -> bool {
    answer.scope.reach.is_some()
        || answer
            .places
            .ruled_groups
            .iter()
            .any(|group| group.rules.reach.is_some())
}

/// How a candidate stands among the roads, and where the goal has a unit, beside the best site.
pub fn lot_standing(answer: &Answer, reasons: &Reasons, ranking: Option<&Ranking>) -> String {
    let site = &reasons.location;
    let mut sentences = Vec::new();
    if let SiteRef::Candidate(id) = reasons.site
        && let Some(why) = answer.found.candidate(id).and_then(|lot| lot.remark())
    {
        sentences.push(format!("Ruled out: {why}."));
    }
    if let Some(ranking) = ranking {
        sentences.push(format!(
            "Better than {} of the roads.",
            percent(ranking.beats(site.score))
        ));
    }
    let gap = answer
        .found
        .sites
        .first()
        .map_or(Score(0.0), |best| site.score - best.score);
    if let (Merit::Customers(_), None) = (&site.merit, answer.found.plan())
        && gap > Score(0.0)
    {
        let change = of_goal(answer.goal).change(&gain(answer, gap.0), true);
        sentences.push(format!("Choosing it over the best site {change}."));
    }
    sentences.join(" ")
}
