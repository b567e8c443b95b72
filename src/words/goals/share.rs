//! The words of "Win the most customers".

use super::phrases::{CustomerSource, GoalWords, Labels, PlanSubject};
use crate::answer::Answer;
use crate::base::wording::listed;
use crate::engine::market::Capture;
use crate::engine::planning::StorePlan;
use crate::words::figures::{in_reach, people_gained};

pub struct ShareWords;

impl GoalWords for ShareWords {
    fn labels(&self) -> Labels {
        Labels {
            when: "When rivals compete for the same people.",
            method: "The people at each point are shared out among the stores in reach by their pull, as in \
                     Huff's model. Every point of every allowed road was considered. These are \
                     estimates from distance alone.",
            heat: "Net new customers",
            value: "Customers",
            gain: "Net new customers",
            curve: "Net new customers",
            why_key: "Its customers, by where they went before. Green bars add to your chain's.",
        }
    }

    fn value(&self, shown: &str) -> String {
        format!("{shown} customers at all your stores")
    }

    fn clauses(&self, answer: &Answer, capture: &Capture) -> Vec<String> {
        let mut wins = format!("it wins about {} customers", capture.customers());
        // Less than half a person would be shown as none.
        let sources = self
            .sources(capture)
            .into_iter()
            .filter(|source| source.people.0 >= 0.5);
        let parts: Vec<String> = sources
            .map(|source| {
                format!(
                    "{} {}",
                    source.people,
                    if source.is_gain {
                        source.name.to_lowercase()
                    } else {
                        "from your stores".to_owned()
                    }
                )
            })
            .collect();
        if capture.new != capture.customers() && !parts.is_empty() {
            wins += &format!(" ({})", listed(&parts));
        }
        in_reach(answer, capture)
            .into_iter()
            .chain([wins])
            .collect()
    }

    fn at_a_glance(&self, _: &Answer, capture: &Capture) -> Option<String> {
        Some(format!(
            "{} new · {} from rivals · {} cannibalised",
            capture.new, capture.from_rivals, capture.from_own
        ))
    }

    fn sources(&self, capture: &Capture) -> Vec<CustomerSource> {
        vec![
            CustomerSource::gained("New", capture.new),
            CustomerSource::gained("From rivals", capture.from_rivals),
            CustomerSource::had_already("Cannibalisation", capture.from_own),
        ]
    }

    fn plan_result(&self, _: &Answer, subject: PlanSubject, plan: &StorePlan) -> String {
        format!(
            "{} about {} customers.",
            subject.with_verb("wins", "win"),
            people_gained(plan)
        )
    }

    fn change(&self, size: &str, is_for_the_worse: bool) -> String {
        format!(
            "{} {size} customers",
            if is_for_the_worse { "loses" } else { "gains" }
        )
    }
}
