//! The headers by which other code finds a column of the table of sites.

pub const WHAT: &str = "What";
pub const RANK: &str = "Rank";
pub const SCORECARD: &str = "Scorecard";
pub const RULED_OUT: &str = "Ruled out";
pub const STATUS: &str = "Status";
pub const CUSTOMERS: &str = "Customers";
pub const NEAREST_FOR: &str = "Nearest for";
pub const CANNIBALISATION: &str = "Cannibalisation";
pub const LIKE_MINE: &str = "As good as your stores";
pub const BEHIND: &str = "Behind the best";
pub const BEATS_ROADS: &str = "Roads it is better than";
pub const COST: &str = "Cost";
pub const LOSS: &str = "Lost without it";
pub const DIVERSIONS: &str = "Its customers would go";
pub const NEAREST_OWN: &str = "Nearest of yours";
pub const NEAREST_RIVAL: &str = "Nearest rival";
pub const WHERE: &str = "Where";
