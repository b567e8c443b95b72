//! Homes, census tables and grids.

use super::*;
use crate::base::quantity::People;

pub(super) fn with_people(files: &[(&str, &str, Purpose)]) -> Result<Study, ImportError> {
    let items: Vec<Item> = files
        .iter()
        .map(|&(name, text, purpose)| item(&[(name, text.as_bytes())], Some(purpose)))
        .collect::<Result<_, _>>()?;
    apply(Some(&square()), &items)
}

pub(super) fn homes(text: &str) -> Result<Study, ImportError> {
    with_people(&[("homes.csv", text, Purpose::People)])
}

pub(super) fn people(study: &Study) -> People {
    study.data.homes.as_ref().unwrap().people()
}

pub(super) fn notes(study: &Study) -> String {
    study
        .data
        .origin
        .notes
        .iter()
        .map(|note| note.with_its_flag())
        .collect()
}

pub(super) fn tract(id: &str, [west, east]: [f64; 2]) -> Value {
    let ring = [
        [west, -1.0],
        [east, -1.0],
        [east, 1.0],
        [west, 1.0],
        [west, -1.0],
    ]
    .map(|[east, north]| at(east, north));
    json!({"type": "Feature", "properties": {"STATEFP": "06", "GEOID": id}, "geometry": {"type": "Polygon", "coordinates": [ring]}})
}

#[test]
fn homes_that_are_left_out_are_counted_with_their_people() {
    let study =
        homes("lon,lat,Pop. 2020\n10.001,0.001,\"1,200\"\n,,30\n50,50,400\n10.002,0.001,(X)\n")
            .unwrap();
    assert_eq!(people(&study), 1200.0);
    assert!(
        [
            "position: 1 point, with 30 people",
            "outside the map: 1 point, with 400 people",
            "no count"
        ]
        .iter()
        .all(|words| notes(&study).contains(words)),
        "{}",
        notes(&study)
    );
}

#[test]
fn bad_counts_and_a_wrong_area_are_named() {
    assert_says(
        homes("lon,lat,population\n10.001,0.001,-5\n"),
        &["homes.csv", "row 2", "-5", "0 or more"],
    );
    assert_says(
        homes("lon,lat,population\n50,50,5\n"),
        &["homes.csv", "outside the map"],
    );
    let study = homes("lon,lat,visits\n10.001,0.001,7\n10.002,0.001,9\n").unwrap();
    assert!(
        people(&study) == 2.0
            && notes(&study).contains("is one person")
            && notes(&study).contains("visits")
    );
}

#[test]
fn a_census_table_joins_its_shapes_by_id() {
    let shapes = collection(&[
        tract("06073000100", [0.0, 3.0]),
        tract("06073000200", [3.0, 6.0]),
        tract("06073000300", [6.0, 9.0]),
    ]);
    let table = "GEO_ID,NAME,B01003_001E,B01003_001M\nGeography,Geographic Area Name,Estimate!!Total,Margin of Error!!Total\n\
        1400000US06073000200,Two,250,12\n1400000US06073000100,One,1000,40\n1400000US06073000300,Three,-666666666,(X)\n1400000US06075000100,Far,77,5\n";
    let joined = |table| {
        with_people(&[
            ("tracts.geojson", &shapes, Purpose::People),
            ("acs.csv", table, Purpose::PeopleTable),
        ])
    };
    let study = joined(table).unwrap();
    assert_eq!(
        study
            .data
            .homes
            .as_ref()
            .unwrap()
            .all
            .iter()
            .map(|home| home.1.0)
            .collect::<Vec<_>>(),
        [1000.0, 250.0]
    );
    assert!(
        notes(&study).contains("1 row of the table of counts, with 77 people"),
        "{}",
        notes(&study)
    );
    assert_says(
        joined("GEOID,population\n48001,5\n"),
        &["acs.csv", "48001", "06073000300"],
    );
}

#[test]
fn a_polygon_that_is_wide_beside_the_reach_is_spread_over_its_roads() {
    let mut long = tract("1", [1.0, 9.0]);
    long["properties"]["population"] = json!(800);
    let mut study =
        with_people(&[("tract.geojson", &collection(&[long]), Purpose::People)]).unwrap();
    study.question.goal = crate::engine::goal::Goal::Coverage;
    let reached = |study: &mut Study, metres| {
        study.question.reach = Some(crate::study::Reach::Fixed(
            crate::base::quantity::Length::metres(metres),
        ));
        -solve(study).found.sites[0].score.0
    };
    // A quarter of its 890 m of road is within 111 m of one point.
    assert!((reached(&mut study, 111.0) - 200.0).abs() < 40.0);
    assert_close(reached(&mut study, 5000.0), 800.0);
}

#[test]
fn a_grid_puts_each_cells_people_at_its_centre() {
    let grid = item(&[("grid.tif", &samples::geotiff())], None).unwrap();
    let study = apply(Some(&square()), &[grid]).unwrap();
    let homes = &study.data.homes.as_ref().unwrap().all;
    assert_eq!(
        homes.iter().map(|home| home.1.0).collect::<Vec<_>>(),
        [10.0, 2.5]
    );
    assert_at(homes[0].0, [2.0, 8.0]);
    assert_at(homes[1].0, [6.0, 4.0]);
}
