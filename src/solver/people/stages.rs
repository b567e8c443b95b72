//! The stages that concern people, in their order.
//!
//! ```text
//! homes → residents → crowd → market → the goal's surface, or the plan → each site's figures
//!                     stores ─┘
//! ```

use std::sync::Arc;

use super::market::{FigureInputs, MarketInputs, PullInputs};
use super::residents::{CrowdInputs, ResidentInputs, Residents};
use super::stores::StoreInputs;
use crate::answer::{Answer, ExistingStore, Location, Population};
use crate::base::quantity::{Length, TravelTime, Unit, Weight};
use crate::base::stage::{Same, Stage};
use crate::engine::market::{Crowd, Goal};
use crate::engine::network::{FAR, Network};
use crate::engine::search::Map;
use crate::solver::grouping::Grouping;
use crate::study::{Places, Question, Warning};

/// How far people usually go to a store. A map in its own units has no such length.
pub fn usual_reach(network: &Network, question: &Question) -> Option<Length> {
    match (network.unit, question.rules.travel.on_foot()) {
        (Unit::File, _) => None,
        (Unit::Seconds, _) => Some(Length::Time(TravelTime(600.0))),
        (Unit::Metres, true) => Some(Length::metres(800.0)),
        (Unit::Metres, false) => Some(Length::metres(5000.0)),
    }
}

/// What the later stages need of the people.
#[derive(Clone, PartialEq)]
pub struct Settled {
    /// The homes on the roads.
    pub residents: Same<Residents>,
    /// The same with a reach, even where the goal has none.
    pub counted: Same<Crowd>,
    /// What the market was made of.
    pub market: MarketInputs,
}

/// The kept results.
#[derive(Default)]
pub struct PeopleStages {
    stores: Stage<StoreInputs>,
    residents: Stage<ResidentInputs>,
    crowds: Stage<CrowdInputs>,
    market: Stage<MarketInputs>,
    pull: Stage<PullInputs>,
    figures: Stage<FigureInputs>,
}

impl PeopleStages {
    /// The stores that exist, and a warning of those that are off the map.
    pub fn stores(
        &mut self,
        map: &Same<Map>,
        places: &Places,
        question: &Question,
        grouping: &Grouping,
    ) -> (Arc<Vec<ExistingStore>>, Option<Warning>) {
        let inputs = StoreInputs::new(map, places, question, grouping);
        let warning = inputs.warning(places);
        (self.stores.get(inputs).0, warning)
    }

    /// Adds the people to the answer, if there are any on the map.
    pub fn settle(&mut self, answer: &mut Answer, question: &Question) -> Option<Settled> {
        let map = Same::of(&answer.map);
        let network = &map.network;
        let counted_reach = answer
            .reach
            .or_else(|| usual_reach(network, question))
            .unwrap_or(answer.suggested_reach);
        let residents = self.residents.get(ResidentInputs::new(
            &map,
            answer.study.homes_in_force()?,
            counted_reach,
        ));
        answer.warnings.extend_from_slice(&residents.warnings);
        if residents.all.is_empty() {
            return None;
        }
        let mut crowd = |reach: Option<Length>| {
            let reach = reach.map_or(FAR, |reach| network.ticks(reach));
            self.crowds.get(CrowdInputs {
                map: map.clone(),
                residents: residents.clone(),
                reach,
            })
        };
        if let Some(weight) = question
            .people
            .weight
            .filter(|&weight| question.goal == Goal::Score && weight > Weight::ZERO)
        {
            answer.people_pull = Some(
                self.pull
                    .get(PullInputs {
                        crowd: crowd(answer.reach),
                        weight,
                    })
                    .0,
            );
        }
        let reach = if question.goal == Goal::Trips {
            answer.reach
        } else {
            Some(counted_reach)
        };
        let inputs = MarketInputs {
            crowd: crowd(reach),
            stores: Same::of(&answer.stores),
            goal: question.goal,
            settings: question.people,
        };
        let market = self.market.get(inputs.clone()).0;
        answer.population = Some(Population {
            homes: residents.homes,
            total: residents.total,
            reach,
            before: market.value(),
            market,
        });
        Some(Settled {
            counted: crowd(Some(counted_reach)),
            residents,
            market: inputs,
        })
    }

    /// Adds to each site and candidate what the people make of it.
    pub fn measure(&mut self, answer: &mut Answer) {
        let Some(population) = &answer.population else {
            return;
        };
        let together = if answer.plan.is_some() {
            answer.sites.len()
        } else {
            0
        };
        let lots = answer
            .candidates
            .iter_mut()
            .map(|rated| &mut rated.location);
        let locations: Vec<&mut Location> = answer.sites.iter_mut().chain(lots).collect();
        let figures = self.figures.get(FigureInputs {
            market: Same::of(&population.market),
            stores: Same::of(&answer.stores),
            spots: locations.iter().map(|location| location.spot).collect(),
            together,
        });
        for (location, figures) in locations.into_iter().zip(figures.iter()) {
            location.figures = Some(figures.clone());
        }
    }
}
