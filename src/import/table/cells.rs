//! Numbers and positions as people and spreadsheets write them.

use crate::engine::network::Position;
use crate::import::table::Notation;

pub fn yes_or_no(cell: &str) -> Option<bool> {
    match cell.to_lowercase().as_str() {
        "yes" | "y" | "true" | "t" | "1" | "1.0" | "x" => Some(true),
        "no" | "n" | "false" | "f" | "0" | "0.0" | "" => Some(false),
        _ => None,
    }
}

/// A plain number, a negative one as accounts write it, or degrees such as `32°42'56"N` and `W 117.16`.
pub fn coordinate(cell: &str, notation: Notation) -> Option<f64> {
    let other = if notation == Notation::Point {
        Notation::Comma
    } else {
        Notation::Point
    };
    let plain = |text: &str| notation.number(text).or_else(|| other.number(text));
    if let Some(number) = plain(cell) {
        return Some(number);
    }
    let bracketed = cell
        .strip_prefix('(')
        .and_then(|rest| rest.strip_suffix(')'));
    if let Some(number) = bracketed.or(cell.strip_suffix('-')).and_then(plain) {
        return Some(-number.abs());
    }
    let body = cell.trim_matches(|c: char| "NSEWnsew".contains(c) || c.is_whitespace());
    let parts = body
        .trim_start_matches(['-', '−', '+'])
        .split(|c: char| "°º˚'′’\"″”:".contains(c) || c.is_whitespace());
    let parts: Vec<f64> = parts
        .filter(|part| !part.is_empty())
        .map(|part| part.replace(',', ".").parse().ok())
        .collect::<Option<_>>()?;
    // Rounding may leave exactly 60 seconds.
    let in_range = parts
        .iter()
        .zip([181.0, 60.0, 60.001])
        .all(|(part, limit)| (0.0..limit).contains(part));
    let is_negative = body.starts_with(['-', '−']) || cell.contains(['S', 'W', 's', 'w']);
    let degrees: f64 = parts
        .iter()
        .zip([1.0, 60.0, 3600.0])
        .map(|(part, per_degree)| part / per_degree)
        .sum();
    (in_range && (1..=3).contains(&parts.len())).then_some(if is_negative {
        -degrees
    } else {
        degrees
    })
}

/// Two coordinates in one cell. Latitude is first, unless `x_first` or compass letters say otherwise.
pub fn coordinate_pair(cell: &str, x_first: bool) -> Option<Position> {
    let cell = cell.trim_matches(['(', ')', '[', ']']);
    let read = |(first, second): (&str, &str)| {
        let [a, b] = [first, second].map(|part| coordinate(part.trim(), Notation::Point));
        let x_first = first.contains(['E', 'W']) || (x_first && !first.contains(['N', 'S']));
        Some(if x_first {
            Position::new(a?, b?)
        } else {
            Position::new(b?, a?)
        })
    };
    let after_letter = cell
        .find(['N', 'S'])
        .filter(|&at| at > 0)
        .map(|at| cell.split_at(at + 1));
    [";", ", ", ",", " "]
        .iter()
        .filter_map(|separator| cell.split_once(separator))
        .chain(after_letter)
        .find_map(read)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_coordinate_may_be_negative_as_in_accounts() {
        let read = ["(74.995)", "74.995-", "(74.9, 40.1)", "-"]
            .map(|cell| coordinate(cell, Notation::Point));
        assert_eq!(read, [Some(-74.995), Some(-74.995), None, None]);
    }

    #[test]
    fn numbers_are_read_in_both_notations() {
        let point = [
            "1,234.5", "−2.5", "$1,200", "1 200", "1e3", "1,5", "12 34", "inf",
        ]
        .map(|cell| Notation::Point.number(cell));
        assert_eq!(
            point,
            [
                Some(1234.5),
                Some(-2.5),
                Some(1200.0),
                Some(1200.0),
                Some(1000.0),
                None,
                None,
                None
            ]
        );
        assert_eq!(
            ["1.234,5", "1,5", "1.234", "1.5"].map(|cell| Notation::Comma.number(cell)),
            [Some(1234.5), Some(1.5), Some(1234.0), None]
        );
        assert_eq!(
            Notation::shown_by(["1,234", "7", "0,125"].into_iter()),
            Some(Notation::Comma)
        );
    }
}
