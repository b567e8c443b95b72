//! The stages that concern people, in their order.
//!
//! ```text
//! homes → residents → crowd → market → the goal's surface, or the plan → each site's figures
//!                     stores ─┘
//! ```

use super::market::{MarketInputs, PullInputs};
use super::memory;
use super::residents::{CrowdInputs, ResidentInputs, Residents};
use crate::answer::{Caveat, Population};
use crate::base::progress::Progress;
use crate::base::quantity::{Length, Weight};
use crate::base::stage::{Same, Stage};
use crate::engine::goal::Goal;
use crate::engine::market::Crowd;
use crate::engine::market::Huff;
use crate::engine::network::FAR;
use crate::solver::score::field::ScoreBasis;
use crate::solver::setting::Setting;

/// The people on the map, with all that the later stages need of them.
#[derive(Clone)]
pub struct Demand {
    /// As the answer tells it.
    pub population: Population,
    /// The homes on the roads.
    pub residents: Same<Residents>,
    /// The same with a reach, even where the goal has none.
    pub counted: Same<Crowd>,
    /// What the market was made of.
    pub market: MarketInputs,
}

impl Demand {
    /// What makes the score, now that there are people.
    pub fn basis(&self, goal: Goal) -> ScoreBasis {
        match &self.population.pull {
            _ if goal.goes_by_people() => ScoreBasis::Market(Same::of(&self.population.market)),
            Some(pull) => ScoreBasis::TagsAndPeople(Same::of(pull)),
            None => ScoreBasis::Tags,
        }
    }
}

/// The rest follows from these.
impl PartialEq for Demand {
    fn eq(&self, other: &Self) -> bool {
        self.counted == other.counted && self.market == other.market
    }
}

/// The kept results.
#[derive(Default)]
pub struct PeopleStages {
    residents: Stage<ResidentInputs>,
    crowds: Stage<CrowdInputs>,
    market: Stage<MarketInputs>,
    pull: Stage<PullInputs>,
}

impl PeopleStages {
    /// Stages that begin with these ones' homes, which do not depend on the stores.
    pub fn with_the_same_homes(&self) -> Self {
        Self {
            residents: self.residents.clone(),
            crowds: self.crowds.clone(),
            ..Self::default()
        }
    }

    /// The people, if there are any on the map, and what is amiss with their homes.
    pub fn run(&mut self, setting: &Setting, progress: &Progress) -> (Option<Demand>, Vec<Caveat>) {
        let Some(homes) = setting.study.data.homes.as_ref() else {
            return (None, Vec::new());
        };
        let blend = homes.blend(setting.question.count.as_deref(), &setting.question.blend);
        let nouns: Vec<String> = blend
            .0
            .iter()
            .map(|&(count, _)| homes.nouns()[count].to_owned())
            .collect();
        let rings = setting
            .question
            .rings
            .iter()
            .map(|&ring| setting.map.network.converted(ring));
        let usual = setting.scope.counted_reach.map(|reach| reach / 2.0);
        let smallest_ring = rings
            .chain([usual])
            .min_by(Length::total_cmp)
            .unwrap_or(usual);
        let inputs = ResidentInputs::new(&setting.map, homes, blend, smallest_ring);
        let Ok(residents) = self.residents.try_get(inputs, progress);
        let mut caveats = residents.caveats.clone();
        let huff = &setting.question.people;
        if let Some(typed) = huff
            .halving
            .map(|halving| setting.map.network.converted(halving))
        {
            let least = setting
                .scope
                .counted_reach
                .map(|reach| reach / Huff::most_halvings(huff.elsewhere));
            caveats.extend((typed < least).then_some(Caveat::HalvingRaised(least)));
        }
        if residents.all.is_empty() {
            return (None, caveats);
        }
        match self.demand(setting, residents, &crate::base::wording::listed(&nouns)) {
            Ok(demand) => (Some(demand), caveats),
            Err(refusal) => {
                caveats.push(refusal);
                (None, caveats)
            }
        }
    }

    fn demand(
        &mut self,
        setting: &Setting,
        residents: Same<Residents>,
        noun: &str,
    ) -> Result<Demand, Caveat> {
        let Setting {
            map,
            question,
            scope,
            ..
        } = setting;
        let goal = question.goal;
        // A goal that goes by people may do without a reach. Merely counting them cannot.
        let reach = if goal.goes_by_people() && !goal.needs_reach() {
            scope.reach
        } else {
            Some(scope.counted_reach)
        };
        let mut crowd = |own_reach: Option<Length>| {
            self.crowds.get(CrowdInputs {
                map: map.clone(),
                residents: residents.clone(),
                reach: own_reach.map_or(FAR, |reach| map.network.ticks(reach)),
                is_for_heat: goal.goes_by_people() && own_reach == reach,
            })
        };
        let pull = match question.people.weight {
            Some(weight) if goal.goes_by_tags() && weight > Weight::ZERO => {
                let inputs = PullInputs {
                    crowd: crowd(scope.reach),
                    weight,
                };
                if !self.pull.has(&inputs) {
                    memory::check_pull(&inputs.crowd)?;
                }
                Some(self.pull.get(inputs).0)
            }
            _ => None,
        };
        let inputs = MarketInputs {
            crowd: crowd(reach),
            stores: Same::of(&setting.stores.all),
            allocation: goal.allocation(),
            settings: question.people,
        };
        if !self.market.has(&inputs) {
            memory::check_market(&inputs.crowd, &inputs.served_spots())?;
        }
        if goal.goes_by_people() {
            memory::check_plan(&inputs.crowd, sites_of_plan(setting))?;
        }
        let market = self.market.get(inputs.clone()).0;
        Ok(Demand {
            population: Population {
                homes: residents.homes,
                total: residents.total,
                noun: noun.to_owned(),
                doors: residents.doors.clone(),
                reach,
                before: market.value(),
                market,
                pull,
            },
            counted: crowd(Some(setting.scope.counted_reach)),
            residents,
            market: inputs,
        })
    }
}

/// How many sites a plan has to know the homes of, all at once.
fn sites_of_plan(
    Setting {
        study, question, ..
    }: &Setting,
) -> usize {
    if !question.plans() {
        0
    } else if question.plan.only_candidates {
        study.data.candidates.len()
    } else {
        question.plan.stores.unwrap_or(1)
    }
}
