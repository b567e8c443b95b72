//! The main states as pictures, in `tests/snapshots`. `UPDATE_SNAPSHOTS=1` remakes them, and
//! `CORNERLOT_GALLERY=FOLDER` also saves every state there in both themes at two sizes, and
//! `CORNERLOT_PICTURES=FOLDER` those that the docs show.

use egui::Theme;
use egui_kittest::{SnapshotOptions, try_image_snapshot_options};

use super::*;

const IN_DARK_TOO: [&str; 8] = [
    "first-launch",
    "search",
    "candidate",
    "new",
    "closings",
    "folded",
    "automatic-reach",
    "no-customers",
];

type State = (&'static str, Demo, fn(&mut Window));

const STATES: [State; 42] = [
    ("folded", Demo::Helsinki, |window| {
        for key in [Key::Q, Key::A, Key::G] {
            window.press(key);
        }
    }),
    ("automatic-reach", Demo::Helsinki, |window| {
        window.click("Tag Fast food negative")
    }),
    ("no-customers", Demo::Helsinki, |window| {
        let mut study = window.answer().study.clone();
        study.data.evidence = crate::study::Evidence::None;
        window
            .harness
            .state_mut()
            .session
            .apply(session::Edit::Replace("import", Box::new(study)));
        window.settle();
    }),
    ("first-launch", Demo::Helsinki, |_| {}),
    ("manual", Demo::Helsinki, |window| window.command("manual")),
    ("worked-example", Demo::WorkedExample, |_| {}),
    ("empty", Demo::WorkedExample, |window| {
        window.command("close the study")
    }),
    ("loading", Demo::WorkedExample, |window| {
        let wait = |progress: &crate::base::progress::Progress| {
            progress
                .begin("Indexing the roads", 5)
                .and_then(|()| progress.advance(2))?;
            while progress.check().is_ok() {
                std::thread::sleep(Duration::from_millis(20));
            }
            Ok(())
        };
        window
            .harness
            .state_mut()
            .session
            .run_until_cancelled("Opening", wait);
        window.step_until(|window| window.says("Indexing"));
    }),
    ("error", Demo::Helsinki, |window| {
        window.open_files(vec!["streets.gpkg".into()], None);
        window.settle();
    }),
    ("place", Demo::Helsinki, |window| {
        window.command("find a place");
        window.write("kino engel");
        window.press(Key::Enter);
        window.press(Key::P);
    }),
    ("shortlist", Demo::Helsinki, |window| {
        window.click("Why here");
        window.command("shortlist");
        window.enter("Number of sites", "4");
        window.enter("Spacing", "0.3");
        window.command("draw an area to avoid");
        for corner in [
            [24.9425, 60.1712],
            [24.9465, 60.1712],
            [24.9465, 60.1700],
            [24.9425, 60.1700],
        ] {
            window.click_map(corner);
        }
        window.press(Key::Enter);
    }),
    ("candidates", Demo::Helsinki, |window| {
        window.click("Why here");
        window.drop_files(&[("lots.csv", b"name,lng,lat,rent\nStation,24.9430,60.1703,5200\nEsplanadi,24.9470,60.1680,4100\nKluuvi,24.9475,60.1712,6000\n")]);

        window.click("Import");
        window.press(Key::Escape);
        window.command("my candidates");
    }),
    ("search", Demo::Helsinki, |window| {
        window.command("find a place");
        window.write("coffee");
        window.press(Key::ArrowDown);
    }),
    ("candidate", Demo::Helsinki, |window| {
        window.click("Candidate");
        window.click_map([24.9475, 60.1692]);
    }),
    ("closings", Demo::SanDiego, |window| {
        let mut study = crate::solver::tests::people::county(crate::engine::goal::Goal::Share);
        study.question.what_if.close_best = 3;
        window
            .harness
            .state_mut()
            .session
            .apply(session::Edit::Replace("closing", Box::new(study)));
        window.settle();
    }),
    ("new", Demo::Helsinki, |window| window.menu("File", "New…")),
    ("how-sure", Demo::Helsinki, |window| {
        window.click("Why here");
        window.command("how sure");
        window.click("Test the best site");
        window.command("reach and travel");
    }),
    ("import", Demo::Helsinki, |window| {
        window.drop_files(&[(
            "stores.csv",
            b"Store;Longitude;Latitude;Chain\nKamppi;24,938;60,169;Ours\nKluuvi;24,947;60,170;Theirs\n",
        )])
    }),
    ("customers", Demo::Helsinki, |window| {
        window.command("customer data");
        window.click("Suggest k and n");
    }),
    ("title", Demo::SanDiego, |_| {}),
    ("settings", Demo::Helsinki, |window| {
        window.menu("File", "Settings…")
    }),
    ("thresholds", Demo::SanDiego, |window| {
        for _ in 0..6 {
            window.click("Next");
        }
    }),
    ("tour", Demo::SanDiego, |window| {
        for _ in 0..5 {
            window.click("Next");
        }
        window.step_until(|window| {
            window.app().screen.playing_since.is_none() && !window.app().session.is_busy()
        });
    }),
    ("share", Demo::SanDiego, |window| {
        window.leave_the_tour_for("Win the most customers")
    }),
    ("plan", Demo::SanDiego, |window| {
        window.leave_the_tour_for("Win the most customers");
        window.enter("Number of new stores", "5");
    }),
    ("whose-customers", Demo::SanDiego, |window| {
        for _ in 0..3 {
            window.click("Next");
        }
    }),
    ("lookalike", Demo::Helsinki, |window| {
        let cafes = crate::study::Selector::Category("cafe".to_owned());
        let mark = session::Edit::Side(cafes, Some(crate::engine::market::Side::Own));
        window.harness.state_mut().session.apply(mark);
        window.settle();
        window.choose_goal("Sites like my stores");
        window.click("Why here");
        window.click("Evidence");
    }),
    ("next-store", Demo::SanDiego, |window| {
        for _ in 0..6 {
            window.click("Next");
        }
        window.click("Beyond the paper");
        window.click("Next");
    }),
    ("scenarios", Demo::Helsinki, |window| {
        window.command("new scenario");
        window.click("Tag Pub positive");
        window.click("Compare scenarios");
    }),
    ("table", Demo::Helsinki, |window| window.press(Key::T)),
    ("export", Demo::Helsinki, |window| {
        window.click("Picture…");
        window.step_until(|window| window.app().drafts.dialogs.is_at_rest())
    }),
    ("menu", Demo::WorkedExample, |window| window.click("File")),
    ("palette", Demo::WorkedExample, |window| {
        window.keys(Modifiers::COMMAND, Key::K)
    }),
    ("notes", Demo::Helsinki, |window| {
        window.command("notes and warnings")
    }),
    ("case-setup", Demo::Helsinki, |window| {
        window.command("case study on")
    }),
    ("dead-end", Demo::WorkedExample, |window| {
        window.click("Tag p2 negative")
    }),
    ("unsaved", Demo::WorkedExample, |window| {
        window.click("Tag p1 reference");
        window.keys(Modifiers::COMMAND, Key::W);
    }),
    ("recover", Demo::WorkedExample, |window| {
        let mut crashed =
            Window::build(Harness::builder(), Demo::WorkedExample, window.home.clone());
        crashed.click("Tag p1 reference");
        crashed.wait_for_autosave();
        drop(crashed);
        window.harness.state_mut().session.offer_recovery();
        window.settle();
    }),
    ("set-crs", Demo::WorkedExample, |window| {
        window.command("set the coordinate system")
    }),
    ("how-it-searched", Demo::Helsinki, |window| {
        window.press(Key::H)
    }),
    ("shortcuts", Demo::Helsinki, |window| window.press(Key::F1)),
    ("about", Demo::Helsinki, |window| window.command("about")),
];

fn picture((_, demo, reach): State, theme: Theme, size: [f32; 2], scale: f32) -> Window {
    let builder = Harness::builder()
        .with_size(size)
        .with_pixels_per_point(scale)
        .with_render_cursor(false)
        .wgpu();
    let mut window = Window::build(builder, demo, Arc::new(tempfile::tempdir().unwrap()));
    window.harness.ctx.set_theme(theme);
    reach(&mut window);
    window.harness.remove_cursor();
    window.harness.run_steps(12);
    window
}

#[test]
#[ignore = "needs a graphics driver"]
fn the_main_states_look_as_they_did() {
    // The search's time, and the last bit of a colour, differ from run to run and driver to driver.
    let options = SnapshotOptions::new().threshold(2.0).max_failed_pixels(400);
    let mut failures = Vec::new();
    for (state, theme) in STATES.into_iter().map(|state| (state, Theme::Light)).chain(
        STATES
            .into_iter()
            .filter(|state| IN_DARK_TOO.contains(&state.0))
            .map(|state| (state, Theme::Dark)),
    ) {
        let mut window = picture(state, theme, [1024.0, 640.0], 1.0);
        let name = if theme == Theme::Dark {
            format!("{}-dark", state.0)
        } else {
            state.0.to_owned()
        };
        failures.extend(
            try_image_snapshot_options(&window.harness.render().unwrap(), name, &options)
                .err()
                .map(|why| why.to_string()),
        );
        window
            .harness
            .state_mut()
            .session
            .apply(session::Command::CancelJob);
    }
    assert!(failures.is_empty(), "{failures:#?}");

    let folder = |variable| std::env::var_os(variable).map(PathBuf::from);
    if let Some(gallery) = folder("CORNERLOT_GALLERY") {
        save_gallery(gallery);
    }
    if let Some(pictures) = folder("CORNERLOT_PICTURES") {
        save_for_the_docs(pictures);
    }
}

fn save(mut window: Window, path: PathBuf) {
    window.harness.render().unwrap().save(path).unwrap();
    window
        .harness
        .state_mut()
        .session
        .apply(session::Command::CancelJob);
}

fn save_gallery(folder: PathBuf) {
    for (state, theme) in STATES
        .into_iter()
        .flat_map(|state| [(state, Theme::Light), (state, Theme::Dark)])
    {
        for (label, size) in [("small", [1024.0, 640.0]), ("large", [1920.0, 1080.0])] {
            let name = format!("{}-{theme:?}-{label}.png", state.0).to_lowercase();
            save(picture(state, theme, size, 1.0), folder.join(name));
        }
    }
}

fn save_for_the_docs(folder: PathBuf) {
    const SHOWN: [&str; 5] = ["first-launch", "candidate", "plan", "export", "tour"];
    for state in STATES.into_iter().filter(|state| SHOWN.contains(&state.0)) {
        save(
            picture(state, Theme::Light, [1280.0, 800.0], 1.5),
            folder.join(format!("{}.png", state.0)),
        );
    }
    let builder = Harness::builder().with_size([1120.0, 660.0]).wgpu();
    let mut window = Window::build(
        builder,
        Demo::Helsinki,
        Arc::new(tempfile::tempdir().unwrap()),
    );
    window.harness.ctx.set_theme(Theme::Light);
    for click in 0..2 {
        let place = far_from_the_pin(&window);
        window.harness.hover_at(window.point(place));
        window.harness.run_steps(12);
        window
            .harness
            .render()
            .unwrap()
            .save(folder.join(format!("click-{click}-a.png")))
            .unwrap();
        window.click_map(place);
        window.harness.run_steps(30);
        window
            .harness
            .render()
            .unwrap()
            .save(folder.join(format!("click-{click}-b.png")))
            .unwrap();
    }
}

/// The untagged place with the most customers, of those that lie well to one side of the pin.
fn far_from_the_pin(window: &Window) -> Position {
    let answer = window.answer();
    let customers = &answer.places.analysis.as_ref().unwrap().customers;
    let is_in_view = |position| {
        (330.0..740.0).contains(&window.point(position).x)
            && (170.0..480.0).contains(&window.point(position).y)
    };
    let places = answer.study.data.places.iter().filter(|&(key, place)| {
        answer.places.tagged.find(key).is_none()
            && (place.position.x - window.pin().x).abs() > 0.002
            && is_in_view(place.position)
    });
    let size = |id: &str| {
        customers
            .venue(id)
            .map(|venue| customers.venues[venue.0].customers.len())
    };
    places
        .max_by_key(|(_, place)| size(&place.info.id))
        .unwrap()
        .1
        .position
}
