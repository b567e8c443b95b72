//! A layer's polygons as areas to search in, or to avoid.

use std::sync::Arc;

use super::error::Fault;
use super::layer::Layer;
use super::places::lists::name_of;
use super::plan::ImportPlan;
use super::positions::{Placement, swapped_note};
use crate::base::wording::{counted, some_of};
use crate::study::{Area, AreaRole, Study, Warning, WarningKind};

pub fn add_areas(
    study: &mut Study,
    layer: &Layer,
    plan: &ImportPlan,
    role: AreaRole,
    notes: &mut Vec<Warning>,
) -> Result<usize, Fault> {
    let table = &layer.table;
    let shapes = plan.columns.shapes(layer)?;
    let corners = shapes
        .iter()
        .flat_map(|shape| shape.centre().into_iter().chain(shape.positions()));
    let placement = Placement::choose(
        study,
        &corners.collect::<Vec<_>>(),
        plan.columns.system(layer).as_deref(),
        plan,
        notes,
    )?;
    let readings: Vec<_> = shapes
        .iter()
        .filter_map(|shape| placement.position(shape.centre()?))
        .filter(|&(position, _)| placement.is_on_map(position))
        .collect();
    // The order of the axes is decided for the whole file, so that no outline is half turned.
    let swap = !readings.is_empty() && readings.iter().all(|&(_, swapped)| swapped);
    notes.extend(swapped_note(usize::from(swap) * shapes.len(), "area", None));

    let areas = Arc::make_mut(&mut study.question.areas);
    let costs = table.costs(plan.columns.cost, notes);
    let mut others = Vec::new();
    let mut is_chosen = vec![plan.zones.is_empty(); shapes.len()];
    for filter in &plan.zones {
        for row in table.rows_with(filter)? {
            is_chosen[row] = true;
        }
    }
    let chosen = is_chosen.iter().filter(|&&is_chosen| is_chosen).count();
    if chosen < shapes.len() {
        notes.push(Warning::new(
            WarningKind::Read,
            format!(
                "Left out as other zones: {}.",
                counted(shapes.len() - chosen, table.row_noun())
            ),
        ));
    }
    for (row, shape) in shapes.iter().enumerate().filter(|&(row, _)| is_chosen[row]) {
        let polygons = shape
            .polygons
            .iter()
            .filter(|rings| rings.first().is_some_and(|ring| ring.len() >= 3));
        let outlines: Option<Vec<_>> = polygons
            .map(|rings| {
                rings
                    .iter()
                    .map(|ring| placement.ring(ring, swap))
                    .collect()
            })
            .collect();
        let outlines =
            outlines.ok_or_else(|| table.fault(row, "a corner is not on the globe".to_owned()))?;
        if outlines.is_empty() {
            others.push(table.row_number(row));
        } else {
            let name = name_of(table, plan, row, "Area", areas.len() + 1);
            areas.push(Area {
                name,
                role,
                outlines,
                cost: costs.get(row).copied().flatten(),
            });
        }
    }
    if others.len() == chosen {
        return Err(Fault::new("it has no polygons, so it cannot mark an area"));
    }
    if !others.is_empty() {
        notes.push(Warning::new(
            WarningKind::SkippedRows,
            format!(
                "Skipped for having no polygon: {} ({}).",
                counted(others.len(), table.row_noun()),
                some_of(&others)
            ),
        ));
    }
    Ok(chosen - others.len())
}
