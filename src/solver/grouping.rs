//! Which places belong to which group. It depends on their names and columns alone, so dragging one leaves it as it is.

use std::convert::Infallible;
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::base::ids::name_key;
use crate::base::progress::Progress;
use crate::base::stage::{Replaced, StageInputs};
use crate::study::{PlaceInfo, PlaceKey, Places, Question, Selector};

/// What the groups' members depend on.
pub struct GroupingInputs {
    places: Places,
    selectors: Vec<Selector>,
    group_by: Option<String>,
}

impl GroupingInputs {
    pub fn new(places: &Places, question: &Question) -> Self {
        let selectors = question
            .groups
            .iter()
            .map(|group| group.selector.clone())
            .collect();
        Self {
            places: places.clone(),
            selectors,
            group_by: question.group_by.clone(),
        }
    }

    /// The one group that explains a place: the last that names it, or else its value in the column
    /// that it was tagged or is listed by, or else its category.
    fn group_of(
        &self,
        place: &PlaceInfo,
        groups: impl DoubleEndedIterator<Item = usize> + Clone,
    ) -> Selector {
        let selectors = groups
            .map(|group| &self.selectors[group])
            .filter(|&selector| *selector != Selector::All);
        let named = selectors.clone().rfind(|selector| !selector.is_any_value());
        let column = match named.or_else(|| selectors.clone().next_back()) {
            Some(Selector::Column(filter)) => Some(filter.column.as_str()),
            Some(other) => return other.clone(),
            None => self.group_by.as_deref(),
        };
        // An id is no group, and a value is spelled as the file has it.
        Selector::of(
            place,
            column.filter(|column| !column.eq_ignore_ascii_case("id")),
        )
        .unwrap_or_else(|| Selector::Category(place.category.clone()))
    }
}

impl PartialEq for GroupingInputs {
    fn eq(&self, other: &Self) -> bool {
        // Positions are left out, so that dragging a place does not regroup them all.
        self.places.roster() == other.places.roster()
            && self.selectors == other.selectors
            && self.group_by == other.group_by
    }
}

/// The members of each group.
pub struct Grouping {
    /// For each of the question's groups, its places by rising key.
    pub members: Vec<Vec<PlaceKey>>,
    /// The names of the groups that explain places.
    pub names: Arc<Vec<String>>,
    /// By key, which of those explains each place.
    pub explained_by: Vec<u32>,
    /// For each of those, the group whose weight it shares. All places with no category share one.
    pub weighed_with: Vec<u32>,
    /// What selects the places of each group that `weighed_with` refers to.
    pub selectors: Vec<Selector>,
    /// Of each chain that the question names, the places that look like its stores and are not counted.
    pub near_misses: Vec<String>,
}

impl Grouping {
    /// The name of the group that holds all these places, if there is one and they are several.
    pub fn chain_of(&self, keys: impl Iterator<Item = PlaceKey>) -> Option<String> {
        let keys: Vec<PlaceKey> = keys.collect();
        let group = self.explained_by[keys.first()?.index()];
        let is_one_chain = keys.iter().any(|&key| key != keys[0])
            && keys
                .iter()
                .all(|key| self.explained_by[key.index()] == group);
        is_one_chain.then(|| self.names[group as usize].clone())
    }

    pub fn has(&self, group: usize, key: PlaceKey) -> bool {
        self.members[group].binary_search(&key).is_ok()
    }
}

impl StageInputs for GroupingInputs {
    type Output = Grouping;
    type Error = Infallible;

    fn work_out(&self, _: Replaced<Self>, _: &Progress) -> Result<Grouping, Infallible> {
        let matching = |selector: &Selector| {
            self.places
                .iter()
                .filter(|(_, place)| selector.matches(&place.info))
                .map(|(key, _)| key)
                .collect()
        };
        let mut grouping = Grouping {
            members: self.selectors.par_iter().map(matching).collect(),
            near_misses: self
                .selectors
                .iter()
                .filter_map(|selector| match selector {
                    Selector::Column(filter) => filter.near_misses(&self.places),
                    _ => None,
                })
                .collect(),
            names: Arc::default(),
            weighed_with: Vec::new(),
            selectors: Vec::new(),
            explained_by: vec![0; self.places.next_key().index()],
        };
        let mut names = Vec::new();
        let mut loose = None;
        let mut numbers = FxHashMap::default();
        for (key, place) in self.places.iter() {
            let selector = self.group_of(
                &place.info,
                (0..self.selectors.len()).filter(|&group| grouping.has(group, key)),
            );
            let is_loose = selector == Selector::Category(String::new());
            // A place with no category is explained under its own label.
            let name = if is_loose {
                place.info.label()
            } else {
                selector.name()
            };
            let spelling = name_key(&name);
            // Keyed by the folded name, so that different spellings of one chain make one group.
            grouping.explained_by[key.index()] = *numbers.entry(spelling).or_insert_with(|| {
                names.push(name);
                let own = grouping.selectors.len() as u32;
                let shared = if is_loose {
                    *loose.get_or_insert(own)
                } else {
                    own
                };
                if shared == own {
                    grouping.selectors.push(selector);
                }
                grouping.weighed_with.push(shared);
                names.len() as u32 - 1
            });
        }
        grouping.names = Arc::new(names);
        Ok(grouping)
    }
}
