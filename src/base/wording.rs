//! Numbers and lists as people write them.

use unicode_normalization::UnicodeNormalization;
/// `1234567` as "1,234,567".
pub fn grouped(value: usize) -> String {
    group_digits(&value.to_string())
}

fn group_digits(digits: &str) -> String {
    let mut text = String::new();
    for (index, digit) in digits.chars().enumerate() {
        if index > 0 && (digits.len() - index).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// "1 road", "12,340 roads".
pub fn counted(count: usize, noun: &str) -> String {
    match (count, noun.strip_suffix("vertex")) {
        (1, _) => format!("1 {noun}"),
        (_, Some(start)) => format!("{} {start}vertices", grouped(count)),
        _ => format!("{} {noun}s", grouped(count)),
    }
}

/// "3 hours ago".
pub fn ago(age: std::time::Duration) -> String {
    let units = [(86_400, "day"), (3600, "hour"), (60, "minute")];
    match units
        .into_iter()
        .find(|&(seconds, _)| age.as_secs() >= seconds)
    {
        Some((seconds, unit)) => {
            format!("{} ago", counted((age.as_secs() / seconds) as usize, unit))
        }
        None => "a moment ago".to_owned(),
    }
}

/// "12.3 ms". A very short time reads as "<0.1 ms", never as zero.
pub fn brief_time(time: std::time::Duration) -> String {
    match time.as_secs_f64() * 1e3 {
        ..0.1 => "<0.1 ms".to_owned(),
        milliseconds => format!("{milliseconds:.1} ms"),
    }
}

pub fn to_three_digits(value: f64) -> f64 {
    format!("{value:.2e}").parse().unwrap_or(value)
}

/// A number to about four significant digits, whole digits kept, with a true minus sign.
pub fn number(value: impl Into<f64>) -> String {
    let value: f64 = value.into();
    let size = value.abs();
    // Written out, such numbers would be too long to read.
    if size >= 1e15 || (size > 0.0 && size < 1e-6) {
        return format!("{value:.3e}").replace('-', "−");
    }
    // Zero has no logarithm.
    let decimals = if size == 0.0 {
        0
    } else {
        (3 - size.log10().floor() as i32).max(0) as usize
    };
    let digits = format!("{size:.decimals$}");
    let (whole, fraction) = digits.split_once('.').unwrap_or((&digits, ""));
    let fraction = fraction.trim_end_matches('0');
    let sign = if value < 0.0 { "−" } else { "" };
    format!(
        "{sign}{}{}{fraction}",
        group_digits(whole),
        if fraction.is_empty() { "" } else { "." }
    )
}

/// Like [`number`], with a plus sign on what is above zero.
pub fn signed(value: impl Into<f64>) -> String {
    let value: f64 = value.into();
    format!("{}{}", if value > 0.0 { "+" } else { "" }, number(value))
}

/// The largest of 1, 2, 5, 10, 20 and so on that is at most `value`.
pub fn round_below(value: f64) -> f64 {
    let power = 10_f64.powf(value.log10().floor());
    [5.0, 2.0]
        .into_iter()
        .map(|step| step * power)
        .find(|&round| round <= value)
        .unwrap_or(power)
}

/// The nearest number that is easy to say: 1 to 6 or 8, or 15, times a power of ten.
pub fn round_nearby(value: f64) -> f64 {
    let power = 10_f64.powf(value.log10().floor());
    let steps = [1.0, 1.5, 2.0, 3.0, 4.0, 5.0, 6.0, 8.0, 10.0].map(|step| step * power);
    steps
        .into_iter()
        .min_by(|a, b| (a - value).abs().total_cmp(&(b - value).abs()))
        .unwrap_or(value)
}

/// "a", "a and b", "a, b and c".
pub fn listed(items: &[String]) -> String {
    match items {
        [start @ .., last] if !start.is_empty() => format!("{} and {last}", start.join(", ")),
        _ => items.concat(),
    }
}

/// The first few items, and how many more there are.
pub fn some_of<T: ToString>(items: impl IntoIterator<Item = T>) -> String {
    let mut items = items.into_iter();
    let shown: Vec<String> = items
        .by_ref()
        .take(20)
        .map(|item| shortened(&item.to_string(), 40))
        .collect();
    // Commas inside the items would blur where each one ends.
    let separator = if shown.iter().any(|item| item.contains(", ")) {
        "; "
    } else {
        ", "
    };
    match items.count() {
        0 => shown.join(separator),
        more => format!("{} and {} more", shown.join(separator), grouped(more)),
    }
}

/// `text` on one line of at most `most` characters.
pub fn shortened(text: &str, most: usize) -> String {
    let plain = text.chars().map(|c| if c.is_control() { ' ' } else { c });
    if text.chars().nth(most).is_none() {
        plain.collect()
    } else {
        plain.take(most.saturating_sub(1)).chain(['…']).collect()
    }
}

pub fn first_sentence(text: &str) -> &str {
    text.split_inclusive(". ").next().unwrap_or(text).trim_end()
}

/// An OpenStreetMap value or a column name as words: `fast_food` becomes "Fast food".
pub fn humanised(tag: &str) -> String {
    if ["atm", "bbq", "hifi", "diy"].contains(&tag) {
        return tag.to_uppercase();
    }
    let mut letters = tag.chars().map(|c| if c == '_' { ' ' } else { c });
    letters
        .next()
        .into_iter()
        .flat_map(char::to_uppercase)
        .chain(letters)
        .collect()
}

/// A message for the commands, with the flag that does what its last sentence advises.
pub fn with_flag(message: &str, flag: Option<&str>) -> String {
    match flag {
        Some(flag) => format!("{} ({flag}).", message.trim_end_matches('.')),
        None => message.to_owned(),
    }
}

/// Equality that ignores letter case, in any script.
pub fn same_letters(a: &str, b: &str) -> bool {
    a.chars()
        .flat_map(char::to_lowercase)
        .eq(b.chars().flat_map(char::to_lowercase))
}

/// Lower case without accents, so that "cafe" finds "Café".
pub fn folded(text: &str) -> String {
    let plain = |letter| match letter {
        // Unicode counts these as letters of their own, and not as accented ones.
        'ø' => 'o',
        'ł' => 'l',
        'đ' => 'd',
        'ı' => 'i',
        '’' => '\'',
        '_' => ' ',
        other => other,
    };
    let is_accent = |letter: &char| ('\u{300}'..='\u{36f}').contains(letter);
    text.chars()
        .flat_map(char::to_lowercase)
        .nfkd()
        .filter(|letter| !is_accent(letter))
        .map(plain)
        .collect()
}

pub const NO_BREAK_SPACE: char = '\u{a0}';

/// The text with a [`NO_BREAK_SPACE`] between a number and its unit, and around an equals sign.
pub fn unbroken(text: &str) -> String {
    const UNITS: [&str; 6] = ["m", "km", "ft", "mi", "s", "min"];
    let mut words = text.split(' ');
    let mut before = words.next().unwrap_or_default();
    let mut joined = before.to_owned();
    for word in words {
        let is_length = before.ends_with(char::is_numeric)
            && UNITS.contains(&word.trim_end_matches(|letter: char| letter.is_ascii_punctuation()));
        let is_equation = before == "=" || word == "=";
        joined.push(if is_length || is_equation {
            NO_BREAK_SPACE
        } else {
            ' '
        });
        joined += word;
        before = word;
    }
    joined
}

/// The text with its first letter in upper case.
pub fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters
        .next()
        .into_iter()
        .flat_map(char::to_uppercase)
        .chain(letters)
        .collect()
}

/// Whether one of the words of a column's name is among these.
pub fn has_word(name: &str, words: &[&str]) -> bool {
    name.split(|c: char| !c.is_alphabetic())
        .any(|part| words.iter().any(|word| same_letters(word, part)))
}

/// A name that is all in capitals, as a sentence would have it. Any other is left alone.
pub fn in_title_case(text: &str) -> String {
    /// Kinds of route, and directions.
    const CODES: [&str; 10] = ["US", "SR", "NB", "SB", "EB", "WB", "NE", "NW", "SE", "SW"];
    if text.chars().any(char::is_lowercase) {
        return text.to_owned();
    }
    let mut words = Vec::new();
    for word in text.split(' ') {
        // "28TH" is a word, and "A40" or "SR-68" a route's number.
        let is_a_route = word.ends_with(|last: char| last.is_ascii_digit());
        words.push(if is_a_route || CODES.contains(&word) {
            word.to_owned()
        } else {
            capitalised(&word.to_lowercase())
        });
    }
    words.join(" ")
}

#[cfg(test)]
mod tests {
    use super::*;
    #[test]
    fn a_name_in_capitals_keeps_only_its_codes_so() {
        let names = ["28TH ST", "I-15 NB FWY", "SR-68", "200 S", "McLeod Rd"];
        let shown = ["28th St", "I-15 NB Fwy", "SR-68", "200 S", "McLeod Rd"];
        assert_eq!(names.map(in_title_case), shown);
    }

    #[test]
    fn names_are_found_from_a_plain_keyboard() {
        let names = [
            "Café",
            "Cafe\u{301}",
            "Łódź",
            "Plzeň",
            "Phở Đà Nẵng",
            "İstanbul",
            "Søren’s",
            "ＫＦＣ",
        ];
        let typed = [
            "cafe",
            "cafe",
            "lodz",
            "plzen",
            "pho da nang",
            "istanbul",
            "soren's",
            "kfc",
        ];
        assert_eq!(names.map(folded), typed);
    }

    #[test]
    fn a_line_may_not_end_inside_a_length_or_an_equation() {
        let glued = unbroken("It is 203 m, or 2 min. 3 miles of 5 main roads: r = −0.41 in km");
        assert_eq!(
            glued.replace(NO_BREAK_SPACE, "_"),
            "It is 203_m, or 2_min. 3 miles of 5 main roads: r_=_−0.41 in km"
        );
    }

    #[test]
    fn numbers_read_as_people_write_them() {
        let written = [-460.0, 1234567.8, 2.5, 0.012345, 0.0, 999.96].map(number);
        assert_eq!(
            written,
            ["−460", "1,234,568", "2.5", "0.01235", "0", "1,000"]
        );
        assert_eq!(
            [counted(1, "road"), counted(1200, "vertex")],
            ["1 road", "1,200 vertices"]
        );
        assert!(some_of(1..=23).ends_with("19, 20 and 3 more"));
        let ages =
            [59, 60, 7300, 200_000].map(|seconds| ago(std::time::Duration::from_secs(seconds)));
        assert_eq!(
            ages,
            ["a moment ago", "1 minute ago", "2 hours ago", "2 days ago"]
        );
        let times = [30, 12_340].map(|micros| brief_time(std::time::Duration::from_micros(micros)));
        assert_eq!(times, ["<0.1 ms", "12.3 ms"]);
    }
}
