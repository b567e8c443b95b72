//! How ids are matched between files.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

/// An id without what a spreadsheet adds or takes away: `01001`, `1001.0` and `1001` are one id.
pub fn join_key(id: &str) -> Cow<'_, str> {
    let id = id.trim();
    // A Japanese or Chinese keyboard types digits and letters at full width.
    if id.contains(|c| ('\u{FF01}'..='\u{FF5E}').contains(&c)) {
        return Cow::Owned(join_key(&id.nfkc().collect::<String>()).into_owned());
    }
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    // A spreadsheet may write 101 as 1.01E+02.
    if id.contains("E+")
        && let Ok(number) = id.parse::<f64>()
        && number.fract() == 0.0
        && (0.0..1e15).contains(&number)
    {
        return Cow::Owned(number.to_string());
    }
    // Not three zeros: in `1,000` the comma separates thousands.
    let whole = match id.split_once(['.', ',']) {
        Some((whole, "0" | "00")) => whole,
        _ => id,
    };
    if is_digits(whole) {
        let digits = whole.trim_start_matches('0');
        Cow::Borrowed(if digits.is_empty() { "0" } else { digits })
    } else if id.chars().any(char::is_uppercase) {
        Cow::Owned(id.to_lowercase())
    } else {
        Cow::Borrowed(id)
    }
}

/// What the spellings of one name share. Case, accents, spaces and marks are dropped, so that
/// `Bob's Grill®` is `Bobs Grill`. What stands between digits stays, since zone `R-1.5` is not `R-15`.
pub fn name_key(name: &str) -> String {
    let id = join_key(name);
    if !id.contains(char::is_alphabetic) {
        return id.into_owned();
    }
    let plain = super::wording::folded(&id.replace(['®', '™', '©'], "").replace('&', " and "));
    let letters: Vec<char> = plain.chars().collect();
    let is_kept = |index: usize| match letters[index] {
        ' ' | '\'' | '`' | '´' | '‘' | '"' | '.' | ',' | '-' | '–' | '!' => {
            index > 0
                && letters[index - 1].is_ascii_digit()
                && letters.get(index + 1).is_some_and(char::is_ascii_digit)
        }
        _ => true,
    };
    (0..letters.len())
        .filter(|&index| is_kept(index))
        .map(|index| letters[index])
        .collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn ids_survive_a_spreadsheet() {
        let keys = ["01001", "1001.0", " 1001", "000", "U07", "1.5"].map(super::join_key);
        assert_eq!(keys, ["1001", "1001", "1001", "0", "u07", "1.5"]);
    }
}
