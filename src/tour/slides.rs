//! The whole tour as slides, a step to each.

use std::path::Path;
use std::sync::Arc;

use super::guide::{Guide, Slide, Told};
use crate::answer::{Answer, store_to_mask};
use crate::base::progress::Progress;
use crate::base::quantity::{UnitSystem, Weight};
use crate::engine::gtree::IndexError;
use crate::export::{self, ExportError, Exported, Options};
use crate::solver::Wanted;
use crate::study::{CaseStudy, Study, TourStep};

/// The tour, to the end of the part that has `last`, as one PDF or as numbered PNGs.
pub fn export_tour(
    study: &Study,
    last: TourStep,
    units: UnitSystem,
    path: &Path,
    options: &Options,
) -> Exported {
    let case = study
        .question
        .case_study
        .as_ref()
        .ok_or_else(|| ExportError::new(path, "the study has no tour"))?;
    let steps = last.whole_story(&study.data.origin);
    let slides =
        slides(study, case, &steps, units, options).map_err(|why| ExportError::new(path, why))?;
    export::export_slides(&slides, path, &study.data.origin.inputs)
}

/// Each step's answer, with the options that draw it.
pub fn slides(
    study: &Study,
    case: &CaseStudy,
    steps: &[TourStep],
    units: UnitSystem,
    options: &Options,
) -> Result<Vec<(Arc<Answer>, Options)>, IndexError> {
    let mut guide = Guide::default();
    let mut study = study.clone();
    let mut masked = None;
    let mut slides = Vec::new();
    for &step in steps {
        let influence = match masked {
            Some(store) if step == TourStep::Raise => crate::answer::Threshold::landing(store),
            _ => Weight::ONE,
        };
        study.question.case_study = Some(CaseStudy {
            step,
            influence,
            masked: masked.map(|store| store.key),
            ..case.clone()
        });
        let Told { answer, slide } = guide.solve(
            &study,
            Wanted {
                units,
                ..Wanted::ALL
            },
            &Progress::default(),
        )?;
        let told = Slide::in_options(
            slide.as_ref(),
            Options {
                size: options.size,
                dark: options.dark,
                ..Options::default()
            },
        );
        masked = masked.or(store_to_mask(told.thresholds(), case.masked));
        let bounds = slide.map(|slide| {
            slide
                .story
                .bounds
                .grown(0.035 * slide.story.bounds.diagonal())
        });
        slides.push((answer, Options { bounds, ..told }));
    }
    Ok(slides)
}
