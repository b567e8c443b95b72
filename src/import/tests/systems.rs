//! Coordinate systems, against PROJ.

use super::*;
use crate::engine::network::Space;

#[test]
fn national_grids_land_within_25_m_of_proj_by_code_and_by_esri_name() {
    let mut misses = Vec::new();
    for line in std::fs::read_to_string("tests/files/national_grids.tsv")
        .unwrap()
        .lines()
        .skip(1)
    {
        let cells: Vec<&str> = line.split('\t').collect();
        let [x, y, lon, lat] = [1, 2, 3, 4].map(|column| cells[column].parse().unwrap());
        for definition in [&format!("EPSG:{}", cells[0]), cells[5]] {
            let found = definition
                .parse::<Crs>()
                .ok()
                .and_then(|crs| crs.to_degrees()(Position::new(x, y)));
            let off = found.map(|found| {
                Space::globe_around(&[found])
                    .ground(found, Position::new(lon, lat))
                    .round()
            });
            misses.extend(
                off.is_none_or(|off| off > 25.0)
                    .then_some((cells[0].to_owned(), off)),
            );
        }
    }
    assert_eq!(misses, []);
}

#[test]
fn a_datum_is_shifted_under_any_projection_and_an_unknown_one_is_a_warning() {
    let prj = |datum: &str| {
        format!(
            r#"PROJCS["Our_own",GEOGCS["G",DATUM["{datum}",SPHEROID["Bessel_1841",6377397.155,299.1528128]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Gauss_Kruger"],PARAMETER["False_Easting",0.0],PARAMETER["False_Northing",0.0],PARAMETER["Central_Meridian",139.7],PARAMETER["Scale_Factor",1.0],PARAMETER["Latitude_Of_Origin",35.7],UNIT["Meter",1.0]]"#
        )
    };
    let [known, unknown] = ["D_Tokyo", "D_Nowhere"].map(|datum| prj(datum).parse::<Crs>().unwrap());
    let [shifted, as_given] =
        [&known, &unknown].map(|crs| crs.to_degrees()(Position::default()).unwrap());
    assert!((440.0..490.0).contains(&Space::globe_around(&[shifted]).ground(shifted, as_given)));
    assert_eq!(
        [known, unknown].map(|crs| crs.shift_warning(Position::default()).is_some()),
        [false, true]
    );
}
