//! CSV and its relatives.

use super::header::known_names;
use super::{Fault, HEAD_ROWS, Notation, RawTable, TableBuilder};
use crate::base::progress::Progress;

fn reader(text: &str, delimiter: u8) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter)
        .from_reader(text.as_bytes())
}

/// The separator that uncovers the most known column names, or else the most rows of one width.
fn sniff(text: &str) -> u8 {
    let merit = |&delimiter: &u8| {
        let start = &text[..text.floor_char_boundary(1 << 20)];
        let rows: Vec<Vec<String>> = reader(start, delimiter)
            .records()
            .flatten()
            .take(HEAD_ROWS)
            .map(|row| row.iter().map(str::to_owned).collect())
            .collect();
        let wide = || rows.iter().filter(|row| row.len() > 1);
        let alike = wide()
            .map(|row| wide().filter(|other| other.len() == row.len()).count())
            .max();
        (wide().map(|row| known_names(row)).max(), alike)
    };
    // A tie goes to the later one.
    [b'|', b',', b';', b'\t']
        .into_iter()
        .max_by_key(merit)
        .filter(|best| merit(best).1.is_some())
        .unwrap_or(b',')
}

pub fn read_delimited(text: &str, progress: &Progress) -> Result<RawTable, Fault> {
    let first_line = text.split(['\r', '\n']).next().unwrap_or("");
    // Excel lets a first line such as "sep=;" name the separator.
    let stated = first_line
        .trim_matches('"')
        .to_lowercase()
        .strip_prefix("sep=")
        .and_then(|rest| rest.bytes().next())
        .filter(u8::is_ascii);
    let text = if stated.is_some() {
        &text[first_line.len()..]
    } else {
        text
    };
    let delimiter = stated.unwrap_or_else(|| sniff(text));
    let text = without_space_before_quotes(
        text.trim_end_matches(['\u{1A}', '\0']),
        char::from(delimiter),
    );

    let mut reader = reader(&text, delimiter);
    let mut record = csv::StringRecord::new();
    let mut builder = TableBuilder::default();
    let mut line = 1;
    let mut counted_to = 0;
    let mut width = 0;
    while reader
        .read_record(&mut record)
        .map_err(|why| Fault::damaged("CSV", why))?
    {
        // The reader's own count misses lone carriage returns, and the blank lines that it skips.
        let from = record
            .position()
            .map_or(0, |position| position.byte() as usize);
        let start = from
            + text.as_bytes()[from..]
                .iter()
                .take_while(|byte| matches!(byte, b'\r' | b'\n'))
                .count();
        let bytes = text.as_bytes();
        line += (counted_to..start)
            .filter(|&at| {
                bytes[at] == b'\n' || (bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'))
            })
            .count();
        counted_to = start;

        let raw = &text[start..(reader.position().byte() as usize).max(start)];
        // A cell may span lines, but with an odd quote or too few cells that is a slip.
        if record.as_slice().contains(['\n', '\r'])
            && (raw.matches('"').count() % 2 == 1 || record.len() < width)
        {
            return Err(Fault::new(
                "a quote opens here and is never closed, which would swallow the rows below",
            )
            .at(format!("row {line}")));
        }
        width = record.len();
        builder.add(line, record.iter().enumerate())?;
        if line % 4096 == 0 {
            progress.check()?;
        }
    }
    // Spreadsheets separate by semicolons where the comma is the decimal mark.
    builder.finish(if delimiter == b';' {
        Notation::Comma
    } else {
        Notation::Point
    })
}

/// People type `a, "b, c"`, and a CSV reader takes that quote for part of the cell.
fn without_space_before_quotes(text: &str, delimiter: char) -> std::borrow::Cow<'_, str> {
    if !text.contains(&format!("{delimiter} \"")) {
        return text.into();
    }
    let pieces: Vec<&str> = text.split('"').collect();
    let tidy = |(index, piece): (usize, &&'_ str)| {
        // Cut at its quotes, a text has what lies outside them in the even pieces.
        let is_outside = index % 2 == 0 && index + 1 < pieces.len();
        let trimmed = piece.trim_end_matches(' ');
        if is_outside && trimmed.ends_with([delimiter, '\n']) {
            trimmed.to_owned()
        } else {
            (*piece).to_owned()
        }
    };
    pieces
        .iter()
        .enumerate()
        .map(tidy)
        .collect::<Vec<_>>()
        .join("\"")
        .into()
}
