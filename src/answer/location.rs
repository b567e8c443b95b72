//! A point on a road, with its score.

use std::sync::Arc;

use super::learnt::Resemblance;
use super::population::Figures;
use crate::base::quantity::Score;
use crate::engine::network::{Position, Spot};

/// A site, or where a candidate meets the road.
#[derive(Debug, Clone, PartialEq)]
pub struct Location {
    /// Where it is in the network.
    pub spot: Spot,
    /// Where it is on the map.
    pub position: Position,
    /// What a store there scores.
    pub score: Score,
    /// The road's name, where the file has one.
    pub street: Option<String>,
    /// What a local would call it. No two sites of an answer share one.
    pub name: String,
    /// What it owes that score to.
    pub merit: Merit,
    /// What the people make of it, if there are any.
    pub figures: Option<Arc<Figures>>,
    /// How it stands beside the own sites, if those have been learnt from.
    pub resemblance: Option<Arc<Resemblance>>,
}

/// What makes a site good under the answer's goal, with the figures that show it.
#[derive(Debug, Clone, PartialEq)]
pub enum Merit {
    /// How it lies among the tagged places, which its [`Reasons`](super::Reasons) take apart.
    Nearness,
    Customers(Arc<Figures>),
    Likeness(Arc<Resemblance>),
}

impl Location {
    /// What it adds to the goal's value, under a goal that counts people.
    pub fn gain(&self) -> Option<f64> {
        match &self.merit {
            Merit::Customers(figures) => figures.beside_all.gain,
            Merit::Nearness | Merit::Likeness(_) => None,
        }
    }

    /// The share of the own stores whose sites are no better.
    pub fn like_mine(&self) -> Option<f64> {
        let [matched, all] = self.resemblance.as_ref()?.stores_matched;
        (all > 0).then(|| matched as f64 / all as f64)
    }
}
