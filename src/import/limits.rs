//! What an input may be at most. Each is well above real use, and is checked before the work begins.

use super::Fault;
use crate::base::wording::grouped;

pub const FILE_BYTES: u64 = 2_000_000_000;
/// Elements or brackets inside one another.
pub const NESTING: usize = 64;
pub const ROAD_POINTS: usize = 30_000_000;
pub const PLACES: usize = 2_000_000;
pub const HOMES: usize = 5_000_000;
pub const GRID_CELLS: usize = 2_000_000_000;
pub const COLUMNS: usize = 20_000;

/// What a compressed file may unpack to. Real maps and tables shrink less than 200 times.
pub fn unpacked_bytes(packed: usize) -> u64 {
    (packed as u64 * 200).clamp(64_000_000, FILE_BYTES)
}

pub(super) fn check(count: usize, limit: usize, things: &str) -> Result<(), Fault> {
    if count > limit {
        Err(Fault::new(format!(
            "it has more than {} {things}, which is the limit",
            grouped(limit)
        )))
    } else {
        Ok(())
    }
}
