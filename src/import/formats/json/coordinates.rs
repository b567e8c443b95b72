//! GeoJSON's nested lists of numbers, read with one allocation for a line and none for a point.

use std::fmt;

use serde::de::{IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};

use crate::engine::network::Position;

/// Any JSON value, as far as it could be coordinates.
pub enum Coordinates {
    Null,
    Number(f64),
    /// A list that begins with two numbers. A height after them is dropped.
    Point(Position),
    /// A list of one or more points.
    Line(Vec<Position>),
    /// Any other list.
    List(Vec<Coordinates>),
    /// A text or an object.
    Other,
}

impl Coordinates {
    pub fn is_empty(&self) -> bool {
        match self {
            Self::Null => true,
            Self::List(items) => items.is_empty(),
            _ => false,
        }
    }

    pub fn point(self) -> Option<Position> {
        match self {
            Self::Point(position) => Some(position),
            _ => None,
        }
    }

    pub fn line(self) -> Option<Vec<Position>> {
        match self {
            Self::Line(points) => Some(points),
            other => other.each(Self::point),
        }
    }

    pub fn each<T>(self, read: impl Fn(Self) -> Option<T>) -> Option<Vec<T>> {
        match self {
            Self::List(items) => items.into_iter().map(read).collect(),
            _ => None,
        }
    }
}

impl<'de> Deserialize<'de> for Coordinates {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(AnyValue)
    }
}

struct AnyValue;

impl<'de> Visitor<'de> for AnyValue {
    type Value = Coordinates;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("coordinates")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Coordinates, A::Error> {
        let mut items = match list.next_element()? {
            None => return Ok(Coordinates::List(Vec::new())),
            Some(Coordinates::Number(x)) => {
                let Some(second) = list.next_element()? else {
                    return Ok(Coordinates::Other);
                };
                while list.next_element::<IgnoredAny>()?.is_some() {}
                return Ok(match second {
                    Coordinates::Number(y) => Coordinates::Point(Position::new(x, y)),
                    _ => Coordinates::Other,
                });
            }
            Some(Coordinates::Point(first)) => {
                let mut points = vec![first];
                let mut is_sound = true;
                while let Some(next) = list.next_element::<Coordinates>()? {
                    match next.point() {
                        Some(point) => points.push(point),
                        None => is_sound = false,
                    }
                }
                return Ok(if is_sound {
                    Coordinates::Line(points)
                } else {
                    Coordinates::Other
                });
            }
            Some(first) => vec![first],
        };
        while let Some(next) = list.next_element()? {
            items.push(next);
        }
        Ok(Coordinates::List(items))
    }

    fn visit_f64<E>(self, number: f64) -> Result<Coordinates, E> {
        Ok(Coordinates::Number(number))
    }

    fn visit_i64<E>(self, number: i64) -> Result<Coordinates, E> {
        Ok(Coordinates::Number(number as f64))
    }

    fn visit_u64<E>(self, number: u64) -> Result<Coordinates, E> {
        Ok(Coordinates::Number(number as f64))
    }

    fn visit_unit<E>(self) -> Result<Coordinates, E> {
        Ok(Coordinates::Null)
    }

    fn visit_bool<E>(self, _: bool) -> Result<Coordinates, E> {
        Ok(Coordinates::Other)
    }

    fn visit_str<E>(self, _: &str) -> Result<Coordinates, E> {
        Ok(Coordinates::Other)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut fields: A) -> Result<Coordinates, A::Error> {
        while fields.next_entry::<IgnoredAny, IgnoredAny>()?.is_some() {}
        Ok(Coordinates::Other)
    }
}
