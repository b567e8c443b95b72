//! The workbook's sheets for people: the report's names, units and assumptions. The others are for scripts.

use rust_xlsxwriter::{Format, FormatAlign, Workbook, Worksheet, XlsxError};

use crate::answer::Basis;
use crate::answer::{Answer, Reasons};
use crate::base::quantity::Length;
use crate::compare::{Compared, Subject};
use crate::study::SiteRef;
use crate::tables::header;
use crate::tables::{Cell, ColumnKind, Detail, SitesTable, Table};
use crate::words;

/// The sites whose groups are listed.
const MOST_EXPLAINED: usize = 100;

/// Adds the sheets for people. The workbook opens on the first.
pub fn add(
    workbook: &mut Workbook,
    answer: &Answer,
    with_sites: bool,
    order: Option<&(String, bool)>,
) -> Result<(), XlsxError> {
    let all = SitesTable::of(answer);
    let comparison = &all.comparison;
    let add_rows = |workbook: &mut Workbook, name: &str, mut rows: Vec<usize>| {
        if let Some((header, is_descending)) = order
            && let Some(column) = all
                .table
                .columns
                .iter()
                .position(|column| column.name == *header)
        {
            all.table.sort(&mut rows, column, *is_descending);
        }
        if with_sites && !rows.is_empty() {
            write_list(
                workbook.add_worksheet().set_name(name)?,
                answer,
                &all.table.part(&rows, |_, _| true),
            )?;
        }
        Ok::<_, XlsxError>(())
    };
    // What is decided comes first.
    let is_closed = |row: &Compared| row.store().is_some_and(|key| answer.is_closed(key));
    let is_a_move = answer.store_to_move().is_some();
    if is_a_move {
        let mut rows = all.rows(is_closed);
        rows.extend(all.rows(|row| matches!(row.subject, Subject::Site(_))));
        if with_sites {
            write_move(
                workbook.add_worksheet().set_name("The move")?,
                answer,
                &all.table.part(&rows, |_, _| true),
            )?;
        }
    } else {
        add_rows(workbook, "Stores to close", all.rows(is_closed))?;
    }
    add_rows(
        workbook,
        "My candidates",
        all.rows(|row| row.candidate(answer).is_some()),
    )?;
    // A plan among candidates is on their sheet already, where each is marked as chosen.
    if with_sites
        && !is_a_move
        && !answer.found.sites.is_empty()
        && answer.planned_lots().is_empty()
    {
        let sites: Vec<Reasons> = (0..answer.found.sites.len())
            .filter_map(|index| answer.explain(SiteRef::Shortlist(index)))
            .collect();
        let first = workbook
            .add_worksheet()
            .set_name(if answer.found.plan().is_some() {
                "Plan"
            } else if !answer.found.candidates.is_empty() {
                // Beside candidates, a shortlist would be read as those with that status.
                "Best on any road"
            } else {
                "Shortlist"
            })?;
        let mut table = all.table.part(
            &all.rows(|row| matches!(row.subject, Subject::Site(_))),
            |_, column| column.name != header::WHAT,
        );
        let sentences = sites
            .iter()
            .map(|reasons| Cell::text(words::surroundings(answer, reasons)));
        table.add("In a sentence", ColumnKind::Text, Detail::Full, sentences);
        write_table(first, answer, &table)?;
        if let Basis::Tags = answer.basis() {
            why(
                workbook.add_worksheet().set_name("Why here")?,
                answer,
                &sites,
            )?;
        }
    }

    add_rows(workbook, "My stores", all.rows(|row| row.store().is_some()))?;
    let sheet = workbook.add_worksheet().set_name("Assumptions")?;
    headers(sheet, &[("Topic", 14), ("Assumption", 110)])?;
    let plan = answer.found.plan().into_iter().map(|plan| {
        (
            "Result",
            format!(
                "{} {}",
                words::plan_summary(answer, plan),
                words::plan_bound(answer, plan)
            ),
        )
    });
    let record = answer
        .evidence
        .record
        .iter()
        .map(|record| ("Track record", words::track_record(answer, record)));
    for ((topic, line), row) in words::assumptions(answer)
        .into_iter()
        .chain(plan)
        .chain(
            words::closings(answer).map(|text| ("Result", format!("{text} {}", words::NO_ADVICE))),
        )
        .chain(words::spending(answer).map(|text| ("Budget", text)))
        .chain(
            comparison
                .sales
                .iter()
                .map(|sales| ("Sales", words::against_sales(sales))),
        )
        .chain(
            answer
                .evidence
                .fair
                .iter()
                .map(|fair| ("Evidence", words::fair_test(answer, fair))),
        )
        .chain(record)
        .zip(1..)
    {
        sheet
            .write_with_format(row, 0, topic, &wrapped())?
            .write_with_format(row, 1, cell_text(&line), &wrapped())?;
    }
    Ok(())
}

/// As much of a text as a cell of Excel holds.
pub fn cell_text(text: &str) -> String {
    text.chars().take(32_767).collect()
}

fn wrapped() -> Format {
    Format::new().set_text_wrap().set_align(FormatAlign::Top)
}

fn headers(sheet: &mut Worksheet, headers: &[(&str, u16)]) -> Result<(), XlsxError> {
    for (&(name, width), column) in headers.iter().zip(0..) {
        sheet
            .write_with_format(0, column, cell_text(name), &wrapped().set_bold())?
            .set_column_width(column, width)?;
    }
    sheet.set_freeze_panes(1, 0).map(drop)
}

/// Writes lengths as numbers in one large unit, which their header names.
struct Lengths {
    unit: &'static str,
    size: f64,
    format: Format,
}

impl Lengths {
    fn of(answer: &Answer) -> Self {
        let (unit, size) = answer.units.large_unit(answer.map.network.unit);
        Self {
            unit,
            size,
            format: Format::new()
                .set_num_format("0.00#")
                .set_align(FormatAlign::Top),
        }
    }

    fn header(&self, name: &str) -> String {
        format!(
            "{name} ({})",
            if self.unit.is_empty() {
                "file units"
            } else {
                self.unit
            }
        )
    }

    fn write(
        &self,
        sheet: &mut Worksheet,
        row: u32,
        column: u16,
        length: Option<Length>,
    ) -> Result<(), XlsxError> {
        sheet
            .write_with_format(
                row,
                column,
                length.map(|length| length.value() / self.size),
                &self.format,
            )
            .map(drop)
    }
}

/// One of the answer's tables, with its numbers as numbers and their units in the headers.
fn write_table(sheet: &mut Worksheet, answer: &Answer, table: &Table) -> Result<(), XlsxError> {
    for (index, column) in table.columns.iter().enumerate() {
        let at = index as u16;
        let (name, size) = Table::for_spreadsheets(column, answer);
        // The cents of a sum in the thousands say nothing.
        let is_whole = |row: &Vec<Cell>| {
            let number = row[index].number.unwrap_or_default();
            number.fract() == 0.0 || number.abs() >= 1000.0
        };
        let pattern = match column.kind {
            ColumnKind::Whole | ColumnKind::People => "#,##0",
            ColumnKind::Number | ColumnKind::Money if table.rows.iter().all(is_whole) => "#,##0",
            ColumnKind::Number | ColumnKind::Money => "#,##0.00",
            ColumnKind::Length => "0.00#",
            ColumnKind::Share => "0%",
            ColumnKind::Text | ColumnKind::Coordinate => "General",
        };
        let longest = table
            .rows
            .iter()
            .map(|row| row[index].text.chars().count())
            .max()
            .unwrap_or(0);
        sheet
            .write_with_format(0, at, cell_text(&name), &wrapped().set_bold())?
            .set_column_width(at, (longest + 2).clamp(12, 60) as u16)?;
        let sign = if column.kind == ColumnKind::Money {
            words::Currency::of(answer).0
        } else {
            None
        };
        let format = wrapped().set_num_format(
            sign.map_or_else(|| pattern.to_owned(), |sign| format!("\"{sign}\"{pattern}")),
        );
        for (row, number) in table.rows.iter().zip(1..) {
            let cell = &row[index];
            if let Some(value) = cell.number {
                sheet.write_with_format(number, at, value / size, &format)?;
            } else if !cell.text.is_empty() {
                sheet.write_with_format(number, at, cell_text(&cell.text), &wrapped())?;
            }
        }
    }
    sheet.set_freeze_panes(1, 0).map(drop)
}

/// The old place and the new, and under them what the move comes to.
fn write_move(sheet: &mut Worksheet, answer: &Answer, table: &Table) -> Result<(), XlsxError> {
    write_table(sheet, answer, table)?;
    let summary = answer
        .found
        .plan()
        .map(|plan| words::plan_summary(answer, plan));
    let sentences = summary.into_iter().chain(words::parts_of_a_move(answer));
    for (sentence, row) in sentences.zip(table.rows.len() as u32 + 2..) {
        sheet.write(row, 0, cell_text(&sentence))?;
    }
    Ok(())
}

/// A table that can be filtered, and whose names stay in view.
fn write_list(sheet: &mut Worksheet, answer: &Answer, table: &Table) -> Result<(), XlsxError> {
    write_table(sheet, answer, table)?;
    let naming = table
        .columns
        .iter()
        .take_while(|column| column.detail == Detail::Name)
        .count();
    sheet
        .set_freeze_panes(1, naming as u16)?
        .autofilter(
            0,
            0,
            table.rows.len() as u32,
            table.columns.len() as u16 - 1,
        )
        .map(drop)
}

fn why(sheet: &mut Worksheet, answer: &Answer, sites: &[Reasons]) -> Result<(), XlsxError> {
    let lengths = Lengths::of(answer);
    let percent = Format::new().set_num_format("+0%;-0%;0%");
    headers(
        sheet,
        &[
            ("Rank", 6),
            ("Site", 42),
            ("Group", 28),
            ("Tagged", 10),
            ("Places in reach", 10),
            (&lengths.header("Nearest"), 12),
            ("Gain or loss against a typical site", 20),
        ],
    )?;
    let groups = sites
        .iter()
        .zip(1_u32..)
        .take(MOST_EXPLAINED)
        .flat_map(|(reasons, rank)| {
            answer
                .by_group(reasons, None)
                .into_iter()
                .filter(|group| group.bears())
                .map(move |group| (rank, reasons, group))
        });
    for ((rank, reasons, group), row) in groups.zip(1..) {
        let role = crate::study::Mark::Role(group.role).name();
        sheet.write(row, 0, rank)?.write_row(
            row,
            1,
            [&reasons.location.name, &group.name, role].map(cell_text),
        )?;
        sheet
            .write(row, 4, group.in_reach.len() as f64)?
            .write_with_format(row, 6, group.share, &percent)?;
        lengths.write(sheet, row, 5, Some(group.nearest))?;
    }
    Ok(())
}
