//! The heat, by the cheapest way from the last one.
//!
//! The score is a sum of terms, so after a small edit it is enough to add the terms that came and
//! take away those that went.

use std::convert::Infallible;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use super::field::{FieldInputs, Gathered, ScoreBasis};
use crate::base::progress::Progress;
use crate::base::quantity::Weight;
use crate::base::stage::{Replaced, Same, StageInputs};
use crate::engine::market::Surface;
use crate::engine::search::{Descent, Heat, Term};
use crate::study::{Evidence, PlaceKey};

/// Past this many terms, correcting a heat costs more than making one.
const MOST_CHANGES: usize = 8;

/// What the heat depends on.
#[derive(PartialEq)]
pub struct HeatInputs {
    field: Same<Gathered>,
    /// A descent takes much memory, and pays only where a reference can change every influence.
    keeps_descent: bool,
}

impl HeatInputs {
    pub fn new(field: &Same<Gathered>, evidence: &Evidence) -> Self {
        Self {
            field: field.clone(),
            keeps_descent: !matches!(evidence, Evidence::None),
        }
    }
}

/// A heat, with what helps to make the next.
pub struct Heated {
    /// The score of every road.
    pub heat: Arc<Heat>,
    /// How long it took, after the upward pass.
    pub time: Duration,
    descent: Mutex<Descent>,
}

impl Heated {
    /// A corrected heat leaves its descent out of date. This brings it up to `field`'s.
    pub fn get_ahead(&self, field: &Gathered) {
        if let (Surface::Sum(sum), ScoreBasis::Tags) = (&*field.surface, &field.inputs.basis) {
            sum.keep_ready(&mut self.descent.lock().unwrap_or_else(PoisonError::into_inner));
        }
    }
}

impl StageInputs for HeatInputs {
    type Output = Heated;
    type Error = Infallible;

    fn work_out(&self, replaced: Replaced<Self>, _: &Progress) -> Result<Heated, Infallible> {
        let started = Instant::now();
        let FieldInputs { map, terms, basis } = &self.field.inputs;
        let mut descent = Descent::default();
        let mut corrected = None;
        // The last result is taken apart for reuse, so nothing else may still hold it.
        if let Some((before, last)) = replaced.filter(|(before, _)| {
            before.field.inputs.map == *map && before.field.inputs.basis == *basis
        }) && let Some(mut last) = Arc::into_inner(last)
        {
            descent = last.descent.into_inner().unwrap_or_default();
            corrected = few_changes(&before.field.inputs.terms, terms).map(|changes| {
                Arc::make_mut(&mut last.heat).add(map, &changes);
                last.heat
            });
        }
        let heat = corrected.unwrap_or_else(|| {
            Arc::new(match &*self.field.surface {
                Surface::Sum(field) if self.keeps_descent && *basis == ScoreBasis::Tags => {
                    field.heat_along(&mut descent)
                }
                surface => surface.heat(),
            })
        });
        Ok(Heated {
            heat,
            time: started.elapsed(),
            descent: descent.into(),
        })
    }
}

/// The terms that turn the score of `before` into that of `after`, if adding them pays.
fn few_changes(before: &[(PlaceKey, Term)], after: &[(PlaceKey, Term)]) -> Option<Vec<Term>> {
    let taken_back = |term: Term| Term {
        influence: -term.influence,
        ..term
    };
    // One change past the limit is enough to know that there are too many.
    let changes: Vec<Term> = only_in(after, before)
        .chain(only_in(before, after).map(taken_back))
        .take(MOST_CHANGES + 1)
        .collect();
    let changed: Weight = changes.iter().map(|term| term.influence.abs()).sum();
    let whole: Weight = after.iter().map(|(_, term)| term.influence.abs()).sum();
    // Taking a huge term away again would leave its rounding behind.
    (changes.len() <= MOST_CHANGES.min(after.len() / 2) && changed <= whole * 100.0)
        .then_some(changes)
}

/// The terms of `these` that `those` lacks or has differently. Both are sorted by key.
fn only_in(these: &[(PlaceKey, Term)], those: &[(PlaceKey, Term)]) -> impl Iterator<Item = Term> {
    let is_in_those = |&(key, term): &(PlaceKey, Term)| {
        those
            .binary_search_by_key(&key, |other| other.0)
            .is_ok_and(|index| those[index].1 == term)
    };
    these
        .iter()
        .filter(move |own| !is_in_those(own))
        .map(|&(_, term)| term)
}
