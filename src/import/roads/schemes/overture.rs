//! Overture Maps' segments. Their rules are lists of JSON, each of which may hold for part of a line.

use serde_json::Value;

use crate::engine::network::{Direction, RoadClass, RoadKind};
use crate::import::SpeedUnit;
use crate::import::osm::{FERRY_SPEED, class_of, speed};
use crate::import::table::RawTable;

const CARS: [&str; 3] = ["vehicle", "motor_vehicle", "car"];

/// Where a layer has Overture's columns.
pub struct Overture<'a> {
    table: &'a RawTable,
    subtype: Option<usize>,
    class: usize,
    subclass: Option<usize>,
    subclass_rules: Option<usize>,
    access: Option<usize>,
    flags: Option<usize>,
    speeds: Option<usize>,
    connectors: Option<usize>,
}

impl<'a> Overture<'a> {
    pub fn of(table: &'a RawTable) -> Option<Self> {
        let column = |name| table.column(&[name]);
        let subtype = column("subtype").filter(|&column| {
            table
                .cells_of(column)
                .all(|cell| ["road", "rail", "water"].contains(&cell))
        });
        let connectors = column("connectors");
        subtype.or(connectors)?;
        Some(Self {
            table,
            subtype,
            class: column("class")?,
            subclass: column("subclass"),
            subclass_rules: column("subclass_rules"),
            access: column("access_restrictions"),
            flags: column("road_flags"),
            speeds: column("speed_limits"),
            connectors,
        })
    }

    fn list(&self, row: usize, column: Option<usize>) -> Vec<Value> {
        serde_json::from_str(self.table.cell(row, column)).unwrap_or_default()
    }

    /// The rules of a column that hold at `share` of the line, at all hours and for every size of vehicle.
    fn rules(&self, row: usize, column: Option<usize>, share: f64) -> impl Iterator<Item = Value> {
        self.list(row, column).into_iter().filter(move |rule| {
            let span = rule["between"][0].as_f64().unwrap_or(0.0)
                ..=rule["between"][1].as_f64().unwrap_or(1.0);
            span.contains(&share)
                && rule["when"]["during"].is_null()
                && rule["when"]["vehicle"].is_null()
        })
    }

    /// Whether the kind may change along the row's line.
    pub fn varies(&self, row: usize) -> bool {
        [self.access, self.flags, self.speeds, self.subclass_rules]
            .iter()
            .any(|&column| {
                self.list(row, column)
                    .iter()
                    .any(|rule| rule["between"].is_array())
            })
    }

    /// How far along the row's line it meets others, if the layer says.
    pub fn connectors(&self, row: usize) -> Option<Vec<f64>> {
        let shares: Vec<f64> = self
            .list(row, self.connectors)
            .iter()
            .filter_map(|connector| connector["at"].as_f64())
            .collect();
        (!shares.is_empty()).then_some(shares)
    }

    pub fn kind(&self, row: usize, share: f64, named: RoadKind) -> Option<RoadKind> {
        let name = named.name;
        let flags: Vec<Value> = self.rules(row, self.flags, share).collect();
        let has = |flag: &str| flags.iter().any(|rule| lists(&rule["values"], &[flag]));
        let subtype = self.table.cell(row, self.subtype);
        if subtype == "rail" || has("is_under_construction") || has("is_abandoned") {
            return None;
        }
        let is_ferry = subtype == "water";
        let class = class_of(self.table.cell(row, self.class))?;
        let ruled = self.rules(row, self.subclass_rules, share).last();
        let subclass = ruled
            .as_ref()
            .and_then(|rule| rule["value"].as_str())
            .unwrap_or(self.table.cell(row, self.subclass));
        let is_for_cars = !is_ferry
            && class != RoadClass::Path
            && !["parking_aisle", "driveway"].contains(&subclass);
        let [forward, backward] = ["forward", "backward"].map(|heading| {
            self.admits(row, share, &CARS, heading)
                .unwrap_or(is_for_cars)
                && (is_for_cars || is_ferry)
        });
        let limit = self
            .rules(row, self.speeds, share)
            .filter(|rule| rule["when"]["mode"].is_null())
            .find_map(|rule| {
                let limit = &rule["max_speed"];
                speed::limit(
                    &format!("{} {}", limit["value"].as_f64()?, limit["unit"].as_str()?),
                    SpeedUnit::Kmh,
                )
            });
        Some(RoadKind {
            name,
            class,
            limit_kmh: limit.or(is_ferry.then_some(FERRY_SPEED)),
            no_cars: !forward && !backward,
            no_walking: class == RoadClass::Motorway
                || ["forward", "backward"]
                    .iter()
                    .all(|heading| self.admits(row, share, &["foot"], heading) == Some(false)),
            no_doors: is_ferry
                || class == RoadClass::Motorway
                || subclass == "link"
                || ["is_link", "is_bridge", "is_tunnel"].into_iter().any(has),
            direction: match (forward, backward) {
                (true, false) => Direction::Forward,
                (false, true) => Direction::Backward,
                _ => Direction::Both,
            },
            is_ferry,
        })
    }

    /// Whether the access rules let these modes travel with this heading, or `None` if no rule
    /// applies. The last rule wins, but one that names the heading wins over any that does not.
    fn admits(&self, row: usize, share: f64, modes: &[&str], heading: &str) -> Option<bool> {
        let applies = |rule: &Value| {
            let when = &rule["when"];
            (when["mode"].is_null() || lists(&when["mode"], modes))
                && when["heading"].as_str().is_none_or(|own| own == heading)
        };
        let rules = self.rules(row, self.access, share).filter(applies);
        // Of equal keys `max_by_key` gives the last, so a later rule wins.
        let last = rules.max_by_key(|rule| rule["when"]["heading"].is_string())?;
        // "Allowed for residents" or "to deliver" shuts the public out.
        let when = &last["when"];
        let is_reserved = !when["recognized"].is_null()
            || !(when["using"].is_null()
                || lists(&when["using"], &["at_destination", "as_customer"]));
        Some(last["access_type"] != "denied" && !is_reserved)
    }
}

fn lists(list: &Value, any_of: &[&str]) -> bool {
    list.as_array()
        .into_iter()
        .flatten()
        .filter_map(Value::as_str)
        .any(|item| any_of.contains(&item))
}
