//! The ordinary question that each step asks.

use std::borrow::Cow;

use crate::engine::goal::Goal;
use crate::engine::market::Side;
use crate::engine::network::Rules;
use crate::solver::{FairTesting, Wanted};
use crate::study::{CaseStudy, Evidence, Question, Role, Selection, Study, Tag, Tags, TourStep};

const NEXT_STORES: usize = 5;

/// The study as it is to be answered: itself, or while the tour is open, its step's question on the same map.
pub fn asked(study: &Study) -> Cow<'_, Study> {
    let Some(case) = &study.question.case_study else {
        return Cow::Borrowed(study);
    };
    let mut asked = study.clone();
    asked.data.evidence = Evidence::None;
    asked.data.candidates.clear();
    asked.selection = Selection {
        hides_people: true,
        shows_fair_test: case.step == TourStep::Test,
        viewport: study.selection.viewport,
        ..Selection::default()
    };
    if case.step.is_the_papers() {
        asked.data.homes = None;
        asked.question = the_papers(&study.question, case);
        if case.step == TourStep::Customers {
            weigh_by_customers(&mut asked, case);
        }
    } else {
        asked.question = beyond_the_paper(&study.question, case);
    }
    Cow::Owned(asked)
}

/// Every rival pulls with +1 and every own store pushes with −1, on two-way roads. A masked store pulls.
fn the_papers(question: &Question, case: &CaseStudy) -> Question {
    let mut tags = Tags::default();
    for (key, tag) in question.tags.iter() {
        tags.edit(key, |plain| plain.role = tag.role);
    }
    if let Some(key) = case.masked_now() {
        tags.edit(key, |tag| {
            *tag = Tag {
                role: Some(Role::Positive),
                reference: false,
                weight: Some(case.influence),
            }
        });
    }
    let mut rules = Rules {
        main_roads_only: case.main_roads_only,
        ..question.rules
    };
    if rules.obeys_one_way() {
        rules.one_way = Some(false);
    }
    Question {
        tags,
        rules,
        algorithm: question.algorithm,
        ..Question::default()
    }
}

/// Makes one own store the reference. No chain publishes its customers, so they are generated.
fn weigh_by_customers(asked: &mut Study, case: &CaseStudy) {
    let tags = &mut asked.question.tags;
    let first_own = tags
        .iter()
        .find(|(_, tag)| tag.role == Some(Role::Negative))
        .map(|(key, _)| key);
    if let Some(key) = case.masked.or(first_own) {
        tags.edit(key, |tag| {
            *tag = Tag {
                role: None,
                reference: true,
                weight: None,
            }
        });
    }
    let mut stores = asked.clone();
    let tagged = asked
        .question
        .tags
        .iter()
        .map(|(key, _)| asked.data.places.get(key).cloned());
    stores.data.places = tagged.collect::<Vec<_>>().into();
    asked.data.evidence = Evidence::Customers(std::sync::Arc::new(
        crate::demo::synthetic_customers(&stores),
    ));
}

/// The look-alike goal for the own chain, on all the roads, with none of the paper's tags.
fn beyond_the_paper(question: &Question, case: &CaseStudy) -> Question {
    let mut beyond = Question {
        goal: Goal::Lookalike,
        rules: question.rules,
        ..Question::default()
    };
    beyond
        .groups
        .set_side(Side::Rival, question.groups.of_side(Side::Rival).cloned());
    beyond.groups.set_side(Side::Own, [case.own_stores()]);
    if case.step >= TourStep::Next {
        beyond.plan.stores = Some(NEXT_STORES);
    }
    beyond
}

pub fn wanted(study: &Study, case: &CaseStudy, wanted: Wanted) -> Wanted {
    let is_tested = case.step == TourStep::Test && !study.data.origin.synthetic;
    Wanted {
        record: false,
        tuning: false,
        is_hurried: false,
        is_quoted: true,
        fair: if is_tested {
            FairTesting::Goal
        } else {
            FairTesting::None
        },
        ..wanted
    }
}
