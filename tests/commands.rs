//! The commands, flags and JSON that scripts rely on.

mod common;

use common::{cornerlot, json, number, refusal};
use serde_json::json;

const EXAMPLE: &str = "solve --roads sample_maps/worked_example/roads.cnode";
const WEIGHTED: &str = "--pois sample_maps/worked_example/pois.csv";

#[test]
fn the_worked_example_gives_its_answer_by_every_route() {
    let by_matrix = "--pois sample_maps/worked_example/tagged.csv --similarity sample_maps/worked_example/similarity.csv";
    for (words, references) in [
        (format!("{EXAMPLE} {WEIGHTED}"), 0),
        (format!("{EXAMPLE} {by_matrix}"), 1),
        ("solve --demo worked-example".to_owned(), 1),
    ] {
        for algorithm in ["aep", "ap", "baseline"] {
            let answer = json(cornerlot(&words).args(["--algorithm", algorithm]));
            assert_eq!(
                answer["sites"],
                json!([{"rank": 1, "score": -460.0, "x": 0.0, "y": 3.0, "road": null, "name": "At p2"}])
            );
            assert_eq!(
                answer["pois"],
                json!({"read": 3, "skipped": 0, "positive": 2, "negative": 1, "reference": references})
            );
            assert_eq!(
                ["vertices", "edges", "components", "length"]
                    .map(|field| number(&answer["network"][field])),
                [9.0, 12.0, 1.0, 38.0]
            );
            assert_eq!(
                (&answer["unit"], &answer["warnings"]),
                (&json!("file"), &json!([]))
            );
            assert_eq!(
                answer["timings_ms"]
                    .as_object()
                    .unwrap()
                    .keys()
                    .collect::<Vec<_>>(),
                ["load", "index", "search"]
            );
        }
    }
}

#[test]
fn the_cut_edge_case_gives_its_answer() {
    let answer = json(&mut cornerlot(
        "solve --roads sample_maps/cut_edge/roads.cnode --pois sample_maps/cut_edge/pois.csv",
    ));
    assert_eq!(
        (
            number(&answer["sites"][0]["score"]),
            &answer["warnings"][0]["kind"]
        ),
        (-2.5, &json!("non_positive_sum"))
    );
}

#[test]
fn scores_are_written_for_every_vertex() {
    let folder = tempfile::tempdir().unwrap();
    let answer =
        json(cornerlot(&format!("{EXAMPLE} {WEIGHTED} --scores")).arg(folder.path().join("s.csv")));
    let written = std::fs::read_to_string(folder.path().join("s.csv")).unwrap();
    assert_eq!(
        written,
        "x,y,score\n3,4,900\n1,5,-120\n0,3,-460\n3,1,800\n8,5,3250\n11,3,4180\n7,4,2940\n6,0,2130\n7,0,2440\n"
    );
    assert!(answer["timings_ms"]["heat"].is_number());
}

#[test]
fn search_flags_shape_the_answer_and_a_saved_study_repeats_it() {
    let folder = tempfile::tempdir().unwrap();
    let area = folder.path().join("area.geojson");
    let study = folder.path().join("s.cornerlot");
    std::fs::write(
        &area,
        r#"{"type": "Polygon", "coordinates": [[[-1, -1], [1.5, -1], [1.5, 9], [-1, 9], [-1, -1]]]}"#,
    )
    .unwrap();
    let answer = json(
        cornerlot(&format!(
            "{EXAMPLE} {WEIGHTED} --top 2 --spacing 3 --reach 20 --why --avoid"
        ))
        .arg(&area)
        .arg("--save")
        .arg(&study),
    );
    assert_eq!(
        ["score", "x", "y"].map(|field| number(&answer["sites"][0][field])),
        [135.0, 1.5, 4.75]
    );
    assert_eq!(
        answer["sites"][1]["why"]
            .as_array()
            .unwrap()
            .iter()
            .map(|part| number(&part["score"]))
            .sum::<f64>(),
        number(&answer["sites"][1]["score"])
    );
    assert_eq!(
        json(cornerlot("solve --why").arg(&study))["sites"],
        answer["sites"]
    );
    assert_eq!(
        number(
            &json(cornerlot(&format!("{EXAMPLE} {WEIGHTED} --within")).arg(&area))["sites"][0]["score"]
        ),
        -460.0
    );
}

#[test]
fn a_box_crops_and_takes_negative_numbers_as_typed() {
    let answer = json(&mut cornerlot(&format!(
        "{EXAMPLE} {WEIGHTED} --bbox -1,-1,4,6"
    )));
    assert_eq!(
        (
            number(&answer["network"]["edges"]),
            number(&answer["pois"]["negative"]),
            number(&answer["sites"][0]["score"])
        ),
        (5.0, 0.0, 340.0)
    );
}

#[test]
fn sites_keep_to_the_chosen_roads_and_the_thread_count_changes_nothing() {
    let [one, four] = ["1", "4"].map(|threads| {
        json(
            cornerlot("solve --demo helsinki --top 3 --spacing 0.2km")
                .env("RAYON_NUM_THREADS", threads),
        )
    });
    assert_eq!(
        (&one["sites"], &one["unit"], &one["synthetic"]),
        (&four["sites"], &json!("m"), &json!(true))
    );
    let on_service_roads = json(&mut cornerlot("solve --demo helsinki --site-roads service"));
    assert!(number(&on_service_roads["sites"][0]["score"]) > number(&one["sites"][0]["score"]));
}

#[test]
fn bad_input_is_one_message_and_bad_usage_is_code_2() {
    let cases = [
        (EXAMPLE.to_owned(), "Nothing on the map is tagged"),
        (
            "solve --roads nowhere.pbf".to_owned(),
            "nowhere.pbf: there is no such file",
        ),
        (
            "solve --demo helsinki --positive amenity=spaceport".to_owned(),
            "No place has amenity=spaceport",
        ),
        (
            format!("{EXAMPLE} {WEIGHTED} --reach 2km"),
            "the file's own unit",
        ),
        (
            format!("{EXAMPLE} {WEIGHTED} --travel drive-time"),
            "needs a map with geography",
        ),
        (
            format!("{EXAMPLE} --pois Cargo.lock --scores ./Cargo.lock"),
            "one of the inputs",
        ),
        ("case-study --download today".to_owned(), "--offline"),
    ];
    let home = tempfile::tempdir().unwrap();
    for (words, cause) in cases {
        let message = refusal(cornerlot(&words).env("CORNERLOT_HOME", home.path()), 1);
        assert!(
            message.contains(cause) && message.lines().count() == 1,
            "{message}"
        );
    }
    for words in [
        "solve",
        "solve --demo helsinki --top 0",
        "solve --demo helsinki --positive cafe",
        "similarity",
        "case-study --roads a.pbf",
    ] {
        refusal(&mut cornerlot(words), 2);
    }
}

#[test]
#[cfg(all(unix, not(target_os = "macos")))]
fn with_no_display_it_says_so_and_solves_helsinki() {
    let output = cornerlot("")
        .env_remove("DISPLAY")
        .env_remove("WAYLAND_DISPLAY")
        .env_remove("WAYLAND_SOCKET")
        .output()
        .unwrap();
    let road = json(&mut cornerlot("solve --demo helsinki"))["sites"][0]["road"].take();
    assert!(output.status.success() && output.stderr.starts_with(b"There is no display"));
    assert!(
        String::from_utf8(output.stdout)
            .unwrap()
            .contains(road.as_str().unwrap())
    );
}

#[test]
fn generated_customers_are_seeded_labelled_and_clustered() {
    let folders = [(); 2].map(|()| tempfile::tempdir().unwrap());
    for folder in &folders {
        assert!(
            cornerlot("generate --demo worked-example --group-size 20 --out")
                .arg(folder.path())
                .output()
                .unwrap()
                .status
                .success()
        );
    }
    let [profiles, again] = folders
        .each_ref()
        .map(|folder| std::fs::read(folder.path().join("profiles.csv")).unwrap());
    assert!(profiles == again);

    let customers = "--checkins checkins.csv --profiles profiles.csv";
    let similarity = json(
        cornerlot(&format!("similarity {customers} --clusters groups.csv"))
            .current_dir(&folders[0]),
    );
    assert_eq!(
        (
            &similarity["ids"],
            number(&similarity["matrix"][1][1]),
            &similarity["synthetic"]
        ),
        (&json!(["p1", "p2", "p3"]), 80.0, &json!(true))
    );
    let groups = std::fs::read_to_string(folders[0].path().join("groups.csv")).unwrap();
    assert!(groups.starts_with("poi,user,group\np1,synthetic-0,") && groups.lines().count() == 241);
    let answer = json(
        cornerlot(&format!("solve --demo worked-example --why {customers}"))
            .current_dir(&folders[0]),
    );
    assert_eq!(
        answer["sites"][0]["why"][0]["influence"],
        similarity["matrix"][2][0]
    );
}

#[test]
fn the_case_study_runs_on_the_stand_in_and_on_any_two_chains() {
    let stand_in = json(&mut cornerlot("case-study --demo san-diego"));
    assert_eq!(
        (
            stand_in["stores"].as_array().unwrap().len(),
            number(&stand_in["pois"]["positive"]),
            &stand_in["warnings"][0]["kind"]
        ),
        (26, 83.0, &json!("synthetic"))
    );
    let helsinki = json(&mut cornerlot(
        "case-study --demo helsinki --own name=hesburger --rival name=McDonald's",
    ));
    assert_eq!(
        (
            helsinki["stores"].as_array().unwrap().len(),
            number(&helsinki["pois"]["positive"])
        ),
        (5, 4.0)
    );
    assert!(
        helsinki["warnings"]
            .to_string()
            .contains("remotest dead end.\""),
        "a case study has no reach to offer"
    );
    assert_eq!(
        number(
            &json(&mut cornerlot(
                "case-study --demo worked-example --own id=p3"
            ))["stores"][0]["threshold"]
        ),
        2.0
    );
}

#[test]
fn a_saved_length_is_converted_when_the_travel_changes() {
    let folder = tempfile::tempdir().unwrap();
    let study = folder.path().join("s.cornerlot");
    let saved = json(
        cornerlot("solve --demo helsinki --reach 600m --top 2 --spacing 300m --save").arg(&study),
    );
    assert_eq!(number(&saved["reach"]), 600.0);
    for (travel, reach, spacing) in [("drive-time", 72.0, 36), ("walk-time", 432.0, 216)] {
        let converted = json(cornerlot(&format!("solve --travel {travel}")).arg(&study));
        let typed = json(&mut cornerlot(&format!(
            "solve --demo helsinki --travel {travel} --reach {reach} --top 2 --spacing {spacing}"
        )));
        assert!((number(&converted["reach"]) - reach).abs() < 1e-9);
        assert_eq!(converted["sites"], typed["sites"]);
        let warnings = converted["warnings"].to_string();
        assert!(
            warnings.contains("The reach of 600 m is taken as")
                && warnings.contains("The spacing of 300 m"),
            "{warnings}"
        );
    }
    assert!(json(&mut cornerlot("solve --demo helsinki"))["reach"].is_null());
}

#[test]
fn no_command_overwrites_one_of_its_inputs() {
    let folder = tempfile::tempdir().unwrap();
    let run = |words: &str| {
        let mut command = cornerlot(words);
        command.current_dir(&folder);
        command
    };
    for name in ["roads.cnode", "roads.cedge"] {
        std::fs::copy(
            format!("sample_maps/worked_example/{name}"),
            folder.path().join(name),
        )
        .unwrap();
    }
    assert!(
        run("generate --roads roads.cnode --group-size 5 --out .")
            .output()
            .unwrap()
            .status
            .success()
    );
    let contents = || {
        ["places.csv", "checkins.csv", "profiles.csv", "roads.cedge"]
            .map(|name| std::fs::read(folder.path().join(name)).unwrap())
    };
    let before = contents();
    for words in [
        "similarity --checkins checkins.csv --profiles profiles.csv --clusters ./checkins.csv",
        "generate --roads roads.cnode --pois places.csv --seed 2 --out .",
        "solve --roads roads.cnode --pois places.csv --positive id=* --scores roads.cedge",
        "case-study --roads roads.cnode --pois places.csv --own id=* --export places.csv",
    ] {
        assert!(
            refusal(&mut run(words), 1).contains("one of the inputs"),
            "{words}"
        );
    }
    assert!(before == contents());
}

#[test]
fn logging_is_behind_rust_log() {
    let logged = |level: &str| {
        cornerlot("solve --demo worked-example")
            .env("RUST_LOG", level)
            .output()
            .unwrap()
            .stderr
    };
    assert!(
        String::from_utf8(logged("cornerlot=debug"))
            .unwrap()
            .contains("IndexInputs took")
    );
    assert!(
        !String::from_utf8(logged(""))
            .unwrap()
            .contains("IndexInputs")
    );
}

#[cfg(unix)]
#[test]
fn an_interrupted_plan_is_given_as_unfinished_and_a_pipe_gets_no_progress() {
    use std::io::{BufRead, BufReader, Read};
    use std::process::{Command, Stdio};

    let mut plan = cornerlot("solve --demo san-diego --goal share --stores 40 --json");
    plan.env("RUST_LOG", "cornerlot=debug")
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut running = plan.spawn().unwrap();
    let mut log = BufReader::new(running.stderr.take().unwrap());
    // This stage comes just before the plan.
    assert!(
        log.by_ref()
            .lines()
            .any(|line| line.unwrap().contains("SiteInputs"))
    );
    Command::new("sh")
        .args(["-c", &format!("kill -INT {}", running.id())])
        .status()
        .unwrap();
    let mut rest = String::new();
    let (output, _) = std::thread::scope(|scope| {
        let reading = scope.spawn(|| log.read_to_string(&mut rest).unwrap());
        (running.wait_with_output().unwrap(), reading.join())
    });
    let answer: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(answer["plan"]["finished"], false);
    assert!(rest.contains("warning: The plan is unfinished"), "{rest}");
    assert_eq!(answer["sites"].as_array().unwrap().len(), 40);
    assert!(output.status.success() && !rest.contains('\r'));
}

#[test]
fn a_study_of_version_4_keeps_its_letters_and_its_scorecard() {
    let answer = json(&mut cornerlot("solve tests/studies/version-4.cornerlot"));
    let candidates = answer["candidates"].as_array().unwrap();
    // Corner is the smaller, which counts twice as much as Mill's lower rent.
    for (name, letter, points) in [("Corner", "A", 66.7), ("Mill", "B", 33.3)] {
        let lot = candidates.iter().find(|lot| lot["name"] == name).unwrap();
        assert_eq!(lot["letter"], letter);
        assert!((number(&lot["scorecard"]) - points).abs() < 0.1);
    }
}
