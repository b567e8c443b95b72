//! The stages of the paper's score, from the tagged places to the heat.

pub mod field;
pub mod group_rules;
pub mod heat;
pub mod influence;
pub mod snapping;

use std::sync::Arc;

use super::setting::Setting;
use crate::answer::{Caveat, TaggedPlaces, Weighed};
use crate::base::progress::{Cancelled, Progress};
use crate::base::stage::Stage;
use crate::engine::customers::Analysis;
use crate::study::PlaceKey;
use influence::{InfluenceInputs, Sizing};

/// The kept results that say how much each place matters.
#[derive(Default)]
pub struct WeighingStages {
    influences: Stage<InfluenceInputs>,
}

impl WeighingStages {
    pub fn run(
        &mut self,
        setting: &Setting,
        analysis: Option<Arc<Analysis>>,
        progress: &Progress,
    ) -> Result<(Weighed, Vec<Caveat>), Cancelled> {
        let Setting {
            map,
            question,
            grouping,
            snapped,
            ..
        } = setting;
        let (tagged, caveats) = if question.goal.goes_by_tags() {
            let inputs = InfluenceInputs {
                snapped: snapped.clone(),
                places: setting.places().clone(),
                tags: question.tags.clone(),
                basis: Sizing::of(setting.study, analysis.as_ref()),
                groups: question.groups.clone(),
                grouping: grouping.clone(),
                map: map.clone(),
                reach: setting.scope.reach.map(|reach| map.network.ticks(reach)),
            };
            let influences = self.influences.try_get(inputs, progress)?;
            (influences.tagged.clone(), influences.caveats.clone())
        } else {
            // With no tags in force, a group's weight can only be its stores' size.
            let is_store = |key: &PlaceKey| {
                setting
                    .stores
                    .binary_search_by_key(key, |store| store.key)
                    .is_ok()
            };
            (
                Arc::new(TaggedPlaces::new(Vec::new())),
                group_rules::unused(&question.groups, grouping, is_store),
            )
        };
        let weighed = Weighed {
            tagged,
            references: snapped.references.clone(),
            group_names: grouping.names.clone(),
            ruled_groups: group_rules::ruled(
                &question.groups,
                grouping,
                setting.places(),
                &map.network,
            ),
            analysis,
        };
        Ok((weighed, caveats))
    }
}
