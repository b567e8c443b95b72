//! Results that a question keeps: a tuning's held-out figure, and a store dragged off a plan.
//!
//! Each is stamped with the question and the data that it came from, and is given out only while
//! those are the same. So no way of changing a study has to remember to clear them.

use std::sync::Arc;

use super::Study;
use super::question::group::{GroupRules, Selector};
use super::question::reach::Reach;
use super::question::tuned::{Tuned, TunedSettings};
use super::question::{Question, Stamp, Stamps};
use crate::base::quantity::{Length, Weight};
use crate::engine::network::Position;

impl Study {
    fn stamp(&self) -> Option<Arc<Stamp>> {
        Some(Arc::new(Stamp {
            question: bare(&self.question),
            data: self.data.clone(),
        }))
    }

    fn has_data_of(&self, stamp: &Stamp) -> bool {
        let mut data = self.data.clone();
        // A note or a credit changes no figure.
        data.origin = stamp.data.origin.clone();
        data.candidates = stamp.data.candidates.clone();
        data == stamp.data
    }

    /// The track record of the tuned settings on stores that had no say, if the question and the stores are still those.
    pub fn held_out(&self) -> Option<f64> {
        let figure = self.question.tuned.as_ref()?.held_out?;
        let stamp = self.question.stamps.held_out.as_ref()?;
        // How many sites are listed, and by which search, has no bearing on a track record.
        let asked = Question {
            plan: stamp.question.plan.clone(),
            top: stamp.question.top,
            spacing: stamp.question.spacing,
            how_sure: stamp.question.how_sure,
            algorithm: stamp.question.algorithm,
            what_if: stamp.question.what_if.clone(),
            lot_conditions: stamp.question.lot_conditions.clone(),
            scorecard: stamp.question.scorecard.clone(),
            site_names: stamp.question.site_names.clone(),
            never_close: stamp.question.never_close.clone(),
            apart: stamp.question.apart,
            rings: stamp.question.rings.clone(),
            sales: stamp.question.sales.clone(),
            ..bare(&self.question)
        };
        (asked == stamp.question && self.has_data_of(stamp)).then_some(figure)
    }

    /// Applies a tuning, in place of any earlier one.
    pub fn tune(
        &mut self,
        reach: Length,
        weights: &[(Selector, Weight)],
        people_weight: Option<Weight>,
        (stores, held_out): (usize, f64),
    ) {
        self.untune();
        let question = &mut self.question;
        let people_weight = match people_weight {
            Some(weight) => (weight > Weight::ZERO).then_some(weight),
            None => question.people.weight,
        };
        let mut changes = TunedSettings {
            reach: [question.reach, Some(Reach::Fixed(reach))],
            people_weight: [question.people.weight, people_weight],
            weights: Vec::new(),
            added: Vec::new(),
        };
        question.reach = changes.reach[1];
        question.people.weight = people_weight;
        for (selector, weight) in weights {
            if question
                .groups
                .iter()
                .all(|group| group.selector != *selector)
            {
                changes.added.push(selector.clone());
            }
            let after = (*weight != Weight::ONE).then_some(*weight);
            changes.weights.push((
                selector.clone(),
                [question.groups.rules(selector).weight, after],
            ));
            question.groups.edit(selector, |rules| rules.weight = after);
        }
        question.tuned = Some(Tuned {
            stores,
            held_out: Some(held_out),
            changes: Some(changes),
        });
        self.question.stamps.held_out = self.stamp();
    }

    /// Takes back what tuning set. A setting that the analyst has changed since is theirs, and stays.
    pub fn untune(&mut self) {
        fn take_back<T: PartialEq>(setting: &mut T, [before, tuned]: [T; 2]) {
            if *setting == tuned {
                *setting = before;
            }
        }
        let question = &mut self.question;
        let Some(tuned) = question.tuned.take() else {
            return;
        };
        let Some(changes) = tuned.changes else {
            return drop_all_that_is_tunable(question);
        };
        take_back(&mut question.reach, changes.reach);
        take_back(&mut question.people.weight, changes.people_weight);
        for (selector, weights) in changes.weights {
            question
                .groups
                .edit(&selector, |rules| take_back(&mut rules.weight, weights));
            if changes.added.contains(&selector)
                && question.groups.rules(&selector) == GroupRules::default()
            {
                question.groups.remove(&selector);
            }
        }
    }

    /// Notes that a store was dragged off the plan as it now is.
    pub fn drag_planned(&mut self, store: usize, to: Position) {
        self.question.plan.moved = Some((store, to));
        self.question.stamps.dragged = self.stamp();
    }

    /// The store that was dragged, by its place in the plan, if this is still that plan.
    pub fn dragged(&self) -> Option<(usize, Position)> {
        let moved = self.question.plan.moved?;
        let stamp = self.question.stamps.dragged.as_ref()?;
        let is_same_plan = bare(&self.question) == stamp.question
            && self.data.candidates == stamp.data.candidates
            && self.has_data_of(stamp);
        is_same_plan.then_some(moved)
    }

    /// The study as it is saved.
    pub(super) fn without_stale_results(&self) -> Self {
        let mut study = self.clone();
        study.in_each_scenario(|study| {
            let held_out = study.held_out();
            study.question.plan.moved = study.dragged();
            if let Some(tuned) = &mut study.question.tuned {
                tuned.held_out = held_out;
            }
        });
        study
    }

    /// Stamps the results of a study that has just been read.
    pub fn stamp_saved_results(&mut self) {
        self.in_each_scenario(|study| {
            if study.question.tuned.is_some() || study.question.plan.moved.is_some() {
                study.question.stamps = Stamps {
                    held_out: study.stamp(),
                    dragged: study.stamp(),
                };
            }
        });
    }

    fn in_each_scenario(&mut self, change: impl Fn(&mut Self)) {
        let current = self.scenarios.current();
        for scenario in 0..self.scenarios.count() {
            self.scenarios.switch(&mut self.question, scenario);
            change(self);
        }
        self.scenarios.switch(&mut self.question, current);
    }
}

/// The question without the results that it keeps.
fn bare(question: &Question) -> Question {
    let mut question = Question {
        tuned: None,
        stamps: Stamps::default(),
        ..question.clone()
    };
    question.plan.moved = None;
    question
}

/// For a study that does not say what tuning replaced. Keeping a fitted weight would flatter.
fn drop_all_that_is_tunable(question: &mut Question) {
    question.reach = None;
    if !question.goal.goes_by_tags() {
        return;
    }
    // With no tags, the people are all that the score has to go by.
    let has_tags = question.tags.iter().any(|(_, tag)| tag.role.is_some());
    question.people.weight = (!has_tags).then_some(Weight::ONE);
    for group in question.groups.clone().iter() {
        question
            .groups
            .edit(&group.selector, |rules| rules.weight = None);
    }
}
