//! Answers any study, and tells the tour's step if it has one.

use std::sync::Arc;

use super::questions;
use super::script::Script;
use super::thresholds::ThresholdInputs;
use super::trail::TrailInputs;
use crate::answer::{Answer, TaggedPlace};
use crate::base::progress::{Cancelled, Progress};
use crate::base::quantity::Weight;
use crate::base::stage::{Same, Stage};
use crate::engine::gtree::IndexError;
use crate::export::{Options, Story};
use crate::solver::{Solver, Wanted};
use crate::study::{CaseStudy, Role, Study, TourStep};

/// A solver, and what the tour keeps beside it.
#[derive(Default)]
pub struct Guide {
    pub solver: Solver,
    thresholds: Stage<ThresholdInputs>,
    trail: Stage<TrailInputs>,
}

/// An answer, and if it is to a step of the tour, what that tells.
pub struct Told {
    pub answer: Arc<Answer>,
    pub slide: Option<Slide>,
}

/// One step, as it was answered.
pub struct Slide {
    pub case: CaseStudy,
    pub story: Arc<Story>,
}

impl Slide {
    /// The options with the slide's story, if there is a slide.
    pub fn in_options(slide: Option<&Self>, options: Options) -> Options {
        Options {
            story: slide.map(|slide| slide.story.clone()),
            ..options
        }
    }
}

impl Guide {
    pub fn solve(
        &mut self,
        study: &Study,
        wanted: Wanted,
        progress: &Progress,
    ) -> Result<Told, IndexError> {
        let Some(case) = &study.question.case_study else {
            let answer = self.solver.solve(study, wanted, progress)?;
            return Ok(Told {
                answer,
                slide: None,
            });
        };
        let answer = self.solver.solve(
            &questions::asked(study),
            questions::wanted(study, case, wanted),
            progress,
        )?;
        let story = Arc::new(self.story(&answer, case, progress)?);
        Ok(Told {
            answer,
            slide: Some(Slide {
                case: case.clone(),
                story,
            }),
        })
    }

    fn story(
        &mut self,
        answer: &Answer,
        case: &CaseStudy,
        progress: &Progress,
    ) -> Result<Story, Cancelled> {
        let mut script = Script {
            answer,
            case,
            thresholds: Arc::default(),
            trail: Arc::default(),
        };
        // The thresholds are for stores that all count the same.
        if case.step.is_the_papers() && case.step != TourStep::Customers {
            let map = Same::of(&answer.map);
            let stores = unmasked(answer, case);
            let inputs = ThresholdInputs {
                map: map.clone(),
                stores: stores.clone(),
            };
            script.thresholds = self.thresholds.try_get(inputs, progress)?.0;
            if case.step == TourStep::Raise
                && let Some(masked) = script.masked()
            {
                script.trail = self
                    .trail
                    .try_get(
                        TrailInputs {
                            map,
                            stores,
                            masked,
                        },
                        progress,
                    )?
                    .0;
            }
        }
        Ok(script.story())
    }
}

/// The stores as they are with no mask, so that masking one does not work the thresholds out again.
fn unmasked(answer: &Answer, case: &CaseStudy) -> Vec<TaggedPlace> {
    let mut stores = answer.places.tagged.to_vec();
    for store in &mut stores {
        store.group = 0;
        if case.masked_now() == Some(store.key) {
            store.role = Role::Negative;
            store.influence = Weight(-1.0);
        }
    }
    stores
}
