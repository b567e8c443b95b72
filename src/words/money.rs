//! Amounts of money, and other figures whose last digits say nothing.

use crate::answer::Answer;
use crate::base::wording::to_three_digits;
use crate::base::wording::{grouped, has_word, humanised, number};
use crate::engine::towns;

const SIGNS: [(char, &str); 5] = [
    ('$', "usd"),
    ('€', "eur"),
    ('£', "gbp"),
    ('¥', "jpy"),
    ('₹', "inr"),
];
const EURO_COUNTRIES: &str = "AT BE BG CY DE EE ES FI FR GR HR IE IT LT LU LV MC MT NL PT SI SK AD";

/// The sign that a study's money is shown with, if that is known.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Currency(pub Option<char>);

impl Currency {
    /// As the candidates' file writes it, or else that of the map's country.
    pub fn of(answer: &Answer) -> Self {
        let lots = answer.study.data.candidates.iter().take(50);
        let mut costs = lots.flat_map(|(_, lot)| {
            lot.fields
                .iter()
                .filter(|(column, _)| lot.cost.is_some() && lot.amounts.get(column) == lot.cost)
        });
        let written = costs.find_map(|(column, cell)| {
            let is_it = |&&(sign, code): &&(char, &str)| {
                cell.contains(sign) || column.contains(sign) || has_word(column, &[code])
            };
            SIGNS.iter().find(is_it).map(|&(sign, _)| sign)
        });
        Self(written.or_else(|| {
            match towns::country_of(&answer.map.network)? {
                "US" | "PR" | "CA" | "AU" | "NZ" => Some('$'),
                "GB" => Some('£'),
                "JP" => Some('¥'),
                "IN" => Some('₹'),
                other => EURO_COUNTRIES
                    .split(' ')
                    .any(|country| country == other)
                    .then_some('€'),
            }
        }))
    }

    /// A mean of the people's column with this name, to three digits, and with the sign if it is money.
    pub fn show_mean(self, column: &str, mean: f64) -> String {
        let is_money = has_word(column, &["income", "earnings", "wage", "wages", "salary"]);
        if is_money && mean >= 1000.0 && !has_word(column, &["index", "rank", "households"]) {
            self.show(to_three_digits(mean))
        } else {
            roughly(mean)
        }
    }

    /// "$62,000", "$4.60" or "$12.5 million".
    pub fn show(self, amount: f64) -> String {
        let digits = match amount.abs() {
            size if size < 100.0 && size.fract() != 0.0 => format!("{size:.2}"),
            size if size < 1e7 => grouped(size.round() as usize),
            size if size < 1e9 => format!("{:.1} million", size / 1e6),
            size => format!("{:.2} billion", size / 1e9),
        };
        format!(
            "{}{}{digits}",
            if amount < 0.0 { "−" } else { "" },
            self.0.map(String::from).unwrap_or_default()
        )
    }
}

/// To three digits.
fn roughly(value: f64) -> String {
    number(to_three_digits(value))
}

/// What a column's mean is called. A mean of medians is an average, and no median.
pub fn average_of(column: &str) -> String {
    let name = humanised(column).to_lowercase();
    let words: Vec<&str> = name
        .split(' ')
        .filter(|word| !["median", "med", "mean", "avg", "average"].contains(word))
        .collect();
    format!("Average {}", words.join(" ")).trim_end().to_owned()
}
