//! What a download is to cover.

use geo::Intersects;

use crate::engine::network::{Extent, Position};
use crate::engine::towns::{self, ListedTown};

/// The largest region. San Diego County's box is two thirds of it.
const MOST_KM2: f64 = 30_000.0;
const KM_PER_DEGREE: f64 = 111.32;
/// Fetched beyond a town, so that its own sites have their rivals and their people round them.
const TOWN_MARGIN_KM: f64 = 3.0;
/// The least that is fetched beyond a box, which keeps the streets at its rim joined.
const BOX_MARGIN_KM: f64 = 0.5;
/// The list of towns has no outlines, so a town's size is guessed from this many people to a km².
const USUAL_DENSITY: f64 = 2000.0;

/// A named box, with its margin.
#[derive(Debug, Clone, PartialEq)]
pub struct Region {
    /// The study takes it as its title.
    pub name: String,
    pub extent: Extent,
    /// In degrees. Of the box, only what lies in this is wanted.
    pub outline: Option<geo::MultiPolygon>,
}

impl Region {
    pub fn of_town(town: &ListedTown) -> Self {
        let radius = (f64::from(town.population) / USUAL_DENSITY / std::f64::consts::PI).sqrt();
        let Position { x, y } = town.position;
        Self {
            name: town.name.to_owned(),
            extent: grown(
                Extent([x, y, x, y]),
                radius.clamp(1.5, 20.0) + TOWN_MARGIN_KM,
            ),
            outline: None,
        }
    }

    /// It is named after the largest town in it, or else the nearest.
    pub fn of_box(extent: Extent) -> Self {
        let [across, up] = sides_km(extent);
        let centre = centre_of(extent);
        let near: Vec<_> = towns::around(
            centre,
            crate::base::quantity::Distance(1000.0 * (across.max(up) + 10.0)),
        )
        .collect();
        let inside = near
            .iter()
            .map(|(town, _)| town)
            .filter(|town| extent.contains(town.position));
        let name = match (
            inside.max_by_key(|town| town.population),
            near.iter().min_by(|a, b| a.1.0.total_cmp(&b.1.0)),
        ) {
            (Some(town), _) => town.name.to_owned(),
            (None, Some((town, _))) => format!("Near {}", town.name),
            (None, None) => "Downloaded area".to_owned(),
        };
        Self {
            name,
            extent: grown(extent, (across.max(up) / 20.0).max(BOX_MARGIN_KM)),
            outline: None,
        }
    }

    pub fn contains(&self, position: Position) -> bool {
        let point = geo::Point::new(position.x, position.y);
        self.extent.contains(position)
            && self
                .outline
                .as_ref()
                .is_none_or(|outline| outline.intersects(&point))
    }

    pub fn km2(&self) -> f64 {
        sides_km(self.extent).iter().product()
    }

    pub fn check_size(&self) -> Result<(), super::DownloadError> {
        if self.km2() > MOST_KM2 {
            Err(super::DownloadError::AreaTooLarge {
                km2: self.km2(),
                most: MOST_KM2,
            })
        } else {
            Ok(())
        }
    }

    /// "14 × 14 km".
    pub fn size(&self) -> String {
        let [across, up] = sides_km(self.extent);
        format!("{across:.0} × {up:.0} km")
    }
}

pub fn centre_of(Extent([west, south, east, north]): Extent) -> Position {
    Position::new(
        wrapped(west + (east - west).rem_euclid(360.0) / 2.0),
        (south + north) / 2.0,
    )
}

/// Degrees of longitude shrink towards the poles. The floor keeps a box bounded there.
fn km_per_longitude(extent: Extent) -> f64 {
    KM_PER_DEGREE * centre_of(extent).y.to_radians().cos().max(0.1)
}

fn sides_km(extent: Extent) -> [f64; 2] {
    let Extent([west, south, east, north]) = extent;
    let degrees = if west <= east {
        east - west
    } else {
        east - west + 360.0
    };
    [
        degrees * km_per_longitude(extent),
        (north - south) * KM_PER_DEGREE,
    ]
}

fn wrapped(longitude: f64) -> f64 {
    if longitude.abs() <= 180.0 {
        longitude
    } else {
        (longitude + 180.0).rem_euclid(360.0) - 180.0
    }
}

fn grown(extent: Extent, km: f64) -> Extent {
    let Extent([west, south, east, north]) = extent;
    let [across, up] = [km / km_per_longitude(extent), km / KM_PER_DEGREE];
    // A box round most of the globe would wrap past itself, and come out small.
    let across = across.min((360.0 - (east - west).abs()) / 4.0);
    Extent([
        wrapped(west - across),
        (south - up).max(-90.0),
        wrapped(east + across),
        (north + up).min(90.0),
    ])
}
