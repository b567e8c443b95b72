//! What is said of a site's people. They are estimates from distance alone, and never a forecast.

use crate::answer::{Answer, Figures, Location};
use crate::base::quantity::{Length, People, Unit};
use crate::base::wording::listed;
use crate::engine::market::{Goal, Side, Takings};
use crate::study::SiteRef;

/// The caveat that goes with every figure of a goal that counts people.
pub const ESTIMATES: &str = "These are estimates from distance alone.";

/// "5 km by road".
pub(super) fn by_travel(answer: &Answer, length: Length) -> String {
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

pub(super) fn has_own_stores(answer: &Answer) -> bool {
    answer.stores_of(Side::Own).next().is_some()
}

/// "41,200 people live within 5 km by road".
pub(super) fn in_reach(answer: &Answer, takings: &Takings) -> Option<String> {
    Some(format!(
        "{} people live within {}",
        takings.people,
        by_travel(answer, answer.population.as_ref()?.reach?)
    ))
}

/// What the goal makes of a site.
pub(super) fn goal_clauses(answer: &Answer, takings: &Takings) -> Vec<String> {
    let in_reach = in_reach(answer, takings);
    let own = match answer.goal {
        Goal::Score => None,
        Goal::Coverage => (has_own_stores(answer) || answer.plan.is_some()).then(|| {
            format!(
                "{} of them have no other store of yours that near",
                takings.new
            )
        }),
        Goal::Trips => return vec![trips_clause(answer, takings)],
        Goal::Share => Some(format!(
            "it wins about {} customers{}",
            takings.customers(),
            split(answer, takings)
        )),
    };
    in_reach.into_iter().chain(own).collect()
}

fn trips_clause(answer: &Answer, takings: &Takings) -> String {
    let customers = takings.customers();
    let mean = Length::new(
        takings.travelled / customers.0.max(f64::MIN_POSITIVE),
        answer.map.network.unit,
    );
    format!(
        "it would be the nearest of your stores for {customers} people, who live {} away on \
         average",
        by_travel(answer, mean)
    )
}

/// " (3,690 new, 5,100 from rivals and 310 from your stores)", unless all are new.
fn split(answer: &Answer, takings: &Takings) -> String {
    let parts = sources(answer, takings);
    let parts: Vec<String> = parts
        .iter()
        .filter(|part| part.people.0 >= 0.5)
        .map(|part| format!("{} {}", part.people, part.name.to_lowercase()))
        .collect();
    if takings.new == takings.customers() || parts.is_empty() {
        String::new()
    } else {
        format!(" ({})", listed(&parts))
    }
}

/// Some of a site's customers, by where they went before.
pub struct CustomerSource {
    /// Such as "From rivals".
    pub name: &'static str,
    /// How many.
    pub people: People,
    /// Whether the chain is the better for them.
    pub is_gain: bool,
}

/// A site's customers. They add up to all of them.
pub fn sources(answer: &Answer, takings: &Takings) -> Vec<CustomerSource> {
    let source = |name, people, is_gain| CustomerSource {
        name,
        people,
        is_gain,
    };
    match answer.goal {
        Goal::Score => Vec::new(),
        Goal::Coverage => vec![
            source("Newly within reach", takings.new, true),
            source(
                "Within your reach already",
                takings.people - takings.new,
                false,
            ),
        ],
        Goal::Trips => vec![
            source("Had no store in reach", takings.new, true),
            source("Get a shorter trip", takings.from_own, true),
        ],
        Goal::Share => vec![
            source("New", takings.new, true),
            source("From rivals", takings.from_rivals, true),
            source("From your stores", takings.from_own, false),
        ],
    }
}

/// How to read [`sources`].
pub fn sources_key(answer: &Answer) -> &'static str {
    match answer.goal {
        Goal::Share => "Its customers, by where they went before. A bar to the right is your gain.",
        Goal::Trips => "The people whose nearest store it would be.",
        Goal::Score | Goal::Coverage => {
            "The people within its reach. A bar to the right is your gain."
        }
    }
}

/// A store that loses customers to a site.
pub struct Loser {
    /// Its name.
    pub name: String,
    /// Whose it is.
    pub side: Side,
    /// Its number among the answer's stores, unless it is one of the plan's.
    pub existing: Option<usize>,
    /// What it loses.
    pub people: People,
}

/// The `most` stores of each side that lose most, the analyst's own first.
pub fn losers(answer: &Answer, takings: &Takings, most: usize) -> Vec<Loser> {
    let loser = |&(number, people): &(usize, People)| match answer.stores.get(number) {
        Some(existing) => Loser {
            name: store_name(answer, existing.key),
            side: existing.store.side,
            existing: Some(number),
            people,
        },
        None => Loser {
            name: answer.site_name(SiteRef::Shortlist(number - answer.stores.len())),
            side: Side::Own,
            existing: None,
            people,
        },
    };
    let all = || {
        takings
            .losers
            .iter()
            .take_while(|(_, people)| people.0 >= 1.0)
            .map(loser)
    };
    [Side::Own, Side::Rival]
        .into_iter()
        .flat_map(|side| all().filter(move |loser| loser.side == side).take(most))
        .collect()
}

/// A store's name with its address, since a chain's stores all have one name.
pub fn store_name(answer: &Answer, key: crate::study::PlaceKey) -> String {
    let label = answer.label(key);
    let street = answer.study.data.places.get(key).and_then(|place| {
        ["addr:street", "address", "addresbr", "street"]
            .iter()
            .find_map(|column| place.info.field(column))
    });
    match street.filter(|street| !label.contains(street)) {
        Some(street) => format!("{label}, {street}"),
        None => label,
    }
}

/// "It takes 310 from KFC, 12 Main St, the most from any store of yours."
pub(super) fn greatest_loss(answer: &Answer, takings: &Takings) -> Option<String> {
    let loser = losers(answer, takings, 1)
        .into_iter()
        .find(|loser| loser.side == Side::Own)
        .filter(|_| answer.goal == Goal::Share)?;
    Some(format!(
        "It takes {} from {}, the most from any store of yours.",
        loser.people, loser.name
    ))
}

/// "the nearest KFC is 3 km away".
pub(super) fn nearest_own(answer: &Answer, figures: &Figures) -> Option<String> {
    let (_, distance) = figures.nearest_own?;
    let which = answer.own_chain.as_ref().map_or_else(
        || "your nearest store".to_owned(),
        |chain| format!("the nearest {chain}"),
    );
    Some(format!("{which} is {} away", answer.units.show(distance)))
}

/// A gain in the goal's value: people, or what the mean trip is cut by.
pub fn gain(answer: &Answer, gain: f64) -> String {
    if answer.goal.counts_people() {
        People(gain).to_string()
    } else {
        answer
            .units
            .show(answer.as_distance(crate::base::quantity::Score(gain)))
    }
}

/// What [`gain`] is of, as a header.
pub fn gain_header(answer: &Answer) -> &'static str {
    if answer.goal.counts_people() {
        "Gain"
    } else {
        "Trip saved"
    }
}

/// What a site scores, by the goal's own name for it: "Score 1,200", or "Mean trip 4.6 km".
pub fn value(answer: &Answer, site: &Location) -> String {
    let value = answer.goal.value(site.score);
    match answer.goal {
        Goal::Score => format!("Score {}", crate::base::wording::number(value)),
        Goal::Coverage => format!("{} people reached by all your stores", People(value)),
        Goal::Trips => format!("Mean trip {}", gain(answer, value)),
        Goal::Share => format!("{} customers at all your stores", People(value)),
    }
}

/// What the map says of the road under the pointer, in one or two lines.
pub fn at_a_glance(answer: &Answer, takings: &Takings) -> Vec<String> {
    let reach = answer
        .population
        .as_ref()
        .and_then(|population| population.reach);
    let in_reach = reach.map(|reach| {
        format!(
            "{} people within {}",
            takings.people,
            answer.units.show(reach)
        )
    });
    let own = match answer.goal {
        Goal::Score => None,
        Goal::Coverage => {
            has_own_stores(answer).then(|| format!("{} newly within reach", takings.new))
        }
        Goal::Trips => Some(format!("Nearest store for {} people", takings.customers())),
        Goal::Share => Some(format!(
            "{} new · {} from rivals · {} from yours",
            takings.new, takings.from_rivals, takings.from_own
        )),
    };
    let losers = losers(answer, takings, 1)
        .into_iter()
        .filter(|_| answer.goal == Goal::Share);
    in_reach
        .into_iter()
        .chain(own)
        .chain(losers.map(|loser| format!("−{} at {}", loser.people, loser.name)))
        .collect()
}
