//! One scenario's stages in their order, from the index to the answer.

use crate::answer::Stores;
use crate::engine::market::Market;
use std::sync::Arc;

use super::caveats;
use super::evidence::TestingStages;
use super::explain::ExplainingStages;
use super::finding::{FindingStages, SearchInputs};
use super::limits::LimitStages;
use super::limits::allowed::Allowed;
use super::lookalike::LookalikeStages;
use super::lookalike::learning::Lesson;
use super::lookalike::surroundings::Shops;
use super::people::stages::{Demand, PeopleStages};
use super::score::field::{FieldInputs, ScoreBasis};
use super::score::{WeighingStages, influence};
use super::setting::{Setting, SettingStages};
use super::wanted::Wanted;
use crate::answer::{Answer, Caveat, Explanation, Restrictions, Testing, Tuning, Weighed};
use crate::base::progress::Progress;
use crate::base::quantity::UnitSystem;
use crate::base::stage::Same;
use crate::engine::customers::Analysis;
use crate::engine::gtree::IndexError;
use crate::engine::market::Side;
use crate::engine::search::Map;
use crate::study::Study;

/// The results that every scenario shares.
#[derive(Clone)]
pub struct Shared {
    /// The roads and their index.
    pub map: Same<Map>,
    /// The customers' groups, if there are customers.
    pub analysis: Option<Arc<Analysis>>,
    /// In a fair test, the whole study's shops, which hiding own stores does not change.
    pub shops: Option<Shops>,
}

/// The kept results of one scenario.
#[derive(Default)]
pub struct Pipeline {
    setting: SettingStages,
    people: PeopleStages,
    weighing: WeighingStages,
    lookalike: LookalikeStages,
    limits: LimitStages,
    finding: FindingStages,
    testing: TestingStages,
    explaining: ExplainingStages,
}

/// All that comes before the search.
pub struct Prepared<'a> {
    /// The question on its map.
    pub setting: Setting<'a>,
    /// What makes the score.
    pub field: FieldInputs,
    /// Where a store may go.
    pub allowed: Same<Allowed>,
    demand: Option<Demand>,
    places: Weighed,
    lesson: Option<Same<Lesson>>,
    limits: Restrictions,
    caveats: Vec<Caveat>,
}

impl Pipeline {
    /// One for the folds of a fair test.
    pub fn for_folds() -> Self {
        let mut pipeline = Self::default();
        pipeline.testing.is_for_folds = true;
        pipeline
    }

    /// Each step takes the values of those before it, so they can run in no other order.
    pub fn prepare<'a>(
        &mut self,
        study: &'a Study,
        shared: &Shared,
        units: UnitSystem,
        progress: &Progress,
    ) -> Result<Prepared<'a>, IndexError> {
        let setting = self.setting.run(study, shared.map.clone(), units);
        let goal = setting.question.goal;
        let (demand, of_homes) = self.people.run(&setting, progress);
        let population = demand.as_ref().map(|demand| &demand.population);
        let (places, of_places) = self
            .weighing
            .run(&setting, shared.analysis.clone(), progress)?;
        let (lesson, of_model) = if setting.question.needs_model() {
            let shops = match &shared.shops {
                Some(shops) => shops.clone(),
                None => self
                    .lookalike
                    .surroundings
                    .run(&setting, demand.as_ref(), progress)?,
            };
            let (lesson, caveats) = self.lookalike.learn(&setting, &shops);
            (Some(lesson), caveats)
        } else {
            Default::default()
        };
        let model = lesson.as_ref().map(|lesson| &lesson.learnt.model);
        let (limits, allowed) = self.limits.run(&setting, &places.tagged, model);
        let of_people = caveats::of_people(&setting, population, &of_homes);
        let caveats = [
            setting.caveats.clone(),
            caveats::conversions(&setting),
            of_homes,
            of_places,
            caveats::of_tags(&setting, &places.tagged, population),
            of_people,
            of_model,
            allowed.caveats.clone(),
        ]
        .concat();

        let basis = match (model, &demand) {
            (Some(model), _) if goal.is_learnt() => ScoreBasis::Model(Same::of(model)),
            (_, Some(demand)) => demand.basis(goal),
            _ => ScoreBasis::Tags,
        };
        let field = FieldInputs::new(&setting.map, &places.tagged, basis);
        Ok(Prepared {
            setting,
            field,
            allowed,
            demand,
            places,
            lesson,
            limits,
            caveats,
        })
    }

    pub fn solve(
        &mut self,
        study: &Study,
        shared: &Shared,
        wanted: Wanted,
        progress: &Progress,
    ) -> Result<Answer, IndexError> {
        let Prepared {
            setting,
            field,
            allowed,
            demand,
            places,
            lesson,
            limits,
            mut caveats,
        } = self.prepare(study, shared, wanted.units, progress)?;
        let population = demand.as_ref().map(|demand| &demand.population);
        let has_answer = !caveats.iter().any(Caveat::leaves_no_answer);
        let search = SearchInputs {
            setting: &setting,
            field,
            allowed: &allowed,
            population,
            lesson: lesson.as_ref(),
        };
        let mut find = || self.finding.run(&search, wanted, progress);
        let (found, of_search) = if !has_answer {
            Default::default()
        } else if caveats.contains(&Caveat::ReachPastTheMap) {
            // That makes the search long, and the note would come only after it.
            progress.within("Reach past the map", find)?
        } else {
            find()?
        };
        caveats.extend(of_search);
        if has_answer {
            caveats.extend(caveats::beyond_the_places(&setting, population, &found));
            caveats.extend(caveats::odd_sites(&setting, &found));
            caveats.extend(caveats::at_the_edge(&setting, population, &found));
            caveats.extend(caveats::of_lots(&setting, &found));
        }

        let has_own_stores = setting.stores.of(Side::Own).next().is_some();
        let evidence = if has_answer && has_own_stores && wanted.record {
            self.testing
                .run(&search, &places.tagged, demand.as_ref(), wanted, progress)?
        } else {
            Testing::default()
        };
        let why = if wanted.reasons {
            let pull = population.and_then(|population| population.pull.as_ref());
            self.explaining
                .run(&setting, &places.tagged, &limits, pull, &found)
        } else {
            Explanation::default()
        };
        if let Some(analysis) = &shared.analysis
            && let Some(place) = wanted.groups_of.and_then(|key| setting.places().get(key))
        {
            influence::prepare_groups(analysis, place, progress)?;
        }

        Ok(Answer {
            study: study.clone(),
            goal: setting.question.goal,
            units: wanted.units,
            tour: setting.question.case_study,
            map: setting.map.0,
            scope: setting.scope,
            places,
            stores: setting.stores,
            population: demand.map(|demand| demand.population),
            closings: None,
            learnt: lesson.map(|lesson| lesson.learnt.clone()),
            limits,
            found,
            evidence,
            why,
            caveats,
            others: Vec::new(),
        })
    }

    /// What tuning proposes, with no search for a site.
    pub fn tuning(
        &mut self,
        study: &Study,
        shared: &Shared,
        progress: &Progress,
    ) -> Result<Option<Arc<Tuning>>, IndexError> {
        let prepared = self.prepare(study, shared, UnitSystem::default(), progress)?;
        if prepared.caveats.iter().any(Caveat::leaves_no_answer) {
            return Ok(None);
        }
        let wanted = Wanted {
            tuning: true,
            ..Wanted::default()
        };
        let Prepared { places, demand, .. } = &prepared;
        let search = SearchInputs {
            setting: &prepared.setting,
            field: prepared.field.clone(),
            allowed: &prepared.allowed,
            population: demand.as_ref().map(|demand| &demand.population),
            lesson: prepared.lesson.as_ref(),
        };
        Ok(self
            .testing
            .run(&search, &places.tagged, demand.as_ref(), wanted, progress)?
            .tuning)
    }

    /// The study's shops in their surroundings, whatever its goal. Only a model needs the people among those.
    pub fn shops(
        &mut self,
        study: &Study,
        is_for_a_model: bool,
        shared: &Shared,
        progress: &Progress,
    ) -> Result<Shops, IndexError> {
        let setting = self
            .setting
            .run(study, shared.map.clone(), UnitSystem::default());
        let demand = if is_for_a_model {
            self.people.run(&setting, progress).0
        } else {
            None
        };
        self.lookalike
            .surroundings
            .run(&setting, demand.as_ref(), progress)
    }

    /// The study's stores, and their market if there are people.
    pub fn market(
        &mut self,
        study: &Study,
        shared: &Shared,
        progress: &Progress,
    ) -> (Stores, Option<Same<Market>>) {
        let setting = self
            .setting
            .run(study, shared.map.clone(), UnitSystem::default());
        let (demand, _) = self.people.run(&setting, progress);
        (
            setting.stores,
            demand.map(|demand| Same::of(&demand.population.market)),
        )
    }

    /// Makes the next whole heat quick, if it is of the same places.
    pub fn get_ahead(&self) {
        self.finding.get_ahead();
    }
}
