use super::*;
use crate::engine::network::{Lengths, Space, Travel};

fn graph(nodes: &str, edges: &str) -> Result<Study, ImportError> {
    apply(
        None,
        &[item(
            &[("g.cnode", nodes.as_bytes()), ("g.cedge", edges.as_bytes())],
            None,
        )?],
    )
}

/// Its nodes and its tags.
type TaggedWay<'a> = (&'a [u8], &'a [(&'a str, &'a str)]);

/// Nodes 1 to 5 in a row, and these ways.
fn osm(ways: &[TaggedWay]) -> Study {
    let nodes: String = (1..=5)
        .map(|id| {
            format!(
                r#"<node id="{id}" lon="{}" lat="0"/>"#,
                at(id.into(), 0.0)[0]
            )
        })
        .collect();
    let way = |(id, (nodes, tags)): (usize, &TaggedWay)| {
        let nodes: String = nodes
            .iter()
            .map(|node| format!(r#"<nd ref="{node}"/>"#))
            .collect();
        format!(
            r#"<way id="{id}">{nodes}{}</way>"#,
            tags.iter()
                .map(|(key, value)| format!(r#"<tag k="{key}" v="{value}"/>"#))
                .collect::<String>()
        )
    };
    open(
        "map.osm",
        format!(
            "<osm>{nodes}{}</osm>",
            ways.iter().enumerate().map(way).collect::<String>()
        ),
    )
    .unwrap()
}

const STREET: &[(&str, &str)] = &[("highway", "residential")];

#[test]
fn islands_are_reported_and_never_scored() {
    let study = with_positives(
        &streets(&[&[[0.0, 0.0], [10.0, 0.0]], &[[4.0, 1.0], [5.0, 1.0]]]),
        &[[4.5, 1.0], [0.0, 0.0]],
    );
    let answer = solve(&study);
    assert_eq!(
        (
            answer.map.network.summary.components,
            answer.map.network.main_edges
        ),
        (2, 1)
    );
    assert_close(answer.found.sites[0].score.0, 4.5 * EAST);
    assert!(
        warning(&study, WarningKind::Islands)
            .unwrap()
            .contains("1 island")
    );
}

#[test]
fn parallel_edges_loops_and_zero_lengths_are_all_roads() {
    let network = map(&graph(
        "1 0 0\n2 4 0\n3 4 0\n",
        "1 1 2 4\n2 1 2 9\n3 1 1 5\n4 2 3 0\n",
    )
    .unwrap())
    .network;
    assert_eq!(
        network
            .edges
            .iter()
            .map(|edge| edge.length)
            .collect::<Vec<_>>(),
        [4.0, 9.0, 5.0, 0.0]
    );
}

#[test]
fn both_directions_or_a_way_stored_twice_are_one_road() {
    assert_eq!(
        map(&graph("1 0 0\n2 4 0\n", "1 1 2 4\n2 2 1 4\n").unwrap())
            .network
            .edges
            .len(),
        1
    );
    let bent: &[[f64; 2]] = &[[0.0, 0.0], [1.0, 1.0], [2.0, 0.0]];
    assert_eq!(
        map(&streets(&[bent, &[bent[2], bent[1], bent[0]], bent]))
            .network
            .edges
            .len(),
        1
    );
    assert_close(
        map(&osm(&[(&[1, 2, 3], STREET), (&[3, 2, 1], STREET)]))
            .network
            .summary
            .length,
        2.0 * EAST,
    );
}

#[test]
fn length_snapping_and_the_pin_follow_the_bends() {
    let answer = solve(&with_positives(
        &streets(&[&[[0.0, 0.0], [0.0, 4.0], [3.0, 4.0], [3.0, 0.0]]]),
        &[[1.0, 4.2]],
    ));
    assert_close(answer.map.network.summary.length, 8.0 * NORTH + 3.0 * EAST);
    assert_at(answer.found.sites[0].position, [1.0, 4.0]);
}

#[test]
fn lines_join_at_a_shared_inner_point() {
    let network = map(&streets(&[
        &[[0.0, 1.0], [1.0, 1.0], [2.0, 1.0]],
        &[[1.0, 0.0], [1.0, 1.0], [1.0, 2.0]],
    ]))
    .network;
    assert_eq!((network.summary.components, network.edges.len()), (1, 4));
}

#[test]
fn an_end_on_or_within_a_metre_of_a_line_joins_it() {
    let components = |metres: f64| {
        map(&streets(&[
            &[[0.0, 0.0], [4.0, 0.0]],
            &[[2.0, 2.0], [2.0, metres / NORTH]],
        ]))
        .network
        .summary
        .components
    };
    assert_eq!([0.0, 0.8, -0.8, 1.5].map(components), [1, 1, 1, 2]);
    let end_to_end = streets(&[&[[0.0, 0.0], [2.0, 0.0]], &[[2.004, 0.0], [4.0, 0.0]]]);
    assert!(
        warning(&end_to_end, WarningKind::JoinedEnds)
            .unwrap()
            .contains("1 loose end to a line within 1 m")
    );
    assert_eq!(map(&end_to_end).network.summary.components, 1);
}

#[test]
fn crossing_lines_stay_apart_until_asked() {
    let mut study = streets(&[&[[0.0, 1.0], [2.0, 1.0]], &[[1.0, 0.0], [1.0, 2.0]]]);
    assert!(
        warning(&study, WarningKind::UnjoinedCrossings)
            .unwrap()
            .contains("2 pieces")
    );
    study.question.rules.join_crossings = true;
    let network = map(&study).network;
    assert_eq!((network.summary.components, network.edges.len()), (1, 4));
}

#[test]
fn parts_are_never_bridged_and_odd_geometry_is_read() {
    let parts = json!({"type": "MultiLineString", "coordinates": [[[10.0, 0.0, 5.0], [10.0, 0.0, 6.0], [10.002, 0.0, 5.0, 9.0]], [[10.003, 0.0], [10.004, 0.0]]]});
    let empty = json!({"geometry": {"type": "LineString", "coordinates": []}});
    let study = open(
        "parts.geojson",
        collection(&[json!({"geometry": parts}), json!({"geometry": null}), empty]),
    )
    .unwrap();
    assert_eq!(map(&study).network.summary.components, 2);
    assert_close(map(&study).network.summary.length, 3.0 * EAST);
    assert!(
        warning(&study, WarningKind::SkippedRows)
            .unwrap()
            .contains("2 features (2, 3)")
    );
}

#[test]
fn a_way_is_split_at_a_missing_node() {
    let study = osm(&[(&[1, 2, 99, 3, 4], STREET)]);
    assert_eq!(map(&study).network.summary.components, 2);
    assert!(
        warning(&study, WarningKind::MissingNodes)
            .unwrap()
            .contains("1 road line")
    );
}

#[test]
fn only_roads_for_cars_are_used_unless_walking_is_chosen() {
    let mut study = osm(&[
        (&[1, 2], STREET),
        (&[2, 3], &[("highway", "footway")]),
        (
            &[3, 4],
            &[("highway", "residential"), ("access", "private")],
        ),
        (&[4, 5], &[("highway", "construction")]),
        (&[1, 3, 5, 1], &[("highway", "pedestrian"), ("area", "yes")]),
    ]);
    assert_close(map(&study).network.summary.length, EAST);
    study.question.rules.travel = Travel::WalkDistance;
    // The street, the footway, and the rim of the square.
    assert_close(map(&study).network.summary.length, (2.0 + 8.0) * EAST);
}

#[test]
fn time_comes_from_the_limit_or_the_class() {
    let mut study = osm(&[
        (&[1, 2], STREET),
        (
            &[2, 3],
            &[("highway", "residential"), ("maxspeed", "50 mph")],
        ),
    ]);
    study.question.rules.travel = Travel::DriveTime;
    assert_close(
        map(&study).network.summary.length,
        EAST * 3.6 * (1.0 / 30.0 + 1.0 / 80.0),
    );
    study.question.rules.travel = Travel::WalkTime;
    assert_close(map(&study).network.summary.length, 2.0 * EAST * 3.6 / 5.0);
}

#[test]
fn projected_roads_are_reprojected_or_shown_without_geography() {
    let roads = |crs: &str| json!({"crs": {"properties": {"name": crs}}, "features": [{"geometry": {"type": "LineString", "coordinates": [[500000, 0], [501000, 0]]}}]});
    let study = open(
        "utm.geojson",
        roads("urn:ogc:def:crs:EPSG::32632").to_string(),
    )
    .unwrap();
    assert!((study.data.roads.points[0].x - 9.0).abs() < 1e-9);
    assert_close(map(&study).network.summary.length, 1000.0 / 0.9996);

    let unknown = open(
        "bare.geojson",
        json!({"features": roads("")["features"]}).to_string(),
    )
    .unwrap();
    assert!(
        unknown.data.roads.space == Space::Plane
            && warning(&unknown, WarningKind::NoGeography).is_some()
    );
    assert_eq!(
        reproject(&unknown, &"EPSG:32632".parse().unwrap())
            .unwrap()
            .data
            .roads,
        study.data.roads
    );
    assert_says(
        open("odd.geojson", roads("EPSG:1").to_string()),
        &["EPSG:1", "not known"],
    );
}

#[test]
fn an_esri_prj_gets_its_feet_and_its_datum_shift() {
    let national_grid = r#"PROJCS["British_National_Grid",GEOGCS["GCS_OSGB_1936",DATUM["D_OSGB_1936",SPHEROID["Airy_1830",6377563.396,299.3249646]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",400000.0],PARAMETER["False_Northing",-100000.0],PARAMETER["Central_Meridian",-2.0],PARAMETER["Scale_Factor",0.9996012717],PARAMETER["Latitude_Of_Origin",49.0],UNIT["Meter",1.0]]"#;
    let read =
        |crs: &str, x, y| crs.parse::<Crs>().unwrap().to_degrees()(Position::new(x, y)).unwrap();
    let by_text = read(national_grid, 530_000.0, 180_000.0);
    let by_code = read("EPSG:27700", 530_000.0, 180_000.0);
    assert!(
        (by_text.x - by_code.x).abs() < 1e-7 && (by_code.x + 0.128_35).abs() < 1e-4,
        "{by_text:?} {by_code:?}"
    );
    assert!((read("EPSG:2223", 700_000.0, 900_000.0).x + 111.916_667).abs() < 1e-5);
}

#[test]
fn vertices_with_no_position_are_named() {
    let graphml = r#"<graphml><graph><node id="a"/><node id="b"/><edge source="a" target="b"/></graph></graphml>"#;
    assert_says(
        open("g.graphml", graphml),
        &["g.graphml", "no position", "node a"],
    );
    assert_says(
        graph("1 0 0\n", "1 1 7 4\n"),
        &["line 1 of the .cedge file", "vertex 7 has no position"],
    );
}

#[test]
fn roads_across_the_date_line_have_their_true_length() {
    let roads = json!({"features": [{"geometry": {"type": "LineString", "coordinates": [[179.999, 0.0], [-179.999, 0.0]]}}]});
    let study = add(
        &open("fiji.geojson", roads.to_string()).unwrap(),
        "p.csv",
        "lon,lat,role\n179.9995,0,positive\n-179.9995,0,positive\n",
    )
    .unwrap();
    assert_close(solve(&study).found.sites[0].score.0, EAST);
}

#[test]
fn unsound_lengths_name_their_line() {
    for length in ["-1", "nan", "inf"] {
        assert_says(
            graph("1 0 0\n2 4 0\n", &format!("1 1 2 4\n2 1 2 {length}\n")),
            &["line 2 of the .cedge file"],
        );
    }
    assert_says(
        open(
            "s.geojson",
            collection(&[line(&[[0.0, 0.0], [1.0, 0.0]], json!({"length": -3}))]),
        ),
        &["feature 1", "-3"],
    );
}

#[test]
fn stated_lengths_are_used_when_asked_for() {
    let mut study = open(
        "s.geojson",
        collection(&[line(
            &[[0.0, 0.0], [1.0, 0.0], [3.0, 0.0]],
            json!({"length": 7}),
        )]),
    )
    .unwrap();
    study.question.rules.lengths = Lengths::File;
    assert_close(map(&study).network.summary.length, 7.0);
}
