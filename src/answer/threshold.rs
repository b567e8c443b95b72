//! The case study's result for each own store.

use crate::base::quantity::Weight;
use crate::study::PlaceKey;

/// An own store of the case study.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Threshold {
    /// The store.
    pub key: PlaceKey,
    /// The least influence at which the store is itself the best site.
    pub influence: Weight,
    /// Road length per area nearby: km per km² on a map with geography.
    pub road_density: f64,
}

impl Threshold {
    /// A round influence at which the pin is on the store.
    pub fn landing(self) -> Weight {
        Weight((self.influence.0 * 10.0 + 0.01).ceil() / 10.0)
    }
}

/// The `chosen` store, or else one of middling threshold, which gives the pin a journey worth watching.
pub fn store_to_mask(stores: &[Threshold], chosen: Option<PlaceKey>) -> Option<Threshold> {
    let mut sorted = stores.to_vec();
    sorted.sort_by(|a, b| a.influence.total_cmp(&b.influence));
    sorted
        .iter()
        .find(|store| Some(store.key) == chosen)
        .or(sorted.get(sorted.len() / 2))
        .copied()
}

/// Pearson's r between road density and threshold, or `None` with under three stores or no spread.
pub fn correlation(stores: &[Threshold]) -> Option<f64> {
    let points: Vec<[f64; 2]> = stores
        .iter()
        .map(|store| [store.road_density, store.influence.0])
        .collect();
    if points.len() < 3 {
        return None;
    }
    crate::base::correlation::pearson(&points)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn correlation_matches_a_case_worked_on_paper() {
        let stores = |points: [[f64; 2]; 3]| {
            points.map(|[road_density, influence]| Threshold {
                key: PlaceKey(0),
                influence: Weight(influence),
                road_density,
            })
        };
        assert_eq!(
            correlation(&stores([[1.0, 1.0], [2.0, 3.0], [3.0, 2.0]])),
            Some(0.5)
        );
        assert_eq!(
            correlation(&stores([[1.0, 2.0], [2.0, 2.0], [3.0, 2.0]])),
            None
        );
    }
}
