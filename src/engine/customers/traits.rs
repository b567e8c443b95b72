//! A group's traits: the columns in which its members are most alike.
//!
//! Lin et al. (ISPRS IJGI 11(5):314, 2022) describe a group by its n columns with the lowest σ /
//! μ, on values normalised to [0, 1]: a low ratio means that the members agree. It also favours
//! high values, so this project offers σ over the σ among all users beside it.
//!
//! The edge cases are this project's own. The ratio is 0 when σ is 0. A column that fewer than
//! half the members have a value in is no trait. Under the paper's rule an unordered column counts
//! as its commonest level against the rest. Ratios are rounded to millionths, and a tie goes to
//! the column that varies most among all users, then by name.

use serde::{Deserialize, Serialize};

use super::scale::{Scale, impurity, mean_and_deviation};
use super::{Attribute, AttributeKind, UserIndex};
use crate::base::wording::number;

/// What a column's σ in a group is divided by. The lowest ratios make the traits.
#[derive(
    Debug,
    Clone,
    Copy,
    PartialEq,
    Eq,
    Default,
    Serialize,
    Deserialize,
    strum::VariantArray,
    strum::IntoStaticStr,
    strum::EnumMessage,
)]
#[strum(serialize_all = "kebab-case")]
#[serde(rename_all = "snake_case")]
pub enum TraitRule {
    /// The paper's: the group's σ over its mean
    #[default]
    Mean,
    /// The group's σ over the column's σ among all users
    Population,
}

/// A column that describes a group, and how the members are spread over it.
#[derive(Debug, Clone, PartialEq)]
pub struct Trait {
    /// A position among all the columns, the ignored ones too.
    pub column: usize,
    /// The share of the known values in each bin, or in each level of an unordered column.
    pub histogram: Vec<f64>,
    /// The ends of the middle 80% of the members' values. For a column with no order, both are the
    /// commonest level.
    typical: [f32; 2],
}

/// Similar customers of one place, reduced to what a comparison needs.
#[derive(Debug, Clone, PartialEq)]
pub struct CustomerGroup {
    /// How many customers it has, which is its weight in CS.
    pub size: usize,
    /// The most telling first.
    pub traits: Vec<Trait>,
}

impl CustomerGroup {
    pub(super) fn new(
        scales: &[Scale],
        members: &[UserIndex],
        count: usize,
        rule: TraitRule,
    ) -> Self {
        let known = |scale: &Scale| -> Vec<f32> {
            members
                .iter()
                .map(|&user| scale.raw(user))
                .filter(|value| !value.is_nan())
                .collect()
        };
        let mut ranked: Vec<_> = scales
            .iter()
            .map(|scale| (scale, known(scale)))
            // Two answers out of twenty agreeing says nothing about the group.
            .filter(|(_, values)| 2 * values.len() >= members.len())
            .map(|(scale, values)| {
                (
                    (looseness(scale, &values, rule) * 1e6).round() as u64,
                    scale,
                    values,
                )
            })
            .collect();
        // Stable, so ties keep the order of `scales`: the column that varies most comes first.
        ranked.sort_by_key(|&(looseness, ..)| looseness);
        Self {
            size: members.len(),
            traits: ranked
                .into_iter()
                .take(count)
                .map(|(_, scale, values)| Trait::new(scale, values))
                .collect(),
        }
    }

    /// The traits in the analyst's own units: "age 24–31, activity student".
    pub fn describe(&self, columns: &[Attribute]) -> String {
        self.traits
            .iter()
            .map(|one| one.describe(columns))
            .collect::<Vec<_>>()
            .join(", ")
    }
}

fn looseness(scale: &Scale, values: &[f32], rule: TraitRule) -> f64 {
    let (mean, deviation) = if scale.is_unordered() {
        let shares = scale.histogram(values.iter().copied());
        // As if the commonest level were coded 1, and all the others 0.
        let commonest = shares.iter().copied().fold(0.0, f64::max);
        (
            commonest,
            if rule == TraitRule::Mean {
                (commonest * (1.0 - commonest)).sqrt()
            } else {
                impurity(&shares)
            },
        )
    } else {
        mean_and_deviation(|| values.iter().map(|&value| scale.normalised(value)))
    };
    match rule {
        // First, since the divisors below may then be 0 too.
        _ if deviation == 0.0 => 0.0,
        TraitRule::Mean => deviation / mean,
        TraitRule::Population => deviation / scale.deviation,
    }
}

impl Trait {
    fn new(scale: &Scale, mut values: Vec<f32>) -> Self {
        values.sort_unstable_by(f32::total_cmp);
        let typical = if matches!(
            scale.column.kind,
            AttributeKind::Unordered | AttributeKind::TwoValued
        ) {
            [values
                .chunk_by(|a, b| a == b)
                .max_by_key(|run| run.len())
                .map_or(0.0, |run| run[0]); 2]
        } else {
            [
                values[values.len() / 10],
                values[values.len() - 1 - values.len() / 10],
            ]
        };
        Self {
            column: scale.index,
            histogram: scale.histogram(values.into_iter()),
            typical,
        }
    }

    pub fn describe(&self, columns: &[Attribute]) -> String {
        let column = &columns[self.column];
        let [low, high] = self.typical.map(|value| {
            column
                .levels
                .get(value as usize)
                .cloned()
                .unwrap_or_else(|| number(value))
        });
        let name = column.name.replace('_', " ");
        if low == high {
            format!("{name} {low}")
        } else {
            format!("{name} {low}–{high}")
        }
    }
}
