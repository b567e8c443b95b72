//! Text, tables and charts set one below another, for a figure's side and the report's pages.

use crate::answer::{Answer, Bar, Reasons};
use crate::scene::{Align, Palette, Rect, Shape, Stroke, Text, chart, markers, text};
use crate::study::Role;
use crate::wording::number;

const ROW: f32 = 21.0;

pub struct Column<'a> {
    pub palette: &'a Palette,
    frame: Rect,
    y: f32,
    /// What does not fit goes on the next page. There is always one.
    pub pages: Vec<Vec<Shape>>,
}

impl<'a> Column<'a> {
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

    fn make_room(&mut self, height: f32) {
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

    pub fn title(&mut self, title: &str, size: f32) {
        let rect = self.take(size * 1.45);
        self.add([Text::new(
            title,
            [rect.min[0], rect.centre()[1]],
            size,
            self.palette.ink,
        )
        .bold()
        .within(rect.size()[0])
        .into()]);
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

    pub fn paragraph(&mut self, paragraph: &str) {
        for line in text::wrapped(paragraph, 12.0, self.frame.size()[0]) {
            let rect = self.take(17.0);
            self.add([Text::new(
                line,
                [rect.min[0], rect.centre()[1]],
                12.0,
                self.palette.muted,
            )
            .into()]);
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

    /// Where a site is, and how far from what it should be near and away from.
    pub fn whereabouts(&mut self, answer: &Answer, reasons: &Reasons) {
        let mean = |role, words: &str| {
            reasons
                .mean_distance(role)
                .map(|distance| format!(" {words}, {} on average.", answer.units.show(distance)))
        };
        let means: String = [
            mean(Role::Positive, "To the places to be near"),
            mean(Role::Negative, "To the places to avoid"),
        ]
        .into_iter()
        .flatten()
        .collect();
        let position = answer.map.network.space.describe(reasons.location.position);
        self.paragraph(&format!(
            "{position}. Score {}, where lower is better.{means}",
            number(reasons.location.score)
        ));
    }

    pub fn bars(&mut self, bars: &[Bar]) {
        let rect = self.take(bars.len() as f32 * chart::BAR_ROW);
        self.add(chart::score_bars(
            self.palette,
            rect.min,
            rect.size()[0],
            bars,
        ));
    }

    pub fn shortlist(&mut self, answer: &Answer, most: usize) {
        let row = |(site, rank): (&crate::answer::Location, usize)| {
            [
                rank.to_string(),
                answer.address(site),
                number(site.score),
                answer.behind(site.score - answer.sites[0].score),
            ]
        };
        let scores = answer
            .sites
            .iter()
            .map(|site| text::width(&number(site.score), 12.0, false));
        self.table(
            [
                ("#", 24.0),
                ("Street", 0.0),
                ("Score", scores.fold(32.0, f32::max) + 8.0),
                ("Behind", 64.0),
            ],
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
                answer.behind(rated.gap),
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
