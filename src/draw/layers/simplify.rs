//! Fewer segments for a far view, by vertex clustering (Rossignac and Borrel, 1993).

use rustc_hash::{FxHashMap, FxHashSet};

use crate::draw::Segment;

/// Moves all the ends in a square of side `cell` to one of them, and drops the segments that this
/// shrinks to nothing or repeats. Roads stay joined. Where two compete, the later one is kept.
pub fn simplified(segments: &[Segment], cell: f32) -> Vec<Segment> {
    let mut chosen = FxHashMap::default();
    let mut drawn = FxHashSet::default();
    let coarse = |segment: &Segment| {
        let [a, b] = segment
            .ends
            .map(|end| end.map(|value| (value / cell).floor() as i32));
        // Ordering the squares makes a segment and its reverse count as one.
        let is_new = a != b && drawn.insert([a.min(b), a.max(b)]);
        let mut end = |square, own| *chosen.entry(square).or_insert(own);
        is_new.then(|| Segment {
            ends: [end(a, segment.ends[0]), end(b, segment.ends[1])],
            ..*segment
        })
    };
    // From the end, so that the segments that are drawn on top win. Their order is then restored.
    let mut kept: Vec<Segment> = segments.iter().rev().filter_map(coarse).collect();
    kept.reverse();
    kept
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::draw::Ink;

    #[test]
    fn a_dual_carriageway_becomes_one_unbroken_line() {
        let carriageway = |y: f32, ink| {
            (0..100).map(move |x| Segment {
                ends: [[x as f32, y], [x as f32 + 1.0, y]],
                slots: [0; 2],
                shares: [0.0; 2],
                ink,
            })
        };
        let kept = simplified(
            &carriageway(1.0, Ink(5))
                .chain(carriageway(2.0, Ink(2)))
                .collect::<Vec<_>>(),
            10.0,
        );
        assert_eq!(kept.len(), 10);
        assert!(
            kept.windows(2)
                .all(|pair| pair[0].ends[1] == pair[1].ends[0] && pair[0].ink == Ink(2))
        );
    }
}
