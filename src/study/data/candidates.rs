//! The lots that the analyst could take.

use crate::base::wording::same_letters;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::engine::network::Position;
use crate::study::Amounts;

/// Names one candidate for good, whatever others are added or deleted.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Default, Serialize, Deserialize)]
pub struct CandidateId(pub u32);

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

    /// Its place in the list, which its letter on the map goes by.
    pub fn index_of(&self, id: CandidateId) -> Option<usize> {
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
        Arc::make_mut(&mut self.lots).push((self.next_id, lot));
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
            next_id: self.next_id,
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
