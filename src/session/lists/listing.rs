//! The rows of the table of places, filtered and sorted. It is made on the worker.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::convert::Infallible;

use crate::base::progress::Progress;
use crate::base::stage::{Replaced, StageInputs};
use crate::base::wording::folded;
use crate::import::typed_number;
use crate::study::{PlaceInfo, PlaceKey, Places, Tags};

/// The most of the files' own columns that the table shows.
const MOST_FIELDS: usize = 12;

/// A column of the table.
#[derive(Debug, Clone, PartialEq, Eq, Default)]
pub enum SortKey {
    Tag,
    #[default]
    Name,
    Category,
    Weight,
    Field(String),
}

/// Which rows the table has, and in what order.
#[derive(Debug, Clone, PartialEq, Eq, Default)]
pub struct Order {
    /// Words that some cell of a row must hold.
    pub filter: String,
    /// What they are sorted by.
    pub column: SortKey,
    /// The greatest comes first.
    pub is_descending: bool,
}

/// The table.
#[derive(Default)]
pub struct Listing {
    /// Its rows.
    pub keys: Vec<PlaceKey>,
    /// The files' own columns, the best filled first.
    pub fields: Vec<String>,
}

/// What the table depends on. Tags count only where it is sorted by them, so a row stays put when it is tagged or dragged.
pub struct ListingInputs {
    places: Places,
    tags: Option<Tags>,
    order: Order,
}

impl ListingInputs {
    pub fn new(places: &Places, tags: &Tags, order: &Order) -> Self {
        Self {
            places: places.clone(),
            tags: matches!(order.column, SortKey::Tag | SortKey::Weight).then(|| tags.clone()),
            order: order.clone(),
        }
    }

    fn cell(&self, key: PlaceKey, info: &PlaceInfo) -> Cell {
        let tag = self
            .tags
            .as_ref()
            .map(|tags| tags.get(key))
            .unwrap_or_default();
        let of_text = |text: &str| match typed_number(text) {
            Some(number) => Cell::Number(number),
            None if text.is_empty() => Cell::Empty,
            None => Cell::Text(folded(text)),
        };
        match &self.order.column {
            SortKey::Tag => tag
                .role
                .map(|role| -role.sign())
                .or(tag.reference.then_some(2.0))
                .map_or(Cell::Empty, Cell::Number),
            SortKey::Weight => tag
                .weight
                .map_or(Cell::Empty, |weight| Cell::Number(weight.0)),
            SortKey::Name => of_text(&info.name),
            SortKey::Category => of_text(&info.category),
            SortKey::Field(name) => of_text(info.field(name).unwrap_or_default()),
        }
    }
}

impl PartialEq for ListingInputs {
    fn eq(&self, other: &Self) -> bool {
        self.places.roster() == other.places.roster()
            && self.tags == other.tags
            && self.order == other.order
    }
}

/// Numbers sort before words.
#[derive(PartialEq, PartialOrd)]
enum Cell {
    Number(f64),
    Text(String),
    Empty,
}

impl StageInputs for ListingInputs {
    type Output = Listing;
    type Error = Infallible;

    fn work_out(&self, _: Replaced<Self>, _: &Progress) -> Result<Listing, Infallible> {
        let filter = folded(&self.order.filter);
        let is_match = |info: &PlaceInfo| {
            let text = std::cell::LazyCell::new(|| {
                info.fields
                    .iter()
                    .fold(info.searched_text(), |text, (_, value)| {
                        text + " " + &folded(value)
                    })
            });
            filter.split_whitespace().all(|word| text.contains(word))
        };
        let matches = self
            .places
            .iter()
            .filter(|(_, place)| is_match(&place.info));
        let mut rows: Vec<(Cell, PlaceKey)> = matches
            .map(|(key, place)| (self.cell(key, &place.info), key))
            .collect();
        rows.sort_by(|(a, _), (b, _)| {
            let rising = a.partial_cmp(b).unwrap_or(Ordering::Equal);
            // Empty cells come last either way.
            if self.order.is_descending && *a != Cell::Empty && *b != Cell::Empty {
                rising.reverse()
            } else {
                rising
            }
        });
        Ok(Listing {
            keys: rows.into_iter().map(|(_, key)| key).collect(),
            fields: fields(&self.places),
        })
    }
}

/// The places' columns, most filled first, without the weight or those that only repeat
/// the name or the category.
fn fields(places: &Places) -> Vec<String> {
    let mut filled = BTreeMap::<&str, usize>::new();
    for (_, place) in places.iter() {
        let own = place.info.fields.iter().filter(|(column, value)| {
            *value != place.info.name
                && *value != place.info.category
                && !column.eq_ignore_ascii_case("weight")
        });
        for (column, _) in own {
            *filled.entry(column).or_default() += 1;
        }
    }
    let mut fields: Vec<(&str, usize)> = filled.into_iter().collect();
    fields.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
    fields
        .into_iter()
        .take(MOST_FIELDS)
        .map(|(column, _)| column.to_owned())
        .collect()
}
