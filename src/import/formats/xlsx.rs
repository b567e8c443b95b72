//! The sheets of an Excel workbook.

use std::io::Cursor;

use calamine::{DataRef, Reader, Xlsx, XlsxError};

use crate::base::progress::Progress;
use crate::base::wording::{counted, some_of};
use crate::import::limits::Room;
use crate::import::table::{Notation, TableBuilder};
use crate::import::{Fault, Layer, limits};
use crate::study::{Warning, WarningKind};

impl From<XlsxError> for Fault {
    fn from(why: XlsxError) -> Self {
        Self::damaged("xlsx", why)
    }
}

pub fn read(bytes: &[u8], progress: &Progress) -> Result<Vec<Layer>, Fault> {
    let mut workbook = Xlsx::new(Cursor::new(bytes))?;
    let names = workbook.sheet_names();
    limits::check(names.len(), limits::SHEETS, "sheets")?;
    let room = Room::for_file(bytes.len());
    let mut layers = Vec::new();
    for name in names {
        // Cell by cell: one stray cell in a far corner would make a whole range enormous.
        let mut cells = match workbook.worksheet_cells_reader(&name) {
            Err(XlsxError::NotAWorksheet(_)) => continue,
            other => other?,
        };
        let mut builder = TableBuilder::for_grid();
        let mut row = Vec::<(usize, String)>::new();
        let mut number = 0;
        loop {
            let cell = cells.next_cell()?;
            if cell
                .as_ref()
                .is_none_or(|cell| cell.get_position().0 != number)
            {
                progress.check()?;
                let filled = row.iter().map(|(column, text)| (*column, &**text));
                builder.add(number as usize + 1, filled)?;
                row.clear();
            }
            let Some(cell) = cell else { break };
            let text = text(cell.get_value());
            number = cell.get_position().0;
            room.take(text.len() + size_of::<u32>())?;
            if !text.is_empty() {
                row.push((cell.get_position().1 as usize, text));
            }
        }
        // Numbers were turned to text with a point, whatever the workbook's language.
        let table = builder.finish(Notation::Point)?;
        if !table.columns.is_empty() {
            layers.push(Layer {
                name,
                table,
                ..Layer::default()
            });
        }
    }
    if layers.is_empty() {
        Err(Fault::new("all its sheets are empty"))
    } else {
        Ok(layers)
    }
}

/// A warning of the rows that Excel hides in these sheets' XML. A filter may be left on by chance, so they are read.
pub fn hidden_rows<'a>(sheets: impl Iterator<Item = &'a [u8]>) -> Option<Warning> {
    let mut numbers = Vec::new();
    for sheet in sheets.filter(|sheet| memchr::memmem::find(sheet, b" hidden=").is_some()) {
        // A damaged sheet is reported by the reader of its cells.
        _ = super::xml::walk(&String::from_utf8_lossy(sheet), |event| {
            if let super::xml::XmlEvent::Open(tag) = event
                && tag.name() == "row"
                && ["1", "true"].contains(&tag.text("hidden").as_str())
            {
                numbers.push(tag.text("r"));
            }
            Ok(())
        });
    }
    let message = format!(
        "Excel hides {} ({}), as a filter does. They count like the rest. To leave them out, delete them.",
        counted(numbers.len(), "row"),
        some_of(&numbers)
    );
    (!numbers.is_empty()).then(|| Warning::new(WarningKind::SkippedRows, message))
}

fn text(cell: &DataRef) -> String {
    match cell {
        DataRef::Int(value) => value.to_string(),
        DataRef::Float(value) => value.to_string(),
        DataRef::Bool(value) => value.to_string(),
        DataRef::SharedString(text) => (*text).to_owned(),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            text.clone()
        }
        DataRef::DateTime(date) => {
            let (year, month, day, ..) = date.to_ymd_hms_milli();
            format!("{year}-{month:02}-{day:02}")
        }
        DataRef::Error(error) => error.to_string(),
        DataRef::Empty => String::new(),
    }
}
