//! What there is on the map, whatever is asked of it.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Backdrop, Candidates, Origin, Places};
use crate::customers::{Customers, SimilarityMatrix};
use crate::market::Homes;
use crate::network::Roads;

/// What decides how much a place with no typed weight matters.
#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Evidence {
    /// Each place counts as 1.
    #[default]
    None,
    /// Check-ins and profiles.
    Customers(Arc<Customers>),
    /// A ready CS matrix.
    Matrix(Arc<SimilarityMatrix>),
}

/// A study's roads, places, customers, lots and people.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Data {
    /// Where it came from.
    pub origin: Origin,
    /// The roads, as their file gave them.
    pub roads: Arc<Roads>,
    /// What is drawn behind them.
    pub backdrop: Arc<Backdrop>,
    /// All that can be tagged.
    pub places: Places,
    /// What is known of the places' customers.
    pub evidence: Evidence,
    /// The lots that the analyst could take.
    pub candidates: Candidates,
    /// Where people live.
    #[serde(default)]
    pub homes: Option<Arc<Homes>>,
}

impl Data {
    pub fn new(roads: Arc<Roads>) -> Self {
        Self {
            origin: Origin::default(),
            roads,
            backdrop: Arc::default(),
            places: Places::default(),
            evidence: Evidence::None,
            candidates: Candidates::default(),
            homes: None,
        }
    }

    pub fn customers(&self) -> Option<&Arc<Customers>> {
        match &self.evidence {
            Evidence::Customers(customers) => Some(customers),
            _ => None,
        }
    }
}
