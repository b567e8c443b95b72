use std::sync::Arc;

use calamine::{Data, Reader, Xlsx};

use super::pages::{figure, report};
use super::*;
use crate::base::progress::Progress;
use crate::base::quantity::{Length, UnitSystem};
use crate::demo::Demo;
use crate::solver::tests::solve;
use crate::study::{PlaceInfo, PlaceKey, Reach, Study};
use crate::tour::export_tour;

const NAMES: [&str; 3] = ["=A1", "<b>A&W", "Café, \"Öljy\""];

fn awkward_names() -> Arc<Answer> {
    let mut study = Demo::WorkedExample.study(&Progress::default()).unwrap();
    for (name, key) in NAMES.into_iter().zip(0..) {
        study.data.places.edit(PlaceKey(key), |place| {
            place.info = Arc::new(PlaceInfo {
                name: name.to_owned(),
                ..(*place.info).clone()
            })
        });
    }
    solve(&study)
}

fn exported(answer: &Answer, extension: &str, options: &Options) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out").with_extension(extension);
    export(answer, &path, options).unwrap();
    std::fs::read(path).unwrap()
}

fn text_of(svg: &str) -> Vec<String> {
    let tree = resvg::usvg::roxmltree::Document::parse(svg).unwrap();
    tree.descendants()
        .filter(|node| node.has_tag_name("text"))
        .filter_map(|node| node.text())
        .map(str::to_owned)
        .collect()
}

#[test]
fn names_stay_text_in_csv_with_a_mark_for_excel() {
    let bytes = exported(&awkward_names(), "csv", &Options::default());
    assert!(bytes.starts_with(b"\xEF\xBB\xBF"));
    let rows: Vec<std::collections::HashMap<String, String>> = csv::Reader::from_reader(&bytes[..])
        .deserialize()
        .map(Result::unwrap)
        .collect();
    let of = |kind: &str, column: &str| {
        rows.iter()
            .filter(|row| row["kind"] == kind)
            .map(|row| row[column].as_str())
            .collect::<Vec<_>>()
    };
    assert_eq!(of("place", "name"), ["'=A1", NAMES[1], NAMES[2]]);
    assert_eq!(
        [of("place", "influence"), of("place", "distance")],
        [["170.0", "240.0", "-100.0"], ["2.0", "0.0", "8.0"]]
    );
    assert_eq!(
        (of("site", "score"), of("road", "wkt").len()),
        (vec!["-460.0"], 12)
    );
}

#[test]
fn names_stay_text_in_xlsx_geojson_and_svg() {
    let answer = awkward_names();
    let options = Options::default();
    let mut workbook =
        Xlsx::new(std::io::Cursor::new(exported(&answer, "xlsx", &options))).unwrap();
    assert_eq!(
        workbook.sheet_names(),
        [
            "Shortlist",
            "Why here",
            "Assumptions",
            "Sites",
            "Places",
            "Roads",
            "About"
        ]
    );
    let places = workbook.worksheet_range("Places").unwrap();
    assert_eq!(
        places
            .rows()
            .skip(1)
            .map(|row| row[1].clone())
            .collect::<Vec<_>>(),
        NAMES.map(|name| Data::String(name.to_owned()))
    );

    let features =
        serde_json::from_slice::<serde_json::Value>(&exported(&answer, "geojson", &options))
            .unwrap()["features"]
            .take();
    assert_eq!(
        (
            features[0]["geometry"]["coordinates"].to_string().as_str(),
            features[2]["properties"]["name"].as_str()
        ),
        ("[0.0,3.0]", Some(NAMES[1]))
    );
    let texts = text_of(&String::from_utf8(exported(&answer, "svg", &options)).unwrap());
    assert!(
        NAMES
            .iter()
            .all(|name| texts.iter().any(|text| text == name)),
        "{texts:?}"
    );
}

#[test]
fn a_png_has_its_size_and_its_pin_and_a_pdf_is_one() {
    let answer = awkward_names();
    let options = Options {
        size: Size([801, 333]),
        ..Options::default()
    };
    let mut reader = png::Decoder::new(std::io::Cursor::new(exported(&answer, "png", &options)))
        .read_info()
        .unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    assert_eq!(
        reader
            .next_frame(&mut pixels)
            .map(|frame| [frame.width, frame.height])
            .unwrap(),
        options.size.0
    );
    assert!(
        pixels
            .chunks(4)
            .filter(|pixel| *pixel == crate::draw::Palette::LIGHT.accent.0)
            .count()
            > 100
    );
    assert!(exported(&answer, "pdf", &options).starts_with(b"%PDF"));
}

#[test]
fn every_export_carries_its_credit_and_its_synthetic_label() {
    let answer = solve(&Demo::Helsinki.study(&Progress::default()).unwrap());
    let texts = ["svg", "geojson", "csv"].map(|extension| {
        String::from_utf8(exported(&answer, extension, &Options::default())).unwrap()
    });
    let about = Xlsx::new(std::io::Cursor::new(exported(
        &answer,
        "xlsx",
        &Options::default(),
    )))
    .unwrap()
    .worksheet_range("About")
    .unwrap();
    for text in texts
        .into_iter()
        .chain(report::pages(&answer, &Options::default()))
        .chain([format!("{about:?}")])
    {
        assert!(
            text.contains("© OpenStreetMap contributors") && text.contains("Synthetic customers")
        );
    }
}

#[test]
fn the_figure_labels_every_store_with_its_threshold() {
    let mut study = Demo::SanDiego.study(&Progress::default()).unwrap();
    study.question.case_study.as_mut().unwrap().step = crate::study::TourStep::Thresholds;
    let (answer, told) = crate::solver::tests::told(&study);
    // A square figure has no table beside its map.
    let mut texts = text_of(&figure::compose(
        &answer,
        &Options {
            size: Size([1000, 1000]),
            ..told.clone()
        },
    ));
    assert_eq!(told.thresholds().len(), 26);
    for store in told.thresholds().iter() {
        texts.swap_remove(
            texts
                .iter()
                .position(|text| *text == format!("{:.1}", store.influence.0))
                .unwrap(),
        );
    }
}

#[test]
fn the_report_has_the_shortlist_the_reasons_and_the_assumptions() {
    let mut study = awkward_names().study.clone();
    study.question.top = 3;
    study.question.spacing = Some(Length::File(4.0));
    study.question.reach = Some(Reach::Fixed(Length::File(9.0)));
    let texts: Vec<String> = report::pages(&solve(&study), &Options::default())
        .iter()
        .flat_map(|page| text_of(page))
        .collect();
    for expected in [
        "Why here",
        "Appendix",
        "Assumptions",
        "Only places within 9 of a site make a difference to it.",
    ] {
        assert!(texts.iter().any(|text| text == expected), "{expected}");
    }
}

#[test]
fn a_failed_export_says_why_and_leaves_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let answer = awkward_names();
    let huge = Options {
        size: Size([100_000, 100]),
        ..Options::default()
    };
    for (name, options, cause) in [
        ("none/a.png", Options::default(), "no folder"),
        ("a.gif", Options::default(), "extension"),
        ("a.png", huge, "limit"),
    ] {
        let message = export(&answer, &folder.path().join(name), &options)
            .unwrap_err()
            .to_string();
        assert!(
            message.contains(name) && message.contains(cause),
            "{message}"
        );
    }
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 0);
}

#[test]
#[ignore = "needs system fonts for Chinese, Arabic and Thai"]
fn other_scripts_are_drawn_with_the_systems_fonts() {
    let drawn = |text: &str| {
        let mut svg = Svg::new([80, 40], [80.0, 40.0], crate::draw::Palette::LIGHT.panel);
        svg.add([
            crate::draw::Text::new(text, [4.0, 20.0], 24.0, crate::draw::Palette::LIGHT.ink).into(),
        ]);
        rasterise(&svg.finish()).unwrap().1
    };
    // Two different letters would both be the same box.
    for [a, b] in [["北", "京"], ["ش", "ع"], ["ก", "ฮ"]] {
        assert!(drawn(a) != drawn(b), "{a} and {b} look the same");
    }
}

/// The county under `share`, with a lot at each of its first three rivals.
fn county_with_lots() -> Study {
    let mut study = Demo::SanDiego.study(&Progress::default()).unwrap();
    study.question.case_study = None;
    study.question.goal = crate::engine::goal::Goal::Share;
    let lot = |(key, place): (PlaceKey, &crate::study::Place)| crate::study::Candidate {
        amounts: Default::default(),
        fields: vec![("agent".into(), "One short line".to_owned())],
        name: format!("Lot {}", key.0),
        position: place.position,
        cost: Some(f64::from(key.0 + 1)),
        ..crate::study::Candidate::at("", Default::default())
    };
    study.data.candidates = study.data.places.iter().take(3).map(lot).collect();
    study
}

#[test]
fn a_figure_shows_the_candidate_that_is_selected() {
    let mut study = county_with_lots();
    study.selection.focus = crate::study::SiteRef::Candidate(crate::study::CandidateId(1));
    let texts = text_of(&figure::compose(&solve(&study), &Options::default()));
    assert!(texts.iter().any(|text| text.contains("Lot 1")), "{texts:?}");
    assert!(!texts.iter().any(|text| text.contains("Lot 2")));
}

#[test]
fn only_a_study_replaces_a_study_and_slides_are_written_all_or_none() {
    let folder = tempfile::tempdir().unwrap();
    let study = Demo::SanDiego.study(&Progress::default()).unwrap();
    let in_the_way = folder.path().join("tour-3.png");
    crate::study::file::save(&study, &in_the_way).unwrap();
    let before = std::fs::read(&in_the_way).unwrap();
    let options = Options::default();
    for refusal in [
        export_report(&awkward_names(), &in_the_way, &options),
        export_tour(
            &study,
            crate::study::TourStep::Next,
            UnitSystem::Metric,
            &folder.path().join("tour.png"),
            &options,
        ),
    ] {
        assert!(refusal.unwrap_err().to_string().contains("holds a study"));
    }
    assert_eq!(std::fs::read(&in_the_way).unwrap(), before);
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
}

fn slides_of(study: &Study) -> Vec<String> {
    let steps = crate::study::TourStep::Next.whole_story(&study.data.origin);
    let case = study.question.case_study.as_ref().unwrap();
    let slides =
        crate::tour::slides(study, case, &steps, UnitSystem::Metric, &Options::default()).unwrap();
    slides
        .iter()
        .map(|(answer, options)| text_of(&figure::compose(answer, options)).join(" "))
        .collect()
}

#[test]
fn the_slides_say_what_was_asked_done_and_found_and_that_the_data_is_synthetic() {
    let slides = slides_of(&Demo::SanDiego.study(&Progress::default()).unwrap());
    for (slide, words) in [
        (0, "Where should the next KFC open?"),
        (0, "ISPRS"),
        (3, "synthetic customers"),
        (4, "25 KFC and one masked, against 83 McDonald's"),
        (5, "The pin's trail"),
        (6, "Lowest third"),
        (6, "The paper found"),
        (8, "The next 5 KFC stores"),
    ] {
        assert!(slides[slide].contains(words), "{words}: {}", slides[slide]);
    }
    assert_eq!(slides.len(), 9);
    assert!(slides.iter().all(|slide| slide.contains("Synthetic roads")
        && !slide.contains("no evidence")
        && !slide.contains("fair test")));
}

#[test]
fn real_stores_get_the_fair_test_and_a_saved_study_gives_the_same_tour() {
    let mut study = Demo::SanDiego.study(&Progress::default()).unwrap();
    study.data.origin.synthetic = false;
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("county.cornerlot");
    crate::study::file::save(&study, &path).unwrap();
    let slides = slides_of(&study);
    assert!(slides.len() == 10 && slides[8].contains("found again"));
    assert_eq!(
        slides_of(&crate::study::file::decode(&std::fs::read(path).unwrap()).unwrap()),
        slides
    );
}

#[test]
fn a_map_alone_fills_the_picture_and_keeps_its_legend_and_credit() {
    let answer = solve(&Demo::Helsinki.study(&Progress::default()).unwrap());
    let options = Options {
        parts: Parts::MAP_ONLY,
        ..Options::default()
    };
    let texts = text_of(&figure::compose(&answer, &options)).join(" ");
    assert!(
        texts.contains("Location score")
            && texts.contains("© OpenStreetMap")
            && !texts.contains("A family restaurant")
            && !texts.contains("Why here")
    );
    assert_eq!(Layout::of(&options).map.size(), Layout::of(&options).size);
    assert_eq!(
        Layout::of(&Options {
            title: Some(String::new()),
            ..Options::default()
        })
        .map
        .min,
        [0.0; 2]
    );
}

#[test]
fn an_svg_has_named_layers_and_needs_no_font() {
    let svg = String::from_utf8(exported(&awkward_names(), "svg", &Options::default())).unwrap();
    assert!(
        ["Roads", "Places", "Labels", "Legend", "Title", "Side"]
            .iter()
            .all(|name| svg.contains(&format!("<g id=\"{name}\"")))
    );
    let tree = resvg::usvg::Tree::from_str(&svg, &resvg::usvg::Options::default()).unwrap();
    let mut without = resvg::tiny_skia::Pixmap::new(1920, 1080).unwrap();
    resvg::render(&tree, Default::default(), &mut without.as_mut());
    let with = rasterise(&svg).unwrap().1;
    assert!(
        with.iter()
            .zip(without.data())
            .all(|(a, b)| a.abs_diff(*b) <= 2)
    );
    let in_the_title = &without.data()[..4 * 1920 * 70];
    assert!(
        in_the_title
            .chunks(4)
            .filter(|pixel| pixel[0] < 100)
            .count()
            > 1000
    );
}

#[test]
fn an_emoji_is_a_warning() {
    let folder = tempfile::tempdir().unwrap();
    let options = Options {
        title: Some("Chicken 🍗".to_owned()),
        ..Options::default()
    };
    let caveat = export(&awkward_names(), &folder.path().join("a.svg"), &options).unwrap();
    assert!(caveat.unwrap().message.contains('🍗'));
}

#[test]
fn a_plans_first_page_has_one_total_and_no_list_of_stores_to_close() {
    let mut study = county_with_lots();
    study.question.plan.stores = Some(3);
    let answer = solve(&study);
    let report = ReportChoices {
        author: "The property team".to_owned(),
        comment: "Open the first now.".to_owned(),
        left_out: Vec::new(),
    };
    let pages: Vec<String> = report::pages(
        &answer,
        &Options {
            report,
            ..Options::default()
        },
    )
    .iter()
    .map(|page| text_of(page).join(" "))
    .collect();
    let plan = answer.found.plan().unwrap();
    let total = crate::base::quantity::People(plan.value - plan.before.unwrap()).to_string();
    // As the headline, in the sentence, and under the table's column.
    assert_eq!(pages[0].matches(&total).count(), 3, "{}", pages[0]);
    assert!(pages[0].contains("The property team") && pages[0].contains("Open the first now."));
    let appendix = pages
        .iter()
        .position(|page| page.contains("Appendix"))
        .unwrap()
        + 1;
    assert!(
        pages[0].contains(&format!("on page {appendix}."))
            && pages.iter().all(|page| !page.contains("closing each"))
    );
}

#[test]
fn every_site_and_candidate_has_one_page() {
    let answer = solve(&county_with_lots());
    let pages = report::site_sheets(&answer, &Options::default(), None);
    assert_eq!(
        pages.len(),
        answer.found.sites.len() + answer.found.candidates.len()
    );
    for words in [
        "Nearest rivals",
        "Beside your median store",
        "no forecast of sales",
    ] {
        assert!(
            pages
                .iter()
                .all(|page| text_of(page).join(" ").contains(words)),
            "{words}"
        );
    }
}
