//! The stages that say what a site is called, why it is best, and how firmly.

pub mod naming;
pub mod reasons;
pub mod stability;
pub mod typical;

use std::sync::Arc;

use super::setting::Setting;
use crate::answer::{Explanation, Findings, PeoplePull, Restrictions, TaggedPlace, TaggedPlaces};
use crate::base::quantity::Score;
use crate::base::stage::Stage;
use reasons::ReasonInputs;
use typical::{SampleInputs, TypicalInputs};

/// The kept results.
#[derive(Default)]
pub struct ExplainingStages {
    samples: Stage<SampleInputs>,
    typical: Stage<TypicalInputs>,
    reasons: Stage<ReasonInputs>,
}

impl ExplainingStages {
    pub fn run(
        &mut self,
        setting: &Setting,
        tagged: &Arc<TaggedPlaces>,
        limits: &Restrictions,
        pull: Option<&Arc<PeoplePull>>,
        found: &Findings,
    ) -> Explanation {
        let map = &setting.map;
        let samples = self
            .samples
            .get(SampleInputs::new(map, setting.scope.focus));
        let typical_people_part = pull.map(|pull| {
            pull.surface.scores_at(&samples).into_iter().sum::<Score>()
                * (samples.len().max(1) as f64).recip()
        });
        let typical = self.typical.get(TypicalInputs {
            map: map.clone(),
            samples,
            places: tagged.iter().map(TaggedPlace::origin).collect(),
        });
        Explanation {
            reasons: self
                .reasons
                .get(ReasonInputs::new(setting, tagged, limits, pull, found))
                .0,
            typical_distances: typical.distances(map, tagged),
            typical_people_part,
        }
    }
}
