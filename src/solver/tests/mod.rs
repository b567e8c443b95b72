//! The solver's extras on the worked example, and the study as a file.

mod comparing;
mod groups;
mod kept_results;
mod lookalike;
mod own_rules;
pub mod people;

use super::*;
use crate::answer::Bar;
use crate::base::quantity::{Length, Score, Weight};
use crate::demo::Demo;
use crate::engine::network::Position;
use crate::study::*;

fn example() -> Study {
    Demo::WorkedExample.study(&Progress::default()).unwrap()
}

pub fn solve(study: &Study) -> Arc<Answer> {
    told(study).0
}

/// The answer, and the options that draw it as the tour tells it.
pub fn told(study: &Study) -> (Arc<Answer>, crate::export::Options) {
    let told = crate::tour::Guide::default()
        .solve(study, Wanted::ALL, &Progress::default())
        .unwrap();
    (
        told.answer,
        crate::tour::Slide::in_options(told.slide.as_ref(), Default::default()),
    )
}

fn area(role: AreaRole, corners: &[[f64; 2]], cost: Option<f64>) -> Area {
    Area {
        name: "Zone".to_owned(),
        role,
        outlines: vec![vec![corners.iter().map(|&corner| corner.into()).collect()]],
        cost,
    }
}

fn kinds(answer: &Answer) -> Vec<WarningKind> {
    crate::words::of_solving(answer)
        .iter()
        .map(|warning| warning.kind)
        .collect()
}

#[test]
fn the_reasons_add_up_to_the_score_and_to_a_difference() {
    let mut study = example();
    study.question.top = 2;
    study.question.spacing = Some(Length::File(4.0));
    study.question.reach = Some(Reach::Fixed(Length::File(7.0)));
    study.selection.versus = Some(SiteRef::Shortlist(1));
    study.selection.routes = true;
    let answer = solve(&study);
    let [first, second] = &answer.why.reasons[..] else {
        panic!("two sites are compared")
    };
    assert_eq!(
        (&first.distances[..], &first.parts[..]),
        (
            &[2.0, 0.0, 8.0].map(Length::File)[..],
            &[340.0, 0.0, -700.0].map(Score)[..]
        )
    );
    let sum = |bars: Vec<Bar>| bars.iter().map(|bar| bar.part).sum::<Score>();
    assert_eq!(sum(answer.bars(first, 2)), answer.found.sites[0].score);
    assert_eq!(
        sum(answer.gap_bars([first, second], 2)),
        answer.found.sites[1].score - answer.found.sites[0].score
    );
    let ends: Vec<_> = first
        .routes
        .iter()
        .map(|(_, route)| [route[0], route[route.len() - 1]])
        .collect();
    let p1 = answer.places.tagged[0].snap.at;
    let p2 = Position::new(0.0, 3.0);
    assert_eq!(
        ends,
        [[p2, p2], [p1, p2]],
        "the strongest first, and none to the place out of reach"
    );
}

#[test]
fn the_reasons_name_the_nearest_of_equal_places_and_sum_those_out_of_reach() {
    let mut study = Demo::Helsinki.study(&Progress::default()).unwrap();
    study.retag(|_, tag| *tag = Tag::default());
    study.data.evidence = Evidence::None;
    study.question.reach = Some(Reach::Fixed(Length::metres(300.0)));
    study.mark_where(&[
        (Mark::POSITIVE, Filter::new("amenity", "restaurant")),
        (Mark::NEGATIVE, Filter::new("amenity", "cafe")),
    ]);
    let answer = solve(&study);
    let reasons = &answer.why.reasons[0];
    let bars = answer.bars(&answer.why.reasons[0], 7);
    let mut nearest = reasons.distances.clone();
    nearest.sort_by(Length::total_cmp);
    let named: Vec<Length> = bars
        .iter()
        .filter_map(|bar| Some(reasons.distances[bar.place?]))
        .collect();
    assert_eq!(named, nearest[..4]);
    // A trip includes the walk from a place that lies far from the road.
    let beyond = reasons
        .trips
        .iter()
        .filter(|&&trip| trip.value() >= 300.0)
        .count();
    assert_eq!(
        [bars[4].role, bars[5].role],
        [Some(Role::Positive), Some(Role::Negative)]
    );
    assert_eq!(bars[6].name, format!("{beyond} other places out of reach"));
    assert!(
        (bars.iter().map(|bar| bar.part.0).sum::<f64>() - answer.found.sites[0].score.0).abs()
            < 1e-6
    );
}

#[test]
fn candidates_are_ranked_and_the_skyline_is_those_unbeaten() {
    let mut study = example();
    let lots = [
        ("dear", [1.0, 5.0], Some(900.0)),
        ("beaten", [3.0, 4.0], Some(950.0)),
        ("cheap", [7.0, 4.0], Some(100.0)),
        ("zoned", [3.0, 1.0], None),
    ];
    study.data.candidates = Candidates::from_iter(
        lots.map(|(name, at, cost)| Candidate {
            amounts: Default::default(),
            name: name.to_owned(),
            position: at.into(),
            cost,
            fields: Vec::new(),
            ..crate::study::Candidate::at("", Default::default())
        })
        .to_vec(),
    );
    study.question.areas = Arc::new(vec![area(
        AreaRole::Within,
        &[[-1.0, -1.0], [4.0, -1.0], [4.0, 3.5], [-1.0, 3.5]],
        Some(2000.0),
    )]);
    let offers = solve(&study).found.candidates.clone();
    let found: Vec<_> = offers
        .iter()
        .map(|rated| {
            (
                rated.name.as_str(),
                rated.rank,
                rated.gap.0,
                rated.cost,
                rated.on_skyline,
                rated.allowed,
            )
        })
        .collect();
    let expected = [
        ("Zone", 1, 0.0, Some(2000.0), true, true),
        ("zoned", 2, 1260.0, Some(2000.0), false, true),
        ("dear", 3, 340.0, Some(900.0), false, false),
        ("beaten", 4, 1360.0, Some(950.0), false, false),
        ("cheap", 5, 3400.0, Some(100.0), false, false),
    ];
    assert_eq!(found, expected);
    study.question.areas = Arc::default();
    assert_eq!(
        solve(&study)
            .found
            .candidates
            .iter()
            .filter(|rated| rated.on_skyline)
            .map(|rated| rated.name.as_str())
            .collect::<Vec<_>>(),
        ["dear", "cheap"]
    );
}

#[test]
fn bad_areas_and_spacings_get_a_message_and_whatever_sites_there_are() {
    let with = |change: &dyn Fn(&mut Study)| {
        let mut study = example();
        change(&mut study);
        let answer = solve(&study);
        (answer.found.sites.len(), kinds(&answer))
    };
    let only = |corners: &[[f64; 2]]| {
        with(&|study| study.question.areas = Arc::new(vec![area(AreaRole::Within, corners, None)]))
    };
    assert_eq!(
        only(&[[9.0, 0.0], [10.0, 0.0], [10.0, 1.0]]),
        (0, vec![WarningKind::EmptyArea, WarningKind::FewerSites])
    );
    assert_eq!(
        only(&[[0.0, 0.0], [8.0, 6.0], [8.0, 0.0], [0.0, 6.0]]),
        (1, vec![WarningKind::SelfCrossingArea])
    );
    assert_eq!(
        with(&|study| (study.question.top, study.question.spacing) = (5, Some(Length::File(11.0)))),
        (2, vec![WarningKind::FewerSites])
    );
}

#[test]
fn a_sum_of_zero_or_less_is_answered_and_explained_until_there_is_a_reach() {
    let mut study = example();
    study
        .question
        .tags
        .edit(PlaceKey(2), |tag| tag.weight = Some(Weight(410.0)));
    assert_eq!(
        (solve(&study).found.sites.len(), kinds(&solve(&study))),
        (1, vec![WarningKind::NonPositiveSum])
    );
    study.question.reach = Some(Reach::Fixed(Length::File(3.0)));
    assert_eq!(kinds(&solve(&study)), []);
    study.retag(|_, tag| tag.role = None);
    assert_eq!(
        (solve(&study).found.sites.len(), kinds(&solve(&study))),
        (0, vec![WarningKind::NothingTagged])
    );
}

#[test]
fn a_near_tie_is_less_sure_than_a_clear_win() {
    let farthest_shift = |weight| {
        let mut study = example();
        study.question.how_sure = true;
        study
            .question
            .tags
            .edit(PlaceKey(0), |tag| tag.weight = Some(Weight(weight)));
        solve(&study).found.stability().unwrap().shifts[39]
    };
    assert_eq!([farthest_shift(170.0), farthest_shift(335.0)], [0.0, 2.0]);
}

#[test]
fn a_solver_that_has_seen_other_studies_answers_like_a_new_one() {
    let mut study = Demo::Helsinki.study(&Progress::default()).unwrap();
    let mut solver = Solver::default();
    for step in 0..12 {
        let key = PlaceKey(100 * (step / 2));
        study.question.tags.edit(key, |tag| match step % 3 {
            1 => {
                *tag = Tag {
                    role: Some(Role::Negative),
                    reference: step == 4,
                    weight: Some(Weight(30.0)),
                }
            }
            _ => tag.role = Some(Role::Positive),
        });
        if step % 3 == 2 {
            study
                .data
                .places
                .edit(key, |place| place.position.x = 24.945);
        }
        let kept = solver
            .solve(&study, Wanted::ALL, &Progress::default())
            .unwrap();
        let fresh = solve(&study);
        assert_eq!(
            (&kept.found.sites, &kept.places.tagged),
            (&fresh.found.sites, &fresh.places.tagged)
        );
        assert!(
            kept.found
                .heat
                .as_ref()
                .unwrap()
                .0
                .iter()
                .zip(&fresh.found.heat.as_ref().unwrap().0)
                .all(|(a, b)| (a - b).abs() < 1e-6)
        );
    }
}

#[test]
fn a_saved_study_comes_back_whole() {
    let folder = tempfile::tempdir().unwrap();
    let mut study = Demo::Helsinki.study(&Progress::default()).unwrap();
    study.data.places.remove(PlaceKey(3));
    study.question.areas = Arc::new(vec![area(
        AreaRole::Avoid,
        &[[24.94, 60.17], [24.95, 60.17], [24.95, 60.18]],
        Some(0.1),
    )]);
    study.question.top = 3;
    study.question.reach = Some(Reach::Fixed(Length::metres(1000.0 / 3.0)));
    let path = folder.path().join("a.cornerlot");
    file::save(&study, &path).unwrap();
    assert!(file::decode(&std::fs::read(&path).unwrap()).unwrap() == study);
}

#[test]
fn a_study_of_version_1_opens_with_all_that_it_held() {
    let study = file::decode(include_bytes!("../../../tests/studies/version-1.cornerlot")).unwrap();
    let answer = solve(&study);
    assert_eq!(
        (
            study.data.places.len(),
            study.question.areas.len(),
            answer.found.candidates.len(),
            study.data.customers().unwrap().users.len()
        ),
        (3, 1, 1, 6)
    );
    assert_eq!(
        answer
            .places
            .tagged
            .iter()
            .map(|place| (place.influence.0 * 1e3).round())
            .collect::<Vec<_>>(),
        [2788.0, 240_000.0, -2000.0]
    );
    assert_eq!(
        answer
            .found
            .sites
            .iter()
            .map(|site| site.score.0.round())
            .collect::<Vec<_>>(),
        [109.0, 600.0]
    );
}

#[test]
fn a_damaged_or_newer_study_is_named_and_never_overwritten() {
    let folder = tempfile::tempdir().unwrap();
    let whole = include_str!("../../../tests/studies/version-1.cornerlot");
    let cases = [
        (
            whole.replace(r#""version":1"#, r#""version":99"#),
            "newer Cornerlot",
        ),
        (whole[..500].to_owned(), "damaged"),
        (whole.replace(r#""stops":[0"#, r#""stops":[99"#), "roads"),
    ];
    for (text, cause) in cases {
        let path = folder.path().join("a.cornerlot");
        std::fs::write(&path, &text).unwrap();
        assert!(
            file::decode(text.as_bytes())
                .unwrap_err()
                .to_string()
                .contains(cause)
        );
        assert!(
            file::save(&example(), &path)
                .unwrap_err()
                .to_string()
                .contains("not overwritten")
        );
        assert_eq!(std::fs::read_to_string(&path).unwrap(), text);
    }
}

#[test]
fn a_bare_length_of_version_1_is_in_the_unit_that_its_network_had() {
    let study = file::decode(include_bytes!("../../../tests/studies/version-1.cornerlot")).unwrap();
    assert_eq!(
        [
            study.question.reach.and_then(Reach::fixed),
            study.question.spacing
        ],
        [20.0, 3.0].map(|length| Some(Length::File(length)))
    );
    assert!(study.selection.routes && study.selection.viewport.unwrap().scale == 60.0);
}
