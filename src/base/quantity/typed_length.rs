//! Lengths as the analyst types them.

use std::str::FromStr;

use super::{Distance, Length, TravelTime, Unit};

/// `500`, `500m`, `2km`, `1mi` or `10min`. A bare number is in the network's unit.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct TypedLength {
    value: f64,
    unit: Option<Unit>,
}

/// Why what was typed is no length on this network.
#[derive(Debug, thiserror::Error)]
pub enum LengthError {
    #[error("expected a number above 0, bare or with m, km, mi, ft, s or min")]
    Unreadable,
    #[error(
        "this network's lengths are in the file's own unit; give a bare number, or measure in \
         metres with --lengths ground"
    )]
    UnknownUnit,
}

impl FromStr for TypedLength {
    type Err = LengthError;

    fn from_str(text: &str) -> Result<Self, LengthError> {
        let (digits, unit) = Self::split(text);
        Self::new(digits.parse().map_err(|_| LengthError::Unreadable)?, unit)
    }
}

impl TypedLength {
    /// The number and the unit of a length as typed.
    pub fn split(text: &str) -> (&str, &str) {
        let text = text.trim();
        let (digits, unit) = text.split_at(text.trim_end_matches(char::is_alphabetic).len());
        (digits.trim_end(), unit)
    }

    pub fn new(value: f64, unit: &str) -> Result<Self, LengthError> {
        let (unit, size) = match unit.to_lowercase().as_str() {
            "" => (None, 1.0),
            "m" | "metres" | "meters" => (Some(Unit::Metres), 1.0),
            "km" => (Some(Unit::Metres), Distance::KILOMETRE.0),
            "mi" | "mile" | "miles" => (Some(Unit::Metres), Distance::MILE.0),
            "ft" | "feet" => (Some(Unit::Metres), Distance::FOOT.0),
            "s" => (Some(Unit::Seconds), 1.0),
            "min" | "minutes" => (Some(Unit::Seconds), TravelTime::MINUTE.0),
            _ => return Err(LengthError::Unreadable),
        };
        if value > 0.0 && value < 1e18 {
            Ok(Self {
                value: value * size,
                unit,
            })
        } else {
            Err(LengthError::Unreadable)
        }
    }

    /// The length that is meant on a network measured in `unit`. It keeps the unit that it was typed in.
    pub fn on_network(self, unit: Unit) -> Result<Length, LengthError> {
        match self.unit {
            Some(_) if unit == Unit::File => Err(LengthError::UnknownUnit),
            own => Ok(Length::new(self.value, own.unwrap_or(unit))),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lengths_are_typed_with_units() {
        let metres = |text: &str| {
            let length = text
                .parse::<TypedLength>()
                .and_then(|typed| typed.on_network(Unit::Metres))
                .ok()?;
            (length.unit() == Unit::Metres).then(|| length.value())
        };
        assert_eq!(
            ["500", "2 KM", "1mi", "3min", "-1", "nan"].map(metres),
            [Some(500.0), Some(2000.0), Some(1609.344), None, None, None]
        );
    }
}
