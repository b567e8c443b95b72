//! What a study is told of each file that went into it: what was read, what was left, and which columns were guessed.

use super::columns::{Columns, Meaning};
use super::guess;
use super::item::Item;
use super::layer::Layer;
use super::plan::{ImportPlan, Purpose};
use crate::base::wording::{counted, listed, some_of};
use crate::study::{OSM_CREDIT, Study, Warning, WarningKind};

pub const PEOPLE_FLAG: &str = "--people-column COL";

/// Records in the study what was read from `item`: its notes under its name, its paths and its credit.
pub fn report(study: &mut Study, item: &Item, summary: &str, mut notes: Vec<Warning>) {
    if let Ok(Layer { table, name, .. }) = item.layer() {
        if !table.overlong.is_empty() {
            let rows = format!(
                "{} ({})",
                counted(table.overlong.len(), "row"),
                some_of(&table.overlong)
            );
            notes.push(Warning::new(
                WarningKind::SkippedRows,
                format!(
                    "Skipped for having more cells than the header, as a stray separator causes: \
                     {rows}."
                ),
            ));
        }
        let unread = ImportPlan::suitable(&item.dataset, Some(Purpose::Places))
            .into_iter()
            .map(|layer| &item.dataset.layers()[layer]);
        let unread: Vec<_> = unread
            .filter(|other| other.name != *name && other.shapes.is_empty())
            .map(|other| format!("“{}”", other.name))
            .collect();
        if item.plan.purpose == Purpose::Places && !item.plan.is_layer_chosen && !unread.is_empty()
        {
            let message = format!(
                "Only “{name}” was read, and there are places in {} too. Choose the sheets.",
                some_of(unread)
            );
            notes.push(Warning::new(WarningKind::UnreadSheet, message).flag("--sheet NAME"));
        } else if item.dataset.layers().len() > 1 && !item.plan.is_layer_chosen {
            let others = some_of(
                item.dataset
                    .layers()
                    .iter()
                    .map(|layer| &layer.name)
                    .filter(|other| *other != name),
            );
            notes.push(Warning::new(
                WarningKind::Read,
                format!("Used “{name}”, and not {others}."),
            ));
        }
    }
    notes.extend(guesses(item));
    notes.insert(
        0,
        Warning::new(WarningKind::Read, format!("Read {summary}.")),
    );
    study.data.origin.inputs.add(&item.dataset.paths);
    let file = item.dataset.name();
    study
        .data
        .origin
        .notes
        .extend(notes.into_iter().map(|note| Warning {
            message: format!("{file}: {}", note.message),
            ..note
        }));
    if item.dataset.from_osm {
        study.data.origin.credit(OSM_CREDIT);
    }
}

/// What is doubtful about the columns that a file's use rests on, each with its meaning.
pub fn doubts(layer: &Layer, plan: &ImportPlan) -> Vec<(Meaning, String)> {
    let doubt = |meaning: Meaning| {
        let guess = match meaning {
            Meaning::People => guess::people(&layer.table),
            Meaning::Cost => guess::cost(&layer.table),
            Meaning::Weight => guess::weight(&layer.table),
            _ => None,
        }?;
        let is_in_use =
            plan.columns.of(meaning) == Some(guess.column) && !plan.columns.is_chosen(meaning);
        is_in_use.then_some((meaning, guess.doubt?))
    };
    plan.meanings(layer).into_iter().filter_map(doubt).collect()
}

/// A note of every column that was taken by its name, and a warning for each doubtful one.
fn guesses(item: &Item) -> Vec<Warning> {
    let Ok(layer) = item.layer() else {
        return Vec::new();
    };
    let Item { plan, .. } = item;
    let guessed = Columns::guess(&layer.table);
    let name = |meaning: Meaning| {
        let column = plan.columns.of(meaning).filter(|&column| {
            guessed.of(meaning) == Some(column) && !plan.columns.is_chosen(meaning)
        })?;
        Some(format!(
            "“{}” for {}",
            layer.table.columns[column],
            meaning.noun()
        ))
    };
    let names: Vec<String> = plan.meanings(layer).into_iter().filter_map(name).collect();
    let mut notes = Vec::new();
    if !names.is_empty() {
        let note = Warning::new(
            WarningKind::GuessedColumns,
            format!("By their names, took {}.", listed(&names)),
        );
        notes.push(
            if matches!(plan.purpose, Purpose::People | Purpose::PeopleTable) {
                note.flag(PEOPLE_FLAG)
            } else {
                note
            },
        );
    }
    for (meaning, doubt) in doubts(layer, plan) {
        let flag = if meaning == Meaning::People {
            PEOPLE_FLAG.to_owned()
        } else {
            format!("--column COL={}", <&str>::from(meaning))
        };
        notes.push(
            Warning::new(WarningKind::Column, format!("{doubt} Choose the column.")).flag(flag),
        );
    }
    notes
}
