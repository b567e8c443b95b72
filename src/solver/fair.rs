//! The fair test of a question.
//!
//! Each fold is the study itself with some own stores deleted, put through a pipeline of its own.
//! So whatever a goal learns, tunes, keeps away from or is limited by, a hidden store has no part in it.

use std::sync::Arc;

use super::lookalike::surroundings::Shops;
use super::pipeline::{Pipeline, Prepared, Shared};
use super::score::field::ScoreBasis;
use super::wanted::Wanted;
use crate::answer::{ExistingStore, Fair, FairTest, HiddenStore, Stores};
use crate::base::progress::Progress;
use crate::base::quantity::{Distance, UnitSystem};
use crate::base::stage::Same;
use crate::engine::customers::Analysis;
use crate::engine::evidence::LEAST_STORES;
use crate::engine::evidence::fair::{self, Hiding};
use crate::engine::goal::Goal;
use crate::engine::gtree::IndexError;
use crate::engine::market::{Side, Surface};
use crate::engine::network::{FAR, Position, Spot};
use crate::engine::search::{Algorithm, Limits, Map};
use crate::solver::setting::Setting;
use crate::study::{Candidates, PlanSettings, Question, Scenarios, Selection, Study};

/// What a fair test depends on.
#[derive(PartialEq)]
struct FairInputs {
    /// Without all that has no bearing on it.
    study: Study,
    map: Same<Map>,
    analysis: Option<Same<Analysis>>,
    /// In the order that the folds go by.
    own: Vec<ExistingStore>,
    /// Each fold is tuned on the stores that it shows.
    tunes: bool,
}

/// The kept tests of one scenario: of its goal and of the model, for this question and the last.
#[derive(Default)]
pub struct FairTests(Vec<(FairInputs, Fair)>);

impl FairTests {
    const KEPT: usize = 4;

    /// The test of `goal` on the answer's stores, or `None` if it is hurried and the test is still to be made.
    pub fn get(
        &mut self,
        goal: Goal,
        setting: &Setting,
        (pipeline, shared): (&mut Pipeline, &Shared),
        wanted: Wanted,
        progress: &Progress,
    ) -> Result<Option<Fair>, IndexError> {
        let inputs = FairInputs::new(goal, setting, shared, wanted.tuning);
        if inputs.own.len() < LEAST_STORES {
            return Ok(Some(Fair::TooFewStores));
        }
        if let Some((_, fair)) = self.0.iter().find(|(known, _)| *known == inputs) {
            return Ok(Some(fair.clone()));
        }
        if wanted.is_hurried {
            return Ok(None);
        }
        let shops = pipeline.shops(
            setting.study,
            inputs.study.question.needs_model(),
            shared,
            progress,
        )?;
        let fair = if shops.keys.is_empty() {
            Fair::NoOtherShops
        } else {
            Fair::Told(Arc::new(inputs.test(
                pipeline.for_folds(),
                shared,
                shops,
                progress,
            )?))
        };
        if self.0.len() == Self::KEPT {
            self.0.remove(0);
        }
        self.0.push((inputs, fair.clone()));
        Ok(Some(fair))
    }
}

impl FairInputs {
    fn new(goal: Goal, setting: &Setting, shared: &Shared, wants_tuning: bool) -> Self {
        let mut study = Study {
            title: String::new(),
            selection: Selection::default(),
            scenarios: Scenarios::default(),
            ..setting.study.clone()
        };
        // Settings that were tuned on every store would flatter, so each fold has to find its own.
        let tunes = !goal.is_learnt() && (wants_tuning || study.held_out().is_some());
        study.untune();
        study.data.candidates = Candidates::default();
        study.question = Question {
            goal,
            plan: PlanSettings::default(),
            lot_conditions: Vec::new(),
            rings: Vec::new(),
            sales: None,
            top: 1,
            spacing: None,
            how_sure: false,
            algorithm: Algorithm::default(),
            ..study.question
        };
        study.question.lookalike.from_starred = false;
        Self {
            study,
            map: shared.map.clone(),
            analysis: shared.analysis.as_ref().map(Same::of),
            own: Stores::own_in_order(&setting.stores)
                .into_iter()
                .map(|(_, &store)| store)
                .collect(),
            tunes,
        }
    }

    fn test(
        &self,
        pipeline: Pipeline,
        shared: &Shared,
        shops: Shops,
        progress: &Progress,
    ) -> Result<FairTest, IndexError> {
        let near = fair::nearness(
            &self.map.network,
            self.study.question.rules.travel.on_foot(),
        );
        let mut hold_out = HoldOut {
            inputs: self,
            pipeline,
            shared: Shared {
                shops: Some(shops.clone()),
                ..shared.clone()
            },
            by_shops: shops.surroundings.by_counting_shops(),
            shops,
            near,
        };
        let mut stores = Vec::new();
        for (done, fold) in fair::folds(self.own.len()).into_iter().enumerate() {
            let hidden: Vec<ExistingStore> = fold.iter().map(|&store| self.own[store]).collect();
            let part = format!("Fair test, {} of {}", done + 1, fair::FOLDS);
            stores.extend(progress.within(part, || hold_out.find_hidden(&hidden, progress))?);
        }
        Ok(FairTest::new(self.study.question.goal, stores, near))
    }
}

/// What the folds of one test share.
struct HoldOut<'a> {
    inputs: &'a FairInputs,
    pipeline: Pipeline,
    shared: Shared,
    shops: Shops,
    /// Each point's value by the plainest rule.
    by_shops: Vec<f32>,
    near: Distance,
}

impl HoldOut<'_> {
    /// How some stores fare in a study that lacks them.
    fn find_hidden(
        &mut self,
        hidden: &[ExistingStore],
        progress: &Progress,
    ) -> Result<Vec<HiddenStore>, IndexError> {
        let study = self.without(hidden, progress)?;
        progress.begin("Finding the hidden stores", 0)?;
        let prepared =
            self.pipeline
                .prepare(&study, &self.shared, UnitSystem::default(), progress)?;
        progress.check()?;

        let shops = &self.shops;
        let shown: Vec<Position> = prepared
            .setting
            .stores
            .of(Side::Own)
            .map(|store| store.position)
            .collect();
        let doors: Vec<Position> = hidden.iter().map(|store| store.position).collect();
        let hiding = Hiding {
            points: &shops.surroundings.points,
            shown: &shown,
            hidden: &doors,
            near: self.near,
        };
        let surface = prepared.field.surface(|| 1.0, None);
        progress.check()?;
        // The plainest rule has the same areas to search in, and no help from the model.
        let plain_limits = Limits {
            only: None,
            ..prepared.allowed.limits.clone()
        };
        let (found, found_by_shops) = rayon::join(
            || match &surface {
                Surface::Learnt(likeness) => {
                    hiding.found(&likeness.values, &prepared.allowed.limits)
                }
                exact => hiding.found(
                    &hiding.points.values_of(&exact.heat()),
                    &prepared.allowed.limits,
                ),
            },
            || hiding.found(&self.by_shops, &plain_limits),
        );
        progress.check()?;
        let beats = shops_beaten(&prepared, &surface, hidden, shops);
        let mut stores = Vec::new();
        for (index, store) in hidden.iter().enumerate() {
            stores.push(HiddenStore {
                key: store.key,
                position: store.position,
                is_found: found[index],
                is_found_by_shops: found_by_shops[index],
                beats_shops: beats[index],
            });
        }
        Ok(stores)
    }

    /// The study with some stores deleted, and if that is asked for, tuned on the rest.
    fn without(
        &mut self,
        hidden: &[ExistingStore],
        progress: &Progress,
    ) -> Result<Study, IndexError> {
        let mut study = self.inputs.study.clone();
        for store in hidden {
            study.data.places.remove(store.key);
        }
        if self.inputs.tunes
            && let Some(tuning) = self.pipeline.tuning(&study, &self.shared, progress)?
        {
            tuning.apply(&mut study);
        }
        Ok(study)
    }
}

/// For each hidden store, the share of the other shops whose site its own beats. No shop counts itself.
fn shops_beaten(
    prepared: &Prepared,
    surface: &Surface,
    hidden: &[ExistingStore],
    shops: &Shops,
) -> Vec<f64> {
    let ratings = |spots: &[Spot]| -> Vec<f64> {
        surface
            .scores_at(spots)
            .iter()
            .map(|score| -score.0)
            .collect()
    };
    let of_stores = ratings(
        &hidden
            .iter()
            .map(|existing| existing.store.spot)
            .collect::<Vec<_>>(),
    );
    if let ScoreBasis::Model(model) = &prepared.field.basis {
        return fair::shares_beaten(&of_stores, &model.values_of_shops());
    }
    let spots: Vec<Spot> = shops
        .surroundings
        .shops
        .nearness
        .doorways
        .iter()
        .map(|shop| shop.spot)
        .collect();
    let mut of_shops = ratings(&spots);
    let Prepared { setting, field, .. } = prepared;
    for (rating, key) in of_shops.iter_mut().zip(&shops.keys) {
        if let Ok(index) = field.terms.binary_search_by_key(key, |term| term.0) {
            // Without itself, it is as if its own term were out of reach. With no reach that term is 0 as it is.
            let term = field.terms[index].1;
            if term.reach < FAR {
                *rating -= (term.influence * setting.map.network.length(term.reach)).0;
            }
        }
    }
    if let ScoreBasis::Market(market) = &field.basis
        && market.pulls_add_up()
    {
        let before = market.value().unwrap_or_default();
        for (rating, key) in of_shops.iter_mut().zip(&shops.keys) {
            if let Ok(rival) = setting.stores.binary_search_by_key(key, |store| store.key) {
                *rating = before + market.gain_in_place_of(rival);
            }
        }
    }
    fair::shares_beaten(&of_stores, &of_shops)
}
