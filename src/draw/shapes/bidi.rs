//! The order in which text is drawn where it runs from right to left, by Unicode's algorithm (UAX #9).
//!
//! The window's and the figures' shapers each turn one word round, but set the words from left to right.

use std::borrow::Cow;

use unicode_bidi::{BidiClass, ParagraphBidiInfo, bidi_class};

fn is_right_to_left(letter: char) -> bool {
    !letter.is_ascii() && matches!(bidi_class(letter), BidiClass::R | BidiClass::AL)
}

fn mirrored(letter: char) -> char {
    let pairs = [['(', ')'], ['[', ']'], ['<', '>'], ['«', '»']];
    pairs
        .into_iter()
        .find_map(|[open, close]| {
            (letter == open)
                .then_some(close)
                .or((letter == close).then_some(open))
        })
        .unwrap_or(letter)
}

/// A line with its words and signs as they stand from left to right. Each word keeps the order of its letters.
pub fn in_visual_order(line: &str) -> Cow<'_, str> {
    if !line.chars().any(is_right_to_left) {
        return line.into();
    }
    // A line of an English sentence may begin with an Arabic name, so the first letter does not decide.
    let count = |is_rtl| {
        line.chars()
            .filter(|&letter| letter.is_alphabetic() && is_right_to_left(letter) == is_rtl)
            .count()
    };
    let level = (2 * count(false) > count(true)).then(unicode_bidi::Level::ltr);
    let paragraph = ParagraphBidiInfo::new(line, level);
    let (levels, runs) = paragraph.visual_runs(0..line.len());
    let in_order = |run: std::ops::Range<usize>| {
        if levels[run.start].is_ltr() {
            return line[run].to_owned();
        }
        let letters: Vec<char> = line[run].chars().collect();
        let is_in_word = |letter: char| {
            is_right_to_left(letter) || matches!(bidi_class(letter), BidiClass::NSM | BidiClass::BN)
        };
        letters
            // A word moves as one piece, since the shaper reverses its letters itself.
            .chunk_by(|&a, &b| is_in_word(a) && is_in_word(b))
            .rev()
            .flatten()
            .map(|&letter| mirrored(letter))
            .collect()
    };
    runs.into_iter().map(in_order).collect::<String>().into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn hebrew_words_stand_from_right_to_left_and_all_else_stays() {
        assert_eq!(
            in_visual_order("Near שלום עולם 3 km"),
            "Near 3 עולם שלום km"
        );
        assert_eq!(in_visual_order("שלום (עולם)"), "(עולם) שלום");
        assert_eq!(
            in_visual_order("שלום עולם, is 5 km away."),
            "עולם שלום, is 5 km away."
        );
        assert_eq!(in_visual_order("Delhi दिल्ली (2)"), "Delhi दिल्ली (2)");
    }
}
