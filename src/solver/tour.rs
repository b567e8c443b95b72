//! The tour's second part, as the ordinary questions that its steps are.

use super::wanted::{FairTesting, Wanted};
use crate::answer::{Answer, Explanation, Findings};
use crate::engine::goal::Goal;
use crate::engine::market::Side;
use crate::study::{CaseStudy, Evidence, Question, Selection, Study, TourStep};

const NEXT_STORES: usize = 5;

/// The look-alike goal for the own chain, on all the roads, with none of the paper's tags.
pub fn ordinary(study: &Study, case: &CaseStudy) -> Study {
    let mut question = Question {
        goal: Goal::LEARNT,
        rules: study.question.rules,
        ..Question::default()
    };
    question.groups.set_side(
        Side::Rival,
        study.question.groups.of_side(Side::Rival).cloned(),
    );
    question.groups.set_side(Side::Own, [case.own_stores()]);
    if case.step >= TourStep::Next {
        question.plan.stores = Some(NEXT_STORES);
    }
    let selection = Selection {
        hides_people: true,
        shows_fair_test: case.step == TourStep::Test,
        ..Selection::default()
    };
    let mut study = Study {
        question,
        selection,
        ..study.clone()
    };
    study.data.evidence = Evidence::None;
    study.data.candidates.clear();
    study
}

pub fn wanted(study: &Study, case: &CaseStudy, wanted: Wanted) -> Wanted {
    let is_tested =
        matches!(case.step, TourStep::Test | TourStep::Ending) && !study.data.origin.synthetic;
    Wanted {
        record: false,
        tuning: false,
        is_hurried: false,
        fair: if is_tested {
            FairTesting::Goal
        } else {
            FairTesting::None
        },
        ..wanted
    }
}

/// The answer without what its step has not come to yet.
pub fn as_told(mut answer: Answer, case: &CaseStudy) -> Answer {
    if case.step < TourStep::Next {
        answer.found.sites.clear();
        answer.why = Explanation::default();
    }
    if case.step == TourStep::Test {
        answer.found = Findings::default();
    }
    Answer {
        tour: Some(case.clone()),
        ..answer
    }
}
