//! The bundled typeface, and how wide text is in it.

use std::sync::LazyLock;

use ttf_parser::Face;

use crate::base::wording::{NO_BREAK_SPACE, unbroken};

pub const REGULAR: &[u8] = include_bytes!("../../../assets/fonts/Inter-Regular.ttf");
pub const BOLD: &[u8] = include_bytes!("../../../assets/fonts/Inter-SemiBold.ttf");

static FACES: LazyLock<[Option<Face<'static>>; 2]> =
    LazyLock::new(|| [REGULAR, BOLD].map(|font| Face::parse(font, 0).ok()));

/// In ems, or `None` for a letter that has to come from the system's fonts.
fn advance(letter: char, bold: bool) -> Option<f32> {
    let face = FACES[usize::from(bold)].as_ref()?;
    Some(
        f32::from(face.glyph_hor_advance(face.glyph_index(letter)?)?)
            / f32::from(face.units_per_em()),
    )
}

/// In ems, with a guess for the letters of other fonts: East Asian ones are square, and marks take no room.
fn likely_advance(letter: char, bold: bool) -> f32 {
    advance(letter, bold).unwrap_or_else(|| match letter {
        '\u{1100}'..='\u{11FF}' | '\u{2E80}'.. => 1.0,
        _ if unicode_bidi::bidi_class(letter) == unicode_bidi::BidiClass::NSM => 0.0,
        _ => 0.58,
    })
}

pub fn needs_system_fonts(text: &str) -> bool {
    text.chars()
        .any(|letter| !letter.is_ascii() && advance(letter, false).is_none())
}

pub fn width(text: &str, size: f32, bold: bool) -> f32 {
    size * text
        .chars()
        .map(|letter| likely_advance(letter, bold))
        .sum::<f32>()
}

pub fn fitted(text: &str, size: f32, bold: bool, room: f32) -> String {
    if width(text, size, bold) <= room {
        return text.to_owned();
    }
    // In ems, with one kept back for the ellipsis.
    let mut left = room / size - 1.0;
    let kept = text.chars().take_while(|&letter| {
        left -= likely_advance(letter, bold);
        left >= 0.0
    });
    format!("{}…", kept.collect::<String>().trim_end())
}

/// The text broken into lines that fit `room`.
pub fn wrapped(text: &str, size: f32, room: f32) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in unbroken(text).split_ascii_whitespace() {
        // The no-break spaces have done their work once the text is split.
        let word = &word.replace(NO_BREAK_SPACE, " ");
        match lines
            .last_mut()
            .filter(|line| width(&format!("{line} {word}"), size, false) <= room)
        {
            Some(line) => line.extend([" ", word]),
            None => lines.push(fitted(word, size, false, room)),
        }
    }
    lines
}
