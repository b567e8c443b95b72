//! The small synthetic files of `tests/cases`, each with a kind of trouble that real files have.
//! `cases.tsv` gives the flags and the right answer of each.

use std::path::Path;
use std::process::Command;

use serde_json::Value;

/// Words in quotes stay together. A cell with double quotes in it is itself quoted, as in a CSV.
fn words(cell: &str) -> Vec<String> {
    let quoted = cell
        .strip_prefix('"')
        .and_then(|cell| cell.strip_suffix('"'));
    let (arguments, quote) = quoted.map_or((cell.to_owned(), '\''), |inner| {
        (inner.replace("\"\"", "\""), '"')
    });
    let mut words = Vec::new();
    for (index, part) in arguments.split(quote).enumerate() {
        if index % 2 == 1 {
            words.push(part.to_owned());
        } else {
            words.extend(part.split_whitespace().map(str::to_owned));
        }
    }
    words
}

/// What is wrong with the program's answer, if anything.
fn fault(folder: &Path, arguments: &str, check: &str, right: &str, within: f64) -> Option<String> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_cornerlot"));
    let scratch = tempfile::tempdir().unwrap();
    let areas = scratch.path().join("areas.geojson");
    let export = (check == "areas").then(|| ["--trade-areas".as_ref(), areas.as_os_str()]);
    let output = command
        .current_dir(folder)
        .args(["solve", "--json", "--offline"])
        .args(words(arguments))
        .args(export.into_iter().flatten())
        .output()
        .unwrap();
    let said = String::from_utf8_lossy(&output.stderr).into_owned();
    // This engine has no lookahead, so the one pattern with it is put another way.
    let has_word = |text: &str| {
        regex_lite::Regex::new(&format!("(?i){}", right.replace("(?!y_)", "y[^_]")))
            .unwrap()
            .is_match(text)
    };
    if check == "error" || !output.status.success() {
        return (check != "error" || output.status.code() != Some(1) || !has_word(&said))
            .then_some(said);
    }
    let answer: Value = serde_json::from_slice(&output.stdout).unwrap();
    let site = |field: &str| answer["sites"][0][field].as_f64().unwrap();
    let numbers: Vec<f64> = right
        .split(' ')
        .filter_map(|number| number.parse().ok())
        .collect();
    let off = match check {
        "warning" => {
            let mut warnings = answer["warnings"].as_array().unwrap().iter();
            return (!warnings.any(|warning| has_word(warning["message"].as_str().unwrap())))
                .then_some(said);
        }
        "note" => return (!has_word(&answer["notes"].to_string())).then_some(said),
        "areas" => return wrong_area(&areas, right, within),
        "fields" => return wrong_field(&answer, right, within),
        "site" => {
            111_195.0
                * ((site("x") - numbers[0]) * numbers[1].to_radians().cos())
                    .hypot(site("y") - numbers[1])
        }
        "score" => site("score") - numbers[0],
        count => answer["pois"][count].as_f64().unwrap() - numbers[0],
    };
    (off.abs() > within).then(|| format!("its {check} is off by {off}"))
}

/// `right` is an object of dotted paths and their values, quoted as a cell is.
fn wrong_field(answer: &Value, right: &str, within: f64) -> Option<String> {
    let right: serde_json::Map<String, Value> =
        serde_json::from_str(&right.trim_matches('"').replace("\"\"", "\"")).unwrap();
    right.iter().find_map(|(path, expected)| {
        let got = answer
            .pointer(&format!("/{}", path.replace('.', "/")))
            .unwrap_or(&Value::Null);
        let is_right = got
            .as_f64()
            .zip(expected.as_f64())
            .map_or(got == expected, |(got, expected)| {
                (got - expected).abs() <= within * expected.abs()
            });
        (!is_right).then(|| format!("{path} is {got}"))
    })
}

/// One own store's rings nest, and the widest holds the right points and carries the right ids.
fn wrong_area(path: &Path, right: &str, within: f64) -> Option<String> {
    use geo::{Area, BooleanOps, Intersects, Validation};
    let right: Value =
        serde_json::from_str(&right.trim_matches('"').replace("\"\"", "\"")).unwrap();
    let written: Value = serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
    let features = written["features"].as_array().unwrap().iter();
    let widest_first: Vec<&Value> = features
        .filter(|feature| feature["properties"]["kind"] == "store")
        .collect();
    let polygon = |feature: &&Value| {
        let rings: Vec<Vec<[f64; 2]>> =
            serde_json::from_value(feature["geometry"]["coordinates"].clone()).unwrap();
        let mut rings = rings.into_iter().map(geo::LineString::from);
        geo::Polygon::new(rings.next().unwrap(), rings.collect())
    };
    let rings: Vec<geo::Polygon> = widest_first.iter().map(polygon).collect();
    let holds = |side: &str| {
        let points: Vec<[f64; 2]> = serde_json::from_value(right[side].clone()).unwrap();
        points
            .into_iter()
            .map(|point| rings[0].intersects(&geo::Point::from(point)))
            .collect::<Vec<_>>()
    };
    let spills = |pair: &[geo::Polygon]| {
        pair[1].difference(&pair[0]).unsigned_area() > within * pair[1].unsigned_area()
    };
    let faults = [
        (
            rings.iter().any(|ring| !ring.is_valid()),
            "a ring is not valid",
        ),
        (rings.windows(2).any(spills), "the rings do not nest"),
        (holds("inside").contains(&false), "a point is not inside"),
        (holds("outside").contains(&true), "a point is not outside"),
        (
            right["ids"]
                .as_array()
                .unwrap()
                .iter()
                .any(|id| widest_first[0]["properties"]["id"] != *id),
            "the id is wrong",
        ),
    ];
    faults
        .into_iter()
        .find(|(is_so, _)| *is_so)
        .map(|(_, fault)| fault.to_owned())
}

fn assert_all_pass(wanted: &str, count: usize) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases");
    let list = std::fs::read_to_string(folder.join("cases.tsv")).unwrap();
    let cases: Vec<Vec<&str>> = list
        .lines()
        .map(|line| line.split('\t').collect::<Vec<_>>())
        .filter(|case| case[1] == wanted)
        .collect();
    let failure = |case: &Vec<&str>| {
        Some(format!(
            "{}: {}",
            case[0],
            fault(
                &folder.join(case[0]),
                case[2],
                case[3],
                case[4],
                case[5].parse().unwrap()
            )?
        ))
    };
    let failures: Vec<String> = cases.iter().filter_map(failure).collect();
    assert_eq!((failures, cases.len()), (Vec::new(), count));
}

#[test]
fn every_case_of_roads_passes() {
    assert_all_pass("roads", 39);
}

#[test]
fn every_case_of_tables_passes() {
    assert_all_pass("tables", 12);
}

#[test]
fn every_case_of_people_passes() {
    assert_all_pass("people", 37);
}

#[test]
fn every_case_of_the_trade_passes() {
    assert_all_pass("trade", 42);
}
