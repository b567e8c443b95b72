//! The synthetic files of `tests/faults`, each of which once gave a wrong answer or export.

#[expect(dead_code, reason = "no run here is refused")]
mod common;

use common::number;
use serde_json::Value;

fn solve(folder: &str, words: &str) -> Value {
    let roads = if folder == "dateline" {
        "roads.osm"
    } else {
        "roads.geojson"
    };
    let mut command = common::cornerlot(&format!(
        "solve --roads {roads} --people people.csv --own brand=own {words}"
    ));
    common::json(command.current_dir(format!("tests/faults/{folder}")))
}

#[test]
fn sales_are_the_same_in_european_notation() {
    let [plain, european] = ["plain", "de"].map(|file| {
        solve(
            "european-numbers",
            &format!("--pois stores_{file}.csv --rival brand=riv --goal share --reach 2km"),
        )
    });
    assert_eq!(plain["sales"], european["sales"]);
    assert!((number(&plain["sales"]["rank_correlation"]) - 0.23).abs() < 0.005);
}

#[test]
fn a_budget_buys_no_candidate_that_adds_nobody() {
    let answer = solve(
        "budget-buys-useless-lot",
        "--pois stores.csv --one-way yes --goal coverage --reach 3000 --candidates lots.csv --budget 17900",
    );
    assert_eq!(answer["sites"].as_array().unwrap().len(), 1);
}

#[test]
fn tied_closings_do_not_depend_on_the_order_of_rows() {
    let [first, second] = ["stores", "shuffled"].map(|file| {
        solve(
            "close-ties",
            &format!("--pois {file}.csv --goal coverage --reach 2500 --close-best 3"),
        )
    });
    let closed = |answer: &Value| {
        let mut ids: Vec<String> = answer["own_stores"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|store| store["closed"] == true)
            .map(|store| store["id"].to_string())
            .collect();
        ids.sort();
        ids
    };
    assert_eq!(closed(&first), closed(&second));
    assert!(first["warnings"].to_string().contains("a tie"));
}

#[test]
fn with_the_only_candidate_taken_the_bound_is_the_value() {
    let answer = solve(
        "loose-bound",
        "--pois stores.csv --goal share --reach 2km --candidates one.csv --only-candidates --stores 3",
    );
    assert!((number(&answer["plan"]["bound"]) - number(&answer["plan"]["value"])).abs() < 1e-6);
}

#[test]
fn with_nothing_spent_elsewhere_the_gain_is_the_value_less_that_before() {
    let answer = solve(
        "elsewhere-zero",
        "--pois stores.csv --rival brand=riv --goal share --elsewhere 0 --halving 5",
    );
    let difference = number(&answer["plan"]["value"]) - number(&answer["plan"]["before"]);
    assert!((number(&answer["sites"][0]["gain"]) / difference - 1.0).abs() < 1e-3);
}

#[test]
fn trade_areas_are_cut_at_the_date_line() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("areas.geojson");
    solve(
        "dateline",
        &format!(
            "--pois stores.csv --goal share --reach 2km --trade-areas {}",
            path.display()
        ),
    );
    let written: Value = serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
    let mut cut = 0;
    for feature in written["features"].as_array().unwrap() {
        let mut parts = feature["geometry"]["coordinates"].clone();
        if feature["geometry"]["type"] == "Polygon" {
            parts = Value::Array(vec![parts]);
        } else {
            cut += 1;
        }
        let parts: Vec<Vec<Vec<[f64; 2]>>> = serde_json::from_value(parts).unwrap();
        assert!(
            parts
                .iter()
                .flatten()
                .flat_map(|ring| ring.windows(2))
                .all(|pair| (pair[0][0] - pair[1][0]).abs() < 1.0)
        );
    }
    assert!(cut > 0);
}
