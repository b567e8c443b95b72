//! From a study to its answer, by a row of [`Stage`]s. Each is kept until its inputs change.
//!
//! ```text
//! roads → index → snapped places → influences → field → heat → sites → names → reasons
//!                  groups, customers ─┘          allowed roads ─┘
//! ```

mod allowed;
mod candidates;
mod field;
mod group_rules;
mod grouping;
mod heat;
mod index;
mod influence;
mod keep_away;
mod naming;
mod reasons;
mod road_report;
mod sites;
mod snapping;
mod spread;
mod stability;
#[cfg(test)]
pub mod tests;
mod thresholds;
mod typical;
mod warnings;

use std::sync::Arc;

use crate::answer::{Answer, Location, TaggedPlaces, Timings};
use crate::gtree::IndexError;
use crate::progress::{Cancelled, Progress};
use crate::quantity::{Length, UnitSystem, Weight};
use crate::search::Map;
use crate::stage::{Same, Stage};
use crate::study::{PlaceKey, Question, Reach, Role, Study};
use allowed::{Allowed, AllowedInputs};
use candidates::CandidateInputs;
use field::FieldInputs;
use grouping::{Grouping, GroupingInputs};
use heat::HeatInputs;
use index::IndexInputs;
use influence::{AnalysisInputs, Basis, InfluenceInputs};
use keep_away::KeepAwayInputs;
use naming::NamingInputs;
use reasons::ReasonInputs;
use sites::{Guide, SiteInputs};
use snapping::{Snapped, SnappingInputs};
use spread::{Spread, SpreadInputs};
use stability::StabilityInputs;
use thresholds::ThresholdInputs;
use typical::{SampleInputs, TypicalInputs};

/// What to work out beside the sites.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Wanted {
    /// The score of every road.
    pub heat: bool,
    /// The reasons of the sites in focus.
    pub reasons: bool,
    /// The search takes no help from the heat, so that its time stands alone.
    pub cold_search: bool,
    /// A place whose customer groups are to be shown.
    pub groups_of: Option<PlaceKey>,
    /// How the answer and its warnings show lengths.
    pub units: UnitSystem,
}

impl Wanted {
    /// All that a picture needs.
    pub const ALL: Self = Self {
        heat: true,
        reasons: true,
        cold_search: false,
        groups_of: None,
        units: UnitSystem::Metric,
    };
}

/// The inputs of the stages that can take seconds. Work on one study is of use to another if these are equal.
#[derive(PartialEq)]
pub struct LongWork(IndexInputs, Option<AnalysisInputs>, bool);

impl LongWork {
    pub fn of(study: &Study) -> Self {
        Self(
            IndexInputs::of(study),
            AnalysisInputs::of(study),
            study.question.case_study.is_some(),
        )
    }
}

/// Answers studies, and keeps from one to the next whatever an edit left alone.
#[derive(Default)]
pub struct Solver {
    index: Stage<IndexInputs>,
    snapped: Stage<SnappingInputs>,
    spread: Stage<SpreadInputs>,
    grouping: Stage<GroupingInputs>,
    keep_away: Stage<KeepAwayInputs>,
    names: Stage<NamingInputs>,
    samples: Stage<SampleInputs>,
    typical: Stage<TypicalInputs>,
    analysis: Stage<AnalysisInputs>,
    influences: Stage<InfluenceInputs>,
    thresholds: Stage<ThresholdInputs>,
    allowed: Stage<AllowedInputs>,
    field: Stage<FieldInputs>,
    heat: Stage<HeatInputs>,
    sites: Stage<SiteInputs>,
    candidates: Stage<CandidateInputs>,
    stability: Stage<StabilityInputs>,
    reasons: Stage<ReasonInputs>,
}

impl Solver {
    /// The study's roads with their index.
    pub fn map(&mut self, study: &Study, progress: &Progress) -> Result<Same<Map>, IndexError> {
        self.index.try_get(IndexInputs::of(study), progress)
    }

    pub fn solve(
        &mut self,
        study: &Study,
        wanted: Wanted,
        progress: &Progress,
    ) -> Result<Answer, IndexError> {
        let question = study.question.in_force();
        let map = self.map(study, progress)?;
        let snapped = self.snapped.get(SnappingInputs {
            map: map.clone(),
            places: study.data.places.clone(),
            tags: question.tags.clone(),
        });
        let spread = self.spread.get(SpreadInputs {
            map: map.clone(),
            doors: snapped
                .places
                .iter()
                .filter_map(|place| {
                    Some((study.data.places.get(place.key)?.position, place.snap.gap))
                })
                .collect(),
        });
        let grouping = self
            .grouping
            .get(GroupingInputs::new(&study.data.places, &question));
        let mut answer = blank_answer(study, &question, &map, &spread, wanted.units);
        answer
            .warnings
            .extend(road_report::warnings(&map.network, &question.rules));
        answer
            .warnings
            .extend(snapped.warnings(&study.data.places, wanted.units));
        answer
            .warnings
            .extend(warnings::conversions(&question, &answer));

        self.weigh(&mut answer, &question, &snapped, &grouping, progress)?;
        answer
            .warnings
            .extend(warnings::only_middle(&question, &answer, spread.radius));
        let allowed = self.limit(&mut answer, &question, &grouping);
        if answer.tagged.total > Weight::ZERO {
            self.search(&mut answer, &question, allowed, wanted);
            self.name(&mut answer);
        }
        if wanted.reasons {
            self.explain(&mut answer);
        }
        if let Some(key) = wanted.groups_of {
            influence::prepare_groups(&answer, key, progress)?;
        }
        Ok(answer)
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
        answer.analysis = AnalysisInputs::of(study).map(|inputs| self.analysis.get(inputs).0);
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
        answer.group_names = grouping.names.clone();
        answer.ruled_groups = group_rules::ruled(
            &question.groups,
            grouping,
            &study.data.places,
            &answer.map.network,
        );
        answer.references = snapped.references.clone();
        answer.warnings.extend_from_slice(&influences.warnings);
        answer
            .warnings
            .extend(warnings::influences(&answer.tagged, question));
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
        answer.avoided_chain = avoided_chain(answer, grouping);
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
        answer.town.clone_from(&names.town);
        answer.names_listed_towns = names.uses_list;
    }

    fn explain(&mut self, answer: &mut Answer) {
        let map = Same::of(&answer.map);
        let samples = self.samples.get(SampleInputs::new(&map, answer.focus));
        let typical = self.typical.get(TypicalInputs {
            map,
            samples,
            places: answer.tagged.iter().map(|place| place.origin()).collect(),
        });
        answer.typical_distances = typical.distances(&answer.map, &answer.tagged);
        answer.reasons = self.reasons.get(ReasonInputs::of(answer)).0;
    }

    /// Adds to the answer where a store is best.
    fn search(
        &mut self,
        answer: &mut Answer,
        question: &Question,
        allowed: Same<Allowed>,
        wanted: Wanted,
    ) {
        let map = Same::of(&answer.map);

        let field = self.field.get(FieldInputs::new(&map, &answer.tagged));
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
            count: question.top,
            spacing: map.network.ticks(answer.spacing),
            guide: Guide::new(answer.heat.as_ref().filter(|_| !wanted.cold_search)),
        });
        answer.sites = found.sites.clone();
        answer.trace = found.trace.clone();
        answer.timings.search = field.time + found.time;
        answer
            .warnings
            .extend(warnings::shortfall(question, answer, &allowed.blamed));

        let rated = self.candidates.get(CandidateInputs {
            field: field.clone(),
            allowed: allowed.clone(),
            lots: answer.study.candidates_in_force(),
            areas: question.areas.clone(),
            best: answer.sites.first().map(|site| site.score),
        });
        answer.candidates = rated.candidates.clone();
        answer.warnings.extend(rated.warning.clone());
        if let Some((best, heat)) = answer
            .sites
            .first()
            .zip(answer.heat.as_ref())
            .filter(|_| question.how_sure)
        {
            let inputs = StabilityInputs {
                field,
                allowed,
                best: best.clone(),
                quantiles: heat.quantiles(),
            };
            answer.stability = Some(self.stability.get(inputs).0);
        }
    }
}

/// The answer while nothing is tagged, for the stages to fill.
fn blank_answer(
    study: &Study,
    question: &Question,
    map: &Arc<Map>,
    spread: &Spread,
    units: UnitSystem,
) -> Answer {
    let network = &map.network;
    let reach = question.reach.map(|reach| match reach {
        Reach::Auto => spread.automatic_reach(),
        Reach::Fixed(length) => network.converted(length),
    });
    Answer {
        study: study.clone(),
        units,
        map: map.clone(),
        tagged: Arc::new(TaggedPlaces::new(Vec::new())),
        references: Vec::new(),
        sites: Vec::new(),
        spacing: spacing(question, map, spread, reach),
        reach,
        suggested_reach: spread.round_reach(units),
        focus: spread.focus,
        group_names: Arc::default(),
        ruled_groups: Vec::new(),
        kept_away: Arc::default(),
        too_near: Arc::default(),
        avoided_chain: None,
        typical_distances: Vec::new(),
        town: None,
        names_listed_towns: false,
        heat: None,
        open_slots: None,
        classes: question.classes,
        candidates: Vec::new(),
        reasons: Arc::default(),
        stability: None,
        thresholds: Arc::default(),
        analysis: None,
        trace: Arc::default(),
        warnings: Vec::new(),
        timings: Timings::default(),
    }
}

fn spacing(
    question: &Question,
    Map { network, .. }: &Map,
    spread: &Spread,
    reach: Option<Length>,
) -> Length {
    match (question.spacing, question.spacing_follows_places, reach) {
        (Some(spacing), ..) => network.converted(spacing),
        (None, Some(units), _) => {
            let share_in_focus = (spread.focus.diagonal()
                / network.bounds.diagonal().max(f64::MIN_POSITIVE))
            .min(1.0);
            let twentieth =
                units.rounded(network.width().map(|width| width * share_in_focus / 20.0));
            reach
                .filter(|&reach| reach > twentieth)
                .unwrap_or(twentieth)
        }
        (None, None, Some(reach)) if question.reach == Some(Reach::Auto) => reach,
        (None, None, _) => network.width().map(|width| two_digits(width / 20.0)),
    }
}

/// The name of the group that holds every place to avoid, if there is one and they are several.
fn avoided_chain(answer: &Answer, grouping: &Grouping) -> Option<String> {
    let negatives = answer
        .tagged
        .iter()
        .filter(|place| place.role == Role::Negative)
        .map(|place| place.key);
    let mut keys = negatives
        .chain(answer.kept_away.iter().map(|place| place.key))
        .peekable();
    let first = *keys.peek()?;
    let group = grouping.explained_by[first.index()];
    let is_one_chain = keys.clone().any(|key| key != first)
        && keys.all(|key| grouping.explained_by[key.index()] == group);
    is_one_chain.then(|| grouping.names[group as usize].clone())
}

/// The nearest number with two significant digits, which is easier to state as an assumption.
fn two_digits(value: f64) -> f64 {
    format!("{value:.1e}").parse().unwrap_or(value)
}
