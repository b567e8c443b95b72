//! What is a road, which way it runs and where it joins, by each scheme.

use super::*;
use crate::engine::network::{Direction, RoadKind};

/// The kinds of lines with these properties, in order, without those that are no roads.
fn kinds(rows: &[Value]) -> (Vec<RoadKind>, Vec<String>) {
    let street = |(row, index): (&Value, u8)| {
        line(
            &[[index.into(), 0.0], [f64::from(index) + 1.0, 0.0]],
            row.clone(),
        )
    };
    let study = open(
        "a.geojson",
        collection(&rows.iter().zip(0..).map(street).collect::<Vec<_>>()),
    )
    .unwrap();
    let roads = &study.data.roads;
    (
        roads
            .ways
            .iter()
            .map(|way| roads.kinds[way.kind as usize].clone())
            .collect(),
        study
            .data
            .origin
            .notes
            .iter()
            .map(|note| note.with_its_flag())
            .collect(),
    )
}

#[test]
fn one_way_codes_are_read_and_an_ambiguous_one_is_reported() {
    use Direction::{Backward, Both, Forward};
    let read = |codes: &[&str]| {
        let (kinds, notes) = kinds(
            &codes
                .iter()
                .map(|code| json!({"ONE_WAY": code}))
                .collect::<Vec<_>>(),
        );
        (
            kinds.iter().map(|kind| kind.direction).collect::<Vec<_>>(),
            notes.len() > 1,
        )
    };
    assert_eq!(
        read(&["F", "T", "B"]),
        (vec![Forward, Backward, Both], false)
    );
    assert_eq!(
        read(&["FT", "TF", ""]),
        (vec![Forward, Backward, Both], false)
    );
    assert_eq!(read(&["True", "False"]), (vec![Forward, Both], false));
    assert_eq!(read(&["T", "F"]), (vec![Forward, Both], true));
    assert_eq!(read(&["yes", "Q"]), (vec![Forward, Both], true));
    let (implied, _) = kinds(&[
        json!({"highway": "motorway"}),
        json!({"highway": "primary", "junction": "roundabout"}),
        json!({"highway": "motorway", "oneway": "no"}),
    ]);
    assert_eq!(
        implied
            .iter()
            .map(|kind| kind.direction)
            .collect::<Vec<_>>(),
        [Forward, Forward, Both]
    );
}

#[test]
fn overtures_rules_hold_for_their_own_heading_and_travellers() {
    let segment = |rules: Value| json!({"subtype": "road", "class": "primary", "names": {"primary": "High Street"}, "access_restrictions": rules, "speed_limits": [{"max_speed": {"value": 25, "unit": "mph"}}]});
    let (kinds, _) = kinds(&[
        segment(
            json!([{"access_type": "denied", "when": {"heading": "backward"}}, {"access_type": "allowed"}]),
        ),
        segment(
            json!([{"access_type": "denied", "when": {"mode": ["bicycle"]}}, {"access_type": "denied", "when": {"during": "Su"}}]),
        ),
        segment(json!([{"access_type": "allowed", "when": {"recognized": ["as_private"]}}])),
        json!({"subtype": "rail", "class": "standard_gauge"}),
    ]);
    let read: Vec<_> = kinds
        .iter()
        .map(|kind| (kind.direction, kind.no_cars))
        .collect();
    assert_eq!(
        read,
        [
            (Direction::Forward, false),
            (Direction::Both, false),
            (Direction::Both, true)
        ]
    );
    assert_eq!(
        (
            kinds[0].name.as_deref(),
            kinds[0].driving_speed().mph().round()
        ),
        (Some("High Street"), 25.0)
    );
}

#[test]
fn a_bridge_meets_the_road_that_it_ends_on_and_not_the_one_below() {
    let at_level = |points: &[[f64; 2]], level: i32| line(points, json!({"layer": level}));
    let mut lines = vec![
        at_level(&[[0.0, 1.0], [1.0, 1.0], [2.0, 1.0]], 0),
        at_level(&[[1.0, 0.0], [1.0, 1.0], [1.0, 2.0]], 1),
    ];
    let pieces = |lines: &[Value]| {
        map(&open("a.geojson", collection(lines)).unwrap())
            .network
            .summary
            .components
    };
    assert_eq!(pieces(&lines), 2);
    lines.push(at_level(&[[1.0, 2.0], [2.0, 1.0]], 0));
    assert_eq!(pieces(&lines), 1);
}

#[test]
fn barriers_stop_cars_and_walkers_by_their_tags() {
    let barrier = |tags: &[(&str, &'static str)]| {
        osm::Tagged(|key: &str| tags.iter().find(|tag| tag.0 == key).map(|tag| tag.1)).barrier()
    };
    assert_eq!(barrier(&[("barrier", "bollard")]), Some(false));
    assert_eq!(
        barrier(&[("barrier", "gate"), ("access", "private")]),
        Some(true)
    );
    assert_eq!(
        barrier(&[("barrier", "gate"), ("access", "private"), ("foot", "yes")]),
        Some(false)
    );
    for open in [
        &[("barrier", "gate")][..],
        &[("barrier", "toll_booth")],
        &[("barrier", "bollard"), ("motor_vehicle", "yes")],
    ] {
        assert_eq!(barrier(open), None);
    }
}

#[test]
fn a_chains_playground_is_no_store() {
    let node = |id: u8, tags: &str| {
        format!(
            r#"<node id="{id}" lon="10.0{id}" lat="0"><tag k="brand:wikidata" v="Q38076"/>{tags}</node>"#
        )
    };
    let nodes = [
        node(1, r#"<tag k="amenity" v="fast_food"/>"#),
        node(2, r#"<tag k="leisure" v="playground"/>"#),
        node(3, r#"<tag k="amenity" v="parking"/>"#),
    ]
    .concat();
    let study = open("a.osm", format!(r#"<osm>{nodes}<way id="1"><nd ref="1"/><nd ref="2"/><tag k="highway" v="primary"/></way></osm>"#)).unwrap();
    assert_eq!(study.data.places.len(), 1);
    assert!(
        warning(&study, WarningKind::NotStores)
            .unwrap()
            .contains("2 places")
    );
}

#[test]
fn parquet_gives_its_lines_and_nested_names() {
    let study = open(
        "streets.parquet",
        include_bytes!("../../../tests/files/streets.parquet"),
    )
    .unwrap();
    let network = map(&study).network;
    assert_close(
        network.summary.length,
        10.0 * NORTH + 2.0 * (2.0 * EAST).hypot(NORTH),
    );
    assert_eq!(
        network
            .kind(crate::engine::network::EdgeId(1))
            .name
            .as_deref(),
        Some("Bend")
    );
}
