use super::synthetic::planted::{self, PAPER};
use super::*;
use crate::base::progress::Progress;

fn column(name: &str, cells: &str) -> Attribute {
    Attribute::infer(name, cells.split(','), |cell| cell.parse().ok(), 2026)
}

/// One place for each list of users.
fn analysis(columns: &[(&str, &str)], places: &[&[u32]], settings: Clustering) -> Analysis {
    let venue = |(index, users): (usize, &&[u32])| Venue {
        id: index.to_string(),
        customers: users.to_vec(),
    };
    let customers = Customers {
        users: Arc::new(
            (0..columns[0].1.split(',').count())
                .map(|user| user.to_string())
                .collect(),
        ),
        columns: columns
            .iter()
            .map(|(name, cells)| column(name, cells))
            .collect(),
        venues: Arc::new(places.iter().enumerate().map(venue).collect()),
        synthetic: true,
    };
    assert!(customers.is_sound());
    Analysis::new(Arc::new(customers), settings)
}

fn with(groups: u8, traits: u8) -> Clustering {
    Clustering {
        groups,
        traits,
        ..Clustering::default()
    }
}

fn cs(analysis: &Analysis, a: usize, b: usize) -> f64 {
    customer_similarity(
        &analysis.grouping(VenueIndex(a)).groups,
        &analysis.grouping(VenueIndex(b)).groups,
    )
}

fn described(analysis: &Analysis, place: usize) -> Vec<String> {
    analysis
        .grouping(VenueIndex(place))
        .groups
        .iter()
        .map(|group| group.describe(&analysis.customers.columns))
        .collect()
}

#[test]
fn cs_matches_a_case_worked_on_paper() {
    // Place 0 has traits x and y; place 1 has x and z. In x, place 0 is all in the last bin and
    // place 1 is half in it, so JSD = (log2(4/3) + (log2(2/3) + 1) / 2) / 2 = 0.311278.
    let columns = [
        ("x", "100,95,100,95,85,85"),
        ("y", "50,50,10,90,20,100"),
        ("z", "10,100,40,40,40,40"),
    ];
    let analysis = analysis(&columns, &[&[0, 1], &[2, 3, 4, 5]], with(4, 2));
    let likeness = (1.0 - 0.311_278_124) / 3.0;
    assert!((cs(&analysis, 0, 1) - 4.0 * likeness).abs() < 1e-8);
    assert!((cs(&analysis, 1, 0) - 2.0 * likeness).abs() < 1e-8);
    assert_eq!([cs(&analysis, 0, 0), cs(&analysis, 1, 1)], [2.0, 4.0]);
}

#[test]
fn each_group_is_matched_with_its_own_best() {
    let ages = "20,21,20,21,20,21,70,71,72,71,70,20,21";
    let analysis = analysis(
        &[("age", ages)],
        &[&[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10], &[11, 12]],
        with(2, 1),
    );
    assert_eq!(described(&analysis, 0), ["age 20–21", "age 70–72"]);
    assert_eq!([cs(&analysis, 1, 0), cs(&analysis, 0, 1)], [6.0, 2.0]);
}

#[test]
fn kinds_are_inferred() {
    let kinds = [
        "1,2,3",
        "yes,no,NO",
        "high,low,medium",
        "red,blue,green",
        "7,7,?",
        "25-34,<18,65+",
        "1,2,1",
    ]
    .map(|cells| column("c", cells).kind);
    assert_eq!(
        kinds,
        [
            AttributeKind::Number,
            AttributeKind::TwoValued,
            AttributeKind::Ordered,
            AttributeKind::Unordered,
            AttributeKind::Ignored,
            AttributeKind::Ordered,
            AttributeKind::TwoValued
        ]
    );
    assert_eq!(
        column("budget", "high,low,medium").levels,
        ["low", "medium", "high"]
    );
    assert_eq!(
        column("band", "25-34,<18,65+,18-24").levels,
        ["<18", "18-24", "25-34", "65+"]
    );
}

#[test]
fn a_corrected_kind_keeps_the_values() {
    let mut stars = column("stars", "5,1,?,3");
    let numbers = stars.clone();
    assert!(stars.set_kind(AttributeKind::Ordered) && !stars.set_kind(AttributeKind::TwoValued));
    stars.reorder(&[2, 0, 1]);
    assert_eq!(
        (stars.levels.join(" "), stars.known().collect()),
        ("5 1 3".to_owned(), vec![0.0, 1.0, 2.0])
    );
    assert!(stars.set_kind(AttributeKind::Number));
    assert_eq!(stars, numbers);
    assert!(!column("colour", "red,blue,green").can_be(AttributeKind::Number));
}

#[test]
fn years_and_dates_become_ages_and_other_far_columns_are_flagged() {
    for cells in ["1990,2000,1976", "1990-05-01,3/4/2000,31.12.1976"] {
        let born = column("date_of_birth", cells);
        assert_eq!(
            (born.name.as_str(), born.known().collect()),
            ("age", vec![36.0, 26.0, 50.0])
        );
    }
    let mut pressure = column("pressure", "1001,1010,1020");
    assert!(pressure.squeeze().unwrap().contains("far from zero"));
    pressure.min_max = true;
    assert_eq!(pressure.squeeze(), None);
}

#[test]
fn a_placeholder_among_years_is_missing_and_among_numbers_is_flagged() {
    let with = |first: u32, odd: &str| {
        (first..first + 40)
            .map(|value| format!("{value},"))
            .collect::<String>()
            + odd
    };
    let born = column("birth_year", &with(1950, "0"));
    assert_eq!(
        (born.range(), born.known().count(), born.unread),
        ([37.0, 76.0], 40, 1)
    );
    assert!(
        column("age", &with(20, "9999"))
            .squeeze()
            .unwrap()
            .contains("extreme values")
    );
    assert_eq!(
        column("dob", "1/2/80,3/4/91,5/6/02").kind,
        AttributeKind::Ignored
    );
}

#[test]
fn unordered_levels_have_no_order() {
    let places: [&[u32]; 3] = [&[0, 1], &[2, 3], &[4, 5]];
    let analysis = analysis(&[("colour", "a,a,b,b,c,c")], &places, with(4, 1));
    assert_eq!([cs(&analysis, 0, 1), cs(&analysis, 0, 2)], [0.0, 0.0]);
    assert_eq!(described(&analysis, 1), ["colour b"]);
}

#[test]
fn a_gap_is_neither_zero_nor_a_level() {
    let columns = [("rare", "5,?,NA,null,9,1"), ("spend", "80,,81,82,80,10")];
    let analysis = analysis(&columns, &[&[0, 1, 2, 3]], with(4, 2));
    assert_eq!(described(&analysis, 0), ["spend 80–82"]);
    assert_eq!(column("c", "a,?,b,NA").levels, ["a", "b"]);
}

#[test]
fn negative_numbers_are_scaled_from_their_least() {
    let analysis = analysis(
        &[("balance", "-100,-99,100,0")],
        &[&[0, 1], &[2]],
        with(4, 1),
    );
    let bins = [0, 1].map(|place| {
        analysis.grouping(VenueIndex(place)).groups[0].traits[0]
            .histogram
            .iter()
            .position(|&share| share == 1.0)
    });
    assert_eq!(bins, [Some(0), Some(9)]);
}

#[test]
fn a_constant_column_is_nobodys_trait() {
    let analysis = analysis(
        &[("country", "fi,fi,fi"), ("age", "20,30,60")],
        &[&[0, 1, 2]],
        with(4, 4),
    );
    assert_eq!(described(&analysis, 0), ["age 20–60"]);
}

#[test]
fn there_is_at_most_one_group_per_five_customers() {
    let analysis = analysis(
        &[("age", "1,20,40,60,80,2,21,41,61,81")],
        &[
            &[0],
            &[0, 1, 2, 3, 4, 5, 6, 7, 8],
            &[0, 1, 2, 3, 4, 5, 6, 7, 8, 9],
        ],
        with(4, 1),
    );
    assert_eq!(
        [0, 1, 2].map(|place| described(&analysis, place).len()),
        [1, 1, 2]
    );
}

#[test]
fn the_population_rule_does_not_care_which_level_is_one() {
    let first = |cells, rule| {
        let columns = [
            ("age", "5,35,40,45,50,55,60,65,20,70,25,75,40,50"),
            ("sex", cells),
        ];
        described(
            &analysis(
                &columns,
                &[&[0, 1, 2, 3, 4, 5, 6, 7, 8, 9]],
                Clustering { rule, ..with(1, 1) },
            ),
            0,
        )[0][..3]
            .to_owned()
    };
    let codings = ["f,f,f,f,f,f,f,f,f,m,m,m,m,m", "m,m,m,m,m,m,m,m,m,f,f,f,f,f"];
    assert_eq!(
        codings.map(|cells| first(cells, TraitRule::Mean)),
        ["age", "sex"]
    );
    assert_eq!(
        codings.map(|cells| first(cells, TraitRule::Population)),
        ["sex", "sex"]
    );
}

#[test]
fn planted_groups_are_found_on_any_number_of_threads() {
    const PLACES: usize = 120;
    let customers = Arc::new(planted::customers(PAPER, PLACES));
    let [one, three] = [1, 3].map(|threads| {
        let analysis = Analysis::new(customers.clone(), Clustering::default());
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        pool.install(|| analysis.prepare((0..PLACES).map(VenueIndex), &Progress::default()))
            .unwrap();
        (0..PLACES)
            .map(|place| analysis.ready(VenueIndex(place)).unwrap().clone())
            .collect::<Vec<_>>()
    });
    assert!(one == three);
    let accuracy = one
        .iter()
        .map(|grouping| planted::accuracy(PAPER, &grouping.group_of))
        .sum::<f64>()
        / PLACES as f64;
    assert!(accuracy >= 0.99, "{accuracy}");
    assert!(
        one.iter()
            .all(|grouping| customer_similarity(&grouping.groups, &grouping.groups) == 400.0)
    );
}

#[test]
fn eval_ns_suggests_the_planted_k_and_n() {
    let analysis = Analysis::new(
        Arc::new(planted::customers(PAPER, 24)),
        Clustering::default(),
    );
    let curves = EvalNs::measure(&analysis, &Progress::default())
        .unwrap()
        .unwrap();
    assert_eq!(curves.suggestion(), (4, 4), "{curves:?}");
}
