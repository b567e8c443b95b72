//! What is said of each goal, a file to a goal.

mod coverage;
mod lookalike;
mod phrases;
mod score;
mod share;
mod trips;

use crate::engine::goal::Goal;

pub use phrases::{CustomerSource, GoalWords, PlanSubject};

pub fn of_goal(goal: Goal) -> &'static dyn GoalWords {
    match goal {
        Goal::Score => &score::ScoreWords,
        Goal::Coverage => &coverage::CoverageWords,
        Goal::Trips => &trips::TripsWords,
        Goal::Share => &share::ShareWords,
        Goal::Lookalike => &lookalike::LookalikeWords,
    }
}
