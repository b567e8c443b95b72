//! Text, tables and charts set one below another, for a figure's side and the report's pages.

use crate::answer::{Answer, GroupReason, Reasons};
use crate::scene::bars::{self, BAR_ROW, BarRow};
use crate::scene::{Align, Colour, Palette, Rect, Shape, Stroke, Text, chart, markers, text};
use crate::sentences;
use crate::wording::{counted, number};

const ROW: f32 = 21.0;

/// A run of pages, filled from the top.
pub struct Column<'a> {
    /// Light or dark.
    pub palette: &'a Palette,
    frame: Rect,
    y: f32,
    /// What does not fit goes on the next page. There is always one.
    pub pages: Vec<Vec<Shape>>,
    /// The least height that a finished page has filled.
    least_filled: f32,
}

impl<'a> Column<'a> {
    pub fn new(palette: &'a Palette, frame: Rect) -> Self {
        Self {
            palette,
            frame,
            y: frame.min[1],
            pages: vec![Vec::new()],
            least_filled: f32::MAX,
        }
    }

    pub fn room(&self) -> f32 {
        self.frame.max[1] - self.y
    }

    /// The least height that any page has filled.
    pub fn emptiest_page(&self) -> f32 {
        self.least_filled.min(self.y - self.frame.min[1])
    }

    pub fn skip(&mut self, height: f32) {
        self.y += height;
    }

    fn make_room(&mut self, height: f32) {
        if height > self.room() {
            self.least_filled = self.emptiest_page();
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

    /// A paragraph with its topic in the margin.
    pub fn topic(&mut self, topic: &str, paragraph: &str) {
        self.make_room(34.0);
        self.add([Text::new(
            topic,
            [self.frame.min[0], self.y + 8.3],
            11.5,
            self.palette.muted,
        )
        .into()]);
        self.lines(paragraph, 11.5, self.palette.ink, 80.0);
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
        for (index, row) in [columns.map(|column| column.0.to_owned())]
            .into_iter()
            .chain(rows)
            .enumerate()
        {
            let rect = self.take(ROW);
            let colour = if index == 0 {
                self.palette.muted
            } else {
                self.palette.ink
            };
            let mut left = rect.min[0];
            let mut align = Align::Left;
            for (cell, (_, own)) in row.iter().zip(columns) {
                let width = if own == 0.0 { rest } else { own };
                let at = [
                    if align == Align::Left {
                        left
                    } else {
                        left + width
                    },
                    rect.centre()[1],
                ];
                self.add([
                    Text::new(cell, at, if index == 0 { 10.5 } else { 12.0 }, colour)
                        .aligned(align)
                        .within(width - 6.0)
                        .into(),
                ]);
                left = left + width;
                align = if own == 0.0 { Align::Right } else { align };
            }
            self.add([Shape::line(
                [rect.min[0], rect.max[1]],
                rect.max,
                Stroke(0.75, self.palette.hairline),
            )]);
        }
        self.y += 6.0;
    }

    /// A site's coordinates and its raw score.
    pub fn whereabouts(&mut self, answer: &Answer, reasons: &Reasons) {
        let position = answer.map.network.space.describe(reasons.location.position);
        self.paragraph(&format!(
            "{position} · Score {}",
            number(reasons.location.score)
        ));
    }

    /// Up to `most` of the groups that set the site apart from `versus`, or from a typical site.
    pub fn why(
        &mut self,
        answer: &Answer,
        reasons: &Reasons,
        versus: Option<&Reasons>,
        most: usize,
    ) {
        let groups = answer.by_group(reasons, versus);
        let bearing: Vec<&GroupReason> = groups.iter().filter(|group| group.bears()).collect();
        let rows: Vec<BarRow> = bearing
            .iter()
            .take(most)
            .map(|group| BarRow::of_group(self.palette, answer, group))
            .collect();
        self.paragraph(&sentences::why_key(answer, reasons, versus));
        let rect = self.take(rows.len() as f32 * BAR_ROW);
        self.add(bars::stacked(self.palette, rect.min, rect.size()[0], &rows));
        if bearing.len() > most {
            self.paragraph(&format!(
                "And {}, each with less.",
                counted(bearing.len() - most, "more group")
            ));
        }
    }

    pub fn shortlist(&mut self, answer: &Answer, most: usize) {
        let row = |(site, rank): (&crate::answer::Location, usize)| {
            [
                rank.to_string(),
                site.name.clone(),
                sentences::behind(answer, site.score - answer.sites[0].score),
            ]
        };
        self.table(
            [("#", 24.0), ("Site", 0.0), ("Behind", 60.0)],
            answer.sites.iter().zip(1..).take(most).map(row),
        );
    }

    pub fn candidates(&mut self, answer: &Answer) {
        let row = |rated: &crate::answer::RatedCandidate| {
            let name = markers::letter_of(answer, rated).map_or_else(
                || format!("Best of {}", rated.name),
                |letter| format!("{letter}  {}", rated.name),
            );
            let remark = rated.remark().unwrap_or_default();
            [
                rated.rank.to_string(),
                name,
                number(rated.location.score),
                sentences::behind(answer, rated.gap),
                rated.cost.map(number).unwrap_or_default(),
                remark.to_owned(),
            ]
        };
        self.table(
            [
                ("#", 24.0),
                ("Candidate", 0.0),
                ("Score", 90.0),
                ("Behind", 70.0),
                ("Cost", 70.0),
                ("", 84.0),
            ],
            answer.candidates.iter().map(row),
        );
    }

    /// The `most` lowest thresholds.
    pub fn thresholds(&mut self, answer: &Answer, most: usize) {
        let mut stores = answer.thresholds.to_vec();
        stores.sort_by(|a, b| a.influence.total_cmp(&b.influence));
        self.table(
            [("Store", 0.0), ("Threshold", 66.0)],
            stores
                .iter()
                .take(most)
                .map(|store| [answer.label(store.key), format!("{:.1}", store.influence.0)]),
        );
    }

    pub fn threshold_chart(&mut self, answer: &Answer, height: f32) {
        let rect = self.take(height);
        self.add(chart::thresholds(self.palette, rect, answer, None).shapes);
        self.y += 4.0;
        self.paragraph(&chart::threshold_finding(answer));
    }

    /// How many rows of a table still fit under a heading.
    pub fn rows_left(&self) -> usize {
        ((self.room() - 46.0) / ROW - 1.0).max(0.0) as usize
    }
}
