//! Format version 1, in which a place held its tag, a length was a bare number in the network's
//! unit, and a candidate went by its place in the list.

use std::sync::Arc;

use serde::Deserialize;

use crate::base::quantity::Length;
use crate::engine::customers::Clustering;
use crate::engine::network::{ClassSet, Position, Roads, Rules};
use crate::engine::search::Algorithm;
use crate::study::{
    Area, Backdrop, Candidate, CaseStudy, Data, Evidence, Origin, Place, PlaceInfo, PlaceKey,
    Question, Reach, Selection, SiteRef, Study, Tag, Tags, Viewport,
};

/// A study as version 1 wrote it.
#[derive(Deserialize)]
pub struct StudyV1 {
    title: String,
    origin: Origin,
    roads: Arc<Roads>,
    backdrop: Arc<Backdrop>,
    places: Vec<Option<PlaceV1>>,
    evidence: Evidence,
    settings: SettingsV1,
    areas: Arc<Vec<Area>>,
    candidates: Vec<Candidate>,
    case_study: Option<CaseStudy>,
    view: Option<Viewport>,
}

#[derive(Deserialize)]
struct PlaceV1 {
    position: Position,
    tag: Tag,
    info: Arc<PlaceInfo>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct SettingsV1 {
    rules: Rules,
    algorithm: Algorithm,
    clustering: Clustering,
    top: Option<usize>,
    spacing: Option<f64>,
    reach: Option<f64>,
    classes: Option<ClassSet>,
    /// Ids are given in the order of the list, so a candidate's old number is its id.
    focus: Option<SiteRef>,
    versus: Option<SiteRef>,
    routes: bool,
    how_sure: bool,
}

impl From<StudyV1> for Study {
    fn from(old: StudyV1) -> Self {
        let settings = old.settings;
        let unit = settings.rules.unit(old.roads.space);
        let mut tags = Tags::default();
        let without_tag = |(slot, key): (Option<PlaceV1>, u32)| {
            let PlaceV1 {
                position,
                tag,
                info,
            } = slot?;
            tags.edit(PlaceKey(key), |own| *own = tag);
            Some(Place { position, info })
        };
        let places: Vec<Option<Place>> = old.places.into_iter().zip(0..).map(without_tag).collect();
        Self {
            title: old.title,
            data: Data {
                origin: old.origin,
                roads: old.roads,
                backdrop: old.backdrop,
                places: places.into(),
                evidence: old.evidence,
                candidates: old.candidates.into_iter().collect(),
                homes: None,
                addresses: Arc::default(),
                unplaced: Arc::default(),
            },
            question: Question {
                tags,
                rules: settings.rules,
                algorithm: settings.algorithm,
                clustering: settings.clustering,
                top: settings.top.unwrap_or(1),
                spacing: settings.spacing.map(|spacing| Length::new(spacing, unit)),
                reach: settings
                    .reach
                    .map(|reach| Reach::Fixed(Length::new(reach, unit))),
                classes: settings.classes.unwrap_or(ClassSet::ALL),
                areas: old.areas,
                how_sure: settings.how_sure,
                case_study: old.case_study,
                ..Question::default()
            },
            selection: Selection {
                focus: settings.focus.unwrap_or(SiteRef::BEST),
                versus: settings.versus,
                routes: settings.routes,
                viewport: old.view,
                ..Selection::default()
            },
            scenarios: Default::default(),
        }
    }
}
