//! The words of "Sites like my stores".

use super::phrases::{CustomerSource, GoalWords, Labels, PlanSubject};
use super::share::ShareWords;
use crate::answer::Answer;
use crate::engine::market::Capture;
use crate::engine::planning::StorePlan;
use crate::words::learnt::examples;

pub struct LookalikeWords;

impl GoalWords for LookalikeWords {
    fn labels(&self) -> Labels {
        Labels {
            when: "To find more sites like those you have.",
            method: "A model learns how your stores stand to other shops, to each other, to people \
                     and to main roads, and rates points 60 m apart on every allowed road. It says \
                     where a chain like yours would open, and not what a store would sell. \
                     Customers are estimated apart from it, from distance alone, by Huff's model.",
            heat: "Likeness to the chain's sites",
            value: "Likeness",
            gain: "Gain",
            curve: "Likeness",
            why_key: "Against an average road. The longer the bar, the more it counts.",
        }
    }

    fn value(&self, shown: &str) -> String {
        format!("Likeness {shown}")
    }

    fn sources(&self, capture: &Capture) -> Vec<CustomerSource> {
        ShareWords.sources(capture)
    }

    fn plan_result(
        &self,
        answer: &Answer,
        PlanSubject(count): PlanSubject,
        _: &StorePlan,
    ) -> String {
        let sites = match count {
            1 => "This is the site".to_owned(),
            _ => format!("These are the {count} sites"),
        };
        format!("{sites} most like {}.", examples(answer))
    }

    fn change(&self, size: &str, is_for_the_worse: bool) -> String {
        format!(
            "{} the plan's likeness by {size}",
            if is_for_the_worse { "lowers" } else { "raises" }
        )
    }
}
