//! Tables as GeoJSON, CSV and xlsx.

use std::fmt::Write;

use rust_xlsxwriter::{Format, Workbook, XlsxError};
use serde_json::{Map, Value, json};

use super::csv_text;
use super::tables::{Geometry, Row, Sheet};
use crate::network::Position;
use crate::search::Outline;
use crate::study::Answer;

/// The longest text that a cell of Excel holds.
const CELL_CHARS: usize = 32_767;

/// The synthetic label and the credits, which travel with every file.
fn provenance(answer: &Answer) -> String {
    let credits = answer.study.origin.credits.iter().map(String::as_str);
    answer
        .study
        .synthetic_label()
        .into_iter()
        .chain(credits)
        .collect::<Vec<_>>()
        .join(" · ")
}

fn closed(outline: &Outline) -> Outline {
    outline
        .iter()
        .map(|ring| {
            ring.iter()
                .chain(ring.first().filter(|&first| Some(first) != ring.last()))
                .copied()
                .collect()
        })
        .collect()
}

pub fn geojson(answer: &Answer, sheets: &[Sheet]) -> Result<Vec<u8>, String> {
    let head = json!({"type": "FeatureCollection", "name": answer.study.title, "source": provenance(answer), "unit": answer.map.network.unit}).to_string();
    let mut text = format!("{},\"features\":[", &head[..head.len() - 1]);
    for (index, (sheet, row)) in sheets
        .iter()
        .flat_map(|sheet| sheet.rows.iter().map(move |row| (sheet, row)))
        .enumerate()
    {
        let geometry = match &row.geometry {
            Geometry::Point => json!({"type": "Point", "coordinates": row.at}),
            Geometry::Line(points) => json!({"type": "LineString", "coordinates": points}),
            Geometry::Polygons(outlines) => {
                json!({"type": "MultiPolygon", "coordinates": outlines.iter().map(closed).collect::<Vec<_>>()})
            }
        };
        let mut properties = Map::from_iter([("kind".to_owned(), sheet.table.kind().into())]);
        properties.extend(
            sheet
                .columns
                .iter()
                .map(|&column| column.to_owned())
                .zip(row.cells.iter().cloned()),
        );
        properties.extend(
            answer
                .study
                .synthetic_label()
                .map(|label| ("synthetic".to_owned(), label.into())),
        );
        _ = write!(
            text,
            "{}\n{}",
            if index > 0 { "," } else { "" },
            json!({"type": "Feature", "properties": properties, "geometry": geometry})
        );
    }
    Ok((text + "\n]}\n").into_bytes())
}

fn wkt(row: &Row) -> String {
    let list = |parts: Vec<String>| format!("({})", parts.join(", "));
    let line = |points: &[Position]| {
        list(
            points
                .iter()
                .map(|point| format!("{} {}", point.x, point.y))
                .collect(),
        )
    };
    match &row.geometry {
        Geometry::Point => format!("POINT {}", line(&[row.at])),
        Geometry::Line(points) => format!("LINESTRING {}", line(points)),
        Geometry::Polygons(outlines) => format!(
            "MULTIPOLYGON {}",
            list(
                outlines
                    .iter()
                    .map(|outline| list(closed(outline).iter().map(|ring| line(ring)).collect()))
                    .collect()
            )
        ),
    }
}

/// All the tables in one, told apart by `kind`. The byte-order mark makes Excel read it as UTF-8.
pub fn csv(answer: &Answer, sheets: &[Sheet]) -> Result<Vec<u8>, String> {
    let mut columns: Vec<&str> = Vec::new();
    for &column in sheets.iter().flat_map(|sheet| sheet.columns) {
        if !columns.contains(&column) {
            columns.push(column);
        }
    }
    let mut text = format!("\u{FEFF}kind,x,y,{},source,wkt\r\n", columns.join(","));
    let source = csv_text(&provenance(answer));
    for sheet in sheets {
        let own: Vec<Option<usize>> = columns
            .iter()
            .map(|column| sheet.columns.iter().position(|own| own == column))
            .collect();
        for row in &sheet.rows {
            let cell = |own: &Option<usize>| match own.map(|index| &row.cells[index]) {
                None | Some(Value::Null) => String::new(),
                Some(Value::String(text)) => csv_text(text),
                Some(other) => other.to_string(),
            };
            let cells = own.iter().map(cell).collect::<Vec<_>>().join(",");
            _ = write!(
                text,
                "{},{},{},{cells},{source},{}\r\n",
                sheet.table.kind(),
                row.at.x,
                row.at.y,
                csv_text(&wkt(row))
            );
        }
    }
    Ok(text.into_bytes())
}

pub fn xlsx(answer: &Answer, sheets: &[Sheet]) -> Result<Vec<u8>, String> {
    workbook(answer, sheets).map_err(|why| match why {
        XlsxError::RowColumnLimitError => {
            "a table has more rows than a sheet of Excel holds; leave the roads out, or use CSV"
                .to_owned()
        }
        other => other.to_string(),
    })
}

fn workbook(answer: &Answer, sheets: &[Sheet]) -> Result<Vec<u8>, XlsxError> {
    let mut workbook = Workbook::new();
    let bold = Format::new().set_bold();
    for sheet in sheets {
        let page = workbook
            .add_worksheet()
            .set_name(sheet.table.label())?
            .set_freeze_panes(1, 0)?;
        for (&name, column) in sheet.columns.iter().chain(&["x", "y"]).zip(0..) {
            page.write_string_with_format(0, column, name, &bold)?
                .set_column_width(
                    column,
                    if ["name", "road"].contains(&name) {
                        32
                    } else {
                        15
                    },
                )?;
        }
        for (row, number) in sheet.rows.iter().zip(1..) {
            for (cell, column) in row
                .cells
                .iter()
                .chain(&[row.at.x.into(), row.at.y.into()])
                .zip(0..)
            {
                match (cell, cell.as_f64()) {
                    (_, Some(value)) => page.write_number(number, column, value)?,
                    (Value::String(text), _) => page.write_string(
                        number,
                        column,
                        text.chars().take(CELL_CHARS).collect::<String>(),
                    )?,
                    (Value::Bool(value), _) => page.write_boolean(number, column, *value)?,
                    _ => continue,
                };
            }
        }
    }
    let about = workbook
        .add_worksheet()
        .set_name("About")?
        .set_column_width(1, 80)?;
    let unit = json!(answer.map.network.unit);
    let facts = [
        ("Study", answer.study.title.as_str()),
        ("Data", &answer.study.origin.source),
        ("Source", &provenance(answer)),
        ("Unit", unit.as_str().unwrap_or_default()),
    ];
    for ((name, value), row) in facts.into_iter().zip(0..) {
        about
            .write_string_with_format(row, 0, name, &bold)?
            .write_string(row, 1, value)?;
    }
    workbook.save_to_buffer()
}
