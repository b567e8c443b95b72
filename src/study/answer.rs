//! What follows from a study.

use std::sync::Arc;
use std::time::Duration;

use super::measure::map_width;
use super::{Measure, PlaceKey, Reasons, Role, SiteRef, Study, Warning};
use crate::customers::Analysis;
use crate::network::{ClassSet, Position, Snap, Spot};
use crate::search::{Heat, Map, Term, Trace};

/// A positive or negative place that is on the map.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Member {
    pub key: PlaceKey,
    pub role: Role,
    pub snap: Snap,
    pub influence: f64,
    /// The customer data does not know it, so its influence is 0.
    pub unknown: bool,
    pub far_from_road: bool,
}

impl Member {
    pub fn term(&self) -> Term {
        Term {
            spot: self.snap.spot,
            influence: self.influence,
        }
    }
}

/// A point on a road, with its score.
#[derive(Debug, Clone, PartialEq)]
pub struct Location {
    pub spot: Spot,
    pub position: Position,
    pub score: f64,
    pub street: Option<String>,
}

impl Location {
    pub fn new(map: &Map, spot: Spot, score: f64) -> Self {
        Self {
            spot,
            position: map.network.position(spot),
            score,
            street: map.network.street(spot).map(str::to_owned),
        }
    }

    pub fn street_label(&self) -> &str {
        self.street.as_deref().unwrap_or("Unnamed road")
    }
}

/// A candidate, or the best point of an area that has a cost.
#[derive(Debug, Clone, PartialEq)]
pub struct Offer {
    pub name: String,
    pub candidate: Option<usize>,
    pub location: Location,
    /// Among the offers, from 1. Those that are not allowed come last.
    pub rank: usize,
    /// Its score less the best site's.
    pub gap: f64,
    pub cost: Option<f64>,
    /// It is allowed, and no other that is allowed is as good on score and cost, and better on one.
    pub on_skyline: bool,
    /// Whether the areas and road classes allow a site there.
    pub allowed: bool,
}

impl Offer {
    pub fn remark(&self) -> Option<&'static str> {
        if self.allowed {
            self.on_skyline.then_some("skyline")
        } else {
            Some("not allowed")
        }
    }
}

/// How the best site moves when the weights are shaken.
#[derive(Debug, Clone, PartialEq)]
pub struct Stability {
    pub pins: Vec<Position>,
    /// How far each of the pins is from the best site by road, in rising order.
    pub shifts: Vec<f64>,
    /// Roads that score no more than this are nearly as good.
    pub near_score: f64,
}

impl Stability {
    pub fn describe(&self, measure: Measure) -> String {
        let trials = self.shifts.len();
        let stayed = self.shifts.partition_point(|&shift| shift == 0.0);
        let start = format!(
            "With every weight varied by up to ±20%, the pin stayed put in {stayed} of {trials} trials"
        );
        match self.shifts.last() {
            Some(&most) if most > 0.0 => {
                format!("{start} and moved at most {}.", measure.show(most))
            }
            _ => format!("{start}."),
        }
    }
}

/// An own store of the case study.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Threshold {
    pub key: PlaceKey,
    /// The least influence at which the store is itself the best site.
    pub influence: f64,
    /// Road length per area nearby: km per km² on a map with geography.
    pub road_density: f64,
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Timings {
    pub search: Duration,
    pub heat: Option<Duration>,
}

#[derive(Debug, Clone)]
pub struct Answer {
    /// The study as it was asked.
    pub study: Study,
    pub map: Arc<Map>,
    /// By rising key.
    pub members: Vec<Member>,
    pub references: Vec<PlaceKey>,
    pub sites: Vec<Location>,
    pub spacing: f64,
    pub heat: Option<Arc<Heat>>,
    /// Where there are areas, the slots of the heat at which they allow a site.
    pub open_slots: Option<Arc<[bool]>>,
    /// The classes of road that may hold a site.
    pub classes: ClassSet,
    /// By rank.
    pub offers: Vec<Offer>,
    /// For the site in focus, then for the one it is compared with.
    pub reasons: Vec<Reasons>,
    pub stability: Option<Stability>,
    pub thresholds: Arc<Vec<Threshold>>,
    pub analysis: Option<Arc<Analysis>>,
    pub trace: Trace,
    pub warnings: Vec<Warning>,
    pub timings: Timings,
}

impl Answer {
    /// What [`Self::behind`] means.
    pub const BEHIND: &str = "“Behind” is the gap in score, as a distance: +20 m is as if every positive place were 20 m farther off, and every negative one 20 m nearer.";

    /// A round reach of about a quarter of the map.
    pub fn suggested_reach(&self, miles: bool) -> f64 {
        let unit = self.measure(miles).large_unit().1;
        crate::wording::round_below(
            map_width(&self.map.network).max(f64::MIN_POSITIVE) / 4.0 / unit,
        ) * unit
    }

    pub fn measure(&self, miles: bool) -> Measure {
        Measure {
            unit: self.map.network.unit,
            miles,
        }
    }

    pub fn member(&self, key: PlaceKey) -> Option<&Member> {
        self.members
            .binary_search_by_key(&key, |member| member.key)
            .ok()
            .map(|index| &self.members[index])
    }

    pub fn count(&self, role: Role) -> usize {
        self.members
            .iter()
            .filter(|member| member.role == role)
            .count()
    }

    pub fn label(&self, key: PlaceKey) -> String {
        self.study
            .places
            .get(key)
            .map(|place| place.info.label())
            .unwrap_or_default()
    }

    /// Whether a site may stand at the spot, going by the nearest sample of the heat.
    pub fn seems_open(&self, spot: Spot) -> bool {
        let (node, edge) = self.map.tree.locate(spot.edge);
        let slot = node.slots.start
            + edge
                .slot((self.map.network.share(spot) * f64::from(edge.samples + 1)).round() as u32);
        self.classes
            .contains(self.map.network.kind(spot.edge).class)
            && self
                .open_slots
                .as_ref()
                .is_none_or(|open| open[slot as usize])
    }

    pub fn offer(&self, candidate: usize) -> Option<&Offer> {
        self.offers
            .iter()
            .find(|offer| offer.candidate == Some(candidate))
    }

    pub fn location(&self, site: SiteRef) -> Option<&Location> {
        match site {
            SiteRef::Shortlist(index) => self.sites.get(index),
            SiteRef::Candidate(index) => self.offer(index).map(|offer| &offer.location),
        }
    }

    /// Where a site is, in words: its street and town, or failing those the tagged place that it is at or near.
    pub fn address(&self, location: &Location) -> String {
        let site = location.position;
        let stretch = site.y.to_radians().cos();
        let apart = |position: Position| {
            ((position.x - site.x) * stretch).powi(2) + (position.y - site.y).powi(2)
        };
        let town = || {
            self.study
                .backdrop
                .towns
                .iter()
                .min_by(|a, b| apart(a.position).total_cmp(&apart(b.position)))
        };
        let member = self
            .members
            .iter()
            .filter(|_| location.street.is_none())
            .find(|member| apart(member.snap.at) < 1e-14);
        match (&location.street, member, town()) {
            (Some(street), _, Some(town)) => format!("{street}, {}", town.name),
            (None, Some(member), _) => format!("At {}", self.label(member.key)),
            (None, None, Some(town)) => format!("Near {}", town.name),
            (.., None) => location.street_label().to_owned(),
        }
    }

    pub fn site_name(&self, site: SiteRef) -> String {
        match site {
            SiteRef::Shortlist(0) => "Best site".to_owned(),
            SiteRef::Shortlist(index) => format!("Site {}", index + 1),
            SiteRef::Candidate(index) => self
                .offer(index)
                .map(|offer| offer.name.clone())
                .unwrap_or_default(),
        }
    }

    /// A difference of scores as the distance that every tagged place would have to be worse off by.
    pub fn as_distance(&self, gap: f64) -> f64 {
        gap / self
            .members
            .iter()
            .map(|member| member.influence.abs())
            .sum::<f64>()
            .max(f64::MIN_POSITIVE)
    }

    /// A gap to the best site as a distance with its sign, or a dash for none.
    pub fn behind(&self, gap: f64, miles: bool) -> String {
        let distance = self.measure(miles).show(self.as_distance(gap.abs()));
        if gap == 0.0 {
            "–".to_owned()
        } else {
            format!("{}{distance}", if gap > 0.0 { "+" } else { "−" })
        }
    }

    /// What the imports and the search have to report, in that order.
    pub fn all_warnings(&self) -> impl Iterator<Item = &Warning> {
        self.study.origin.notes.iter().chain(&self.warnings)
    }

    /// The median size of the known influences: a fair weight for a place with no customer data.
    pub fn typical_weight(&self) -> f64 {
        let mut sizes: Vec<f64> = self
            .members
            .iter()
            .map(|member| member.influence.abs())
            .filter(|&size| size > 0.0)
            .collect();
        sizes.sort_by(f64::total_cmp);
        sizes
            .get(sizes.len() / 2)
            .map_or(1.0, |size| if *size > 1.0 { size.round() } else { *size })
    }
}
