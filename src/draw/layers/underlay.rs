//! The broad, pale bands under the roads: the selected site's reach, and the road that is too near to a rival.

use super::ground::Ground;
use super::ink::{Ink, Segment};
use crate::answer::Answer;
use crate::engine::network::{Network, Position, Spot, Vicinity};

/// The bands of an answer. The reach comes last, and so lies on top. A plan's colours show it already.
pub fn underlay(answer: &Answer, ground: &Ground) -> Vec<Segment> {
    let site = if answer.found.plan.is_none() {
        answer.why.reasons.first()
    } else {
        None
    };
    let reach = site.map(|reasons| reach_band(answer, ground, reasons.location.spot, Ink::REACH));
    [
        band(
            &answer.map.network,
            ground,
            &answer.limits.too_near,
            Ink::TOO_NEAR,
        ),
        reach.unwrap_or_default(),
    ]
    .concat()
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
