//! The places by category and by name, for the list. It is built on the worker.

use std::collections::BTreeMap;

use unicode_normalization::UnicodeNormalization;

use crate::string_list::StringList;
use crate::study::{Mark, PlaceKey, Places, Tags};
use crate::wording::humanised;

/// OpenStreetMap calls these amenities too, but nobody opens a store for them, so they are listed last.
const STREET_FURNITURE: [&str; 16] = [
    "Bench",
    "Waste basket",
    "Waste disposal",
    "Vending machine",
    "Bicycle parking",
    "Parking",
    "Parking space",
    "Parking entrance",
    "Post box",
    "Recycling",
    "Hunting stand",
    "Drinking water",
    "Fountain",
    "Shelter",
    "Toilets",
    "Telephone",
];

pub struct Category {
    pub name: String,
    /// By name, the nameless last.
    pub places: Vec<PlaceKey>,
}

pub struct Catalogue {
    pub roster: u64,
    /// The largest first.
    pub categories: Vec<Category>,
    /// By key, the text that a search looks in.
    searched: StringList,
}

/// Lower case without accents, so that "cafe" finds "Café".
pub fn folded(text: &str) -> String {
    let plain = |letter| match letter {
        // Unicode counts these as letters of their own, and not as accented ones.
        'ø' => 'o',
        'ł' => 'l',
        'đ' => 'd',
        'ı' => 'i',
        '’' => '\'',
        '_' => ' ',
        other => other,
    };
    let is_accent = |letter: &char| ('\u{300}'..='\u{36f}').contains(letter);
    text.chars()
        .flat_map(char::to_lowercase)
        .nfkd()
        .filter(|letter| !is_accent(letter))
        .map(plain)
        .collect()
}

/// How many of some places have each mark.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub struct MarkCounts {
    positive: usize,
    negative: usize,
    reference: usize,
}

impl MarkCounts {
    pub fn of(tags: &Tags, keys: &[PlaceKey]) -> Self {
        let count = |mark: Mark| {
            keys.iter()
                .filter(|&&key| mark.is_on(tags.get(key)))
                .count()
        };
        Self {
            positive: count(Mark::POSITIVE),
            negative: count(Mark::NEGATIVE),
            reference: count(Mark::Reference),
        }
    }

    pub fn get(self, mark: Mark) -> usize {
        match mark {
            Mark::POSITIVE => self.positive,
            Mark::NEGATIVE => self.negative,
            Mark::Reference => self.reference,
        }
    }

    pub fn plus(self, other: Self) -> Self {
        Self {
            positive: self.positive + other.positive,
            negative: self.negative + other.negative,
            reference: self.reference + other.reference,
        }
    }
}

impl Catalogue {
    pub fn new(places: &Places) -> Self {
        let mut by_name = BTreeMap::<String, Vec<(bool, PlaceKey)>>::new();
        let mut searched = StringList::default();
        for (key, place) in places.iter() {
            let info = &place.info;
            (searched.len()..key.0 as usize).for_each(|_| searched.push(""));
            searched.push(&folded(&format!(
                "{} {} {}",
                info.label(),
                info.category,
                info.field("brand").unwrap_or_default()
            )));
            let category = if info.category.is_empty() {
                "Places".to_owned()
            } else {
                humanised(&info.category)
            };
            by_name
                .entry(category)
                .or_default()
                .push((info.name.is_empty(), key));
        }
        let category = |(name, mut places): (String, Vec<(bool, PlaceKey)>)| {
            places.sort_by_key(|&(is_nameless, key)| {
                (
                    is_nameless,
                    if is_nameless {
                        ""
                    } else {
                        searched.get(key.0 as usize)
                    },
                )
            });
            Category {
                name,
                places: places.into_iter().map(|(_, key)| key).collect(),
            }
        };
        let mut categories: Vec<Category> = by_name.into_iter().map(category).collect();
        categories.sort_by_key(|category| {
            (
                STREET_FURNITURE.contains(&category.name.as_str()),
                std::cmp::Reverse(category.places.len()),
            )
        });
        Self {
            roster: places.roster(),
            categories,
            searched,
        }
    }

    /// The places whose name or category has every word of `query`. Those that begin with it come
    /// first, and of those, the ones in which it ends a word.
    pub fn search(&self, query: &str) -> Vec<PlaceKey> {
        let query = folded(query);
        let words: Vec<&str> = query.split_whitespace().collect();
        let is_match: Vec<bool> = self
            .searched
            .iter()
            .map(|text| words.iter().all(|word| text.contains(word)))
            .collect();
        let mut found: Vec<PlaceKey> = self
            .categories
            .iter()
            .flat_map(|category| &category.places)
            .copied()
            .filter(|key| is_match[key.0 as usize])
            .collect();
        found.sort_by_cached_key(|key| {
            match self.searched.get(key.0 as usize).strip_prefix(query.trim()) {
                Some(rest) => u8::from(rest.starts_with(char::is_alphanumeric)),
                None => 2,
            }
        });
        found
    }
}

#[cfg(test)]
mod tests {
    use super::folded;

    #[test]
    fn names_are_found_from_a_plain_keyboard() {
        let names = [
            "Café",
            "Cafe\u{301}",
            "Łódź",
            "Plzeň",
            "Phở Đà Nẵng",
            "İstanbul",
            "Søren’s",
            "ＫＦＣ",
        ];
        let typed = [
            "cafe",
            "cafe",
            "lodz",
            "plzen",
            "pho da nang",
            "istanbul",
            "soren's",
            "kfc",
        ];
        assert_eq!(names.map(folded), typed);
    }
}
