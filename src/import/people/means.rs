//! The columns of a people file that cannot be added up, such as income, age and rates.

use crate::engine::market::Mean;
use crate::import::guess::{self, is_among};
use crate::import::table::RawTable;

const MEAN_WORDS: &str = "income age rate median med mean avg average pct percent share einkommen alter revenu renda ingreso";

/// The `chosen` columns, or with no choice those that look like means.
pub fn read(table: &RawTable, main: Option<usize>, chosen: Option<&[usize]>) -> Vec<Mean> {
    let looks_so = |&column: &usize| {
        let name = &table.columns[column];
        let words = guess::words(name);
        // `age_0_14` and `income_under_25k` count the people of a class.
        let is_a_class = words.iter().any(|word| {
            word.contains(|c: char| c.is_ascii_digit()) && guess::year_in(word).is_none()
        });
        let is_a_mean = name.contains('%')
            || (words.iter().any(|word| is_among(word, MEAN_WORDS))
                && (!is_a_class || guess::is_a_ratio(name)));
        Some(column) != main && is_a_mean && guess::holds_numbers(table, column)
    };
    let columns = chosen.map_or_else(
        || (0..table.columns.len()).filter(looks_so).collect(),
        <[_]>::to_vec,
    );
    let mean = |column: usize| {
        let amounts = table.amounts(Some(column), &mut Vec::new());
        Mean {
            name: table.columns[column].clone(),
            values: amounts
                .into_iter()
                .map(|amount| amount.filter(|&amount| !is_withheld(amount)))
                .collect(),
        }
    };
    columns.into_iter().map(mean).collect()
}

/// Statistical offices write a long run of one digit, as in -666666666. A rate may well be below 0.
fn is_withheld(amount: f64) -> bool {
    amount <= -999.0
}

/// Adds the means of the homes from `first` up to `count`. Where only some files have one, the others' homes have none.
pub fn add(all: &mut Vec<Mean>, [first, count]: [usize; 2], means: Vec<Mean>) {
    for mean in means {
        if all.iter().all(|own| own.name != mean.name) {
            all.push(Mean {
                name: mean.name.clone(),
                values: Vec::new(),
            });
        }
        if let Some(own) = all.iter_mut().find(|own| own.name == mean.name) {
            own.values.resize(first, None);
            own.values.extend(mean.values);
        }
    }
    for mean in all {
        mean.values.resize(count, None);
    }
}
