//! A table of many columns, made to fit its page. Headers wrap and long text is shortened, and no column is lost.

use std::ops::Range;

use super::flow::Flow;
use crate::draw::shapes::text;
use crate::draw::{Align, Shape, Stroke, Text};
use crate::tables::{ColumnKind, Detail, Table};

/// The sizes of type that are tried, the largest first.
const SIZES: [f32; 4] = [12.0, 11.0, 10.0, 9.0];
/// In ems: the space between columns, a row's height, and the widths that a text may be cut to.
const PADDING: f32 = 0.9;
const ROW: f32 = 1.7;
const TWO_LINES: f32 = 2.3;
const TALLEST_ROW: f32 = 2.8;
const HEADER_AND_GAP: f32 = 5.6;
/// For a name and for other text. The second pair is tried before the table is cut into more bands.
const WIDEST: [[f32; 2]; 2] = [[19.0, 13.0], [13.0, 7.5]];
/// A header's size, beside a cell's.
const HEADER: f32 = 0.88;

fn widths(table: &Table, size: f32, [widest_name, widest_text]: [f32; 2]) -> Vec<f32> {
    let mut widths = Vec::new();
    for (index, column) in table.columns.iter().enumerate() {
        let cells = widest_cell(table, index, size);
        let header = |text: &str| text::width(text, HEADER * size, false);
        // A header may take three lines.
        let least = crate::base::wording::unbroken(&column.name)
            .split(' ')
            .map(header)
            .fold(header(&column.name) / 2.4, f32::max);
        let most = match (column.kind, column.detail) {
            (ColumnKind::Text, Detail::Name) => size * widest_name,
            (ColumnKind::Text, _) => size * widest_text,
            _ => f32::INFINITY,
        };
        widths.push(cells.min(most).max(least) + PADDING * size + 1.0);
    }
    widths
}

/// The columns after the `naming` ones, in as few runs as fit, of about one width.
fn bands(widths: &[f32], naming: usize, page: f32) -> Vec<Range<usize>> {
    let room = page - widths[..naming].iter().sum::<f32>();
    let cut = |room: f32| {
        let mut bands = Vec::new();
        let mut first = naming;
        while first < widths.len() || bands.is_empty() {
            let mut end = (first + 1).min(widths.len());
            while end < widths.len() && widths[first..=end].iter().sum::<f32>() <= room {
                end += 1;
            }
            bands.push(first..end);
            first = end;
        }
        bands
    };
    let fewest = cut(room);
    let narrower = (5..10).map(|tenths| cut(room * tenths as f32 / 10.0));
    narrower
        .into_iter()
        .find(|bands| bands.len() == fewest.len())
        .unwrap_or(fewest)
}

/// The columns, each with its width, made to fill a page. What is left over goes first to text that was cut.
fn widened(
    table: &Table,
    mut columns: Vec<(usize, f32)>,
    size: f32,
    page: f32,
) -> Vec<(usize, f32)> {
    let mut spare = (page - columns.iter().map(|column| column.1).sum::<f32>()).max(0.0);
    let lacking = |&(column, width): &(usize, f32)| {
        (widest_cell(table, column, size) + PADDING * size + 1.0 - width).max(0.0)
    };
    let granted = (spare / columns.iter().map(lacking).sum::<f32>()).min(1.0);
    for column in &mut columns {
        let more = granted * lacking(column);
        column.1 += more;
        spare -= more;
    }
    let name = table.naming_columns().saturating_sub(1);
    let share = spare / (columns.len() - name) as f32;
    for (_, width) in &mut columns[name..] {
        *width += share;
    }
    columns
}

/// The second line takes all that is left, and is shortened when it is drawn.
fn on_two_lines(cell: &str, size: f32, room: f32) -> Vec<String> {
    let mut lines = text::wrapped(cell, size, room);
    if lines.len() > 2 {
        let rest = lines.split_off(1).join(" ");
        lines.push(rest);
    }
    lines
}

fn widest_cell(table: &Table, column: usize, size: f32) -> f32 {
    table
        .rows
        .iter()
        .map(|row| text::width(&row[column].text, size, false))
        .fold(0.0, f32::max)
}

impl Flow<'_> {
    /// In the largest type that needs the fewest bands of columns. Each band repeats those that name the rows.
    pub fn wide_table(&mut self, table: &Table) {
        self.wide_table_filling(table, 0.0);
    }

    /// The same with its rows spread, within reason, over this height.
    pub fn wide_table_filling(&mut self, table: &Table, height: f32) {
        if table.rows.is_empty() {
            return;
        }
        let naming = table.naming_columns();
        let tries = WIDEST
            .into_iter()
            .flat_map(|widest| SIZES.map(|size| (size, widths(table, size, widest))));
        let Some((size, widths)) =
            tries.min_by_key(|(_, widths)| bands(widths, naming, self.width()).len())
        else {
            return;
        };
        let bands = bands(&widths, naming, self.width());

        let for_rows = height / bands.len() as f32 - HEADER_AND_GAP * size;
        let row = (for_rows / table.rows.len() as f32).clamp(ROW * size, TALLEST_ROW * size);
        for (index, band) in bands.into_iter().enumerate() {
            if index > 0 {
                let height = row * table.rows.len() as f32 + HEADER_AND_GAP * size;
                self.heading("The same rows, continued", height.min(0.8 * self.height()));
            }
            let columns = (0..naming)
                .chain(band)
                .map(|column| (column, widths[column]));
            let columns = widened(table, columns.collect(), size, self.width());
            self.band(table, &columns, size, row);
            self.skip(10.0);
        }
    }

    fn band(&mut self, table: &Table, columns: &[(usize, f32)], size: f32, row_height: f32) {
        let header = |&(column, width): &(usize, f32)| {
            text::wrapped(
                &table.columns[column].name,
                HEADER * size,
                width - PADDING * size,
            )
        };
        let headers: Vec<Vec<String>> = columns.iter().map(header).collect();
        let header_height =
            1.15 * size * headers.iter().map(Vec::len).max().unwrap_or(1) as f32 + 6.0;
        // A band that would fit on a page is not split over two.
        self.make_room(
            (header_height + row_height * table.rows.len() as f32 + 1.0)
                .min(self.height())
                .min(if self.is_near_the_top() {
                    self.room()
                } else {
                    f32::MAX
                }),
        );
        for (index, row) in table.rows.iter().enumerate() {
            if index == 0 || self.room() < row_height {
                self.make_room(header_height + row_height);
                self.line_of(
                    table,
                    columns,
                    &headers,
                    (header_height, HEADER * size),
                    true,
                );
            }
            let cells: Vec<Vec<String>> = columns
                .iter()
                .map(|&(column, width)| {
                    let cell = row[column].text.replace(char::is_control, " ");
                    if table.columns[column].kind == ColumnKind::Text
                        && row_height >= TWO_LINES * size
                    {
                        on_two_lines(&cell, size, width - PADDING * size)
                    } else {
                        vec![cell]
                    }
                })
                .collect();
            self.line_of(table, columns, &cells, (row_height, size), false);
        }
    }

    /// One row, each of whose cells may have several lines.
    fn line_of(
        &mut self,
        table: &Table,
        columns: &[(usize, f32)],
        cells: &[Vec<String>],
        (height, size): (f32, f32),
        is_header: bool,
    ) {
        let rect = self.take(height);
        let ink = if is_header {
            self.palette.muted
        } else {
            self.palette.ink
        };
        let mut left = rect.min[0];
        let leading = size * if is_header { 1.3 } else { 1.05 };
        for (&(column, width), lines) in columns.iter().zip(cells) {
            // A header's lines stand on its rule, and a row's are in its middle.
            let last_line = if is_header {
                rect.max[1] - 0.85 * size
            } else {
                rect.centre()[1] + leading * (lines.len() as f32 - 1.0) / 2.0
            };
            let indent = if left > rect.min[0] {
                PADDING * size
            } else {
                0.0
            };
            let (x, align) = if table.columns[column].kind == ColumnKind::Text {
                (left + indent, Align::Left)
            } else {
                (left + width, Align::Right)
            };
            for (line, above) in lines.iter().rev().zip(0_u8..) {
                let y = last_line - leading * f32::from(above);
                self.add([Text::new(line, [x, y], size, ink)
                    .aligned(align)
                    .within(width - indent)
                    .into()]);
            }
            left += width;
        }
        self.add([Shape::line(
            [rect.min[0], rect.max[1]],
            rect.max,
            Stroke(0.75, self.palette.hairline),
        )]);
    }
}
