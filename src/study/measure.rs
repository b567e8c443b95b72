//! Lengths along the network, as the analyst reads and types them.

use std::str::FromStr;

use crate::network::{Network, Position, Space, Unit};
use crate::wording::number;

const METRES_PER_MILE: f64 = 1609.344;
const METRES_PER_FOOT: f64 = 0.3048;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Measure {
    pub unit: Unit,
    pub miles: bool,
}

impl Measure {
    /// For straight lines over the ground, whatever the roads are measured in.
    pub fn on_ground(space: Space, miles: bool) -> Self {
        Self {
            unit: if space.is_globe() {
                Unit::Metres
            } else {
                Unit::File
            },
            miles,
        }
    }

    /// The unit for typing large lengths, with how many of the network's own it holds.
    pub fn large_unit(self) -> (&'static str, f64) {
        match self.unit {
            Unit::Metres if self.miles => ("mi", METRES_PER_MILE),
            Unit::Metres => ("km", 1000.0),
            Unit::Seconds => ("min", 60.0),
            Unit::File => ("", 1.0),
        }
    }

    /// The unit that suits a length of this size.
    pub fn unit_for(self, length: f64) -> (&'static str, f64) {
        match self.unit {
            Unit::Metres if self.miles && length < 0.1 * METRES_PER_MILE => ("ft", METRES_PER_FOOT),
            Unit::Metres if !self.miles && length < 999.5 => ("m", 1.0),
            Unit::Seconds if length < 59.5 => ("s", 1.0),
            _ => self.large_unit(),
        }
    }

    pub fn show(self, length: f64) -> String {
        let (name, size) = self.unit_for(length.abs());
        let value = length / size;
        match name {
            "" => number(value),
            "m" | "ft" | "s" => format!("{} {name}", number(value.round())),
            _ if value.abs() < 100.0 => format!("{} {name}", number((value * 10.0).round() / 10.0)),
            _ => format!("{} {name}", number(value.round())),
        }
    }

    pub fn position(space: Space, Position { x, y }: Position) -> String {
        if space.is_globe() {
            format!(
                "{:.5}° {}, {:.5}° {}",
                y.abs(),
                if y < 0.0 { 'S' } else { 'N' },
                x.abs(),
                if x < 0.0 { 'W' } else { 'E' }
            )
        } else {
            format!("x {}, y {}", number(x), number(y))
        }
    }
}

/// A length as typed: `500`, `500m`, `2km`, `1mi` or `10min`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Distance {
    value: f64,
    unit: Option<Unit>,
}

#[derive(Debug, thiserror::Error)]
pub enum DistanceError {
    #[error("expected a number above 0, bare or with m, km, mi, ft, s or min")]
    Unreadable,
    #[error(
        "this network's lengths are in the file's own unit; give a bare number, or measure in metres with --lengths ground"
    )]
    UnknownUnit,
    #[error("this network is measured in {0}; give a bare number or use that unit")]
    OtherUnit(&'static str),
}

impl FromStr for Distance {
    type Err = DistanceError;

    fn from_str(text: &str) -> Result<Self, DistanceError> {
        let (digits, unit) = Self::split(text);
        Self::new(digits.parse().map_err(|_| DistanceError::Unreadable)?, unit)
    }
}

impl Distance {
    /// The number and the unit of a length as typed.
    pub fn split(text: &str) -> (&str, &str) {
        let text = text.trim();
        let (digits, unit) = text.split_at(text.trim_end_matches(char::is_alphabetic).len());
        (digits.trim_end(), unit)
    }

    pub fn new(value: f64, unit: &str) -> Result<Self, DistanceError> {
        let (unit, size) = match unit.to_lowercase().as_str() {
            "" => (None, 1.0),
            "m" | "metres" | "meters" => (Some(Unit::Metres), 1.0),
            "km" => (Some(Unit::Metres), 1000.0),
            "mi" | "mile" | "miles" => (Some(Unit::Metres), METRES_PER_MILE),
            "ft" | "feet" => (Some(Unit::Metres), METRES_PER_FOOT),
            "s" => (Some(Unit::Seconds), 1.0),
            "min" | "minutes" => (Some(Unit::Seconds), 60.0),
            _ => return Err(DistanceError::Unreadable),
        };
        (value > 0.0 && value < 1e18)
            .then_some(Self {
                value: value * size,
                unit,
            })
            .ok_or(DistanceError::Unreadable)
    }

    pub fn in_unit(self, unit: Unit) -> Result<f64, DistanceError> {
        match unit {
            _ if self.unit.is_none_or(|own| own == unit) => Ok(self.value),
            Unit::File => Err(DistanceError::UnknownUnit),
            Unit::Metres => Err(DistanceError::OtherUnit("metres")),
            Unit::Seconds => Err(DistanceError::OtherUnit("seconds")),
        }
    }
}

/// About how wide the map is, in the network's unit.
pub fn map_width(network: &Network) -> f64 {
    let mut length = 0.0;
    let mut ground = 0.0;
    for edge in network
        .main_edge_ids()
        .step_by(network.main_edges.div_ceil(200))
    {
        let shape = network.shape(edge);
        ground += shape
            .clone()
            .zip(shape.skip(1))
            .map(|(a, b)| network.space.ground(a, b))
            .sum::<f64>();
        length += network.edge(edge).length;
    }
    let bounds = network.bounds;
    let width = bounds.size().x.max(bounds.diagonal() / 4.0)
        * network.space.ground_per_flat(bounds.centre());
    if ground > 0.0 {
        width * length / ground
    } else {
        length
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lengths_are_typed_and_shown_with_units() {
        let metres = |text: &str| {
            text.parse::<Distance>()
                .and_then(|distance| distance.in_unit(Unit::Metres))
                .ok()
        };
        assert_eq!(
            ["500", "2 KM", "1mi", "3min", "-1", "nan"].map(metres),
            [Some(500.0), Some(2000.0), Some(1609.344), None, None, None]
        );
        let shown = |miles| {
            [40.4, 2460.0].map(|length| {
                Measure {
                    unit: Unit::Metres,
                    miles,
                }
                .show(length)
            })
        };
        assert_eq!(
            [shown(false), shown(true)],
            [["40 m", "2.5 km"], ["133 ft", "1.5 mi"]]
        );
    }
}
