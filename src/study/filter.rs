//! Choosing places by a column's value, and marking them.

use std::collections::BTreeSet;
use std::fmt;
use std::str::FromStr;

use super::{PlaceInfo, Places, Role, Study, Tag, Warning, WarningKind};
use crate::texts::join_key;
use crate::wording::{counted, some_of};

/// One of the three things that a place can be tagged as.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Mark {
    Role(Role),
    Reference,
}

impl Mark {
    pub const POSITIVE: Self = Self::Role(Role::Positive);
    pub const NEGATIVE: Self = Self::Role(Role::Negative);
    pub const ALL: [Self; 3] = [Self::POSITIVE, Self::NEGATIVE, Self::Reference];

    pub fn is_on(self, tag: Tag) -> bool {
        match self {
            Self::Role(role) => tag.role == Some(role),
            Self::Reference => tag.reference,
        }
    }

    pub fn set(self, tag: &mut Tag, on: bool) {
        match self {
            Self::Role(role) if on || tag.role == Some(role) => tag.role = on.then_some(role),
            Self::Role(_) => {}
            Self::Reference => tag.reference = on,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Role(role) => role.name(),
            Self::Reference => "reference",
        }
    }

    /// What the mark means, in the analyst's words.
    pub fn meaning(self) -> &'static str {
        match self {
            Self::POSITIVE => "Near these",
            Self::NEGATIVE => "Away from these",
            Self::Reference => "Customers like these",
        }
    }
}

/// `COL=VALUE`. Letter case is ignored, and `*` is any value.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Filter {
    pub column: String,
    pub value: String,
}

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
        // OpenStreetMap lists several values as `pizza;kebab`.
        let is_wanted = |value: &str| {
            value
                .split(';')
                .chain([value])
                .any(|part| comparable(part) == comparable(&self.value))
        };
        place
            .field(&self.column)
            .is_some_and(|value| self.value == "*" || is_wanted(value))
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

impl Study {
    /// Marks the places that each filter matches. A named value wins over `*`, and otherwise the later filter.
    pub fn mark_where(&mut self, filters: &[(Mark, Filter)]) -> Vec<Warning> {
        let misses = filters
            .iter()
            .filter_map(|(_, filter)| filter.miss(&self.places));
        let mut warnings: Vec<Warning> = misses
            .map(|why| Warning::new(WarningKind::NoMatch, why))
            .collect();
        let mut ordered: Vec<_> = filters.iter().collect();
        ordered.sort_by_key(|(_, filter)| filter.value != "*");
        let mut contested = 0;
        self.places.retag(|place, tag| {
            let marks: Vec<Mark> = ordered
                .iter()
                .filter(|(_, filter)| filter.matches(place))
                .map(|(mark, _)| *mark)
                .collect();
            contested +=
                usize::from(marks.contains(&Mark::POSITIVE) && marks.contains(&Mark::NEGATIVE));
            marks.into_iter().for_each(|mark| mark.set(tag, true));
        });
        if contested > 0 {
            let message = format!(
                "{} matched as both positive and negative. A named value won over *, and otherwise negative won.",
                counted(contested, "place")
            );
            warnings.push(Warning::new(WarningKind::TaggedTwice, message));
        }
        warnings
    }
}
