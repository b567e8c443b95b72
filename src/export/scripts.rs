//! Text in scripts that the bundled typeface lacks.
//!
//! The SVG renderer shapes a line as one script in one font, which garbles any other. So such a line
//! is cut into runs of one font, and each is measured here and placed on its own. It also piles up the
//! glyphs of one syllable, as in Hindi, so a run that has such is drawn here as outlines.

use std::collections::BTreeSet;
use std::fmt::Write;
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use resvg::usvg::fontdb::{Database, ID, Stretch, Style};
use rustc_hash::FxHashMap;

use crate::draw::in_visual_order;
use crate::draw::shapes::text;

/// Listing them is slow, so it is done only when a text needs one.
pub static SYSTEM_FONTS: LazyLock<Arc<Database>> = LazyLock::new(|| {
    let mut fonts = Database::new();
    for font in [text::REGULAR, text::BOLD] {
        fonts.load_font_data(font.to_vec());
    }
    fonts.load_system_fonts();
    Arc::new(fonts)
});

/// Some letters that one font draws.
pub struct Run {
    /// In the order that they are read, or a space.
    pub text: String,
    /// The font's family, unless it is the bundled one.
    pub family: Option<String>,
    /// In ems.
    pub width: f32,
    /// Its glyphs as an SVG path, in ems from the start of its baseline.
    pub outline: String,
    /// A syllable has several glyphs, which the renderer would misplace.
    pub has_clusters: bool,
}

/// A font of bitmaps, as emoji have, counts as lacking the letter: it has no outline to draw.
fn has(font: ID, letter: char) -> bool {
    let look = |data: &[u8], index| {
        ttf_parser::Face::parse(data, index).is_ok_and(|face| {
            let is_in_colour = face.tables().cbdt.is_some() || face.tables().sbix.is_some();
            !is_in_colour && face.glyph_index(letter).is_some()
        })
    };
    SYSTEM_FONTS.with_face_data(font, look).unwrap_or(false)
}

/// An upright sans-serif font of about the right weight, if there is one.
fn font_for(letter: char, is_bold: bool) -> Option<ID> {
    type Choices = FxHashMap<(char, bool), Option<ID>>;
    static FOUND: LazyLock<Mutex<Choices>> = LazyLock::new(Mutex::default);
    let search = || {
        let mut faces: Vec<_> = SYSTEM_FONTS
            .faces()
            .filter(|face| face.style == Style::Normal && face.stretch == Stretch::Normal)
            .collect();
        let weight = if is_bold { 600 } else { 400 };
        faces.sort_by_key(|face| {
            (
                !face.post_script_name.contains("Sans") || face.monospaced,
                face.weight.0.abs_diff(weight),
                !face.post_script_name.starts_with("Noto"),
                &face.post_script_name,
            )
        });
        faces
            .into_iter()
            .map(|face| face.id)
            .find(|&font| has(font, letter))
    };
    *FOUND
        .lock()
        .unwrap_or_else(PoisonError::into_inner)
        .entry((letter, is_bold))
        .or_insert_with(search)
}

/// Writes glyphs as an SVG path.
struct Pen {
    path: String,
    origin: [f32; 2],
    ems_per_unit: f32,
}

impl Pen {
    fn step(&mut self, command: char, points: &[[f32; 2]]) {
        self.path.push(command);
        for [x, y] in points {
            let [x, y] =
                [self.origin[0] + x, -(self.origin[1] + y)].map(|units| units * self.ems_per_unit);
            _ = write!(self.path, "{x:.3} {y:.3} ");
        }
    }
}

impl ttf_parser::OutlineBuilder for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.step('M', &[[x, y]]);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.step('L', &[[x, y]]);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.step('Q', &[[x1, y1], [x, y]]);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.step('C', &[[x1, y1], [x2, y2], [x, y]]);
    }

    fn close(&mut self) {
        self.step('Z', &[]);
    }
}

fn shaped(font: &[u8], index: u32, letters: &str) -> Option<Run> {
    let face = rustybuzz::Face::from_slice(font, index)?;
    let mut buffer = rustybuzz::UnicodeBuffer::new();
    buffer.push_str(letters);
    let glyphs = rustybuzz::shape(&face, &[], buffer);
    let mut pen = Pen {
        path: String::new(),
        origin: [0.0; 2],
        ems_per_unit: (face.units_per_em() as f32).recip(),
    };
    let mut advance = 0;
    for (glyph, at) in glyphs.glyph_infos().iter().zip(glyphs.glyph_positions()) {
        pen.origin = [(advance + at.x_offset) as f32, at.y_offset as f32];
        face.outline_glyph(ttf_parser::GlyphId(glyph.glyph_id as u16), &mut pen);
        advance += at.x_advance;
    }
    let has_clusters = glyphs
        .glyph_infos()
        .windows(2)
        .any(|pair| pair[0].cluster == pair[1].cluster);
    Some(Run {
        text: letters.to_owned(),
        family: None,
        width: advance as f32 * pen.ems_per_unit,
        has_clusters: has_clusters && !pen.path.is_empty(),
        outline: pen.path,
    })
}

/// In one of the system's fonts, or else in the bundled one.
fn run(font: Option<ID>, letters: &str, is_bold: bool) -> Option<Run> {
    let Some(font) = font else {
        return shaped(if is_bold { text::BOLD } else { text::REGULAR }, 0, letters);
    };
    let run = SYSTEM_FONTS.with_face_data(font, |data, index| shaped(data, index, letters))??;
    Some(Run {
        family: Some(SYSTEM_FONTS.face(font)?.families.first()?.0.clone()),
        ..run
    })
}

/// The line's runs from left to right. Among several fonts, a space is a run of its own, since SVG drops one at either end of a text.
pub fn runs(line: &str, is_bold: bool) -> Vec<Run> {
    let is_plain = !text::needs_system_fonts(line);
    let mut pieces: Vec<(Option<ID>, String)> = Vec::new();
    for letter in in_visual_order(line).chars() {
        let last = pieces.last().and_then(|(font, _)| *font);
        let is_joiner = matches!(letter, '\u{200C}' | '\u{200D}');
        let is_foreign = is_joiner || text::needs_system_fonts(letter.encode_utf8(&mut [0; 4]));
        let font = is_foreign
            .then(|| {
                last.filter(|&font| is_joiner || has(font, letter))
                    .or_else(|| font_for(letter, is_bold))
            })
            .flatten();
        match pieces.last_mut().filter(|(own, letters)| {
            *own == font && (is_plain || (letter != ' ' && letters != " "))
        }) {
            Some((_, letters)) => letters.push(letter),
            None => pieces.push((font, letter.into())),
        }
    }
    pieces
        .into_iter()
        .filter_map(|(font, letters)| run(font, &letters, is_bold))
        .collect()
}

/// The letters of some texts that no font on this computer has.
pub fn missing_letters<'a>(texts: impl Iterator<Item = &'a str>) -> BTreeSet<char> {
    let foreign = texts.flat_map(str::chars).filter(|letter| {
        let is_unseen = letter.is_whitespace()
            || matches!(letter, '\u{200B}'..='\u{200F}' | '\u{FE00}'..='\u{FE0F}');
        !is_unseen && text::needs_system_fonts(letter.encode_utf8(&mut [0; 4]))
    });
    foreign
        .collect::<BTreeSet<char>>()
        .into_iter()
        .filter(|&letter| font_for(letter, false).is_none())
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    #[ignore = "needs system fonts"]
    fn hindi_is_drawn_as_wide_as_it_is_shaped() {
        let mut svg =
            crate::export::svg::Svg::new([600, 160], [600.0, 160.0], crate::draw::Colour([255; 4]));
        svg.add([crate::draw::Text::new(
            "किराना",
            [0.0, 80.0],
            100.0,
            crate::draw::Colour([0, 0, 0, 255]),
        )
        .into()]);
        let (_, pixels) = crate::export::render::rasterise(&svg.finish()).unwrap();
        let inked = pixels
            .chunks(4)
            .enumerate()
            .filter(|(_, pixel)| pixel[0] < 128);
        let right = inked.map(|(index, _)| index % 600).max().unwrap() as f32;
        assert!(
            (right - 100.0 * runs("किराना", false)[0].width).abs() < 5.0,
            "{right}"
        );
    }
}
