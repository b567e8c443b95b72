use super::samples::{self, Files, PLACES};
use super::*;
use crate::engine::network::Lengths;

pub fn recognised(files: &Files) -> Result<Item, ImportError> {
    item(
        &files
            .iter()
            .map(|(name, bytes)| (*name, bytes.as_slice()))
            .collect::<Vec<_>>(),
        None,
    )
}

#[test]
fn every_format_of_roads_is_recognised_and_gives_the_same_score() {
    for files in samples::roads() {
        let mut study = with_positives(
            &apply(None, &[recognised(&files).unwrap()]).unwrap(),
            &PLACES.map(|(_, point)| point),
        );
        study.question.rules.lengths = Lengths::Ground;
        let score = solve(&study).found.sites[0].score.0;
        assert!(
            (score - 7.0 * NORTH - 2.0 * (2.0 * EAST).hypot(NORTH)).abs() < 0.01,
            "{}: {score}",
            files[0].0
        );
    }
}

#[test]
fn every_format_of_places_is_recognised_and_gives_the_same_places() {
    for files in samples::places() {
        let study = apply(Some(&square()), &[recognised(&files).unwrap()]).unwrap();
        assert_eq!(
            study
                .data
                .places
                .iter()
                .map(|(_, place)| place.info.name.as_str())
                .collect::<Vec<_>>(),
            PLACES.map(|(name, _)| name),
            "{}",
            files[0].0
        );
        for ((_, place), (_, point)) in study.data.places.iter().zip(PLACES) {
            assert_at(place.position, point);
        }
    }
}

#[test]
fn only_a_guess_needs_a_review() {
    let needs_review = |name, text: &str| {
        item(&[(name, text.as_bytes())], None)
            .map(|item| item.plan.needs_review(&item.dataset))
            .unwrap()
    };
    assert!(
        !needs_review("p.csv", "name,lon,lat\na,1.5,2\n")
            && !needs_review("c.csv", "user,poi\na,b\n")
    );
    assert!(needs_review("p.csv", "name,east,north\na,1.5,2\n"));
    assert!(needs_review(
        "s.geojson",
        r#"{"type": "LineString", "coordinates": [[5000, 0], [6000, 0]]}"#
    ));
}

#[test]
fn a_missing_companion_or_an_unknown_format_is_named() {
    assert_says(
        open("g.cnode", "1 0 0\n"),
        &["g.cnode", "needs a .cedge file"],
    );
    assert_says(
        open("photo.png", b"\x89PNG\r\n\x1A\n\0\0\0\rIHDR"),
        &["photo.png", "no format that is known"],
    );
    assert_says(open("p.csv", "lon,lat\n1.5,2\n"), &["has no lines"]);
    assert_says(
        Dataset::read("no/such.pbf".as_ref(), &Progress::default()),
        &["no/such.pbf", "no such file"],
    );
}

#[test]
fn an_arc_and_its_reverse_are_one_road_unless_their_lengths_differ() {
    let arcs = samples::gzip(b"p sp 3 4\na 1 2 5\na 2 1 5\na 2 3 7\na 3 2 8\n");
    let files = [
        ("g.gr.gz", &arcs[..]),
        ("g.co", b"v 1 0 0\nv 2 5 0\nv 3 12 0\n"),
    ];
    let study = apply(None, &[item(&files, None).unwrap()]).unwrap();
    let edges = map(&study).network.edges;
    let lengths: Vec<f64> = edges.iter().map(|edge| edge.length).collect();
    assert_eq!(lengths, [5.0, 7.0, 8.0]);
    let note = warning(&study, WarningKind::DuplicateRoads).unwrap();
    assert!(note.ends_with("counted once: 1 road segment."), "{note}");
}

#[test]
fn a_long_list_of_arcs_is_read_whole_and_its_first_fault_has_the_right_line() {
    const ROADS: usize = 30_000;
    for ending in ["\n", "\r\n", "\r"] {
        let vertices: String = (0..=ROADS)
            .map(|id| format!("v {id} {id} 0{ending}"))
            .collect();
        let mut lines = vec!["A title".to_owned()];
        for from in 0..ROADS {
            let to = from + 1;
            lines.extend([format!("a {from} {to} 1"), format!("a {to} {from} 1")]);
        }
        let read = |lines: &[String]| {
            let arcs = lines.join(ending);
            let files = [("g.gr", arcs.as_bytes()), ("g.co", vertices.as_bytes())];
            apply(None, &[item(&files, None)?])
        };
        assert_eq!(read(&lines).unwrap().data.roads.ways.len(), ROADS);

        lines[29_999] = "A title".to_owned();
        lines[59_999] = "a 1 2".to_owned();
        assert_says(read(&lines), &["line 30000 of the .gr file", "A title"]);
    }
}
