//! What a line of a GIS layer is, by the layer's own scheme of columns.

mod choices;
mod direction;
mod osm_columns;
mod overture;
mod own_classes;
mod speed_column;
mod tiger;

pub use choices::RoadChoices;
pub use overture::Overture;
pub use own_classes::{class_lengths, own_class_column};

use crate::base::quantity::Distance;
use crate::engine::network::{Position, RoadKind};
use crate::import::Fault;
use crate::import::table::RawTable;
use crate::study::Warning;
use direction::DirectionColumn;
use osm_columns::OsmColumns;
use speed_column::SpeedColumn;

/// Reads each row of one layer as a kind of road.
pub struct Scheme<'a> {
    table: &'a RawTable,
    /// Any layer may have a name, a bridge or an access in the columns that OpenStreetMap would.
    tags: OsmColumns<'a>,
    /// The columns that are Overture's, if the layer is.
    pub overture: Option<Overture<'a>>,
    tiger: Option<usize>,
    direction: Option<DirectionColumn>,
    speed: Option<SpeedColumn>,
    /// The rows that the user has ruled out.
    left_out: Vec<bool>,
}

impl<'a> Scheme<'a> {
    /// `whereabouts` is a point of the layer in degrees, which says what country it is in.
    pub fn of(
        table: &'a RawTable,
        choices: &RoadChoices,
        whereabouts: Option<Position>,
        notes: &mut Vec<Warning>,
    ) -> Result<Self, Fault> {
        Ok(Self {
            table,
            tags: OsmColumns::of(table),
            overture: Overture::of(table),
            tiger: tiger::column(table),
            direction: DirectionColumn::of(table, notes),
            speed: SpeedColumn::of(table, choices, whereabouts, notes)?,
            left_out: choices.left_out(table)?,
        })
    }

    /// The kind of the row's line at `share` of the way along it, or `None` if it is no road.
    pub fn kind(
        &self,
        row: usize,
        share: f64,
        length: impl FnOnce() -> Distance,
    ) -> Option<RoadKind> {
        if self.left_out[row] {
            return None;
        }
        // From the general to the specific: each step may overrule the one before.
        let mut kind = self.tags.kind(row, length)?;
        if let Some(overture) = &self.overture {
            kind = overture.kind(row, share, kind)?;
        }
        if let Some(column) = self.tiger {
            kind = tiger::kind(self.table.cell(row, column), kind)?;
        }
        kind.direction = self
            .direction
            .as_ref()
            .and_then(|column| column.read(self.table, row))
            .unwrap_or(kind.direction);
        kind.limit_kmh = self
            .speed
            .as_ref()
            .and_then(|column| column.read(self.table, row))
            .or(kind.limit_kmh);
        Some(kind)
    }

    /// Whether the row's polygon stands for a road round its rim, as a roundabout's or a square's does.
    pub fn has_rim(&self, row: usize) -> bool {
        self.tags.is_highway(row)
    }
}
