//! The places, and how the analyst has tagged them.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use serde::{Deserialize, Serialize};

use crate::network::Position;
use crate::wording::{humanised, same_letters};

/// A place's slot in [`Places`]. It stays the same when others are added or deleted.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct PlaceKey(pub u32);

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Role {
    Positive,
    Negative,
}

impl Role {
    pub fn sign(self) -> f64 {
        if self == Self::Positive { 1.0 } else { -1.0 }
    }

    pub fn name(self) -> &'static str {
        if self == Self::Positive {
            "positive"
        } else {
            "negative"
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Tag {
    pub role: Option<Role>,
    pub reference: bool,
    /// A typed size of influence, which replaces what the customers say.
    pub weight: Option<f64>,
}

impl Tag {
    /// Sums of weights times distances stay finite below this.
    pub const MOST_WEIGHT: f64 = 1e15;

    pub fn is_set(self) -> bool {
        self.role.is_some() || self.reference
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct PlaceInfo {
    pub id: String,
    pub name: String,
    pub category: String,
    /// The file's other columns, each with its value.
    pub fields: Vec<(Arc<str>, String)>,
}

impl PlaceInfo {
    pub fn label(&self) -> String {
        match (self.name.as_str(), self.category.as_str()) {
            ("", "") if self.id.parse::<u64>().is_ok() => format!("Place {}", self.id),
            ("", "") => self.id.clone(),
            ("", category) => humanised(category),
            (name, _) => name.to_owned(),
        }
    }

    pub fn field(&self, column: &str) -> Option<&str> {
        let own = [
            ("id", &self.id),
            ("name", &self.name),
            ("category", &self.category),
        ];
        let mut all = self
            .fields
            .iter()
            .map(|(name, value)| (&**name, value))
            .chain(own);
        all.find(|(name, value)| !value.is_empty() && same_letters(name, column))
            .map(|(_, value)| value.as_str())
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Place {
    pub position: Position,
    pub tag: Tag,
    pub info: Arc<PlaceInfo>,
}

const CHUNK: usize = 256;

/// A list whose clones share every chunk that has not been edited, so that an undo step over
/// 100,000 places costs a few kilobytes.
#[derive(Debug, Clone, Default, Deserialize)]
#[serde(from = "Vec<Option<Place>>")]
pub struct Places {
    chunks: Arc<Vec<Arc<Vec<Option<Place>>>>>,
    count: usize,
    roster: u64,
}

impl Places {
    pub fn len(&self) -> usize {
        self.count
    }

    /// Equal between two lists only if they hold the same places under the same names.
    pub fn roster(&self) -> u64 {
        self.roster
    }

    pub fn is_same(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.chunks, &other.chunks)
    }

    fn slots(&self) -> impl Iterator<Item = &Option<Place>> {
        self.chunks.iter().flat_map(|chunk| chunk.iter())
    }

    pub fn iter(&self) -> impl Iterator<Item = (PlaceKey, &Place)> {
        self.slots()
            .zip(0..)
            .filter_map(|(slot, key)| Some((PlaceKey(key), slot.as_ref()?)))
    }

    pub fn get(&self, PlaceKey(key): PlaceKey) -> Option<&Place> {
        self.chunks
            .get(key as usize / CHUNK)?
            .get(key as usize % CHUNK)?
            .as_ref()
    }

    fn slot_mut(&mut self, PlaceKey(key): PlaceKey) -> Option<&mut Option<Place>> {
        Arc::make_mut(Arc::make_mut(&mut self.chunks).get_mut(key as usize / CHUNK)?)
            .get_mut(key as usize % CHUNK)
    }

    pub fn edit(&mut self, key: PlaceKey, change: impl FnOnce(&mut Place)) {
        if let Some(Some(place)) = self.slot_mut(key) {
            let info = Arc::as_ptr(&place.info);
            change(place);
            if info != Arc::as_ptr(&place.info) {
                self.roster = new_roster();
            }
        }
    }

    /// Changes every tag, copying only the chunks in which one really changes.
    pub fn retag(&mut self, mut change: impl FnMut(&PlaceInfo, &mut Tag)) {
        for (key, place) in self.clone().iter() {
            let mut tag = place.tag;
            change(&place.info, &mut tag);
            if tag != place.tag {
                self.edit(key, |place| place.tag = tag);
            }
        }
    }

    pub fn add(&mut self, place: Place) -> PlaceKey {
        self.push(Some(place))
    }

    fn push(&mut self, slot: Option<Place>) -> PlaceKey {
        self.count = self.count + usize::from(slot.is_some());
        self.roster = new_roster();
        let chunks = Arc::make_mut(&mut self.chunks);
        if chunks.last().is_none_or(|chunk| chunk.len() == CHUNK) {
            chunks.push(Arc::default());
        }
        let last = chunks.len() - 1;
        Arc::make_mut(&mut chunks[last]).push(slot);
        PlaceKey((last * CHUNK + chunks[last].len() - 1) as u32)
    }

    pub fn remove(&mut self, key: PlaceKey) {
        if self.slot_mut(key).and_then(Option::take).is_some() {
            self.count = self.count - 1;
            self.roster = new_roster();
        }
    }
}

fn new_roster() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(1);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

impl PartialEq for Places {
    fn eq(&self, other: &Self) -> bool {
        self.chunks.len() == other.chunks.len()
            && self
                .chunks
                .iter()
                .zip(other.chunks.iter())
                .all(|(a, b)| Arc::ptr_eq(a, b) || a == b)
    }
}

impl From<Vec<Option<Place>>> for Places {
    fn from(slots: Vec<Option<Place>>) -> Self {
        let mut places = Self::default();
        for slot in slots {
            places.push(slot);
        }
        places
    }
}

impl Serialize for Places {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.slots())
    }
}
