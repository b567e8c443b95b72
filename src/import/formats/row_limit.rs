//! Refusing a table with too many rows before they are read.

use crate::base::progress::Progress;
use crate::import::columns::Columns;
use crate::import::source::Reading;
use crate::import::table::{HEAD_ROWS, read_delimited};
use crate::import::{Fault, Layer, limits};

/// How many rows show what a table is of.
pub const SAMPLE_ROWS: usize = 200;

/// For a file whose use is not known yet, given its first rows and the number of all. Points that
/// are nobody's check-ins are homes or places, and of those there may be more homes.
pub fn check_by_sample(sample: &Layer, rows: usize, reading: Reading) -> Result<(), Fault> {
    if reading.most_rows.is_some() || rows <= limits::HOMES {
        return Ok(());
    }
    let columns = Columns::guess(&sample.table);
    let are_points = columns.shapes(sample).is_ok_and(|shapes| {
        shapes.iter().any(|shape| !shape.points.is_empty())
            && shapes.iter().all(|shape| shape.lines.is_empty())
    });
    if are_points && columns.user.is_none() {
        return limits::check(rows, limits::HOMES, "points");
    }
    Ok(())
}

/// Goes by the lines of a text. A title and a header are no rows, and a quoted cell may have several lines.
pub fn check_text(text: &str, reading: Reading) -> Result<(), Fault> {
    // Old Mac files end their lines with a carriage return alone.
    let ending = if text.contains('\n') { b'\n' } else { b'\r' };
    let endings = |part: &str| memchr::memchr_iter(ending, part.as_bytes()).count();
    let lines: usize = text.split('"').step_by(2).map(endings).sum();
    let rows = lines.saturating_sub(HEAD_ROWS);
    reading.check_rows(rows)?;
    if rows > limits::HOMES
        && let Some(end) = memchr::memchr_iter(ending, text.as_bytes()).nth(SAMPLE_ROWS)
        && let Ok(table) = read_delimited(&text[..end], &Progress::default())
    {
        let sample = Layer {
            table,
            ..Layer::default()
        };
        check_by_sample(&sample, rows, reading)?;
    }
    Ok(())
}
