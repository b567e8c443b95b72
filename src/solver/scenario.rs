//! One scenario's answer, put together from its search, its what-if and its evidence.

use std::sync::Arc;

use super::fair::FairTests;
use super::pipeline::{Pipeline, Shared};
use super::wanted::{FairTesting, Wanted};
use super::what_if::{self, WhatIfStages};
use crate::answer::{Answer, Testing};
use crate::base::progress::Progress;
use crate::engine::goal::Goal;
use crate::engine::market::Side;
use crate::solver::IndexError;
use crate::study::Study;

/// The kept results of one scenario.
#[derive(Default)]
pub struct ScenarioStages {
    /// For the study with every store as it is.
    pub pipeline: Pipeline,
    fair_tests: FairTests,
    what_if: WhatIfStages,
}

impl ScenarioStages {
    /// This is the one place where an answer is made. `others` are those of the scenarios beside it.
    pub fn answer(
        &mut self,
        study: &Study,
        shared: &Shared,
        others: Vec<Arc<Answer>>,
        wanted: Wanted,
        progress: &Progress,
    ) -> Result<Arc<Answer>, IndexError> {
        let (searched, closings, evidence) = if study.question.what_if.is_empty() {
            let searched = self.pipeline.search(study, shared, wanted, progress)?;
            (
                searched,
                None,
                self.evidence(study, shared, wanted, progress)?,
            )
        } else {
            // The evidence is about the real stores.
            let as_it_is = what_if::as_it_is(study);
            let whole = self
                .pipeline
                .prepare(&as_it_is, shared, wanted.units, progress)?;
            let (searched, closings) = self.what_if.run(study, &whole, shared, wanted, progress)?;
            (
                searched,
                Some(closings),
                self.evidence(&as_it_is, shared, wanted, progress)?,
            )
        };
        Ok(Arc::new(Answer {
            study: study.clone(),
            goal: study.question.goal,
            units: wanted.units,
            map: shared.map.0.clone(),
            scope: searched.scope,
            places: searched.places,
            stores: searched.stores,
            population: searched.population,
            closings,
            learnt: searched.learnt,
            limits: searched.limits,
            found: searched.found,
            evidence,
            why: searched.why,
            caveats: searched.caveats,
            others,
        }))
    }

    fn evidence(
        &mut self,
        study: &Study,
        shared: &Shared,
        wanted: Wanted,
        progress: &Progress,
    ) -> Result<Testing, IndexError> {
        if !wanted.tuning || study.question.tuned.is_none() {
            return self.tests(study, shared, wanted, progress);
        }
        // Weights that were fitted on every store would flatter, so tuning starts from the question without them.
        let mut untuned = study.clone();
        untuned.untune();
        let proposal = self.tests(&untuned, shared, wanted, progress)?;
        let own = self.tests(
            study,
            shared,
            Wanted {
                tuning: false,
                ..wanted
            },
            progress,
        )?;
        Ok(Testing {
            tuning: proposal.tuning,
            is_pending: proposal.is_pending || own.is_pending,
            ..own
        })
    }

    fn tests(
        &mut self,
        study: &Study,
        shared: &Shared,
        wanted: Wanted,
        progress: &Progress,
    ) -> Result<Testing, IndexError> {
        let is_wanted = wanted.record || wanted.fair > FairTesting::None;
        if !is_wanted || study.question.groups.of_side(Side::Own).next().is_none() {
            return Ok(Testing::default());
        }
        let prepared = self
            .pipeline
            .prepare(study, shared, wanted.units, progress)?;
        if !prepared.has_answer() || prepared.setting.stores.of(Side::Own).next().is_none() {
            return Ok(Testing::default());
        }
        let mut testing = Testing::default();
        if wanted.record {
            testing = self.pipeline.track_record(&prepared, wanted, progress)?;
        }
        let goal = study.question.goal;
        let mut fair_test = |goal| {
            self.fair_tests.get(
                goal,
                &prepared.setting,
                (&mut self.pipeline, shared),
                wanted,
                progress,
            )
        };
        if wanted.fair >= FairTesting::Goal {
            testing.fair = fair_test(goal)?;
            testing.is_pending |= testing.fair.is_none();
        }
        if wanted.fair == FairTesting::GoalAndModel && goal != Goal::Lookalike {
            testing.fair_of_model = fair_test(Goal::Lookalike)?;
            testing.is_pending |= testing.fair_of_model.is_none();
        }
        Ok(testing)
    }
}
