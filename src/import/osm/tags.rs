//! Which of OpenStreetMap's elements are places, and which are worth keeping at all.

use super::OsmElement;
use super::road_tags::first;
use crate::study::PlaceKind;

/// The Overpass selectors for roads, and for the nodes and places that go with them.
pub fn road_and_place_selectors() -> [&'static str; 2] {
    [
        "way[highway];way[route=ferry];",
        "node[barrier];nwr[amenity];nwr[shop];nwr[tourism];nwr[leisure];nwr[historic];nwr[office];nwr[healthcare];\
         nwr[railway=station];nwr[railway=halt];nwr[railway=tram_stop];nwr[public_transport=station];",
    ]
}

/// A shop that has closed, or a chain's playground, car park or sign.
pub fn is_no_store(element: &OsmElement) -> bool {
    let is = |key: &str, values: &[&str]| {
        element
            .tag(key)
            .is_some_and(|value| values.contains(&value))
    };
    let has_ended = |(key, _): &(String, String)| {
        key.split_once(':').is_some_and(|(state, key)| {
            [
                "disused",
                "abandoned",
                "was",
                "closed",
                "demolished",
                "razed",
                "construction",
                "proposed",
            ]
            .contains(&state)
                && ["shop", "amenity"].contains(&key)
        })
    };
    let is_open = element.tag("shop").or(element.tag("amenity")).is_some();
    let is_branded = element
        .tag("brand")
        .or(element.tag("brand:wikidata"))
        .is_some();
    let is_fixture = is("leisure", &["playground", "outdoor_seating"])
        || is(
            "amenity",
            &[
                "parking",
                "parking_space",
                "parking_entrance",
                "bicycle_parking",
                "toilets",
                "trolley_bay",
            ],
        )
        || (!is_open
            && ["advertising", "highway", "landuse"]
                .iter()
                .any(|key| element.tag(key).is_some()));
    is("shop", &["vacant"])
        || is("disused", &["yes"])
        || is("abandoned", &["yes"])
        || (!is_open && element.tags.iter().any(has_ended))
        || (is_branded
            && is_fixture
            && element.tag("shop").is_none()
            && !is("amenity", &["fast_food", "restaurant", "cafe"]))
}

/// The kind of place that an element is, if it is one.
pub fn category(element: &OsmElement, take_all: bool) -> Option<&str> {
    let keys: &[&str] = if take_all {
        &["amenity", "shop", "tourism", "leisure", "office", "craft"]
    } else {
        &["amenity", "shop"]
    };
    let named = keys.iter().find_map(|&key| {
        element
            .tag(key)
            .filter(|&value| value != "no")
            // `shop=yes` says only that it is a shop.
            .map(|value| if value == "yes" { key } else { first(value) })
    });
    named
        .or_else(|| draw(element))
        .or(
            ((take_all && !element.tags.is_empty()) || element.tag("brand:wikidata").is_some())
                .then_some("other"),
        )
}

/// The category of what draws people without being a shop or an amenity. Of these keys' many values,
/// such as signposts and pitches, only those of a known kind do.
fn draw(element: &OsmElement) -> Option<&str> {
    // Most mapped pools and gardens are behind a house.
    let is_private = element.tag("access") == Some("private");
    for key in [
        "tourism",
        "leisure",
        "historic",
        "railway",
        "public_transport",
        "aeroway",
        "man_made",
    ] {
        let Some(value) = element.tag(key).map(first) else {
            continue;
        };
        let needs_a_name = matches!(value, "swimming_pool" | "garden");
        if PlaceKind::of_category(value).is_some()
            && !is_private
            && (!needs_a_name || element.tag("name").is_some())
        {
            return Some(value);
        }
    }
    match element.tag("healthcare") {
        Some("yes") => Some("clinic"),
        Some(value) => Some(first(value)),
        None if element.tag("office").is_some_and(|value| value != "no") => Some("office"),
        None if element.tag("historic").is_some()
            && element.tag("name").is_some()
            && element.tag("highway").is_none() =>
        {
            Some("historic")
        }
        None => None,
    }
}

/// Whether a tag with this key can make an element a road, a place or part of the backdrop.
pub fn matters(key: &str) -> bool {
    [
        "highway",
        "route",
        "restriction",
        "barrier",
        "addr:housenumber",
        "amenity",
        "shop",
        "brand:wikidata",
        "tourism",
        "leisure",
        "office",
        "craft",
        "historic",
        "healthcare",
        "railway",
        "public_transport",
        "aeroway",
        "man_made",
        "natural",
        "landuse",
        "waterway",
        "building",
        "place",
    ]
    .contains(&key)
}
