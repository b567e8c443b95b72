//! Small files that stand for a great deal, and large ones that are past a limit.

use super::samples;
use super::*;

/// All are synthetic.
fn oversized(name: &str) -> Result<Dataset, ImportError> {
    let path = std::path::Path::new("tests/files/oversized").join(name);
    Dataset::read(&path, &Progress::default())
}

#[test]
fn one_long_text_in_every_row_is_refused() {
    for name in ["one-text.xlsx", "one-text.parquet", "one-text.osm.pbf"] {
        assert_says(oversized(name), &[name, "once its repeats are written out"]);
    }
    let plain = samples::geopackage(&[("shops", vec![("A", vec![at(1.0, 1.0)]); 300])]);
    let mut database = rusqlite::Connection::open_in_memory().unwrap();
    database
        .deserialize_read_exact("main", &plain[..], plain.len(), false)
        .unwrap();
    let text = "a".repeat(1_000_000);
    let column = format!("ALTER TABLE shops ADD COLUMN note DEFAULT '{text}'");
    database.execute_batch(&column).unwrap();
    assert_says(
        add(&square(), "p.gpkg", &*database.serialize("main").unwrap()),
        &["layer shops", "once its repeats are written out"],
    );
}

#[test]
fn a_parquet_file_is_refused_by_its_footer() {
    assert_says(oversized("long-lists.parquet"), &["20,000,000 values"]);
}

#[test]
fn too_many_points_are_refused_before_their_use_is_known() {
    assert_says(oversized("many-points.parquet"), &["5,000,000 points"]);
    for ending in ["\n", "\r"] {
        let rows = format!("1,2{ending}").repeat(limits::HOMES + 100);
        let text = format!("lon,lat{ending}{rows}");
        assert_says(
            item(&[("p.csv", text.as_bytes())], None),
            &["5,000,000 points"],
        );
    }
}

#[test]
fn a_stray_cell_in_a_far_corner_adds_one_column() {
    let dataset = oversized("stray-cell.xlsx").unwrap();
    let table = &dataset.layers()[0].table;
    assert_eq!(
        table.columns,
        ["lon", "lat", "population", "note", "column 16384"]
    );
    assert_eq!((table.len(), table.cell(2, 4)), (3, "x"));
}

#[test]
fn past_a_limit_a_file_is_refused() {
    assert_says(
        open("deep.kml", format!("<kml>{}", "<Folder>".repeat(100))),
        &["more than 64 elements inside one another"],
    );
    assert_says(
        open(
            "deep.geojson",
            format!(r#"{{"features": [{{"geometry": {}"#, "[".repeat(10_000)),
        ),
        &["more than 64 brackets nested"],
    );
    assert_says(
        add(&square(), "wide.csv", "a,".repeat(30_000)),
        &["more than 20,000 columns"],
    );
    assert_says(
        open("bomb.osm.gz", samples::gzip(&vec![b' '; 70_000_000])),
        &["once unpacked"],
    );
    let huge = tempfile::NamedTempFile::new().unwrap();
    huge.as_file().set_len(limits::FILE_BYTES + 1).unwrap();
    assert_says(
        Dataset::read(huge.path(), &Progress::default()),
        &["more than 2,000,000,000 bytes"],
    );
}

#[test]
fn too_many_rows_are_refused_before_they_are_read() {
    let is_refused = |files: &[(&str, Vec<u8>)], most: usize| {
        let files: Vec<(&str, &[u8])> = files
            .iter()
            .map(|(name, bytes)| (*name, &bytes[..]))
            .collect();
        let mut source = SourceFile::in_memory(&files);
        source.reading.most_rows = Some((most, "places"));
        Dataset::parse(source, &Progress::default())
            .is_err_and(|error| error.to_string().contains("which is the limit"))
    };
    let mut files = samples::places();
    files.retain(|files| ["p.geojson", "p.kml", "p.kmz", "p.gpkg"].contains(&files[0].0));
    assert_eq!(files.len(), 4);
    files.extend([
        vec![(
            "rows.json",
            br#"[{"lon":1,"lat":2},{"lon":3,"lat":4}]"#.to_vec(),
        )],
        vec![(
            "lines.geojsonl",
            include_bytes!("../../../tests/cases/geojson-lines/roads.geojsonl").to_vec(),
        )],
        vec![(
            "roads.fgb",
            include_bytes!("../../../tests/cases/flatgeobuf/roads.fgb").to_vec(),
        )],
    ]);
    for files in files {
        assert!(
            is_refused(&files, 1) && !is_refused(&files, 100),
            "{}",
            files[0].0
        );
    }
    let overpass = br#"{"elements":[{"type":"node","id":1,"lon":1,"lat":2},{"type":"node","id":2,"lon":3,"lat":4}]}"#;
    assert!(!is_refused(&[("reply.json", overpass.to_vec())], 1));
}
