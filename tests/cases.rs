//! The small synthetic files of `tests/cases`, each with a kind of trouble that real files have.
//! `cases.tsv` gives the flags and the right answer of each.

use std::path::Path;
use std::process::Command;

use serde_json::Value;

/// Words in single quotes stay together.
fn words(arguments: &str) -> Vec<&str> {
    let parts = arguments.split('\'').enumerate();
    parts
        .flat_map(|(index, part)| {
            if index % 2 == 1 {
                vec![part]
            } else {
                part.split_whitespace().collect()
            }
        })
        .collect()
}

/// What is wrong with the program's answer, if anything.
fn fault(folder: &Path, arguments: &str, check: &str, right: &str, within: f64) -> Option<String> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_cornerlot"));
    let output = command
        .current_dir(folder)
        .args(["solve", "--json", "--offline"])
        .args(words(arguments))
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
    assert_all_pass("people", 36);
}
