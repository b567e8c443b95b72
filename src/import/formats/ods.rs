//! The sheets of an OpenDocument workbook, as LibreOffice saves them.
//!
//! It is read as a stream. The format writes empty rows and cells as a count of repeats, which a grid would have to hold.

use super::xml::{self, StartTag, XmlEvent};
use crate::import::error::Fault;
use crate::import::layer::Layer;
use crate::import::limits;
use crate::import::table::{Notation, TableBuilder};

/// The most cells that the repeats of filled rows and cells may add, since they cost the file nothing.
const MOST_REPEATED: usize = 2_000_000;

#[derive(Default)]
struct Reader {
    layers: Vec<Layer>,
    name: String,
    sheet: TableBuilder,
    /// How many rows came before this one, and how often it repeats.
    rows: [usize; 2],
    /// Likewise of the cell.
    columns: [usize; 2],
    /// The filled cells, each with its column.
    row: Vec<(usize, String)>,
    sheets: usize,
    /// The cell's number or date, which its text may show rounded.
    value: Option<String>,
    text: String,
    is_in_paragraph: bool,
    is_in_comment: bool,
    repeated: usize,
}

impl Reader {
    fn open(&mut self, tag: &StartTag) {
        let repeats = |name| tag.number(name).unwrap_or(1_u32) as usize;
        match tag.name() {
            "table" => {
                self.name = tag.text("table:name");
                self.sheet = TableBuilder::for_grid();
                self.rows = [0; 2];
            }
            "table-row" => {
                self.rows[1] = repeats("table:number-rows-repeated");
                self.columns = [0; 2];
            }
            "table-cell" | "covered-table-cell" => {
                self.columns[1] = repeats("table:number-columns-repeated");
                self.value = ["office:value", "office:date-value", "office:boolean-value"]
                    .iter()
                    .find_map(|name| tag.attribute(name))
                    .map(Into::into);
                self.text.clear();
            }
            "annotation" => self.is_in_comment = true,
            "p" if !self.is_in_comment => {
                self.is_in_paragraph = true;
                self.text.push('\n');
            }
            "s" | "tab" | "line-break" if self.is_in_paragraph => self.text.push(' '),
            _ => {}
        }
    }

    fn close(&mut self, name: &str) -> Result<(), Fault> {
        match name {
            "annotation" => self.is_in_comment = false,
            "p" => self.is_in_paragraph = false,
            "table-cell" | "covered-table-cell" => {
                let [before, repeats] = self.columns;
                let cell = self
                    .value
                    .take()
                    .unwrap_or_else(|| self.text.trim().to_owned());
                if !cell.is_empty() {
                    limits::check(before + repeats, limits::COLUMNS, "columns")?;
                    self.count_repeats(repeats.saturating_sub(1) * (1 + cell.len() / 16))?;
                    let columns = before..before + repeats;
                    self.row
                        .extend(columns.map(|column| (column, cell.clone())));
                }
                self.columns[0] += repeats;
            }
            "table-row" => {
                let [before, repeats] = self.rows;
                let row = std::mem::take(&mut self.row);
                self.count_repeats(
                    repeats.saturating_sub(1)
                        * row
                            .iter()
                            .map(|(_, cell)| 1 + cell.len() / 16)
                            .sum::<usize>(),
                )?;
                for number in (before + 1..).take(if row.is_empty() { 0 } else { repeats }) {
                    self.sheet
                        .add(number, row.iter().map(|(column, cell)| (*column, &**cell)))?;
                }
                self.rows[0] += repeats;
            }
            "table" => {
                self.sheets += 1;
                limits::check(self.sheets, limits::SHEETS, "sheets")?;
                let table = std::mem::take(&mut self.sheet).finish(Notation::Point)?;
                if !table.columns.is_empty() {
                    self.layers.push(Layer {
                        name: std::mem::take(&mut self.name),
                        table,
                        ..Layer::default()
                    });
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn count_repeats(&mut self, cells: usize) -> Result<(), Fault> {
        self.repeated += cells;
        limits::check(self.repeated, MOST_REPEATED, "repeated cells")
    }
}

/// `content` is the workbook's `content.xml`.
pub fn read(content: &str) -> Result<Vec<Layer>, Fault> {
    let mut reader = Reader::default();
    xml::walk(content, |event| {
        match event {
            XmlEvent::Open(tag) => reader.open(&tag),
            XmlEvent::Close(name, _) => reader.close(name)?,
            XmlEvent::Text(text) if reader.is_in_paragraph => reader.text += text,
            XmlEvent::Text(_) => {}
        }
        Ok(())
    })?;
    if reader.layers.is_empty() {
        Err(Fault::new("all its sheets are empty"))
    } else {
        Ok(reader.layers)
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_stray_cell_far_away_costs_nothing_and_endless_repeats_are_refused() {
        let sheet = |gap: &str| {
            let row = |a, b| {
                format!(
                    "<table-row><table-cell><p>{a}</p></table-cell><table-cell><p>{b}</p></table-cell></table-row>"
                )
            };
            let far = r#"<table-row><table-cell table:number-columns-repeated="16000"/><table-cell><p>x</p></table-cell></table-row>"#;
            format!(
                r#"<table>{}{}<table-row table:number-rows-repeated="90000000">{gap}</table-row>{far}</table>"#,
                row("name", "id"),
                row("A<s/>&amp; <span>B</span>", "1")
            )
        };
        let layers = super::read(&sheet("<table-cell/>")).unwrap();
        assert_eq!(
            (layers[0].table.len(), layers[0].table.cell(0, 0)),
            (2, "A & B")
        );
        assert_eq!(layers[0].table.columns, ["name", "id", "column 16001"]);
        assert!(super::read(&sheet("<table-cell><p>y</p></table-cell>")).is_err());
    }
}
