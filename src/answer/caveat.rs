//! What solving turned up that the analyst should know, as facts. `words::warnings` says them.

use crate::base::quantity::{Distance, Length, People};
use crate::engine::network::Position;
use crate::study::{CandidateId, GroupRules, PlaceKey, Selector};

/// One thing to know about an answer. Those about the roads themselves are in the network's summary.
#[derive(Debug, Clone, PartialEq)]
pub enum Caveat {
    /// Tagged places that lie outside the map.
    PlacesOffMap(Vec<PlaceKey>),
    StoresOffMap(Vec<PlaceKey>),
    CandidatesOffMap(Vec<CandidateId>),
    /// Lots that are far from any road, each with its gap, the farthest first.
    FarLots(Vec<(CandidateId, Length)>),
    /// This many lots do not meet the question's conditions.
    LotsFilteredOut(usize),
    /// This many lots are ruled out only for not being as good as the own sites.
    LotsUnlikeMine(usize),
    /// Under a budget, this many lots have no price.
    UnpricedLots(usize),
    /// More stores are to close than are open.
    TooFewToClose {
        asked: usize,
        open: usize,
    },
    /// Only this many stores could be closed, since the others are to stay.
    OthersStayOpen {
        asked: usize,
        closed: usize,
    },
    /// The best move is asked for, and the goal or the stores allow none.
    NoMove,
    /// Other stores could close in place of the chosen ones, and lose the same.
    TiedClosings,
    /// Some places look like stores of a chain, and are not counted as such.
    NearMiss(String),
    /// The halving distance was too short to work with, and this was taken.
    HalvingRaised(Length),
    /// Stores are to be chosen for closing, and there are no people to weigh them by.
    ClosingWithoutPeople,
    /// The sites at these places in the shortlist reach past the edge of the data.
    AtTheEdge(Vec<usize>),
    HomesOffMap {
        homes: usize,
        people: People,
    },
    /// Tagged places that are far from any road, with the farthest and its gap.
    FarFromRoad {
        count: usize,
        farthest: PlaceKey,
        gap: Length,
    },
    /// Many people crowd onto the last roads of a map that is cut out of a larger town.
    PeoplePastTheEdge {
        outside: People,
        all: People,
    },
    /// A length was given in another unit than the network's.
    Converted(LengthSetting, Length),
    /// The customer data does not know these tagged places.
    UnknownPlaces(Vec<PlaceKey>),
    /// It does not know these references.
    UnknownReferences(Vec<PlaceKey>),
    ReferencesWithoutCustomers,
    CustomersWithoutReference,
    /// Typed weights leave the customer data with nothing to decide.
    UnusedCustomers,
    UnusedRule(UnusedRule),
    /// Nothing is tagged, or with some places, each has an influence of 0.
    NoInfluence {
        places: usize,
    },
    /// The influences sum to 0 or less, and nothing keeps the pushes in bounds.
    PushOutweighsPull,
    /// The same of a question that is someone else's, so that it cannot be changed.
    QuotedPushOutweighsPull,
    /// The places to be near lie this far from their centre, and have no reach.
    OnlyMiddle(Distance),
    /// The goal goes by people, and there are none on the map.
    NoPeople,
    /// People have an influence, and there are none on the map.
    WeightWithoutPeople,
    /// The goal needs a reach, and the map's unit has no usual one.
    NeedsReach,
    /// The trips from the homes to the stores would take this many bytes, which cannot be had.
    TooManyTrips(usize),
    /// The reach is far longer than any trip on the map.
    ReachPastTheMap,
    GoalHasNoPlans,
    /// A plan was given settings that are for a shortlist.
    ShortlistSettingsInPlan,
    /// The boundary of the area with this name crosses itself there.
    SelfCrossingArea(String, Position),
    /// The areas with these names hold no road for a site. One of their corners comes with them.
    EmptyAreas(Vec<String>, Option<Position>),
    /// The limits leave no road. Any keep-away rules that are to blame come with it.
    NoRoadLeft(Vec<Selector>),
    /// There is room for fewer sites than were asked for.
    FewerSites,
    /// The plan has fewer stores than this.
    ShortPlan(usize, NoSiteCause),
    /// The best site gains nothing.
    NoGain,
    /// Two of a plan's stores, by their places in it, are as good as one.
    SideBySide([usize; 2]),
    BeyondThePlaces(Straying),
    /// The model has only this many sites to learn from.
    FewExamples(usize),
    /// A site is to be as good as some own stores' sites, and there are none.
    LikeMineWithoutStores,
    Missing(MissingLayer),
    /// Half of the shops and stores are at least this far from any road.
    CoarseRoads(Length),
}

/// What the look-alike model has to do without.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum MissingLayer {
    Shops,
    People,
    RoadClasses,
    Geography,
}

/// A setting that is a length.
#[derive(Debug, Clone, PartialEq)]
pub enum LengthSetting {
    Reach,
    Spacing,
    Halving,
    GroupReach(Selector),
    KeepAway(Selector),
}

/// A group's rule that has no effect.
#[derive(Debug, Clone, PartialEq)]
pub struct UnusedRule {
    /// The group.
    pub selector: Selector,
    /// Those of its rules that do nothing.
    pub rules: GroupRules,
    /// Whether it has places at all. If so, none of them counts.
    pub has_places: bool,
}

/// Why a plan has no further store.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum NoSiteCause {
    NoCandidateAllowed,
    CandidatesUsedUp,
    NoRoad,
    NoGain,
    /// The candidates that are left add nothing, or are too near the plan's stores.
    TooNear,
    /// No further lot fits what is left of the budget.
    BudgetSpent,
}

/// What lies outside the area that the places cover.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Straying {
    /// This many of the sites.
    Sites(usize),
    MostPeople,
}

impl Caveat {
    /// Whether it has no bearing on a question that adds no store.
    pub fn is_about_new_sites(&self) -> bool {
        matches!(
            self,
            Self::NoInfluence { .. }
                | Self::NoRoadLeft(_)
                | Self::NoGain
                | Self::AtTheEdge(_)
                | Self::BeyondThePlaces(Straying::Sites(_))
        )
    }

    /// Whether the question, as it stands, has nothing to search for.
    pub fn leaves_no_answer(&self) -> bool {
        matches!(
            self,
            Self::NoInfluence { .. } | Self::NoPeople | Self::NeedsReach | Self::TooManyTrips(_)
        )
    }
}
