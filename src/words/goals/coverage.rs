//! The words of "Reach the most people".

use super::phrases::{CustomerSource, GoalWords, Labels, PlanSubject};
use crate::answer::Answer;
use crate::engine::market::Capture;
use crate::engine::planning::StorePlan;
use crate::words::figures::{by_travel, has_own_stores, in_reach, people_gained};

pub struct CoverageWords;

impl GoalWords for CoverageWords {
    fn labels(&self) -> Labels {
        Labels {
            when: "To bring the most people within reach.",
            method: "People count if one of your stores, old or new, is within reach. Every point \
                     of every allowed road was considered. These are estimates from distance alone.",
            heat: "People gained by a store",
            value: "People",
            gain: "Newly reached",
            curve: "People gained",
            why_key: "The people within its reach. Those to the right are newly reached.",
        }
    }

    fn value(&self, shown: &str) -> String {
        format!("{shown} people reached by all your stores")
    }

    fn clauses(&self, answer: &Answer, capture: &Capture) -> Vec<String> {
        let mut clauses: Vec<String> = in_reach(answer, capture).into_iter().collect();
        if has_own_stores(answer) || answer.found.plan().is_some() {
            clauses.push(format!(
                "{} of them have no other store of yours that near",
                capture.new
            ));
        }
        clauses
    }

    fn at_a_glance(&self, answer: &Answer, capture: &Capture) -> Option<String> {
        has_own_stores(answer).then(|| format!("{} newly within reach", capture.new))
    }

    fn sources(&self, capture: &Capture) -> Vec<CustomerSource> {
        vec![
            CustomerSource::gained("Newly within reach", capture.new),
            CustomerSource::had_already("Within your reach already", capture.people - capture.new),
        ]
    }

    fn plan_result(&self, answer: &Answer, subject: PlanSubject, plan: &StorePlan) -> String {
        let within = answer
            .scope
            .reach
            .map(|reach| format!(" within {}", by_travel(answer, reach)));
        format!(
            "{} {} {}{}.",
            subject.with_verb("reaches", "reach"),
            people_gained(plan),
            answer.noun(),
            within.unwrap_or_default()
        )
    }

    fn change(&self, size: &str, is_for_the_worse: bool) -> String {
        format!(
            "{} {size} people",
            if is_for_the_worse { "loses" } else { "gains" }
        )
    }
}
