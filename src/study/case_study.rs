//! One chain against its rivals: every rival pulls with +1, every own store pushes with −1, and one
//! own store may be masked, which turns it into a pull of any strength.

use serde::{Deserialize, Serialize};

use super::{Filter, PlaceKey, Role, Study, Threshold};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Step {
    Chains,
    Heat,
    Mask,
    Raise,
    Thresholds,
}

impl Step {
    pub const ALL: [Self; 5] = [
        Self::Chains,
        Self::Heat,
        Self::Mask,
        Self::Raise,
        Self::Thresholds,
    ];
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct CaseStudy {
    pub own: String,
    pub rival: String,
    pub step: Step,
    pub masked: Option<PlaceKey>,
    /// The masked store's influence.
    pub influence: f64,
}

impl CaseStudy {
    /// The store that is masked at this step of the tour.
    pub fn masked_now(&self) -> Option<PlaceKey> {
        self.masked
            .filter(|_| matches!(self.step, Step::Mask | Step::Raise))
    }
}

#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct NoSuchChain(String);

impl Study {
    /// Tags the own chain negative and its rivals positive. With no `rival`, every other place is one.
    pub fn begin_case_study(
        &mut self,
        own: &Filter,
        rival: Option<&Filter>,
        step: Step,
    ) -> Result<(), NoSuchChain> {
        if let Some(why) = std::iter::once(own)
            .chain(rival)
            .find_map(|filter| filter.miss(&self.places))
        {
            return Err(NoSuchChain(why));
        }
        let mut own_name = None;
        let mut rivals = std::collections::BTreeSet::new();
        self.places.retag(|place, tag| {
            *tag = Default::default();
            if own.matches(place) {
                tag.role = Some(Role::Negative);
                own_name
                    .get_or_insert_with(|| place.field(&own.column).unwrap_or_default().to_owned());
            } else if rival.is_none_or(|rival| rival.matches(place)) {
                tag.role = Some(Role::Positive);
                rivals.insert(place.field(&rival.unwrap_or(own).column).map(str::to_owned));
            }
        });
        let own = own_name
            .filter(|_| own.value != "*")
            .unwrap_or_else(|| "own store".to_owned());
        let only_rival = rivals.pop_first().flatten().filter(|_| rivals.is_empty());
        let rival = only_rival
            .or_else(|| {
                rival
                    .map(|rival| rival.value.clone())
                    .filter(|value| value != "*")
            })
            .unwrap_or_else(|| "other places".to_owned());
        self.case_study = Some(CaseStudy {
            own,
            rival,
            step,
            masked: None,
            influence: 1.0,
        });
        Ok(())
    }
}

/// Pearson's r between road density and threshold, with a word for its strength, or `None` with
/// under three stores or no spread.
pub fn correlation(stores: &[Threshold]) -> Option<(f64, &'static str)> {
    let points: Vec<[f64; 2]> = stores
        .iter()
        .map(|store| [store.road_density, store.influence])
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
                influence,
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
