//! Many short strings in one allocation.

use serde::{Deserialize, Serialize};

/// A list of strings that costs four bytes for each beside its text.
#[derive(Debug, Clone, Default, PartialEq, Deserialize)]
#[serde(from = "Vec<String>")]
pub struct StringList {
    joined: String,
    ends: Vec<u32>,
}

impl StringList {
    /// Files are limited to well under the 4 GB that this can hold.
    pub fn push(&mut self, text: &str) {
        self.joined.push_str(text);
        self.ends.push(self.joined.len() as u32);
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// The memory that it takes.
    pub fn bytes(&self) -> usize {
        self.joined.len() + size_of_val(&self.ends[..])
    }

    /// The text at `index`, or nothing past the end.
    pub fn get(&self, index: usize) -> &str {
        let start = index
            .checked_sub(1)
            .and_then(|before| self.ends.get(before))
            .map_or(0, |&end| end as usize);
        self.ends
            .get(index)
            .and_then(|&end| self.joined.get(start..end as usize))
            .unwrap_or("")
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> {
        (0..self.len()).map(|index| self.get(index))
    }
}

impl<T: AsRef<str>> FromIterator<T> for StringList {
    fn from_iter<I: IntoIterator<Item = T>>(texts: I) -> Self {
        let mut all = Self::default();
        for text in texts {
            all.push(text.as_ref());
        }
        all
    }
}

impl From<Vec<String>> for StringList {
    fn from(texts: Vec<String>) -> Self {
        texts.into_iter().collect()
    }
}

impl Serialize for StringList {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}
