//! The study that the flags describe.

use super::terminal::{watched, watched_stage};
use crate::import::Reading;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Failure;
use super::args::{CustomerArgs, Input};
use crate::base::progress::Progress;
use crate::base::wording::{same_letters, some_of};
use crate::demo::{Demo, san_diego};
use crate::download::Folders;
use crate::engine::customers::{self, AttributeKind, Clustering};
use crate::import::{Dataset, ImportPlan, Item, Meaning, Purpose, RoadChoices, apply};
use crate::study::{Study, Warning, WarningKind};

pub fn item(path: &Path, purpose: Option<Purpose>) -> Result<Item, Failure> {
    Ok(Item::new(
        watched(|progress| Dataset::read(path, progress))?,
        purpose,
    ))
}

/// A saved study or a demo, if one is named.
pub fn start(study: Option<&PathBuf>, demo: Option<Demo>) -> Result<Option<Study>, Failure> {
    let saved = study
        .map(|path| Ok::<_, Failure>(apply(None, &[item(path, Some(Purpose::Study))?])?))
        .transpose()?;
    Ok(saved.or(demo
        .map(|demo| demo.kept_or_built_in(&Folders::of_user(), &Progress::default()))
        .transpose()?))
}

/// `base` or the roads, with the places and each of the `others`.
pub fn study<'a>(
    base: Option<Study>,
    input: &'a Input,
    others: impl Iterator<Item = (&'a PathBuf, Purpose)>,
) -> Result<Study, Failure> {
    study_of(base, input, &items(input, others, &[])?)
}

/// The files, read and with the flags' choices made. Other flags have `named` some of their columns.
pub fn items<'a>(
    input: &'a Input,
    others: impl Iterator<Item = (&'a PathBuf, Purpose)>,
    named: &[&String],
) -> Result<Vec<Item>, Failure> {
    let flags = [
        &input.x_column,
        &input.y_column,
        &input.name_column,
        &input.weight_column,
    ]
    .into_iter()
    .flatten();
    let named: Vec<&str> = flags
        .chain(input.column.iter().map(|(name, _)| name))
        .chain(named.iter().copied())
        .map(String::as_str)
        .collect();
    let mut items = Vec::new();
    if let Some(path) = &input.roads {
        let dataset = watched(|progress| {
            Dataset::read_as(
                path,
                Reading {
                    encoding: input.encoding,
                    ..Reading::default()
                },
                progress,
            )
        })?;
        items.push(Item {
            plan: ImportPlan {
                corrected_crs: input.roads_crs.clone(),
                roads: RoadChoices {
                    not_roads: input.not_roads.clone(),
                    speed_column: input.speed_column.clone(),
                    speed_unit: input.speed_unit,
                },
                ..ImportPlan::for_roads(&dataset, input.layer.as_deref())?
            },
            dataset: Arc::new(dataset),
        });
    }
    for (path, purpose) in input
        .pois
        .iter()
        .map(|path| (path, Purpose::Places))
        .chain(others)
    {
        // An OpenStreetMap file has brought its places already.
        let is_repeat = purpose == Purpose::Places
            && input.roads.as_ref() == Some(path)
            && items[0].dataset.layers().is_empty();
        if !is_repeat {
            let reading = Reading {
                encoding: input.encoding,
                ..purpose.reading()
            };
            items.push(Item::new(
                watched(|progress| Dataset::read_with_columns(path, reading, &named, progress))?,
                Some(purpose),
            ));
        }
    }
    let mut items = on_sheets(items, &input.sheet)?;
    name_columns(&mut items, input)?;
    for item in &mut items {
        item.plan.crs = input.crs.clone().unwrap_or_default();
        item.plan.updates = if item.plan.purpose == Purpose::Candidates {
            input.update_candidates
        } else {
            input.update_places
        };
        item.plan.merges_repeats = input.merge_repeats;
    }
    Ok(items)
}

/// Each workbook that has some of the named sheets, once for each of those.
fn on_sheets(items: Vec<Item>, names: &[String]) -> Result<Vec<Item>, Failure> {
    let is_table = |item: &&Item| item.plan.purpose != Purpose::Roads;
    if let Some(name) = names.iter().find(|name| {
        items
            .iter()
            .filter(is_table)
            .all(|item| item.on_sheet(name).is_none())
    }) {
        let sheets = items
            .iter()
            .filter(is_table)
            .flat_map(|item| item.dataset.layers())
            .map(|layer| &layer.name);
        return Err(format!(
            "--sheet: no file has a sheet “{name}”. There are: {}.",
            some_of(sheets)
        )
        .into());
    }
    let chosen = |item: Item| {
        if !is_table(&&item) {
            return vec![item];
        }
        let mut sheets: Vec<Item> = names
            .iter()
            .filter_map(|name| item.on_sheet(name))
            .collect();
        // One workbook may be given for several purposes, and each takes the sheets that suit it.
        if sheets.iter().any(Item::suits_its_sheet) {
            sheets.retain(Item::suits_its_sheet);
        }
        if sheets.is_empty() {
            vec![item]
        } else {
            sheets
        }
    };
    Ok(items.into_iter().flat_map(chosen).collect())
}

/// Gives each named column its meaning, in every table that has it. Some table must.
fn name_columns(items: &mut [Item], input: &Input) -> Result<(), Failure> {
    let flags = [
        (&input.x_column, Meaning::X),
        (&input.y_column, Meaning::Y),
        (&input.name_column, Meaning::Name),
        (&input.weight_column, Meaning::Weight),
    ];
    let flags = flags
        .into_iter()
        .filter_map(|(name, meaning)| Some((name.as_ref()?, meaning)));
    for (name, meaning) in flags.chain(input.column.iter().map(|(name, meaning)| (name, *meaning)))
    {
        let mut miss = Some(Failure::from(format!(
            "No table is given that could have the column “{name}”."
        )));
        for item in items
            .iter_mut()
            .filter(|item| item.plan.purpose != Purpose::Roads)
        {
            match item.column(name) {
                Ok(column) => {
                    item.plan.columns.choose(meaning, column);
                    miss = None;
                }
                Err(why) => miss = miss.and(Some(why.into())),
            }
        }
        miss.map_or(Ok(()), Err)?;
    }
    Ok(())
}

pub fn study_of(base: Option<Study>, input: &Input, items: &[Item]) -> Result<Study, Failure> {
    let mut study = watched_stage("Putting the files on the map", || {
        apply(base.as_ref(), items)
    })?;

    let rules = &mut study.question.rules;
    rules.lengths = input.lengths.unwrap_or(rules.lengths);
    rules.travel = input.travel.unwrap_or(rules.travel);
    rules.one_way = input.one_way.or(rules.one_way);
    rules.crop = input.bbox.or(rules.crop);
    rules.all_roads |= input.all_roads;
    rules.join_crossings |= input.join_crossings;
    san_diego::lend_backdrop(&mut study);
    Ok(study)
}

impl CustomerArgs {
    pub fn files(&self) -> impl Iterator<Item = (&PathBuf, Purpose)> {
        self.checkins
            .iter()
            .map(|path| (path, Purpose::CheckIns))
            .chain(self.profiles.iter().map(|path| (path, Purpose::Profiles)))
    }

    pub fn clustering(&self, base: Clustering) -> Clustering {
        Clustering {
            groups: self.groups.unwrap_or(base.groups),
            traits: self.traits.unwrap_or(base.traits),
            rule: self.trait_rule.unwrap_or(base.rule),
        }
    }

    /// Makes the corrections to the columns, and returns what is still worth a warning.
    pub fn correct(&self, customers: &mut customers::Customers) -> Result<Vec<Warning>, Failure> {
        fn named<'a>(
            customers: &'a mut customers::Customers,
            name: &str,
        ) -> Result<&'a mut customers::Attribute, Failure> {
            let unknown = format!(
                "The profiles have no column “{name}”. They have {}.",
                some_of(customers.columns.iter().map(|column| &column.name))
            );
            let is_named = |column: &&mut customers::Attribute| {
                column
                    .header
                    .iter()
                    .chain([&column.name])
                    .any(|own| same_letters(own, name))
            };
            Ok(customers.columns.iter_mut().find(is_named).ok_or(unknown)?)
        }
        let ordered = self
            .order
            .iter()
            .map(|order| (&order.column, AttributeKind::Ordered));
        for (name, kind) in self
            .kind
            .iter()
            .map(|(name, kind)| (name, *kind))
            .chain(ordered)
        {
            if !named(customers, name)?.set_kind(kind) {
                return Err(format!(
                    "The values of the column “{name}” do not allow the kind {}.",
                    kind.label()
                )
                .into());
            }
        }
        for order in &self.order {
            let column = named(customers, &order.column)?;
            let positions: Option<Vec<usize>> = order
                .value
                .split(',')
                .map(|level| {
                    column
                        .levels
                        .iter()
                        .position(|own| same_letters(own, level.trim()))
                })
                .collect();
            let is_whole = |positions: &Vec<usize>| {
                positions.len() == column.levels.len()
                    && (0..positions.len()).all(|level| positions.contains(&level))
            };
            let wrong = format!(
                "--order must name each level of “{}” once: {}.",
                column.name,
                some_of(&column.levels)
            );
            column.reorder(&positions.filter(is_whole).ok_or(wrong)?);
        }
        for name in &self.min_max {
            named(customers, name)?.min_max = true;
        }
        let flag = |column: &customers::Attribute| {
            let warning = Warning::new(
                WarningKind::Column,
                format!("The column “{}”: {}.", column.name, column.squeeze()?),
            );
            // The flag is worth naming only where it would end the squeeze.
            let scaled = customers::Attribute {
                min_max: true,
                ..column.clone()
            };
            Some(if scaled.squeeze().is_none() {
                warning.flag("--min-max")
            } else {
                warning
            })
        };
        Ok(customers.columns.iter().filter_map(flag).collect())
    }
}
