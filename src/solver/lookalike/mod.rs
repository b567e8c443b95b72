//! The stages of the look-alike model, in their order.
//!
//! ```text
//! roads → points → shops, people → surroundings → model → each site's resemblance, or a plan
//!                                    own stores ─┘
//! ```

pub mod learning;
pub mod plan;
pub mod resemblance;
pub mod surroundings;

use super::setting::Setting;
use crate::answer::{Caveat, MissingLayer};
use crate::base::quantity::Length;
use crate::base::stage::{Same, Stage};
use crate::engine::evidence::LEAST_STORES;
use learning::{FittedModel, LearningInputs};
use surroundings::{Shops, SurroundingStages};

/// A chain with fewer examples than this is mostly a typical one.
const FEW: usize = LEAST_STORES;
/// Where the median door is farther than this from its road, the roads cannot tell one street from the next.
const COARSE: Length = Length::metres(150.0);

/// The kept results.
#[derive(Default)]
pub struct LookalikeStages {
    /// The fair test needs these under any goal.
    pub surroundings: SurroundingStages,
    learning: Stage<LearningInputs>,
}

impl LookalikeStages {
    pub fn learn(&mut self, setting: &Setting, shops: &Shops) -> (Same<FittedModel>, Vec<Caveat>) {
        let fitted = self.learning.get(LearningInputs::new(setting, shops));
        let mut caveats = missing_layers(setting, shops);
        let examples = fitted.learnt.habits.examples;
        if setting
            .question
            .lookalike
            .like_mine
            .is_some_and(|share| share > 0.0)
            && fitted.stores.is_empty()
        {
            caveats.push(Caveat::LikeMineWithoutStores);
        }
        if examples < FEW && (examples > 0 || setting.question.goal.is_learnt()) {
            caveats.push(Caveat::FewExamples(examples));
        }
        let doorways = shops
            .surroundings
            .shops
            .nearness
            .doorways
            .iter()
            .chain(&fitted.learnt.model.own.doorways);
        let mut gaps: Vec<f64> = doorways.map(|doorway| doorway.gap).collect();
        gaps.sort_by(f64::total_cmp);
        if let Some(&median) = gaps.get(gaps.len() / 2)
            && median > COARSE.value()
        {
            caveats.push(Caveat::CoarseRoads(
                setting.map.network.space.length(median),
            ));
        }
        (fitted, caveats)
    }
}

fn missing_layers(setting: &Setting, shops: &Shops) -> Vec<Caveat> {
    let surroundings = &shops.surroundings;
    let layers = [
        (
            MissingLayer::Geography,
            setting.map.network.space.is_globe(),
        ),
        (MissingLayer::Shops, !shops.keys.is_empty()),
        (
            MissingLayer::People,
            !surroundings.people.nearness.doorways.is_empty(),
        ),
        (MissingLayer::RoadClasses, surroundings.has_main_roads()),
    ];
    layers
        .into_iter()
        .filter(|&(_, is_there)| !is_there)
        .map(|(layer, _)| Caveat::Missing(layer))
        .collect()
}
