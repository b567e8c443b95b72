//! What kind of site a chain picks, learnt from where its stores stand.
//!
//! A point of a road has eleven [`Features`]: how near it is to other shops, to the chain's own
//! stores and to people, each at three reaches, and to two classes of main road. Its value is their
//! weighted sum. The weights are those under which the chain's stores are the likeliest draw from
//! all the roads, which is McFadden's conditional logit (1974), held towards a typical chain's.
//!
//! Nearness is the paper's score with a reach, so the index that serves the score serves this too.

mod features;
mod fit;
mod likeness;
mod main_roads;
mod model;
mod nearness;
mod road_points;
mod surroundings;
#[cfg(test)]
mod tests;

pub use features::{Factor, Features, MainRoad};
pub use likeness::Likeness;
pub use model::{Examples, LeftOut, Model};
pub use nearness::{Doorway, Nearness};
pub use road_points::RoadPoints;
pub use surroundings::{Surroundings, Traced};
