//! Names for the sites that a local would use: a street, its cross street, and the town.
//!
//! The map's own names come first. Where it has none, the nearest place lends its address and its
//! town, and failing that the bundled list of towns is asked.

use std::convert::Infallible;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use crate::base::progress::Progress;
use crate::base::quantity::{Distance, Length, UnitSystem};
use crate::base::stage::{Replaced, Same, StageInputs};
use crate::base::wording::{grouped, in_title_case, same_letters};
use crate::engine::network::RoadClass;
use crate::engine::network::{Bounds, Network, Position, Spot, Vicinity};
use crate::engine::search::Map;
use crate::engine::towns;
use crate::study::{Backdrop, Place, Places};

/// A site this near to a junction or a place is at it.
const AT: f64 = 60.0;
/// Up to here, a junction or a place says where it is.
const NEAR: f64 = 600.0;
/// A place or a town's centre this near gives the site its town.
const IN_TOWN: f64 = 3000.0;
/// A town farther than this helps nobody.
const FARTHEST_TOWN: f64 = 60_000.0;

/// A region with a greater radius is not named after its largest town.
const WIDEST_REGION: f64 = 100_000.0;
const ADDRESS_COLUMNS: [&str; 6] = [
    "addr:street",
    "address",
    "street",
    "addr",
    "street_address",
    "addresbr",
];
const TOWN_COLUMNS: [&str; 7] = [
    "addr:city",
    "city",
    "town",
    "locality",
    "municipality",
    "suburb",
    "citybr",
];

/// What the names depend on.
#[derive(PartialEq)]
pub struct NamingInputs {
    /// For the streets' names.
    pub map: Same<Map>,
    /// For their names, addresses and towns.
    pub places: Places,
    /// For the map's own towns.
    pub backdrop: Same<Backdrop>,
    /// What is to be named.
    pub spots: Vec<Spot>,
    /// The part of the map that the question is about.
    pub focus: Bounds,
    /// For a name such as "3 km north of Ramona".
    pub units: UnitSystem,
}

/// The sites' names.
pub struct Names {
    /// One for each spot, all different.
    pub sites: Vec<String>,
    /// The largest town of the focus.
    pub town: Option<String>,
    /// Whether the bundled list gave any of them.
    pub uses_list: bool,
}

/// A town near a site.
struct NearTown {
    name: String,
    /// Its centre and how far that is, unless a place gave the name.
    centre: Option<(Position, f64)>,
    is_listed: bool,
}

impl StageInputs for NamingInputs {
    type Output = Names;
    type Error = Infallible;

    fn work_out(&self, _: Replaced<Self>, _: &Progress) -> Result<Names, Infallible> {
        let (mut sites, listed): (Vec<String>, Vec<bool>) =
            self.spots.par_iter().map(|&spot| self.name(spot)).unzip();
        let positions: Vec<Position> = self
            .spots
            .iter()
            .map(|&spot| self.map.network.position(spot))
            .collect();
        tell_apart(&mut sites, &positions, &self.map.network);
        let town = self.largest_town();
        Ok(Names {
            sites,
            uses_list: listed.contains(&true) || town.as_ref().is_some_and(|town| town.is_listed),
            town: town.map(|town| town.name),
        })
    }
}

impl NamingInputs {
    /// The name, and whether it has a town from the bundled list.
    fn name(&self, spot: Spot) -> (String, bool) {
        let network = &self.map.network;
        let site = network.position(spot);
        let street = self.by_streets(spot).or_else(|| self.by_place(site));
        let Some(town) = self.town(site) else {
            return (
                street.unwrap_or_else(|| network.space.describe(site)),
                false,
            );
        };
        let name = match (street, town.centre) {
            (Some(street), _) if street.ends_with(&format!(", {}", town.name)) => street,
            (Some(street), Some((_, metres))) if metres > IN_TOWN => {
                format!("{street}, near {}", town.name)
            }
            (Some(street), _) => format!("{street}, {}", town.name),
            (None, Some((centre, metres))) if metres > NEAR => {
                format!(
                    "{} {} of {}",
                    self.units.show(Length::metres(metres)),
                    direction(network, centre, site),
                    town.name
                )
            }
            (None, Some(_)) => format!("Central {}", town.name),
            (None, None) => format!(
                "{}, {}",
                self.by_far_place(site)
                    .unwrap_or_else(|| network.space.describe(site)),
                town.name
            ),
        };
        (name, town.is_listed)
    }

    /// "Main Street at First Avenue", or on a nameless road, "Off Main Street".
    fn by_streets(&self, spot: Spot) -> Option<String> {
        let network = &self.map.network;
        // A cycle lane or a pavement that is mapped apart carries its street's name with a word added.
        let own = network.street(spot).filter(|name| {
            network.kind(spot.edge).class != RoadClass::Path || !is_a_side_path(name)
        });
        let is_another =
            |name: &&str| !is_a_side_path(name) && own.is_none_or(|own| !name.contains(own));
        let [at, near] = [AT, NEAR].map(|metres| network.ticks(Length::metres(metres)));
        let around = Vicinity::new(network, [(spot, near)]);
        let streets = around.vertices().flat_map(|(vertex, left)| {
            network
                .neighbours(vertex)
                .map(move |(edge, _)| (near - left, edge))
        });
        let others = streets.filter_map(|(distance, edge)| {
            Some((
                distance,
                network.kind(edge).name.as_deref().filter(is_another)?,
            ))
        });
        let other = others.min().map(|(way, name)| (way, in_title_case(name)));
        Some(match (own.map(in_title_case), other) {
            (Some(own), Some((distance, other))) => format!(
                "{own} {} {other}",
                if distance <= at { "at" } else { "near" }
            ),
            (Some(own), None) => own,
            (None, other) => format!("Off {}", other?.1),
        })
    }

    /// "Palm Ave by McDonald's", or with no address, "At McDonald's".
    fn by_place(&self, site: Position) -> Option<String> {
        let network = &self.map.network;
        // With no geography, metres mean nothing, so nearness goes by the size of the map.
        let metre = if network.space.is_globe() {
            1.0
        } else {
            network.bounds.diagonal() / 10_000.0
        };
        let (place, distance) = self.nearest_place(site, NEAR * metre, |place| {
            !place.info.name.is_empty() || !network.space.is_globe()
        })?;
        let name = place.info.short_label();
        let is_at = distance <= AT * metre;
        Some(
            match first_of(place, &ADDRESS_COLUMNS).and_then(street_of) {
                Some(street) if !name.contains(&street) => {
                    format!("{street} {} {name}", if is_at { "by" } else { "near" })
                }
                _ => format!("{} {name}", if is_at { "At" } else { "Near" }),
            },
        )
    }

    /// "1.2 km east of Palm Ave", from the address of a place that is not near.
    fn by_far_place(&self, site: Position) -> Option<String> {
        let (place, metres) =
            self.nearest_place(site, IN_TOWN, |place| !place.info.name.is_empty())?;
        let landmark = first_of(place, &ADDRESS_COLUMNS)
            .and_then(street_of)
            .unwrap_or_else(|| place.info.short_label());
        Some(format!(
            "{} {} of {landmark}",
            self.units.show(Length::metres(metres)),
            direction(&self.map.network, place.position, site)
        ))
    }

    fn nearest_place(
        &self,
        site: Position,
        most: f64,
        suits: impl Fn(&Place) -> bool,
    ) -> Option<(&Place, f64)> {
        let space = self.map.network.space;
        let band = if space.is_globe() {
            most / 100_000.0
        } else {
            most
        };
        let in_band = self
            .places
            .iter()
            .map(|(_, place)| place)
            .filter(|place| (place.position.y - site.y).abs() <= band);
        let near = in_band
            .map(|place| (place, space.nearest_on([place.position; 2], site).1))
            .filter(|&(place, distance)| distance <= most && suits(place));
        near.min_by(|a, b| a.1.total_cmp(&b.1))
    }

    fn town(&self, site: Position) -> Option<NearTown> {
        let space = Some(self.map.network.space).filter(|space| space.is_globe())?;
        let by_distance = |a: &NearTown, b: &NearTown| {
            a.centre
                .unwrap_or_default()
                .1
                .total_cmp(&b.centre.unwrap_or_default().1)
        };
        let of_map = self
            .backdrop
            .towns
            .iter()
            .map(|town| (town, space.nearest_on([town.position; 2], site).1))
            .min_by(|a, b| a.1.total_cmp(&b.1));
        let of_map = of_map.map(|(town, metres)| NearTown {
            name: town.name.clone(),
            centre: Some((town.position, metres)),
            is_listed: false,
        });
        if of_map
            .as_ref()
            .and_then(|town| town.centre)
            .is_some_and(|(_, metres)| metres <= IN_TOWN)
        {
            return of_map;
        }
        let of_place = self.nearest_place(site, IN_TOWN, |place| {
            first_of(place, &TOWN_COLUMNS).is_some()
        });
        if let Some(name) = of_place.and_then(|(place, _)| first_of(place, &TOWN_COLUMNS)) {
            return Some(NearTown {
                name: in_title_case(name),
                centre: None,
                is_listed: false,
            });
        }
        let listed =
            towns::around(site, Distance(FARTHEST_TOWN)).map(|(town, distance)| NearTown {
                name: town.name.to_owned(),
                centre: Some((town.position, distance.0)),
                is_listed: true,
            });
        of_map.into_iter().chain(listed).min_by(by_distance)
    }

    fn largest_town(&self) -> Option<NearTown> {
        let space = Some(self.map.network.space).filter(|space| space.is_globe())?;
        let is_inside = |position| self.focus.contains(space.flatten(position));
        if let Some(town) = self
            .backdrop
            .towns
            .iter()
            .find(|town| is_inside(town.position))
        {
            return Some(NearTown {
                name: town.name.clone(),
                centre: None,
                is_listed: false,
            });
        }
        let radius =
            Distance(self.focus.diagonal() * space.ground_per_flat(self.focus.centre()) / 2.0);
        if radius.0 > WIDEST_REGION {
            return None;
        }
        let inside = towns::around(space.unflatten(self.focus.centre()), radius)
            .map(|(town, _)| town)
            .filter(|town| is_inside(town.position));
        inside
            .max_by_key(|town| town.population)
            .map(|town| NearTown {
                name: town.name.to_owned(),
                centre: None,
                is_listed: true,
            })
    }
}

fn is_a_side_path(name: &str) -> bool {
    const WORDS: [&str; 10] = [
        "cycle",
        "bike",
        "sidewalk",
        "ciclovia",
        "radweg",
        "fietspad",
        "cyclable",
        "pyörä",
        "cykel",
        "carril bici",
    ];
    let name = name.to_lowercase();
    WORDS.iter().any(|word| name.contains(word))
}

fn first_of<'a>(place: &'a Place, columns: &[&str]) -> Option<&'a str> {
    let mut fields = place.info.fields.iter();
    fields
        .find(|(name, value)| {
            !value.is_empty() && columns.iter().any(|column| same_letters(column, name))
        })
        .map(|(_, value)| value.as_str())
}

/// "710 DENNERY RD (Walmart)" as "Dennery Rd".
fn street_of(address: &str) -> Option<String> {
    let is_number = |word: &&str| {
        word.starts_with(|c: char| c.is_ascii_digit())
            && !["st", "nd", "rd", "th"]
                .iter()
                .any(|end| word.to_lowercase().ends_with(end))
    };
    let is_unit = |word: &&str| {
        ["suite", "ste", "unit", "bldg", "space"]
            .contains(&word.to_lowercase().trim_end_matches('.'))
    };
    let words = address
        .split([',', '(', '/', '#'])
        .next()?
        .split_whitespace()
        .skip_while(is_number)
        .take_while(|word| !is_unit(word));
    Some(in_title_case(
        words.collect::<Vec<_>>().join(" ").trim_end_matches('.'),
    ))
    .filter(|street| !street.is_empty())
}

fn direction(network: &Network, from: Position, to: Position) -> &'static str {
    const WINDS: [&str; 8] = [
        "east",
        "north-east",
        "north",
        "north-west",
        "west",
        "south-west",
        "south",
        "south-east",
    ];
    let step = network.space.flatten(to) - network.space.flatten(from);
    WINDS[(step.y.atan2(step.x) / std::f64::consts::FRAC_PI_4)
        .round()
        .rem_euclid(8.0) as usize]
}

/// A name that is taken gets the direction from the site that has it, and failing that a number.
fn tell_apart(names: &mut [String], positions: &[Position], network: &Network) {
    let plain = names.to_vec();
    let mut taken = FxHashSet::default();
    for (index, name) in names.iter_mut().enumerate() {
        // A candidate may stand on a site.
        if positions[..index].contains(&positions[index]) {
            continue;
        }
        let first = plain
            .iter()
            .position(|other| other == name)
            .unwrap_or(index);
        if first < index {
            *name = format!(
                "{name} ({})",
                direction(network, positions[first], positions[index])
            );
        }
        if !taken.insert(name.clone()) {
            *name = format!("{} ({})", plain[index], grouped(index + 1));
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn an_address_gives_its_street() {
        let addresses = [
            "710 DENNERY RD (Walmart)",
            "4463 Camino De La Plaza / Via Nacional",
            "996 3rd Ave., Suite 4",
            "12B Mall Way Ste 100",
            "42",
        ];
        let streets = [
            "Dennery Rd",
            "Camino De La Plaza",
            "3rd Ave",
            "Mall Way",
            "",
        ];
        assert_eq!(
            addresses.map(|address| super::street_of(address).unwrap_or_default()),
            streets
        );
    }
}
