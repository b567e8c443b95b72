//! The case study's result for each own store.

use crate::quantity::Weight;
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

/// Pearson's r between road density and threshold, with a word for its strength, or `None` with
/// under three stores or no spread.
pub fn correlation(stores: &[Threshold]) -> Option<(f64, &'static str)> {
    let points: Vec<[f64; 2]> = stores
        .iter()
        .map(|store| [store.road_density, store.influence.0])
        .collect();
    let [mean_x, mean_y] = [0, 1]
        .map(|axis| points.iter().map(|point| point[axis]).sum::<f64>() / points.len() as f64);
    let sum = |term: fn(f64, f64) -> f64| {
        points
            .iter()
            .map(|[x, y]| term(x - mean_x, y - mean_y))
            .sum::<f64>()
    };
    let r = sum(|x, y| x * y) / (sum(|x, _| x * x) * sum(|_, y| y * y)).sqrt();
    let strength = ["next to none", "weak", "moderate", "strong"]
        [[0.1, 0.4, 0.7].partition_point(|&limit| limit <= r.abs())];
    (points.len() >= 3 && r.is_finite()).then_some((r, strength))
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
            Some((0.5, "moderate"))
        );
        assert_eq!(
            correlation(&stores([[1.0, 2.0], [2.0, 2.0], [3.0, 2.0]])),
            None
        );
    }
}
