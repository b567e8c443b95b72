//! The bundled outline of the world's land, from Natural Earth. It is good to about a kilometre.

use std::io::Read;
use std::sync::LazyLock;

use geo::{BooleanOps, LineString, MultiPolygon, Polygon};

use super::network::Extent;

/// The side of the squares that the land is cut into, in degrees.
const SQUARE: f64 = 5.0;
/// The rows of squares that the file covers.
const ROWS: std::ops::Range<i16> = -12..16;

/// `assets/make_land.py` writes it, and gives the layout.
static NUMBERS: LazyLock<Vec<i16>> = LazyLock::new(|| {
    let mut bytes = Vec::new();
    _ = flate2::read::GzDecoder::new(&include_bytes!("../../assets/land.bin.gz")[..])
        .read_to_end(&mut bytes);
    bytes
        .chunks_exact(2)
        .map(|pair| i16::from_le_bytes([pair[0], pair[1]]))
        .collect()
});

/// The seas and great lakes of each square that the box touches.
pub fn water_in(Extent([west, south, east, north]): Extent) -> Vec<Polygon> {
    let square_of = |degrees: f64| (degrees / SQUARE).floor() as i16;
    let mut water = Vec::new();
    for column in square_of(west)..=square_of(east).min(35) {
        for row in (square_of(south)..=square_of(north)).filter(|row| ROWS.contains(row)) {
            let [x, y] = [column, row].map(|index| f64::from(index) * SQUARE);
            let square = geo::Rect::new([x, y], [x + SQUARE, y + SQUARE]).to_polygon();
            water.extend(square.difference(&land_in([column, row])));
        }
    }
    water
}

fn land_in(square: [i16; 2]) -> MultiPolygon {
    let mut land = Vec::new();
    let mut rest = &NUMBERS[..];
    while let [column, row, ring_count, after @ ..] = rest {
        rest = after;
        let mut rings = Vec::new();
        for _ in 0..*ring_count {
            let (steps, after) = rest[1..].split_at(2 * rest[0] as usize);
            rest = after;
            if [*column, *row] == square {
                rings.push(ring(square, steps));
            }
        }
        if !rings.is_empty() {
            land.push(Polygon::new(rings.remove(0), rings));
        }
    }
    MultiPolygon(land)
}

fn ring(square: [i16; 2], steps: &[i16]) -> LineString {
    let [mut x, mut y] = square.map(|index| f64::from(index) * SQUARE * 1000.0);
    let mut corners = Vec::new();
    for step in steps.chunks_exact(2) {
        x += f64::from(step[0]);
        y += f64::from(step[1]);
        corners.push([x / 1000.0, y / 1000.0]);
    }
    corners.into()
}

#[cfg(test)]
mod tests {
    use geo::Contains;

    use super::*;

    #[test]
    fn the_gulf_of_maine_is_water_and_bangor_is_not() {
        let water = MultiPolygon(water_in(Extent([-71.0, 43.0, -67.0, 47.0])));
        assert!(water.contains(&geo::Point::new(-69.0, 43.2)));
        assert!(!water.contains(&geo::Point::new(-68.8, 44.85)));
    }
}
