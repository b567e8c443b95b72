//! A table of counts, joined to the areas' shapes by id.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::counts;
use crate::base::ids::join_key;
use crate::base::quantity::People;
use crate::base::wording::{counted, shortened};
use crate::import::error::Fault;
use crate::import::repeats;
use crate::import::table::RawTable;
use crate::study::{Warning, WarningKind};

/// A column of ids has one of these in its name.
const ID_WORDS: [&str; 9] = [
    "id", "code", "fips", "geo", "key", "zip", "zcta", "tract", "join",
];

/// The parts of a US Census id, each with its digits and its columns' names.
const PARTS: [(usize, &[&str]); 5] = [
    (2, &["state", "statefp", "statefp20", "statefp10", "statea"]),
    (
        3,
        &["county", "countyfp", "countyfp20", "countyfp10", "countya"],
    ),
    (6, &["tract", "tractce", "tractce20", "tractce10", "tracta"]),
    (
        1,
        &["blockgroup", "blkgrp", "blkgrpce", "blkgrpce20", "blkgrpa"],
    ),
    (4, &["block", "blockce", "blockce20", "blockce10", "blocka"]),
];

/// An id without the summary level that the US Census puts before it, as in `1500000US060730001001`.
fn key(id: &str) -> Cow<'_, str> {
    let is_level =
        |level: &str| level.len() >= 5 && level.starts_with(|c: char| c.is_ascii_digit());
    join_key(
        id.split_once("US")
            .filter(|(level, _)| is_level(level))
            .map_or(id, |(_, own)| own),
    )
}

/// A US block's id has this many digits. It begins with its block group's, and that with its tract's.
const BLOCK: usize = 15;
const AROUND_A_BLOCK: [usize; 2] = [12, 11];

/// One way to name each row of a table: by several columns that are padded to their digits, or by
/// one. That is taken whole with 0 digits, and else is a block's id that is cut to them.
type Naming = Vec<(usize, usize)>;

fn ids(table: &RawTable, naming: &Naming) -> Vec<String> {
    let id = |row| match naming[..] {
        [(column, 0)] => key(table.cell(row, column)).into_owned(),
        [(column, digits)] => key(&format!("{:0>BLOCK$}", key(table.cell(row, column)))
            .chars()
            .take(digits)
            .collect::<String>())
        .into_owned(),
        _ => key(&naming
            .iter()
            .map(|&(column, digits)| format!("{:0>digits$}", key(table.cell(row, column))))
            .collect::<String>())
        .into_owned(),
    };
    (0..table.len()).map(id).collect()
}

/// Which of the [`PARTS`] a table has, with their columns.
fn parts(table: &RawTable) -> [Option<usize>; 5] {
    let is_code = |&column: &usize| {
        table
            .cells_of(column)
            .last()
            .is_some_and(|cell| cell.starts_with(|c: char| c.is_ascii_digit()))
    };
    let mut parts = PARTS.map(|(_, names)| {
        names
            .iter()
            .filter_map(|name| table.column(&[name]))
            .find(is_code)
    });
    // A block's number begins with its group's.
    if parts[4].is_some() {
        parts[3] = None;
    }
    parts
}

fn in_parts(parts: [Option<usize>; 5]) -> Option<Naming> {
    let naming: Naming = parts
        .into_iter()
        .zip(PARTS)
        .filter_map(|(column, (digits, _))| Some((column?, digits)))
        .collect();
    (naming.len() > 1).then_some(naming)
}

/// The ways in which a table's rows could be named, the likeliest first.
fn namings(table: &RawTable, other: &RawTable) -> Vec<Naming> {
    let [own, theirs] = [table, other].map(parts);
    let shared = std::array::from_fn(|part| theirs[part].and(own[part]));
    let is_named_so = |column: &usize| {
        ID_WORDS
            .iter()
            .any(|word| table.columns[*column].to_lowercase().contains(word))
    };
    let is_shared = |column: &usize| other.column(&[&table.columns[*column]]).is_some();
    // Two counties have the same tracts, so a part stands alone only where the other table has no more.
    let is_too_little = |column: usize| {
        own.contains(&Some(column))
            && in_parts(own).is_some()
            && (in_parts(theirs).is_some() || theirs.iter().all(Option::is_none))
    };
    let all = 0..table.columns.len();
    let likely = all
        .clone()
        .filter(is_named_so)
        .chain(all.clone().filter(is_shared))
        .chain(all.take(1));
    let single = likely
        .filter(|&column| !repeats::is_row_number(table, column) && !is_too_little(column))
        .take(12);
    [own, shared]
        .into_iter()
        .filter_map(in_parts)
        .chain(single.map(|column| vec![(column, 0)]))
        .collect()
}

/// The ways to name a table's rows of counts: as any table's, and for blocks by the areas around them.
fn namings_of_counts(
    counts: &RawTable,
    shapes: &RawTable,
    notes: &mut Vec<Warning>,
) -> Vec<Naming> {
    let mut all = namings(counts, shapes);
    if let [Some(work), Some(_)] = ["wgeocode", "hgeocode"].map(|name| counts.column(&[name])) {
        let message = "It holds trips to work. They are counted where they end, by w_geocode, and not at the homes of h_geocode.";
        notes.push(Warning::new(WarningKind::Column, message));
        all = vec![vec![(work, 0)]];
    }
    let is_of_blocks = |column: usize| {
        let last = key(counts.cells_of(column).last().unwrap_or_default());
        (BLOCK - 1..=BLOCK).contains(&last.len()) && last.bytes().all(|byte| byte.is_ascii_digit())
    };
    if let Some(column) = all
        .iter()
        .filter(|naming| naming.len() == 1)
        .map(|naming| naming[0].0)
        .find(|&column| is_of_blocks(column))
    {
        all.extend(AROUND_A_BLOCK.map(|digits| vec![(column, digits)]));
    }
    all
}

/// Which rows of the table of counts each shape has.
pub struct Join {
    /// The rows of each id of the table.
    areas: Vec<Vec<usize>>,
    /// For each shape, its place among those.
    of_shapes: Vec<Option<usize>>,
}

impl Join {
    /// By the pair of namings that joins the most. A fault is about the table of `counts`.
    pub fn new(
        shapes: &RawTable,
        counts: &RawTable,
        column: usize,
        notes: &mut Vec<Warning>,
    ) -> Result<Self, Fault> {
        let ours: Vec<Vec<String>> = namings(shapes, counts)
            .iter()
            .map(|naming| ids(shapes, naming))
            .collect();
        let mut best: Option<(usize, Self)> = None;
        let mut adds_up_blocks = false;
        for naming in namings_of_counts(counts, shapes, notes)
            .iter()
            .filter(|naming| naming[0].0 != column)
        {
            let mut places = FxHashMap::default();
            let mut areas: Vec<Vec<usize>> = Vec::new();
            for (row, id) in ids(counts, naming)
                .into_iter()
                .enumerate()
                .skip(counts.has_labels().into())
                .filter(|(_, id)| !id.is_empty())
            {
                let place = *places.entry(id).or_insert(areas.len());
                areas.resize(areas.len().max(place + 1), Vec::new());
                areas[place].push(row);
            }
            for ids in &ours {
                let of_shapes: Vec<Option<usize>> =
                    ids.iter().map(|id| places.get(id).copied()).collect();
                let distinct = of_shapes
                    .iter()
                    .flatten()
                    .collect::<rustc_hash::FxHashSet<_>>()
                    .len();
                // A state's or a county's code joins every row to the same few.
                if distinct > best.as_ref().map_or(0, |best| best.0)
                    && 2 * distinct >= of_shapes.iter().flatten().count()
                {
                    adds_up_blocks = matches!(naming[..], [(_, 1..)]);
                    best = Some((
                        distinct,
                        Self {
                            areas: areas.clone(),
                            of_shapes,
                        },
                    ));
                }
            }
        }
        let (_, mut join) = best.ok_or_else(|| no_join(shapes, counts))?;
        if adds_up_blocks {
            notes.push(Warning::new(
                WarningKind::Read,
                "Its blocks were added up to the areas that hold them.",
            ));
        } else if counts
            .column(&["wgeocode"])
            .and(counts.column(&["hgeocode"]))
            .is_none()
        {
            repeats::sift(counts, &mut join.areas, column, notes);
        }
        join.note_unused(&counts::column(counts, column, &mut Vec::new())?, notes);
        Ok(join)
    }

    fn uses(&self) -> Vec<u32> {
        let mut uses = vec![0; self.areas.len()];
        for &area in self.of_shapes.iter().flatten() {
            uses[area] += 1;
        }
        uses
    }

    fn note_unused(&self, counts: &[Option<People>], notes: &mut Vec<Warning>) {
        let unused: Vec<usize> = self
            .areas
            .iter()
            .zip(self.uses())
            .filter(|&(_, uses)| uses == 0)
            .flat_map(|(rows, _)| rows)
            .copied()
            .collect();
        if !unused.is_empty() {
            let people: People = unused.iter().filter_map(|&row| counts[row]).sum();
            let message = format!(
                "Left out for joining no shape: {} of the table of counts, with {} people.",
                counted(unused.len(), "row"),
                people.in_full()
            );
            notes.push(Warning::new(WarningKind::UnknownPlaces, message));
        }
    }

    /// Each shape's mean, from the values of the table's rows and their people.
    pub fn average(&self, of_row: impl Fn(usize) -> Option<(f64, People)>) -> Vec<Option<f64>> {
        let mean = |area: usize| {
            let known = || self.areas[area].iter().filter_map(|&row| of_row(row));
            let people: f64 = known().map(|(_, people)| people.0).sum();
            if people > 0.0 {
                Some(known().map(|(value, own)| value * own.0 / people).sum())
            } else {
                known().next().map(|(value, _)| value)
            }
        };
        self.of_shapes.iter().map(|area| mean((*area)?)).collect()
    }

    /// Each shape's count, from those of the table's rows. The parts of one area may be several shapes, and share its people.
    pub fn spread(&self, count_of: impl Fn(usize) -> Option<People>) -> Vec<Option<People>> {
        let uses = self.uses();
        let share = |area: usize| {
            let sum = self.areas[area]
                .iter()
                .filter_map(|&row| count_of(row))
                .reduce(|sum, people| sum + people)?;
            Some(sum * f64::from(uses[area]).recip())
        };
        self.of_shapes.iter().map(|area| share((*area)?)).collect()
    }
}

fn no_join(shapes: &RawTable, counts: &RawTable) -> Fault {
    let example = |table: &RawTable, other: &RawTable| {
        let (Some(naming), Some(row)) = (
            namings(table, other).into_iter().next(),
            table.len().checked_sub(1),
        ) else {
            return "no ids".to_owned();
        };
        let cells: Vec<String> = naming
            .iter()
            .map(|&(column, _)| {
                format!(
                    "{} “{}”",
                    table.columns[column],
                    shortened(table.cell(row, column), 40)
                )
            })
            .collect();
        format!("ids such as {}", cells.join(", "))
    };
    let theirs = example(counts, shapes);
    let remark = if theirs.contains("E+") {
        ". A spreadsheet has rounded its ids: save them as text"
    } else {
        ""
    };
    Fault::new(format!(
        "none of its ids joins the shapes. It has {theirs}, and they have {}{remark}",
        example(shapes, counts)
    ))
}
