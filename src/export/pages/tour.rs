//! The whole tour as slides, a step to each.

use super::figure;
use crate::base::progress::Progress;
use crate::base::quantity::UnitSystem;
use crate::draw::step_bounds;
use crate::engine::gtree::IndexError;
use crate::export::options::Options;
use crate::solver::{Solver, Wanted};
use crate::study::{CaseStudy, Study, TourStep};

/// Each step's slide, as SVG.
pub fn slides(
    study: &Study,
    case: &CaseStudy,
    steps: &[TourStep],
    units: UnitSystem,
    options: &Options,
) -> Result<Vec<String>, IndexError> {
    let mut solver = Solver::default();
    let mut solve = |case: CaseStudy| {
        let mut study = study.clone();
        study.question.case_study = Some(case);
        solver.solve(
            &study,
            Wanted {
                units,
                ..Wanted::ALL
            },
            &Progress::default(),
        )
    };
    let first = solve(CaseStudy {
        step: TourStep::Chains,
        ..case.clone()
    })?;
    let masked = crate::answer::store_to_mask(&first.places.thresholds, case.masked);
    let mut slide = |step: TourStep| {
        let influence = match masked {
            Some(store) if step == TourStep::Raise => store.landing(),
            _ => crate::base::quantity::Weight::ONE,
        };
        let case = CaseStudy {
            step,
            influence,
            masked: masked.map(|store| store.key),
            ..case.clone()
        };
        let answer = solve(case.clone())?;

        let bounds = step_bounds(&answer);
        let bounds = Some(bounds.grown(0.035 * bounds.diagonal()));
        Ok(figure::compose(
            &answer,
            &Options {
                title: None,
                bounds,
                parts: Default::default(),
                basemap: None,
                ..options.clone()
            },
        ))
    };
    steps.iter().copied().map(&mut slide).collect()
}
