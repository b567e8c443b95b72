//! Many short strings in one allocation, and how ids are matched between files.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Default, PartialEq, Deserialize)]
#[serde(from = "Vec<String>")]
pub struct Texts {
    joined: String,
    ends: Vec<u32>,
}

impl Texts {
    /// Files are limited to well under the 4 GB that this can hold.
    pub fn push(&mut self, text: &str) {
        self.joined.push_str(text);
        self.ends.push(self.joined.len() as u32);
    }

    pub fn len(&self) -> usize {
        self.ends.len()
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

impl<T: AsRef<str>> FromIterator<T> for Texts {
    fn from_iter<I: IntoIterator<Item = T>>(texts: I) -> Self {
        let mut all = Self::default();
        texts.into_iter().for_each(|text| all.push(text.as_ref()));
        all
    }
}

impl From<Vec<String>> for Texts {
    fn from(texts: Vec<String>) -> Self {
        texts.into_iter().collect()
    }
}

impl Serialize for Texts {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}

/// An id without what a spreadsheet adds or takes away: `01001`, `1001.0` and `1001` are one id.
pub fn join_key(id: &str) -> Cow<'_, str> {
    let id = id.trim();
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let whole = match id.split_once(['.', ',']) {
        Some((whole, "0" | "00")) => whole,
        _ => id,
    };
    if is_digits(whole) {
        let digits = whole.trim_start_matches('0');
        Cow::Borrowed(if digits.is_empty() { "0" } else { digits })
    } else if id.chars().any(char::is_uppercase) {
        Cow::Owned(id.to_lowercase())
    } else {
        Cow::Borrowed(id)
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn ids_survive_a_spreadsheet() {
        let keys = ["01001", "1001.0", " 1001", "000", "U07", "1.5"].map(super::join_key);
        assert_eq!(keys, ["1001", "1001", "1001", "0", "u07", "1.5"]);
    }
}
