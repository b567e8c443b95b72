//! What follows from a study: its sites, its heat, and their reasons.

mod bars;
mod by_group;
mod caveat;
mod fair_test;
mod groups;
mod learnt;
mod location;
mod parts;
mod population;
mod quantity;
mod rated_candidate;
mod reasons;

mod tagged_place;
mod threshold;
mod track_record;

pub use caveat::{Caveat, LengthSetting, MissingLayer, NoSiteCause, Straying, UnusedRule};
pub use fair_test::{Fair, FairTest, HiddenStore};
pub use learnt::{Habits, Learnt, Resemblance};
pub use parts::{
    Basis, Closings, Decision, Explanation, Findings, Planned, Restrictions, Scope, Stability,
    Stores, Testing, Timings, Weighed,
};
pub use quantity::Quantity;
use std::sync::Arc;

use crate::base::quantity::{Length, People, Score, UnitSystem};
use crate::engine::goal::{Goal, GoalValue, Measure};
use crate::engine::market::Side;
use crate::engine::network::{Position, Spot};
use crate::engine::search::{Map, Outline};
use crate::study::{PlaceKey, SiteRef, Study};

pub use bars::Bar;
pub use by_group::GroupReason;
pub use groups::{KeptAway, RuledGroup};
pub use location::{Location, Merit};
pub use population::{ExistingStore, Figures, HomeDoor, NearestTown, PeoplePull, Population};
pub use rated_candidate::{Exclusion, RatedCandidate};
pub use reasons::Reasons;

pub use tagged_place::{TaggedPlace, TaggedPlaces};
pub use threshold::{Threshold, correlation, store_to_mask};
pub use track_record::{Record, TunedGroup, Tuning};

/// The solver's results for one study, each part as one run of stages returned it. Its lengths are in the network's unit.
///
/// It is built in one place and then shared. It is not `Clone`, so that no altered copy can be made.
#[derive(Debug)]
pub struct Answer {
    /// The study as it was asked.
    pub study: Study,
    /// What the sites are for. Every score is better when lower, and [`Goal::value`] is how it is shown.
    pub goal: Goal,
    /// Whether lengths are shown in kilometres or miles.
    pub units: UnitSystem,

    /// The roads and their index.
    pub map: Arc<Map>,
    /// The part of the map, and the distances, that the question is about.
    pub scope: Scope,
    /// The tagged places and their groups.
    pub places: Weighed,
    /// The stores that exist.
    pub stores: Stores,
    /// The people on the map, if there are any.
    pub population: Option<Population>,
    /// What the question does to the own stores. The rest of the answer has that done.
    pub closings: Option<Closings>,
    /// What the own sites have in common, if the question needs that.
    pub learnt: Option<Learnt>,
    /// Where a store may go.
    pub limits: Restrictions,
    /// The sites, the candidates and the heat.
    pub found: Findings,
    /// How the question fares on the own stores.
    pub evidence: Testing,
    /// Why the sites in focus are where they are.
    pub why: Explanation,
    /// What solving turned up. The imports' notes are in the study.
    pub caveats: Vec<Caveat>,
    /// While scenarios are compared, the answers to the others.
    pub others: Vec<Arc<Answer>>,
}

impl Answer {
    pub fn basis(&self) -> Basis<'_> {
        match &self.learnt {
            Some(learnt) if self.goal.is_learnt() => Basis::Likeness(learnt),
            _ if self.goal.goes_by_people() => Basis::People(self.population.as_ref()),
            _ => Basis::Tags,
        }
    }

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
            .data
            .homes
            .as_ref()
            .map(|homes| homes.credit.as_str());
        credits.extend(of_people.filter(|credit| !credit.is_empty() && !credits.contains(credit)));
        let names_towns =
            self.found.names_listed_towns || self.stores.iter().any(|store| store.town.is_some());
        if names_towns && !credits.contains(&crate::engine::towns::CREDIT) {
            credits.push(crate::engine::towns::CREDIT);
        }
        credits
    }

    /// The own store that is best moved, if that is what was asked.
    pub fn store_to_move(&self) -> Option<PlaceKey> {
        self.closings.as_ref()?.best_to_move
    }

    /// The score of a road that no place reaches, if there can be one.
    pub fn unreached_score(&self) -> Option<Score> {
        match self.basis() {
            Basis::Tags if self.places.tagged.all_have_reach => {
                let of_people = self
                    .people_pull()
                    .map_or(Some(Score(0.0)), |pull| pull.unreached)?;
                let parts = self
                    .places
                    .tagged
                    .iter()
                    .map(|place| place.influence * self.map.network.length(place.reach));
                Some(parts.sum::<Score>() + of_people)
            }
            Basis::People(population) => Some(self.goal.score(population?.before?)),
            Basis::Tags | Basis::Likeness(_) => None,
        }
    }

    /// The convex hull of the places, a little widened, if they are enough to mark out an area.
    pub fn outline_of_places(&self) -> Option<Outline> {
        self.study.data.places.outline(&self.map.network)
    }

    /// The scenario that this one is set beside.
    pub fn compared(&self) -> Option<&Arc<Self>> {
        let chosen = self.study.selection.compared?;
        self.others
            .iter()
            .find(|other| other.study.scenarios.current() == chosen)
            .or(self.others.first())
    }

    fn on_road(&self, position: Position) -> Option<Spot> {
        if !self.map.network.admits(position) {
            return None;
        }
        Some(self.map.snap(position)?.spot)
    }

    /// How far behind the best single site the road nearest to a position is, and whether a store may go there.
    pub fn worth_of(&self, position: Position) -> Option<(Score, bool)> {
        let spot = self.on_road(position)?;
        let score = self.found.surface.as_ref()?.scores_at(&[spot]).pop()?;
        // A plan's sites all have the score of the whole plan.
        let best = match self.found.sites.first() {
            Some(best) if self.found.plan().is_none() => best.score,
            _ => self.found.floor?,
        };
        Some((score - best, self.seems_open(spot)))
    }

    /// The goal's value with a new store at each position, and whether all may go there. A goal with no plans has none.
    pub fn worth_together(&self, positions: &[Position]) -> Option<(f64, bool)> {
        let spots: Vec<Spot> = positions
            .iter()
            .map(|&position| self.on_road(position))
            .collect::<Option<_>>()?;
        let value = match self.basis() {
            Basis::Tags => return None,
            Basis::People(population) => population?.market.value_with(&spots)?,
            Basis::Likeness(learnt) => learnt.model.value_in_turn(&spots),
        };
        Some((value, spots.iter().all(|&spot| self.seems_open(spot))))
    }

    /// The reach that is drawn: the question's, or else the one that people are counted within, unless that is most of the map.
    pub fn shown_reach(&self) -> Option<Length> {
        // The model has reaches of its own, and the question's only counts customers.
        if let Basis::Likeness(_) = self.basis() {
            return None;
        }
        let counted = self
            .population
            .as_ref()
            .and_then(|population| population.reach);
        self.scope
            .reach
            .or(counted.filter(|reach| reach.value() < self.map.network.width().value() / 4.0))
    }

    /// What is counted at the homes: "people", or a column's name.
    pub fn noun(&self) -> &str {
        self.population
            .as_ref()
            .map_or("people", |population| &population.noun)
    }

    /// The reaches that a site's figures are given for, from the inside out.
    pub fn rings(&self) -> Vec<Length> {
        let mut rings: Vec<Length> = self
            .study
            .question
            .rings
            .iter()
            .map(|&ring| self.map.network.converted(ring))
            .collect();
        if rings.is_empty() {
            // The usual trip to a store would take in all the places of a town centre.
            let reach = match self.population {
                Some(_) => self.scope.counted_reach,
                None => self.scope.reach.unwrap_or(self.scope.suggested_reach),
            };
            return [0.5, 1.0, 2.0]
                .map(|times| reach.map(|reach| reach * times))
                .to_vec();
        }
        rings.sort_by(Length::total_cmp);
        rings.dedup();
        rings
    }

    /// The stores and their people, before any store is closed or moved.
    pub fn as_it_is(&self) -> (&Stores, Option<&Population>) {
        match &self.closings {
            Some(closings) => (&closings.as_they_are, closings.population.as_ref()),
            None => (&self.stores, self.population.as_ref()),
        }
    }

    /// Whether the roads are coloured by the existing store that serves them.
    pub fn colours_own_stores(&self) -> bool {
        let is_wanted = match self.found.decision {
            Decision::Shortlist(_) => self.study.selection.shows_territories,
            Decision::Plan(_) => false,
            Decision::Closings => true,
        };
        is_wanted && self.stores_of(Side::Own).next().is_some()
    }

    pub fn is_moved(&self, key: PlaceKey) -> bool {
        self.closings
            .as_ref()
            .is_some_and(|closings| closings.moved.contains(&key))
    }

    pub fn is_closed(&self, key: PlaceKey) -> bool {
        self.closings
            .as_ref()
            .is_some_and(|closings| closings.closed.contains(&key))
    }

    /// The lots of the plan, if it is made of lots. Of two at one spot, it has the cheaper.
    pub fn planned_lots(&self) -> Vec<&RatedCandidate> {
        if self.found.plan().is_none() || !self.study.question.plan.only_candidates {
            return Vec::new();
        }
        let cost = |lot: &RatedCandidate| lot.cost.unwrap_or(f64::INFINITY);
        let mut lots: Vec<&RatedCandidate> = Vec::new();
        for site in &self.found.sites {
            let there = self.found.candidates.iter().filter(|lot| {
                lot.id.is_some()
                    && !lot.fails_a_condition()
                    && lot.location.spot == site.spot
                    && lots.iter().all(|taken| taken.id != lot.id)
            });
            lots.extend(there.min_by(|a, b| cost(a).total_cmp(&cost(b))));
        }
        lots
    }

    /// The candidate that the plan has chosen at this spot.
    pub fn planned_lot_at(&self, spot: Spot) -> Option<&RatedCandidate> {
        self.planned_lots()
            .into_iter()
            .find(|lot| lot.location.spot == spot)
    }

    /// The stores of one side.
    pub fn stores_of(&self, side: Side) -> impl Iterator<Item = &ExistingStore> {
        self.stores.of(side)
    }

    /// How far behind the best site another is, in the terms that say most.
    pub fn shortfall(&self, gap: Score) -> Quantity {
        let size = self.gap_size(gap);
        let ordinary = self.unreached_score().or_else(|| self.typical_score());
        let lead = ordinary
            .zip(self.found.sites.first())
            .map(|(ordinary, best)| ordinary - best.score);
        let rounding = 1e-9 * ordinary.map_or(0.0, |score| score.0.abs());
        match (size, lead, self.basis()) {
            // A gap that is told as a length reads as the way between the two sites.
            (Quantity::Length(_), Some(lead), _) if lead.0 > rounding => {
                Quantity::Share(gap.0 / lead.0)
            }
            (_, _, Basis::Tags) => Quantity::Number(gap.0),
            _ => size,
        }
    }

    /// The paper's score of a typical site, if the answer has been explained.
    fn typical_score(&self) -> Option<Score> {
        let distances = &self.why.typical_distances;
        let of_places: Score = self
            .places
            .tagged
            .iter()
            .zip(distances)
            .map(|(place, &distance)| place.influence * distance)
            .sum();
        (!distances.is_empty())
            .then(|| of_places + self.why.typical_people_part.unwrap_or(Score(0.0)))
    }

    pub fn label(&self, key: PlaceKey) -> String {
        self.study.data.places.label(key)
    }

    /// Whether a site may stand at the spot, going by the nearest sample of the heat.
    pub fn seems_open(&self, spot: Spot) -> bool {
        let (node, edge) = self.map.tree.locate(spot.edge);
        let sample = (self.map.network.share(spot) * f64::from(edge.samples + 1)).round() as u32;
        let slot = node.slots.start + edge.slot(sample);
        self.limits
            .classes
            .contains(self.map.network.kind(spot.edge).class)
            && self
                .limits
                .open_slots
                .as_ref()
                .is_none_or(|open| open[slot as usize])
    }

    pub fn location(&self, site: SiteRef) -> Option<&Location> {
        self.found.location(site)
    }

    /// The reasons of any site. It takes a pass over the tree, so the window uses [`Self::reasons`].
    pub fn explain(&self, site: SiteRef) -> Option<Reasons> {
        let reasons = Reasons::new(
            &self.map,
            &self.places.tagged,
            &self.limits.kept_away,
            site,
            self.location(site)?.clone(),
        );
        Some(reasons.with_people(self.people_pull()))
    }

    pub fn site_name(&self, site: SiteRef) -> String {
        match site {
            SiteRef::Shortlist(index) if self.found.plan().is_some() => {
                format!("New store {}", index + 1)
            }
            SiteRef::BEST => "Best site".to_owned(),
            SiteRef::Shortlist(index) => format!("Site {}", index + 1),
            SiteRef::Candidate(id) => self
                .found
                .candidate(id)
                .map(|rated| rated.name.clone())
                .unwrap_or_default(),
        }
    }

    /// A difference of scores as the distance that every tagged place would have to be worse off by.
    pub fn as_distance(&self, gap: Score) -> Length {
        let per_person = match self.basis() {
            Basis::People(_) => 1.0,
            Basis::Tags | Basis::Likeness(_) => self
                .people_pull()
                .map_or(0.0, |pull| pull.weight.0 / 1000.0),
        };
        let people = self
            .population
            .as_ref()
            .map_or(0.0, |population| population.total.0);
        let weight = self.places.tagged.total.0 + per_person * people;
        Length::new(gap.0 / weight.max(f64::MIN_POSITIVE), self.map.network.unit)
    }

    /// A goal's value in the terms that are shown: a sum of trips is a mean trip.
    pub fn quantity(&self, value: GoalValue) -> Quantity {
        match value.measure {
            Measure::Score | Measure::Likeness => Quantity::Number(value.amount),
            Measure::People => Quantity::People(People(value.amount)),
            Measure::Trips => Quantity::Length(self.as_distance(Score(value.amount))),
        }
    }

    /// The size of a gap between two scores. One in the paper's score is given as a distance.
    pub fn gap_size(&self, gap: Score) -> Quantity {
        match self.basis() {
            Basis::Tags => Quantity::Length(self.as_distance(gap)),
            Basis::People(_) | Basis::Likeness(_) => self.quantity(self.goal.amount(gap.0)),
        }
    }

    /// Whether a plan or a test is still being worked out, so that a thorough answer would say more.
    pub fn is_provisional(&self) -> bool {
        self.found.plan().is_some_and(|plan| plan.is_first)
            || self.evidence.is_pending
            || self.others.iter().any(|other| other.is_provisional())
    }

    /// The homes' part in the paper's score, if they have a weight.
    pub fn people_pull(&self) -> Option<&PeoplePull> {
        self.population.as_ref()?.pull.as_deref()
    }
}
