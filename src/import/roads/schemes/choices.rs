//! What the user says of a layer of roads.

use crate::base::wording::some_of;
use crate::import::table::RawTable;
use crate::import::{Fault, SpeedUnit};
use crate::study::Filter;

/// The corrections to a layer's own scheme.
#[derive(Debug, Clone, PartialEq, Default)]
pub struct RoadChoices {
    /// The lines to leave out.
    pub not_roads: Vec<Filter>,
    /// The name of the column of speeds.
    pub speed_column: Option<String>,
    /// What its bare numbers are in.
    pub speed_unit: Option<SpeedUnit>,
}

impl RoadChoices {
    pub fn is_default(&self) -> bool {
        *self == Self::default()
    }

    /// For each row, whether it is ruled out. A rule that matches nothing is a slip, and is refused.
    pub(super) fn left_out(&self, table: &RawTable) -> Result<Vec<bool>, Fault> {
        let mut left_out = vec![false; table.len()];
        for filter in &self.not_roads {
            for row in table.rows_with(filter)? {
                left_out[row] = true;
            }
        }
        if !self.not_roads.is_empty() && !left_out.contains(&false) {
            return Err(Fault::new(format!(
                "leaving out {} leaves no road",
                some_of(&self.not_roads)
            )));
        }
        Ok(left_out)
    }
}
