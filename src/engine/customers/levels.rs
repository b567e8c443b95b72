//! The levels of a column of words, each with all the ways that it is spelled.

use std::collections::BTreeMap;

use unicode_normalization::UnicodeNormalization;

use super::attribute::MOST_LEVELS;

/// A spelling that stands alone is a slip, if one that differs by a letter is this many times as common.
const LEAST_COMMON: usize = 5;

/// Without letter case, the width of its letters, or a stop at its end.
fn plain(cell: &str) -> String {
    let lower = if cell.is_ascii() {
        cell.to_ascii_lowercase()
    } else {
        cell.nfkc().flat_map(char::to_lowercase).collect()
    };
    lower
        .trim_end_matches(['.', ',', ';', ':', '!', ' '])
        .to_owned()
}

/// The distinct values of a column of words, with variant spellings and slips of typing merged.
pub struct Levels<'a> {
    /// For each level, how often each spelling occurs.
    spellings: BTreeMap<String, BTreeMap<&'a str, usize>>,
    /// The levels in their order.
    keys: Vec<String>,
    /// For each slip, the level that was meant.
    slips: BTreeMap<String, String>,
}

impl<'a> Levels<'a> {
    /// `None` where there are too many to be levels.
    pub fn of(cells: impl Iterator<Item = &'a str>) -> Option<Self> {
        let mut spellings = BTreeMap::<String, BTreeMap<&str, usize>>::new();
        for cell in cells {
            *spellings
                .entry(plain(cell))
                .or_default()
                .entry(cell)
                .or_default() += 1;
            if spellings.len() > MOST_LEVELS {
                return None;
            }
        }
        let count = |key: &String| spellings[key].values().sum::<usize>();
        let meant = |slip: &String| {
            // Markup around a level, as in `**medium**`.
            if slip.contains(['<', '*', '[', '`']) {
                let inside = spellings.keys().filter(|key| {
                    key.len() >= 3 && count(key) >= LEAST_COMMON && slip.contains(key.as_str())
                });
                return inside
                    .max_by_key(|key| key.len())
                    .map(|meant| (slip.clone(), meant.clone()));
            }
            let is_word =
                slip.chars().count() >= 3 && slip.chars().all(|c| c.is_ascii_alphabetic());
            let mut near = spellings.keys().filter(|key| {
                is_word
                    && key.len() >= 3
                    && count(key) >= LEAST_COMMON
                    && strsim::osa_distance(key, slip) == 1
            });
            // A slip that is one letter from two levels could be either, and is left alone.
            match (near.next(), near.next()) {
                (Some(meant), None) => Some((slip.clone(), meant.clone())),
                _ => None,
            }
        };
        let slips: BTreeMap<String, String> = spellings
            .keys()
            .filter(|key| count(key) == 1)
            .filter_map(meant)
            .collect();
        let keys = spellings
            .keys()
            .filter(|key| !slips.contains_key(*key))
            .cloned()
            .collect();
        Some(Self {
            spellings,
            keys,
            slips,
        })
    }

    pub fn number(&self, cell: &str) -> Option<usize> {
        let key = plain(cell);
        self.keys
            .binary_search(self.slips.get(&key).unwrap_or(&key))
            .ok()
    }

    /// The commonest spelling, and of those the last in the alphabet, whichever row came first.
    fn name(&self, key: &str) -> String {
        self.spellings[key]
            .iter()
            .max_by_key(|&(_, count)| count)
            .map_or(key, |(spelling, _)| spelling)
            .to_owned()
    }

    pub fn names(&self) -> Vec<String> {
        self.keys.iter().map(|key| self.name(key)).collect()
    }

    /// Each slip, with the level that it was read as.
    pub fn mended(&self) -> Vec<(String, String)> {
        self.slips
            .iter()
            .map(|(slip, meant)| (self.name(slip), self.name(meant)))
            .collect()
    }
}
