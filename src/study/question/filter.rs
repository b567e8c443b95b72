//! Choosing places by a column's value.

use std::collections::BTreeSet;
use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::base::ids::join_key;
use crate::base::wording::some_of;
use crate::study::{PlaceInfo, Places};

/// `COL=VALUE`. Letter case is ignored, and `*` is any value.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Filter {
    /// The name of a column of the places.
    pub column: String,
    /// What it must hold.
    pub value: String,
}

/// The text has no `=`, or nothing before it.
#[derive(Debug, thiserror::Error)]
#[error("expected COL=VALUE, such as amenity=cafe")]
pub struct NotAFilter;

impl FromStr for Filter {
    type Err = NotAFilter;

    fn from_str(text: &str) -> Result<Self, NotAFilter> {
        let (column, value) = text
            .split_once('=')
            .filter(|(column, _)| !column.trim().is_empty())
            .ok_or(NotAFilter)?;
        Ok(Self::new(column.trim(), value.trim()))
    }
}

impl fmt::Display for Filter {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}={}", self.column, self.value)
    }
}

fn comparable(value: &str) -> String {
    join_key(value).replace('’', "'")
}

impl Filter {
    pub fn new(column: &str, value: &str) -> Self {
        Self {
            column: column.to_owned(),
            value: value.to_owned(),
        }
    }

    pub fn matches(&self, place: &PlaceInfo) -> bool {
        place
            .field(&self.column)
            .is_some_and(|value| self.accepts(value))
    }

    /// Whether this value of its column is the one. OpenStreetMap lists several as `pizza;kebab`.
    pub fn accepts(&self, value: &str) -> bool {
        if self.value == "*" {
            return !value.is_empty();
        }
        value
            .split(';')
            .chain([value])
            .any(|part| comparable(part) == comparable(&self.value))
    }

    /// If no place matches, why, with what there is to choose from.
    pub fn miss(&self, places: &Places) -> Option<String> {
        let infos = || places.iter().map(|(_, place)| &*place.info);
        if infos().any(|place| self.matches(place)) {
            return None;
        }
        let values: BTreeSet<&str> = infos()
            .filter_map(|place| place.field(&self.column))
            .collect();
        let columns: BTreeSet<&str> = infos()
            .flat_map(|place| place.fields.iter().map(|(column, _)| &**column))
            .chain(["id"])
            .collect();
        let elsewhere = infos()
            .flat_map(|place| &place.fields)
            .find(|(_, value)| comparable(value) == comparable(&self.value));
        let help = match elsewhere {
            _ if places.len() == 0 => "There are no places; add some with --pois.".to_owned(),
            Some((column, value)) => format!("Did you mean {column}={value}?"),
            None if values.is_empty() => {
                format!(
                    "There is no column “{}”; there are {}.",
                    self.column,
                    some_of(columns)
                )
            }
            None => format!("Its values are {}.", some_of(values)),
        };
        Some(format!("No place has {self}. {help}"))
    }
}
