//! The upward pass, which the heat and every search share.

use std::convert::Infallible;
use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::answer::{PeoplePull, TaggedPlaces};
use crate::base::progress::Progress;
use crate::base::quantity::Score;
use crate::base::stage::{Replaced, Same, StageInputs};
use crate::engine::lookalike::Features;
use crate::engine::lookalike::Likeness;
use crate::engine::lookalike::Model;
use crate::engine::market::{Market, Surface};
use crate::engine::network::Spot;
use crate::engine::search::{Field, Map, Term};
use crate::study::PlaceKey;

/// What makes the score.
#[derive(Clone, PartialEq)]
pub enum ScoreBasis {
    Tags,
    /// The homes are positive places, beside the tagged ones.
    TagsAndPeople(Same<PeoplePull>),
    /// The homes and the stores alone.
    Market(Same<Market>),
    /// What was learnt of the own sites.
    Model(Same<Model>),
}

impl ScoreBasis {
    /// The goal's value with a new store at each spot, if it can rate several together.
    pub fn value_with(&self, spots: &[Spot]) -> Option<f64> {
        match self {
            Self::Market(market) => market.value_with(spots),
            Self::Model(model) => Some(model.value_in_turn(spots)),
            Self::Tags | Self::TagsAndPeople(_) => None,
        }
    }
}

/// What the score depends on. Renaming a place, or tagging one that is off the map, leaves it as it is.
#[derive(Clone, PartialEq)]
pub struct FieldInputs {
    /// The roads.
    pub map: Same<Map>,
    /// Each tagged place's term, by rising key.
    pub terms: Vec<(PlaceKey, Term)>,
    /// What the terms count beside, or give way to.
    pub basis: ScoreBasis,
}

impl FieldInputs {
    pub fn new(map: &Same<Map>, tagged: &TaggedPlaces, basis: ScoreBasis) -> Self {
        Self {
            map: map.clone(),
            terms: tagged
                .iter()
                .map(|place| (place.key, place.term()))
                .collect(),
            basis,
        }
    }

    /// The score, with each place's or home's weight multiplied by the next `factor`.
    pub fn surface(&self, mut factor: impl FnMut() -> f64, earlier: Option<&Surface>) -> Surface {
        let (of_homes, constant) = match &self.basis {
            ScoreBasis::Model(model) => {
                let weights = Features(model.weights.0.map(|weight| weight * factor()));
                return Surface::Learnt(Likeness::new(Arc::new(Model {
                    weights,
                    ..Model::clone(model)
                })));
            }
            ScoreBasis::Market(market) => return market.weighted_surface(|_| factor(), earlier),
            ScoreBasis::TagsAndPeople(pull) => (&pull.terms[..], pull.constant),
            ScoreBasis::Tags => (&[][..], Score(0.0)),
        };
        let all = self.terms.iter().map(|(_, term)| term).chain(of_homes);
        let terms: Vec<Term> = all
            .map(|&term| Term {
                influence: term.influence * factor(),
                ..term
            })
            .collect();
        Surface::Sum(Field::new(&self.map, &terms).raised(constant))
    }
}

/// A score over the roads, and what it was made of.
pub struct Gathered {
    /// The roads, the places and the people.
    pub inputs: FieldInputs,
    /// The score of one more store.
    pub surface: Arc<Surface>,
    /// How long the pass took.
    pub time: Duration,
}

impl StageInputs for FieldInputs {
    type Output = Gathered;
    type Error = Infallible;

    fn work_out(&self, replaced: Replaced<Self>, _: &Progress) -> Result<Gathered, Infallible> {
        let started = Instant::now();
        let surface = self.surface(
            || 1.0,
            replaced.as_ref().map(|(_, earlier)| &*earlier.surface),
        );
        Ok(Gathered {
            inputs: self.clone(),
            surface: Arc::new(surface),
            time: started.elapsed(),
        })
    }
}
