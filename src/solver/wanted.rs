//! What an answer is to hold.

use crate::base::quantity::UnitSystem;
use crate::study::PlaceKey;

/// What to work out beside the sites.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Wanted {
    /// The score of every road.
    pub heat: bool,
    /// The reasons of the sites in focus.
    pub reasons: bool,
    /// The search takes no help from the heat, so that its time stands alone.
    pub cold_search: bool,
    /// A place whose customer groups are to be shown.
    pub groups_of: Option<PlaceKey>,
    /// How the answer and its warnings show lengths.
    pub units: UnitSystem,
    /// The track record, if there are own stores.
    pub record: bool,
    /// The fair test, if there are own stores.
    pub fair: FairTesting,
    /// With the track record, what tuning proposes.
    pub tuning: bool,
    /// What takes seconds is left undone unless it is kept, and the answer is then provisional.
    pub is_hurried: bool,
    /// The question is someone else's, so no better way to ask it is suggested.
    pub is_quoted: bool,
    /// A plan whose search was stopped in another attempt is searched for again.
    pub attempt: Attempt,
}

impl Wanted {
    /// All that a picture needs.
    pub const ALL: Self = Self {
        heat: true,
        reasons: true,
        cold_search: false,
        groups_of: None,
        units: UnitSystem::Metric,
        record: true,
        fair: FairTesting::None,
        tuning: false,
        is_hurried: false,
        is_quoted: false,
        attempt: Attempt(0),
    };
}

/// Counts the times that the analyst has asked for a stopped search to go on.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub struct Attempt(pub u32);

/// Which fair tests to make.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Default)]
pub enum FairTesting {
    #[default]
    None,
    Goal,
    /// The look-alike model's too, which a report sets beside the goal's.
    GoalAndModel,
}
