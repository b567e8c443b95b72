use super::*;
use crate::download::Folders;
use crate::download::tests::{Act, REPLY, serve};
use crate::import::tests::samples;

const STORES: (&str, &[u8]) = (
    "stores.csv",
    b"name,lon,lat,role\nNorth,10.0,0.004,positive\nBlank,,,\nFar,10.5,0.5,positive\n",
);

fn streets() -> samples::Files {
    samples::roads()
        .into_iter()
        .find(|files| files[0].0 == "streets.shp")
        .unwrap()
}

fn with_city() -> Window {
    let mut window = Window::open(Demo::WorkedExample);
    let streets = streets();
    window.drop_files(
        &streets
            .iter()
            .map(|(name, bytes)| (*name, &bytes[..]))
            .chain([STORES])
            .collect::<Vec<_>>(),
    );
    window
}

#[test]
fn dropped_roads_and_places_give_an_answer_and_a_report_that_leads_to_the_spot() {
    let mut window = with_city();
    assert!(window.says("Read 2 files") && !window.says("1 row (3)"));
    window.click("Details");
    assert!(
        (window.pin().y - 0.004).abs() < 1e-7
            && window.says("Read 3 road lines")
            && window.says("1 row (3)")
    );
    window
        .harness
        .get_by_label_contains("Outside the map")
        .click();
    window.settle();
    assert!((window.app().screen.camera.unwrap().view().centre.x - 10.5).abs() < 1e-9);
}

#[test]
fn a_guess_is_previewed_and_can_be_corrected() {
    let mut window = with_city();
    window.drop_files(&[("odd.csv", b"shop,east,north\nKiosk,10.004,0.003\n")]);
    assert!(window.says("Check the import") && window.says("Kiosk"));
    for (field, column) in [("Longitude or x", "east"), ("Latitude or y", "north")] {
        window
            .harness
            .get_by_role_and_label(Role::ComboBox, field)
            .click();
        window.settle();
        window
            .harness
            .get_by_role_and_label(Role::Button, column)
            .click();
        window.settle();
    }
    window.click("Import");
    assert_eq!(
        window
            .answer()
            .study
            .data
            .places
            .iter()
            .last()
            .unwrap()
            .1
            .position,
        Position::new(10.004, 0.003)
    );
}

#[test]
fn check_ins_count_at_once_and_take_their_profiles_later() {
    let mut window = with_city();
    window.drop_files(&[("visits.csv", b"user,poi\na,1\nb,1\n")]);
    window.click("Details");
    assert!(
        window.says("There are no profiles") && window.answer().places.tagged[0].influence == 2.0
    );
    window.drop_files(&[("people.csv", b"user,age\na,20\nb,30\n")]);
    assert_eq!(
        window
            .answer()
            .study
            .data
            .customers()
            .unwrap()
            .columns
            .len(),
        1
    );
}

#[test]
fn an_unreadable_or_cancelled_load_leaves_the_open_study() {
    let mut window = Window::open(Demo::WorkedExample);
    window.drop_files(&[("broken.osm.pbf", b"not a map")]);
    assert!(
        window.says("broken.osm.pbf: it is cut short")
            && window.answer().found.sites[0].score == -460.0
    );

    let server = serve(&[Act::Stall]);
    window.harness.state_mut().session.services =
        server.services(&Folders::under(window.home.path()));
    window
        .harness
        .state_mut()
        .apply(action::Action::DownloadSanDiego(crate::demo::san_diego::AsOf::Today).into());
    window.step_until(|window| window.says("Downloading, "));
    window.harness.run_steps(3);
    window.click("Cancel");
    assert!(!window.says("Downloading") && window.answer().found.sites[0].score == -460.0);
}

#[test]
fn the_area_in_view_is_downloaded() {
    let mut window = with_city();
    // What lies outside the view is left out, so the reply is moved into it.
    let moves = [
        ("32.72", "0.003"),
        ("32.71", "0.002"),
        ("32.7", "0.001"),
        ("-117.1", "10.0"),
    ];
    let reply = moves.iter().fold(REPLY.to_owned(), |reply, (from, to)| {
        reply.replace(from, to)
    });
    let server = serve(&[Act::Answer(200, reply.leak())]);
    window.harness.state_mut().session.services =
        server.services(&Folders::under(window.home.path()));
    window.menu("File", "Download this area");
    assert!(
        window.says("OpenStreetMap, downloaded") && window.answer().study.data.places.len() == 2
    );
    assert!(
        server.requests.lock().unwrap()[0]
            .0
            .contains("bbox%3A%2D0%2E00")
    );
}

#[test]
fn leaving_asks_first_and_a_saved_study_opens_as_it_was_left() {
    let mut window = Window::open(Demo::WorkedExample);
    window.click("Tag p1 negative");
    window.press(Key::Minus);
    let pin = window.pin();
    let view = window.app().screen.camera.unwrap().view();
    assert_eq!(
        window.app().title,
        "The paper's worked example • — Cornerlot"
    );
    window
        .harness
        .input_mut()
        .viewports
        .entry(egui::ViewportId::ROOT)
        .or_default()
        .events
        .push(egui::ViewportEvent::Close);
    window.settle();
    window.click("Cancel");
    assert!(!window.app().session.has_quit());

    window.keys(Modifiers::COMMAND, Key::W);
    window.click("Save");
    window.choose_path("mine");
    assert!(window.app().session.document().is_none() && window.says("Drop a road map"));
    window.click("File");
    window.harness.get_by_label_contains("Open recent").click();
    window.settle();
    window.click("mine.cornerlot");
    assert_eq!(
        (
            window.pin(),
            window.app().screen.camera.unwrap().view(),
            window.app().title.as_str()
        ),
        (pin, view, "mine — Cornerlot")
    );
}

#[test]
fn a_name_typed_with_no_extension_gets_one_and_replaces_nothing_unasked() {
    let mut window = Window::open(Demo::WorkedExample);
    let report = window.home.path().join("sites v1.2.pdf");
    std::fs::write(&report, "last week's").unwrap();
    for (answer, start) in [("Cancel", "last"), ("Replace", "%PDF")] {
        window.keys(Modifiers::COMMAND, Key::P);
        window.click("Export the report");
        window.choose_path("sites v1.2");
        assert!(window.says("sites v1.2.pdf is there already"));
        window.click(answer);
        assert!(
            std::fs::read(&report)
                .unwrap()
                .starts_with(start.as_bytes())
        );
    }
}

#[test]
fn autosave_brings_the_work_back_but_not_from_a_window_that_is_still_open() {
    let mut window = Window::open(Demo::WorkedExample);
    window.click("Tag p1 negative");
    let study = window.answer().study.clone();
    let home = window.home.clone();
    window.wait_for_autosave();
    let reopen = || Window::build(Harness::builder(), Demo::WorkedExample, home.clone());
    assert!(!reopen().says("Recover your work?"));

    drop(window);
    let mut window = reopen();
    assert!(window.says("unsaved changes to “The paper's worked example”") && window.says(" ago."));
    window.click("Recover");
    assert!(
        window.answer().study.data.places == study.data.places
            && window.answer().study.question == study.question
            && window.app().session.has_unsaved_changes()
    );
}

#[test]
fn the_roads_are_there_before_their_index() {
    let mut window = Window::open(Demo::WorkedExample);
    window.open_files(
        vec![concat!(env!("CARGO_MANIFEST_DIR"), "/sample_maps/helsinki.osm.pbf").into()],
        None,
    );
    // A job's result is taken only in a frame, so between frames its preview stays.
    let has_preview = (0..40).any(|_| {
        window.harness.step();
        (0..200).any(|_| {
            std::thread::sleep(Duration::from_millis(5));
            window.app().session.preview().is_some()
        })
    });
    assert!(has_preview && !window.answer().map.network.space.is_globe());
    window.settle();
    assert!(
        window.app().session.preview().is_none() && window.answer().map.network.space.is_globe()
    );
}
