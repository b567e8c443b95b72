//! The places: shops, schools, and whatever else can be tagged.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use geo::{Area, ConvexHull, Scale};
use serde::{Deserialize, Serialize};

use crate::base::wording::{folded, humanised, same_letters};
use crate::engine::network::{Network, Position};
use crate::engine::search::Outline;
use crate::study::Amounts;
use crate::study::shared_list::SharedList;

/// A place's slot in [`Places`]. It stays the same when others are added or deleted.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct PlaceKey(pub u32);

impl PlaceKey {
    /// Well past the most places that can be read.
    pub const LAST: Self = Self(20_000_000);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// What a file says of a place, apart from where it is.
#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct PlaceInfo {
    /// What check-ins and exports know it by.
    pub id: String,
    /// Empty if it has none.
    pub name: String,
    /// Its kind or its chain; empty if it has none.
    pub category: String,
    /// The file's other columns, each with its value.
    pub fields: Vec<(Arc<str>, String)>,
    /// Those of them that are numbers. A place from OpenStreetMap has none.
    #[serde(skip_serializing_if = "Amounts::is_empty")]
    pub amounts: Amounts,
}

impl PlaceInfo {
    /// The field of a downloaded place that has the broadest of Overture's kinds.
    pub const SECTOR: &str = "overture_sector";

    pub fn label(&self) -> String {
        match (self.name.as_str(), self.category.as_str()) {
            ("", "") if self.id.parse::<u64>().is_ok() => format!("Place {}", self.id),
            ("", "") => self.id.clone(),
            ("", category) => humanised(category),
            (name, _) => name.to_owned(),
        }
    }

    /// What a search looks in.
    pub fn searched_text(&self) -> String {
        folded(&format!(
            "{} {} {}",
            self.label(),
            self.category,
            self.field("brand").unwrap_or_default()
        ))
    }

    /// The name without the address that was added to it, for a label on the map.
    pub fn short_label(&self) -> String {
        let is_chain_and_address = !self.category.is_empty()
            && self
                .name
                .strip_prefix(&self.category)
                .is_some_and(|rest| rest.starts_with(", "));
        if is_chain_and_address {
            self.category.clone()
        } else {
            self.label()
        }
    }

    /// Whether it draws trade, for the look-alike model. Every row of a list does, and from OpenStreetMap and Overture only some kinds.
    pub fn is_shop(&self) -> bool {
        const TRADING: [&str; 11] = [
            "restaurant",
            "fast_food",
            "cafe",
            "bar",
            "pub",
            "biergarten",
            "food_court",
            "ice_cream",
            "bank",
            "pharmacy",
            "fuel",
        ];
        if let Some(sector) = self.field(Self::SECTOR) {
            return ["shopping", "food_and_drink", "lifestyle_services"].contains(&sector)
                || [
                    "bank_or_credit_union",
                    "bank",
                    "gas_station",
                    "fueling_station",
                ]
                .contains(&self.category.as_str());
        }
        !self.is_from_osm()
            || TRADING.contains(&self.category.as_str())
            || self.field("shop").is_some_and(|kind| kind != "no")
    }

    pub fn is_from_osm(&self) -> bool {
        ["node/", "way/", "relation/"]
            .iter()
            .any(|kind| self.id.starts_with(kind))
    }

    pub fn field(&self, column: &str) -> Option<&str> {
        let own = [
            ("id", &self.id),
            ("name", &self.name),
            ("category", &self.category),
        ];
        let mut all = self
            .fields
            .iter()
            .map(|(name, value)| (&**name, value))
            .chain(own);
        all.find(|(name, value)| !value.is_empty() && same_letters(name, column))
            .map(|(_, value)| value.as_str())
    }
}

/// One place.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Place {
    /// Its door, which need not be on a road.
    pub position: Position,
    /// Shared, so that moving the place copies no text.
    pub info: Arc<PlaceInfo>,
}

/// All of a study's places. A deleted one leaves its slot empty.
#[derive(Debug, Clone, Default, Deserialize)]
#[serde(from = "Vec<Option<Place>>")]
pub struct Places {
    slots: SharedList<Option<Place>>,
    count: usize,
    roster: u64,
}

impl Places {
    pub fn len(&self) -> usize {
        self.count
    }

    /// Equal between two lists only if they hold the same places under the same names, wherever those stand.
    pub fn roster(&self) -> u64 {
        self.roster
    }

    pub fn iter(&self) -> impl Iterator<Item = (PlaceKey, &Place)> {
        self.slots
            .iter()
            .zip(0..)
            .filter_map(|(slot, key)| Some((PlaceKey(key), slot.as_ref()?)))
    }

    pub fn get(&self, key: PlaceKey) -> Option<&Place> {
        self.slots.get(key.index())?.as_ref()
    }

    /// What a place is called; nothing if it was deleted.
    pub fn label(&self, key: PlaceKey) -> String {
        self.get(key)
            .map(|place| place.info.label())
            .unwrap_or_default()
    }

    pub fn edit(&mut self, key: PlaceKey, change: impl FnOnce(&mut Place)) {
        if let Some(Some(place)) = self.slots.get_mut(key.index()) {
            let info = place.info.clone();
            change(place);
            if !Arc::ptr_eq(&info, &place.info) {
                self.roster = new_roster();
            }
        }
    }

    /// The convex hull of those on the map, a little widened, if they are enough to mark out an area.
    pub fn outline(&self, network: &Network) -> Option<Outline> {
        const LEAST: usize = 20;
        let doors = self
            .iter()
            .map(|(_, place)| place.position)
            .filter(|&door| network.admits(door));
        let points: geo::MultiPoint = doors
            .map(|door| geo::Point(network.space.flatten(door)))
            .collect();
        let hull = points.convex_hull();
        if points.len() < LEAST || hull.unsigned_area() == 0.0 {
            return None;
        }
        let widened = hull.scale(1.06);
        Some(vec![
            widened
                .exterior()
                .coords()
                .map(|&corner| network.space.unflatten(corner))
                .collect(),
        ])
    }

    /// The key that the next place to be added gets.
    pub fn next_key(&self) -> PlaceKey {
        PlaceKey(self.slots.len() as u32)
    }

    pub fn add(&mut self, place: Place) -> PlaceKey {
        self.push(Some(place))
    }

    fn push(&mut self, slot: Option<Place>) -> PlaceKey {
        let key = self.next_key();
        self.count += usize::from(slot.is_some());
        self.roster = new_roster();
        self.slots.push(slot);
        key
    }

    pub fn remove(&mut self, key: PlaceKey) {
        if self
            .slots
            .get_mut(key.index())
            .and_then(Option::take)
            .is_some()
        {
            self.count -= 1;
            self.roster = new_roster();
        }
    }
}

fn new_roster() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(1);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

impl PartialEq for Places {
    fn eq(&self, other: &Self) -> bool {
        self.slots == other.slots
    }
}

impl From<Vec<Option<Place>>> for Places {
    fn from(slots: Vec<Option<Place>>) -> Self {
        let mut places = Self::default();
        for slot in slots {
            places.push(slot);
        }
        places
    }
}

impl Serialize for Places {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.slots.iter())
    }
}
