//! Named questions on the same data.

use serde::{Deserialize, Serialize};

use super::question::Question;

/// More would not fit as tabs.
pub const MOST_SCENARIOS: usize = 8;

/// A question that is not the one in hand.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
struct Shelved {
    name: String,
    question: Question,
}

/// A study's scenarios. The question of the current one is the study's own, so there is always one.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Scenarios {
    before: Vec<Shelved>,
    /// The current one's name.
    pub name: String,
    after: Vec<Shelved>,
}

impl Default for Scenarios {
    fn default() -> Self {
        Self {
            before: Vec::new(),
            name: "Base".to_owned(),
            after: Vec::new(),
        }
    }
}

impl Scenarios {
    pub fn count(&self) -> usize {
        self.before.len() + 1 + self.after.len()
    }

    /// The current one's place among them.
    pub fn current(&self) -> usize {
        self.before.len()
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        let [before, after] = [&self.before, &self.after]
            .map(|side| side.iter().map(|shelved| shelved.name.as_str()));
        before.chain([self.name.as_str()]).chain(after)
    }

    /// The questions of all but the current one.
    pub fn others(&self) -> impl Iterator<Item = &Question> {
        self.before
            .iter()
            .chain(&self.after)
            .map(|shelved| &shelved.question)
    }

    pub fn others_mut(&mut self) -> impl Iterator<Item = &mut Question> {
        self.before
            .iter_mut()
            .chain(&mut self.after)
            .map(|shelved| &mut shelved.question)
    }

    /// Shelves `question`, and puts that of another scenario in its place.
    pub fn switch(&mut self, question: &mut Question, to: usize) {
        if to >= self.count() {
            return;
        }
        let mut all = std::mem::take(&mut self.before);
        all.push(Shelved {
            name: std::mem::take(&mut self.name),
            question: std::mem::take(question),
        });
        all.append(&mut self.after);
        self.after = all.split_off(to + 1);
        Shelved {
            name: self.name,
            question: *question,
        } = all.remove(to);
        self.before = all;
    }

    /// Adds a copy of `question` as the last scenario, and makes that the current one.
    pub fn copy(&mut self, question: &mut Question) {
        if self.count() < MOST_SCENARIOS {
            // After a removal or a renaming, the next number may be taken already.
            let mut names = (self.count() + 1..).map(|number| format!("Scenario {number}"));
            let name = names
                .find(|name| self.names().all(|taken| taken != name))
                .unwrap_or_default();
            self.after.push(Shelved {
                name,
                question: question.clone(),
            });
            self.switch(question, self.count() - 1);
        }
    }

    /// Drops the current one for a neighbour. The only one stays.
    pub fn remove(&mut self, question: &mut Question) {
        let neighbour = self
            .before
            .pop()
            .or_else(|| (!self.after.is_empty()).then(|| self.after.remove(0)));
        if let Some(neighbour) = neighbour {
            self.name = neighbour.name;
            *question = neighbour.question;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_scenario_keeps_its_own_question() {
        let mut scenarios = Scenarios::default();
        let mut question = Question::default();
        for top in [2, 3] {
            scenarios.copy(&mut question);
            question.top = top;
        }
        assert_eq!(
            scenarios.names().collect::<Vec<_>>(),
            ["Base", "Scenario 2", "Scenario 3"]
        );
        for index in [0, 2, 1] {
            scenarios.switch(&mut question, index);
            assert_eq!((scenarios.current(), question.top), (index, index + 1));
        }
        for (count, top) in [(2, 1), (1, 3), (1, 3)] {
            scenarios.remove(&mut question);
            assert_eq!((scenarios.count(), question.top), (count, top));
        }
    }
}
