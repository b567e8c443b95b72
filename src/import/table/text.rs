//! Bytes to text, in whatever encoding they were saved.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::base::wording::counted;
use crate::study::{Warning, WarningKind};

/// An encoding that the user has named.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct TextEncoding(pub(in crate::import) &'static Encoding);

impl TextEncoding {
    /// Those that a list offers, by the name of each and by who uses it.
    pub const USUAL: [(&str, &str); 14] = [
        ("utf-8", "Unicode"),
        ("windows-1252", "Western"),
        ("macintosh", "Mac Roman"),
        ("windows-1250", "Central European"),
        ("windows-1251", "Cyrillic"),
        ("windows-1253", "Greek"),
        ("windows-1254", "Turkish"),
        ("windows-1255", "Hebrew"),
        ("windows-1256", "Arabic"),
        ("windows-874", "Thai"),
        ("gbk", "Simplified Chinese"),
        ("big5", "Traditional Chinese"),
        ("shift_jis", "Japanese"),
        ("euc-kr", "Korean"),
    ];

    pub fn name(self) -> &'static str {
        self.0.name()
    }
}

impl std::str::FromStr for TextEncoding {
    type Err = &'static str;

    /// The web's names, Python's, and Windows's code page numbers.
    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let name = name.trim().to_lowercase();
        let plain = name.replace(['-', '_', ' '], "");
        let label = match plain.trim_start_matches("ansi").trim_start_matches("cp") {
            "65001" | "utf8sig" => "utf-8".to_owned(),
            "936" => "gbk".to_owned(),
            "932" => "shift_jis".to_owned(),
            "949" | "euckr" => "euc-kr".to_owned(),
            "950" => "big5".to_owned(),
            "macroman" | "10000" => "macintosh".to_owned(),
            number if number.starts_with("8859") => format!("iso{number}"),
            number if number.starts_with("125") || number == "874" => format!("windows-{number}"),
            _ => name.clone(),
        };
        let labels = [label, name.replace('_', "-"), plain];
        labels
            .iter()
            .find_map(|label| Encoding::for_label_no_replacement(label.as_bytes()))
            .map(Self)
            .ok_or("expected an encoding, such as utf-8, windows-1252, macintosh, shift_jis or gbk")
    }
}

/// Like [`decode`], unless the user has `chosen`. It notes a guess, and counts what could not be read.
pub fn decode_table(
    bytes: Vec<u8>,
    chosen: Option<TextEncoding>,
    notes: &mut Vec<Warning>,
) -> String {
    let is_plain = || {
        Encoding::for_bom(&bytes).is_some()
            || bytes.iter().take(400).filter(|&&byte| byte == 0).count() > 3
            || declared(&bytes).is_some()
            || str::from_utf8(&bytes).is_ok()
    };
    let Some(encoding) = chosen
        .map(|chosen| chosen.0)
        .or_else(|| (!is_plain()).then(|| guess_encoding(&bytes)))
    else {
        return decode(bytes);
    };
    let (text, encoding, has_errors) = encoding.decode(&bytes);
    if chosen.is_none() && encoding != UTF_8 {
        let message = format!(
            "Its text was read as {}, which is a guess. If names look wrong, choose another \
             encoding.",
            encoding.name()
        );
        notes.push(Warning::new(WarningKind::GuessedEncoding, message).flag("--encoding NAME"));
    }
    if has_errors {
        let count = counted(text.matches('\u{FFFD}').count(), "character");
        let message = format!(
            "Replaced with “\u{FFFD}” for being no valid {}: {count}. Another encoding may read \
             them.",
            encoding.name()
        );
        notes.push(Warning::new(WarningKind::GuessedEncoding, message).flag("--encoding NAME"));
    }
    text.into_owned()
}

/// Mac Roman keeps its small accented letters where Windows has quotes, capitals and nothing at all.
fn is_mac_roman(bytes: &[u8]) -> bool {
    let is_accent_in_a_word = |pair: &[u8]| {
        matches!(pair[1], 0x87..=0x8A | 0x8C..=0x90 | 0x9F) && pair[0].is_ascii_lowercase()
    };
    bytes
        .iter()
        .all(|&byte| byte <= 0xD5 && !(0xC0..0xC7).contains(&byte))
        && bytes.windows(2).any(is_accent_in_a_word)
}

/// By the byte-order mark, then by what an XML header declares, then by the bytes themselves.
pub fn decode(bytes: Vec<u8>) -> String {
    let start = &bytes[..bytes.len().min(400)];
    let zeros = |first: usize| {
        start
            .iter()
            .skip(first)
            .step_by(2)
            .filter(|&&byte| byte == 0)
            .count()
    };
    let encoding = match Encoding::for_bom(&bytes) {
        Some((marked, _)) => marked,
        // With no mark, UTF-16 shows by the zero in every other byte of Latin text.
        None if zeros(1) * 4 > start.len() && zeros(0) == 0 => UTF_16LE,
        None if zeros(0) * 4 > start.len() && zeros(1) == 0 => UTF_16BE,
        None => match String::from_utf8(bytes) {
            Ok(text) => return text,
            Err(error) => {
                let bytes = error.as_bytes();
                return declared(bytes)
                    .unwrap_or_else(|| guess_encoding(bytes))
                    .decode(bytes)
                    .0
                    .into_owned();
            }
        },
    };
    encoding
        .decode(&bytes)
        .0
        .trim_start_matches('\u{FEFF}')
        .to_owned()
}

fn declared(bytes: &[u8]) -> Option<&'static Encoding> {
    let start =
        String::from_utf8_lossy(&bytes.strip_prefix(b"<?xml")?[..(bytes.len() - 5).min(100)]);
    Encoding::for_label(
        start
            .split("encoding=")
            .nth(1)?
            .split(['"', '\''])
            .nth(1)?
            .as_bytes(),
    )
    // The bytes are no valid UTF-8, nor UTF-16 if the header reads as ASCII, whatever it says.
    .filter(|&encoding| encoding.output_encoding() != UTF_8)
}

pub fn guess_encoding(bytes: &[u8]) -> &'static Encoding {
    let valid = bytes
        .utf8_chunks()
        .map(|chunk| chunk.valid().chars().filter(|c| !c.is_ascii()).count())
        .sum::<usize>();
    let invalid = bytes
        .utf8_chunks()
        .filter(|chunk| !chunk.invalid().is_empty())
        .count();
    // Other encodings seldom make valid UTF-8 by chance, so this is UTF-8 with some damage.
    if valid >= 5 * invalid {
        return UTF_8;
    }
    // ASCII tells the detector nothing, so the sample starts near the first other byte.
    let first = bytes
        .iter()
        .position(|byte| !byte.is_ascii())
        .unwrap_or(0)
        .saturating_sub(100);
    let sample = &bytes[first..bytes.len().min(first + 1_000_000)];
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, true);
    // A handful of lone accents is too little to tell the Latin code pages apart, and this is the commonest.
    let lone = !sample
        .windows(3)
        .any(|run| run.iter().all(|byte| !byte.is_ascii()));
    if lone && is_mac_roman(sample) {
        encoding_rs::MACINTOSH
    } else if lone && invalid < 8 {
        WINDOWS_1252
    } else {
        detector.guess(None, Utf8Detection::Deny)
    }
}
