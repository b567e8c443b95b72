//! A table as a spreadsheet takes it from the clipboard.

use super::csv_file::inert;
use crate::answer::Answer;
use crate::tables::{ColumnKind, Table};

/// With tabs between the cells, and numbers bare.
pub fn tab_separated(answer: &Answer, table: &Table) -> String {
    let (headers, sizes): (Vec<String>, Vec<f64>) = table
        .columns
        .iter()
        .map(|column| Table::for_spreadsheets(column, answer))
        .unzip();
    let plain = |text: &str| {
        let text = inert(&text.replace(char::is_control, " ")).into_owned();
        // A spreadsheet reads on from an opening quote to the next, through any number of cells.
        if text.contains('"') {
            format!("\"{}\"", text.replace('"', "\"\""))
        } else {
            text
        }
    };
    let mut lines = vec![
        headers
            .iter()
            .map(|header| plain(header))
            .collect::<Vec<_>>(),
    ];
    for row in &table.rows {
        let cells =
            row.iter()
                .zip(&table.columns)
                .zip(&sizes)
                .map(|((cell, column), size)| match (cell.number, column.kind) {
                    (None, _) => plain(&cell.text),
                    (Some(_), ColumnKind::Coordinate) => cell.text.clone(),
                    (Some(number), ColumnKind::People) => number.round().to_string(),
                    (Some(number), _) => ((number / size * 1000.0).round() / 1000.0).to_string(),
                });
        lines.push(cells.collect());
    }
    lines
        .into_iter()
        .map(|line| line.join("\t") + "\n")
        .collect()
}
