//! Speed limits and ferries' durations, as mappers write them.

use crate::base::quantity::TravelTime;
use crate::engine::network::Kmh;

/// What a bare number of speed is in.
#[derive(
    Debug, Clone, Copy, PartialEq, Eq, strum::VariantArray, strum::IntoStaticStr, strum::EnumMessage,
)]
#[strum(serialize_all = "lowercase")]
pub enum SpeedUnit {
    Kmh,
    Mph,
}

impl SpeedUnit {
    /// The unit that a cell or a column's name spells out.
    pub fn named_in(text: &str) -> Option<Self> {
        let text = text.to_lowercase();
        if text.contains("mph") {
            Some(Self::Mph)
        } else {
            ["kmh", "kph", "km/h"]
                .iter()
                .any(|word| text.contains(word))
                .then_some(Self::Kmh)
        }
    }

    /// The unit on a country's road signs. `code` is its two-letter code.
    pub fn of_country(code: &str) -> Self {
        let has_miles = [
            "US", "GB", "UK", "PR", "GU", "VI", "AS", "IM", "JE", "GG", "LR", "BS", "BZ", "KY",
        ];
        if has_miles
            .iter()
            .any(|country| country.eq_ignore_ascii_case(code))
        {
            Self::Mph
        } else {
            Self::Kmh
        }
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::Kmh => "km/h",
            Self::Mph => "mph",
        }
    }

    fn in_kmh(self) -> f32 {
        match self {
            Self::Kmh => 1.0,
            Self::Mph => 1.609_344,
        }
    }
}

/// `50`, `30 mph`, `DE:zone30`, `RU:urban`, `walk`, or a list of them, of which the highest counts.
pub fn limit(text: &str, unit: SpeedUnit) -> Option<Kmh> {
    let text = text.to_lowercase();
    let unit = SpeedUnit::named_in(&text).unwrap_or(unit);
    let items = text
        .split(['|', ';', '[', ']', '\'', '"'])
        .filter_map(|item| one_limit(item.trim(), unit));
    items
        .filter(|kmh| (1.0..400.0).contains(kmh))
        .max_by(f32::total_cmp)
        .map(Kmh)
}

fn one_limit(text: &str, unit: SpeedUnit) -> Option<f32> {
    let number = |text: &str| {
        text.trim_matches(|c: char| !c.is_ascii_digit())
            .replace(',', ".")
            .parse::<f32>()
            .ok()
    };
    match text.split_once(':') {
        Some((country, zone)) => number(zone)
            .map(|speed| speed * SpeedUnit::of_country(country).in_kmh())
            .or_else(|| by_law(country, zone)),
        None if text == "walk" => Some(7.0),
        // `number` would trim the sign, and read -1 as a limit of 1.
        None if text.starts_with('-') => None,
        None if text.ends_with("knots") => Some(number(text)? * 1.852),
        None => Some(number(text)? * unit.in_kmh()),
    }
}

/// The limit that holds with no sign, in km/h.
fn by_law(country: &str, zone: &str) -> Option<f32> {
    Some(match (country, zone) {
        (_, "nsl_restricted") | ("gb" | "uk", "urban") => 48.3,
        (_, "nsl_single") => 96.6,
        (_, "nsl_dual") | ("gb" | "uk", "motorway") => 112.7,
        ("ru" | "by" | "kz", "urban") => 60.0,
        (_, "urban") => 50.0,
        ("de" | "at", "rural") | (_, "trunk") => 100.0,
        ("fr" | "ch" | "nl" | "dk" | "fi" | "no", "rural") => 80.0,
        (_, "rural") => 90.0,
        ("ru" | "by" | "se", "motorway") => 110.0,
        (_, "motorway") => 125.0,
        ("ru" | "by" | "ua" | "pl", "living_street") => 20.0,
        (_, "living_street" | "walk") => 7.0,
        (_, "bicycle_road") => 30.0,
        _ => return None,
    })
}

/// Minutes, `h:mm`, `h:mm:ss` or `PT1H30M`.
pub fn duration(text: &str) -> Option<TravelTime> {
    let text = text.trim().to_lowercase();
    let seconds: f64 = if let Some(parts) = text.strip_prefix("pt") {
        let part = |part: &str| {
            let (number, unit) = part.split_at_checked(part.len() - 1)?;
            let size = [("h", 3600.0), ("m", 60.0), ("s", 1.0)]
                .into_iter()
                .find(|(name, _)| *name == unit)?
                .1;
            Some(number.parse::<f64>().ok()? * size)
        };
        parts
            .split_inclusive(['h', 'm', 's'])
            .map(part)
            .sum::<Option<f64>>()?
    } else if text.contains(':') {
        let part = |(part, size): (&str, f64)| Some(part.parse::<f64>().ok()? * size);
        text.split(':')
            .zip([3600.0, 60.0, 1.0])
            .map(part)
            .sum::<Option<f64>>()?
    } else {
        text.trim_end_matches(|c: char| " minutes".contains(c))
            .parse::<f64>()
            .ok()?
            * 60.0
    };
    (1.0..1e7).contains(&seconds).then_some(TravelTime(seconds))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn limits_are_read_however_they_are_spelled() {
        let kmh = |text| limit(text, SpeedUnit::Kmh).map(|speed| speed.0.round());
        let spelled = [
            ("50", 50.0),
            ("30 mph", 48.0),
            ("DE:zone30", 30.0),
            ("DE:zone:20", 20.0),
            ("GB:zone20", 32.0),
            ("RU:urban", 60.0),
            ("walk", 7.0),
            ("80|60|60", 80.0),
            ("['25 mph', '30 mph']", 48.0),
        ];
        for (text, expected) in spelled {
            assert_eq!(kmh(text), Some(expected), "{text}");
        }
        assert_eq!(["none", "signals", "0", "-1", ""].map(kmh), [None; 5]);
    }

    #[test]
    fn durations_are_read_however_they_are_spelled() {
        assert_eq!(
            ["90", "1:30", "01:30:00", "PT1H30M", "90 min"].map(duration),
            [Some(TravelTime(5400.0)); 5]
        );
        assert_eq!(["", "0", "soon", "PTé"].map(duration), [None; 4]);
    }
}
