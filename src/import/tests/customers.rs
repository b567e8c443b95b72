use super::*;
use crate::base::quantity::Weight;
use crate::study::{Filter, Mark};

const PLACES: &str =
    "id,lon,lat,role\n001,10.001,0,positive\n002,10.005,0,positive\n003,10.009,0,negative\n";
const PROFILES: &str = "userID,age,job\n07,20,student\n08,21,student\n09,60,?\n";

fn joined(check_ins: &str, profiles: &str) -> Result<Study, ImportError> {
    let items = [
        item(&[("visits.csv", check_ins.as_bytes())], None)?,
        item(&[("people.csv", profiles.as_bytes())], None)?,
    ];
    apply(Some(&add(&square(), "p.csv", PLACES)?), &items)
}

fn influences(study: &Study) -> Vec<f64> {
    solve(study)
        .places
        .tagged
        .iter()
        .map(|member| member.influence.0)
        .collect()
}

#[test]
fn ids_join_across_zeros_and_decimals_and_repeat_visits_count_once() {
    let study = joined("user,venue_id\n7.0,1\n7,1.0\n8,1\n9,2\n7,3\n", PROFILES).unwrap();
    assert_eq!(influences(&study), [2.0, 1.0, -1.0]);
    assert!(
        warning(&study, WarningKind::NoReference)
            .unwrap()
            .contains("number of customers")
    );
}

#[test]
fn a_reference_makes_influence_the_similarity_and_a_typed_weight_replaces_it() {
    let mut study = joined("user,poi\n7,1\n8,1\n9,2\n7,3\n", PROFILES).unwrap();
    study.mark_where(&[(Mark::Reference, Filter::new("id", "3"))]);
    assert_eq!(influences(&study), [2.0, 0.0, -1.0]);
    study.question.tags.edit(crate::study::PlaceKey(1), |tag| {
        tag.weight = Some(Weight(9.0))
    });
    assert_eq!(influences(&study), [2.0, 9.0, -1.0]);
}

#[test]
fn unknown_users_and_places_are_counted_and_a_place_with_no_customers_is_flagged() {
    let study = joined("user,poi\n7,1\n55,1\n55,2\n8,2\n8,77\n", PROFILES).unwrap();
    assert!(
        warning(&study, WarningKind::UnknownUsers)
            .unwrap()
            .contains("2 check-ins by 1 unknown user")
    );
    assert!(
        warning(&study, WarningKind::UnknownPlaces)
            .unwrap()
            .contains("1 unknown place, such as “77”")
    );
    assert!(
        warning(&study, WarningKind::NoCustomers)
            .unwrap()
            .contains("Place 003")
    );
    assert_eq!(
        solve(&study)
            .places
            .tagged
            .iter()
            .map(|member| member.unknown)
            .collect::<Vec<_>>(),
        [false, false, true]
    );
}

#[test]
fn ids_that_do_not_join_are_shown_from_each_side() {
    assert_says(
        joined("user,poi\nU7,1\n", PROFILES),
        &["visits.csv", "“U7”", "“07”"],
    );
    assert_says(
        joined("user,poi\n7,cafe\n", PROFILES),
        &["visits.csv", "“cafe”", "“001”"],
    );
}

#[test]
fn row_order_changes_nothing() {
    let tables = |reverse: bool| {
        let rows = |header: &str, row: &dyn Fn(u32) -> String| {
            (0..90)
                .map(|index| row(if reverse { 89 - index } else { index }))
                .fold(header.to_owned(), |all, row| all + &row)
        };
        let jobs = ["cook", "Clerk", "clerk", "nurse"];
        joined(
            &rows("user,poi\n", &|user| format!("u{user},{}\n", user % 3 + 1)),
            &rows("user,age,job\n", &|user| {
                format!("u{user},{},{}\n", user * 37 % 60, jobs[user as usize % 4])
            }),
        )
    };
    assert_eq!(
        tables(false).unwrap().data.evidence,
        tables(true).unwrap().data.evidence
    );
}

fn with_matrix(text: &str) -> Result<Study, ImportError> {
    apply(
        Some(&add(&square(), "p.csv", PLACES)?),
        &[item(
            &[("cs.csv", text.as_bytes())],
            Some(Purpose::Similarity),
        )?],
    )
}

#[test]
fn a_matrix_may_have_its_ids_anywhere_and_remarks_which_are_counted() {
    let study = with_matrix(
        "3,Remarks,2,id,1\n0,checked,0,1,10\n0,,20,2,0\n30,new,0,3,0\n,,,Source: survey,\n",
    )
    .unwrap();
    assert_eq!(influences(&study), [10.0, 20.0, -30.0]);
    let notes = format!("{:?}", study.data.origin.notes);
    assert!(
        notes.contains("1 column (“Remarks”)") && notes.contains("1 row (“Source: survey”)"),
        "{notes}"
    );
    assert_says(
        with_matrix("id,1,2\n1,5,about 6\n2,7,8\n"),
        &["row 2", "about 6"],
    );
}

#[test]
fn a_matrix_may_have_a_blank_corner_and_trailing_commas_but_no_place_twice() {
    let with_matrix = |text: &str| {
        apply(
            Some(&add(&square(), "p.csv", PLACES)?),
            &[item(&[("cs.csv", text.as_bytes())], None)?],
        )
    };
    assert_eq!(
        influences(&with_matrix(",1,2,3,\n1,10,0,0,\n2,0,20,0,\n3,0,0,30,\n").unwrap()),
        [10.0, 20.0, -30.0]
    );
    assert_says(
        with_matrix("place,1,2\n1,5,6\n1,7,8\n"),
        &["“1” has two rows"],
    );
}

#[test]
fn ids_that_differ_only_in_case_are_never_merged_in_silence() {
    let study = joined("user,poi\n7,1\n7,aB\n8,Ab\n", PROFILES).unwrap();
    assert!(
        warning(&study, WarningKind::DuplicateIds)
            .unwrap()
            .contains("“aB” and “Ab”")
    );
}
