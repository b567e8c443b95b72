//! Text, tables and charts set one below another, for a figure's side and the report's pages.

use crate::draw::shapes::text;
use crate::draw::{Align, Colour, Palette, Rect, Shape, Stroke, Text};
use crate::tables::{Column, ColumnKind, Table};
const ROW: f32 = 21.0;
const HEADER_SIZE: f32 = 10.5;
const CELL_SIZE: f32 = 12.0;
/// As a share of its usual size.
const SMALLEST_CELL: f32 = 0.8;

/// A run of pages, filled from the top.
pub struct Flow<'a> {
    /// Light or dark.
    pub palette: &'a Palette,
    frame: Rect,
    y: f32,
    /// What does not fit goes on the next page. There is always one.
    pub pages: Vec<Vec<Shape>>,
}

impl<'a> Flow<'a> {
    pub fn new(palette: &'a Palette, frame: Rect) -> Self {
        Self {
            palette,
            frame,
            y: frame.min[1],
            pages: vec![Vec::new()],
        }
    }

    pub fn room(&self) -> f32 {
        self.frame.max[1] - self.y
    }

    pub fn skip(&mut self, height: f32) {
        self.y += height;
    }

    pub fn height(&self) -> f32 {
        self.frame.size()[1]
    }

    /// Whether the page holds no more than a heading.
    pub fn is_near_the_top(&self) -> bool {
        self.y - self.frame.min[1] < 80.0
    }

    /// Goes on to the next page if this one has less.
    pub fn make_room(&mut self, height: f32) {
        if height > self.room() {
            self.pages.push(Vec::new());
            self.y = self.frame.min[1];
        }
    }

    pub fn take(&mut self, height: f32) -> Rect {
        self.make_room(height);
        self.y += height;
        Rect::at(
            [self.frame.min[0], self.y - height],
            [self.frame.size()[0], height],
        )
    }

    pub fn add(&mut self, shapes: impl IntoIterator<Item = Shape>) {
        let last = self.pages.len() - 1;
        self.pages[last].extend(shapes);
    }

    /// Bold, on up to three lines.
    pub fn title(&mut self, title: &str, size: f32) {
        // Wrapping measures the regular weight, which is a little narrower.
        let mut lines = text::wrapped(title, size, self.frame.size()[0] * 0.95);
        let rest = lines.split_off(lines.len().min(2)).join(" ");
        for line in lines.into_iter().chain((!rest.is_empty()).then_some(rest)) {
            let rect = self.take(size * 1.4);
            self.add([Text::new(
                line,
                [rect.min[0], rect.centre()[1]],
                size,
                self.palette.ink,
            )
            .bold()
            .within(rect.size()[0])
            .into()]);
        }
    }

    /// A heading, kept on one page with the `following` points below it.
    pub fn heading(&mut self, heading: &str, following: f32) {
        self.y += if self.y > self.frame.min[1] {
            16.0
        } else {
            0.0
        };
        self.make_room(22.0 + following);
        self.title(heading, 14.0);
        self.y += 2.0;
    }

    /// Small print.
    pub fn paragraph(&mut self, paragraph: &str) {
        self.lines(paragraph, 11.5, self.palette.muted, 0.0);
    }

    /// What the reader should not miss.
    pub fn statement(&mut self, statement: &str, size: f32) {
        self.lines(statement, size, self.palette.ink, 0.0);
    }

    pub fn warning(&mut self, warning: &str) {
        self.lines(warning, 12.0, self.palette.caution, 0.0);
    }

    /// Whether a paragraph would still fit on this page.
    pub fn has_room_for(&self, paragraph: &str) -> bool {
        text::wrapped(paragraph, 11.5, self.width()).len() as f32 * 11.5 * 1.44 <= self.room()
    }

    /// Large figures, two to a row, each over what it is.
    pub fn figures(&mut self, figures: &[(String, String)]) {
        self.figures_in_rows(figures, 2);
    }

    /// The same in one row, across a page.
    pub fn headline(&mut self, figures: &[(String, String)]) {
        self.figures_in_rows(figures, figures.len().max(3));
    }

    fn figures_in_rows(&mut self, figures: &[(String, String)], across: usize) {
        self.skip(6.0);
        for some in figures.chunks(across) {
            let width = self.width() / across as f32;
            let wraps = some
                .iter()
                .any(|(_, meaning)| text::width(meaning, 11.5, false) > width - 6.0);
            let row = self.take(if wraps { 70.0 } else { 62.0 });
            for ((figure, meaning), index) in some.iter().zip(0_u8..) {
                let x = row.min[0] + width * f32::from(index);
                self.add([
                    Text::new(figure, [x, row.min[1] + 16.0], 26.0, self.palette.ink)
                        .bold()
                        .within(width - 8.0)
                        .into(),
                ]);
                for (line, y) in text::wrapped(meaning, 11.5, width - 6.0)
                    .into_iter()
                    .zip([40.0, 53.0])
                {
                    self.add([
                        Text::new(line, [x, row.min[1] + y], 11.5, self.palette.muted).into(),
                    ]);
                }
            }
        }
    }

    /// A paragraph with its topic in the margin.
    pub fn topic(&mut self, topic: &str, paragraph: &str) {
        const INDENT: f32 = 80.0;
        // A short paragraph stays on one page, and a long one begins with several lines.
        let lines = text::wrapped(paragraph, 11.5, self.width() - INDENT).len();
        self.make_room(11.5 * 1.44 * lines.clamp(1, 4) as f32);
        self.add([Text::new(
            topic,
            [self.frame.min[0], self.y + 8.3],
            11.5,
            self.palette.muted,
        )
        .into()]);
        self.lines(paragraph, 11.5, self.palette.ink, INDENT);
    }

    fn lines(&mut self, paragraph: &str, size: f32, colour: Colour, indent: f32) {
        for line in text::wrapped(paragraph, size, self.frame.size()[0] - indent) {
            let rect = self.take(size * 1.44);
            self.add([
                Text::new(line, [rect.min[0] + indent, rect.centre()[1]], size, colour).into(),
            ]);
        }
        self.y += 5.0;
    }

    /// Each column has a name and a width. The one of width 0 takes the rest; those after it align right.
    pub fn table<const N: usize>(
        &mut self,
        columns: [(&str, f32); N],
        rows: impl IntoIterator<Item = [String; N]>,
    ) {
        let rest = self.frame.size()[0] - columns.iter().map(|column| column.1).sum::<f32>();
        let mut layout = Vec::new();
        let mut align = Align::Left;
        for (_, width) in columns {
            layout.push((if width == 0.0 { rest } else { width }, align));
            if width == 0.0 {
                align = Align::Right;
            }
        }
        self.row(&layout, columns.iter().map(|column| column.0), true);
        for row in rows {
            self.row(&layout, row.iter().map(String::as_str), false);
        }
        self.y += 6.0;
    }

    /// One of the answer's tables. Each column is as wide as its cells, and the widest text takes what is left.
    pub fn draw_table(&mut self, table: &Table) {
        let mut widths = needed_widths(table);
        let texts =
            (0..widths.len()).filter(|&index| table.columns[index].kind == ColumnKind::Text);
        if let Some(widest) = texts.max_by(|&a, &b| widths[a].total_cmp(&widths[b])) {
            widths[widest] = (widths[widest] + self.width() - widths.iter().sum::<f32>()).max(40.0);
        }
        let align = |column: &Column| {
            if column.kind == ColumnKind::Text {
                Align::Left
            } else {
                Align::Right
            }
        };
        let layout: Vec<(f32, Align)> = widths
            .into_iter()
            .zip(table.columns.iter().map(align))
            .collect();
        for (index, row) in table.rows.iter().enumerate() {
            // Every page has the header.
            if index == 0 || self.room() < ROW {
                self.make_room(2.0 * ROW);
                self.row(
                    &layout,
                    table.columns.iter().map(|column| column.name.as_str()),
                    true,
                );
            }
            self.row(&layout, row.iter().map(|cell| cell.text.as_str()), false);
        }
        self.y += 6.0;
    }

    fn row<'c>(
        &mut self,
        layout: &[(f32, Align)],
        cells: impl Iterator<Item = &'c str>,
        is_header: bool,
    ) {
        let rect = self.take(ROW);
        let (size, colour) = if is_header {
            (HEADER_SIZE, self.palette.muted)
        } else {
            (CELL_SIZE, self.palette.ink)
        };
        let mut left = rect.min[0];
        let mut before = Align::Left;
        for (cell, &(width, align)) in cells.zip(layout) {
            let x = match (before, align) {
                // Text would touch a number that ends just before it.
                (Align::Right, Align::Left) => left + 11.0,
                (_, Align::Left) => left,
                _ => left + width,
            };
            // A long name is set smaller before it is cut.
            let fit = (width - 6.0) / text::width(cell, size, false).max(1.0);
            let size = size * fit.clamp(SMALLEST_CELL, 1.0);
            self.add([Text::new(cell, [x, rect.centre()[1]], size, colour)
                .aligned(align)
                .within(width - 6.0)
                .into()]);
            left += width;
            before = align;
        }
        self.add([Shape::line(
            [rect.min[0], rect.max[1]],
            rect.max,
            Stroke(0.75, self.palette.hairline),
        )]);
    }

    pub fn width(&self) -> f32 {
        self.frame.size()[0]
    }

    /// A topic in the margin, and two paragraphs side by side.
    pub fn pair(&mut self, topic: &str, texts: &[String; 2], is_bold: bool) {
        const MARGIN: f32 = 104.0;
        let width = (self.width() - MARGIN) / 2.0;
        let sides = texts
            .each_ref()
            .map(|text| text::wrapped(text, 11.5, width - 16.0));
        let rect = self.take(16.5 * sides.iter().map(Vec::len).max().unwrap_or(1) as f32 + 8.0);
        let [left, top] = [rect.min[0], rect.min[1] + 12.0];
        self.add([
            Text::new(topic, [left, top], 11.5, self.palette.muted).into(),
            Shape::line(
                [left, rect.max[1]],
                rect.max,
                Stroke(0.75, self.palette.hairline),
            ),
        ]);
        for (lines, x) in sides
            .into_iter()
            .zip([left + MARGIN, left + MARGIN + width])
        {
            let ink = self.palette.ink;
            self.add(lines.into_iter().zip(0_u16..).map(|(line, row)| {
                Text {
                    bold: is_bold,
                    ..Text::new(line, [x, top + 16.5 * f32::from(row)], 11.5, ink)
                }
                .into()
            }));
        }
    }

    /// How many rows of a table still fit under a heading.
    pub fn rows_left(&self) -> usize {
        ((self.room() - 46.0) / ROW - 1.0).max(0.0) as usize
    }
}

/// Each column's width, if none of its cells is to be cut.
fn needed_widths(table: &Table) -> Vec<f32> {
    const PADDING: f32 = 14.0;
    let needed = |(index, column): (usize, &Column)| {
        let cells = table
            .rows
            .iter()
            .map(|row| text::width(&row[index].text, CELL_SIZE, false));
        cells.fold(text::width(&column.name, HEADER_SIZE, false), f32::max) + PADDING
    };
    table.columns.iter().enumerate().map(needed).collect()
}
