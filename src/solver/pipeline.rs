//! One scenario's stages in their order, from the index to the parts of an answer.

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
use super::lookalike::learning::FittedModel;
use super::lookalike::surroundings::Shops;
use super::people::stages::{Demand, PeopleStages};
use super::score::field::{FieldInputs, ScoreBasis};
use super::score::{WeighingStages, influence};
use super::setting::{Setting, SettingStages};
use super::wanted::Wanted;
use crate::answer::Findings;
use crate::answer::Learnt;
use crate::answer::Population;
use crate::answer::Scope;
use crate::answer::{Caveat, Explanation, Restrictions, Testing, Tuning, Weighed};
use crate::base::progress::Progress;
use crate::base::quantity::UnitSystem;
use crate::base::stage::Same;
use crate::engine::customers::Analysis;
use crate::engine::gtree::IndexError;
use crate::engine::search::Map;
use crate::solver::Cancelled;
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
    /// What is amiss with the question.
    pub caveats: Vec<Caveat>,
    demand: Option<Demand>,
    places: Weighed,
    fitted: Option<Same<FittedModel>>,
    limits: Restrictions,
}

impl Prepared<'_> {
    pub fn population(&self) -> Option<&Population> {
        self.demand.as_ref().map(|demand| &demand.population)
    }

    pub fn has_answer(&self) -> bool {
        !self.caveats.iter().any(Caveat::leaves_no_answer)
    }

    fn search_inputs(&self) -> SearchInputs<'_> {
        SearchInputs {
            setting: &self.setting,
            field: self.field.clone(),
            allowed: &self.allowed,
            population: self.population(),
            fitted: self.fitted.as_ref(),
        }
    }
}

/// What the search of one study gave. An [`Answer`](crate::answer::Answer) has a field for each.
pub struct Searched {
    pub scope: Scope,
    pub places: Weighed,
    pub stores: Stores,
    pub population: Option<Population>,
    pub learnt: Option<Learnt>,
    pub limits: Restrictions,
    pub found: Findings,
    pub why: Explanation,
    pub caveats: Vec<Caveat>,
}

impl Pipeline {
    /// One for the folds of a fair test.
    pub fn for_folds(&self) -> Self {
        let mut pipeline = Self {
            people: self.people.with_the_same_homes(),
            ..Self::default()
        };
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
        let (fitted, of_model) = if setting.question.needs_model() {
            let shops = match &shared.shops {
                Some(shops) => shops.clone(),
                None => self
                    .lookalike
                    .surroundings
                    .run(&setting, demand.as_ref(), progress)?,
            };
            let (fitted, caveats) = self.lookalike.learn(&setting, &shops);
            (Some(fitted), caveats)
        } else {
            Default::default()
        };
        let model = fitted.as_ref().map(|fitted| &fitted.learnt.model);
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
            fitted,
            limits,
            caveats,
        })
    }

    pub fn search(
        &mut self,
        study: &Study,
        shared: &Shared,
        wanted: Wanted,
        progress: &Progress,
    ) -> Result<Searched, IndexError> {
        let prepared = self.prepare(study, shared, wanted.units, progress)?;
        let Prepared {
            setting,
            places,
            limits,
            ..
        } = &prepared;
        let mut caveats = prepared.caveats.clone();
        if wanted.is_quoted {
            for caveat in caveats
                .iter_mut()
                .filter(|caveat| **caveat == Caveat::PushOutweighsPull)
            {
                *caveat = Caveat::QuotedPushOutweighsPull;
            }
        } else {
            caveats.extend(caveats::only_middle(setting, &places.tagged));
        }
        let (found, of_search) = self.find(&prepared, wanted, progress)?;
        caveats.extend(of_search);
        let adds_no_store = study.question.adds_no_store();
        if adds_no_store {
            caveats.retain(|caveat| !caveat.is_about_new_sites());
        }

        let why = if wanted.reasons && !adds_no_store {
            let pull = prepared
                .population()
                .and_then(|population| population.pull.as_ref());
            self.explaining
                .run(setting, &places.tagged, limits, pull, &found)
        } else {
            Explanation::default()
        };
        if let Some(analysis) = &shared.analysis
            && let Some(place) = wanted.groups_of.and_then(|key| setting.places().get(key))
        {
            influence::prepare_groups(analysis, place, progress)?;
        }
        Ok(Searched {
            scope: prepared.setting.scope,
            places: prepared.places,
            stores: prepared.setting.stores,
            population: prepared.demand.map(|demand| demand.population),
            learnt: prepared.fitted.map(|fitted| fitted.learnt.clone()),
            limits: prepared.limits,
            found,
            why,
            caveats,
        })
    }

    fn find(
        &mut self,
        prepared: &Prepared,
        wanted: Wanted,
        progress: &Progress,
    ) -> Result<(Findings, Vec<Caveat>), Cancelled> {
        if !prepared.has_answer() {
            return Ok(Default::default());
        }
        let search = prepared.search_inputs();
        let (found, mut caveats) = if prepared.caveats.contains(&Caveat::ReachPastTheMap) {
            // That makes the search long, and the note would come only after it.
            progress.within("Reach past the map", || {
                self.finding.run(&search, wanted, progress)
            })?
        } else {
            self.finding.run(&search, wanted, progress)?
        };
        let SearchInputs {
            setting,
            population,
            ..
        } = search;
        caveats.extend(caveats::beyond_the_places(setting, population, &found));
        caveats.extend(caveats::odd_sites(setting, &found));
        caveats.extend(caveats::at_the_edge(setting, population, &found));
        caveats.extend(caveats::of_lots(setting, &found));
        Ok((found, caveats))
    }

    /// The track record, and if that is wanted, what tuning proposes.
    pub fn track_record(
        &mut self,
        prepared: &Prepared,
        wanted: Wanted,
        progress: &Progress,
    ) -> Result<Testing, Cancelled> {
        self.testing.run(
            &prepared.search_inputs(),
            &prepared.places.tagged,
            prepared.demand.as_ref(),
            wanted,
            progress,
        )
    }

    /// What tuning proposes, with no search for a site.
    pub fn tuning(
        &mut self,
        study: &Study,
        shared: &Shared,
        progress: &Progress,
    ) -> Result<Option<Arc<Tuning>>, IndexError> {
        let prepared = self.prepare(study, shared, UnitSystem::default(), progress)?;
        if !prepared.has_answer() {
            return Ok(None);
        }
        let wanted = Wanted {
            tuning: true,
            ..Wanted::default()
        };
        Ok(self.track_record(&prepared, wanted, progress)?.tuning)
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
