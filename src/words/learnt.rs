//! What is said of the look-alike model, and of a site as it sees it.

use super::figures::{nearest_own, store_name};
use crate::answer::{Answer, Learnt, Location, Resemblance};
use crate::base::wording::listed;
use crate::base::wording::{capitalised, counted, grouped};
use crate::engine::evidence::LEAST_STORES;
use crate::engine::lookalike::{Factor, MainRoad};

/// What it learnt from: "your 33 stores".
pub fn examples(answer: &Answer) -> String {
    match answer
        .learnt
        .as_ref()
        .map(|learnt| (learnt.habits.examples, learnt.habits.are_starred))
    {
        None | Some((0, _)) => "a typical chain's".to_owned(),
        Some((1, true)) => "the starred place".to_owned(),
        Some((count, true)) => format!("the {}", counted(count, "starred place")),
        Some((1, false)) => "your store".to_owned(),
        Some((count, false)) => format!("your {}", counted(count, "store")),
    }
}

pub fn nearby(answer: &Answer) -> String {
    answer
        .units
        .show(answer.map.network.space.length(Resemblance::NEARBY.value()))
}

/// What the examples have in common, in a few sentences.
pub fn habits(answer: &Answer) -> Vec<String> {
    let Some(Learnt { habits, model }) = &answer.learnt else {
        return Vec::new();
    };
    if habits.examples == 0 {
        return vec!["With no stores to learn from, this is a typical chain: on a main road, among other shops.".to_owned()];
    }
    let mut sentences = Vec::new();
    let examples = examples(answer);
    if let Some(spacing) = habits.spacing {
        sentences.push(format!(
            "{} keep about {} apart by road.",
            capitalised(&examples),
            answer.units.show(spacing)
        ));
    }
    if !model.surroundings.shops.nearness.doorways.is_empty() {
        let subject = match (habits.examples, habits.spacing) {
            (1, _) => capitalised(&examples),
            (_, Some(_)) => "A typical one".to_owned(),
            (_, None) => format!("A typical one of {examples}"),
        };
        sentences.push(format!(
            "{subject} has {} within {}.",
            counted(habits.shops_nearby, "other shop"),
            nearby(answer)
        ));
    }
    if let Some(count) = habits.on_main_roads {
        let who = match (count, habits.examples) {
            (0, 1) => "It is not".to_owned(),
            (1, 1) => "It is".to_owned(),
            (0, _) => "None is".to_owned(),
            (1, _) => "One is".to_owned(),
            (count, all) if count == all => "All are".to_owned(),
            (count, all) => format!("{count} of the {all} are"),
        };
        sentences.push(format!("{who} on or beside a main road."));
    }
    if habits.examples < LEAST_STORES {
        sentences.push("With so few to learn from, it is mostly a typical chain.".to_owned());
    }
    sentences
}

/// "25 of 33", for a table.
pub fn like_mine(site: &Location) -> Option<String> {
    let [matched, all] = site.resemblance.as_ref()?.stores_matched;
    (all > 0).then(|| format!("{} of {}", grouped(matched), grouped(all)))
}

/// "It is as good a site as 25 of your 33 stores."
pub fn likeness_of(site: &Location) -> Option<String> {
    Some(match site.resemblance.as_ref()?.stores_matched {
        [_, 0] => return None,
        [1, 1] => "It is as good a site as your store's.".to_owned(),
        [0, 1] => "Your store stands on a better site.".to_owned(),
        [0, all] => format!("All your {} stand on better sites.", counted(all, "store")),
        [matched, all] => format!(
            "It is as good a site as {} of your {}.",
            grouped(matched),
            counted(all, "store")
        ),
    })
}

/// The own stores whose sites are most like this one.
pub fn most_alike(answer: &Answer, site: &Location) -> Option<String> {
    let names: Vec<String> = site
        .resemblance
        .as_ref()?
        .most_alike
        .iter()
        .map(|&key| store_name(answer, key))
        .collect();
    (!names.is_empty()).then(|| format!("Most like it: {}.", names.join("; ")))
}

/// What the model sees at a site, as clauses.
pub fn clauses(answer: &Answer, resemblance: &Resemblance) -> Vec<String> {
    let mut clauses = Vec::new();
    if answer
        .learnt
        .as_ref()
        .is_some_and(|learnt| !learnt.model.surroundings.shops.nearness.doorways.is_empty())
    {
        let mut names: Vec<String> = Vec::new();
        for place in resemblance
            .beside
            .iter()
            .filter_map(|&key| answer.study.data.places.get(key))
        {
            let name = place.info.short_label();
            if names.len() < 3 && !names.contains(&name) {
                names.push(name);
            }
        }
        let nearest = if names.is_empty() {
            String::new()
        } else {
            format!(" (nearest: {})", listed(&names))
        };
        clauses.push(format!(
            "it has {} within {}{nearest}",
            counted(resemblance.shops_nearby, "other shop"),
            nearby(answer)
        ));
    }
    if let Some(distance) = resemblance.nearest_own {
        clauses.push(nearest_own(answer, distance));
    }
    clauses
}

pub fn factor_name(factor: Factor) -> &'static str {
    match factor {
        Factor::Shops => "Other shops",
        Factor::OwnStores => "My stores",
        // The model weighs people at three distances against each other, and has counted the shops already.
        // So more people can mean a lower bar, and no head count may stand beside it.
        Factor::People => "Pattern of homes",
        Factor::Road => "The road",
    }
}

/// The fact behind one bar of "Why here".
pub fn factor_note(answer: &Answer, site: &Location, factor: Factor) -> Option<String> {
    let resemblance = site.resemblance.as_ref()?;
    Some(match factor {
        Factor::Shops => format!(
            "{} within {}",
            grouped(resemblance.shops_nearby),
            nearby(answer)
        ),
        Factor::OwnStores => format!("nearest {}", answer.units.show(resemblance.nearest_own?)),
        Factor::People => {
            answer.population.as_ref()?;
            "not how many".to_owned()
        }
        Factor::Road if !answer.learnt.as_ref()?.model.surroundings.has_main_roads() => {
            return None;
        }
        Factor::Road => match resemblance.main_road {
            Some(MainRoad::Primary) => "a primary road",
            Some(MainRoad::Secondary) => "a secondary road",
            None => "off the main roads",
        }
        .to_owned(),
    })
}
