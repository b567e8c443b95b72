//! Esri's loose rings as polygons.

use geo::Contains;

use crate::engine::network::Position;
use crate::engine::search::Outline;

/// Holes may come in any order, so each goes to the outer ring that holds it. One that none holds is a polygon itself.
pub fn nest(outer: Vec<Vec<Position>>, holes: Vec<Vec<Position>>) -> Vec<Outline> {
    let mut polygons: Vec<Outline> = outer.into_iter().map(|ring| vec![ring]).collect();
    for hole in holes {
        let holds = |ring: &[Position]| {
            let shell = geo::Polygon::new(
                ring.iter().map(|point| (point.x, point.y)).collect(),
                Vec::new(),
            );
            ring.iter().all(|point| point.is_usable())
                && hole.iter().take(3).any(|point| {
                    point.is_usable() && shell.contains(&geo::Point::new(point.x, point.y))
                })
        };
        match polygons.iter_mut().find(|polygon| holds(&polygon[0])) {
            Some(polygon) => polygon.push(hole),
            None => polygons.push(vec![hole]),
        }
    }
    polygons
}
