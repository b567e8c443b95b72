//! What is guessed of columns, repeated rows and addresses, and that it is said.

use super::people::{homes, notes, people, tract, with_people};
use super::*;

#[test]
fn the_people_are_the_newest_total_and_a_doubt_is_a_warning() {
    for (header, total, is_doubtful) in [
        ("Pop %,Residents,jobs", 20.0, false),
        ("POP2010,POP2020,POP2050", 20.0, false),
        ("pop_density,POP10,POP20", 30.0, false),
        ("male_pop,TotalPopulation,pop_65", 20.0, false),
        ("pop_0_14,pop_15_64,income", 20.0, true),
        ("residents,population,x1", 20.0, true),
    ] {
        let study = homes(&format!("lon,lat,{header}\n10.001,0.001,10,20,30\n")).unwrap();
        let is_warned = study
            .data
            .origin
            .notes
            .iter()
            .any(|note| note.kind == WarningKind::Column);
        assert_eq!(
            (people(&study).0, is_warned),
            (total, is_doubtful),
            "{header}"
        );
        let assumed = crate::words::guessed_columns(&solve(&study)).collect::<Vec<_>>();
        assert!(
            assumed
                .iter()
                .any(|(_, line)| line.contains("for the people")),
            "{header}"
        );
    }
}

#[test]
fn three_decimals_of_a_degree_are_no_thousands() {
    let position = |text| homes(text).unwrap().data.homes.unwrap().all[0].0;
    let plain = position("lon,lat,population\n10.001,0.001,5\n");
    assert_eq!(position("lon;lat;population\n10.001;0.001;5\n"), plain);
    assert_eq!(
        position("lon,lat,population\n\"10,001\",\"0,001\",5\n"),
        plain
    );
}

#[test]
fn odd_counts_cost_only_their_own_rows() {
    let column = |cells: &[&str]| {
        let rows: String = cells
            .iter()
            .zip(1..)
            .map(|(cell, row)| format!("10.00{row},0.001,{cell}\n"))
            .collect();
        people(&homes(&format!("lon,lat,population\n{rows}")).unwrap()).0
    };
    assert_eq!(
        column(&["7", "-1", "<5", "–", "-99997", "(70.5)", "1.2k"]),
        1277.5
    );
    assert_eq!(
        [column(&["12.375", "8.125"]), column(&["950", "1.234"])],
        [20.5, 2184.0]
    );
}

#[test]
fn only_classes_of_an_area_are_added_up() {
    let shapes = collection(&[tract("06073000100", [0.0, 3.0])]);
    for (table, total, words) in [
        ("sex,population\n#,men,40\n#,women,60", 100.0, "added up"),
        (
            "sex,population\n#,Total,100\n#,men,40\n#,women,60",
            100.0,
            "“Total”",
        ),
        ("year,population\n#,2020,100\n#,2010,90", 100.0, "“2020”"),
        (
            "variable,population\n#,B19013_001,41000\n#,B01003_001,100",
            100.0,
            "B01003",
        ),
        ("population\n#,100\n#,100", 100.0, "more than once"),
    ] {
        let table = format!("GEOID,{table}\n").replace('#', "06073000100");
        let study = with_people(&[
            ("tracts.geojson", &shapes, Purpose::People),
            ("counts.csv", &table, Purpose::PeopleTable),
        ])
        .unwrap();
        assert!(
            people(&study) == total && notes(&study).contains(words),
            "{table}: {}",
            notes(&study)
        );
    }
    let file = (
        "homes.csv",
        "lon,lat,population\n10.001,0.001,5\n",
        Purpose::People,
    );
    assert_eq!(people(&with_people(&[file, file]).unwrap()), 5.0);
}

#[test]
fn a_lots_cost_is_its_price_as_brokers_write_it() {
    let lots = "lon,lat,Lease Term,Rent/SF,Asking Price\n10.001,0.001,15,20,$1.2M\n10.002,0.001,5,30,POA\n";
    let study = with_people(&[("lots.csv", lots, Purpose::Candidates)]).unwrap();
    assert_eq!(
        study
            .data
            .candidates
            .iter()
            .map(|(_, lot)| lot.cost)
            .collect::<Vec<_>>(),
        [Some(1.2e6), None]
    );
    assert!(notes(&study).contains("row 3: POA"));
}

#[test]
fn an_address_is_its_own_house_or_none() {
    let mut data = square().data;
    let houses = [
        ("2", "Mill Street", ""),
        ("15", "Mill Street", "North Ashby 43001"),
        ("215", "Mill Street", ""),
        ("86", "Mill Street", ""),
        ("1214", "Mill Street", ""),
        ("4", "Hauptstrasse", ""),
    ];
    let address = |((number, street, town), x): ((&str, &str, &str), u8)| crate::study::Address {
        number: number.into(),
        street: street.into(),
        town: town.into(),
        position: Position::new(x.into(), 0.0),
    };
    data.addresses = std::sync::Arc::new(houses.into_iter().zip(0..).map(address).collect());
    let book = crate::import::places::addresses::AddressBook::of(&data);
    for (written, house) in [
        ("Unit 2, 15 Mill Street", Some("15")),
        ("Suite #2 15 Mill St", Some("15")),
        ("15 Mill St Apt 2, North Ashby, OH", Some("15")),
        ("15, Mill Street", Some("15")),
        ("15 Mill St North Ashby", Some("15")),
        ("Hauptstr. 4", Some("4")),
        ("500 Mill St #2", None),
        ("500 Mill St 2", None),
        ("86 1/2 Mill St", None),
        ("86½ Mill St", None),
        ("12-14 Mill St", None),
        ("2 Mill St NW", None),
        ("15 Mill St, North Weldon", None),
        ("Alte Hauptstrasse 4", None),
        ("Hauptstrasse 4 a", None),
    ] {
        assert_eq!(
            book.find(written).map(|at| houses[at.x as usize].0),
            house,
            "{written}"
        );
    }
}

pub(super) const GOWALLA: &str = "0\t2010-10-19T23:55:27Z\t0.001\t10.001\t22847\n1\t2010-10-18T22:17:43Z\t0.001\t10.001\t22847\n1\t2010-10-17T23:42:03Z\t0.001\t10.005\t420315\n2\t2010-10-17T23:42:03Z\t0.001\t10.005\t420315\n3\t2010-10-17T23:42:03Z\t0.001\t10.005\t420315\n";

#[test]
fn published_check_ins_bring_their_venues_and_need_no_profiles() {
    let foursquare = |user, venue, x| {
        format!(
            "{user}\t49bbd6c0f964a520f4531fe{venue}\t4bf58dd8d48988d127951735\tBar\t0.001\t{x}\t-240\tTue Apr 03 18:00:09 +0000 2012\n"
        )
    };
    let foursquare = [
        (0, 1, 10.001),
        (1, 1, 10.001),
        (1, 2, 10.005),
        (2, 2, 10.005),
        (3, 2, 10.005),
    ]
    .map(|(user, venue, x)| foursquare(user, venue, x))
    .concat();
    for text in [GOWALLA, &foursquare] {
        let mut study = apply(
            Some(&square()),
            &[item(&[("checkins.txt", text.as_bytes())], None).unwrap()],
        )
        .unwrap();
        study.retag(|_, tag| tag.role = Some(crate::study::Role::Positive));
        let influences = |study: &Study| {
            solve(study)
                .places
                .tagged
                .iter()
                .map(|place| place.influence.0)
                .collect::<Vec<_>>()
        };
        assert_eq!(influences(&study), [2.0, 3.0]);
        study
            .question
            .tags
            .edit(crate::study::PlaceKey(0), |tag| tag.reference = true);
        assert_eq!(influences(&study), [2.0, 1.0]);
    }
}

#[test]
fn yelps_places_are_found_by_any_category_and_counted_by_their_check_ins() {
    let business = |id, open| {
        format!(
            r#"{{"business_id":"{id}","name":"N","latitude":0.001,"longitude":10.001,"is_open":{open},"attributes":{{"WiFi":"no"}},"categories":"Restaurants, Mexican"}}"#
        )
    };
    let places = [business("a", 1), business("b", 0)].join("\n");
    let visits = "{\"business_id\":\"a\",\"date\":\"2020-03-13 21:10:56, 2020-06-02 22:18:06\"}\n{\"business_id\":\"b\",\"date\":\"2020-03-13 21:10:56\"}";
    let items = [("business.json", places.as_str()), ("checkin.json", visits)]
        .map(|(name, text)| item(&[(name, text.as_bytes())], None).unwrap());
    let mut study = apply(Some(&square()), &items).unwrap();
    study.mark_where(&[(
        crate::study::Mark::POSITIVE,
        crate::study::Filter::new("category", "mexican"),
    )]);
    assert_eq!(
        solve(&study)
            .places
            .tagged
            .iter()
            .map(|place| place.influence.0)
            .collect::<Vec<_>>(),
        [2.0]
    );
}
