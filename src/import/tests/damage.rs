//! Seeded damage to a file of every format: each is read or refused, and none panics or hangs.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use super::formats::recognised;
use super::samples::{self, Files};
use super::*;

const ROUNDS: usize = 150;

fn damage(bytes: &mut Vec<u8>, rng: &mut Pcg64) {
    let at = rng.random_range(0..bytes.len());
    match rng.random_range(0..5) {
        0 => bytes.truncate(at),
        1 => bytes[at] = rng.random(),
        2 => {
            for (byte, huge) in bytes.iter_mut().skip(at).zip([0xFF, 0xFF, 0xFF, 0x7F]) {
                *byte = huge;
            }
        }
        3 => drop(bytes.splice(at..at, *b"9e307")),
        _ => drop(bytes.drain(at..bytes.len().min(at + rng.random_range(1..20)))),
    }
}

#[test]
fn damaged_files_are_read_or_refused() {
    let study = vec![(
        "s.cornerlot",
        include_bytes!("../../../tests/studies/version-1.cornerlot").to_vec(),
    )];
    let newer = vec![(
        "s.cornerlot",
        include_bytes!("../../../tests/studies/version-2.cornerlot").to_vec(),
    )];
    let tables = vec![
        ("visits.csv", b"user,poi\na,1\nb,1\nb,2\n".to_vec()),
        (
            "people.csv",
            b"user,age,job\na,20,cook\nb,30,nurse\nc,41,\n".to_vec(),
        ),
    ];
    let base = with_positives(&square(), &[[1.0, 0.0], [2.0, 0.0]]);
    for (seed, whole) in samples::roads()
        .into_iter()
        .chain(samples::places())
        .chain([
            study,
            tables,
            newer,
            vec![("grid.tif", samples::geotiff())],
            vec![("checkins.txt", super::guesses::GOWALLA.into())],
        ])
        .chain(written_elsewhere())
        .enumerate()
    {
        let mut rng = Pcg64::seed_from_u64(seed as u64);
        let mut refused = 0;
        for _ in 0..ROUNDS {
            let mut files: Files = whole.clone();
            damage(&mut files[rng.random_range(0..whole.len())].1, &mut rng);
            let items = if whole[0].0 == "visits.csv" {
                files
                    .chunks(1)
                    .map(|file| recognised(&file.to_vec()))
                    .collect()
            } else {
                recognised(&files).map(|item| vec![item])
            };
            match items.and_then(|items| apply(Some(&base), &items)) {
                Ok(study) => {
                    drop(Solver::default().solve(&study, Wanted::ALL, &Progress::default()))
                }
                Err(error) => {
                    // Only a third party's decoder may need the guard. In our own readers, a panic is a fault.
                    assert_ne!(error.cause, error::OUR_FAULT, "{}", error.file);
                    assert!(whole.iter().any(|(name, _)| error.file == *name), "{error}");
                    refused += 1;
                }
            }
        }
        assert!(refused > 0, "no damage to {} was noticed", whole[0].0);
    }
}

/// The formats that the tests have no writer for.
fn written_elsewhere() -> Vec<Files> {
    let families: [&[&'static str]; 15] = [
        &["cases/grid-of-bands/ages.tif"],
        &["cases/grid-mollweide/ghs_pop.tif"],
        &["cases/gzip-in-zip/delivery.zip"],
        &["cases/parquet-system-with-no-id/places.parquet"],
        &["cases/ods/stores.ods"],
        &["files/streets.parquet"],
        &["cases/flatgeobuf/roads.fgb"],
        &["cases/esri-json/roads.json"],
        &["cases/geojson-lines/roads.geojsonl"],
        &["cases/hex-wkb/roads.csv"],
        &["cases/lz4/roads.osm.pbf"],
        &["cases/locations-on-ways/roads.osm.pbf"],
        &["cases/history/roads.osm"],
        &["cases/curve/roads.gpkg"],
        &[
            "cases/unsaved-edits/roads.gpkg",
            "cases/unsaved-edits/roads.gpkg-wal",
        ],
    ];
    let file = |&name: &&'static str| (name, std::fs::read(format!("tests/{name}")).unwrap());
    families
        .iter()
        .map(|names| names.iter().map(file).collect())
        .collect()
}

#[test]
fn a_panic_of_our_own_is_not_put_down_to_the_file() {
    let cells: Vec<u8> = Vec::new();
    let fault = error::guarded(|| Ok(cells[0])).unwrap_err();
    assert_eq!(fault.in_file("a.ods").cause, error::OUR_FAULT);
}
