//! Lists as analysts keep them: with addresses, in old encodings, and in newer copies.

use super::*;
use crate::study::{Address, PlaceKey, Role};

fn names(study: &Study) -> Vec<&str> {
    study
        .data
        .places
        .iter()
        .map(|(_, place)| place.info.name.as_str())
        .collect()
}

#[test]
fn addresses_match_in_any_spelling_and_the_rest_wait_for_a_click() {
    let mut study = square();
    let doors = [
        ("12", "North Main Street", "", 1.0),
        ("12a", "Hauptstraße", "", 2.0),
        ("5", "Mill Road", "Aton 111", 0.0),
        ("5", "Mill Road", "Beton 222", 9.0),
        ("7", "5th Avenue", "", 4.0),
        ("3", "Low Lane", "Aton 1111", 6.0),
    ];
    let address = |(number, street, town, east): (&str, &str, &str, f64)| Address {
        number: number.into(),
        street: street.into(),
        town: town.into(),
        position: at(east, 0.0).into(),
    };
    study.data.addresses = std::sync::Arc::new(doors.map(address).into());
    let list = [
        "name;address;city",
        "A;12 N. Main St, Suite 4;",
        "B;Hauptstr. 12 A;",
        "C;5 Mill Rd;Beton",
        "D;5 Mill Rd;",
        "E;13 North Main Street;",
        "F;7 5th Ave;",
        "G;3 Low Lane;Beton",
        "H;3 Low Lane, 2222;",
    ]
    .join("\n");
    let study = add(&study, "list.csv", list).unwrap();
    assert_eq!(names(&study), ["A", "B", "C", "F"]);
    for ((_, place), east) in study.data.places.iter().zip([1.0, 2.0, 9.0, 4.0]) {
        assert_at(place.position, [east, 0.0]);
    }
    assert_eq!(
        study
            .data
            .unplaced
            .iter()
            .map(|row| row.info.name.as_str())
            .collect::<Vec<_>>(),
        ["D", "E", "G", "H"]
    );
}

#[test]
fn a_newer_copy_updates_its_places_and_keeps_their_tags() {
    let mut study = add(
        &square(),
        "stores.csv",
        "id,name,lon,lat\n1,A,10.001,0.001\n2,B,10.002,0.001\n3,C,10.003,0.001\n",
    )
    .unwrap();
    study
        .question
        .tags
        .edit(PlaceKey(1), |tag| tag.role = Some(Role::Negative));
    let offered = |text: &str| {
        let mut newer = item(&[("newer.csv", text.as_bytes())], None).unwrap();
        newer.offer_to_update(&study);
        newer
    };
    let newer = "id,name,lon,lat\n2,B,10.008,0.001\n1,A plus,10.001,0.001\n4,D,10.004,0.001\n";
    let updated = apply(Some(&study), &[offered(newer)]).unwrap();
    assert_eq!(names(&updated), ["A plus", "B", "D"]);
    assert_at(
        updated.data.places.get(PlaceKey(1)).unwrap().position,
        [8.0, 1.0],
    );
    assert_eq!(
        updated.question.tags.get(PlaceKey(1)).role,
        Some(Role::Negative)
    );
    assert!(
        warning(
            &add(&study, "newer.csv", newer).unwrap(),
            WarningKind::DuplicateIds
        )
        .unwrap()
        .contains("each twice")
    );
    assert!(
        !offered("id,name,lon,lat\n1,X,10.005,0.002\n2,Y,10.006,0.002\n")
            .plan
            .updates
    );
}

#[test]
fn a_guessed_encoding_is_named_and_can_be_changed() {
    let mac = b"name,lon,lat\rCaf\x8E M\x9Fller,10.001,0.001\r";
    let study = add(&square(), "mac.csv", mac).unwrap();
    assert_eq!(names(&study), ["Café Müller"]);
    assert!(
        warning(&study, WarningKind::GuessedEncoding)
            .unwrap()
            .contains("macintosh")
    );

    let mut source =
        SourceFile::in_memory(&[("polish.csv", b"name,lon,lat\n\xA3\xF3d\x9F,10.001,0.001\n")]);
    source.reading.encoding = "cp1250".parse().ok();
    let chosen = Item::new(Dataset::parse(source, &Progress::default()).unwrap(), None);
    assert_eq!(names(&apply(Some(&square()), &[chosen]).unwrap()), ["Łódź"]);
}

#[test]
fn headers_of_two_rows_money_and_deep_nesting() {
    let study = add(
        &square(),
        "list.csv",
        "Store,Position,,Weight (sales)\n,Lat,Lon,\nA,0.001,10.001,CHF 1'200.50\nB,0.001,10.002,3 \
         kr\n",
    )
    .unwrap();
    assert_eq!(names(&study), ["A", "B"]);
    assert_eq!(study.question.tags.get(PlaceKey(0)).weight.unwrap(), 1200.5);
    let deep = format!(
        "name,wkt\nA,{}POINT(10 0){}\n",
        "GEOMETRYCOLLECTION(".repeat(70),
        ")".repeat(70)
    );
    assert_says(add(&square(), "deep.csv", deep), &["row 2", "nested"]);
}

fn weights(list: &str) -> Vec<f64> {
    let study = add(&square(), "list.csv", list).unwrap();
    study
        .data
        .places
        .iter()
        .map(|(key, _)| study.question.tags.get(key).weight.unwrap().0)
        .collect()
}

#[test]
fn amounts_are_read_as_their_writer_meant_them() {
    let of = |cells: [&str; 2]| {
        weights(&format!(
            "name;lon;lat;weight\nA;10.0011;0.001;{}\nB;10.002;0.001;{}\n",
            cells[0], cells[1]
        ))
    };
    assert_eq!(of(["1.200 €", "950 €"]), [1200.0, 950.0]);
    assert_eq!(of(["1.200", "0.950"]), [1.2, 0.95]);
    assert_eq!(of(["1.125", "2"]), [1.125, 2.0]);
    assert_eq!(of(["₹1,20,000", "$2,000/mo"]), [120_000.0, 2000.0]);
    assert_eq!(of(["50%", "2"]), [0.5, 2.0]);
    assert_eq!(
        weights("Store,Location,,Weight\nName,Longitude,Latitude,(visits)\nA,10.001,0.001,7\n"),
        [7.0]
    );
}

#[test]
fn a_row_of_totals_is_no_place_but_a_station_called_total_is() {
    let list = |last| {
        format!(
            "name,lon,lat,weight\nA,10.001,0.001,2\nB,10.002,0.001,3\nTotal,10.003,0.001,{last}\n"
        )
    };
    assert_eq!(weights(&list(5)), [2.0, 3.0]);
    assert_eq!(weights(&list(4)), [2.0, 3.0, 4.0]);
}

#[test]
fn rows_with_no_header_keep_their_first() {
    let pasted = item(&[("rows.tsv", b"P1\t47.14\t9.52\nP2\t47.15\t9.53\n")], None).unwrap();
    let table = &pasted.dataset.layers()[0].table;
    assert_eq!(
        (table.len(), table.cell(0, 0), table.columns[1].as_str()),
        (2, "P1", "column 2")
    );
}

fn customers(check_ins: &str, profiles: &str) -> (crate::engine::customers::Customers, String) {
    let [check_ins, profiles] = [
        (check_ins, Purpose::CheckIns),
        (profiles, Purpose::Profiles),
    ]
    .map(|(text, purpose)| item(&[("file.csv", text.as_bytes())], Some(purpose)).unwrap());
    let mut notes = Vec::new();
    let joined = join_customers(&check_ins, &profiles, &mut notes).unwrap();
    (joined, notes.into_iter().map(|note| note.message).collect())
}

#[test]
fn totals_errors_and_slips_are_no_customers_places_or_levels() {
    let rows: String = (0..12)
        .map(|user| {
            format!(
                "{user},{},{}\n",
                ["male", "female"][user % 2],
                ["low", "medium"][user / 6]
            )
        })
        .collect();
    let profiles =
        format!("user,gender,budget\n{rows}101,female.,meduim\n102,male,high\nTotal,14,14\n");
    let (joined, notes) = customers(
        "user,poi\n1,a\n１０１,a\n2,n/a\n3,#DIV/0!\nTotal,4\n",
        &profiles,
    );
    assert_eq!(
        (
            joined.users.len(),
            joined.venues.len(),
            joined.venues[0].customers.len()
        ),
        (14, 1, 2)
    );
    assert_eq!(
        joined
            .columns
            .iter()
            .map(|column| column.levels.join(" "))
            .collect::<Vec<_>>(),
        ["female male", "low medium high"]
    );
    assert!(notes.contains("“meduim” in row 14"), "{notes}");
}
