//! What is said of the own stores: their patronage, their sales, and closing them.

use crate::answer::{Answer, ExistingStore};
use crate::base::quantity::People;
use crate::base::wording::{capitalised, counted, listed};
use crate::compare::Sales;
use crate::engine::market::{Capture, InReach, Patronage, Side, Store};
use crate::study::PlaceKey;
use crate::words::figures::{in_reach, show, store_name};
use crate::words::goals::of_goal;
use std::sync::Arc;

/// What every figure of a closing stands beside.
pub const NO_ADVICE: &str = "This is what distance alone says would be lost. It takes no account of a store's sales or costs, and is no advice to close one.";

/// What a customer is, for the one place that says so.
pub const WHAT_CUSTOMERS_ARE: &str = "Customers are people whose usual store it would be, and not visits. Cannibalisation is probably overstated, since people also shop on their way to other places.";
/// How to read a table of stores that close together.
pub const EACH_ALONE: &str = "Each row is for closing that store alone. Neighbours that close together lose more than their rows add up to.";

/// "loses 3,200 customers", for a change in the value by which stores are weighed.
fn change(answer: &Answer, [before, after]: [f64; 2]) -> String {
    let goal = answer.goal.for_existing_stores();
    let size = show(answer, answer.quantity(goal.amount((after - before).abs())));
    of_goal(goal).change(&size, goal.score(after) >= goal.score(before))
}

/// Which store should move, where to, and what that comes to.
pub fn best_move(answer: &Answer) -> Option<String> {
    let closings = answer.closings.as_ref()?;
    let name = store_name(answer, closings.best_to_move?);
    let [before, after] = [
        closings.population.as_ref()?.before?,
        answer.found.plan()?.value,
    ];
    let to = super::within_a_sentence(&answer.found.sites.first()?.name);
    let is_a_gain = answer.goal.score(after) < answer.goal.score(before);
    let verdict = if is_a_gain {
        ""
    } else {
        " So no store gains by moving."
    };
    Some(format!(
        "Moving {name} to {to} is the best move. In all it {}.{verdict}",
        change(answer, [before, after])
    ))
}

/// Why a move gains less than its new site does.
pub fn parts_of_a_move(answer: &Answer) -> Option<String> {
    answer.store_to_move()?;
    let closings = answer.closings.as_ref()?;
    let with_it = closings.population.as_ref()?.before?;
    let without = answer.population.as_ref()?.before?;
    Some(format!(
        "The new site {}, and closing the old one {}.",
        change(answer, [without, answer.found.plan()?.value]),
        change(answer, [with_it, without])
    ))
}

/// "Their deposits are $41.2 million."
pub fn at_risk(answer: &Answer) -> Option<String> {
    let (column, sum) = crate::compare::at_risk(answer)?;
    let whose = if answer.closings.as_ref()?.closed.len() == 1 {
        "It has"
    } else {
        "They have"
    };
    Some(format!(
        "{whose} {} in “{column}”, not all of which would be lost.",
        super::money::Currency::of(answer).show(sum)
    ))
}

/// What closing and moving stores comes to, alone and with any new ones. The best move is told by its plan.
pub fn closings(answer: &Answer) -> Option<String> {
    let closings = answer
        .closings
        .as_ref()
        .filter(|closings| closings.best_to_move.is_none())?;
    let stores = |keys: &[PlaceKey]| match keys {
        [only] => store_name(answer, *only),
        _ => counted(keys.len(), "store"),
    };
    let what = match (&closings.closed[..], &closings.moved[..]) {
        ([], []) => return None,
        (closed, []) => format!("Closing {}", stores(closed)),
        ([], moved) => format!("Moving {}", stores(moved)),
        (closed, moved) => format!("Closing {} and moving {}", stores(closed), stores(moved)),
    };
    let values = closings
        .population
        .as_ref()
        .zip(answer.population.as_ref())
        .and_then(|(before, after)| before.before.zip(after.before));
    let Some((before, after)) = values else {
        return Some(format!(
            "{what} cannot be weighed without people and a reach."
        ));
    };
    let mut text = format!("{what} {}", change(answer, [before, after]));
    if answer.goal.for_existing_stores().is_more_better() && before > 0.0 {
        text += &format!(
            ", {:.1}% of your {}",
            100.0 * (before - after).abs() / before,
            People(before)
        );
    }
    text += ".";
    if let Some(sales) = at_risk(answer) {
        text += &format!(" {sales}");
    }
    if let Some(market) = closings
        .population
        .as_ref()
        .map(|population| &population.market)
    {
        let is_unreached =
            |(existing, (_, in_reach)): &(&ExistingStore, &(Store, Arc<InReach>))| {
                closings.closed.contains(&existing.key) && in_reach.is_empty()
            };
        let unreached = closings
            .as_they_are
            .iter()
            .zip(&market.stores)
            .filter(is_unreached)
            .count();
        if unreached > 0 {
            text += &format!(
                " {} had nobody within reach, which may only mean that the people's points are too far apart.",
                counted(unreached, "closed store")
            );
        }
    }
    if let Some(plan) = answer.found.plan()
        && answer.goal.goes_by_people()
    {
        text += &format!(
            " With the new stores, the whole change {}.",
            change(answer, [before, plan.value])
        );
    }
    Some(text)
}

/// "8,500 people live within 5 km by road, and about 3,300 are its customers."
pub fn patronage(answer: &Answer, patronage: &Patronage) -> String {
    let capture = Capture {
        people: patronage.people,
        ..Capture::default()
    };
    let whose = if answer.goal.has_rivals() {
        format!("about {} are its customers", patronage.customers)
    } else {
        format!(
            "it is the nearest of your stores for {}",
            patronage.customers
        )
    };
    match in_reach(answer, &capture) {
        Some(in_reach) => format!("{in_reach}, and {whose}."),
        None => capitalised(&format!("{whose} {}.", answer.noun())),
    }
}

/// What would be lost without a store, as a sentence.
pub fn loss(answer: &Answer, patronage: &Patronage) -> Option<String> {
    let goal = answer.goal.for_existing_stores();
    let size = show(answer, answer.quantity(goal.amount(patronage.loss?)));
    Some(format!(
        "Closing it alone {}.",
        of_goal(goal).change(&size, true)
    ))
}

/// "62% to yours, 20% to rivals, 18% elsewhere": where a store's customers would go.
pub fn diversions_by_side(answer: &Answer, patronage: &Patronage) -> String {
    if patronage.customers.0 <= 0.0 {
        return String::new();
    }
    let stores = answer.as_it_is().0;
    let share_of = |side| {
        let diversions = patronage.diversions.iter().filter(|diversion| {
            stores
                .get(diversion.0)
                .is_some_and(|to| to.store.side == side)
        });
        diversions.map(|diversion| diversion.1.0).sum::<f64>() / patronage.customers.0
    };
    // The running total is rounded, so that the parts add up to 100.
    let [own, on_the_map] = [
        share_of(Side::Own),
        share_of(Side::Own) + share_of(Side::Rival),
    ]
    .map(|share| (100.0 * share.min(1.0)).round());
    let parts = [
        (own, "to yours"),
        (on_the_map - own, "to rivals"),
        (100.0 - on_the_map, "elsewhere"),
    ];
    parts
        .iter()
        .filter(|(share, _)| *share > 0.0)
        .map(|(share, whither)| format!("{share}% {whither}"))
        .collect::<Vec<_>>()
        .join(", ")
}

/// The stores that would take most of them.
pub fn diversions(answer: &Answer, patronage: &Patronage) -> Option<String> {
    let stores = answer.as_it_is().0;
    let named = patronage
        .diversions
        .iter()
        .take(2)
        .filter(|diversion| diversion.1.0 >= 1.0);
    let names: Vec<String> = named
        .map(|&(store, people)| format!("{} ({people})", store_name(answer, stores[store].key)))
        .collect();
    (!names.is_empty()).then(|| format!("Most would go to {}.", listed(&names)))
}

/// How well the estimates put the stores in the order of their sales.
pub fn against_sales(sales: &Sales) -> String {
    let stores = counted(sales.stores.len(), "store");
    let mut text = match sales.rank_correlation() {
        None => format!(
            "With {stores}, it cannot be told whether the estimates follow “{}”.",
            sales.column
        ),
        Some(correlation) => {
            let verdict = match correlation {
                _ if correlation.abs() < sales.by_chance() => {
                    "Chance alone could give that, so do not read the estimates as sales."
                }
                ..0.0 => {
                    "The stores with more estimated customers sell less, so do not read the estimates as sales."
                }
                ..0.6 => {
                    "The link is loose: most of what sets your stores apart is not on this map."
                }
                _ => "The estimates put your stores in much the right order, but are no forecast.",
            };
            format!(
                "Over {stores}, estimated customers and “{}” have a rank correlation of {correlation:.2}, where 0 is no link and 1 the same order. {verdict}",
                sales.column
            )
        }
    };
    if sales.lacking > 0 {
        text += &format!(
            " Left out for having no figure: {}.",
            counted(sales.lacking, "store")
        );
    }
    text
}
