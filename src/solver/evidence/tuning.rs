//! Tuning to the own stores: which reaches are offered, and what the choice means for the question.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::record::RecordInputs;
use crate::answer::{Record, TaggedPlace, TaggedPlaces, TunedGroup, Tuning};
use crate::base::progress::{Cancelled, Progress};
use crate::base::quantity::{Length, UnitSystem, Weight};
use crate::base::stage::{Replaced, Same, StageInputs};
use crate::engine::evidence::{TunedPlace, Tuner, best_held_out};
use crate::engine::market::Crowd;
use crate::engine::network::Ticks;
use crate::solver::grouping::Grouping;
use crate::solver::people::market::MarketInputs;
use crate::solver::people::stages::Demand;
use crate::solver::score::field::ScoreBasis;
use crate::study::{Groups, PlaceKey, Selector};

/// The reaches that are tried under the paper's score, as multiples of the automatic one.
const SCORE_REACHES: [f64; 6] = [0.25, 0.5, 1.0, 2.0, 4.0, 8.0];
/// Those under another goal, as multiples of its present reach.
const GOAL_REACHES: [f64; 5] = [0.125, 0.25, 0.5, 1.0, 2.0];

/// What tuning depends on.
#[derive(PartialEq)]
pub struct TuningInputs {
    /// The question as it stands.
    pub record: RecordInputs,
    /// How it fares.
    pub before: Same<Record>,
    /// Its reach.
    pub reach: Option<Length>,
    /// The automatic one.
    pub automatic_reach: Length,
    /// The places whose weights are tuned.
    pub tagged: Same<TaggedPlaces>,
    /// Their groups' rules.
    pub groups: Groups,
    /// Their groups' members.
    pub grouping: Same<Grouping>,
    /// The people, if there are any.
    pub people: Option<Demand>,
    /// The same homes will be tuned for again, so their crowds are worth the memory.
    pub keeps_crowds: bool,
}

/// What came of tuning.
pub struct Tuned {
    /// `None` where there is nothing to compare the stores with.
    pub tuning: Option<Arc<Tuning>>,
    /// The homes, with the reaches that were tried.
    crowds: Vec<Same<Crowd>>,
}

impl StageInputs for TuningInputs {
    type Output = Tuned;
    type Error = Cancelled;

    fn work_out(
        &self,
        replaced: Replaced<Self>,
        progress: &Progress,
    ) -> Result<Self::Output, Cancelled> {
        progress.begin("Tuning to your stores", 0)?;
        let mut crowds = replaced
            .map(|(_, earlier)| earlier.crowds.clone())
            .unwrap_or_default();
        let tuning = match &self.people {
            Some(people) if matches!(self.record.field.basis, ScoreBasis::Market(_)) => {
                self.of_goal(people, &mut crowds, progress)
            }
            _ => self.of_score(progress),
        };
        Ok(Tuned {
            tuning: tuning?.map(Arc::new),
            crowds,
        })
    }
}

impl TuningInputs {
    fn ticks(&self, length: Length) -> Ticks {
        self.record.field.map.network.ticks(length)
    }

    fn crowd(&self, people: &Demand, reach: Length) -> Crowd {
        Crowd::for_spots(
            &self.record.field.map,
            people.residents.all.clone(),
            self.ticks(reach),
        )
    }

    fn kept_crowd(
        &self,
        people: &Demand,
        reach: Length,
        kept: &mut Vec<Same<Crowd>>,
    ) -> Same<Crowd> {
        kept.retain(|crowd| Arc::ptr_eq(&crowd.residents, &people.residents.all));
        if let Some(known) = kept.iter().find(|crowd| crowd.reach == self.ticks(reach)) {
            return known.clone();
        }
        let crowd = Same(Arc::new(self.crowd(people, reach)));
        if self.keeps_crowds {
            kept.push(crowd.clone());
        }
        crowd
    }

    /// What each own store beats as the question stands, in the trial's order.
    fn beats_before(&self) -> Vec<f64> {
        let by_key: FxHashMap<PlaceKey, f64> = self.before.stores.iter().copied().collect();
        self.record
            .own()
            .map(|(_, existing)| by_key[&existing.key])
            .collect()
    }

    /// Such a goal has no weights, so only the reach is chosen.
    fn of_goal(
        &self,
        people: &Demand,
        crowds: &mut Vec<Same<Crowd>>,
        progress: &Progress,
    ) -> Result<Option<Tuning>, Cancelled> {
        let reaches = ladder(
            self.record.field.map.network.length(people.counted.reach),
            &GOAL_REACHES,
        );
        let mut beats = Vec::new();
        for &reach in &reaches {
            progress.begin("Tuning to your stores", reaches.len())?;
            progress.advance(beats.len())?;
            if self.ticks(reach) == people.market.crowd.reach {
                beats.push(self.beats_before());
                continue;
            }
            let inputs = MarketInputs {
                crowd: self.kept_crowd(people, reach, crowds),
                ..people.market.clone()
            };
            let Some(tried) = self
                .record
                .of_market(&inputs.market(None), None, progress)?
            else {
                return Ok(None);
            };
            beats.push(tried.beats);
        }
        let (best, held_out) = best_held_out(&beats);
        Ok(Some(Tuning {
            reach: (self.reach, reaches[best]),
            groups: Vec::new(),
            people_weight: None,
            before: self.before.summary,
            held_out,
        }))
    }

    fn of_score(&self, progress: &Progress) -> Result<Option<Tuning>, Cancelled> {
        let reaches = ladder(self.automatic_reach, &SCORE_REACHES);
        let crowd = self
            .people
            .as_ref()
            .zip(reaches.last())
            .map(|(people, &reach)| self.crowd(people, reach));
        let Some(trial) = self.record.trial(crowd.as_ref()) else {
            return Ok(None);
        };
        // Groups are numbered as their places come in the file, so tuning gets them by name, and the places by spot.
        let mut groups: Vec<usize> = (0..self.grouping.selectors.len()).collect();
        groups.sort_by_cached_key(|&group| self.grouping.selectors[group].to_string());
        let mut ranks = vec![0; groups.len()];
        for (&group, rank) in groups.iter().zip(0..) {
            ranks[group] = rank;
        }
        let own: FxHashMap<PlaceKey, usize> = self
            .record
            .own()
            .enumerate()
            .map(|(store, (_, existing))| (existing.key, store))
            .collect();
        let mut places: Vec<TunedPlace> = self
            .tagged
            .iter()
            .map(|place| self.tuned_place(place, &ranks, &own))
            .collect();
        places.sort_by_key(|place| (place.term.spot, place.group, place.gap));
        let ticks: Vec<Ticks> = reaches.iter().map(|&reach| self.ticks(reach)).collect();
        let (settings, held_out) = Tuner::new(
            &trial,
            &self.record.field.map,
            &places,
            crowd.as_ref(),
            &ticks,
        )
        .tune(progress)?;
        let people_weight = |people: &Demand| {
            (
                people.market.settings.weight.unwrap_or_default(),
                Weight(settings.people_weight),
            )
        };
        Ok(Some(Tuning {
            reach: (self.reach, reaches[settings.reach]),
            groups: settings
                .factors
                .iter()
                .map(|&(group, factor)| {
                    self.tuned_group(&self.grouping.selectors[groups[group as usize]], factor)
                })
                .collect(),
            people_weight: self.people.as_ref().map(people_weight),
            before: self.before.summary,
            held_out,
        }))
    }

    fn tuned_place(
        &self,
        place: &TaggedPlace,
        ranks: &[u32],
        own: &FxHashMap<PlaceKey, usize>,
    ) -> TunedPlace {
        let mut groups = self.groups.iter().enumerate();
        TunedPlace {
            term: place.term(),
            has_own_reach: groups.any(|(index, group)| {
                group.rules.reach.is_some() && self.grouping.has(index, place.key)
            }),
            gap: if place.far_from_road {
                self.ticks(place.snap.gap)
            } else {
                0
            },
            group: ranks[self.grouping.weighed_with[place.group as usize] as usize],
            store: own.get(&place.key).copied(),
        }
    }

    fn tuned_group(&self, selector: &Selector, factor: f64) -> TunedGroup {
        let before = self.groups.rules(selector).weight.unwrap_or(Weight::ONE);
        TunedGroup {
            selector: selector.clone(),
            name: selector.name(),
            before,
            after: Weight((before.0 * factor).min(Weight::MOST.0)),
        }
    }
}

/// Round multiples of a reach, rising.
fn ladder(reach: Length, multiples: &[f64]) -> Vec<Length> {
    let mut reaches: Vec<Length> = multiples
        .iter()
        .map(|multiple| UnitSystem::Metric.rounded(reach.map(|reach| reach * multiple)))
        .collect();
    reaches.dedup();
    reaches
}
