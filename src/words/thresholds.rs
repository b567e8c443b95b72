//! What the stores' thresholds show.

use crate::answer::{Answer, Threshold, correlation};
use crate::base::correlation::by_chance;

/// Whether the low thresholds are where roads are dense, as strongly as the figures allow.
pub fn threshold_finding(answer: &Answer, thresholds: &[Threshold]) -> String {
    let stores = thresholds.len();
    let Some(r) = correlation(thresholds) else {
        return "There are too few different stores to relate thresholds to road density."
            .to_owned();
    };
    let map = if answer.study.data.origin.synthetic {
        "this synthetic map"
    } else {
        "this map"
    };
    format!(
        "On {map}, {} (r = {}).",
        relation(r, stores),
        format!("{r:.2}").replace('-', "−")
    )
}

fn relation(r: f64, stores: usize) -> String {
    const NEXT_TO_NONE: f64 = 0.1;
    let is_clear = r.abs() > by_chance(stores);
    if is_clear && r < 0.0 {
        "the low ones are where roads are dense, as in the paper".to_owned()
    } else if is_clear {
        "the low ones are where roads are sparse, unlike in the paper".to_owned()
    } else if r < -NEXT_TO_NONE {
        format!(
            "the low ones lean toward dense roads, as in the paper, but with {stores} stores that \
             could be chance"
        )
    } else {
        "the low ones are not where roads are dense, though they were in the paper".to_owned()
    }
}
