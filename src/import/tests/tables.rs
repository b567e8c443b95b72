use super::*;

const CLEAN: &str = "id,name,lon,lat,role,weight\n1,Café Öljy,10.0025,0.001,positive,1234.5\n2,\"Smith, Sons\",10.005,0.01,negative,2\n";

fn read(name: &str, bytes: impl AsRef<[u8]>) -> Vec<String> {
    let study = add(&square(), name, bytes).unwrap();
    let describe = |(key, place): (_, &Place)| {
        format!(
            "{} {} {:.7} {:.7} {:?}",
            place.info.id,
            place.info.name,
            place.position.x,
            place.position.y,
            study.question.tags.get(key)
        )
    };
    study.data.places.iter().map(describe).collect()
}

#[test]
fn encodings_give_the_same_text() {
    let utf16 = |order: fn(u16) -> [u8; 2], text: &str| {
        text.encode_utf16().flat_map(order).collect::<Vec<u8>>()
    };
    let marked = format!("\u{FEFF}{CLEAN}");
    let legacy = encoding_rs::WINDOWS_1252.encode(CLEAN).0.into_owned();
    for bytes in [
        marked.clone().into_bytes(),
        utf16(u16::to_le_bytes, &marked),
        utf16(u16::to_be_bytes, &marked),
        utf16(u16::to_le_bytes, CLEAN),
        legacy,
    ] {
        assert_eq!(read("p.csv", bytes), read("p.csv", CLEAN));
    }
    for (encoding, name) in [
        (encoding_rs::WINDOWS_1251, "Кофейня на Тверской улице"),
        (encoding_rs::GBK, "肯德基北京王府井餐厅"),
    ] {
        let text = CLEAN.replace("Café Öljy", name);
        assert_eq!(
            read("p.csv", encoding.encode(&text).0),
            read("p.csv", &text)
        );
    }
}

#[test]
fn a_dbf_in_gbk_reads_with_or_without_its_cpg() {
    let name = "肯德基北京王府井餐厅";
    let shapes = samples::point_shapes(&[at(1.0, 1.0)]);
    let records = samples::dbf(&[(false, &encoding_rs::GBK.encode(name).0)]);
    for count in [2, 3] {
        let files = [
            ("p.shp", &shapes[..]),
            ("p.DBF", &records),
            ("p.cpg", b"936"),
        ];
        let study = apply(Some(&square()), &[item(&files[..count], None).unwrap()]).unwrap();
        assert_eq!(study.data.places.iter().next().unwrap().1.info.name, name);
    }
}

#[test]
fn a_deleted_dbf_record_takes_its_own_shape_with_it() {
    let shapes = samples::point_shapes(&[at(1.0, 1.0), at(2.0, 2.0)]);
    let records = samples::dbf(&[(true, b"gone"), (false, b"kept")]);
    let study = apply(
        Some(&square()),
        &[item(&[("p.shp", &shapes), ("p.dbf", &records)], None).unwrap()],
    )
    .unwrap();
    let (_, place) = study.data.places.iter().next().unwrap();
    assert_eq!(
        (study.data.places.len(), place.info.name.as_str()),
        (1, "kept")
    );
    assert_at(place.position, [2.0, 2.0]);
}

#[test]
fn separators_notations_titles_and_case_give_the_same_places() {
    let european = "id;name;lon;lat;role;weight\r\n1;Café Öljy;10,0025;0,001;positive;1.234,5\r\n2;Smith, Sons;10,005;0,01;negative;2\r\n";
    let variants = [
        european.to_owned(),
        format!("sep=;\r\n{european}"),
        european.replace(';', "\t").replace("\r\n", "\r"),
        format!(
            "Our stores, spring list,,,,\n,,,,,\n{}\n\n",
            CLEAN.replace("2\n", "2\n,,,,,\n")
        ),
        CLEAN
            .replace(
                "id,name,lon,lat,role,weight",
                " Place_ID , NAME,Longitude ,LAT,Role,WEIGHT",
            )
            .replace(",\"", ", \"")
            .replace("positive", " Positive "),
    ];
    for variant in variants {
        assert_eq!(read("p.csv", &variant), read("p.csv", CLEAN), "{variant}");
    }
}

#[test]
fn degrees_pairs_and_wkt_are_positions() {
    let expected = read("p.csv", "lon,lat\n10.005,0.0025\n");
    let tables = [
        "lat,lon\n\"0°0'9\"\"N\",10°0′18″E\n",
        "lat;lon\nN 0.0025;E 10.005\n",
        "\"lat, lon\"\n\"0.0025, 10.005\"\n",
        "location\n\"(0°0'9\"\"N 10°0'18\"\"E)\"\n",
        "WKT\nPOINT Z (10.005 0.0025 3)\n",
    ];
    for table in tables {
        assert_eq!(read("p.csv", table), expected, "{table}");
    }
    assert!(
        (table::coordinate("117°9'36\"W", table::Notation::Point).unwrap() + 117.16).abs() < 1e-9
    );
}

#[test]
fn a_table_that_cannot_be_read_says_why() {
    assert_says(
        add(&square(), "p.csv", "name,address\na,Main Street\n"),
        &["no column gives a position", "name, address"],
    );
    assert_says(
        add(
            &square(),
            "p.csv",
            "name,lon,lat\na,10.001,0\n\"b,10.002,0\nc,10.003,0\n",
        ),
        &["row 3", "never closed"],
    );
    assert_says(add(&square(), "p.csv", ""), &["it is empty"]);
}
