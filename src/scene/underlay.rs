//! The broad, pale bands under the roads: the selected site's reach, and the road that is too near to a rival.

use super::{Ground, Ink, Segment};
use crate::answer::Answer;
use crate::network::{Position, Vicinity};

/// The bands of an answer. The reach comes last, and so lies on top.
pub fn underlay(answer: &Answer, ground: &Ground) -> Vec<Segment> {
    let network = &answer.map.network;
    let centre = answer
        .reasons
        .first()
        .zip(answer.reach)
        .map(|(reasons, reach)| (reasons.location.spot, network.ticks(reach)));
    let band = |vicinity: &Vicinity, ink: Ink| -> Vec<Segment> {
        let plain = |line: Vec<Position>| ground.plain_line(network, line.into_iter(), ink);
        vicinity
            .lines(network)
            .into_iter()
            .flat_map(plain)
            .collect()
    };
    [
        band(&answer.too_near, Ink::TOO_NEAR),
        band(&Vicinity::towards(network, centre), Ink::REACH),
    ]
    .concat()
}
