//! What OpenStreetMap's tags mean for a road. GIS layers made from it use the same words.

use super::speed::{self, SpeedUnit};
use crate::base::quantity::Distance;
use crate::engine::network::{Direction, Kmh, RoadClass, RoadKind};

/// The keys that say whether cars may pass, the most specific first.
const FOR_CARS: [&str; 4] = ["motorcar", "motor_vehicle", "vehicle", "access"];
const FOR_WALKERS: [&str; 2] = ["foot", "access"];
/// Values of those that shut everybody out, and those that shut out only ordinary cars.
const CLOSED: [&str; 6] = [
    "no",
    "private",
    "agricultural",
    "forestry",
    "emergency",
    "military",
];
const RESERVED: [&str; 11] = [
    "residents",
    "employees",
    "staff",
    "psv",
    "bus",
    "taxi",
    "delivery",
    "permit",
    "official",
    "police",
    "hgv",
];
const PRIVATE_LANES: [&str; 4] = [
    "parking_aisle",
    "driveway",
    "drive-through",
    "emergency_access",
];
/// The barriers that stop a car unless a tag lets it through.
const OBSTACLES: [&str; 17] = [
    "bollard",
    "block",
    "post",
    "chain",
    "jersey_barrier",
    "planter",
    "log",
    "debris",
    "bus_trap",
    "cycle_barrier",
    "motorcycle_barrier",
    "stile",
    "kissing_gate",
    "turnstile",
    "full-height_turnstile",
    "fence",
    "wall",
];
/// The most that a car makes on a road of this `smoothness` or `surface`, whatever the law allows. The figures are our choice.
const ROUGH: [(&str, &[&str], f32); 4] = [
    ("smoothness", &["very_bad"], 20.0),
    ("smoothness", &["bad"], 40.0),
    (
        "surface",
        &[
            "unpaved",
            "gravel",
            "fine_gravel",
            "compacted",
            "pebblestone",
            "cobblestone",
        ],
        40.0,
    ),
    (
        "surface",
        &["dirt", "earth", "ground", "grass", "sand", "mud"],
        25.0,
    ),
];
/// The values of `smoothness` that an ordinary car cannot take.
const TOO_ROUGH: [&str; 3] = ["horrible", "very_horrible", "impassable"];
/// For a ferry that gives no duration.
pub const FERRY_SPEED: Kmh = Kmh(20.0);

/// OSMnx writes the values of merged ways as `['a', 'b']`, and mappers write `a;b`.
pub fn first(value: &str) -> &str {
    match value.strip_prefix('[') {
        Some(list) => list.trim_start().split(['\'', '"']).nth(1).unwrap_or(value),
        None => value.split(';').next().unwrap_or(value),
    }
}

/// The class of a value of `highway`. It is `None` for what is no road, or is not built.
pub fn class_of(highway: &str) -> Option<RoadClass> {
    Some(match highway.trim_end_matches("_link") {
        "proposed" | "planned" | "construction" | "abandoned" | "disused" | "razed"
        | "demolished" | "dismantled" | "removed" | "destroyed" | "former" | "historic" | "no"
        | "raceway" | "platform" | "bus_stop" | "rest_area" | "services" => return None,
        // Geofabrik's layers of railways and waterways have the same columns as its roads.
        "rail" | "light_rail" | "subway" | "tram" | "narrow_gauge" | "funicular" | "monorail"
        | "river" | "stream" | "canal" | "drain" => return None,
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
    })
}

/// The tags of one way or node, by a function from a key to its value.
pub struct Tagged<F>(pub F);

impl<'a, F: Fn(&str) -> Option<&'a str>> Tagged<F> {
    fn value(&self, key: &str) -> String {
        self.0(key)
            .map(|value| first(value).trim().to_lowercase())
            .unwrap_or_default()
    }

    fn is_set(&self, key: &str) -> bool {
        !["", "no", "false", "f", "n", "0", "0.0"].contains(&self.value(key).as_str())
    }

    /// Whether the most specific of the keys lets people through, if any is there.
    fn admits(&self, keys: &[&str], reserved: &[&str]) -> Option<bool> {
        let access = keys.iter().find_map(|key| self.0(key))?;
        let values = if access.starts_with('[') {
            first(access)
        } else {
            access
        }
        .to_lowercase();
        Some(
            values
                .split(';')
                .map(str::trim)
                .any(|value| !CLOSED.contains(&value) && !reserved.contains(&value)),
        )
    }

    /// `None` for what is no road at all. `length` is asked for only of a ferry.
    pub fn road_kind(&self, length: impl FnOnce() -> Distance) -> Option<RoadKind> {
        let highway = self.value("highway");
        let name = self.0("name")
            .or(self.0("ref"))
            .map(|name| first(name).to_owned());
        let admits_cars = self.admits(&FOR_CARS, &RESERVED);
        let no_walking = self.admits(&FOR_WALKERS, &[]) == Some(false);
        if highway.is_empty() && self.value("route") == "ferry" {
            let time = self.0("duration").and_then(speed::duration);
            let speed = time.map_or(FERRY_SPEED, |time| Kmh((length().0 / time.0 * 3.6) as f32));
            let is_for_road =
                class_of(&self.value("ferry")).is_some_and(|class| class < RoadClass::Path);
            // A general `access=yes` does not mean that a ferry carries cars, so it is left out.
            let takes_cars = self
                .admits(&FOR_CARS[..3], &RESERVED)
                .unwrap_or(is_for_road);
            return Some(RoadKind {
                name,
                limit_kmh: Some(speed),
                no_cars: !takes_cars || admits_cars == Some(false),
                no_walking,
                no_doors: true,
                is_ferry: true,
                ..RoadKind::default()
            });
        }
        let class = class_of(&highway)?;
        // Walkers go round the rim of a square. Any other area has its own lines for the traffic.
        if ["yes", "true"].contains(&self.value("area").as_str()) && class != RoadClass::Path {
            return None;
        }
        let direction = self.open_direction();
        Some(RoadKind {
            name,
            class,
            limit_kmh: self.speed(class),
            no_cars: class == RoadClass::Path
                || PRIVATE_LANES.contains(&self.value("service").as_str())
                || direction.is_none()
                || TOO_ROUGH.contains(&self.value("smoothness").as_str()),
            no_walking: class == RoadClass::Motorway
                || no_walking
                || (self.is_set("motorroad") && self.admits(&["foot"], &[]) != Some(true)),
            no_doors: class == RoadClass::Motorway
                || highway.ends_with("_link")
                || self.is_set("tunnel")
                || self.is_set("bridge"),
            direction: direction.unwrap_or(self.direction()),
            is_ferry: false,
        })
    }

    /// The limit, or less where the road does not allow it. A road has one speed, so of two directions the slower counts.
    fn speed(&self, class: RoadClass) -> Option<Kmh> {
        let read = |key: &str| speed::limit(self.0(key)?, SpeedUnit::Kmh).map(|Kmh(speed)| speed);
        let general = [
            "maxspeed",
            "maxspeed:lanes",
            "maxspeed:type",
            "zone:maxspeed",
        ]
        .into_iter()
        .find_map(read);
        let [forward, backward] =
            ["maxspeed:forward", "maxspeed:backward"].map(|key| read(key).or(general));
        let limit = match self.open_direction() {
            Some(Direction::Forward) => forward,
            Some(Direction::Backward) => backward,
            _ => forward.into_iter().chain(backward).reduce(f32::min),
        };
        if let Some(practical) = read("maxspeed:practical") {
            return Some(Kmh(limit.map_or(practical, |limit| limit.min(practical))));
        }
        let usual = RoadKind {
            class,
            ..RoadKind::default()
        }
        .driving_speed()
        .kmh() as f32;
        let rough = ROUGH
            .iter()
            .filter(|(key, values, _)| values.contains(&self.value(key).as_str()));
        let most = rough
            .map(|&(.., most)| most)
            .filter(|&most| most < limit.unwrap_or(usual))
            .reduce(f32::min);
        most.or(limit).map(Kmh)
    }

    /// The way that cars may go, by `oneway` and by access in each direction. It is `None` if they may not at all.
    fn open_direction(&self) -> Option<Direction> {
        let admits = |heading: &str| {
            let of_key = |key: &&str| self.admits(&[&format!("{key}:{heading}"), key], &RESERVED);
            FOR_CARS.iter().find_map(of_key).unwrap_or(true)
        };
        let one_way = self.direction();
        match (
            one_way != Direction::Backward && admits("forward"),
            one_way != Direction::Forward && admits("backward"),
        ) {
            (true, true) => Some(Direction::Both),
            (true, false) => Some(Direction::Forward),
            (false, true) => Some(Direction::Backward),
            (false, false) => None,
        }
    }

    /// Whether cars may use it only to stop in it.
    pub fn bars_through_traffic(&self) -> bool {
        let access = FOR_CARS
            .iter()
            .find_map(|key| self.0(key))
            .unwrap_or_default();
        access
            .split(';')
            .any(|value| ["destination", "customers"].contains(&value.trim()))
    }

    fn direction(&self) -> Direction {
        let stated = ["oneway:motorcar", "oneway:motor_vehicle", "oneway"]
            .into_iter()
            .find(|key| self.0(key).is_some());
        // By OpenStreetMap's convention, these are one-way with no tag.
        let is_implied = || {
            self.value("highway") == "motorway"
                || ["roundabout", "circular"].contains(&self.value("junction").as_str())
        };
        match stated.map(|key| self.value(key)).as_deref() {
            Some("yes" | "true" | "1") => Direction::Forward,
            Some("-1" | "reverse") => Direction::Backward,
            None if is_implied() => Direction::Forward,
            _ => Direction::Both,
        }
    }

    /// For a node that stops cars, whether it stops walkers too.
    pub fn barrier(&self) -> Option<bool> {
        let barrier = self.value("barrier");
        let is_obstacle = OBSTACLES.contains(&barrier.as_str());
        let is_locked = self.value("locked") == "yes";
        let stops_cars = self
            .admits(&FOR_CARS, &RESERVED)
            .map_or(is_obstacle || is_locked, |admits| !admits);
        // On a bollard, `access=no` is about vehicles.
        let walkers_keys = if is_obstacle {
            &FOR_WALKERS[..1]
        } else {
            &FOR_WALKERS
        };
        let stops_walkers = self.admits(walkers_keys, &[]).map_or(
            is_locked || barrier == "fence" || barrier == "wall",
            |admits| !admits,
        );
        (self.is_set("barrier") && stops_cars).then_some(stops_walkers)
    }
}
