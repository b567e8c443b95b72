//! The sea, from coastlines. OpenStreetMap has no polygon for it, only lines with the water on their right.

use geo::{
    BooleanOps, BoundingRect, Contains, Coord, LineString, MultiPolygon, Polygon, Rect, Winding,
};
use rustc_hash::FxHashMap;

/// Water that would cover more than this share of the map's roads comes of a broken coastline.
const MOST_FLOODED: f64 = 0.05;

/// `coasts` are pieces in any order, and `on_land` is a sample of the roads' points.
pub fn sea(coasts: Vec<Vec<Coord>>, on_land: &[Coord]) -> Vec<Polygon> {
    let everything: LineString = coasts.iter().flatten().chain(on_land).copied().collect();
    let Some(frame) = everything
        .bounding_rect()
        .filter(|frame| frame.width() > 0.0 && frame.height() > 0.0)
    else {
        return Vec::new();
    };
    let (closed, open): (Vec<_>, Vec<_>) =
        joined(coasts).into_iter().partition(LineString::is_closed);
    let islands = closed
        .into_iter()
        .filter(LineString::is_ccw)
        .map(|ring| Polygon::new(ring, Vec::new()));
    let islands: MultiPolygon = islands.collect();
    let mut sea = Vec::new();
    for ring in closed_along(frame, &open) {
        let water = Polygon::new(ring, Vec::new()).difference(&islands);
        let flooded = on_land
            .iter()
            .filter(|point| water.contains(*point))
            .count();
        if flooded as f64 <= MOST_FLOODED * on_land.len() as f64 {
            sea.extend(water);
        }
    }
    sea
}

/// The pieces, each run on into the one that begins where it ends.
fn joined(pieces: Vec<Vec<Coord>>) -> Vec<LineString> {
    let key = |at: &Coord| [at.x.to_bits(), at.y.to_bits()];
    let ends: rustc_hash::FxHashSet<_> = pieces
        .iter()
        .filter_map(|piece| piece.last().map(key))
        .collect();
    let mut starts: Vec<_> = pieces
        .iter()
        .filter_map(|piece| piece.first().map(key))
        .collect();
    // A line is followed from its true start. What is left after those is rings.
    starts.sort_by_key(|start| ends.contains(start));
    let mut by_start: FxHashMap<_, _> = pieces
        .into_iter()
        .filter_map(|piece| Some((key(piece.first()?), piece)))
        .collect();
    let mut lines = Vec::new();
    for start in starts {
        let Some(mut line) = by_start.remove(&start) else {
            continue;
        };
        while let Some(next) = line.last().and_then(|end| by_start.remove(&key(end))) {
            line.extend(&next[1..]);
        }
        lines.push(LineString(line));
    }
    lines
}

/// Rings that follow a line to its end, and then the frame clockwise to the start of the next.
fn closed_along(frame: Rect, lines: &[LineString]) -> Vec<LineString> {
    let rim = |line: &LineString, index: usize| onto_the_rim(frame, line[index]);
    let mut is_used = vec![false; lines.len()];
    let mut rings = Vec::new();
    for first in 0..lines.len() {
        let mut ring = Vec::new();
        let mut current = first;
        while !std::mem::replace(&mut is_used[current], true) {
            let line = &lines[current];
            let exit = rim(line, line.0.len() - 1);
            ring.push(at_the_rim(frame, rim(line, 0)));
            ring.extend(&line.0);
            ring.push(at_the_rim(frame, exit));
            let way_to = |index: usize| (rim(&lines[index], 0) - exit).rem_euclid(4.0);
            current = (0..lines.len())
                .min_by(|&a, &b| way_to(a).total_cmp(&way_to(b)))
                .unwrap_or(first);
            let corners = exit.ceil() as u8..=(exit + way_to(current)).floor() as u8;
            ring.extend(corners.map(|corner| at_the_rim(frame, f64::from(corner))));
        }
        if ring.len() > 3 {
            rings.push(LineString(ring));
        }
    }
    rings
}

/// The nearest point of the frame's rim, as a number of sides clockwise from the north-west corner.
fn onto_the_rim(frame: Rect, at: Coord) -> f64 {
    let across = (at.x - frame.min().x) / frame.width();
    let down = (frame.max().y - at.y) / frame.height();
    let sides = [
        (down, across),
        (1.0 - across, 1.0 + down),
        (1.0 - down, 3.0 - across),
        (across, 4.0 - down),
    ];
    sides
        .into_iter()
        .min_by(|a, b| a.0.total_cmp(&b.0))
        .map_or(0.0, |(_, along)| along)
}

fn at_the_rim(frame: Rect, along: f64) -> Coord {
    let share = along.fract();
    let [across, down] = match along as u8 % 4 {
        0 => [share, 0.0],
        1 => [1.0, share],
        2 => [1.0 - share, 1.0],
        _ => [0.0, 1.0 - share],
    };
    Coord {
        x: frame.min().x + across * frame.width(),
        y: frame.max().y - down * frame.height(),
    }
}

#[cfg(test)]
mod tests {
    use geo::Area;

    use super::*;

    fn line(points: &[[f64; 2]]) -> Vec<Coord> {
        points.iter().map(|&point| point.into()).collect()
    }

    #[test]
    fn the_sea_lies_on_the_right_and_a_coast_that_would_flood_the_town_is_left_out() {
        let town = line(&[[0.0, 4.0], [4.0, 4.0], [2.0, 3.0]]);
        let island = line(&[[1.0, 0.0], [2.0, 0.0], [2.0, 1.0], [1.0, 1.0], [1.0, 0.0]]);
        let eastwards = vec![
            line(&[[2.0, 2.0], [4.0, 2.0]]),
            line(&[[0.0, 2.0], [2.0, 2.0]]),
            island,
        ];
        assert_eq!(MultiPolygon(sea(eastwards, &town)).unsigned_area(), 7.0);
        assert!(sea(vec![line(&[[4.0, 2.0], [0.0, 2.0]])], &town).is_empty());
    }
}
