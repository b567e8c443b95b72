use super::*;
use crate::base::quantity::Length;
use crate::study::{CandidateId, Reach, TourStep, WarningKind};

#[test]
fn a_shortlist_in_a_drawn_area_becomes_a_report() {
    let mut window = Window::open(Demo::WorkedExample);
    window.click("Shortlist");
    window.click("One more site");
    window.click("Where a store may go");
    window.click("Draw an area to search in");
    for corner in [[5.0, 5.5], [10.5, 5.5], [10.5, 2.0], [5.0, 2.0], [5.0, 5.5]] {
        window.click_map(corner);
    }
    assert_eq!(window.answer().found.sites.len(), 2);
    assert!(
        (window.pin().x - 5.0).abs() < 0.01,
        "the best site is on the boundary: {:?}",
        window.pin()
    );
    let scene = window.app().session.scene().unwrap();
    let outside = window.answer().places.tagged[1].snap.spot;
    assert!(
        !window.answer().seems_open(outside)
            && scene.scale.as_ref().unwrap().least >= window.answer().found.sites[0].score.0
    );
    window.click("PDF report…");
    window.click("Export the report");
    assert!(
        std::fs::read(window.choose_path("report.pdf"))
            .unwrap()
            .starts_with(b"%PDF")
    );
    window.keys(Modifiers::COMMAND, Key::Z);
    assert_eq!(window.pin(), Position::new(0.0, 3.0));
}

#[test]
fn the_dead_end_warning_offers_a_reach_in_one_click() {
    let mut window = Window::open(Demo::WorkedExample);
    window.click("Tag p2 negative");
    assert!(window.says("remotest dead end"));
    window.click("Set a reach of 2");
    assert!(
        window.answer().study.question.reach == Some(Reach::Fixed(Length::File(2.0)))
            && crate::words::of_solving(window.answer())
                .iter()
                .all(|warning| warning.kind != WarningKind::NonPositiveSum)
    );
}

#[test]
fn candidates_are_clicked_in_priced_and_compared() {
    let mut window = Window::open(Demo::WorkedExample);
    window.click("Candidate");
    window.command("my candidates");
    for (lot, name, cost) in [
        ([3.0, 4.0], "Candidate A", "100"),
        ([3.0, 1.0], "Candidate B", "3,500"),
    ] {
        window.click_map(lot);
        assert!(
            window.says("Best site")
                && window.answer().why.reasons[1].site == crate::study::SiteRef::BEST
        );
        window.enter(&format!("Cost of {name}"), cost);
    }
    window.click("Compare them in the table");
    assert!(window.says("Row of Candidate A") && window.says("Sort by roads it is better than"));
    for name in [
        "Pick Candidate A",
        "Pick Candidate B",
        "Side by side",
        "Close",
    ] {
        window.click(name);
    }
    window.click("Scorecard");
    window.click("Add a criterion");
    let criteria = window
        .harness
        .get_all_by_role_and_label(egui::accesskit::Role::Button, "Cost");
    criteria.last().unwrap().click_accesskit();
    window.settle();
    assert_eq!(
        window.answer().study.question.scorecard,
        [("Cost".to_owned(), -1.0)]
    );
    assert!(window.says("Candidate A scores 100") && window.says("Candidate B scores 0"));
    for (typed, cost) in [
        ("CHF 3'300", Some(3300.0)),
        ("4k", Some(3300.0)),
        ("-2", Some(3300.0)),
        ("0", None),
    ] {
        window.enter("Cost of Candidate B", typed);
        assert_eq!(
            window
                .answer()
                .found
                .candidate(CandidateId(1))
                .unwrap()
                .cost,
            cost
        );
        assert_eq!(
            window.says("is not an amount"),
            ["4k", "-2"].contains(&typed)
        );
    }
    window.click("Compare with");
    window.click("Candidate A");
    assert!(window.answer().why.reasons.len() == 2 && window.says("Candidate A"));
}

#[test]
fn a_pin_that_is_out_of_view_is_one_click_away() {
    let mut window = Window::open(Demo::Helsinki);
    assert!(!window.says("out of view"));
    for _ in 0..10 {
        window.press(Key::ArrowLeft);
    }
    window.click("Best site is out of view. Show it");
    assert!(
        window
            .app()
            .screen
            .camera
            .unwrap()
            .frame
            .contains(window.point(window.pin()).into())
    );
    assert!(!window.says("out of view"));
}

#[test]
fn a_length_is_typed_in_any_unit_or_refused_in_words() {
    let mut window = Window::open(Demo::Helsinki);
    window.click("Reach and travel");
    for (typed, metres) in [
        ("500 m", 500.0),
        ("0,25", 250.0),
        ("-1", 250.0),
        ("1 mile", 1609.0),
        ("5 min", 300.0),
    ] {
        window.enter("Reach", typed);
        assert_eq!(
            window
                .answer()
                .study
                .question
                .reach
                .and_then(Reach::fixed)
                .map(|reach| reach.value().round()),
            Some(metres)
        );
        assert_eq!(window.says("is not a length above 0"), typed == "-1");
    }
}

#[test]
fn travel_time_and_how_sure_are_a_click_away() {
    let mut window = Window::open(Demo::Helsinki);
    window.click("Reach and travel");
    window
        .harness
        .get_by_role_and_label(Role::ComboBox, "Measure")
        .click();
    window.settle();
    window.click("Walking time");
    assert!(
        window.says(" min")
            && window.says("two-way")
            && window.answer().map.network.unit == crate::base::quantity::Unit::Seconds
    );
    window.menu("Study", "How sure");
    window.click("Test the best site");
    assert!(window.says("of 40 trials"));
}

fn take_the_tour(window: &mut Window) {
    let step = |window: &Window| window.slide().case.step;
    assert!(
        step(window) == TourStep::Title && window.app().session.scene().unwrap().scale.is_none()
    );
    for _ in 0..4 {
        window.click("Next");
    }
    let store = window
        .answer()
        .places
        .tagged
        .find(window.slide().case.masked.unwrap())
        .unwrap()
        .snap
        .spot;
    let distance = |window: &Window| {
        window
            .answer()
            .map
            .distances(store, &[window.answer().found.sites[0].spot])[0]
            .value()
    };
    assert!(step(window) == TourStep::Mask && distance(window) > 0.0);
    window.click("Next");
    window.step_until(|window| {
        window.app().screen.playing_since.is_none() && !window.app().session.is_busy()
    });
    assert!(
        window.answer().why.reasons[0]
            .mean_distance(crate::study::Role::Negative)
            .unwrap()
            .value()
            > 10_000.0
    );
    window.settle();
    assert_eq!(distance(window), 0.0);
    assert!(window.says("The pin is on the store"));
    window.click("Next");
    assert!(step(window) == TourStep::Thresholds && window.says("(r = "));
}

#[test]
fn the_san_diego_story_reaches_the_thresholds_and_its_table_sorts_and_selects() {
    let mut window = Window::open(Demo::WorkedExample);
    window.menu("Demo", "San Diego KFC");
    assert!(window.says("Synthetic roads and stores"));
    take_the_tour(&mut window);
    let first_row = |window: &Window| {
        window
            .harness
            .get_all_by_label_contains("KFC ")
            .filter(|row| row.rect().left() > 1000.0 && row.rect().top() > 400.0)
            .min_by_key(|row| row.rect().top() as i32)
            .unwrap()
            .click()
    };
    for is_highest in [false, true] {
        first_row(&window);
        window.settle();
        let chosen = window
            .slide()
            .story
            .thresholds
            .iter()
            .find(|store| Some(store.key) == window.app().session.selected())
            .unwrap()
            .influence;
        assert!(
            window
                .slide()
                .story
                .thresholds
                .iter()
                .all(|store| if is_highest {
                    store.influence <= chosen
                } else {
                    store.influence >= chosen
                })
        );
        window.click("Sort by threshold");
    }
    assert!(!window.app().session.has_unsaved_changes());
}

#[test]
#[ignore = "needs ../shared"]
fn the_tour_runs_on_the_real_files() {
    let mut window = Window::open(Demo::WorkedExample);
    window.open_files(
        ["roads/cal.cnode", "san_diego/stores.csv"]
            .map(|name| Path::new("../shared/data").join(name))
            .to_vec(),
        None,
    );
    window.settle();
    window.menu("Demo", "Case study on this map…");
    window.click("Start the tour");
    take_the_tour(&mut window);
    assert_eq!(window.slide().story.thresholds.len(), 41);
    assert!(window.says("On this map, the low ones"));
    assert!(window.says("cal.cnode"));
    assert!(!window.says("Synthetic"));
}

#[test]
#[ignore = "needs ../shared"]
fn large_real_maps_open_and_answer_clicks() {
    let cases = [
        (&["formats/liechtenstein.osm.pbf"][..], "Cafe"),
        (&["formats/porto_portugal.osm.pbf"], "All places"),
        (
            &["roads/cal.cnode", "formats/california_pois.csv"],
            "School",
        ),
    ];
    for (files, category) in cases {
        let mut window = Window::open(Demo::WorkedExample);
        window.open_files(
            files
                .iter()
                .map(|name| Path::new("../shared/data").join(name))
                .collect(),
            None,
        );
        window.settle();
        if window.says("Check the import") {
            window.click("Import");
        }
        window.press(Key::Escape);
        let bounds = window.answer().map.tree.root.bounds;
        let from_centre = |position| {
            bounds
                .grown(-0.3 * bounds.size().x.min(bounds.size().y))
                .distance_to(window.answer().map.network.space.flatten(position))
        };
        window.click_map(
            window
                .answer()
                .study
                .data
                .places
                .iter()
                .map(|(_, place)| place.position)
                .min_by(|&a, &b| from_centre(a).total_cmp(&from_centre(b)))
                .unwrap(),
        );
        // Under the automatic reach, far places leave the pin where it is.
        let first = window.answer().found.sites[0].score;
        window.click(&format!("Tag {category} negative"));
        assert_ne!(window.answer().found.sites[0].score, first);
    }
}

#[test]
fn a_chain_gets_a_weight_and_a_distance_to_keep_from_its_own_row() {
    let mut window = Window::open(Demo::Helsinki);
    window.click("Cafe");
    window.click("Influence, reach and keep-away");
    window.enter("Influence: Cafe", "2");
    window.enter("Keep away: Cafe", "150 m");
    let answer = window.answer();
    assert_eq!(
        answer.places.ruled_groups[0].rules.weight,
        Some(crate::base::quantity::Weight(2.0))
    );
    let cafes: Vec<_> = answer
        .limits
        .kept_away
        .iter()
        .map(|place| place.snap.spot)
        .collect();
    let distances = answer.map.distances(answer.found.sites[0].spot, &cafes);
    assert!(cafes.len() > 20 && distances.iter().all(|distance| distance.value() > 149.99));
    assert!(window.says("the nearest"));
}

#[test]
fn a_click_that_hits_nothing_says_so() {
    let mut window = Window::open(Demo::WorkedExample);
    window.click_map([5.0, 2.0]);
    assert!(window.says("To compare that point with the best site"));
}
