//! The lots that the analyst could take.

use crate::base::wording::same_letters;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::engine::network::Position;
use crate::study::Amounts;

/// Names one candidate for good, whatever others are added or deleted.
#[derive(
    Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Default, Serialize, Deserialize,
)]
pub struct CandidateId(pub u32);

/// What the analyst has decided about a candidate.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Status {
    #[default]
    New,
    Shortlisted,
    Rejected,
}

impl Status {
    pub const ALL: [Self; 3] = [Self::New, Self::Shortlisted, Self::Rejected];

    pub fn label(self) -> &'static str {
        match self {
            Self::New => "New",
            Self::Shortlisted => "Shortlisted",
            Self::Rejected => "Rejected",
        }
    }
}

/// The analyst's own part of a candidate. It outlasts a newer copy of the list.
#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Review {
    pub status: Status,
    pub note: String,
}

/// One lot.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Candidate {
    /// What lists call it.
    pub name: String,
    /// Where it is, which need not be on a road.
    pub position: Position,
    /// Its rent or price, in any currency.
    pub cost: Option<f64>,
    /// Its file's other columns, each with its value.
    #[serde(default)]
    pub fields: Vec<(Arc<str>, String)>,
    /// Those of them that are numbers.
    #[serde(default)]
    pub amounts: Amounts,
    #[serde(default)]
    pub review: Review,
    /// The number of its letter, from 0. It is given once, so that yesterday's printout stays right.
    #[serde(default)]
    pub letter: usize,
    /// Its name in its list, which the analyst may have changed since. One that was clicked in has none.
    #[serde(default)]
    pub listed_as: Option<String>,
    /// The newest copy of its list no longer has it.
    #[serde(default)]
    pub is_withdrawn: bool,
}

impl Candidate {
    /// One that has no file, and so no cost or columns.
    pub fn at(name: impl Into<String>, position: Position) -> Self {
        Self {
            name: name.into(),
            position,
            cost: None,
            fields: Vec::new(),
            amounts: Amounts::default(),
            review: Review::default(),
            letter: 0,
            listed_as: None,
            is_withdrawn: false,
        }
    }

    /// The number in a column. "cost" is its cost, whatever its file calls that.
    pub fn amount(&self, column: &str) -> Option<f64> {
        if same_letters(column, "cost") {
            self.cost
        } else {
            self.amounts.get(column)
        }
    }

    pub fn field(&self, column: &str) -> Option<&str> {
        let mut all = self
            .fields
            .iter()
            .map(|(name, value)| (&**name, value))
            .chain([("name", &self.name)]);
        all.find(|(name, _)| same_letters(name, column))
            .map(|(_, value)| value.as_str())
    }
}

/// The candidates, in the order they were added.
#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
pub struct Candidates {
    /// By rising id.
    lots: Arc<Vec<(CandidateId, Candidate)>>,
    next_id: CandidateId,
    #[serde(default)]
    next_letter: usize,
}

impl Candidates {
    pub fn len(&self) -> usize {
        self.lots.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = (CandidateId, &Candidate)> {
        self.lots.iter().map(|(id, lot)| (*id, lot))
    }

    pub fn lots_mut(&mut self) -> impl Iterator<Item = &mut Candidate> {
        Arc::make_mut(&mut self.lots).iter_mut().map(|(_, lot)| lot)
    }

    /// The number of the letter that the next one gets.
    pub fn next_letter(&self) -> usize {
        self.next_letter
    }

    pub(in crate::study) fn letter_in_order(&mut self) {
        for (index, lot) in self.lots_mut().enumerate() {
            lot.letter = index;
        }
        self.next_letter = self.len();
    }

    fn index_of(&self, id: CandidateId) -> Option<usize> {
        self.lots.binary_search_by_key(&id, |(id, _)| *id).ok()
    }

    pub fn get(&self, id: CandidateId) -> Option<&Candidate> {
        Some(&self.lots[self.index_of(id)?].1)
    }

    pub fn edit(&mut self, id: CandidateId, change: impl FnOnce(&mut Candidate)) {
        if let Some(index) = self.index_of(id) {
            change(&mut Arc::make_mut(&mut self.lots)[index].1);
        }
    }

    pub fn add(&mut self, lot: Candidate) {
        Arc::make_mut(&mut self.lots).push((
            self.next_id,
            Candidate {
                letter: self.next_letter,
                ..lot
            },
        ));
        self.next_letter = self.next_letter.saturating_add(1);
        self.next_id.0 += 1;
    }

    pub fn remove(&mut self, id: CandidateId) {
        Arc::make_mut(&mut self.lots).retain(|(own, _)| *own != id);
    }

    /// Only the lots that `is_wanted`, under the same ids.
    pub fn only(&self, is_wanted: impl Fn(&Candidate) -> bool) -> Self {
        Self {
            lots: Arc::new(
                self.lots
                    .iter()
                    .filter(|(_, lot)| is_wanted(lot))
                    .cloned()
                    .collect(),
            ),
            ..*self
        }
    }

    /// The columns that any lot has, in the order of their files.
    pub fn columns(&self) -> Vec<&str> {
        let mut columns = Vec::new();
        for (column, _) in self.iter().flat_map(|(_, lot)| &lot.fields) {
            if !columns.contains(&&**column) {
                columns.push(&**column);
            }
        }
        columns
    }

    pub fn clear(&mut self) {
        self.lots = Arc::default();
        self.next_letter = 0;
    }

    /// Whether the ids rise, and leave room for more. Those of a saved study are checked with this.
    pub fn is_sound(&self) -> bool {
        let ids = self.iter().map(|(id, _)| id);
        ids.chain([self.next_id, CandidateId(u32::MAX / 2)])
            .is_sorted_by(|a, b| a < b)
    }
}

impl FromIterator<Candidate> for Candidates {
    fn from_iter<I: IntoIterator<Item = Candidate>>(lots: I) -> Self {
        let mut all = Self::default();
        for lot in lots {
            all.add(lot);
        }
        all
    }
}
