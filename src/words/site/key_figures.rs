//! A site in a few large figures. Each says what the site has, and so tells it from another.

use super::nouns::Noun;
use crate::answer::{Answer, Figures, Merit, Reasons};
use crate::base::quantity::{Length, People};
use crate::base::wording::grouped;
use crate::study::Role;
use crate::study::SiteRef;
use crate::words::figures::gain;
use crate::words::learnt::{like_mine, nearby};

/// A figure, and what it is.
pub type KeyFigure = (String, String);

/// The most telling come first, and no number comes twice.
pub fn key_figures(answer: &Answer, reasons: &Reasons) -> Vec<KeyFigure> {
    let mut figures: Vec<KeyFigure> = Vec::new();
    for (figure, meaning) in all_figures(answer, reasons).into_iter().flatten() {
        if figures.iter().all(|shown| shown.0 != figure) {
            figures.push((figure, meaning));
        }
    }
    figures.truncate(if reasons.location.figures.is_some() {
        4
    } else {
        3
    });
    figures
}

/// The same figures of two sites, each pair with what it is.
pub fn same_figures(answer: &Answer, sites: [&Reasons; 2]) -> Vec<(String, [String; 2])> {
    let [first, second] = sites.map(|site| all_figures(answer, site));
    let mut rows: Vec<(String, [String; 2])> = Vec::new();
    for (own, other) in first
        .into_iter()
        .zip(second)
        .filter_map(|(own, other)| own.zip(other))
    {
        let pair = [own.0, other.0];
        if rows.iter().all(|row| row.1 != pair) {
            // The longer is the plural, where a count decides.
            let meaning = if other.1.len() > own.1.len() {
                other.1
            } else {
                own.1
            };
            rows.push((meaning, pair));
        }
    }
    rows.truncate(4);
    rows
}

/// Every site of one answer has the same list, with a gap for each figure that it lacks.
fn all_figures(answer: &Answer, reasons: &Reasons) -> Vec<Option<KeyFigure>> {
    let site = &reasons.location;
    let figures = site.figures.as_deref();
    let as_good =
        like_mine(site).map(|count| (count, "of your stores that it is as good as".to_owned()));
    let in_reach = figures.and_then(|figures| people_in_reach(answer, figures));
    let to_own = figures
        .and_then(|figures| figures.nearest_own)
        .map(|(_, way)| (answer.units.show(way), "to your nearest store".to_owned()));
    match &site.merit {
        Merit::Nearness => {
            let [count, avoided, mean, nearest] = among_the_places(answer, reasons);
            vec![count, avoided, in_reach, mean, nearest, as_good, to_own]
        }
        Merit::Customers(figures) => vec![net_gain(answer, figures), in_reach, to_own, as_good],
        Merit::Likeness(resemblance) => {
            let shops = (
                grouped(resemblance.shops_nearby),
                format!("other shops within {}", nearby(answer)),
            );
            vec![
                as_good,
                figures.and_then(|figures| net_gain(answer, figures)),
                Some(shops),
                in_reach,
                to_own,
            ]
        }
    }
}

pub fn counted_within(answer: &Answer) -> Length {
    const A_FEW: usize = 3;
    if let Some(reach) = answer.scope.reach {
        return reach;
    }
    let mut within = answer.scope.suggested_reach;
    let Some(best) = answer
        .why
        .reasons
        .iter()
        .find(|reasons| reasons.site == SiteRef::BEST)
    else {
        return within;
    };
    let mut trips = trips_to_positives(answer, best);
    if let Some(last) = trips.len().min(A_FEW).checked_sub(1) {
        let needed = *trips.select_nth_unstable_by(last, Length::total_cmp).1;
        // Eight doublings reach across any map, and a place may not be reachable at all.
        for _ in 0..8 {
            if within <= needed {
                within = Length::new(2.0 * within.value(), within.unit());
            }
        }
    }
    within
}

fn trips_to_positives(answer: &Answer, reasons: &Reasons) -> Vec<Length> {
    let trips = answer.places.tagged.iter().zip(&reasons.trips);
    trips
        .filter(|(place, _)| place.role == Role::Positive)
        .map(|(_, &trip)| trip)
        .collect()
}

/// How many places to be near are close by, and the ways to the nearest to avoid, to the others on
/// average, and to the nearest of those.
fn among_the_places(answer: &Answer, reasons: &Reasons) -> [Option<KeyFigure>; 4] {
    let units = answer.units;
    let trips = trips_to_positives(answer, reasons);
    let noun = Noun::of_role(answer, Role::Positive);
    let mut count = None;
    let mut mean = None;
    if trips.len() > 1 {
        let within = counted_within(answer);
        let close = trips.iter().filter(|&&trip| trip < within).count();
        count = Some((
            grouped(close),
            format!("{} within {}", noun.for_count(close), units.show(within)),
        ));
        // Under a reach the far places do not count, so their mean would mislead.
        if answer.scope.reach.is_none() {
            mean = reasons
                .mean_distance(Role::Positive)
                .map(|mean| (units.show(mean), format!("on average to the {}", noun.many)));
        }
    }
    let nearest = trips
        .into_iter()
        .min_by(Length::total_cmp)
        .map(|trip| (units.show(trip), format!("to {}", noun.nearest())));
    let avoided = reasons.nearest_avoided.map(|(_, way)| {
        let which = match &answer.limits.avoided_chain {
            _ if answer.limits.kept_away.is_empty() => {
                // Untagged places of the same kind may be nearer.
                match Noun::of_role(answer, Role::Negative).nearest() {
                    kind if kind.starts_with("the nearest")
                        && !kind.ends_with("avoid")
                        && !kind.ends_with("rival") =>
                    {
                        format!("{kind} to avoid")
                    }
                    named => named,
                }
            }
            Some(chain) => format!(
                "the nearest {}",
                crate::words::figures::without_article(chain)
            ),
            None => "the nearest rival".to_owned(),
        };
        (units.show(way), format!("to {which}"))
    });
    [count, avoided, mean, nearest]
}

fn people_in_reach(answer: &Answer, figures: &Figures) -> Option<KeyFigure> {
    let reach = answer.population.as_ref()?.reach?;
    Some((
        figures.capture.people.to_string(),
        format!("{} within {}", answer.noun(), answer.units.show(reach)),
    ))
}

fn net_gain(answer: &Answer, figures: &Figures) -> Option<KeyFigure> {
    let amount = figures.capture.gain?;
    Some(match answer.goal.for_existing_stores() {
        goal if !goal.is_more_better() => (gain(answer, amount), "off the mean trip".to_owned()),
        goal if goal.has_rivals() => (
            People(amount).to_string(),
            "net new customers, estimated".to_owned(),
        ),
        _ => (
            People(amount).to_string(),
            format!("more {} reached", answer.noun()),
        ),
    })
}
