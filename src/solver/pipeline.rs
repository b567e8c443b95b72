//! One scenario's row of stages, from the index to the answer.

use std::sync::Arc;
use std::time::Instant;

use rustc_hash::FxHashSet;

use super::blank::{blank_answer, chain_of};
use super::candidates::CandidateInputs;
use super::evidence::record::RecordInputs;
use super::evidence::tuning::TuningInputs;
use super::explain::naming::NamingInputs;
use super::explain::reasons::ReasonInputs;
use super::explain::stability::StabilityInputs;
use super::explain::typical::{SampleInputs, TypicalInputs};
use super::grouping::{Grouping, GroupingInputs};
use super::limits::allowed::{Allowed, AllowedInputs};
use super::limits::keep_away::KeepAwayInputs;
use super::people::plan::PlanInputs;
use super::people::stages::{PeopleStages, Settled};
use super::score::field::FieldInputs;
use super::score::group_rules;
use super::score::heat::HeatInputs;
use super::score::influence::{self, Basis, InfluenceInputs};
use super::score::snapping::{Snapped, SnappingInputs};
use super::score::thresholds::ThresholdInputs;
use super::sites::{Guide, SiteInputs};
use super::spread::SpreadInputs;
use super::wanted::Wanted;
use super::{road_report, warnings};
use crate::answer::{Answer, Location};
use crate::base::progress::{Cancelled, Progress};
use crate::base::quantity::{Length, Score};
use crate::base::stage::{Same, Stage};
use crate::engine::customers::Analysis;
use crate::engine::market::{Goal, Side};
use crate::engine::search::Map;
use crate::study::{PlaceKey, Question, Role, Study};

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
    snapped: Stage<SnappingInputs>,
    spread: Stage<SpreadInputs>,
    grouping: Stage<GroupingInputs>,
    keep_away: Stage<KeepAwayInputs>,
    names: Stage<NamingInputs>,
    samples: Stage<SampleInputs>,
    typical: Stage<TypicalInputs>,

    influences: Stage<InfluenceInputs>,
    thresholds: Stage<ThresholdInputs>,
    allowed: Stage<AllowedInputs>,
    field: Stage<FieldInputs>,
    heat: Stage<HeatInputs>,
    sites: Stage<SiteInputs>,
    candidates: Stage<CandidateInputs>,
    stability: Stage<StabilityInputs>,
    reasons: Stage<ReasonInputs>,
    people: PeopleStages,
    plan: Stage<PlanInputs>,
    record: Stage<RecordInputs>,
    tuning: Stage<TuningInputs>,
}

/// What the earlier stages hand to the track record.
struct Tried {
    allowed: Same<Allowed>,
    grouping: Same<Grouping>,
    people: Option<Settled>,
    automatic_reach: Length,
}

impl Pipeline {
    pub fn solve(
        &mut self,
        study: &Study,
        shared: &Shared,
        wanted: Wanted,
        progress: &Progress,
    ) -> Result<Answer, Cancelled> {
        let question = study.question.in_force();
        let places = &study.data.places;
        let map = shared.map.clone();
        let snapped = self.snapped.get(SnappingInputs {
            map: map.clone(),
            places: places.clone(),
            tags: question.tags_in_force(),
        });
        let grouping = self.grouping.get(GroupingInputs::new(places, &question));
        let (stores, stray_stores) = self.people.stores(&map, places, &question, &grouping);
        let spread = self
            .spread
            .get(SpreadInputs::new(&map, places, &snapped.places, &stores));

        let mut answer = blank_answer(study, &question, &map, &spread, wanted.units);
        answer.stores = stores;
        answer.analysis = shared.analysis.clone();
        answer.own_chain = chain_of(
            answer.stores_of(Side::Own).map(|store| store.key),
            &grouping,
        );
        answer
            .warnings
            .extend(road_report::warnings(&map.network, &question.rules));
        answer
            .warnings
            .extend(snapped.warnings(places, wanted.units).chain(stray_stores));
        answer
            .warnings
            .extend(warnings::conversions(&question, &answer));

        let people = self.people.settle(&mut answer, &question);
        self.weigh(&mut answer, &question, &snapped, &grouping, progress)?;
        answer
            .warnings
            .extend(warnings::only_middle(&question, &answer, spread.radius));
        answer.warnings.extend(warnings::people(&question, &answer));
        let allowed = self.limit(&mut answer, &question, &grouping);
        if !answer
            .warnings
            .iter()
            .any(|warning| warning.kind.leaves_no_answer())
        {
            self.search(&mut answer, &question, &allowed, wanted, progress)?;
            self.people.measure(&mut answer);
            self.name(&mut answer);
            answer
                .warnings
                .extend(warnings::people_beyond_places(&answer));
            answer.warnings.extend(warnings::odd_sites(&answer));
            if wanted.record && answer.stores_of(Side::Own).next().is_some() {
                let tried = Tried {
                    allowed,
                    grouping,
                    people,
                    automatic_reach: spread.automatic_reach(),
                };
                self.try_on_stores(&mut answer, &question, tried, wanted, progress)?;
            }
        }
        if wanted.reasons {
            self.explain(&mut answer);
        }
        if let Some(key) = wanted.groups_of {
            influence::prepare_groups(&answer, key, progress)?;
        }
        Ok(answer)
    }

    /// Makes the next whole heat quick, if it is of the same places.
    pub fn get_ahead(&self) {
        if let Some((heated, field)) = self.heat.latest().zip(self.field.latest()) {
            heated.get_ahead(field);
        }
    }

    /// Adds to the answer its track record, and if that is wanted, what tuning proposes.
    fn try_on_stores(
        &mut self,
        answer: &mut Answer,
        question: &Question,
        tried: Tried,
        wanted: Wanted,
        progress: &Progress,
    ) -> Result<(), Cancelled> {
        let counted = tried.people.as_ref().map(|people| people.counted.clone());
        let inputs = RecordInputs {
            field: FieldInputs::of(answer),
            allowed: tried.allowed,
            stores: Same::of(&answer.stores),
            counted,
        };
        if wanted.is_hurried && !self.record.has(&inputs) {
            answer.record = self
                .record
                .latest()
                .and_then(|record| Option::clone(record));
            answer.is_provisional = true;
            return Ok(());
        }
        answer.record = Option::clone(&self.record.try_get(inputs.clone(), progress)?.0);
        let Some(record) = answer.record.as_ref().filter(|_| wanted.tuning) else {
            return Ok(());
        };
        let inputs = TuningInputs {
            record: inputs,
            before: record.summary,
            reach: answer.reach,
            automatic_reach: tried.automatic_reach,
            tagged: Same::of(&answer.tagged),
            groups: question.groups.clone(),
            grouping: tried.grouping,
            people: tried.people,
        };
        if wanted.is_hurried && !self.tuning.has(&inputs) {
            answer.is_provisional = true;
        } else {
            answer.tuning = Option::clone(&self.tuning.try_get(inputs, progress)?.0);
        }
        Ok(())
    }

    /// Adds to the answer how much each place matters.
    fn weigh(
        &mut self,
        answer: &mut Answer,
        question: &Question,
        snapped: &Same<Snapped>,
        grouping: &Same<Grouping>,
        progress: &Progress,
    ) -> Result<(), Cancelled> {
        let study = &answer.study;
        answer.group_names = grouping.names.clone();
        answer.ruled_groups = group_rules::ruled(
            &question.groups,
            grouping,
            &study.data.places,
            &answer.map.network,
        );
        if question.goal != Goal::Score {
            let is_store = |key: &_| {
                answer
                    .stores
                    .binary_search_by_key(key, |store| store.key)
                    .is_ok()
            };
            let warnings =
                group_rules::warnings(&question.groups, grouping, &study.data.places, is_store);
            answer.warnings.extend(warnings);
            return Ok(());
        }

        let inputs = InfluenceInputs {
            snapped: snapped.clone(),
            places: study.data.places.clone(),
            tags: question.tags.clone(),
            basis: Basis::of(study, answer.analysis.as_ref()),
            groups: question.groups.clone(),
            grouping: grouping.clone(),
            map: Same::of(&answer.map),
            reach: answer.reach.map(|reach| answer.map.network.ticks(reach)),
        };
        let influences = self.influences.try_get(inputs, progress)?;
        answer.tagged = influences.tagged.clone();
        answer.references = snapped.references.clone();
        answer.warnings.extend_from_slice(&influences.warnings);
        answer
            .warnings
            .extend(warnings::unused_evidence(study).filter(|_| question.is_ordinary()));
        answer.warnings.extend(
            warnings::influences(&answer.tagged, question).filter(|_| answer.people_pull.is_none()),
        );
        if question.case_study.is_some() {
            let inputs = ThresholdInputs {
                map: Same::of(&answer.map),
                stores: snapped.places.clone(),
            };
            answer.thresholds = self.thresholds.try_get(inputs, progress)?.0;
        }
        Ok(())
    }

    /// Adds to the answer where a store may go.
    fn limit(
        &mut self,
        answer: &mut Answer,
        question: &Question,
        grouping: &Grouping,
    ) -> Same<Allowed> {
        let map = Same::of(&answer.map);
        let keep_away = self.keep_away.get(KeepAwayInputs::new(
            &map,
            &answer.study.data.places,
            &question.groups,
            grouping,
        ));
        answer.kept_away = keep_away.places.clone();
        answer.too_near = keep_away.too_near.clone();
        let negatives = answer
            .tagged
            .iter()
            .filter(|place| place.role == Role::Negative)
            .map(|place| place.key);
        let avoided: FxHashSet<PlaceKey> = negatives
            .chain(answer.kept_away.iter().map(|place| place.key))
            .collect();
        // "The nearest cafe" would mislead where only some cafes are avoided.
        let group_of = |key: PlaceKey| grouping.explained_by[key.index()];
        let group = avoided.iter().next().map(|&key| group_of(key));
        let is_whole = || {
            answer.study.data.places.iter().all(|(key, place)| {
                Some(group_of(key)) != group
                    || avoided.contains(&key)
                    || !answer.map.network.admits(place.position)
            })
        };
        answer.avoided_chain = chain_of(avoided.iter().copied(), grouping).filter(|_| is_whole());
        let allowed = self.allowed.get(AllowedInputs {
            map,
            areas: question.areas.clone(),
            classes: question.classes,
            keep_away,
        });
        answer.open_slots = allowed.open_slots.clone();
        answer.warnings.extend_from_slice(&allowed.warnings);
        allowed
    }

    fn name(&mut self, answer: &mut Answer) {
        let lots = answer
            .candidates
            .iter_mut()
            .map(|rated| &mut rated.location);
        let locations: Vec<&mut Location> = answer.sites.iter_mut().chain(lots).collect();
        let names = self.names.get(NamingInputs {
            map: Same::of(&answer.map),
            places: answer.study.data.places.clone(),
            backdrop: Same::of(&answer.study.data.backdrop),
            spots: locations.iter().map(|location| location.spot).collect(),
            focus: answer.focus,
            units: answer.units,
        });
        locations
            .into_iter()
            .zip(&names.sites)
            .for_each(|(location, name)| location.name.clone_from(name));
        for site in answer
            .sites
            .iter_mut()
            .filter(|_| answer.study.question.plan.only_candidates)
        {
            if let Some(lot) = answer
                .candidates
                .iter()
                .find(|lot| lot.location.spot == site.spot)
            {
                site.name = format!("{} ({})", lot.name, site.name);
            }
        }
        answer.town.clone_from(&names.town);
        answer.names_listed_towns = names.uses_list;
    }

    fn explain(&mut self, answer: &mut Answer) {
        let map = Same::of(&answer.map);
        let samples = self.samples.get(SampleInputs::new(&map, answer.focus));
        answer.typical_people_part = answer.people_pull.as_ref().map(|pull| {
            pull.surface.scores_at(&samples).into_iter().sum::<Score>()
                * (samples.len().max(1) as f64).recip()
        });
        let typical = self.typical.get(TypicalInputs {
            map,
            samples,
            places: answer.tagged.iter().map(|place| place.origin()).collect(),
        });
        answer.typical_distances = typical.distances(&answer.map, &answer.tagged);
        answer.reasons = self.reasons.get(ReasonInputs::of(answer)).0;
    }

    /// Adds to the answer where a store is best, or where several are.
    fn search(
        &mut self,
        answer: &mut Answer,
        question: &Question,
        allowed: &Same<Allowed>,
        wanted: Wanted,
        progress: &Progress,
    ) -> Result<(), Cancelled> {
        let field = self.field.get(FieldInputs::of(answer));
        if wanted.heat || question.how_sure {
            let heated = self
                .heat
                .get(HeatInputs::new(&field, &answer.study.data.evidence));
            answer.heat = Some(heated.heat.clone());
            answer.timings.heat = Some(field.time + heated.time);
        }
        let found = self.sites.get(SiteInputs {
            field: field.clone(),
            allowed: allowed.clone(),
            algorithm: question.algorithm,
            count: if question.plans() { 1 } else { question.top },
            spacing: answer.map.network.ticks(answer.spacing),
            guide: Guide::new(answer.heat.as_ref().filter(|_| !wanted.cold_search)),
        });
        answer.floor = found.floor;
        answer.surface = Some(field.surface.clone());
        answer.trace = found.trace.clone();
        answer.timings.search = field.time + found.time;

        let rated = self.candidates.get(CandidateInputs {
            field: field.clone(),
            allowed: allowed.clone(),
            lots: answer.study.candidates_in_force(),
            areas: question.areas.clone(),
            best: found.sites.first().map(|site| site.score),
        });
        answer.candidates = rated.candidates.clone();
        answer.warnings.extend(rated.warning.clone());

        let has_room = !found.sites.is_empty() || !question.plan.locked.is_empty();
        if let Some(inputs) = PlanInputs::new(answer, &question.plan, allowed)
            .filter(|_| question.plans() && has_room)
        {
            let started = Instant::now();
            inputs.answer(
                &mut self.plan,
                answer,
                question.plan.moved,
                !wanted.is_hurried,
                progress,
            )?;
            answer.timings.search += started.elapsed();
            return Ok(());
        }
        answer.sites = found.sites.clone();
        answer
            .warnings
            .extend(warnings::shortfall(question, answer, &allowed.blamed));
        if let Some((best, heat)) = answer
            .sites
            .first()
            .zip(answer.heat.as_ref())
            .filter(|_| question.how_sure)
        {
            let inputs = StabilityInputs {
                field,
                allowed: allowed.clone(),
                best: best.clone(),
                quantiles: heat.quantiles(),
            };
            answer.stability = Some(self.stability.get(inputs).0);
        }
        Ok(())
    }
}
