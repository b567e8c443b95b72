//! A newer copy of a list of places, set against those that the study has.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::ids::join_key;
use crate::base::wording::counted;
use crate::study::{Place, PlaceKey, Study, Tag};

/// For each new row, the place that it is a newer copy of. All are `None` unless most of the list is known.
///
/// Two lists may well both number their rows from 1, so an id alone proves nothing. Two of the id,
/// the name and the position must agree, or else the name, if no other place has it.
pub fn counterparts(study: &Study, rows: &[(Place, Tag)], has_ids: bool) -> Vec<Option<PlaceKey>> {
    let mut found = vec![None; rows.len()];
    let mut taken = FxHashSet::default();
    // Which of the id, the name and the position must agree, from the surest to the weakest.
    let ways = [
        [true, true, false],
        [true, false, true],
        [false, true, true],
        [false, true, false],
    ];
    for [by_id, by_name, by_position] in ways
        .into_iter()
        .filter(|way| study.data.places.len() > 0 && (has_ids || !way[0]))
    {
        let key = |place: &Place| {
            let position = [place.position.x, place.position.y].map(f64::to_bits);
            (
                by_id.then(|| join_key(&place.info.id).into_owned()),
                by_name.then(|| place.info.name.to_lowercase()),
                by_position.then_some(position),
            )
        };
        let mut known = FxHashMap::<_, Vec<PlaceKey>>::default();
        for (own, place) in study
            .data
            .places
            .iter()
            .filter(|(own, _)| !taken.contains(own))
        {
            known.entry(key(place)).or_default().push(own);
        }
        let is_name_alone = !by_id && !by_position;
        for ((place, _), found) in rows
            .iter()
            .zip(&mut found)
            .filter(|(_, found)| found.is_none())
        {
            let is_telling = |keys: &&mut Vec<PlaceKey>| {
                !is_name_alone || (keys.len() == 1 && !place.info.name.is_empty())
            };
            *found = known
                .get_mut(&key(place))
                .filter(is_telling)
                .and_then(Vec::pop);
            taken.extend(*found);
        }
        // Names alone join two lists that have nothing else in common only by chance.
        if !by_id && by_position && taken.is_empty() {
            break;
        }
    }
    if 2 * taken.len() < rows.len() {
        vec![None; rows.len()]
    } else {
        found
    }
}

/// Adds the rows as a list of their own.
pub fn append(study: &mut Study, rows: Vec<(Place, Tag)>) {
    let keys = add(study, rows);
    study.data.origin.lists.push(vec![keys]);
}

fn add(study: &mut Study, rows: impl IntoIterator<Item = (Place, Tag)>) -> Range<u32> {
    let first = study.data.places.next_key().0;
    for (place, tag) in rows {
        let key = study.data.places.add(place);
        for question in study.scenarios.others_mut().chain([&mut study.question]) {
            question.tags.edit(key, |own| *own = tag);
        }
    }
    first..study.data.places.next_key().0
}

/// Brings the list's places up to date and keeps their tags. Returns what changed, in words.
pub fn update(
    study: &mut Study,
    rows: Vec<(Place, Tag)>,
    counterparts: &[Option<PlaceKey>],
) -> String {
    let kept: FxHashSet<PlaceKey> = counterparts.iter().flatten().copied().collect();
    let mut new = Vec::new();
    for ((place, tag), counterpart) in rows.into_iter().zip(counterparts) {
        let Some(key) = *counterpart else {
            new.push((place, tag));
            continue;
        };
        study.data.places.edit(key, |own| *own = place);
        for question in study.scenarios.others_mut().chain([&mut study.question]) {
            question.tags.edit(key, |own| {
                *own = Tag {
                    // A new weight wins, but a role that was set in the study outlasts the file's.
                    weight: tag.weight.or(own.weight),
                    ..if own.is_set() { *own } else { tag }
                }
            });
        }
    }

    let last_key = study.data.places.next_key().0;
    let keys_of = |list: &[Range<u32>]| {
        list.iter()
            .flat_map(|keys| keys.start..keys.end.min(last_key))
            .map(PlaceKey)
            .collect::<Vec<_>>()
    };
    let lists = &study.data.origin.lists;
    // Only the earlier list that holds most of the matches loses the places that are now missing.
    // Places from other files stay.
    let list = lists.iter().position(|list| {
        2 * keys_of(list)
            .iter()
            .filter(|key| kept.contains(key))
            .count()
            > kept.len()
    });
    let mut gone = list.map(|list| keys_of(&lists[list])).unwrap_or_default();
    gone.retain(|key| !kept.contains(key) && study.data.places.get(*key).is_some());
    for &key in &gone {
        study.data.places.remove(key);
    }
    let added = add(study, new);
    let summary = format!(
        "Updated {} and kept their tags, added {}, and removed {} that it no longer lists.",
        counted(kept.len(), "place"),
        added.len(),
        gone.len()
    );
    if let Some(list) = list {
        study.data.origin.lists[list].push(added);
    }
    summary
}
