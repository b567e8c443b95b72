//! What kind of column a list of cells is.
//!
//! A column is numbers, or else dates, if nine in ten of its known cells read that way; the others
//! count as missing. Years and dates become ages, since a year divided by the latest one is near 1
//! for everybody. Any other column is levels, which are ordered only if they are bands or words of
//! one known scale. Constants, ids and free text are ignored, with a note that says why.
//!
//! These rules are this project's own. They are guesses, which [`Attribute::set_kind`] and
//! [`Attribute::reorder`] let the analyst correct.

use std::sync::Arc;

use super::attribute::{Attribute, AttributeKind, MOST_LEVELS, Values};
use super::levels::Levels;
use crate::base::wording::same_letters;

/// Words that everyone orders the same way. A column is ordered only if one list has all its levels.
const SCALES: [&[&str]; 9] = [
    &[
        "none",
        "very low",
        "low",
        "lower",
        "medium",
        "mid",
        "middle",
        "moderate",
        "average",
        "high",
        "upper",
        "very high",
    ],
    &["xs", "s", "small", "m", "medium", "l", "large", "xl", "xxl"],
    &[
        "never",
        "rarely",
        "seldom",
        "occasionally",
        "sometimes",
        "often",
        "frequently",
        "usually",
        "always",
    ],
    &["never", "yearly", "monthly", "weekly", "daily"],
    &[
        "very poor",
        "poor",
        "bad",
        "fair",
        "average",
        "good",
        "very good",
        "excellent",
    ],
    &[
        "strongly disagree",
        "disagree",
        "neutral",
        "agree",
        "strongly agree",
    ],
    &[
        "none",
        "primary",
        "secondary",
        "high school",
        "college",
        "bachelor",
        "master",
        "doctorate",
        "phd",
    ],
    &[
        "child",
        "teen",
        "young",
        "young adult",
        "adult",
        "middle-aged",
        "senior",
        "old",
    ],
    &["bronze", "silver", "gold", "platinum"],
];

/// Whether a cell is empty, or one of the usual marks for no value, such as `?`, `n/a` or `#DIV/0!`.
pub fn is_missing(cell: &str) -> bool {
    const ERRORS: [&str; 7] = [
        "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!", "#ERROR!",
    ];
    (cell.starts_with('#') && ERRORS.contains(&cell))
        || cell.len() <= 4
            && ["", "?", "-", "na", "n/a", "#n/a", "null", "nan"]
                .iter()
                .any(|word| cell.eq_ignore_ascii_case(word))
}

impl Attribute {
    /// Guesses a column's kind and reads its values. `number` reads a cell in the table's own
    /// notation. Years and dates count back from `this_year`.
    pub fn infer<'a>(
        name: &str,
        cells: impl Iterator<Item = &'a str> + Clone,
        number: impl Fn(&str) -> Option<f64>,
        this_year: i16,
    ) -> Self {
        let mut column = Self {
            name: name.to_owned(),
            kind: AttributeKind::Number,
            values: Arc::default(),
            levels: Vec::new(),
            header: None,
            min_max: false,
            note: None,
            unread: 0,
            mended: Vec::new(),
        };
        let known = cells.clone().filter(|cell| !is_missing(cell)).count();
        let read = |parse: &dyn Fn(&str) -> Option<f64>| {
            let values = Values(
                cells
                    .clone()
                    .map(|cell| {
                        // Values are kept as `f32`, where a huge one would become infinite.
                        parse(cell)
                            .filter(|value| value.abs() < 1e30)
                            .map_or(f32::NAN, |value| value as f32)
                    })
                    .collect(),
            );
            let unread =
                known.saturating_sub(values.0.iter().filter(|value| !value.is_nan()).count());
            (unread * 10 <= known).then_some((values, unread))
        };
        let Some((values, unread)) = read(&number).or_else(|| read(&year_of_date)) else {
            return column.with_levels(cells);
        };
        column.values = Arc::new(values);
        column.unread = unread;
        column.years_to_ages(this_year);
        match column.distinct(2).map(|distinct| distinct.len()) {
            Some(0 | 1) => column.ignored("the same for everyone"),
            Some(_) => {
                column.set_kind(AttributeKind::TwoValued);
                column
            }
            None if is_id(name) => column.ignored("an id"),
            None => {
                // Dividing by the maximum would put negative numbers outside [0, 1].
                column.min_max = column.range()[0] < 0.0;
                column
            }
        }
    }

    fn ignored(self, why: &str) -> Self {
        Self {
            kind: AttributeKind::Ignored,
            note: Some(why.to_owned()),
            ..self
        }
    }

    fn years_to_ages(&mut self, this_year: i16) {
        let is_year =
            |value: f32| value.fract() == 0.0 && (1890.0..=f32::from(this_year)).contains(&value);
        let known = self.known().count();
        let years = self.known().filter(|&value| is_year(value)).count();
        if years > 0 && (known - years) * 10 <= known {
            let age = |&year: &f32| {
                if is_year(year) {
                    f32::from(this_year) - year
                } else {
                    f32::NAN
                }
            };
            self.values = Arc::new(Values(self.values.0.iter().map(age).collect()));
            self.unread += known - years;
            self.note = Some(format!("“{}” as years before {this_year}", self.name));
            let name = self.header.insert(self.name.clone()).to_lowercase();
            let of_birth = ["birth", "born", "dob", "yob"]
                .iter()
                .any(|word| name.contains(word));
            self.name = if of_birth {
                "age".to_owned()
            } else {
                format!("years since {}", self.name)
            };
        }
    }

    fn with_levels<'a>(mut self, cells: impl Iterator<Item = &'a str> + Clone) -> Self {
        let Some(levels) = Levels::of(cells.clone().filter(|cell| !is_missing(cell))) else {
            return self.ignored(&format!(
                "free text, with more than {MOST_LEVELS} different values"
            ));
        };
        self.values = Arc::new(Values(
            cells
                .map(|cell| levels.number(cell).map_or(f32::NAN, |level| level as f32))
                .collect(),
        ));
        self.mended = levels.mended();
        self.levels = levels.names();
        let order = natural_order(&self.levels);
        if let Some(order) = &order {
            self.reorder(order);
        }
        self.kind = match self.levels.len() {
            0 | 1 => return self.ignored("the same for everyone"),
            _ if self.levels.iter().all(|level| is_short_date(level)) => {
                return self.ignored("dates whose years have only two digits");
            }
            2 => AttributeKind::TwoValued,
            _ if order.is_some() => AttributeKind::Ordered,
            _ => AttributeKind::Unordered,
        };
        self
    }
}

fn is_id(name: &str) -> bool {
    let name = name.to_lowercase();
    ["id", "zip", "zipcode", "postcode", "phone"]
        .iter()
        .any(|word| name.split(['_', ' ']).next_back() == Some(word))
}

fn is_short_date(cell: &str) -> bool {
    cell.split(['-', '/', '.'])
        .map(|part| part.len() <= 2 && part.parse::<u8>().is_ok())
        .eq([true; 3])
}

/// The year of `1989-04-30`, `30.4.1989` or `4/30/1989`. The order of day and month does not matter.
fn year_of_date(cell: &str) -> Option<f64> {
    let parts: Vec<&str> = cell
        .split(['-', '/', '.', ' ', 'T', ','])
        .filter(|part| !part.is_empty())
        .take(3)
        .collect();
    let year = [parts.first()?, parts.get(2)?]
        .into_iter()
        .find(|part| part.len() == 4)?;
    year.parse::<u16>()
        .ok()
        .filter(|year| (1890..2200).contains(year))
        .map(f64::from)
}

/// The order of levels that are all words of one scale, or all bands such as `18-24` and `65+`.
fn natural_order(levels: &[String]) -> Option<Vec<usize>> {
    let on_scale = |scale: &&[&str]| -> Option<Vec<u64>> {
        levels
            .iter()
            .map(|level| {
                scale
                    .iter()
                    .position(|word| same_letters(word, &level.replace('_', " ")))
                    .map(|place| place as u64)
            })
            .collect()
    };
    let band_start = |level: &String| {
        let from_digits = level.trim_start_matches(['<', '>', '$', '€', '£', ' ']);
        let digits: String = from_digits
            .chars()
            .take_while(|c| c.is_ascii_digit() || *c == ',')
            .filter(char::is_ascii_digit)
            .collect();
        let is_band = level.contains(['-', '–', '+', '<', '>']);
        if !is_band {
            return None;
        }
        let start: u32 = digits.parse().ok()?;
        // Doubled to make room for `<18` just before `18-24`.
        Some(2 * u64::from(start) + u64::from(!level.starts_with('<')))
    };
    let ranks = SCALES
        .iter()
        .find_map(on_scale)
        .or_else(|| levels.iter().map(band_start).collect())?;
    let mut order: Vec<usize> = (0..levels.len()).collect();
    order.sort_by_key(|&level| ranks[level]);
    Some(order)
}
