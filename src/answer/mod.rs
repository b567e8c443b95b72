//! What follows from a study: its sites, its heat, and their reasons.

mod bars;
mod by_group;
mod groups;
mod location;
mod rated_candidate;
mod reasons;
mod stability;
mod tagged_place;
mod threshold;

use std::sync::Arc;
use std::time::Duration;

pub use bars::Bar;
pub use by_group::GroupReason;
pub use groups::{KeptAway, RuledGroup};
pub use location::Location;
pub use rated_candidate::RatedCandidate;
pub use reasons::Reasons;
pub use stability::Stability;
pub use tagged_place::{TaggedPlace, TaggedPlaces};
pub use threshold::{Threshold, correlation};

use crate::customers::Analysis;
use crate::network::{Bounds, ClassSet, Spot, Vicinity};
use crate::quantity::{Length, Score, UnitSystem};
use crate::search::{Heat, Map, Trace};
use crate::study::{CandidateId, PlaceKey, SiteRef, Study, Warning};

/// How long the two results took, each as if it had been asked for alone.
#[derive(Debug, Clone, Copy, Default)]
pub struct Timings {
    /// From the snapped places to the sites.
    pub search: Duration,
    /// From the snapped places to the heat, if there is one.
    pub heat: Option<Duration>,
}

/// The solver's results for one study. Its lengths are in the network's unit.
#[derive(Debug, Clone)]
pub struct Answer {
    /// The study as it was asked.
    pub study: Study,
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
        if self.names_listed_towns && !credits.contains(&crate::towns::CREDIT) {
            credits.push(crate::towns::CREDIT);
        }
        credits
    }

    /// The score of a road that no place reaches, if there can be one.
    pub fn unreached_score(&self) -> Option<Score> {
        let part = |place: &TaggedPlace| place.influence * self.map.network.length(place.reach);
        self.tagged
            .all_have_reach
            .then(|| self.tagged.iter().map(part).sum())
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
        Some(Reasons::new(
            &self.map,
            &self.tagged,
            &self.kept_away,
            site,
            self.location(site)?.clone(),
        ))
    }

    pub fn site_name(&self, site: SiteRef) -> String {
        match site {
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
        Length::new(
            gap.0 / self.tagged.total.0.max(f64::MIN_POSITIVE),
            self.map.network.unit,
        )
    }

    /// What the imports and the search have to report, in that order.
    pub fn all_warnings(&self) -> impl Iterator<Item = &Warning> {
        self.study.data.origin.notes.iter().chain(&self.warnings)
    }
}
