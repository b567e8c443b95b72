//! What is drawn under the roads: the reach of the point under the pointer, and the road that is too near to a rival.

use super::ground::Ground;
use super::ink::{Ink, Segment};
use crate::answer::Answer;
use crate::engine::network::{Network, Position, Spot, Vicinity};
use crate::engine::trade_area::TradeArea;

/// The band under the road that a distance to keep closes.
pub fn underlay(answer: &Answer, ground: &Ground) -> Vec<Segment> {
    band(
        &answer.map.network,
        ground,
        &answer.limits.too_near,
        Ink::TOO_NEAR,
    )
}

/// The outline of what is within reach of a spot.
pub fn reach_outline(answer: &Answer, ground: &Ground, spot: Spot) -> Vec<Segment> {
    let Some(reach) = answer.shown_reach() else {
        return Vec::new();
    };
    let rings = TradeArea::new(&answer.map, spot, reach).outline.into_iter();
    rings
        .flat_map(|ring| ground.plain_line(&answer.map.network, ring.into_iter(), Ink::PROBE))
        .collect()
}

fn band(network: &Network, ground: &Ground, vicinity: &Vicinity, ink: Ink) -> Vec<Segment> {
    let plain = |line: Vec<Position>| ground.plain_line(network, line.into_iter(), ink);
    vicinity
        .lines(network)
        .into_iter()
        .flat_map(plain)
        .collect()
}
