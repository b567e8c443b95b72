//! Where each row of a table is: by its coordinates, or failing those by its address.

use super::addresses::AddressBook;
use crate::base::wording::{counted, some_of};
use crate::engine::network::Position;
use crate::import::Purpose;
use crate::import::error::Fault;
use crate::import::layer::{Layer, RowShape};
use crate::import::limits;
use crate::import::people::wide_homes::RoadFinder;
use crate::import::plan::ImportPlan;
use crate::import::positions::{Placement, swapped_note};
use crate::import::table::{RawTable, names};
use crate::study::{Study, Warning, WarningKind};

/// A table's rows, by whether they have a position.
pub struct Located {
    /// Those that have.
    pub rows: Vec<(usize, Position)>,
    /// Those with an address that the map does not know.
    pub unmatched: Vec<(usize, String)>,
    /// How many have none, those included.
    pub skipped: usize,
}

pub fn located(
    study: &Study,
    layer: &Layer,
    plan: &ImportPlan,
    notes: &mut Vec<Warning>,
) -> Result<Located, Fault> {
    limits::check(layer.table.len(), limits::PLACES, "places")?;
    match plan.columns.address {
        Some(column) if !plan.columns.gives_positions(layer) => {
            by_address(study, &layer.table, column, notes)
        }
        _ => by_coordinates(study, layer, plan, notes),
    }
}

pub fn by_address(
    study: &Study,
    table: &RawTable,
    column: usize,
    notes: &mut Vec<Warning>,
) -> Result<Located, Fault> {
    let book = AddressBook::of(&study.data);
    if book.is_empty() {
        let cause = format!(
            "no column gives a position, and the map has no addresses to match its column “{}” \
             with. Use an OpenStreetMap file as the map, or add the columns lon and lat. Its \
             columns are {}",
            table.columns[column],
            some_of(&table.columns)
        );
        return Err(Fault::new(cause));
    }
    let columns = [
        Some(column),
        table.column(names::HOUSE_NUMBER),
        table.column(names::TOWN),
        table.column(names::POSTCODE),
    ];
    let mut located = Located {
        rows: Vec::new(),
        unmatched: Vec::new(),
        skipped: table.overlong.len(),
    };
    for row in 0..table.len() {
        let [street, number, town, postcode] = columns.map(|column| table.cell(row, column));
        let joined = |parts: &[&str], by: &str| {
            parts
                .iter()
                .copied()
                .filter(|part| !part.is_empty())
                .collect::<Vec<_>>()
                .join(by)
        };
        let address = joined(&[&joined(&[street, number], " "), town, postcode], ", ");
        match book.find(&address) {
            Some(position) => located.rows.push((row, position)),
            None => located.unmatched.push((row, address)),
        }
    }
    located.skipped += located.unmatched.len();
    notes.push(Warning::new(
        WarningKind::Read,
        format!(
            "Placed by the map's addresses: {}.",
            counted(located.rows.len(), table.row_noun())
        ),
    ));
    if !located.unmatched.is_empty() {
        let addresses = some_of(located.unmatched.iter().map(|(row, address)| {
            format!("{} {}: {address}", table.row_noun(), table.row_number(*row))
        }));
        let message = format!(
            "The map does not know the address of {}, or has it in another town or in several \
             ({addresses}).",
            counted(located.unmatched.len(), table.row_noun())
        );
        notes.push(Warning::new(WarningKind::UnmatchedAddresses, message));
    }
    Ok(located)
}

fn by_coordinates(
    study: &Study,
    layer: &Layer,
    plan: &ImportPlan,
    notes: &mut Vec<Warning>,
) -> Result<Located, Fault> {
    let table = &layer.table;

    let shapes = plan.columns.shapes(layer)?;
    let roads = std::cell::LazyCell::new(|| RoadFinder::new(&study.data.roads));
    let centres: Vec<Option<Position>> = shapes.iter().map(RowShape::centre).collect();
    let known: Vec<Position> = centres.iter().flatten().copied().collect();
    let placement = Placement::choose(
        study,
        &known,
        plan.columns.system(layer).as_deref(),
        plan,
        notes,
    )?;
    let total = table.total_row(notes);
    let mut rows = Vec::new();
    let mut blank = Vec::new();
    let mut swapped = Vec::new();
    for (row, centre) in centres
        .into_iter()
        .enumerate()
        .filter(|&(row, _)| Some(row) != total)
    {
        match centre.and_then(|centre| placement.position(centre)) {
            None => blank.push(table.row_number(row)),
            Some((position, was_swapped)) => {
                let is_a_parcel = plan.purpose == Purpose::Candidates
                    && !shapes[row].polygons.is_empty()
                    && placement.is_on_map(position);
                let door = is_a_parcel
                    .then(|| roads.frontage(&placement.outlines(&shapes[row], was_swapped)));
                rows.push((row, door.flatten().unwrap_or(position)));
                if was_swapped {
                    swapped.push(position);
                }
            }
        }
    }
    notes.extend(swapped_note(
        swapped.len(),
        table.row_noun(),
        swapped.first().copied(),
    ));
    if !blank.is_empty() {
        let message = format!(
            "Skipped for having no usable position: {} ({}).",
            counted(blank.len(), table.row_noun()),
            some_of(&blank)
        );
        notes.push(Warning::new(WarningKind::SkippedRows, message));
    }
    let outside: Vec<Position> = rows
        .iter()
        .map(|&(_, position)| position)
        .filter(|&position| !placement.is_on_map(position))
        .collect();
    if let Some(&first) = outside.first() {
        let advice = if outside.len() == rows.len() {
            " Check that it is the right city, and the right coordinate system."
        } else {
            ""
        };
        let message = format!(
            "Outside the map, and so left out of every score: {}.{advice}",
            counted(outside.len(), table.row_noun())
        );
        notes.push(Warning::new(WarningKind::OffMap, message).at(first));
    }
    Ok(Located {
        rows,
        unmatched: Vec::new(),
        skipped: blank.len() + table.overlong.len() + usize::from(total.is_some()),
    })
}
