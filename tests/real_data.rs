//! The real maps and tables in `../shared`, read in place. `.ci/run` runs these.

mod common;

use std::collections::{BTreeSet, HashMap};
use std::process::Command;

use common::{cornerlot, json, number, refusal};
use serde_json::Value;

/// The program, run in the folder of data.
fn in_data(words: &str) -> Command {
    let mut command = cornerlot(words);
    command.current_dir("../shared/data");
    command
}

fn reference(words: &[&str]) -> Vec<u8> {
    let output = Command::new("python3")
        .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/benches/reference.py"))
        .args(words)
        .current_dir("../shared/data")
        .output()
        .unwrap();
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    output.stdout
}

#[test]
#[ignore = "needs ../shared and SciPy"]
fn scores_agree_with_the_reference_solver() {
    let places = tempfile::Builder::new().suffix(".csv").tempfile().unwrap();
    for (roads, count) in [
        ("roads/OL.cnode", "500"),
        ("roads/cal.cnode", "500"),
        ("roads/USA-road-d.ME.gr.gz", "150"),
    ] {
        for (share, seed) in [("0.8", "1"), ("0.5", "2"), ("0.2", "3")] {
            std::fs::write(&places, reference(&["draw", roads, count, share, seed])).unwrap();
            let expected: Value = serde_json::from_slice(&reference(&[
                "solve",
                roads,
                places.path().to_str().unwrap(),
            ]))
            .unwrap();
            for algorithm in ["aep", "ap", "baseline"] {
                let score = number(
                    &json(
                        in_data(&format!(
                            "solve --algorithm {algorithm} --roads {roads} --pois"
                        ))
                        .arg(places.path()),
                    )["sites"][0]["score"],
                );
                assert!(
                    (score - number(&expected["score"])).abs() <= number(&expected["tolerance"]),
                    "{roads} {share} {algorithm}: {score}, not {expected}"
                );
            }
        }
    }
}

/// The answer on a road file, with places generated on a tenth of its vertices if it has none of its own.
fn answer_on(roads: &str) -> Value {
    let folder = tempfile::tempdir().unwrap();
    let generated = in_data(&format!(
        "generate --roads {roads} --groups 1 --group-size 1 --out"
    ))
    .arg(folder.path())
    .output()
    .unwrap();
    assert!(
        generated.status.success(),
        "{}",
        String::from_utf8_lossy(&generated.stderr)
    );
    json(
        in_data(&format!(
            "solve --roads {roads} --positive customers=synthetic --pois"
        ))
        .arg(folder.path().join("places.csv")),
    )
}

#[test]
#[ignore = "needs ../shared"]
fn every_road_file_gives_an_answer() {
    let files = "West-Oakland.osm.bz2 andorra.osm.pbf hopewell_roads_out_geom.json liechtenstein.osm.pbf london_city_ways_and_nodes.json monaco.osm.gz \
        piedmont_osmnx.gpkg piedmont_osmnx.graphml porto_portugal.osm.pbf geodanet/streets.shp";
    for file in files.split_whitespace() {
        let answer = answer_on(&format!("formats/{file}"));
        assert!(
            number(&answer["sites"][0]["score"]) > 0.0 && answer["unit"] == "m",
            "{file}"
        );
    }
    assert!(
        refusal(
            &mut in_data("solve --roads formats/piedmont_no_positions.graphml"),
            1
        )
        .contains("no position (x and y)")
    );
}

#[test]
#[ignore = "needs ../shared"]
fn the_same_roads_in_two_formats_give_the_same_site() {
    let [a, b] = ["graphml", "gpkg"].map(|format| json(&mut in_data(&format!("solve --roads formats/piedmont_osmnx.{format} --pois formats/pois_osmnx.gpkg --positive amenity=*"))));
    assert!(["x", "y", "score"].iter().all(|field| {
        (number(&a["sites"][0][field]) / number(&b["sites"][0][field]) - 1.0).abs() < 1e-8
    }));
    assert_eq!(a["network"]["edges"], b["network"]["edges"]);
}

#[test]
#[ignore = "needs ../shared"]
fn state_plane_feet_land_in_arizona_and_san_diego_is_one_city() {
    let site = json(&mut in_data(
        "solve --roads formats/geodanet/streets.shp --pois formats/geodanet/schools.shp --positive id=*",
    ))["sites"][0]
        .take();
    assert!(
        (number(&site["x"]) + 111.83).abs() < 0.05 && (number(&site["y"]) - 33.41).abs() < 0.05,
        "{site}"
    );
    let network = json(&mut in_data("solve --roads san_diego/central_streets.geojson --pois san_diego/other_chains.csv --positive brand=*"))["network"].take();
    assert!(
        number(&network["main_vertices"]) > 0.98 * number(&network["vertices"]),
        "{network}"
    );
}

#[test]
#[ignore = "needs ../shared"]
fn every_file_of_places_opens_and_malformed_rows_are_counted() {
    let solve = |file: &str| {
        json(&mut in_data(&format!(
            "solve --roads roads/cal.cnode --pois san_diego/stores.csv --positive address=* --pois {file}"
        )))
    };
    let counts = |file: &str| {
        let answer = solve(file);
        [
            number(&answer["pois"]["read"]) - 141.0,
            number(&answer["pois"]["skipped"]),
        ]
    };
    assert_eq!(counts("formats/california_pois.csv"), [103_864.0, 19.0]);
    assert_eq!(counts("restaurants/geoplaces2.csv"), [130.0, 0.0]);
    let restaurants = "formats/veggie_pois_out_center.json";
    for (file, element, closed) in [
        ("formats/frameri_store_locations.kml", "<Placemark", 0),
        (restaurants, "\"tags\"", 1),
    ] {
        let listed = std::fs::read_to_string(format!("../shared/data/{file}"))
            .unwrap()
            .matches(element)
            .count();
        let open = (listed - closed) as f64;
        assert_eq!(counts(file).iter().sum::<f64>(), open, "{file}");
    }
    let warnings = solve(restaurants)["warnings"].to_string();
    assert!(
        warnings.contains("Left out as closed, or as a chain's playground or car park: 1 place."),
        "{warnings}"
    );
}

#[test]
#[ignore = "needs ../shared"]
fn the_real_thresholds_match() {
    let answer = json(&mut in_data(
        "case-study --roads roads/cal.cnode --bbox -117.8,32.4,-116,33.5 --lengths ground --pois san_diego/stores.csv --own brand=KFC",
    ));
    let stores = answer["stores"].as_array().unwrap();
    assert_eq!(
        (stores.len(), number(&answer["pois"]["positive"])),
        (41, 100.0)
    );
    for row in csv::Reader::from_path("../shared/cases/san_diego/thresholds.csv")
        .unwrap()
        .deserialize::<HashMap<String, String>>()
    {
        let [lon, lat, threshold] = ["lon", "lat", "threshold"]
            .map(|column| row.as_ref().unwrap()[column].parse::<f64>().unwrap());
        let store = stores
            .iter()
            .find(|store| (number(&store["x"]) - lon).hypot(number(&store["y"]) - lat) < 1e-6)
            .unwrap();
        assert!(
            (number(&store["threshold"]) - threshold).abs() < 0.25,
            "{store}"
        );
    }
}

#[test]
#[ignore = "needs ../shared"]
fn the_restaurants_customers_make_sense() {
    let answer = json(&mut in_data(
        "similarity --checkins restaurants/rating_final.csv --profiles restaurants/userprofile.csv",
    ));
    let groups: Vec<&Value> = answer["groups"]
        .as_array()
        .unwrap()
        .iter()
        .flat_map(|place| place.as_array().unwrap())
        .collect();
    assert_eq!(
        (
            answer["ids"].as_array().unwrap().len(),
            (0..130)
                .map(|place| number(&answer["matrix"][place][place]))
                .sum::<f64>()
        ),
        (130, 1161.0)
    );
    assert!(
        groups
            .iter()
            .map(|group| group["traits"].to_string())
            .collect::<BTreeSet<_>>()
            .len()
            > groups.len() / 3
    );
    assert!(
        groups
            .iter()
            .filter(|group| group["traits"][0] == "age")
            .count()
            < groups.len() / 4
    );
}

#[test]
#[ignore = "needs ../shared"]
fn one_row_is_printed_whole_and_a_renamed_column_answers_to_its_header() {
    let mut command = in_data(
        "similarity --checkins restaurants/rating_final.csv --profiles restaurants/userprofile.csv --row 135085 --suggest --kind birth_year=ignored",
    );
    let printed = String::from_utf8(command.output().unwrap().stdout).unwrap();
    assert!(
        printed
            .lines()
            .any(|line| line.split_whitespace().eq(["age", "ignored"])),
        "{printed}"
    );
    assert!(printed.contains("k makes no difference"));
    assert_eq!(
        printed.split_once("b \\ a").unwrap().1.lines().count(),
        1 + 130
    );
}

#[test]
#[ignore = "needs ../shared"]
fn the_order_of_the_profiles_columns_changes_nothing() {
    let reversed = tempfile::Builder::new().suffix(".csv").tempfile().unwrap();
    let mut writer = csv::Writer::from_path(&reversed).unwrap();
    for row in csv::ReaderBuilder::new()
        .has_headers(false)
        .from_path("../shared/data/restaurants/userprofile.csv")
        .unwrap()
        .into_byte_records()
    {
        writer.write_record(row.unwrap().iter().rev()).unwrap();
    }
    writer.flush().unwrap();
    let [first, second] = [
        std::path::Path::new("restaurants/userprofile.csv"),
        reversed.path(),
    ]
    .map(|profiles| {
        json(in_data("similarity --checkins restaurants/rating_final.csv --profiles").arg(profiles))
            ["matrix"]
            .take()
    });
    assert!(first == second);
}
