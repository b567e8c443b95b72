//! One attribute of the profiles, and the analyst's corrections to it.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

/// With more distinct texts than this, a column is names or notes and not a category.
pub const MOST_LEVELS: usize = 64;
/// Numbers whose range is a smaller share of their maximum than this land in one or two bins.
const SQUEEZED: f32 = 0.2;

/// A row of the profiles. Rows are sorted by id, so the file's order changes nothing.
pub type UserIndex = u32;

/// How a column's values are compared, or that they are not.
#[derive(
    Debug,
    Clone,
    Copy,
    PartialEq,
    Eq,
    Serialize,
    Deserialize,
    strum::VariantArray,
    strum::IntoStaticStr,
    strum::EnumMessage,
)]
#[strum(serialize_all = "kebab-case")]
#[serde(rename_all = "snake_case")]
pub enum AttributeKind {
    Number,
    TwoValued,
    Ordered,
    Unordered,
    Ignored,
}

impl AttributeKind {
    pub const ALL: [Self; 5] = [
        Self::Number,
        Self::TwoValued,
        Self::Ordered,
        Self::Unordered,
        Self::Ignored,
    ];

    pub fn label(self) -> &'static str {
        self.into()
    }
}

/// A value for each user, NaN where it is missing.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(from = "Vec<Option<f32>>")]
pub struct Values(pub Vec<f32>);

impl From<Vec<Option<f32>>> for Values {
    fn from(values: Vec<Option<f32>>) -> Self {
        Self(
            values
                .into_iter()
                .map(|value| value.unwrap_or(f32::NAN))
                .collect(),
        )
    }
}

impl PartialEq for Values {
    fn eq(&self, other: &Self) -> bool {
        self.0
            .iter()
            .map(|value| value.to_bits())
            .eq(other.0.iter().map(|value| value.to_bits()))
    }
}

// With this, comparing two `Arc`s of the same values does not read them.
impl Eq for Values {}

/// One attribute, with a value or a gap for every user.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Attribute {
    /// As it is shown. A column of years of birth is called "age".
    pub name: String,
    /// What the file calls it, where reading it gave it another name.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub header: Option<String>,
    /// Guessed from the cells. [`Self::set_kind`] changes it and recodes the values to match.
    pub kind: AttributeKind,
    /// Numbers, or where there are `levels`, positions among them.
    pub values: Arc<Values>,
    /// The categories' names, lowest first if they have an order. Empty for numbers.
    pub levels: Vec<String>,
    /// Scale from the least value to the greatest, and not from zero.
    pub min_max: bool,
    /// What reading the column changed or found.
    pub note: Option<String>,
    /// How many cells did not fit the rest of the column, and count as missing.
    #[serde(default)]
    pub unread: usize,
    /// The slips of typing that were read as a level, each with that level.
    #[serde(skip)]
    pub mended: Vec<(String, String)>,
}

impl Attribute {
    /// The values that are not missing.
    pub fn known(&self) -> impl Iterator<Item = f32> {
        self.values
            .0
            .iter()
            .copied()
            .filter(|value| !value.is_nan())
    }

    /// The least and the greatest known value.
    pub fn range(&self) -> [f32; 2] {
        self.known()
            .fold([f32::MAX, f32::MIN], |[least, most], value| {
                [least.min(value), most.max(value)]
            })
    }

    /// If nearly everyone lands in one bin of this column, a message that says why and what to do.
    pub fn squeeze(&self) -> Option<&'static str> {
        if self.kind != AttributeKind::Number {
            return None;
        }
        let [least, most] = self.range();
        let mut sample: Vec<f32> = self
            .known()
            .step_by(self.values.0.len().div_ceil(2000).max(1))
            .collect();
        sample.sort_unstable_by(f32::total_cmp);
        // The span from the 5th to the 95th percentile, which a few extreme values do not move.
        let middle = sample.get(sample.len() * 19 / 20)? - sample[sample.len() / 20];
        if middle > 0.0 && middle < 0.1 * (most - least) {
            Some(
                "A few extreme values make everyone else look alike. If they stand for “unknown”, \
                 blank them",
            )
        } else {
            (!self.min_max && least > 0.0 && most - least < SQUEEZED * most).then_some(
                "It lies far from zero, so everyone looks alike. Scale it from its least value",
            )
        }
    }

    /// The distinct numbers in order, if they are few enough to be levels.
    pub(super) fn distinct(&self, most: usize) -> Option<Vec<f32>> {
        let mut distinct: Vec<f32> = Vec::new();
        for value in self.known() {
            let place = distinct.partition_point(|&known| known < value);
            if distinct.get(place) != Some(&value) {
                distinct.insert(place, value);
            }
            if distinct.len() > most {
                return None;
            }
        }
        Some(distinct)
    }

    fn level_numbers(&self) -> Option<Vec<f32>> {
        self.levels
            .iter()
            .map(|level| level.parse().ok().filter(|number: &f32| number.is_finite()))
            .collect()
    }

    /// Whether the values allow that kind.
    pub fn can_be(&self, kind: AttributeKind) -> bool {
        let levels = || {
            if self.levels.is_empty() {
                self.distinct(MOST_LEVELS).map(|all| all.len())
            } else {
                Some(self.levels.len())
            }
        };
        match kind {
            AttributeKind::Ignored => true,
            _ if self.known().next().is_none() => false,
            // A column of numbers has no levels, and so passes.
            AttributeKind::Number => self.level_numbers().is_some(),
            AttributeKind::TwoValued => levels() == Some(2),
            AttributeKind::Ordered | AttributeKind::Unordered => levels().is_some(),
        }
    }

    /// Returns whether the values allow that kind.
    pub fn set_kind(&mut self, kind: AttributeKind) -> bool {
        if !self.can_be(kind) {
            return false;
        }
        if kind == AttributeKind::Number {
            if let Some(numbers) = self.level_numbers().filter(|numbers| !numbers.is_empty()) {
                self.recode(|level| numbers[level as usize]);
                self.levels.clear();
            }
        } else if kind != AttributeKind::Ignored && self.levels.is_empty() {
            let numbers = self.distinct(MOST_LEVELS).unwrap_or_default();
            self.recode(|value| numbers.partition_point(|&known| known < value) as f32);
            self.levels = numbers.iter().map(f32::to_string).collect();
        }
        self.kind = kind;
        true
    }

    /// Puts the levels in a new order: `order` lists their present positions, lowest first.
    pub fn reorder(&mut self, order: &[usize]) {
        let mut moved_to = vec![0.0; order.len()];
        for (new, &old) in order.iter().enumerate() {
            moved_to[old] = new as f32;
        }
        self.recode(|level| moved_to[level as usize]);
        self.levels = order.iter().map(|&old| self.levels[old].clone()).collect();
    }

    fn recode(&mut self, new: impl Fn(f32) -> f32) {
        self.values = Arc::new(Values(
            self.values
                .0
                .iter()
                .map(|&value| if value.is_nan() { value } else { new(value) })
                .collect(),
        ));
    }

    pub(super) fn is_sound(&self, users: usize) -> bool {
        let has_levels = !self.levels.is_empty();
        let in_range = |value: f32| {
            if has_levels {
                (0.0..self.levels.len() as f32).contains(&value)
            } else {
                value.is_finite()
            }
        };
        self.known().all(in_range)
            && (self.kind == AttributeKind::Ignored
                || (self.values.0.len() == users
                    && has_levels == (self.kind != AttributeKind::Number)))
    }
}
