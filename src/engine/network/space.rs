//! Positions, and what a distance between two of them means.

use geo::{Distance, Geodesic};
use serde::{Deserialize, Serialize};

use crate::base::quantity::Length;
use crate::base::wording::number;

const EQUATOR_RADIUS_M: f64 = 6_378_137.0;
const ECCENTRICITY_SQUARED: f64 = 6.694_379_990_14e-3;
/// The width of the whole world on the drawing plane.
pub const WORLD_WIDTH: f64 = std::f64::consts::TAU * EQUATOR_RADIUS_M;

/// Longitude and latitude in degrees, or a file's own x and y on a map with no geography.
#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize)]
#[serde(from = "[f64; 2]", into = "[f64; 2]")]
pub struct Position {
    /// Longitude, or the file's x.
    pub x: f64,
    /// Latitude, or the file's y.
    pub y: f64,
}

impl Position {
    pub const fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    /// Whether the numbers are fit to compute with: finite, and with squares that are.
    pub fn is_usable(self) -> bool {
        self.x.abs() < 1e15 && self.y.abs() < 1e15
    }

    pub fn fits_degrees(self) -> bool {
        self.x.abs() <= 180.0 && self.y.abs() <= 90.0
    }
}

impl From<[f64; 2]> for Position {
    fn from([x, y]: [f64; 2]) -> Self {
        Self { x, y }
    }
}

impl From<Position> for [f64; 2] {
    fn from(position: Position) -> Self {
        [position.x, position.y]
    }
}

/// A point on the drawing plane, y up: Web Mercator metres, or the file's own x and y.
pub type Flat = geo::Coord<f64>;

/// What a map's coordinates mean: degrees on WGS 84, or x and y with no geography.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Space {
    /// Longitudes are drawn within 180° of `meridian`, so a map may lie across the date line.
    Globe {
        meridian: f64,
    },
    Plane,
}

impl Space {
    /// The globe, centred on the whole degree of longitude nearest to the first point.
    pub fn globe_around(points: &[Position]) -> Self {
        Self::Globe {
            meridian: points.first().map_or(0.0, |point| point.x.round()),
        }
    }

    pub fn is_globe(self) -> bool {
        matches!(self, Self::Globe { .. })
    }

    /// What [`Self::ground`] gives, with its unit.
    pub fn length(self, ground: f64) -> Length {
        if self.is_globe() {
            Length::metres(ground)
        } else {
            Length::File(ground)
        }
    }

    /// "60.17000° N, 24.94000° E", or the file's own x and y.
    pub fn describe(self, Position { x, y }: Position) -> String {
        if !self.is_globe() {
            return format!("x {}, y {}", number(x), number(y));
        }
        let north = if y < 0.0 { 'S' } else { 'N' };
        let east = if x < 0.0 { 'W' } else { 'E' };
        format!("{:.5}° {north}, {:.5}° {east}", y.abs(), x.abs())
    }

    /// The position on the drawing plane.
    pub fn flatten(self, position: Position) -> Flat {
        match self {
            Self::Plane => Flat {
                x: position.x,
                y: position.y,
            },
            Self::Globe { .. } => Flat {
                x: self.unwrapped(position).x.to_radians() * EQUATOR_RADIUS_M,
                // Mercator puts the poles at infinity.
                y: position.y.clamp(-89.9, 89.9).to_radians().sin().atanh() * EQUATOR_RADIUS_M,
            },
        }
    }

    /// The box around some positions on the drawing plane. Flattening keeps the order of each coordinate, so only two corners need it.
    pub fn bounds_of(self, positions: impl Iterator<Item = Position>) -> Bounds {
        let plain: Bounds = positions.map(|position| self.unwrapped(position)).collect();
        if plain.is_empty() {
            return plain;
        }
        [plain.min, plain.max]
            .into_iter()
            .map(|corner| self.flatten(Position::new(corner.x, corner.y)))
            .collect()
    }

    /// The position itself, with a longitude that does not jump at the date line.
    pub fn unwrapped(self, position: Position) -> geo::Coord {
        match self {
            Self::Globe { meridian } if (position.x - meridian).abs() > 180.0 => geo::Coord {
                x: meridian + wrapped(position.x - meridian),
                y: position.y,
            },
            _ => geo::Coord {
                x: position.x,
                y: position.y,
            },
        }
    }

    pub fn unflatten(self, flat: Flat) -> Position {
        match self {
            Self::Plane => Position::new(flat.x, flat.y),
            Self::Globe { .. } => Position::new(
                wrapped((flat.x / EQUATOR_RADIUS_M).to_degrees()),
                (flat.y / EQUATOR_RADIUS_M).sinh().atan().to_degrees(),
            ),
        }
    }

    /// Ground length of one unit of the drawing plane at `flat`.
    pub fn ground_per_flat(self, flat: Flat) -> f64 {
        if self.is_globe() {
            1.0 / (flat.y / EQUATOR_RADIUS_M).cosh()
        } else {
            1.0
        }
    }

    /// East and north from `from` to `to`, measured with the ground scale at `latitude`.
    fn offset(self, from: Position, to: Position, latitude: f64) -> Flat {
        if !self.is_globe() {
            return Flat {
                x: to.x - from.x,
                y: to.y - from.y,
            };
        }
        let (sin, cos) = latitude.to_radians().sin_cos();
        let flattening = 1.0 - ECCENTRICITY_SQUARED * sin * sin;
        // The ellipsoid's radii of curvature, east to west and then north to south.
        let across = EQUATOR_RADIUS_M / flattening.sqrt();
        let along = across * (1.0 - ECCENTRICITY_SQUARED) / flattening;
        Flat {
            x: wrapped(to.x - from.x).to_radians() * across * cos,
            y: (to.y - from.y).to_radians() * along,
        }
    }

    /// Metres on the WGS 84 ellipsoid, or the plane's own unit.
    pub fn ground(self, a: Position, b: Position) -> f64 {
        // Below this span the local plane agrees with the geodesic to a part in ten million.
        const SHORT_DEGREES: f64 = 0.05;
        if self.is_globe() && (a.x - b.x).abs().max((a.y - b.y).abs()) > SHORT_DEGREES {
            return Geodesic.distance(geo::Point::new(a.x, a.y), geo::Point::new(b.x, b.y));
        }
        let offset = self.offset(a, b, (a.y + b.y) / 2.0);
        offset.x.hypot(offset.y)
    }

    /// The point `share` of the way from `a` to `b`, in a straight line in their coordinates.
    pub fn between(self, a: Position, b: Position, share: f64) -> Position {
        match self {
            // The ends are returned as they are, where the arithmetic could be off in the last bit.
            _ if share <= 0.0 => a,
            _ if share >= 1.0 => b,
            Self::Plane => Position::new(a.x + (b.x - a.x) * share, a.y + (b.y - a.y) * share),
            Self::Globe { .. } => Position::new(
                wrapped(a.x + wrapped(b.x - a.x) * share),
                a.y + (b.y - a.y) * share,
            ),
        }
    }

    /// How far along `a`–`b` its nearest point to `point` lies, and the ground distance to it.
    pub fn nearest_on(self, [a, b]: [Position; 2], point: Position) -> (f64, f64) {
        let start = self.offset(point, a, point.y);
        let end = self.offset(point, b, point.y);
        let share = nearest_share(start, end, Flat::zero());
        let nearest = start + (end - start) * share;
        (share, nearest.x.hypot(nearest.y))
    }
}

/// How far along the segment `a`–`b` its nearest point to `point` lies, from 0 to 1.
pub fn nearest_share(a: Flat, b: Flat, point: Flat) -> f64 {
    let along = b - a;
    let to_point = point - a;
    let squared = along.x * along.x + along.y * along.y;
    if squared == 0.0 {
        0.0
    } else {
        ((to_point.x * along.x + to_point.y * along.y) / squared).clamp(0.0, 1.0)
    }
}

fn wrapped(degrees: f64) -> f64 {
    if degrees.abs() <= 180.0 {
        degrees
    } else {
        (degrees + 180.0).rem_euclid(360.0) - 180.0
    }
}

/// A box on the drawing plane. The default holds nothing.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Bounds {
    /// The corner with the least x and y. In an empty box it lies beyond `max`.
    pub min: Flat,
    /// The corner with the greatest x and y, which counts as inside.
    pub max: Flat,
}

impl Default for Bounds {
    fn default() -> Self {
        Self {
            min: Flat {
                x: f64::MAX,
                y: f64::MAX,
            },
            max: Flat {
                x: f64::MIN,
                y: f64::MIN,
            },
        }
    }
}

impl FromIterator<Flat> for Bounds {
    fn from_iter<I: IntoIterator<Item = Flat>>(points: I) -> Self {
        points.into_iter().fold(Self::default(), |bounds, point| {
            bounds.union(Self {
                min: point,
                max: point,
            })
        })
    }
}

impl Bounds {
    pub fn union(self, other: Self) -> Self {
        Self {
            min: Flat {
                x: self.min.x.min(other.min.x),
                y: self.min.y.min(other.min.y),
            },
            max: Flat {
                x: self.max.x.max(other.max.x),
                y: self.max.y.max(other.max.y),
            },
        }
    }

    pub fn is_empty(self) -> bool {
        self.min.x > self.max.x
    }

    pub fn size(self) -> Flat {
        if self.is_empty() {
            Flat::zero()
        } else {
            self.max - self.min
        }
    }

    pub fn diagonal(self) -> f64 {
        self.size().x.hypot(self.size().y)
    }

    pub fn centre(self) -> Flat {
        // Halved first, so that the sum cannot overflow.
        self.min / 2.0 + self.max / 2.0
    }

    pub fn grown(self, margin: f64) -> Self {
        let margin = Flat {
            x: margin,
            y: margin,
        };
        Self {
            min: self.min - margin,
            max: self.max + margin,
        }
    }

    pub fn contains(self, point: Flat) -> bool {
        self.touches(Self {
            min: point,
            max: point,
        })
    }

    pub fn touches(self, other: Self) -> bool {
        self.min.x <= other.max.x
            && other.min.x <= self.max.x
            && self.min.y <= other.max.y
            && other.min.y <= self.max.y
    }

    pub fn distance_to(self, point: Flat) -> f64 {
        let outside = |value: f64, min: f64, max: f64| (min - value).max(value - max).max(0.0);
        outside(point.x, self.min.x, self.max.x).hypot(outside(point.y, self.min.y, self.max.y))
    }

    /// Whether a place at `point` belongs to a map whose roads lie in this box: it may be outside
    /// by up to a tenth of the diagonal.
    pub fn admits(self, point: Flat) -> bool {
        self.contains(point) || self.distance_to(point) <= self.diagonal() / 10.0
    }

    pub fn envelope(self) -> rstar::AABB<[f64; 2]> {
        rstar::AABB::from_corners(self.min.into(), self.max.into())
    }
}

/// West, south, east and north, in the terms of [`Position`].
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Extent(pub [f64; 4]);

impl Extent {
    /// A west that lies east of the east means a box across the date line.
    pub fn contains(self, Position { x, y }: Position) -> bool {
        let [west, south, east, north] = self.0;
        (south..=north).contains(&y)
            && if west <= east {
                west <= x && x <= east
            } else {
                west <= x || x <= east
            }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn short_lengths_agree_with_the_geodesic() {
        let a = Position::new(24.94, 60.17);
        let b = Position::new(24.98, 60.2);
        let geodesic = Geodesic.distance(geo::Point::new(a.x, a.y), geo::Point::new(b.x, b.y));
        assert!((Space::globe_around(&[a]).ground(a, b) / geodesic - 1.0).abs() < 1e-7);
    }

    #[test]
    fn the_date_line_is_no_obstacle() {
        let a = Position::new(179.99, 0.0);
        let b = Position::new(-179.99, 0.0);
        let space = Space::globe_around(&[a]);
        assert!((space.ground(a, b) - 2226.39).abs() < 0.01);
        assert!((space.flatten(b).x - space.flatten(a).x - 2226.39).abs() < 0.01);
        assert!((space.between(a, b, 0.75).x + 179.995).abs() < 1e-9);
    }
}
