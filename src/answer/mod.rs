//! What follows from a study: its sites, its heat, and their reasons.

mod bars;
mod by_group;
mod groups;
mod location;
mod population;
mod rated_candidate;
mod reasons;
mod stability;
mod tagged_place;
mod threshold;
mod track_record;

use std::sync::Arc;
use std::time::Duration;

use geo::{Area as _, ConvexHull, Scale};

use crate::base::quantity::{Length, People, Score, UnitSystem};
use crate::engine::customers::Analysis;
use crate::engine::market::{Goal, Side, Surface};
use crate::engine::network::{Bounds, ClassSet, Position, Spot, Vicinity};
use crate::engine::planning::StorePlan;
use crate::engine::search::{Heat, Map, Outline, Trace};
use crate::study::{CandidateId, CaseStudy, PlaceKey, SiteRef, Study, Warning};

pub use bars::Bar;
pub use by_group::GroupReason;
pub use groups::{KeptAway, RuledGroup};
pub use location::Location;
pub use population::{ExistingStore, Figures, PeoplePull, Population};
pub use rated_candidate::RatedCandidate;
pub use reasons::Reasons;
pub use stability::Stability;
pub use tagged_place::{TaggedPlace, TaggedPlaces};
pub use threshold::{Threshold, correlation, store_to_mask};
pub use track_record::{Record, TunedGroup, Tuning};

/// How long the two results took, each as if it had been asked for alone.
#[derive(Debug, Clone, Copy, Default)]
pub struct Timings {
    /// From the snapped places to the sites.
    pub search: Duration,
    /// From the snapped places to the heat, if there is one.
    pub heat: Option<Duration>,
}

/// A gap to the best site.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Shortfall {
    /// As if every place or home were this much worse off.
    Distance(Length),
    /// Of the best site's lead over a road that nothing reaches.
    Share(f64),
    People(People),
}

/// The solver's results for one study. Its lengths are in the network's unit.
#[derive(Debug, Clone)]
pub struct Answer {
    /// The study as it was asked.
    pub study: Study,
    /// What the sites are for. Every score is better when lower, and [`Goal::value`] is how it is shown.
    pub goal: Goal,
    /// The people on the map, if there are any.
    pub population: Option<Population>,
    /// The stores that exist, by rising key.
    pub stores: Arc<Vec<ExistingStore>>,
    /// If all the own stores are of one chain, its name.
    pub own_chain: Option<String>,
    /// The homes' part in the paper's score, if they have a weight.
    pub people_pull: Option<Arc<PeoplePull>>,
    /// That part at a typical site. It comes with the reasons.
    pub typical_people_part: Option<Score>,
    /// The score of one more store, for any point.
    pub surface: Option<Arc<Surface>>,
    /// While scenarios are compared, the answers to the others.
    pub others: Vec<Arc<Answer>>,
    /// A score that no single site is below.
    pub floor: Option<Score>,
    /// If the sites are to be opened together, the plan as it was found.
    pub plan: Option<Arc<StorePlan>>,
    /// The track record, if it was asked for and there are own stores.
    pub record: Option<Arc<Record>>,
    /// What tuning proposes, if it was asked for. In the tour, what it has applied.
    pub tuning: Option<Arc<Tuning>>,
    /// Where the tour is. Past the paper's steps, `study` is the ordinary one that the step asks about.
    pub tour: Option<CaseStudy>,
    /// The plan is a first one, or the track record is an earlier one, and a thorough answer would say more.
    pub is_provisional: bool,
    /// Whether lengths are shown in kilometres or miles.
    pub units: UnitSystem,
    /// The roads and their index.
    pub map: Arc<Map>,
    /// The places that make the score.
    pub tagged: Arc<TaggedPlaces>,
    /// The names of the groups that explain them.
    pub group_names: Arc<Vec<String>>,
    /// The groups that have a weight, a reach or a keep-away distance.
    pub ruled_groups: Vec<RuledGroup>,
    /// The places that sites keep a distance from, by rising key.
    pub kept_away: Arc<Vec<KeptAway>>,
    /// If all the places to avoid are of one chain, its name.
    pub avoided_chain: Option<String>,
    /// The road that is too near to them.
    pub too_near: Arc<Vicinity>,
    /// The part of the map that the question is about: its tagged places, or with few of those, all the roads.
    pub focus: Bounds,
    /// How far each tagged place counts as from a typical site there. It comes with the reasons.
    pub typical_distances: Vec<Length>,
    /// The largest town of the focus.
    pub town: Option<String>,
    /// Whether a site's name has a town from the bundled list, which then has to be credited.
    pub names_listed_towns: bool,
    /// The places whose customers are like the new store's.
    pub references: Vec<PlaceKey>,
    /// The best site, then the rest of the shortlist.
    pub sites: Vec<Location>,
    /// The least road distance between two of them.
    pub spacing: Length,
    /// The most that a place's distance counts as.
    pub reach: Option<Length>,
    /// A round reach that suits how the places are spaced.
    pub suggested_reach: Length,
    /// The score of every road, if it was asked for and anything is tagged.
    pub heat: Option<Arc<Heat>>,
    /// Where there are areas or distances to keep, the slots of the heat at which they allow a site.
    pub open_slots: Option<Arc<[bool]>>,
    /// The classes of road that may hold a site.
    pub classes: ClassSet,
    /// By rank.
    pub candidates: Vec<RatedCandidate>,
    /// For the site in focus, then for the one it is compared with.
    pub reasons: Arc<Vec<Reasons>>,
    /// How firmly the best site holds, if that was asked.
    pub stability: Option<Arc<Stability>>,
    /// In a case study, one for each own store.
    pub thresholds: Arc<Vec<Threshold>>,
    /// The customers' groups, if there are customers.
    pub analysis: Option<Arc<Analysis>>,
    /// What the search looked at.
    pub trace: Arc<Trace>,
    /// What solving turned up. The imports' notes are in the study.
    pub warnings: Vec<Warning>,
    /// How long it took.
    pub timings: Timings,
}

impl Answer {
    /// The data's credits, and those of what the answer has drawn on.
    pub fn credits(&self) -> Vec<&str> {
        let mut credits: Vec<&str> = self
            .study
            .data
            .origin
            .credits
            .iter()
            .map(String::as_str)
            .collect();
        let of_people = self
            .study
            .homes_in_force()
            .map(|homes| homes.credit.as_str());
        credits.extend(of_people.filter(|credit| !credit.is_empty() && !credits.contains(credit)));
        if self.names_listed_towns && !credits.contains(&crate::engine::towns::CREDIT) {
            credits.push(crate::engine::towns::CREDIT);
        }
        credits
    }

    /// The score of a road that no place reaches, if there can be one.
    pub fn unreached_score(&self) -> Option<Score> {
        if self.goal != Goal::Score {
            return Some(self.goal.score(self.population.as_ref()?.before?));
        }
        let part = |place: &TaggedPlace| place.influence * self.map.network.length(place.reach);
        let of_people = self
            .people_pull
            .as_ref()
            .map_or(Some(Score(0.0)), |pull| pull.unreached)?;
        self.tagged
            .all_have_reach
            .then(|| self.tagged.iter().map(part).sum::<Score>() + of_people)
    }

    /// The convex hull of the places, a little widened, if they are enough to mark out an area.
    pub fn outline_of_places(&self) -> Option<Outline> {
        const LEAST: usize = 20;
        let network = &self.map.network;
        let doors = self
            .study
            .data
            .places
            .iter()
            .map(|(_, place)| place.position)
            .filter(|&door| network.admits(door));
        let points: geo::MultiPoint = doors
            .map(|door| geo::Point(network.space.flatten(door)))
            .collect();
        let hull = (points.len() >= LEAST)
            .then(|| points.convex_hull())
            .filter(|hull| hull.unsigned_area() > 0.0)?;
        Some(vec![
            hull.scale(1.06)
                .exterior()
                .coords()
                .map(|&corner| network.space.unflatten(corner))
                .collect(),
        ])
    }

    /// The scenario that this one is set beside.
    pub fn compared(&self) -> Option<&Arc<Self>> {
        let chosen = self.study.selection.compared?;
        self.others
            .iter()
            .find(|other| other.study.scenarios.current() == chosen)
            .or(self.others.first())
    }

    /// How far behind the best single site the road nearest to a position is, and whether a store may go there.
    pub fn worth_of(&self, position: Position) -> Option<(Score, bool)> {
        let spot = self
            .map
            .snap(position)
            .filter(|_| self.map.network.admits(position))?
            .spot;
        let score = self.surface.as_ref()?.scores_at(&[spot]).pop()?;
        let best = self
            .sites
            .first()
            .filter(|_| self.plan.is_none())
            .map(|best| best.score)
            .or(self.floor)?;
        Some((score - best, self.seems_open(spot)))
    }

    /// The reach that is drawn: the question's, or else the one that people are counted within, unless that is most of the map.
    pub fn shown_reach(&self) -> Option<Length> {
        let counted = self
            .population
            .as_ref()
            .and_then(|population| population.reach);
        self.reach
            .or(counted.filter(|reach| reach.value() < self.map.network.width().value() / 4.0))
    }

    /// The stores of one side.
    pub fn stores_of(&self, side: Side) -> impl Iterator<Item = &ExistingStore> {
        self.stores
            .iter()
            .filter(move |existing| existing.store.side == side)
    }

    /// How far behind the best site another is, in the terms that say most.
    pub fn shortfall(&self, gap: Score) -> Shortfall {
        let lead = self
            .unreached_score()
            .zip(self.sites.first())
            .map(|(unreached, best)| unreached - best.score);
        match lead {
            _ if self.goal.counts_people() => Shortfall::People(People(gap.0)),
            Some(lead) if lead.0 > 0.0 => Shortfall::Share(gap.0 / lead.0),
            _ => Shortfall::Distance(self.as_distance(gap)),
        }
    }

    pub fn label(&self, key: PlaceKey) -> String {
        self.study.data.places.label(key)
    }

    /// Whether a site may stand at the spot, going by the nearest sample of the heat.
    pub fn seems_open(&self, spot: Spot) -> bool {
        let (node, edge) = self.map.tree.locate(spot.edge);
        let sample = (self.map.network.share(spot) * f64::from(edge.samples + 1)).round() as u32;
        let slot = node.slots.start + edge.slot(sample);
        self.classes
            .contains(self.map.network.kind(spot.edge).class)
            && self
                .open_slots
                .as_ref()
                .is_none_or(|open| open[slot as usize])
    }

    pub fn candidate(&self, id: CandidateId) -> Option<&RatedCandidate> {
        self.candidates.iter().find(|rated| rated.id == Some(id))
    }

    pub fn location(&self, site: SiteRef) -> Option<&Location> {
        match site {
            SiteRef::Shortlist(index) => self.sites.get(index),
            SiteRef::Candidate(id) => self.candidate(id).map(|rated| &rated.location),
        }
    }

    /// The reasons of any site. It takes a pass over the tree, so the window uses [`Self::reasons`].
    pub fn explain(&self, site: SiteRef) -> Option<Reasons> {
        let reasons = Reasons::new(
            &self.map,
            &self.tagged,
            &self.kept_away,
            site,
            self.location(site)?.clone(),
        );
        Some(reasons.with_people(self.people_pull.as_deref()))
    }

    pub fn site_name(&self, site: SiteRef) -> String {
        match site {
            SiteRef::Shortlist(index) if self.plan.is_some() => format!("New store {}", index + 1),
            SiteRef::BEST => "Best site".to_owned(),
            SiteRef::Shortlist(index) => format!("Site {}", index + 1),
            SiteRef::Candidate(id) => self
                .candidate(id)
                .map(|rated| rated.name.clone())
                .unwrap_or_default(),
        }
    }

    /// A difference of scores as the distance that every tagged place would have to be worse off by.
    pub fn as_distance(&self, gap: Score) -> Length {
        let per_person = match &self.people_pull {
            _ if self.goal != Goal::Score => 1.0,
            Some(pull) => pull.weight.0 / 1000.0,
            None => 0.0,
        };
        let people = self
            .population
            .as_ref()
            .map_or(0.0, |population| population.total.0);
        let weight = self.tagged.total.0 + per_person * people;
        Length::new(gap.0 / weight.max(f64::MIN_POSITIVE), self.map.network.unit)
    }

    /// What the imports and the search have to report, in that order.
    pub fn all_warnings(&self) -> impl Iterator<Item = &Warning> {
        self.study.data.origin.notes.iter().chain(&self.warnings)
    }
}
