//! People, plans, the track record, scenarios and the table, as the analyst clicks them.

use super::*;
use crate::engine::goal::Goal;
use crate::study::TourStep;

impl Window {
    /// The stand-in county, out of its tour, under the goal with this label.
    pub fn leave_the_tour_for(&mut self, goal: &str) {
        self.click("Leave the tour");
        self.choose_goal(goal);
    }

    pub fn choose_goal(&mut self, goal: &str) {
        self.harness
            .get_by_role_and_label(Role::ComboBox, "Goal")
            .click();
        self.settle();
        self.click(goal);
    }
}

#[test]
fn with_no_people_none_of_it_is_on_screen() {
    let mut window = Window::open(Demo::Helsinki);
    assert!(
        ["My stores", "People", "Track record", "Scenario"]
            .iter()
            .all(|words| !window.says(words))
    );
    window.drop_files(&[(
        "homes.csv",
        b"lon,lat,population\n24.943,60.170,500\n24.947,60.168,700\n",
    )]);
    window.click("Import");
    assert!(window.says("Goal") && window.says("1,200 people live within"));
}

#[test]
fn a_plan_is_finished_dragged_locked_and_undone() {
    let mut window = Window::open(Demo::SanDiego);
    window.leave_the_tour_for("Win the most customers");
    assert!(window.answer().goal == Goal::Share && window.says("From rivals"));
    window.enter("Number of new stores", "3");
    let plan = window.answer().found.plan().cloned().unwrap();
    assert!(plan.is_finished && window.says("Together, the 3 new stores"));

    let [from, to] = [
        window.answer().found.sites[1].position,
        window.answer().stores[0].position,
    ];
    window.button(from, true, Modifiers::NONE);
    let pos = window.point(to);
    window.harness.event(Event::PointerMoved(pos));
    window.harness.step();
    // In the frame in which the button comes up, the pointer is already on its way elsewhere.
    window.harness.input_mut().events.extend([
        Event::PointerButton {
            pos,
            button: PointerButton::Primary,
            pressed: false,
            modifiers: Modifiers::NONE,
        },
        Event::PointerMoved(pos + egui::vec2(80.0, 80.0)),
    ]);
    window.settle();
    assert!(window.says("Moving store 2 there loses"));
    let moved = window.answer().found.sites[1].position;
    assert!(
        (moved.x - to.x).hypot(moved.y - to.y) < 0.01,
        "{moved:?}, {to:?}"
    );
    window.click("Lock store 2 there");
    assert_eq!(
        (
            window.answer().found.plan().unwrap().locked,
            window.answer().found.sites.len()
        ),
        (1, 3)
    );
    assert!((window.pin().x - moved.x).abs() < 1e-5);
    for _ in 0..2 {
        window.keys(Modifiers::COMMAND, Key::Z);
    }
    assert_eq!(window.answer().found.plan().unwrap().spots, plan.spots);
}

#[test]
fn own_stores_bring_the_offer_of_sites_like_them_as_one_step_to_undo() {
    let mut window = Window::open(Demo::SanDiego);
    window.click("Leave the tour");
    window.click("Evidence");
    assert!(window.says("Your 26 stores stand on") && window.says("generated"));
    let before = window.answer().study.question.clone();
    window.choose_goal("Sites like my stores");
    assert!(window.says("of your 26 stores") && window.says("keep about"));
    window.keys(Modifiers::COMMAND, Key::Z);
    assert_eq!(window.answer().study.question, before);
}

#[test]
fn a_star_offers_sites_like_it_in_one_click() {
    let mut window = Window::open(Demo::Helsinki);
    window.command("find a place");
    window.write("kino engel");
    window.press(Key::Enter);
    window.press(Key::R);
    window.command("find sites like the reference");
    let habits = &window.answer().learnt.as_ref().unwrap().habits;
    assert!(habits.are_starred && habits.examples == window.answer().places.references.len());
    assert!(window.says("mostly a typical chain"));
}

#[test]
fn the_tour_is_presented_by_keys_to_the_next_stores_and_exported() {
    let mut window = Window::open(Demo::SanDiego);
    let step = |window: &Window| window.slide().case.step;
    window
        .harness
        .state_mut()
        .session
        .apply(session::Command::Notify(
            session::NoticeKind::Error,
            "A download failed.".to_owned(),
        ));
    window.press(Key::F5);
    assert!(!window.says("Search places") && !window.says("A download failed"));
    for key in [Key::ArrowRight, Key::Space, Key::PageDown, Key::ArrowLeft]
        .into_iter()
        .chain([Key::ArrowRight; 4])
    {
        window.press(key);
    }
    let camera = window.app().screen.camera;
    window.press(Key::ArrowRight);
    assert_eq!(
        (step(&window), window.app().screen.camera),
        (TourStep::Thresholds, camera)
    );
    for key in [Key::Enter, Key::ArrowRight, Key::ArrowRight] {
        window.press(key);
    }
    assert_eq!(
        (step(&window), window.answer().found.sites.len()),
        (TourStep::Next, 5)
    );
    window.press(Key::Escape);
    window.click("Export the slides…");
    window.choose_path("tour.png");
    assert!((1..=9).all(|number| {
        window
            .home
            .path()
            .join(format!("tour-{number}.png"))
            .is_file()
    }));
}

#[test]
fn leaving_the_tour_says_what_the_pin_now_is_and_warns_of_nothing() {
    let mut window = Window::open(Demo::SanDiego);
    window.click("Leave the tour");
    let change = window.app().session.last_change().unwrap();
    assert!(change.text.starts_with("The pin is now the best site"));
    assert!(crate::words::bearing_on_the_answer(window.answer()).is_empty());
}

#[test]
fn the_tour_steps_on_while_the_influence_is_rising() {
    let mut window = Window::open(Demo::SanDiego);
    for key in [Key::F5, Key::Space, Key::Space, Key::Space, Key::Space] {
        window.press(key);
    }
    for _ in 0..2 {
        window.harness.key_press(Key::Space);
        window.harness.run_steps(2);
    }
    window.settle();
    assert_eq!(window.slide().case.step, TourStep::Thresholds);
}

#[test]
fn two_scenarios_are_compared_and_reported_together() {
    let mut window = Window::open(Demo::WorkedExample);
    window.command("new scenario");
    window.click("Tag p2 negative");
    let elsewhere = window.pin();
    window.click("Compare scenarios");
    assert!(window.says("behind the best site") && window.answer().others.len() == 1);
    window
        .harness
        .get_by_role_and_label(Role::Button, "Base")
        .click();
    window.settle();
    assert!(
        window.answer().found.sites[0].score == -460.0
            && window.answer().others[0].found.sites[0].position == elsewhere
    );
    window.click("Compare scenarios");
    window.click("PDF report…");
    window.click("Export the report");
    let report = String::from_utf8_lossy(&std::fs::read(window.choose_path("both.pdf")).unwrap())
        .into_owned();
    let pages = report
        .split("/Count ")
        .nth(1)
        .unwrap()
        .split(|c: char| !c.is_ascii_digit())
        .next()
        .unwrap();
    assert!(pages.parse::<usize>().unwrap() >= 4, "{pages}");
}

#[test]
fn the_table_filters_sorts_selects_and_edits() {
    let mut window = Window::open(Demo::WorkedExample);
    window.press(Key::T);
    let rows = |window: &Window| {
        window
            .app()
            .session
            .scene()
            .unwrap()
            .listing
            .as_ref()
            .unwrap()
            .keys
            .iter()
            .map(|key| key.0)
            .collect::<Vec<_>>()
    };
    window.click("Sort by tag");
    window.click("Sort by tag");
    assert_eq!(rows(&window), [2, 0, 1]);
    window.click("Row of p2");
    window.enter("Influence in the table", "7");
    assert_eq!(window.answer().places.tagged[1].influence, 7.0);
    window.click("Filter the table");
    window.write("p3");
    assert_eq!(rows(&window), [2]);
}

#[test]
fn the_search_goes_to_a_street_or_a_point_and_offers_a_far_town() {
    let mut window = Window::open(Demo::Helsinki);
    let mut centre_after = |query: &str| {
        window.command("find a place");
        window.write(query);
        window.press(Key::Enter);
        window.app().screen.camera.unwrap().view().centre
    };
    let typed = centre_after("60.171, 24.941");
    assert!((typed.x - 24.941).hypot(typed.y - 60.171) < 1e-6);
    assert_ne!(centre_after("unioninkatu"), typed);
    window.command("close the study");
    window.click("Name of a town");
    window.write("vaduz");
    window.click("Vaduz, LI");
    assert!(window.says("--offline"));
}

#[test]
fn pasted_rows_become_places() {
    let mut window = Window::open(Demo::WorkedExample);
    window
        .harness
        .event(Event::Paste("name\tx\ty\nPasted\t0\t3\n".to_owned()));
    window.settle();
    assert_eq!(window.answer().study.data.places.len(), 4);
}
