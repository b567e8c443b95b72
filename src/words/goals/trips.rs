//! The words of "Shortest trips".

use super::phrases::{CustomerSource, GoalWords, Labels, PlanSubject};
use crate::answer::Answer;
use crate::base::quantity::Length;
use crate::engine::market::Capture;
use crate::engine::planning::StorePlan;
use crate::words::figures::{by_travel, gain};

pub struct TripsWords;

impl GoalWords for TripsWords {
    fn labels(&self) -> Labels {
        Labels {
            when: "When everyone goes to their nearest store.",
            method: "Each person goes to the nearest of your stores, old or new. Every point of \
                     every allowed road was considered. These are estimates from distance alone.",
            heat: "Trips saved by a store",
            value: "Mean trip",
            gain: "Trip saved",
            curve: "Mean trip",
            why_key: "The people whose nearest store it would be.",
        }
    }

    fn value(&self, shown: &str) -> String {
        format!("Mean trip {shown}")
    }

    fn clauses(&self, answer: &Answer, capture: &Capture) -> Vec<String> {
        let customers = capture.customers();
        let mean = Length::new(
            capture.travelled / customers.0.max(f64::MIN_POSITIVE),
            answer.map.network.unit,
        );
        vec![format!(
            "it would be the nearest of your stores for {customers} {}, {} away on average",
            answer.noun(),
            by_travel(answer, mean)
        )]
    }

    fn at_a_glance(&self, _: &Answer, capture: &Capture) -> Option<String> {
        Some(format!("Nearest store for {} people", capture.customers()))
    }

    fn sources(&self, capture: &Capture) -> Vec<CustomerSource> {
        vec![
            CustomerSource::gained("Had no store in reach", capture.new),
            CustomerSource::gained("Get a shorter trip", capture.from_own),
        ]
    }

    fn plan_result(&self, answer: &Answer, subject: PlanSubject, plan: &StorePlan) -> String {
        let after = gain(answer, plan.value);
        match plan.before {
            Some(before) => format!(
                "{} the mean trip from {} to {after}.",
                subject.with_verb("cuts", "cut"),
                gain(answer, before)
            ),
            None => format!(
                "{} a mean trip of {after}.",
                subject.with_verb("gives", "give")
            ),
        }
    }

    fn change(&self, size: &str, is_for_the_worse: bool) -> String {
        format!(
            "{} the mean trip by {size}",
            if is_for_the_worse {
                "lengthens"
            } else {
                "shortens"
            }
        )
    }
}
