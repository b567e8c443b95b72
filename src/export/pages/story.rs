//! The column beside a slide of the tour: what the step tells, and where in the tour it is.

use super::flow::Flow;
use crate::answer::Answer;
use crate::draw::Text;
use crate::study::{CaseStudy, TourStep};
use crate::words;

/// Large enough to be read from the back of a room.
const TYPE: f32 = 21.0;
const STEP_ROW: f32 = 24.0;

impl Flow<'_> {
    pub fn story(&mut self, answer: &Answer, case: &CaseStudy) {
        let story = words::story(answer, case);
        self.statement(&story, if story.len() < 190 { TYPE } else { 18.0 });
        match case.step {
            TourStep::Title => {
                self.topic_line("The paper", words::PAPER);
                self.topic_line("The data", &words::data_note(answer));
            }
            TourStep::Chains => {
                self.figures(&words::chain_counts(answer, case));
                self.topic_line("The data", &words::data_note(answer));
            }
            TourStep::Heat => {
                if let Some(reasons) = answer.why.reasons.first() {
                    self.site_in_figures(answer, reasons);
                }
            }
            TourStep::Mask | TourStep::Raise => self.figures(&words::masked_figures(answer, case)),
            TourStep::Thresholds => self.threshold_chart(answer, 220.0),
            TourStep::Habits | TourStep::Test => {
                for sentence in words::step_finding(answer, case) {
                    self.skip(8.0);
                    self.statement(&sentence, 18.0);
                }
            }
            TourStep::Next => {
                self.skip(8.0);
                for (site, number) in answer.found.sites.iter().zip(1..) {
                    self.title(&format!("{number} · {}", site.name), 14.0);
                    self.skip(6.0);
                }
            }
            TourStep::Summary | TourStep::Ending => {
                for (topic, line) in words::summary(answer, case) {
                    self.topic_line(topic, &line);
                }
            }
        }
        self.steps(case.step, case.step.part(&answer.study.data.origin));
    }

    fn topic_line(&mut self, topic: &str, line: &str) {
        self.heading(topic, 0.0);
        self.statement(line, 16.0);
    }

    /// At the foot of the column, if there is room.
    fn steps(&mut self, current: TourStep, steps: &[TourStep]) {
        let spare = self.room() - STEP_ROW * (steps.len() + 1) as f32 - 8.0;
        if spare < 12.0 {
            return;
        }
        self.skip(spare);
        let names = steps
            .iter()
            .map(|&step| (words::step_name(step), step == current));
        for (index, (name, is_current)) in [(words::part_name(current), false)]
            .into_iter()
            .chain(names)
            .enumerate()
        {
            let row = self.take(STEP_ROW);
            let ink = if is_current {
                self.palette.accent
            } else {
                self.palette.muted
            };
            let line = if index == 0 {
                name.to_owned()
            } else {
                format!("{index}. {name}")
            };
            let text = Text::new(line, [row.min[0], row.centre()[1]], 14.0, ink);
            self.add([Text {
                bold: is_current || index == 0,
                ..text
            }
            .into()]);
        }
    }
}
