//! An answer's figures as text, each with its unit.

use crate::answer::NearestTown;
use crate::answer::{Answer, Quantity, RatedCandidate};
use crate::base::ids::name_key;
use crate::base::quantity::{Length, People, Unit};
use crate::base::wording::{in_title_case, number};
use crate::engine::market::{Capture, Side};
use crate::engine::planning::StorePlan;
use crate::study::PlaceKey;

pub fn show(answer: &Answer, quantity: Quantity) -> String {
    match quantity {
        Quantity::Number(amount) => number(amount),
        Quantity::People(people) => people.to_string(),
        Quantity::Length(length) => answer.units.show(length),
        Quantity::Share(share) => percent(share),
    }
}

/// "71%".
pub fn percent(share: f64) -> String {
    format!("{:.0}%", 100.0 * share)
}

/// An amount of the goal's value: people, or a mean trip.
pub fn gain(answer: &Answer, amount: f64) -> String {
    show(answer, answer.quantity(answer.goal.amount(amount)))
}

/// "41,200", or where the chain has some already, "41,200 more".
pub fn people_gained(plan: &StorePlan) -> String {
    let before = plan.before.unwrap_or(0.0);
    let more = if before > 0.0 { " more" } else { "" };
    format!("{}{more}", People(plan.value - before))
}

/// "5 km by road".
pub fn by_travel(answer: &Answer, length: Length) -> String {
    let how = match (
        answer.map.network.unit,
        answer.study.question.rules.travel.on_foot(),
    ) {
        (_, true) => "on foot",
        (Unit::Seconds, false) => "by car",
        (Unit::Metres | Unit::File, false) => "by road",
    };
    format!("{} {how}", answer.units.show(length))
}

pub fn has_own_stores(answer: &Answer) -> bool {
    answer.stores_of(Side::Own).next().is_some()
}

/// "41,200 people live within 5 km by road".
pub fn in_reach(answer: &Answer, capture: &Capture) -> Option<String> {
    let noun = answer.noun();
    let verb = if noun == "people" { "live" } else { "are" };
    Some(format!(
        "{} {noun} {verb} within {}",
        capture.people,
        by_travel(answer, answer.population.as_ref()?.reach?)
    ))
}

/// The letter that a candidate goes by on the map and in tables: A to Z, then A2 and so on.
pub fn letter(candidate: usize) -> String {
    let round = if candidate >= 26 {
        (candidate / 26 + 1).to_string()
    } else {
        String::new()
    };
    format!("{}{round}", char::from(b'A' + (candidate % 26) as u8))
}

/// The letter of a rated candidate; `None` for an area.
pub fn letter_of(answer: &Answer, rated: &RatedCandidate) -> Option<String> {
    Some(letter(answer.study.data.candidates.get(rated.id?)?.letter))
}

/// What a candidate is joined back to its list by: the list's own id, or else its letter.
pub fn candidate_id(answer: &Answer, rated: &RatedCandidate) -> Option<String> {
    let lot = answer.study.data.candidates.get(rated.id?)?;
    lot.field("id")
        .map(str::to_owned)
        .or_else(|| letter_of(answer, rated))
}

/// The headers of a position's two columns.
pub fn axes(answer: &Answer) -> [&'static str; 2] {
    if answer.map.network.space.is_globe() {
        ["Longitude", "Latitude"]
    } else {
        ["x", "y"]
    }
}

/// "the nearest KFC is 3 km away".
pub fn nearest_own(answer: &Answer, distance: Length) -> String {
    let which = match &answer.stores.own_chain {
        Some(chain) => format!("the nearest {}", without_article(chain)),
        None => "your nearest store".to_owned(),
    };
    format!("{which} is {} away", answer.units.show(distance))
}

/// A chain's name as it follows "the nearest".
pub fn without_article(chain: &str) -> &str {
    chain.strip_prefix("The ").unwrap_or(chain)
}

/// A store's name with its address or its town, since a chain's stores all have one name.
pub fn store_name(answer: &Answer, key: PlaceKey) -> String {
    let label = answer.label(key);
    let Some(place) = answer.study.data.places.get(key) else {
        return label;
    };
    let label = match place.info.field("brand") {
        Some(chain)
            if !place.info.name.is_empty() && !name_key(&label).contains(&name_key(chain)) =>
        {
            format!("{chain}, {label}")
        }
        _ => label,
    };
    let stores = answer.as_it_is().0;
    let street = ["addr:street", "address", "addresbr", "street"]
        .iter()
        .find_map(|column| place.info.field(column));
    let town = stores.town_of(key);
    let is_nameless = place.info.name.is_empty() || place.info.name == place.info.category;
    let twins = || {
        stores.iter().filter(|other| {
            other.key != key && other.town == town && answer.label(other.key) == label
        })
    };
    let has_twin = || is_nameless && twins().next().is_some();
    let road_of = |key| {
        let existing = stores.iter().find(|store| store.key == key)?;
        answer.map.network.street(existing.store.spot)
    };
    match (street, town) {
        (Some(street), _) if place.info.name.is_empty() && place.info.category.is_empty() => {
            street.to_owned()
        }
        (Some(street), _) if !label.contains(street) => format!("{label}, {street}"),
        (
            None,
            Some(NearestTown {
                name,
                distance: Some(distance),
            }),
        ) => format!(
            "{label}, {} from {name}",
            answer.units.show(Length::Distance(distance))
        ),
        (None, Some(town)) if has_twin() => {
            let street = road_of(key);
            match street {
                Some(name) if twins().all(|other| road_of(other.key) != street) => {
                    format!("{label}, {}, {}", in_title_case(name), town.name)
                }
                _ => format!("{label}, {} (no. {})", town.name, place.info.id),
            }
        }
        (None, Some(town)) => format!("{label}, {}", town.name),
        (None, None) if has_twin() => format!(
            "{label}, {}",
            answer.map.network.space.describe(place.position)
        ),
        _ => label,
    }
}

/// The name of a candidate that was clicked in on a bare road.
pub fn lettered(candidate: usize) -> String {
    format!("Candidate {}", letter(candidate))
}

/// A site's rank, or a candidate's letter and any name of its own.
pub fn site_caption(answer: &Answer, site: crate::study::SiteRef) -> String {
    let name = answer.site_name(site);
    let crate::study::SiteRef::Candidate(id) = site else {
        return name;
    };
    match answer
        .study
        .data
        .candidates
        .get(id)
        .map(|lot| lettered(lot.letter))
    {
        Some(lettered) if lettered != name => format!("{lettered} · {name}"),
        _ => name,
    }
}
