//! Choosing places by a column's value.

use std::collections::BTreeSet;
use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::base::ids::join_key;
use crate::base::ids::name_key;
use crate::base::wording::some_of;
use crate::base::wording::{counted, same_letters};
use crate::study::{PlaceInfo, Places};

/// `COL=VALUE`. Letter case, accents and punctuation are ignored, and `*` is any value.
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

/// The columns that name a chain. A store of two is written `Acme/Bolt` in them.
const CHAIN_COLUMNS: [&str; 7] = [
    "brand", "brands", "chain", "banner", "operator", "concept", "company",
];
/// By Jaro and Winkler's measure, a value this like the wanted one is offered in its place.
const ALIKE: f64 = 0.8;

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
        if same_letters(&self.column, "id") {
            return join_key(value) == join_key(&self.value);
        }
        let wanted = name_key(&self.value);
        let separators: &[char] = if self.names_a_chain() {
            &[';', '/', '|']
        } else {
            &[';']
        };
        name_key(value) == wanted
            || (value.contains(separators)
                && value.split(separators).any(|part| name_key(part) == wanted))
    }

    fn names_a_chain(&self) -> bool {
        CHAIN_COLUMNS
            .iter()
            .any(|column| same_letters(column, &self.column))
    }

    /// Says so if some places that it does not match look like stores of its chain.
    pub fn near_misses(&self, places: &Places) -> Option<String> {
        if !self.names_a_chain() || self.value == "*" {
            return None;
        }
        let wanted = name_key(&self.value);
        // Whole words only, or every Dollar General would be a near miss of Dollar Tree's "Dollar".
        let begins_so = |text: &str| {
            let ends = text
                .match_indices([' ', ',', '(', '#'])
                .map(|(end, _)| end)
                .chain([text.len()]);
            ends.take(8).any(|end| name_key(&text[..end]) == wanted)
        };
        let infos = places
            .iter()
            .map(|(_, place)| &*place.info)
            .filter(|place| place.is_shop() && !self.matches(place));
        let near: Vec<&str> = infos
            .map(|place| place.field(&self.column).unwrap_or(&place.name))
            .filter(|text| begins_so(text))
            .collect();
        let names = some_of(
            near.iter()
                .collect::<BTreeSet<_>>()
                .iter()
                .map(|name| format!("“{name}”")),
        );
        (!near.is_empty()).then(|| {
        format!("Not counted as {self}, though named like it: {} ({names}). Fill in or mend their {}.", counted(near.len(), "place"), self.column)
    })
    }

    /// The value that is most like the wanted one, if any is near.
    fn nearest<'a>(&self, values: &BTreeSet<&'a str>) -> Option<&'a str> {
        let wanted = name_key(&self.value);
        let rated = values
            .iter()
            .map(|&value| (strsim::jaro_winkler(&name_key(value), &wanted), value));
        rated
            .filter(|&(likeness, _)| likeness >= ALIKE)
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, value)| value)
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
            .find(|(_, value)| name_key(value) == name_key(&self.value));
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
            None => match self.nearest(&values) {
                Some(nearest) => format!(
                    "Did you mean {}={nearest}? Its values are {}.",
                    self.column,
                    some_of(values)
                ),
                None => format!("Its values are {}.", some_of(values)),
            },
        };
        Some(format!("No place has {self}. {help}"))
    }
}
