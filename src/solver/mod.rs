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
mod score;
mod setting;
mod sites;
mod spread;
#[cfg(test)]
pub mod tests;
mod tour;
mod wanted;

use std::sync::Arc;
use what_if::WhatIfStages;

use crate::answer::{Answer, Testing};
use crate::base::progress::{Cancelled, Progress};
use crate::base::stage::{Same, Stage};
use crate::engine::goal::Goal;
use crate::engine::gtree::IndexError;
use crate::engine::market::Side;
use crate::engine::search::Map;
use crate::study::{Evidence, Selection, Study};
use fair::FairTests;
use index::IndexInputs;
use pipeline::{Pipeline, Shared};
use score::influence::AnalysisInputs;

pub use wanted::{Attempt, FairTesting, Wanted};

/// The inputs of the stages that can take seconds. Work on one study is of use to another if these are equal.
#[derive(PartialEq)]
pub struct LongWork(IndexInputs, Option<AnalysisInputs>, bool);

impl LongWork {
    pub fn of(study: &Study) -> Self {
        Self(
            IndexInputs::of(study),
            AnalysisInputs::of(study),
            study.question.case_study.is_some(),
        )
    }
}

/// Answers studies, and keeps from one to the next whatever an edit left alone.
#[derive(Default)]
pub struct Solver {
    index: Stage<IndexInputs>,
    analysis: Stage<AnalysisInputs>,
    /// One for each scenario, so that switching between them does no new search.
    pipelines: Vec<(Pipeline, FairTests, WhatIfStages)>,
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
    ) -> Result<Answer, IndexError> {
        let mut answer = self.solve_one(study, wanted, progress)?;
        let is_compared = |&index: &usize| {
            study.selection.compared.is_some()
                && wanted.reasons
                && index != study.scenarios.current()
        };
        for index in (0..study.scenarios.count()).filter(is_compared) {
            let other = Study {
                selection: Selection::default(),
                ..study.in_scenario(index)
            };
            let other = self.solve_one(
                &other,
                Wanted {
                    tuning: false,
                    ..wanted
                },
                progress,
            )?;

            answer.others.push(Arc::new(other));
        }
        Ok(answer)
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
            && let Some((pipeline, ..)) = self.pipelines.get(scenarios.current())
        {
            pipeline.get_ahead();
        }
        Ok(())
    }

    fn solve_one(
        &mut self,
        study: &Study,
        wanted: Wanted,
        progress: &Progress,
    ) -> Result<Answer, IndexError> {
        match study
            .question
            .case_study
            .as_ref()
            .filter(|case| !case.step.is_the_papers())
        {
            Some(case) => {
                let answer = self.solve_as_asked(
                    &tour::ordinary(study, case),
                    tour::wanted(study, case, wanted),
                    progress,
                )?;
                Ok(tour::as_told(answer, case))
            }
            None if study.question.is_ordinary() && !study.question.what_if.is_empty() => {
                self.solve_what_if(study, wanted, progress)
            }
            None if wanted.tuning && study.question.tuned.is_some() => {
                self.tune_again(study, wanted, progress)
            }
            None => self.solve_as_asked(study, wanted, progress),
        }
    }

    /// Weights that were fitted on every store would flatter, so tuning starts from the question without them.
    fn tune_again(
        &mut self,
        study: &Study,
        wanted: Wanted,
        progress: &Progress,
    ) -> Result<Answer, IndexError> {
        let mut untuned = study.clone();
        untuned.untune();
        let proposal = self.solve_as_asked(&untuned, wanted, progress)?.evidence;
        let answer = self.solve_as_asked(
            study,
            Wanted {
                tuning: false,
                ..wanted
            },
            progress,
        )?;
        let evidence = Testing {
            tuning: proposal.tuning,
            is_pending: proposal.is_pending || answer.evidence.is_pending,
            ..answer.evidence
        };
        Ok(Answer { evidence, ..answer })
    }

    fn solve_what_if(
        &mut self,
        study: &Study,
        wanted: Wanted,
        progress: &Progress,
    ) -> Result<Answer, IndexError> {
        let whole = self.solve_one(
            &what_if::as_it_is(study),
            Wanted {
                heat: false,
                reasons: false,
                ..wanted
            },
            progress,
        )?;
        let shared = self.shared(study, progress)?;
        let (.., stages) = &mut self.pipelines[study.scenarios.current()];
        stages.run(study, whole, &shared, wanted, progress)
    }

    fn shared(&mut self, study: &Study, progress: &Progress) -> Result<Shared, IndexError> {
        Ok(Shared {
            map: self.map(study, progress)?,
            analysis: AnalysisInputs::of(study).map(|inputs| self.analysis.get(inputs).0),
            shops: None,
        })
    }

    fn solve_as_asked(
        &mut self,
        study: &Study,
        wanted: Wanted,
        progress: &Progress,
    ) -> Result<Answer, IndexError> {
        let shared = self.shared(study, progress)?;
        self.pipelines
            .resize_with(study.scenarios.count(), Default::default);
        let (pipeline, fair_tests, _) = &mut self.pipelines[study.scenarios.current()];
        let mut answer = pipeline.solve(study, &shared, wanted, progress)?;
        let has_own_stores = answer.stores_of(Side::Own).next().is_some();
        if wanted.fair == FairTesting::None || !has_own_stores || answer.found.surface.is_none() {
            return Ok(answer);
        }
        let mut test =
            |goal| fair_tests.get(goal, &answer, (&mut *pipeline, &shared), wanted, progress);
        let fair = test(answer.goal)?;
        let wants_model = wanted.fair == FairTesting::GoalAndModel && !answer.goal.is_learnt();
        let fair_of_model = if wants_model {
            test(Goal::LEARNT)?
        } else {
            None
        };
        let is_pending = answer.evidence.is_pending
            || fair.is_none()
            || (wants_model && fair_of_model.is_none());
        answer.evidence = Testing {
            fair,
            fair_of_model,
            is_pending,
            ..answer.evidence
        };
        Ok(answer)
    }
}
