//! One scenario's stages in their order, from the index to the answer.

use std::sync::Arc;

use super::caveats;
use super::evidence::TestingStages;
use super::explain::ExplainingStages;
use super::finding::{FindingStages, SearchInputs};
use super::limits::LimitStages;
use super::people::stages::PeopleStages;
use super::score::field::{FieldInputs, PeopleRole};
use super::score::{WeighingStages, influence};
use super::setting::SettingStages;
use super::wanted::Wanted;
use crate::answer::{Answer, Caveat, Explanation, Testing};
use crate::base::progress::{Cancelled, Progress};
use crate::base::stage::Same;
use crate::engine::customers::Analysis;
use crate::engine::market::Side;
use crate::engine::search::Map;
use crate::study::Study;

/// The results that every scenario shares.
pub struct Shared {
    /// The roads and their index.
    pub map: Same<Map>,
    /// The customers' groups, if there are customers.
    pub analysis: Option<Arc<Analysis>>,
}

/// The kept results of one scenario.
#[derive(Default)]
pub struct Pipeline {
    setting: SettingStages,
    people: PeopleStages,
    weighing: WeighingStages,
    limits: LimitStages,
    finding: FindingStages,
    testing: TestingStages,
    explaining: ExplainingStages,
}

impl Pipeline {
    /// Each step takes the values of those before it, so they can run in no other order.
    pub fn solve(
        &mut self,
        study: &Study,
        shared: &Shared,
        wanted: Wanted,
        progress: &Progress,
    ) -> Result<Answer, Cancelled> {
        let setting = self.setting.run(study, shared.map.clone(), wanted.units);
        let goal = setting.question.goal;
        let (demand, of_people) = self.people.run(&setting);
        let population = demand.as_ref().map(|demand| &demand.population);
        let (places, of_places) = self
            .weighing
            .run(&setting, shared.analysis.clone(), progress)?;
        let (limits, allowed) = self.limits.run(&setting, &places.tagged);
        let mut caveats = [
            setting.caveats.clone(),
            caveats::conversions(&setting),
            of_people,
            of_places,
            caveats::of_tags(&setting, &places.tagged, population),
            caveats::of_people(&setting, population),
            allowed.caveats.clone(),
        ]
        .concat();

        // A question that cannot be answered is no error: its answer has only the caveats that say
        // why.
        let has_answer = !caveats.iter().any(Caveat::leaves_no_answer);
        let role = demand
            .as_ref()
            .map_or(PeopleRole::None, |demand| demand.role(goal));
        let search = SearchInputs {
            setting: &setting,
            field: FieldInputs::new(&setting.map, &places.tagged, role),
            allowed: &allowed,
            population,
        };
        let (found, of_search) = if has_answer {
            self.finding.run(&search, wanted, progress)?
        } else {
            Default::default()
        };
        caveats.extend(of_search);
        if has_answer {
            caveats.extend(caveats::beyond_the_places(&setting, population, &found));
            caveats.extend(caveats::odd_sites(&setting, &found));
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
            goal,
            units: wanted.units,
            tour: setting.question.case_study,
            map: setting.map.0,
            scope: setting.scope,
            places,
            stores: setting.stores,
            population: demand.map(|demand| demand.population),
            limits,
            found,
            evidence,
            why,
            caveats,
            others: Vec::new(),
        })
    }

    /// Makes the next whole heat quick, if it is of the same places.
    pub fn get_ahead(&self) {
        self.finding.get_ahead();
    }
}
