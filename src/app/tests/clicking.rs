//! What a click on the map does, and what it says.

use super::*;
use crate::study::{Mark, SiteRef};

fn position_of(window: &Window, name: &str) -> Position {
    let mut places = window.answer().study.data.places.iter();
    places
        .find(|(_, place)| place.info.name == name)
        .unwrap()
        .1
        .position
}

#[test]
fn a_tag_and_a_star_say_what_they_did_to_the_pin() {
    let mut window = Window::open(Demo::Helsinki);
    assert!(window.says("like those of La Famiglia"));
    let pin = window.pin();
    window.click_map(position_of(&window, "Kiasma"));
    assert!(window.says("The pin moved") && window.says("Kiasma no longer counts"));
    assert_eq!(
        window.app().session.last_change().unwrap().pin_was,
        Some(pin)
    );

    window.click("Reference");
    window.click_map(position_of(&window, "Topelia"));
    assert!(window.says("now count") && window.says("shares most customers with"));
}

#[test]
fn a_drag_from_a_tagged_place_pans_the_map() {
    let mut window = Window::open(Demo::Helsinki);
    let study = window.answer().study.clone();
    let place = position_of(&window, "Omapohja");
    window.drag_map(place.into(), [place.x - 0.002, place.y], Modifiers::NONE);
    assert!(window.answer().study == study);
}

#[test]
fn a_right_click_compares_a_spot_with_the_best_site() {
    let mut window = Window::open(Demo::WorkedExample);
    let pos = window.point([5.0, 4.0]);
    window.harness.event(Event::PointerMoved(pos));
    for pressed in [true, false] {
        window.harness.step();
        window.harness.event(Event::PointerButton {
            pos,
            button: PointerButton::Secondary,
            pressed,
            modifiers: Modifiers::NONE,
        });
    }
    window.settle();
    window.click("Compare with the best site");
    let sites: Vec<SiteRef> = window
        .answer()
        .why
        .reasons
        .iter()
        .map(|reasons| reasons.site)
        .collect();
    assert!(matches!(sites[..], [SiteRef::Candidate(_), SiteRef::BEST]));
}

#[test]
fn an_everyday_word_lights_its_places_and_the_arrows_select_them() {
    let mut window = Window::open(Demo::Helsinki);
    window.command("find a place");
    window.write("coffee");
    let lit = window.app().screen.lit.as_ref().unwrap().places.clone();
    assert!(lit.len() >= 89);
    for key in [Key::ArrowDown, Key::ArrowDown, Key::Enter, Key::N] {
        window.press(key);
    }
    assert!(Mark::NEGATIVE.is_on(window.answer().study.question.tags.get(lit[1])));
}

#[test]
fn a_new_question_keeps_the_map_and_has_its_own_title() {
    let mut window = Window::open(Demo::Helsinki);
    let places = window.answer().study.data.places.len();
    window.click("Use your own town or files");
    window.click("A title for it");
    window.write("A family restaurant");
    window.click("Start on this map");
    let study = &window.answer().study;
    assert_eq!(
        (
            study.title.as_str(),
            study.data.places.len(),
            study.question.tags.iter().count()
        ),
        ("A family restaurant", places, 0)
    );
}

#[test]
fn what_is_typed_into_a_new_study_is_its_town() {
    let mut window = Window::open(Demo::Helsinki);
    window.menu("File", "New…");
    window.write("Vaduz");
    assert!(window.says("Download Vaduz") && !window.says("Start on this map"));
}

fn near_theatres_and_far_from_fast_food() -> Window {
    let mut window = Window::open(Demo::Helsinki);
    window.menu("Edit", "Clear all tags");
    window.command("find a place");
    window.write("theatre");
    window.click("Tag All matches positive");
    window.keys(Modifiers::COMMAND, Key::F);
    window.keys(Modifiers::COMMAND, Key::A);
    window.write("fast food");
    window.click("Tag All matches negative");
    window
}

#[test]
fn untagging_the_rivals_takes_their_reach_away_in_one_step() {
    let mut window = near_theatres_and_far_from_fast_food();
    window.click("Tag All matches negative");
    assert_eq!(window.answer().scope.reach, None);
    window.keys(Modifiers::COMMAND, Key::Z);
    window.menu("Edit", "Clear all tags");
    assert_eq!(window.answer().study.question.reach, None);
}

#[test]
fn the_trade_areas_count_the_places_that_the_card_does() {
    let window = near_theatres_and_far_from_fast_food();
    let answer = window.answer();
    let in_reach = answer.why.reasons[0].in_reach.iter();
    let comparison = crate::compare::Comparison::of(answer);
    let ring = &comparison.rows[0].neighbours.rings[1];
    assert_eq!(Some(ring.reach), answer.scope.reach);
    let on_the_card = in_reach.filter(|&&is_in| is_in).count();
    assert!(on_the_card > 0);
    assert_eq!(ring.as_scored.iter().sum::<usize>(), on_the_card);
}

#[test]
fn lengths_follow_the_country_until_units_are_chosen() {
    use crate::base::quantity::UnitSystem;
    let mut window = Window::open(Demo::SanDiego);
    assert_eq!(window.answer().units, UnitSystem::Imperial);
    window.keys(Modifiers::COMMAND, Key::Comma);
    for label in ["Units", "Kilometres", "Apply"] {
        window.click(label);
    }
    assert_eq!(window.answer().units, UnitSystem::Metric);
}

#[test]
fn rivals_that_swamp_the_attractions_bring_on_a_reach_that_can_be_undone() {
    let mut window = near_theatres_and_far_from_fast_food();
    assert!(window.says("only places close to a site now count"));
    let reasons = &window.answer().why.reasons[0];
    assert!(reasons.nearest_avoided.unwrap().1.value() > 100.0);
    window.click("Undo");
    assert!(window.answer().scope.reach.is_none() && window.says("remotest dead end"));
}

#[test]
fn the_first_screen_leads_with_attractions_close_by_and_rivals_at_a_distance() {
    let window = Window::open(Demo::Helsinki);
    let figures = crate::words::key_figures(window.answer(), &window.answer().why.reasons[0]);
    assert!(
        figures[0].1.starts_with("attractions within") && figures[0].0 != "0",
        "{figures:?}"
    );
    assert_eq!(figures[1].1, "to the nearest rival");
}

#[test]
fn escape_brings_the_best_site_back_from_a_comparison() {
    let mut window = Window::open(Demo::Helsinki);
    window.click("Candidate");
    window.click_map([24.9475, 60.1692]);
    assert_eq!(window.answer().why.reasons.len(), 2);
    window.press(Key::Escape);
    let sites: Vec<_> = window
        .answer()
        .why
        .reasons
        .iter()
        .map(|reasons| reasons.site)
        .collect();
    assert_eq!(sites, [crate::study::SiteRef::BEST]);
}

#[test]
fn the_keys_alone_place_a_candidate_on_a_bare_road_and_drag_it() {
    let mut window = Window::open(Demo::WorkedExample);
    for key in [Key::Num5, Key::Space] {
        window.press(key);
    }
    let lot = |window: &Window| {
        window.point(
            window
                .answer()
                .study
                .data
                .candidates
                .iter()
                .next()
                .unwrap()
                .1
                .position,
        )
    };
    let camera = window.app().screen.camera.unwrap();
    assert!(
        lot(&window).distance(camera.frame.centre().into()) < 1.0 && window.says("CANDIDATE A")
    );
    window.keys(Modifiers::SHIFT, Key::ArrowRight);
    assert!((lot(&window).x - camera.frame.centre()[0] - 10.0).abs() < 1.0);
    assert_eq!(window.app().screen.camera, Some(camera));
}

#[test]
fn a_message_moves_off_the_pin() {
    let mut window = Window::open(Demo::Helsinki);
    let mut camera = window.app().screen.camera.unwrap();
    let under_the_message =
        camera.unproject([camera.frame.centre()[0], camera.frame.min[1] + 75.0]);
    camera.centre = camera.centre + camera.space.flatten(window.pin()) - under_the_message;
    window.harness.state_mut().screen.camera = Some(camera);
    window.settle();
    let pin = camera.point(window.pin());
    assert!(
        !window
            .app()
            .screen
            .covered
            .iter()
            .any(|card| card.contains(pin))
            && !window.says("out of view")
    );
}

#[test]
fn a_typed_title_goes_to_the_files_that_are_opened() {
    let mut window = Window::open(Demo::Helsinki);
    std::fs::write(
        window.home.path().join("town.json"),
        crate::download::tests::REPLY,
    )
    .unwrap();
    window.menu("File", "New…");
    window.click("A title for it");
    window.write("Chicken");
    window.click("Open roads and places…");
    window.choose_path("town.json");
    assert_eq!(window.answer().study.title, "Chicken");
}

#[test]
fn a_dialogs_list_opens_above_it_on_every_visit() {
    let mut window = Window::open(Demo::WorkedExample);
    for (units, miles) in [("Miles", true), ("Kilometres", false), ("Miles", true)] {
        window.keys(Modifiers::COMMAND, Key::Comma);
        for label in ["Units", units, "Apply"] {
            window.click(label);
        }
        assert_eq!(
            window.app().preferences.units(),
            Some(crate::base::quantity::UnitSystem::of(miles))
        );
    }
}

#[test]
fn five_undos_in_one_frame_undo_five_edits() {
    let mut window = Window::open(Demo::WorkedExample);
    for top in 2..=7 {
        window
            .harness
            .state_mut()
            .session
            .apply(crate::session::Edit::Top(top));
        window.settle();
    }
    let press = egui::Event::Key {
        key: Key::Z,
        physical_key: None,
        pressed: true,
        repeat: false,
        modifiers: Modifiers::COMMAND,
    };
    window.harness.input_mut().events.extend(vec![press; 5]);
    window.settle();
    assert_eq!(window.answer().study.question.top, 2);
}
