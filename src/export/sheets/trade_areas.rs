//! Every ring of every site, candidate and own store, as polygons for a GIS.

use rayon::prelude::*;
use serde_json::{Map, Value, json};

use crate::answer::Answer;
use crate::compare::{Compared, Comparison, Ring, Subject};
use crate::engine::search::Outline;
use crate::words;

/// Each polygon with its properties. A site's widest comes first, so that a GIS draws the others over it.
pub fn features(answer: &Answer) -> Vec<(Map<String, Value>, Outline)> {
    let comparison = Comparison::of(answer);
    let of_row = |row: &Compared| {
        let rings = row
            .neighbours
            .rings
            .iter()
            .zip(crate::draw::rings::around(answer, row.spot, row.position))
            .rev();
        let drawn = rings.filter(|(_, area)| !area.outline.is_empty());
        drawn
            .map(|(ring, area)| (properties(answer, &comparison, row, ring), area.outline))
            .collect::<Vec<_>>()
    };
    comparison.rows.par_iter().flat_map_iter(of_row).collect()
}

fn properties(
    answer: &Answer,
    comparison: &Comparison,
    row: &Compared,
    ring: &Ring,
) -> Map<String, Value> {
    let (kind, name) = match row.subject {
        Subject::Site(index) => ("site", answer.found.sites[index].name.clone()),
        Subject::Candidate(index) => ("candidate", answer.found.candidates[index].name.clone()),
        Subject::Store(key) => ("store", words::store_name(answer, key)),
    };
    let id = match row.subject {
        Subject::Site(index) => Some((index + 1).to_string()),
        Subject::Candidate(index) => words::candidate_id(answer, &answer.found.candidates[index]),
        Subject::Store(key) => answer
            .study
            .data
            .places
            .get(key)
            .map(|place| place.info.id.clone()),
    };
    let own = [
        ("kind", json!(kind)),
        ("name", json!(name)),
        ("reach", json!(ring.reach.value())),
        ("unit", json!(ring.reach.unit())),
        ("people", json!(ring.counts.first())),
        ("rivals", json!(ring.rivals)),
        ("id", json!(id)),
    ];
    let mut properties: Map<String, Value> = own
        .into_iter()
        .map(|(name, value)| (name.to_owned(), value))
        .collect();
    let counts = comparison
        .nouns
        .iter()
        .zip(ring.counts.iter().map(|count| json!(count)));
    for (name, count) in counts.chain(
        comparison
            .tagged_groups
            .iter()
            .zip(ring.tagged.iter().map(|count| json!(count))),
    ) {
        properties.entry(name).or_insert(count);
    }
    for (mean, name) in comparison.means.iter().enumerate() {
        properties.entry(name).or_insert(json!(ring.mean(mean)));
    }
    properties
}
