//! From a study to its answer, by a row of [`Stage`]s. Each is kept until its inputs change.
//!
//! ```text
//! roads → index → snapped places → influences → field → heat → sites → candidates → reasons
//!                  customer groups ─┘            allowed roads ─┘
//! ```

mod allowed;
mod candidates;
mod field;
mod heat;
mod index;
mod influence;
mod reasons;
mod road_report;
mod sites;
mod snapping;
mod stability;
#[cfg(test)]
pub mod tests;
mod thresholds;
mod warnings;

use std::sync::Arc;

use crate::answer::{Answer, TaggedPlaces, Timings};
use crate::gtree::IndexError;
use crate::progress::{Cancelled, Progress};
use crate::quantity::{Length, UnitSystem, Weight};
use crate::search::Map;
use crate::stage::{Same, Stage};
use crate::study::{PlaceKey, Question, Study};
use allowed::AllowedInputs;
use candidates::CandidateInputs;
use field::FieldInputs;
use heat::HeatInputs;
use index::IndexInputs;
use influence::{AnalysisInputs, Basis, InfluenceInputs};
use reasons::ReasonInputs;
use sites::{Guide, SiteInputs};
use snapping::{Snapped, SnappingInputs};
use stability::StabilityInputs;
use thresholds::ThresholdInputs;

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
        let mut answer = blank_answer(study, &question, &map, wanted.units);
        answer
            .warnings
            .extend(road_report::warnings(&map.network, &question.rules));
        answer
            .warnings
            .extend(snapped.warnings(&study.data.places, wanted.units));
        answer
            .warnings
            .extend(warnings::conversions(&question, &answer));

        self.weigh(&mut answer, &question, &snapped, progress)?;
        self.search(&mut answer, &question, wanted);
        if wanted.reasons {
            answer.reasons = self.reasons.get(ReasonInputs::of(&answer)).0;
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
        progress: &Progress,
    ) -> Result<(), Cancelled> {
        let study = &answer.study;
        answer.analysis = AnalysisInputs::of(study).map(|inputs| self.analysis.get(inputs).0);
        let inputs = InfluenceInputs {
            snapped: snapped.clone(),
            places: study.data.places.clone(),
            tags: question.tags.clone(),
            basis: Basis::of(study, answer.analysis.as_ref()),
            reach: question.reach.map(|reach| answer.map.network.ticks(reach)),
        };
        let influences = self.influences.try_get(inputs, progress)?;
        answer.tagged = influences.tagged.clone();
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

    /// Adds to the answer where a store may go and, if anything is tagged, where it is best.
    fn search(&mut self, answer: &mut Answer, question: &Question, wanted: Wanted) {
        let map = Same::of(&answer.map);
        let allowed = self.allowed.get(AllowedInputs {
            map: map.clone(),
            areas: question.areas.clone(),
            classes: question.classes,
        });
        answer.open_slots = allowed.open_slots.clone();
        answer.warnings.extend_from_slice(&allowed.warnings);
        if answer.tagged.total == Weight::ZERO {
            return;
        }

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
            .extend(warnings::shortfall(question, answer));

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
fn blank_answer(study: &Study, question: &Question, map: &Arc<Map>, units: UnitSystem) -> Answer {
    let network = &map.network;
    let usual_spacing = || network.width().map(|width| two_digits(width / 20.0));
    let converted = |length: Length| network.converted(length);
    Answer {
        study: study.clone(),
        units,
        map: map.clone(),
        tagged: Arc::new(TaggedPlaces::new(Vec::new())),
        references: Vec::new(),
        sites: Vec::new(),
        spacing: question.spacing.map_or_else(usual_spacing, converted),
        reach: question.reach.map(converted),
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

/// The nearest number with two significant digits, which is easier to state as an assumption.
fn two_digits(value: f64) -> f64 {
    format!("{value:.1e}").parse().unwrap_or(value)
}
