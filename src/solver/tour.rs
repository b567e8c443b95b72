//! The tour's steps past the paper, as the ordinary questions that they are.

use crate::answer::{Answer, Tuning};
use crate::base::quantity::Length;
use crate::base::wording::round_below;
use crate::engine::market::Side;
use crate::engine::network::Traffic;
use crate::study::{CaseStudy, Evidence, Question, Selection, Study};

/// The paper's question, with the own chain marked and the people let in.
pub fn ordinary(study: &Study, case: &CaseStudy) -> Study {
    let mut study = study.clone();
    study.question = Question {
        case_study: None,
        ..study.question.in_force()
    };
    study.untune();
    study
        .question
        .groups
        .set_side(Side::Own, [case.own_stores()]);
    study.data.evidence = Evidence::None;
    study.data.candidates.clear();
    study.selection = Selection {
        hides_people: study.selection.hides_people,
        ..Selection::default()
    };
    study.retag(|_, tag| tag.weight = None);
    study
}

/// The question of the last two steps. The next store keeps its distance from the others.
pub fn tuned(untuned: &Answer, case: &CaseStudy, tuning: &Tuning, is_next: bool) -> Study {
    let mut study = untuned.study.clone();
    tuning.apply(&mut study);
    if is_next {
        study.question.groups.edit(&case.own_stores(), |rules| {
            rules.keep_away = usual_spacing(untuned)
        });
    }
    study
}

/// A round distance that most of the own stores keep from their nearest neighbour.
fn usual_spacing(answer: &Answer) -> Option<Length> {
    let spots: Vec<_> = answer
        .stores_of(Side::Own)
        .map(|existing| existing.store.spot)
        .collect();
    let origins: Vec<_> = spots.iter().map(|&spot| (spot, Traffic::Ignored)).collect();
    let nearest = |row: Vec<Length>| {
        row.into_iter()
            .filter(|length| length.value() > 0.0)
            .min_by(Length::total_cmp)
    };
    let mut spacings: Vec<Length> = answer
        .map
        .trip_table(&origins, &spots)
        .into_iter()
        .filter_map(nearest)
        .collect();
    spacings.sort_by(Length::total_cmp);
    spacings
        .get(spacings.len() / 2)
        .map(|spacing| spacing.map(round_below))
}
