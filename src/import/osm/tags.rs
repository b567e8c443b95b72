//! What OpenStreetMap's tags mean for a road or a place. GIS layers made from it use the same words.

use super::Element;
use crate::network::{RoadClass, RoadKind};

/// The Overpass selectors for what [`road_kind`] and [`category`] accept.
pub fn road_and_place_selectors() -> [&'static str; 3] {
    ["way[highway]", "nwr[amenity]", "nwr[shop]"]
}

/// OSMnx writes the values of merged ways as `['a', 'b']`, and mappers write `a;b`.
fn first(value: &str) -> &str {
    match value.strip_prefix('[') {
        Some(list) => list.trim_start().split(['\'', '"']).nth(1).unwrap_or(value),
        None => value.split(';').next().unwrap_or(value),
    }
}

/// `None` for what is no road at all: an area, or one that is not built.
pub fn road_kind<'a>(tag: impl Fn(&str) -> Option<&'a str>) -> Option<RoadKind> {
    let value = |key: &str| {
        tag(key)
            .map(|value| first(value).trim().to_lowercase())
            .unwrap_or_default()
    };
    let is_set =
        |key: &str| !["", "no", "false", "f", "n", "0", "0.0"].contains(&value(key).as_str());
    let highway = value("highway");
    let class = match highway.trim_end_matches("_link") {
        _ if is_set("area") && value("area").parse::<f64>().is_err() => return None,
        "proposed" | "planned" | "construction" | "abandoned" | "disused" | "razed" | "no"
        | "raceway" | "platform" | "bus_stop" | "rest_area" | "services" => return None,
        "motorway" => RoadClass::Motorway,
        "trunk" => RoadClass::Trunk,
        "primary" => RoadClass::Primary,
        "secondary" => RoadClass::Secondary,
        "tertiary" => RoadClass::Tertiary,
        "residential" | "living_street" | "unclassified" | "road" => RoadClass::Residential,
        "service" => RoadClass::Service,
        "footway" | "path" | "pedestrian" | "steps" | "cycleway" | "bridleway" | "track"
        | "corridor" | "elevator" | "trail" | "crossing" | "busway" | "bus_guideway"
        | "via_ferrata" | "escape" => RoadClass::Path,
        other if other.starts_with("track_") => RoadClass::Path,
        _ => RoadClass::Unknown,
    };
    // The most specific access tag decides.
    let is_closed = |keys: &[&str]| {
        keys.iter()
            .map(|key| value(key))
            .find(|access| !access.is_empty())
            .is_some_and(|access| {
                ["no", "private", "agricultural", "forestry", "emergency"]
                    .contains(&access.as_str())
            })
    };
    let is_private_lane = [
        "parking_aisle",
        "driveway",
        "drive-through",
        "emergency_access",
    ]
    .contains(&value("service").as_str());
    Some(RoadKind {
        name: tag("name")
            .or(tag("ref"))
            .map(|name| first(name).to_owned()),
        class,
        limit_kmh: speed_kmh(&value("maxspeed")),
        no_cars: class == RoadClass::Path
            || is_private_lane
            || is_closed(&["motorcar", "motor_vehicle", "vehicle", "access"]),
        no_walking: class == RoadClass::Motorway || is_closed(&["foot", "access"]),
        no_doors: class == RoadClass::Motorway
            || highway.ends_with("_link")
            || is_set("tunnel")
            || is_set("bridge"),
    })
}

fn speed_kmh(limit: &str) -> Option<u16> {
    let speed: f32 = limit
        .trim_end_matches(|c: char| c.is_alphabetic() || c == '/' || c == ' ')
        .parse()
        .ok()?;
    let kmh = if limit.ends_with("mph") {
        speed * 1.609_344
    } else {
        speed
    };
    (1.0..400.0).contains(&kmh).then_some(kmh.round() as u16)
}

/// The kind of place that an element is, if it is one.
pub fn category(element: &Element, take_all: bool) -> Option<&str> {
    let keys: &[&str] = if take_all {
        &["amenity", "shop", "tourism", "leisure", "office", "craft"]
    } else {
        &["amenity", "shop"]
    };
    let named = keys.iter().find_map(|&key| {
        element
            .tag(key)
            .filter(|&value| value != "no")
            .map(|value| if value == "yes" { key } else { first(value) })
    });
    named.or(
        ((take_all && !element.tags.is_empty()) || element.tag("brand:wikidata").is_some())
            .then_some("other"),
    )
}

/// Whether a tag with this key can make an element a road, a place or part of the backdrop.
pub fn matters(key: &str) -> bool {
    [
        "highway",
        "amenity",
        "shop",
        "brand:wikidata",
        "tourism",
        "leisure",
        "office",
        "craft",
        "natural",
        "landuse",
        "waterway",
        "building",
        "place",
    ]
    .contains(&key)
}
