//! The upward pass, which the heat and every search share.

use std::convert::Infallible;
use std::time::{Duration, Instant};

use crate::answer::TaggedPlace;
use crate::progress::Progress;
use crate::search::{Field, Map, Term};
use crate::stage::{Replaced, Same, StageInputs};
use crate::study::PlaceKey;

/// What the score depends on. Renaming a place, or tagging one that is off the map, leaves it as it is.
#[derive(PartialEq)]
pub struct FieldInputs {
    map: Same<Map>,
    terms: Vec<(PlaceKey, Term)>,
}

impl FieldInputs {
    pub fn new(map: &Same<Map>, tagged: &[TaggedPlace]) -> Self {
        Self {
            map: map.clone(),
            terms: tagged
                .iter()
                .map(|place| (place.key, place.term()))
                .collect(),
        }
    }
}

/// A field, and what it was made of.
pub struct Gathered {
    /// The roads.
    pub map: Same<Map>,
    /// Each place's term, by rising key.
    pub terms: Vec<(PlaceKey, Term)>,
    /// Their sum over the roads.
    pub field: Field,
    /// How long the pass took.
    pub time: Duration,
}

impl StageInputs for FieldInputs {
    type Output = Gathered;
    type Error = Infallible;

    fn work_out(&self, _: Replaced<Self>, _: &Progress) -> Result<Gathered, Infallible> {
        let started = Instant::now();
        let terms: Vec<Term> = self.terms.iter().map(|&(_, term)| term).collect();
        let field = Field::new(&self.map, &terms);
        Ok(Gathered {
            map: self.map.clone(),
            terms: self.terms.clone(),
            field,
            time: started.elapsed(),
        })
    }
}
