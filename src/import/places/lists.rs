//! A table or layer as places or candidate lots.

use crate::import::guess::{self, is_among};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::locating::{Located, located};
use super::updating;
use crate::base::ids::join_key;
use crate::base::quantity::Weight;
use crate::base::wording::{counted, shortened, some_of};
use crate::engine::customers::is_missing;
use crate::engine::network::Position;
use crate::import::columns::Columns;
use crate::import::error::Fault;
use crate::import::layer::Layer;
use crate::import::plan::ImportPlan;
use crate::import::table::{Notation, RawTable, yes_or_no};
use crate::study::{Amounts, Place, PlaceInfo, Role, Study, Tag, Unplaced, Warning, WarningKind};

/// `None` for a word that is no role.
fn tag_of_role(cell: &str) -> Option<Tag> {
    let mut tag = Tag::default();
    let lower: String = unicode_normalization::UnicodeNormalization::nfkc(cell)
        .flat_map(char::to_lowercase)
        .collect();
    // A short cell stays whole, since "+" is a role there and a separator elsewhere.
    let words = if lower.len() <= 2 {
        vec![lower.as_str()]
    } else {
        lower.split([' ', '+', ',', ';', '/', '&', '.']).collect()
    };
    for word in words {
        match word {
            "positive" | "pos" | "+" | "+1" => tag.role = Some(Role::Positive),
            "negative" | "neg" | "-1" | "−" => tag.role = Some(Role::Negative),
            "reference" | "ref" => tag.reference = true,
            "" | "none" | "neutral" | "na" | "null" | "?" => {}
            _ => return None,
        }
    }
    Some(tag)
}

/// The column, unless none of its filled cells `reads`. Then its name is a coincidence, as with a
/// "role" of job titles, and a note says that it was not used.
fn meant_column(
    table: &RawTable,
    column: Option<usize>,
    reads: impl Fn(&str) -> bool,
    notes: &mut Vec<Warning>,
) -> Option<usize> {
    let column = column?;
    let name = &table.columns[column];
    let mut filled = table
        .cells_of(column)
        .filter(|cell| !cell.is_empty())
        .peekable();
    let example = filled.peek().map(|cell| shortened(cell, 30));
    if let Some(example) = example
        && !filled.any(reads)
    {
        notes.push(Warning::new(
            WarningKind::Column,
            format!(
                "The column “{name}” holds values such as “{example}”, so it was not used for \
                 tagging."
            ),
        ));
        return None;
    }
    Some(column)
}

/// Check-ins are merged into their venues unasked. Any other repeats might be meant.
fn merge_repeats(
    layer: &Layer,
    plan: &ImportPlan,
    rows: &mut Vec<(usize, Position)>,
    notes: &mut Vec<Warning>,
) {
    let repeats = crate::import::repeats::of_places(layer, &plan.columns);
    let count = counted(repeats.len(), layer.table.row_noun());
    if repeats.is_empty() {
        return;
    }
    if plan.merges_repeats || plan.columns.user.and(plan.columns.place).is_some() {
        rows.retain(|(row, _)| !repeats.contains(row));
        notes.push(Warning::new(
            WarningKind::Read,
            format!("Merged into an earlier row of the same place: {count}."),
        ));
    } else {
        let message = format!(
            "The same place is there more than once, and each row counts as a place of its own. Repeats: {count}. They can be merged."
        );
        notes.push(Warning::new(WarningKind::DuplicateIds, message).flag("--merge-repeats"));
    }
}

/// Makes places of a table's rows.
struct RowReader<'a> {
    table: &'a RawTable,
    columns: Columns,
    role: Option<usize>,
    reference: Option<usize>,
    notation: Notation,
    names: Vec<Arc<str>>,
    amounts: Vec<Amounts>,
}

impl<'a> RowReader<'a> {
    fn new(table: &'a RawTable, columns: Columns, notes: &mut Vec<Warning>) -> Self {
        let labels = [
            columns.x,
            columns.y,
            columns.position,
            columns.id,
            columns.name,
            columns.address,
        ];
        Self {
            amounts: table.all_amounts(|column| !labels.contains(&Some(column)), &mut Vec::new()),
            table,
            columns,
            role: meant_column(
                table,
                columns.role,
                |cell| tag_of_role(cell).is_some(),
                notes,
            ),
            reference: meant_column(
                table,
                table.column(&["reference"]),
                |cell| yes_or_no(cell).is_some(),
                notes,
            ),
            notation: table.amount_notation(columns.weight, notes),
            names: table
                .columns
                .iter()
                .map(|name| name.as_str().into())
                .collect(),
        }
    }

    fn tag(&self, row: usize) -> Result<Tag, Fault> {
        let table = self.table;
        let unexpected = |column: Option<usize>, name: &str, expected: &str| {
            table.fault(
                row,
                format!(
                    "the {name} is “{}”, and must be {expected}",
                    shortened(table.cell(row, column), 40)
                ),
            )
        };
        let mut tag = tag_of_role(table.cell(row, self.role)).ok_or_else(|| {
            unexpected(self.role, "role", "positive, negative, reference or empty")
        })?;
        tag.reference |= yes_or_no(table.cell(row, self.reference))
            .ok_or_else(|| unexpected(self.reference, "reference", "yes or no"))?;
        tag.weight = table
            .size(row, self.columns.weight, self.notation)?
            .map(Weight);
        Ok(tag)
    }

    fn info(&self, row: usize) -> Arc<PlaceInfo> {
        let Self { table, columns, .. } = self;
        // Of a list of categories, the first names the place, and any of them finds it.
        let category = table
            .cell(row, columns.category)
            .split(';')
            .next()
            .unwrap_or_default();
        let name = match (
            table.cell(row, columns.name),
            table.cell(row, columns.address),
        ) {
            ("", address) if !address.is_empty() && !category.is_empty() => {
                format!("{category}, {address}")
            }
            ("", address) => address.to_owned(),
            (name, _) => name.to_owned(),
        };
        // With no id, check-ins and matrices can still name a place by its row.
        let id = Some(table.cell(row, columns.id))
            .filter(|id| !is_missing(id))
            .map_or_else(|| table.data_row_number(row).to_string(), str::to_owned);
        let fields = table.row(row).filter(|&(column, _)| {
            ![columns.x, columns.y, columns.position].contains(&Some(column))
        });
        let fields = fields
            .map(|(column, cell)| (self.names[column].clone(), cell.to_owned()))
            .collect();
        Arc::new(PlaceInfo {
            id,
            name,
            category: category.to_owned(),
            fields,
            amounts: self.amounts[row].clone(),
        })
    }

    /// No store has no floor, so in a column of sizes 0 stands for unknown.
    fn forget_sizes_of_zero(&self, places: &mut [(Place, Tag)]) -> Option<Warning> {
        let header = &self.table.columns[self.columns.weight?];
        let words = guess::words(header);
        if !words.iter().chain([&words.concat()]).any(|word| {
            is_among(
                word,
                "size area sqft sqm sf sq m2 gla floor floorspace seats flache surface",
            )
        }) {
            return None;
        }
        let zeros = places
            .iter_mut()
            .filter_map(|(_, tag)| tag.weight.take_if(|weight| weight.0 == 0.0))
            .count();
        let message = format!(
            "“{header}” is 0 for {}, which is taken for unknown. Such a store counts as a usual one.",
            counted(zeros, "place")
        );
        (zeros > 0).then(|| Warning::new(WarningKind::Column, message))
    }

    /// A warning about the tagged rows that have no weight, if other tagged rows have one.
    fn weightless(&self, rows: &[(usize, Position)], places: &[(Place, Tag)]) -> Option<Warning> {
        let tagged = || {
            rows.iter()
                .zip(places)
                .filter(|(_, (_, tag))| tag.role.is_some())
        };
        let numbers: Vec<u32> = tagged()
            .filter(|(_, (_, tag))| tag.weight.is_none())
            .map(|(&(row, _), _)| self.table.row_number(row))
            .collect();
        let rows = format!(
            "{} ({})",
            counted(numbers.len(), &format!("tagged {}", self.table.row_noun())),
            some_of(&numbers)
        );
        (1..tagged().count()).contains(&numbers.len()).then(|| {
            Warning::new(
                WarningKind::Column,
                format!(
                    "There is no weight in {rows}. Such a place counts as 1, or by its customers."
                ),
            )
        })
    }
}

/// A list of places, before it is put into a study.
struct List {
    places: Vec<(Place, Tag)>,
    unplaced: Vec<Unplaced>,
    skipped: usize,
}

fn read_list(
    study: &Study,
    layer: &Layer,
    plan: &ImportPlan,
    notes: &mut Vec<Warning>,
) -> Result<List, Fault> {
    let Located {
        mut rows,
        unmatched,
        skipped,
    } = located(study, layer, plan, notes)?;
    merge_repeats(layer, plan, &mut rows, notes);
    super::trading::keep_the_trading(&layer.table, &mut rows, notes);
    let mut columns = plan.columns;
    if columns.user.is_some() {
        columns.id = columns.place.or(columns.id);
    }
    let reader = RowReader::new(&layer.table, columns, notes);
    let place = |&(row, position): &(usize, Position)| {
        Ok((
            Place {
                position,
                info: reader.info(row),
            },
            reader.tag(row)?,
        ))
    };
    let mut places = rows.iter().map(place).collect::<Result<Vec<_>, Fault>>()?;
    notes.extend(reader.forget_sizes_of_zero(&mut places));
    notes.extend(reader.weightless(&rows, &places));
    let unplaced = |(row, address): (usize, String)| {
        Ok(Unplaced {
            address,
            info: reader.info(row),
            tag: reader.tag(row)?,
        })
    };
    Ok(List {
        places,
        unplaced: unmatched
            .into_iter()
            .map(unplaced)
            .collect::<Result<_, Fault>>()?,
        skipped,
    })
}

/// How many of the study's places the layer is a newer copy of.
pub fn known_places(study: &Study, layer: &Layer, plan: &ImportPlan) -> usize {
    let places = read_list(study, layer, plan, &mut Vec::new())
        .map(|list| list.places)
        .unwrap_or_default();
    updating::counterparts(study, &places, plan.columns.id.is_some())
        .iter()
        .flatten()
        .count()
}

pub fn add_places(
    study: &mut Study,
    layer: &Layer,
    plan: &ImportPlan,
    notes: &mut Vec<Warning>,
) -> Result<usize, Fault> {
    let List {
        places,
        unplaced,
        skipped,
    } = read_list(study, layer, plan, notes)?;
    let count = places.len();
    study.data.origin.skipped_places += skipped;
    let waiting = Arc::make_mut(&mut study.data.unplaced);
    let is_waiting = |row: &Unplaced| {
        waiting
            .iter()
            .any(|other| (&other.address, &other.info.name) == (&row.address, &row.info.name))
    };
    let new: Vec<Unplaced> = unplaced
        .into_iter()
        .filter(|row| !is_waiting(row))
        .collect();
    waiting.extend(new);

    let counterparts = updating::counterparts(study, &places, plan.columns.id.is_some());
    let known = counterparts.iter().flatten().count();
    if known > 0 && plan.updates {
        notes.push(Warning::new(
            WarningKind::Read,
            updating::update(study, places, &counterparts),
        ));
        return Ok(count);
    }
    if known > 0 {
        let message = format!(
            "The study has {} of these already, and now has each twice. A newer copy of a list \
             can update them instead.",
            counted(known, "place")
        );
        notes.push(Warning::new(WarningKind::DuplicateIds, message).flag("--update-places"));
    }
    updating::append(study, places);
    if plan.columns.id.is_some() || study.data.evidence != crate::study::Evidence::None {
        notes.extend(repeated_ids(study, study.data.places.len() - count));
    }
    Ok(count)
}

/// Warns of the ids that the places from the `first` on share with any other.
pub fn repeated_ids(study: &Study, first: usize) -> Option<Warning> {
    let mut seen = FxHashMap::default();
    let repeats = study
        .data
        .places
        .iter()
        .enumerate()
        .filter(|(index, (_, place))| {
            seen.insert(join_key(&place.info.id), ()).is_some() && *index >= first
        });
    let repeats: Vec<&Place> = repeats.map(|(_, (_, place))| place).collect();
    let ids = some_of(repeats.iter().map(|place| &place.info.id));
    let message = format!(
        "The same id is used twice, by {}: {ids}. Each is kept as a place of its own.",
        counted(repeats.len(), "more place")
    );
    repeats
        .first()
        .map(|place| Warning::new(WarningKind::DuplicateIds, message).at(place.position))
}

pub(in crate::import) fn name_of(
    table: &RawTable,
    plan: &ImportPlan,
    row: usize,
    noun: &str,
    number: usize,
) -> String {
    let named = [
        plan.columns.name,
        table.column(&["address"]),
        plan.columns.id,
    ]
    .into_iter()
    .map(|column| table.cell(row, column))
    .find(|cell| !cell.is_empty());
    named.map_or_else(|| format!("{noun} {number}"), str::to_owned)
}

/// Adds the venues of check-ins that carry their positions, if they are on the map and the study lacks them.
pub fn add_venues(
    study: &mut Study,
    layer: &Layer,
    plan: &ImportPlan,
    notes: &mut Vec<Warning>,
) -> Result<(), Fault> {
    let table = &layer.table;
    let mut known: rustc_hash::FxHashSet<String> = study
        .data
        .places
        .iter()
        .map(|(_, place)| join_key(&place.info.id).into_owned())
        .collect();
    let shapes = plan.columns.shapes(layer)?;
    let firsts = (0..table.len())
        .filter_map(|row| Some((row, shapes[row].centre()?)))
        .filter(|&(row, _)| {
            known.insert(join_key(table.cell(row, plan.columns.place)).into_owned())
        });
    let (rows, points): (Vec<usize>, Vec<Position>) = firsts.unzip();
    let placement = crate::import::positions::Placement::choose(
        study,
        &points,
        layer.crs.as_deref(),
        plan,
        notes,
    )?;
    let mut venues = Vec::new();
    for (row, point) in rows.into_iter().zip(points) {
        if let Some((position, _)) = placement
            .position(point)
            .filter(|&(position, _)| placement.is_on_map(position))
        {
            let [id, name, category] =
                [plan.columns.place, plan.columns.name, plan.columns.category]
                    .map(|column| table.cell(row, column).to_owned());
            venues.push((
                Place {
                    position,
                    info: Arc::new(PlaceInfo {
                        id,
                        name,
                        category,
                        ..PlaceInfo::default()
                    }),
                },
                Tag::default(),
            ));
        }
    }
    if !venues.is_empty() {
        notes.push(Warning::new(
            WarningKind::Read,
            format!(
                "Added its venues on the map as {}.",
                counted(venues.len(), "place")
            ),
        ));
        updating::append(study, venues);
    }
    Ok(())
}
