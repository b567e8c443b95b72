//! Lengths as the analyst reads them. There is no other way to print one, so none ignores the choice of miles.

use serde::{Deserialize, Serialize};

use super::{Distance, Length, TravelTime, Unit};
use crate::base::wording::{number, round_nearby};

/// Kilometres or miles.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum UnitSystem {
    #[default]
    Metric,
    Imperial,
}

impl UnitSystem {
    pub fn of(miles: bool) -> Self {
        if miles { Self::Imperial } else { Self::Metric }
    }

    /// The name of the unit for typing large lengths, and how many of `unit` it holds.
    pub fn large_unit(self, unit: Unit) -> (&'static str, f64) {
        match (unit, self) {
            (Unit::Metres, Self::Imperial) => ("mi", Distance::MILE.0),
            (Unit::Metres, Self::Metric) => ("km", Distance::KILOMETRE.0),
            (Unit::Seconds, _) => ("min", TravelTime::MINUTE.0),
            (Unit::File, _) => ("", 1.0),
        }
    }

    /// The name of the unit that suits a length of this size, and how many of the length's own unit
    /// it holds.
    pub fn unit_for(self, length: Length) -> (&'static str, f64) {
        let size = length.value().abs();
        match (length.unit(), self) {
            (Unit::Metres, Self::Imperial) if size < 0.1 * Distance::MILE.0 => {
                ("ft", Distance::FOOT.0)
            }
            // The limits are where rounding would show "1,000 m" or "60 s".
            (Unit::Metres, Self::Metric) if size < 999.5 => ("m", 1.0),
            (Unit::Seconds, _) if size < 59.5 => ("s", 1.0),
            (unit, _) => self.large_unit(unit),
        }
    }

    /// The nearest length that is easy to say in these units: 8 min, and not 7.667.
    pub fn rounded(self, length: Length) -> Length {
        let (_, size) = self.unit_for(length);
        length.map(|value| round_nearby(value.max(f64::MIN_POSITIVE) / size) * size)
    }

    /// "40 m", "1.5 mi" or "8 min".
    pub fn show(self, length: Length) -> String {
        let (name, size) = self.unit_for(length);
        let value = length.value() / size;
        match name {
            "" => number(value),
            "m" | "ft" | "s" => format!("{} {name}", number(value.round())),
            _ if value.abs() < 100.0 => format!("{} {name}", number((value * 10.0).round() / 10.0)),
            _ => format!("{} {name}", number(value.round())),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lengths_are_shown_in_a_unit_that_suits_them() {
        let shown =
            |miles| [40.4, 2460.0].map(|length| UnitSystem::of(miles).show(Length::metres(length)));
        assert_eq!(
            [shown(false), shown(true)],
            [["40 m", "2.5 km"], ["133 ft", "1.5 mi"]]
        );
    }
}
