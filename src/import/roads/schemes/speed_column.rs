//! A column of speeds, and the unit that its bare numbers are in.

use super::RoadChoices;
use crate::base::quantity::Distance;
use crate::engine::network::{Kmh, Position};
use crate::engine::towns;
use crate::import::osm::speed;
use crate::import::table::RawTable;
use crate::import::{Fault, SpeedUnit};
use crate::study::{Warning, WarningKind};

/// The column that has the speeds, unless that is OpenStreetMap's own `maxspeed`.
pub struct SpeedColumn {
    column: usize,
    unit: SpeedUnit,
}

impl SpeedColumn {
    /// The unit comes from the user, the column's name or the country. A cell's own wins over all.
    pub fn of(
        table: &RawTable,
        choices: &RoadChoices,
        whereabouts: Option<Position>,
        notes: &mut Vec<Warning>,
    ) -> Result<Option<Self>, Fault> {
        let chosen = choices
            .speed_column
            .as_deref()
            .map(|name| table.named(name))
            .transpose()?;
        let is_from_osm = table.column(&["highway", "fclass"]).is_some();
        let Some(column) = chosen.or_else(|| usual_column(table)) else {
            return Ok(None);
        };
        let name = &table.columns[column];
        let speeds = || {
            table
                .cells_of(column)
                .filter(|cell| speed::limit(cell, SpeedUnit::Kmh).is_some())
        };
        if chosen.is_some() && speeds().next().is_none() {
            return Err(Fault::new(format!("the column “{name}” holds no speeds")));
        }
        // In OpenStreetMap a bare `maxspeed` is in km/h, whatever the country.
        let stated = choices
            .speed_unit
            .or(SpeedUnit::named_in(name))
            .or((is_from_osm && name.eq_ignore_ascii_case("maxspeed")).then_some(SpeedUnit::Kmh));
        let unit = stated.unwrap_or_else(|| whereabouts.map_or(SpeedUnit::Kmh, unit_at));
        if stated.is_none() && speeds().any(|cell| !cell.contains(char::is_alphabetic)) {
            let message = format!(
                "The speeds in “{name}” name no unit, and were taken as {} from where the roads \
                 lie.",
                unit.label()
            );
            notes.push(Warning::new(WarningKind::Guessed, message).flag("--speed-unit"));
        }
        Ok(Some(Self { column, unit }))
    }

    pub fn read(&self, table: &RawTable, row: usize) -> Option<Kmh> {
        speed::limit(table.cell(row, self.column), self.unit)
    }
}

/// The column whose name says that it holds speeds.
pub fn usual_column(table: &RawTable) -> Option<usize> {
    table.column(&[
        "maxspeed",
        "speedlimit",
        "speed",
        "speedmph",
        "speedkmh",
        "speedkph",
        "speedlimitmph",
        "speedlimitkmh",
        "postedspeed",
        "speedlim",
        "speedlimi",
        "spdlimit",
        "spdlim",
        "mph",
        "kph",
        "kmh",
    ])
}

/// The unit on the road signs in the nearest town's country, or km/h if no town is near.
fn unit_at(position: Position) -> SpeedUnit {
    let nearest =
        towns::around(position, Distance(400_000.0)).min_by(|a, b| a.1.0.total_cmp(&b.1.0));
    nearest.map_or(SpeedUnit::Kmh, |(town, _)| {
        SpeedUnit::of_country(town.country())
    })
}
