//! Coordinate systems, and the way from each to longitude and latitude.

mod catalogue;
mod datum_shift;
mod definition;
use std::fmt;
use std::str::FromStr;

use proj4rs::Proj;

use crate::engine::network::Extent;
use crate::engine::network::Position;
use crate::study::{Warning, WarningKind};
use datum_shift::Shift;

const WGS84: &str = "+proj=longlat +datum=WGS84";

/// A coordinate system that is known well enough to convert from.
#[derive(Debug, Clone, PartialEq)]
pub struct Crs {
    /// An EPSG code, WKT or a PROJ string, as it was given.
    pub definition: String,
    /// `None` is longitude and latitude as they are.
    proj: Option<String>,
    /// From its datum to WGS 84, where `proj` does not say.
    shifts: Vec<Shift>,
    /// Its datum is an old one, and `proj` has no shift for it.
    needs_shift: bool,
}

/// A definition that could not be read. It holds the text, shortened for the message.
#[derive(Debug, thiserror::Error)]
#[error("the coordinate system “{0}” is not known; give it as EPSG:N")]
pub struct UnknownCrs(String);

impl FromStr for Crs {
    type Err = UnknownCrs;

    fn from_str(text: &str) -> Result<Self, UnknownCrs> {
        let text = text.trim();
        let plain = Self {
            definition: text.to_owned(),
            ..Self::degrees()
        };
        // The commonest case needs no look-up, so the catalogue stays packed.
        if text.to_uppercase().ends_with("CRS84") || text.ends_with(":4326") {
            return Ok(plain);
        }
        let unknown = || UnknownCrs(crate::base::wording::shortened(text, 60));
        let (proj, shifts) = definition::read(text).ok_or_else(unknown)?;
        // Grids are files that are not bundled.
        let parts: Vec<&str> = proj
            .split_whitespace()
            .filter(|part| !part.starts_with("+nadgrids") || part.ends_with("@null"))
            .collect();
        let proj = parts.join(" ");
        let parsed = Proj::from_proj_string(&proj).map_err(|_| unknown())?;
        let has_own_shift = proj.contains("+towgs84") || proj.contains("+datum");
        // GRS 80 has the same radius, and its datums, such as NAD83 and ETRS89, lie within a metre
        // or two of WGS 84.
        let is_like_wgs84 = (parsed.ellipse_parameters().0 - 6_378_137.0).abs() < 0.5
            && shifts.iter().all(Shift::is_nothing);
        if parsed.is_latlong()
            && parsed.from_greenwich() == 0.0
            && is_like_wgs84
            && !proj.contains("+towgs84")
        {
            return Ok(plain);
        }
        Ok(Self {
            needs_shift: !has_own_shift && !is_like_wgs84,
            proj: Some(proj),
            shifts,
            ..plain
        })
    }
}

impl fmt::Display for Crs {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        // In WKT, the first quoted text is the system's name.
        formatter.write_str(
            self.definition
                .split('"')
                .nth(1)
                .unwrap_or(&self.definition),
        )
    }
}

impl Crs {
    pub fn degrees() -> Self {
        Self {
            definition: "EPSG:4326".to_owned(),
            proj: None,
            shifts: Vec::new(),
            needs_shift: false,
        }
    }

    /// Says so if positions in this system, such as `point`, may land in the wrong place.
    pub fn shift_warning(&self, point: Position) -> Option<Warning> {
        let message = format!(
            "No shift to WGS 84 is known for the datum of {self} in this area, so positions may \
             be some hundreds of metres off. Save it again in WGS 84, or if it has an EPSG code, \
             give that."
        );
        let is_unknown =
            self.needs_shift && datum_shift::at(&self.shifts, self.to_degrees()(point)?).is_none();
        is_unknown.then(|| Warning::new(WarningKind::UnknownShift, message).flag("--roads-crs"))
    }

    /// Whether its coordinates serve as WGS 84 longitude and latitude with no conversion.
    pub fn is_degrees(&self) -> bool {
        self.proj.is_none()
    }

    /// Points along the rim of a box of degrees, in this system. A shift of datum is ignored.
    pub fn rim_of(&self, Extent([west, south, east, north]): Extent) -> Vec<Position> {
        const STEPS: u8 = 16;
        let east = if east < west { east + 360.0 } else { east };
        let mut rim = Vec::new();
        for share in (0..=STEPS).map(|step| f64::from(step) / f64::from(STEPS)) {
            let [x, y] = [
                west + share * (east - west),
                south + share * (north - south),
            ];
            rim.extend([[x, south], [x, north], [west, y], [east, y]].map(Position::from));
        }
        let Some(own) = &self.proj else { return rim };
        let [Ok(from), Ok(to)] = [WGS84, own].map(Proj::from_proj_string) else {
            return Vec::new();
        };
        let project = |at: Position| {
            let mut point = (at.x.to_radians(), at.y.to_radians(), 0.0);
            proj4rs::transform::transform(&from, &to, &mut point).ok()?;
            Some(if to.is_latlong() {
                Position::new(point.0.to_degrees(), point.1.to_degrees())
            } else {
                Position::new(point.0, point.1)
            })
        };
        rim.into_iter().filter_map(project).collect()
    }

    /// A function that gives `None` for a point that the system cannot hold.
    pub fn to_degrees(&self) -> impl Fn(Position) -> Option<Position> + use<> {
        let pair = self.proj.as_ref().and_then(|proj| {
            Some((
                Proj::from_proj_string(proj).ok()?,
                Proj::from_proj_string(WGS84).ok()?,
            ))
        });
        let shifts = self.shifts.clone();
        move |position| {
            let Some((from, to)) = &pair else {
                return Some(position).filter(|position| position.fits_degrees());
            };
            // proj4rs takes and gives angles in radians.
            let mut point = if from.is_latlong() {
                (position.x.to_radians(), position.y.to_radians(), 0.0)
            } else {
                (position.x, position.y, 0.0)
            };
            proj4rs::transform::transform(from, to, &mut point).ok()?;
            let on_own_datum = Position::new(point.0.to_degrees(), point.1.to_degrees());
            Some(datum_shift::to_wgs84(
                &shifts,
                from.ellipse_parameters(),
                on_own_datum,
            ))
            .filter(|position| position.fits_degrees())
        }
    }
}

/// What the user says of files that name no coordinate system.
#[derive(Debug, Clone, PartialEq, Default)]
pub enum CrsChoice {
    #[default]
    Guess,
    NoGeography,
    Given(Crs),
}

impl FromStr for CrsChoice {
    type Err = UnknownCrs;

    fn from_str(text: &str) -> Result<Self, UnknownCrs> {
        match text.trim().to_lowercase().as_str() {
            "" => Ok(Self::Guess),
            "none" => Ok(Self::NoGeography),
            _ => text.parse().map(Self::Given),
        }
    }
}

impl CrsChoice {
    /// The system of coordinates that name none. One choice serves all the files of a command, so a
    /// projected one is not applied to a file that is plainly in degrees.
    pub(super) fn for_points(&self, points: impl Iterator<Item = Position> + Clone) -> Option<Crs> {
        let is_projected = |crs: &Crs| {
            crs.proj
                .as_ref()
                .is_some_and(|proj| !proj.contains("longlat"))
        };
        match (self, look_like_degrees(points)) {
            (Self::Given(crs), are_degrees) if !(are_degrees && is_projected(crs)) => {
                Some(crs.clone())
            }
            (_, are_degrees) => are_degrees.then(Crs::degrees),
        }
    }
}

/// Whether coordinates that name no system are longitude and latitude.
pub fn look_like_degrees(mut points: impl Iterator<Item = Position> + Clone) -> bool {
    // Small numbers that are all whole are a drawing's, since no street map is so coarse.
    points.clone().all(Position::fits_degrees)
        && points.any(|point| point.x.fract() != 0.0 || point.y.fract() != 0.0)
}
