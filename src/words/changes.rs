//! What an edit did to the answer, and what a reference does.

use crate::answer::{Answer, TaggedPlace};
use crate::base::quantity::Length;
use crate::base::wording::{counted, listed, some_of};
use crate::engine::customers::best_match;
use crate::study::{Mark, PlaceKey, SiteRef};

/// A change in a place's share of the influence that is smaller than this is not worth telling.
const LEAST_TOLD: f64 = 0.02;

fn short_name(answer: &Answer, key: PlaceKey) -> String {
    answer
        .study
        .data
        .places
        .get(key)
        .map(|place| place.info.short_label())
        .unwrap_or_default()
}

/// Where the pin went, and why. `edit` is the undo menu's name for what was done.
pub fn what_changed(
    before: &Answer,
    after: &Answer,
    moved: Option<Length>,
    edit: Option<&str>,
) -> String {
    let pin = moved.map_or_else(
        || "The pin stayed put".to_owned(),
        |way| format!("The pin moved {}", after.units.show(way)),
    );
    if before.places.references != after.places.references
        && let Some(shift) = reweighing(before, after)
    {
        let mut new = after.places.references.clone();
        new.retain(|key| !before.places.references.contains(key));
        return format!(
            "{pin}: {shift} {}",
            shared_customers(after, &new).unwrap_or_default()
        )
        .trim_end()
        .to_owned();
    }
    match (retagging(before, after), edit) {
        (Some(why), _) if moved.is_none() => format!("{pin}, though {why}."),
        (Some(why), _) => format!("{pin}: {why}."),
        (None, Some(edit)) => format!("{pin} after {edit}."),
        (None, None) => format!("{pin}."),
    }
}

fn retagging(before: &Answer, after: &Answer) -> Option<String> {
    let [old, new] = [before, after].map(|answer| &answer.study.question.tags);
    let added = new
        .iter()
        .filter(|&(key, tag)| tag.role.is_some() && tag.role != old.get(key).role);
    let removed = old
        .iter()
        .filter(|&(key, tag)| tag.role.is_some() && new.get(key).role.is_none());
    let keys: Vec<PlaceKey> = added.chain(removed).map(|(key, _)| key).collect();
    let tag = new.get(*keys.first()?);
    let (who, ending) = match keys[..] {
        [only] => (short_name(before, only), "s"),
        _ => (counted(keys.len(), "place"), ""),
    };
    Some(match tag.role {
        None => format!("{who} no longer count{ending}"),
        _ if who.is_empty() => return None,
        Some(_) if is_beyond_the_pin(after, &keys) => {
            format!("{who} now count{ending} for sites nearby")
        }
        Some(_) if Mark::POSITIVE.is_on(tag) => format!("{who} now pull{ending} it nearer"),
        Some(_) => format!(
            "{who} now push{} it away",
            if ending.is_empty() { "" } else { "es" }
        ),
    })
}

/// Whether none of the places reaches the best site, so that none pulls or pushes the pin.
fn is_beyond_the_pin(answer: &Answer, keys: &[PlaceKey]) -> bool {
    let mut explained = answer.why.reasons.iter();
    let Some(best) = explained.find(|reasons| reasons.site == SiteRef::BEST) else {
        return false;
    };
    let tagged = &answer.places.tagged;
    keys.iter().all(|&key| {
        tagged
            .index_of(key)
            .is_some_and(|index| !best.in_reach[index])
    })
}

fn share(answer: &Answer, place: &TaggedPlace) -> f64 {
    place.influence.0.abs() / answer.places.tagged.total.0.max(f64::MIN_POSITIVE)
}

/// "Kino and Topelia now count more, and Omapohja less."
fn reweighing(before: &Answer, after: &Answer) -> Option<String> {
    let change = |place: &TaggedPlace| {
        Some((
            share(after, place)
                / share(before, before.places.tagged.find(place.key)?).max(f64::MIN_POSITIVE)
                - 1.0,
            place.key,
        ))
    };
    let mut changes: Vec<(f64, PlaceKey)> = after
        .places
        .tagged
        .iter()
        .filter(|place| !after.places.references.contains(&place.key))
        .filter_map(change)
        .collect();
    changes.sort_by(|a, b| b.0.total_cmp(&a.0));
    let name = |&(_, key): &(f64, PlaceKey)| short_name(after, key);
    let more: Vec<String> = changes
        .iter()
        .take(2)
        .filter(|change| change.0 > LEAST_TOLD)
        .map(name)
        .collect();
    let less: Vec<String> = changes
        .iter()
        .rev()
        .take(2)
        .filter(|change| change.0 < -LEAST_TOLD)
        .map(name)
        .collect();
    let verb = |names: &[String]| if names.len() == 1 { "counts" } else { "count" };
    match (more.is_empty(), less.is_empty()) {
        (true, true) => None,
        (false, true) => Some(format!("{} now {} more.", listed(&more), verb(&more))),
        (true, false) => Some(format!("{} now {} less.", listed(&less), verb(&less))),
        (false, false) => Some(format!(
            "{} now {} more, and {} less.",
            listed(&more),
            verb(&more),
            listed(&less)
        )),
    }
}

/// The customers that the place that pulls most has in common with a reference.
fn shared_customers(answer: &Answer, references: &[PlaceKey]) -> Option<String> {
    let analysis = answer.places.analysis.as_ref()?;
    let groups_of = |key: PlaceKey| {
        Some(
            &analysis
                .ready(
                    analysis
                        .customers
                        .venue(&answer.study.data.places.get(key)?.info.id)?,
                )?
                .groups,
        )
    };
    let by_customers = answer.places.tagged.iter().filter(|place| {
        answer.study.question.tags.get(place.key).weight.is_none()
            && !answer.places.references.contains(&place.key)
    });
    let place = by_customers.max_by(|a, b| a.influence.total_cmp(&b.influence))?;
    let mut best = (0.0, None);
    for &reference in references.iter().take(20) {
        let Some(theirs) = groups_of(reference) else {
            continue;
        };
        for group in groups_of(place.key)? {
            let shared = group.size as f64 * best_match(group, theirs).1;
            if shared > best.0 {
                best = (shared, Some((reference, group)));
            }
        }
    }
    let (reference, group) = best.1?;
    let traits: Vec<String> = group
        .traits
        .iter()
        .take(2)
        .map(|one| one.describe(&analysis.customers.columns))
        .collect();
    Some(format!(
        "{} shares most customers with {}: {}.",
        short_name(answer, place.key),
        short_name(answer, reference),
        traits.join(", ")
    ))
}

/// What the stars do to the weights, for "Why here".
pub fn by_reference(answer: &Answer) -> Option<String> {
    let shared = shared_customers(answer, &answer.places.references)?;
    let names = some_of(
        answer
            .places
            .references
            .iter()
            .map(|&key| short_name(answer, key)),
    );
    Some(format!(
        "A place counts by its customers who are like those of {names}. {shared}"
    ))
}
