use super::*;
use crate::base::quantity::Weight;
use crate::study::{PlaceKey, Role as Sign};

/// In the worked example, where p2 stands, and p1.
const VERTEX_3: Position = Position::new(0.0, 3.0);
const VERTEX_2: Position = Position::new(1.0, 5.0);

#[test]
fn the_first_frame_has_an_answer_and_pressing_a_place_moves_the_pin() {
    let mut window = Window::open(Demo::Helsinki);
    let before = window.pin();
    let heat = window.answer().found.heat.clone();
    assert!(
        window.says(&window.answer().found.sites[0].name)
            && window.says("Click a place")
            && window.says("Offline")
    );
    let theatre = window
        .answer()
        .study
        .data
        .places
        .iter()
        .find(|(_, place)| place.info.name == "Kino Engel")
        .unwrap()
        .1
        .position;
    window.button(theatre, true, Modifiers::NONE);
    window.step_until(|window| !window.app().session.is_busy());
    assert!(
        window.pin() != before && window.answer().found.heat != heat,
        "the answer is there before the button is up"
    );
    window.button(theatre, false, Modifiers::NONE);

    let after = window.pin();
    window.keys(Modifiers::COMMAND, Key::Z);
    assert_eq!(window.pin(), before);
    window.menu("Edit", "Redo tagging");
    assert_eq!(window.pin(), after);
}

#[test]
fn each_tool_gives_its_tag_and_a_reference_combines_with_either() {
    let mut window = Window::open(Demo::WorkedExample);
    window.click("Negative");
    window.click_map(VERTEX_3);
    assert!(window.pin() != VERTEX_3 && window.answer().places.tagged.count(Sign::Negative) == 2);
    window.click("Reference");
    window.click_map(VERTEX_2);
    assert_eq!(
        window
            .answer()
            .places
            .tagged
            .iter()
            .map(|place| place.influence)
            .collect::<Vec<_>>(),
        [185.0, -240.0, -92.5]
    );
}

#[test]
fn a_box_a_category_and_a_search_tag_many_at_once() {
    let mut window = Window::open(Demo::Helsinki);
    window.menu("Edit", "Clear all tags");
    assert!(window.answer().found.sites.is_empty() && window.says("Nothing is tagged"));
    window.click("Tag Cafe positive");
    assert_eq!(
        (
            window.answer().places.tagged.count(Sign::Positive),
            window.answer().found.sites.len()
        ),
        (89, 1)
    );

    window.keys(Modifiers::COMMAND, Key::F);
    window.write("hesburger");
    window.click("Tag All matches negative");
    assert_eq!(window.answer().places.tagged.count(Sign::Negative), 5);

    window.click("Reference");
    window.drag_map([24.944, 60.171], [24.947, 60.170], Modifiers::SHIFT);
    let inside = |position: Position| {
        (24.944..24.947).contains(&position.x) && (60.170..60.171).contains(&position.y)
    };
    assert_eq!(window.answer().places.references.len(), 15);
    assert!(
        window
            .answer()
            .study
            .data
            .places
            .iter()
            .all(
                |(key, place)| window.answer().study.question.tags.get(key).reference
                    == (inside(place.position) && !place.info.is_fixture())
            )
    );
}

#[test]
fn a_pan_that_starts_on_a_place_tags_nothing() {
    let mut window = Window::open(Demo::Helsinki);
    let study = window.answer().study.clone();
    let camera = window.app().screen.camera;
    let place = study
        .data
        .places
        .iter()
        .find(|(_, place)| place.info.name == "Kino Engel")
        .unwrap()
        .1
        .position;
    window.drag_map(place.into(), [place.x - 0.002, place.y], Modifiers::NONE);
    assert!(
        window.answer().study == study
            && window.app().screen.camera != camera
            && !window.app().session.has_unsaved_changes()
    );
}

#[test]
fn a_place_is_added_weighted_moved_and_deleted_and_all_of_it_undoes() {
    let mut window = Window::open(Demo::WorkedExample);
    let start = window.answer().study.clone();
    window.menu("Edit", "Add a place");
    window.click_map([7.0, 0.0]);
    window.enter("Influence", "5000");
    assert!((window.pin().x - 7.0).hypot(window.pin().y) < 0.01);

    window.click("Inspect");
    window.button([7.0, 0.0], true, Modifiers::NONE);
    window.harness.hover_at(window.point([3.0, 1.0]));
    window.settle();
    assert!(
        (window.pin().x - 3.0).hypot(window.pin().y - 1.0) < 0.01,
        "the pin follows while the button is down"
    );
    window.button([3.0, 1.0], false, Modifiers::NONE);
    window.press(Key::Delete);
    assert_eq!(
        (window.pin(), window.answer().study.data.places.len()),
        (VERTEX_3, 3)
    );
    for _ in 0..4 {
        window.keys(Modifiers::COMMAND, Key::Z);
    }
    assert!(window.answer().study == start && !window.app().session.has_unsaved_changes());
}

#[test]
fn the_newest_of_many_quick_edits_wins() {
    let mut window = Window::open(Demo::WorkedExample);
    for weight in 1..=50 {
        let weight = Some(Weight(f64::from(weight * 10)));
        window
            .harness
            .state_mut()
            .session
            .apply(session::Edit::Weigh(vec![PlaceKey(0)], weight));
    }
    window.settle();
    assert_eq!(
        (window.answer().places.tagged[0].influence.0, window.pin()),
        (500.0, VERTEX_2)
    );
}

#[test]
fn the_main_job_can_be_done_by_keyboard_alone() {
    let mut window = Window::open(Demo::Helsinki);
    window.command("clear all tags");
    window.keys(Modifiers::COMMAND, Key::F);
    window.write("kino engel");
    window.press(Key::Enter);
    window.press(Key::P);
    assert_eq!(
        window.answer().found.sites[0].spot,
        window.answer().places.tagged[0].snap.spot
    );
    window.press(Key::S);
    let path = window.home.path().join("cornerlot-1.png");
    window.step_until(|_| path.exists());
    assert!(std::fs::read(path).unwrap().starts_with(b"\x89PNG"));
}

#[test]
fn the_search_can_be_switched_and_shown_and_an_idle_window_does_not_repaint() {
    let mut window = Window::open(Demo::Helsinki);
    let pin = window.pin();
    let scored = window.answer().found.trace.scored_edges.len();
    window.click("How it was found");
    window.click("Baseline: score every road");
    assert!(window.pin() == pin && window.answer().found.trace.scored_edges.len() > 10 * scored);
    window.press(Key::H);
    assert!(
        window.says("Baseline opened")
            && window.app().session.scene().unwrap().search_areas.is_some()
    );
    window.harness.remove_cursor();
    window.harness.run_steps(40);
    assert!(
        !window.harness.ctx.has_requested_repaint(),
        "{:?}",
        window.harness.ctx.repaint_causes()
    );
}

#[test]
fn the_wheel_and_a_pinch_zoom_at_the_pointer() {
    let mut window = Window::open(Demo::WorkedExample);
    let wheel = Event::MouseWheel {
        unit: egui::MouseWheelUnit::Point,
        delta: egui::vec2(0.0, 60.0),
        phase: egui::TouchPhase::Move,
        source: egui::MouseWheelSource::Wheel,
        modifiers: Modifiers::NONE,
    };
    for event in [wheel, Event::Zoom(1.5)] {
        let pointer = window.point([3.0, 1.0]);
        let scale = window.app().screen.camera.unwrap().scale;
        window.harness.hover_at(pointer);
        window.harness.event(event);
        window.settle();
        assert!(
            window.app().screen.camera.unwrap().scale > 1.3 * scale
                && window.point([3.0, 1.0]).distance(pointer) < 0.1
        );
    }
}

#[test]
fn a_selected_place_shows_its_groups_and_the_grouping_can_be_changed() {
    let mut window = Window::open(Demo::Helsinki);
    window.keys(Modifiers::COMMAND, Key::F);
    window.write("kino engel");
    window.press(Key::Enter);
    assert!(window.says("Group 1 · ") && window.says("like group") && window.says("(SYNTHETIC)"));
    let before = window.answer().places.tagged.clone();
    window.menu("Study", "Customer data…");
    window.click("Kind of age");
    window.click("ignored");
    assert!(window.answer().places.tagged != before);
    window.click("Suggest k and n");
    assert!(window.says("evalNS against k") && window.says("Suggested: k = "));
}

#[test]
fn leaving_the_weight_box_without_a_new_number_changes_nothing() {
    let mut window = Window::open(Demo::Helsinki);
    window.command("find a place");
    // An untagged “Topelias” matches too.
    window.write("ateneum");
    window.press(Key::Enter);
    for (typed, key) in [("", Key::Enter), ("7", Key::Escape)] {
        window
            .harness
            .get_by_role_and_label(Role::SpinButton, "Influence")
            .click();
        window.settle();
        window.write(typed);
        window.press(key);
        assert!(!window.app().session.has_unsaved_changes(), "{key:?}");
    }
    window.enter("Influence", "-5");
    assert!(
        window.says("“-5” is not a number of 0 or more")
            && !window.app().session.has_unsaved_changes()
    );
    assert!(
        window.app().session.selected().is_some(),
        "Esc left the box, and not the place"
    );
}
