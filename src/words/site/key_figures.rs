//! A site in a few large figures.

use crate::answer::{Answer, Reasons};
use crate::base::quantity::People;
use crate::base::wording::grouped;
use crate::compare::Ranking;
use crate::study::Role;
use crate::words::figures::{gain, percent, without_article};
use crate::words::learnt::like_mine;
use crate::words::site::sentences::{counts_places, within_reach};

/// Up to four, each with what it is. The most telling come first.
pub fn key_figures(
    answer: &Answer,
    reasons: &Reasons,
    ranking: Option<&Ranking>,
) -> Vec<(String, String)> {
    let site = &reasons.location;
    let show = |length| answer.units.show(length);
    let mut figures = Vec::new();
    if let Some(ranking) = ranking
        && answer.found.plan().is_none()
    {
        figures.push((
            percent(ranking.beats(site.score)),
            "of coloured roads beaten".to_owned(),
        ));
    }
    if answer.goal.goes_by_tags() {
        if counts_places(answer) {
            figures.push((
                grouped(within_reach(answer, reasons).0),
                "positives in reach".to_owned(),
            ));
        } else if let Some(mean) = reasons.mean_distance(Role::Positive) {
            let whom = "positives";
            figures.push((show(mean), format!("on average to {whom}")));
        }
        if let Some((_, distance)) = reasons.nearest_avoided {
            let what = answer
                .limits
                .avoided_chain
                .as_deref()
                .map_or("negative", without_article);
            figures.push((show(distance), format!("to the nearest {what}")));
        }
    } else if let Some(amount) = site
        .figures
        .as_ref()
        .and_then(|figures| figures.capture.gain)
    {
        figures.push(match answer.goal.for_existing_stores() {
            goal if !goal.is_more_better() => {
                (gain(answer, amount), "off the mean trip".to_owned())
            }
            goal if goal.has_rivals() => {
                (three_digits(amount), "net customers, estimated".to_owned())
            }
            _ => (
                three_digits(amount),
                format!("more {} reached", answer.noun()),
            ),
        });
    }
    figures.extend(like_mine(site).map(|count| (count, "of your sites are no better".to_owned())));
    if let Some((around, population)) = site.figures.as_ref().zip(answer.population.as_ref()) {
        figures.extend(population.reach.map(|reach| {
            (
                three_digits(around.capture.people.0),
                format!("{} within {}", answer.noun(), show(reach)),
            )
        }));
        figures.extend(
            around
                .nearest_own
                .map(|(_, way)| (show(way), "to your nearest store".to_owned())),
        );
    }
    figures.truncate(4);
    figures
}

/// An estimate is not good to more than three digits.
fn three_digits(people: f64) -> String {
    People(format!("{people:.2e}").parse().unwrap_or(people)).to_string()
}
