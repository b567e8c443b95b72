//! Choosing lots by their own columns.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::filter::Filter;
use crate::base::notation::Notation;
use crate::study::data::candidates::Candidate;

/// `COL=VALUE`, `COL>=N` or `COL<=N`.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Condition {
    Is(Filter),
    AtLeast(String, f64),
    AtMost(String, f64),
}

/// The text is none of the three.
#[derive(Debug, thiserror::Error)]
#[error("expected COL=VALUE, COL>=N or COL<=N, such as size>=2000")]
pub struct NotACondition;

impl FromStr for Condition {
    type Err = NotACondition;

    fn from_str(text: &str) -> Result<Self, NotACondition> {
        let filter: Filter = text.parse().map_err(|_| NotACondition)?;
        let limit = || Notation::Point.amount(&filter.value).ok_or(NotACondition);
        if let Some(column) = filter.column.strip_suffix('>') {
            Ok(Self::AtLeast(column.trim().to_owned(), limit()?))
        } else if let Some(column) = filter.column.strip_suffix('<') {
            Ok(Self::AtMost(column.trim().to_owned(), limit()?))
        } else {
            Ok(Self::Is(filter))
        }
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Is(filter) => filter.fmt(formatter),
            Self::AtLeast(column, limit) => write!(formatter, "{column}>={limit}"),
            Self::AtMost(column, limit) => write!(formatter, "{column}<={limit}"),
        }
    }
}

impl Condition {
    pub fn column(&self) -> &str {
        match self {
            Self::Is(filter) => &filter.column,
            Self::AtLeast(column, _) | Self::AtMost(column, _) => column,
        }
    }

    /// Whether the condition is a limit, and the lot has no number to hold against it.
    pub fn is_unknown_for(&self, lot: &Candidate) -> bool {
        !matches!(self, Self::Is(_)) && lot.amount(self.column()).is_none()
    }

    /// A lot with no number in the column meets no limit.
    pub fn holds_for(&self, lot: &Candidate) -> bool {
        let cell = lot.field(self.column());
        let amount = lot.amount(self.column());
        match self {
            Self::Is(filter) => {
                cell.is_some_and(|cell| filter.accepts(cell))
                    || (amount.is_some() && amount == Notation::Point.amount(&filter.value))
            }
            Self::AtLeast(_, limit) => amount.is_some_and(|amount| amount >= *limit),
            Self::AtMost(_, limit) => amount.is_some_and(|amount| amount <= *limit),
        }
    }
}
