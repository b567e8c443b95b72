//! The broad, pale bands under the roads: the reach of the point under the pointer, and the road that is too near to a rival.

use super::ground::Ground;
use super::ink::{Ink, Segment};
use crate::answer::Answer;
use crate::engine::network::{Network, Position, Spot, Vicinity};

/// The band under the road that a distance to keep closes.
pub fn underlay(answer: &Answer, ground: &Ground) -> Vec<Segment> {
    band(
        &answer.map.network,
        ground,
        &answer.limits.too_near,
        Ink::TOO_NEAR,
    )
}

/// The road from which a spot is within reach.
pub fn reach_band(answer: &Answer, ground: &Ground, spot: Spot, ink: Ink) -> Vec<Segment> {
    let network = &answer.map.network;
    band(
        network,
        ground,
        &Vicinity::towards(
            network,
            answer
                .shown_reach()
                .map(|reach| (spot, network.ticks(reach))),
        ),
        ink,
    )
}

fn band(network: &Network, ground: &Ground, vicinity: &Vicinity, ink: Ink) -> Vec<Segment> {
    let plain = |line: Vec<Position>| ground.plain_line(network, line.into_iter(), ink);
    vicinity
        .lines(network)
        .into_iter()
        .flat_map(plain)
        .collect()
}
