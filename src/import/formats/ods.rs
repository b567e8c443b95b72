//! The sheets of an OpenDocument workbook, as LibreOffice saves them.

use std::io::Cursor;

use calamine::{Ods, Reader};

use crate::import::error::Fault;
use crate::import::layer::Layer;
use crate::import::table::{Notation, TableBuilder};

pub fn read(bytes: &[u8]) -> Result<Vec<Layer>, Fault> {
    let mut workbook = Ods::new(Cursor::new(bytes)).map_err(|why| Fault::damaged("ODS", why))?;
    let mut layers = Vec::new();
    for (name, range) in workbook.worksheets() {
        // The range starts at the first used row, and messages count from the sheet's top.
        let first = range.start().map_or(0, |(row, _)| row as usize);
        let mut builder = TableBuilder::for_grid();
        for (cells, number) in range.rows().zip(first + 1..) {
            let texts: Vec<String> = cells.iter().map(ToString::to_string).collect();
            builder.add(number, texts.iter().map(String::as_str))?;
        }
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
