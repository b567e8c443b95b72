//! How far apart two things are: on the ground, in time, or in a file's own unit.

use std::cmp::Ordering;
use std::ops::{Div, Mul};

use serde::{Deserialize, Serialize};

/// A distance in metres.
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd, Serialize, Deserialize)]
pub struct Distance(pub f64);

impl Distance {
    pub const FOOT: Self = Self(0.3048);
    pub const KILOMETRE: Self = Self(1000.0);
    pub const MILE: Self = Self(1609.344);
}

/// The duration of a trip, in seconds.
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd, Serialize, Deserialize)]
pub struct TravelTime(pub f64);

impl TravelTime {
    pub const MINUTE: Self = Self(60.0);
}

/// A speed, which turns a [`Distance`] into a [`TravelTime`] and back.
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
pub struct Speed {
    kmh: f64,
}

impl Speed {
    pub const WALKING: Self = Self::from_kmh(5.0);
    /// A car's, where no particular road is meant.
    pub const DRIVING: Self = Self::from_kmh(30.0);

    pub const fn from_kmh(kmh: f64) -> Self {
        Self { kmh }
    }

    pub fn kmh(self) -> f64 {
        self.kmh
    }

    pub fn mph(self) -> f64 {
        self.kmh * Distance::KILOMETRE.0 / Distance::MILE.0
    }

    fn metres_per_second(self) -> f64 {
        self.kmh / 3.6
    }
}

impl Div<Speed> for Distance {
    type Output = TravelTime;

    fn div(self, speed: Speed) -> TravelTime {
        TravelTime(self.0 / speed.metres_per_second())
    }
}

impl Mul<Speed> for TravelTime {
    type Output = Distance;

    fn mul(self, speed: Speed) -> Distance {
        Distance(self.0 * speed.metres_per_second())
    }
}

/// What a [`Length`] is measured in.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
pub enum Unit {
    #[serde(rename = "m")]
    Metres,
    #[serde(rename = "s")]
    Seconds,
    #[serde(rename = "file")]
    File,
}

/// A length that knows its unit, so that 600 metres is never taken for 600 seconds.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Length {
    #[serde(rename = "m")]
    Distance(Distance),
    #[serde(rename = "s")]
    Time(TravelTime),
    /// In whatever the roads' file measures by.
    #[serde(rename = "file")]
    File(f64),
}

impl Length {
    pub fn new(value: f64, unit: Unit) -> Self {
        match unit {
            Unit::Metres => Self::Distance(Distance(value)),
            Unit::Seconds => Self::Time(TravelTime(value)),
            Unit::File => Self::File(value),
        }
    }

    pub const fn metres(metres: f64) -> Self {
        Self::Distance(Distance(metres))
    }

    /// The number, in [`Self::unit`].
    pub fn value(self) -> f64 {
        match self {
            Self::Distance(Distance(value)) | Self::Time(TravelTime(value)) | Self::File(value) => {
                value
            }
        }
    }

    pub fn unit(self) -> Unit {
        match self {
            Self::Distance(_) => Unit::Metres,
            Self::Time(_) => Unit::Seconds,
            Self::File(_) => Unit::File,
        }
    }

    /// Another number in the same unit.
    pub fn map(self, change: impl FnOnce(f64) -> f64) -> Self {
        Self::new(change(self.value()), self.unit())
    }

    /// For sorting lengths that share a unit.
    pub fn total_cmp(&self, other: &Self) -> Ordering {
        #[cfg(test)]
        assert_eq!(self.unit(), other.unit());
        self.value().total_cmp(&other.value())
    }
}

/// Lengths in different units have no order.
impl PartialOrd for Length {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        if self.unit() != other.unit() {
            return None;
        }
        self.value().partial_cmp(&other.value())
    }
}

#[cfg(test)]
impl PartialEq<f64> for Length {
    fn eq(&self, value: &f64) -> bool {
        self.value() == *value
    }
}
