//! What follows from a study: its sites, its heat, and their reasons.

mod bars;
mod location;
mod rated_candidate;
mod reasons;
mod stability;
mod tagged_place;
mod threshold;

use std::sync::Arc;
use std::time::Duration;

pub use bars::Bar;
pub use location::Location;
pub use rated_candidate::RatedCandidate;
pub use reasons::Reasons;
pub use stability::Stability;
pub use tagged_place::{TaggedPlace, TaggedPlaces};
pub use threshold::{Threshold, correlation};

use crate::customers::Analysis;
use crate::network::{ClassSet, Position, Spot};
use crate::quantity::{Length, Score, UnitSystem};
use crate::search::{Heat, Map, Trace};
use crate::study::{CandidateId, PlaceKey, SiteRef, Study, Warning};
use crate::wording::round_below;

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
    /// The places whose customers are like the new store's.
    pub references: Vec<PlaceKey>,
    /// The best site, then the rest of the shortlist.
    pub sites: Vec<Location>,
    /// The least road distance between two of them.
    pub spacing: Length,
    /// The most that a place's distance counts as.
    pub reach: Option<Length>,
    /// The score of every road, if it was asked for and anything is tagged.
    pub heat: Option<Arc<Heat>>,
    /// Where there are areas, the slots of the heat at which they allow a site.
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
    /// What [`Self::behind`] means.
    pub const BEHIND: &str = "“Behind” is the gap in score, as a distance: +20 m is as if every positive place were 20 m farther off, and every negative one 20 m nearer.";

    /// A round reach of about a quarter of the map.
    pub fn suggested_reach(&self) -> Length {
        let (_, size) = self.units.large_unit(self.map.network.unit);
        self.map
            .network
            .width()
            .map(|width| round_below(width.max(f64::MIN_POSITIVE) / 4.0 / size) * size)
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
            site,
            self.location(site)?.clone(),
        ))
    }

    /// Where a site is, in words: its street and town, or failing those the tagged place that it is at or near.
    pub fn address(&self, location: &Location) -> String {
        let site = location.position;
        let stretch = site.y.to_radians().cos();
        let apart = |position: Position| {
            ((position.x - site.x) * stretch).powi(2) + (position.y - site.y).powi(2)
        };
        let town = self
            .study
            .data
            .backdrop
            .towns
            .iter()
            .min_by(|a, b| apart(a.position).total_cmp(&apart(b.position)));
        let place = self
            .tagged
            .iter()
            .filter(|_| location.street.is_none())
            .find(|place| apart(place.snap.at) < 1e-14);
        match (&location.street, place, town) {
            (Some(street), _, Some(town)) => format!("{street}, {}", town.name),
            (None, Some(place), _) => format!("At {}", self.label(place.key)),
            (None, None, Some(town)) => format!("Near {}", town.name),
            (.., None) => location.street_label().to_owned(),
        }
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

    /// A gap to the best site as a distance with its sign, or a dash for none.
    pub fn behind(&self, gap: Score) -> String {
        let distance = self.units.show(self.as_distance(gap.abs()));
        match gap.0 {
            0.0 => "–".to_owned(),
            ..0.0 => format!("−{distance}"),
            _ => format!("+{distance}"),
        }
    }

    /// What the imports and the search have to report, in that order.
    pub fn all_warnings(&self) -> impl Iterator<Item = &Warning> {
        self.study.data.origin.notes.iter().chain(&self.warnings)
    }
}
