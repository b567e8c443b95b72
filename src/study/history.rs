//! Undo and redo, as whole studies that share what they have in common.

use super::Study;

const MOST_STEPS: usize = 500;

#[derive(Debug, Clone)]
struct Step {
    study: Study,
    /// The edit that led to this study.
    label: String,
    number: u64,
}

#[derive(Debug)]
pub struct History {
    steps: Vec<Step>,
    current: usize,
    last_number: u64,
    /// The last edit is still under way, such as a drag, and the next of its kind replaces it.
    open: bool,
}

impl History {
    pub fn new(study: Study) -> Self {
        Self {
            steps: vec![Step {
                study,
                label: String::new(),
                number: 0,
            }],
            current: 0,
            last_number: 0,
            open: false,
        }
    }

    pub fn study(&self) -> &Study {
        &self.steps[self.current].study
    }

    /// Names the present state: it changes with every edit, and comes back with undo.
    pub fn revision(&self) -> u64 {
        self.steps[self.current].number
    }

    pub fn record(&mut self, label: &str, study: Study) {
        let continues = self.open && self.steps[self.current].label == label;
        self.steps.truncate(self.current + usize::from(!continues));
        self.last_number += 1;
        self.steps.push(Step {
            study,
            label: label.to_owned(),
            number: self.last_number,
        });
        if self.steps.len() > MOST_STEPS {
            self.steps.remove(0);
        }
        self.current = self.steps.len() - 1;
        self.open = true;
    }

    /// Takes the last edit back for good, as if it had never been made.
    pub fn retract(&mut self) {
        self.undo();
        self.steps.truncate(self.current + 1);
    }

    /// Ends the gesture in hand, so that the next edit is a step of its own.
    pub fn seal(&mut self) {
        self.open = false;
    }

    pub fn undo_label(&self) -> Option<&str> {
        (self.current > 0).then(|| self.steps[self.current].label.as_str())
    }

    pub fn redo_label(&self) -> Option<&str> {
        self.steps
            .get(self.current + 1)
            .map(|step| step.label.as_str())
    }

    pub fn undo(&mut self) {
        self.current = self.current.saturating_sub(1);
        self.open = false;
    }

    pub fn redo(&mut self) {
        self.current = (self.current + 1).min(self.steps.len() - 1);
        self.open = false;
    }
}
