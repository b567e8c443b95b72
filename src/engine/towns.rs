//! The bundled list of the world's towns of 1,000 people or more, from GeoNames.

use std::io::Read;
use std::sync::LazyLock;

use super::network::{Position, Space};
use crate::base::quantity::Distance;
use crate::base::wording::folded;

pub const CREDIT: &str = "Towns: GeoNames, CC BY 4.0";
const METRES_PER_DEGREE: f64 = 111_000.0;

/// One line of the list.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct ListedTown {
    /// As it is spelled in English.
    pub name: &'static str,
    /// Its country's code, after its state's in the US.
    pub region: &'static str,
    /// Its centre.
    pub position: Position,
    /// How many live there.
    pub population: u32,
}

impl ListedTown {
    /// The two letters of its country.
    pub fn country(&self) -> &'static str {
        self.region.rsplit(", ").next().unwrap_or_default()
    }
}

/// From south to north. `assets/make_towns.py` writes it.
static LINES: LazyLock<Vec<&str>> = LazyLock::new(|| {
    static TEXT: LazyLock<String> = LazyLock::new(|| {
        let mut text = String::new();
        _ = flate2::read::GzDecoder::new(&include_bytes!("../../assets/towns.tsv.gz")[..])
            .read_to_string(&mut text);
        text
    });
    TEXT.lines().collect()
});

/// Decompresses the list now, so that the first search need not wait for it.
pub fn unpack() {
    LazyLock::force(&LINES);
}

fn parse(line: &'static str) -> Option<ListedTown> {
    let mut cells = line.split('\t');
    let latitude = cells.next()?.parse().ok()?;
    Some(ListedTown {
        position: Position::new(cells.next()?.parse().ok()?, latitude),
        population: cells.next()?.parse().ok()?,
        name: cells.next()?,
        region: cells.next()?,
    })
}

/// The towns within `radius` of a position, each with its distance.
pub fn around(centre: Position, radius: Distance) -> impl Iterator<Item = (ListedTown, Distance)> {
    let first_north_of = |latitude: f64| {
        LINES.partition_point(|line| parse(line).is_some_and(|town| town.position.y < latitude))
    };
    let degrees = radius.0 / METRES_PER_DEGREE;
    let band = &LINES[first_north_of(centre.y - degrees)..first_north_of(centre.y + degrees)];
    let space = Space::globe_around(&[centre]);
    // A generous test of longitude, which spares most of the band the exact distance.
    let is_near = move |town: &ListedTown| {
        (space.unwrapped(town.position).x - centre.x).abs() * centre.y.to_radians().cos()
            < 2.0 * degrees
    };
    let towns = band.iter().filter_map(|line| parse(line)).filter(is_near);
    towns
        .map(move |town| (town, Distance(space.ground(centre, town.position))))
        .filter(move |&(_, distance)| distance <= radius)
}

/// The towns whose names begin so, the largest first. `query` is without case or accents, and may go on with a comma and a region.
pub fn named(query: &str) -> Vec<ListedTown> {
    let (start, region) = query.split_once(',').unwrap_or((query, ""));
    let begins_so = |line: &&&str| {
        line.split('\t').nth(3).is_some_and(|name| {
            // Folding allocates, so it is kept for the names that are not plain ASCII.
            match name.get(..start.len()).filter(|own| own.is_ascii()) {
                Some(own) => own.eq_ignore_ascii_case(start),
                None => !name.is_ascii() && folded(name).starts_with(start),
            }
        })
    };
    let mut towns: Vec<ListedTown> = LINES
        .iter()
        .filter(begins_so)
        .filter_map(|line| parse(line))
        .collect();
    towns.retain(|town| town.region.to_lowercase().contains(region.trim()));
    // A name that is no longer than the query comes before any larger town.
    towns.sort_by_key(|town| std::cmp::Reverse((town.name.len() == start.len(), town.population)));
    towns
}

/// The country of a map's middle.
pub fn country_of(network: &super::network::Network) -> Option<&'static str> {
    let space = Some(network.space).filter(|space| space.is_globe())?;
    country_at(space.unflatten(network.bounds.centre()))
}

/// Whether its road signs are in miles.
pub fn uses_miles(country: &str) -> bool {
    ["US", "GB"].contains(&country)
}

/// The country of the nearest town.
pub fn country_at(position: Position) -> Option<&'static str> {
    let nearest =
        |metres| around(position, Distance(metres)).min_by(|a, b| a.1.0.total_cmp(&b.1.0));
    nearest(10_000.0)
        .or_else(|| nearest(100_000.0))
        .map(|(town, _)| town.country())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_town_is_found_by_where_it_is() {
        let (town, distance) = around(Position::new(-116.87, 33.05), Distance(3000.0))
            .next()
            .unwrap();
        assert_eq!(
            (town.name, town.region, distance < Distance(1500.0)),
            ("Ramona", "CA, US", true)
        );
        assert_eq!(
            around(Position::new(-140.0, 30.0), Distance(50_000.0)).count(),
            0
        );
    }
}
