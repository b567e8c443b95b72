//! How the analyst has tagged the places.

use serde::{Deserialize, Serialize};

use crate::base::quantity::Weight;
use crate::study::PlaceKey;
use crate::study::shared_list::SharedList;

/// Whether the store should be near a place, or away from it.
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

/// What the analyst has said of one place.
#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Tag {
    /// The sign of its influence. With none, it is no part of the score.
    pub role: Option<Role>,
    /// The new store will have customers like its own.
    pub reference: bool,
    /// A typed size of influence, which replaces what the customers say.
    pub weight: Option<Weight>,
}

impl Tag {
    pub fn is_set(self) -> bool {
        self.role.is_some() || self.reference
    }
}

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

/// Each place's tag, by its key. A place that is not listed has the default.
#[derive(Debug, Clone, Default, Deserialize)]
#[serde(try_from = "Vec<(PlaceKey, Tag)>")]
pub struct Tags(SharedList<Tag>);

impl Tags {
    pub fn get(&self, key: PlaceKey) -> Tag {
        self.0.get(key.index()).copied().unwrap_or_default()
    }

    /// Copies a chunk only if the tag really changes.
    pub fn edit(&mut self, key: PlaceKey, change: impl FnOnce(&mut Tag)) {
        let mut tag = self.get(key);
        change(&mut tag);
        if tag != self.get(key) {
            for _ in self.0.len()..=key.index() {
                self.0.push(Tag::default());
            }
            if let Some(slot) = self.0.get_mut(key.index()) {
                *slot = tag;
            }
        }
    }

    /// The tags that say anything, by rising key.
    pub fn iter(&self) -> impl Iterator<Item = (PlaceKey, Tag)> {
        let all = self
            .0
            .iter()
            .zip(0..)
            .map(|(&tag, key)| (PlaceKey(key), tag));
        all.filter(|(_, tag)| *tag != Tag::default())
    }
}

impl PartialEq for Tags {
    fn eq(&self, other: &Self) -> bool {
        // Lists of different lengths may differ only by defaults at the end.
        if self.0.len() == other.0.len() {
            self.0 == other.0
        } else {
            self.iter().eq(other.iter())
        }
    }
}

impl TryFrom<Vec<(PlaceKey, Tag)>> for Tags {
    type Error = &'static str;

    fn try_from(listed: Vec<(PlaceKey, Tag)>) -> Result<Self, Self::Error> {
        let mut tags = Self::default();
        for (key, tag) in listed {
            if key > PlaceKey::LAST {
                return Err("a tag is for a place that is not there");
            }
            tags.edit(key, |own| *own = tag);
        }
        Ok(tags)
    }
}

impl Serialize for Tags {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}
