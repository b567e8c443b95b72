//! Bytes to text, in whatever encoding they were saved.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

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
    if valid >= 5 * invalid {
        return UTF_8;
    }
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
    if lone && invalid < 8 {
        WINDOWS_1252
    } else {
        detector.guess(None, Utf8Detection::Deny)
    }
}
