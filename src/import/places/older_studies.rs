//! What a study that an older Cornerlot saved lacks, and only the readers can give it.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::import::table::{Notation, amounts_of};
use crate::study::{Amounts, Study};

/// Reads the amounts of the lists that were saved as text alone.
pub fn read_amounts(study: &mut Study) {
    let candidates = &mut study.data.candidates;
    if candidates
        .iter()
        .all(|(_, candidate)| candidate.amounts.is_empty())
    {
        let amounts = by_column(
            candidates
                .iter()
                .map(|(_, candidate)| &candidate.fields[..])
                .collect(),
        );
        for (candidate, amounts) in candidates.lots_mut().zip(amounts) {
            candidate.amounts = amounts;
        }
    }

    let places = study.data.places.clone();
    let listed: Vec<_> = places
        .iter()
        .filter(|(_, place)| !place.info.is_from_osm())
        .collect();
    if listed
        .iter()
        .all(|(_, place)| place.info.amounts.is_empty())
    {
        let amounts = by_column(
            listed
                .iter()
                .map(|(_, place)| &place.info.fields[..])
                .collect(),
        );
        for (&(key, _), amounts) in listed.iter().zip(amounts) {
            if !amounts.is_empty() {
                study.data.places.edit(key, |place| {
                    Arc::make_mut(&mut place.info).amounts = amounts
                });
            }
        }
    }
    // That changed no question, so what was measured on the study still holds.
    study.stamp_saved_results();
}

fn by_column(rows: Vec<&[(Arc<str>, String)]>) -> Vec<Amounts> {
    let mut columns: BTreeMap<&Arc<str>, (Vec<usize>, Vec<&str>)> = BTreeMap::new();
    for (row, fields) in rows.iter().enumerate() {
        for (name, cell) in fields
            .iter()
            .filter(|(name, _)| !name.eq_ignore_ascii_case("id"))
        {
            let (numbers, cells) = columns.entry(name).or_default();
            numbers.push(row);
            cells.push(cell);
        }
    }
    let mut amounts = vec![Amounts::default(); rows.len()];
    for (name, (numbers, cells)) in columns {
        let notation = Notation::shown_by(cells.iter().copied()).unwrap_or_default();
        for (row, amount) in numbers.into_iter().zip(amounts_of(&cells, notation)) {
            amounts[row].add(name, amount);
        }
    }
    amounts
}
