//! Roads as a file gave them, before any rule turns them into a graph.

use serde::{Deserialize, Serialize};

use super::{Direction, Position, Space};
use crate::base::quantity::Speed;

/// A road's rank. It gives the driving speed where there is no limit, and can rule out sites.
#[derive(
    Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Default, Serialize, Deserialize,
)]
#[serde(rename_all = "snake_case")]
#[derive(strum::VariantArray, strum::IntoStaticStr, strum::EnumMessage)]
#[strum(serialize_all = "kebab-case")]
pub enum RoadClass {
    Motorway,
    Trunk,
    Primary,
    Secondary,
    Tertiary,
    Residential,
    Service,
    Path,
    /// The file does not say.
    #[default]
    Unknown,
}

impl RoadClass {
    pub const ALL: [Self; 9] = [
        Self::Motorway,
        Self::Trunk,
        Self::Primary,
        Self::Secondary,
        Self::Tertiary,
        Self::Residential,
        Self::Service,
        Self::Path,
        Self::Unknown,
    ];

    pub fn label(self) -> &'static str {
        match self {
            Self::Motorway => "Motorway",
            Self::Trunk => "Trunk",
            Self::Primary => "Primary",
            Self::Secondary => "Secondary",
            Self::Tertiary => "Tertiary",
            Self::Residential => "Residential",
            Self::Service => "Service",
            Self::Path => "Path",
            Self::Unknown => "Unclassed",
        }
    }

    /// The driving speed where no limit is given.
    fn usual_kmh(self) -> f64 {
        match self {
            Self::Motorway => 100.0,
            Self::Trunk => 80.0,
            Self::Primary => 60.0,
            Self::Secondary => 50.0,
            Self::Tertiary => 40.0,
            Self::Residential => 30.0,
            Self::Service => 15.0,
            Self::Path => 5.0,
            Self::Unknown => 40.0,
        }
    }
}

/// A set of [`RoadClass`]es.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "Vec<RoadClass>", into = "Vec<RoadClass>")]
pub struct ClassSet(u16);

impl ClassSet {
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self((1 << RoadClass::ALL.len()) - 1);

    pub fn contains(self, class: RoadClass) -> bool {
        self.0 & (1 << class as u16) != 0
    }

    pub fn with(self, class: RoadClass, member: bool) -> Self {
        Self(self.0 & !(1 << class as u16) | u16::from(member) << class as u16)
    }

    pub fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub fn iter(self) -> impl Iterator<Item = RoadClass> {
        RoadClass::ALL
            .into_iter()
            .filter(move |&class| self.contains(class))
    }
}

impl From<Vec<RoadClass>> for ClassSet {
    fn from(classes: Vec<RoadClass>) -> Self {
        classes
            .into_iter()
            .fold(Self::NONE, |set, class| set.with(class, true))
    }
}

impl From<ClassSet> for Vec<RoadClass> {
    fn from(set: ClassSet) -> Self {
        set.iter().collect()
    }
}

/// A speed as a file states it. It is never NaN, so kinds of road can be told apart by it.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Kmh(pub f32);

impl Eq for Kmh {}

impl std::hash::Hash for Kmh {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.0.to_bits().hash(state);
    }
}

/// What a file says of a road apart from its shape.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct RoadKind {
    /// The street's name, by which a site on it is described.
    pub name: Option<String>,
    /// Its rank, which is unknown if the file gives none.
    pub class: RoadClass,
    /// The speed limit, or a ferry's speed. With none, or 0, the class's usual speed is taken.
    pub limit_kmh: Option<Kmh>,
    /// It is left out of a network for driving.
    pub no_cars: bool,
    /// It is left out of a network for walking.
    pub no_walking: bool,
    /// A motorway, ramp, tunnel or bridge: it carries routes, but no door opens on it.
    pub no_doors: bool,
    /// The way that cars may go.
    pub direction: Direction,
    /// It is a boat, which walkers cross on at its own speed.
    pub is_ferry: bool,
}

impl RoadKind {
    /// The speed limit, or else the usual speed of the class.
    pub fn driving_speed(&self) -> Speed {
        let limit = self
            .limit_kmh
            .map(|Kmh(limit)| limit)
            .filter(|&limit| limit >= 0.01);
        Speed::from_kmh(limit.map_or(self.class.usual_kmh(), f64::from))
    }

    pub fn walking_speed(&self) -> Speed {
        if self.is_ferry {
            self.driving_speed()
        } else {
            Speed::WALKING
        }
    }

    /// Whether a place or a site may stand on it. `all_roads` allows any but a ferry.
    pub fn has_doors(&self, all_roads: bool) -> bool {
        !self.is_ferry && (all_roads || !self.no_doors)
    }
}

/// A line through some of the [`Roads::points`].
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Way {
    /// Where its stretch of [`Roads::stops`] ends. It begins where the way before it ends.
    pub end: u32,
    /// A position in [`Roads::kinds`].
    pub kind: u32,
    /// The length that the file states.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub length: Option<f64>,
}

/// A bollard, a block or a private gate, which cars do not pass.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Barrier {
    /// A position in [`Roads::points`].
    pub point: u32,
    /// People on foot cannot pass it either.
    pub stops_walkers: bool,
}

/// How the ways of a file meet.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Topology {
    /// The file lists vertices, and each way is one edge.
    Graph,
    /// Ways meet at the nodes they share, as in OpenStreetMap.
    Nodes,
    /// Lines were drawn by hand, so an end may fall just short of the line that it meets.
    Drawn,
}

/// The ways of every mode of travel, from which a network can be built under any rules.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Roads {
    /// Whether the points are longitude and latitude, or the file's own x and y.
    pub space: Space,
    /// It decides whether loose ends are mended.
    pub topology: Topology,
    /// Every end and bend. Ways that meet share a point.
    pub points: Vec<Position>,
    /// The ways' points, one way after another, as positions in `points`.
    pub stops: Vec<u32>,
    /// In the order of their stretches of `stops`.
    pub ways: Vec<Way>,
    /// The descriptions that ways refer to. Many ways may share one.
    pub kinds: Vec<RoadKind>,
    /// Where the ways are blocked.
    #[serde(default)]
    pub barriers: Vec<Barrier>,
    /// The points that lie over or under others, and must not be joined to them.
    #[serde(default)]
    pub overpasses: Vec<u32>,
}

impl Roads {
    pub fn new(space: Space, topology: Topology, points: Vec<Position>) -> Self {
        Self {
            space,
            topology,
            points,
            stops: Vec::new(),
            ways: Vec::new(),
            kinds: vec![RoadKind::default()],
            barriers: Vec::new(),
            overpasses: Vec::new(),
        }
    }

    pub fn add_way(
        &mut self,
        stops: impl IntoIterator<Item = u32>,
        kind: u32,
        length: Option<f64>,
    ) {
        self.stops.extend(stops);
        self.ways.push(Way {
            end: self.stops.len() as u32,
            kind,
            length,
        });
    }

    /// Each way with its own stretch of [`Self::stops`].
    pub fn ways_with_stops(&self) -> impl Iterator<Item = (&Way, &[u32])> {
        let starts = std::iter::once(0).chain(self.ways.iter().map(|way| way.end));
        self.ways
            .iter()
            .zip(starts)
            .map(|(way, start)| (way, &self.stops[start as usize..way.end as usize]))
    }

    /// The ground that one unit of the stated lengths covers, going by a sample of the ways; 1 if none states a length.
    pub fn ground_per_stated_unit(&self) -> f64 {
        let mut ground = 0.0;
        let mut stated = 0.0;
        for (way, stops) in self.ways_with_stops().step_by(self.ways.len() / 1000 + 1) {
            let Some(length) = way.length else { continue };
            let span = |pair: &[u32]| {
                self.space
                    .ground(self.points[pair[0] as usize], self.points[pair[1] as usize])
            };
            ground += stops.windows(2).map(span).sum::<f64>();
            stated += length;
        }
        if ground > 0.0 && stated > 0.0 {
            ground / stated
        } else {
            1.0
        }
    }

    /// Whether the file marks any road for cars as one-way.
    pub fn has_one_ways(&self) -> bool {
        self.kinds
            .iter()
            .any(|kind| kind.direction != Direction::Both && !kind.no_cars)
    }

    /// Whether every index and number is in range. Roads from a saved study are checked with this.
    pub fn is_sound(&self) -> bool {
        let ends_rise = self.ways.windows(2).all(|pair| pair[0].end <= pair[1].end);
        let way_fits = |way: &Way| {
            way.end as usize <= self.stops.len()
                && (way.kind as usize) < self.kinds.len()
                && way
                    .length
                    .is_none_or(|length| (0.0..1e18).contains(&length))
        };
        ends_rise
            && self.ways.iter().all(way_fits)
            && self
                .stops
                .iter()
                .chain(&self.overpasses)
                .chain(self.barriers.iter().map(|barrier| &barrier.point))
                .all(|&stop| (stop as usize) < self.points.len())
            && self
                .points
                .iter()
                .all(|point| point.is_usable() && (!self.space.is_globe() || point.fits_degrees()))
    }
}
