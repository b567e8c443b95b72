//! GeoTIFFs as GDAL writes them, set against what GDAL reads back.

use std::path::Path;
use std::process::Command;

use super::*;

fn gdal(folder: &Path, line: &str) {
    let mut words = line.split(' ');
    let output = Command::new(words.next().unwrap())
        .current_dir(folder)
        .arg("-q")
        .args(words)
        .output()
        .unwrap();
    assert!(
        output.status.success(),
        "{line}: {}",
        String::from_utf8_lossy(&output.stderr)
    );
}

/// The sum of the first band, and the mean x and y of its people.
fn summary(cells: impl Iterator<Item = [f64; 3]>) -> [f64; 3] {
    let [x, y, total] = cells.fold([0.0; 3], |sums, [x, y, people]| {
        [sums[0] + x * people, sums[1] + y * people, sums[2] + people]
    });
    [total, x / total, y / total]
}

#[test]
#[ignore = "needs GDAL"]
fn each_grid_sums_to_what_gdal_says_and_lies_where_it_says() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    // The middle tiles are empty, and the last ones are cut short.
    let cell = |index: usize| {
        if (16..32).contains(&(index % 50)) {
            "-200 ".to_owned()
        } else {
            format!("{} ", index % 7)
        }
    };
    let header =
        "ncols 50\nnrows 37\nxllcorner 10\nyllcorner 45\ncellsize 0.001\nNODATA_value -200\n";
    std::fs::write(
        folder.join("in.asc"),
        header.to_owned() + &(0..50 * 37).map(cell).collect::<String>(),
    )
    .unwrap();
    gdal(
        folder,
        "gdal_translate -a_srs EPSG:4326 -ot Float32 in.asc in.tif",
    );
    let tiles = "-co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=16";
    for line in [
        format!("gdal_translate {tiles} -co SPARSE_OK=YES"),
        format!("gdal_translate {tiles} -co SPARSE_OK=YES -co COMPRESS=ZSTD -co PREDICTOR=3"),
        format!("gdal_translate {tiles} -b 1 -b 1 -co INTERLEAVE=BAND -co COMPRESS=LZW"),
        "gdal_translate -b 1 -b 1 -b 1 -co INTERLEAVE=PIXEL -co COMPRESS=DEFLATE".to_owned(),
        "gdal_translate -ot Int16 -a_scale 0.1 -a_offset 2 -co BIGTIFF=YES -co ENDIANNESS=BIG"
            .to_owned(),
        "gdal_translate -of COG -mo AREA_OR_POINT=Point".to_owned(),
        "gdalwarp -overwrite -t_srs ESRI:54009".to_owned(),
        "gdalwarp -overwrite -t_srs ESRI:102013".to_owned(),
        "gdalwarp -overwrite -t_srs ESRI:54008".to_owned(),
    ] {
        gdal(folder, &format!("{line} in.tif out.tif"));
        gdal(
            folder,
            "gdal_translate -b 1 -unscale -ot Float64 -of XYZ out.tif out.xyz",
        );
        let listed = std::fs::read_to_string(folder.join("out.xyz")).unwrap();
        let numbers = |line: &str| {
            <[f64; 3]>::try_from(
                line.split(' ')
                    .map(|number| number.parse().unwrap())
                    .collect::<Vec<_>>(),
            )
            .unwrap()
        };
        let theirs = summary(listed.lines().map(numbers).filter(|cell| cell[2] > 0.0));
        let dataset = Dataset::read(&folder.join("out.tif"), &Progress::default()).unwrap();
        let layer = &dataset.layers()[0];
        let cells = layer.shapes.iter().zip(layer.table.cells_of(0));
        let ours = summary(cells.map(|(shape, people)| {
            [
                shape.points[0].x,
                shape.points[0].y,
                people.parse().unwrap(),
            ]
        }));
        assert!(
            ours.iter()
                .zip(theirs)
                .all(|(ours, theirs)| (ours - theirs).abs() < 1e-6 * theirs.abs()),
            "{line}: {ours:?} is not {theirs:?}"
        );
        let centre = layer.system().unwrap().to_degrees()(Position::new(ours[1], ours[2])).unwrap();
        assert!(
            (centre.x - 10.025).hypot(centre.y - 45.0185) < 0.002,
            "{line}: {centre:?}"
        );
    }
    gdal(
        folder,
        "gdal_translate -ot Byte -a_nodata none -b 1 -b 1 -b 1 -co PHOTOMETRIC=RGB in.tif picture.tif",
    );
    assert_says(
        Dataset::read(&folder.join("picture.tif"), &Progress::default()),
        &["picture"],
    );
}
