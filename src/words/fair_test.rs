//! What is said of the fair test, and of what no test here shows.

use super::figures::percent;
use super::record::interval;
use crate::answer::{Answer, Fair, FairTest};
use crate::engine::evidence::LEAST_STORES;
use crate::engine::evidence::fair::PICKS_PER_STORE;

/// What the figures of any goal are not.
pub const LIMITS: &str = "None of this forecasts sales or predicts closures. Hiding stores still flatters, \
    since shops that came after them stay on the map.";

/// Why a report gives two fair tests.
pub const TWO_QUESTIONS: &str = "The two answer different questions. “Sites like my stores” asks where a \
    chain like yours would open, which is what this test measures. The other goal asks where a store \
    would do most by its own measure, which may be where no chain builds.";

/// The test as a count, beside the plainest rule.
pub fn fair_test(answer: &Answer, fair: &Fair) -> String {
    let test = match fair {
        Fair::Told(test) => test,
        Fair::TooFewStores => return format!("With under {LEAST_STORES} stores, it cannot be told whether the map would find them."),
        Fair::NoOtherShops => return "With no other shops on the map, it cannot be told whether it would find your stores.".to_owned(),
    };
    let [found, by_shops] = test.counts();
    let mut text = format!(
        "When your stores were hidden, the map found {found} of the {} again. Simply picking the sites with most shops found {by_shops}.",
        test.stores.len()
    );
    if answer.study.data.origin.synthetic {
        text.insert_str(
            0,
            "These stores are generated, so what follows is no evidence. ",
        );
    }
    text
}

/// How far the two counts really differ.
pub fn fair_verdict(test: &FairTest) -> &'static str {
    if test.lead.low > 0.0 {
        "So it does better than that plain rule."
    } else if test.lead.high < 0.0 {
        "So it does worse than that plain rule."
    } else {
        "The two counts are too close to tell apart."
    }
}

pub fn beats_shops(test: &FairTest) -> String {
    format!(
        "By a second measure, a hidden store's site beats {} of other chains' shops ({}), where chance is 50%.",
        percent(test.beats_shops.mean),
        interval(test.beats_shops)
    )
}

/// How the test is made.
pub fn fair_key(answer: &Answer, test: &FairTest) -> String {
    let near = answer
        .units
        .show(answer.map.network.space.length(test.near.0));
    format!(
        "A fifth of your stores are hidden at a time. The map picks {PICKS_PER_STORE} sites for each hidden store, knowing only the others. A store is found if a pick is within {near} of it."
    )
}
