//! A number as people and spreadsheets write it.

use unicode_normalization::UnicodeNormalization;

/// Which of the point and the comma separates decimals. The other groups thousands.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Notation {
    #[default]
    Point,
    Comma,
}

impl Notation {
    /// The notation of the first cell that can be read only one way. `1,234` shows nothing.
    pub fn shown_by<'a>(cells: impl Iterator<Item = &'a str>) -> Option<Self> {
        cells.take(10_000).find_map(|cell| {
            match [Self::Point, Self::Comma].map(|notation| notation.number(cell).is_some()) {
                [true, false] => Some(Self::Point),
                [false, true] => Some(Self::Comma),
                _ => None,
            }
        })
    }

    /// A number that may also be shortened, as in `$1.2M`, or bracketed for being unsure, as in `(70.3)`.
    pub fn amount(self, cell: &str) -> Option<f64> {
        const SHORT: [(&str, f64); 8] = [
            ("k", 1e3),
            ("K", 1e3),
            ("MM", 1e6),
            ("M", 1e6),
            ("m", 1e6),
            ("million", 1e6),
            ("Million", 1e6),
            ("Mio.", 1e6),
        ];
        let cell = cell
            .strip_prefix('(')
            .and_then(|rest| rest.strip_suffix(')'))
            .unwrap_or(cell);
        self.number(cell).or_else(|| {
            SHORT.iter().find_map(|(short, size)| {
                let digits = cell.strip_suffix(short)?.trim_end();
                Some(self.number(digits).or_else(|| typed_number(digits))? * size)
            })
        })
    }

    pub fn number(self, cell: &str) -> Option<f64> {
        let finite = |text: &str| text.parse().ok().filter(|number: &f64| number.is_finite());
        if let Some(number) = finite(cell)
            && (self == Self::Point || !cell.contains('.'))
        {
            return Some(number);
        }
        if !cell.contains(char::is_numeric) {
            return None;
        }
        let (decimal, thousands) = if self == Self::Point {
            ('.', ',')
        } else {
            (',', '.')
        };
        let is_dressing = |c: char| c.is_whitespace() || "'’$€£¥%₹₩₽₺₪₫₱₴฿円元원".contains(c);
        // NFKC turns full-width digits and no-break spaces into plain ones.
        let plain: String = cell.nfkc().collect();
        // A rent may be written as "1,200/month".
        let per_period = plain
            .rsplit_once('/')
            .filter(|(_, period)| period.trim_start().starts_with(char::is_alphabetic));
        let cell = without_currency(per_period.map_or(&plain, |(amount, _)| amount.trim_end()));
        let bare: String = cell
            .chars()
            .filter(|&c| !is_dressing(c))
            .map(|c| if c == '−' { '-' } else { c })
            .collect();
        let (whole, fraction) = bare.split_once(decimal).unwrap_or((&bare, ""));
        // Spaces and apostrophes must group properly too, or "12 34" would read as 1234.
        let spaced = cell
            .trim_matches(is_dressing)
            .split(decimal)
            .next()
            .unwrap_or("")
            .replace(is_dressing, "_");
        if (whole.contains(thousands) && !is_grouped(whole, thousands))
            || (spaced.contains('_')
                && !is_grouped(&spaced.replace("-_", "").replace('−', ""), '_'))
        {
            return None;
        }
        let number = finite(&format!(
            "{}{}{fraction}",
            whole.replace(thousands, ""),
            if fraction.is_empty() { "" } else { "." }
        ))?;
        Some(if cell.ends_with('%') {
            number / 100.0
        } else {
            number
        })
    }
}

fn is_grouped(whole: &str, separator: char) -> bool {
    let groups: Vec<&str> = whole
        .trim_start_matches(['-', '+'])
        .split(separator)
        .collect();
    let is_first = |first: &str| (1..=3).contains(&first.len()) && !first.starts_with('0');
    match groups[..] {
        // India groups all but the last three digits in twos.
        [first, ref middle @ .., last] => {
            is_first(first)
                && last.len() == 3
                && [3, 2]
                    .iter()
                    .any(|&size| middle.iter().all(|group| group.len() == size))
        }
        [only] => is_first(only),
        [] => false,
    }
}

/// An amount without the currency's code or short name before it or after it.
fn without_currency(cell: &str) -> &str {
    const NAMES: [&str; 26] = [
        "USD", "EUR", "GBP", "CHF", "JPY", "CNY", "CAD", "AUD", "NZD", "INR", "BRL", "MXN", "SEK",
        "NOK", "DKK", "PLN", "CZK", "US$", "R$", "A$", "C$", "Fr.", "Rs.", "kr", "zł", "Kč",
    ];
    NAMES
        .iter()
        .find_map(|name| cell.strip_prefix(name).or_else(|| cell.strip_suffix(name)))
        .map_or(cell, str::trim)
}

/// A number with nothing around it to show its notation: `3,500` has thousands, and `3,5` a decimal.
pub fn typed_number(text: &str) -> Option<f64> {
    Notation::Point
        .number(text)
        .or_else(|| Notation::Comma.number(text))
}
