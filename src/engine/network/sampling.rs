//! Points that stand for some road by its length.

use super::{EdgeId, Spot, Ticks};

/// `count` spots at even steps along the stretches, taken one after another.
pub fn evenly_along(stretches: &[(EdgeId, [Ticks; 2])], count: usize) -> Vec<Spot> {
    let road: u64 = stretches
        .iter()
        .map(|(_, [from, to])| u64::from(to - from))
        .sum();
    // The middle of each of `count` equal parts of the road.
    let mut wanted = (0..count as u64)
        .map(|sample| (2 * sample + 1) * road / (2 * count as u64))
        .peekable();
    let mut before = 0;
    let mut spots = Vec::new();
    for &(edge, [from, to]) in stretches {
        let after = before + u64::from(to - from);
        while let Some(at) = wanted.next_if(|&at| at <= after) {
            spots.push(Spot {
                edge,
                // Offsets are even, which keeps break points on whole ticks.
                offset: (from + (at - before) as Ticks) & !1,
            });
        }
        before = after;
    }
    spots
}
