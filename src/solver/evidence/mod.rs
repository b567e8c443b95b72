//! The stages that test the question on the chain's own stores.

pub mod record;
pub mod tuning;

use std::sync::Arc;

use super::finding::SearchInputs;
use super::people::stages::Demand;
use super::wanted::Wanted;
use crate::answer::{TaggedPlaces, Testing};
use crate::base::progress::{Cancelled, Progress};
use crate::base::stage::{Same, Stage};
use record::RecordInputs;
use tuning::TuningInputs;

/// The kept results.
#[derive(Default)]
pub struct TestingStages {
    record: Stage<RecordInputs>,
    tuning: Stage<TuningInputs>,
    /// It serves the folds of a fair test, each of which tunes for the same homes.
    pub is_for_folds: bool,
}

impl TestingStages {
    /// The track record, and if that is wanted, what tuning proposes.
    pub fn run(
        &mut self,
        search: &SearchInputs,
        tagged: &Arc<TaggedPlaces>,
        demand: Option<&Demand>,
        wanted: Wanted,
        progress: &Progress,
    ) -> Result<Testing, Cancelled> {
        let setting = search.setting;
        let inputs = RecordInputs {
            field: search.field.clone(),
            allowed: search.allowed.clone(),
            stores: Same::of(&setting.stores.all),
            counted: demand.map(|demand| demand.counted.clone()),
        };
        if wanted.is_hurried && !self.record.has(&inputs) {
            return Ok(Testing {
                is_pending: true,
                ..Testing::default()
            });
        }
        let record = Option::clone(&self.record.try_get(inputs.clone(), progress)?.0);
        let inputs = match &record {
            Some(record) if wanted.tuning && !setting.question.goal.is_learnt() => TuningInputs {
                record: inputs,
                before: Same::of(record),
                reach: setting.scope.reach,
                automatic_reach: setting.spread.automatic_reach(),
                tagged: Same::of(tagged),
                groups: setting.question.groups.clone(),
                grouping: setting.grouping.clone(),
                people: demand.cloned(),
                keeps_crowds: self.is_for_folds,
            },
            _ => {
                return Ok(Testing {
                    record,
                    ..Testing::default()
                });
            }
        };
        let is_pending = wanted.is_hurried && !self.tuning.has(&inputs);
        let tuning = if is_pending {
            None
        } else {
            self.tuning.try_get(inputs, progress)?.tuning.clone()
        };
        Ok(Testing {
            record,
            tuning,
            is_pending,
            ..Testing::default()
        })
    }
}
