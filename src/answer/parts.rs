//! The parts that an answer is put together from. Each is whole when its stages return it.

use super::population::{NearestTown, Population};
use crate::engine::network::Position;
use std::sync::Arc;
use std::time::Duration;

use super::fair_test::Fair;
use super::groups::{KeptAway, RuledGroup};
use super::location::Location;
use super::population::ExistingStore;
use super::rated_candidate::RatedCandidate;
use super::reasons::Reasons;
use super::tagged_place::TaggedPlaces;
use super::track_record::{Record, Tuning};
use crate::answer::Learnt;
use crate::base::quantity::{Length, Score};
use crate::engine::customers::Analysis;
use crate::engine::market::{Side, Surface};
use crate::engine::network::{Bounds, ClassSet, Vicinity};
use crate::engine::planning::StorePlan;
use crate::engine::search::{Heat, Trace};
use crate::study::{CandidateId, PlaceKey, SiteRef};

/// The part of the map, and the distances, that a question is about.
#[derive(Debug, Clone, Copy)]
pub struct Scope {
    /// The box around the tagged places, or with few of those, around all the roads.
    pub focus: Bounds,
    /// The most that a place's distance counts as.
    pub reach: Option<Length>,
    /// A round reach that suits how the places are spaced.
    pub suggested_reach: Length,
    /// The reach that people are counted within, even where the goal has none.
    pub counted_reach: Length,
    /// The least road distance between two sites of a shortlist.
    pub spacing: Length,
}

/// The places, with how much each matters.
#[derive(Debug, Clone)]
pub struct Weighed {
    /// Those that make the score.
    pub tagged: Arc<TaggedPlaces>,
    /// Those whose customers are like the new store's.
    pub references: Vec<PlaceKey>,
    /// The names of the groups that explain them.
    pub group_names: Arc<Vec<String>>,
    /// The groups that have a weight, a reach or a keep-away distance.
    pub ruled_groups: Vec<RuledGroup>,

    /// The customers' groups, if there are customers.
    pub analysis: Option<Arc<Analysis>>,
}

/// The stores that exist.
#[derive(Debug, Clone)]
pub struct Stores {
    /// By rising key.
    pub all: Arc<Vec<ExistingStore>>,
    /// If all the own stores are of one chain, its name.
    pub own_chain: Option<String>,
}

impl Stores {
    /// The listed town that a store is in or near.
    pub fn town_of(&self, key: PlaceKey) -> Option<NearestTown> {
        self.all[self
            .all
            .binary_search_by_key(&key, |store| store.key)
            .ok()?]
        .town
    }

    /// The own stores, each with its number among all. They come from west to east, so that no
    /// fold and no resample depends on the order of a file's rows.
    pub fn own_in_order(all: &[ExistingStore]) -> Vec<(usize, &ExistingStore)> {
        let mut own: Vec<_> = all
            .iter()
            .enumerate()
            .filter(|(_, existing)| existing.store.side == Side::Own)
            .collect();
        own.sort_by(|(_, a), (_, b)| {
            a.position
                .x
                .total_cmp(&b.position.x)
                .then(a.position.y.total_cmp(&b.position.y))
        });
        own
    }

    pub fn of(&self, side: Side) -> impl Iterator<Item = &ExistingStore> {
        self.all
            .iter()
            .filter(move |existing| existing.store.side == side)
    }
}

impl std::ops::Deref for Stores {
    type Target = [ExistingStore];

    fn deref(&self) -> &[ExistingStore] {
        &self.all
    }
}

/// What keeps a store off a road.
#[derive(Debug, Clone)]
pub struct Restrictions {
    /// The places that sites keep a distance from, by rising key.
    pub kept_away: Arc<Vec<KeptAway>>,
    /// If all the places to avoid are of one chain, its name.
    pub avoided_chain: Option<String>,
    /// The road that is too near to them.
    pub too_near: Arc<Vicinity>,
    /// Where there are areas or distances to keep, the slots of the heat at which they allow a site.
    pub open_slots: Option<Arc<[bool]>>,
    /// The classes of road that may hold a site.
    pub classes: ClassSet,
}

/// How long the two results took, each as if it had been asked for alone.
#[derive(Debug, Clone, Copy, Default)]
pub struct Timings {
    /// From the snapped places to the sites.
    pub search: Duration,
    /// From the snapped places to the heat, if there is one.
    pub heat: Option<Duration>,
}

/// A plan as it stands on the map.
#[derive(Debug, Clone, PartialEq)]
pub struct Planned {
    /// With any dragged store where it was put, so its value and its gap are those of the sites shown.
    pub stores: StorePlan,
    /// The store that was dragged, and the plan's value before that.
    pub dragged: Option<(usize, f64)>,
    /// It is a quick one, and a better is being sought.
    pub is_first: bool,
}

impl std::ops::Deref for Planned {
    type Target = StorePlan;

    fn deref(&self) -> &StorePlan {
        &self.stores
    }
}

/// What an answer's sites are.
#[derive(Debug, Clone)]
pub enum Decision {
    /// Alternatives, the best first. If that was asked, it comes with how firmly the best one holds.
    Shortlist(Option<Arc<Stability>>),
    /// Stores that open together.
    Plan(Planned),
    /// There are none, since the question is only what closing stores would lose.
    Closings,
}

impl Default for Decision {
    fn default() -> Self {
        Self::Shortlist(None)
    }
}

/// What a site's value is worked out from.
#[derive(Debug, Clone, Copy)]
pub enum Basis<'a> {
    /// The tagged places.
    Tags,
    /// The homes. With none on the map, there is no site.
    People(Option<&'a Population>),
    /// What the chain's own sites have in common.
    Likeness(&'a Learnt),
}

/// What the search found. It is empty where the question has nothing to search for.
#[derive(Debug, Clone, Default)]
pub struct Findings {
    /// The best site and the rest of the shortlist, or the stores of a plan.
    pub sites: Vec<Location>,
    /// Which of the two they are.
    pub decision: Decision,
    /// By rank.
    pub candidates: Vec<RatedCandidate>,
    /// The score of one more store, for any point.
    pub surface: Option<Arc<Surface>>,
    /// A score that no single site is below.
    pub floor: Option<Score>,
    /// The score of every road, if it was asked for.
    pub heat: Option<Arc<Heat>>,

    /// The largest town of the focus.
    pub town: Option<String>,
    /// Whether a site's name has a town from the bundled list, which then has to be credited.
    pub names_listed_towns: bool,
    /// What the search looked at.
    pub trace: Arc<Trace>,
    /// How long it took.
    pub timings: Timings,
}

impl Findings {
    pub fn plan(&self) -> Option<&Planned> {
        match &self.decision {
            Decision::Plan(plan) => Some(plan),
            Decision::Shortlist(_) | Decision::Closings => None,
        }
    }

    pub fn stability(&self) -> Option<&Stability> {
        match &self.decision {
            Decision::Shortlist(stability) => stability.as_deref(),
            Decision::Plan(_) | Decision::Closings => None,
        }
    }

    pub fn candidate(&self, id: CandidateId) -> Option<&RatedCandidate> {
        self.candidates.iter().find(|rated| rated.id == Some(id))
    }

    pub fn is_ruled_out(&self, id: CandidateId) -> bool {
        self.candidate(id).is_some_and(|rated| !rated.allowed)
    }

    pub fn location(&self, site: SiteRef) -> Option<&Location> {
        match site {
            SiteRef::Shortlist(index) => self.sites.get(index),
            SiteRef::Candidate(id) => self.candidate(id).map(|rated| &rated.location),
        }
    }
}

/// How the question fares on the chain's own stores. It is empty unless that was asked for.
#[derive(Debug, Clone, Default)]
pub struct Testing {
    /// The fair test of the goal, if there are own stores.
    pub fair: Option<Fair>,
    /// That of the look-alike model, where the goal is another.
    pub fair_of_model: Option<Fair>,
    /// The track record, if there are own stores.
    pub record: Option<Arc<Record>>,
    /// What tuning proposes.
    pub tuning: Option<Arc<Tuning>>,
    /// Some of it is still to be worked out. No earlier figure stands in for that.
    pub is_pending: bool,
}

/// Why the sites in focus are where they are. It is empty unless that was asked for.
#[derive(Debug, Clone, Default)]
pub struct Explanation {
    /// For the site in focus, then for the one it is compared with.
    pub reasons: Arc<Vec<Reasons>>,
    /// How far each tagged place counts as from a typical site.
    pub typical_distances: Vec<Length>,
    /// The people's part in the score of a typical site.
    pub typical_people_part: Option<Score>,
}

/// What closing or moving own stores comes to.
#[derive(Debug, Clone)]
pub struct Closings {
    /// The stores as the data has them.
    pub as_they_are: Stores,
    /// The people as they stand with those.
    pub population: Option<Population>,
    /// The ones that close, by the analyst's choice or for losing least.
    pub closed: Vec<PlaceKey>,
    /// The ones that stand somewhere else.
    pub moved: Vec<PlaceKey>,
    /// The closed one that is best moved. The plan's one store is its new place.
    pub best_to_move: Option<PlaceKey>,
}

/// How the best site moves when the weights are shaken.
#[derive(Debug, Clone, PartialEq)]
pub struct Stability {
    /// The best site of each trial.
    pub pins: Vec<Position>,
    /// How far each of the pins is from the best site by road, in rising order.
    pub shifts: Vec<Length>,
    /// Roads that score no more than this are nearly as good.
    pub near_score: Score,
}
