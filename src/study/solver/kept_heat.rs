//! The heat, by the cheapest way from the last one.

use std::sync::Arc;

use crate::search::{Descent, Field, Heat, Map, Term};
use crate::study::{Evidence, Member};

/// Past this many terms, correcting a heat costs more than making one.
const MOST_CHANGES: usize = 8;

#[derive(Default)]
pub struct KeptHeat {
    /// With the members and the reach that it is for.
    last: Option<(Vec<Member>, Option<f64>, Arc<Heat>)>,
    descent: Descent,
}

impl KeptHeat {
    /// The heat of `field`, which is made of `members` and `reach`.
    pub fn update(
        &mut self,
        map: &Map,
        field: &Field,
        members: &[Member],
        reach: Option<f64>,
        evidence: &Evidence,
    ) -> Arc<Heat> {
        let last = self
            .last
            .take()
            .filter(|(_, last_reach, _)| *last_reach == reach);
        let corrected = last.and_then(|(before, _, mut heat)| {
            let changes = few_changes(&before, members)?;
            if !changes.is_empty() {
                Arc::make_mut(&mut heat).add(map, &changes, reach);
            }
            Some(heat)
        });
        // A descent takes much memory, and pays only where a reference can change every influence.
        let heat = corrected.unwrap_or_else(|| match evidence {
            Evidence::None => Arc::new(field.heat()),
            _ => Arc::new(field.heat_along(&mut self.descent)),
        });
        self.last = Some((members.to_vec(), reach, heat.clone()));
        heat
    }
}

/// The terms that turn the score of `before` into that of `after`, if adding them pays.
fn few_changes(before: &[Member], after: &[Member]) -> Option<Vec<Term>> {
    let taken_back = |term: Term| Term {
        influence: -term.influence,
        ..term
    };
    let changes: Vec<Term> = only_in(after, before)
        .chain(only_in(before, after).map(taken_back))
        .take(MOST_CHANGES + 1)
        .collect();
    let changed: f64 = changes.iter().map(|term| term.influence.abs()).sum();
    let whole: f64 = after.iter().map(|member| member.influence.abs()).sum();
    // Taking a huge term away again would leave its rounding behind.
    (changes.len() <= MOST_CHANGES.min(after.len() / 2) && changed <= 100.0 * whole)
        .then_some(changes)
}

/// Both are in the order of their keys.
fn only_in(these: &[Member], those: &[Member]) -> impl Iterator<Item = Term> {
    let is_in_those = |member: &Member| {
        those
            .binary_search_by_key(&member.key, |other| other.key)
            .is_ok_and(|index| those[index].term() == member.term())
    };
    these
        .iter()
        .filter(move |member| !is_in_those(member))
        .map(Member::term)
}
