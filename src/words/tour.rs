//! What each step of the tour tells.

use crate::answer::Answer;
use crate::study::{CaseStudy, Role, TourStep};

/// A step's title, and what it tells.
pub fn story(answer: &Answer, case: &CaseStudy) -> (String, String) {
    let own = &case.own;
    let rival = &case.rival;
    let store = case.masked.map(|key| answer.label(key)).unwrap_or_default();
    match case.step {
        TourStep::Chains => (
            "Two chains, one road network".to_owned(),
            format!(
                "{} of {own} face {} of {rival}. Where should the next {own} open?",
                crate::base::wording::counted(answer.places.tagged.count(Role::Negative), "store"),
                answer.places.tagged.count(Role::Positive)
            ),
        ),
        TourStep::Heat => (
            "Near rivals, away from your own".to_owned(),
            format!(
                "Every rival has an influence of +1, since it marks demand, and every {own} −1. \
                 The pin is the exact best point on any road."
            ),
        ),
        TourStep::Mask => (
            format!("Mask one {own}"),
            format!(
                "Pretend that {store} is not there yet, and give its spot an influence of +1. \
                 Would the method put a store there?"
            ),
        ),
        TourStep::Raise => (
            "Raise its influence".to_owned(),
            format!(
                "The more influence {store} has, the nearer the pin comes. The least at which it \
                 lands is the store's threshold."
            ),
        ),
        TourStep::Thresholds => (
            format!("Every {own}'s threshold"),
            "The lower the threshold, the less influence the store needs before the method picks \
             its very spot."
                .to_owned(),
        ),
        TourStep::Record => (
            "Would it have picked your sites?".to_owned(),
            format!(
                "Take each {own} off the map in turn, and see how many other sites its own beats. \
                 This is the paper's score, as it stands."
            ),
        ),
        TourStep::Tune => (
            "Tune it to your stores".to_owned(),
            format!(
                "Trade is local. Tuning finds the reach and the weights under which the sites \
                 that {own} chose look best."
            ),
        ),
        TourStep::Next => (
            format!("The next {own}"),
            format!(
                "The best point on any road by the tuned map, as far from the other {own} stores \
                 as they usually are from each other."
            ),
        ),
    }
}
