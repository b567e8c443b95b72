//! How much each place matters: how many of its customers resemble those of a reference place.

mod analysis;
mod attribute;
mod eval_ns;
mod infer;
mod levels;
mod mixture;
mod scale;
mod similarity;
pub mod synthetic;
#[cfg(test)]
mod tests;
mod traits;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::base::ids::join_key;
use crate::base::string_list::StringList;

pub use analysis::Analysis;
pub use attribute::{Attribute, AttributeKind, UserIndex};
pub use eval_ns::{CHOICES, EvalNs};
pub use infer::is_missing;
#[cfg(feature = "bench")]
pub use mixture::{Sample, seed_groups};
pub use similarity::{SimilarityMatrix, best_match, customer_similarity};
pub use traits::{CustomerGroup, TraitRule};

/// A place's position in [`Customers::venues`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct VenueIndex(pub usize);

/// A place that the check-ins name.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Venue {
    /// As the check-ins spell it. It is matched to a place's id by [`join_key`].
    pub id: String,
    /// The distinct users who checked in, sorted.
    pub customers: Vec<UserIndex>,
}

/// The profiles joined with the check-ins: who the users are, and where each went.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Customers {
    /// The users' ids, by [`UserIndex`].
    pub users: Arc<StringList>,
    /// Every attribute of the profiles, the ignored ones too.
    pub columns: Vec<Attribute>,
    /// Sorted by [`join_key`].
    pub venues: Arc<Vec<Venue>>,
    /// They were generated, and are not real people.
    pub synthetic: bool,
}

impl Customers {
    /// The venue of the place with this id, if anybody checked in there.
    pub fn venue(&self, place_id: &str) -> Option<VenueIndex> {
        let key = join_key(place_id);
        self.venues
            .binary_search_by(|venue| join_key(&venue.id).cmp(&key))
            .ok()
            .map(VenueIndex)
    }

    /// Whether every index is in range. Customers from a saved study are checked with this.
    pub fn is_sound(&self) -> bool {
        let users = self.users.len();
        self.columns.iter().all(|column| column.is_sound(users))
            && self.venues.iter().all(|venue| {
                !venue.customers.is_empty()
                    && venue.customers.iter().all(|&user| (user as usize) < users)
            })
    }
}

/// The method's k and n, and how traits are chosen.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Clustering {
    /// k, the most groups at a place. A place with few customers gets fewer.
    pub groups: u8,
    /// n, the most columns that describe a group.
    pub traits: u8,
    /// How columns are ranked to become traits.
    pub rule: TraitRule,
}

impl Default for Clustering {
    fn default() -> Self {
        Self {
            groups: 4,
            traits: 4,
            rule: TraitRule::default(),
        }
    }
}
