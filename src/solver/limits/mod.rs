//! The stages that decide where a store may go.

pub mod allowed;
pub mod keep_away;

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::setting::Setting;
use crate::answer::{KeptAway, Restrictions, TaggedPlaces};
use crate::base::stage::{Same, Stage};
use crate::engine::lookalike::Model;
use crate::study::{PlaceKey, Role};
use allowed::{Allowed, AllowedInputs};
use keep_away::KeepAwayInputs;

/// The kept results.
#[derive(Default)]
pub struct LimitStages {
    keep_away: Stage<KeepAwayInputs>,
    allowed: Stage<AllowedInputs>,
}

impl LimitStages {
    /// Where a store may go: as the answer tells it, and as the search asks it.
    pub fn run(
        &mut self,
        setting: &Setting,
        tagged: &TaggedPlaces,
        model: Option<&Arc<Model>>,
    ) -> (Restrictions, Same<Allowed>) {
        let Setting {
            map,
            question,
            grouping,
            ..
        } = setting;
        let keep_away = self.keep_away.get(KeepAwayInputs::new(
            map,
            setting.places(),
            &question.groups,
            grouping,
        ));
        let allowed = self.allowed.get(AllowedInputs {
            map: map.clone(),
            areas: question.areas.clone(),
            classes: question.searched_classes(),
            keep_away: keep_away.clone(),
            like_mine: model
                .map(Same::of)
                .zip(question.lookalike.like_mine.filter(|&share| share > 0.0)),
        });
        let restrictions = Restrictions {
            avoided_chain: avoided_chain(setting, tagged, &keep_away.places),
            kept_away: keep_away.places.clone(),
            too_near: keep_away.too_near.clone(),
            open_slots: allowed.open_slots.clone(),
            classes: question.searched_classes(),
        };
        (restrictions, allowed)
    }
}

/// The chain's name, if the places to avoid are one whole chain.
fn avoided_chain(
    setting: &Setting,
    tagged: &TaggedPlaces,
    kept_away: &[KeptAway],
) -> Option<String> {
    let negatives = tagged
        .iter()
        .filter(|place| place.role == Role::Negative)
        .map(|place| place.key);
    let avoided: FxHashSet<PlaceKey> = negatives
        .chain(kept_away.iter().map(|place| place.key))
        .collect();
    let chain = setting.grouping.chain_of(avoided.iter().copied())?;
    let group_of = |key: PlaceKey| setting.grouping.explained_by[key.index()];
    let group = group_of(*avoided.iter().next()?);
    // "The nearest cafe" would mislead where only some cafes are avoided.
    let is_whole = setting.places().iter().all(|(key, place)| {
        group_of(key) != group
            || avoided.contains(&key)
            || !setting.map.network.admits(place.position)
    });
    is_whole.then_some(chain)
}
