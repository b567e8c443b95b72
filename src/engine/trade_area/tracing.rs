//! The outline of a shape of cells, by marching squares. Its rings never touch, so it is a valid polygon.

use std::collections::BTreeMap;

use geo::{ChaikinSmoothing, LineString, Simplify};

use super::grid::Mask;
use crate::engine::network::Flat;

/// In cells. Two stretches of outline are at least 0.7 apart, so they cannot come to cross.
const TOLERANCE: f64 = 0.2;

/// A point midway between two cells, as its row and column in half cells.
type Midpoint = (usize, usize);

/// The closed rings of a shape of one piece, in cells, the outer one first.
pub fn rings(shape: &Mask) -> Vec<Vec<Flat>> {
    let mut next = steps(shape);
    let mut rings = Vec::new();
    // The lowest point of all is on the outer ring.
    while let Some((start, mut at)) = next.pop_first() {
        let mut ring = vec![start, at];
        while let Some(onward) = next.remove(&at) {
            ring.push(onward);
            at = onward;
        }
        let line: LineString = ring
            .into_iter()
            .map(|(row, column)| (column as f64 / 2.0, row as f64 / 2.0))
            .collect();
        rings.push(line.chaikin_smoothing(1).simplify(TOLERANCE).0);
    }
    rings
}

/// Where the outline goes from each of its points, with the inside on its left.
fn steps(shape: &Mask) -> BTreeMap<Midpoint, Midpoint> {
    let mut next = BTreeMap::new();
    for row in 0..shape.cells.len() / shape.width - 1 {
        for column in 0..shape.width - 1 {
            // Anticlockwise round the square between four cells' centres.
            let corners = [
                (row, column),
                (row, column + 1),
                (row + 1, column + 1),
                (row + 1, column),
            ];
            let is_in = |corner: usize| {
                shape.cells[corners[corner % 4].0 * shape.width + corners[corner % 4].1]
            };
            let middle = |side: usize| {
                let [from, to] = [corners[side % 4], corners[(side + 1) % 4]];
                (from.0 + to.0, from.1 + to.1)
            };
            for leaving in (0..4).filter(|&side| is_in(side) && !is_in(side + 1)) {
                // Taking the next way in joins cells that meet only at a corner.
                if let Some(entering) = (leaving + 1..leaving + 4).find(|&side| is_in(side + 1)) {
                    next.insert(middle(leaving), middle(entering));
                }
            }
        }
    }
    next
}
