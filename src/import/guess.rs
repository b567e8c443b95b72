//! The one rule for telling a column by its name: rank the candidates, take the best, and say what is doubtful.

use super::table::{RawTable, names};
use crate::base::wording::{folded, some_of};

/// A column that was taken for something.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Guess {
    pub column: usize,
    /// Why it may be the wrong one, as a sentence.
    pub doubt: Option<String>,
}

/// How well a name fits, from the best to the worst.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    Whole,
    /// It is about the right thing, but perhaps only part of it, or for each unit of something.
    Part,
    /// It could be anything.
    Vague,
}

/// A name's words and numbers. `AskingPrice2024` has three.
pub fn words(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut before = ' ';
    for letter in name.replace('%', " percent ").replace('/', " per ").chars() {
        if letter.is_numeric() != before.is_numeric()
            || (letter.is_uppercase() && before.is_lowercase())
        {
            spaced.push(' ');
        }
        spaced.push(letter);
        before = letter;
    }
    folded(&spaced)
        .split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .map(str::to_owned)
        .collect()
}

pub fn is_among(word: &str, list: &str) -> bool {
    list.split_whitespace().any(|own| own == word)
}

fn has_any(words: &[String], list: &str) -> bool {
    words.iter().any(|word| is_among(word, list))
}

pub fn year_in(text: &str) -> Option<u16> {
    text.parse().ok().filter(|year| (1900..2100).contains(year))
}

/// With one of these, a column is no number to add up.
const RATIOS: &str = "median mean average avg rate share percent pct perc per density dens den size change chg growth rank ratio index sqmi km moe margin dichte";

pub fn is_a_ratio(name: &str) -> bool {
    has_any(&words(name), RATIOS)
}

pub fn holds_numbers(table: &RawTable, column: usize) -> bool {
    let notation = table.notation(Some(column));
    table
        .cells_of(column)
        .filter(|cell| !cell.is_empty())
        .take(200)
        .any(|cell| notation.amount(cell).is_some())
}

/// The best of the columns that `fit`. Of equal fits the newest year wins, and then the largest total.
fn best(
    table: &RawTable,
    what: &str,
    fit: impl Fn(usize) -> Option<(Fit, Option<u16>)>,
) -> Option<Guess> {
    let this_year = jiff::Timestamp::now()
        .to_zoned(jiff::tz::TimeZone::UTC)
        .year() as u16;
    // No year counts as now, and a projection comes after every count.
    let age = |year: Option<u16>| {
        year.map_or(0, |year| {
            if year > this_year {
                year
            } else {
                this_year - year + 1
            }
        })
    };
    let mut ranked: Vec<_> = (0..table.columns.len())
        .filter_map(|column| fit(column).map(|(fit, year)| ((fit, age(year)), column)))
        .collect();
    let rank = ranked.iter().min()?.0;
    ranked.retain(|&(own, _)| own == rank);
    let mut equals: Vec<(usize, f64)> = ranked
        .into_iter()
        .map(|(_, column)| (column, 0.0))
        .collect();
    if equals.len() > 1 {
        for (column, total) in &mut equals {
            *total = table.total_of(*column);
        }
        equals.sort_by(|a, b| b.1.total_cmp(&a.1));
    }
    let (column, total) = equals[0];
    let name = &table.columns[column];
    let others: Vec<_> = equals[1..]
        .iter()
        .filter(|other| other.1 != total)
        .map(|other| format!("“{}”", table.columns[other.0]))
        .collect();
    let doubt = if !others.is_empty() {
        Some(format!(
            "“{name}” was taken for {what}, and it could as well be {}.",
            some_of(others)
        ))
    } else {
        (rank.0 == Fit::Part).then(|| format!("“{name}” was taken for {what}, but by its name it may be only a part of that, or something else."))
    };
    Some(Guess { column, doubt })
}

/// The column that counts people: the total, and the newest.
pub fn people(table: &RawTable) -> Option<Guess> {
    const PLAIN: &str = "total tot totale est estimate estimated count number num no of all sum census resident usual aantal gesamt insgesamt residente acs";
    // The tables of the US Census whose total is all the people.
    const OF_PEOPLE: [&str; 7] = [
        "B01001", "B01003", "B02001", "B03002", "DP05", "S0101", "P1_",
    ];
    let (usual, vague) = names::PEOPLE.split_at(names::PEOPLE.len() - 2);
    let usual: Vec<String> = usual.iter().map(|name| folded(name)).collect();
    let is_people = |word: &str| {
        usual.iter().any(|own| own == word) || is_among(word, "popestimate totpop pers")
    };
    best(table, "the people", |column| {
        let name = &table.columns[column];
        let words = words(name);
        if has_any(&words, RATIOS) || has_any(&words, "date name code id type class") {
            return None;
        }
        let is_eurostats_total = name == "T" && table.column(&["grdid"]).is_some();
        if is_people(&words.concat()) || is_eurostats_total || is_all_jobs(name) {
            return Some((Fit::Whole, None));
        }
        if table.is_labelled_total(column) {
            return Some((
                if OF_PEOPLE.iter().any(|code| name.starts_with(code)) {
                    Fit::Whole
                } else {
                    Fit::Part
                },
                None,
            ));
        }
        if vague.contains(&words.concat().as_str()) {
            return Some((Fit::Vague, None));
        }
        if !words.iter().any(|word| is_people(word)) || !holds_numbers(table, column) {
            return None;
        }
        // The US Census writes the year as in POP20, and its full count as POP100.
        let short_year = name
            .to_lowercase()
            .strip_prefix("pop")
            .and_then(|rest| rest.parse::<u16>().ok())
            .filter(|&year| year <= 30 || year == 100);
        if let Some(year) = short_year {
            return Some((Fit::Whole, (year != 100).then_some(2000 + year)));
        }
        let is_whole = words
            .iter()
            .all(|word| is_people(word) || is_among(word, PLAIN) || year_in(word).is_some());
        Some((
            if is_whole { Fit::Whole } else { Fit::Part },
            words.iter().find_map(|word| year_in(word)),
        ))
    })
}

/// LODES, the US Census's count of jobs, has their total under one of these names.
pub fn is_all_jobs(column: &str) -> bool {
    ["C000", "S000"]
        .iter()
        .any(|name| name.eq_ignore_ascii_case(column))
}

/// The column of a lot's price or rent: for the whole lot, and no term or date of its lease.
pub fn cost(table: &RawTable) -> Option<Guess> {
    const NOT_MONEY: &str = "term length years months type date start end expiry expiration status free review percent change range id";
    const FOR_A_UNIT: &str = "sf psf sqft sq ft foot sqm m qm acre unit";
    const ON_THE_SIDE: &str =
        "cam tax taxes service fit fitout build deposit parking operating previous last original";
    best(table, "the cost", |column| {
        let words = words(&table.columns[column]);
        let is_cost = |word: &String| {
            names::COST.contains(&word.as_str())
                || is_among(word, "rental preis kaufpreis prix precio huur")
        };
        if !words.iter().any(is_cost)
            || has_any(&words, NOT_MONEY)
            || (words.len() > 1 && !holds_numbers(table, column))
        {
            return None;
        }
        let is_part = has_any(&words, FOR_A_UNIT) || has_any(&words, ON_THE_SIDE);
        let is_only_a_lease = !words.iter().any(|word| is_cost(word) && word != "lease");
        Some((
            if is_part {
                Fit::Part
            } else if is_only_a_lease {
                Fit::Vague
            } else {
                Fit::Whole
            },
            words.iter().find_map(|word| year_in(word)),
        ))
    })
}

/// The column that says how much a place matters.
pub fn weight(table: &RawTable) -> Option<Guess> {
    let usual: Vec<String> = names::WEIGHT.iter().map(|name| folded(name)).collect();
    best(table, "the weight", |column| {
        let words = words(&table.columns[column]);
        if !words.iter().any(|word| usual.contains(word)) {
            return None;
        }
        if words.len() == 1 {
            Some((Fit::Whole, None))
        } else {
            holds_numbers(table, column).then_some((Fit::Vague, None))
        }
    })
}
