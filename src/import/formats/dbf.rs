//! A shapefile's attributes, read as the fixed-width text that they are. The `dbase` crate drops
//! deleted records without saying which, and that would pair every later shape with the wrong row.

use encoding_rs::Encoding;

use crate::import::Fault;
use crate::import::table::{RawTable, TextEncoding, guess_encoding};

/// Fills `table` with the live records, and says for every record whether it is live.
pub fn read(
    bytes: &[u8],
    code_page: Option<&str>,
    table: &mut RawTable,
) -> Result<Vec<bool>, Fault> {
    let cut_short = || Fault::damaged("dBASE", "it is smaller than its header says");
    let header: &[u8; 32] = bytes.first_chunk().ok_or_else(cut_short)?;
    // The header gives the number of records, where they start, and the width of each.
    let count = u32::from_le_bytes([header[4], header[5], header[6], header[7]]) as usize;
    let [start, width] =
        [8, 10].map(|at| usize::from(u16::from_le_bytes([header[at], header[at + 1]])));
    if width == 0 || start < 32 {
        return Err(cut_short());
    }
    let records = bytes
        .get(start..start + count * width)
        .ok_or_else(cut_short)?;

    let encoding = code_page
        .and_then(by_name)
        .or_else(|| by_language_id(header[29]))
        .unwrap_or_else(|| guess_encoding(records));
    let text = |bytes: &[u8]| {
        encoding
            .decode_without_bom_handling(bytes.split(|&byte| byte == 0).next().unwrap_or(bytes))
            .0
            .into_owned()
    };
    // Each field has 32 bytes, with its name in the first 11 and its width at 16. A carriage return
    // ends the list.
    let descriptors = bytes[32..start]
        .chunks_exact(32)
        .take_while(|descriptor| descriptor[0] != b'\r');
    let fields: Vec<(String, usize)> = descriptors
        .map(|descriptor| (text(&descriptor[..11]), usize::from(descriptor[16])))
        .filter(|&(_, size)| size > 0)
        .collect();

    let mut live = Vec::new();
    for record in records.chunks_exact(width) {
        // A record's first byte is a star if it was deleted.
        live.push(record[0] != b'*');
        if record[0] != b'*' {
            table.begin_row(live.len());
            let mut rest = &record[1..];
            for (name, size) in &fields {
                let cell = text(rest.split_off(..*size).ok_or_else(cut_short)?);
                // A missing number is a run of stars.
                table.set(
                    name,
                    if cell.trim().bytes().all(|byte| byte == b'*') {
                        ""
                    } else {
                        &cell
                    },
                )?;
            }
        }
    }
    Ok(live)
}

/// A `.cpg` file holds a name, or a bare Windows code page number.
fn by_name(name: &str) -> Option<&'static Encoding> {
    name.parse::<TextEncoding>().ok().map(|encoding| encoding.0)
}

/// The Western ids are left to detection, because writers stamp them on any text.
fn by_language_id(id: u8) -> Option<&'static Encoding> {
    by_name(match id {
        0x4D | 0x7A => "936",
        0x13 | 0x7B => "932",
        0x4E | 0x79 => "949",
        0x4F | 0x78 => "950",
        0xC8 => "1250",
        0xC9 => "1251",
        0x26 | 0x65 => "866",
        _ => return None,
    })
}
