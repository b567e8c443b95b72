//! Fitting the model to the own stores, or to the starred places.

use crate::engine::lookalike::Surroundings;
use std::convert::Infallible;
use std::sync::Arc;

use rayon::prelude::*;

use super::surroundings::{Shops, doorway};
use crate::answer::{Habits, Learnt, Resemblance, Stores};
use crate::base::progress::Progress;
use crate::base::stage::{Replaced, Same, StageInputs};
use crate::engine::lookalike::Doorway;
use crate::engine::lookalike::{Examples, Model};
use crate::engine::network::{Position, Spot};
use crate::solver::setting::Setting;
use crate::study::PlaceKey;

/// The habits are taken over at most this many examples.
const MOST_DESCRIBED: usize = 200;

/// What the model depends on.
#[derive(PartialEq)]
pub struct LearningInputs {
    surroundings: Same<Surroundings>,
    shops: Vec<PlaceKey>,
    own: Vec<(PlaceKey, Position)>,
    /// If they are the examples, the starred places, each with whether it is one of the shops.
    starred: Vec<(Position, bool)>,
}

/// The model, and the places that its stores are.
pub struct FittedModel {
    /// As the answer has it.
    pub learnt: Learnt,
    /// In the model's order.
    pub stores: Vec<PlaceKey>,
    /// Likewise the other shops.
    pub shops: Vec<PlaceKey>,
}

impl LearningInputs {
    pub fn new(setting: &Setting, shops: &Shops) -> Self {
        let own: Vec<_> = Stores::own_in_order(&setting.stores)
            .into_iter()
            .map(|(_, store)| (store.key, store.position))
            .collect();
        let mut starred = Vec::new();
        if setting.question.goal.is_learnt()
            && (own.is_empty() || setting.question.lookalike.from_starred)
        {
            for &key in &setting.snapped.references {
                if let Some(place) = setting.places().get(key)
                    && setting.map.network.admits(place.position)
                {
                    starred.push((place.position, shops.keys.binary_search(&key).is_ok()));
                }
            }
        }
        Self {
            surroundings: shops.surroundings.clone(),
            shops: shops.keys.clone(),
            own,
            starred,
        }
    }
}

impl StageInputs for LearningInputs {
    type Output = FittedModel;
    type Error = Infallible;

    fn work_out(&self, _: Replaced<Self>, _: &Progress) -> Result<FittedModel, Infallible> {
        let map = &self.surroundings.points.map;
        let (stores, own): (Vec<PlaceKey>, Vec<Doorway>) = self
            .own
            .iter()
            .filter_map(|&(key, door)| Some((key, doorway(map, door)?)))
            .unzip();
        let starred: Vec<(Doorway, bool)> = self
            .starred
            .iter()
            .filter_map(|&(door, is_shop)| Some((doorway(map, door)?, is_shop)))
            .collect();
        let (examples, described) = if starred.is_empty() {
            (
                Examples::OwnStores,
                own.iter().map(|&store| (store, false)).collect(),
            )
        } else {
            (Examples::Starred(starred.clone()), starred)
        };
        let model = Arc::new(Model::learn(&self.surroundings, own, &examples));
        let habits = habits(&model, &described, examples != Examples::OwnStores);
        Ok(FittedModel {
            learnt: Learnt { model, habits },
            shops: self.shops.clone(),
            stores,
        })
    }
}

/// `examples` come with whether each is itself one of the shops.
fn habits(model: &Model, examples: &[(Doorway, bool)], are_starred: bool) -> Habits {
    let surroundings = &model.surroundings;
    let spots: Vec<Spot> = examples.iter().map(|(doorway, _)| doorway.spot).collect();
    let described: Vec<usize> = (0..examples.len())
        .step_by(examples.len() / MOST_DESCRIBED + 1)
        .collect();
    let shops_nearby = |&index: &usize| {
        let all = surroundings
            .shops
            .nearness
            .within(spots[index], Resemblance::NEARBY.value())
            .len();
        all.saturating_sub(examples[index].1.into()) as f64
    };
    let to_the_next = |&index: &usize| {
        let mut metres = surroundings.points.metres(spots[index], &spots);
        metres.swap_remove(index);
        metres.into_iter().min_by(f64::total_cmp)
    };
    let spacing = if are_starred {
        None
    } else {
        middle(described.par_iter().filter_map(to_the_next).collect())
    };
    let on_main_roads = || {
        model
            .features_at(&spots)
            .iter()
            .filter(|features| features.main_road().is_some())
            .count()
    };
    Habits {
        examples: examples.len(),
        are_starred,
        spacing: spacing.map(|metres| surroundings.points.map.network.space.length(metres)),
        shops_nearby: middle(described.iter().map(shops_nearby).collect()).unwrap_or(0.0) as usize,
        on_main_roads: surroundings.has_main_roads().then(on_main_roads),
    }
}

fn middle(mut values: Vec<f64>) -> Option<f64> {
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied()
}
