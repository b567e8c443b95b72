//! From longitude and latitude on an old datum to WGS 84, by Helmert's transformation.
//!
//! The point is put in space by its own ellipsoid, moved and turned a little, and read off WGS 84's.
//! A datum has a shift for each region, and as in PROJ, a point takes the first whose box holds it.

use crate::engine::network::{Extent, Position};

/// The longer and the shorter radius of WGS 84.
const WGS84: (f64, f64) = (6_378_137.0, 6_356_752.314_2);

/// One way to WGS 84, and where it holds.
#[derive(Debug, Clone, PartialEq)]
pub struct Shift {
    region: Extent,
    translation: [f64; 3],
    /// In radians.
    rotation: [f64; 3],
}

impl Shift {
    /// From a box, three translations, and three rotations in metres at the Earth's radius.
    pub fn new([west, south, east, north, x, y, z, about_x, about_y, about_z]: [f64; 10]) -> Self {
        Self {
            region: Extent([west, south, east, north]),
            translation: [x, y, z],
            rotation: [about_x, about_y, about_z].map(|metres| metres / WGS84.0),
        }
    }

    pub fn is_nothing(&self) -> bool {
        self.translation == [0.0; 3] && self.rotation == [0.0; 3]
    }
}

/// The shift that holds at a position, if any is known there.
pub fn at(shifts: &[Shift], position: Position) -> Option<&Shift> {
    shifts.iter().find(|shift| shift.region.contains(position))
}

/// `position` is on the ellipsoid with these two radii.
pub fn to_wgs84(shifts: &[Shift], (major, minor): (f64, f64), position: Position) -> Position {
    let Some(shift) = at(shifts, position).filter(|shift| !shift.is_nothing()) else {
        return position;
    };
    let (sin_lon, cos_lon) = position.x.to_radians().sin_cos();
    let (sin_lat, cos_lat) = position.y.to_radians().sin_cos();
    let squeeze = (minor / major).powi(2);
    let across = major / (1.0 - (1.0 - squeeze) * sin_lat * sin_lat).sqrt();
    let point = [cos_lat * cos_lon, cos_lat * sin_lon, squeeze * sin_lat].map(|part| part * across);
    // The angles are tiny, so a cross product stands in for the rotation.
    let [x, y, z] = [0, 1, 2].map(|axis| {
        let [next, last] = [(axis + 1) % 3, (axis + 2) % 3];
        point[axis] + shift.translation[axis] + shift.rotation[next] * point[last]
            - shift.rotation[last] * point[next]
    });
    // Bowring's formula (1976), which is good to a millimetre this near to the surface.
    let (major, minor) = WGS84;
    let from_axis = x.hypot(y);
    let (sin, cos) = (z * major).atan2(from_axis * minor).sin_cos();
    let flattening = major * major - minor * minor;
    let latitude =
        (z + flattening / minor * sin.powi(3)).atan2(from_axis - flattening / major * cos.powi(3));
    Position::new(y.atan2(x).to_degrees(), latitude.to_degrees())
}
