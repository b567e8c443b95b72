//! Which origins reach which roads, and the clusters that neighbours are merged into.

mod clusters;
mod travellers;
mod trips;

pub use clusters::{Clusters, Members, neighbourhoods};
pub use travellers::{LeafTrips, Way};
pub use trips::{Arrivals, Catchment, InReach, MOST_CARRIED};
