//! The column beside a slide that tells a story, and where among the others the slide is.

use super::flow::Flow;
use crate::answer::Answer;
use crate::draw::Text;
use crate::export::story::{Block, Story};

/// Large enough to be read from the back of a room.
const TYPE: f32 = 26.0;
const STEP_ROW: f32 = 24.0;

impl Flow<'_> {
    pub fn story(&mut self, answer: &Answer, story: &Story) {
        for block in &story.blocks {
            match block {
                // A chart needs some of the room.
                Block::Lead(lead)
                    if story
                        .blocks
                        .iter()
                        .any(|block| matches!(block, Block::ThresholdChart)) =>
                {
                    self.statement(lead, 21.0)
                }
                Block::Lead(lead) => {
                    self.statement(lead, TYPE);
                    self.skip(10.0);
                }
                Block::Finding(finding) => {
                    self.skip(8.0);
                    self.statement(finding, 18.0);
                }
                Block::Topic(topic, line) => {
                    self.heading(topic, 0.0);
                    self.statement(line, 16.0);
                }
                Block::Figures(figures) => self.figures(figures),
                Block::BestSite => {
                    if let Some(reasons) = answer.why.reasons.first() {
                        self.site_in_figures(answer, reasons);
                    }
                }
                Block::Sites => {
                    for (site, number) in answer.found.sites.iter().zip(1..) {
                        self.skip(6.0);
                        self.title(&format!("{number} · {}", site.name), 16.0);
                    }
                }
                Block::ThresholdChart => self.threshold_chart(answer, &story.thresholds, 220.0),
            }
        }
        self.contents(story);
    }

    /// At the foot of the column, if there is room.
    fn contents(&mut self, story: &Story) {
        let (heading, names, current) = &story.contents;
        let spare = self.room() - STEP_ROW * (names.len() + 1) as f32 - 8.0;
        if spare < 12.0 {
            return;
        }
        self.skip(spare);
        let row = self.take(STEP_ROW);
        self.add([Text::new(
            *heading,
            [row.min[0], row.centre()[1]],
            14.0,
            self.palette.muted,
        )
        .bold()
        .into()]);
        for (index, name) in names.iter().enumerate() {
            let row = self.take(STEP_ROW);
            let bold = index == *current;
            let ink = if bold {
                self.palette.accent
            } else {
                self.palette.muted
            };
            let text = Text::new(
                format!("{}. {name}", index + 1),
                [row.min[0], row.centre()[1]],
                14.0,
                ink,
            );
            self.add([Text { bold, ..text }.into()]);
        }
    }
}
