//! The places by group and by name, for the list. It is built on the worker.

use crate::study::PlaceKind;
use std::collections::{BTreeMap, BTreeSet};

use crate::base::string_list::StringList;
use crate::base::wording::{folded, humanised};
use crate::study::{Filter, Mark, PlaceInfo, PlaceKey, Places, Selector, Tags};

const FIXTURES_ROW: &str = "Benches, bins and the like";
/// A column with more values than this is no way to group.
const MOST_GROUPS: usize = 2000;

/// One row of the list, with the places under it.
pub struct Category {
    /// What the row says.
    pub name: String,
    /// The group that it stands for. A row of leftovers is none.
    pub selector: Option<Selector>,
    /// By name, the nameless last.
    pub places: Vec<PlaceKey>,
}

/// All the places, as the list shows them.
pub struct Catalogue {
    /// Which places they are; see [`Places::roster`].
    pub roster: u64,
    /// The largest first.
    pub categories: Vec<Category>,
    /// Every place but the benches, bins and the like.
    pub all: Vec<PlaceKey>,
    /// The columns that could group them.
    pub columns: Vec<String>,
    /// By key, the text that a search looks in.
    searched: StringList,
    /// By key, for a search by an everyday word.
    kinds: Vec<Option<PlaceKind>>,
    /// By key, how much of the searched text is the name.
    name_lengths: Vec<usize>,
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
}

impl Catalogue {
    /// Lists them by a column, or else by category.
    pub fn new(places: &Places, column: Option<&str>) -> Self {
        let mut searched = StringList::default();
        let mut name_lengths = vec![0; places.next_key().index()];
        let mut kinds = vec![None; places.next_key().index()];
        for (key, place) in places.iter() {
            // The list is indexed by key, so the keys of removed places get empty entries.
            for _ in searched.len()..key.index() {
                searched.push("");
            }
            searched.push(&place.info.searched_text());
            kinds[key.index()] = place.info.kind();
            name_lengths[key.index()] = folded(&place.info.label()).len();
        }
        let mut sorted: Vec<_> = places.iter().collect();
        sorted.sort_by_key(|(key, place)| (place.info.name.is_empty(), searched.get(key.index())));
        let mut by_name = BTreeMap::<String, Category>::new();
        for &(key, place) in &sorted {
            for (name, selector) in rows_of(&place.info, column) {
                by_name
                    .entry(name.to_lowercase())
                    .or_insert(Category {
                        name,
                        selector,
                        places: Vec::new(),
                    })
                    .places
                    .push(key);
            }
        }
        let mut categories: Vec<Category> = by_name.into_values().collect();
        categories.sort_by_key(|category| {
            (
                category.selector.is_none(),
                std::cmp::Reverse(category.places.len()),
            )
        });
        Self {
            roster: places.roster(),
            categories,
            all: sorted
                .iter()
                .filter(|(_, place)| !place.info.is_fixture())
                .map(|(key, _)| *key)
                .collect(),
            columns: grouping_columns(places),
            searched,
            kinds,
            name_lengths,
        }
    }

    /// The places whose name or category has every word of `query`, or whose kind it is a word for.
    /// Those that begin with it come first: where it is the whole name, then where it ends a word.
    pub fn search(&self, query: &str) -> Vec<PlaceKey> {
        let query = folded(query);
        let words: Vec<&str> = query.split_whitespace().collect();
        let kind = PlaceKind::called(query.trim());
        let mut is_match: Vec<bool> = self
            .searched
            .iter()
            .zip(&self.kinds)
            .map(|(text, &own)| {
                (kind.is_none_or(PlaceKind::is_found_by_name_too)
                    && words.iter().all(|word| text.contains(word)))
                    || kind.zip(own).is_some_and(|(kind, own)| kind.includes(own))
            })
            .collect();
        let mut found: Vec<PlaceKey> = self
            .categories
            .iter()
            .flat_map(|category| &category.places)
            .copied()
            .filter(|key| std::mem::take(&mut is_match[key.index()]))
            .collect();
        found.sort_by_cached_key(|key| {
            match self.searched.get(key.0 as usize).strip_prefix(query.trim()) {
                Some(_) if self.name_lengths[key.index()] == query.trim().len() => 0,
                Some(rest) => 1 + u8::from(rest.starts_with(char::is_alphanumeric)),
                None => 3,
            }
        });
        found
    }
}

/// The rows that a place is listed under. OpenStreetMap gives several values as `pizza;kebab`.
fn rows_of(place: &PlaceInfo, column: Option<&str>) -> Vec<(String, Option<Selector>)> {
    let row = |selector: Selector| (selector.name(), Some(selector));
    match column.map(|column| (column, place.field(column))) {
        Some((column, Some(values))) => values
            .split(';')
            .map(str::trim)
            .collect::<BTreeSet<_>>()
            .into_iter()
            .map(|value| row(Selector::Column(Filter::new(column, value))))
            .collect(),
        _ if place.is_fixture() => vec![(FIXTURES_ROW.to_owned(), None)],
        Some((column, None)) => vec![(format!("No {}", humanised(column).to_lowercase()), None)],
        None => vec![row(Selector::Category(place.category.clone()))],
    }
}

/// The columns in which places share values, the best filled first.
fn grouping_columns(places: &Places) -> Vec<String> {
    let mut columns = BTreeMap::<&str, (usize, BTreeSet<&str>)>::new();
    for (column, value) in places
        .iter()
        .flat_map(|(_, place)| &place.info.fields)
        .filter(|(_, value)| !value.is_empty())
    {
        let (filled, values) = columns.entry(column).or_default();
        *filled += 1;
        if values.len() <= MOST_GROUPS {
            values.insert(value);
        }
    }
    let mut columns: Vec<_> = columns
        .into_iter()
        .filter(|(_, (filled, values))| values.len() < (*filled).min(MOST_GROUPS))
        .collect();
    columns.sort_by_key(|(_, (filled, _))| std::cmp::Reverse(*filled));
    columns
        .into_iter()
        .map(|(column, _)| column.to_owned())
        .collect()
}
