//! The real people, banks and p-median instances in `../shared`, read in place. `.ci/run` runs these.

mod common;

use std::process::Command;

use common::{cornerlot, json, number, refusal};
use serde_json::Value;

const MAINE: &str = "roads/USA-road-d.ME.gr.gz";
const REAL_MAINE: &str = "--roads roads/USA-road-d.ME.gr.gz --lengths ground --pois people/maine_bank_branches.csv --people people/maine_block_groups.csv";

fn in_data(words: &str) -> Command {
    let mut command = cornerlot(words);
    command.current_dir("../shared/data");
    command
}

fn market_py(words: &[&str]) -> Value {
    let output = Command::new("python3")
        .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/benches/market.py"))
        .args(words)
        .current_dir("../shared/data")
        .output()
        .unwrap();
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    serde_json::from_slice(&output.stdout).unwrap_or_default()
}

#[test]
#[ignore = "needs ../shared and SciPy"]
fn each_goal_agrees_with_the_reference_on_maine() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().to_str().unwrap();
    market_py(&["draw", MAINE, "400", "10", "20", "1", path]);
    for goal in ["coverage", "trips", "share"] {
        let theirs = number(&market_py(&["best", MAINE, path, goal, "150000"])["value"]);
        let scores = folder.path().join("scores.csv");
        let mut command = in_data(&format!(
            "solve --roads {MAINE} --goal {goal} --reach 150000 --own brand=own --rival brand=rival"
        ));
        command
            .arg("--people")
            .arg(folder.path().join("people.csv"))
            .arg("--pois")
            .arg(folder.path().join("stores.csv"));
        let ours = number(&json(command.arg("--scores").arg(&scores))["plan"]["value"]);
        let at_vertices = csv::Reader::from_path(scores)
            .unwrap()
            .into_deserialize::<[f64; 3]>()
            .map(|row| row.unwrap()[2]);
        let best_vertex = at_vertices
            .reduce(if goal == "trips" { f64::min } else { f64::max })
            .unwrap();
        assert!(
            (best_vertex / theirs - 1.0).abs() < 1e-6,
            "{goal}: {best_vertex}, not {theirs}"
        );
        assert!(
            if goal == "trips" {
                (ours / theirs - 1.0).abs() < 1e-9
            } else {
                ours >= theirs * (1.0 - 1e-4)
            },
            "{goal}: {ours}, not {theirs}"
        );
    }
}

#[test]
#[ignore = "needs ../shared"]
fn the_census_a_grid_and_hexagons_load_whole() {
    let total = |command: &mut Command| number(&json(command)["people"]["total"]);
    assert_eq!(
        total(&mut in_data(
            "solve --roads roads/cal.cnode --lengths ground --people people/CenPop2020_Mean_BG06.txt --goal coverage"
        )),
        39_538_223.0
    );
    assert!(refusal(&mut in_data("solve --roads roads/cal.cnode --people people/CenPop2020_Mean_BG06.txt --goal coverage"), 1).contains("--reach"));

    let mut road = tempfile::Builder::new()
        .suffix(".geojson")
        .tempfile()
        .unwrap();
    std::io::Write::write_all(
        &mut road,
        br#"{"type": "LineString", "coordinates": [[-72.5, 17.5], [-68.1, 20.1]]}"#,
    )
    .unwrap();
    assert_eq!(
        total(
            in_data("solve --people formats/worldpop_2020_1km.tif --goal trips --roads")
                .arg(road.path())
        )
        .round(),
        26_257.0
    );

    let answer = json(&mut in_data(
        "solve --roads people/sao_paulo.osm.pbf --people people/sao_paulo_hexgrid.csv --travel drive-time --goal share",
    ));
    assert!(answer["reach"] == 600.0 && number(&answer["sites"][0]["people"]) > 100_000.0);
}

#[test]
#[ignore = "needs ../shared"]
fn real_stores_stand_on_good_sites() {
    let county = "--roads roads/cal.cnode --lengths ground --bbox -117.8,32.4,-116,33.5 --pois san_diego/stores.csv --pois san_diego/other_chains.csv";
    let kfc = json(&mut in_data(&format!(
        "check {county} --people people/CenPop2020_Mean_BG06.txt --own brand=KFC --tune"
    )));
    assert!(
        number(&kfc["tuned"]["track_record"]) >= 0.62,
        "{}",
        kfc["tuned"]
    );

    let banks = [
        "Bangor Savings Bank",
        "The Camden National Bank",
        "TD Bank, National Association",
        "Keybank National Association",
    ];
    let answers = banks.map(|bank| {
        json(
            in_data(&format!("check {REAL_MAINE} --reach auto --tune --own"))
                .arg(format!("NAMEFULL={bank}")),
        )
    });
    for figure in ["/track_record", "/tuned/track_record"] {
        let mean = answers
            .iter()
            .map(|answer| number(answer.pointer(figure).unwrap()))
            .sum::<f64>()
            / 4.0;
        assert!(mean >= 0.85, "{figure}: {mean}");
    }
}

#[test]
#[ignore = "needs ../shared and SciPy"]
fn plans_reach_the_proven_optima() {
    let folder = tempfile::tempdir().unwrap();
    let mut misses = 0;
    for row in csv::Reader::from_path("../shared/data/pmed/optima.csv")
        .unwrap()
        .into_deserialize()
    {
        let (name, optimum): (String, f64) = row.unwrap();
        let stores = &market_py(&[
            "pmed",
            &format!("pmed/{name}.txt"),
            folder.path().to_str().unwrap(),
        ])["stores"];
        let answer = json(
            cornerlot(&format!(
                "solve --roads roads.cnode --people people.csv --goal trips --stores {stores}"
            ))
            .current_dir(&folder),
        );
        let [value, bound] =
            ["value", "bound"].map(|field| number(&answer["plan"][field]) / optimum);
        assert!(
            (1.0..=1.002).contains(&value) && (0.985..=1.0 + 1e-9).contains(&bound),
            "{name}: {value}, {bound}"
        );
        misses += usize::from(value > 1.0);
    }
    assert!(misses <= 1);
}

#[test]
#[ignore = "needs ../shared"]
fn ten_stores_on_maine_are_near_their_bound() {
    for (goal, most) in [
        ("trips", 0.01),
        ("coverage --reach 15km", 0.01),
        ("share --reach 15km", 0.3),
    ] {
        let answer = json(
            in_data(&format!(
                "solve {REAL_MAINE} --stores 10 --goal {goal} --rival NAMEFULL=* --own"
            ))
            .arg("NAMEFULL=Bangor Savings Bank"),
        );
        assert!(
            answer["sites"].as_array().unwrap().len() == 10
                && number(&answer["plan"]["gap"]) <= most,
            "{}",
            answer["plan"]
        );
    }
}
