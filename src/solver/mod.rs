//! From a study to its answer, by a pipeline of [`Stage`]s. Each is kept until its inputs change.
//!
//! ```text
//! roads → index → snapped places → influences → field → heat → sites → names → reasons
//!                  groups, customers ─┘          allowed roads ─┘
//!                  homes, stores → market ───────┴─ plan, track record, tuning
//! ```

mod candidates;
mod caveats;
mod evidence;
mod explain;
mod fair;
mod finding;
mod grouping;
mod index;
mod limits;
mod lookalike;
mod people;
mod pipeline;
mod what_if;

mod plans;
mod scenario;
mod score;
mod setting;
mod sites;
mod spread;
#[cfg(test)]
pub mod tests;
mod wanted;

use std::sync::Arc;

use crate::answer::Answer;
use crate::base::progress::{Cancelled, Progress};
use crate::base::stage::{Same, Stage};
use crate::engine::gtree::IndexError;
use crate::engine::search::Map;
use crate::solver::scenario::ScenarioStages;
use crate::study::{Evidence, Selection, Study};
use index::IndexInputs;
use pipeline::Shared;
use score::influence::AnalysisInputs;

pub use wanted::{Attempt, FairTesting, Wanted};

/// The inputs of the stages that can take seconds. Work on one study is of use to another if these are equal.
#[derive(PartialEq)]
pub struct LongWork(IndexInputs, Option<AnalysisInputs>);

impl LongWork {
    pub fn of(study: &Study) -> Self {
        Self(IndexInputs::of(study), AnalysisInputs::of(study))
    }
}

/// Answers studies, and keeps from one to the next whatever an edit left alone.
#[derive(Default)]
pub struct Solver {
    index: Stage<IndexInputs>,
    analysis: Stage<AnalysisInputs>,
    /// One for each scenario, so that switching between them does no new search.
    scenarios: Vec<ScenarioStages>,
}

impl Solver {
    /// The study's roads with their index.
    pub fn map(&mut self, study: &Study, progress: &Progress) -> Result<Same<Map>, IndexError> {
        self.index.try_get(IndexInputs::of(study), progress)
    }

    /// The answer to the scenario in hand, and if scenarios are being compared, to the others.
    pub fn solve(
        &mut self,
        study: &Study,
        wanted: Wanted,
        progress: &Progress,
    ) -> Result<Arc<Answer>, IndexError> {
        let mut others = Vec::new();
        if study.selection.compared.is_some() && wanted.reasons {
            for index in
                (0..study.scenarios.count()).filter(|&index| index != study.scenarios.current())
            {
                let other = Study {
                    selection: Selection::default(),
                    ..study.in_scenario(index)
                };
                others.push(self.solve_one(
                    &other,
                    Vec::new(),
                    Wanted {
                        tuning: false,
                        ..wanted
                    },
                    progress,
                )?);
            }
        }
        self.solve_one(study, others, wanted, progress)
    }

    /// Does in a quiet moment what a new reference would have to wait for. `answer` is the latest.
    pub fn get_ahead(&self, answer: &Answer, progress: &Progress) -> Result<(), Cancelled> {
        let Study {
            data, scenarios, ..
        } = &answer.study;
        if let Some(analysis) = &answer.places.analysis {
            let places = answer
                .places
                .tagged
                .iter()
                .filter_map(|tagged| data.places.get(tagged.key));
            analysis.prepare(
                places.filter_map(|place| analysis.customers.venue(&place.info.id)),
                progress,
            )?;
        }
        progress.check()?;
        if data.evidence != Evidence::None
            && let Some(stages) = self.scenarios.get(scenarios.current())
        {
            stages.pipeline.get_ahead();
        }
        Ok(())
    }

    fn solve_one(
        &mut self,
        study: &Study,
        others: Vec<Arc<Answer>>,
        wanted: Wanted,
        progress: &Progress,
    ) -> Result<Arc<Answer>, IndexError> {
        let shared = Shared {
            map: self.map(study, progress)?,
            analysis: AnalysisInputs::of(study).map(|inputs| self.analysis.get(inputs).0),
            shops: None,
        };
        self.scenarios
            .resize_with(study.scenarios.count(), Default::default);
        self.scenarios[study.scenarios.current()].answer(study, &shared, others, wanted, progress)
    }
}
