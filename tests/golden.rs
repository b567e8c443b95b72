//! What scripts are given, against what the released program gave. Fields may be added, and no other
//! change passes. A warning's words and the timings are no part of the promise.

#[expect(dead_code)]
mod common;

use serde_json::{Value, json};

/// Sums may differ in their last digits between processors.
const TOLERANCE: f64 = 1e-7;

/// Each golden file's name, with the words of its command.
fn commands() -> Vec<(String, String)> {
    let list = std::fs::read_to_string("tests/golden/commands.tsv").unwrap();
    let lines = list.lines().map(|line| line.split_once('\t').unwrap());
    lines
        .map(|(name, words)| (name.to_owned(), words.to_owned()))
        .collect()
}

#[track_caller]
fn assert_holds(now: &Value, released: &Value, place: &str) {
    match released {
        Value::Object(fields) => {
            for (name, field) in fields {
                let place = format!("{place}.{name}");
                assert_holds(now.get(name).expect(&place), field, &place);
            }
        }
        Value::Array(items) => {
            assert_eq!(now.as_array().map(Vec::len), Some(items.len()), "{place}");
            for (index, item) in items.iter().enumerate() {
                assert_holds(&now[index], item, &format!("{place}[{index}]"));
            }
        }
        Value::Number(number) => {
            let number = number.as_f64().unwrap();
            let gap = (now.as_f64().expect(place) - number).abs();
            assert!(
                gap <= TOLERANCE * number.abs().max(1.0),
                "{place}: {now}, not {number}"
            );
        }
        _ => assert_eq!(now, released, "{place}"),
    }
}

/// Scripts may go by a column's position, so each cell is named by that.
fn cells(csv: &str) -> Value {
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .from_reader(csv.as_bytes());
    let mut rows = Vec::new();
    for record in reader.records() {
        let mut row = json!({});
        for (column, cell) in record.unwrap().iter().enumerate() {
            row[column.to_string()] = cell
                .parse::<f64>()
                .map_or(json!(cell), |number| json!(number));
        }
        rows.push(row);
    }
    rows.into()
}

#[test]
fn the_json_and_the_sheets_for_scripts_are_as_they_were_released() {
    let folder = tempfile::tempdir().unwrap();
    for (name, words) in commands() {
        let golden = std::fs::read_to_string(format!("tests/golden/{name}")).unwrap();
        let mut command = common::cornerlot(&words);
        if name.ends_with(".csv") {
            let path = folder.path().join(&name);
            common::json(command.arg("--export").arg(&path));
            // The credits have since gained their licence's address.
            let written = std::fs::read_to_string(path)
                .unwrap()
                .replace(", creativecommons.org/licenses/by/4.0", "");
            assert_holds(&cells(&written), &cells(&golden), &name);
        } else {
            let released = serde_json::from_str(&golden).unwrap();
            assert_holds(&common::json(&mut command), &released, &name);
        }
    }
}
