//! Where people live, as their files gave it.

use serde::{Deserialize, Serialize};

use crate::base::quantity::{Length, People};
use crate::engine::network::Position;

/// A census block's centre, a grid's cell or a customer's address.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Home(pub Position, pub People);

/// A home that was a polygon, for when it is too wide to stand at one point.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct WideHome {
    /// Its place in [`Homes::all`].
    pub home: u32,
    /// The side of a square with the diagonal of its box.
    pub width: Length,
    /// Spread evenly along the roads inside it.
    pub points: Vec<Position>,
}

/// A further column of the people file, such as jobs or households.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Count {
    /// The column's header.
    pub name: String,
    /// One for each of [`Homes::all`].
    pub values: Vec<People>,
}

/// A column of the people file that cannot be added up, such as income or age.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Mean {
    /// The column's header.
    pub name: String,
    /// One for each of [`Homes::all`], where it is known.
    pub values: Vec<Option<f64>>,
}

/// What drives the goal: some counts, each by its place among [`Homes::nouns`] and with its factor.
#[derive(Debug, Clone, PartialEq)]
pub struct Blend(pub Vec<(usize, f64)>);

impl Blend {
    /// The sum, from the number of each count.
    pub fn of(&self, number_of: impl Fn(usize) -> People) -> People {
        self.0
            .iter()
            .map(|&(count, factor)| number_of(count) * factor)
            .sum()
    }
}

/// A study's layer of people. They are never listed as places.
#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Homes {
    /// In the order of their files.
    pub all: Vec<Home>,
    /// By rising number.
    pub wide: Vec<WideHome>,
    /// Whose count they are, for every picture that shows them.
    pub credit: String,
    /// They were generated.
    pub synthetic: bool,
    /// What the homes' own numbers count, if not people.
    pub noun: Option<String>,
    /// What else is counted at each.
    pub counts: Vec<Count>,
    /// What is averaged over them.
    pub means: Vec<Mean>,
}

impl Homes {
    pub fn people(&self) -> People {
        self.all.iter().map(|home| home.1).sum()
    }

    /// The names of all that is counted, the homes' own numbers first.
    pub fn nouns(&self) -> Vec<&str> {
        let further = self.counts.iter().map(|count| count.name.as_str());
        [self.noun.as_deref().unwrap_or("people")]
            .into_iter()
            .chain(further)
            .collect()
    }

    /// The place among [`Self::nouns`] of the count with this name, or else of the first.
    pub fn count_named(&self, name: Option<&str>) -> usize {
        self.nouns()
            .into_iter()
            .position(|own| Some(own) == name)
            .unwrap_or(0)
    }

    /// The count with this name, and the `others` that are there, each with its factor.
    pub fn blend(&self, name: Option<&str>, others: &[(String, f64)]) -> Blend {
        let nouns = self.nouns();
        let known = others
            .iter()
            .filter(|(_, factor)| *factor > 0.0)
            .filter_map(|(name, factor)| {
                Some((nouns.iter().position(|own| own == name)?, *factor))
            });
        Blend(
            [(self.count_named(name), 1.0)]
                .into_iter()
                .chain(known)
                .collect(),
        )
    }

    /// The names of the counts, and then of the means.
    pub fn columns(&self) -> Vec<&str> {
        self.nouns()
            .into_iter()
            .chain(self.means.iter().map(|mean| mean.name.as_str()))
            .collect()
    }

    /// One home's value in the column at this place among [`Self::columns`].
    pub fn value(&self, column: usize, home: usize) -> Option<f64> {
        match column.checked_sub(self.counts.len() + 1) {
            None => Some(self.count(column, home).0),
            Some(mean) => self.means.get(mean)?.values[home],
        }
    }

    /// One home's number, of the count at this place among [`Self::nouns`].
    pub fn count(&self, count: usize, home: usize) -> People {
        match count.checked_sub(1) {
            None => self.all[home].1,
            Some(further) => self.counts[further].values[home],
        }
    }

    pub fn positions_mut(&mut self) -> impl Iterator<Item = &mut Position> {
        let spread = self.wide.iter_mut().flat_map(|wide| &mut wide.points);
        self.all.iter_mut().map(|home| &mut home.0).chain(spread)
    }

    /// Whether every number is in range. Those of a saved study are checked with this.
    pub fn are_sound(&self, fits: impl Fn(&Position) -> bool) -> bool {
        self.all
            .iter()
            .all(|Home(position, people)| fits(position) && (0.0..=1e15).contains(&people.0))
            && self.counts.iter().all(|count| {
                count.values.len() == self.all.len()
                    && count
                        .values
                        .iter()
                        .all(|value| (0.0..=1e15).contains(&value.0))
            })
            && self
                .means
                .iter()
                .all(|mean| mean.values.len() == self.all.len())
            && self.wide.is_sorted_by(|a, b| a.home < b.home)
            && self
                .wide
                .iter()
                .all(|wide| !wide.points.is_empty() && wide.points.iter().all(&fits))
    }
}
