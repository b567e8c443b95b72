use super::*;
use crate::study::{Filter, Mark, Role};

#[test]
fn places_at_one_spot_each_count_and_a_vertex_wins_a_tie() {
    let answer = solve(&with_positives(
        &square(),
        &[[0.0, 0.0], [0.0, 0.0], [10.0, 0.0]],
    ));
    assert_at(answer.found.sites[0].position, [0.0, 0.0]);
    assert_close(answer.found.sites[0].score.0, 10.0 * EAST);

    let flyover = "1 0 0\n2 4 0\n3 2 0\n4 2 3\n".as_bytes();
    let map = map(&apply(
        None,
        &[item(
            &[
                ("g.cnode", flyover),
                ("g.cedge", b"1 1 2 4\n2 3 4 3\n3 4 2 4\n"),
            ],
            None,
        )
        .unwrap()],
    )
    .unwrap());
    assert_eq!(
        map.network
            .vertex_at(map.snap(Position::new(2.0, 0.0)).unwrap().spot)
            .map(|vertex| vertex.0),
        Some(2)
    );
}

#[test]
fn no_door_opens_on_a_motorway_tunnel_or_bridge() {
    for tags in [
        json!({"highway": "motorway"}),
        json!({"highway": "trunk_link"}),
        json!({"tunnel": "yes"}),
        json!({"bridge": "viaduct"}),
    ] {
        let roads = [
            line(&[[0.0, 0.0], [10.0, 0.0]], tags),
            line(&[[0.0, 0.0], [0.0, 2.0], [10.0, 2.0]], json!({})),
        ];
        let mut study = with_positives(
            &open("s.geojson", collection(&roads)).unwrap(),
            &[[5.0, 0.1]],
        );
        assert_at(solve(&study).found.sites[0].position, [5.0, 2.0]);
        study.question.rules.all_roads = true;
        assert_at(solve(&study).found.sites[0].position, [5.0, 0.0]);
    }
}

#[test]
fn the_nearest_road_is_the_nearest_on_the_ground() {
    // At 60° north, 0.003° east is nearer than 0.002° north.
    let corner = json!({"features": [{"geometry": {"type": "LineString", "coordinates": [[24.99, 60.002], [25.003, 60.002], [25.003, 59.99]]}}]});
    let snap = map(&open("s.geojson", corner.to_string()).unwrap())
        .snap(Position::new(25.0, 60.0))
        .unwrap();
    assert!(
        (snap.at.x - 25.003).abs() < 1e-9 && (snap.gap.value() - 167.4).abs() < 0.1,
        "{snap:?}"
    );
}

#[test]
fn the_nearest_road_is_found_from_beside_it_and_from_afar() {
    use crate::engine::network::{Flat, nearest_share};
    use rand::{RngExt, SeedableRng};
    let rng = &mut rand_pcg::Pcg64::seed_from_u64(1);
    let mut at = Flat {
        x: 5000.0,
        y: 5000.0,
    };
    let mut step = |_| {
        at = at
            + Flat {
                x: rng.random_range(-50.0..50.0),
                y: rng.random_range(-50.0..50.0),
            };
        at
    };
    let walk: Vec<Flat> = (0..1501).map(&mut step).collect();
    let road = |start: usize| {
        let points: Vec<[f64; 2]> = walk[start..=start + 3]
            .iter()
            .map(|&point| point.into())
            .collect();
        json!({"geometry": {"type": "LineString", "coordinates": points}})
    };
    let roads: Vec<Value> = (0..1500).step_by(3).map(road).collect();
    let map = map(&open("s.geojson", collection(&roads)).unwrap());
    for (&point, off) in walk.iter().zip([1.0, 20.0, 2000.0].into_iter().cycle()) {
        let door = point
            + Flat {
                x: rng.random_range(-off..off),
                y: rng.random_range(-off..off),
            };
        let to_piece = |ends: &[Flat]| {
            let way = ends[0] + (ends[1] - ends[0]) * nearest_share(ends[0], ends[1], door) - door;
            way.x.hypot(way.y)
        };
        let least = walk.windows(2).map(to_piece).fold(f64::MAX, f64::min);
        let snap = map.snap(Position::new(door.x, door.y)).unwrap();
        assert!((snap.gap.value() - least).abs() < 1e-6, "{door:?}");
    }
}

#[test]
fn a_far_place_counts_with_a_warning_and_one_off_the_map_does_not() {
    let study = with_positives(&square(), &[[5.0, 4.0], [5.0, 11.3], [5.0, 11.5]]);
    assert_eq!(solve(&study).places.tagged.len(), 2);
    assert!(
        warning(&study, WarningKind::FarFromRoad)
            .unwrap()
            .contains("Place 1, by 442 m")
    );
    assert!(warning(&study, WarningKind::OffMap).is_some());
}

#[test]
fn swapped_or_projected_coordinates_are_mended_or_named() {
    for table in ["lon,lat\n0.002,10.005\n", "x,y\n1113751.505,222.639\n"] {
        let study = add(&square(), "p.csv", table).unwrap();
        assert_at(
            study.data.places.iter().next().unwrap().1.position,
            [5.0, 2.0],
        );
        assert!(warning(&study, WarningKind::MendedPositions).is_some());
    }
    assert_says(
        add(&square(), "p.csv", "x,y\n6100000,1900000\n"),
        &["p.csv", "not longitude and latitude", "--crs"],
    );
    let plane = open(
        "s.geojson",
        json!({"type": "LineString", "coordinates": [[5000, 0], [6000, 0]]}).to_string(),
    )
    .unwrap();
    assert_says(
        add(&plane, "p.csv", "lon,lat\n24.9,60.1\n"),
        &["roads have no geography"],
    );
}

#[test]
fn an_outline_or_a_multipoint_is_one_place() {
    let ring = [
        at(1.0, 1.0),
        at(3.0, 1.0),
        at(3.0, 3.0),
        at(1.0, 3.0),
        at(1.0, 1.0),
    ];
    let shapes = [
        json!({"type": "Polygon", "coordinates": [ring]}),
        json!({"type": "MultiPoint", "coordinates": &ring[..4]}),
    ];
    let study = add(
        &square(),
        "p.geojson",
        collection(&shapes.map(|shape| json!({"geometry": shape}))),
    )
    .unwrap();
    assert_eq!(study.data.places.len(), 2);
    for (_, place) in study.data.places.iter() {
        assert_at(place.position, [2.0, 2.0]);
    }
}

#[test]
fn blank_positions_are_counted_with_their_rows() {
    let study = add(
        &square(),
        "p.csv",
        "name,lon,lat\na,,\nb,10.001,0.001\n\nc,0,0\nd,east,0.001\ne,f,10.002,0.002\n",
    )
    .unwrap();
    assert_eq!(
        (study.data.places.len(), study.data.origin.skipped_places),
        (1, 4)
    );
    assert_eq!(study.data.places.iter().next().unwrap().1.info.id, "2");
    let notes = format!("{:?}", study.data.origin.notes);
    assert!(
        notes.contains("3 rows (2, 5, 6)") && notes.contains("1 row (7)"),
        "{notes}"
    );
}

#[test]
fn the_same_id_twice_is_reported_and_both_stay() {
    let study = add(
        &square(),
        "p.csv",
        "id,lon,lat\nk7,10.001,0.001\nk7,10.002,0.001\n",
    )
    .unwrap();
    assert_eq!(study.data.places.len(), 2);
    assert!(
        warning(&study, WarningKind::DuplicateIds)
            .unwrap()
            .contains("k7")
    );
}

#[test]
fn unsound_weights_and_roles_name_their_row() {
    for (role, weight) in [
        ("positive", "-2"),
        ("positive", "NaN"),
        ("positive", "inf"),
        ("positive", "#N/A"),
        ("postive", "1"),
    ] {
        assert_says(
            add(
                &square(),
                "p.csv",
                format!("lon,lat,role,weight\n10.001,0,negative,1\n10.002,0,{role},{weight}\n"),
            ),
            &["p.csv, row 3"],
        );
    }
}

#[test]
fn any_column_tags_in_any_letter_case_and_a_named_value_beats_the_star() {
    let mut study = add(
        &square(),
        "p.csv",
        "Brand,lon,lat\nMcDonald’s,10.001,0\nKFC,10.002,0\n,10.003,0\n",
    )
    .unwrap();
    let misses = study.mark_where(&[
        (Mark::POSITIVE, Filter::new("brand", "mcdonald's")),
        (Mark::NEGATIVE, Filter::new("BRAND", "*")),
        (Mark::Reference, Filter::new("name", "kfc")),
    ]);
    assert_eq!(
        study
            .data
            .places
            .iter()
            .map(|(key, _)| study.question.tags.get(key).role)
            .collect::<Vec<_>>(),
        [Some(Role::Positive), Some(Role::Negative), None]
    );
    assert!(misses[0].message.contains("Did you mean Brand=KFC?"));
}

#[test]
fn a_projected_crs_for_one_file_leaves_the_others_in_degrees_alone() {
    let avoid =
        json!({"type": "Polygon", "coordinates": [[[9.5, -0.5], [10.007, -0.5], [10.007, 0.5], [9.5, 0.5]]]})
            .to_string();
    let roads = collection(&[line(&[[0.0, 0.0], [10.0, 0.0]], json!({}))]);
    let files = [
        ("s.geojson", roads.as_str(), Purpose::Roads),
        (
            "p.csv",
            "x,y,role\n1113751.505,1,positive\n",
            Purpose::Places,
        ),
        ("a.geojson", &avoid, Purpose::Avoid),
    ];
    let mut items =
        files.map(|(name, text, purpose)| item(&[(name, text.as_bytes())], Some(purpose)).unwrap());
    for item in &mut items {
        item.plan.crs = "EPSG:3857".parse().unwrap();
    }
    let answer = solve(&apply(None, &items).unwrap());
    assert_at(answer.found.sites[0].position, [7.0, 0.0]);
    assert_close(answer.found.sites[0].score.0, 2.0 * EAST);
}

#[test]
fn an_area_may_span_most_of_the_globe() {
    let world = json!({"type": "Polygon", "coordinates": [[[-175, -80], [175, -80], [175, 80], [-175, 80]]]})
        .to_string();
    let study = apply(
        Some(&with_positives(&square(), &[[3.0, 0.0]])),
        &[item(&[("w.geojson", world.as_bytes())], Some(Purpose::Within)).unwrap()],
    )
    .unwrap();
    assert_at(solve(&study).found.sites[0].position, [3.0, 0.0]);
}

#[test]
fn a_blank_weight_among_others_is_reported_and_accents_match_in_either_form() {
    let mut study = add(
        &square(),
        "p.csv",
        "brand,lon,lat,role,weight\nCafe\u{301},10.001,0,positive,NA\nCaf\u{E9},10.002,0,positive,5\n",
    )
    .unwrap();
    assert!(
        warning(&study, WarningKind::Column)
            .unwrap()
            .contains("1 tagged row (2)")
    );
    study.mark_where(&[(Mark::Reference, Filter::new("brand", "café"))]);
    assert_eq!(solve(&study).places.references.len(), 2);
}
