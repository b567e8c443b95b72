//! What is said of one site.

use crate::answer::{Answer, GroupReason, Reasons, Stability};
use crate::quantity::{Length, Score, Unit, UnitSystem};
use crate::study::{Role, SiteRef};
use crate::wording::{counted, grouped, listed, some_of};

/// What [`behind`] means.
pub const BEHIND: &str = "“Behind” is the gap in score, as a distance: +20 m is as if every positive place were 20 m farther off, and every negative one 20 m nearer.";
/// The groups that a sentence names.
const MOST_NAMED: usize = 3;

/// The one sentence that comes first: where, what is within reach, and the nearest place to stay away from.
pub fn recommendation(answer: &Answer, reasons: &Reasons) -> String {
    let name = &reasons.location.name;
    let lead = match reasons.site {
        SiteRef::BEST => "The best site is".to_owned(),
        site => format!("{} is", answer.site_name(site)),
    };
    format!(
        "{lead} {name}: {}.",
        clauses(answer, reasons).join(", and ")
    )
}

/// The same, for under a heading that says where.
pub fn surroundings(answer: &Answer, reasons: &Reasons) -> String {
    let text = clauses(answer, reasons).join(", and ");
    let mut letters = text.chars();
    letters
        .next()
        .into_iter()
        .flat_map(char::to_uppercase)
        .chain(letters)
        .chain(['.'])
        .collect()
}

fn clauses(answer: &Answer, reasons: &Reasons) -> Vec<String> {
    let avoided = nearest_avoided(answer, reasons).map(|(name, distance)| {
        format!("the nearest {name} is {} away", answer.units.show(distance))
    });
    let all: Vec<String> = near_clause(answer, reasons)
        .into_iter()
        .chain(avoided)
        .collect();
    if all.is_empty() {
        vec!["no tagged place bears on it".to_owned()]
    } else {
        all
    }
}

fn near_clause(answer: &Answer, reasons: &Reasons) -> Option<String> {
    let positives = answer.tagged.count(Role::Positive);
    let mean = answer.units.show(reasons.mean_distance(Role::Positive)?);
    let has_own_reaches = answer
        .ruled_groups
        .iter()
        .any(|group| group.rules.reach.is_some());
    let reach = match answer.reach {
        _ if has_own_reaches => "reach".to_owned(),
        Some(reach) => format!("{}{}", answer.units.show(reach), by_travel(answer)),
        None if positives == 1 => return Some(format!("the place to be near is {mean} away")),
        None => {
            return Some(format!(
                "the {} places to be near are {mean} away on average",
                grouped(positives)
            ));
        }
    };
    let (count, which) = within_reach(answer, reasons);
    Some(match count {
        0 => format!("no place to be near is within {reach}"),
        1 => format!("{which} is within {reach}"),
        _ => format!("{} ({which}) are within {reach}", counted(count, "place")),
    })
}

fn by_travel(answer: &Answer) -> &'static str {
    match (
        answer.map.network.unit,
        answer.study.question.rules.travel.on_foot(),
    ) {
        (_, true) => " on foot",
        (Unit::Seconds, false) => " by car",
        (Unit::Metres | Unit::File, false) => " by road",
    }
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
    let name = |group: &GroupReason| match group.count {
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
            .avoided_chain
            .clone()
            .unwrap_or_else(|| format!("place to avoid, {name},")),
        distance,
    ))
}

/// "3 in reach, nearest 120 m".
pub fn group_note(answer: &Answer, group: &GroupReason) -> String {
    let nearest = answer.units.show(group.nearest);
    match group.in_reach.len() {
        _ if group.count == 1 => nearest,
        count if count == group.count => format!("{}, nearest {nearest}", counted(count, "place")),
        count => format!("{} in reach, nearest {nearest}", grouped(count)),
    }
}

/// "+42%".
pub fn share_of_lead(group: &GroupReason) -> String {
    match (100.0 * group.share).round() {
        0.0 => "0%".to_owned(),
        percent => format!("{percent:+}%").replace('-', "−"),
    }
}

/// How to read the bars of a site's groups, which are set against `versus` or a typical site.
pub fn why_key(answer: &Answer, first: &Reasons, versus: Option<&Reasons>) -> String {
    let Some(versus) = versus else {
        return "What sets it apart from a typical site. A bar to the right helps it.".to_owned();
    };
    let gap = versus.location.score - first.location.score;
    let verdict = if gap < Score(0.0) { "better" } else { "worse" };
    format!(
        "{} scores {} {verdict} than this site. A bar to the right favours this one.",
        answer.site_name(versus.site),
        crate::wording::number(gap.abs())
    )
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

/// A gap to the best site as a distance with its sign, or a dash for none.
pub fn behind(answer: &Answer, gap: Score) -> String {
    let distance = answer.units.show(answer.as_distance(gap.abs()));
    match gap.0 {
        0.0 => "–".to_owned(),
        ..0.0 => format!("−{distance}"),
        _ => format!("+{distance}"),
    }
}

pub fn how_sure(stability: &Stability, units: UnitSystem) -> String {
    let trials = stability.shifts.len();
    let stayed = stability
        .shifts
        .partition_point(|shift| shift.value() == 0.0);
    let start = format!(
        "With every weight varied by up to ±20%, the pin stayed put in {stayed} of {trials} trials"
    );
    match stability.shifts.last() {
        Some(&most) if stayed < trials => {
            format!("{start} and moved at most {}.", units.show(most))
        }
        _ => format!("{start}."),
    }
}

/// The headers of the two figures that a shortlist gives for each site: what is near, and what to avoid.
pub fn shortlist_headers(answer: &Answer) -> [String; 2] {
    let near = match answer.reach {
        _ if answer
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
            answer.avoided_chain.as_deref().unwrap_or("to avoid")
        ),
    ]
}

/// Whether any place has a reach, so that counting the places within it means something.
pub fn counts_places(answer: &Answer) -> bool {
    answer.reach.is_some()
        || answer
            .ruled_groups
            .iter()
            .any(|group| group.rules.reach.is_some())
}
