//! The choices that turn [`Roads`](super::Roads) into a [`Network`](super::Network).

use serde::{Deserialize, Serialize};

use super::{Extent, RoadKind};
use crate::base::quantity::{Speed, Unit};

/// Where an edge's length comes from. A travel time always starts from the ground's.
#[derive(
    Debug,
    Clone,
    Copy,
    PartialEq,
    Eq,
    Default,
    Serialize,
    Deserialize,
    strum::VariantArray,
    strum::IntoStaticStr,
    strum::EnumMessage,
)]
#[strum(serialize_all = "kebab-case")]
#[serde(rename_all = "snake_case")]
pub enum Lengths {
    /// The lengths that the file states
    File,
    /// Measured along the road's shape, in metres on a map with geography
    #[default]
    Ground,
}

/// Which roads may be used, and whether they are measured in distance or in time.
#[derive(
    Debug,
    Clone,
    Copy,
    PartialEq,
    Eq,
    Default,
    Serialize,
    Deserialize,
    strum::VariantArray,
    strum::IntoStaticStr,
    strum::EnumMessage,
)]
#[strum(serialize_all = "kebab-case")]
#[serde(rename_all = "snake_case")]
pub enum Travel {
    /// Distance on roads for cars
    #[default]
    Distance,
    /// Seconds at the speed limit, or at the road class's usual speed
    DriveTime,
    /// Distance on streets and footpaths
    WalkDistance,
    /// Seconds at 5 km/h on streets and footpaths
    WalkTime,
}

impl Travel {
    pub const ALL: [Self; 4] = [
        Self::Distance,
        Self::DriveTime,
        Self::WalkDistance,
        Self::WalkTime,
    ];

    pub fn on_foot(self) -> bool {
        matches!(self, Self::WalkDistance | Self::WalkTime)
    }

    pub fn is_barred_from(self, kind: &RoadKind) -> bool {
        if self.on_foot() {
            kind.no_walking
        } else {
            kind.no_cars
        }
    }

    /// The speed at which a distance on no particular road becomes a time.
    pub fn usual_speed(self) -> Speed {
        if self.on_foot() {
            Speed::WALKING
        } else {
            Speed::DRIVING
        }
    }

    pub fn is_time(self) -> bool {
        matches!(self, Self::DriveTime | Self::WalkTime)
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::Distance => "Driving distance",
            Self::DriveTime => "Driving time",
            Self::WalkDistance => "Walking distance",
            Self::WalkTime => "Walking time",
        }
    }
}

/// All that a network depends on besides its roads. A change needs a new network and index.
#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Rules {
    /// It has no effect when `travel` is a time.
    pub lengths: Lengths,
    /// It decides which ways are left out, and whether lengths are times.
    pub travel: Travel,
    /// Only edges with both ends inside are kept.
    pub crop: Option<Extent>,
    /// Motorways, ramps, tunnels and bridges may hold places and sites.
    pub all_roads: bool,
    /// Lines that cross meet there, unless one is marked as a bridge, tunnel or motorway.
    pub join_crossings: bool,
    /// Whether cars obey one-way streets. With `None`, they do where `travel` is a time.
    pub one_way: Option<bool>,
    /// Roads below the secondary class are left out.
    #[serde(skip)]
    pub main_roads_only: bool,
}

impl Rules {
    pub fn leave_out(&self, kind: &RoadKind) -> bool {
        self.travel.is_barred_from(kind)
            || (self.main_roads_only && kind.class > super::roads::RoadClass::Secondary)
    }

    /// Whether routes obey one-way streets. People on foot never do.
    pub fn obeys_one_way(&self) -> bool {
        !self.travel.on_foot() && self.one_way.unwrap_or(self.travel.is_time())
    }

    /// The unit of a network that is built by these rules.
    pub fn unit(&self, space: super::Space) -> Unit {
        if self.travel.is_time() {
            Unit::Seconds
        } else if self.lengths == Lengths::Ground && space.is_globe() {
            Unit::Metres
        } else {
            Unit::File
        }
    }
}
