//! What there is on the map, whatever is asked of it.

pub mod addresses;
pub mod amounts;
pub mod backdrop;
pub mod candidates;
pub mod kinds;
pub mod origin;
pub mod places;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Backdrop, Candidates, Origin, Places};
use crate::engine::customers::{Customers, SimilarityMatrix};
use crate::engine::market::Homes;
use crate::engine::network::Roads;
use addresses::{Address, Unplaced};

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
#[derive(Debug, Clone, Serialize, Deserialize)]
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
    /// The map's addresses, for lists that have no positions.
    #[serde(default)]
    pub addresses: Arc<Vec<Address>>,
    /// The rows of such lists that matched none.
    #[serde(default)]
    pub unplaced: Arc<Vec<Unplaced>>,
}

/// Every edit is compared with the study before it, so what they share is not read.
impl PartialEq for Data {
    fn eq(&self, other: &Self) -> bool {
        fn same<T: PartialEq>(a: &Arc<T>, b: &Arc<T>) -> bool {
            Arc::ptr_eq(a, b) || a == b
        }
        let Self {
            origin,
            roads,
            backdrop,
            places,
            evidence,
            candidates,
            homes,
            addresses,
            unplaced,
        } = self;
        let same_homes = homes
            .as_ref()
            .zip(other.homes.as_ref())
            .map_or(homes.is_none() && other.homes.is_none(), |(a, b)| {
                same(a, b)
            });
        let same_evidence = match (evidence, &other.evidence) {
            (Evidence::Customers(a), Evidence::Customers(b)) => same(a, b),
            (Evidence::Matrix(a), Evidence::Matrix(b)) => same(a, b),
            (a, b) => a == b,
        };
        same(roads, &other.roads)
            && same(backdrop, &other.backdrop)
            && same(addresses, &other.addresses)
            && same(unplaced, &other.unplaced)
            && same_homes
            && same_evidence
            && (origin, places, candidates) == (&other.origin, &other.places, &other.candidates)
    }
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
            addresses: Arc::default(),
            unplaced: Arc::default(),
        }
    }

    pub fn customers(&self) -> Option<&Arc<Customers>> {
        match &self.evidence {
            Evidence::Customers(customers) => Some(customers),
            _ => None,
        }
    }
}
