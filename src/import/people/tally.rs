//! What is counted at each row of a layer of people: from its own columns, or from a table that is joined to it.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::counts;
use super::join::Join;
use super::means;
use crate::base::quantity::People;
use crate::base::wording::some_of;
use crate::engine::market::Count;
use crate::engine::market::Mean;
use crate::import::error::{Fault, ImportError};
use crate::import::item::Item;
use crate::import::layer::Layer;
use crate::import::repeats;
use crate::import::report::PEOPLE_FLAG;
use crate::import::table::{RawTable, names};
use crate::study::{Warning, WarningKind};

/// Each has a value for every row of the layer.
pub struct Tally {
    pub people: Vec<Option<People>>,
    /// The rows that only repeat others, or are of another year or variable.
    pub is_repeat: Vec<bool>,
    /// What `people` counts, if not people.
    pub noun: Option<String>,
    pub further: Vec<Count>,
    pub means: Vec<Mean>,
}

impl Tally {
    pub fn new(
        item: &Item,
        layer: &Layer,
        table_of_counts: Option<&Item>,
        notes: &mut Vec<Warning>,
    ) -> Result<Self, ImportError> {
        match table_of_counts {
            Some(other) => {
                let mut own = Vec::new();
                let tally = Self::joined(layer, other, &mut own);
                // They will stand under the name of the shapes' file.
                let named = |note: Warning| Warning {
                    message: format!("In its table, {}: {}", other.dataset.name(), note.message),
                    ..note
                };
                notes.extend(own.into_iter().map(named));
                tally.map_err(|fault| fault.in_file(&other.dataset.file))
            }
            None => {
                Self::own(layer, item, notes).map_err(|fault| fault.in_file(&item.dataset.file))
            }
        }
    }

    fn joined(shapes: &Layer, item: &Item, notes: &mut Vec<Warning>) -> Result<Self, Fault> {
        let table = &item.layer()?.table;
        let column = match item.plan.columns.people {
            Some(column) => column,
            None => only_count(table, notes)?,
        };
        let join = Join::new(&shapes.table, table, column, notes)?;
        let people = counts::column(table, column, notes)?;
        let mut further = counts::further(table, Some(column), item.plan.counts.as_deref(), notes)?;
        for count in &mut further {
            count.values = join
                .spread(|row| Some(count.values[row]))
                .into_iter()
                .map(Option::unwrap_or_default)
                .collect();
        }
        let mut means = means::read(table, Some(column), item.plan.means.as_deref());
        for mean in &mut means {
            mean.values = join.average(|row| mean.values[row].zip(people[row]));
        }
        Ok(Self {
            means,
            people: join.spread(|row| people[row]),
            is_repeat: vec![false; shapes.table.len()],
            noun: counts::noun(table, column),
            further,
        })
    }

    fn own(layer: &Layer, item: &Item, notes: &mut Vec<Warning>) -> Result<Self, Fault> {
        let table = &layer.table;
        let rows = table.len().max(layer.shapes.len());
        let main = item.plan.columns.people;
        let further = counts::further(table, main, item.plan.counts.as_deref(), notes)?;
        let means = means::read(table, main, item.plan.means.as_deref());
        let mut is_repeat = vec![false; rows];
        let Some(column) = main else {
            notes.push(one_person_a_row(layer, item));
            return Ok(Self {
                people: vec![Some(People(1.0)); rows],
                is_repeat,
                noun: None,
                further,
                means,
            });
        };
        let mut areas = areas_of(layer, item);
        for &row in areas.iter().flatten() {
            is_repeat[row] = true;
        }
        repeats::sift(table, &mut areas, column, notes);
        for &row in areas.iter().flatten() {
            is_repeat[row] = false;
        }
        Ok(Self {
            means,
            people: counts::column(table, column, notes)?,
            is_repeat,
            noun: counts::noun(table, column),
            further,
        })
    }
}

/// The column of a table that has none named as people, if it has no other numbers.
fn only_count(table: &RawTable, notes: &mut Vec<Warning>) -> Result<usize, Fault> {
    let numeric = counts::numeric_columns(table, &[]);
    if let [name] = &numeric[..]
        && let Some(column) = table.columns.iter().position(|own| own == name)
    {
        let message = format!(
            "No column is named as a count of people, so “{name}” is counted. Its figures may not be people."
        );
        notes.push(Warning::new(WarningKind::Column, message).flag(PEOPLE_FLAG));
        return Ok(column);
    }
    let cause = format!(
        "no column has a usual name for a count of people. Choose one of {}",
        some_of(numeric)
    );
    Err(Fault::new(cause).flag(PEOPLE_FLAG))
}

fn one_person_a_row(Layer { table, .. }: &Layer, item: &Item) -> Warning {
    let numeric = counts::numeric_columns(table, &[item.plan.columns.x, item.plan.columns.y]);
    let guess = format!(
        "No column has a usual name for a count of people, so each {} is one person.",
        table.row_noun()
    );
    if numeric.is_empty() {
        return Warning::new(
            WarningKind::Column,
            format!("{guess} It has no column of numbers."),
        );
    }
    Warning::new(
        WarningKind::Column,
        format!(
            "{guess} If one of these counts them, choose it: {}.",
            some_of(&numeric)
        ),
    )
    .flag(PEOPLE_FLAG)
}

/// The rows by the place that they are about, or none if no place has two.
///
/// Neighbours may share a point and a count by chance. So points with no ids are one place only if most of the file's repeat.
fn areas_of(layer: &Layer, item: &Item) -> Vec<Vec<usize>> {
    let table = &layer.table;
    let columns = item.plan.columns;
    let id = table
        .column(names::ID)
        .or_else(|| table.column(&["geoid", "geoid20", "code"]));
    let shapes = if layer.has_shapes() {
        &layer.shapes[..]
    } else {
        &[]
    };
    let key = |row: usize| {
        let shape = shapes.get(row);
        let outline = shape
            .and_then(|shape| Some((shape.centre()?, shape.positions().count())))
            .map(|(at, corners)| ([at.x, at.y].map(f64::to_bits), corners));
        (
            outline,
            [columns.x, columns.y, columns.position, columns.address, id]
                .map(|column| table.cell(row, column)),
        )
    };
    // Only hashes are kept at first, since most files have no repeats and may have millions of rows.
    let hash = |row| std::hash::BuildHasher::hash_one(&rustc_hash::FxBuildHasher, key(row));
    let mut hashes: Vec<u64> = (0..table.len()).into_par_iter().map(hash).collect();
    hashes.par_sort_unstable();
    hashes.dedup();
    let are_areas = id.is_some() || layer.shapes.iter().any(|shape| !shape.polygons.is_empty());
    if hashes.len() == table.len() || (!are_areas && 3 * hashes.len() > 2 * table.len()) {
        return Vec::new();
    }
    let mut areas = FxHashMap::<_, Vec<usize>>::default();
    for row in 0..table.len() {
        areas.entry(key(row)).or_default().push(row);
    }
    // Rows with no position are no one place.
    areas
        .into_iter()
        .filter(|((outline, cells), _)| outline.is_some() || cells[..4] != [""; 4])
        .map(|(_, rows)| rows)
        .collect()
}
