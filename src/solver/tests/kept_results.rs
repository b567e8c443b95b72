//! Figures that a study or the solver keeps are shown only for the question that they belong to.

use super::people::county;
use super::*;
use crate::answer::Tuning;
use crate::engine::goal::Goal;
use crate::engine::market::Side;
use crate::words;

fn tuning(study: &Study) -> Arc<Tuning> {
    let wanted = Wanted {
        record: true,
        tuning: true,
        ..Wanted::default()
    };
    let answer = Solver::default().solve(study, wanted, &Progress::default());
    answer.unwrap().evidence.tuning.clone().unwrap()
}

fn reopened(study: &Study) -> Study {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("study.cornerlot");
    file::save(study, &path).unwrap();
    file::decode(&std::fs::read(path).unwrap()).unwrap()
}

fn planned(stores: usize) -> Study {
    let mut study = county(Goal::Share);
    study.question.plan.stores = Some(stores);
    study
}

#[test]
fn a_held_out_figure_goes_with_its_question_and_its_stores() {
    let mut tuned = county(Goal::Score);
    let proposal = tuning(&tuned);
    proposal.apply(&mut tuned);
    let tuned = reopened(&tuned);
    assert_eq!(tuned.held_out(), Some(proposal.held_out.mean));
    let changes: [fn(&mut Study); 4] = [
        |study| study.question.reach = Some(Reach::Fixed(Length::metres(1234.0))),
        |study| study.question.goal = Goal::Share,
        |study| study.question.groups.set_side(Side::Own, [Selector::All]),
        |study| {
            study
                .data
                .places
                .edit(PlaceKey(0), |place| place.position.x += 0.01)
        },
    ];
    for change in changes {
        let mut other = tuned.clone();
        change(&mut other);
        assert_eq!(
            (other.held_out(), reopened(&other).held_out()),
            (None, None)
        );
    }
    let mut longer_list = tuned.clone();
    longer_list.question.top = 5;
    assert_eq!(longer_list.held_out(), tuned.held_out());
}

#[test]
fn tuning_again_starts_from_the_untuned_question() {
    for goal in [Goal::Score, Goal::Share] {
        let mut study = county(goal);
        let first = tuning(&study);
        first.apply(&mut study);
        let mut study = reopened(&study);
        assert_eq!(tuning(&study), first);
        study.untune();
        assert_eq!(study.question, county(goal).question);
    }
}

#[test]
fn tuning_does_not_depend_on_the_order_of_the_rows() {
    for goal in [Goal::Score, Goal::Share] {
        let study = county(goal);
        let mut reversed = study.clone();
        reversed.data.places = Places::default();
        reversed.question.tags = Tags::default();
        let rows: Vec<_> = study.data.places.iter().collect();
        for (old, place) in rows.into_iter().rev() {
            let key = reversed.data.places.add(place.clone());
            reversed
                .question
                .tags
                .edit(key, |tag| *tag = study.question.tags.get(old));
        }
        Arc::make_mut(reversed.data.homes.as_mut().unwrap())
            .all
            .reverse();
        let [ours, theirs] = [&study, &reversed].map(tuning);
        assert_eq!(
            (ours.reach, &ours.groups, ours.people_weight),
            (theirs.reach, &theirs.groups, theirs.people_weight)
        );
        assert!((ours.held_out.mean - theirs.held_out.mean).abs() < 1e-9);
    }
}

#[test]
fn a_dragged_store_belongs_to_its_own_plan_and_counts_in_its_gap() {
    let mut study = planned(2);
    let best = solve(&study);
    study.drag_planned(0, best.found.sites[1].position);
    let mut study = reopened(&study);
    let [dragged, best] = [solve(&study), best].map(|answer| answer.found.plan().cloned().unwrap());
    assert!(dragged.value < best.value && dragged.gap() > best.gap());
    study.question.plan.stores = Some(3);
    assert_eq!(solve(&study).found.plan(), solve(&planned(3)).found.plan());
}

#[test]
fn no_earlier_track_record_stands_in_for_one_that_is_being_worked_out() {
    let mut study = county(Goal::Coverage);
    let mut solver = Solver::default();
    let mut evidence = |study: &Study, is_hurried| {
        let wanted = Wanted {
            is_hurried,
            ..Wanted::ALL
        };
        solver
            .solve(study, wanted, &Progress::default())
            .unwrap()
            .evidence
            .clone()
    };
    assert!(evidence(&study, false).record.is_some());
    assert!(evidence(&study, true).record.is_some());
    study.question.goal = Goal::Share;
    let hurried = evidence(&study, true);
    assert!(hurried.is_pending && hurried.record.is_none());
}

#[test]
fn a_stopped_plan_stands_only_until_it_is_asked_for_again() {
    let mut solver = Solver::default();
    let stopped = Progress::default();
    stopped.wrap_up();
    let mut study = planned(2);
    let mut is_finished = |stores, attempt, progress: &Progress| {
        study.question.plan.stores = Some(stores);
        let wanted = Wanted {
            attempt: Attempt(attempt),
            ..Wanted::default()
        };
        solver
            .solve(&study, wanted, progress)
            .unwrap()
            .found
            .plan()
            .unwrap()
            .is_finished
    };
    let going = Progress::default();
    assert!(!is_finished(2, 0, &stopped) && !is_finished(2, 0, &going));
    assert!(is_finished(2, 1, &going));
    assert!(!is_finished(3, 1, &stopped) && is_finished(2, 1, &going) && is_finished(3, 1, &going));
}

#[test]
fn a_plan_is_compared_as_a_whole() {
    let [two, three] = [2, 3].map(|stores| solve(&planned(stores)));
    let rows = words::side_by_side([&two, &three]);
    assert!(rows.iter().all(|(topic, _)| *topic != "Further sites"));
    let own_value = crate::base::quantity::People(two.found.plan().unwrap().value).to_string();
    assert!(rows[1].1[0].contains(&own_value), "{rows:?}");
}
