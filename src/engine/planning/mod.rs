//! Several new stores together, and a bound that no plan can beat.
//!
//! The problem is NP-hard. Plans are sought among a working set of sites by [`swaps`], and
//! [`prices`] bound every plan over that set. The prices are then tried on every point of every
//! road with one search, which makes the bound hold there too and names the sites that the set
//! lacks. That repeats until no road improves on the set: column generation, with a heat as its
//! pricing step. Nothing goes by the clock, so a study always gives the same finished plan.

mod apart;
mod budget;
mod closing;
#[cfg(test)]
mod exhaustive_tests;
mod moving;
mod outcome;
mod plan;
mod planner;
mod prices;
mod sketch;
mod swaps;
#[cfg(test)]
mod tests;
mod working_set;

pub use plan::StorePlan;
pub use planner::{Effort, PlanRequest};

pub use apart::{those_apart, too_near};
pub use budget::{Purchase, fits};
pub use closing::{LeastLoss, least_loss};
pub use moving::best_to_move;
