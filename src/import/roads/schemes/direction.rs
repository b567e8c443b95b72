//! A column of one-way codes, of which there are many conventions.

use crate::base::wording::some_of;
use crate::engine::network::Direction;
use crate::import::table::RawTable;
use crate::study::{Warning, WarningKind};

const NAMES: [&str; 9] = [
    "oneway",
    "onewaydir",
    "onewaycode",
    "isoneway",
    "dirtravel",
    "traveldir",
    "traveldirection",
    "trafficdirection",
    "flowdirection",
];

/// The column, and how its one ambiguous pair of codes is read.
pub struct DirectionColumn {
    column: usize,
    /// `T` and `F` are true and false, and not to and from.
    is_boolean: bool,
}

impl DirectionColumn {
    pub fn of(table: &RawTable, notes: &mut Vec<Warning>) -> Option<Self> {
        let column = table.column(&NAMES)?;
        let values = table.values_of(column);
        let has = |code: &str| values.iter().any(|value| value.eq_ignore_ascii_case(code));
        let is_only_t_and_f = !values.is_empty()
            && values
                .iter()
                .all(|value| ["t", "f"].contains(&value.to_lowercase().as_str()));
        // Most streets are two-way, so with no code for that, the empty cells or the Fs must be it.
        let is_boolean = is_only_t_and_f && table.cells_of(column).all(|cell| !cell.is_empty());
        let reader = Self { column, is_boolean };
        let mut note = |kind, taken: String| {
            notes.push(Warning::new(
                kind,
                format!("In the column “{}”, {taken}.", table.columns[column]),
            ))
        };
        if is_only_t_and_f {
            let taken = if is_boolean {
                "T was taken as one-way along the line, and F as two-way"
            } else {
                "F was taken as one-way along the line, and T as one-way against it"
            };
            note(WarningKind::Guessed, taken.to_owned());
        }
        if has("n") && (has("ft") || has("tf")) {
            note(
                WarningKind::Guessed,
                "N was taken as two-way, and not as closed".to_owned(),
            );
        }
        let unknown: Vec<&&str> = values
            .iter()
            .filter(|value| reader.meaning(value).is_none())
            .collect();
        if !unknown.is_empty() {
            note(
                WarningKind::Column,
                format!(
                    "these codes are not known, and were taken as two-way: {}",
                    some_of(unknown)
                ),
            );
        }
        Some(reader)
    }

    /// `None` where the cell says nothing.
    pub fn read(&self, table: &RawTable, row: usize) -> Option<Direction> {
        self.meaning(table.cell(row, self.column))
    }

    fn meaning(&self, code: &str) -> Option<Direction> {
        Some(
            match code
                .to_lowercase()
                .replace(['_', ' '], "-")
                // A column of floats writes the code 1 as "1.0".
                .trim_end_matches(".0")
            {
                "t" if self.is_boolean => Direction::Forward,
                "f" if self.is_boolean => Direction::Both,
                "yes" | "y" | "true" | "1" | "f" | "ft" | "from-to" | "forward" | "with"
                | "one-way" | "oneway" => Direction::Forward,
                "-1" | "t" | "tf" | "to-from" | "backward" | "reverse" | "against" => {
                    Direction::Backward
                }
                "no" | "n" | "false" | "0" | "b" | "both" | "bd" | "two-way" | "twoway"
                | "reversible" | "alternating" => Direction::Both,
                // OSMnx writes a list where the ways that it merged disagree.
                merged if merged.starts_with('[') => Direction::Both,
                _ => return None,
            },
        )
    }
}
