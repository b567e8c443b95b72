//! Groups of places, such as a chain, and what the analyst has said of each as a whole.

use crate::study::data::kinds::PlaceKind;
use std::fmt;

use serde::{Deserialize, Serialize};

use crate::base::quantity::{Length, Weight};
use crate::base::wording::{folded, humanised, same_letters};
use crate::engine::market::Side;
use crate::study::{Filter, PlaceInfo};

/// Which places belong to a group.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Selector {
    /// Those of one category; with an empty name, those that have none.
    Category(String),
    Column(Filter),
    /// Those whose name, category or brand has every one of these words.
    Search(String),
    /// Those that a search for this everyday word finds: by the word itself, or by their kind.
    Kind(String),
    /// Every place.
    All,
}

impl Selector {
    /// The group that a place is listed in, by a column or else by category.
    pub fn of(place: &PlaceInfo, column: Option<&str>) -> Option<Self> {
        match column {
            None => Some(Self::Category(place.category.clone())),
            Some(column) => Some(Self::Column(Filter::new(column, place.field(column)?))),
        }
    }

    pub fn matches(&self, place: &PlaceInfo) -> bool {
        match self {
            Self::Category(category) => same_letters(category, &place.category),
            Self::Column(filter) => filter.matches(place),
            Self::All => true,
            Self::Search(query) => has_words(place, query),
            Self::Kind(word) => {
                let Some(kind) = PlaceKind::called(word) else {
                    return has_words(place, word);
                };
                place.kind().is_some_and(|own| kind.includes(own))
                    || (kind.is_found_by_name_too() && has_words(place, word))
            }
        }
    }

    /// Whether it stands for many groups, one for each value of its column.
    pub fn is_any_value(&self) -> bool {
        matches!(self, Self::Column(filter) if filter.value == "*")
    }

    /// What a list calls it.
    pub fn name(&self) -> String {
        match self {
            Self::Category(category) if category.is_empty() => "Places".to_owned(),
            Self::Category(category) => humanised(category),
            Self::Column(filter) if self.is_any_value() => format!("Any {}", filter.column),
            Self::Column(filter) => humanised(&filter.value),
            Self::All => "All other places".to_owned(),
            Self::Search(query) | Self::Kind(query) => format!("“{}”", query.trim()),
        }
    }
}

/// As a message names it: the way it was typed.
impl fmt::Display for Selector {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Column(filter) => filter.fmt(formatter),
            _ => self.name().fmt(formatter),
        }
    }
}

fn has_words(place: &PlaceInfo, query: &str) -> bool {
    let text = place.searched_text();
    folded(query)
        .split_whitespace()
        .all(|word| text.contains(word))
}

/// What holds for all the places of a group.
#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct GroupRules {
    /// Multiplies their influences. Those of several groups multiply.
    pub weight: Option<Weight>,
    /// Their own reach, in place of the question's. Of several groups, the last wins.
    pub reach: Option<Length>,
    /// No site is nearer than this by road to one of them, tagged or not.
    pub keep_away: Option<Length>,
    /// Whose stores they are. A place in groups of both sides is the analyst's own.
    pub side: Option<Side>,
    /// The look-alike model does not count them as shops.
    pub not_shops: bool,
    /// They are left out of “all other places”, where those are the rivals.
    pub not_rivals: bool,
}

impl GroupRules {
    /// Whether it has a weight, a reach or a distance to keep.
    pub fn has_numbers(self) -> bool {
        Self {
            side: None,
            not_shops: false,
            not_rivals: false,
            ..self
        } != Self::default()
    }
}

/// Some places, and their rules. With no rules it only names them, as the reasons of a site do.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Group {
    /// Which places.
    pub selector: Selector,
    /// What holds for them.
    pub rules: GroupRules,
}

/// A question's groups. A place may be in several.
#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
pub struct Groups(Vec<Group>);

impl Groups {
    pub fn iter(&self) -> std::slice::Iter<'_, Group> {
        self.0.iter()
    }

    pub fn rules(&self, selector: &Selector) -> GroupRules {
        self.iter()
            .find(|group| group.selector == *selector)
            .map(|group| group.rules)
            .unwrap_or_default()
    }

    /// Changes a group's rules, and adds the group if it is new. A new reach puts it last, where that reach wins.
    pub fn edit(&mut self, selector: &Selector, change: impl FnOnce(&mut GroupRules)) {
        let before = self.rules(selector);
        let mut rules = before;
        change(&mut rules);
        if rules.reach != before.reach {
            self.remove(selector);
        }
        match self.0.iter_mut().find(|group| group.selector == *selector) {
            Some(group) => group.rules = rules,
            None => self.0.push(Group {
                selector: selector.clone(),
                rules,
            }),
        }
    }

    /// Makes these groups the only ones of a side.
    pub fn set_side(&mut self, side: Side, selectors: impl IntoIterator<Item = Selector>) {
        for group in &mut self.0 {
            group.rules.side.take_if(|own| *own == side);
        }
        for selector in selectors {
            self.edit(&selector, |rules| {
                rules.side = rules.side.filter(|&own| own == Side::Own).or(Some(side))
            });
        }
    }

    /// The groups of one side.
    pub fn of_side(&self, side: Side) -> impl Iterator<Item = &Selector> {
        self.iter()
            .filter(move |group| group.rules.side == Some(side))
            .map(|group| &group.selector)
    }

    pub fn remove(&mut self, selector: &Selector) {
        self.0.retain(|group| group.selector != *selector);
    }

    /// Whether every number is in range. Those of a saved study are checked with this.
    pub fn are_sound(&self) -> bool {
        self.iter().all(|Group { rules, .. }| {
            rules.weight.is_none_or(Weight::is_size)
                && rules
                    .reach
                    .iter()
                    .chain(&rules.keep_away)
                    .all(|length| length.value() >= 0.0)
        })
    }
}
