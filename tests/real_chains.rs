//! The look-alike goal on the real chains in `../shared`, read in place. `.ci/run` runs these.

mod common;

use std::collections::BTreeMap;

use common::{cornerlot, json, number, refusal};
use cornerlot::{Goal, Owner, Study};

const MAINE: &str = "../shared/data/chains/maine";

/// The means over all stores of Maine's chains of ten or more: found, found by counting shops, and shops beaten.
fn fair_figures() -> [f64; 3] {
    let mut chains = BTreeMap::<String, f64>::new();
    for row in csv::Reader::from_path(format!("{MAINE}/shops.csv"))
        .unwrap()
        .records()
    {
        *chains.entry(row.unwrap()[0].to_owned()).or_default() += 1.0;
    }
    chains.retain(|_, stores| *stores >= 10.0);
    let mut sums = [0.0; 3];
    for (brand, stores) in &chains {
        let mut study = Study::open(
            ["roads.geojson.gz", "shops.csv", "people.csv"].map(|file| format!("{MAINE}/{file}")),
        )
        .unwrap();
        study.mark_stores(Owner::Own, "brand", brand).unwrap();
        study.set_goal(Goal::Lookalike);
        let test = study.fair_test().unwrap();
        for (sum, share) in sums
            .iter_mut()
            .zip([test.found, test.found_by_shops, test.beats_shops])
        {
            *sum += stores * share;
        }
    }
    sums.map(|sum| sum / chains.values().sum::<f64>())
}

#[test]
#[ignore = "needs ../shared"]
fn the_model_finds_more_of_maines_hidden_stores_than_counting_shops() {
    let [found, by_shops, beaten] = fair_figures();
    assert!(
        found >= 0.43 && found >= by_shops + 0.03 && beaten >= 0.64,
        "{found} {by_shops} {beaten}"
    );
}

#[test]
#[ignore = "needs ../shared"]
fn the_commands_give_the_model_and_the_fair_test_and_refuse_to_tune_it() {
    let vermont = "../shared/data/chains/vermont";
    let words = format!(
        "--roads {vermont}/roads.geojson.gz --pois {vermont}/shops.csv --people {vermont}/people.csv --own brand=McDonald's --goal lookalike"
    );
    let solved = json(&mut cornerlot(&format!("solve {words} --stores 2")));
    assert!(number(&solved["model"]["shops 1000"]) > 0.0 && solved["plan"]["bound"].is_null());
    assert!(number(&solved["sites"][1]["like_mine"]) > 0.0);
    let fair = &json(&mut cornerlot(&format!("check {words}")))["fair"];
    assert!(
        number(&fair["found_interval"][0]) <= number(&fair["found"])
            && number(&fair["beats_shops"]) > 0.55
    );
    assert!(
        refusal(&mut cornerlot(&format!("check {words} --tune")), 2).contains("nothing to tune")
    );
}

#[test]
#[ignore = "needs ../shared"]
fn main_roads_alone_are_too_coarse_for_the_shops() {
    let words = "solve --roads roads/cal.cnode --bbox -117.6,32.4,-116,33.45 --pois san_diego/stores.csv --own brand=KFC --goal lookalike";
    let solved = json(cornerlot(words).current_dir("../shared/data"));
    let warnings = solved["warnings"].as_array().unwrap();
    let coarse = warnings
        .iter()
        .find(|warning| warning["kind"] == "coarse_roads")
        .unwrap();
    assert!(coarse["message"].as_str().unwrap().contains("median gap"));
}
