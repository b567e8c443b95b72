//! One small map and one short list of places, written in every format.

use std::io::{Cursor, Write};

use serde_json::json;

use super::{at, collection, line};

/// Three streets in a U, as thousandths of a degree. The middle one bends.
const STREETS: [&[[f64; 2]]; 3] = [
    &[[0.0, 5.0], [0.0, 0.0]],
    &[[0.0, 0.0], [2.0, 1.0], [4.0, 0.0]],
    &[[4.0, 0.0], [4.0, 5.0]],
];
pub const PLACES: [(&str, [f64; 2]); 2] = [("A&W", [0.0, 4.0]), ("Café", [4.0, 3.0])];

/// The files of one sample. The first is the one to open.
pub type Files = Vec<(&'static str, Vec<u8>)>;

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    packer
        .write_all(bytes)
        .and_then(|()| packer.finish())
        .unwrap()
}

fn bzip2(bytes: &[u8]) -> Vec<u8> {
    let mut packer = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
    packer
        .write_all(bytes)
        .and_then(|()| packer.finish())
        .unwrap()
}

fn zip(files: &Files) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        archive
            .start_file(
                format!("folder/{name}"),
                zip::write::SimpleFileOptions::default(),
            )
            .unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn shapes<S: shapefile::record::EsriShape>(shapes: &[S]) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    shapefile::ShapeWriter::new(&mut bytes)
        .write_shapes(shapes)
        .unwrap();
    bytes.into_inner()
}

pub fn point_shapes(points: &[[f64; 2]]) -> Vec<u8> {
    shapes(
        &points
            .iter()
            .map(|&[x, y]| shapefile::Point::new(x, y))
            .collect::<Vec<_>>(),
    )
}

/// A table with one column, NAME. Each record says whether it is deleted.
pub fn dbf(records: &[(bool, &[u8])]) -> Vec<u8> {
    let mut bytes = [
        &[3, 0, 0, 0][..],
        &(records.len() as u32).to_le_bytes(),
        &[65, 0, 41, 0],
        &[0; 20],
        b"NAME\0\0\0\0\0\0\0C\0\0\0\0\x28",
        &[0; 15],
        b"\r",
    ]
    .concat();
    for (is_deleted, name) in records {
        bytes.extend(
            [if *is_deleted { b'*' } else { b' ' }]
                .iter()
                .chain(*name)
                .chain(&[b' '; 40])
                .take(41),
        );
    }
    bytes
}

/// Its name and its points. One point is a point, and more are a line.
type Feature<'a> = (&'a str, Vec<[f64; 2]>);

pub fn geopackage(layers: &[(&str, Vec<Feature>)]) -> Vec<u8> {
    let mut database = rusqlite::Connection::open_in_memory().unwrap();
    let schema = "PRAGMA page_size = 512;
        CREATE TABLE gpkg_spatial_ref_sys (srs_id, organization, organization_coordsys_id, definition);
        INSERT INTO gpkg_spatial_ref_sys VALUES (4326, 'EPSG', 4326, '');
        CREATE TABLE gpkg_geometry_columns (table_name, column_name, srs_id);";
    database.execute_batch(schema).unwrap();
    for (layer, features) in layers {
        database.execute_batch(&format!("CREATE TABLE {layer} (geom, name); INSERT INTO gpkg_geometry_columns VALUES ('{layer}', 'geom', 4326);")).unwrap();
        for (name, points) in features {
            let kind = if points.len() == 1 {
                vec![1, 1, 0, 0, 0]
            } else {
                vec![1, 2, 0, 0, 0, points.len() as u8, 0, 0, 0]
            };
            let blob = [
                b"GP\0\x01\xE6\x10\0\0".to_vec(),
                kind,
                points
                    .iter()
                    .flatten()
                    .flat_map(|value| value.to_le_bytes())
                    .collect(),
            ]
            .concat();
            database
                .execute(&format!("INSERT INTO {layer} VALUES (?, ?)"), (blob, name))
                .unwrap();
        }
    }
    database.serialize("main").unwrap().to_vec()
}

fn in_degrees(points: &[[f64; 2]]) -> Vec<[f64; 2]> {
    points
        .iter()
        .map(|&[east, north]| at(east, north))
        .collect()
}

fn node_id([east, north]: [f64; 2]) -> i64 {
    (1.0 + east * 10.0 + north) as i64
}

/// An uncompressed PBF with plain nodes.
fn pbf() -> Vec<u8> {
    fn varint(value: u64) -> Vec<u8> {
        if value < 128 {
            vec![value as u8]
        } else {
            [vec![value as u8 | 128], varint(value >> 7)].concat()
        }
    }
    let signed = |value: i64| varint(((value << 1) ^ (value >> 63)) as u64);
    let field = |number: u8, bytes: &[u8]| {
        [&[number << 3 | 2][..], &varint(bytes.len() as u64), bytes].concat()
    };
    let node = |point: [f64; 2]| {
        let [lon, lat] =
            at(point[0], point[1]).map(|degrees| signed((degrees * 1e7).round() as i64));
        field(
            1,
            &[
                vec![8],
                signed(node_id(point)),
                vec![64],
                lat,
                vec![72],
                lon,
            ]
            .concat(),
        )
    };
    let way = |(id, points): (usize, &&[[f64; 2]])| {
        let deltas = points.iter().scan(0, |last, &point| {
            Some(node_id(point) - std::mem::replace(last, node_id(point)))
        });
        field(
            3,
            &[
                vec![8, id as u8],
                field(2, &[1]),
                field(3, &[2]),
                field(8, &deltas.flat_map(signed).collect::<Vec<_>>()),
            ]
            .concat(),
        )
    };
    let strings = [
        field(1, b""),
        field(1, b"highway"),
        field(1, b"residential"),
    ]
    .concat();
    let nodes: Vec<u8> = STREETS.concat().into_iter().flat_map(node).collect();
    let ways: Vec<u8> = STREETS.iter().enumerate().flat_map(way).collect();
    let blob = field(
        1,
        &[field(1, &strings), field(2, &nodes), field(2, &ways)].concat(),
    );
    let header = [field(1, b"OSMData"), vec![24], varint(blob.len() as u64)].concat();
    [(header.len() as u32).to_be_bytes().to_vec(), header, blob].concat()
}

/// The texts that `part` makes of each street, from its index and its points, joined.
fn each_street(part: &dyn Fn(usize, &[[f64; 2]]) -> String) -> String {
    STREETS
        .iter()
        .enumerate()
        .map(|(index, points)| part(index, points))
        .collect()
}

/// The text that `part` makes of each point, from its node id and its degrees.
fn each_node(points: &[[f64; 2]], part: &dyn Fn(i64, [f64; 2]) -> String) -> Vec<String> {
    points
        .iter()
        .map(|&point| part(node_id(point), at(point[0], point[1])))
        .collect()
}

fn wkt(points: &[[f64; 2]]) -> String {
    format!(
        "LINESTRING ({})",
        each_node(points, &|_, [x, y]| format!("{x} {y}")).join(", ")
    )
}

fn osm_xml() -> Vec<u8> {
    let osm = each_street(&|id, points| {
        let nodes = each_node(points, &|id, [x, y]| {
            format!(r#"<node id="{id}" lon="{x}" lat="{y}"/>"#)
        });
        let refs = each_node(points, &|id, _| format!(r#"<nd ref="{id}"/>"#));
        format!(
            r#"{}<way id="{id}">{}<tag k="highway" v="residential"/></way>"#,
            nodes.concat(),
            refs.concat()
        )
    });
    format!("<?xml version='1.0'?>\n<osm>{osm}</osm>").into_bytes()
}

fn graphml() -> String {
    let graphml = each_street(&|_, points| {
        let nodes = each_node(points, &|id, [x, y]| {
            format!(r#"<node id="{id}"><data key="d0">{x}</data><data key="d1">{y}</data></node>"#)
        })
        .concat();
        format!(
            r#"{nodes}<edge source="{}" target="{}"><data key="d2">{}</data></edge>"#,
            node_id(points[0]),
            node_id(points[points.len() - 1]),
            wkt(points)
        )
    });
    let keys = r#"<key id="d0" attr.name="x"/><key id="d1" attr.name="y"/><key id="d2" attr.name="geometry"/>"#;
    format!("<graphml>{keys}<graph>{graphml}</graph></graphml>")
}

/// The streets as `.cedge` with `.cnode`, and as DIMACS.
fn graphs() -> [Files; 2] {
    let mut corners = STREETS.concat();
    corners.dedup();
    let pieces = |part: &dyn Fn(i64, i64) -> String| {
        corners
            .windows(2)
            .map(|pair| part(node_id(pair[0]), node_id(pair[1])))
            .collect::<String>()
    };
    [
        vec![
            ("g.cedge", pieces(&|a, b| format!("0 {a} {b} 1\n")).into()),
            (
                "g.cnode",
                each_node(&corners, &|id, [x, y]| format!("{id} {x} {y}\n"))
                    .concat()
                    .into(),
            ),
        ],
        vec![
            (
                "g.gr",
                format!(
                    "c a comment\np sp 5 4\n{}",
                    pieces(&|a, b| format!("a {a} {b} 1\n"))
                )
                .into(),
            ),
            (
                "g.co.gz",
                gzip(
                    each_node(&corners, &|id, [x, y]| {
                        format!("v {id} {:.0} {:.0}\n", x * 1e6, y * 1e6)
                    })
                    .concat()
                    .as_bytes(),
                ),
            ),
        ],
    ]
}

pub fn roads() -> Vec<Files> {
    let osm = osm_xml();
    let overpass = |(id, points): (usize, &&[[f64; 2]])| {
        let geometry: Vec<_> = in_degrees(points)
            .iter()
            .map(|[x, y]| json!({"lon": x, "lat": y}))
            .collect();
        json!({"type": "way", "id": id, "geometry": geometry, "tags": {"highway": "residential"}})
    };

    let polylines = STREETS.map(|points| {
        shapefile::PolylineZ::new(
            in_degrees(points)
                .iter()
                .map(|&[x, y]| shapefile::PointZ::new(x, y, 7.0, 1.0))
                .collect(),
        )
    });
    let shapefile = vec![
        ("streets.shp", shapes(&polylines)),
        ("streets.dbf", dbf(&[(false, &b"Street"[..]); 3])),
        ("streets.prj", b"EPSG:4326".to_vec()),
    ];
    let lines = STREETS
        .iter()
        .map(|points| ("Street", in_degrees(points)))
        .collect();

    let single = [
        ("map.osm.pbf", pbf()),
        ("map.osm.gz", gzip(&osm)),
        ("map.osm.bz2", bzip2(&osm)),
        ("map.osm", osm),
        (
            "reply.json",
            json!({"elements": STREETS.iter().enumerate().map(overpass).collect::<Vec<_>>()})
                .to_string()
                .into(),
        ),
        (
            "streets.geojson",
            collection(&STREETS.map(|points| line(points, json!({"name": "Street"})))).into(),
        ),
        ("streets.graphml", graphml().into()),
        ("streets.zip", zip(&shapefile)),
        (
            "city.gpkg",
            geopackage(&[("nodes", vec![("", vec![at(0.0, 0.0)])]), ("edges", lines)]),
        ),
        (
            "streets.csv",
            format!(
                "name,wkt\n{}",
                each_street(&|_, points| format!("Street,\"{}\"\n", wkt(points)))
            )
            .into(),
        ),
    ];

    single
        .into_iter()
        .map(|file| vec![file])
        .chain([shapefile])
        .chain(graphs())
        .collect()
}

pub fn places() -> Vec<Files> {
    let rows = PLACES.map(|(name, [east, north])| (name, at(east, north)));
    let all = |part: &dyn Fn(usize, String, [f64; 2]) -> String| {
        rows.iter()
            .enumerate()
            .map(|(id, &(name, point))| part(id, name.replace('&', "&amp;"), point))
            .collect::<String>()
    };
    let kml = format!(
        "<kml><Folder>{}</Folder></kml>",
        all(&|_, name, [x, y]| format!(
            "<Placemark><name>{name}</name><Point><coordinates>{x},{y},0</coordinates></Point></Placemark>"
        ))
    );
    let mut workbook = rust_xlsxwriter::Workbook::new();
    workbook
        .add_worksheet()
        .write(0, 0, "Read me first")
        .unwrap();
    let sheet = workbook
        .add_worksheet()
        .write(0, 0, "Our stores")
        .unwrap()
        .write_row(2, 1, ["Name", "Longitude", "Latitude"])
        .unwrap();
    for (&(name, point), row) in rows.iter().zip(3..) {
        sheet
            .write(row, 1, name)
            .unwrap()
            .write_row(row, 2, point)
            .unwrap();
    }
    let elements = rows.map(|(name, [x, y])| json!({"type": "way", "id": name.len(), "center": {"lon": x, "lat": y}, "tags": {"name": name}}));
    let single = [
        ("p.csv", format!("name,lng,lat\n{}", rows.map(|(name, [x, y])| format!("{name},{x},{y}\n")).concat()).into()),
        ("p.xlsx", workbook.save_to_buffer().unwrap()),
        ("p.geojson", collection(&rows.map(|(name, point)| json!({"properties": {"name": name}, "geometry": {"type": "Point", "coordinates": point}}))).into()),
        ("p.kmz", zip(&vec![("doc.kml", kml.clone().into())])),
        ("p.kml", kml.into()),
        ("p.gpkg", geopackage(&[("stores", rows.map(|(name, point)| (name, vec![point])).to_vec())])),
        ("p.json", json!({"elements": elements}).to_string().into()),
        ("p.osm", format!("<osm>{}</osm>", all(&|id, name, [x, y]| format!(r#"<node id="{id}" lon="{x}" lat="{y}"><tag k="shop" v="yes"/><tag k="name" v="{name}"/></node>"#))).into()),
    ];
    let shapefile = vec![
        ("p.shp", point_shapes(&rows.map(|row| row.1))),
        (
            "p.dbf",
            dbf(&rows.map(|(name, _)| (false, name.as_bytes()))),
        ),
    ];
    single
        .into_iter()
        .map(|file| vec![file])
        .chain([shapefile])
        .collect()
}

/// Two by two cells of 0.004°, of which one is empty and one has no data.
pub fn geotiff() -> Vec<u8> {
    use tiff::tags::Tag;
    let mut bytes = std::io::Cursor::new(Vec::new());
    let mut encoder = tiff::encoder::TiffEncoder::new(&mut bytes).unwrap();
    let mut image = encoder
        .new_image::<tiff::encoder::colortype::Gray32Float>(2, 2)
        .unwrap();
    let tags = image.encoder();
    tags.write_tag(Tag::ModelPixelScaleTag, &[0.004_f64, 0.004, 0.0][..])
        .unwrap();
    tags.write_tag(
        Tag::ModelTiepointTag,
        &[0.0_f64, 0.0, 0.0, 10.0, 0.01, 0.0][..],
    )
    .unwrap();
    tags.write_tag(
        Tag::GeoKeyDirectoryTag,
        &[1_u16, 1, 0, 1, 2048, 0, 1, 4326][..],
    )
    .unwrap();
    tags.write_tag(Tag::GdalNodata, "-99999").unwrap();
    image.write_data(&[10.0, 0.0, -99999.0, 2.5]).unwrap();
    bytes.into_inner()
}
