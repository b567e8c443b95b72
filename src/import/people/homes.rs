//! Points, polygons or a grid as the study's layer of people.

use super::tally::Tally;
use crate::base::wording::listed;
use crate::base::wording::same_letters;
use crate::engine::market::Count;
use crate::import::places::locating;
use std::sync::Arc;

use geo::InteriorPoint;

use super::wide_homes::RoadFinder;
use crate::base::quantity::People;
use crate::base::wording::{counted, some_of};
use crate::engine::market::{Home, Homes};
use crate::engine::network::Position;
use crate::engine::search::Outline;
use crate::import::error::{Fault, ImportError};
use crate::import::item::Item;
use crate::import::layer::{Layer, RowShape};
use crate::import::limits;
use crate::import::positions::{Placement, swapped_note};
use crate::study::{Study, Warning, WarningKind};

/// Adds the item's homes to the study's, and returns what was read, in words.
pub fn add_homes(
    study: &mut Study,
    item: &Item,
    table_of_counts: Option<&Item>,
    notes: &mut Vec<Warning>,
) -> Result<String, ImportError> {
    let in_file = |fault: Fault| fault.in_file(&item.dataset.file);
    let layer = item.layer().map_err(in_file)?;
    limits::check(layer.table.len(), limits::HOMES, "rows of people").map_err(in_file)?;
    let tally = Tally::new(item, layer, table_of_counts, notes)?;
    let (mut read, rows) = place(study, item, layer, &tally, notes).map_err(in_file)?;
    if is_loaded(study, &read) {
        notes.push(Warning::new(
            WarningKind::DuplicateIds,
            "Its people are those of a file before it, so they were not added twice.",
        ));
        return Ok("nothing new".to_owned());
    }
    read.noun = tally.noun;
    read.means = tally.means;
    for mean in &mut read.means {
        mean.values = rows
            .iter()
            .map(|&(row, _)| mean.values.get(row).copied().flatten())
            .collect();
    }
    read.counts = tally.further;
    for count in &mut read.counts {
        count.values = rows
            .iter()
            .map(|&(row, share)| count.values[row] * share)
            .collect();
    }
    let total = |(count, noun)| {
        format!(
            "{} {noun}",
            (0..rows.len())
                .map(|home| read.count(count, home))
                .sum::<People>()
                .in_full()
        )
    };
    let totals: Vec<String> = read.nouns().into_iter().enumerate().map(total).collect();
    let summary = format!(
        "{} with {}",
        counted(read.all.len(), "point"),
        listed(&totals)
    );

    let homes = Arc::make_mut(study.data.homes.get_or_insert_default());
    let first = homes.all.len() as u32;
    homes.all.extend(read.all);
    // Files that count different things add up to no one of them.
    homes.noun = read
        .noun
        .filter(|noun| first == 0 || homes.noun.as_ref() == Some(noun));
    add_counts(homes, first as usize, read.counts);
    super::means::add(
        &mut homes.means,
        [first as usize, homes.all.len()],
        read.means,
    );
    homes.wide.extend(
        read.wide
            .into_iter()
            .map(|wide| crate::engine::market::WideHome {
                // Its index was among this file's homes, which now follow the earlier files'.
                home: wide.home + first,
                ..wide
            }),
    );
    homes.credit = credit(item, layer);
    Ok(summary)
}

/// Whether the study has these very homes, from the same file or a copy of it.
fn is_loaded(study: &Study, read: &Homes) -> bool {
    !read.all.is_empty()
        && study
            .data
            .homes
            .as_ref()
            .is_some_and(|homes| homes.all.windows(read.all.len()).any(|run| run == read.all))
}

/// Adds the counts of the homes from `first` on. Where only some files have a count, the others' homes have 0.
fn add_counts(homes: &mut Homes, first: usize, counts: Vec<Count>) {
    for count in counts {
        let known = homes
            .counts
            .iter()
            .position(|own| same_letters(&own.name, &count.name));
        if known.is_none() {
            homes.counts.push(Count {
                name: count.name,
                values: Vec::new(),
            });
        }
        let index = known.unwrap_or(homes.counts.len() - 1);
        homes.counts[index].values.resize(first, People(0.0));
        homes.counts[index].values.extend(count.values);
    }
    for count in &mut homes.counts {
        count.values.resize(homes.all.len(), People(0.0));
    }
}

/// Public counts are known by their columns or their files' names. Any other is credited to its file.
fn credit(item: &Item, layer: &Layer) -> String {
    let name = item.dataset.name();
    let lower = name.to_lowercase();
    let whose = if layer
        .table
        .column(&["statefp", "statefp20", "affgeoid", "geoidfq"])
        .is_some()
    {
        "US Census Bureau"
    } else if lower.contains("worldpop") || lower.contains("_ppp_") {
        "WorldPop, CC BY 4.0"
    } else if lower.starts_with("ghs_pop") {
        "GHSL, European Commission, CC BY 4.0"
    } else {
        name
    };
    format!("People: {whose}")
}

/// A point that is inside, even of a ring or a crescent.
fn inside(shape: &RowShape) -> Option<Position> {
    let polygon = |outline: &Outline| {
        let mut rings = outline
            .iter()
            .map(|ring| ring.iter().map(|corner| (corner.x, corner.y)).collect());
        Some(geo::Polygon::new(rings.next()?, rings.collect()))
    };
    let centre = shape.centre()?;
    let polygons: geo::MultiPolygon = shape.polygons.iter().filter_map(polygon).collect();
    if shape.polygons.is_empty()
        || geo::Intersects::intersects(&polygons, &geo::Point::new(centre.x, centre.y))
    {
        return Some(centre);
    }
    Some(
        crate::import::error::guarded(|| Ok(polygons.interior_point()))
            .ok()
            .flatten()
            .map_or(centre, |point| Position::new(point.x(), point.y())),
    )
}

/// Homes that are left out for one cause.
#[derive(Default)]
struct LeftOut {
    rows: Vec<u32>,
    people: People,
}

impl LeftOut {
    fn add(&mut self, row: u32, people: Option<People>) {
        self.rows.push(row);
        self.people += people.unwrap_or_default();
    }

    fn note(&self, kind: WarningKind, cause: &str, noun: &str) -> Option<Warning> {
        let people = if self.people.0 > 0.0 {
            format!(", with {} people", self.people.in_full())
        } else {
            String::new()
        };
        let message = format!(
            "Left out for {cause}: {}{people} ({noun}{} {}).",
            counted(self.rows.len(), "point"),
            if self.rows.len() == 1 { "" } else { "s" },
            some_of(&self.rows)
        );
        (!self.rows.is_empty()).then(|| Warning::new(kind, message))
    }
}

/// The homes that are kept, each with the row that it is from and its share of that.
fn place(
    study: &Study,
    item: &Item,
    layer: &Layer,
    tally: &Tally,
    notes: &mut Vec<Warning>,
) -> Result<(Homes, Vec<(usize, f64)>), Fault> {
    let table = &layer.table;
    let shapes = match item.plan.columns.address {
        Some(column) if !item.plan.columns.gives_positions(layer) => {
            let mut shapes = vec![RowShape::default(); table.len()];
            for (row, position) in locating::by_address(study, table, column, notes)?.rows {
                shapes[row] = RowShape::point(position);
            }
            shapes.into()
        }
        _ => item.plan.columns.shapes(layer)?,
    };
    let points: Vec<Option<Position>> = shapes.iter().map(inside).collect();
    let placement = Placement::choose(
        study,
        &points.iter().flatten().copied().collect::<Vec<_>>(),
        item.plan.columns.system(layer).as_deref(),
        &item.plan,
        notes,
    )?;
    // Only polygons need the index of roads, so a file of points never builds it.
    let roads = std::cell::LazyCell::new(|| RoadFinder::new(&study.data.roads));
    let mut homes = Homes::default();
    let mut rows = Vec::new();
    let [mut unplaced, mut off_map, mut uncounted, mut cut_off]: [LeftOut; 4] = Default::default();
    let mut swapped = 0;
    let total = table.total_row(notes);
    for (row, (shape, &count)) in shapes
        .iter()
        .zip(&tally.people)
        .enumerate()
        .filter(|&(row, _)| Some(row) != total && !tally.is_repeat[row])
    {
        let number = table.row_number(row);
        let Some((mut position, is_swapped)) =
            points[row].and_then(|point| placement.position(point))
        else {
            unplaced.add(number, count);
            continue;
        };
        let mut outlines = placement.outlines(shape, is_swapped);
        let mut share = 1.0;
        if let Some(part) = placement.cut_by_the_map(&outlines) {
            (outlines, share) = part;
            position = inside(&RowShape {
                polygons: outlines.clone(),
                ..RowShape::default()
            })
            .unwrap_or(position);
        }
        match count {
            _ if !placement.is_on_map(position) => off_map.add(number, count),
            None => uncounted.add(number, count),
            Some(people) => {
                swapped += usize::from(is_swapped);
                if share < 1.0 {
                    cut_off.add(number, Some(people * (1.0 - share)));
                }
                if !outlines.is_empty() {
                    homes
                        .wide
                        .extend(roads.spread(homes.all.len() as u32, &outlines));
                }
                homes.all.push(Home(position, people * share));
                rows.push((row, share));
            }
        }
    }
    if homes.all.is_empty() && off_map.rows.is_empty() {
        return Err(Fault::new(if uncounted.rows.is_empty() {
            "it has no row with a usable position"
        } else {
            "none of its rows has a count of people"
        }));
    }
    let noun = table.row_noun();
    notes.extend(swapped_note(swapped, noun, None));
    notes.extend(unplaced.note(WarningKind::SkippedRows, "having no usable position", noun));
    notes.extend(uncounted.note(
        WarningKind::SkippedRows,
        "having no count, a withheld one, or no id that joins one",
        noun,
    ));

    if !cut_off.rows.is_empty() {
        let message = format!(
            "Counted by the share of their land that is on the map: {}. That leaves out {} people.",
            counted(cut_off.rows.len(), "area"),
            cut_off.people.in_full()
        );
        notes.push(Warning::new(WarningKind::Guessed, message));
    }
    if !off_map.rows.is_empty() {
        let message = format!(
            "Left out for lying outside the map: {}, with {} people.",
            counted(off_map.rows.len(), "point"),
            off_map.people.in_full()
        );
        notes.push(Warning::new(WarningKind::OffMap, message));
    }
    Ok((homes, rows))
}
