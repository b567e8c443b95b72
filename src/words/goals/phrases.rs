//! What every goal has to be able to say.

use crate::answer::Answer;
use crate::base::quantity::People;
use crate::base::wording::counted;
use crate::engine::market::Capture;
use crate::engine::planning::StorePlan;
use crate::words::figures::in_reach;

/// A goal's fixed words.
pub struct Labels {
    /// When to choose it, in one line.
    pub when: &'static str,
    /// How its value comes about, for the assumptions.
    pub method: &'static str,
    /// The title of the heat's legend.
    pub heat: &'static str,
    /// The header over a site's value.
    pub value: &'static str,
    /// The header over what one store adds to it.
    pub gain: &'static str,
    /// The axis of a plan's curve. A length's unit is added to it.
    pub curve: &'static str,
    /// How to read the bars of "Why here".
    pub why_key: &'static str,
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

impl CustomerSource {
    pub fn gained(name: &'static str, people: People) -> Self {
        Self {
            name,
            people,
            is_gain: true,
        }
    }

    pub fn had_already(name: &'static str, people: People) -> Self {
        Self {
            name,
            people,
            is_gain: false,
        }
    }
}

/// A plan's stores, as the subject of a sentence. It holds how many they are.
#[derive(Clone, Copy)]
pub struct PlanSubject(pub usize);

impl PlanSubject {
    /// The subject with the form of the verb that agrees with it.
    pub fn with_verb(self, singular: &str, plural: &str) -> String {
        match self.0 {
            1 => format!("The new store {singular}"),
            count => format!("Together, the {} {plural}", counted(count, "new store")),
        }
    }
}

/// The sentences that differ from goal to goal. Most apply only to goals about people.
pub trait GoalWords {
    fn labels(&self) -> Labels;

    /// A site's value, by the goal's own name for it. `shown` is the figure with its unit.
    fn value(&self, shown: &str) -> String;

    /// What the goal makes of a site's people, as clauses.
    fn clauses(&self, answer: &Answer, capture: &Capture) -> Vec<String> {
        in_reach(answer, capture).into_iter().collect()
    }

    /// The same in a few words, for the road under the pointer.
    fn at_a_glance(&self, _: &Answer, _: &Capture) -> Option<String> {
        None
    }

    /// A site's customers. They add up to all of them.
    fn sources(&self, _: &Capture) -> Vec<CustomerSource> {
        Vec::new()
    }

    /// What a plan's stores come to together.
    fn plan_result(&self, _: &Answer, subject: PlanSubject, _: &StorePlan) -> String {
        format!("{} below.", subject.with_verb("is", "are"))
    }

    /// What follows "Moving store 2 there", for a change of this size.
    fn change(&self, size: &str, is_for_the_worse: bool) -> String {
        format!(
            "{} {size}",
            if is_for_the_worse { "loses" } else { "gains" }
        )
    }
}
