//! Undo and redo, as whole studies that share what they have in common.

use super::{Selection, Study};

const MOST_ENTRIES: usize = 500;

/// Names one state of a study. It changes with every edit, and comes back with undo.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub struct Revision(u64);

#[derive(Debug, Clone)]
struct Entry {
    study: Study,
    /// The edit that led to this study.
    label: &'static str,
    revision: Revision,
}

/// A study, with the states that it has been in.
#[derive(Debug)]
pub struct History {
    entries: Vec<Entry>,
    current: usize,
    newest: Revision,
    /// The last edit is still under way, such as a drag, and the next of its kind replaces it.
    open: bool,
}

impl History {
    pub fn new(study: Study) -> Self {
        let newest = Revision::default();
        Self {
            entries: vec![Entry {
                study,
                label: "",
                revision: newest,
            }],
            current: 0,
            newest,
            open: false,
        }
    }

    pub fn study(&self) -> &Study {
        &self.entries[self.current].study
    }

    /// A change of the selection is no edit, and undo leaves it as it is.
    pub fn selection_mut(&mut self) -> &mut Selection {
        &mut self.entries[self.current].study.selection
    }

    pub fn revision(&self) -> Revision {
        self.entries[self.current].revision
    }

    pub fn record(&mut self, label: &'static str, study: Study) {
        let continues = self.open && self.entries[self.current].label == label;
        // This drops what could be redone, and also the current entry if its gesture goes on.
        self.entries
            .truncate(self.current + usize::from(!continues));
        // Counting from the newest, not the current, keeps an undone revision from being reused.
        self.newest.0 += 1;
        self.entries.push(Entry {
            study,
            label,
            revision: self.newest,
        });
        if self.entries.len() > MOST_ENTRIES {
            self.entries.remove(0);
        }
        self.current = self.entries.len() - 1;
        self.open = true;
    }

    /// Takes the last edit back for good, as if it had never been made.
    pub fn retract(&mut self) {
        self.undo();
        self.entries.truncate(self.current + 1);
    }

    /// Makes a further change part of the last step.
    pub fn amend(&mut self, change: impl FnOnce(&mut Study)) {
        self.newest.0 += 1;
        let entry = &mut self.entries[self.current];
        entry.revision = self.newest;
        change(&mut entry.study);
    }

    /// Ends the gesture in hand, so that the next edit is a step of its own.
    pub fn seal(&mut self) {
        self.open = false;
    }

    pub fn undo_label(&self) -> Option<&'static str> {
        (self.current > 0).then(|| self.entries[self.current].label)
    }

    pub fn redo_label(&self) -> Option<&'static str> {
        self.entries.get(self.current + 1).map(|entry| entry.label)
    }

    pub fn undo(&mut self) {
        self.go_to(self.current.saturating_sub(1));
    }

    pub fn redo(&mut self) {
        self.go_to((self.current + 1).min(self.entries.len() - 1));
    }

    fn go_to(&mut self, entry: usize) {
        let selection = self.study().selection;
        self.current = entry;
        self.open = false;
        *self.selection_mut() = selection;
    }
}
