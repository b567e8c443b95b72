//! Tagging many places at once.

use super::{
    CaseStudy, Filter, Mark, PlaceInfo, Role, Selector, Study, Tag, TourStep, Warning, WarningKind,
};
use crate::base::quantity::Weight;
use crate::base::wording::counted;

/// A chain that was named for a case study has no store.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct NoSuchChain(String);

impl Study {
    /// Changes every place's tag.
    pub fn retag(&mut self, mut change: impl FnMut(&PlaceInfo, &mut Tag)) {
        for (key, place) in self.data.places.iter() {
            self.question.tags.edit(key, |tag| change(&place.info, tag));
        }
    }

    /// Marks the places that each filter matches. A named value wins over `*`, and otherwise the later filter.
    pub fn mark_where(&mut self, filters: &[(Mark, Filter)]) -> Vec<Warning> {
        let misses = filters
            .iter()
            .filter_map(|(_, filter)| filter.miss(&self.data.places));
        let mut warnings: Vec<Warning> = misses
            .map(|why| Warning::new(WarningKind::NoMatch, why))
            .collect();
        let mut ordered: Vec<_> = filters.iter().collect();
        // Wildcards go first, so that a named value is applied later and wins.
        ordered.sort_by_key(|(_, filter)| filter.value != "*");
        // The places are explained by the columns that they were tagged by.
        for (_, filter) in ordered.iter().filter(|(mark, filter)| {
            *mark != Mark::Reference && filter.miss(&self.data.places).is_none()
        }) {
            self.question
                .groups
                .edit(&Selector::Column(filter.clone()), |_| {});
        }
        let mut contested = 0;
        self.retag(|place, tag| {
            let marks: Vec<Mark> = ordered
                .iter()
                .filter(|(_, filter)| filter.matches(place))
                .map(|(mark, _)| *mark)
                .collect();
            contested +=
                usize::from(marks.contains(&Mark::POSITIVE) && marks.contains(&Mark::NEGATIVE));
            for mark in marks {
                mark.set(tag, true);
            }
        });
        if contested > 0 {
            let message = format!(
                "{} matched as both positive and negative. A named value won over *, and \
                 otherwise negative won.",
                counted(contested, "place")
            );
            warnings.push(Warning::new(WarningKind::TaggedTwice, message));
        }
        warnings
    }

    /// Gives the paper's score something to go by, if it has nothing, so that it can be tested on the
    /// own stores. Returns what was done, in words.
    pub fn tag_for_a_test(&mut self) -> Option<&'static str> {
        let question = &self.question;
        if !question.goes_by_tags()
            || question.people.weight.is_some()
            || question.tags.iter().any(|(_, tag)| tag.role.is_some())
        {
            return None;
        }
        let own: Vec<Selector> = question
            .groups
            .of_side(crate::engine::market::Side::Own)
            .cloned()
            .collect();
        let mut has_others = false;
        self.retag(|place, tag| {
            if !own.iter().any(|selector| selector.matches(place)) {
                tag.role = Some(Role::Positive);
                has_others = true;
            }
        });
        if has_others {
            return Some(
                "Nothing was tagged, so every place but your own stores counts as positive.",
            );
        }
        self.question.people.weight = Some(self.data.homes.as_ref().map(|_| Weight::ONE)?);
        Some("Nothing was tagged and there are no other places, so the score goes by people alone.")
    }

    /// Tags the own chain negative and its rivals positive. With no `rival`, every other place is one.
    pub fn begin_case_study(
        &mut self,
        own: &Filter,
        rival: Option<&Filter>,
        step: TourStep,
    ) -> Result<(), NoSuchChain> {
        if let Some(why) = std::iter::once(own)
            .chain(rival)
            .find_map(|filter| filter.miss(&self.data.places))
        {
            return Err(NoSuchChain(why));
        }
        let groups = self.question.groups.clone();
        let is_bystander = |place: &PlaceInfo| {
            groups
                .iter()
                .any(|group| group.rules.not_rivals && group.selector.matches(place))
        };
        let mut own_name = None;
        let mut rivals = std::collections::BTreeSet::new();
        self.retag(|place, tag| {
            *tag = Default::default();
            if own.matches(place) {
                tag.role = Some(Role::Negative);
                own_name
                    .get_or_insert_with(|| place.field(&own.column).unwrap_or_default().to_owned());
            } else if rival.map_or_else(|| !is_bystander(place), |rival| rival.matches(place)) {
                tag.role = Some(Role::Positive);
                rivals.insert(place.field(&rival.unwrap_or(own).column).map(str::to_owned));
            }
        });
        let own_filter = Some(own.clone());
        let own = match own_name {
            Some(name) if own.value != "*" => name,
            _ => "own store".to_owned(),
        };
        let only_rival = if rivals.len() == 1 {
            rivals.pop_first().flatten()
        } else {
            None
        };
        let rival = only_rival
            .or_else(|| {
                rival
                    .map(|rival| rival.value.clone())
                    .filter(|value| value != "*")
            })
            .unwrap_or_else(|| "other places".to_owned());
        self.question.case_study = Some(CaseStudy {
            own,
            own_filter,
            rival,
            step,
            masked: None,
            influence: Weight::ONE,
            main_roads_only: self.data.origin.has_streets_for_shops,
        });
        Ok(())
    }
}
